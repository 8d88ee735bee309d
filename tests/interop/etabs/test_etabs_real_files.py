"""What real ETABS files hold: their links, logs, blanks and sections without properties."""

import math
import re

import pytest

import fivestep as fs
from fivestep_core.ledger import warnings_in
from tests.helpers.etabs_text import DAMPER, LOADS_ALONE, PUSH, E, bay, column, exported
from tests.helpers.models import SPECTRUM, modes_of
from tests.helpers.reference import reference
from tests.helpers.sap_text import static, total_mass

LIST = """
  FRAMESECTION "Small" MATERIAL "C" SHAPE "Concrete Rectangular" D 0.3 B 0.3
  FRAMESECTION "Large" MATERIAL "C" SHAPE "Concrete Rectangular" D 0.9 B 0.3
  FRAMESECTION "Any" SHAPE "Auto Select" AUTOSELECTDESIGNTYPE "Steel"
  AUTOSECTION "Any" "Large" "Small"
  AUTOSECTION "Any" "R"
  LINEASSIGN "C1" "Top" SECTION "Any"
"""
DRAWN = 'FRAMESECTION "Any" MATERIAL "C" SHAPE "SD Section"\nLINEASSIGN "C1" "Top" SECTION "Any"\n'


def with_sections(folder, text, table):
    column(folder, PUSH + text)
    (folder / "given.csv").write_text(table)
    (folder / "project.toml").write_text('[frame]\npath = "model.e2k"\nsections = "given.csv"\n')
    return folder


def test_a_link_is_read_storey_first_or_point_first(tmp_path):
    point_first = DAMPER.replace('"Base" "1"', '"1" "Base"').replace('"Top" "2"', '"2" "Top"')
    assert point_first != DAMPER
    for text in (DAMPER, point_first):
        (damper,) = fs.read_frame(bay(tmp_path, text)).dampers
        assert (damper.node_i, damper.node_j, damper.c) == ("1@Base", "2@Top", 50e3)


def test_storeys_that_are_named_like_points_come_first(tmp_path):
    path = bay(tmp_path, DAMPER)
    path.write_text(path.read_text().replace('"Base"', '"2"').replace('"Top"', '"1"'))
    (damper,) = fs.read_frame(path).dampers
    assert (damper.node_i, damper.node_j) == ("1@2", "2@1")


def test_a_link_without_a_property_is_a_place_for_a_damper(tmp_path):
    frame = fs.read_frame(bay(tmp_path, DAMPER.replace('PROPERTY "V"', 'PROPERTY " "')))
    assert frame.dampers == (fs.Damper("K1", "1@Base", "2@Top"),)
    assert 'Link "K1" has no property' in warnings_in(frame.ledger)[0]


def test_a_blank_link_beside_real_dampers_is_switched_off(tmp_path):
    frame = fs.read_frame(bay(tmp_path, 'LINK "K0" POINT1 "Base" "2" POINT2 "Top" "3"' + DAMPER))
    assert [damper.label for damper in frame.dampers] == ["K1"]
    assert 'Link "K0" has no property, and adds nothing.' in warnings_in(frame.ledger)


def test_nothing_in_the_log_matters(tmp_path):
    path = column(tmp_path, 'LINEASSIGN "C1" "Top" PIER "Pilar é"')
    clean = fs.read_frame(path)
    log = b"$ LOG\n  STARTCOMMENTS\n\0\0 \xa4\xa4\xb0\xea\xff\n  ENDCOMMENTS\n  END\n$ END"
    path.write_bytes(path.read_bytes().replace(b"$ END", log))
    assert fs.read_frame(path) == clean


def test_a_load_with_a_blank_direction_acts_downward_and_says_so(tmp_path):
    path = bay(
        tmp_path, LOADS_ALONE + 'LINELOAD "B1" "Top" TYPE "UNIFF" DIR " " LC "P" FVAL 9.80665'
    )
    assert total_mass(path) == pytest.approx(6000)
    assert '"B1@Top" has a blank direction' in warnings_in(fs.read_frame(path).ledger)[0]


