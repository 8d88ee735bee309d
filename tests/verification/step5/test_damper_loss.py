"""The loss of any one damper."""

import json
import math
from dataclasses import replace

import numpy as np
import pytest

import fivestep as fs
from tests.helpers.models import oscillator, runner, shaking, small_frame, small_project
from tests.helpers.verdicts import first_screen, verified
from verification.step5.cases import Case
from verification.step5.lost_dampers import losses_in
from verification.step5.running.case_runner import CaseRunner
from verification.step5.verdict.damper_loss import loss_effects

MASS, OMEGA = 100e3, 4 * math.pi
WITH_LOSS = fs.AnalysisOptions(damper_loss=True)


def test_the_larger_of_two_dampers_is_the_worse_loss_and_fails_a_target():
    frame = oscillator(MASS, 0.5, c=0.1 * MASS * OMEGA, alpha=1.0, k=math.inf)
    (small,) = frame.dampers
    frame = replace(frame, dampers=(small, replace(small, label="large", c=3 * small.c)))
    intact, lost = (fs.response_spectrum(shaking(), 0.5, z)[0] / OMEGA**2 for z in (0.25, 0.1))
    height = frame.nodes[-1].z
    targets = fs.Targets(drift_ratio=(intact + lost) / 2 / height)
    project = small_project(frame, design=fs.DesignOptions(), targets=targets)
    assert verified(project).passed
    result = verified(replace(project, analysis=WITH_LOSS))
    drift, stroke, _ = json.loads(json.dumps(result.to_dict()))["damper_loss"]
    assert (drift["lost"], stroke["lost"]) == ("large", "large")
    assert (stroke["intact"], stroke["value"]) == pytest.approx((intact, lost), rel=0.01)
    assert drift["value"] == pytest.approx(lost / height, rel=0.01)
    (failed,) = (check for check in result.checks if not check.ok)
    assert (failed.name, failed.where[:15]) == ("damper_loss", 'without "large"')
    assert "FAIL With one damper lost, a check fails along x." in first_screen(result)
    assert any("takes another to" in text for text in result.warnings)


def test_the_only_damper_may_be_lost():
    frame = oscillator(MASS, 0.5, c=0.4 * MASS * OMEGA, alpha=1.0, k=math.inf)
    result = verified(small_project(frame, design=fs.DesignOptions(), analysis=WITH_LOSS))
    (drift,) = result.loss_effects
    assert drift.value == pytest.approx(
        result.directions["x"].models["UND"].worst.drift_ratio, 0.01
    )


def test_the_search_finds_the_worst_of_every_loss_in_an_irregular_frame():
    frame = small_frame(storeys=4, bays_x=[6.0, 4.0], bays_y=(5.0, 7.0))
    floors = tuple(replace(floor, x=6.0, y=4.5) for floor in frame.floors)
    laid_out = fs.size(small_project(replace(frame, floors=floors))).dampers
    factors = np.random.default_rng(1).uniform(0.5, 1.6, len(laid_out)).tolist()
    dampers = tuple(
        replace(d, c=f * d.c, stroke_limit=0.1) for d, f in zip(laid_out, factors, strict=True)
    )
    project = small_project(
        replace(frame, floors=floors, dampers=dampers),
        records=[shaking(seed=n, name=f"r{n}") for n in range(7)],
        analysis=WITH_LOSS,
    )
    result = verified(project)
    design, results = result.design, result.results
    cases = CaseRunner(design, runner())
    nominal = [Case(design.design_level.name, direction) for direction in "xy"]
    every = {case: losses_in(cases, results, case, False, is_exhaustive=True) for case in nominal}
    exact = loss_effects(design, replace(results, losses=every), result.schedule)
    assert [effect.lost for effect in result.loss_effects] == [effect.lost for effect in exact]
    assert [e.value for e in result.loss_effects] == pytest.approx([e.value for e in exact], 0.005)
    assert sum(map(len, results.losses.values())) < 0.6 * sum(map(len, every.values()))
