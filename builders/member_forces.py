"""The forces on the ends of members, in their own undeformed axes.

With P-Delta a member is three elements side by side: its elastic stiffness, its bowing and its
sway. Only the sum of the three is in equilibrium with the loads on its joints.
"""

from __future__ import annotations

import operator
from collections.abc import Sequence
from functools import reduce
from typing import Any

import numpy as np
from scipy import sparse

from builders.elements import write_elements
from builders.hinge_layout import HingeLayout
from builders.hinge_matrices import misfits
from builders.stand_ins import bending_sets, member_sways
from fivestep_core.arrays import Floats
from fivestep_core.hinges.hinge import Hinge
from fivestep_core.structure.spring_sets import member_set
from fivestep_core.structure.structure import Structure


class MemberEndForces:
    """Twelve forces for each member, in N and N m, from the displacements of the structure."""

    def __init__(self, structure: Structure) -> None:
        self._bending = bending_sets(structure)
        self.members = self._bending[0]
        sets = list(self._bending)
        if structure.prestress is not None:
            sets.append(member_sways(self.members, structure.prestress))
        self._parts = [(part, part.deformation_rows(structure.masses.size)) for part in sets]

    def under(self, displacements: Floats) -> Floats:
        """The forces under these displacements of every freedom, in m and rad."""
        forces = (part.end_forces(rows @ displacements) for part, rows in self._parts)
        return np.ravel(reduce(operator.add, forces))

    def displacement_rows(self) -> sparse.csr_array:
        """The end forces (rows) for a unit displacement of each freedom (columns)."""
        forces = (part.end_force_rows() @ rows for part, rows in self._parts)
        return sparse.csr_array(reduce(operator.add, forces))

    def relief_rows(self, hinges: Sequence[Hinge]) -> sparse.csr_array:
        """The fall of each end force (rows) for a unit plastic deformation of each hinge (columns).

        The joints are held fixed.
        """
        forces = (part.end_force_rows() @ misfits(hinges, part, False).T for part in self._bending)
        return sparse.csr_array(reduce(operator.add, forces))


class LiveEndForces:
    """Reads the members' end forces from an OpenSees model that was built with this layout."""

    def __init__(self, ops: Any, structure: Structure, layout: HingeLayout | None = None) -> None:
        self._ops = ops
        self._member_tags = range(1, len(structure.frame.members) + 1)
        self._geometric_tags: dict[int, int] = {}
        if structure.prestress is not None:
            self._geometric_tags = write_elements(structure, layout=layout)[1].geometric_tags
            self._owners = np.array(list(self._geometric_tags.values()), dtype=np.intp)
            self._axes = member_set(structure.frame, structure.points).axes[self._owners]

    def read(self) -> Floats:
        """Twelve forces for each member, in N and N m, in the model's present state."""
        forces = np.array([self._ops.eleResponse(tag, "localForce") for tag in self._member_tags])
        if self._geometric_tags:
            in_global_axes = np.array([self._ops.eleForce(tag) for tag in self._geometric_tags])
            in_own_axes = in_global_axes.reshape(-1, 4, 3) @ self._axes.transpose(0, 2, 1)
            np.add.at(forces, self._owners, in_own_axes.reshape(-1, 12))
        return forces.ravel()
