"""The force-controlled actions of a frame, and their demand over capacity with a code's factors."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from fivestep_core.arrays import Floats
from fivestep_core.capacity.capacities import Capacities
from fivestep_core.capacity.force_limits import ForceLimit, Mode, force_limit
from fivestep_core.capacity.known_strengths import KnownStrengths, hardening_ratio
from fivestep_core.codes.acceptance import ForceFactors, ForceRule
from fivestep_core.frame.axes import is_horizontal
from fivestep_core.frame.model import BOTH_ENDS, END_FORCES, Frame, Member
from fivestep_core.hinges.hinge import Hinge
from fivestep_core.hinges.hinge_set import HingeSet
from fivestep_core.hinges.releases import can_act
from fivestep_core.loading.gravity_state import GravityState

_STEEL_MODULUS = 150e9  # Pa: a section that is stiffer is of steel


class ForceAction(NamedTuple):
    """The compression or one shear of one member.

    Attributes:
        limit: Its expected strength, and its force under gravity.
        is_steel: False for concrete, and for any material that is not known to be steel.
        reach: The most that an earthquake can add to it before the member's own hinges form a
            mechanism, in N. It is infinite if they set no such limit.
    """

    limit: ForceLimit
    is_steel: bool
    reach: float = math.inf

    @property
    def weights(self) -> Floats:
        """The weights on the member's 12 end forces.

        The seismic force is the same all along the member.
        """
        return np.asarray(self.limit.weights[0])


def _largest_moments(frame: Frame, gravity: GravityState, hinge: Hinge) -> Floats:
    """The largest moment, with hardening, that a hinge can carry in each sense, in N m."""
    law, member = hinge.law, frame.members[hinge.element]
    moments = np.array([law.positive, law.negative])
    if not is_horizontal(frame, member):
        # A change of axial force can make a column stronger than it is under gravity.
        axial_force = float(gravity.section_forces(hinge.element, 0.5)[0])
        end = round(hinge.place or 0.0)
        known = KnownStrengths(frame, member, end, [member], frame.length(member), axial_force)
        on_surface = known.surface_points()[:, 2 if hinge.force == "m3" else 1]
        moments = np.maximum(moments, np.abs(on_surface).max(initial=0.0))
    return np.asarray(moments * hardening_ratio(law, hinge.limits))


def _shear_reach(
    frame: Frame, gravity: GravityState, limit: ForceLimit, hinges: Sequence[Hinge]
) -> float:
    """The largest shear that a member's two outermost hinges or releases allow, (M_i + M_j) / L."""
    member = frame.members[limit.member]
    moment = "m3" if limit.weights[0, END_FORCES.index("m3")] else "m2"
    caps = {float(end): np.zeros(2) for end in BOTH_ENDS if not can_act(frame, member, moment, end)}
    own = {hinge.place or 0.0: hinge for hinge in hinges if hinge.force == moment}
    if len(places := sorted({*caps, *own})) < 2:
        return math.inf
    ends = places[0], places[-1]
    near, far = (
        caps[at] if at in caps else _largest_moments(frame, gravity, own[at]) for at in ends
    )
    at_rest = [gravity.section_forces(limit.member, at)[END_FORCES.index(moment)] for at in ends]
    swing = (near + far[::-1]).max() + abs(at_rest[1] - at_rest[0])
    return float(swing / ((ends[1] - ends[0]) * gravity.loads.lengths[limit.member]))


def _limits(
    gravity: GravityState, capacities: Capacities, hinges: HingeSet | None
) -> Iterator[ForceLimit]:
    for number in capacities.column_hinges if hinges else ():
        assert hinges is not None
        hinge, strength = hinges.hinges[number], float(hinges.rated_strengths[1, number])
        name = f'Compression of member "{hinge.label}"'
        strengths = [(end, math.inf, strength) for end in BOTH_ENDS]
        yield force_limit(gravity, hinge.element, Mode.COMPRESSION, name, "p", strengths)
    yield from (own for own in capacities.limits if own.mode in (Mode.COMPRESSION, Mode.SHEAR))


def force_actions(
    frame: Frame,
    gravity: GravityState,
    capacities: Capacities,
    hinges: HingeSet | None,
    yields: bool,
) -> tuple[ForceAction, ...]:
    """Each compression and shear whose strength is known. If the frame `yields`, hinges cap it."""
    by_member: dict[int, list[Hinge]] = defaultdict(list)
    for hinge in hinges.hinges if hinges and yields else ():
        if not hinge.in_spring:
            by_member[hinge.element].append(hinge)
    return tuple(
        ForceAction(
            limit,
            frame.members[limit.member].section.modulus > _STEEL_MODULUS,
            _shear_reach(frame, gravity, limit, by_member[limit.member])
            if limit.mode is Mode.SHEAR and yields
            else math.inf,
        )
        for limit in _limits(gravity, capacities, hinges)
    )


def is_named(member: Member, names: Sequence[str]) -> bool:
    """Whether `names` has a member's label or the label of its section."""
    return any(name in names for name in (member.label, member.drawn_label, member.section.label))


class FactoredUsage:
    """Gives the demand over capacity of each action, with the factors of one rule."""

    def __init__(self, frame: Frame, actions: Sequence[ForceAction], rule: ForceRule) -> None:
        planes = [action.limit.planes for action in actions]
        self._starts = np.cumsum([0, *map(len, planes)])[:-1]
        self._owners = np.repeat(np.arange(len(actions)), list(map(len, planes)))
        self._reaches = np.array([action.reach for action in actions])
        are_ordinary = (
            is_named(frame.members[action.limit.member], rule.ordinary_members)
            for action in actions
        )
        own = [rule.ordinary if is_ordinary else rule.critical for is_ordinary in are_ordinary]
        self._own = np.hstack(list(map(self._terms, actions, own)))
        self._capped = np.hstack([self._terms(action, rule.capped) for action in actions])

    @staticmethod
    def _terms(action: ForceAction, factors: ForceFactors) -> Floats:
        """For each plane: the usage for a unit seismic force, and the usage by gravity."""
        steel, compression, shear = factors.strengths
        of_concrete = shear if action.limit.mode is Mode.SHEAR else compression
        near, far, gravity = action.limit.planes.T
        at_rest = np.outer(factors.gravity, gravity).max(axis=0)
        terms = np.array([factors.seismic * (near + far), at_rest])
        return np.asarray(terms / (steel if action.is_steel else of_concrete))

    def _usage(self, terms: Floats, seismic: Floats) -> Floats:
        slopes, at_rest = terms
        forces = np.where(slopes > 0, *seismic[:, self._owners])
        return np.maximum.reduceat(np.abs(slopes) * forces + at_rest, self._starts)

    def __call__(self, peaks: Floats) -> Floats:
        """Each action's demand over capacity.

        `peaks` are the most that a history adds to each action, in N, in each sense in turn.
        """
        seismic = peaks.reshape(2, -1).clip(min=0.0)
        is_capped = np.isfinite(self._reaches)
        # Damping forces can carry a shear a little past that of the mechanism.
        at_mechanism = np.maximum(seismic, np.where(is_capped, self._reaches, 0.0))
        capped = np.where(is_capped, self._usage(self._capped, at_mechanism), np.inf)
        return np.asarray(np.minimum(self._usage(self._own, seismic), capped).clip(min=0.0))
