import itertools
import math
from dataclasses import replace

import numba
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import sparse

import fivestep as fs
from fivestep_core.building.layout import perimeter_dampers
from fivestep_core.damping import modal_damping, rayleigh_damping
from fivestep_core.structure.structure import assemble
from tests.helpers.models import (
    ENGINES,
    history,
    model_of,
    modes_of,
    oscillator,
    shaking,
    small_frame,
)
from verification.analysis.condensed.arithmetic import (
    dot,
    multiply,
    multiply_rows,
    multiply_singles,
    signed_power,
)
from verification.analysis.condensed.lanes import WIDTH, load, store
from verification.analysis.model import Recorder

RESPONSES = (
    "displacement",
    "drift",
    "velocity",
    "stroke",
    "damper_force",
    "base_shear",
    "frame_shear",
)
RAYLEIGH = rayleigh_damping(0.04, (0.5, 0.1))
PAIR = fs.Record(shaking(1.5), shaking(1.5, seed=1))


@st.composite
def damped_frames(draw, stiffness=(5, 100)):
    plane = draw(st.booleans())
    frame = small_frame(
        storeys=draw(st.integers(1, 3)),
        bays_x=draw(st.lists(st.sampled_from([4.0, 5.5, 7.0]), min_size=1, max_size=2)),
        bays_y=() if plane else (draw(st.sampled_from([4.0, 6.0])),),
        density=draw(st.sampled_from([0.0, 2500.0])),
        eccentricity=(0, 0) if plane else (draw(st.sampled_from([0.0, 0.8])), 0.5),
    )
    if draw(st.booleans()):
        frame = replace(frame, floors=tuple(replace(floor, rigid=False) for floor in frame.floors))
    structure = assemble(frame)
    dampers = []
    for damper in perimeter_dampers(structure, structure.directions):
        alpha = draw(st.sampled_from([0.1, 0.15, 0.3, 0.6, 1.0, 1.5, 2.0]))
        c_linear = 1e4 * draw(st.integers(5, 60))
        k = draw(st.integers(*stiffness)) * c_linear * 15
        dampers.append(replace(damper, c=c_linear * 0.05 ** (1 - alpha), alpha=alpha, k=k))
    return replace(frame, dampers=tuple(dampers))


def record_for(frame):
    return PAIR if "uy" in frame.active else PAIR.along


def assert_same(first, second, tolerance, names=RESPONSES):
    """Each kind of peak agrees to within this share of the largest of its kind."""
    for name in names:
        theirs = second.peaks[name]
        # A frame that locked dampers hold still moves only by round-off.
        allowed = max(tolerance * theirs.max(initial=0.0), 1e-12)
        assert first.peaks[name] == pytest.approx(theirs, rel=0, abs=allowed), name


@pytest.mark.slow
@settings(max_examples=12)
@given(damped_frames(), st.booleans())
def test_the_engines_agree(frame, modal):
    damping = modal_damping(0.04, list(modes_of(frame).periods[:3])) if modal else RAYLEIGH
    model = model_of(frame, damping, records_forces=True)
    ours, theirs = (
        history(model, record_for(frame), e, step=0.002) for e in ("condensed", "opensees")
    )
    assert_same(ours, theirs, 0.01, (*RESPONSES, "acceleration", "reaction", "member_force"))
    assert ours.energy_error < 1e-3
    assert theirs.energy.dampers == pytest.approx(ours.energy.dampers, rel=0.01)


@pytest.mark.parametrize("corners", [("A1-0", "A2-0", "A2-1"), ("A1-0", "A2-0", "A2-1", "A1-1")])
def test_the_engines_damp_shells_alike(corners):
    frame = replace(small_frame(), shells=(fs.Shell("wall", corners, 30e9, 0.2, 0.02),))
    ours, theirs = (history(model_of(frame, RAYLEIGH), PAIR, engine) for engine in ENGINES)
    assert_same(ours, theirs, 1e-4)
    assert theirs.energy_error < 1e-6
    assert list(theirs.energy) == pytest.approx(list(ours.energy), rel=1e-4)


@pytest.mark.slow
def test_the_engines_agree_where_modes_are_truncated():
    frame = small_frame(storeys=5, bays_x=[6.0] * 3, bays_y=[5.0] * 3, density=2500.0)
    frame = replace(frame, floors=tuple(replace(floor, rigid=False) for floor in frame.floors))
    layout = perimeter_dampers(assemble(frame), ["x"])
    frame = replace(frame, dampers=tuple(replace(d, c=1e5, alpha=0.3, k=1e8) for d in layout))
    model = model_of(frame, RAYLEIGH, records_forces=True)
    ours, theirs = (history(model, shaking(1.0), engine) for engine in ("condensed", "opensees"))
    assert not modes_of(frame).reduced.complete
    assert modes_of(frame).kept_mass("x") > 0.99
    assert_same(ours, theirs, 0.01, (*RESPONSES, "acceleration", "reaction", "member_force"))


