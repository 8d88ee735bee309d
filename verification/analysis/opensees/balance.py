"""The energies of an OpenSees history, which OpenSees does not report.

Equilibrium gives the force with which the frame resists, K (u + a1 v), from the loads, the motion
and the damper forces. The energies balance only if its elastic part K u is then truly a fixed
linear function of u, so the balance still tests that every step converged. With hinges, K u
becomes K u - B't, and the hinges' forces have an elastic part in the same way.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy import sparse

from builders.hinge_matrices import hinge_matrices
from fivestep_core.arrays import Floats
from fivestep_core.hinges.hinge_set import HingeSet
from verification.analysis.accumulator import StepEnergies, row_products, step_means
from verification.analysis.device_records import LimitedDampers
from verification.analysis.model import AnalysisModel

_LEAST_DROP = 0.01  # a share of a hinge's strength
_LEAST_WORK = 1e-6  # in J: less is round-off


class HingeStates(NamedTuple):
    """Instant by hinge: the force, and the plastic deformation since gravity."""

    forces: Floats
    deformations: Floats


class _BalancedForces:
    """The hinges' forces that were in equilibrium with the frame.

    A material fails after its step is solved, and then reports the force that is left. The frame
    still carries the force from before the loss, which is nearly that of the previous instant.
    """

    def __init__(self, hinges: HingeSet) -> None:
        # A coupled hinge is read before its loss, and its moment also falls with the axial force.
        is_alone = np.array([hinge.surface is None for hinge in hinges.hinges])
        can_lose = np.isfinite(hinges.losses).any(axis=0) & is_alone
        weaker = hinges.rated_strengths.min(axis=0)
        self._least_drops = np.where(can_lose, _LEAST_DROP * weaker, np.inf)
        self._last: Floats | None = None

    def of(self, states: HingeStates) -> HingeStates:
        """The states of one stretch, with those forces. It goes on from the last call."""
        forces = states.forces.copy()
        # Only a loss of strength lowers the force of a hinge that goes on yielding.
        moves = np.diff(states.deformations, axis=0)
        drops = -np.diff(forces, axis=0) * np.sign(moves)
        has_failed = (moves * forces[:-1] > _LEAST_WORK) & (drops > self._least_drops)
        forces[1:] = np.where(has_failed, forces[:-1], forces[1:])
        if self._last is not None:
            forces[0] = self._last
        self._last = forces[-1]
        return states._replace(forces=forces)


class DampingLag:
    """Solves g + a1 dg/dt = f by the trapezoidal rule, as the history was solved."""

    def __init__(self, a1: float, step: float, size: int) -> None:
        self._lag = 2 * a1
        self._step = step
        self._last = np.zeros(size)

    def elastic_part(self, means: Floats) -> Floats:
        """The g at each instant, from the mean f in each step. It goes on from the last call."""
        lag, step = self._lag, self._step
        elastic = np.vstack([self._last, means])
        for row, mean in enumerate(means, start=1):
            elastic[row] = ((lag - step) * elastic[row - 1] + 2 * step * mean) / (lag + step)
        self._last = elastic[-1]
        return elastic


class ForceBalance:
    """Forces on `freedoms`: those with a mass, a load, a device or a spring damped whole."""

    def __init__(self, model: AnalysisModel, step: float) -> None:
        masses = model.structure.masses.ravel()
        loads = model.channel_loads
        loaded = np.flatnonzero((masses > 0) | loads.any(axis=0))
        self.freedoms = np.union1d(loaded, model.stroke_rows.indices).astype(np.intp)
        if model.isolators is not None:
            self.freedoms = np.union1d(self.freedoms, model.isolators.rows.indices).astype(np.intp)
        if model.hinges is not None:
            damped_whole = sparse.diags_array(1.0 * model.hinges.are_damped_whole)
            rows = damped_whole @ hinge_matrices(model.structure, model.hinges.hinges).loads
            self.freedoms = np.union1d(self.freedoms, rows.nonzero()[1]).astype(np.intp)
            self._spring_loads = sparse.csr_array(rows)[:, self.freedoms]
        self._model, self.step = model, step
        self._masses = masses[self.freedoms]
        self._loads = loads[:, self.freedoms]
        self._strokes = model.stroke_rows[:, self.freedoms].toarray()
        self._in_frame = DampingLag(model.damping.stiffness, step, len(self.freedoms))
        self._in_hinges = DampingLag(model.damping.stiffness, step, len(model.hinges or ()))
        self._limited = LimitedDampers(model.dampers)
        self._in_links = 0.0
        self._gravity_forces: Floats | None = None
        self._balanced_forces = None if model.hinges is None else _BalancedForces(model.hinges)
        self._modal_dashpots = np.zeros(0)
        self._modal_inertia = np.zeros((0, len(self.freedoms)))

    def damp_modes(self, eigenvalues: Sequence[float], shapes: Floats) -> None:
        """Count the modal damping of OpenSees's modes, whose shapes are rows over `freedoms`."""
        ratios = np.array(self._model.damping.modal[: len(eigenvalues)])
        self._modal_dashpots = 2 * ratios * np.sqrt(eigenvalues)
        sizes = np.sqrt(shapes**2 @ self._masses)
        self._modal_inertia = self._masses * shapes / np.where(sizes, sizes, 1.0)[:, None]

    def _of_the_frame(self, energies: StepEnergies, elastic: Floats, moved: Floats) -> StepEnergies:
        """With the frame's own share, from its elastic forces and displacements at each instant."""
        return energies._replace(strain=energies.strain + row_products(elastic[1:], moved[1:]) / 2)

    def _damping_on_masses(self, velocities: Floats) -> Floats:
        modal_forces = velocities @ self._modal_inertia.T * self._modal_dashpots
        proportional = self._model.damping.mass * self._masses * velocities
        return np.asarray(proportional + modal_forces @ self._modal_inertia)

    def _with_hinges(self, energies: StepEnergies, states: HingeStates) -> StepEnergies:
        if self._balanced_forces is not None:
            states = self._balanced_forces.of(states)
        if self._gravity_forces is None:
            self._gravity_forces = states.forces[0]
        changes = states.forces - self._gravity_forces
        moves = np.diff(states.deformations, axis=0)
        hinges = self._model.hinges
        assert hinges is not None
        are_whole = hinges.are_damped_whole
        # A hinge carries its element's damping force too, unless that is a spring damped whole.
        elastic = np.where(are_whole, changes, self._in_hinges.elastic_part(step_means(changes)))
        released = row_products(elastic[1:] / 2 + self._gravity_forces, states.deformations[1:])
        damping_work = row_products(step_means(changes - elastic), moves)
        # The work of a gap or another elastic link is stored, and not dissipated.
        works, first_link = step_means(states.forces) * moves, hinges.first_link
        in_links = self._in_links + np.cumsum(works[:, first_link:].sum(axis=1))
        self._in_links = float(in_links[-1])
        return energies._replace(
            inherent_work=energies.inherent_work - damping_work,
            strain=energies.strain - released + in_links,
            hinge_work=works[:, :first_link].sum(axis=1),
        )

    def balance(
        self,
        channels: Floats,
        displacements: Floats,
        velocities: Floats,
        accelerations: Floats,
        damper_forces: Floats,
        hinges: HingeStates | None = None,
        in_isolators: Floats | float = 0.0,
    ) -> tuple[StepEnergies, Floats]:
        """The energies, and the frame's resisting force on each freedom at each instant.

        Each argument has a row for each instant. The first repeats the last call's last.
        `in_isolators` is their share of the resisting force. Their energies are left out.
        """
        loads = channels @ self._loads
        on_masses = self._damping_on_masses(velocities)
        resisting = loads - self._masses * accelerations - on_masses - damper_forces @ self._strokes
        in_frame = resisting - in_isolators
        means = step_means(in_frame)
        if hinges is not None:
            rates = np.diff(hinges.deformations, axis=0) / self.step
            means -= self._model.damping.stiffness * rates @ self._spring_loads
        elastic = self._in_frame.elastic_part(means)
        moves = np.diff(displacements, axis=0)
        piston_speeds = np.zeros_like(damper_forces)
        for number, law in enumerate(self._model.laws):
            piston_speeds[:, number] = law.piston_velocity(damper_forces[:, number])
        gives = np.array([1 / law.k for law in self._model.laws])
        gives[self._limited.numbers] = 0.0
        in_springs = damper_forces[1:] ** 2 @ gives
        damper_power = step_means(damper_forces) * step_means(piston_speeds)
        energies = StepEnergies(
            input_work=row_products(step_means(loads), moves),
            damper_work=damper_power * self.step,
            inherent_work=row_products(step_means(on_masses + in_frame - elastic), moves),
            strain=in_springs / 2,
            kinetic=velocities[1:] ** 2 @ self._masses / 2,
        )
        if self._limited.numbers:
            strokes = displacements @ self._strokes.T
            energies = self._limited.with_energies(energies, strokes, damper_forces)
        energies = self._of_the_frame(energies, elastic, displacements)
        return energies if hinges is None else self._with_hinges(energies, hinges), resisting
