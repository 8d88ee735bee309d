"""Oil dampers: sized by equal energy, scheduled, predicted and tuned by their own law."""

import math
from dataclasses import replace

import numpy as np
import pytest

import fivestep as fs
from fivestep_core.codes.asce7.modes import Building, Hazard, fundamental_mode
from fivestep_core.codes.asce41.linear import linear_static_procedure
from fivestep_core.laws.oil import OilLaw
from interop.display import Display
from tests.helpers.models import SPECTRUM, small_frame, small_project
from tests.helpers.verdicts import verified
from verification.comparison import damper_slips
from verification.report.step5.csv_tables import result_tables

OIL = {"damping": 0.2, "relief_ratio": 0.05}


def project_of(dampers=(), design=OIL, **options):
    frame = replace(small_frame(bays_y=()), dampers=tuple(dampers))
    return small_project(frame, design=fs.DesignOptions(**design), **options)


def places(**values):
    return [fs.Damper(f"D{n}", f"A1-{n}", f"A2-{n + 1}", **values) for n in range(2)]


def force(law, velocity):
    beyond = law.relief_force + law.relief_ratio * (law.c * velocity - law.relief_force)
    return np.minimum(law.c * velocity, beyond)


def linear_with_its_energy(law, peak):
    """By summing the power over a quarter of a cycle."""
    velocity = peak * np.sin((np.arange(20000) + 0.5) / 20000 * math.pi / 2)
    return force(law, velocity) @ velocity / (velocity @ velocity)


@pytest.mark.parametrize("own", [{}, {"relief_ratio": 0.1, "relief_force": 90e3}])
def test_it_takes_the_energy_of_the_linear_damper_and_the_steps_run_backwards(own):
    linear = fs.size(project_of(places(), {"damping": 0.2, "alpha": 1.0})).size_of(0)
    design = fs.size(project_of(places(**own), {**OIL, "relief_share": 0.4}))
    law, size = design.dampers[0].law, design.size_of(0)
    assert linear_with_its_energy(law, linear.v_max) == pytest.approx(linear.c_linear, rel=1e-6)
    assert law.relief_force == pytest.approx(own.get("relief_force", 0.4 * law.c * linear.v_max))
    assert size.force == pytest.approx(force(law, linear.v_max))
    assert size.force < linear.force
    backwards = fs.size(project_of(design.dampers, {}))
    assert backwards.sized["x"].sizing.damping == pytest.approx(0.2)
    assert backwards.dampers == design.dampers


def test_a_relief_force_that_is_too_low_and_a_wrong_alpha_are_refused():
    with pytest.raises(fs.InputError, match=r'"D0": its relief_force, 5 kN, is too low'):
        fs.size(project_of(places(relief_ratio=0.05, relief_force=5e3)))
    with pytest.raises(ValueError, match="Remove alpha"):
        fs.DesignOptions(alpha=0.3, **OIL)
    with pytest.raises(fs.InputError, match=r"\[design\] slack"):
        fs.size(project_of(places(stroke_limit=0.001), {**OIL, "slack": 0.002}))


def test_the_codes_procedures_take_its_energy_and_its_force():
    law, ones = OilLaw(4e5, math.inf, 2e4, 0.05), np.ones(1)
    building = Building(1e5 * ones, 1.0, ones, np.eye(1), law.c * ones, ones, 0.05, None, {0: law})
    mode = fundamental_mode(building, Hazard(SPECTRUM))
    static = linear_static_procedure(building, ones, np.eye(1) / (4e5 * math.pi**2), SPECTRUM)
    for response, added in ((mode, mode.viscous_damping), (static, static.damping - 0.05)):
        peak = 2 * math.pi * response.strokes[0]
        assert peak > 3 * law.relief_velocity
        assert added == pytest.approx(linear_with_its_energy(law, peak) / (4e5 * math.pi), rel=1e-5)
        assert response.damper_forces[0] == pytest.approx(force(law, peak))


def test_the_schedule_follows_its_law_and_keeps_its_limits():
    dampers = places(stroke_limit=0.06)
    dampers[1] = replace(dampers[1], strength=2e6)
    result = verified(
        project_of(dampers, {**OIL, "relief_share": 0.2, "sizes": 1, "slack": "0.1 mm"})
    )
    first, second = result.schedule
    assert first.law == second.law
    law, velocity = first.law, first.unfactored.velocity
    assert velocity > law.relief_velocity
    # EN 15129: t_d is 0.15.
    assert first.required.force == pytest.approx(1.15 * force(law, 1.5 * velocity))
    assert first.test_forces[-1].force == pytest.approx(force(law, first.rated.velocity))
    entry = result.to_dict()["dampers"][1]
    assert entry["force"] == pytest.approx(force(law, entry["v_max"]))
    assert [entry[key] for key in ("slack", "stroke_limit", "strength")] == [1e-4, 0.06, 2e6]
    for name in ("schedule", "damper_results"):
        header = result_tables(result, Display())[name][0]
        assert header[-5:-3] == ["relief_force [kN]", "relief_ratio"]


def test_a_catalogue_offers_its_oil_dampers_by_their_energy(tmp_path):
    wanted = fs.size(project_of(places())).size_of(0)
    c, relief = round(wanted.c_nonlinear / 1e3), round(wanted.relief_force / 1e3)
    rows = [f"linear,{c},1,,", f"weak,{c},1,{relief / 2},0.05", f"fit,{c},1,{relief},0.05"]
    path = tmp_path / "catalogue.csv"
    path.write_text("\n".join(["size,c [kN s/m],alpha,relief_force [kN],relief_ratio", *rows]))
    (line,) = verified(project_of(places(), {**OIL, "catalogue": path})).schedule
    assert (line.device.name, line.law.relief_force) == ("fit", 1e3 * relief)
    viscous = fs.size(project_of(places(), {"damping": 0.2, "alpha": 1.0, "catalogue": path}))
    assert viscous.dampers[0].relief_force is None


def test_compare_tries_another_relief_force_and_no_other_exponent():
    slips = damper_slips._of_present([OilLaw(4e5, 1e8, 2e4, 0.05)], 1.0)
    words = " ".join(slip.words(2.0) for slip in slips)
    assert "relief force" in words
    assert "exponent" not in words


@pytest.mark.slow
def test_tuning_scales_the_valve_and_keeps_clear_of_the_stroke_limit(tmp_path):
    options = {
        "targets": fs.Targets(drift_reduction=0.7),
        "analysis": fs.AnalysisOptions(engine="condensed"),
    }
    free = fs.tune(project_of(places(), **options))
    limit = 0.7 * max(line.demands.stroke for line in free.verification.schedule)
    tuning = fs.tune(project_of(places(stroke_limit=limit, slack=1e-4), **options), tmp_path)
    assert tuning.verification.passed
    assert tuning.directions["x"].tuned.limiting == "device_limits"
    assert tuning.total_force("tuned") > free.total_force("tuned")
    frame = fs.load_project(tmp_path).frame
    assert not any("is not used" in note.text for note in frame.ledger)
    dampers = frame.dampers
    for written, tuned in zip(dampers, tuning.project.frame.dampers, strict=True):
        assert (*written.law, *written.limits) == pytest.approx((*tuned.law, *tuned.limits))
        assert (written.slack, written.stroke_limit) == pytest.approx((1e-4, limit))
        assert written.law.relief_velocity == pytest.approx(dampers[0].law.relief_velocity)
