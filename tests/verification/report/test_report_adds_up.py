"""A checker can work out the first screen from the report's own tables."""

import hashlib
import json
import re
from dataclasses import replace

import pandas as pd
import pytest

import fivestep as fs
from interop.display import Display
from interop.register import REGISTER_NAME
from tests.helpers.browser import chromium
from tests.helpers.models import shaking, small_frame, small_project
from tests.helpers.report_page import page_tables, rows_of
from verification.report.page.document import ReportTable, Text
from verification.report.step5.check_tables import verdict_checks
from verification.report.step5.csv_tables import TABLE_NAMES
from verification.report.step5.verification_report import remove_outdated_tables

VALUES, CASES = "Values behind the checks", "The checks, case by case"
IN_SI = {"%": 0.01, "g": 9.80665, "kN": 1e3, "mm": 1e-3, "": 1.0}
LIMITS = {"drift_ratio": 0.02, "floor_acceleration": 30.0, "damper_force": 5e6, "damper_stroke": 1}
KINDS = ("drift", "shear", "base_shear", "acceleration", "displacement")
TARGETS = fs.Targets(**LIMITS, **{f"{kind}_reduction": 0.99 for kind in KINDS})
LEVELS = {"": "the design level", "rare": "rare"}


@pytest.fixture(scope="module")
def verified(tmp_path_factory):
    """Two levels, bounds, eccentricity, and second components that are the stronger ones."""
    records = [
        fs.Record(
            shaking(1.5, seed=n, name=f"r{n}"), shaking(1.5, seed=9 + n, name=f"s{n}").scaled(1.2)
        )
        for n in range(7)
    ]
    analysis = fs.AnalysisOptions(
        time_step=0.0025, property_bounds=(0.8, 1.2), accidental_eccentricity=0.05
    )
    levels = {"rare": fs.HazardLevel(factor=2, targets=TARGETS, devices=True)}
    project = small_project(records=records, analysis=analysis, targets=TARGETS, levels=levels)
    folder = tmp_path_factory.mktemp("results")
    return fs.verify(project, folder, engine="condensed", jobs=1), folder


@pytest.fixture(scope="module")
def tables(verified):
    return page_tables(verified[1] / "report.html")


def first_screen_checks(tables):
    for row in rows_of(tables, "", "Check"):
        if row[""] != "not checked":
            level, _, title = row["Check"].rpartition(": ")
            yield level, title, row


def only(rows, **cells):
    (row,) = (row for row in rows if cells.items() <= row.items())
    return row


def is_printed_as(value, text):
    """Whether a value in SI units rounds to this text, which has at least three digits."""
    number, _, unit = text.partition(" ")
    decimals = len(number.partition(".")[2])
    step = 10.0**-decimals if decimals else 10.0 ** max(len(number) - 3, 0)
    return abs(value / IN_SI[unit] - float(number)) <= 0.5001 * step


def test_each_check_is_in_the_tables_and_the_json_to_the_digit(verified, tables):
    document = json.loads((verified[1] / "results.json").read_text())
    checks = list(first_screen_checks(tables))
    assert len(checks) == 2 * 2 * 9
    for level, title, row in checks:
        along, at = row["Along"], f"At {LEVELS[level]}"
        name, key = ("Reduction", "Quotient") if "over UND" in title else ("Value", "D-NL")
        below = only(rows_of(tables, VALUES, name, at), **{name: title, "Along": along})
        assert (below[key], below["Limit"]) == (row["Value"], row["Limit"])

        entries = (document["levels"][level] if level else document)["checks"]
        entry = only(entries, title=title, direction=along)
        assert is_printed_as(entry["value"], row["Value"])
        case = entry["governing"]
        assert f"shaking along {case['shaking']}, {case['variant']}" in below.values()

        number, _, unit = row["Value"].partition(" ")
        column = f"{title} [{unit}]" if unit else title
        cases = rows_of(tables, CASES, column, f"{at}, along {along}")
        by_case = {
            (own["Shaking along"], own["Variant"]): own[column].rpartition("= ")[2]
            for own in cases
            if "Variant" in own
        }
        assert len(by_case) == 2 * 3 * 3
        assert max(by_case.values(), key=float) == number
        assert by_case[case["shaking"], case["variant"]] == number


