"""Hinges follow their laws, and the two engines agree on frames that yield."""

import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

import fivestep as fs
from fivestep_core.damping import modal_damping
from fivestep_core.mending.connectivity import connected
from fivestep_core.motions.excitation import Excitation
from fivestep_core.structure.gravity import with_gravity
from tests.helpers.engine_agreement import DAMPING, assert_engines_agree
from tests.helpers.models import (
    ENGINES,
    FIXED,
    history,
    model_of,
    modes_of,
    rectangle,
    run,
    shaking,
    small_frame,
    turned,
)
from tests.helpers.yielding_models import (
    HEIGHT,
    MASS,
    PLANE,
    SPAN,
    cantilever,
    portal,
    with_diagonals,
    with_strength,
    yielding_frame,
)
from verification.analysis.stepping import CheckedPeaks

SLOW_IN_OPENSEES = ("condensed", pytest.param("opensees", marks=pytest.mark.slow))
COLUMN = rectangle(0.4, 0.4)
EI = COLUMN.modulus * COLUMN.i33
SWAY_STIFFNESS = 1 / (HEIGHT**3 / (3 * EI) + HEIGHT / (COLUMN.shear_modulus * COLUMN.as2))


@pytest.mark.slow
@settings(max_examples=6)
@given(
    seed=st.integers(0, 1000),
    hysteresis=st.sampled_from(["kinematic", "peak-oriented"]),
    is_plane=st.booleans(),
    p_delta=st.booleans(),
)
@example(seed=1, hysteresis="peak-oriented", is_plane=False, p_delta=True)
def test_the_engines_agree_on_random_frames(seed, hysteresis, is_plane, p_delta):
    random = np.random.default_rng(seed)
    law = {"hysteresis": hysteresis, "hardening": random.uniform(0.01, 0.08)}
    frame = yielding_frame(
        column={**law, "my33": random.uniform(70e3, 140e3), "my22_negative": 80e3},
        beam={**law, "my33": random.uniform(50e3, 90e3)},
        load=random.uniform(5e3, 25e3),
        bays_y=() if is_plane else (5.0,),
        floor_mass=30e3 if is_plane else 60e3,
        eccentricity=(0.0, 0.0) if is_plane else tuple(random.uniform(-1, 1, 2)),
    )
    members = [
        replace(
            member,
            hinges=[(0.0, 1.0), (0.0, 0.4, 1.0), (0.0,), (0.0, 1.0)][random.integers(4)],
            offsets=tuple(random.choice([0.0, 0.25], 2)),
            rigid_factor=random.choice([0.0, 0.5, 1.0]),
        )
        for member in frame.members
    ]
    frame = with_diagonals(replace(frame, members=tuple(members)), alpha=random.uniform(0.3, 1))
    frame = with_gravity(frame if is_plane else turned(frame, random.uniform(0, 1)), p_delta)
    record = shaking(1.2, seed=seed).scaled(3)
    record = record if is_plane else fs.Record(record, shaking(1.2, seed=seed + 1))
    assert_engines_agree(model_of(frame, DAMPING, records_forces=True), record)


@pytest.mark.slow
@pytest.mark.parametrize("hysteresis", ["kinematic", "peak-oriented"])
def test_the_engines_agree_when_hinges_lose_strength(hysteresis):
    beam = {"hysteresis": hysteresis, "a": 0.002, "b": 0.008, "c": 0.4}
    frame = yielding_frame({"my33": 200e3}, beam, 8e3, bays_y=(), floor_mass=30e3)
    model = model_of(frame, DAMPING, records_forces=True)
    ours = assert_engines_agree(model, shaking(2.0).scaled(3), step=0.001)
    assert ours.peaks["plastic_rotation"][np.isfinite(model.hinges.losses[0])].max() > 0.008


def test_the_engines_agree_with_modal_damping():
    frame = with_diagonals(yielding_frame(bays_y=(), floor_mass=30e3))
    damping = modal_damping(0.03, modes_of(frame).periods.tolist())
    assert_engines_agree(model_of(frame, damping, records_forces=True), shaking(1.2).scaled(3))


