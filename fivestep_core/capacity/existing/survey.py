"""Every place of a frame that a code for existing buildings checks, with its capacity."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from fivestep_core.arrays import Floats, Indices
from fivestep_core.capacity.existing.basis import SurveyBasis
from fivestep_core.capacity.existing.bent_sections import stacked
from fivestep_core.capacity.existing.hinge_limits import LimitedHinge, limited_hinges
from fivestep_core.capacity.existing.joints import Joints, find_joints
from fivestep_core.capacity.existing.sections import (
    ShearedSection,
    SpanReview,
    SteelSection,
    TurningSection,
)
from fivestep_core.capacity.existing.spans import Station, find_spans
from fivestep_core.codes.existing.concrete import BentSection
from fivestep_core.codes.existing.member_rules import LIFE_SAFETY_SHARE
from fivestep_core.codes.existing.steel import MOST_AXIAL_RATIO, SLENDER_CLASS
from fivestep_core.frame.model import Frame
from fivestep_core.hinges.concrete import ConcreteMember
from fivestep_core.hinges.hinge import Hinge
from fivestep_core.hinges.hinge_set import HingeSet
from fivestep_core.hinges.rules import AutomaticHinge, MemberMaterial
from fivestep_core.loading.gravity_state import GravityState

# A capacity of nothing, as of a plain bar's lap with no hooks, is given these, to keep it finite.
LEAST_ROTATION, LEAST_SHEAR = 1e-5, 100.0  # rad and N


@dataclass(frozen=True, eq=False)
class Survey:
    """What is checked in a frame, and what cannot be.

    Attributes:
        basis: The basis of the assessment.
        turning: The sections whose chord rotation is checked.
        sheared: The sections whose shear is checked.
        turning_spans: The number of the span of each of `turning`.
        sheared_spans: The number of the span of each of `sheared`.
        joints: The joints, both checked and unchecked.
        hinges: The hinges that are checked against their own limits, or against a steel brace's.
        materials: The steel or concrete of each member in `turning`, by the member's number.
        without_rotation: The labels of the members whose capacity in bending is not known.
        without_shear: The labels of the members whose shear strength is not known.
        by_own_limits: The labels of the members whose hinges' limits stand in for the code's.
    """

    basis: SurveyBasis
    turning: tuple[TurningSection, ...] = ()
    sheared: tuple[ShearedSection, ...] = ()
    turning_spans: tuple[int, ...] = ()
    sheared_spans: tuple[int, ...] = ()
    joints: Joints = field(default_factory=Joints)
    hinges: tuple[LimitedHinge, ...] = ()
    materials: Mapping[int, MemberMaterial] = field(default_factory=dict)
    without_rotation: tuple[str, ...] = ()
    without_shear: tuple[str, ...] = ()
    by_own_limits: tuple[str, ...] = ()

    @property
    def has_gaps(self) -> bool:
        """Whether any member or joint that the code checks is not checked here."""
        of_joints = self.joints.unknown or self.joints.strengthened
        return bool(self.without_rotation or self.without_shear or of_joints)

    @cached_property
    def concrete(self) -> dict[int, ConcreteMember]:
        """The concrete members among `materials`."""
        return {n: own for n, own in self.materials.items() if isinstance(own, ConcreteMember)}

    @cached_property
    def _turning_concrete(self) -> tuple[Indices, BentSection]:
        """The rows of the concrete sections, and those sections in each sense in turn."""
        senses = {
            row: section.capacity
            for row, section in enumerate(self.turning)
            if not isinstance(section.capacity, SteelSection)
        }
        sections = [both[sense] for sense in (0, 1) for both in senses.values()]
        return np.array(list(senses), np.intp), stacked(sections)

    @cached_property
    def _turning_steel(self) -> tuple[Indices, Floats, Floats]:
        """The rows of the steel sections, their values, and their multiples by limit state."""
        sections = {
            row: section.capacity
            for row, section in enumerate(self.turning)
            if isinstance(section.capacity, SteelSection)
        }
        multiples = [self.basis.rules.steel_rotations(s.steel_class) for s in sections.values()]
        values = np.reshape([section[:2] for section in sections.values()], (-1, 2))
        return np.array(list(sections), np.intp), values.T, np.reshape(multiples, (-1, 3)).T

    def rotation_capacities(self, compressions: Floats) -> tuple[Floats, Floats]:
        """The chord rotations of `turning`, in rad: at yield, and allowed at each limit state.

        Args:
            compressions: The largest and the least compression of each section, in N, with a row
                for each section. The worse one counts.

        Returns:
            Sense by section, and limit state by sense by section.
        """
        rules, count = self.basis.rules, len(self.turning)
        at_yield, allowed = np.empty((2, count)), np.empty((3, 2, count))
        rows, sections = self._turning_concrete
        loads = np.tile(compressions[rows], (2, 1))
        first = rules.yield_rotation(sections, loads).min(axis=1).reshape(2, -1)
        last = rules.ultimate_rotation(sections, loads).min(axis=1).reshape(2, -1)
        significant = LIFE_SAFETY_SHARE * last
        at_yield[:, rows] = first
        allowed[:, :, rows] = np.minimum(first, significant), significant, last
        rows, (unloaded, squash_loads), multiples = self._turning_steel
        ratios = np.abs(compressions[rows]).max(axis=1) / squash_loads
        at_yield[:, rows] = first = unloaded * (1 - ratios)
        elastic = np.array(rules.steel_rotations(SLENDER_CLASS))[:, None]
        allowed[:, :, rows] = (first * np.where(ratios > MOST_AXIAL_RATIO, elastic, multiples))[
            :, None
        ]
        return np.maximum(at_yield, LEAST_ROTATION), np.maximum(allowed, LEAST_ROTATION)

    @cached_property
    def _sheared_concrete(self) -> tuple[Indices, BentSection, Floats]:
        """The rows of the concrete sections, those sections, and every other row's strength."""
        capacities = [section.capacity for section in self.sheared]
        sections = {row: own for row, own in enumerate(capacities) if isinstance(own, BentSection)}
        fixed = [math.nan if isinstance(own, BentSection) else own for own in capacities]
        return np.array(list(sections), np.intp), stacked(list(sections.values())), np.array(fixed)

    def shear_strengths(self, compressions: Floats, ductilities: Floats) -> Floats:
        """The strengths of `sheared`, in N, with a column for each column of `compressions`.

        Args:
            compressions: The axial compressions, in N, with a row for each section.
            ductilities: The ductility of each section's span: its largest chord rotation over its
                chord rotation at yield.
        """
        rows, sections, fixed = self._sheared_concrete
        strengths = np.repeat(fixed[:, None], compressions.shape[1], axis=1)
        strengths[rows] = self.basis.rules.shear_strength(
            sections, compressions[rows], ductilities[rows, None]
        )
        return np.maximum(strengths, LEAST_SHEAR)


