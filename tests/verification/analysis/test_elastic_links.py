"""Gaps, hooks, elastic curves and one-way members, in both engines."""

import math
from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from scipy.optimize import brentq

import fivestep as fs
from fivestep_core.constants import GRAVITY
from fivestep_core.damping import InherentDamping
from fivestep_core.laws.force_curve import ForceCurve
from fivestep_core.structure.gravity import with_gravity
from tests.helpers.device_models import ISOLATED_DAMPING, PENDULUM, isolated_frame
from tests.helpers.engine_agreement import DAMPING
from tests.helpers.link_models import (
    BLOCK_HEIGHT,
    BLOCK_MASS,
    BLOCK_WIDTH,
    ROD,
    UPWARD,
    beside_oscillator,
    braced,
    link,
    on_soil,
    rocking_block,
)
from tests.helpers.models import (
    ENGINES,
    FIXED,
    history,
    model_of,
    modes_of,
    runner,
    shaking,
    small_frame,
)
from tests.helpers.yielding_models import with_diagonals, with_strength, yielding_frame
from verification.analysis.hinge_record import LINK_FORCE, LINK_SLIP
from verification.analysis.isolators import load_isolators

MASS, PERIOD = 2e4, 0.5
STIFFNESS = MASS * (2 * math.pi / PERIOD) ** 2
FALLING = ForceCurve(((-0.03, -9e4), (-0.01, -8e4), (0, 0), (0.005, 5e4), (0.01, 5e4), (0.02, 3e4)))


def kick(speed, seconds=2.0, dt=0.001):
    """One short pulse, which leaves a mass with this speed along x."""
    values = np.zeros(round(seconds / dt))
    values[1] = -speed / dt
    return fs.Motion("kick", dt, values)


def push(frame, to, engine, direction="x"):
    return fs.pushover(frame, direction=direction, to=to, engine=engine)


@pytest.mark.parametrize("engine", ENGINES)
def test_an_impact_oscillator_has_the_period_and_the_force_of_the_closed_form(engine):
    opening, stop, speed = 0.01, 20 * STIFFNESS, 0.3
    frame = beside_oscillator(MASS, PERIOD, ForceCurve.gap(stop, opening))
    result = history(model_of(frame, traced={"drift": (0,)}), kick(speed), engine, 0.001)
    free, closed = (math.sqrt(k / MASS) for k in (STIFFNESS, STIFFNESS + stop))
    start = opening * STIFFNESS / (STIFFNESS + stop)  # from the centre of the closed vibration
    swing = math.hypot(start, math.sqrt(speed**2 - (free * opening) ** 2) / closed)
    period = (math.pi + 2 * math.asin(opening * free / speed)) / free
    period += 2 * math.acos(start / swing) / closed
    drifts = result.traces["drift"][:, 0]
    downward = result.times()[1:][(drifts[:-1] > 0) & (drifts[1:] <= 0)]
    assert np.diff(downward).mean() == pytest.approx(period, rel=2e-3)
    assert result.peaks[LINK_FORCE] == pytest.approx([0, stop * (swing - start)], rel=3e-3, abs=20)
    assert result.energy.hinges == 0
    assert "hinge_deformation" not in result.peaks


@pytest.mark.parametrize("engine", ENGINES)
def test_an_open_gap_carries_no_damping_force(engine):
    damping = InherentDamping(stiffness=0.005)
    model = model_of(beside_oscillator(MASS, PERIOD, ForceCurve.gap(1e9, 0.5)), damping)
    model = replace(model, hinges=model.hinges.with_spring_damping("whole"))
    ours = history(model, shaking(1.0), engine)
    plain = history(model_of(beside_oscillator(MASS, PERIOD), damping), shaking(1.0))
    for name in ("drift", "base_shear"):
        assert ours.peaks[name] == pytest.approx(plain.peaks[name], rel=1e-3)


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("sense", [1, -1])
def test_a_push_follows_a_curve_with_flat_and_falling_stretches(engine, sense):
    curve = push(beside_oscillator(MASS, PERIOD, FALLING), sense * 0.019, engine)
    moves = sense * curve.roof_displacement
    expected = STIFFNESS * moves + np.interp(moves, *np.transpose(FALLING.points))
    assert curve.roof_displacement[-1] == pytest.approx(0.019)
    assert curve.base_shear == pytest.approx(sense * expected, rel=1e-4, abs=1)
    assert (curve.hinges, curve.yield_strength) == ((), None)


