"""Histories of the reduced frame and its dampers."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import DTypeLike, NDArray

from builders.reduction import ReducedModel
from fivestep_core.arrays import Floats, Singles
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
from verification.analysis.extremes import SignedExtremes
from verification.analysis.history import History
from verification.analysis.model import AnalysisModel

# A response with more rows, or more weights, than these is worked out in single precision.
_MOST_ROWS_TRACED_WHOLE, _MOST_WEIGHTS_TRACED_WHOLE = 200, 8000
_STRETCHES_KEPT = 24  # until the peaks of the large responses are found in them
# The responses that only a history with member forces has. Their peaks are all that is read.
_FORCES = ("member_force", "reaction")


def _is_large(response: ResponseMap) -> bool:
    rows = response.rows
    return len(rows) > _MOST_ROWS_TRACED_WHOLE or rows.size > _MOST_WEIGHTS_TRACED_WHOLE


class _StackedMaps(NamedTuple):
    """The maps of one quantity, stacked so that one product gives them all."""

    rows: NDArray[np.floating[Any]]
    parts: dict[str, slice]

    @classmethod
    def of(cls, maps: Mapping[str, Floats], precision: DTypeLike = np.float64) -> _StackedMaps:
        ends = np.cumsum([len(rows) for rows in maps.values()]).tolist()
        parts = {
            name: slice(end - len(maps[name]), end) for name, end in zip(maps, ends, strict=True)
        }
        rows = np.empty((ends[-1], next(iter(maps.values())).shape[1]), precision)
        return cls(np.concatenate(list(maps.values()), out=rows), parts)


class _LargeResponses:
    """The responses of one quantity of which only the peaks are read."""

    def __init__(self, maps: Mapping[str, Floats], signed: Collection[str]) -> None:
        senses = {n: np.vstack([rows, -rows]) if n in signed else rows for n, rows in maps.items()}
        rows, self._parts = _StackedMaps.of(senses, np.float32)
        is_signed = np.repeat([name in signed for name in senses], [*map(len, senses.values())])
        self._finder = PeakFinder(rows, is_signed)

    def raise_peaks(self, peaks: dict[str, Floats], stretches: list[Singles]) -> None:
        """Update `peaks` by these stretches of the variables, and empty their list."""
        if stretches:
            variables = np.vstack(stretches)
            stretches.clear()
            reached = self._finder.peaks(variables)
            for name, part in self._parts.items():
                peaks[name] = np.maximum(reached[part], peaks.get(name, 0.0))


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
        maps = self._maps(model, reduced)
        for name, (among, groups) in self._concurrent.items():
            if among in maps and self._is_found_by_peaks(among, maps[among]):
                maps[name] = maps[among]._replace(rows=maps[among].rows[groups.ravel()])
        followed: dict[tuple[str, type], dict[str, Floats]] = defaultdict(dict)
        large: dict[str, dict[str, Floats]] = defaultdict(dict)
        for name, response in maps.items():
            if self._is_found_by_peaks(name, response):
                large[response.quantity][name] = response.rows
            else:
                precision = self._precision(name, response)
                followed[response.quantity, precision][name] = response.rows
        self._followed = [(key[0], _StackedMaps.of(own, key[1])) for key, own in followed.items()]
        self._large = {q: _LargeResponses(own, self._signed) for q, own in large.items()}

    def _maps(self, model: AnalysisModel, reduced: ReducedModel) -> dict[str, ResponseMap]:
        return response_maps(model, reduced, self._equations)

    def _is_found_by_peaks(self, name: str, response: ResponseMap) -> bool:
        is_followed = name in (*self._traced, *self._readers, *self._concurrent)
        return not is_followed and (_is_large(response) or name in _FORCES)

    def _precision(self, name: str, response: ResponseMap) -> type:
        """In which a response is worked out, if it is followed at every step."""
        # Round-off must not move the instant at which signed forces are read together.
        is_read = name in self._readers and not isinstance(self._readers[name], SignedExtremes)
        is_single = name in self._concurrent or (is_read and _is_large(response))
        return np.float32 if is_single else np.float64

    def _new_accumulator(self, step: float) -> HistoryAccumulator:
        return HistoryAccumulator(
            step, self._traced, self._signed, self._concurrent, self._trace_stride, self._readers
        )

    def _variables(
        self, states: Floats, loads: Floats, of_hinges: Floats | None = None
    ) -> dict[str, Floats]:
        """By quantity, for the instants after the first. Only those that some map reads."""
        of_hinges = None if of_hinges is None else np.ascontiguousarray(of_hinges)
        return {
            quantity: self._equations.variables(quantity, states[1:], loads[1:], of_hinges)
            for quantity in {*self._large, *(quantity for quantity, _ in self._followed)}
        }

    def _responses(self, variables: dict[str, Floats]) -> dict[str, Floats]:
        """Those that are followed, and the damper forces, with a column for each instant."""
        forces = variables["resisting_force"][:, len(self._equations.masses) :]
        forces = forces[:, : len(self._devices)]
        responses = {"damper_force": np.ascontiguousarray(forces.T)}
        for quantity, stack in self._followed:
            values = stack.rows @ variables[quantity].T.astype(stack.rows.dtype, copy=False)
            responses.update({name: values[part] for name, part in stack.parts.items()})
        return responses

    def _concurrent_among(self, responses: dict[str, Floats]) -> dict[str, Floats]:
        return {
            name: responses[forces.response][forces.rows.ravel()]
            for name, forces in self._concurrent.items()
            if forces.response in responses
        }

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
        peaks: dict[str, Floats] = {}
        kept: dict[str, list[Singles]] = {quantity: [] for quantity in self._large}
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
            energies = self._energies(states, loads, step)
            energies, of_devices = self._devices.read(states, energies, record, step)
            accumulator.add(energies, responses | of_devices)
            for quantity, stretches in kept.items():
                if len(stretches) == _STRETCHES_KEPT:
                    self._large[quantity].raise_peaks(peaks, stretches)
                stretches.append(variables[quantity].astype(np.float32))
            largest_force = np.abs(responses["damper_force"]).max(initial=largest_force)
            buffer[0] = states[-1]
            done += len(loads) - 1
        for quantity, stretches in kept.items():
            self._large[quantity].raise_peaks(peaks, stretches)
        return accumulator.history(0, peaks | (record.peaks() if record else {}))
