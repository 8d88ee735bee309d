"""The compiled code's hinges at the start of an analysis, once gravity is on them."""

from __future__ import annotations

import math
from itertools import product

import numpy as np

from builders.hinge_commands import GRAVITY_STEPS
from fivestep_core.arrays import Floats, Singles
from fivestep_core.errors import AnalysisError
from fivestep_core.hinges.hinge_set import HingeSet
from fivestep_core.laws.law import LawConstants
from verification.analysis.condensed import active_hinges as active
from verification.analysis.condensed import hinge_table as rows
from verification.analysis.condensed.arithmetic import aligned_zeros
from verification.analysis.condensed.hinge_slots import SLOT_ROWS, HingeState, activate
from verification.analysis.condensed.lanes import WIDTH
from verification.analysis.condensed.surface_table import (
    IS_FACTORISED,
    LARGEST_ROTATION,
    surface_tables,
)
from verification.analysis.hinge_record import CANNOT_CARRY_GRAVITY, HingeRecord, mechanism

_DRAG = 0.01  # of the stiffness with which the frame resists a link's slip


def _table_with_backbones(hinges: HingeSet) -> Floats:
    """A table of zeros, but for the backbone points of each law that has any."""
    backbones = [(law.backbone_points(), numbers) for law, numbers in hinges.distinct_laws]
    lengths = (len(curve) for senses, _ in backbones for sense in senses for curve in sense)
    table = np.zeros((rows.POINTS + max(lengths, default=0) * rows.POINT_ROWS, len(hinges)))
    points = table[rows.POINTS :].reshape(-1, rows.POINT_ROWS, len(hinges))
    for senses, numbers in backbones:
        for number, (side, (rise, loss)) in product(numbers, enumerate(senses)):
            table[rows.RISE_POINTS, number] = len(rise)
            table[rows.LOSS_POINTS + side, number] = len(loss)
            points[: len(rise), [rows.RISE_AT + side, rows.RISE_FORCE + side], number] = rise
            points[: len(loss), [rows.LOSS_AT + side, rows.LOSS_KEPT + side], number] = loss
    return table