@pytest.mark.slow
def test_the_engines_agree_with_mass_everywhere():
    frame = yielding_frame(storeys=6, bays_x=[6.0] * 3, bays_y=(), density=2500.0, floor_mass=40e3)
    beams = [m for m in frame.members if m.load]
    nodes = [
        fs.Node(f"{m.label}.{n}", frame.node[m.node_i].x + 6 * n / 7, 0.0, frame.node[m.node_i].z)
        for m in beams
        for n in range(1, 7)
    ]
    floors = tuple(replace(floor, rigid=False) for floor in frame.floors)
    frame = connected(replace(frame, nodes=(*frame.nodes, *nodes), floors=floors))
    members = tuple(
        replace(m, hinges=(0.0,) * m.label.endswith("~1")) if m.parent else m for m in frame.members
    )
    frame = with_diagonals(replace(frame, members=members))
    assert not modes_of(frame).reduced.complete
    model = model_of(frame, DAMPING, records_forces=True)
    ours, theirs = (history(model, shaking(1.0).scaled(4), engine) for engine in ENGINES)
    assert ours.peaks["plastic_rotation"].max() > 0.002
    differences = CheckedPeaks(("drift", "drift_ratio", "base_shear", "stroke")).differences(
        ours, theirs
    )
    assert max(differences.values()) < 0.02, differences


def test_a_brace_that_yields_caps_the_force_in_its_damper():
    brace = with_strength(rectangle(0.1, 0.1), py=50e3)
    nodes = (
        fs.Node("foot", 0, 0, 0, FIXED),
        fs.Node("head", 0, 0, HEIGHT, mass=(MASS, 0, 0, 0, 0, 0)),
        fs.Node("joint", 2, 0, HEIGHT),
        fs.Node("wall", 4, 0, HEIGHT, FIXED),
    )
    members = (fs.Member("C", "foot", "head", COLUMN), fs.Member("B", "joint", "wall", brace))
    damper = fs.Damper("D", "head", "joint", 400e3, 0.3, 2e8)
    model = model_of(fs.Frame(nodes, members, dampers=(damper,), active=PLANE), DAMPING)
    for engine in ENGINES:
        found = history(model, shaking(1.5), engine, step=0.002)
        assert found.peaks["damper_force"][0] == pytest.approx(50e3, rel=0.01)
        assert found.energy.hinges > 5 * found.energy.dampers


@pytest.mark.parametrize("engine", SLOW_IN_OPENSEES)
def test_strengths_that_are_never_reached_change_nothing(engine):
    elastic = with_diagonals(small_frame(eccentricity=(0.4, 0.7)))
    strong = {"my33": 1e8, "my22": 1e8, "my33_negative": 1e8}
    frame = with_diagonals(yielding_frame(strong, strong, eccentricity=(0.4, 0.7)))
    assert modes_of(frame).periods == pytest.approx(modes_of(elastic).periods, rel=1e-12)
    before, after = (
        history(model_of(one, DAMPING, records_forces=True), shaking(1.0), engine).peaks
        for one in (elastic, frame)
    )
    # In OpenSees the hinges' springs take 1 % of the members' deformation, with no damping.
    share = 1e-6 if engine == "condensed" else 3e-3
    for name, peaks in before.items():
        assert after[name] == pytest.approx(peaks, abs=share * peaks.max()), name
    assert not after["plastic_rotation"].any()


def slow_cycle(frame, forces, engine):
    """The displacement of the head as the force on it moves slowly through these values."""
    ground = np.repeat([0.0, *forces], 2) / -MASS
    model = model_of(frame, replace(DAMPING, mass=60.0), traced={"displacement": (0,)})
    found = history(model, fs.Motion("cycle", 20.0, ground), engine, step=0.02)
    return np.interp(
        20.0 * (2 * np.arange(len(forces)) + 3), found.times(), found.traces["displacement"][:, 0]
    )


@pytest.mark.parametrize("engine", SLOW_IN_OPENSEES)
def test_kinematic_and_peak_oriented_hinges_reload_as_they_should(engine):
    my, hardening = 90e3, 0.2
    plastic = hardening * 6 * EI / HEIGHT
    moments = np.array([120e3, 0.0, -45e3])
    furthest = (120e3 - my) / plastic
    # The first stays rigid down to 120 - 180 kN m. The second heads for (0, -My) from zero.
    turns = {"kinematic": [furthest] * 3, "peak-oriented": [furthest, furthest, furthest / 2]}
    for hysteresis, expected in turns.items():
        frame = cantilever(my33=my, hardening=hardening, hysteresis=hysteresis)
        moved = slow_cycle(frame, moments / HEIGHT, engine)
        found = (moved - moments / HEIGHT / SWAY_STIFFNESS) / HEIGHT
        assert found == pytest.approx(expected, rel=0.01)


@pytest.mark.parametrize("engine", ENGINES)
def test_an_impulse_leaves_the_residual_drift_and_the_energy_of_the_closed_form(engine):
    my, velocity = 60e3, 0.3
    strength = my / HEIGHT
    slide = MASS * velocity**2 / (2 * strength) - strength / (2 * SWAY_STIFFNESS)
    kick = fs.Motion("kick", 0.001, np.r_[0, velocity / 0.001, np.zeros(1000)])
    found = history(model_of(cantilever(my33=my)), kick, engine)
    assert found.peaks["residual_drift_ratio"].max() == pytest.approx(slide / HEIGHT, rel=0.005)
    assert found.peaks["plastic_rotation"].max() == pytest.approx(slide / HEIGHT, rel=0.005)
    assert found.energy.hinges == pytest.approx(strength * slide, rel=0.005)


