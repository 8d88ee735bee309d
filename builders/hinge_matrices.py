"""How hinges act on the elastic frame.

A plastic deformation t is a misfit in its element. The frame then obeys K u = p + B't, and the
forces in the hinges are B u - Ktt t, besides those of gravity.
"""

from __future__ import annotations

import operator
from collections.abc import Sequence
from functools import reduce
from typing import NamedTuple

import numpy as np
from scipy import sparse

from builders.stand_ins import bending_sets, finite_springs
from fivestep_core.arrays import Floats
from fivestep_core.frame.model import END_FORCES
from fivestep_core.hinges.elastic_links import elastic_links
from fivestep_core.hinges.hinge import Hinge, spring_hinges
from fivestep_core.structure.spring_sets import SpringSet
from fivestep_core.structure.structure import Structure


def hinge_sign(hinge: Hinge) -> float:
    """The sign of a hinge's force in its element.

    A member's positive M2 turns against its axis 2, as in SAP2000.
    """
    return -1.0 if hinge.force == "m2" and not hinge.in_spring else 1.0


def misfits(hinges: Sequence[Hinge], elements: SpringSet, of_springs: bool) -> sparse.csr_array:
    """The deformation of the elements' six springs by a unit plastic deformation.

    There is a row for each hinge.
    """
    rows = sparse.lil_array((len(hinges), elements.stiffness.size))
    for number, hinge in enumerate(hinges):
        if hinge.in_spring == of_springs:
            first = 6 * hinge.element
            rows[number, first + END_FORCES.index(hinge.force)] = hinge_sign(hinge)
            if hinge.place is not None and hinge.force in ("m3", "m2"):
                # A kink away from the shear spring moves the two ends apart sideways.
                plane = ("m3", "m2").index(hinge.force)
                arm = elements.positions[hinge.element, plane] - hinge.place
                rows[number, first + 1 + plane] = arm * elements.lengths[hinge.element]
    return sparse.csr_array(rows)


class HingeMatrices(NamedTuple):
    """The matrices that couple the hinges to the elastic frame, in N, m and rad.

    Attributes:
        loads: B, hinge by freedom.
        stiffness: Ktt, hinge by hinge.
    """

    loads: sparse.csr_array
    stiffness: sparse.csr_array


def hinge_matrices(structure: Structure, hinges: Sequence[Hinge]) -> HingeMatrices:
    """The matrices B and Ktt of these hinges.

    With P-Delta, a member's bowing is in series with its hinges, as its bending is.
    """
    sets = [(elements, False) for elements in bending_sets(structure)]
    sets.append((finite_springs(structure), True))
    loads, stiffness = [], []
    for elements, of_springs in sets:
        misfit = misfits(hinges, elements, of_springs)
        stressed = misfit @ sparse.diags_array(elements.stiffness.ravel())
        loads.append(stressed @ elements.deformation_rows(structure.masses.size))
        stiffness.append(stressed @ misfit.T)
    return HingeMatrices(*(sparse.csr_array(reduce(operator.add, m)) for m in (loads, stiffness)))


def yielding_spring_loads(structure: Structure) -> Floats:
    """The rows of B for the springs that can yield and the elastic links, known before gravity."""
    if not (hinges := [*spring_hinges(structure.frame), *elastic_links(structure)]):
        return np.zeros((0, structure.masses.size))
    return np.asarray(hinge_matrices(structure, hinges).loads.toarray())
