"""Tables and project files as people really save them."""

import csv
import io
import re
from dataclasses import astuple

import numpy as np
import openpyxl
import pytest

import fivestep as fs
from interop import limits
from interop.numbers import parse_number
from interop.tables.writer import workbook_bytes
from interop.units import coefficient_to_si, parse_quantity
from tests.helpers.models import history, model_of, modes_of, shaking
from tests.helpers.reference import SCHOOL

CLEAN = fs.read_frame(SCHOOL)


def rewrite(folder, change, encoding="utf-8", tables="*"):
    for path in folder.glob(f"{tables}.csv"):
        path.write_bytes(change(path.read_text()).encode(encoding))


def units_row(text):
    header, body = text.split("\n", 1)
    units = [(re.findall(r"\[.*\]", cell) or [""])[0] for cell in header.split(",")]
    return "\n".join([re.sub(r" \[.*?\]", "", header), ",".join(units), body])


@pytest.mark.parametrize(
    ("change", "encoding"),
    [
        (str, "utf-8-sig"),
        (str, "utf-16"),
        (str, "utf-16-be"),
        (lambda text: "Scuola di città, 2024\n\n" + text.replace("\n", "\r\n,,\r\n"), "cp1252"),
        (lambda text: "Школа номер один\n" + text, "cp1251"),
        (lambda text: "sep=;\n" + text.replace(",", ";").replace(".", ","), "utf-8"),
        (lambda text: text.replace(",", "\t").replace("\n", "\r"), "utf-8"),
        (lambda text: re.sub(r"([^,\n]+)", r'"\1"', text), "utf-8"),
        (lambda text: text.replace(",", " , "), "utf-8"),
        (lambda text: text.split("\n")[0].upper() + text[text.index("\n") :], "utf-8"),
        (
            lambda text: (
                text.replace("node", "Joint")
                .replace("floor", "Story")
                .replace("[", "(")
                .replace("]", ")")
            ),
            "utf-8",
        ),
        (lambda text: text.replace("\n", ",remark\n"), "utf-8"),
        (lambda text: re.sub(r"(?m)^(\d),", r"\1.0,", text), "utf-8"),
        (units_row, "utf-8"),
        (lambda text: text + "Total,9,9\n", "utf-8"),
    ],
)
def test_a_table_as_people_save_it_reads_like_the_clean_one(school, change, encoding):
    rewrite(school, change, encoding)
    assert fs.read_frame(school) == CLEAN


def test_one_workbook(tmp_path):
    def cell(text):
        return float(text) if re.fullmatch(r"[\d.]+", text) else text

    sheets = {
        p.stem.title(): [
            ["Title"],
            *([*map(cell, row)] for row in csv.reader(p.read_text().splitlines())),
        ]
        for p in SCHOOL.glob("*.csv")
    }
    (tmp_path / "school.xlsx").write_bytes(workbook_bytes(sheets))
    assert fs.read_frame(tmp_path / "school.xlsx") == CLEAN


def test_us_and_declared_units_give_the_same_response(school):
    factors = {
        "m": ("", 1 / 0.3048),
        "t": (" [kip*s2/in]", 0.0254 / 4.4482216152605),
        "GPa": (" [ksi]", 145.03773773),
        "m4": (" [in4]", 0.0254**-4),
    }

    def convert(text):
        header, *body = csv.reader(text.splitlines())
        for at, name in enumerate(header):
            if (unit := name.partition("[")[2][:-1]) in factors:
                header[at] = name.partition(" [")[0] + factors[unit][0]
                for row in body:
                    row[at] = repr(float(row[at]) * factors[unit][1])
        return "\n".join(map(",".join, [header, *body]))

    rewrite(school, convert)
    with pytest.raises(fs.InputError, match="column x has no unit"):
        fs.read_frame(school)
    with (school / "project.toml").open("a") as file:
        file.write('[units]\nlength = "ft"\n')
    ours, clean = (
        history(model_of(fs.size(folder).frame), shaking()) for folder in (school, SCHOOL)
    )
    assert ours.peaks["damper_force"].max() == pytest.approx(
        clean.peaks["damper_force"].max(), rel=1e-5
    )
    assert modes_of(fs.read_frame(school)).periods == pytest.approx(modes_of(CLEAN).periods)


@pytest.mark.parametrize(
    ("table", "old", "new", "message"),
    [
        ("nodes", "A2-0,7,", "A2-0,NaN,", 'nodes.csv, row 3: x: "NaN" is not a finite'),
        ("nodes", "A2-0,7,", "A1-0,7,", 'row 3: node "A1-0" is already defined in row 2'),
        ("nodes", "A2-0,7,", "A2-0,7,5,", "row 3: it has more cells"),
        ("nodes", "support", "suport", 'Rename it "support"'),
        ("nodes", "x [m]", "x [kN]", "not a unit of length"),
        ("floors", "1,3.3,336.67", "1,3.3,-336.67", "row 2: mass is -336.67"),
        ("floors", "[t]", "[ton]", "ambiguous"),
        ("sections", "column,28.5", "column,-28.5", "row 2: E is -28.5"),
        ("members", "M2,", '"M2,', "quotation mark"),
    ],
)
def test_faults_name_the_file_the_row_and_the_cause(school, table, old, new, message):
    rewrite(school, lambda text: text.replace(old, new), tables=table)
    with pytest.raises(fs.InputError, match=re.escape(message)):
        fs.read_frame(school)


