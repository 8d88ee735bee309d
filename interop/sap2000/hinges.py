"""The hinges that are assigned to frame objects."""

from __future__ import annotations

import re

from fivestep_core.errors import InputError
from interop.csi.hinges import (
    CurveKind,
    HingeAssigner,
    HingeCurve,
    Overrides,
    hinge_forces,
    interacts,
    scale_powers,
)
from interop.csi.objects import HingePlace, Line, ObjectModel
from interop.csi.tables import CsiRow, Tables
from interop.sap2000.strengths import SectionStrengths
from interop.tables.table import plain_name
from interop.unused import Effect, Unused

# By FDType: the kind of curve, and its scale factors' names on force and on deformation.
_PLAIN = (("FD{}ForSF", "MR{}MoSF"), ("FD{}DisSF", "MR{}RoSF"))
_SCALES: dict[str, tuple[CurveKind, tuple[str, ...], tuple[str, ...]]] = {
    "forcedispl": ("plain", *_PLAIN),
    "momentrot": ("plain", _PLAIN[0][::-1], _PLAIN[1][::-1]),
    "stressstrain": ("strain", ("SS{}StrsSF",), ("SS{}StnSF",)),
    "momentcurv": ("curvature", ("MC{}MoSF",), ("MC{}CuSF",)),
}


def _scales(row: CsiRow, names: tuple[str, ...], *powers: int) -> tuple[float, float] | None:
    if (name := next((name for name in names if row.text(name.format("Pos"))), None)) is None:
        return None
    positive = row.number(name.format("Pos"), None, *powers)
    return positive, row.number(name.format("Neg"), positive, *powers)


def _curve(general: CsiRow, points: list[CsiRow], limits: list[CsiRow], force: str) -> HingeCurve:
    if (
        names := next((v for k, v in _SCALES.items() if k in general.word("FDType")), None)
    ) is None:
        raise general.error(f'FDType "{general.text("FDType")}" is not known.')
    kind, force_names, deformation_names = names
    force_power, deformation_power = scale_powers(kind, force)
    forces = _scales(general, force_names, 1, force_power)
    deformations = _scales(general, deformation_names, 0, deformation_power)
    length = (general.size("SSAbsLen", 0.0, length=1), 0.0)
    if general.word("LengthType") == "relative":
        length = (0.0, general.size("SSRelLen", 0.0))
    return HingeCurve(
        points={r.text("FDPoint").upper(): (r.number("Displ"), r.number("Force")) for r in points},
        limits={
            sign + row.text("ACPoint").upper(): row.number(field, 0.0)
            for row in limits
            for sign, field in (("", "ACPos"), ("-", "ACNeg"))
        },
        forces=None if general.flag("UseYldForce") else forces,
        deformations=None if general.flag("UseYldDispl") else deformations,
        kind=kind,
        length=length,
        is_symmetric=general.flag("Symmetric"),
        fails=general.word("BeyondE", "To Zero") == "tozero",
        hysteresis=general.text("HysType", "Isotropic"),
    )


def _place(row: CsiRow) -> HingePlace:
    if row.word("DistType", "RelDist") == "reldist":
        return HingePlace(row.size("RelDist"))
    if row.word("DistType") != "absdist":
        raise row.error(f'DistType "{row.text("DistType")}" is not known.')
    return HingePlace(0.0, row.size("AbsDist", length=1))


def _users_value(row: CsiRow, name: str, force: int = 0) -> float | None:
    """An automatic hinge's input such as VUser, unless VFrom takes it from elsewhere."""
    if row.text(f"{name}User") and row.word(f"{name}From", "User").startswith("user"):
        return row.number(f"{name}User", None, force)
    return None


def _leave_inputs(row: CsiRow) -> None:
    """Note that an automatic hinge's inputs act through the curve that SAP2000 made from them."""
    advice = "They act through the generated hinge, which is read."
    row.tables.unused += (
        Unused(row.tables.name, "column", row.names[key], Effect.HARMLESS, advice)
        for key in row.cells
        if key not in row.taken
    )
    row.take_all()


