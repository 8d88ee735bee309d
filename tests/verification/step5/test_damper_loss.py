"""The loss of any one damper."""

import json
import math
from dataclasses import replace

import numpy as np
import pytest

import fivestep as fs
from tests.helpers.models import oscillator, shaking, small_project
from tests.helpers.verdicts import first_screen, verified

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
    assert any("takes another damper to" in text for text in result.warnings)


def test_the_only_damper_may_be_lost():
    frame = oscillator(MASS, 0.5, c=0.4 * MASS * OMEGA, alpha=1.0, k=math.inf)
    result = verified(small_project(frame, design=fs.DesignOptions(), analysis=WITH_LOSS))
    (drift,) = result.loss_effects
    assert drift.value == pytest.approx(
        result.directions["x"].models["UND"].worst.drift_ratio, 0.01
    )


def test_a_loss_that_matters_only_under_the_record_that_drifts_least(tmp_path):
    """In a state-space model of this shear frame, D6 takes 41.1 kN once D5 is lost."""
    storeys, time = (1, 2, 3), np.arange(0, 4.001, 0.01)
    tables = {
        "nodes": ["node,x [m],z [m],support", "A0,0,0,fixed", "B0,4,0,fixed"]
        + [f"A{n},0,{3 * n},\nB{n},4,{3 * n}," for n in storeys],
        "sections": [
            "section,E [GPa],poisson,A [m2],I33 [m4]",
            "column,200,0.3,50,2.25e-4\nbeam,200,0.3,50,20",
        ],
        "members": ["member,node_i,node_j,section"]
        + [f"C{at}{n},{at}{n - 1},{at}{n},column" for n in storeys for at in "AB"]
        + [f"B{n},A{n},B{n},beam" for n in storeys],
        "floors": ["floor,z [m],mass [t]"] + [f"{n},{3 * n},80" for n in storeys],
        "dampers": [
            "damper,node_i,node_j,c [kN*s/m],alpha,k [kN/mm],strength [kN]",
            *("D1,A0,B1,300,1,200,", "D2,B0,A1,250,1,200,", "D3,A1,B2,300,1,200,"),
            *("D4,B1,A2,250,1,200,", "D5,A2,B3,600,1,200,", "D6,B2,A3,200,1,200,35"),
        ],
    }
    for name, rows in tables.items():
        (tmp_path / f"{name}.csv").write_text("\n".join(rows))
    records = []
    for peak, period in ((1.0, 0.63), (1.0, 0.66), (3.5, 0.225)):  # the last is the second mode's
        wave = peak * np.sin(np.pi * time / 4) ** 2 * np.sin(2 * np.pi * time / period)
        np.savetxt(tmp_path / f"r{period}.txt", wave)
        records.append(f'{{file = "r{period}.txt", dt = 0.01, units = "m/s2"}}')
    (tmp_path / "project.toml").write_text(
        'frame.path = "."\nspectrum = {code = "ec8", ag = 0.25, soil = "B"}\n'
        f"motions.records = [{', '.join(records)}]\ntargets.drift_ratio = 0.02\n"
        'analysis = {inherent_damping = 0.02, damping_model = "modal", damper_loss = true}'
    )
    (failed,) = (check for check in verified(fs.load_project(tmp_path)).checks if not check.ok)
    assert (failed.name, failed.where[:12]) == ("damper_loss", 'without "D5"')
    assert failed.limit == 35e3