def test_gravity_moments_are_those_of_a_fixed_beam_and_hogging_is_negative():
    frame = portal({"my33": 1e9}, {"my33": 1e9}, 10e3, hinges=(0.0, 0.5, 1.0))
    rigid = replace(frame.members[0].section, i33=1e4)
    members = tuple(m if m.load else replace(m, section=rigid) for m in frame.members)
    hinges = model_of(replace(frame, members=members)).hinges
    assert hinges.gravity_forces[-3:] == pytest.approx(
        np.array([-2, 1, -2]) * 10e3 * SPAN**2 / 24, rel=1e-4
    )
    assert hinges.axial_forces[:2] == pytest.approx([-10e3 * SPAN / 2] * 2)


@pytest.mark.parametrize("engine", ENGINES)
def test_a_beam_that_yields_under_gravity_alone_redistributes_its_moments(engine):
    frame = portal({"my33": 1e6}, {"my33": 400e3, "my33_negative": 40e3}, 40e3, hinges=(0, 0.5, 1))
    found = history(model_of(frame, DAMPING), shaking(0.2).scaled(1e-5), engine)
    sagging, hogging = found.peaks["hinge_force"].reshape(2, -1)[:, -3:]
    assert hogging[[0, 2]] == pytest.approx([40e3] * 2, rel=1e-3)
    assert sagging[1] == pytest.approx(40e3 * SPAN**2 / 8 - 40e3, rel=1e-3)
    assert found.peaks["displacement"][0] < 1e-6


@pytest.mark.parametrize("engine", ENGINES)
def test_a_frame_that_cannot_stand_says_so(engine):
    frame = portal({"my33": 1e6}, {"my33": 50e3}, 40e3, hinges=(0.0, 0.5, 1.0))
    with pytest.raises(fs.AnalysisError, match="cannot carry its gravity load"):
        fs.pushover(frame, engine=engine)


def test_both_engines_report_a_collapse_at_the_same_instant():
    model = model_of(with_gravity(cantilever(400e3, my33=30e3), p_delta=True), DAMPING)
    excitation = Excitation.of(fs.Record(shaking(6.0).scaled(3)), "x")
    ours, theirs = (run(model, excitation, engine) for engine in ENGINES)
    assert ours.collapse.cause == theirs.collapse.cause == "the drift ratio passed 10 %"
    assert ours.collapse.time == pytest.approx(theirs.collapse.time, abs=0.021)
    assert 0.1 < ours.peaks["drift_ratio"].max() < 0.103
    assert ours.peaks["plastic_rotation"].max() < 0.103


@pytest.mark.parametrize("engine", SLOW_IN_OPENSEES)
def test_a_beam_that_fails_under_its_load_is_a_collapse(engine):
    beam = {"my33": 100e3, "a": 0.002, "b": 0.003, "c": 0.2}
    frame = portal({"my33": 1e6}, beam, 25e3, hinges=(0.0, 0.5, 1.0))
    found = history(model_of(frame, DAMPING), shaking(2.0).scaled(5), engine)
    assert found.collapse.cause.startswith('a mechanism formed at M3 of member "M3"')


@pytest.mark.slow
@pytest.mark.parametrize("exponent", [1.0, 5.0, 50.0, math.inf])
def test_the_engines_agree_on_springs(exponent):
    frame = fs.shear_building(
        storeys=3,
        mass=2e4,
        stiffness=3e7,
        strength=[15e4, 12e4, 7e4],
        hardening=0.04,
        exponent=exponent,
    )
    dampers = tuple(replace(one, c=4e4, alpha=0.5, k=5e7) for one in frame.dampers)
    model = model_of(replace(frame, dampers=dampers), DAMPING, records_forces=True)
    assert_engines_agree(model, shaking(1.5).scaled(2), step=0.0005, tolerance=0.01)


def test_the_engines_agree_where_springs_and_members_both_yield():
    frame = yielding_frame(bays_y=(), floor_mass=30e3)
    fuse = fs.Spring("fuse", "A1-0", "A2-1", (2e7, *[0.0] * 5), strength=(3e4, *[math.inf] * 5))
    model = model_of(replace(frame, springs=(fuse,)), DAMPING, records_forces=True)
    ours = assert_engines_agree(model, shaking(1.2).scaled(3))
    assert ours.peaks["hinge_force"].reshape(2, -1)[:, -1] == pytest.approx([3e4] * 2, rel=1e-3)
