from dataclasses import replace

import numpy as np
import pytest

import fivestep as fs
from fivestep_core.frame.model import PLANE_XZ
from fivestep_core.structure.plausibility import unit_slips
from fivestep_core.structure.structure import assemble
from tests.helpers.models import FIXED, modes_of, rectangle, small_frame

PINNED = frozenset({"ux", "uy", "uz"})
HINGE = fs.released(["m2", "m3"])
FRAME = small_frame()


def supported(frame, restraints):
    nodes = [replace(n, restraints=restraints) if n.restraints else n for n in frame.nodes]
    return replace(frame, nodes=tuple(nodes))


def adding(frame, **parts):
    return replace(frame, **{name: (*getattr(frame, name), *new) for name, new in parts.items()})


def hinged_beams(frame):
    def hinged(member):
        level = frame.node[member.node_i].z == frame.node[member.node_j].z
        return replace(member, fixity_i=HINGE, fixity_j=HINGE) if level else member

    return replace(frame, members=tuple(map(hinged, frame.members)))


@pytest.mark.parametrize(
    ("frame", "message"),
    [
        (adding(FRAME, nodes=[fs.Node("stray", 9, 9, 3)]), '"stray" is loose'),
        (adding(FRAME, nodes=[FRAME.nodes[0]]), '"A1-0" is defined 2 times'),
        (adding(FRAME, dampers=[fs.Damper("D", "A1-0", "A7-1")]), '"A7-1" is not defined'),
        (adding(FRAME, members=[fs.Member("Z", "A1-1", "A1-1", rectangle(1, 1))]), '"Z" has zero'),
        (adding(FRAME, floors=[fs.Floor("attic", 6.2, 1.0)]), "no node lies at z = 6.2"),
        (supported(FRAME, frozenset()), "no supports"),
        (small_frame(floor_mass=0.0), "no mass"),
        (small_frame(floor_mass=-1.0), "not negative"),
        (supported(hinged_beams(FRAME), PINNED), r'mechanism: node "\w+-\d".* can move in u[xy]'),
        (supported(FRAME, frozenset({"uz"})), "mechanism"),
    ],
)
def test_faults_are_named(frame, message):
    with pytest.raises(fs.InputError, match=message):
        assemble(frame)


def test_a_space_truss_is_no_mechanism_although_its_joints_and_bars_can_spin():
    section = rectangle(0.1, 0.1)
    feet = [
        fs.Node(str(n), 3 * np.cos(a), 3 * np.sin(a), 0, PINNED)
        for n, a in enumerate(np.radians([10, 130, 250]))
    ]
    apex = fs.Node("apex", 0, 0, 4, mass=(0, 0, 1e4, 0, 0, 0))
    bars = [fs.Member(n.label, n.label, "apex", section, 0.0, HINGE, HINGE) for n in feet]
    stiffness = 3 * 30e9 * 0.01 / 5 * 0.8**2
    period = modes_of(fs.Frame((*feet, apex), tuple(bars))).period(0)
    assert period == pytest.approx(2 * np.pi * np.sqrt(1e4 / stiffness))


def test_a_slender_tower_is_no_mechanism():
    nodes = [fs.Node(str(n), 0, 0, n, frozenset() if n else FIXED, (1.0,) * 6) for n in range(400)]
    bars = [fs.Member(str(n), str(n), str(n + 1), rectangle(1, 1)) for n in range(399)]
    assert assemble(fs.Frame(tuple(nodes), tuple(bars))).masses[:, 0].sum() == 399


def test_a_node_just_off_its_floor_stays_in_the_diaphragm():
    nodes = [replace(n, z=n.z + 1e-7) if n.label == "B2-1" else n for n in FRAME.nodes]
    assert modes_of(replace(FRAME, nodes=tuple(nodes))).periods == pytest.approx(
        modes_of(FRAME).periods
    )


def test_member_mass_is_counted_once_and_the_part_on_supports_does_not_move():
    structure = assemble(small_frame(storeys=1, bays_y=(), density=2500))
    assert structure.masses[:, 0].sum() == pytest.approx(60e3 + 2500 * (0.15 * 6 + 0.14 * 3))


def test_nodal_masses_on_a_rigid_floor_equal_a_floor_mass_with_their_inertia():
    bare = small_frame(storeys=1, floor_mass=0.0)
    loads = {"A1-1": 1e4, "B2-1": 3e4}
    nodes = [replace(n, mass=(*[loads.get(n.label, 0.0)] * 2, 0, 0, 0, 0)) for n in bare.nodes]
    floor = fs.Floor("1", 3.0, 4e4, 4.5, 3.75, 7500 * 61)
    expected = modes_of(replace(bare, floors=(floor,))).periods
    assert modes_of(replace(bare, nodes=tuple(nodes))).periods == pytest.approx(expected)


def test_a_flexible_floor_keeps_its_mass_centre_and_inertia():
    frame = small_frame(storeys=1, bays_x=[6.0] * 3, bays_y=[5.0] * 3)
    structure = assemble(replace(frame, floors=(fs.Floor("1", 3.0, 1e5, 10.0, 7.0, 5e6, False),)))
    masses, offsets = structure.masses[:, 0], structure.points[:, :2] - (10, 7)
    assert (masses.sum(), masses @ (offsets**2).sum(axis=1)) == pytest.approx((1e5, 5e6), rel=1e-5)
    assert masses @ offsets / 1e5 == pytest.approx([0, 0], abs=1e-4)


def test_storeys_are_found_from_mass_and_skip_a_light_landing():
    masses = {1.5: 500.0, 3.0: 5e4, 6.0: 5e4, 9.0: 4e3}
    nodes = [fs.Node("0", 0, 0, 0, FIXED)]
    nodes += [
        fs.Node(str(n), 0, 0, z, mass=(m, 0, 0, 0, 0, 0))
        for n, (z, m) in enumerate(masses.items(), 1)
    ]
    bars = [fs.Member(str(n), str(n), str(n + 1), rectangle(1, 1)) for n in range(4)]
    storeys = assemble(fs.Frame(tuple(nodes), tuple(bars), active=PLANE_XZ)).storeys
    assert list(storeys.levels) == [3, 6, 9]
    assert list(storeys.masses[:, 0]) == [50500, 5e4, 4e3]


def test_modes_that_share_a_period_are_aligned_with_the_axes():
    square = rectangle(0.4, 0.4)
    frame = fs.regular_frame(
        bays_x=[5.0], bays_y=[5.0], storey_heights=[3.0], column=square, beam=square, floor_mass=5e4
    )
    modes = modes_of(frame)
    assert [modes.mass_ratio(modes.governing(d), d) for d in "xy"] == pytest.approx([1, 1])


def test_the_nearer_profile():
    uniform = fs.shear_building(storeys=8, mass=1e5, stiffness=1e8)
    linear = fs.shear_building(
        storeys=8, mass=1e5, stiffness=[1e6 * (72 - i * (i - 1)) for i in range(1, 9)]
    )
    assert [modes_of(frame).nearer_profile("x") for frame in (uniform, linear)] == ["A", "B"]


def test_unit_slips_are_questioned():
    assert unit_slips(assemble(FRAME), 0.4) == []
    texts = [note.text for note in unit_slips(assemble(small_frame(floor_mass=60.0)), 0.01)]
    assert "2 kg/m2" in texts[0]
    assert "first period" in texts[1]
