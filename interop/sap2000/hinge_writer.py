"""Writes the hinges of a frame from any other source, and the gravity on them, into .s2k text."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

from fivestep_core.errors import listed
from fivestep_core.frame.model import Frame, Member
from fivestep_core.frame.strength import LEVELS
from fivestep_core.hinges.hinge import Hinge
from fivestep_core.laws.backbone import BackboneLaw
from fivestep_core.laws.bilinear import HingeLaw
from fivestep_core.laws.curves import CurvePoints
from fivestep_core.ledger import Note
from interop.csi.writing import Dimensioned, Value
from interop.sap2000.editing import Editor
from interop.sap2000.frame_writer import add_gravity_pattern

_POINTS = "BCDE"
_FREEDOMS = {
    "p": "Axial P",
    "v2": "Shear V2",
    "v3": "Shear V3",
    "t": "Torsion T",
    "m2": "Moment M2",
    "m3": "Moment M3",
}
_HYSTERESIS = {"kinematic": "Kinematic", "isotropic": "Isotropic", "peak-oriented": "Takeda"}


def _bilinear_points(law: HingeLaw, strength: float, far: float) -> CurvePoints:
    rise = ((0.0, strength), (min(law.a, far), strength + law.hardening * min(law.a, far)))
    if law.a >= far:
        return rise
    return (*rise, (law.a, law.c * strength), (min(law.b, far), law.c * strength))


def _backbone_points(points: CurvePoints, far: float) -> CurvePoints:
    """A backbone's points, up to where the hinge fails or deforms without limit.

    SAP2000's curve falls to zero after its end.
    """
    (start, before), (end, force) = ((0.0, points[0][1]), *points)[-2:]
    if end == start:
        return points[:-1] if not force else (*points, (max(far, end), force))
    slope = (force - before) / (end - start)
    reach = max(end, min(far, end - force / slope) if slope < 0 else far)
    return (*points[:-1], (reach, max(force + slope * (reach - end), 0.0)))


def _four_points(points: CurvePoints) -> CurvePoints:
    """A curve with points added on its first slope, if it has fewer than B, C, D and E."""
    while 1 < len(points) < len(_POINTS):
        (_, strength), (moved, force) = points[:2]
        points = (points[0], (moved / 2, (strength + force) / 2), *points[1:])
    return points


def _curves(hinge: Hinge) -> tuple[CurvePoints, CurvePoints, str] | None:
    """A hinge's points in both senses and its hysteresis type; None if its law does not fit."""
    law, far = hinge.law, hinge.runaway
    if isinstance(law, HingeLaw):
        senses = [_bilinear_points(law, size, far) for size in (law.positive, law.negative)]
        rule = "peak-oriented" if law.peak_oriented else "kinematic"
    elif isinstance(law, BackboneLaw):
        senses = [_backbone_points(curve.points, far) for curve in (law.forward, law.backward)]
        rule = law.hysteresis
    else:
        return None
    forward, backward = map(_four_points, senses)
    return (forward, backward, rule) if len(forward) == len(backward) == len(_POINTS) else None


def _define(editor: Editor, hinge: Hinge, curves: tuple[CurvePoints, CurvePoints, str]) -> str:
    name, (forward, backward, rule) = editor.fresh_name("FS-HINGE"), curves
    turns = hinge.is_rotation
    keys = ("MR{}MoSF", "MR{}RoSF") if turns else ("FD{}ForSF", "FD{}DisSF")
    scales: dict[str, Value] = {}
    for sense, points in (("Pos", forward), ("Neg", backward)):
        scales[keys[0].format(sense)] = Dimensioned(points[0][1], 1, turns)
        scales[keys[1].format(sense)] = Dimensioned(1.0, 0, not turns)
    editor.add(
        "HINGES DEF 02 - NONINTERACTING - DEFORM CONTROL - GENERAL",
        HingeName=name,
        DOFType=_FREEDOMS[hinge.force],
        Symmetric=False,
        BeyondE="To Zero",
        FDType="Moment-Rot" if turns else "Force-Displ",
        UseYldForce=False,
        UseYldDispl=False,
        **scales,
        HysType=_HYSTERESIS[rule],
    )
    negative, positive = (
        [
            (mark + point, sign * force / points[0][1], sign * moved)
            for point, (moved, force) in zip(_POINTS, points, strict=True)
        ]
        for mark, sign, points in (("-", -1, backward), ("", 1, forward))
    )
    for point, force, moved in (*reversed(negative), ("A", 0.0, 0.0), *positive):
        title = "HINGES DEF 03 - NONINTERACTING - DEFORM CONTROL - FORCE-DEFORM"
        editor.add(title, HingeName=name, FDPoint=point, Force=force + 0.0, Displ=moved + 0.0)
    limits = zip(LEVELS, hinge.limits, hinge.negative_limits or hinge.limits, strict=True)
    for level, most, least in limits:
        if max(most, least) < math.inf:
            title = "HINGES DEF 04 - NONINTERACTING - DEFORM CONTROL - ACCEPTANCE"
            editor.add(title, HingeName=name, ACPoint=level, ACPos=most, ACNeg=-least)
    return name


