"""ETABS load cases, and its result tables beside ours."""

from dataclasses import replace

import pytest

import fivestep as fs
from interop.display import Display
from interop.tables.writer import workbook_bytes
from tests.helpers.etabs_text import (
    CASES,
    GRAVITY,
    PUSH,
    column,
    sway,
)
from tests.helpers.sap_text import static
from verification.report.commercial.comparison_report import case_blocks


def test_cases(tmp_path):
    text = 'FRAMESECTION "R" MMOD 0\nPOINTASSIGN "1" "Top" MASSUXUY 10\n'
    path = column(tmp_path, PUSH + CASES + text)
    assert static(path, "both")["displacement"]["1@Top"][0] == pytest.approx(1.5 * sway())
    assert static(path, "Quake")["base_shear"]["x"] == pytest.approx(1e4 * 0.5 * GRAVITY)
    path = column(tmp_path, 'LOADCASE "TH" TYPE "Buckling"')
    with pytest.raises(fs.InputError, match='"TH" is not a linear static case'):
        static(path, "TH")


@pytest.mark.parametrize(
    "tables",
    [
        {
            "Joint Displacements": "Story,Label,Load Case/Combo,UX\n,,,mm\nTop,1,P,{move}",
            "Column Forces": "Story,Column,Load Case/Combo,Station,M3\n,,,m,kN-m\nTop,C1,P,0,4",
        },
        {
            "Diaphragm Center Of Mass Displacements": (
                "Story,Diaphragm,Output Case,Case Type,UX\n,,,,mm\nTop,D1,P,LinStatic,{move}"
            ),
            "Base Reactions": "Output Case,Case Type,FX,FY,FZ\n,,kN,kN,kN\nP,LinStatic,-1,0,0",
        },
    ],
)
def test_result_tables_are_compared(tmp_path, tables):
    path = column(tmp_path, PUSH + 'POINTASSIGN "1" "Top" DIAPH "D1"')
    for factor in (1.0, 1.1):
        sheets = {
            f"Sheet {n}": [
                [f"TABLE:  {title}"],
                *(line.split(",") for line in text.format(move=1e3 * factor * sway()).split("\n")),
            ]
            for n, (title, text) in enumerate(tables.items())
        }
        (tmp_path / "theirs.xlsx").write_bytes(workbook_bytes(sheets))
        rows = fs.compare(path, [tmp_path / "theirs.xlsx"]).rows
        assert [row.difference for row in rows] == pytest.approx([1 / factor - 1, 0], abs=1e-6)


def test_the_largest_displacement_printed_belongs_to_a_joint(tmp_path):
    path = column(tmp_path, PUSH + 'POINTASSIGN "1" "Top" DIAPH "D1"')
    result = fs.run_case(path, "P")
    moves = result.displacements.copy()
    moves[result.structure.diaphragms[0].centre] *= 2
    table = list(case_blocks(replace(result, displacements=moves), Display()))[1]
    assert table.rows[0][:2] == ["x", "1@Top"]
