"""An analysis model in the coordinates of its reduced frame."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from builders.reduction import ReducedModel
from fivestep_core.arrays import Floats
from verification.analysis.model import AnalysisModel, Recorder


class ReducedEquations(NamedTuple):
    """Each coordinate q obeys m q'' + c q' + q = p(t) - b'F, where F are the devices' forces.

    Attributes:
        masses: m of each coordinate, which is 1 / omega^2, in s2.
        dashpots: c of each coordinate, from the inherent damping, in s.
        loads: Channel by coordinate: p for a unit value of each channel of the excitation.
        strokes: b, by coordinate: a row for each damper, and then the isolators' rows.
        lag: The stiffness-proportional damping coefficient a1, in s.
    """

    masses: Floats
    dashpots: Floats
    loads: Floats
    strokes: Floats
    lag: float

    @classmethod
    def of(cls, model: AnalysisModel, reduced: ReducedModel) -> ReducedEquations:
        """The equations of a model whose frame has been reduced."""
        masses, damping = reduced.modal_masses, model.damping
        modal_ratios = np.zeros(len(masses))
        modal_ratios[: len(damping.modal)] = damping.modal
        return cls(
            masses=masses,
            dashpots=damping.mass * masses + damping.stiffness + 2 * modal_ratios * np.sqrt(masses),
            loads=model.channel_loads @ reduced.shapes.T,
            strokes=np.ascontiguousarray(model.device_rows @ reduced.shapes.T),
            lag=damping.stiffness,
        )

    def compliance(self, step: float) -> Floats:
        """How far each coordinate gives under a unit load, in one step of the trapezoidal rule."""
        return np.asarray(1 / (4 * self.masses / step**2 + 2 * self.dashpots / step + 1))

    def variables(
        self, quantity: str, states: Floats, channels: Floats, of_hinges: Floats | None = None
    ) -> Floats:
        """What the rows of a `ResponseMap` of this quantity multiply, with a row for each instant.

        Args:
            quantity: "displacement", "velocity", "acceleration" or "resisting_force".
            states: Each row starts with the coordinates, their rates and the devices' forces.
            channels: Of the excitation.
            of_hinges: The load of any plastic deformations on each coordinate.
        """
        devices, count = self.strokes.shape
        coordinates, rates = states[:, :count], states[:, count : 2 * count]
        if quantity in ("displacement", "velocity"):
            return coordinates if quantity == "displacement" else rates
        from verification.analysis.condensed.state_forces import accelerations, resisting_forces

        if of_hinges is None:
            of_hinges = np.zeros((0, count))
        if quantity == "resisting_force":
            return resisting_forces(states, of_hinges, self.lag, devices)
        massed = slice(np.count_nonzero(self.masses))  # they come first
        applied = channels @ self.loads[:, massed]
        applied -= states[:, 2 * count : 2 * count + devices] @ self.strokes[:, massed]
        return accelerations(states, of_hinges, self.masses, self.dashpots, applied, channels)


class ResponseMap(NamedTuple):
    """A response as `rows` over the `ReducedEquations.variables` of one quantity."""

    quantity: str
    rows: Floats


def _reaction_rows(model: AnalysisModel, reduced: ReducedModel) -> Floats:
    on_supports = model.device_rows[:, np.flatnonzero(model.structure.grounded)]
    return np.hstack([reduced.reactions.T, on_supports.T.toarray()])


def _recorder_map(recorder: Recorder, model: AnalysisModel, reduced: ReducedModel) -> ResponseMap:
    if recorder.quantity == "resisting_force":
        on_dampers = recorder.damper_weights
        if on_dampers is None:
            on_dampers = np.zeros((recorder.rows.shape[0], len(model.dampers)))
        on_isolators = (recorder.rows @ model.device_rows[len(model.dampers) :].T).toarray()
        on_frame = recorder.rows[:, reduced.loaded] @ reduced.loads_there.T
        rows = np.hstack([on_frame, on_dampers, on_isolators])
    elif recorder.quantity == "reaction":
        return ResponseMap("resisting_force", recorder.rows @ _reaction_rows(model, reduced))
    elif recorder.quantity == "member_force":
        return ResponseMap("displacement", reduced.member_force_sums(recorder.rows))
    elif recorder.quantity == "acceleration":
        relative = (recorder.rows @ reduced.shapes.T)[:, reduced.modal_masses > 0]
        rows = np.hstack([relative, recorder.rows @ model.ground_motions.T])
    else:
        rows = recorder.rows @ reduced.shapes.T
    return ResponseMap(recorder.quantity, rows)


def response_maps(
    model: AnalysisModel, reduced: ReducedModel, equations: ReducedEquations
) -> dict[str, ResponseMap]:
    """Every response of the model but the damper forces, which are variables themselves."""
    maps = {
        name: _recorder_map(recorder, model, reduced) for name, recorder in model.recorders.items()
    }
    reactions = _reaction_rows(model, reduced)
    frame_reactions = reactions.copy()
    frame_reactions[:, len(reduced.shapes) :][:, : len(model.dampers)] -= model.damper_reactions.T
    maps["stroke"] = ResponseMap("displacement", equations.strokes[: len(model.dampers)])
    maps["frame_shear"] = ResponseMap("resisting_force", model.shear_sums.T @ frame_reactions)
    maps["base_shear"] = ResponseMap("resisting_force", model.shear_sums.T @ reactions)
    if model.records_forces:
        maps["reaction"] = ResponseMap("resisting_force", reactions)
        precision = np.float64 if "member_force" in model.traced else np.float32
        maps["member_force"] = ResponseMap("displacement", reduced.member_forces_in(precision).T)
    return maps
