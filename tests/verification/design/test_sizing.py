import math
from dataclasses import asdict, replace

import numpy as np
import pytest

import fivestep as fs
from tests.helpers.models import (
    FIXED,
    SPECTRUM,
    modes_of,
    rectangle,
    runner,
    small_frame,
    small_project,
)
from verification.design.methods import design_project


def sized(frame, **options):
    return design_project(small_project(frame, **options), runner())


def plane(*ends, storeys=2, **law):
    frame = small_frame(storeys, bays_y=(), bays_x=[6.0, 3.0])
    return replace(
        frame, dampers=tuple(fs.Damper(f"D{n}", *pair, **law) for n, pair in enumerate(ends))
    )


def storey_need(design):
    basis = design.sized["x"].sizing.inputs
    return 0.2 * basis.omega * 60e3 * len(basis.masses) * (len(basis.masses) + 1)


@pytest.mark.parametrize("profile", ["A", "B"])
def test_a_regular_layout_gives_the_plain_formulas(profile):
    options = fs.DesignOptions(damping=0.2, alpha=0.3, profile=profile)
    design = sized(small_frame(storeys=4), design=options)
    period = design.periods["y"]
    expected = fs.size_dampers(
        storeys=4,
        mass=240e3,
        period=period,
        sa=float(SPECTRUM(period)) * math.sqrt(0.4),
        damping=0.2,
        alpha=0.3,
        dampers=2,
        angle=math.atan(3 / 5),
        profile=profile,
    )
    assert asdict(design.sized["y"].size) == pytest.approx(asdict(expected))
    assert any("proposed" in note.text for note in design.notes)


def test_each_storey_gets_its_share_whatever_its_angles_and_count():
    design = sized(plane(("A1-0", "A2-1"), ("A3-0", "A2-1"), ("A1-1", "A2-2")))
    c = [design.size_of(n).c_linear for n in range(3)]
    assert c[0] == pytest.approx(c[1])
    assert [c[0] * (0.8 + 0.5), c[2] * 0.8] == pytest.approx([storey_need(design)] * 2)
    assert design.size_of(1).v_max / design.size_of(0).v_max == pytest.approx(math.sqrt(0.5 / 0.8))


def test_an_empty_storey_is_made_up_for_and_warned_of():
    options = fs.DesignOptions(damping=0.2, alpha=0.3, profile="B")
    design = sized(plane(("A1-0", "A2-1")), design=options)
    assert design.size_of(0).c_linear * 0.8 == pytest.approx(2 * storey_need(design))
    assert any("no dampers in storey 2;" in note.text for note in design.notes)


def test_a_damper_over_two_storeys_strokes_by_both_drifts():
    options = fs.DesignOptions(damping=0.2, alpha=0.3, profile="B")
    design = sized(plane(("A1-0", "A2-2")), design=options)
    assert design.size_of(0).c_linear * 0.5 * 2**2 == pytest.approx(2 * storey_need(design))


def test_a_level_damper_on_a_chevron_strokes_by_about_the_drift():
    frame = small_frame(storeys=1, bays_y=())
    apex, brace = fs.Node("apex", 3, 0, 2.9), rectangle(0.2, 0.2)
    braces = [fs.Member(foot, foot, "apex", brace) for foot in ("A1-0", "A2-0")]
    frame = replace(frame, nodes=(*frame.nodes, apex), members=(*frame.members, *braces))
    design = sized(replace(frame, dampers=(fs.Damper("D", "apex", "A2-1"),)))
    assert design.placement.factors["x"][0, 0] == pytest.approx(1, abs=0.01)


def test_a_damper_within_one_rigid_floor_is_refused():
    with pytest.raises(fs.InputError, match=r'"D0" cannot be sized.*rigid floor'):
        sized(plane(("A1-1", "A2-1")))


@pytest.mark.parametrize("alpha", [0.15, 1.0, 1.8])
def test_given_dampers_lead_back_to_the_damping_they_were_sized_for(alpha):
    forward = sized(small_frame(), design=fs.DesignOptions(damping=0.25, alpha=alpha))
    backward = sized(forward.frame, design=fs.DesignOptions())
    assert backward.dampers == forward.dampers
    assert backward.sized["x"].given
    assert backward.sized["x"].sizing.damping == pytest.approx(0.25)


def test_open_dampers_supply_what_the_given_ones_lack():
    ends = [("A1-0", "A2-1"), ("A2-0", "A1-1")]
    frame = plane(*ends, storeys=1)
    frame = replace(frame, dampers=(replace(frame.dampers[0], c=1e5, alpha=1.0), frame.dampers[1]))
    design = sized(frame)
    assert design.dampers[0].c == 1e5
    assert (1e5 + design.size_of(1).c_linear) * 0.8 == pytest.approx(storey_need(design))


def test_options_of_step_1():
    def sizing(**options):
        return sized(small_frame(), design=fs.DesignOptions(alpha=0.3, **options)).sized["x"].sizing

    assert sizing(reduction=0.5).damping == pytest.approx(0.35)
    assert sizing(damping=0.3, eta_floor=True).reduction == 0.55
    net = sizing(damping=0.3, subtract_inherent=True)
    assert (net.damping, net.reduction) == pytest.approx((0.25, math.sqrt(10 / 35)))


def test_the_users_stiffness_is_kept_and_a_soft_one_is_warned_of():
    design = sized(
        small_frame(), design=fs.DesignOptions(damping=0.2, alpha=0.3, stiffness="1000 kN/m")
    )
    assert {damper.k for damper in design.dampers} == {1e6}
    assert any("less than the least stiffness" in note.text for note in design.notes)


def test_bays_take_one_diagonal_in_every_storey():
    design = sized(small_frame(), bays=[("B2-2", "B1-0")])
    assert [(d.node_i, d.node_j) for d in design.dampers] == [("B2-0", "B1-1"), ("B2-1", "B1-2")]
    assert any("y: No damper acts" in note.text for note in design.notes)


def test_a_damper_to_a_fixed_point_beside_the_roof_crosses_every_storey():
    frame = small_frame(bays_y=())
    anchor = fs.Node("wall", -1, 0, 6, FIXED)
    design = sized(
        replace(frame, nodes=(*frame.nodes, anchor), dampers=(fs.Damper("D", "wall", "A1-2"),))
    )
    assert design.placement.factors["x"].tolist() == [[1, 1]]


def test_default_rayleigh_damping_is_exact_in_each_governing_mode():
    design = sized(small_frame(storeys=4))
    modes = modes_of(design.frame)
    ratios = [design.inherent_damping(d).ratio(0, modes.period(modes.governing(d))) for d in "xy"]
    assert np.allclose(ratios, 0.05)


def test_a_sites_own_fit_replaces_the_line_of_m():
    options = fs.DesignOptions(damping=0.2, alpha=0.3, magnification_fit=(0.6, 0.9))
    basis = (
        sized(fs.shear_building(storeys=10, mass=1e6, stiffness=1e9), design=options)
        .sized["x"]
        .sizing.inputs
    )
    assert basis.magnification == pytest.approx(0.6 * basis.period + 0.9)
