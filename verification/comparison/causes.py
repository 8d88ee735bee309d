"""Finds why our results differ from another program's, by running common modelling mistakes."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from fivestep_core.errors import AnalysisError, InputError, listed
from fivestep_core.loading.cases import (
    CombinationCase,
    HistoryCase,
    LinearCase,
    LoadCase,
    PushoverCase,
    SpectrumCase,
    StaticCase,
)
from fivestep_core.structure.structure import assemble
from interop.csi.spare_inputs import SpareInputs
from verification.analysis.modal import Modes, analyse_modes
from verification.comparison.case_slips import case_slips, static_steps
from verification.comparison.damper_slips import damper_slips
from verification.comparison.evidence import Evidence, OurModel
from verification.comparison.explanation import Explanation, cause_of, explains, is_borne_out
from verification.comparison.fitting import Trial, fitted, misfit
from verification.comparison.mass_slips import (
    local_mass_slips,
    mass_slips,
    p_delta_slips,
    total_mass_slip,
)
from verification.comparison.result import Cause
from verification.comparison.rows import ComparisonRow
from verification.comparison.slip import Slip
from verification.comparison.stiffness_slips import stiffness_slips, storey_stiffness_slips

_FITTED_CASES, _CONFIRMED_CASES = 3, 12
_MOST_STOREYS = 12  # that are tried one by one
_CONVINCING = 0.1  # of the misfit without the slip
_CLOSE_FIT = 0.005  # a misfit that two programs may have with the same model
_ENOUGH_RESULTS = 3  # any slip with a number fits one result, and many fit two
_RIVAL, _NOISE = 1.8, 5e-4  # a cause is listed while it fits within so much of the best one
_MOST_CAUSES = 3  # of one difference
# Factors on the mass. A history's peaks are a jagged function of the period, so it is scanned.
_SCAN = tuple(np.exp(0.07 * np.array([n for n in range(-10, 11) if n])).tolist())
_OWN_MODES = Slip.plain("modes", "Modes", "", lambda model: model)
_Rows = Sequence[ComparisonRow]


class _Part(NamedTuple):
    """Some results: those of these cases and, if `of_frame`, the masses and the modes."""

    cases: tuple[str, ...] = ()
    of_frame: bool = False

    def has(self, row: ComparisonRow) -> bool:
        return row.key.case in self.cases if row.key.case else self.of_frame


class Findings(NamedTuple):
    """The causes, the most likely first, and a sentence on each difference that has none."""

    causes: list[Cause]
    unexplained: list[str]


def _kind(case: LoadCase) -> type:
    """The type of a case. An envelope of a static case's steps counts as a static case."""
    return StaticCase if static_steps(case) else type(case)


def _follows_mass(case: LoadCase) -> bool:
    if isinstance(case, CombinationCase):
        return any(_follows_mass(part) for part, _ in case.parts)
    return isinstance(case, StaticCase) and case.loads.follows_mass


def _is_convincing(before: Trial, after: Trial) -> bool:
    """Whether so little difference is left that slower and rarer slips need not be run."""
    is_close = after.misfit <= min(_CONVINCING * before.misfit, _CLOSE_FIT)
    return is_close and len(after.rows) >= _ENOUGH_RESULTS