def test_a_reduction_is_the_quotient_of_two_printed_numbers(tables):
    divisions = [
        (row["D-NL"].split()[0], row["UND"].split()[0], row["Quotient"])
        for row in rows_of(tables, VALUES, "Quotient")
    ]
    cells = (cell for row in rows_of(tables, CASES, "Variant") for cell in row.values())
    divisions += (re.split(" / | = ", cell) for cell in cells if " = " in cell)
    assert len(divisions) == 2 * 2 * 5 * (1 + 18)
    for damped, bare, quotient in divisions:
        assert f"{float(damped) / float(bare):.3f}" == quotient


def test_a_value_is_the_mean_of_its_printed_records(tables):
    by_record = [
        table.rows for table in tables if table.part == CASES and "Record" in table.rows[0]
    ]
    assert by_record
    for *records, judged in by_record:
        for column in list(judged)[1:]:
            mean = sum(float(row[column]) for row in records) / 7
            assert mean == pytest.approx(float(judged[column]), rel=0.01)  # of three digits


def test_one_name_has_one_value_in_every_table(verified, tables):
    result, folder = verified
    document = json.loads((folder / "results.json").read_text())
    side_by_side = rows_of(tables, "Hazard levels", "D-NL")
    for level, words in LEVELS.items():
        entry = document["levels"][level] if level else document
        written = pd.read_csv(folder / (entry.get("folder") or "") / "case_results.csv")
        written = written[(written.governs == "yes") & (written.model == "D-NL")]
        for along in "xy":
            judged = entry["directions"][along]["judged"]
            for name, value in judged.items():
                rows = rows_of(tables, VALUES, "Value", f"At {words}")
                row = only(rows, Value=value["title"], Along=along)
                number, unit = row["D-NL"].split()
                assert is_printed_as(value["D-NL"]["value"], row["D-NL"])
                assert "UND" not in value or is_printed_as(value["UND"]["value"], row["UND"])
                in_csv = written.set_index(["direction", "response"]).value[along, name]
                assert is_printed_as(in_csv * (1 if unit == "%" else IN_SI[unit]), row["D-NL"])

                heading = f"{value['title']} [{unit}]"
                column = f"{level or 'Design'}, {along}"
                assert only(side_by_side, **{"D-NL": heading})[column] == number

                part = f"Level {level}" if level else f"Step 5 along {along}"
                models = rows_of(tables, part, "Mean peak", f"{level}, along {along}" * bool(level))
                nominal = only(models, **{"Mean peak": heading})["D-NL, nominal"]
                cases = rows_of(tables, CASES, heading, f"At {words}, along {along}")
                own = [
                    r
                    for r in cases
                    if (r.get("Shaking along"), r.get("Variant")) == (along, "nominal")
                ]
                assert [r[heading] for r in own] in ([nominal], [])
                assert own or name in ("roof", "storey_frame_shear")
    assert result.passed == document["passed"]


def test_the_drift_along_x_is_that_of_the_time_histories(verified, tables):
    result, _ = verified
    rows = rows_of(tables, VALUES, "Value", "At rare")
    row = only(rows, Value="Largest drift ratio", Along="x")
    shaken, variant = row["Governing case of D-NL"].removeprefix("shaking along ").split(", ", 1)
    peaks = []
    for record in range(7):
        history = result.history(record, shaken, "D-NL", "rare", variant, responses=["drift_ratio"])
        peaks.append(history["drift_ratio"].filter(regex=" x$").abs().max(axis=None))
    assert is_printed_as(sum(peaks) / 7, row["D-NL"])
    either_axis = result.levels["rare"].directions["x"].envelope().drift_ratio
    assert not is_printed_as(either_axis, row["D-NL"])


def test_each_uplift_in_a_warning_is_in_a_table(verified, tables):
    for words in LEVELS.values():
        rows = rows_of(tables, VALUES, "Net uplift [kN]", f"At {words}")
        told = " ".join(w for w in verified[0].warnings if w.startswith(f"At {words}, support"))
        named = re.findall(r'"([^"]+)" (?:has a net uplift of |\()([\d.]+) kN', told)
        assert named == [(row["Support"], row["Net uplift [kN]"]) for row in rows]
    assert named


def test_the_foundations_have_each_reactions_own_peak(verified, tables):
    reactions = pd.concat(
        pd.read_csv(verified[1] / within / "reaction_results.csv") for within in ("", "levels/rare")
    )
    peaks = reactions.groupby(["node", "freedom"]).history.max()
    rows = rows_of(tables, "Forces that the dampers add", "Dampers' Fx [kN]")
    assert len(rows) == 4
    columns = {"ux": "Fx [kN]", "uy": "Fy [kN]", "uz": "Fz [kN]"}
    for row in rows:
        for freedom, column in (columns | {"rx": "Mx [kN·m]", "ry": "My [kN·m]"}).items():
            assert is_printed_as(peaks[row["Support"], freedom], row[column])