@pytest.mark.parametrize("engine", ENGINES)
def test_tension_only_cross_bracing_is_as_stiff_as_one_diagonal(engine):
    single = braced(only=None, both=False)
    curve = push(braced(), 0.02, engine)
    elastic = push(braced(only=None, both=False, section=with_strength(ROD, py=1e9)), 0.02, engine)
    slopes = [
        np.diff(c.base_shear)[-1] / np.diff(c.roof_displacement)[-1] for c in (curve, elastic)
    ]
    assert slopes[0] == pytest.approx(slopes[1], rel=1e-3)
    assert modes_of(braced()).period(0) == pytest.approx(modes_of(single).period(0), rel=0.01)


@pytest.mark.parametrize(("engine", "springs"), [*product(ENGINES, (2, 20)), ("condensed", 400)])
def test_a_block_on_one_way_springs_rocks_at_its_overturning_load(engine, springs):
    curve = push(rocking_block(springs), 0.25, engine)
    overturning = BLOCK_MASS * GRAVITY * BLOCK_WIDTH / 2 / BLOCK_HEIGHT
    if springs > 2:  # the last few springs share the weight
        places = np.linspace(-1, 1, springs) * BLOCK_WIDTH / 2
        assert curve.base_shear[-1] < overturning
        overturning *= footing_arm(places, 2e8 / springs, 0.25 / BLOCK_HEIGHT) / places[-1]
    assert curve.base_shear[-1] == pytest.approx(overturning, rel=1e-3)


def footing_arm(places, stiffness, rotation):
    """The lever arm of the weight on a rigid footing that has turned so far."""

    def forces(settlement):
        return stiffness * np.maximum(settlement + rotation * places, 0)

    own = forces(brentq(lambda at: forces(at).sum() - BLOCK_MASS * GRAVITY, -1, 1))
    return own @ places / own.sum()


def test_periods_have_no_open_gap_and_every_spring_that_gravity_closes():
    frame = beside_oscillator(MASS, PERIOD, ForceCurve.gap(1e9, 0.01), ForceCurve.hook(1e9, 0.01))
    assert fs.modal(frame).period(0) == pytest.approx(PERIOD, rel=1e-5)
    rocking = 2e8 * (BLOCK_WIDTH / 2) ** 2 / (BLOCK_MASS * BLOCK_HEIGHT**2)
    assert fs.modal(rocking_block()).period(0) == pytest.approx(2 * math.pi / rocking**0.5, 1e-3)


def test_periods_take_the_gaps_as_closed_if_nothing_else_holds_the_frame():
    frame = beside_oscillator(MASS, 1e3, ForceCurve.gap(STIFFNESS, 0.5))
    modes = fs.modal(frame)
    assert modes.period(0) == pytest.approx(PERIOD, rel=1e-4)
    assert any("is a mechanism" in note.text for note in modes.structure.ledger)


def test_a_frame_that_hangs_on_a_gap_cannot_carry_its_gravity():
    frame = rocking_block()
    hook = ForceCurve.hook(1e8)
    springs = tuple(replace(spring, curves=(("p", hook),)) for spring in frame.springs)
    with pytest.raises(fs.AnalysisError, match="cannot carry its gravity"):
        model_of(replace(frame, springs=springs))


FRAMES = {
    "braces": lambda: with_diagonals(braced()),
    "struts": lambda: braced(only="compression"),
    "curve": lambda: beside_oscillator(MASS, PERIOD, FALLING),
    "soil": lambda: with_diagonals(on_soil(small_frame(3, (), bays_x=[3.0]))),
    "yielding braces": lambda: with_diagonals(
        braced(yielding_frame(bays_y=()), section=with_strength(ROD, py=150e3, py_negative=1e3))
    ),
    "raft": lambda: rocking_block(20),
}


