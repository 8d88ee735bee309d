"""The sections of a span at which its chord rotation and its shear are checked."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from fivestep_core.capacity.existing.basis import SurveyBasis
from fivestep_core.capacity.existing.bent_sections import bent_section, can_be_bent, has_known_ties
from fivestep_core.capacity.existing.spans import (
    BENDING,
    SHEARS,
    Signal,
    Span,
    Station,
    face_share,
    section_force,
)
from fivestep_core.capacity.roles import is_loaded_across
from fivestep_core.codes.existing import steel
from fivestep_core.codes.existing.concrete import BentSection
from fivestep_core.frame.model import Member
from fivestep_core.hinges.concrete import ConcreteMember
from fivestep_core.hinges.hinge import Hinge
from fivestep_core.hinges.materials import member_material
from fivestep_core.hinges.rules import MemberMaterial
from fivestep_core.hinges.steel import SteelMember
from fivestep_core.hinges.tapers import section_at
from fivestep_core.loading.gravity_state import GravityState

_END_ZONE = 0.15  # of a span: a hinge within it is that of the end
_SHEAR_YIELD = 1 / math.sqrt(3) / 0.6  # the Eurocodes' stress, over that of `SteelMember`


class SteelSection(NamedTuple):
    """A steel section, with its yield stress divided by the confidence factor.

    Attributes:
        yield_rotation: Its chord rotation at yield under no axial force, in rad.
        squash_load: A fy, in N.
        steel_class: The section's class, from 1 to 4.
    """

    yield_rotation: float
    squash_load: float
    steel_class: int


class TurningSection(NamedTuple):
    """A section whose chord rotation is checked: the elastic part plus the hinges' rotation.

    Attributes:
        station: The place of the section.
        name: The name in messages, such as `M3 of member "C1", end i`.
        compression: The axial compression, in N.
        elastic: The elastic part of the rotation, in rad, with the sign of the span's moments.
        hinges: The number of each hinge that adds to it, with the sign by which it does.
        capacity: The concrete section in the positive and the negative sense, or the steel one.
        is_round: Whether it is a concrete circle, in which both planes act together.
    """

    station: Station
    name: str
    compression: Signal
    elastic: Signal
    hinges: tuple[tuple[int, int], ...]
    capacity: tuple[BentSection, ...] | SteelSection
    is_round: bool


class ShearedSection(NamedTuple):
    """A section whose shear is checked.

    Attributes:
        station: The place of the section.
        name: The name in messages, such as `V2 of member "C1", end i`.
        compression: The axial compression, in N.
        shear: The shear force, in N.
        capacity: The concrete section; or a strength, in N, that is constant.
        is_round: Whether it is a concrete circle, in which both planes act together.
    """

    station: Station
    name: str
    compression: Signal
    shear: Signal
    capacity: BentSection | float
    is_round: bool


def steel_class(member: SteelMember, is_compressed: bool) -> int:
    """A steel section's class: as given, or calculated for an I shape.

    Any other shape counts as slender.
    """
    flange, web = member.shape.flange_slenderness, member.shape.web_slenderness
    if member.given.steel_class or flange is None or web is None:
        return member.given.steel_class or steel.SLENDER_CLASS
    return steel.section_class(member.fy, flange, web, is_compressed)


def _is_round(material: MemberMaterial | None) -> bool:
    return isinstance(material, ConcreteMember) and material.outline.is_round


@dataclass(frozen=True)
class SpanReview:
    """Finds the checked sections of one span.

    Attributes:
        span: The span, in one plane of bending.
        gravity: The frame's forces under gravity.
        hinges: Each member's hinges with their numbers, by the member's number.
        basis: The basis of the assessment.
    """

    span: Span
    gravity: GravityState
    hinges: Mapping[int, Sequence[tuple[int, Hinge]]]
    basis: SurveyBasis

    def _member(self, station: Station) -> Member:
        return self.span.frame.members[station.member]

    def _clear_share(self, station: Station) -> float:
        near, far = (face_share(self.span.frame, self._member(station), end) for end in (0, 1))
        return min(max((station.share - near) / (far - near), 0.0), 1.0)

    def material(self, station: Station) -> MemberMaterial | None:
        """The steel or concrete at a section, if the code's equations can take it."""
        frame, member = self.span.frame, self._member(station)
        pieces = (frame.members[number] for number in self.span.members)
        alike = (piece for piece in pieces if piece.section == member.section)
        place, length = self._clear_share(station), self.span.length
        materials = (member_material(frame, piece, place, length) for piece in (member, *alike))
        material = next(filter(None, materials), None)
        if isinstance(material, ConcreteMember) and not can_be_bent(material, station.plane):
            return None
        return material

    @property
    def can_bend(self) -> bool:
        """Whether any moment or shear can arise in the span."""
        is_loaded = any(is_loaded_across(self.gravity.loads, n) for n in self.span.members)
        return is_loaded or any(map(self.span.passes_moment, (0, 1)))

    def _name(self, force: str, station: Station) -> str:
        place = self._clear_share(station)
        where = {0.0: "end i", 1.0: "end j"}.get(round(place, 6), f"at {place:.2f} of its length")
        return f'{force.upper()} of member "{self._member(station).label}", {where}'

    def _compression(self, station: Station) -> Signal:
        return section_force(self.gravity, station.member, "p", station.share).times(-1.0)

    def _rigidity(self, station: Station) -> float:
        section = section_at(self._member(station), self._clear_share(station))
        return section.modulus * (section.i33, section.i22)[station.plane]

    def _hinges_in(self, forces: Sequence[str]) -> dict[int, Station]:
        """The place of each hinge in this plane's force among `forces`, by the hinge's number."""
        return {
            number: station
            for member in self.span.members
            for number, hinge in self.hinges.get(member, ())
            if hinge.force
            == forces[(station := self.span.station(member, hinge.place or 0.0)).plane]
        }

    @cached_property
    def moment_hinges(self) -> dict[int, Station]:
        """The place of each hinge that rotates in this plane, by the hinge's number."""
        return self._hinges_in(BENDING)

    @property
    def has_shear_hinge(self) -> bool:
        """Whether a hinge follows the shear in this plane."""
        return bool(self._hinges_in(SHEARS))

    def _capacity(self, station: Station) -> tuple[BentSection, ...] | SteelSection | None:
        material, span, basis = self.material(station), self.span, self.basis
        if isinstance(material, ConcreteMember):
            return tuple(
                bent_section(material, station.plane, sense * station.sign, span.shear_span, basis)
                for sense in (1, -1)
            )
        if material is None:
            return None
        stated = [moment for moment in material.given.stated(BENDING[station.plane]) if moment]
        modulus = (material.shape.z33, material.shape.z22)[station.plane]
        if not (moment := min(stated, default=modulus * material.fy) / basis.confidence):
            return None
        return SteelSection(
            steel.yield_rotation(moment, span.shear_span, self._rigidity(station)),
            material.section.area * material.fy / basis.confidence,
            steel_class(material, material.is_column),
        )

    def _turning(
        self, station: Station, hinges: Sequence[int], end: int | None = None
    ) -> TurningSection | Station:
        if (capacity := self._capacity(station)) is None:
            return station
        flexibility = self.span.shear_span / (3 * self._rigidity(station))
        elastic = self.span.moment(self.gravity, station).times(flexibility)
        if end is not None:
            elastic = self.span.end_rotation(self.gravity, end)._replace(at_rest=elastic.at_rest)
        return TurningSection(
            station,
            self._name(BENDING[station.plane], station),
            self._compression(station),
            elastic,
            tuple((number, self.moment_hinges[number].sign) for number in hinges),
            capacity,
            _is_round(self.material(station)),
        )

    def turning_sections(self) -> Iterator[TurningSection | Station]:
        """The sections whose chord rotation is checked.

        They are the ends that take a moment, and the hinges between them. A `Station` marks one
        that no rule covers. Every section close to an end, as beyond a short jacket, must bear that
        end's rotation.
        """
        shares = {n: self.span.share_at(*at[:2]) for n, at in self.moment_hinges.items()}
        for end in filter(self.span.passes_moment, (0, 1)):
            own = [number for number, share in shares.items() if abs(share - end) <= _END_ZONE]
            shares = {number: share for number, share in shares.items() if number not in own}
            yield from (self._turning(at, own, end) for at in self.span.near_end(end, _END_ZONE))
        yield from (self._turning(self.moment_hinges[number], [number]) for number in shares)

    def _shear_capacity(self, station: Station) -> BentSection | float | None:
        material, force, basis = self.material(station), SHEARS[station.plane], self.basis
        given = section_at(self._member(station), self._clear_share(station)).strength
        if given is not None and (stated := given.stated(force)[0]):
            return stated
        if isinstance(material, SteelMember):
            strength = _SHEAR_YIELD * material.shear_strength(force, 0.0)
            factor = basis.confidence * basis.rules.steel_factor
            return strength / factor if strength < math.inf else None
        if material is None or not has_known_ties(material):
            return None
        senses = (
            bent_section(material, station.plane, sense, self.span.shear_span, basis)
            for sense in (1, -1)
        )
        return min(senses, key=lambda section: float(section.effective_depth))

    def sheared_sections(self) -> Iterator[ShearedSection | Station]:
        """The sections whose shear is checked: both ends of each member of the span.

        A `Station` marks one whose shear strength is not known.
        """
        for number in self.span.members:
            for end in (0, 1):
                share = face_share(self.span.frame, self.span.frame.members[number], end)
                station = self.span.station(number, share)
                if (capacity := self._shear_capacity(station)) is None:
                    yield station
                    continue
                force = SHEARS[station.plane]
                yield ShearedSection(
                    station,
                    self._name(force, station),
                    self._compression(station),
                    section_force(self.gravity, number, force, share),
                    capacity,
                    _is_round(self.material(station)),
                )
