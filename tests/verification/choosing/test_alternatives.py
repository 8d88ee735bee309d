"""Designs side by side: each value is its own report's, and no gap passes for a good result."""

import copy
import json
import re
from dataclasses import replace

import numpy as np
import pytest

import fivestep as fs
from tests.helpers import existing_frames
from tests.helpers.code_inputs import PAIRS
from tests.helpers.models import shaking, small_frame, small_project
from tests.helpers.reference import ROOT
from tests.helpers.verdicts import verified
from tests.helpers.yielding_models import with_diagonals, yielding_frame
from verification.report.step5.summary import verdict

RELEASED = ROOT / "tests" / "released"
TARGETS = fs.Targets(
    drift_ratio=0.05, floor_acceleration=50.0, residual_drift_ratio=0.05, plastic_rotation=0.2
)
RECORDS = [shaking(seed=seed, name=f"r{seed}") for seed in range(2)]


def plane_project(c=150e3, **options):
    frame = yielding_frame(bays_y=(), floor_mass=30e3, column={"vy2": 55e3})
    usual = {
        "design": fs.DesignOptions(),
        "records": RECORDS,
        "targets": TARGETS,
        "levels": {
            "rare": fs.HazardLevel(factor=1.3, devices=True, targets=TARGETS),
            "often": fs.HazardLevel(factor=0.2, targets=TARGETS),
        },
        "analysis": fs.AnalysisOptions(property_bounds=(0.8, 1.2), time_step=0.0025),
    }
    return small_project(with_diagonals(frame, c=c), **usual | options)


@pytest.fixture(scope="module")
def light():
    return verified(plane_project())


@pytest.fixture(scope="module")
def heavy():
    return verified(plane_project(400e3))


@pytest.fixture
def stored(tmp_path):
    def store(name, document):
        (folder := tmp_path / name).mkdir(parents=True)
        (folder / "results.json").write_text(json.dumps(document))
        return folder

    return store


def rows(*results):
    return fs.alternatives(results).to_dict()["alternatives"]


def assert_judged_alike(result):
    (row,) = rows(result)
    keys = {"drift_ratio": "drift_ratio", "floor_acceleration": "acceleration"}
    checks = [
        (own.level.name, c) for own in result.all_levels for c in own.checks if c.name in keys
    ]
    assert len(checks) >= 4
    for level, check in checks:
        assert row["levels"][level][keys[check.name]][check.direction]["value"] == check.value
    assert row["verdict"] == verdict(result).text


def test_each_value_is_that_of_the_report(light):
    assert_judged_alike(light)
    (row,) = rows(light)
    assert (row["devices"], row["types"]) == (2, 1)
    assert row["rated_force"]["value"] == 2 * light.schedule[0].rated.force
    for level in light.all_levels:
        own, supports = row["levels"][level.level.name], level.added_forces.supports
        checks = {check.name: check.value for check in level.checks}
        for key in ("plastic_rotation", "residual_drift_ratio"):
            assert own[key]["value"] == pytest.approx(checks[key])
        assert own["uplift"]["value"] == max(support.uplift for support in supports)
        pushes = [support.totals["fz"].highest.forces["fz"] for support in supports]
        assert own["support_compression"]["value"] == max(pushes)
        assert own["base_shear"]["value"] == level.directions["x"].envelope().base_shear
    rare, shown = light.to_dict()["levels"]["rare"]["directions"]["x"], row["levels"]["rare"]
    assert shown["hinges"]["value"] == len(rare["strength"]["D-NL"]["hinges"]) > 0
    assert shown["bare"]["hinges"]["value"] == len(rare["strength"]["UND"]["hinges"])
    over = {
        own["member"] for own in rare["member_capacity"] if own["ratio"] > 1 and own["is_judged"]
    }
    assert over <= set(shown["failing_members"]["labels"])
    assert over
    assert row["levels"]["often"]["failing_members"]["value"] == 0


def test_the_bare_frame_is_a_design_with_idle_dampers(light):
    idle = rows(verified(plane_project(1e-3)))[0]["levels"]["rare"]
    bare = rows(light)[0]["levels"]["rare"]["bare"]
    assert bare["failing_members"] == idle["failing_members"]
    for key in ("drift_ratio", "support_compression", "support_shear", "support_moment"):
        assert bare[key]["value"] == pytest.approx(idle[key]["value"], rel=1e-3)


def test_pairs_of_records_are_judged_along_each_axis():
    targets = fs.Targets(drift_ratio=0.05, floor_acceleration=50.0)
    analysis = fs.AnalysisOptions(accidental_eccentricity=0.05, time_step=0.005)
    frame = small_frame()
    dampers = (fs.Damper("X", "A1-0", "A2-1"), fs.Damper("Y", "A1-0", "B1-1"))
    project = small_project(replace(frame, dampers=dampers), records=PAIRS[:2], targets=targets)
    result = verified(replace(project, analysis=analysis))
    assert_judged_alike(result)
    level = rows(result)[0]["levels"]["design"]
    for key in ("hinges", "failing_members", "residual_drift_ratio"):
        assert level[key] == level[key] | {"value": None, "status": "not checked"}


