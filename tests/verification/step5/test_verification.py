import csv
import json
import math
import re
from dataclasses import replace

import numpy as np
import pytest

import fivestep as fs
from tests.helpers.models import shaking, small_frame, small_project
from verification.analysis.condensed import solver as condensed


def checks(result):
    return {(check.name, check.direction): check for check in result.checks}


def plane_project(**options):
    return small_project(small_frame(bays_y=()), **options)


@pytest.mark.parametrize(("count", "statistic"), [(6, "worst"), (7, "mean")])
def test_few_records_are_judged_by_the_worst(count, statistic):
    result = fs.verify(
        plane_project(records=[shaking(seed=n) for n in range(count)]), engine="condensed"
    )
    along = result.to_dict()["directions"]["x"]
    combine = {"worst": max, "mean": np.mean}[statistic]
    bare, damped = (
        combine([r["frame_shear"] for r in along["models"][m]["records"]]) for m in ("UND", "D-NL")
    )
    assert len(along["models"]["UND"]["records"]) == count
    assert along["models"]["UND"][statistic]["frame_shear"] == pytest.approx(bare)
    assert checks(result)["shear_reduction", "x"].value == pytest.approx(damped / bare)


def test_targets_replace_the_default_check():
    targets = fs.Targets(drift_reduction=0.99, damper_force="1 kN")
    result = fs.verify(plane_project(targets=targets), engine="condensed")
    outcome = {name: check.ok for (name, _), check in checks(result).items()}
    assert outcome == {"drift_reduction": True, "damper_force": False, "time_step": True}
    assert not result.passed


def test_a_coarse_step_of_the_users_is_kept_and_fails_its_check():
    coarse = plane_project(records=[shaking(dt=0.04)], analysis=fs.AnalysisOptions(time_step=0.04))
    result = fs.verify(coarse, engine="condensed")
    assert result.directions["x"].step_checks["UND"].step == 0.04
    assert not checks(result)["time_step", "x"].ok
    assert checks(fs.verify(replace(coarse, analysis=fs.AnalysisOptions())))["time_step", "x"].ok


def test_the_cross_check_catches_a_wrong_engine(monkeypatch):
    true_maps = condensed.response_maps

    def wrong_maps(*arguments):
        maps = true_maps(*arguments)
        return {**maps, "drift": maps["drift"]._replace(rows=1.03 * maps["drift"].rows)}

    monkeypatch.setattr(condensed, "response_maps", wrong_maps)
    assert not checks(fs.verify(plane_project()))["cross_check", "x"].ok


def test_rigid_links_are_cross_checked_at_a_lower_stiffness_and_it_is_said():
    result = fs.verify(
        plane_project(design=fs.DesignOptions(damping=0.2, alpha=0.15, stiffness="rigid"))
    )
    assert {damper.k for damper in result.design.dampers} == {math.inf}
    assert checks(result)["cross_check", "x"].ok
    assert any("too stiff for OpenSees" in warning for warning in result.warnings)
    json.dumps(result.to_dict(), allow_nan=False)


def test_the_cross_check_takes_a_window_unless_whole_records_are_asked_for():
    spans = []
    for extent in ("window", "whole"):
        project = plane_project(
            records=[shaking(8.0)], analysis=fs.AnalysisOptions(cross_check=extent)
        )
        check = fs.verify(project).directions["x"].cross_check
        spans.append(check.end - check.start)
    assert spans == pytest.approx([5, 8])


def test_a_second_component_drives_the_other_direction():
    pair = fs.Record(shaking(), shaking(seed=1))
    result = fs.verify(small_project(records=[pair]))
    across = [n for n, owner in enumerate(result.design.placement.owners) if owner == "y"]
    assert result.directions["x"].models["D-NL"].mean.damper_forces[across].min() > 1e3
    assert checks(result)["cross_check", "y"].ok


def test_predictions_follow_their_formulas():
    design = fs.DesignOptions(damping=0.2, alpha=0.3, profile="B")
    result = fs.verify(small_project(small_frame(storeys=5), design=design), engine="condensed")
    along = result.to_dict()["directions"]["y"]
    sa, period = along["design"]["sa"], along["design"]["period"]
    omega, predictions = 2 * math.pi / period, along["predictions"]
    assert period > 0.5
    assert predictions["profile_b"]["drift"] == pytest.approx([sa / omega**2 / 3] * 5)
    assert predictions["profile_b"]["velocity"] == pytest.approx(
        [(0.31 * period + 0.85) * sa / omega / 3] * 5
    )
    assert predictions["profile_b"]["damper_force"] == pytest.approx(along["design"]["force"])
    assert predictions["profile_a"]["drift"][0] == pytest.approx(60 / 152 * sa / omega**2)
    assert predictions["mceer"]["velocity"] == pytest.approx([3 * sa / (11 * omega)] * 5)


def test_labels_stay_text_in_the_report_and_tables(tmp_path):
    labels = ["<script>alert(1)</script>", '=SUM(A1) "$x^$" [bold]']
    ends = [("A1-0", "A2-1"), ("A1-1", "A2-2")]
    dampers = tuple(fs.Damper(label, *pair) for label, pair in zip(labels, ends, strict=True))
    frame = replace(small_frame(bays_y=()), dampers=dampers, name=labels[0])
    fs.verify(small_project(frame, records=[shaking(name=labels[0])]), tmp_path, engine="condensed")
    html = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert "<script" not in html
    assert "&lt;script&gt;" in html
    assert set(re.findall(r'(?:src|href)="(\w+):', html)) == {"data"}
    with (tmp_path / "damper_results.csv").open(encoding="utf-8-sig") as table:
        assert [row["damper"] for row in csv.DictReader(table)] == [labels[0], "'" + labels[1]]


def test_us_units_change_the_tables_but_not_the_json(tmp_path):
    result = fs.verify(
        plane_project(report=fs.ReportOptions(units="us")), tmp_path, engine="condensed"
    )
    with (tmp_path / "damper_results.csv").open(encoding="utf-8-sig") as table:
        c = float(next(csv.DictReader(table))["c [kip·(s/in)^α]"])
    assert c * 4448.2216 / 0.0254**0.3 == pytest.approx(result.design.dampers[0].c, rel=1e-5)
    assert (
        json.loads((tmp_path / "results.json").read_text())["dampers"][0]["c"]
        == result.design.dampers[0].c
    )


def test_a_damper_that_never_slides_is_named():
    dampers = (
        fs.Damper("working", "A1-0", "A2-1", 3e4, 0.15, 1e8),
        fs.Damper("locked", "A1-1", "A2-2", 3e7, 0.15, 1e8),
    )
    frame = replace(small_frame(bays_y=()), dampers=dampers)
    warnings = fs.verify(small_project(frame), engine="condensed").warnings
    assert [text for text in warnings if "brace" in text] == [
        'x: The piston of damper "locked" hardly moves, so it acts as a brace.'
    ]
