"""A structure's hinges with gravity on them. It holds nothing of either engine."""

from __future__ import annotations

import hashlib
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from fivestep_core.arrays import Flags, Floats
from fivestep_core.hinges.hinge import Hinge
from fivestep_core.laws.backbone import BackboneLaw, YieldLaw
from fivestep_core.ledger import Note


@dataclass(frozen=True, eq=False)
class HingeSet:
    """Forces are in N or N m, and deformations in m or rad.

    Attributes:
        hinges: Those of the members, and then those of the springs.
        gravity: The load on each freedom, with the equivalents of the loads on the members.
        held_forces: In each hinge under the loads on its member, while every joint is held.
        gravity_forces: In each hinge under gravity, while every hinge is rigid.
        axial_forces: In each member under gravity, tension positive.
        residual_drifts: Column by hinge: the drift ratio that a unit plastic deformation leaves,
            with the rows of the `drift_ratio` recorder.
        notes: What was assumed.
    """

    hinges: tuple[Hinge, ...]
    gravity: Floats
    held_forces: Floats
    gravity_forces: Floats
    axial_forces: Floats
    residual_drifts: Floats
    notes: tuple[Note, ...] = ()

    def __len__(self) -> int:
        return len(self.hinges)

    @cached_property
    def strengths(self) -> Floats:
        """Sense by hinge: the size of the force at first yield, positive and then negative."""
        return np.array([(one.law.positive, one.law.negative) for one in self.hinges]).T

    @cached_property
    def limits(self) -> Floats:
        """Sense by level by hinge: the size of the plastic deformation allowed at IO, LS and CP."""
        both = [(one.limits, one.negative_limits or one.limits) for one in self.hinges]
        return np.array(both).transpose(1, 2, 0)

    def usages(self, deformations: Floats) -> Floats:
        """Level by hinge: how much of each limit a history's `hinge_deformation` uses."""
        return np.asarray((deformations.reshape(2, 1, -1) / self.limits).max(axis=0))

    @cached_property
    def _stand_ins(self) -> dict[YieldLaw, BackboneLaw]:
        laws = {one.law for one in self.hinges if isinstance(one.law, BackboneLaw)}
        return {law: law.as_cross_checked() for law in laws if not law.is_exact_in_opensees}

    def as_cross_checked(self) -> HingeSet:
        """With laws that both engines follow exactly."""
        hinges = (replace(one, law=self._stand_ins.get(one.law, one.law)) for one in self.hinges)
        return replace(self, hinges=tuple(hinges)) if self._stand_ins else self

    def opensees_notes(self, is_in_opensees: bool) -> list[Note]:
        """What OpenSees changes: a warning if the results are its own, and otherwise a remark."""
        if not self._stand_ins:
            return []
        text = (
            "OpenSees has no material for the cyclic rule of some hinges. In its results and "
            "scripts they keep their backbones, but reload by the nearest rule that it has."
        )
        if is_in_opensees:
            return [Note("warning", text)]
        text += " The cross-check gives them a rule that both engines follow exactly."
        return [Note("approximated", text)]

    @cached_property
    def runaways(self) -> Floats:
        """The plastic deformation of each at which the frame has collapsed."""
        return np.array([hinge.runaway for hinge in self.hinges])

    @cached_property
    def dashpots(self) -> Floats:
        """That beside each, in N m s/rad or N s/m."""
        return np.array([hinge.dashpot for hinge in self.hinges])

    @cached_property
    def least_yields(self) -> Floats:
        """The plastic deformation from which each counts as having yielded."""
        return np.array([hinge.law.least_yield for hinge in self.hinges])

    @cached_property
    def losses(self) -> Floats:
        """Sense by hinge: the plastic deformation at which it starts to lose strength."""
        return np.array([hinge.law.losses for hinge in self.hinges]).T

    @cached_property
    def are_rotations(self) -> Flags:
        """Which turn under a moment."""
        return np.array([hinge.is_rotation for hinge in self.hinges])

    @cached_property
    def in_springs(self) -> Flags:
        """Which are those of springs."""
        return np.array([hinge.in_spring for hinge in self.hinges])

    @cached_property
    def fingerprint(self) -> str:
        """A hash of all in it that determines a result."""
        digest = hashlib.sha256(repr(self.hinges).encode())
        for array in (self.gravity, self.held_forces):
            digest.update(array.tobytes())
        return digest.hexdigest()
