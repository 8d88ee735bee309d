"""The strengths and rotations of a steel member, from its shape and its yield stress."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from fivestep_core.codes.asce41 import steel_hinges as rules
from fivestep_core.errors import InputError
from fivestep_core.frame.axes import is_horizontal, is_upright
from fivestep_core.frame.buckling import buckling_stress
from fivestep_core.frame.model import Frame, Member, Section
from fivestep_core.frame.plastic_shapes import PlasticShape
from fivestep_core.frame.strength import Strength

_SHEAR_YIELD = 0.6  # of fy


def _slenderness(section: Section, length: float) -> float:
    return length / math.sqrt(min(section.i33, section.i22 or math.inf) / section.area or math.inf)


def _axial_strengths(section: Section, fy: float, length: float) -> tuple[float, float]:
    slenderness = _slenderness(section, length)
    buckling = buckling_stress(fy, section.modulus, slenderness) if slenderness else fy
    return section.area * fy, section.area * buckling


def _axial_defaults(frame: Frame, member: Member, section: Section, fy: float) -> dict[str, float]:
    is_pinned = not (member.fixity_i[5] or member.fixity_j[5])
    if is_horizontal(frame, member) and not is_pinned:
        return {}
    tension, compression = _axial_strengths(section, fy, frame.length(member))
    return {"py": tension, "py_negative": compression}


def _ductility(
    section: Section, strength: Strength, axial_ratio: float, length: float, rotation: float
) -> rules.Ductility:
    """Of a column. The table is for compact I shapes; others get no more than a beam would."""
    web = strength.web_slenderness
    slenderness = rules.slenderness_share(strength.fy or 0.0, strength.flange_slenderness, web)
    as_beam = rules.beam_ductility(rotation, slenderness)
    if web is None:
        return as_beam
    as_column = rules.column_ductility(axial_ratio, _slenderness(section, length), web)
    return rules.Ductility(*map(min, as_column, as_beam)) if slenderness else as_column


def steel_strength(
    frame: Frame, member: Member, section: Section, force: str, span: float, axial_force: float
) -> Strength:
    """A section's strength, with all that its `fy` gives for one force of one member.

    Args:
        frame: The member's.
        member: A beam, column or brace.
        section: Its section, which has a strength with `fy`.
        force: "p", "m2" or "m3".
        span: Of the beam that it is a part of, in m.
        axial_force: Under gravity, in N.
    """
    given = section.strength or Strength()
    fy = given.fy or 0.0
    axial_ratio = abs(axial_force) / (section.area * fy)
    if axial_ratio >= 1:
        raise InputError(f"gravity alone loads it to {axial_ratio:.2f} times A fy.")
    defaults: dict[str, Any] = {"hardening": rules.HARDENING}
    name, modulus, inertia = (
        ("my33", given.z33, section.i33) if force == "m3" else ("my22", given.z22, section.i22)
    )
    moment = getattr(given, name) or (modulus or 0.0) * fy * rules.moment_left(axial_ratio)
    if force == "p" and given.py is None:
        defaults.update(_axial_defaults(frame, member, section, fy))
    elif force != "p" and moment and inertia:
        rotation_per_length = moment / (6 * section.modulus * inertia)
        if is_upright(frame, member):
            length = frame.length(member)
            found = _ductility(section, given, axial_ratio, length, rotation_per_length * length)
        else:
            share = rules.slenderness_share(fy, given.flange_slenderness, given.web_slenderness)
            found = rules.beam_ductility(rotation_per_length * span, share)
        defaults.update({name: moment, **found._asdict()})
    lacking = {key: value for key, value in defaults.items() if getattr(given, key) is None}
    return replace(given, **lacking)


@dataclass(frozen=True)
class SteelMember:
    """What the hinges of a commercial model's steel member follow from.

    Attributes:
        section: Without modifiers.
        shape: Its plastic properties.
        fy: Its expected yield stress, in Pa.
        length: Of the member, in m.
        is_column: Whether its moment hinges follow the rule for columns.
    """

    section: Section
    shape: PlasticShape
    fy: float
    length: float
    is_column: bool = False

    def yield_forces(self, force: str, axial_force: float) -> tuple[float, float]:
        """In the two senses, in N or N m, under an axial force."""
        section = self.section
        if force == "p":
            return _axial_strengths(section, self.fy, self.length)
        left = rules.moment_left(abs(axial_force) / (section.area * self.fy))
        moduli = {"m3": left * self.shape.z33, "m2": left * self.shape.z22}
        moduli.update(v2=_SHEAR_YIELD * section.as2, v3=_SHEAR_YIELD * section.as3)
        if not (strength := self.fy * moduli.get(force, 0.0)):
            raise InputError(f"its shape and gravity load leave it no strength in {force.upper()}")
        return strength, strength

    def yield_deformation(self, force: str, strength: float) -> float:
        """Of the whole member under that force: M L / 6 E I, P L / E A or V L / G As."""
        section = self.section
        rigidities = {
            "p": section.modulus * section.area,
            "v2": section.shear_modulus * section.as2,
            "v3": section.shear_modulus * section.as3,
            "m2": 6 * section.modulus * section.i22,
            "m3": 6 * section.modulus * section.i33,
        }
        if not rigidities.get(force):
            raise InputError(f"it has no stiffness to scale a {force.upper()} hinge by")
        return strength * self.length / rigidities[force]

    def peak_ratio(self, force: str, strength: float, a: float) -> float:
        """The force at which a default hinge loses strength, over that at yield."""
        return 1 + rules.HARDENING * a / self.yield_deformation(force, strength)

    def ductility(
        self, force: str, sense: int, strength: float, under_gravity: Sequence[float]
    ) -> rules.Ductility:
        """ASCE 41's, of a moment hinge of this strength, given gravity's P, V2 and V3."""
        if force not in ("m3", "m2"):
            raise InputError(f"ASCE 41 has no default {force.upper()} hinge for steel here")
        rotation = self.yield_deformation(force, strength)
        shape = self.shape
        if not self.is_column:
            share = rules.slenderness_share(
                self.fy, shape.flange_slenderness, shape.web_slenderness
            )
            return rules.beam_ductility(rotation, share)
        axial_ratio = abs(under_gravity[0]) / (self.section.area * self.fy)
        given = Strength(fy=self.fy).of_shape(shape)
        return _ductility(self.section, given, axial_ratio, self.length, rotation)