def test_like_designs_share_a_bare_frame_and_get_no_warning(light, heavy, tmp_path):
    compared = fs.alternatives({"<b>light</b>": light, "$heavy$": heavy}, tmp_path)
    assert compared.warnings == []
    assert [len(compared.bare_frames(level)) for level in compared.level_names] == [1, 1, 1]
    page = (tmp_path / "alternatives.html").read_text(encoding="utf-8")
    assert "&lt;b&gt;light" in page
    assert "<b>light" not in page
    assert "not priced" in page
    assert not re.search(r"<td[^>]*></td>", page)
    assert list(compared.tables()["designs"]["name"]) == ["<b>light</b>", "$heavy$"]
    assert len(compared.tables()["values"]) == 3 * 3 * 11


def test_levels_are_matched_by_name(light):
    levels = plane_project().levels
    turned = verified(plane_project(levels={"OFTEN": levels["often"], "rare": levels["rare"]}))
    compared = fs.alternatives([light, turned])
    assert (compared.warnings, compared.level_names) == ([], ["design", "rare", "often"])
    assert len({design.name for design in compared.designs}) == 2


def _stronger(frame):
    members = (
        replace(m, section=replace(m.section, strength=replace(m.section.strength, vy2=9e5)))
        if m.section.strength.vy2
        else m
        for m in frame.members
    )
    return replace(frame, members=tuple(members))


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"spectrum": fs.asce7_spectrum(sds=0.7, sd1=0.3)}, "same hazard.*spectra differ"),
        ({"records": RECORDS[:1]}, "same hazard.*1 records against 2"),
        ({"records": [RECORDS[0], shaking(seed=7, name="r1")]}, "same hazard.*(other mo|scale)"),
        ({"motions": fs.MotionOptions(scale_to="pga", pga=2.0)}, "same hazard.*scale factors"),
        ({"levels": {"rare": fs.HazardLevel(factor=1.3, devices=True)}}, "hazard: the levels are"),
        ({"targets": fs.Targets(drift_ratio=0.02)}, "same rules.*targets differ"),
        ({"analysis": fs.AnalysisOptions(time_step=0.0025)}, "bounds on the dampers are none"),
        ({"frame": _stronger(plane_project().frame)}, "same bare frame.*strengths"),
    ],
)
def test_what_differs_is_named(light, change, words):
    compared = fs.alternatives([light, verified(replace(plane_project(), **change))])
    assert re.search(words, " ".join(compared.warnings))
    assert not compared.to_dict()["comparable"]


def test_components_directions_statistic_and_code_are_compared(light, stored):
    other = light.to_dict()
    along = other["directions"]["x"]
    along["statistic"], along["motions"]["records"][0]["across"] = "mean", "second"
    other["directions"]["y"] = along
    other["code"] = {"title": "NTC 2018"}
    compared = fs.alternatives([light, stored("other", other)])
    for words in ("two horizontal", "along x and y against x", "mean against", "NTC 2018"):
        assert words in " ".join(compared.warnings)
    assert compared.designs[0].levels["design"].at("drift_ratio", "y") == (None, "not run")


def test_a_collapse_leaves_no_number(tmp_path):
    analysis = fs.AnalysisOptions(time_step=0.0025, collapse_drift_ratio=0.02, p_delta=True)
    records = [RECORDS[0].scaled(0.2), RECORDS[1].scaled(4)]
    motions = fs.MotionOptions(scale_to="none")
    result = verified(plane_project(records=records, analysis=analysis, motions=motions))
    (row,) = fs.alternatives([result], tmp_path / "page.html").to_dict()["alternatives"]
    level = row["levels"]["design"]
    assert (row["verdict"], level["collapsed"]) == ("FAIL", ["r1"])
    for key in ("drift_ratio", "acceleration", "hinges", "failing_members", "uplift"):
        assert (level[key]["value"], level[key]["status"]) == (None, "collapses")
    assert row["rated_force"]["status"] == "at least"
    assert "1 of 2" in (tmp_path / "page.html").read_text(encoding="utf-8")


def test_no_target_is_no_pass():
    weak = {"records": [RECORDS[0].scaled(0.1)], "motions": fs.MotionOptions(scale_to="none")}
    result = verified(plane_project(targets=fs.Targets(), levels={}, **weak))
    assert rows(result)[0]["verdict"] == verdict(result).text == "ANALYSED"


def test_a_failed_check_of_the_analysis_is_flagged(light, stored):
    document = light.to_dict()
    next(own for own in document["checks"] if own["name"] == "time_step")["ok"] = False
    compared = fs.alternatives([stored("coarse", document)])
    assert "Do not rely" in compared.warnings[0]
    assert "coarse (unreliable)" in compared._repr_html_()


