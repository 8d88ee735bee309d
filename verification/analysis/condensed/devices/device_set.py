"""The devices of one model: their state at rest, and what a history's rows say of them."""

from __future__ import annotations

import math

import numpy as np

from fivestep_core.arrays import Floats
from fivestep_core.frame.model import Damper
from fivestep_core.isolation.isolator_set import AXIAL, ROWS, SHEARS, IsolatorSet
from fivestep_core.laws.bearing import BearingConstants
from fivestep_core.laws.law import LawKind
from verification.analysis.accumulator import StepEnergies
from verification.analysis.condensed.equations import ReducedEquations
from verification.analysis.condensed.laws import device_state as at
from verification.analysis.condensed.laws.device_state import DeviceState
from verification.analysis.device_records import IsolatorRecord, LimitedDampers
from verification.analysis.model import AnalysisModel

_NEVER_LOCKS = 1e30  # m/N


def _damper_row(damper: Damper) -> list[float]:
    valve = (damper.relief_force or math.inf, damper.relief_ratio or 1.0)
    slack, *stop_and_strength = damper.limits
    constants = (*damper.law.compiled_constants(), *valve, slack / 2, *stop_and_strength)
    return [*constants, at.BEARING, 0.0, 0.0]


def _put_shears(row: Floats, shears: Floats) -> None:
    """Give a law the state in which it carries gravity's shears, with no movement since."""
    if row[at.KIND] == LawKind.SLIDER:
        slip = -shears / (row[at.STIFFNESS] + row[at.AT_REST] * row[at.CURVATURE])
    elif row[at.STRENGTH] < math.inf:
        plastic = (1 - row[at.HARDENING]) * row[at.STRENGTH]
        slip = shears / max(plastic, math.hypot(*shears))
        shears = plastic * slip
    else:
        return  # a linear law changes in the same way from any state
    row[at.SHEAR : at.TRIAL_SLIP] = *shears, *slip
    row[at.SHEAR_AT_REST : at.MOMENT_SHARE] = shears


def _bearing_table(isolators: IsolatorSet | None, lag: float) -> Floats:
    table = np.zeros((len(isolators or ()), at.BEARING_COLUMNS))
    if isolators is not None:
        table[:, : len(BearingConstants._fields)] = [
            law.compiled_constants() for law in isolators.laws
        ]
        table[:, at.KIND] = [law.kind for law in isolators.laws]
        table[:, at.AXIAL_STIFFNESS] = isolators.stiffness[:, AXIAL]
        table[:, at.AT_REST] = isolators.axial_forces
        table[:, at.FOLDED : at.ON_RATE] = -isolators.stiffness * (1 - at.LEAST_SUPPORT)
        table[:, at.FOLDED] = 0.0  # in contact, the axial law is that of the linear spring
        table[:, at.ON_RATE : at.ON_RATE + 3] = isolators.dashpots - lag * isolators.stiffness
        table[:, at.NORMAL_FACTOR] = 1.0
        table[:, at.MOMENT_SHARE : at.ARM] = [law.moment_shares for law in isolators.laws]
        table[:, at.ARM :] = isolators.arms
        for row, shears in zip(table, isolators.shears, strict=True):
            _put_shears(row, shears)
    return table


