"""A member and its section. Its axes follow SAP2000."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

from fivestep_core.frame.assigned_hinges import AssignedHinge
from fivestep_core.frame.freedoms import (
    BOTH_ENDS,
    CONTINUOUS,
    Six,
)
from fivestep_core.frame.strength import Strength


@dataclass(frozen=True)
class Section:
    """The properties of a member. Its depth lies along axis 2.

    Attributes:
        label: Its name.
        modulus: E, in Pa.
        shear_modulus: G, in Pa.
        area: The area, in m2.
        i33: Second moment of area for bending in the plane of the depth, in m4.
        i22: Second moment of area for bending across the depth, in m4.
        j: Torsion constant, in m4.
        as2: Shear area along the depth, in m2; 0 for no shear deformation.
        as3: Shear area across the depth, in m2.
        mass_per_length: The mass per unit length, in kg/m.
        strength: The forces at which the section yields. Without a strength, it stays elastic.
    """

    label: str
    modulus: float
    shear_modulus: float
    area: float
    i33: float
    i22: float
    j: float
    as2: float = 0.0
    as3: float = 0.0
    mass_per_length: float = 0.0
    strength: Strength | None = None


@dataclass(frozen=True)
class Member:
    """A straight member, which is elastic between its hinges.

    Attributes:
        label: Its name.
        node_i: The label of its first node.
        node_j: The label of its second node.
        section: The section at end i, and along the whole member unless it tapers.
        angle: The angle, in rad, by which axes 2 and 3 are turned about axis 1.
        fixity_i: A spring stiffness at end i for each of `END_FORCES`, in N/m or N m/rad: infinite
            where continuous, zero where released.
        fixity_j: The spring stiffnesses at end j, in the same form as `fixity_i`.
        offsets: The lengths within the joints at either end, in m.
        rigid_factor: The share of the offsets that is rigid in bending and shear.
        section_j: The section of a tapered member at end j of its clear length.
        taper: The powers n for I33 and I22: the nth root of each varies linearly along the member.
            All other properties vary linearly.
        parent: The drawn member that this one is a part of.
        passes_nodes: Whether the member stays separate from any node that lies on it. By default it
            is joined to such a node.
        load: Gravity load, in N/m, downward. It adds no mass.
        hinges: Where a section with a strength may yield, as fractions of the clear length from end
            i. With none, the member stays elastic. By default they are at both ends, and within the
            span wherever gravity lets a hinge form.
        assigned_hinges: Hinges with backbones of their own, in place of any from its section.
        ends_only: Whether the default `hinges` are at the two ends alone, with none in the span.
        only: "tension" or "compression", if it takes an axial force of that sign alone.
    """

    label: str
    node_i: str
    node_j: str
    section: Section
    angle: float = 0.0
    fixity_i: Six = CONTINUOUS
    fixity_j: Six = CONTINUOUS
    offsets: tuple[float, float] = (0.0, 0.0)
    rigid_factor: float = 0.0
    section_j: Section | None = None
    taper: tuple[float, float] = (1.0, 1.0)
    parent: str = ""
    passes_nodes: bool = False
    load: float = 0.0
    hinges: tuple[float, ...] = BOTH_ENDS
    assigned_hinges: tuple[AssignedHinge, ...] = ()
    ends_only: bool = False
    only: Literal["tension", "compression"] | None = None

    @property
    def drawn_label(self) -> str:
        """The label that the user knows: the parent's, if this is a part of a drawn member."""
        return self.parent or self.label

    @property
    def can_yield(self) -> bool:
        """Whether the member has assigned hinges, or hinges from its section's strength."""
        strength = self.section.strength
        return bool(self.assigned_hinges or (self.hinges and strength and strength.makes_hinges))

    @property
    def has_placed_hinges(self) -> bool:
        """Whether the user placed the member's hinges, so that none is added within its span."""
        return bool(self.assigned_hinges) or self.ends_only or self.hinges != BOTH_ENDS

    @property
    def plain(self) -> bool:
        """Whether the member is one uniform, continuous beam from node to node."""
        zones = self.rigid_factor and any(self.offsets)
        return self.fixity_i == self.fixity_j == CONTINUOUS and not (zones or self.section_j)
