"""Grid crossings, columns and points as the names of a bay's column lines."""

import re

import pytest

import fivestep as fs
from fivestep_core.building.panel_notes import panel_notes
from fivestep_core.building.panels import chosen_panels, pickable_bays
from fivestep_core.structure.structure import assemble
from tests.helpers import etabs_text, sap_text
from tests.helpers.models import small_frame
from tests.helpers.shaded_panels import dampers_in_bays


def grid(system, across_x, across_y, placing="", shown='VISIBLE "Yes"'):
    lines = [f'GRIDSYSTEM "{system}"  TYPE "CARTESIAN"  {placing} BUBBLESIZE 1.25']
    for axis, places in (("X", across_x), ("Y", across_y)):
        lines += [
            f'GRID "{system}"  LABEL "{label}"  DIR "{axis}"  COORD {place} {shown}'
            for label, place in places.items()
        ]
    return "\n".join([*lines, ""])


# Columns C1 to C4 stand on points 1 to 4, at (0, 0), (6, 0), (6, 5) and (0, 5).
USUAL = grid("G1", {"A": -4, "B": 0, "C": 6}, {"1": 0, "2": 5})


def etabs(folder, text):
    return assemble(fs.read_frame(etabs_text.bay(folder, text)))


def points(structure, *between):
    (damper,) = dampers_in_bays(structure, [between])
    return damper.node_i.partition("@")[0] + damper.node_j.partition("@")[0]


def notes(structure, *between):
    return [n.text for n in panel_notes(structure, chosen_panels(structure, [between]), [between])]


@pytest.mark.parametrize(
    "between",
    [
        ("1@Base", "2@Top"),
        ("1", "2"),
        ("B-1", "c/1"),
        ("1B", "grid C1"),
        ("G1:B/1", "C 1"),
        ("column C1", "Column c2"),
        ("point 1", "C2@Top"),
    ],
)
def test_ways_to_name_one_bay(tmp_path, between):
    structure = etabs(tmp_path, USUAL)
    assert points(structure, *between) == "12"
    assert not notes(structure, *between)


@pytest.mark.parametrize(
    ("between", "expected", "reading"),
    [
        (("B1", "C1"), "12", '"C1" is read as "C/1".* also mean "column C1"'),
        (("C1", "C2"), "23", '"C1" is read as "C/1"'),
        (("C1", "C4"), "14", '"C1" is read as "column C1".* also mean "C/1"'),
    ],
)
def test_a_name_with_two_meanings_follows_its_partner_and_says_so(
    tmp_path, between, expected, reading
):
    structure = etabs(tmp_path, USUAL)
    assert points(structure, *between) == expected
    assert re.search(reading, notes(structure, *between)[0])


@pytest.mark.parametrize(
    ("text", "name", "message"),
    [
        (USUAL, "A1", 'no column or wall\'s edge stands at grid crossing "A/1"'),
        (USUAL, "B/7", r'"B/7" is not in the frame \(nearest: "B/.* lines are "A", "B", "C", "1"'),
        ("", "B1", "The model has no grid lines"),
        (USUAL.replace("CARTESIAN", "CYLINDRICAL"), "B1", "is not in the frame"),
        (USUAL + grid("G2", {"B": 6}, {"1": 5}), "B1", 'Write one of "G1:B/1", "G2:B/1"'),
        (grid("G1", {"B": "x"}, {"1": 0}), "B1", 'grid lines are "1"'),
    ],
)
def test_a_name_that_gives_no_one_line(tmp_path, text, name, message):
    with pytest.raises(fs.InputError, match=message):
        points(etabs(tmp_path, text), name, "2")


def test_a_grid_system_that_is_shifted_and_turned(tmp_path):
    # Its x runs along Y from (6, 0), so its y runs towards -X.
    text = grid("G2", {"P": 0, "Q": 5}, {"7": 0, "8": 6}, "UX 6 UY 0 RZ 90")
    structure = etabs(tmp_path, text)
    assert points(structure, "P7", "Q7") + points(structure, "P8", "Q8") == "2314"


def test_skew_and_hidden_lines(tmp_path):
    text = grid("G1", {"B": 0}, {"1": 0}) + grid("G1", {"H": 6}, {}, shown='GRIDHIDE "YES"')
    text += 'GENGRID "G1"  LABEL "S"  X1 12 Y1 -5 X2 -6 Y2 10 VISIBLE "Yes"'
    structure = etabs(tmp_path, text)
    assert points(structure, "S1", "S/B") == "24"
    assert points(structure, "B1", "H1") == "12"
    assert {name for bay in pickable_bays(structure) for name in bay.between} == {
        *("B/1", "S/1", "B/S", "3@Base")
    }


def test_a_column_a_little_off_its_grid_line(tmp_path):
    structure = etabs(tmp_path, grid("G1", {"A": -0.15, "B": 6}, {"1": 0}))
    assert points(structure, "A1", "B1") == "12"
    assert "0.15 m away" in notes(structure, "A1", "B1")[0]


def test_a_column_on_each_side_of_a_grid_line_is_not_guessed(tmp_path):
    text = grid("G1", {"A": 0, "B": 6.2}, {"1": 0})
    text += 'POINT "5" 6.4 0\nLINE "C5" COLUMN "5" "5" 1\nLINEASSIGN "C5" "Top" SECTION "R"\n'
    text += f'POINTASSIGN "5" "Base" {etabs_text.FIXED}\n'
    with pytest.raises(fs.InputError, match='Write one of "2@Base", "5@Base"'):
        points(etabs(tmp_path, text), "A1", "B1")


def test_the_grid_of_an_etabs_workbook(tmp_path):
    tables = {
        "Grid Definitions - General": "Name,Type,Ux,Uy,Rz\n,,m,m,deg\nG1,Cartesian,2,0,90",
        "Grid Definitions - Grid Lines": (
            "Name,Grid Line Type,ID,Ordinate,Visible\n,,,mm,\nG1,Y (Cartesian),1,2000,Yes"
        ),
    }
    (line,) = fs.read_frame(etabs_text.exported(tmp_path, tables)).grid_lines
    assert (*line.point, *line.heading) == pytest.approx((0, 0, 0, -1), abs=1e-12)


def test_the_grid_and_the_numbers_of_sap2000(tmp_path):
    joints = {1: (0, 0, 0), 2: (0, 0, 3), 3: (6, 0, 0), 4: (6, 0, 3)}
    lines = [("X", "A", -1), ("X", "B", 5), ("Y", "1", 0), ("Z", "Z1", 3)]
    tables = {
        "COORDINATE SYSTEMS": "Name=CSYS1 Type=Cartesian X=1 Y=0 Z=0 AboutZ=0 AboutY=0 AboutX=0",
        "GRID LINES": "|".join(
            f"CoordSys=CSYS1 AxisDir={axis} GridID={label} XRYZCoord={place} Visible=Yes"
            for axis, label, place in lines
        ),
    }
    path = sap_text.s2k(tmp_path, joints, [(3, 4), (1, 2), (2, 4)], (1, 3), tables)
    structure = assemble(fs.read_frame(path))
    assert points(structure, "A1", "B1") == points(structure, "1", "3") == "14"
    assert points(structure, "column 1", "column 2") == "32"


def test_the_stems_of_labels_in_tables():
    structure = assemble(small_frame(1))
    assert points(structure, "a1", "B/1") == points(structure, "A1", "B-1") == "A1-0B1-1"
    with pytest.raises(fs.InputError, match='"A1-7" is not in the frame'):
        points(structure, "A1-7", "B1")
