"""Slabs, decks and walls, each as a sheet with its mass and weight."""

from __future__ import annotations

from typing import NamedTuple

from fivestep_core.constants import GRAVITY
from fivestep_core.errors import InputError
from fivestep_core.frame.shapes import tee
from interop.csi.ledger import Ledger
from interop.csi.sections import Sheet
from interop.csi.tables import CsiRow
from interop.etabs.materials import Materials

_FULL, _NONE = (1.0, 1.0, 1.0), (0.0, 0.0, 0.0)


class AreaSection(NamedTuple):
    """The section of a slab, deck or wall.

    `solid` is the material's volume for each m2, and `extra_weight` is the weight of a metal deck,
    in Pa.
    """

    sheet: Sheet
    solid: float
    one_way: bool
    extra_weight: float = 0.0

    @property
    def mass(self) -> float:
        """The mass per unit area, in kg/m2."""
        return self.sheet.material.density * self.solid + self.extra_weight / GRAVITY

    @property
    def weight(self) -> float:
        """The weight per unit area, in Pa."""
        return self.sheet.material.unit_weight * self.solid + self.extra_weight


def _length(row: CsiRow, *names: str) -> float:
    return row.size(row.first(*names), length=1)


def _spacing(row: CsiRow, *names: str) -> float:
    if not (spacing := _length(row, *names)):
        raise row.error("the spacing of the ribs is zero.")
    return spacing


def _deck(row: CsiRow, assigned: CsiRow, materials: Materials) -> AreaSection:
    """A deck, as a membrane that spans along its local axis 1.

    The membrane is the concrete over the ribs or, in an unfilled deck, the metal.
    """
    kind = row.word("DeckType")
    metal = row.size(row.first("DeckUnitWeight", "Weight"), 0.0, 1, -2)
    if kind == "unfilled":
        thickness = _length(row, "DeckShearThickness", "ShearThickness", "ShearThick")
        sheet = Sheet(materials.of(row, assigned, "DeckMaterial"), thickness, _FULL, _NONE)
        return AreaSection(sheet, 0.0, True, metal)
    cover = _length(row, "DeckSlabDepth", "SlabDepth")
    sheet = Sheet(materials.of(row, assigned, "ConcMaterial"), cover, _FULL, _NONE)
    if kind != "filled":
        return AreaSection(sheet, cover, True)
    widths = [_length(row, f"DeckRibWidth{side}", "RibWidth") for side in ("Top", "Bottom")]
    ribs = _length(row, "DeckRibDepth", "RibDepth") * sum(widths) / 2
    return AreaSection(
        sheet, cover + ribs / _spacing(row, "DeckRibSpacing", "RibSpacing"), True, metal
    )


def _with_ribs(row: CsiRow, plain: AreaSection) -> AreaSection:
    """A ribbed or waffle slab.

    It has the stiffness of T-sections along its ribs, and otherwise that of its topping.
    """
    sheet, depth = plain.sheet, _length(row, "OverallDepth")
    width = (_length(row, "SlabRibWidthTop") + _length(row, "SlabRibWidthBottom")) / 2
    if row.word("SlabType") == "waffle":
        spacings = {0: _spacing(row, "SlabRibSpacing2"), 1: _spacing(row, "SlabRibSpacing1")}
    else:
        spacings = {int("2" in row.text("SlabRibParallelToAxis")): _spacing(row, "SlabRibSpacing")}
    membrane = list(sheet.membrane)
    bending = list(sheet.bending)
    hollow = 1.0
    for axis, spacing in spacings.items():
        try:
            rib = tee(depth, spacing, sheet.thickness, width)
        except InputError as error:
            raise row.error(str(error)) from None
        membrane[axis] *= rib.area / (spacing * sheet.thickness)
        bending[axis] *= 12 * rib.i33 / (spacing * sheet.thickness**3)
        hollow *= 1 - width / spacing
    solid = depth - (depth - sheet.thickness) * hollow
    return plain._replace(sheet=sheet._replace(membrane=membrane, bending=bending), solid=solid)


def area_section(
    row: CsiRow, assigned: CsiRow, materials: Materials, ledger: Ledger
) -> AreaSection | None:
    """The section that a property's row defines, or None if it cannot be converted."""
    name = row.label("Name")
    kind = row.word("ModelingType") or row.word("Type", "Shell") + row.word("PlateType")
    if row.word("PropType") == "deck":
        return _deck(row, assigned, materials)
    key = row.first("SlabThickness", "WallThickness", "TM")
    if "layer" in kind or not row.text(key) or row.flag("Ortho"):
        text = "area section {}, which is layered or has no single thickness."
        ledger.add("unsupported", text, name)
        return None
    if row.word("SlabType") in ("drop", "stiff"):
        text = "drop panel or stiff slab {}, which in ETABS replaces the slab that it overlaps."
        ledger.add("unsupported", text, name)
    thickness = row.size(key, length=1)
    bending = (row.size("TB", thickness, length=1) / thickness) ** 3 if thickness else 0.0
    sheet = Sheet(
        materials.of(row, assigned),
        thickness,
        _NONE if kind.startswith("plate") else _FULL,
        _NONE if kind.startswith("membrane") else [bending] * 3,
        kind.endswith("thick") and not kind.startswith("membrane"),
    )
    section = AreaSection(sheet, thickness, row.flag(row.first("OneWayLoadDist", "OneWay")))
    if row.word("SlabType") not in ("ribbed", "waffle"):
        return section
    text = "The ribs of slab {} add stiffness along their length, but none in twist or shear."
    ledger.add("approximated", text, name)
    return _with_ribs(row, section)
