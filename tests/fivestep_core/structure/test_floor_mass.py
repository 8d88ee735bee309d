"""Where the mass of a floor lies."""

from dataclasses import replace

import numpy as np
import pytest

from fivestep_core.structure.eccentricity import with_mass_moved
from fivestep_core.structure.floor_mass import uniform_slab
from fivestep_core.structure.structure import assemble
from tests.helpers.models import small_frame


def test_uniform_slab_of_a_rectangle_ignores_where_inner_nodes_lie():
    slab = uniform_slab(np.array([[0, 0], [21, 0], [21, 15], [0, 15], [1, 1], [2, 1.0]]))
    assert (*slab.centre, slab.gyration) == pytest.approx((10.5, 7.5, (21**2 + 15**2) / 12))


def test_masses_off_rigid_floors_move_their_centre_by_the_eccentricity():
    structure = assemble(replace(small_frame(density=2500, bays_y=(5.0, 3.0)), floors=()))
    moved = with_mass_moved(structure, "x", 0.05)
    for level in structure.storeys.points:
        before, after = (one.masses[level, 0] for one in (structure, moved))
        y = structure.points[level, 1]
        assert after.sum() == pytest.approx(before.sum())
        assert (after - before) @ y / before.sum() == pytest.approx(0.05 * 8.0)
