"""A damper that reaches its stated stroke limit or strength under any one record fails."""

import math
from dataclasses import replace

import pytest

import fivestep as fs
from tests.helpers.models import oscillator, shaking, small_frame, small_project
from tests.helpers.verdicts import first_screen, verified

MASS, OMEGA = 100e3, 4 * math.pi
RECORDS = [shaking(seed=n, name=f"r{n}").scaled(1.5 if n == 4 else 1) for n in range(7)]
# The spectral displacement at 5 % and the damper's 20 %, under the one strong record.
STROKE = fs.response_spectrum(RECORDS[4], 0.5, 0.25)[0] / OMEGA**2


def result_with(levels=None, **limits):
    frame = oscillator(MASS, 0.5, c=0.4 * MASS * OMEGA, alpha=1.0, k=1e10, **limits)
    design = fs.DesignOptions()
    return verified(small_project(frame, records=RECORDS, design=design, levels=levels or {}))


def stated(result):
    return [(level, c) for level, c in result.checks_by_level if "against its st" in c.title]


def test_one_record_of_seven_at_the_stop_fails_though_the_mean_is_short_of_it():
    result = result_with(stroke_limit=0.95 * STROKE)
    ((_, check),) = stated(result)
    assert (check.name, check.ok, check.record) == ("device_limits", False, "r4")
    assert result.schedule[0].rated.stroke < check.limit
    assert result.provisional == "a damper reaches a stated limit"
    (advice,) = result.diagnosis
    assert "longer stroke_limit" in advice


def test_a_limit_that_is_not_reached_passes_until_a_stronger_level():
    result = result_with({"rare": fs.HazardLevel(factor=1.1)}, stroke_limit=1.05 * STROKE)
    (_, usual), (level, rare) = stated(result)
    assert usual.value == pytest.approx(STROKE, rel=0.01)
    assert (usual.ok, level, rare.ok, result.passed) == (True, "rare", False, False)


def test_a_strength_below_the_rated_force_is_a_warning_and_one_that_is_reached_fails():
    force = result_with().directions["x"].nonlinear.worst.damper_force
    held, broken = (result_with(strength=factor * force) for factor in (1.02, 0.98))
    assert held.passed
    assert any("times its stated strength" in text for text in held.warnings)
    assert "FAIL A damper reaches its stroke limit or its strength along x." in first_screen(broken)
    assert "and then carries nothing" in broken.diagnosis[0]


def test_a_pose_that_is_screened_counts():
    """In a frame that twists, the sign of the second component changes a damper's stroke."""
    frame = small_frame()
    frame = replace(frame, floors=tuple(replace(floor, x=4.0, y=3.5) for floor in frame.floors))
    first, *others = fs.size(small_project(frame)).dampers

    def result_of(sign, limit=None, **options):
        pair = fs.Record(shaking(), shaking(seed=1, name="across").scaled(sign))
        dampers = (replace(first, stroke_limit=limit), *others)
        return verified(small_project(replace(frame, dampers=dampers), records=[pair], **options))

    strokes = {
        sign: max(response.worst.damper_strokes[0] for response in result_of(sign).damped)
        for sign in (1, -1)
    }
    milder, limit = min(strokes, key=strokes.get), sum(strokes.values()) / 2
    assert stated(result_of(milder, limit))[0][1].ok
    ((_, check),) = stated(result_of(milder, limit, code=fs.CodeOptions(name="ec8")))
    assert not check.ok
    assert check.where.endswith("second reversed")
