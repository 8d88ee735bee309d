"""Runs any variant of our model, and sets it beside the other program's results."""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, NamedTuple, TypeVar

from fivestep_core.arrays import Floats
from fivestep_core.errors import InputError
from fivestep_core.frame.model import Frame, with_effective_stiffness
from fivestep_core.loading.cases import CombinationCase, LoadCase, PushoverCase
from fivestep_core.structure.structure import assemble
from interop.result_files.values import Key, Results
from verification.analysis.execution.runner import Runner
from verification.analysis.modal import analyse_modes, with_p_delta
from verification.commercial.result import CaseResult
from verification.commercial.running import run_load_cases
from verification.comparison.cases import case_rows, curve_rows
from verification.comparison.modes import mode_rows
from verification.comparison.properties import property_rows
from verification.comparison.rows import ComparisonRow
from verification.comparison.series import SeriesPair, longer_warning, series_pairs, series_rows

_MOST_MODES = 500
_SPARE_MODES = 3  # of ours beyond theirs, since two modes may come in the other order
_Case = TypeVar("_Case", bound=LoadCase)


class OurModel(NamedTuple):
    """The inputs of our side.

    Attributes:
        frame: The frame whose masses and modes are compared.
        cases: The load cases, by name. Each has the frame as it sees it.
        factors: By the name of a linear case or combination: a factor on all its loads.
    """

    frame: Frame
    cases: Mapping[str, LoadCase]
    factors: Mapping[str, float] = {}

    def with_frames(self, change: Callable[[Frame], Frame]) -> OurModel:
        """The model with one change made in its own frame, and in the frame of every case."""
        changed: dict[int, Frame] = {}

        def once(frame: Frame) -> Frame:
            if id(frame) not in changed:
                changed[id(frame)] = change(frame)
            return changed[id(frame)]

        def in_case(case: _Case) -> _Case:
            changes: dict[str, Any] = {"frame": once(case.frame)}
            if isinstance(case, PushoverCase) and case.modal_frame is not None:
                changes["modal_frame"] = once(case.modal_frame)
            if isinstance(case, CombinationCase):
                changes["parts"] = tuple((in_case(part), factor) for part, factor in case.parts)
            return replace(case, **changes)

        cases = {name: in_case(case) for name, case in self.cases.items()}
        return self._replace(frame=once(self.frame), cases=cases)

    def only(self, names: Collection[str]) -> OurModel:
        """The model with only the cases that have these names."""
        return self._replace(cases={name: self.cases[name] for name in names})


class CaseRows(NamedTuple):
    """The comparison rows of some load cases.

    Attributes:
        rows: The rows of all the results that could be compared.
        on_own_modes: The same rows, but with each modal history on its case's eigenmodes alone. It
            is empty if that changes nothing.
        series: The time histories among them.
        skipped: By name: why a case could not be compared.
        gaps: A sentence on each case with a time history that misses our peak.
    """

    rows: list[ComparisonRow]
    on_own_modes: list[ComparisonRow]
    series: list[SeriesPair]
    skipped: dict[str, str]
    gaps: list[str]


def _in_joint_axes(result: CaseResult, joint_axes: Mapping[str, Floats]) -> CaseResult:
    """The result with each turned joint's values in that joint's local axes, as in SAP2000."""
    moves = result.displacements.copy()
    for joint, axes in joint_axes.items():
        if (node := result.structure.index.get(joint)) is not None:
            moves[node] = (axes if result.kind == "static" else abs(axes)) @ moves[node]
    return replace(result, displacements=moves)