class DeviceSet:
    """A model's dampers and isolators, in its reduced equations.

    Attributes:
        laws: A column for each damper: its law's `compiled_constants`.
        is_plain: Whether there are only viscous dampers with no limits, which have a faster solver.
        gives: For each row of the devices: its flexibility at its stiffest, in m/N.
        springs: For each row: the flexibility whose energy the time loop counts, in m/N.
    """

    def __init__(self, model: AnalysisModel, equations: ReducedEquations) -> None:
        self._equations, self._isolators = equations, model.isolators
        self._limited = LimitedDampers(model.dampers)
        self._dampers = np.reshape(list(map(_damper_row, model.dampers)), (-1, at.DAMPER_COLUMNS))
        self._bearings = _bearing_table(model.isolators, equations.lag)
        self.laws = np.ascontiguousarray(self._dampers[:, : at.GIVE + 1].T)
        has_valves = np.isfinite(self._dampers[:, at.RELIEF_FORCE]).any()
        self.is_plain = not (has_valves or self._limited.numbers or model.isolators)
        of_bearings = np.full((len(self._bearings), ROWS), _NEVER_LOCKS)  # they only soften
        of_bearings[:, SHEARS] = 1 / self._bearings[:, [at.STIFFNESS]]
        self.gives = np.concatenate([self._dampers[:, at.GIVE], of_bearings.ravel()])
        self.springs = np.concatenate([self._dampers[:, at.GIVE], np.zeros(of_bearings.size)])
        self.springs[self._limited.numbers] = 0.0

    def __len__(self) -> int:
        """The number of dampers."""
        return len(self._dampers)

    @property
    def title(self) -> str:
        """What is solved, for a message."""
        return "damper forces" if self._isolators is None else "forces in the isolators"

    def start(self, compliance: Floats, step: float) -> DeviceState | None:
        """The state at rest, for one history. None if the dampers' own solver is enough."""
        if self.is_plain:
            return None
        from verification.analysis.condensed.damper_forces import damper_table  # it loads Numba
        from verification.analysis.condensed.devices.dampers import set_piece

        strokes, count = self._equations.strokes, len(self)
        bearings, folded = self._bearings.copy(), np.zeros((len(self._bearings), ROWS))
        bearings[:, at.FOLDED : at.ON_RATE] += 2 / step * bearings[:, at.ON_RATE : at.MOVE]
        bearings[:, at.FOLDED] += 2 / step * bearings[:, at.AXIAL_DAMPING]
        folded[:, :3] = bearings[:, at.FOLDED : at.ON_RATE]
        flexibility = (strokes * compliance) @ strokes.T
        if len(bearings):
            coupled = np.eye(len(strokes)) + flexibility * np.r_[np.zeros(count), folded.ravel()]
            is_idle = ~strokes.any(axis=1)
            flexibility = np.linalg.solve(coupled, flexibility)
            flexibility = (flexibility + flexibility.T) / 2 * np.outer(~is_idle, ~is_idle)
        of_dampers = flexibility[:count, :count] + np.diag(self.gives[:count])
        viscous, padded, *_ = damper_table(of_dampers, self.laws, np.zeros(2 * count))
        free, forces, speeds, added, lengths = np.zeros((5, len(strokes)))
        rows = (free, forces, speeds, added, lengths)
        state = DeviceState(
            viscous, padded, flexibility.copy(), flexibility, *rows, self._dampers.copy(), bearings
        )
        for number in np.flatnonzero(self._dampers[:, at.PLAY]).tolist():
            set_piece(state, number, float(at.SLACK))
        return state

    def new_record(self, step: float) -> IsolatorRecord | None:
        """What follows any isolators through one history, whose time step is in s."""
        return None if self._isolators is None else IsolatorRecord(self._isolators, step)

    def read(
        self, states: Floats, energies: StepEnergies, record: IsolatorRecord | None, step: float
    ) -> tuple[StepEnergies, dict[str, Floats]]:
        """The energies with the devices' own share, and their responses, in a stretch of steps."""
        count, (rows, modes) = len(self), self._equations.strokes.shape
        responses: dict[str, Floats] = {}
        if self.is_plain:
            return energies, responses
        energies = energies._replace(damper_work=energies.damper_work[:, :count])
        moves = states[:, :modes] @ self._equations.strokes.T
        forces = states[:, 2 * modes : 2 * modes + rows]
        if self._limited.numbers:
            of_dampers = moves[:, :count], forces[:, :count]
            energies = self._limited.with_energies(energies, *of_dampers)
            responses |= self._limited.responses(*of_dampers)
        if record is not None and self._isolators is not None:
            shape, stiffness = (len(states), -1, ROWS), self._isolators.stiffness
            rates = (states[:, modes : 2 * modes] @ self._equations.strokes[count:].T).reshape(
                shape
            )
            moves, forces = moves[:, count:].reshape(shape), forces[:, count:].reshape(shape).copy()
            in_springs = stiffness * moves[:, :, :3]
            forces[:, :, :3] += (
                in_springs - self._bearings[:, at.ON_RATE : at.MOVE] * rates[:, :, :3]
            )
            # The frame's energies hold those of the linear springs, which the laws replace.
            damped = (np.diff(in_springs, axis=0) * np.diff(moves[:, :, :3], axis=0)).sum(
                axis=(1, 2)
            )
            energies = energies._replace(
                strain=energies.strain - (in_springs * moves[:, :, :3])[1:].sum(axis=(1, 2)) / 2,
                inherent_work=energies.inherent_work - self._equations.lag * damped / step,
            )
            energies = record.with_energies(energies, moves, forces)
            responses |= record.responses(moves, forces)
        return energies, responses
