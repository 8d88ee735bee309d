"""Writes a frame's springs and isolators into a whole .s2k model, as links."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from fivestep_core.errors import InputError, listed
from fivestep_core.frame.axes import link_angle, link_axes
from fivestep_core.frame.model import END_FORCES, TOLERANCE, Frame, Spring
from fivestep_core.laws.bearing import BearingLaw
from fivestep_core.laws.force_curve import ForceCurve
from fivestep_core.laws.rubber import RubberLaw
from fivestep_core.laws.slider import SliderLaw
from fivestep_core.ledger import Note
from interop.csi.objects import LOCAL_DOFS
from interop.csi.writing import Dimensioned, Value
from interop.sap2000.editing import Editor
from interop.sap2000.links import LINK_TABLES
from interop.tables.spring_curves import one_way_form

_Fields = dict[str, Value]
_CURVE = "MultiLinear Elastic"
# A slider's U1 must be nonlinear for its friction to act, so a rigid one is this many times as
# stiff as in shear.
_RIGID_SLIDER = 1e4


def general_fields(name: str, link_type: str) -> _Fields:
    """The general row of a link property that has no mass."""
    return {
        "Link": name,
        "LinkType": link_type,
        **dict.fromkeys(("Mass", "Weight", "RotInert1", "RotInert2", "RotInert3"), 0),
        **dict.fromkeys(("DefLength", "DefArea"), 1),
        **dict.fromkeys(("PDM2I", "PDM2J", "PDM3I", "PDM3J"), 0),
    }


def _link_type(spring: Spring) -> str:
    if spring.bearing is not None:
        return "Friction Isolator" if spring.bearing.can_lift else "Rubber Isolator"
    forms = (one_way_form(curve) for _, curve in spring.curves)
    types = {form[0].title() if form else _CURVE for form in forms} or {"Linear"}
    return types.pop() if len(types) == 1 else _CURVE


def _stiffness(value: float, dof: int) -> Dimensioned:
    return Dimensioned(value, 1, -1 if dof < 3 else 1)


def _bearing_fields(law: BearingLaw, dof: int, stiffness: float) -> _Fields:
    if isinstance(law, SliderLaw) and dof == 0:
        damping = Dimensioned(law.axial_damping, 1, -1)
        return {"TransK": _stiffness(stiffness, dof), "TransC": damping}
    if dof not in (1, 2):
        return {}
    fields: _Fields = {"TransK": _stiffness(law.stiffness, dof)}
    if isinstance(law, SliderLaw):
        return fields | {
            "Slow": law.slow_friction,
            "Fast": law.friction,
            "Rate": Dimensioned(law.rate, length=-1),
            "Radius": Dimensioned(law.radius if law.radius < math.inf else 0.0, length=1),
        }
    assert isinstance(law, RubberLaw)
    if law.strength == math.inf:
        return {}
    return fields | {"TransYield": Dimensioned(law.strength, 1), "Ratio": law.hardening}


def _curve_rows(curve: ForceCurve, dof: int, link_type: str) -> list[_Fields]:
    prefix, arm = ("Trans", 0) if dof < 3 else ("Rot", 1)
    if link_type != _CURVE and (form := one_way_form(curve)):
        stiffness, opening = _stiffness(curve.slopes.max(), dof), Dimensioned(form[1], 0, 1 - arm)
        return [{f"{prefix}K": stiffness, f"{prefix}Open": opening}]
    names = ("Moment", "Rotation") if arm else ("Force", "Displ")
    return [
        {names[0]: Dimensioned(force, 1, arm), names[1]: Dimensioned(deformation, 0, 1 - arm)}
        for deformation, force in sorted({*curve.points, (0.0, 0.0)})
    ]


def _slope_at_rest(curve: ForceCurve) -> float:
    """The steeper of a curve's slopes on the two sides of zero."""
    knees = [deformation for deformation, _ in curve.points[1:-1]]
    pieces = [np.searchsorted(knees, 0.0, "left"), np.searchsorted(knees, 0.0, "right")]
    return float(curve.slopes[pieces].max())


def _is_rigid_slider(spring: Spring) -> bool:
    return bool(spring.bearing and spring.bearing.can_lift and spring.stiffness[0] == math.inf)


def _law_of(spring: Spring, dof: int, link_type: str) -> tuple[float, list[_Fields]]:
    """A freedom's stiffness in linear cases, and its nonlinear fields in one or more rows."""
    stiffness, law = spring.stiffness[dof], spring.bearing
    if (curve := dict(spring.curves).get(END_FORCES[dof])) is not None:
        return _slope_at_rest(curve), _curve_rows(curve, dof, link_type)
    if law is None:
        return stiffness, [{}]
    if dof == 0 and _is_rigid_slider(spring):
        stiffness = _RIGID_SLIDER * law.stiffness
    fields = _bearing_fields(law, dof, stiffness)
    return law.stiffness if dof in (1, 2) and not fields else stiffness, [fields]


