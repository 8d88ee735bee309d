"""A structure's hinges with gravity on them. It holds nothing of either engine."""

from __future__ import annotations

import hashlib
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from fivestep_core.arrays import Flags, Floats
from fivestep_core.damping import SpringDamping
from fivestep_core.hinges.coupled_set import CoupledSet
from fivestep_core.hinges.hinge import Hinge
from fivestep_core.laws.backbone import NEGLIGIBLE_STRENGTH
from fivestep_core.laws.law import LawKind, YieldLaw
from fivestep_core.ledger import Note

_LEAST_LIMIT = 1e-9  # m or rad: stands for a limit of zero


@dataclass(frozen=True, eq=False)
class HingeSet:
    """The hinges of a structure, with gravity on them.

    Forces are in N or N m, and deformations in m or rad.

    Attributes:
        hinges: The members' hinges, and then the springs' hinges. A coupled hinge has one entry for
            each of its forces. Any elastic links come last, with their slips as deformations.
        gravity: The load on each freedom, with the equivalents of the loads on the members.
        held_forces: The force in each hinge under the loads on its member, while every joint is
            held.
        gravity_forces: The force in each hinge under gravity, while every hinge is rigid.
        axial_forces: The axial force in each member under gravity, tension positive.
        residual_drifts: For each column and hinge, the drift ratio that a unit plastic deformation
            leaves, with the rows of the `drift_ratio` recorder.
        notes: What was assumed.
        slip_forces: What the elastic links' slips under gravity add to `gravity_forces`.
    """

    hinges: tuple[Hinge, ...]
    gravity: Floats
    held_forces: Floats
    gravity_forces: Floats
    axial_forces: Floats
    residual_drifts: Floats
    notes: tuple[Note, ...] = ()
    slip_forces: Floats | float = 0.0

    def __len__(self) -> int:
        return len(self.hinges)

    @cached_property
    def are_elastic_links(self) -> Flags:
        """Which entries follow an elastic curve, and never yield."""
        return np.array([hinge.is_elastic_link for hinge in self.hinges], dtype=bool)

    @cached_property
    def first_link(self) -> int:
        """The number of entries before the elastic links."""
        return len(self) - int(self.are_elastic_links.sum())

    def _part(self, part: slice, gravity_forces: Floats) -> HingeSet | None:
        if len(hinges := self.hinges[part]) in (0, len(self)):
            return self if hinges else None
        return replace(
            self,
            hinges=hinges,
            held_forces=self.held_forces[part],
            gravity_forces=gravity_forces[part],
            residual_drifts=self.residual_drifts[:, part],
            slip_forces=0.0,
        )

    @cached_property
    def without_links(self) -> HingeSet | None:
        """The hinges that yield, if there are any, with their forces once the links have slipped.

        It describes results. An analysis needs the links too.
        """
        return self._part(slice(self.first_link), self.gravity_forces + self.slip_forces)

    @cached_property
    def links(self) -> HingeSet | None:
        """The elastic links alone, if there are any."""
        return self._part(slice(self.first_link, None), self.gravity_forces)

    @cached_property
    def usual_forces(self) -> Floats:
        """The force that tolerances are relative to: each hinge's larger strength."""
        of_links = [link.elastic_law.usual_force for link in self.hinges[self.first_link :]]
        return np.concatenate([self.strengths.max(axis=0)[: self.first_link], of_links])

    @cached_property
    def coupled(self) -> CoupledSet:
        """The hinges that yield on a surface."""
        return CoupledSet(self.hinges)

    @property
    def count(self) -> int:
        """The number of hinges, with each coupled one counted once."""
        return len(self) - sum(law.size - 1 for law in self.coupled.laws)

    @cached_property
    def distinct_laws(self) -> list[tuple[YieldLaw, list[int]]]:
        """Each different law, with the numbers of the hinges that have it."""
        groups: dict[tuple[LawKind, YieldLaw], list[int]] = {}
        for number, hinge in enumerate(self.hinges):
            # Laws compare as tuples, so two kinds with the same numbers would be equal.
            groups.setdefault((hinge.law.kind, hinge.law), []).append(number)
        return [(law, numbers) for (_, law), numbers in groups.items()]

    @cached_property
    def are_gradual(self) -> Flags:
        """Which hinges have a law that is a smooth curve."""
        return np.array([hinge.law.is_gradual for hinge in self.hinges])

    @cached_property
    def strengths(self) -> Floats:
        """The size of the force at first yield, by sense (positive first) and hinge."""
        return np.array([(hinge.law.positive, hinge.law.negative) for hinge in self.hinges]).T

    @cached_property
    def rated_strengths(self) -> Floats:
        """The `strengths` to compare a demand with. A sense with no strength gets an infinite one.

        A strut that takes no tension opens freely, which is neither yielding nor overstress.
        """
        is_free = self.strengths <= NEGLIGIBLE_STRENGTH * self.strengths[::-1]
        return np.where(is_free | self.are_elastic_links, np.inf, self.strengths)

    @cached_property
    def can_yield(self) -> Flags:
        """Whether a deformation counts as yielding, by sense and hinge.

        It counts only where there is a strength or a limit.
        """
        return np.asarray(np.isfinite(self.rated_strengths) | np.isfinite(self.limits).any(axis=1))

    @cached_property
    def limits(self) -> Floats:
        """The size of the plastic deformation allowed, by sense, level (IO, LS, CP) and hinge."""
        both = [(hinge.limits, hinge.negative_limits or hinge.limits) for hinge in self.hinges]
        return np.array(both).transpose(1, 2, 0)

    @cached_property
    def compressed_members(self) -> list[int]:
        """The numbers of the members that have a hinge whose limits follow their compression."""
        return sorted({hinge.element for hinge in self.hinges if hinge.by_compression})

    def _limits_under(self, deformations: Floats, compressions: Floats) -> Floats:
        """The limits under these compressions.

        Only the limits of the senses that have yielded are calculated again.
        """
        limits = self.limits.copy()
        added = dict(zip(self.compressed_members, compressions.tolist(), strict=True))
        for sense, number in np.argwhere(deformations.reshape(2, -1) > 0).tolist():
            if (hinge := self.hinges[number]).by_compression:
                largest = added[hinge.element] - float(self.axial_forces[hinge.element])
                own = limits[sense, :, number]
                own[:] = np.minimum(own, hinge.by_compression[sense].limits(largest))
        return limits

    def usages(self, deformations: Floats, compressions: Floats | None = None) -> Floats:
        """The fraction of each limit that a history uses, by level and hinge.

        A level that has no limit takes that of the next.

        Args:
            deformations: The history's `hinge_deformation`.
            compressions: The most that it adds to each of `compressed_members`, in N.
        """
        limits = self.limits
        if compressions is not None:
            limits = self._limits_under(deformations, compressions)
        return np.asarray(np.maximum.accumulate(self.shares(deformations, limits)[::-1])[::-1])

    def shares(self, deformations: Floats, limits: Floats) -> Floats:
        """How much of a limit each hinge uses. Both moments of a coupled hinge get its whole share.

        Args:
            deformations: A history's `hinge_deformation`.
            limits: The plastic deformations allowed, by sense first and by hinge last.
        """
        by_sense = deformations.reshape(2, *[1] * (limits.ndim - 2), -1)
        shares = (by_sense / limits.clip(min=_LEAST_LIMIT)).max(axis=0)
        return self.coupled.shared(self.coupled.combined(shares, by_sense.max(axis=0).ravel()))

    @cached_property
    def failures(self) -> Floats:
        """The plastic deformation from which a hinge carries nothing, by sense and hinge."""
        failures = np.empty((2, len(self)))
        for law, numbers in self.distinct_laws:
            constants = law.compiled_constants()
            failures[:, numbers] = constants.b if constants.c else min(constants.a, constants.b)
            for sense, (_, loss) in enumerate(law.backbone_points()):
                failures[sense, numbers] = loss[loss[:, 1] <= 0, 0].min(initial=np.inf)
        return failures

    @cached_property
    def _is_exact_in_opensees(self) -> bool:
        return all(
            law.is_exact_in_opensees or all(self.hinges[number].surface for number in numbers)
            for law, numbers in self.distinct_laws
        )

    def as_cross_checked(self) -> HingeSet:
        """The same hinges, with laws that both engines follow exactly."""
        if self._is_exact_in_opensees:
            return self
        hinges = list(self.hinges)
        for law, numbers in self.distinct_laws:
            stand_in = law.as_cross_checked()
            for number in numbers:
                hinges[number] = replace(hinges[number], law=stand_in)
        return replace(self, hinges=tuple(hinges))

    def with_spring_damping(self, damping: SpringDamping) -> HingeSet:
        """The same hinges, with damping on the "elastic" or the "whole" deformation of springs.

        An elastic link is never damped whole, since an open gap would then carry a force.
        """
        are_whole = self.in_springs & ~self.are_elastic_links & (damping == "whole")
        if np.array_equal(are_whole, self.are_damped_whole):
            return self
        pairs = zip(self.hinges, are_whole.tolist(), strict=True)
        hinges = (replace(hinge, is_damped_whole=is_whole) for hinge, is_whole in pairs)
        return replace(self, hinges=tuple(hinges))

    def opensees_notes(self, is_in_opensees: bool) -> list[Note]:
        """What OpenSees changes: a warning if the results are its own, and otherwise a remark."""
        if self._is_exact_in_opensees:
            return []
        text = (
            "OpenSees has no material for the cyclic rule of some hinges. In OpenSees results and "
            "scripts, these hinges keep their backbones, but reload by the most similar rule that "
            "OpenSees has."
        )
        if is_in_opensees:
            return [Note("warning", text)]
        text += " The cross-check gives them a rule that both engines follow exactly."
        return [Note("approximated", text)]

    @cached_property
    def runaways(self) -> Floats:
        """The plastic deformation of each hinge at which the frame counts as collapsed."""
        return np.array([hinge.runaway for hinge in self.hinges])

    @cached_property
    def dashpots(self) -> Floats:
        """The coefficient of the dashpot in parallel with each hinge, in N m s/rad or N s/m."""
        return np.array([hinge.dashpot for hinge in self.hinges])

    @cached_property
    def least_yields(self) -> Floats:
        """The plastic deformation from which each hinge counts as having yielded."""
        return np.array([hinge.law.least_yield for hinge in self.hinges])

    @cached_property
    def losses(self) -> Floats:
        """The plastic deformation at which strength starts to fall, by sense and hinge."""
        return np.array([hinge.law.losses for hinge in self.hinges]).T

    @cached_property
    def are_rotations(self) -> Flags:
        """Which hinges rotate under a moment."""
        return np.array([hinge.is_rotation for hinge in self.hinges])

    @cached_property
    def in_springs(self) -> Flags:
        """Which hinges are in springs."""
        return np.array([hinge.in_spring for hinge in self.hinges])

    @cached_property
    def are_damped_whole(self) -> Flags:
        """Which hinges are in a spring whose whole deformation is damped. They are consecutive."""
        return np.array([hinge.is_damped_whole for hinge in self.hinges])

    @cached_property
    def fingerprint(self) -> str:
        """A hash of all the data that determines a result."""
        kinds = [int(hinge.law.kind) for hinge in self.hinges]
        digest = hashlib.sha256(repr((self.hinges, kinds)).encode())
        surfaces = {law: number for number, law in enumerate(dict.fromkeys(self.coupled.laws))}
        if surfaces:
            digest.update(repr((surfaces, [surfaces[law] for law in self.coupled.laws])).encode())
        for array in (self.gravity, self.held_forces):
            digest.update(array.tobytes())
        return digest.hexdigest()
