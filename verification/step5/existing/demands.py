"""One history's demands on the members and joints of an existing building, and their capacities."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
from scipy import sparse

from fivestep_core.arrays import Floats, Indices
from fivestep_core.capacity.existing.sections import ShearedSection, TurningSection
from fivestep_core.capacity.existing.survey import Survey
from fivestep_core.codes.existing.member_rules import Damage
from verification.analysis.survey_recorders import (
    JOINT_STRESSES,
    SHEARS,
    TURNING,
    at_rest,
    turning_signals,
)

RecordedPeaks = Mapping[str, Floats]


class Demands(NamedTuple):
    """A value for each place, in SI units. What does not enter its capacity is NaN.

    Attributes:
        demand: The demand, including gravity.
        capacity: The capacity at one limit state.
        compression: The axial force at which the capacity is taken.
        ductility: The chord rotation over that at yield.
    """

    demand: Floats
    capacity: Floats
    compression: Floats
    ductility: Floats

    @classmethod
    def plain(cls, demand: Floats, capacity: Floats) -> Demands:
        """Demands on capacities that depend on nothing."""
        return cls(demand, capacity, *np.full((2, len(demand)), np.nan))

    @property
    def usage(self) -> Floats:
        """The demand over the capacity."""
        return self.demand / self.capacity


def _round_pairs(sections: Sequence[TurningSection | ShearedSection]) -> Indices:
    """Two rows: each circle's section, and that in its other plane."""
    rows = {section.station[:3]: row for row, section in enumerate(sections) if section.is_round}
    pairs = [
        (row, rows[other])
        for (member, share, plane), row in rows.items()
        if (other := (member, share, 1 - plane)) in rows
    ]
    return np.array(pairs, np.intp).reshape(-1, 2).T


def _with_resultants(sizes: Floats, pairs: Indices) -> Floats:
    """The peaks, with both planes combined for circular sections.

    A circle has no planes of its own, so its peak in each plane adds to that in the other.
    """
    combined = sizes.copy()
    combined[pairs[0]] = np.hypot(sizes[pairs[0]], sizes[pairs[1]].max(axis=1, keepdims=True))
    return combined


def _at_the_worst(usages: Floats, *values: Floats) -> list[Floats]:
    """Each array's value in the column in which that row's usage is largest."""
    worst = np.nan_to_num(usages).argmax(axis=1)
    return [own[np.arange(len(worst)), worst] for own in values]


class SurveyDemands:
    """Compares the peaks of any history with the survey of a frame with this many hinges."""

    def __init__(self, survey: Survey, hinges: int) -> None:
        self._survey = survey
        self._at_rest = at_rest(turning_signals(survey))
        self._turning_pairs = _round_pairs(survey.turning)
        self._sheared_pairs = _round_pairs(survey.sheared)
        self._spans = 1 + max((*survey.turning_spans, *survey.sheared_spans), default=0)
        plastic = sparse.lil_array((2 * len(survey.turning), 2 * hinges))
        for row, section in enumerate(survey.turning):
            for number, sign in section.hinges:
                for sense in (0, 1):
                    plastic[2 * row + sense, (sense ^ (sign < 0)) * hinges + number] = 1.0
        self._plastic = sparse.csr_array(plastic)

    def chord_rotations(self, peaks: RecordedPeaks, damage: Damage) -> Demands:
        """The total chord rotation of each of `Survey.turning`, in its worse sense, in rad."""
        extremes = peaks[TURNING].reshape(2, -1).T + np.outer(self._at_rest, [1, -1])
        elastic, loads = np.split(extremes, 2)
        rotations = elastic.clip(min=0.0)
        if self._plastic.nnz:
            rotations += np.asarray(self._plastic @ peaks["hinge_deformation"]).reshape(-1, 2)
        rotations = _with_resultants(rotations, self._turning_pairs)
        at_yield, allowed = self._survey.rotation_capacities(loads * [1, -1])
        capacities = allowed[damage].T
        demand, capacity = _at_the_worst(rotations / capacities, rotations, capacities)
        return Demands(demand, capacity, loads[:, 0], (rotations / at_yield.T).max(axis=1))

    def shears(self, peaks: RecordedPeaks, damage: Damage) -> Demands:
        """The shear of each of `Survey.sheared`, in N, when it is nearest to its strength."""
        survey, by_span = self._survey, np.zeros(self._spans)
        if survey.turning:
            reached = np.nan_to_num(self.chord_rotations(peaks, damage).ductility)
            np.maximum.at(by_span, list(survey.turning_spans), reached)
        ductilities = by_span[list(survey.sheared_spans)]
        _, shears, loads = peaks[SHEARS].reshape(len(ductilities), -1, 3).transpose(2, 0, 1)
        shears = _with_resultants(shears, self._sheared_pairs)
        strengths = survey.shear_strengths(loads, ductilities)
        demand, capacity, load = _at_the_worst(shears / strengths, shears, strengths, loads)
        return Demands(demand, capacity, load, ductilities)

    def joint_stresses(self, peaks: RecordedPeaks, damage: Damage) -> Demands:
        """The diagonal tension of each of the joints' panels, and then its compression, in Pa."""
        strengths = np.array([panel.strengths for panel in self._survey.joints.panels])
        return Demands.plain(peaks[JOINT_STRESSES], strengths.T.ravel())

    def hinge_deformations(self, peaks: RecordedPeaks, damage: Damage) -> Demands:
        """The deformation of each of `Survey.hinges`, in its worse sense, in m or rad."""
        numbers, flexibilities, limits, _ = map(np.array, zip(*self._survey.hinges, strict=True))
        plastic, forces = (
            peaks[name].reshape(2, -1).T[numbers] for name in ("hinge_deformation", "hinge_force")
        )
        sizes, allowed = plastic + flexibilities[:, None] * forces, limits[:, :, damage]
        return Demands.plain(*_at_the_worst(sizes / allowed, sizes, allowed))
