"""A table that a release opened with a column of the user's own still opens."""

import pytest

from fivestep_core.ledger import warnings_in
from interop.tables import columns
from interop.tables.catalogue import read_catalogue
from tests.helpers.portal_tables import portal_tables, with_column

# Every column that these tables have gained since the first release.
LATER = {
    "nodes": ["load", "gravity_load"],
    "members": ["passes_nodes", "load", "gravity_load", "hinges", "only"],
    "dampers": ["relief_force", "relief_ratio", "slack", "stroke_limit", "strength", "on_chevron"],
    "springs": [
        c.name for c in columns.SPRINGS[columns.SPRINGS.index(columns.Column("linear_only")) + 1 :]
    ],
    "sections": [
        *(
            name
            for column in columns.SECTIONS[1 + len(columns.SECTION_PROPERTIES) :]
            for name in (column.name, *column.synonyms)
        ),
        "c",
    ],
}
OF_CATALOGUES = ["price", "cost", "unit price", "rated force", "max stroke", "stiffness", "type"]
FORMS = [("", "see drawing"), ("", "0"), ("", "1,5 or 2"), (" [ton]", "12"), (" (per bay)", "12")]


@pytest.mark.parametrize("table", LATER)
def test_a_later_column_of_a_frame_with_other_content(tmp_path, table):
    plain = portal_tables(tmp_path)
    for unit, cell in FORMS:
        titles = [name + unit for name in LATER[table]]
        text = with_column(table, ",".join(titles), ",".join([f'"{cell}"'] * len(titles)))
        frame = portal_tables(tmp_path, **{table: text})
        assert frame == plain, (unit, cell)
        ledger = " ".join(note.text for note in frame.ledger)
        assert cell == "0" or all(name in ledger for name in LATER[table]), (unit, cell)


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("My33", "200"),
        ("My33 [kNm]", "0"),
        ("My33 [kNm]", "-200"),
        ("My33 [kNm],My33 [kip-ft]", "n/a,n/a"),
    ],
)
def test_a_strength_that_is_left_out_is_a_warning(tmp_path, header, cells):
    frame = portal_tables(tmp_path, sections=with_column("sections", header, cells))
    assert frame.sections[0].strength is None
    assert "My33" in warnings_in(frame.ledger)[0]


def test_a_later_column_under_a_row_of_units(tmp_path):
    sections = "section,E,A,I33,My33\n,GPa,m2,m4,t-m\nS,30,0.15,0.003,20\n"
    assert portal_tables(tmp_path, sections=sections).sections[0].modulus == 30e9


def test_a_width_b_and_a_cover_c_beside_fy(tmp_path):
    (tmp_path / "project.toml").write_text('[units]\nlength = "m"')
    sections = "section,E [GPa],shape,b,h,fy [MPa],c\nS,30,rectangle,0.3,0.5,450,0.03\n"
    assert portal_tables(tmp_path, sections=sections).sections[0].area == pytest.approx(0.15)


@pytest.mark.parametrize("name", OF_CATALOGUES)
def test_a_later_column_of_a_catalogue(tmp_path, name):
    for unit, cell in [*FORMS, (" [kN]", "-1")]:
        text = f"model;c [kN*(s/m)^alpha];alpha;force [kN];{name}{unit}\nF;400;0.3;500;{cell}\n"
        (tmp_path / "catalogue.csv").write_text(text)
        (device,) = read_catalogue(tmp_path / "catalogue.csv").devices
        assert (device.c, device.force) == (4e5, 5e5)
