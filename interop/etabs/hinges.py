"""The hinges that are assigned to columns, beams and braces."""

from __future__ import annotations

import re
from collections.abc import Sequence

from fivestep_core.errors import InputError
from fivestep_core.frame.strength import LEVELS
from fivestep_core.hinges.concrete import StatedInputs
from interop.csi.hinges import (
    POINT_NAMES,
    CurveKind,
    HingeAssigner,
    HingeCurve,
    Overrides,
    hinge_forces,
    interacts,
    scale_powers,
)
from interop.csi.objects import HingePlace, Line, ObjectModel
from interop.csi.tables import CsiRow, merge
from interop.etabs.frame_sections import FrameSections
from interop.etabs.layout import Layout, at_story, object_name
from interop.etabs.strengths import SectionStrengths

# The starts of the scale factors' keys, on force and on deformation.
_SCALE_KEYS: dict[CurveKind, tuple[tuple[str, ...], tuple[str, ...]]] = {
    "strain": (("Stress", "Force"), ("Strain", "Disp")),
    "curvature": (("Moment",), ("Curvature", "Rotation")),
    "plain": (("Moment", "Force"), ("Rotation", "Disp", "Displ")),
}
# ASCE 41-13's failure conditions of a column, in the terms of ASCE 41-17.
_CONDITIONS = {
    "i": StatedInputs(),
    "ii": StatedInputs(least_shear_ratio=0.6),
    "iii": StatedInputs(least_shear_ratio=1.0, fails_in_shear=True),
    "iv": StatedInputs(has_poor_splices=True),
}


def _scales(row: CsiRow, starts: Sequence[str], *powers: int) -> tuple[float, float] | None:
    positive = row.first(*(start + end for start in starts for end in ("SFP", "SF")))
    if not row.text(positive):
        return None
    scale = row.number(positive, None, *powers)
    return scale, row.number(row.first(*(f"{start}SFN" for start in starts)), scale, *powers)


def _points(rows: list[CsiRow], whole: CsiRow) -> dict[str, tuple[float, float]]:
    """The points of a hinge's curve, by name.

    Each point has its own line or, in version 9, a key with both its numbers.
    """
    points = {
        row.text("Point").upper(): (row.number("Deformation"), row.number("Force"))
        for row in rows
        if row.text("Point")
    }
    for name in POINT_NAMES:
        for sign, key in (("", name), ("-", f"Neg{name}")):
            if len(pair := whole.numbers(key)) == 2:
                points[sign + name] = (pair[0], pair[1])
    return points


def _curve(rows: list[CsiRow], force: str) -> HingeCurve:
    whole = merge(rows)
    stated = whole.word("Type") or " ".join(whole.cells)  # without a type, the keys show it
    kind: CurveKind = next((kind for kind in _SCALE_KEYS if kind in stated), "plain")
    force_keys, deformation_keys = _SCALE_KEYS[kind]
    force_power, deformation_power = scale_powers(kind, force)
    keys = {
        sign + name: start + name for name in LEVELS for sign, start in (("", ""), ("-", "Neg"))
    }
    return HingeCurve(
        points=_points(rows, whole),
        limits={name: whole.number(key, 0.0) for name, key in keys.items()},
        forces=_scales(whole, force_keys, 1, force_power),
        deformations=_scales(whole, deformation_keys, 0, deformation_power),
        kind=kind,
        length=(whole.size("HingeLength", 0.0, length=1), whole.size("HingeRelLength", 0.0)),
        is_symmetric=whole.flag("Symmetric"),
        fails="extrap" not in whole.word("BeyondPointE"),
        hysteresis=whole.text("HysType", "Isotropic"),
    )


def _place(row: CsiRow) -> HingePlace:
    if row.word("LocationType") == "iendoffset":
        return HingePlace(0.0, row.size("Distance", length=1))
    if row.word("LocationType") == "jendoffset":
        return HingePlace(1.0, -row.size("Distance", length=1))
    # docs/commercial-hinges.md has the evidence for this length.
    return HingePlace(row.size("RDistance"), of_flexible_length=True)


def _size(row: CsiRow, key: str, force: int = 0) -> float | None:
    """An optional value, without its sign."""
    return abs(row.number(key, None, force)) if row.text(key) else None


def _column_inputs(row: CsiRow) -> StatedInputs:
    if (condition := _CONDITIONS.get(row.word("FailCondition", "i"))) is None:
        raise row.error(f'the failure condition "{row.text("FailCondition")}" is not known.')
    if (behaviour := row.word("ColumnBehavior")) not in ("", "controlled", "notcontrolled"):
        raise row.error(f'the column behaviour "{row.text("ColumnBehavior")}" is not known.')
    ratios = tuple(_size(row, f"VyERatio{axis}") for axis in "23")
    # A force that a ratio overrules stays unread, so that it is named.
    shears = tuple(
        _size(row, f"VyEValue{axis}", 1) if ratio is None else None
        for axis, ratio in zip("23", ratios, strict=True)
    )
    return condition._replace(
        has_poor_splices=condition.has_poor_splices or behaviour == "controlled",
        tie_ratio=_size(row, "ShearReinfRatio"),
        compression=_size(row, row.first("PValueGravPlusLat", "PValue"), 1),
        yield_shears=shears,
        shear_ratios=ratios,
    )


