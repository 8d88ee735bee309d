"""The hinges that are assigned to columns, beams and braces."""

from __future__ import annotations

import re
from typing import Any

from fivestep_core.errors import InputError
from fivestep_core.frame.strength import LEVELS
from interop.csi.hinges import (
    POINT_NAMES,
    HingeAssigner,
    HingeCurve,
    Overrides,
    hinge_forces,
    interacts,
)
from interop.csi.objects import HingePlace, Line, ObjectModel
from interop.csi.tables import CsiRow, merge
from interop.etabs.frame_sections import FrameSections
from interop.etabs.layout import Layout, at_story, object_name
from interop.etabs.strengths import SectionStrengths

# The start of each scale factor's key, with the power of length in its unit.
_FORCE_SCALES = {"Moment": 1, "Force": 0, "Stress": -2}
_DEFORMATION_SCALES = {"Rotation": 0, "Disp": 1, "Displ": 1, "Curvature": -1, "Strain": 0}


def _scales(row: CsiRow, powers: dict[str, int], of_force: int) -> tuple[float, float] | None:
    for name, power in powers.items():
        if row.text(key := row.first(f"{name}SFP", f"{name}SF")):
            positive = row.number(key, None, of_force, power)
            return positive, row.number(f"{name}SFN", positive, of_force, power)
    return None


def _points(rows: list[CsiRow], whole: CsiRow) -> dict[str, tuple[float, float]]:
    """Each has a line of its own or, in version 9, a key with both its numbers."""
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


def _curve(rows: list[CsiRow]) -> HingeCurve:
    whole = merge(rows)
    kind: Any = next((k for k in ("strain", "curvature") if k in whole.word("Type")), "plain")
    keys = {
        sign + name: start + name for name in LEVELS for sign, start in (("", ""), ("-", "Neg"))
    }
    return HingeCurve(
        points=_points(rows, whole),
        limits={name: whole.number(key, 0.0) for name, key in keys.items()},
        forces=_scales(whole, _FORCE_SCALES, 1),
        deformations=_scales(whole, _DEFORMATION_SCALES, 0),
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
        conforming=row.flag("ConformingReinf", True),
        shear=row.number("V2Value", None, 1) if row.text("V2Value") else None,
        steel_ratio=row.number("ReinfRatio") if row.text("ReinfRatio") else None,
    )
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
        assigner.add_interacting(line, place, freedom, is_own)
    else:
        assigner.add_curve(line, place, hinge_forces(freedom)[0], _curve(rows))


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
