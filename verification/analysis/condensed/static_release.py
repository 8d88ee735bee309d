"""Whether a frame stands once its history has ended, for either engine.

A viscous damper carries no static force, so a frame that leans on its dampers creeps to the
ground. Here the forces of the dampers, of inertia and of inherent damping are all taken away at
once, and the plastic deformations are kept. The hinges then feel only gravity, with the model's
P-Delta. Each move of their solver lowers the frame's energy, as creep does, so it ends in a stable
equilibrium or runs away.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from fivestep_core.arrays import Floats
from fivestep_core.errors import AnalysisError
from verification.analysis.condensed import hinge_table as rows
from verification.analysis.condensed.active_hinges import static_step
from verification.analysis.condensed.hinge_slots import MOVE, HingeState
from verification.analysis.condensed.hinge_states import SettledHinges
from verification.analysis.hinge_record import HELD_BY_DAMPERS, UNABLE_TO_STAND, mechanism
from verification.analysis.history import Collapse, History
from verification.analysis.model import AnalysisModel

_UNDECIDED = "the check that the frame stands at the end of the record did not converge"

_MOST_STEPS = 1000
_NO_STRENGTH = 1e-5  # a share of a hinge's first strength: so small a loss or remainder is none
_NO_STIFFNESS = 1e-6  # a share of a hinge's own stiffness, above the round-off of single precision
_LEAST_SWAY = 1e-3  # the drift ratio of a sway mechanism, for 1 rad or 1 m in its hinges


class StaticRelease:
    """Takes every force but gravity off a frame with hinges.

    Args:
        model: It says what a frame that does not stand counts as.
        settled: Its hinges under gravity.
        own_stiffness: Of each hinge's element, with its joints held, in N/m or N m/rad.
    """

    def __init__(self, model: AnalysisModel, settled: SettledHinges, own_stiffness: Floats) -> None:
        self._settled, self._own_stiffness = settled, own_stiffness
        self._check = model.standing_check
        self._collapse_drift_ratio = model.collapse_drift_ratio
        self._cause = HELD_BY_DAMPERS if model.dampers else UNABLE_TO_STAND

    def checked(self, history: History, state: HingeState, end: float) -> History:
        """The history, with a collapse or an `instability` if the frame does not stand after it.

        Args:
            history: Its peaks stay as they are.
            state: The hinges after its last step. They are not changed.
            end: The time of that step, in s of the record.

        Raises:
            AnalysisError: If it is not known whether the frame stands, and it must.
        """
        if history.collapse or self._check == "none":
            return history
        if stands := self._stands(state):
            return self._with_links_at_rest(history, state)
        if self._check == "warning":
            return replace(history, instability=_UNDECIDED if stands is None else self._cause)
        if stands is None:
            raise AnalysisError(_UNDECIDED)
        return replace(history, collapse=Collapse(end, self._cause))

    def _with_links_at_rest(self, history: History, state: HingeState) -> History:
        """The residual drift, with each elastic link as far open as the frame at rest leaves it."""
        hinges = self._settled.hinges
        if hinges.links is None or hinges.without_links is None:
            return history
        rigid = state._replace(table=state.table.copy())
        rigid.table[[rows.LOWER, rows.UPPER], : hinges.first_link] = [[-np.inf], [np.inf]]
        released, _ = self._step(rigid, self._forces_at_rest(state))
        change = released.table[rows.PLASTIC] - self._settled.deformations
        residual = {"residual_drift_ratio": np.abs(hinges.residual_drifts @ change)}
        return replace(history, peaks={**history.peaks, **residual})

    def _forces_at_rest(self, state: HingeState) -> Floats:
        """With no load on them, the coordinates follow the plastic deformations alone."""
        change = state.table[rows.PLASTIC] - self._settled.deformations
        return np.asarray(state.table[rows.AT_REST] + state.couplings @ (change @ state.couplings))

    def _stands(self, state: HingeState) -> bool | None:
        """Whether a stable equilibrium is left. None if the solver could not tell."""
        table = state.table
        if np.array_equal(table[rows.PLASTIC], self._settled.deformations):
            return True
        forces = self._forces_at_rest(state)
        are_rigid = (table[rows.LOWER] <= forces) & (forces <= table[rows.UPPER])
        if are_rigid.all() and not len(state.surfaces):
            return not (self._has_fallen(table[rows.PLASTIC]) or self._has_free_mechanism(state))
        for _ in range(_MOST_STEPS):
            kept = state.table[rows.KEPT]
            state, is_solved = self._step(state, forces)
            forces, deformations = state.table[[rows.FORCE, rows.PLASTIC]]
            if not is_solved:
                # A spring has no runaway to stop at, so its move grows until the solver gives up.
                slots = slice(state.in_use[0])
                if not mechanism(self._settled.hinges, deformations):
                    deformations[state.hinge_in[slots]] += state.slots[MOVE, slots]
                return False if self._has_fallen(deformations) else None
            if self._has_fallen(deformations):
                return False
            # Strength is lost at the end of a step. The other hinges must then take up that force.
            if (kept - state.table[rows.KEPT]).max() < _NO_STRENGTH:
                return not self._has_free_mechanism(state)
        return None

    def _step(self, state: HingeState, forces: Floats) -> tuple[HingeState, bool]:
        """The state after the hinges yield under these forces, and whether it was solved."""
        # A new state has no moves as its first guess, which could leap over an equilibrium.
        count = len(state.compliance)
        resumed = SettledHinges(self._settled.hinges, state.couplings, state.stiffness, state)
        released = resumed.start(np.ones(count))
        released.table[rows.AT_REST] = forces
        return released, static_step(released, np.zeros(count), np.zeros(count))

    def _has_fallen(self, deformations: Floats) -> bool:
        """Whether these plastic deformations pass the limits that end a history."""
        hinges = self._settled.hinges
        if not np.isfinite(deformations).all() or mechanism(hinges, deformations):
            return True
        drift_ratios = hinges.residual_drifts @ (deformations - self._settled.deformations)
        return bool(np.abs(drift_ratios).max(initial=0.0) > self._collapse_drift_ratio)

    def _has_free_mechanism(self, state: HingeState) -> bool:
        """Whether the hinges with no strength left let the frame fall or sway, however upright.

        A joint that is free to spin is no such mechanism, since nothing else moves with it.
        """
        failed = np.flatnonzero(state.table[rows.KEPT] < _NO_STRENGTH)
        if not failed.size:
            return False
        couplings, roots = state.couplings[failed], np.sqrt(self._own_stiffness[failed])
        stiffness = state.stiffness[np.ix_(failed, failed)] - couplings @ couplings.T
        shares, shapes = np.linalg.eigh(stiffness / np.outer(roots, roots))
        if shares[0] < -_NO_STIFFNESS:
            return True
        mechanisms = np.linalg.qr(shapes[:, shares < _NO_STIFFNESS] / roots[:, None])[0]
        sways = self._settled.hinges.residual_drifts[:, failed] @ mechanisms
        return bool(np.linalg.norm(sways, axis=1).max(initial=0.0) > _LEAST_SWAY)