def test_version_9s_hinges_warn_and_its_mass_is_the_elements(tmp_path):
    text = """
      LINEASSIGN "C1" "Top" HINGE "Default-P" RDISTANCE 0
      MASSOPTIONS GRAVITY 9.80665 SOURCE "MASS" LATERALONLY "YES" STORYLEVELONLY "YES"
    """
    frame = fs.read_frame(column(tmp_path, text))
    assert frame.node["1@Top"].mass[0] == pytest.approx(2500 * 0.18 * 2)
    assert any('"C1@Top" stays elastic' in warning for warning in warnings_in(frame.ledger))


@pytest.mark.parametrize(
    ("text", "depth", "words"),
    [
        ("", 0.6, 'median section, "R"'),
        ('FRAMESECTION "Any" STARTSECTION "Large"', 0.9, "starting"),
    ],
)
def test_an_auto_select_list_takes_one_section_and_warns_first(tmp_path, text, depth, words):
    frame = fs.read_frame(column(tmp_path, LIST + text + '\nLINEASSIGN "C1" "Top" HINGE "H"'))
    assert frame.members[0].section.area == pytest.approx(0.3 * depth)
    assert words in warnings_in(frame.ledger)[0]


@pytest.mark.parametrize(
    ("text", "table", "inertia"),
    [
        (LIST, "section,shape\nAny,Large", 0.3 * 0.9**3 / 12),
        (LIST, "section,shape\nAny,IPE 300", 8356e-8),
        (DRAWN, "section,shape,depth [mm],width [mm]\nAny,rectangle,800,200", 0.2 * 0.8**3 / 12),
        (DRAWN, "section,A [m2],I33 [m4],I22 [m4],J [m4],depth [m]\nAny,1,0.002,1,1,1", 0.002),
    ],
)
def test_a_project_gives_a_section_to_every_command(tmp_path, text, table, inertia):
    folder = with_sections(tmp_path, text + 'FRAMESECTION "Any" A2MOD 1E6', table)
    frame = fs.read_frame(folder)
    assert frame.members[0].section.i33 == pytest.approx(inertia, rel=1e-3)
    assert not any("auto-select" in warning for warning in warnings_in(frame.ledger))
    sway = 1e3 * 4**3 / (3 * E * inertia)
    assert fs.run_case(folder, "P").joint_displacements.max() == pytest.approx(sway, rel=1e-3)
    results = folder / "theirs.csv"
    results.write_text(
        f"quantity,case,object,component,value,unit\ndisplacement,P,1@Top,ux,{sway},m"
    )
    assert fs.compare(folder, [results]).passed


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("section,shape\nAnny,Large", 'gives "Anny".*nearest: "Any"'),
        ("section,shape\nAny,Lrage", 'the shape "Lrage".*nearest: "Large"'),
        ("section,shape\nAny,Any", 'the shape "Any"'),
        ("section,shape,E [GPa]\nAny,Large,30", "given.csv.*leave out E"),
        ("section,A [m2]\nAny,1", "given.csv.*give I33"),
    ],
)
def test_a_faulty_given_section_is_named(tmp_path, table, message):
    with pytest.raises(fs.InputError, match=message):
        fs.read_frame(with_sections(tmp_path, LIST, table))


def test_all_that_stops_an_import_is_listed_at_once(tmp_path):
    text = f"""{DRAWN}{DAMPER}
      LINKPROP "V" TYPE "TRIPLE PENDULUM ISOLATOR"
      LINEASSIGN "B1" "Top" RELEASE "M4I"
      POINTASSIGN "3" "Top" SPRINGPROP "Pile"
      LINELOAD "B2" "Top" TYPE "UNIFF" DIR "GRAV" LC "Snow" FVAL 1
      MASSOPTIONS SOURCE "GUESS"
    """
    with pytest.raises(fs.InputError) as caught:
        fs.read_frame(bay(tmp_path, text))
    for words in (
        r"SD Section.*\[frame\] sections",
        'release "m4i"',
        'spring "Pile"',
        'pattern "Snow"',
        'source "GUESS"',
        "ISOLATOR",
        "--allow-unsupported",
    ):
        assert re.search(words, str(caught.value))