def _with_concrete_inputs(given: Overrides, row: CsiRow) -> Overrides:
    stated = _column_inputs(row) if given.is_column else StatedInputs()
    if (peak_ratio := _size(row, "StrLimRatio")) is not None and peak_ratio < 1:
        raise row.error(f"STRLIMRATIO is {peak_ratio:g}; it cannot be below 1.")
    has_poor_splices = row.flag("InadeqDevelopment") or stated.has_poor_splices
    stated = stated._replace(peak_ratio=peak_ratio, has_poor_splices=has_poor_splices)
    if given.is_column:
        return given._replace(stated=stated)
    return given._replace(
        conforming=row.flag("ConformingReinf", True),
        shear=_size(row, "V2Value", 1),
        steel_ratio=row.number("ReinfRatio") if row.text("ReinfRatio") else None,
        stated=stated,
    )


def _add_automatic(assigner: HingeAssigner, line: Line, place: HingePlace, row: CsiRow) -> None:
    table = row.word("TableItem")
    if not re.match(r"(steel|concrete)(beam|column|brace)", table):
        raise InputError(
            f'we have no rule for "{row.text(row.first("TableItem", "AutoHingeType"))}"'
        )
    given = Overrides(
        is_column="column" in table,
        fails="extrap" not in row.word("BeyondPointE"),
        hysteresis=row.text("HysType", "Isotropic"),
    )
    if table.startswith("concrete"):
        given = _with_concrete_inputs(given, row)
    assigner.add_automatic(line, place, "P" if "brace" in table else row.text("DOF", "M3"), given)


def _add_defined(
    assigner: HingeAssigner, line: Line, place: HingePlace, rows: list[CsiRow]
) -> None:
    whole = merge(rows)
    freedom = whole.text(whole.first("DOF", "Type"))
    if whole.text("AutoHingeType"):
        _add_automatic(assigner, line, place, whole)
    elif whole.word("Behavior").startswith("force"):
        raise InputError(f'"{whole.text("Name")}" is force-controlled')
    elif interacts(freedom):
        has_fibres = "fiber" in freedom.lower() and not whole.flag("FromSection")
        is_own = has_fibres or "user" in whole.word("IntSurface")
        whole.take("HingeLength", "HingeRelLength")  # the warning on its curve covers its length
        assigner.add_interacting(line, place, freedom, is_own)
    else:
        force = hinge_forces(freedom)[0]
        assigner.add_curve(line, place, force, _curve(rows, force))


def read_hinges(layout: Layout, model: ObjectModel, sections: FrameSections) -> None:
    """Add the hinges to the lines of `model`."""
    tables = layout.tables
    old = [row for row in tables.rows("LINEASSIGN") if row.word("Hinge", "None") != "none"]
    every_row = [*old, *tables.rows("HINGEASSIGN")]
    if not every_row:
        return
    assigner = HingeAssigner(model, SectionStrengths(tables, sections, model.ledger).of)
    defined: dict[str, list[CsiRow]] = {}
    for row in tables.rows("HINGE"):
        defined.setdefault(row.text("Name"), []).append(row)
    for row in tables.rows("HINGEOVERWRITE"):
        if row.word("AutoSubdivide", "Yes" if row.text("AutoSubdivideRelLength") else "") == "yes":
            label = at_story(row.text("Name"), row.text("Story"))
            assigner.subdivide(label, row, "AutoSubdivideRelLength")
    keys = ("HingeProp", "Hinge", "AutoHingeType")
    hinged = {(r.text("Name"), r.text("Story")) for r in every_row if r.text(r.first(*keys))}
    for row in every_row:
        with assigner.or_elastic(at_story(row.text("Name"), row.text("Story"))):
            if (row.text("Name"), row.text("Story")) not in hinged:
                raise InputError("the file does not list its place and its property")
            if not (name := row.text(key := row.first(*keys))):
                continue
            line = assigner.line(object_name(row))
            place = _place(row)
            if key == "AutoHingeType":
                _add_automatic(assigner, line, place, row)
            elif name in defined:
                _add_defined(assigner, line, place, defined[name])
            elif name.lower().startswith("default-"):  # version 9's automatic hinges
                assigner.add_automatic(line, place, name[8:], Overrides())
            else:
                raise row.error(f'hinge "{name}" is not defined.')