def test_all_faults_come_together(school):
    rewrite(school, lambda text: text.replace(",main", ",mian"), tables="members")
    with pytest.raises(fs.InputError) as caught:
        fs.read_frame(school)
    assert len(caught.value.problems) == sum(m.section.label == "main" for m in CLEAN.members)


@pytest.mark.parametrize(
    ("text", "marks", "value"),
    [
        ("1,234", ",", 1.234),
        ("1,234", ".", 1234),
        ("1.234", "", 1.234),
        ("1.234,5", "", 1234.5),
        ("750 000", "", 75e4),
        ("0,125", "", 0.125),
        ("\u22122E3", "", -2e3),
    ],
)
def test_numbers(text, marks, value):
    assert parse_number(text, frozenset(marks)) == value


@pytest.mark.parametrize(("text", "marks"), [("1,234", ""), ("1.234", ","), ("1,234", ".,")])
def test_ambiguous_numbers_are_not_guessed(text, marks):
    with pytest.raises(fs.InputError, match=r"1\.234 or 1234"):
        parse_number(text, frozenset(marks))


def test_units():
    assert parse_quantity("2 KN/M", "stiffness") == 2e3
    assert parse_quantity("1 cm⁴", "second moment") == pytest.approx(1e-8)
    assert parse_quantity("150 pcf", "density") == pytest.approx(2402.77)
    assert coefficient_to_si("kN*(s/mm)^alpha", 0.5) == pytest.approx(1e3 * 1000**0.5)
    with pytest.raises(fs.InputError, match="is for alpha = 1"):
        coefficient_to_si("kN*s/m", 0.15)


def test_excel_output_keeps_labels_as_text():
    sheet = openpyxl.load_workbook(io.BytesIO(workbook_bytes({"s": [["=SUM(A1)"]]}))).active
    assert (sheet["A1"].value, sheet["A1"].data_type) == ("=SUM(A1)", "s")


@pytest.mark.parametrize(
    ("limit", "message"),
    [("FILE_BYTES", "bytes"), ("NODES", "nodes"), ("UNPACKED_WORKBOOK_BYTES", "unpacked")],
)
def test_limits(tmp_path, monkeypatch, limit, message):
    fs.export(CLEAN, "csv", tmp_path / "school.xlsx")
    monkeypatch.setattr(limits, limit, 10)
    with pytest.raises(fs.InputError, match=f"{message}.* beyond the limit of 10"):
        fs.read_frame(tmp_path / "school.xlsx")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("alpha", "alfa", '[design] alfa: this key is not known (nearest: "alpha")'),
        ("0.30", "30", "[design] damping: the value should be less than 1, not 30"),
        ("0.30", "0,30", "Write decimals with a point"),
        ('soil = "C"', "", "[spectrum] soil: this is missing"),
        ("generate = 7", "inherent_damping = 0.02", "belongs under [analysis]"),
        ("alpha = 0.15", "stiffness = 750000", "needs a unit of stiffness"),
        ("generate = 7", 'records = ["nothing*.at2"]', "matches"),
    ],
)
def test_project_faults(school, old, new, message):
    (school / "project.toml").write_text((SCHOOL / "project.toml").read_text().replace(old, new))
    with pytest.raises(fs.InputError, match=re.escape(message)):
        fs.load_project(school)


def test_a_project_saved_on_windows(school):
    (school / "new").mkdir()
    for name in ("a1", "a2", "b1", "b2"):
        np.savetxt(school / f"new/{name}.TXT", shaking().acceleration)
    entry = r'records = [{ File = "new\?1.txt", pair = "new\?2.txt", '
    entry += 'units = "m/s2", dt = 0.01, scale = 2 }]'
    text = (
        (SCHOOL / "project.toml")
        .read_text()
        .replace("generate = 7", entry)
        .replace("[design]", "[Design]")
    )
    (school / "project.toml").write_bytes(
        text.replace('"B"', '"b"').replace("\n", "\r\n").encode("utf-16")
    )
    project = fs.load_project(school)
    assert [(r.along.name, r.across.name, r.across.pga) for r in project.records] == [
        ("a1.TXT", "a2.TXT", 6),
        ("b1.TXT", "b2.TXT", 6),
    ]
    assert project.design == fs.load_project(SCHOOL).design


def test_a_spectrum_table(school):
    (school / "site.csv").write_text("T [s];Sa [g]\n0;0,2\n1;0,5\n")
    (school / "project.toml").write_text('[spectrum]\ncode = "table"\nfile = "site.csv"')
    assert astuple(fs.load_project(school).spectrum)[:2] == ((0, 1), (0.2 * 9.80665, 0.5 * 9.80665))