def test_a_beam_stops_at_the_face_of_a_turned_column(tmp_path):
    frame = fs.read_frame(bay(tmp_path, 'LINEASSIGN "C1" "Top" ANG 30'))
    beam = next(member for member in frame.members if member.label == "B1@Top")
    assert beam.offsets == pytest.approx((0.15 / 0.5, 0.3))


def test_an_export_lists_edge_constraints_among_its_frames(tmp_path):
    frames = (
        "Story,Element Name,Object Type,Object Label,Elm JtI,Elm JtJ\nTop,1,Frame,C1,11,12\n"
        "Top,@LC-1,Shell,F1,11,13"
    )
    frame = fs.read_frame(exported(tmp_path, {"Objects and Elements - Frames": frames}))
    assert [member.label for member in frame.members] == ["C1@Top"]


def test_slab_loads_reach_the_beams_of_a_table_top_model(tmp_path):
    def reaction(scale):
        text = """
          POINT "5" 3 0
          POINT "6" 3 5
          LINE "B5" BEAM "5" "6" 0
          LINEASSIGN "B5" "Top" SECTION "R"
          AREA "F" FLOOR 4 "1" "2" "3" "4" 0 0 0 0
          AREAASSIGN "F" "Top"
          AREALOAD "F" "Top" TYPE "UNIFF" DIR "GRAV" LC "P" FVAL 1
        """
        path = bay(tmp_path, text)
        path.write_text(path.read_text().replace('"KN" "M"', f'"KN" "{scale}"'))
        return static(path)["members"]["B5@Top"]["v2_i"]

    # Half of two trapezoids, 5 long and 1.5 wide.
    assert [reaction("M"), reaction("CM")] == pytest.approx([1e3 * 1.5 * 3.5] * 2, rel=1e-3)


@pytest.mark.slow
@pytest.mark.parametrize(
    "name",
    [
        "auto_select_v9.e2k",
        "auto_select_v15.$et",
        "nul_in_log_v16.e2k",
        "warehouse_area_springs_v16.e2k",
    ],
)
def test_public_buildings_are_read_as_they_are(name):
    frame = fs.read_frame(reference(f"etabs/{name}"))
    assert frame.members
    assert not any(note.kind == "unsupported" for note in frame.ledger)


@pytest.mark.slow
def test_one_building_on_soil_has_the_same_periods_in_two_versions():
    old, new = (
        modes_of(fs.read_frame(reference(f"etabs/rc_14storey_line_springs_{version}.e2k")))
        for version in ("v9", "v16")
    )
    assert old.periods[:3] == pytest.approx(new.periods[:3], rel=0.01)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "dampers", "vertical", "law"),
    [  # in tonf and m, as in the files
        ("dampers_and_isolators_v16", 48, math.inf, (1223.7 * 9806.65, 0.06, 0.06, 0, 3.6508, 0)),
        ("steel6_pendulum/model_v16", 0, 1e6, (1019.7 * 9806.65, 0.06, 0.06, 0, 4.3812, 0)),
        ("lead_rubber_v9", 0, 0, (342.3927 * 9806.65, 18.0718 * 9806.65, 0.1, 0, 0)),
    ],
)
def test_a_public_isolated_building_is_read(name, dampers, vertical, law):
    frame = fs.read_frame(reference(f"etabs/{name}.e2k"))
    assert (len(frame.isolators), len(frame.dampers)) == (24, dampers)
    softest = min(frame.isolators, key=lambda isolator: isolator.bearing.stiffness)
    assert (softest.stiffness[0] / 9806.65, *softest.bearing) == pytest.approx((vertical, *law))
    assert frame.gravity_loads


@pytest.mark.slow
def test_a_public_school_with_panel_zones_takes_its_proposed_dampers():
    frame = fs.read_frame(reference("etabs/school_panel_zones_hinges_v16.e2k"))
    design = fs.size(fs.Project(frame, SPECTRUM, design=fs.DesignOptions(damping=0.15, alpha=0.3)))
    ends = {end for damper in design.dampers for end in (damper.node_i, damper.node_j)}
    assert ends
    assert not any(frame.node[end].generated for end in ends)
