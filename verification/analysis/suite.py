"""Runs prepared models under load cases, at their time steps."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from fivestep_core.motions.excitation import Excitation
from verification.analysis.execution.runner import Job, Runner, Solver
from verification.analysis.history import History, Outcome, converged_histories


class SuiteModel(NamedTuple):
    """A model that is ready to run.

    Attributes:
        title: For messages, such as "D-NL along x".
        solver: The model, prepared by an engine.
        longest_step: In s. Each load case's own step is divided until it is no longer than this.
    """

    title: str
    solver: Solver
    longest_step: float = float("inf")


def run_pairs(
    runner: Runner,
    stage: str,
    pairs: Iterable[tuple[SuiteModel, Excitation]],
    count: int | None = None,
) -> list[Outcome]:
    """Run each model under its own load case, all side by side. The outcomes are in that order.

    With the `count` of the pairs, they are read only as the cores need work.
    """
    jobs = (
        Job(model.title, model.solver, case.refined(model.longest_step)) for model, case in pairs
    )
    return runner.run(stage, jobs, count)


def histories_of(
    runner: Runner, stage: str, pairs: Iterable[tuple[SuiteModel, Excitation]]
) -> list[History]:
    """The histories of `run_pairs`, collapsed ones too. One `AnalysisError` names all that fail."""
    return converged_histories(run_pairs(runner, stage, pairs))