def _share_of_clear_length(frame: Frame, member: Member, place: float) -> float:
    length = frame.length(member)
    share = (place * length - member.offsets[0]) / (length - sum(member.offsets))
    return round(min(max(share, 0.0), 1.0), 9)


def _notes(hinges: Sequence[Hinge], lost: Sequence[Hinge]) -> Iterator[Note]:
    if lost:
        text = (
            f"A hinge of member {listed(dict.fromkeys(hinge.label for hinge in lost))} is not "
            "written, since its law does not fit four points. It stays elastic there."
        )
        yield Note("warning", text)
    if coupled := dict.fromkeys(hinge.label for hinge in hinges if hinge.surface):
        text = (
            f"The hinges of member {listed(coupled)} are written as separate moment hinges, with "
            "their strengths under gravity. In our model they follow the axial force and each "
            "other. For the same hinges in both, set interaction = false under [analysis]."
        )
        yield Note("warning", text)
    if any(hinge.law.moves_below_yield for hinge in hinges):
        text = (
            "Our peak-oriented hinges are written with Takeda's hysteresis, which is the nearest."
        )
        yield Note("warning", text)


def add_hinges(editor: Editor, frame: Frame, hinges: Sequence[Hinge]) -> list[Note]:
    """Add the hinges of a frame's members as user hinges. The notes say what differs."""
    names: dict[tuple[object, ...], str] = {}
    lost = []
    for hinge in hinges:
        if hinge.is_axial_part or hinge.place is None:
            continue
        if (curves := _curves(hinge)) is None:
            lost.append(hinge)
            continue
        if (key := (hinge.force, curves, hinge.limits, hinge.negative_limits)) not in names:
            names[key] = _define(editor, hinge, curves)
        member = frame.members[hinge.element]
        editor.add(
            "FRAME HINGE ASSIGNS 02 - USER DEFINED PROPERTIES",
            Frame=member.label,
            AssignProp=names[key],
            DistType="RelDist",
            RelDist=_share_of_clear_length(frame, member, hinge.place),
        )
    return list(_notes(hinges, lost))


def add_own_loads(editor: Editor, frame: Frame) -> str:
    """Add a pattern of the gravity loads on a frame's members and nodes, and return its name."""
    name = editor.fresh_name("FS-LOADS")
    on_nodes = ((node.label, (0.0, 0.0, -node.load)) for node in frame.nodes if node.load)
    add_gravity_pattern(editor, name, on_nodes)
    common: dict[str, Value] = {"LoadPat": name, "CoordSys": "GLOBAL"}
    for member in (member for member in frame.members if member.load):
        editor.add(
            "FRAME LOADS - DISTRIBUTED",
            Frame=member.label,
            **common,
            Type="Force",
            Dir="Gravity",
            DistType="RelDist",
            RelDistA=0,
            RelDistB=1,
            **dict.fromkeys(("FOverLA", "FOverLB"), Dimensioned(member.load, 1, -1)),
        )
    for label, place, load in frame.gravity_loads:
        parts = [Dimensioned(value, 1, number >= 3) for number, value in enumerate(load)]
        if place is None:
            fields = dict(zip(("F1", "F2", "F3", "M1", "M2", "M3"), parts, strict=True))
            editor.add("JOINT LOADS - FORCE", Joint=label, **common, **fields)
            continue
        for number, part in enumerate(parts):
            if part.value:
                kind = "Moment" if part.length else "Force"
                editor.add(
                    "FRAME LOADS - POINT",
                    Frame=label,
                    **common,
                    Type=kind,
                    Dir="XYZ"[number % 3],
                    DistType="RelDist",
                    RelDist=place,
                    **{kind: part},
                )
    return name