@pytest.mark.slow
@pytest.mark.parametrize("name", FRAMES)
def test_the_engines_agree(name):
    model = model_of(FRAMES[name](), DAMPING, records_forces=True)
    # OpenSees overshoots in the damping force of an impact, unless the step is small.
    step = 0.0004 if name == "raft" else 0.001
    ours, theirs = (history(model, shaking(1.5).scaled(2), engine, step) for engine in ENGINES)
    assert ours.collapse is theirs.collapse is None
    assert ours.peaks[LINK_SLIP].max() > 1e-3
    names = ["drift", "base_shear", "reaction", "member_force", LINK_SLIP, LINK_FORCE]
    for key in names + ["hinge_deformation", "residual_drift_ratio"] * ("yielding" in name):
        scale = ours.peaks["drift_ratio" if "residual" in key else key].max(initial=0.0)
        assert ours.peaks[key] == pytest.approx(theirs.peaks[key], abs=0.01 * scale), key
    assert max(ours.energy_error, theirs.energy_error) < 0.01
    assert ours.energy.hinges == pytest.approx(theirs.energy.hinges, abs=0.005 * ours.energy.input)


@pytest.mark.parametrize("engine", ENGINES)
def test_a_tension_only_brace_that_has_yielded_goes_slack_and_never_buckles(engine):
    strength, speed = 1e5, 0.5
    section = with_strength(ROD, py=strength, py_negative=1e3, hardening=0.0)
    frame = beside_oscillator(MASS, PERIOD)
    top = frame.nodes[1]
    anchor = fs.Node("anchor", top.x - 4, top.y, top.z, frame.nodes[0].restraints)
    brace = fs.Member("tie", "anchor", top.label, section, only="tension")
    frame = replace(frame, nodes=(*frame.nodes, anchor), members=(*frame.members, brace))
    result = history(model_of(frame), kick(speed, 1.0), engine, 0.001)
    at_yield = strength * 4 / (ROD.modulus * ROD.area)
    reach = np.roots([STIFFNESS, 2 * strength, -strength * at_yield - MASS * speed**2]).max()
    # It swings back with the energy of the frame and of the brace, which then holds nothing.
    back = math.sqrt(reach**2 + strength * at_yield / STIFFNESS)
    assert result.peaks["hinge_deformation"] == pytest.approx([reach - at_yield, 0], rel=5e-3)
    assert result.peaks[LINK_SLIP] == pytest.approx([0, back + reach - at_yield], 5e-3, 1e-6)
    assert result.energy.hinges == pytest.approx(strength * (reach - at_yield), rel=0.01)
    assert result.peaks["residual_drift_ratio"].max(initial=0.0) < 1e-6


def test_opensees_does_not_start_from_an_overturned_equilibrium():
    model = model_of(with_gravity(rocking_block(), p_delta=True), DAMPING)
    result = history(model, shaking(0.5).scaled(0.1), "opensees")
    assert not result.peaks[LINK_SLIP].max() > 1e-9


def test_a_wall_behind_a_gap_is_no_part_of_the_floor():
    frame = small_frame(1, ())
    wall = replace(frame.node["A2-1"], label="wall", x=7.0, restraints=FIXED)
    stop = link("stop", "A2-1", "wall", ForceCurve.gap(1e9, 0.01))
    beside = replace(frame, nodes=(*frame.nodes, wall), springs=(stop,))
    assert fs.modal(beside).period(0) == pytest.approx(fs.modal(frame).period(0), rel=1e-5)


@pytest.mark.slow
def test_sliders_carry_all_the_weight_beside_slack_ties_and_strike_a_moat_wall():
    frame = isolated_frame(PENDULUM, small_frame(1))
    ties = [
        link(f"tie {own.label}", own.node_i, own.node_j, ForceCurve.hook(1e9, 0.01), axes=UPWARD)
        for own in frame.springs
    ]
    wall = fs.Node("wall", -1.0, frame.node["A1-0"].y, 0.0, FIXED)
    moat = [link("moat", "wall", "A1-0", ForceCurve.gap(2e7, 0.02))]
    frame = replace(frame, nodes=(*frame.nodes, wall), springs=(*frame.springs, *ties, *moat))
    model = model_of(frame, ISOLATED_DAMPING)
    model = replace(model, isolators=load_isolators(model.structure, runner()))
    weight = -model.hinges.gravity[2::6].sum()
    assert -model.isolators.axial_forces.sum() == pytest.approx(weight, rel=1e-4)
    ours, theirs = (history(model, shaking(1.5).scaled(3), engine, 0.001) for engine in ENGINES)
    assert ours.peaks[LINK_FORCE][-1] > 0
    assert ours.peaks[LINK_FORCE][-1] == pytest.approx(theirs.peaks[LINK_FORCE][-1], rel=0.02)
    assert ours.peaks["displacement"] == pytest.approx(theirs.peaks["displacement"], rel=0.02)
