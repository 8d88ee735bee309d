"""The sizing of a building on isolators, against the formulas of one mass worked by hand."""

import math
import shutil
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from scipy import optimize

import fivestep as fs
from tests.helpers.device_models import (
    LEAD_RUBBER,
    PENDULUM,
    isolated_frame,
    isolator,
    untied_portal,
)
from tests.helpers.models import FIXED, SPECTRUM, rectangle, small_frame, small_project
from tests.helpers.sliding_block import MASS, block_on
from verification.design.not_checked import not_checked
from verification.step5.variations import _poses

G = 9.80665
SCHOOL = Path(__file__).parents[3] / "samples" / "school-isolated"
ALONG_X = {"directions": ("x",), "alpha": 1.0}
# The second stiffness, the force at zero displacement, and the displacement at yield.
LOOPS = {
    LEAD_RUBBER: (4e5, 27e3, 30e3 / 4e6),
    PENDULUM: (MASS * G / 2.0, 0.08 * MASS * G, 0.08 * MASS * G / (4e7 - MASS * G / 2.0)),
}


def by_hand(law, added):
    """The displacement and the circular frequency of the block. `added` is a function of omega."""
    second, strength, at_yield = LOOPS[law]

    def omega(displacement):
        return math.sqrt((second + strength / displacement) / MASS)

    def excess(displacement):
        w = omega(displacement)
        own = (
            4
            * strength
            * (displacement - at_yield)
            / (2 * math.pi * MASS * (w * displacement) ** 2)
        )
        eta = math.sqrt(10 / (5 + 100 * (own + added(w))))
        return eta * float(SPECTRUM(2 * math.pi / w)) / w**2 - displacement

    displacement = optimize.brentq(excess, 0.01, 1.0)
    return displacement, omega(displacement)


def block_design(law, c=None, **options):
    frame = block_on(law, dampers=[fs.Damper("D", "anchor", "block", c, c and 1.0, c and 1e9)])
    return fs.size(small_project(frame, design=fs.DesignOptions(**ALONG_X, **options)))


def warnings_of(design):
    return " ".join(note.text for note in design.notes if note.kind == "warning")


@pytest.mark.parametrize("law", LOOPS)
def test_one_mass_is_sized_at_the_displacement_that_it_reaches(law):
    displacement, omega = by_hand(law, lambda _: 0.15)
    design = block_design(law, damping=0.15)
    size = design.size_of(0)
    assert design.structure.isolation.displacement == pytest.approx(displacement, rel=1e-4)
    assert design.periods["x"] == pytest.approx(2 * math.pi / omega, rel=1e-4)
    assert size.c_linear == pytest.approx(2 * 0.15 * omega * MASS, rel=1e-4)
    assert size.stroke == pytest.approx(displacement, rel=1e-4)
    assert size.v_max == pytest.approx(omega * displacement, rel=1e-4)


def test_a_given_damper_sets_the_displacement():
    displacement, omega = by_hand(LEAD_RUBBER, lambda w: 60e3 / (2 * MASS * w))
    design = block_design(LEAD_RUBBER, c=60e3)
    assert design.structure.isolation.displacement == pytest.approx(displacement, rel=1e-4)
    assert design.damping == pytest.approx(60e3 / (2 * MASS * omega), rel=1e-4)


def test_a_reduction_is_that_of_the_isolators_displacement():
    bare, _ = by_hand(LEAD_RUBBER, lambda _: 0.0)
    design = block_design(LEAD_RUBBER, reduction=0.7)
    damped, _ = by_hand(LEAD_RUBBER, lambda _: design.damping)
    assert damped / bare == pytest.approx(0.7, rel=1e-3)


def test_a_reduction_that_no_damping_gives_is_refused():
    law = fs.RubberLaw(4e5)  # eta is sqrt(10 / 5) with no damping, and sqrt(10 / 105) with 100 %
    assert block_design(law, reduction=0.5).damping == pytest.approx(0.15, rel=1e-4)
    with pytest.raises(fs.InputError, match="no damping up to 100% reduces"):
        block_design(PENDULUM._replace(friction=0.5, slow_friction=0.5), reduction=0.32)


