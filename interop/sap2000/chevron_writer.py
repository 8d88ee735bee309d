"""Adds the apexes, legs and guides of chevrons to a SAP2000 model of the user's own."""

from __future__ import annotations

from dataclasses import replace

from fivestep_core.errors import InputError
from interop.csi.chevrons import AddedChevrons
from interop.sap2000.editing import Editor
from interop.sap2000.frame_writer import add_joint, add_member, add_section
from interop.sap2000.spring_writer import add_springs


def add_chevrons(editor: Editor, chevrons: AddedChevrons) -> None:
    """Add the chevrons' apexes, legs and guides. Their dampers are written with the other links."""
    for apex in chevrons.apexes:
        if editor.fresh_name(apex.label) != apex.label:
            raise InputError(
                f'The model already uses the name "{apex.label}", which a chevron needs. Rename it.'
            )
        add_joint(editor, apex)
    names = {section: editor.fresh_name(f"FS-{section.label}") for section in chevrons.sections}
    for section, name in names.items():
        add_section(editor, name, section)
    for leg in chevrons.legs:
        add_member(editor, replace(leg, label=editor.fresh_name(leg.label)), names[leg.section])
    add_springs(editor, replace(chevrons.frame, springs=chevrons.guides))
