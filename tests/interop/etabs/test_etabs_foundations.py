"""ETABS's soil springs and panel zones, against closed forms."""

import pytest

import fivestep as fs
from tests.helpers.etabs_text import AREA, I33, PUSH, SHELL, E, G, column, e2k, sway
from tests.helpers.sap_text import static

PLANE = 'ACTIVEDOF "UX UZ RY"\n'
RAFT = SHELL + 'AREALOAD "F" "Top" TYPE "UNIFF" DIR "GRAV" LC "P" FVAL 10\nACTIVEDOF "UZ RX RY"\n'
# A pinned column and one beam on a roller: statically determinate.
KNEE = f"""{PLANE}{PUSH}
  LINE "C1" COLUMN "1" "1" 1
  LINE "B1" BEAM "1" "2" 0
  LINEASSIGN "C1" "Top" SECTION "R"
  LINEASSIGN "B1" "Top" SECTION "R"
  POINTASSIGN "1" "Base" RESTRAINT "UX UZ"
  POINTASSIGN "2" "Top" RESTRAINT "UZ"
"""
ZONED = 'POINTASSIGN "1" "Top" PANELZONE "Z"\nPOINTASSIGN "1" "Base" PANELZONE "Z"\n'


@pytest.mark.parametrize(
    "text",
    [
        'LINESPRING "S" U2 1000\nLINEASSIGN "C1" "Top" SPRINGPROP "S"',
        'LINEASSIGN "C1" "Top" SPRINGK2 1000',
    ],
)
def test_a_line_spring_acts_in_the_lines_own_axes(tmp_path, text):
    moved = static(column(tmp_path, PUSH + text))["displacement"]["1@Top"][0]
    assert moved == pytest.approx(1e3 / (1e3 / sway() + 2.0 * 1e6))


def test_a_long_beam_on_soil_settles_as_hetenyi_found(tmp_path):
    text = f"""{PLANE}
      POINT "far" 60 0
      POINT "mid" 30 0
      FRAMESECTION "R" A2MOD 1000
      LINE "B" BEAM "1" "far" 0
      LINESPRING "S" U2 20000 U1 1
      LINEASSIGN "B" "Top" SECTION "R" SPRINGPROP "S" MAXMESHSEGMENTLENGTH 0.5
      POINTLOAD "mid" "Top" TYPE "FORCE" LC "P" FZ -100
    """
    beta = (2e7 / (4 * E * I33)) ** 0.25
    settled = static(e2k(tmp_path, text))["displacement"]["mid@Top"][2]
    assert settled == pytest.approx(-1e5 * beta / (2 * 2e7), rel=1e-3)


@pytest.mark.parametrize(
    "text",
    [
        'AREASPRING "S" U3 2000\nAREAASSIGN "F" "Top" SPRINGPROP "S"',
        'AREAASSIGN "F" "Top" "SPRINGK3" 2000',
    ],
)
def test_a_raft_settles_evenly_by_pressure_over_subgrade_modulus(tmp_path, text):
    result = static(e2k(tmp_path, RAFT + text))
    assert [move[2] for move in result["displacement"].values()] == pytest.approx([-0.005] * 4)
    assert result["base_shear"]["z"] == pytest.approx(10e3 * 30)


def test_a_raft_rests_on_soil_that_acts_in_compression_only(tmp_path):
    text = """AREASPRING "S" U3 2000 NONLINEAROPT3 "Compression Only"
      AREAASSIGN "F" "Top" SPRINGPROP "S"
      LOADCASE "N" TYPE "Nonlinear Static" INITCOND "NONE"
      LOADCASE "N" LOADPAT "P" SF 1
    """
    moves = fs.run_case(e2k(tmp_path, RAFT + text), "N").to_dict()["displacement"]
    assert moves["1@Top"][2] == pytest.approx(-10 / 2000)


def test_soil_that_cannot_pull_is_a_gap(tmp_path):
    text = (
        'LINESPRING "S" U2 9 NONLINEAROPT2 "Compression Only"\nLINEASSIGN "C1" "Top" SPRINGPROP "S"'
    )
    for spring in fs.read_frame(column(tmp_path, text)).springs:
        ((force, curve),) = spring.curves
        assert (force, curve.force(0.1)) == ("v2", 0)
        assert curve.force(-0.1) == pytest.approx(-0.1 * spring.stiffness[1])


@pytest.mark.parametrize(
    ("definition", "stiffness"),
    [
        ('PZTYPE "From Column" PZDOUBLER 0', G * AREA / 1.2 * 0.6),
        ("", G * AREA / 1.2 * 0.6),
        ('PZTYPE "From Column" PZDOUBLER 0.05', G * (AREA / 1.2 + 0.05 * 0.6) * 0.6),
        ('PZTYPE "Specified" PZKMAJOR 5000 PZKMINOR 1', 5e6),
    ],
)
def test_a_panel_zone_adds_its_own_turn_to_the_sway(tmp_path, definition, stiffness):
    plain, zoned = (
        static(e2k(tmp_path, KNEE + text))["displacement"]["1@Top"][0]
        for text in ("", f'{ZONED}PANELZONE "Z" {definition}')
    )
    assert zoned - plain == pytest.approx(1e3 * 4.0**2 / stiffness, rel=1e-3)


def test_a_panel_zone_of_links_is_named(tmp_path):
    with pytest.raises(fs.InputError, match='not supported: panel zone "Z"'):
        fs.read_frame(e2k(tmp_path, KNEE + ZONED + 'PANELZONE "Z" PZTYPE "Link" PZLINKPROP "L"'))
