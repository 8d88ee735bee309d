"""Adds the legs and guides of chevrons to an ETABS model."""

from __future__ import annotations

from fivestep_core.building.chevrons import GUIDE_STIFFNESS
from fivestep_core.frame.chevron import Chevron
from interop.csi.chevrons import AddedChevrons
from interop.etabs.editing import Editor, quoted
from interop.etabs.link_writer import LinkWriter


def _add_material(editor: Editor, modulus: float) -> str:
    """Add a steel with no weight and no mass, and return its name."""
    name = quoted(editor.new_name("FS-LEG-STEEL", "FSM"))
    elastic = f"E {editor.number(modulus, 1, -2)}  U {editor.number(0.3)}  A 0"
    if editor.is_version_9:
        lines = [f'M 0  W 0  TYPE "ISOTROPIC"  {elastic}']
    else:
        lines = ['TYPE "Other"  WEIGHTPERVOLUME 0', f'SYMTYPE "Isotropic"  {elastic}']
    for line in lines:
        editor.add("MATERIAL PROPERTIES", "MATERIAL", name, line)
    return name


def _add_section(editor: Editor, chevron: Chevron, material: str) -> str:
    tube, name = chevron.tube, quoted(editor.new_name(f"FS-{chevron.tube.name}", "FSS"))
    diameter, wall = (editor.number(size, length=1) for size in (tube.diameter, tube.wall))
    shape = '"Pipe"' if editor.is_version_9 else '"Steel Pipe"'
    words = f"MATERIAL {material}  SHAPE {shape}  D {diameter}  T {wall}"
    editor.add("FRAME SECTIONS", "FRAMESECTION", name, words)
    return name


def _add_guide_property(editor: Editor) -> str:
    """Add a link property that is stiff only across the panel and in rotation. Return its name."""
    name = quoted(editor.new_name("FS-GUIDE", "FSG"))
    values = {
        dof: editor.number(GUIDE_STIFFNESS, 1, -1 if dof == "U3" else 1)
        for dof in ("U3", "R1", "R2", "R3")
    }
    if editor.is_version_9:
        lines = ['TYPE "DAMPER"', *(f'DOF "{dof}"  KE {value}' for dof, value in values.items())]
    else:
        lines = ['TYPE "LINEAR"', *(f'DOF "{dof}"' for dof in values)]
        lines += (f"{dof}STIFF {value}" for dof, value in values.items())
    for line in lines:
        editor.add("LINK PROPERTIES", "LINKPROP", name, line)
    return name


def add_chevrons(editor: Editor, links: LinkWriter, added: AddedChevrons) -> None:
    """Add the chevrons' legs and guides. Their dampers are ordinary links, which `links` writes."""
    if not added.chevrons:
        return
    material, sections = _add_material(editor, added.chevrons[0].modulus), {}
    for chevron in added.chevrons:
        if chevron.tube not in sections:
            sections[chevron.tube] = _add_section(editor, chevron, material)
        assigned = f'SECTION {sections[chevron.tube]}  RELEASE "TJ M2I M2J M3I M3J"'
        for foot in chevron.feet:
            links.add_line("BRACE", (foot, chevron.apex), assigned)
    if guides := added.guides:
        link_property = _add_guide_property(editor)
        for guide in guides:
            links.add_link(guide.label, (guide.node_i, guide.node_j), link_property)
