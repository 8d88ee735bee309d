"""Floors, walls and openings, and what is assigned to them."""

from __future__ import annotations

import math
from collections import defaultdict

from fivestep_core.frame.model import TOLERANCE
from interop.csi.objects import Area, ObjectModel
from interop.csi.outline import area_axes, has_area
from interop.csi.sections import AREA_STIFFNESSES, give_stiffness
from interop.csi.tables import CsiRow
from interop.etabs.area_sections import area_section
from interop.etabs.joints import Diaphragms
from interop.etabs.layout import Layout, Placed, object_name
from interop.etabs.materials import Materials
from interop.etabs.soil import SoilSprings
from interop.etabs.stored_mesh import follow_stored_mesh

_USUAL_MESH_SIZE = 1.25  # m: ETABS's own default
_WALL_DIVISIONS = 3  # one of our elements a storey would be 4 % too stiff, or far more if slender


class _Reader:
    def __init__(self, layout: Layout, model: ObjectModel, materials: Materials) -> None:
        self._model, self._materials = model, materials
        self._are_elements = layout.export is not None
        self._sections = layout.tables.merged("SHELLPROP")
        self._diaphragms = Diaphragms(layout.tables)
        self._soil = SoilSprings("area", layout.tables, model.ledger)
        self._stored_meshes = defaultdict(list)
        for row in layout.tables.rows("AREAUSERMESH"):
            self._stored_meshes[object_name(row)].append(row)
        options = layout.tables.rows("AUTOMESHOPTIONS", "AUTORECTMESH")
        self._sizes = {
            kind: next(
                (row.size(f"{kind}MeshMaxSize", _USUAL_MESH_SIZE, length=1) for row in options),
                _USUAL_MESH_SIZE,
            )
            for kind in ("floor", "wall")
        }

    def _properties(self, area: Area, row: CsiRow, is_floor: bool) -> None:
        ledger = self._model.ledger
        definition = self._sections[row.known("Section", self._sections, "area section")]
        if (section := area_section(definition, row, self._materials, ledger)) is None:
            return

        def factor(name: str) -> float:
            return definition.size(f"{name}Mod", 1.0) * row.size(f"PropMod{name}", 1.0)

        area.mass, area.weight = section.mass * factor("M"), section.weight * factor("W")
        bends = any(section.sheet.bending)
        area.spanning = 0 if bends or not is_floor else 1 if section.one_way else 2
        give_stiffness(area, section.sheet, list(map(factor, AREA_STIFFNESSES)), ledger)
        off_middle = row.word("CardinalPoint") in ("top", "bottom")
        if off_middle and row.flag("TransformStiffnessForOffsets"):
            ledger.add("unsupported", "the offset of area {} from its joints.", area.label)

    def _meshing(self, area: Area, row: CsiRow, is_floor: bool) -> None:
        kind = row.word("ObjMeshType", "Default")
        counts = ("MeshFloorN1", "MeshFloorN2") if is_floor else ("MeshHoriz", "MeshVert")
        area.at_joints = row.flag(row.first("LineConstraint", "AutoLineConstraint"), True)
        area.at_lines = is_floor and kind != "noautomesh"
        area.at_joints |= area.at_lines
        area.edge_restraints = row.flag("AddRestraint")
        if kind == "diaphragmonly":
            area.shell = None
        elif any(map(row.text, counts)):
            across, up = (max(row.count(name, 1, most=500), 1) for name in counts)
            first, second = self._model.corners(area.joints[:2])
            area.divisions = (across, up) if is_floor or first[2] == second[2] else (up, across)
        elif kind == "automesh" or row.text("MaxMeshSize") or (area.at_lines and not area.spanning):
            size = row.size("MaxMeshSize", self._sizes["floor" if is_floor else "wall"], length=1)
            area.longest_sides = (size, size)
        else:
            # ETABS leaves it whole, so its edges stay straight between their supports.
            area.edge_restraints = True
            if area.shell and not is_floor and len(area.joints) == 4:
                first, second, third = self._model.corners(area.joints[:3])
                # Nothing would hold a node halfway up a membrane.
                bends = any(area.shell.bending)
                along, then = (
                    math.dist(a, b) / _WALL_DIVISIONS
                    if bends or abs(a[2] - b[2]) < TOLERANCE
                    else 0.0
                    for a, b in ((first, second), (second, third))
                )
                area.longest_sides = (along, then)
        if area.shell and area.at_joints:
            text = (
                "Area {} is cut at the joints on it, in place of ETABS's mesh and edge constraints."
            )
            self._model.ledger.add("approximated", text, area.label)

    def add(self, label: str, placed: Placed) -> None:
        model = self._model
        row = placed.row
        joints = list(dict.fromkeys(placed.joints))
        if not has_area(model.corners(joints)):
            raise row.error(f'area "{label}" has no area. Delete it.')
        if row.flag("Opening"):
            model.openings.append(joints)
            row.take("Section", "Diaph", "ObjMeshType", "AddRestraint", "CardinalPoint", "Ang")
            return
        row.insist()
        rise = area_axes(model.corners(joints), 0.0)[2, 2]
        is_floor = abs(rise) > 1e-3
        # A floor's axis 3 points up, whichever way round it was drawn.
        area = Area(label, joints[::-1] if rise < -1e-3 else joints, angle=row.angle("Ang"))
        area.spanning = 2 if is_floor else 0
        area.is_element = self._are_elements
        area.diaphragm = self._diaphragms.rigid(placed)
        area.soil, area.soil_only = self._soil.of(row, label)
        area.added_mass = row.size(row.first("Mass", "AreaMass", "AddedMass"), 0.0, 1, -3)
        if row.word("Section", "None") != "none":
            self._properties(area, row, is_floor)
        self._meshing(area, row, is_floor)
        if label in self._stored_meshes:
            follow_stored_mesh(area, self._stored_meshes[label], model)
        model.areas[label] = area


def part_labels(name: str, layout: Layout) -> list[str]:
    """A label for each part in which an area is placed."""
    count = len(layout.areas[name])
    return [name] if count == 1 else [f"{name}/{n}" for n in range(1, count + 1)]


def read_areas(layout: Layout, model: ObjectModel, materials: Materials) -> None:
    """Add the floors, walls and openings to `model`."""
    reader = _Reader(layout, model, materials)
    for name, parts in layout.areas.items():
        for label, placed in zip(part_labels(name, layout), parts, strict=True):
            with model.ledger.gathering():
                reader.add(label, placed)