def test_a_floor_on_eta_does_not_loosen_the_expected_reduction():
    (bare, _), (damped, _) = (by_hand(PENDULUM, lambda _, xi=xi: xi) for xi in (0.0, 0.2))
    isolation = block_design(PENDULUM, damping=0.2, eta_floor=True).structure.isolation
    assert isolation.displacement > 1.05 * damped
    assert isolation.reduction == pytest.approx(damped / bare, rel=1e-4)


def test_isolators_in_the_wrong_unit_are_refused():
    with pytest.raises(fs.InputError, match="units"):
        fs.size(
            small_project(
                block_on(fs.RubberLaw(4e5), dampers=[fs.Damper("D", "anchor", "block")]),
                spectrum=fs.table_spectrum([0.0, 100.0], [5000.0, 5000.0]),
                design=fs.DesignOptions(**ALONG_X, damping=0.1),
            )
        )


def test_a_slider_with_no_weight_is_refused():
    frame = block_on(PENDULUM, dampers=[fs.Damper("D", "anchor", "block")])
    held = replace(frame.nodes[1], restraints=frozenset({"uz", "rx", "ry", "rz"}))
    with pytest.raises(fs.InputError, match='"I" carries no weight'):
        fs.size(small_project(replace(frame, nodes=(frame.nodes[0], held, frame.nodes[2]))))


@pytest.mark.parametrize(("height", "columns"), [(0.0, 0.0), (0.5, 0.0), (0.4, 3.0)])
def test_proposed_dampers_cross_the_isolation_level(height, columns):
    frame = isolated_frame(LEAD_RUBBER, height=height, columns=columns)
    design = fs.size(small_project(frame))
    assert len(design.dampers) == 4
    assert all(d.node_i.endswith("foot") and d.node_j.endswith("-0") for d in design.dampers)
    assert not design.undamped_storeys("x")


def test_a_bay_names_the_isolators_under_it():
    frame = isolated_frame(LEAD_RUBBER, height=0.5)
    options = fs.DesignOptions(damping=0.1, **ALONG_X)
    (damper,) = fs.size(small_project(frame, bays=[("A1-2", "A2-2")], design=options)).dampers
    assert (damper.node_i, damper.node_j) == ("A1-0 foot", "A2-0")


def test_one_sliding_joint_is_no_isolation_level():
    frame = small_frame()
    beside = frame.nodes[0]
    nodes = (
        fs.Node("pad", beside.x - 3.0, beside.y, 0.0, FIXED),
        fs.Node(
            "stair",
            beside.x - 3.0,
            beside.y,
            0.0,
            frozenset({"rx", "ry", "rz"}),
            (900.0,) * 3 + (0.0,) * 3,
        ),
    )
    springs = (isolator("S", "pad", "stair", LEAD_RUBBER),)
    stair = fs.Member("stair", "stair", "A1-1", frame.members[0].section)
    frame = replace(
        frame, nodes=(*frame.nodes, *nodes), members=(*frame.members, stair), springs=springs
    )
    design = fs.size(small_project(frame))
    assert design.structure.isolation is None
    assert "does not stand wholly on isolator" in warnings_of(design)


def test_inherent_damping_stays_out_of_the_isolators():
    fixed_base = fs.modal(small_frame(eccentricity=(0.4, 0.3))).period(0)
    design = fs.size(small_project(isolated_frame(LEAD_RUBBER)))
    damping = design.inherent_damping("x")
    assert damping.mass == 0
    # The deck's beams bend, so the frame on rigid isolators is softer than the fixed one.
    assert 1 < damping.stiffness / (0.05 * fixed_base / math.pi) < 1.3


def test_the_modes_of_a_project_are_those_of_its_sizing():
    # 16 bearings with k2 = 500 kN/m and Q = 27 kN, under 1347 t. The frame adds 2 % along x.
    design, modes = fs.size(SCHOOL), fs.modal(SCHOOL)
    stiffness = 16 * (500e3 + 27e3 / design.structure.isolation.displacement)
    rigid = 2 * math.pi * math.sqrt(4 * 336.67e3 / stiffness)
    assert 1 < modes.period(modes.governing("x")) / rigid < 1.03
    assert np.allclose(modes.periods[:3], design.modes.periods[:3])
    assert any("the isolators' own capacity" in item for item in not_checked(design))


def test_the_modes_of_a_frame_alone_say_which_stiffness_they_have():
    modes = fs.modal(block_on(LEAD_RUBBER))
    assert modes.period(0) == pytest.approx(2 * math.pi * math.sqrt(MASS / 6e5))
    assert any("stated effective stiffness" in note.text for note in modes.structure.ledger)