def _freedom_rows(spring: Spring, length: float, link_type: str) -> Iterator[_Fields]:
    for dof in (dof for dof, stiffness in enumerate(spring.stiffness) if stiffness):
        stiffness, rows = _law_of(spring, dof, link_type)
        name: _Fields = {"DOF": LOCAL_DOFS[dof]}
        first = name | {"Fixed": stiffness == math.inf}
        if stiffness < math.inf:
            prefix = "Trans" if dof < 3 else "Rot"
            first |= {} if link_type == "Linear" else {"NonLinear": bool(rows[0])}
            first |= {f"{prefix}KE": _stiffness(stiffness, dof), f"{prefix}CE": 0}
            if spring.bearing and dof < 3 and (dashpot := spring.bearing.dashpots[dof]):
                if rows[0]:
                    raise InputError(
                        f'isolator "{spring.label}" cannot be a SAP2000 link, which has no dashpot '
                        "beside a shear that yields. Remove its c."
                    )
                first["TransCE"] = Dimensioned(dashpot, 1, -1)
        if dof in (1, 2):
            share = spring.shear_position[dof - 1] if spring.shear_position else 1.0
            first["DJ"] = Dimensioned((1 - share) * length, length=1)
        yield first | rows[0]
        yield from (name | row for row in rows[1:])


def _add_axes(editor: Editor, frame: Frame, spring: Spring, label: str) -> None:
    ends = (frame.node[spring.node_i].point, frame.node[spring.node_j].point)
    has_length = frame.length(spring) >= TOLERANCE
    is_along = link_axes(*ends, 0.0)[0] @ spring.axes[0] > (1 - 1e-6) * math.hypot(*spring.axes[0])
    has_no_arm = spring.shear_position is None and any(spring.stiffness[1:3])
    if has_length and (has_no_arm or not is_along):
        raise InputError(
            f'spring "{spring.label}" cannot be a SAP2000 link. With its nodes apart, its axis 1 '
            "must run from node_i to node_j, and a shear stiffness needs at_v2 and at_v3."
        )
    angle = math.degrees(link_angle(*ends, spring.axes[1])) if is_along else 0.0
    if angle or not is_along:
        editor.add("LINK LOCAL AXES ASSIGNMENTS 1 - TYPICAL", Link=label, Angle=angle)
    if not is_along:
        fields: _Fields = {"Link": label, "LocalPlane": 12}
        for kind, axis in zip(("Ax", "Pl"), spring.axes, strict=True):
            fields |= {f"{kind}Option1": "User Vector", f"{kind}CoordSys": "GLOBAL"}
            fields |= {f"{kind}Vec{name}": part for name, part in zip("XYZ", axis, strict=True)}
        editor.add("LINK LOCAL AXES ASSIGNMENTS 2 - ADVANCED", **fields)


def add_springs(editor: Editor, frame: Frame) -> None:
    """Add each spring as a link. Springs that are alike share a property."""
    properties: dict[str, str] = {}
    for spring in frame.springs:
        if spring.can_yield:
            raise InputError(
                f'spring "{spring.label}" can yield. It can be exported to .s2k only from a '
                "SAP2000 model."
            )
        link_type, label = _link_type(spring), editor.fresh_name(spring.label)
        rows = list(_freedom_rows(spring, frame.length(spring), link_type))
        if (key := repr((link_type, rows))) not in properties:
            name = properties[key] = editor.fresh_name("FS-LINK")
            editor.add("LINK PROPERTY DEFINITIONS 01 - GENERAL", **general_fields(name, link_type))
            for row in rows:
                editor.add(LINK_TABLES[link_type], Link=name, **row)
        editor.add("CONNECTIVITY - LINK", Link=label, JointI=spring.node_i, JointJ=spring.node_j)
        assignment = {"Link": label, "LinkProp": properties[key], "LinkFDProp": "None"}
        editor.add("LINK PROPERTY ASSIGNMENTS", **assignment)
        _add_axes(editor, frame, spring, label)


def spring_notes(frame: Frame) -> Iterator[Note]:
    """Where the links that `add_springs` writes differ from the frame's springs."""
    if rigid := [spring.label for spring in frame.isolators if _is_rigid_slider(spring)]:
        text = (
            f"Slider {listed(rigid)} is rigid vertically. Its link has {_RIGID_SLIDER:,.0f} times "
            "its shear stiffness there, so that it can lift off."
        )
        yield Note("remark", text)
    if frame.has_elastic_links:
        text = (
            "In the program's modes and linear cases, a curve has its slope at zero deformation, "
            "and a one-way member acts both ways. So its periods can differ from ours."
        )
        yield Note("remark", text)