def test_prices(light, stored):
    def priced(name, total, currency):
        price = {"total": total, "currency": currency, "priced": 5.0}
        return stored(name, light.to_dict() | {"price": price})

    compared = fs.alternatives(
        [priced("a", 9e3, "EUR"), priced("b", None, "EUR"), priced("c", 8e3, "USD")]
    )
    assert [own.price for own in compared.designs] == [(9e3, ""), (None, "not priced"), (8e3, "")]
    assert compared.warnings == ["The prices are in different currencies: EUR, USD."]


def test_every_released_result_opens(light, tmp_path):
    files = [p for p in RELEASED.glob("*/*.json") if p.stem not in ("surface", "verdicts")]
    compared = fs.alternatives([*files, RELEASED / "b198d3b/results", light])
    assert "An earlier release" in compared.warnings[-1]
    by_name = {row["name"]: row["levels"] for row in compared.to_dict()["alternatives"]}
    assert by_name["5ea19dc/school"]["design"]["drift_ratio"]["status"] == "not stored"
    checks = json.loads((RELEASED / "b198d3b/results/results.json").read_text())["checks"]
    design = by_name["b198d3b"]["design"]
    assert design["drift_ratio"]["value"] == checks[0]["value"]
    assert design["acceleration"]["status"] == "at least"
    assert (design["hinges"]["value"], design["failing_members"]["value"]) == (7, None)
    fs.alternatives([light, RELEASED / "b198d3b/plane-frame.json"], tmp_path)


@pytest.mark.slow
def test_the_command(cli, light, heavy, stored, tmp_path):
    stored("light/results", light.to_dict())
    stored("heavy/results", heavy.to_dict())
    done = cli("alternatives", "light/results", "heavy/results/results.json", "--json")
    assert [row["name"] for row in done.json["alternatives"]] == ["light", "heavy"]
    assert "<img" in (tmp_path / "alternatives.html").read_text(encoding="utf-8")


def test_names_go_up_until_they_differ(light, stored):
    folders = [stored(name, light.to_dict()) for name in ("a/x/results", "b/x/results", "a/y")]
    assert [row["name"] for row in rows(*folders)] == ["a/x", "b/x", "y"]
    with pytest.raises(fs.InputError, match="given twice"):
        rows(folders[0], folders[0] / "results.json")


@pytest.mark.parametrize("name", ["results.json", "report.html"])
def test_results_are_never_overwritten(light, stored, name):
    folder = stored("results", light.to_dict())
    (folder / "report.html").write_text("the report")
    before = (folder / name).read_bytes()
    with pytest.raises(fs.InputError, match="replaced"):
        fs.alternatives([folder], folder / name)
    assert (folder / name).read_bytes() == before


def test_foreign_and_damaged_files(light, stored, tmp_path):
    whole = light.to_dict()
    wrong = copy.deepcopy(whole)
    wrong["outcomes"]["rare"]["D-NL"]["uplift"] = np.nan
    (tmp_path / "cut.json").write_text(json.dumps(whole)[:500])
    for path, words in [
        (tmp_path / "cut.json", "is not JSON"),
        (tmp_path, "holds no results.json"),
        (tmp_path / "none", "no such file"),
        (stored("list", [1]), "does not hold the results"),
        (stored("later", whole | {"format": 2}), "Upgrade"),
        (stored("empty", whole | {"directions": {}}), "is damaged"),
        (stored("wrong", wrong), "nan stands in place of a number"),
    ]:
        with pytest.raises(fs.InputError, match=words):
            fs.alternatives([path], tmp_path / "page.html")
    assert not (tmp_path / "page.html").exists()


def test_an_existing_building_fails_where_its_assessment_says():
    frame = with_diagonals(existing_frames.frame_of(storeys=1), c=None, alpha=None, k=None)
    result = verified(existing_frames.project_of(frame, ag=0.3, levels=("SLD",)))
    (design,) = fs.alternatives([result]).designs
    for level in result.all_levels:
        for outcomes, key in ((design.levels, "ratio"), (design.bare, "bare_ratio")):
            over = {own.label for own in level.elements if getattr(own, key) > 1}
            labels = outcomes[level.level.name].failing_members
            assert {label.removeprefix("joint ") for label in labels} == over
    assert design.bare["SLV"].failing_members


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"schedule": fs.ScheduleOptions(stroke_factor=1)}, "[schedule] stroke_factor"),
        ({"analysis": fs.AnalysisOptions(collapse_drift_ratio=0.09)}, "collapse_drift_ratio"),
        ({"levels": {"rare": fs.HazardLevel(factor=1.3)}}, "the level for devices"),
    ],
)
def test_any_other_rule_is_named(light, options, words):
    other = verified(plane_project(**options))
    assert words in " ".join(fs.alternatives([light, other]).warnings)


def test_any_property_of_one_member_makes_another_frame(light):
    project = plane_project()
    first, *others = project.frame.members
    section = replace(first.section, label="other", j=1.01 * first.section.j)
    frame = replace(project.frame, members=(replace(first, section=section), *others))
    (warning,) = fs.alternatives([light, verified(replace(project, frame=frame))]).warnings
    assert warning.endswith('they differ in "members.section.j".')
