"""Runs histories near collapse, where one may not converge at its usual step."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from fivestep_core.motions.excitation import Excitation
from verification.analysis.execution.runner import Runner
from verification.analysis.history import Outcome
from verification.analysis.route import Run, respond

Pairs = Sequence[tuple[Run, Excitation]]
_SMALLER_STEPS = 2  # how often a history that fails is tried again at half its step


def outcomes_of(runner: Runner, stage: str, pairs: Pairs) -> list[Outcome]:
    """How each model's history under its one load case ends. A failure stops no other."""
    runs = [run.under(load_case) for run, load_case in pairs]
    responses = respond(runner, stage, runs, allow_failures=True)
    return [
        response.outcome_of(load.name) for response, (_, load) in zip(responses, pairs, strict=True)
    ]


def outcomes_with_retries(runner: Runner, stage: str, pairs: Pairs) -> list[Outcome]:
    """The `outcomes_of` the pairs, with each failed history tried again at smaller steps.

    Those are a half and a quarter of its step.
    """
    outcomes = outcomes_of(runner, stage, pairs)
    for halvings in range(1, _SMALLER_STEPS + 1):
        if failed := [number for number, end in enumerate(outcomes) if end.history is None]:
            finer = []
            for run, load_case in (pairs[number] for number in failed):
                step = load_case.refined(run.model.longest_step).step / 2**halvings
                finer.append((run, replace(load_case, step=step)))
            again = outcomes_of(runner, f"{stage}, at a smaller step", finer)
            for number, outcome in zip(failed, again, strict=True):
                outcomes[number] = outcome
    return outcomes
