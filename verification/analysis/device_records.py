"""The responses and energies of isolators and of dampers with limits, for either engine."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from fivestep_core.arrays import Floats
from fivestep_core.frame.model import Damper
from fivestep_core.isolation.isolator_set import AXIAL, SHEARS, IsolatorSet
from verification.analysis.accumulator import StepEnergies, step_means

# The part of a damper's force that is not its end stop's. Only a model with stops records it.
DASHPOT_FORCE = "dashpot_force"
ISOLATOR_ENERGY, ISOLATOR_RESIDUAL = "isolator_energy", "isolator_residual"


class LimitedDampers:
    """The dampers of a model that have slack, an end stop or a strength.

    Each method takes the strokes, in m, and the whole forces, in N, of all the model's dampers,
    with a row for each instant of a stretch. The first row repeats the last stretch's last.

    Attributes:
        numbers: The numbers of the dampers with limits. An engine leaves them out of its own
            energies.
    """

    def __init__(self, dampers: Sequence[Damper]) -> None:
        self.numbers = [number for number, damper in enumerate(dampers) if damper.has_limits]
        limited = [dampers[number] for number in self.numbers]
        self._gives = np.array([1 / damper.law.k for damper in limited])
        self._stops_at = np.array([damper.limits.stroke_limit for damper in limited])
        self._stop_stiffness = np.array([damper.limits.stop_stiffness for damper in limited])

    def _overtravel(self, strokes: Floats, forces: Floats) -> Floats:
        own = strokes[:, self.numbers]
        has_failed_or_is_slack = forces[:, self.numbers] == 0
        beyond = own - own.clip(-self._stops_at, self._stops_at)
        return np.where(has_failed_or_is_slack, 0.0, beyond)

    def responses(self, strokes: Floats, forces: Floats) -> dict[str, Floats]:
        """The response `DASHPOT_FORCE`, if any damper has a stop: damper (rows) by step."""
        if not self._stop_stiffness.any():
            return {}
        in_dashpots = forces.copy()
        in_dashpots[:, self.numbers] -= self._stop_stiffness * self._overtravel(strokes, forces)
        return {DASHPOT_FORCE: in_dashpots[1:].T}

    def with_energies(self, others: StepEnergies, strokes: Floats, forces: Floats) -> StepEnergies:
        """The energies `others`, with these dampers' share added.

        The energy that a damper held when it failed counts as dissipated.
        """
        overtravel, own = self._overtravel(strokes, forces), forces[:, self.numbers]
        in_stops = self._stop_stiffness * overtravel
        stored = (self._gives * (own - in_stops) ** 2 + in_stops * overtravel) / 2
        work = others.damper_work.copy()
        whole = step_means(own) * np.diff(strokes[:, self.numbers], axis=0)
        work[:, self.numbers] = whole - np.diff(stored, axis=0)
        return others._replace(damper_work=work, strain=others.strain + stored[1:].sum(axis=1))


class IsolatorRecord:
    """Follows the isolators through one history, whose time step is `step`, in s.

    Each method takes arrays that are instant by isolator by row, and hold the changes since
    gravity: the `moves` on `IsolatorSet.rows`, and the `forces` of the laws on those rows. The
    first instant repeats the last stretch's last.
    """

    def __init__(self, isolators: IsolatorSet, step: float) -> None:
        self._isolators, self._step = isolators, step
        self._work_besides_shear = 0.0
        self._dissipated, self._residual = np.zeros((2, len(isolators)))

    def responses(self, moves: Floats, forces: Floats) -> dict[str, Floats]:
        """The isolators' responses, with a column for each step. Forces include gravity's."""
        isolators, steps = self._isolators, len(moves) - 1
        moves, forces = moves[1:], forces[1:, :, :3].copy()
        forces += np.column_stack([isolators.axial_forces, isolators.shears])
        lift = (moves[:, :, AXIAL] + isolators.stretch_at_rest) * isolators.can_lift
        return {
            "isolator_deformation": moves[:, :, :3].reshape(steps, -1).T,
            "isolator_force": forces.reshape(steps, -1).T,
            "isolator_displacement": np.hypot(moves[:, :, 1], moves[:, :, 2]).T,
            "isolator_shear": np.hypot(forces[:, :, 1], forces[:, :, 2]).T,
            "isolator_compression": np.maximum(-forces[:, :, AXIAL], 0.0).T,
            "isolator_tension": np.maximum(forces[:, :, AXIAL], 0.0).T
            * ~isolators.can_lift[:, None],
            "isolator_uplift": np.maximum(lift, 0.0).T,
        }

    def with_energies(self, others: StepEnergies, moves: Floats, forces: Floats) -> StepEnergies:
        """The energies `others`, with the isolators' share added.

        What the isolators dissipate in shear is counted with the hinges' work.
        """
        isolators, changes = self._isolators, np.diff(moves, axis=0)
        works = step_means(forces) * changes
        in_shear = works[:, :, SHEARS].sum(axis=2)
        elastic = forces[:, :, SHEARS] / isolators.first_stiffness[:, None]
        stored = (elastic * forces[:, :, SHEARS]).sum(axis=2) / 2
        dissipated = in_shear - np.diff(stored, axis=0)
        besides = self._work_besides_shear + np.cumsum(
            works.sum(axis=(1, 2)) - in_shear.sum(axis=1)
        )
        in_dashpots = (isolators.dashpots * changes[:, :, :3] ** 2).sum(axis=(1, 2)) / self._step
        self._work_besides_shear = float(besides[-1])
        self._dissipated = self._dissipated + dissipated.sum(axis=0)
        self._residual = np.linalg.norm(moves[-1, :, SHEARS] - elastic[-1], axis=1)
        in_hinges = 0.0 if others.hinge_work is None else others.hinge_work
        return others._replace(
            inherent_work=others.inherent_work + in_dashpots,
            strain=others.strain + stored[1:].sum(axis=1) + besides,
            hinge_work=in_hinges + dissipated.sum(axis=1),
        )

    def peaks(self) -> dict[str, Floats]:
        """Each isolator's dissipated energy in J, and where it would rest with no shear, in m."""
        return {ISOLATOR_ENERGY: self._dissipated, ISOLATOR_RESIDUAL: self._residual}
