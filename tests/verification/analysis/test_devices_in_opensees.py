"""The OpenSees engine with damper limits and isolators. The validation cases have the rest."""

from dataclasses import replace

import numpy as np
import pytest

import fivestep as fs
from fivestep_core.damping import InherentDamping, modal_damping
from tests.helpers import device_models as devices
from tests.helpers.models import (
    ENGINES,
    history,
    model_of,
    modes_of,
    run,
    shaking,
    small_frame,
    small_project,
    solver_of,
)
from tests.helpers.yielding_models import with_diagonals, yielding_frame

OF_ISOLATORS = ("displacement", "storey_shear", "base_shear", "isolator_force", "isolator_energy")


def assert_engines_agree(model, load, names, tolerance):
    ours, theirs = (run(model, load, engine) for engine in ENGINES)
    for name in names:
        allowed = tolerance * theirs.peaks[name].max()
        assert ours.peaks[name] == pytest.approx(theirs.peaks[name], abs=allowed), name
    assert theirs.energy_error < 1e-3
    assert list(ours.energy) == pytest.approx(theirs.energy, abs=tolerance * ours.energy.input)
    return ours, theirs


def test_a_damper_whose_stroke_stays_within_half_its_slack_carries_nothing():
    model = model_of(devices.damped_frame(**devices.OIL, slack=0.01))
    peaks = history(model, shaking(1.0).scaled(0.2), "opensees").peaks
    assert 0.001 < peaks["stroke"].max() < 0.005
    assert peaks["damper_force"].max() < 1.0


@pytest.mark.slow
def test_slack_and_end_stops_are_centred_after_gravity():
    frame = with_diagonals(yielding_frame(load=40e3, bays_y=()))
    limits = {"slack": 0.001, "stroke_limit": 0.004, "gain": 1.3}
    frame = replace(frame, dampers=tuple(replace(damper, **limits) for damper in frame.dampers))
    model, load = model_of(frame, InherentDamping(0.3, 0.002)), devices.long_shaking(1.5, axes=(0,))
    names = ("displacement", "damper_force", "dashpot_force", "base_shear")
    assert assert_engines_agree(model, load, names, 0.01)[0].peaks["stroke"].max() > 0.004


@pytest.mark.parametrize("damping", ["modal", "dashpots"])
def test_the_engines_damp_an_isolated_frame_alike(damping):
    frame = devices.isolated_frame(devices.PENDULUM, height=0.4, is_upside_down=True)
    model = devices.isolated_model(frame)
    if damping == "modal":
        model = replace(model, damping=modal_damping(0.03, list(modes_of(frame).periods[:6])))
    else:
        model = replace(model, isolators=replace(model.isolators, dashpots=np.full((4, 3), 3e4)))
    assert_engines_agree(model, devices.long_shaking(1.5), OF_ISOLATORS, 0.01)


@pytest.mark.slow
def test_the_engines_agree_on_a_frame_that_yields_on_isolators():
    frame = devices.isolated_frame(devices.PENDULUM, yielding_frame(load=40e3, bays_y=()))
    load, names = devices.long_shaking(axes=(0,)), (*OF_ISOLATORS, "plastic_rotation")
    ours, _ = assert_engines_agree(devices.isolated_model(frame), load, names, 0.02)
    assert ours.peaks["plastic_rotation"].any()


def test_only_opensees_twists_the_foot_of_a_slider():
    """A known difference: it adds the shear times the displacement across it."""
    model = devices.isolated_model(devices.isolated_frame(devices.FLAT), records_forces=True)
    ours, theirs = (run(model, devices.long_shaking(1.5), engine).peaks for engine in ENGINES)
    reactions = [peaks["reaction"].reshape(-1, 6) for peaks in (ours, theirs)]
    assert reactions[0][:, :5] == pytest.approx(reactions[1][:, :5], rel=0.01)
    assert reactions[0][:, 5] == pytest.approx(0.0, abs=1.0)
    most = theirs["isolator_shear"] * theirs["isolator_displacement"]
    assert ((reactions[1][:, 5] > 1e3) & (reactions[1][:, 5] < most)).all()


@pytest.mark.parametrize(
    ("damper", "cause"),
    [
        ({**devices.OIL, "k": np.inf}, "is a rigid oil damper"),
        ({"c": 1e6, "alpha": 1.0, "k": np.inf, "slack": 0.001}, "is rigid with slack"),
    ],
)
def test_a_rigid_damper_that_opensees_cannot_solve_is_refused(damper, cause):
    with pytest.raises(fs.InputError, match=f'"D0" {cause}'):
        solver_of(model_of(devices.damped_frame(**damper)), "opensees")


def test_an_isolator_with_its_shears_at_two_heights_is_refused():
    frame = devices.isolated_frame(devices.FLAT, height=0.4)
    springs = tuple(replace(own, shear_position=(0.2, 0.8)) for own in frame.springs)
    with pytest.raises(fs.InputError, match="both of its shears at one stated place"):
        solver_of(devices.isolated_model(replace(frame, springs=springs)), "opensees")


@pytest.mark.slow
def test_a_live_model_has_bearings_and_dampers_that_fail():
    frame = devices.isolated_frame(devices.PENDULUM, small_frame(bays_y=()), height=0.4)
    damper = fs.Damper("D", "A1-0 foot", "A2-0", **devices.VISCOUS, strength=1e3)
    live = fs.live_model(small_project(replace(frame, dampers=(damper,))))
    ops = live.ops
    assert sum("SingleFP" in ops.eleType(tag) for tag in ops.getEleTags()) == 2
    ops.timeSeries("Constant", 1, "-factor", 3.0)
    ops.pattern("UniformExcitation", 1, 1, "-accel", 1)
    for _ in range(20):
        assert ops.analyze(1, 0.005) == 0
        live.end_step()
    assert live.dampers["D"] not in ops.getEleTags()


@pytest.mark.parametrize(
    "law", [devices.PENDULUM._replace(slow_friction=0.07), devices.LEAD_RUBBER]
)
def test_isolators_start_with_the_shear_of_a_frame_whose_feet_would_spread(law):
    model = devices.isolated_model(devices.untied_portal(law, span=2.5))
    assert np.abs(model.isolators.shears).max() > 0.05 * law.loop(75e3).strength
    load = devices.long_shaking(1.5, step=0.001, axes=(0,)).scaled(0.2)
    assert_engines_agree(model, load, ("isolator_displacement", "isolator_shear"), 0.01)


@pytest.mark.slow
@pytest.mark.parametrize("is_upside_down", [False, True])
@pytest.mark.parametrize("law", [fs.SliderLaw(4e7, 0.08, 0.08, radius=2.0), devices.LEAD_RUBBER])
def test_a_tall_bearing_on_a_column_that_bends(law, is_upside_down):
    frame = devices.isolated_frame(law, small_frame(bays_y=()), 1.5, 1.5, is_upside_down)
    thin = devices.rectangle(0.25, 0.25)
    members = (replace(m, section=thin) if m.label.endswith("ground") else m for m in frame.members)
    model = devices.isolated_model(replace(frame, members=tuple(members)))
    load = devices.long_shaking(1.5, step=0.001, axes=(0,)).scaled(0.5)
    assert_engines_agree(model, load, ("drift_ratio", "isolator_displacement"), 0.005)
