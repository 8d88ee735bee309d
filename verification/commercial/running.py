"""Runs any load case, or many at once."""

from __future__ import annotations

from collections.abc import Callable, Iterable

from fivestep_core.errors import AnalysisError, InputError
from fivestep_core.loading.cases import HistoryCase, LinearCase, LoadCase, PushoverCase
from interop.models import refuse_unsupported
from verification.analysis.execution.runner import Runner
from verification.commercial.history_cases import run_histories, share_a_model
from verification.commercial.linear_cases import Extremes, run_linear
from verification.commercial.periods import with_periods
from verification.commercial.push_cases import run_pushover_case
from verification.commercial.result import CaseResult


def run_load_case(
    case: LoadCase, runner: Runner, engine: str, allow_unsupported: bool
) -> CaseResult:
    """Run any case but a modal one. `engine` matters only for a history."""
    refuse_unsupported(case.frame, allow_unsupported)
    if isinstance(case, LinearCase):
        return run_linear(case, runner)
    if isinstance(case, PushoverCase):
        return run_pushover_case(with_periods(case, runner), runner)
    if isinstance(case, HistoryCase):
        return run_histories([with_periods(case, runner)], runner, engine)[0]
    raise InputError(f'"{case.name}" is a modal case. `fivestep modal` gives its periods.')


def _side_by_side(
    batch: dict[str, HistoryCase], runner: Runner
) -> dict[str, CaseResult | InputError]:
    """Run histories in parallel.

    If one fails, the others keep their results. The runner remembers those that ran.
    """
    try:
        return dict(
            zip(batch, run_histories(list(batch.values()), runner, "condensed"), strict=True)
        )
    except InputError as error:
        return dict.fromkeys(batch, error)
    except AnalysisError as error:
        if len(batch) == 1:
            return dict.fromkeys(batch, InputError(str(error)))
    cases, half = list(batch.items()), len(batch) // 2
    return _side_by_side(dict(cases[:half]), runner) | _side_by_side(dict(cases[half:]), runner)


def run_load_cases(
    read: Callable[[str], LoadCase], names: Iterable[str], runner: Runner, allow_unsupported: bool
) -> dict[str, CaseResult | InputError]:
    """Each case's result, or why it cannot be run. Histories on one model run side by side."""
    found: dict[str, CaseResult | InputError] = {}
    batches: list[dict[str, HistoryCase]] = []
    combined: dict[str, Extremes] = {}
    for name in names:
        try:
            refuse_unsupported((case := read(name)).frame, allow_unsupported)
            if isinstance(case, LinearCase):
                found[name] = run_linear(case, runner, combined)
                continue
            if not isinstance(case, HistoryCase):
                found[name] = run_load_case(case, runner, "condensed", allow_unsupported)
                continue
            case = with_periods(case, runner)
        except (InputError, AnalysisError) as error:
            found[name] = error if isinstance(error, InputError) else InputError(str(error))
            continue
        for batch in batches:
            if share_a_model(next(iter(batch.values())), case):
                batch[name] = case
                break
        else:
            batches.append({name: case})
    for batch in batches:
        found.update(_side_by_side(batch, runner))
    return found
