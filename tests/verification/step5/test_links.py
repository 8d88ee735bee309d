"""Verifications of buildings with gaps and one-way members."""

import csv
import math
from dataclasses import replace

import pytest

import fivestep as fs
from fivestep_core.laws.force_curve import ForceCurve
from tests.helpers.link_models import ROD, braced, link, on_soil
from tests.helpers.models import FIXED, shaking, small_frame, small_project
from tests.helpers.yielding_models import with_diagonals, with_strength, yielding_frame


def verified(frame, out=None, targets=None, **analysis):
    options = fs.AnalysisOptions(time_step=0.0025, **analysis)
    project = small_project(
        with_diagonals(frame),
        design=fs.DesignOptions(),
        records=[shaking(1.5).scaled(2)],
        analysis=options,
        targets=targets or fs.Targets(drift_ratio=0.05),
    )
    return fs.verify(project, out=out)


def along_x(result):
    return result.to_dict()["directions"]["x"]


@pytest.mark.slow
def test_a_frame_with_tension_only_braces_reads_as_elastic(tmp_path):
    result = verified(braced(), tmp_path, damping_model="modal")
    entry = along_x(result)
    assert result.directions["x"].cross_check.ok
    assert (entry["strength"], entry["pushover"]) == (None, None)
    assert [own["kind"] for own in entry["links"]] == ["tension only"] * 4
    for own in entry["links"]:
        assert own["compression"] == 0
        assert own["opening"] == own["shortening"] > 0
        stiffness = ROD.modulus * ROD.area / math.hypot(6, 3)
        assert own["tension"] == pytest.approx(stiffness * own["stretch"])
    assert len(list(csv.DictReader((tmp_path / "link_results.csv").open()))) == 4
    assert not (tmp_path / "hinge_results.csv").exists()
    report = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert "tension only" in report
    assert "can yield at" not in report
    assert "yield later than the real beams" not in report
    assert any("Rayleigh damping instead" in text for text in result.warnings)


@pytest.mark.slow
def test_a_building_that_lifts_off_has_an_opening_and_no_net_uplift():
    result = verified(on_soil(small_frame(3, (), bays_x=[3.0])), targets=fs.Targets(uplift=1e6))
    assert result.directions["x"].cross_check.ok
    assert all(own["opening"] > 0 == own["tension"] for own in along_x(result)["links"])
    assert any("lifts off 2 of its supports" in text for text in result.warnings)
    assert not any("net uplift" in text for text in result.warnings)


def test_a_target_of_no_uplift_is_refused_where_supports_lift_off():
    with pytest.raises(fs.InputError, match="lifts off with no force"):
        verified(on_soil(small_frame(2, ())), targets=fs.Targets(uplift=0))


@pytest.mark.slow
@pytest.mark.parametrize("yielding", [None, False])
def test_links_act_beside_hinges_whether_or_not_those_yield(tmp_path, yielding):
    frame = braced(
        yielding_frame(bays_y=()), section=with_strength(ROD, fy=235e6, z33=1e-5, z22=1e-5)
    )
    wall = replace(frame.node["A2-2"], label="wall", x=7.0, restraints=FIXED)
    stop = link("stop", "A2-2", "wall", ForceCurve.gap(2e7, 0.003))
    frame = replace(frame, nodes=(*frame.nodes, wall), springs=(stop,))
    result = verified(frame, tmp_path, yielding=yielding)
    entry = along_x(result)
    assert result.directions["x"].cross_check.ok
    assert entry["links"][-1]["compression"] > 0
    hinges = entry["strength"]["D-NL"]["hinges"]
    assert bool(hinges) == (yielding is None)
    assert not any("spring" in hinge for hinge in hinges)
    assert not any("buckle" in text for text in result.warnings)
    assert not any(own["mode"] == "compression" for own in entry["member_capacity"])


@pytest.mark.slow
def test_a_conventional_script_follows_slack_braces_that_yield_and_lift_off(tmp_path):
    frame = on_soil(braced(small_frame(3, (), bays_x=[3.0]), section=with_strength(ROD, py=2e5)))
    project = small_project(with_diagonals(frame), records=[shaking(1.5).scaled(2)])
    compared = fs.export(project, "opensees-py", tmp_path, style="conventional").differences.history
    assert not compared.problem
    assert max(abs(pair.difference) for pair in compared.peaks.values()) < 0.03
