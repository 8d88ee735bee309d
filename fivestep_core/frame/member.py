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
        area: In m2.
        i33: Second moment of area for bending in the plane of the depth, in m4.
        i22: That for bending across it, in m4.
        j: Torsion constant, in m4.
        as2: Shear area along the depth, in m2; 0 for no shear deformation.
        as3: That across it, in m2.
        mass_per_length: In kg/m.
        strength: Where it yields. Without one, it stays elastic.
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
        node_j: That of its second.
        section: At end i, and all along unless it tapers.
        angle: In rad: turns axes 2 and 3 about axis 1.
        fixity_i: A spring stiffness at end i for each of `END_FORCES`, in N/m or N m/rad: infinite
            where continuous, zero where released.
        fixity_j: The same at end j.
        offsets: The lengths within the joints at either end, in m.
        rigid_factor: The share of the offsets that is rigid in bending and shear.
        section_j: Of a tapered member, at the end of its clear length.
        taper: The roots of I33 and I22 that vary linearly along it, as all else does.
        parent: The drawn member that this one is a part of.
        passes_nodes: Whether it passes any node that lies on it. By default it is joined there.
        load: Gravity load, in N/m, downward. It adds no mass.
        hinges: Where a section with a strength may yield, as shares of the clear length from end
            i. With none, the member stays elastic. By default they are at both ends, and within
            the span wherever gravity lets a hinge form.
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
        """The name that its user knows it by: its parent's, if it is a part of a drawn member."""
        return self.parent or self.label

    @property
    def can_yield(self) -> bool:
        """Whether it has hinges of its own, or from its section's strength."""
        strength = self.section.strength
        return bool(self.assigned_hinges or (self.hinges and strength and strength.makes_hinges))

    @property
    def has_placed_hinges(self) -> bool:
        """Whether its user chose where it may yield, so that no hinge is added within its span."""
        return bool(self.assigned_hinges) or self.ends_only or self.hinges != BOTH_ENDS

    @property
    def plain(self) -> bool:
        """Whether it is one uniform, continuous beam from node to node."""
        zones = self.rigid_factor and any(self.offsets)
        return self.fixity_i == self.fixity_j == CONTINUOUS and not (zones or self.section_j)