class _HingeReader:
    def __init__(self, tables: Tables, model: ObjectModel) -> None:
        self.assigner = HingeAssigner(model, SectionStrengths(tables, model.ledger).of)
        self._rows: dict[tuple[str, str], list[CsiRow]] = {}
        for row in (*tables.starting("HINGES DEF"), *tables.starting("HINGES GEN")):
            self._rows.setdefault((row.text("HingeName"), plain_name(row.title)[6:9]), []).append(
                row
            )

    def _part(self, name: tuple[str, str], words: str) -> list[CsiRow]:
        return [row for row in self._rows.get(name, ()) if re.search(words, plain_name(row.title))]

    def _add_curve(self, line: Line, place: HingePlace, name: tuple[str, str]) -> bool:
        """Add the hinge with this name. Returns False if it is not a hinge with a single curve."""
        if not (general := self._part(name, "noninteracting.*general")):
            return False
        force = hinge_forces(general[0].text("DOFType"))[0]
        points, limits = self._part(name, "forcedeform"), self._part(name, "acceptance")
        self.assigner.add_curve(line, place, force, _curve(general[0], points, limits, force))
        return True

    def _add_defined(self, line: Line, place: HingePlace, row: CsiRow, label: str) -> None:
        name = (label, "def")
        generated = (row.text("GenHinge"), "gen")
        if self._add_curve(line, place, name) or self._add_curve(line, place, generated):
            return
        if not (rows := self._rows.get(name)):
            raise row.error(f'hinge "{label}" is not defined.')
        freedom = next(filter(None, (row.text("DOFType") for row in rows)), "")
        if self._part(name, "forcecontrol") or not interacts(freedom):
            raise InputError(f'"{label}" is force-controlled, or has no curve')
        is_own = any("user" in row.word("IntType") + row.word("DefType") for row in rows)
        self.assigner.add_interacting(line, place, freedom, is_own)

    def add(self, row: CsiRow) -> None:
        line = self.assigner.line(row.label("Frame"))
        place = _place(row)
        if label := row.text(row.first("AssignProp", "UserProp")):
            self._add_defined(line, place, row, label)
        elif self._add_curve(line, place, (row.text("GenHinge"), "gen")):
            _leave_inputs(row)
        else:
            table = plain_name(row.text("HingeTable", row.title))
            if not re.search(r"(steel|concrete)(beam|column|brace)", table):
                raise InputError(f'we have no rule for "{row.text("HingeTable", row.title)}"')
            freedom = row.text("DOF", row.text("AssignType").rpartition(" - ")[2])
            given = Overrides(
                is_column="column" in table,
                fails=row.word("BeyondE", "To Zero") == "tozero",
                hysteresis=row.text("HysType", "Isotropic"),
            )
            if "concretebeam" in table:
                given = given._replace(
                    conforming=row.flag("Conforming", True),
                    shear=_users_value(row, "V", force=1),
                    steel_ratio=_users_value(row, "Ratio"),
                )
            self.assigner.add_automatic(line, place, "P" if "brace" in table else freedom, given)


def read_hinges(tables: Tables, model: ObjectModel) -> None:
    """Add the hinges to the lines of `model`."""
    every_row = tables.starting("FRAME HINGE ASSIGN")
    overview = [row for row in every_row if "overview" in row.title.lower()]
    listed = [
        r for r in every_row if not re.search(r"(?i)overview|overwrites|distribution", r.title)
    ]
    known = {row.text("Frame") for row in listed if not row.text("GenHinge")}
    generated = {row.text("GenHinge") for row in listed}
    listed += [
        r for r in overview if r.text("Frame") not in known and r.text("GenHinge") not in generated
    ]
    reader = _HingeReader(tables, model)
    hinged = {row.text("Frame") for row in listed}
    for row in listed:
        with reader.assigner.or_elastic(row.text("Frame")):
            reader.add(row)
    for row in every_row:
        label = row.text("Frame")
        if "distribution" in row.title.lower() and label not in hinged:
            with reader.assigner.or_elastic(label):
                raise InputError("the file does not list its place and its property")
        if row.word("AutoDivide") == "yes":
            reader.assigner.subdivide(label, row, "RelLength", "DivRelLen")
        if row.word("NoLoadDrop") == "yes":
            text = "The hinges of {} lose strength as their curves say, despite NoLoadDrop."
            model.ledger.add("warning", text, label, "hinges")
        if row.text("LimNegStiff"):
            text = (
                "The hinges of {} lose strength suddenly in our model, while SAP2000 limits the "
                "slope of that loss."
            )
            model.ledger.add("approximated", text, label, "hinges")