class SettledHinges:
    """Hinges under gravity, from which any number of analyses can start.

    Args:
        hinges: With their forces under gravity while they are rigid.
        couplings: Bq, hinge by coordinate.
        stiffness: S, hinge by hinge.
        after: The end of a static analysis, to start from in place of gravity alone.
    """

    def __init__(
        self,
        hinges: HingeSet,
        couplings: Floats,
        stiffness: Singles,
        after: HingeState | None = None,
    ) -> None:
        self.hinges, self._couplings, self._stiffness = hinges, couplings, stiffness
        self._by_coordinate = aligned_zeros(couplings.shape[1], len(couplings), np.float32(0))
        self._by_coordinate[:, : len(hinges)] = couplings.T
        if after is not None:
            self._rest_at(after)
            return
        self._table = table = _table_with_backbones(hinges)
        constants = [hinge.law.compiled_constants() for hinge in hinges.hinges]
        table[: len(LawConstants._fields)] = np.transpose(constants)
        table[rows.KIND] = [hinge.law.kind for hinge in hinges.hinges]
        table[rows.GRADUAL] = hinges.are_gradual
        table[rows.KEPT] = 1.0
        table[rows.RUNAWAY] = hinges.runaways
        table[rows.SCALE] = hinges.usual_forces
        table[[rows.UPPER, rows.LOWER]] = hinges.strengths * [[1], [-1]] * ~hinges.are_gradual
        # A spring keeps its slot, since a gradual law must follow every step.
        table[rows.KEEPS_SLOT] = hinges.in_springs & ~hinges.are_elastic_links
        table[rows.SURFACE] = rows.ALONE
        coupled = hinges.coupled
        for number, (law, entries) in enumerate(zip(coupled.laws, coupled.entries, strict=True)):
            table[rows.SURFACE, entries] = [number] + [rows.COUPLED_MOMENT] * len(law.moments)
            table[rows.HARDENING, entries] = law.hardening
            table[rows.UPPER, entries], table[rows.LOWER, entries] = math.inf, -math.inf
        self._fibres, self._surfaces = surface_tables(coupled)
        self._put_gravity_on()

    def _rest_at(self, state: HingeState) -> None:
        self._table = state.table.copy()
        self._fibres, self._surfaces = state.fibres.copy(), state.surfaces.copy()
        self._table[rows.AT_REST] = self._table[rows.FORCE]
        self._surfaces[:, IS_FACTORISED] = 0.0  # the next analysis has another stiffness

    def _put_gravity_on(self) -> None:
        # Under gravity no coordinate is held: each gives by the whole of its load.
        state = self.start(np.ones(len(self._by_coordinate)))
        coordinates, loads = np.zeros((2, len(state.compliance)))
        steps, kept = 0, 0.0
        # Between two slack braces a frame could rest anywhere. A slight drag on the links keeps it
        # in the middle, and the last step is solved without that drag.
        own = self._stiffness.diagonal() - (self._couplings**2).sum(axis=1)
        drag = _DRAG * own.clip(min=0.0) * self.hinges.are_elastic_links
        least_steps = GRAVITY_STEPS + (0 if self.hinges.links is None else 2)
        # Strength is lost after a step, so the last loss needs one more step to take effect.
        while steps < least_steps or state.table[rows.KEPT].sum() < kept - 1e-6:
            steps, kept = steps + 1, state.table[rows.KEPT].sum()
            state.table[rows.VISCOSITY] = drag * (steps < least_steps)
            if steps <= GRAVITY_STEPS:
                state.table[rows.AT_REST] += self.hinges.gravity_forces / GRAVITY_STEPS
            if not active.static_step(state, coordinates, loads):
                cause = mechanism(self.hinges, state.table[rows.PLASTIC]) or "it did not converge"
                raise AnalysisError(f"{CANNOT_CARRY_GRAVITY}: {cause}")
            coordinates += loads
        self._rest_at(state)

    @property
    def deformations(self) -> Floats:
        """The plastic deformations under gravity alone, in m or rad."""
        return np.asarray(self._table[rows.PLASTIC])

    @property
    def forces(self) -> Floats:
        """The forces under gravity alone, in N or N m."""
        return np.asarray(self._table[rows.FORCE])

    def start(self, compliance: Floats, lag: float = 0.0, step: float = math.inf) -> HingeState:
        """A state of its own for one analysis. In a history, `lag` is s and `step` is h."""
        table, count = self._table.copy(), len(self.hinges)
        lags = lag / step * ~self.hinges.are_damped_whole
        table[rows.VISCOSITY] = self.hinges.dashpots / step
        table[rows.MOVE_FACTOR] = 1 + lags
        table[rows.RATE_FACTOR] = 1 + 2 * lags
        state = HingeState(
            table=table,
            stiffness=self._stiffness,
            couplings=self._couplings,
            by_coordinate=self._by_coordinate,
            elastic=aligned_zeros(1, count, np.float32(0))[0],
            compliance=compliance,
            scratch=np.zeros(len(compliance)),
            first_damped_whole=self.hinges.first_link - int(self.hinges.are_damped_whole.sum()),
            first_link=self.hinges.first_link,
            in_use=np.zeros(2, np.intp),
            hinge_in=np.zeros(count, np.intp),
            slot_of=np.full(count, -1, np.intp),
            slots=aligned_zeros(SLOT_ROWS, count, np.float64(0)),
            # Of this and of `known`, only the part in use takes memory.
            matrix=np.zeros((count, count + -count % WIDTH), np.float32),
            turn_of=np.full(count, -1, np.intp),
            known=np.empty((count, count), np.float32),
            fibres=self._fibres.copy(),
            surfaces=self._surfaces.copy(),
            moving=np.zeros(len(self._surfaces), np.intp),
            chosen=np.zeros(count, np.intp),
        )
        for hinge in np.flatnonzero(table[rows.KEEPS_SLOT]).tolist():
            activate(state, hinge)
        return state

    def record(self, state: HingeState) -> HingeRecord:
        """What the hinges have done so far."""
        table = state.table
        return HingeRecord(
            deformations=table[rows.FURTHEST : rows.FURTHEST + 2],
            forces=table[rows.LARGEST_FORCE : rows.LARGEST_FORCE + 2],
            change=table[rows.PLASTIC] - self.deformations,
            resultants=state.surfaces[:, LARGEST_ROTATION],
        )