class _Search:
    """Holds our model with every cause that has been found so far."""

    def __init__(
        self, evidence: Evidence, model: OurModel, rows: _Rows, spare: Callable[[], SpareInputs]
    ) -> None:
        self._evidence, self._model, self._rows, self._read_spare = evidence, model, rows, spare
        self._runs: dict[tuple[Slip | None, float, _Part], tuple[_Rows, _Rows] | None] = {}
        self.findings = Findings([], [])

    @cached_property
    def _spare(self) -> SpareInputs:
        return self._read_spare()

    @cached_property
    def _modes(self) -> Modes:
        return analyse_modes(assemble(self._model.frame), self._evidence.runner)

    def _run(self, slip: Slip | None, value: float, part: _Part) -> tuple[_Rows, _Rows] | None:
        """The rows, and those on the cases' own modes. None if the model fails with this slip."""
        if (key := (slip, value, part)) not in self._runs:
            self._runs[key], model, evidence = None, self._model.only(part.cases), self._evidence
            try:
                model = slip.change(model, value) if slip else model
                rows = evidence.frame_rows(model.frame, []) if part.of_frame else []
                of_cases = evidence.case_rows(evidence.run(model), [], model.factors)
            except (InputError, AnalysisError):
                return None
            if not of_cases.skipped:
                self._runs[key] = (
                    rows + of_cases.rows,
                    of_cases.on_own_modes and rows + of_cases.on_own_modes,
                )
        return self._runs[key]

    def _trial(
        self, slip: Slip | None, value: float, part: _Part, own_modes: bool = False
    ) -> Trial | None:
        if (both := self._run(slip, value, part)) is None:
            return None
        rows = (own_modes and both[1]) or both[0]
        return Trial(value, rows, misfit(rows))

    def _fits(self, slip: Slip, part: _Part) -> Iterator[Explanation]:
        """The explanations that a slip gives: with all modes, then with the cases' own modes.

        The second is given only if it differs.
        """
        for own_modes in (False, True):
            if (before := self._trial(None, 0.0, part, own_modes)) is None:
                return

            def run(value: float, own_modes: bool = own_modes) -> _Rows | None:
                return (trial := self._trial(slip, value, part, own_modes)) and trial.rows

            if best := fitted(slip, run, before):
                yield Explanation(slip, best, own_modes)
            if not any(both and both[1] for key, both in self._runs.items() if key[0] is slip):
                return

    def _best_fits(self, slips: Sequence[Slip], part: _Part) -> list[Explanation]:
        fits = (
            min(self._fits(slip, part), key=lambda fit: fit.trial.misfit, default=None)
            for slip in slips
        )
        return [fit for fit in fits if fit is not None]

    def _model_slips(self) -> list[Slip]:
        frame = self._model.frame
        return [
            *mass_slips(frame, self._spare),
            *stiffness_slips(frame),
            *p_delta_slips(self._model),
        ]

    def _local_slips(self) -> list[Slip]:
        structure = self._modes.structure
        names = (f"storey {structure.storey_title(n)}" for n in range(len(structure.storeys)))
        levels = dict(zip(names, structure.storeys.levels.tolist(), strict=True))
        levels = levels if 1 < len(levels) <= _MOST_STOREYS else {}
        return [*local_mass_slips(self._model.frame, levels), *storey_stiffness_slips(levels)]

    def _started_at_best_period(self, slips: Sequence[Slip], part: _Part) -> list[Slip]:
        """The slips, each started at the value that gives the period which best fits the response.

        This is for results that include no periods.
        """
        scan = replace(total_mass_slip(self._model.frame), starts=_SCAN)
        if not (fits := self._best_fits([scan], part)):
            return list(slips)
        wanted = math.sqrt(fits[0].trial.value) * self._modes.period(0)
        row = ComparisonRow("", 0.0, wanted, 0.0, 0.0, "time", "period")

        def period_rows(slip: Slip, value: float) -> _Rows | None:
            try:
                frame = slip.change(self._model.only(()), value).frame
                modes = analyse_modes(assemble(frame), self._evidence.runner)
            except (InputError, AnalysisError):
                return None
            return [replace(row, ours=modes.period(0))]

        def started(slip: Slip) -> Slip:
            rows = [replace(row, ours=self._modes.period(0))]
            best = slip.bounds and fitted(
                slip, lambda v: period_rows(slip, v), Trial(0.0, rows, misfit(rows))
            )
            if not best or best.misfit > misfit(rows) / 2:
                return slip
            beside = slip.from_axis(slip.to_axis(best.value) + 0.02)
            return replace(slip, starts=tuple({best.value, beside}))

        return list(map(started, slips))

    def _failing(self, kind: type = object) -> list[str]:
        """The cases of this kind that differ. The weakest come first, as they yield least."""
        cases = self._model.cases
        names = (row.key.case for row in self._rows if row.fails and row.key.case)
        sizes = {name: 0.0 for name in dict.fromkeys(names) if issubclass(_kind(cases[name]), kind)}
        for row in self._rows:
            is_sway = row.group == "history" and row.kind in ("drift ratio", "displacement")
            if is_sway and row.key.case in sizes:
                sizes[row.key.case] = max(sizes[row.key.case], row.theirs)
        return sorted(sizes, key=sizes.__getitem__)

    def _rounds(self, part: _Part, failing: Sequence[str]) -> Iterator[list[Slip]]:
        """The slips to try, in rounds: the usual ones, and then rarer and slower ones."""
        results, model = self._evidence.results, self._model
        if part.of_frame:
            yield [*self._model_slips(), *self._local_slips()]
            return
        first = model.cases[failing[0]]
        is_dynamic = isinstance(first, SpectrumCase | HistoryCase)
        if isinstance(first, LinearCase | HistoryCase):
            period = self._modes.period(0) if is_dynamic else 1.0
            scale, *slips = case_slips(model, failing, period, max(results.modes, default=0))
            if is_dynamic:
                own = model.only(part.cases)
                slips += damper_slips(own, self._modes.structure, period, self._spare)
            # A spectrum's damping acts as its scale does, so neither may be left untried.
            quick = [
                slip
                for slip in slips
                if (len(slip.starts) == 1 and not slip.bounds) or isinstance(first, SpectrumCase)
            ]
            yield [scale, *quick]
            yield [slip for slip in slips if slip not in quick and slip.kind != "modes"]
            yield [slip for slip in slips if slip not in quick and slip.kind == "modes"]
        if results.modes:  # they agree, so only a case's own P-Delta can be at fault
            yield list(p_delta_slips(model.only(part.cases)))
        elif is_dynamic:
            yield self._started_at_best_period(self._model_slips(), part)
        else:
            yield [*stiffness_slips(model.frame), *p_delta_slips(model)]

    def _confirmed(self, fits: list[Explanation], whole: _Part) -> list[Explanation]:
        """The fits that are nearly the best on more results, the best first."""
        again = (
            (fit, self._trial(fit.slip, fit.trial.value, whole, fit.own_modes)) for fit in fits
        )
        fits = [fit._replace(trial=trial) for fit, trial in again if trial] or fits
        before = [row for row in self._rows if whole.has(row)]
        fits = [fit for fit in fits if is_borne_out(before, fit.trial.rows)]

        has_p_delta = bool(self._model.frame.gravity)
        p_delta_differs = self._evidence.results.p_delta not in (None, has_p_delta)

        def rank(fit: Explanation) -> float:
            is_told = p_delta_differs and fit.slip.kind == "p_delta"
            is_tuned = fit.slip.bounds and len(fit.trial.rows) < _ENOUGH_RESULTS
            left = fit.trial.misfit + (_CLOSE_FIT if is_tuned else _NOISE)
            return left * fit.slip.rarity * (0.5 if is_told else 1.0)

        fits.sort(key=rank)
        return [fit for fit in fits if rank(fit) <= _RIVAL * rank(fits[0])][:_MOST_CAUSES]

    def _explained(
        self, part: _Part, failing: Sequence[str], whole: _Part
    ) -> tuple[list[Explanation], int]:
        """The slips that explain the results of a part, and how many were tried."""
        before, on_own = (self._trial(None, 0.0, part, own_modes) for own_modes in (False, True))
        if before is None or on_own is None:
            return [], 0
        accepted, tried = [], 0
        if explains(before, on_own):
            accepted.append(Explanation(_OWN_MODES, on_own, own_modes=True))
            before = on_own
        for slips in self._rounds(part, failing) if any(row.fails for row in before.rows) else ():
            accepted += (fit for fit in self._best_fits(slips, part) if explains(before, fit.trial))
            tried += len(slips)
            if any(_is_convincing(before, fit.trial) for fit in accepted):
                break
        return self._confirmed(accepted, whole), tried

    def _explain(self, what: str, failing: Sequence[str]) -> bool:
        """Add the causes of the difference in these cases or, with none, in the frame itself."""
        part = _Part(tuple(failing[:_FITTED_CASES]), of_frame=not failing)
        # Automatic loads were made from the mass as it was, so they cannot confirm a slip in it.
        others = failing or [
            name
            for name in dict.fromkeys([*self._failing(), *self._model.cases])
            if not _follows_mass(self._model.cases[name])
        ]
        whole = part._replace(cases=tuple(others[:_CONFIRMED_CASES]))
        fits, tried = self._explained(part, failing, whole)
        if not fits:
            self.findings.unexplained.append(
                f"None of the {tried} common mistakes that we tried explains the difference in "
                f"{what}."
            )
            return False
        before = [row for row in self._rows if whole.has(row)]
        self.findings.causes.extend(
            cause_of(fit, before, failing, is_rival=fit is not fits[0]) for fit in fits
        )
        self._model = fits[0].slip.change(self._model, fits[0].trial.value)
        # The cases that were not run again are left out, since the cause may explain them too.
        untouched = [row for row in self._rows if failing and row.key.case not in failing]
        self._rows, self._runs = [*fits[0].trial.rows, *untouched], {}
        return True

    def run(self) -> None:
        """Search for causes: in the frame first, then in static cases, and then in other cases."""
        if any(row.fails and not row.key.case for row in self._rows):
            self._explain(
                "the masses and modes" if self._evidence.results.properties else "the modes", ()
            )
        # A combination follows from its cases, so it is searched only if they give no lead.
        has_linear = bool(self._failing(StaticCase) or self._failing(SpectrumCase))
        combinations = () if has_linear else (CombinationCase,)
        for kind in (StaticCase, SpectrumCase, *combinations, HistoryCase, PushoverCase):
            if failing := self._failing(kind):
                self._explain_cases(failing)

    def _explain_cases(self, failing: Sequence[str]) -> None:
        """Explain the cases by one slip in them all or else, if they are few, by one in each."""
        if self._explain(f"case {listed(failing)}", failing):
            return
        if 1 < len(failing) <= _FITTED_CASES + 1:
            together = self.findings.unexplained.pop()
            explained = [self._explain(f'case "{name}"', [name]) for name in failing]
            if not any(explained):
                self.findings.unexplained[-len(failing) :] = [together]


def find_causes(
    evidence: Evidence, model: OurModel, rows: _Rows, spare: Callable[[], SpareInputs]
) -> Findings:
    """Run the usual slips against the results that differ, and keep those that explain them.

    Args:
        evidence: The other program's results.
        model: Our model, with the cases that could be compared.
        rows: The comparison rows of that model as it is.
        spare: Reads what else the model's file defines.
    """
    search = _Search(evidence, model, rows, spare)
    search.run()
    return search.findings
