"""Chooses from a library the records that fit a target best, and scales them.

Each record is first scaled to the target on its own. The set is then built one record at a time,
and improved by swaps until none helps. Last, linear programming trims the factors so that the mean
spectrum meets the rule with the least to spare.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Sequence
from dataclasses import replace

import numpy as np

from fivestep_core.arrays import Floats
from fivestep_core.errors import InputError
from fivestep_core.motions.scaling import Fit

# Against the misfit of the mean: without it, wild records would be chosen for cancelling out.
_WEIGHT_OF_OWN_MISFIT = 0.2
# How far a factor may leave the record's own best fit for the sake of the mean.
_LEEWAY = 1.3


def _misfit(ratios: Floats) -> Floats:
    return np.asarray(np.sqrt((np.log(ratios) ** 2).mean(axis=-1)))


def _chosen(ratios: Floats, events: Sequence[Hashable], count: int, per_event: int) -> list[int]:
    own = _misfit(ratios)

    def scores_beside(others: list[int]) -> Floats:
        """The score of these with each further record; infinite if that record may not join."""
        size = len(others) + 1
        scores = _misfit((ratios[others].sum(axis=0) + ratios) / size)
        scores += _WEIGHT_OF_OWN_MISFIT * (own[others].sum() + own) / size
        taken = Counter(events[number] for number in others)
        scores[[taken[event] >= per_event for event in events]] = np.inf
        scores[others] = np.inf
        return scores

    chosen: list[int] = []
    while len(chosen) < count:
        chosen.append(int(scores_beside(chosen).argmin()))
    has_improved = True
    while has_improved:
        has_improved = False
        for place in range(count):
            scores = scores_beside(chosen[:place] + chosen[place + 1 :])
            if scores.min() < scores[chosen[place]] - 1e-9:
                chosen[place], has_improved = int(scores.argmin()), True
    return sorted(chosen)


def _trimmed(fit: Fit, lowest: Floats, highest: Floats) -> Floats | None:
    """Factors within these bounds that meet the rule with the lowest mean and crest, if any do."""
    from scipy.optimize import linprog

    shares = fit.ratios.T / len(fit.spectra)  # period by record
    floors = shares
    least = np.full(len(shares), fit.rule.least_ratio)
    if fit.rule.covers_pga:
        floors = np.vstack([shares, fit.spectra[:, 0] / fit.target[0] / len(fit.spectra)])
        least = np.append(least, 1.0)
    # The last variable is the crest: the largest ratio of the mean to the target.
    above_floor = np.column_stack([-floors, np.zeros(len(floors))])
    below_crest = np.column_stack([shares, -np.ones(len(shares))])
    # A fit no better than the rule's floor would leave the set weaker than the target throughout.
    on_average = np.append(-shares.mean(axis=0), 0.0)
    found = linprog(
        np.append(shares.mean(axis=0), 1.0),
        A_ub=np.vstack([above_floor, below_crest, on_average]),
        b_ub=np.concatenate([-(1 + 1e-6) * least, np.zeros(len(shares)), [-1.0]]),
        bounds=[*zip(lowest.tolist(), highest.tolist(), strict=True), (0.0, None)],
    )
    return None if found.x is None else np.clip(found.x[:-1], lowest, highest)


def select_records(
    library: Fit,
    events: Sequence[Hashable],
    count: int,
    scale_limits: tuple[float, float],
    per_event: int,
) -> tuple[list[int], Floats]:
    """The positions of the chosen records in the library, and the factor on each.

    No factor leaves its limits, even if the set then falls short of the rule.

    Args:
        library: The fit of every candidate, unscaled.
        events: The earthquake of each.
        count: How many to choose.
        scale_limits: The least and the largest factor.
        per_event: The most to take from one earthquake.
    """
    available = sum(min(size, per_event) for size in Counter(events).values())
    if available < count:
        raise InputError(
            f"the library has {len(events)} usable records from {len(set(events))} earthquakes. "
            f"With at most {per_event} from each, that gives {available}, and not {count}. Add "
            "records, or change select or per_event. Copies of one record count once."
        )
    best = 1 / library.typical_ratios
    own = np.clip(best, *scale_limits)
    chosen = _chosen(library.scaled(own).ratios, events, count, per_event)
    fit = replace(library, spectra=library.spectra[chosen])
    own = own[chosen]
    centre = own * fit.scaled(own).shortfall
    lowest = np.clip(centre / _LEEWAY, *scale_limits)
    largest = np.full(count, scale_limits[1])
    for highest in (np.clip(centre * _LEEWAY, *scale_limits), largest):
        if (factors := _trimmed(fit, lowest, highest)) is not None:
            return chosen, factors
    return chosen, np.clip(centre, *scale_limits)
