"""Chooses the cases to hand back, and names their histories."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from typing import NamedTuple

import numpy as np

from fivestep_core.motions.excitation import Excitation
from fivestep_core.motions.motion import Motion
from interop.csi.additions import AddedHistory, AddedLink, GroundLoad
from interop.csi.writing import FreshNames
from verification.analysis.responses.model_response import ModelResponse
from verification.design.design import Design
from verification.step5.cases import Case
from verification.step5.governing_cases import with_governing_cases
from verification.step5.running.all_cases import run_all_cases
from verification.step5.running.case_runner import CaseRunner
from verification.step5.variations import NOMINAL, Pose, Variations

# The files of two bounds share no case's name, so that their results cannot be mixed up.
BOUND_MARKS = {NOMINAL: "", "lower bound": "LB", "upper bound": "UB"}
_SIGN_MARKS = {(1, 1): "", (-1, 1): "R1", (1, -1): "R2", (-1, -1): "R"}
_LONGEST_LEVEL = 12


class HandedHistory(NamedTuple):
    """One case of a verification under one of its records."""

    case: Case
    record: str
    added: AddedHistory


def bound_of(variant: str) -> str:
    """The bound that a variant's name starts with: "lower bound", "upper bound" or "nominal"."""
    return next((bound for bound in BOUND_MARKS if variant.startswith(bound)), NOMINAL)


def verified_responses(cases: CaseRunner) -> Mapping[Case, ModelResponse]:
    """The responses that a verification judges. This also settles the time step of each case."""
    return with_governing_cases(cases, run_all_cases(cases, False, {}), False).responses


def with_mass_in_place(variations: Variations, case: Case) -> Case:
    """The case with the same bound, and the records acting the same way, but no moved mass."""
    pose = variations[case.variant].pose._replace(eccentricity=0.0, is_parallel=False)
    alike = (name for name, own in variations.items() if own.pose == pose)
    return case._replace(variant=next(n for n in alike if bound_of(n) == bound_of(case.variant)))


def cases_by_bound(
    cases: CaseRunner, verified: Iterable[Case], model: str
) -> dict[str, list[Case]]:
    """The `verified` cases of one model that can be written, for each bound's file."""
    variations, design = cases.models.variations, cases.design
    own = (cases.alike(case) for case in verified if case.model == model)
    in_place = {with_mass_in_place(variations, case) for case in own}
    by_bound: dict[str, list[Case]] = {}
    for level in design.levels:
        for variant in variations:
            for direction in design.directions:
                if (case := Case(level, direction, model, variant)) in in_place:
                    by_bound.setdefault(bound_of(variant), []).append(case)
    return by_bound


def added_links(cases: CaseRunner, case: Case) -> list[AddedLink]:
    """The dampers of a case, at its bound."""
    bound = cases.models.variations[case.variant].bound
    return [
        AddedLink(damper, bound * cases.design.size_of(number).c_linear)
        for number, damper in enumerate(cases.models.model(case).dampers)
    ]


def _level_marks(design: Design) -> dict[str, str]:
    """Each level's part of a case's name, in letters that any version and encoding can hold."""
    fresh, marks = FreshNames(()), {design.design_level.name: ""}
    for number, name in enumerate(list(design.levels)[1:], start=2):
        plain = re.sub(r"[^A-Za-z0-9]+", "", name)[:_LONGEST_LEVEL]
        marks[name] = fresh(plain or f"L{number}")
    return marks


def _pose_mark(pose: Pose) -> str:
    return "E" * pose.is_exchanged + _SIGN_MARKS[pose.signs]


def _factor_between(known: Motion, motion: Motion) -> float | None:
    """The factor by which `known` is multiplied to give `motion`, if there is one."""
    first, second = known.acceleration, motion.acceleration
    if known.dt != motion.dt or first.shape != second.shape or not first.any():
        return None
    factor = float(first @ second / (first @ first))
    return factor if np.abs(second - factor * first).max() <= 1e-12 * motion.pga else None


class HistoryMaker:
    """Turns cases into histories to write.

    Args:
        cases: The cases, with the time step of each one settled.
        shares_records: Whether a record that is only scaled or reversed is written once.
    """

    def __init__(self, cases: CaseRunner, shares_records: bool) -> None:
        self._cases, self._shares_records = cases, shares_records
        self._levels = _level_marks(cases.design)
        self._known: list[Motion] = []

    def _load(self, axis: int, motion: Motion) -> GroundLoad:
        for known in self._known if self._shares_records else ():
            if (factor := _factor_between(known, motion)) is not None:
                return GroundLoad(axis, known, factor)
        self._known.append(motion)
        return GroundLoad(axis, motion)

    def _history(self, case: Case, number: int, excitation: Excitation) -> AddedHistory:
        parts = (
            "FS",
            self._levels[case.level],
            f"{case.direction.upper()}{number}",
            _pose_mark(self._cases.models.variations[case.variant].pose),
            BOUND_MARKS[bound_of(case.variant)],
        )
        return AddedHistory(
            name="-".join(filter(None, parts)),
            loads=tuple(self._load(*channel) for channel in excitation.channels),
            step=excitation.step,
            steps=excitation.steps,
            damping=self._cases.design.inherent_damping(case.direction),
        )

    def histories(self, case: Case) -> list[HandedHistory]:
        """A history for each of the case's records, with a name such as "FS-SLC-X2-LB"."""
        step, loads = self._cases.step(case), self._cases.load_cases(case)
        return [
            HandedHistory(case, record, self._history(case, number, load.refined(step)))
            for number, (record, load) in enumerate(loads.items(), start=1)
        ]
