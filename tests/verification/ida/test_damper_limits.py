"""End stops and failure in an incremental dynamic analysis."""

import json
import math
from dataclasses import replace

import numpy as np
import pytest

import fivestep as fs
from interop.display import Display
from tests.helpers.models import oscillator, shaking, small_frame, small_project
from verification.ida import run
from verification.report.ida.ida_report import ida_summary

RECORDS = tuple(shaking(4.0, seed=seed, name=f"shaking {seed}") for seed in range(3))
MASS, OMEGA, ADDED = 100e3, 4 * math.pi, 0.2


def project_with(is_limited=True, **limits):
    frame = oscillator(MASS, 0.5, c=2 * ADDED * MASS * OMEGA, alpha=1.0, k=1e10, **limits)
    analysis = fs.AnalysisOptions(ida_damper_limits=is_limited)
    return small_project(frame, records=RECORDS, design=fs.DesignOptions(), analysis=analysis)


def spectral_ratio(record):
    """Sa at 5 % over that with the damper."""
    return fs.response_spectrum(record, 0.5)[0] / fs.response_spectrum(record, 0.5, 0.25)[0]


def test_a_damper_that_fails_at_once_leaves_the_capacity_of_the_bare_oscillator():
    project = project_with(stroke_limit=1.0, strength=1e3)
    result = fs.ida(project, to="2 %")
    entry = json.loads(json.dumps(result.to_dict(), allow_nan=False))
    along, bare = entry["directions"]["x"], 0.02 * project.frame.nodes[-1].z * OMEGA**2
    assert along["D-NL"]["capacities"] == pytest.approx([bare] * 3, rel=0.01)
    gains = list(map(spectral_ratio, RECORDS))
    assert along["without_limits"]["capacities"] == pytest.approx(
        np.multiply(gains, bare), rel=0.02
    )
    assert along["without_limits"]["over_limited"] == pytest.approx(np.median(gains), rel=0.02)
    assert along["longer_stroke"]["over_limited"] == pytest.approx(1)
    assert entry["damper_limits"][0]["strength_from"] == "stated"
    assert any("off the median capacity" in text for text in result.warnings)
    rows = [row for block in ida_summary(result, Display()) for row in getattr(block, "rows", ())]
    assert {"With 1.5 times the stroke", "With no stop and no failure"} <= {row[0] for row in rows}


def test_what_a_damper_needs_is_taken_at_the_capacity_and_not_below_it():
    project = project_with(False)
    curves = fs.ida(project, to="2 %").directions["x"]["D-NL"]
    assert curves.at_capacity("stroke") == pytest.approx(0.02 * project.frame.nodes[-1].z, 1e-3)


def test_the_stop_is_reached_at_the_spectral_displacement():
    result = fs.ida(project_with(stroke_limit=0.02), to="2 %")
    reached = result.directions["x"]["D-NL"].limits["end_stop"].capacities
    exact = np.array([0.02 * OMEGA**2 * spectral_ratio(record) for record in RECORDS])
    assert np.all((0.99 * exact < reached) & (reached < 1.1 * exact))  # its bracket
    assert any("never fails" in text for text in result.warnings)
    assert "The end stops raise the median capacity" in result.warnings[0]


def test_histories_that_are_used_again_are_those_that_a_new_run_gives(monkeypatch):
    project, runs = project_with(stroke_limit=0.03, strength=1.2e6), []
    outcomes = run.outcomes_with_retries
    monkeypatch.setattr(
        run, "outcomes_with_retries", lambda *given: runs.extend(given[2]) or outcomes(*given)
    )
    shared, count = fs.ida(project, to="2 %").other_limits["x"], len(runs)
    monkeypatch.setattr(run, "is_unchanged", lambda *_: False)
    for name, curves in fs.ida(project, to="2 %").other_limits["x"].items():
        assert shared[name].capacities == pytest.approx(curves.capacities, rel=1e-3)
    assert count < 0.8 * (len(runs) - count)
    switched_off = fs.ida(project_with(False, stroke_limit=0.03, strength=1.2e6), to="2 %")
    capacities = switched_off.directions["x"]["D-NL"].capacities
    assert shared["without_limits"].capacities == pytest.approx(capacities, rel=1e-3)


@pytest.mark.parametrize("factor", [None, 1.0])
def test_the_stop_is_the_rated_stroke_and_the_strength_is_the_braces(factor):
    design = fs.DesignOptions(damping=0.2, alpha=0.3, displacement_factor=factor)
    project = small_project(small_frame(bays_y=()), design=design)
    verified = fs.verify(project, engine="condensed")
    first, *others = verified.design.dampers
    stated = replace(first, stroke_limit=0.05, strength=2e6)
    project = replace(project, frame=replace(project.frame, dampers=(stated, *others)))
    result = fs.ida(project, intensities=["0.3 g"])
    own, usual, *_ = result.to_dict()["damper_limits"]
    assert (own["stroke_limit"], own["strength"]) == (0.05, 2e6)
    line = next(line for line in result.schedule if others[0].label in line.dampers)
    assert usual["stroke_limit"] == line.rated.stroke
    # A chevron's gain is 1 / cos(theta), and its brace carries that much more than the device.
    gain = math.hypot(6, 3) / 6 if factor else 1.0
    assert usual["strength"] == pytest.approx(verified.braces[1].resistance / gain)
    assert usual["strength"] > line.rated.force