def test_dampers_to_order_holds_the_order(verified, tables):
    schedule = rows_of(tables, "", "Rated force [kN]")
    assert schedule == rows_of(tables, "Dampers to order", "Rated force [kN]") != []
    listed = ", ".join(row["Dampers"] for row in rows_of(tables, "Dampers to order", "Dampers"))
    assert sorted(listed.split(", ")) == sorted(own.label for own in verified[0].design.dampers)


def test_checks_of_the_analysis_take_one_line_unless_they_fail_or_are_not_run(verified):
    result, _ = verified

    def shown(result):
        table, line = verdict_checks(result, Display())
        assert isinstance(table, ReportTable)
        assert isinstance(line, Text)
        return [(row[0], row[-1]) for row in table.rows[36:]], line.text

    rows, line = shown(result)
    assert rows == [("Difference from full OpenSees", "not checked")]
    assert line.startswith("The other checks of the analysis pass: time step")
    rows, line = shown(replace(result, engine="opensees"))
    assert rows == []
    assert line.startswith("The checks of the analysis pass")
    *checks, last = result.checks
    rows, _ = shown(replace(result, engine="opensees", checks=(*checks, replace(last, value=1.0))))
    assert rows == [("Change on halving the step", "FAIL")]


def test_the_side_studies_are_in_a_second_file(verified):
    report, studies = (
        (verified[1] / n).read_text("utf-8") for n in ("report.html", "studies.html")
    )
    assert 'href="studies.html"' in report
    assert 'href="report.html"' in studies
    for study in ("Other sizing methods", "Higher modes</h2>", "Static estimates of member forces"):
        assert (study in report, study in studies) == (False, True)
    for prediction in ("Profile A", "ASCE 7 ELF"):
        assert prediction in report


def test_every_file_of_an_earlier_release_is_removed_once_outdated(tmp_path):
    fs.verify(small_project(small_frame(bays_y=())), tmp_path, engine="condensed", jobs=1)
    written = {path.stem for path in tmp_path.glob("*.csv")}
    assert written <= set(TABLE_NAMES)
    # An earlier release recorded each file's hash, but not the command that wrote it.
    register = tmp_path / REGISTER_NAME
    names = [f"{name}_results.csv" for name in ("link", "capacity", "hinge")] + ["studies.html"]
    for name in (*names, "dampers.csv"):
        (tmp_path / name).write_text("old")
    hashed = hashlib.sha256(b"old").hexdigest()
    register.write_text(json.dumps(dict.fromkeys((*names, "dampers.csv"), hashed)))
    remove_outdated_tables(tmp_path, [])
    assert [name for name in names if (tmp_path / name).exists()] == []
    assert (tmp_path / "dampers.csv").exists()


@pytest.mark.slow
@pytest.mark.parametrize("width", [420, 1100, 1400])
def test_the_contents_are_in_reach_on_screen_and_not_in_print(verified, width):
    in_view = """() => [...document.querySelectorAll("a")].filter((link) => {
        const box = link.getBoundingClientRect();
        return box.width && box.top >= 0 && box.bottom <= innerHeight && box.right <= innerWidth;
    }).map((link) => [link.textContent, getComputedStyle(link).textDecorationLine])"""
    with chromium() as browser:
        page = browser.new_page(viewport={"width": width, "height": 800})
        page.goto((verified[1] / "report.html").as_uri())
        page.evaluate("scrollTo(0, document.body.scrollHeight)")
        names = ("Verdict", "Checks", "Damper schedule")
        assert page.evaluate(in_view)[:3] == [[name, "underline"] for name in names]
        page.get_by_role("link", name="Damper schedule").last.click()
        assert 30 < page.locator("h3", has_text="Damper schedule").bounding_box()["y"] < 100

        page.emulate_media(media="print")
        page.evaluate("scrollTo(0, document.body.scrollHeight)")
        assert page.evaluate(in_view) == []
        style = "(cell) => [(s = getComputedStyle(cell)).fontWeight, s.borderLeftWidth]"
        assert page.locator("td", has_text="not checked").first.evaluate(style) == ["700", "2px"]
