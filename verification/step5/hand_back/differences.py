"""Says what a written model lacks of the verification, and why its results may differ."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

import numpy as np

from fivestep_core.errors import listed
from fivestep_core.ledger import Note, Priority
from verification.analysis.responses.model_response import ModelResponse
from verification.design.design import Design
from verification.step5.cases import Case
from verification.step5.running.case_runner import CaseRunner
from verification.step5.variations import variations

_MOVED_PEAKS = {"drift_ratio": "drift ratio", "damper_forces": "damper force"}


def hinge_notes(design: Design, has_hinges: bool) -> Iterator[Note]:
    """Notes on where the written frame does not yield as ours does.

    `has_hinges` says whether the written frame can yield at all.
    """
    yielding = design.yielding
    if yielding is None:
        if has_hinges:
            text = (
                "Your model keeps its hinges and plastic links, and they yield in the added "
                "cases. In fivestep they stay elastic, because the project has yielding = false."
            )
            yield Note("warning", text)
    elif not has_hinges:
        text = (
            "Hinges and members' loads are not written: the written frame is elastic. "
            "--cases all writes them."
        )
        yield Note("warning", text)


def isolator_notes(design: Design) -> Iterator[Note]:
    """A note that the written cases damp the isolators, which fivestep's cases do not."""
    if design.isolators is not None and design.project.analysis.inherent_damping:
        text = (
            "In the written cases, the program's stiffness-proportional damping also acts on the "
            "isolators, and can cut their displacement by a quarter. In fivestep, the isolators "
            "have no such damping. If the program gives a link property a factor on that damping, "
            "set it to 0 for the isolators."
        )
        yield Note("warning", text, priority=Priority.SERIOUS)


def unwritten_cases_notes(design: Design) -> Iterator[Note]:
    """A note on what a verification runs besides the nominal cases of the design level."""
    others = [f"level {listed(list(design.levels)[1:])}"] * (len(design.levels) > 1)
    others += ["the bounds on c"] * (design.project.analysis.property_bounds is not None)
    if any(variation.pose.is_screened for variation in variations(design).values()):
        others.append("reversed or exchanged records")
    if others:
        text = (
            "Only the nominal cases of the design level are written. `verify` also runs "
            f"{', and '.join(others)}: --cases all writes those."
        )
        yield Note("remark", text)


def _rise(cases: CaseRunner, responses: Mapping[Case, ModelResponse], peak: str) -> float:
    """The most by which moving the mass raises a level's largest judged peak, as a share."""
    rises = [0.0]
    for level in cases.design.levels:
        largest = {False: 0.0, True: 0.0}
        for case, response in responses.items():
            if case.level == level and response.histories:
                is_moved = bool(cases.models.variations[case.variant].pose.eccentricity)
                value = float(np.max(getattr(response.judged, peak), initial=0.0))
                largest[is_moved] = max(largest[is_moved], value)
        rises += [largest[True] / largest[False] - 1] if largest[False] else []
    return max(rises)


def moved_mass_notes(cases: CaseRunner, responses: Mapping[Case, ModelResponse]) -> Iterator[Note]:
    """A note that the cases with a moved mass are not written.

    It says how much moving the mass raises these `responses`.
    """
    if not (share := cases.design.project.analysis.accidental_eccentricity):
        return
    text = (
        f"The cases with the mass moved aside by {100 * share:g} % are not written: every case "
        "has the mass where your model has it."
    )
    rises = {title: _rise(cases, responses, peak) for peak, title in _MOVED_PEAKS.items()}
    if told := [f"{title} by up to {rise:.1%}" for title, rise in rises.items() if rise >= 5e-4]:
        text += f" In `verify`, moving it raises the largest {', and the largest '.join(told)}."
    yield Note("warning", text)
