"""The limits that ASCE 7 chapter 18 sets on the use of its procedures."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from fivestep_core.codes.asce7 import factors
from fivestep_core.codes.asce7.procedures import Response
from fivestep_core.constants import AXIS, Direction
from fivestep_core.motions.copies import distinct_count
from verification.analysis.responses.model_response import ModelResponse
from verification.design.design import Design
from verification.step5.assessment.stiffness_centres import stiffness_centres

_BOTH = "ELF and spectrum"


class CodeLimit(NamedTuple):
    """One limit, in words. `met` is None where the model cannot tell."""

    applies_to: str
    rule: str
    found: str
    met: bool | None


def devices_by_side(design: Design, direction: Direction) -> list[tuple[int, int, int]]:
    """Each storey's count of dampers on each side of the centre of stiffness, and in all."""
    structure = design.structure
    across = structure.plan_places[:, 1 - AXIS[direction]]
    ends = [[structure.index[d.node_i], structure.index[d.node_j]] for d in design.dampers]
    places, counts = across[ends].mean(axis=1), []
    crossings = design.placement.factors[direction].T > 0
    for centre, crossing in zip(stiffness_centres(design.modes, direction), crossings, strict=True):
        offsets = places[crossing] - centre
        total = int(crossing.sum())
        if "rz" in structure.frame.active:
            counts.append((int((offsets < -0.01).sum()), int((offsets > 0.01).sum()), total))
        else:
            # A plane frame cannot show the plan, so its dampers are shared between the sides.
            counts.append((total // 2, total // 2, total))
    return counts


def has_devices_on_both_sides(design: Design, direction: Direction) -> bool:
    """Whether every counted storey has a damper on each side of its centre of stiffness."""
    sides = devices_by_side(design, direction)[design.structure.storeys.counted]
    return all(min(one_side, other_side) >= 1 for one_side, other_side, _ in sides)


def twist_ratio(design: Design, bare: ModelResponse) -> float:
    """The largest ratio, in any counted storey, of the drift at an edge to that at the centre."""
    counted = design.structure.storeys.counted
    return float((bare.judged.edge_drift[counted] / bare.judged.drift[counted]).max())


def softest_storey(design: Design, direction: Direction) -> float:
    """The smallest ratio of a storey's stiffness to the least that the storeys above allow.

    It is infinite with one storey.
    """
    stiffness = design.modes.storey_stiffness(direction)[design.structure.storeys.counted]
    shares = [np.inf]
    for number, own in enumerate(stiffness[:-1]):
        next_three = stiffness[number + 1 : number + 4]
        shares.append(own / max(0.7 * next_three[0], 0.8 * next_three.mean()))
    return float(min(shares))


def elf_limits(
    design: Design, direction: Direction, elf: Response, bare: ModelResponse
) -> Iterator[CodeLimit]:
    """The limits on the ELF procedure. Some hold for the spectrum procedure too."""
    structure = design.structure
    options = design.project.asce7
    first = elf.modes[0]
    storeys, masses = structure.storeys, elf.building.masses

    least = min(count for *_, count in devices_by_side(design, direction)[storeys.counted])
    rule = "Two devices in each storey, placed against torsion"
    yield CodeLimit(_BOTH, rule, f"at least {least}", has_devices_on_both_sides(design, direction))

    rule = "Effective damping of the first mode at most 35 %"
    yield CodeLimit(_BOTH, rule, f"{first.damping:.0%}", first.damping <= 0.35)

    ratio = options.r / (options.omega0 * options.importance)
    t_s = design.asce7_hazard().site.t_s
    most = factors.largest_ductility(ratio, elf.building.period, first.period, t_s)
    rule = f"Ductility at most {most:.2f}"
    if elf.building.yield_strength is None:
        yield CodeLimit(_BOTH, rule, "taken as 1: no yield strength", None)
    else:
        yield CodeLimit(_BOTH, rule, f"{first.ductility:.2f}", first.ductility <= most)

    height = float(storeys.counted_elevations[-1])
    yield CodeLimit("ELF", "Height at most 30 m", f"{height:.1f} m", height <= 30)

    centres = {diaphragm.centre for diaphragm in structure.diaphragms}
    rigid = sum(not centres.isdisjoint(level.tolist()) for level in storeys.points[storeys.counted])
    yield CodeLimit("ELF", "Rigid diaphragms", f"{rigid} of {len(masses)}", rigid == len(masses))

    twist = twist_ratio(design, bare)
    rule = "No torsional irregularity: edge drift at most 1.2 times the centre's"
    met = twist <= 1.2 if "rz" in structure.frame.active else None
    if np.isnan(twist):
        yield CodeLimit("ELF", rule, "the bare frame collapses", None)
    else:
        yield CodeLimit("ELF", rule, f"{twist:.2f}, with no accidental torsion", met)

    softest = softest_storey(design, direction)
    found = f"{softest:.2f} of the least stiffness" if softest < np.inf else "one storey"
    yield CodeLimit("ELF", "No soft storey", found, softest >= 1)

    # A roof that is lighter than the floor below it does not count.
    steps = np.concatenate([[1.0], masses[1:] / masses[:-1], (masses[:-1] / masses[1:])[:-1]])
    rule = "No floor over 1.5 times as heavy as the next"
    yield CodeLimit("ELF", rule, f"{steps.max():.2f}", bool(steps.max() <= 1.5))

    yield CodeLimit("ELF", "No setback over 30 %", "see the frame", None)


def inherent_damping_limit(design: Design) -> CodeLimit:
    """The limit on inherent damping, which holds for every procedure."""
    inherent = design.project.analysis.inherent_damping
    rule = "Inherent damping at most 3 % (5 % in 7-10)"
    return CodeLimit("All, from 7-16", rule, f"{inherent:.1%}", inherent <= 0.03)


def history_limits(design: Design, bare: ModelResponse) -> Iterator[CodeLimit]:
    """The limits that say when histories are needed, and how many."""
    s1 = design.project.asce7.s1
    count = distinct_count(bare.origins.values()) or len(bare.histories) + len(bare.collapses)
    rule = "S_1 below 0.6 g, or else histories confirm the result"
    if s1 is None:
        yield CodeLimit("7-10", rule, "not given", None)
    else:
        yield CodeLimit("7-10", rule, f"{s1:g} g", s1 < 0.6)
    yield CodeLimit(
        "Histories", "At least 7 records, for their mean to count", str(count), count >= 7
    )
