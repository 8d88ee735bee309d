"""What differs between the two codes in the capacities of members and joints."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from enum import IntEnum

from fivestep_core.arrays import Floats
from fivestep_core.codes.existing.concrete import BentSection, Values

LIFE_SAFETY_SHARE = 0.75  # of the ultimate chord rotation
CONFIDENCE_FACTORS = {1: 1.35, 2: 1.2, 3: 1.0}  # by the knowledge level


class Damage(IntEnum):
    """The three limit states. Each is also the position of a hinge's IO, LS or CP."""

    LIMITED = 0
    SIGNIFICANT = 1
    NEAR_COLLAPSE = 2


@dataclass(frozen=True)
class MemberRules:
    """One code's capacities. Compressions are in N, rotations in rad and stresses in Pa.

    Attributes:
        yield_rotation: The chord rotation of a concrete section at yield, under a compression.
        ultimate_rotation: Its total chord rotation near collapse, with its detailing.
        shear_strength: Its strength in N, under a compression and at a ductility.
        joint_strengths: The diagonal tension and compression allowed in a joint, from the
            concrete's mean strength over the confidence factor.
        exterior_joint_share: An exterior joint's shear strength in diagonal compression, as a
            fraction of an interior joint's.
        checks_confined_joints: Whether a joint that four beams confine is checked too.
        steel_rotations: A steel member's total chord rotation at each `Damage`, in multiples of
            that at yield, from the class of its section.
        steel_factor: The partial factor on steel's shear strength.
    """

    yield_rotation: Callable[[BentSection, Values], Floats]
    ultimate_rotation: Callable[[BentSection, Values], Floats]
    shear_strength: Callable[[BentSection, Values, Values], Floats]
    joint_strengths: Callable[[float], tuple[float, float]]
    exterior_joint_share: float
    checks_confined_joints: bool
    steel_rotations: Callable[[int], tuple[float, ...]]
    steel_factor: float