def _has_own_limits(review: SpanReview, hinges: HingeSet | None, covered: Collection[int]) -> bool:
    """Whether the span can yield, and each hinge that no chord rotation covers has a limit.

    The limits of a commercial model's automatic hinges are ASCE 41's, and do not count.
    """
    members = (review.span.frame.members[number] for number in review.span.members)
    if any(isinstance(h.rule, AutomaticHinge) for own in members for h in own.assigned_hinges):
        return False
    others = [number for number in review.moment_hinges if number not in covered]
    return bool(hinges and others and np.isfinite(hinges.limits[:, :, others]).any(axis=1).all())


def _labels(frame: Frame, stations: Sequence[Station]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(frame.members[station.member].drawn_label for station in stations))


def survey_frame(
    frame: Frame, gravity: GravityState, hinges: HingeSet | None, basis: SurveyBasis
) -> Survey:
    """Find what is checked in a frame. `hinges` is None if its histories are elastic."""
    by_member: dict[int, list[tuple[int, Hinge]]] = defaultdict(list)
    for number, hinge in enumerate(hinges.hinges if hinges else ()):
        if not hinge.in_spring:
            by_member[hinge.element].append((number, hinge))
    turning: list[tuple[int, TurningSection]] = []
    sheared: list[tuple[int, ShearedSection]] = []
    materials: dict[int, MemberMaterial] = {}
    covered: set[int] = set()
    without_rotation: list[Station] = []
    without_shear: list[Station] = []
    by_own_limits: list[Station] = []
    reviews = (SpanReview(span, gravity, by_member, basis) for span in find_spans(frame))
    for number, review in enumerate(review for review in reviews if review.can_bend):
        unknown: list[Station] = []
        for section in review.turning_sections():
            if isinstance(section, Station):
                unknown.append(section)
                continue
            turning.append((number, section))
            covered.update(hinge for hinge, _ in section.hinges)
            if (material := review.material(section.station)) is not None:
                materials[section.station.member] = material
        if unknown:
            has_limits = _has_own_limits(review, hinges, covered)
            (by_own_limits if has_limits else without_rotation).extend(unknown)
        for cut in review.sheared_sections():
            if not isinstance(cut, Station):
                sheared.append((number, cut))
            elif not review.has_shear_hinge:
                without_shear.append(cut)
    return Survey(
        basis=basis,
        turning=tuple(section for _, section in turning),
        sheared=tuple(section for _, section in sheared),
        turning_spans=tuple(number for number, _ in turning),
        sheared_spans=tuple(number for number, _ in sheared),
        joints=find_joints(frame, gravity, basis),
        hinges=tuple(limited_hinges(frame, hinges, covered, basis.confidence) if hinges else ()),
        materials=materials,
        without_rotation=_labels(frame, without_rotation),
        without_shear=_labels(frame, without_shear),
        by_own_limits=_labels(frame, by_own_limits),
    )
