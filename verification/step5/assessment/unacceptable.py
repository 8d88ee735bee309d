"""Finds the records whose response a code calls unacceptable, and the one that it allows."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Mapping
from functools import cached_property
from typing import NamedTuple

import numpy as np

from fivestep_core.arrays import Floats
from fivestep_core.capacity.force_limits import Mode
from fivestep_core.codes.acceptance import RECORDS_TO_ALLOW_ONE, UnacceptableRule
from fivestep_core.hinges.hinge_set import HingeSet
from fivestep_core.motions.copies import distinct_count
from verification.analysis.history import History
from verification.analysis.responses import places
from verification.analysis.responses.model_response import ModelResponse
from verification.analysis.responses.response import Place, Response
from verification.design.design import Design
from verification.design.models import shaken_building
from verification.step5.assessment.member_demands import (
    MemberDemands,
    has_member_demands,
    member_demands,
)

UNACCEPTABLE = "unacceptable_response"
_Peaks = Mapping[str, Floats]


class _Cause(NamedTuple):
    """One way to be unacceptable: some places, and a history's demand over the limit at each."""

    places: list[Place]
    usages: Callable[[_Peaks], Floats]


def _named(place: Place, limit: str, is_judged: bool = True) -> Place:
    """A place that every direction judges, whichever axis it is measured along."""
    name = place.name + (f", along {place.axis}" if place.axis else "")
    return place._replace(name=f"{name}, against {limit}", axis=None, is_judged=is_judged)


class Unacceptable:
    """The unacceptable responses of a design's D-NL, by one code's rule."""

    def __init__(self, design: Design, rule: UnacceptableRule) -> None:
        self._design, self._rule = design, rule
        self._building = shaken_building(design, next(iter(design.directions)))

    def _of_members(self, demands: MemberDemands) -> _Cause:
        own, brittle = demands.places(self._building), (Mode.COMPRESSION.value, Mode.SHEAR.value)
        rows = [row for row, place in enumerate(own) if place.detail in brittle]
        return _Cause(
            [_named(own[row], "its expected strength") for row in rows],
            lambda peaks: demands.ratios(peaks)[rows],
        )

    def _of_hinges(self, hinges: HingeSet) -> _Cause:
        own, of_gravity = places.hinges(self._building), set(self._design.capacities.gravity_hinges)
        can_fail = np.flatnonzero(np.isfinite(hinges.failures).any(axis=0)).tolist()
        rows = [row for row in can_fail if self._rule.counts_every_hinge or row in of_gravity]
        return _Cause(
            # The check `strength_loss` reports the hinges that carry gravity.
            [_named(own[row], "its deformation at failure", row not in of_gravity) for row in rows],
            lambda peaks: hinges.shares(peaks["hinge_deformation"], hinges.failures)[rows],
        )

    def _of_columns(self, source: str, limit: float) -> _Cause:
        words = f"a {source.replace('_', ' ')} of {100 * limit:.3g} %"
        own = [_named(place, words) for place in places.columns(self._building)]
        return _Cause(own, lambda peaks: peaks[source] / limit)

    def _each_cause(self) -> Iterator[_Cause]:
        design, rule = self._design, self._rule
        if has_member_demands(design):
            yield self._of_members(member_demands(design))
        if design.yielding is not None:
            yield self._of_hinges(design.yielding)
        if rule.drift_ratio < math.inf:
            yield self._of_columns("drift_ratio", rule.drift_ratio)
        if rule.residual_drift_ratio < math.inf and design.can_yield:
            yield self._of_columns("residual_drift_ratio", rule.residual_drift_ratio)

    @cached_property
    def _causes(self) -> list[_Cause]:
        return list(self._each_cause())

    @cached_property
    def _places(self) -> list[Place]:
        return [place for cause in self._causes for place in cause.places]

    def _usages(self, peaks: _Peaks) -> Floats:
        return np.concatenate([np.zeros(0), *(cause.usages(peaks) for cause in self._causes)])

    @property
    def response(self) -> Response | None:
        """A history's demand over the limit at each place; None if no place has such a limit."""
        if not any(place.is_judged for place in self._places):
            return None
        title = "One record's demand over an unacceptable one"
        return Response(
            UNACCEPTABLE,
            title,
            "usage",
            lambda _: self._places,
            part="hinges",
            from_peaks=self._usages,
        )

    def cause(self, history: History) -> str:
        """Why a history is unacceptable, in words. It is empty if the history is acceptable."""
        if history.collapse is not None:
            return f"a collapse at {history.collapse.time:.1f} s, when {history.collapse.cause}"
        if (usages := self._usages(history.peaks)).max(initial=0.0) <= 1:
            return ""
        return f"{self._places[int(usages.round(6).argmax())].name}: {usages.max():.2f} times that"

    def records(self, response: ModelResponse) -> list[str]:
        """The names of the records whose history is unacceptable."""
        return [record for record in response.order if self.cause(response.history_of(record))]

    def excused(self, response: ModelResponse) -> str | None:
        """The name of the only unacceptable record, if the rule allows one in such a set."""
        count = distinct_count(response.origins.values())
        if not self._rule.allows_one or count < RECORDS_TO_ALLOW_ONE:
            return None
        records = self.records(response)
        return records[0] if len(records) == 1 else None
