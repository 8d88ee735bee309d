"""What a frame section is made of, for the hinges that follow from it."""

from __future__ import annotations

from fivestep_core.errors import InputError
from fivestep_core.frame.plastic_shapes import PlasticShape, i_shape
from fivestep_core.frame.reinforcement import ConcreteOutline
from fivestep_core.hinges.concrete import ConcreteMember
from fivestep_core.hinges.rules import MemberMaterial
from fivestep_core.hinges.steel import SteelMember
from interop.csi.ledger import Ledger
from interop.csi.objects import Profile
from interop.csi.reinforcement import ColumnCage, beam_bars
from interop.csi.tables import CsiRow, Tables
from interop.steel_shapes import rolled_shape


def _plastic_shape(row: CsiRow) -> PlasticShape:
    moduli = PlasticShape(row.size("Z33", length=3), row.size("Z22", length=3))
    if row.word("Shape") != "iwideflange":
        return moduli
    if (rolled := rolled_shape(row.text("SectInFile", row.text("SectionName")))) is not None:
        return rolled.plastic._replace(z33=moduli.z33, z22=moduli.z22)
    if not all(sizes := [row.size(name, length=1) for name in ("t3", "t2", "tf", "tw")]):
        raise row.error("a dimension of the section is zero.")
    return i_shape(*sizes)._replace(z33=moduli.z33, z22=moduli.z22)


def _outline(row: CsiRow) -> ConcreteOutline:
    shape = row.word("Shape")
    depth = row.size("t3", length=1)
    if shape == "circle":
        return ConcreteOutline(depth, depth, is_round=True)
    if shape == "rectangular":
        return ConcreteOutline(depth, row.size("t2", length=1))
    if shape not in ("tee", "angle", "concretetee", "concretel"):
        raise row.error(f'the bars of a concrete "{row.text("Shape")}" are not read.')
    flange = (row.size("t2", length=1), row.size("tf", length=1))
    return ConcreteOutline(depth, row.size("tw", length=1), flange=flange)


class SectionStrengths:
    """Reads a section's steel or bars only when a hinge needs them."""

    def __init__(self, tables: Tables, ledger: Ledger) -> None:
        self._tables, self._ledger = tables, ledger
        self._groups: dict[str, dict[str, list[CsiRow]]] = {}

    def _row(self, title: str, field: str, name: str) -> CsiRow | None:
        if title not in self._groups:
            self._groups[title] = self._tables.grouped(field, title)
        return next(iter(self._groups[title].get(name, ())), None)

    def _stress(self, kind: str, material: str, *fields: str) -> float:
        """A material's strength in Pa; zero if the material is not of this kind.

        The expected strength is used if the file has one.
        """
        row = self._row(f"MATERIAL PROPERTIES {kind} DATA", "Material", material)
        return 0.0 if row is None else row.size(row.first(*fields), None, 1, -2)

    def _of_bars(self, row: CsiRow, field: str) -> float:
        if not (fy := self._stress("03E - REBAR", row.label(field), "EffFy", "Fy")):
            raise row.error(f'the bars\' material "{row.text(field)}" has no yield stress.')
        return fy

    def _bar_area(self, row: CsiRow, field: str) -> float:
        if (size := self._row("REBAR SIZES", "RebarID", row.label(field))) is None:
            raise row.error(f'the bar "{row.text(field)}" is not in REBAR SIZES.')
        return size.size("Area", length=2)

    def _cage(self, row: CsiRow) -> ColumnCage:
        is_round = row.word("ReinfConfig") == "circular"
        counts = ("NumBarsCirc",) if is_round else ("NumBars2Dir", "NumBars3Dir")
        bar = self._bar_area(row, "BarSizeL")
        return ColumnCage(
            counts=tuple(row.count(name, most=500) for name in counts),
            bar=bar,
            corner_bar=bar,
            cover=row.size("Cover", length=1),
            tie=self._bar_area(row, "BarSizeC"),
            legs=(row.count("NumCBars2", 0), row.count("NumCBars3", 0)),
            spacing=row.size("SpacingC", length=1),
            is_designed=row.word("ReinfType") == "design",
        )

    def of(self, profile: Profile, length: float, is_far_end: bool) -> MemberMaterial:
        """The steel or reinforced concrete of a member with this profile.

        It is a `MaterialFinder`.
        """
        name, title = profile.section.label, "FRAME SECTION PROPERTIES"
        general = self._row(f"{title} 01 - GENERAL", "SectionName", name)
        if general and (fy := self._stress("03A - STEEL", profile.material, "EffFy", "Fy")):
            section = profile.unmodified or profile.section
            return SteelMember(section, _plastic_shape(general), fy, length)
        column = self._row(f"{title} 02 - CONCRETE COLUMN", "SectionName", name)
        row = column or self._row(f"{title} 03 - CONCRETE BEAM", "SectionName", name)
        fc = self._stress("03B - CONCRETE", profile.material, "eFc", "Fc")
        if not (general and row and fc):
            raise InputError(f'section "{name}" is neither steel nor concrete with bars')
        outline = _outline(general)
        fy = self._of_bars(row, "RebarMatL")
        if column:
            stresses = (fc, fy, self._of_bars(column, "RebarMatC"))
            return self._cage(column).column(name, outline, stresses, length, self._ledger)
        end = "Rght" if is_far_end else "Left"
        top, bottom = (row.size(f"{face}{end}Area", 0.0, length=2) for face in ("Top", "Bot"))
        covers = (row.size("TopCover", length=1), row.size("BotCover", length=1))
        bars = beam_bars(name, outline.depth, (top, bottom), covers)
        return ConcreteMember(outline, fc, fy, bars, length)
