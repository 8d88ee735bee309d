"""Reads a running OpenSees model step by step, and turns the values into responses."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import chain
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from builders.damper_commands import DamperTags, frame_damper_tags
from builders.member_forces import LiveEndForces
from builders.script_model.statics import NodeWeights
from fivestep_core.arrays import Floats, Indices
from verification.analysis.accumulator import StepEnergies
from verification.analysis.device_records import LimitedDampers
from verification.analysis.hinge_record import HingeRecord, excessive_drift, mechanism
from verification.analysis.model import AnalysisModel, Recorder
from verification.analysis.opensees.balance import ForceBalance, HingeStates
from verification.analysis.opensees.devices import LiveDampers, LiveIsolators
from verification.analysis.opensees.hinges import LiveHinges

_FORCES = ("member_force", "reaction")


class DomainLayout(NamedTuple):
    """Where a live domain keeps a structure's values.

    Attributes:
        motions: Gives the displacements of some freedoms, in m and rad, from the nodes'.
        reactions: Gives the reactions on some freedoms, in N and N m, from the nodes'.
        dampers: The tags of each damper.
        force_unit: Of the dampers' forces, in N.
    """

    motions: Callable[[Indices], NodeWeights]
    reactions: Callable[[Indices], NodeWeights]
    dampers: Sequence[DamperTags]
    force_unit: float = 1.0

    @classmethod
    def of(cls, model: AnalysisModel) -> DomainLayout:
        """The layout of a model that was built from its frame."""
        points = len(model.structure.points)
        every = sparse.eye_array(6 * points, format="csr")

        def picked(freedoms: Indices) -> NodeWeights:
            rows = sparse.csr_array(every[freedoms])
            return NodeWeights.of(rows, np.arange(1, points + 1), np.full(points, 6))

        return cls(picked, picked, frame_damper_tags(model.dampers))


def _read(read: Callable[[int], list[float]], nodes: NodeWeights) -> list[float]:
    return list(chain.from_iterable(map(read, nodes.tags)))


class _NodalValues:
    """One quantity on some freedoms, with a row for each instant.

    Values are changes from those at the start, when gravity may be on.
    """

    def __init__(
        self,
        read: Callable[[int], list[float]],
        freedoms: Indices,
        weights: Callable[[Indices], NodeWeights],
    ) -> None:
        self._read, self._freedoms = read, np.unique(freedoms)
        self._nodes = weights(self._freedoms)
        self._rows = [_read(read, self._nodes)]
        self._start = np.array(self._rows[0])
        self._taken = np.zeros((0, len(self._freedoms)))

    def sample(self) -> None:
        self._rows.append(_read(self._read, self._nodes))

    def now(self) -> Floats:
        return np.asarray(self._nodes.weights @ (_read(self._read, self._nodes) - self._start))

    def close_stretch(self) -> None:
        """Make the rows sampled so far those of `at`. The last also begins the next stretch."""
        self._taken = (self._nodes.weights @ (np.array(self._rows) - self._start).T).T
        del self._rows[:-1]

    def at(self, freedoms: Indices) -> Floats:
        return self._taken[:, np.searchsorted(self._freedoms, freedoms)]


class ResponseReader:
    """Call `sample` after every step, and `take` after every stretch of steps.

    Forming the reactions takes as long as a linear step. With a `reaction_stride` above 1, they are
    true only after every so many steps, and the base shear is the sum of the inertia forces.

    Attributes:
        end_dampers_step: Gives the force on each damper's line after a step. A model whose dampers
            are not elements replaces it.
    """

    def __init__(
        self,
        ops: Any,
        model: AnalysisModel,
        balance: ForceBalance,
        eigenvalues: Sequence[float],
        layout: DomainLayout,
        hinges: LiveHinges | None = None,
        reaction_stride: int = 1,
    ) -> None:
        self._ops, self._model, self._hinges = ops, model, hinges
        self._balance, self._layout = balance, layout
        if modes := min(len(eigenvalues), len(model.damping.modal)):
            nodes = layout.motions(balance.freedoms)
            shapes = [
                _read(lambda tag, mode=mode: ops.nodeEigenvector(tag, mode), nodes)  # type: ignore[misc]
                for mode in range(1, modes + 1)
            ]
            balance.damp_modes(eigenvalues[:modes], np.array(shapes) @ nodes.weights.T)
        self.taken_hinges: HingeStates | None = None  # in the stretch that was last taken
        self._recorders = {
            name: recorder
            for name, recorder in model.recorders.items()
            if recorder.quantity not in _FORCES
        } | {"stroke": Recorder("displacement", model.stroke_rows)}
        readers = {
            "displacement": ops.nodeDisp,
            "velocity": ops.nodeVel,
            "acceleration": ops.nodeAccel,
        }
        self._motion = {}
        for quantity, read in readers.items():
            recorded = [r.rows.indices for r in self._recorders.values() if r.quantity == quantity]
            freedoms = np.concatenate([self._balance.freedoms, *recorded])
            self._motion[quantity] = _NodalValues(read, freedoms, layout.motions)
        drifts = model.recorders.get("drift_ratio", Recorder("displacement", model.stroke_rows[:0]))
        drifting = np.unique(drifts.rows.indices).astype(np.intp)
        self._drift_rows = drifts.rows[:, drifting]
        self._drifting = _NodalValues(ops.nodeDisp, drifting, layout.motions)
        self._knows_members = model.structure.frame.script is None
        # A script's force-based element can leave a spike in the reactions, which moves no mass.
        self._sums_reactions = reaction_stride == 1 and self._knows_members
        self._reaction_stride, self._steps = reaction_stride, 0
        self._grounded = np.flatnonzero(model.structure.grounded)
        ops.reactions()
        self._reactions = _NodalValues(ops.nodeReaction, self._grounded, layout.reactions)
        self._damper_forces: list[list[float]] = [[0.0] * len(model.dampers)]
        self.dampers = LiveDampers(ops, model.dampers, layout.dampers, layout.force_unit)
        self.end_dampers_step: Callable[[], list[float]] = self.dampers.end_step
        self._limited = LimitedDampers(model.dampers)
        self._isolators = None
        if model.isolators is not None:
            self._isolators = LiveIsolators(ops, model, balance.freedoms, balance.step)
        self._member_forces: list[Floats] = []
        needs_members = model.records_forces or bool(model.rows_over("member_force"))
        self._reads_members = needs_members and self._knows_members
        if self._reads_members:
            self._members = LiveEndForces(ops, model.structure, hinges.layout if hinges else None)
            self._gravity_in_members = self._members.read()
        self._hinge_states = [] if hinges is None else [hinges.read()]
        if hinges is not None:
            forces, self._settled = self._hinge_states[0]
            self._extremes = np.array([[forces, -forces], [self._settled, -self._settled]])
            self._resultants = hinges.coupled.resultants(self._settled)

    def drift_ratios(self) -> Floats:
        """The drift ratios in the model's present state, with their signs."""
        return np.asarray(self._drift_rows @ self._drifting.now())

    def collapse_cause(self) -> str:
        """How the frame has collapsed by the last step, or "" if it stands."""
        model = self._model
        if not model.can_collapse:
            return ""
        if np.abs(self.drift_ratios()).max(initial=0.0) > model.collapse_drift_ratio:
            return excessive_drift(model.collapse_drift_ratio)
        return mechanism(model.hinges, self._hinge_states[-1][1]) if model.hinges else ""

    def mechanism_now(self) -> str:
        """The mechanism in the model's present state, which is not recorded; "" if it has none."""
        if self._hinges is None or self._model.hinges is None:
            return ""
        return mechanism(self._model.hinges, self._hinges.read()[1])

    def hinge_record(self) -> HingeRecord:
        """What the hinges did in all the stretches taken."""
        assert self._hinges is not None
        forces, deformations = self._extremes
        deformations = np.where(deformations > self._hinges.least_yields, deformations, 0.0)
        change = self._hinge_states[-1][1] - self._settled
        return HingeRecord(deformations, forces, change, self._resultants)

    def peaks(self) -> dict[str, Floats]:
        """The peaks of any hinges and isolators, which follow from all the stretches taken."""
        hinges = self._model.hinges
        peaks = {} if hinges is None else dict(self.hinge_record().peaks(hinges))
        return peaks | (self._isolators.record.peaks() if self._isolators else {})

    def _take_hinges(self) -> HingeStates | None:
        if self._hinges is None:
            return None
        states = np.array(self._hinge_states)
        del self._hinge_states[:-1]
        extremes = np.stack([states.max(axis=0), -states.min(axis=0)], axis=1)
        self._extremes = np.maximum(self._extremes, extremes)
        resultants = self._hinges.coupled.resultants(states[:, 1]).max(axis=0)
        self._resultants = np.maximum(self._resultants, resultants)
        return HingeStates(states[:, 0], states[:, 1] - self._settled)

    def sample(self) -> None:
        """Read the state that the last step reached."""
        self._steps += 1
        if self._steps % self._reaction_stride == 0:
            self._ops.reactions("-dynamic")  # the plain form leaves out Rayleigh forces
        for values in (*self._motion.values(), self._reactions):
            values.sample()
        if self._isolators is not None:
            self._isolators.sample()
        self._damper_forces.append(self.end_dampers_step())
        if self._reads_members:
            self._member_forces.append(self._members.read() - self._gravity_in_members)
        if self._hinges is not None:
            self._hinge_states.append(self._hinges.end_step())

    def _recorded(
        self, recorder: Recorder, loads: Floats, resisting: Floats, damper_forces: Floats
    ) -> Floats:
        if recorder.quantity == "resisting_force":
            in_frame = recorder.rows[:, self._balance.freedoms] @ resisting[1:].T
            if recorder.damper_weights is not None:
                in_frame += recorder.damper_weights @ damper_forces[1:].T
            return np.asarray(in_frame)
        used = np.unique(recorder.rows.indices).astype(np.intp)
        values = recorder.rows[:, used] @ self._motion[recorder.quantity].at(used)[1:].T
        if recorder.quantity == "acceleration":
            values += (recorder.rows @ self._model.ground_motions.T) @ loads[1:, :3].T
        return np.asarray(values)

    def take(self, loads: Floats) -> tuple[StepEnergies, dict[str, Floats]]:
        """The energies and responses of the steps since the last call, under these loads."""
        model = self._model
        for values in (*self._motion.values(), self._reactions):
            values.close_stretch()
        forces = np.array(self._damper_forces, dtype=float).reshape(len(loads), len(model.dampers))
        forces /= [damper.gain / self._layout.force_unit for damper in model.dampers]
        del self._damper_forces[:-1]
        displacements, velocities, accelerations = (
            values.at(self._balance.freedoms) for values in self._motion.values()
        )
        hinges = self.taken_hinges = self._take_hinges()
        bearings = self._isolators and self._isolators.take(displacements, velocities)
        energies, resisting = self._balance.balance(
            loads,
            displacements,
            velocities,
            accelerations,
            forces,
            hinges,
            bearings.resisting if bearings else 0.0,
        )
        responses = {
            name: self._recorded(recorder, loads, resisting, forces)
            for name, recorder in self._recorders.items()
        }
        if self._isolators and bearings:
            record = self._isolators.record
            energies = record.with_energies(energies, bearings.moves, bearings.forces)
            responses |= record.responses(bearings.moves, bearings.forces)
        if self._limited.numbers:
            strokes = displacements @ model.stroke_rows[:, self._balance.freedoms].T
            responses |= self._limited.responses(strokes, forces)
        for name, recorder in self._recorders.items():
            if hinges is not None and recorder.hinge_weights is not None:
                responses[name] += recorder.hinge_weights @ hinges.deformations[1:].T
        if hinges is not None and {"hinge_force", "hinge_deformation"} & set(model.traced):
            responses["hinge_force"] = hinges.forces[1:].T
            responses["hinge_deformation"] = (self._settled + hinges.deformations[1:]).T
        reactions = self._reactions.at(self._grounded)[1:]
        if self._sums_reactions:
            base_shear = reactions @ model.shear_sums
        else:
            base_shear = resisting[1:] @ model.resultants(self._balance.freedoms)
        in_dampers = forces[1:] @ model.damper_reactions @ model.shear_sums
        responses["damper_force"] = forces[1:].T
        responses["frame_shear"] = (base_shear - in_dampers).T
        responses["base_shear"] = base_shear.T
        in_members = np.reshape(self._member_forces, (len(loads) - 1, -1)).T
        self._member_forces.clear()
        courses = dict(zip(_FORCES, (in_members, reactions.T), strict=True))
        for quantity, course in courses.items():
            for name, rows in model.rows_over(quantity).items():
                responses[name] = rows[:, : len(course)] @ course
            if model.records_forces and (self._knows_members or quantity == "reaction"):
                responses[quantity] = course
        for name, group in model.concurrent.items():
            responses[name] = courses[group.response][group.rows.ravel()]
        return energies, responses