@pytest.mark.slow
@settings(max_examples=25)
@given(damped_frames(), st.sampled_from([0.0, 0.04]), st.sampled_from([1e-3, 1.0, 30.0]))
def test_rigid_links_converge_and_are_the_limit_of_stiff_ones(frame, ratio, scale):
    def run(k):
        linked = replace(frame, dampers=tuple(replace(damper, k=k) for damper in frame.dampers))
        model = model_of(linked, rayleigh_damping(ratio, (0.5, 0.1)))
        return history(model, PAIR.along.scaled(scale))

    rigid = run(math.inf)
    assert_same(rigid, run(1e15), 0.01, ("displacement", "base_shear"))
    assert rigid.energy_error < 1e-3


def test_rigid_links_near_friction_converge_where_the_line_search_could_circle():
    frame = small_frame(bays_x=[4.0], bays_y=(4.0,), eccentricity=(0, 0.5))
    layout = perimeter_dampers(assemble(frame), ("x", "y"))
    dampers = tuple(replace(d, c=4e5 * 0.05**0.9, alpha=0.1, k=math.inf) for d in layout)
    found = history(model_of(replace(frame, dampers=dampers)), PAIR.along.scaled(30.0))
    assert found.energy_error < 1e-3


@pytest.mark.parametrize("alpha", [0.1, 0.5, 2.0])
def test_two_rigid_dampers_side_by_side_act_as_one(alpha):
    single = oscillator(1e5, 0.6, c=4e5 * 0.15 ** (1 - alpha), alpha=alpha, k=math.inf)
    (whole,) = single.dampers
    parts = tuple(replace(whole, label=str(share), c=share * whole.c) for share in (0.3, 0.7))
    one, two = (history(model_of(f), shaking()) for f in (single, replace(single, dampers=parts)))
    assert two.peaks["displacement"] == pytest.approx(one.peaks["displacement"], rel=1e-3)
    assert two.peaks["damper_force"] == pytest.approx(
        one.peaks["damper_force"] * [0.3, 0.7], rel=1e-3
    )
    assert one.peaks["damper_force"] == pytest.approx(
        whole.c * one.peaks["velocity"] ** alpha, rel=1e-3
    )


def test_opensees_refuses_a_rigid_nonlinear_link_rather_than_cap_it():
    with pytest.raises(fs.InputError, match='"D1" is rigid'):
        history(model_of(oscillator(1e5, 0.6, c=1e5, alpha=0.3, k=math.inf)), shaking(), "opensees")


@settings(max_examples=8)
@given(damped_frames(), st.randoms(use_true_random=False))
def test_renumbering_changes_nothing(frame, random):
    def shuffled(items):
        return tuple(random.sample(items, len(items)))

    flipped = [replace(m, node_i=m.node_j, node_j=m.node_i) for m in frame.members]
    dampers = tuple(replace(d, node_i=d.node_j, node_j=d.node_i) for d in frame.dampers)
    other = replace(frame, nodes=shuffled(frame.nodes), members=shuffled(flipped), dampers=dampers)
    assert_same(*(history(model_of(f, RAYLEIGH), record_for(frame)) for f in (frame, other)), 1e-4)


@settings(max_examples=8)
@given(damped_frames())
def test_turning_the_plan_a_quarter_changes_nothing(frame):
    def turned_member(member):
        upright = frame.node[member.node_i].z != frame.node[member.node_j].z
        return replace(member, angle=math.pi / 2) if upright else member

    other = replace(
        frame,
        nodes=tuple(replace(node, x=-node.y, y=node.x) for node in frame.nodes),
        members=tuple(map(turned_member, frame.members)),
        floors=tuple(replace(floor, x=-floor.y, y=floor.x) for floor in frame.floors),
        active=frame.active if "uy" in frame.active else frozenset({"uy", "uz", "rx"}),
    )
    first = history(model_of(frame, RAYLEIGH), PAIR.along)
    second = history(model_of(other, RAYLEIGH, "y"), PAIR.along, direction="y")
    assert_same(first, second, 1e-4, RESPONSES[:5])
    assert second.peaks["base_shear"][1] == pytest.approx(first.peaks["base_shear"][0], rel=1e-4)


