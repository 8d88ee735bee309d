"""Histories of the reduced frame and its dampers."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from builders.reduction import ReducedModel
from fivestep_core.arrays import Floats
from fivestep_core.errors import AnalysisError
from fivestep_core.motions.excitation import Excitation
from verification.analysis.accumulator import (
    STEPS_AT_A_TIME,
    HistoryAccumulator,
    StepEnergies,
)
from verification.analysis.condensed.equations import ReducedEquations, ResponseMap, response_maps
from verification.analysis.condensed.peak_finder import PeakFinder
from verification.analysis.costs import condensed_step_seconds
from verification.analysis.history import History
from verification.analysis.model import AnalysisModel

_MOST_ROWS_TRACED_WHOLE = 200


class _StackedMaps(NamedTuple):
    rows: Floats
    parts: dict[str, slice]

    @classmethod
    def of(cls, maps: dict[str, Floats]) -> _StackedMaps:
        ends = np.cumsum([len(rows) for rows in maps.values()]).tolist()
        parts = {
            name: slice(end - len(maps[name]), end) for name, end in zip(maps, ends, strict=True)
        }
        return cls(np.vstack(list(maps.values())), parts)


class CondensedSolver:
    """One model, ready to run. It holds only small arrays, to travel cheaply to a cluster."""

    isolated = False

    def __init__(self, model: AnalysisModel, reduced: ReducedModel) -> None:
        size = (len(reduced.modal_masses), reduced.modes)
        self.fingerprint = f"condensed {size} {model.fingerprint}"
        self.seconds_per_step = condensed_step_seconds(
            size[0], len(model.laws), len(model.hinges or ())
        )
        self._traced, self._signed = model.traced, model.signed
        self._concurrent = model.concurrent
        self._equations = ReducedEquations.of(model, reduced)
        self._constants = np.array([law.compiled_constants() for law in model.laws]).reshape(-1, 3)
        # The small maps of one quantity are stacked, so that one product gives them all.
        self._large: dict[str, tuple[str, PeakFinder]] = {}
        small: dict[str, dict[str, Floats]] = defaultdict(dict)
        for name, one in self._maps(model, reduced).items():
            if self._is_found_by_peaks(name, one):
                self._large[name] = (one.quantity, PeakFinder(one.rows))
            else:
                small[one.quantity][name] = one.rows
        self._small = {quantity: _StackedMaps.of(maps) for quantity, maps in small.items()}

    def _maps(self, model: AnalysisModel, reduced: ReducedModel) -> dict[str, ResponseMap]:
        return response_maps(model, reduced, self._equations)

    def _is_found_by_peaks(self, name: str, response: ResponseMap) -> bool:
        is_needed_whole = name in (*self._traced, *self._signed, *self._concurrent)
        return len(response.rows) > _MOST_ROWS_TRACED_WHOLE and not is_needed_whole

    def _responses(
        self,
        states: Floats,
        loads: Floats,
        peaks: dict[str, Floats],
        of_hinges: Floats | float = 0.0,
        room: Mapping[str, Floats] | None = None,
    ) -> dict[str, Floats]:
        """Those of the large maps have one column: their `peaks` so far, which are updated."""
        dampers, count = self._equations.strokes.shape
        coordinates, rates = states[1:, :count], states[1:, count : 2 * count]
        forces = states[1:, 2 * count : 2 * count + dampers]
        variables = self._equations.variables(coordinates, rates, forces, loads[1:], of_hinges)
        responses = {"damper_force": np.ascontiguousarray(forces.T)}
        for quantity, stack in self._small.items():
            shape = (len(stack.rows), len(coordinates))
            out = None if room is None else room[quantity][: shape[0] * shape[1]].reshape(shape)
            values = np.matmul(stack.rows, variables[quantity].T, out=out)
            responses.update({name: values[part] for name, part in stack.parts.items()})
        for name, (quantity, finder) in self._large.items():
            responses[name] = finder.update(peaks[name], variables[quantity])[:, None]
        return responses

    def _energies(self, states: Floats, loads: Floats, step: float) -> StepEnergies:
        from verification.analysis.condensed.kernel import step_energies

        equations, springs = self._equations, np.ascontiguousarray(self._constants[:, 2])
        (applied, damped, strain, kinetic), in_dampers = step_energies(
            states, loads @ equations.loads, equations.masses, equations.dashpots, springs, step
        )
        return StepEnergies(applied, in_dampers, damped, strain, kinetic)

    def _damper_flexibility(self, compliance: Floats) -> Floats:
        strokes = self._equations.strokes
        return np.asarray((strokes * compliance) @ strokes.T + np.diag(self._constants[:, 2]))

    def run(self, excitation: Excitation) -> History:
        """One history, from rest."""
        from verification.analysis.condensed.kernel import advance

        equations, step = self._equations, excitation.step
        masses, strokes = equations.masses, equations.strokes
        dampers, count = strokes.shape
        laws = np.ascontiguousarray(self._constants.T)
        compliance = equations.compliance(step)
        flexibility = self._damper_flexibility(compliance)
        linear_stiffness = np.zeros((0, dampers))
        if dampers and (laws[1] == 1).all():
            linear_stiffness = np.linalg.inv(flexibility + np.diag(step / 2 / laws[0]))
        constants = (masses, compliance, strokes, flexibility, laws, linear_stiffness, step)
        buffer = np.zeros((STEPS_AT_A_TIME + 1, 2 * (count + dampers)))
        pistons, largest_force, done = np.zeros(dampers), 0.0, 0
        accumulator = HistoryAccumulator(step, self._traced, self._signed, self._concurrent)
        # Large arrays are slow to get from the system, so each stretch fills the same ones.
        room = {q: np.empty(len(one.rows) * STEPS_AT_A_TIME) for q, one in self._small.items()}
        peaks = {name: finder.no_peaks() for name, (_, finder) in self._large.items()}
        for loads in excitation.blocks(STEPS_AT_A_TIME, len(equations.loads)):
            states = buffer[: len(loads)]
            failed = advance(*constants, loads @ equations.loads, states, pistons, largest_force)
            if failed:
                instant = excitation.start + (done + failed) * step
                raise AnalysisError(f"the damper forces did not converge at {instant:.4g} s")
            responses = self._responses(states, loads, peaks, room=room)
            accumulator.add(self._energies(states, loads, step), responses)
            forces = states[:, 2 * count : 2 * count + dampers]
            largest_force = max(largest_force, float(np.abs(forces).max(initial=0.0)))
            buffer[0] = states[-1]
            done += len(loads) - 1
        return accumulator.history()