@pytest.mark.parametrize(("span", "slides"), [(1.5, False), (6.0, True)])
def test_feet_that_gravity_pushes_apart_draw_a_warning(span, slides):
    design = fs.size(small_project(untied_portal(PENDULUM, span)))
    assert ("Gravity alone" in warnings_of(design)) == slides


def test_an_uplift_target_of_zero_is_refused_on_sliders():
    with pytest.raises(fs.InputError, match="a slider lifts off with no force"):
        fs.size(small_project(isolated_frame(PENDULUM), targets=fs.Targets(uplift=0.0)))


def test_a_code_reverses_the_records_of_a_building_on_sliders():
    project = small_project(
        block_on(PENDULUM, dampers=[fs.Damper("D", "anchor", "block")]),
        code=fs.CodeOptions(name="ec8"),
        design=fs.DesignOptions(**ALONG_X, damping=0.1),
    )
    design = fs.size(project)
    assert any(pose.signs[0] < 0 for pose in _poses(design).values())
    assert "Check the units" not in warnings_of(design)


def test_a_bearings_own_dashpot_damps_the_bare_building():
    omega = math.sqrt(4e5 / MASS)
    design = block_design(fs.RubberLaw(4e5, damping=2 * 0.1 * omega * MASS), damping=0.15)
    at_five = float(SPECTRUM(2 * math.pi / omega)) / omega**2
    isolation = design.structure.isolation
    assert isolation.bare_displacement == pytest.approx(math.sqrt(10 / 15) * at_five, rel=1e-4)
    assert isolation.displacement == pytest.approx(math.sqrt(10 / 30) * at_five, rel=1e-4)
    assert [damper.label for damper in design.dampers] == ["D"]


def test_a_rubber_bearing_with_no_height_that_is_upside_down_is_refused():
    frame = isolated_frame(LEAD_RUBBER)
    springs = tuple(replace(s, node_i=s.node_j, node_j=s.node_i) for s in frame.springs)
    frame = replace(frame, springs=springs, floors=frame.floors[1:])
    with pytest.raises(fs.InputError, match="seems to be upside down"):
        fs.size(small_project(frame))


@pytest.mark.parametrize(("share", "is_doubted"), [(0.3, True), (0.95, False), (1.5, True)])
def test_sliders_whose_load_is_not_the_weight_of_their_mass_draw_a_warning(share, is_doubted):
    frame = block_on(PENDULUM, dampers=[fs.Damper("D", "anchor", "block")])
    ground, block, anchor = frame.nodes
    frame = replace(frame, nodes=(ground, replace(block, load=share * MASS * G), anchor))
    design = fs.size(small_project(frame, design=fs.DesignOptions(**ALONG_X, damping=0.1)))
    assert ("but the mass on them weighs" in warnings_of(design)) == is_doubted


def test_a_floor_that_would_tie_a_moat_wall_to_the_building_is_refused():
    frame = isolated_frame(LEAD_RUBBER, height=0.5)
    own = tuple(node.label for node in frame.nodes if node.z == 0)
    gap = fs.Spring("moat", "top", "A1-0", (0.0,) * 6).with_curve("p", fs.ForceCurve.gap(5e7, 0.15))
    frame = replace(
        frame,
        nodes=(*frame.nodes, fs.Node("top", -1, 0, 0), fs.Node("toe", -1, 0, -0.5, FIXED)),
        members=(*frame.members, fs.Member("wall", "toe", "top", rectangle(0.4, 1.0))),
        springs=(*frame.springs, gap),
    )
    with pytest.raises(fs.InputError, match=r'both ends of spring "moat".*on_floor'):
        fs.size(small_project(frame))
    named = (replace(frame.floors[0], nodes=own), *frame.floors[1:])
    assert fs.size(small_project(replace(frame, floors=named))).structure.isolation is not None


def test_a_table_of_isolators_with_no_type_is_named_as_the_cause(tmp_path):
    folder = shutil.copytree(SCHOOL, tmp_path / "school")
    (folder / "isolators.csv").write_text("isolator,node_i,node_j\nA1,A1-G,A1-0\n")
    with pytest.raises(fs.InputError, match=r"isolators\.csv was not read"):
        fs.size(folder)