def test_the_compiled_power_is_that_of_numpy():
    @numba.njit
    def powers(values, exponents):
        found = np.empty(len(values))
        for i in range(0, len(values), WIDTH):
            store(found, i, signed_power(load(values, i), load(exponents, i)))
        return found

    random = np.random.default_rng(0)
    values = random.choice([-1.0, 1.0], 4000) * 10 ** random.uniform(-12, 12, 4000)
    values[:4] = 0.0, 1.0, -2.0, np.sqrt(2)
    exponents = 10 ** random.uniform(-1, 1, 4000)
    expected = np.sign(values) * np.abs(values) ** exponents
    assert powers(values, exponents) == pytest.approx(expected, rel=2e-12, abs=0)
    extremes = np.resize([1e-200, -1e200, np.nan], WIDTH)
    tiny, huge, unknown, *_ = powers(extremes, np.full(WIDTH, 7.0))
    assert tiny == 0 and huge < -1e150 and np.isnan(unknown)


@pytest.mark.parametrize("precision", [np.float32, np.float64])
def test_the_compiled_products_are_those_of_numpy_at_every_size(precision):
    random = np.random.default_rng(0)
    for rows, columns in itertools.product((0, 1, 7, 8, 19), (0, 1, 7, 8, 13, 24, 33, 41, 90)):
        matrix = random.standard_normal((rows, columns + 2)).astype(precision)
        vector, result = random.standard_normal(rows), np.full(columns + 1, 9.0)
        multiply(matrix, vector, result[:columns])
        assert result == pytest.approx([*vector @ matrix[:, :columns], 9.0], abs=1e-12)
        numbers = random.permutation(rows)
        multiply_rows(matrix, numbers, vector, result[:columns])
        assert result == pytest.approx([*vector @ matrix[numbers, :columns], 9.0], abs=1e-12)
        singles = np.full(columns + 1, 9.0, np.float32)
        multiply_singles(matrix.astype(np.float32), vector, singles[:columns])
        assert singles == pytest.approx([*vector @ matrix[:, :columns], 9.0], abs=1e-5)
        assert dot(vector, vector) == pytest.approx(vector @ vector)


def test_floor_accelerations_are_absolute():
    motion = shaking()
    for engine in ("condensed", "opensees"):
        stiff = history(model_of(oscillator(1e5, 0.005), RAYLEIGH), motion, engine)
        assert stiff.peaks["acceleration"][0] == pytest.approx(motion.pga, rel=0.005)


def test_the_input_energy_of_an_impulse_is_that_of_its_velocity():
    impulse = fs.Motion("impulse", 0.001, np.r_[0, 500.0, np.zeros(6000)])
    frame = oscillator(1e5, 0.6, c=4e5, alpha=1.0, k=math.inf)
    energy = history(model_of(frame, rayleigh_damping(0.05, (0.6, 0.6))), impulse, step=1e-4).energy
    assert energy.input == pytest.approx(1e5 * 0.5**2 / 2, rel=0.005)
    assert energy.dampers / energy.inherent == pytest.approx(
        4e5 / (0.1 * 1e5 * 2 * math.pi / 0.6), rel=1e-3
    )


@pytest.mark.parametrize("engine", ENGINES)
def test_a_thinned_trace_keeps_every_few_steps_of_the_whole_one(engine):
    whole = model_of(
        oscillator(1e5, 0.6, c=1e5, alpha=0.5, k=1e8), RAYLEIGH, traced={"displacement": (0,)}
    )
    # 1200 steps come in three stretches, whose length is no multiple of seven.
    full = history(whole, shaking(6.0), engine)
    thinned = history(replace(whole, trace_stride=7), shaking(6.0), engine)
    assert len(full.times()) > 1024
    assert thinned.times() == pytest.approx(full.times()[6::7])
    for name in ("displacement", "energy"):
        assert np.array_equal(thinned.traces[name], full.traces[name][6::7])
    assert np.array_equal(thinned.peaks["displacement"], full.peaks["displacement"])


def test_models_that_weigh_the_hinges_differently_do_not_share_stored_histories():
    model = model_of(oscillator(1e5, 0.6))

    def fingerprint(weights):
        nothing = sparse.csr_array((2, model.structure.masses.size))
        recorder = Recorder("displacement", nothing, hinge_weights=sparse.csr_array(weights))
        return replace(model, recorders={"plastic": recorder}).fingerprint

    # The last three each differ from the first in one way: its value, its column or its row.
    weights = ([[1.0, 0], [0, 0]], [[2.0, 0], [0, 0]], [[0, 1.0], [0, 0]], [[0, 0], [1.0, 0]])
    assert len({fingerprint(one) for one in weights}) == 4
    assert fingerprint(weights[0]) == fingerprint(weights[0])
