"""What a frame section is made of, for the hinges that follow from it."""

from __future__ import annotations

import re

from fivestep_core.errors import InputError
from fivestep_core.hinges.concrete import ConcreteMember
from fivestep_core.hinges.rules import MemberMaterial
from fivestep_core.hinges.steel import SteelMember
from interop.csi.ledger import Ledger
from interop.csi.objects import Profile
from interop.csi.reinforcement import ColumnCage, beam_bars
from interop.csi.tables import CsiRow, Tables
from interop.etabs.frame_sections import FrameSections


class SectionStrengths:
    """Reads a section's steel or bars only when a hinge needs them."""

    def __init__(self, tables: Tables, sections: FrameSections, ledger: Ledger) -> None:
        self._sections, self._ledger = sections, ledger
        self._materials = tables.merged("MATERIAL")
        self._bars = tables.merged("REBARDEFINITION")
        self._concrete = tables.merged("CONCRETESECTION")

    def _of_bars(self, row: CsiRow, field: str, concrete: CsiRow, *old_fields: str) -> float:
        """The yield stress of a section's bars, in Pa. Version 9 gives it with the concrete."""
        if not row.text(field):
            return concrete.size(concrete.first(*old_fields), None, 1, -2)
        material = self._materials[row.known(field, self._materials, "material")]
        return material.size(material.first("FYE", "FY"), None, 1, -2)

    def _cage(self, row: CsiRow) -> ColumnCage:
        if not re.fullmatch(r"R-\d{1,3}-\d{1,3}|C-\d{1,3}", pattern := row.text("Pattern").upper()):
            raise row.error(f'the pattern of bars "{pattern[:20]}" is not known.')
        if row.text("Rebar"):
            bar = self._bars[row.known("Rebar", self._bars, "bar")].size("Area", length=2)
        else:
            bar = row.size(row.first("LongBarArea", "BarArea"), length=2)
        if not (tie := row.size("ConfineBarArea", 0.0, length=2)):
            text = "Section {} states no ties, so its hinges have the least ductility."
            self._ledger.add("warning", text, row.label("Name"), "hinges")
        return ColumnCage(
            counts=tuple(map(int, pattern.split("-")[1:])),
            bar=bar,
            corner_bar=row.size("CornerBarArea", 0.0, length=2) or bar,
            cover=row.size("Cover", length=1),
            tie=tie,
            legs=(row.count("NumConfineBars2", 0), row.count("NumConfineBars3", 0)),
            spacing=row.size("ConfineBarSpacing", length=1) if tie else 1.0,
            is_designed=row.word("DesignCheck") == "design",
        )

    def of(self, profile: Profile, length: float, is_far_end: bool) -> MemberMaterial:
        """The steel or reinforced concrete of a member with this profile.

        It is a `MaterialFinder`.
        """
        name = profile.section.label
        material = self._materials[profile.material]
        if not material.text("FC") and material.text("FY"):
            fy = material.size(material.first("FYE", "FY"), None, 1, -2)
            shape = self._sections.plastic_shape(name)
            return SteelMember(profile.unmodified or profile.section, shape, fy, length)
        fc = material.size(material.first("FCE", "FC"), 0.0, 1, -2)
        if not fc or (row := self._concrete.get(name)) is None:
            raise InputError(f'section "{name}" is neither steel nor concrete with bars')
        outline = self._sections.concrete_outline(name)
        if not (fy := self._of_bars(row, "LongBarMaterial", material, "FY")):
            raise row.error("its bars have no yield stress.")
        if row.word("Type") == "column":
            cage = self._cage(row)
            fyt = self._of_bars(row, "ConfineBarMaterial", material, "FYS", "FY")
            return cage.column(name, outline, (fc, fy, fyt), length, self._ledger)
        end = "J" if is_far_end else "I"
        top, bottom = (row.size(f"A{face}{end}", 0.0, length=2) for face in "TB")
        covers = (row.size("CoverTop", length=1), row.size("CoverBottom", length=1))
        bars = beam_bars(name, outline.depth, (top, bottom), covers)
        return ConcreteMember(outline, fc, fy, bars, length)
