"""Histories of the reduced frame with its dampers and its hinges."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from builders.reduction import ReducedModel
from fivestep_core.arrays import Floats
from fivestep_core.errors import AnalysisError
from fivestep_core.motions.excitation import Excitation
from verification.analysis.accumulator import STEPS_AT_A_TIME, StepEnergies
from verification.analysis.condensed.equations import ResponseMap
from verification.analysis.condensed.hinge_states import SettledHinges
from verification.analysis.condensed.hinge_table import PLASTIC
from verification.analysis.condensed.plastic_responses import SelfStress, plastic_maps
from verification.analysis.condensed.reduced_hinges import ReducedHinges
from verification.analysis.condensed.solver import CondensedSolver
from verification.analysis.condensed.static_release import StaticRelease
from verification.analysis.condensed.yielding_kernel import (
    FAILED,
    RAN_AWAY,
    HingeOutput,
    advance_yielding,
    stroke_sensitivities,
)
from verification.analysis.hinge_record import excessive_drift, mechanism, steps_until_collapse
from verification.analysis.history import Collapse, History
from verification.analysis.model import AnalysisModel

_MEMBER_STEPS_AT_A_TIME = 128  # a tall frame has tens of thousands of member forces


class YieldingSolver(CondensedSolver):
    """One model with hinges, ready to run."""

    def __init__(self, model: AnalysisModel, reduced: ReducedModel, hinges: ReducedHinges) -> None:
        super().__init__(model, reduced)
        self._settled = SettledHinges(hinges.hinges, hinges.couplings, hinges.stiffness)
        self._release = StaticRelease(model, self._settled, hinges.own_stiffness)
        self._collapse_drift_ratio = model.collapse_drift_ratio
        self._reads_collapses = model.reads_collapses
        self._plastic = plastic_maps(model, reduced, hinges)
        self._of_rates = {
            n for n, recorder in model.recorders.items() if recorder.quantity == "velocity"
        }
        self._records_forces = model.records_forces
        self._of_reactions = model.rows_over("reaction")
        of_members = model.rows_over("member_force")
        is_followed = np.full(reduced.member_forces.shape[1], model.records_forces)
        for rows in of_members.values():
            is_followed[rows.indices] = True
        followed = np.flatnonzero(is_followed)
        self._of_members = {name: rows[:, followed] for name, rows in of_members.items()}
        self._member_rows = reduced.member_forces.T[followed]
        has_forces = model.records_forces or bool(of_members or self._of_reactions)
        self._self_stress = SelfStress(model, hinges, followed) if has_forces else None
        self._has_plastic_parts = (
            bool(self._plastic) or has_forces or "hinge_deformation" in model.traced
        )

    def _maps(self, model: AnalysisModel, reduced: ReducedModel) -> dict[str, ResponseMap]:
        of_members = {"member_force", *model.rows_over("member_force")}  # they need the self-stress
        return {n: m for n, m in super()._maps(model, reduced).items() if n not in of_members}

    def _searched(self, maps: Mapping[str, ResponseMap]) -> set[str]:
        return set()  # the plastic part is added at each instant

    def _member_responses(
        self, stress: SelfStress, coordinates: Floats, output: HingeOutput
    ) -> dict[str, Floats]:
        """The course of recorded and concurrent forces, and the peaks or course of all."""
        recorded = {
            name: np.zeros((rows.shape[0], len(coordinates)))
            for name, rows in self._of_members.items()
        }
        concurrent = {
            name: np.zeros((group.rows.size, len(coordinates)))
            for name, group in self._concurrent.items()
            if group.response == "member_force"
        }
        strained = coordinates - output.loads[1:]
        is_traced = "member_force" in self._traced
        whole = np.zeros((len(self._member_rows), len(strained) if is_traced else 1))
        for start in range(0, len(strained), _MEMBER_STEPS_AT_A_TIME):
            part = slice(start, start + _MEMBER_STEPS_AT_A_TIME)
            forces = self._member_rows @ strained[part].T
            deformations = output.deformations[1:][part]
            if deformations.any():
                # In most steps nothing yields, and the self-stress stays as it is.
                is_new = np.r_[True, np.diff(deformations, axis=0).any(axis=1)]
                distinct = stress.member_forces(np.ascontiguousarray(deformations[is_new].T))
                forces += distinct[:, np.cumsum(is_new) - 1]
            for name, values in concurrent.items():
                values[:, part] = forces[self._concurrent[name].rows.ravel()]
            for name, values in recorded.items():
                values[:, part] = self._of_members[name] @ forces
            if is_traced:
                whole[:, part] = forces
            elif self._records_forces:
                whole = np.maximum(whole, np.abs(forces, out=forces).max(axis=1, keepdims=True))
        return recorded | concurrent | ({"member_force": whole} if self._records_forces else {})

    def _all_responses(
        self, states: Floats, loads: Floats, output: HingeOutput, step: float
    ) -> dict[str, Floats]:
        of_hinges = np.asfortranarray(output.damped_loads[1:])  # like the other variables
        responses = self._responses(self._variables(states, loads, of_hinges))
        if "hinge_force" in self._traced:
            responses["hinge_force"] = output.forces[1:].T
        if "hinge_deformation" in self._traced:
            responses["hinge_deformation"] = (
                self._settled.deformations + output.deformations[1:]
            ).T
        if not self._has_plastic_parts:
            return responses
        yielded = np.flatnonzero(output.deformations.any(axis=0))
        deformations = output.deformations[:, yielded].T
        rates = np.diff(deformations, axis=1) / step
        for name, rows in self._plastic.items():
            values = rates if name in self._of_rates else deformations[:, 1:]
            responses[name] += rows[:, yielded] @ values
        if (stress := self._self_stress) is not None:
            lags = self._equations.lag * ~self._settled.hinges.are_damped_whole[yielded, None]
            damped = deformations[:, 1:] + lags * rates
            reactions = stress.reactions[:, yielded] @ damped
            for name, weights in self._of_reactions.items():
                responses[name] += weights @ reactions
            if self._records_forces:
                responses["reaction"] += reactions
            responses.update(self._concurrent_among(responses))
            if self._records_forces or self._of_members:
                coordinates = states[1:, : output.loads.shape[1]]
                responses.update(self._member_responses(stress, coordinates, output))
        return responses

    def _all_energies(
        self, states: Floats, loads: Floats, output: HingeOutput, step: float
    ) -> StepEnergies:
        elastic = self._energies(states, loads @ self._equations.loads, step)
        return elastic._replace(
            inherent_work=elastic.inherent_work - output.works[1:, 1],
            strain=elastic.strain - output.relieved[1:] + output.strain[1:],
            hinge_work=output.works[1:, 0],
        )

    def _new_output(self) -> HingeOutput:
        rows = STEPS_AT_A_TIME + 1
        coordinates = len(self._equations.masses)
        recorded_hinges = len(self._settled.hinges) if self._has_plastic_parts else 0
        return HingeOutput(
            loads=np.zeros((rows, coordinates)),
            damped_loads=np.zeros((rows, coordinates)),
            deformations=np.zeros((rows, recorded_hinges)),
            forces=np.zeros((rows, len(self._settled.hinges) * ("hinge_force" in self._traced))),
            works=np.zeros((rows, 2)),
            strain=np.zeros(rows),
            relieved=np.zeros(rows),
        )

    def run(self, excitation: Excitation) -> History:
        """One history, from rest under gravity, until its end or the frame's collapse."""
        history = self._run(excitation)
        if not (
            self._reads_collapses and history.collapse and history.collapse.time < excitation.end
        ):
            return history
        # The hinges went on to the end of their stretch, so the history is run again up to there.
        return self._run(replace(excitation, end=history.collapse.time))

    def _run(self, excitation: Excitation) -> History:
        equations, step, hinge_set = self._equations, excitation.step, self._settled.hinges
        dampers, count = equations.strokes.shape
        hinges = self._settled.start(equations.compliance(step), equations.lag, step)
        flexibility = self._damper_flexibility(hinges.compliance)
        laws = self._devices.laws
        devices, record = (
            self._devices.start(hinges.compliance, step),
            self._devices.new_record(step),
        )
        sensitivities = stroke_sensitivities(hinges, equations.strokes, flexibility)
        of_dampers = (equations.strokes, flexibility, sensitivities, laws)
        constants = (equations.masses, *of_dampers, step, equations.lag)
        states = np.zeros((STEPS_AT_A_TIME + 1, 2 * (count + dampers)))
        output = self._new_output()
        pistons = np.zeros(dampers)
        largest_force = 0.0
        done = 0
        cause = ""
        accumulator = self._new_accumulator(step)
        for loads in excitation.blocks(STEPS_AT_A_TIME, len(equations.loads)):
            steps, status = advance_yielding(
                *constants,
                loads @ equations.loads,
                states,
                pistons,
                largest_force,
                hinges,
                output,
                devices,
            )
            taken = HingeOutput._make(array[: steps + 1] for array in output)
            stretch = (states[: steps + 1], loads[: steps + 1], taken, step)
            responses = self._all_responses(*stretch) if steps else {}
            if until := steps_until_collapse(responses, self._collapse_drift_ratio):
                steps = until
                cause = excessive_drift(self._collapse_drift_ratio)
            elif status == RAN_AWAY:
                cause = mechanism(hinge_set, hinges.table[PLASTIC])
            elif status == FAILED:
                instant = excitation.start + (done + steps + 1) * step
                raise AnalysisError(f"the hinges and dampers did not converge at {instant:.4g} s")
            energies = self._all_energies(*stretch)
            energies, of_devices = self._devices.read(stretch[0], energies, record, step)
            accumulator.add(energies, responses | of_devices)
            done += steps
            if cause:
                break
            largest_force = np.abs(responses["damper_force"]).max(initial=largest_force)
            for array in (states, *output):
                array[0] = array[steps]
        collapse = Collapse(excitation.start + done * step, cause) if cause else None
        peaks = self._settled.record(hinges).peaks(hinge_set) | (record.peaks() if record else {})
        history = accumulator.history(0, peaks, collapse)
        return self._release.checked(history, hinges, excitation.end)
