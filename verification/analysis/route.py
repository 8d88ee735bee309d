"""The one route from models and records to responses."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

from fivestep_core.constants import Direction
from fivestep_core.frame.model import Damper
from fivestep_core.motions.copies import Origin
from fivestep_core.motions.excitation import Excitation
from verification.analysis.execution.runner import Runner
from verification.analysis.history import converged_histories
from verification.analysis.responses.model_response import ModelResponse
from verification.analysis.suite import SuiteModel, run_pairs

_LEAST_BALANCE = 0.1
Excuse = Callable[[ModelResponse], str | None]


class Run(NamedTuple):
    """One model under a set of records.

    Attributes:
        model: Prepared by an engine, with its time step.
        load_cases: By the name of each record.
        direction: That of each record's first component.
        dampers: The model's.
        statistic: What is judged: the "mean" or the "worst" over the records.
        own_dampers: The numbers of the direction's own dampers; by default, all are.
        origins: By the name of each record, which record it is a copy of. By default, none is.
        excuse: Gives the name of the record whose unacceptable response a code allows, if any.
    """

    model: SuiteModel
    load_cases: Mapping[str, Excitation]
    direction: Direction
    dampers: tuple[Damper, ...]
    statistic: str = "mean"
    own_dampers: tuple[int, ...] | None = None
    origins: Mapping[str, Origin] | None = None
    excuse: Excuse | None = None

    def under(self, load_case: Excitation) -> Run:
        """The same model under this one load case."""
        return self._replace(load_cases={load_case.name: load_case}, origins=None, excuse=None)

    def under_a_pair(self) -> Run:
        """The same model under the first load case in which both components act, if any has two."""
        cases = self.load_cases.values()
        pairs = (case for case in cases if case.balance > _LEAST_BALANCE)
        return self.under(next(pairs, None) or next(iter(cases)))

    def at_step(self, step: float) -> Run:
        """The same run with time steps of at most this, in s."""
        return self._replace(model=self.model._replace(longest_step=step))


def respond(
    runner: Runner,
    stage: str,
    runs: Iterable[Run],
    allow_failures: bool = False,
    count: int | None = None,
) -> list[ModelResponse]:
    """The response of each run. All their histories run side by side.

    Args:
        runner: Where the histories run.
        stage: A title for the progress bar.
        runs: They start in this order, so put the slowest first.
        allow_failures: Whether a history that does not converge is left under the response's
            `failures`. If not, one `AnalysisError` names all that failed.
        count: The number of histories in all. With it, `runs` may be a generator, which then
            prepares each model while the last one runs.
    """
    # A solver is large, so none is kept here once its histories have started.
    started: list[tuple[ModelResponse, list[str], Excuse | None]] = []

    def pairs() -> Iterator[tuple[SuiteModel, Excitation]]:
        for run in runs:
            empty = ModelResponse(
                run.direction,
                run.dampers,
                {},
                run.statistic,
                {},
                run.own_dampers,
                origins=run.origins or {},
            )
            started.append((empty, list(run.load_cases), run.excuse))
            yield from ((run.model, load_case) for load_case in run.load_cases.values())

    outcomes = run_pairs(runner, stage, pairs(), count)
    if not allow_failures:
        converged_histories(outcomes)
    responses, in_order = [], iter(outcomes)
    for empty, records, excuse in started:
        own = {name: next(in_order) for name in records}
        failures = {name: end.cause for name, end in own.items() if end.history is None}
        histories = {name: end.history for name, end in own.items() if end.history is not None}
        response = replace(empty, failures=failures).with_histories(histories)
        if excuse is not None and not failures:
            response = replace(response, excused=excuse(response))
        responses.append(response)
    return responses
