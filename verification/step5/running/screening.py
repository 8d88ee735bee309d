"""Chooses which of a level's many cases could govern, so that only those are run in full.

Each pose that symmetry does not repeat is run with nominal dampers, and records little. What a
bound would do to it is estimated from the poses that were run at every bound.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from typing import Literal, Protocol

import numpy as np

from fivestep_core.arrays import Flags, Floats
from fivestep_core.frame.model import Damper
from verification.analysis.responses.model_response import ModelResponse
from verification.step5.cases import Case
from verification.step5.stated_limits import has_stated_limits, limit_usage, stated_limits
from verification.step5.variations import Variations

# "one record" and "all records" need only what is measured; "in full" is what the results keep.
Effort = Literal["one record", "all records", "in full"]
Respond = Callable[[Sequence[Case], Effort], Mapping[Case, ModelResponse]]

_FLOOR = 0.05  # of a value's largest, added before it is scaled: a rigid hinge has no rotation
_SAME = 1e-5  # of a value's largest
_CLOSE, _ROUGH = 1.001, 1.05  # by how much an estimate must pass the largest value to be run
_NEAR_LIMIT = 0.97  # from this share of a limit, an estimate is never trusted


class Measure(Protocol):
    """The values by which a case could govern. None is negative, and more is worse."""

    @property
    def limits(self) -> Floats:
        """The most that passes, of each value; infinite if it is not judged."""

    @property
    def are_exact(self) -> Flags:
        """Which values are wanted closely, even if they are far from their limit."""

    @property
    def least_wanted(self) -> Floats:
        """For each value, the size up to which it need not be known."""

    def __call__(self, case: Case, response: ModelResponse) -> Floats:
        """The values of one case, in the same order for every case."""


class _ExtendedMeasure:
    """A `Measure` with further values.

    Args:
        measure: Gives the first values.
        further: Gives the others.
        limits: Of each further value. With a finite one, the value is wanted only near that.
    """

    def __init__(
        self, measure: Measure, further: Callable[[ModelResponse], Floats], limits: Floats
    ) -> None:
        self._measure, self._further = measure, further
        self.limits = np.concatenate([measure.limits, limits])
        self.are_exact = np.concatenate([measure.are_exact, np.ones(len(limits), bool)])
        wanted = np.where(np.isfinite(limits), limits, 0.0)
        self.least_wanted = np.concatenate([measure.least_wanted, wanted])

    def __call__(self, case: Case, response: ModelResponse) -> Floats:
        """The values of one case, in the same order for every case."""
        return np.concatenate([self._measure(case, response), self._further(response)])


def with_stated_limits(measure: Measure, dampers: Sequence[Damper]) -> Measure:
    """The measure, and how near the worst record takes the dampers to their stated limits."""
    if not has_stated_limits(dampers):
        return measure
    # Dampers with one limit are taken together, so that a mirror image has the same values.
    limits = stated_limits(dampers)
    groups = [
        (row, own == v) for row, own in enumerate(limits) for v in np.unique(own[own < np.inf])
    ]

    def usage(response: ModelResponse) -> Floats:
        worst = limit_usage(response).max(axis=0)
        return np.array([worst[row, group].max() for row, group in groups])

    return _ExtendedMeasure(measure, usage, np.ones(len(groups)))


def _distinct(seen: Sequence[Floats], new: Mapping[Case, Floats]) -> list[Case]:
    """Those whose values are not an earlier case's, as they are in its mirror image."""
    earlier, distinct = list(seen), []
    tolerance = _SAME * np.abs(np.nan_to_num([*seen, *new.values()])).max(axis=0)
    for case, values in new.items():
        if not any((np.abs(other - values) <= tolerance).all() for other in earlier):
            earlier.append(values)
            distinct.append(case)
    return distinct


def _most_gain(gains: Sequence[Floats]) -> Floats:
    """The most that a further gain on each value may be, from those that are known."""
    return np.asarray(np.max(gains, axis=0) + np.ptp(gains, axis=0) / 2)


def _estimates(
    variations: Variations, known: Mapping[Case, Floats], posed: Mapping[Case, Floats]
) -> dict[Case, Floats]:
    """The most that each value may be, in each posed case and at each bound that is not known."""
    nominal = {**posed, **known}
    floor = _FLOOR * np.max(list(nominal.values()), axis=0) + 1e-300
    gains: dict[tuple[str, float], list[Floats]] = defaultdict(list)
    for case, values in known.items():
        bound, _, unbounded = variations[case.variant]
        gain = (values + floor) / (nominal[case._replace(variant=unbounded)] + floor)
        gains[case.direction, bound].append(gain)
    most = {key: _most_gain(own) for key, own in gains.items()}
    return {
        bounded: (values + floor) * most[case.direction, bound] - floor
        for case, values in posed.items()
        for name, (bound, _, unbounded) in variations.items()
        if unbounded == case.variant and (bounded := case._replace(variant=name)) not in known
    }


def _likeliest(measure: Measure, largest: Floats, estimates: Mapping[Case, Floats]) -> list[Case]:
    """For each value that may yet rise, the case with the highest estimate."""
    if not estimates:
        return []
    cases, values = list(estimates), np.array(list(estimates.values()))
    threshold = largest * np.where(measure.are_exact, _CLOSE, _ROUGH)
    threshold = np.maximum(threshold, measure.least_wanted)
    could_fail = (largest <= measure.limits) & (values.max(axis=0) > _NEAR_LIMIT * measure.limits)
    chosen = values.argmax(axis=0)[could_fail | (values.max(axis=0) > threshold)]
    return [cases[number] for number in sorted(set(chosen.tolist()))]


def screened_responses(
    variations: Variations,
    known: Mapping[Case, ModelResponse],
    measure: Measure,
    respond: Respond,
) -> dict[Case, ModelResponse]:
    """The responses in those screened cases that could govern.

    Args:
        variations: Every variant, by its name.
        known: The responses of D-NL at one level, in every case that is not screened.
        measure: Gives the values of a case that matter.
        respond: Runs cases.
    """
    poses = [
        name for name, own in variations.items() if own.pose.is_screened and name == own.unbounded
    ]
    cases = [*dict.fromkeys(case._replace(variant=name) for case in known for name in poses)]
    if not cases or any(response.unexcused.collapses for response in known.values()):
        return {}  # after a collapse, no other case can change the verdict
    measure = with_stated_limits(measure, next(iter(known.values())).dampers)

    def measured(responses: Mapping[Case, ModelResponse]) -> dict[Case, Floats]:
        return {case: measure(case, response) for case, response in responses.items()}

    unbounded = (c for c in known if c.variant == variations[c.variant].unbounded)
    probed = respond(cases, "one record")
    probes = {case.direction: response.order for case, response in probed.items()}
    seen = measured({case: known[case].under(probes[case.direction]) for case in unbounded})
    cases = _distinct(list(seen.values()), measured(probed))
    posed = respond(cases, "all records")
    if fallen := [case for case, response in posed.items() if response.unexcused.collapses]:
        return dict(respond(fallen[:1], "in full"))
    values, nominal = measured(known), measured(posed)
    responses: dict[Case, ModelResponse] = {}
    # A few cases at a time, since their results may rule out the others.
    while not any(response.unexcused.collapses for response in responses.values()):
        largest = np.max(list(values.values()), axis=0)
        if not (chosen := _likeliest(measure, largest, _estimates(variations, values, nominal))):
            break
        responses |= (new := respond(chosen, "in full"))
        values |= measured(new)
    return responses
