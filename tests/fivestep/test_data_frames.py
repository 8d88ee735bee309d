"""Frames from and to DataFrames, results as DataFrames, and what a notebook shows."""

from dataclasses import replace

import pandas as pd
import pytest

import fivestep as fs
from tests.helpers.models import shaking, small_frame, small_project
from tests.helpers.reference import SCHOOL, YIELDING_SCHOOL
from tests.helpers.yielding_models import yielding_frame


def school_tables():
    return {path.stem: pd.read_csv(path) for path in SCHOOL.glob("*.csv")}


def test_a_frame_is_made_from_data_frames_as_from_its_files():
    tables = school_tables()
    tables["nodes"] = tables["nodes"].set_index("node")
    assert fs.Frame.from_tables(**tables) == fs.read_frame(SCHOOL)


def test_a_frame_goes_round_through_its_tables():
    frame = fs.read_frame(YIELDING_SCHOOL)
    again = fs.Frame.from_tables(frame.tables(), name="again")
    assert (again.name, again.nodes, again.members) == ("again", frame.nodes, frame.members)


def test_a_fault_names_its_data_frame_and_row():
    tables = school_tables()
    tables["members"].loc[4, "node_j"] = "Z9"
    with pytest.raises(fs.InputError, match=r'DataFrame "members", row 4: .*"Z9"'):
        fs.Frame.from_tables(tables)
    with pytest.raises(fs.InputError, match="not a pandas DataFrame"):
        fs.Frame.from_tables(nodes=[1])


def test_the_files_of_a_verification_are_its_tables(tmp_path):
    result = fs.verify(small_project(yielding_frame(bays_y=())), tmp_path, engine="condensed")
    tables = result.tables()
    assert set(tables) == {path.stem for path in tmp_path.glob("*.csv")}
    for name in ("schedule", "member_results", "column_forces"):
        written = pd.read_csv(tmp_path / f"{name}.csv").select_dtypes("number").dropna(axis=1)
        assert written.to_numpy() == pytest.approx(
            tables[name][written.columns].to_numpy(float), rel=1e-5
        )
    force = result.schedule[0].rated.force
    assert pd.read_excel(tmp_path / "schedule.xlsx")["rated_force [kN]"][0] == pytest.approx(
        force / 1e3
    )
    assert result.tables("us")["schedule"]["rated_force [kip]"][0] == pytest.approx(
        force / 4448.2216
    )


def test_every_result_has_tables_and_shows_itself(tmp_path):
    frame = replace(yielding_frame(bays_y=()), name="<b>")
    project = small_project(frame, analysis=fs.AnalysisOptions(engine="condensed"))
    modes, design, push = fs.modal(frame), fs.size(project), fs.pushover(frame)
    tuning, curves = fs.tune(project), fs.ida(project, intensities=[2.0])
    case = fs.run_case(fs.export(small_project(), "s2k", tmp_path / "m.s2k")[0], "FS-X1")
    (tmp_path / "theirs.csv").write_text("quantity,object,value,unit\nperiod,1,0.4,s\n")
    with fs.Batch(1) as batch:
        response = batch.respond(modes, [shaking()], [])
    expected = [
        (frame, "nodes", "z [m]", 0.0),
        (modes, "modes", "period [s]", modes.periods[0]),
        (design, "dampers", "c [kN·(s/m)^α]", design.dampers[0].c / 1e3),
        (push, "hinges", "base_shear [kN]", push.hinges[0].base_shear / 1e3),
        (tuning, "designs", "total_force [kN]", tuning.total_force("direct") / 1e3),
        (tuning.verification, "modes", "mode", 1),
        (curves, "ida_histories", "Sa [g]", 2 / 9.80665),
        (case, "base_shear", "force [kN]", abs(case.base_reaction[0]) / 1e3),
        (fs.compare(frame, [tmp_path / "theirs.csv"]), "comparison", "theirs", 0.4),
        (response, "records", "base_shear [kN]", response.mean.base_shear / 1e3),
    ]
    for result, table, column, value in expected:
        assert result.tables()[table][column][0] == pytest.approx(value)
        assert "<b>" not in result._repr_html_()
        assert any(tag in result._repr_html_() for tag in ("<table", "<img"))


def test_a_studys_tables_are_still_lists_of_rows():
    study = fs.Study("title", {}, {"t": [{"a": 1.0}, {"a": 2.0}]}, [])
    assert (study.tables["t"][1], study.tables()["t"]["a"].sum()) == ({"a": 2.0}, 3.0)


def test_the_report_has_contents_elevations_and_the_models_storey_names(tmp_path):
    frame = replace(small_frame(), named_levels=(("Lobby", 3.0), ("Roof <b>", 6.0)))
    result = fs.verify(small_project(frame), tmp_path, engine="condensed")
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert "Lobby to Roof &lt;b&gt;" in page
    assert "(Lobby)" in result.checks[0].where
    assert page.count('href="#part-') == page.count('id="part-') > 10
    assert page.count("in elevation, by type") == 4  # each is a caption and an alt text
    order = ["The worst places", 'id="part-1"', "Step 5 along x</h2>", "Appendix A"]
    assert sorted(order, key=page.index) == order
