"""The members that carry a damper, such as a chevron's legs, which must stay elastic."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from fivestep_core.constants import Direction
from fivestep_core.frame.axes import damper_axes, is_horizontal, is_upright, member_axes
from fivestep_core.frame.model import Frame
from verification.design.design import Design
from verification.step5.order.braces import Brace, size_braces
from verification.step5.order.schedule import ScheduleLine
from verification.step5.verdict.check import Check
from verification.step5.verdict.structure_limits import CHEVRON_LEG, DAMPER_SUPPORT


def _braces_holding(frame: Frame, label: str) -> list[int]:
    """The numbers of the braces at a node that only braces hold, such as a chevron's apex."""
    members = [frame.members[number] for number in frame.members_at[label]]
    is_framed = any(is_upright(frame, own) or is_horizontal(frame, own) for own in members)
    is_held = "uz" in frame.node[label].restraints or label in frame.wall_nodes
    return [] if is_framed or is_held else frame.members_at[label]


def _brace_forces(
    design: Design, schedule: Sequence[ScheduleLine]
) -> dict[tuple[Direction, int], float]:
    """By direction and member: the size of the force, in N, from the statics of the apex."""
    frame, forces = design.structure.frame, defaultdict[tuple[Direction, int], float](float)
    lines = {label: line for line in schedule for label in line.dampers}
    for damper in (damper for damper in design.dampers if damper.label in lines):
        line = lines[damper.label]
        load = damper.gain * line.connection_force * damper_axes(frame, damper)[0]
        for label in (damper.node_i, damper.node_j) if np.isfinite(load).all() else ():
            if braces := _braces_holding(frame, label):
                axes = np.transpose([member_axes(frame, frame.members[n])[0] for n in braces])
                sizes = np.abs(np.linalg.lstsq(axes, load, rcond=1e-3)[0]).tolist()
                for number, size in zip(braces, sizes, strict=True):
                    forces[line.direction, number] += size
    return forces


def _leg_checks(design: Design, schedule: Sequence[ScheduleLine]) -> Iterator[Check]:
    """In each direction, the chevron's leg that is nearest to buckling."""
    directions = {line.name: line.direction for line in schedule}
    legs = [brace for brace in size_braces(design, schedule) if brace.leg]

    def usage(leg: Brace) -> float:
        return leg.force / leg.resistance if leg.resistance else math.inf

    for direction in dict.fromkeys(directions[leg.type] for leg in legs):
        own = (leg for leg in legs if directions[leg.type] == direction)
        worst = max(own, key=lambda leg: round(usage(leg), 6))
        if not math.isfinite(worst.force):  # the frame collapses, which has a check of its own
            continue
        title = "A chevron's leg under the connection forces, over its buckling resistance"
        where = f'leg "{worst.leg}" of damper "{worst.damper}"'
        yield Check(
            CHEVRON_LEG, direction, title, usage(worst), 1.0, "usage", where=where, mode=CHEVRON_LEG
        )


def support_checks(design: Design, schedule: Sequence[ScheduleLine]) -> Iterator[Check]:
    """The check of the most loaded chevron leg in each direction.

    Under a code, the model's own braces are checked too.
    """
    yield from _leg_checks(design, schedule)
    if design.project.code is None or (hinges := design.hinges) is None:
        return
    strengths = {
        hinge.element: min(hinge.law.positive, hinge.law.negative)
        for hinge in hinges.hinges
        if hinge.force == "p" and not (hinge.in_spring or hinge.is_axial_part)
    }
    usages: dict[Direction, dict[int, float]] = defaultdict(dict)
    for (direction, number), force in _brace_forces(design, schedule).items():
        if number in strengths:
            whole = force + abs(float(hinges.axial_forces[number]))
            usages[direction][number] = whole / max(strengths[number], 1.0)
    title = "A brace under its damper's connection force, over its strength"
    for direction, own in usages.items():
        worst = max(own, key=lambda number: round(own[number], 6))
        where = f'P of member "{design.structure.frame.members[worst].label}"'
        yield Check(
            DAMPER_SUPPORT,
            direction,
            title,
            own[worst],
            1.0,
            "usage",
            where=where,
            mode=DAMPER_SUPPORT,
        )
