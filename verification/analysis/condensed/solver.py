"""Histories of the reduced frame and its dampers."""

from __future__ import annotations

from collections import defaultdict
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
from verification.analysis.condensed.devices.device_set import DeviceSet
from verification.analysis.condensed.equations import ReducedEquations, ResponseMap, response_maps
from verification.analysis.condensed.peak_finder import PeakFinder
from verification.analysis.costs import condensed_step_seconds
from verification.analysis.history import History
from verification.analysis.model import AnalysisModel

_MOST_ROWS_TRACED_WHOLE = 200
# The responses that only a history with member forces has. Their peaks are all that is read.
_FORCES = ("member_force", "reaction")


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
            size[0], len(model.laws) + len(model.isolators or ()), len(model.hinges or ())
        )
        self._traced, self._signed = model.traced, model.signed
        self._concurrent, self._readers = model.concurrent, model.readers
        self._trace_stride = model.trace_stride
        self._equations = ReducedEquations.of(model, reduced)
        self._devices = DeviceSet(model, self._equations)
        # The maps of one quantity are stacked, so that one product gives them all.
        small: dict[str, dict[str, Floats]] = defaultdict(dict)
        large: dict[str, dict[str, Floats]] = defaultdict(dict)
        for name, recorder in self._maps(model, reduced).items():
            (large if self._is_found_by_peaks(name, recorder) else small)[recorder.quantity][
                name
            ] = recorder.rows
        self._small = {quantity: _StackedMaps.of(maps) for quantity, maps in small.items()}
        stacks = {quantity: _StackedMaps.of(maps) for quantity, maps in large.items()}
        self._large = {q: (PeakFinder(stack.rows), stack.parts) for q, stack in stacks.items()}

    def _maps(self, model: AnalysisModel, reduced: ReducedModel) -> dict[str, ResponseMap]:
        return response_maps(model, reduced, self._equations)

    def _is_found_by_peaks(self, name: str, response: ResponseMap) -> bool:
        is_large = len(response.rows) > _MOST_ROWS_TRACED_WHOLE or name in _FORCES
        return is_large and name not in (*self._traced, *self._signed, *self._readers)

    def _new_accumulator(self, step: float) -> HistoryAccumulator:
        return HistoryAccumulator(
            step, self._traced, self._signed, self._concurrent, self._trace_stride, self._readers
        )

    def _variables(
        self, states: Floats, loads: Floats, of_hinges: Floats | None = None
    ) -> dict[str, Floats]:
        dampers, count = self._equations.strokes.shape
        # NumPy is quicker along a few long columns than along many short rows.
        columns = np.asfortranarray(states[1:, : 2 * count + dampers])
        coordinates = columns[:, :count]
        rates = columns[:, count : 2 * count]
        forces = columns[:, 2 * count :]
        return self._equations.variables(coordinates, rates, forces, loads[1:], of_hinges)

    def _responses(self, variables: dict[str, Floats]) -> dict[str, Floats]:
        """Those of the small maps, and the damper forces, with a column for each instant."""
        forces = variables["resisting_force"][:, len(self._equations.masses) :]
        forces = forces[:, : len(self._devices)]
        responses = {"damper_force": np.ascontiguousarray(forces.T)}
        for quantity, stack in self._small.items():
            values = stack.rows @ variables[quantity].T
            responses.update({name: values[part] for name, part in stack.parts.items()})
        return responses

    def _concurrent_among(self, responses: dict[str, Floats]) -> dict[str, Floats]:
        return {
            name: responses[forces.response][forces.rows.ravel()]
            for name, forces in self._concurrent.items()
            if forces.response in responses
        }

    def _large_responses(
        self,
        variables: dict[str, Floats],
        peaks: dict[str, Floats],
        accumulator: HistoryAccumulator,
    ) -> dict[str, Floats]:
        """Their peaks, as one column. Concurrent forces among them go to the accumulator."""
        responses = {}
        for quantity, (finder, parts) in self._large.items():
            reached = finder.update(peaks[quantity], variables[quantity])
            responses.update({name: reached[part, None] for name, part in parts.items()})
            for name, forces in self._concurrent.items():
                if forces.response in parts:
                    rows = parts[forces.response].start + forces.rows
                    groups = np.flatnonzero(reached[rows].any(axis=1))
                    courses = finder.courses(rows[groups].ravel(), variables[quantity])
                    accumulator.add_concurrent(name, courses, groups)
        return responses

    def _energies(self, states: Floats, loads: Floats, step: float) -> StepEnergies:
        from verification.analysis.condensed.kernel import step_energies

        equations = self._equations
        springs = self._devices.springs
        (applied, damped, strain, kinetic), in_dampers = step_energies(
            states, loads @ equations.loads, equations.masses, equations.dashpots, springs, step
        )
        return StepEnergies(applied, in_dampers, damped, strain, kinetic)

    def _damper_flexibility(self, compliance: Floats) -> Floats:
        strokes = self._equations.strokes
        return np.asarray((strokes * compliance) @ strokes.T + np.diag(self._devices.gives))

    def run(self, excitation: Excitation) -> History:
        """One history, from rest."""
        from verification.analysis.condensed.kernel import advance

        equations, step = self._equations, excitation.step
        masses, strokes = equations.masses, equations.strokes
        dampers, count = strokes.shape
        laws = self._devices.laws
        compliance = equations.compliance(step)
        flexibility = self._damper_flexibility(compliance)
        linear_stiffness = np.zeros((0, dampers))
        devices, record = self._devices.start(compliance, step), self._devices.new_record(step)
        if dampers and devices is None and (laws[1] == 1).all():
            linear_stiffness = np.linalg.inv(flexibility + np.diag(step / 2 / laws[0]))
        constants = (masses, compliance, strokes, flexibility, laws, linear_stiffness, step)
        buffer = np.zeros((STEPS_AT_A_TIME + 1, 2 * (count + dampers)))
        pistons, largest_force, done = np.zeros(dampers), 0.0, 0
        accumulator = self._new_accumulator(step)
        peaks = {quantity: finder.no_peaks() for quantity, (finder, _) in self._large.items()}
        for loads in excitation.blocks(STEPS_AT_A_TIME, len(equations.loads)):
            states = buffer[: len(loads)]
            failed = advance(
                *constants, loads @ equations.loads, states, pistons, largest_force, devices
            )
            if failed:
                instant = excitation.start + (done + failed) * step
                raise AnalysisError(
                    f"the {self._devices.title} did not converge at {instant:.4g} s"
                )
            variables = self._variables(states, loads)
            responses = self._responses(variables)
            responses |= self._concurrent_among(responses)
            responses |= self._large_responses(variables, peaks, accumulator)
            energies = self._energies(states, loads, step)
            energies, of_devices = self._devices.read(states, energies, record, step)
            accumulator.add(energies, responses | of_devices)
            largest_force = np.abs(responses["damper_force"]).max(initial=largest_force)
            buffer[0] = states[-1]
            done += len(loads) - 1
        return accumulator.history(0, record.peaks() if record else None)