@dataclass(frozen=True)
class Evidence:
    """The other program's results, with all that is needed to set any model of ours beside them.

    Attributes:
        results: The other program's results.
        runner: Runs our analyses.
        tolerance: One tolerance for all results, in place of each kind's default.
        joint_axes: The local axes of the joints whose results the program gives in those axes.
        allow_unsupported: Whether a case may run without what could not be converted.
    """

    results: Results
    runner: Runner
    tolerance: float | None = None
    joint_axes: Mapping[str, Floats] = field(default_factory=dict)
    allow_unsupported: bool = False

    @cached_property
    def _values_by_case(self) -> dict[str, dict[Key, float]]:
        by_case: dict[str, dict[Key, float]] = {}
        for key, value in self.results.values.items():
            if not self._is_turned(key):
                by_case.setdefault(key.case, {})[key] = value
        return by_case

    def _is_turned(self, key: Key) -> bool:
        return key.quantity in ("reaction", "acceleration") and key.object in self.joint_axes

    def frame_rows(self, frame: Frame, warnings: list[str]) -> list[ComparisonRow]:
        """The comparison rows of the masses, the centres and the modes."""
        results = self.results
        rows: list[ComparisonRow] = []
        if not (results.properties or results.modes):
            return []
        structure = with_p_delta(assemble(with_effective_stiffness(frame)), self.runner)
        if results.properties:
            rows += property_rows(
                structure, results.properties, self.runner, self.tolerance, warnings
            )
        if results.modes:
            count = min(max(results.modes), _MOST_MODES) + _SPARE_MODES
            modes = analyse_modes(structure, self.runner, count)
            rows += mode_rows(modes, results, self.tolerance)
            if len(results.modes) > modes.count:
                warnings.append(
                    f"The other program lists {len(results.modes)} modes, and our model has "
                    f"{modes.count}."
                )
        return rows

    def run(self, model: OurModel) -> dict[str, CaseResult | InputError]:
        """Each case's result, or why it cannot be run."""
        return run_load_cases(
            model.cases.__getitem__, model.cases, self.runner, self.allow_unsupported
        )

    def _why_skipped(self, name: str, ours: CaseResult | InputError) -> str:
        if isinstance(ours, InputError):
            return ours.problems[0]
        if ours.collapse is not None:
            return f"ours collapses at {ours.collapse.time:.3g} s: {ours.collapse.cause}."
        if name in self.results.curves and ours.pushover is None:
            return (
                "the other program gives a pushover curve, but the case is not under displacement "
                "control."
            )
        return ""

    def case_rows(
        self,
        outcomes: Mapping[str, CaseResult | InputError],
        warnings: list[str],
        factors: Mapping[str, float] | None = None,
    ) -> CaseRows:
        """The comparison rows of the cases that were `run`. `factors` are their `OurModel`'s."""
        compared, has_own_modes = CaseRows([], [], [], {}, []), False
        for name, ours in outcomes.items():
            if (cause := self._why_skipped(name, ours)) or isinstance(ours, InputError):
                compared.skipped[name] = cause
                continue
            values, factor = self._values_by_case.get(name, {}), (factors or {}).get(name, 1.0)
            theirs = {
                key: own
                for key, own in self.results.series.items()
                if key.case == name and key.object not in self.joint_axes
            }
            every_pair = list(series_pairs(ours, theirs))
            pairs = [pair for pair in every_pair if pair.overlaps]
            warnings += longer_warning(name, pairs)
            # Another of their tables may give the peak of the whole history.
            peaks = {
                pair.key: float(abs(pair.ours).max())
                for pair in pairs
                if pair.misses_peak and abs(pair.theirs).max() == values.get(pair.key)
            }
            if peaks or len(pairs) < len(every_pair):
                compared.gaps.append(
                    f'Their time history in case "{name}" leaves out the time of our peak.'
                )
            others = list(series_rows(pairs, self.tolerance))
            if name in self.results.curves and ours.pushover is not None:
                others += curve_rows(name, ours.pushover, self.results.curves[name], self.tolerance)
            turned = _in_joint_axes(ours, self.joint_axes)
            rows = list(case_rows(turned, values, self.tolerance, warnings, factor, peaks))
            truncated = rows
            if ours.on_own_modes is not None:
                turned, has_own_modes = _in_joint_axes(ours.on_own_modes, self.joint_axes), True
                truncated = list(case_rows(turned, values, self.tolerance, [], peaks=peaks))
            compared.rows.extend([*rows, *others])
            compared.on_own_modes.extend([*truncated, *others])
            compared.series.extend(pairs)
        return compared if has_own_modes else compared._replace(on_own_modes=[])
