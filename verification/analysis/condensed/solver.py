"""Histories of the reduced frame and its dampers."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Mapping

import numpy as np

from builders.reduction import ReducedModel
from fivestep_core.arrays import Floats
from fivestep_core.errors import AnalysisError
from fivestep_core.motions.excitation import Excitation
from verification.analysis.accumulator import HistoryAccumulator, StepEnergies
from verification.analysis.condensed.devices.device_set import DeviceSet
from verification.analysis.condensed.equations import ReducedEquations, ResponseMap, response_maps
from verification.analysis.condensed.large_responses import LargeResponses, StackedMaps
from verification.analysis.condensed.peak_blocks import BLOCK
from verification.analysis.condensed.peak_finder import PeakSearch
from verification.analysis.costs import condensed_step_seconds
from verification.analysis.extremes import AT_ITS_PEAK, SignedExtremes
from verification.analysis.history import History
from verification.analysis.model import AnalysisModel

# If the responses of one quantity have more weights than this, their peaks are searched for.
_MOST_WEIGHTS_FOLLOWED = 1500
_MOST_WEIGHTS_READ_IN_DOUBLES = 8000  # of one response that has a reader
_STEPS_AT_A_TIME = 8 * BLOCK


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
        searched = self._searched(maps)
        for name, (among, groups) in self._concurrent.items():
            if among in searched:
                maps[name] = maps[among]._replace(rows=maps[among].rows[groups.ravel()])
                searched.add(name)
        followed: dict[tuple[str, type], dict[str, Floats]] = defaultdict(dict)
        large: dict[str, dict[str, Floats]] = defaultdict(dict)
        for name, response in maps.items():
            if name in searched:
                large[response.quantity][name] = response.rows
            else:
                precision = self._precision(name, response)
                followed[response.quantity, precision][name] = response.rows
        self._followed = [(key[0], StackedMaps.of(own, key[1])) for key, own in followed.items()]
        extremes = {name for name in self._readers if self._reads_extremes(name)}
        signed = self._signed | extremes
        shares = dict.fromkeys(self._concurrent, AT_ITS_PEAK) | dict.fromkeys(extremes, 1.0)
        self._large = {q: LargeResponses(own, signed, shares) for q, own in large.items()}

    def _maps(self, model: AnalysisModel, reduced: ReducedModel) -> dict[str, ResponseMap]:
        return response_maps(model, reduced, self._equations)

    def _searched(self, maps: Mapping[str, ResponseMap]) -> set[str]:
        """The names of the responses that are not worked out at every step."""
        followed = {*self._traced, *(n for n in self._readers if not self._reads_extremes(n))}
        names = maps.keys() - followed
        weights: Counter[str] = Counter()
        for name in names:
            weights[maps[name].quantity] += maps[name].rows.size
        return {name for name in names if weights[maps[name].quantity] > _MOST_WEIGHTS_FOLLOWED}

    def _reads_extremes(self, name: str) -> bool:
        return isinstance(self._readers.get(name), SignedExtremes)

    def _precision(self, name: str, response: ResponseMap) -> type:
        """In which a response is worked out, if it is followed at every step."""
        # Round-off must not move the instant at which signed forces are read together.
        is_read = name in self._readers and not self._reads_extremes(name)
        is_large = response.rows.size > _MOST_WEIGHTS_READ_IN_DOUBLES
        return np.float32 if is_read and is_large else np.float64

    def _new_accumulator(self, step: float) -> HistoryAccumulator:
        return HistoryAccumulator(
            step, self._traced, self._signed, self._concurrent, self._trace_stride, self._readers
        )

    def _variables(
        self, states: Floats, loads: Floats, of_hinges: Floats | None = None
    ) -> dict[str, Floats]:
        """By quantity, for the instants after the first. Only those that some map reads."""
        of_hinges = None if of_hinges is None else np.ascontiguousarray(of_hinges)
        read = {"resisting_force", *self._large, *(quantity for quantity, _ in self._followed)}
        return {q: self._equations.variables(q, states[1:], loads[1:], of_hinges) for q in read}

    def _responses(self, variables: dict[str, Floats]) -> dict[str, Floats]:
        """Those that are followed, and the damper forces, with a column for each instant."""
        forces = variables["resisting_force"][:, len(self._equations.masses) :]
        forces = forces[:, : len(self._devices)]
        responses = {"damper_force": forces.T}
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

    def _energies(self, states: Floats, modal_loads: Floats, step: float) -> StepEnergies:
        from verification.analysis.condensed.kernel import step_energies

        equations = self._equations
        springs = self._devices.springs
        (applied, damped, strain, kinetic), in_dampers = step_energies(
            states, modal_loads, equations.masses, equations.dashpots, springs, step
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
        buffer = np.zeros((_STEPS_AT_A_TIME + 1, 2 * (count + dampers)))
        pistons, largest_force, done = np.zeros(dampers), 0.0, 0
        accumulator = self._new_accumulator(step)
        searches = {
            quantity: PeakSearch(own.finder, excitation.steps, _STEPS_AT_A_TIME)
            for quantity, own in self._large.items()
        }
        for loads in excitation.blocks(_STEPS_AT_A_TIME, len(equations.loads)):
            states, modal_loads = buffer[: len(loads)], loads @ equations.loads
            failed = advance(*constants, modal_loads, states, pistons, largest_force, devices)
            if failed:
                instant = excitation.start + (done + failed) * step
                raise AnalysisError(
                    f"the {self._devices.title} did not converge at {instant:.4g} s"
                )
            variables = self._variables(states, loads)
            responses = self._responses(variables)
            responses |= self._concurrent_among(responses)
            energies = self._energies(states, modal_loads, step)
            energies, of_devices = self._devices.read(states, energies, record, step)
            accumulator.add(energies, responses | of_devices)
            for quantity, search in searches.items():
                if not search.has_room(len(loads) - 1):
                    self._large[quantity].finish_blocks(search, accumulator)
                search.add(variables[quantity])
            largest_force = np.abs(responses["damper_force"]).max(initial=largest_force)
            buffer[0] = states[-1]
            done += len(loads) - 1
        peaks = record.peaks() if record else {}
        for quantity, search in searches.items():
            self._large[quantity].finish_blocks(search, accumulator)
            peaks |= self._large[quantity].peaks(search)
        return accumulator.history(0, peaks)
