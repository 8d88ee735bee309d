"""Pairs another program's modes with ours, and compares them."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from interop.result_files.values import Key, Mode, Results
from verification.analysis.modal import MASS_AXES, Modes
from verification.comparison.rows import TOLERANCES, ComparisonRow

_ALWAYS_JUDGED = 3  # the first modes, whatever their mass
_LITTLE_MASS, _NO_MASS = 0.05, 0.01
_LOOSEST_PAIR = 0.5  # the distance between two modes' directions of mass, over their size


def pair_modes(modes: Modes, theirs: list[Mode]) -> list[tuple[int, int]]:
    """Pairs of mode numbers, (theirs, ours), matched by mass direction and then by period.

    If the other program gives no mass ratios, the modes are paired in order.
    """
    from scipy.optimize import linear_sum_assignment

    if not any(mode.mass_ratios for mode in theirs):
        return [(n, n) for n in range(min(len(theirs), modes.count))]
    costs = np.zeros((len(theirs), modes.count))
    for at, mode in enumerate(theirs):
        for axis, ratio in mode.mass_ratios.items():
            costs[at] += (np.sqrt(modes.mass_ratios[axis]) - np.sqrt(ratio)) ** 2
        if mode.period:
            costs[at] += 0.3 * np.log(modes.periods / abs(mode.period)) ** 2
    first, second = linear_sum_assignment(costs)
    return list(zip(first.tolist(), second.tolist(), strict=True))


def _is_well_paired(theirs: Mode, ours: dict[str, float]) -> bool:
    """Whether two modes move some mass, and move it in the same directions."""
    own, other = np.sqrt(
        [(ours[axis], ratio) for axis, ratio in theirs.mass_ratios.items()] or [(0, 0)]
    ).T
    size = float(np.linalg.norm(other))
    return size**2 >= _NO_MASS and float(np.linalg.norm(own - other)) <= _LOOSEST_PAIR * size


def mode_rows(modes: Modes, results: Results, tolerance: float | None) -> Iterator[ComparisonRow]:
    """Each mode's period and mass ratios."""
    numbers = sorted(results.modes)
    theirs = [results.modes[number] for number in numbers]
    by_mass = any(mode.mass_ratios for mode in theirs)
    for at, paired in pair_modes(modes, theirs):
        mode, number = theirs[at], numbers[at]
        ours = paired if by_mass else min(max(number, 1), modes.count) - 1
        name = f"mode {number}" + f" (our mode {ours + 1})" * (ours + 1 != number)
        ratios = {axis: modes.mass_ratio(ours, axis) for axis in MASS_AXES}
        mass = max((mode.mass_ratios or ratios).values())
        is_main = number <= _ALWAYS_JUDGED or mass >= _LITTLE_MASS
        is_judged = is_main or _is_well_paired(mode, ratios)
        weight = max(math.sqrt(mass), 0.3 * (number <= _ALWAYS_JUDGED)) * (
            1.0 if is_judged else 0.3
        )
        if mode.period:
            yield ComparisonRow(
                f"period, {name}",
                modes.period(ours),
                mode.period,
                modes.period(ours) / mode.period - 1,
                tolerance or TOLERANCES["period"],
                "time",
                "period",
                key=Key("", "period", str(number), ""),
                is_judged=is_judged,
                weight=weight,
            )
        for axis, ratio in mode.mass_ratios.items():
            # Programs differ on the axis that rz turns about, so it only helps in the pairing.
            if axis != "rz" and max(ratio, ratios[axis]) > 0.005:
                yield ComparisonRow(
                    f"mass ratio {axis}, {name}",
                    ratios[axis],
                    ratio,
                    ratios[axis] - ratio,
                    tolerance or TOLERANCES["mass ratio"],
                    "ratio",
                    "mass ratio",
                    key=Key("", "mass_ratio", str(number), axis),
                    is_judged=is_judged,
                    weight=weight,
                )
