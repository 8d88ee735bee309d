"""ETABS text files: reading them, and their frames and links against closed forms."""

import math
import re

import numpy as np
import pytest

import fivestep as fs
from tests.helpers import etabs_text as etabs
from tests.helpers.etabs_text import (
    DAMPER,
    GRAVITY,
    I22,
    I33,
    LOADS_ALONE,
    PUSH,
    SHELL,
    SLAB,
    E,
    G,
    bay,
    column,
    sway,
)
from tests.helpers.models import modes_of
from tests.helpers.reference import ROOT, SCHOOL, reference
from tests.helpers.sap_text import static, total_mass


def test_the_school_has_the_periods_of_its_tables():
    ours, tables = (fs.read_frame(path) for path in (ROOT / "samples/school-e2k", SCHOOL))
    assert modes_of(ours).periods == pytest.approx(modes_of(tables).periods, rel=1e-5)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("", sway()),
        ('LINEASSIGN "C1" "Top" ANG 90', sway(I22)),
        ('FRAMESECTION "R" I3MOD 0.5\nLINEASSIGN "C1" "Top" PROPMODI33 0.7', sway(0.35 * I33)),
        ('LINEASSIGN "C1" "Top" LENGTHOFFI 1 LENGTHOFFJ 0 RIGIDZONE 0.5', sway(length=3.5)),
        (
            'MATERIAL "Soft" E 1.5E+07 U 0.2 W 25\nLINEASSIGN "C1" "Top" MATERIALOVERWRITE "Soft"',
            2 * sway(),
        ),
        (
            'POINTSPRING "K" UX 1000\nPOINTASSIGN "1" "Top" SPRINGPROP "K"',
            1e3 / (1e3 / sway() + 1e6),
        ),
        (
            'LINKPROP "L" TYPE "LINEAR"\nLINKPROP "L" DOF "U2"\nLINKPROP "L" U2STIFF 1000\n'
            'POINTASSIGN "1" "Top" LINKPROP "L"',
            1e3 / (1e3 / sway() + 1e6),
        ),
        (
            'FRAMESECTION "R" SHAPE "W14X90" FILE "AISC14"',
            1e3 * (64 / (3 * E * 999 * 0.0254**4) + 4 / (G * 14 * 0.44 * 0.0254**2)),
        ),
        (
            'FRAMESECTION "R" SHAPE "General" AREA 1 I33 0.002 I22 1 TORSION 1',
            1e3 * 64 / (3 * E * 0.002),
        ),
        (
            'FRAMESECTION "H" MATERIAL "C" SHAPE "General" AREA 1 I33 0.002 I22 1 TORSION 1\n'
            'FRAMESECTION "K" MATERIAL "C" SHAPE "General" AREA 1 I33 0.004 I22 1 TORSION 1\n'
            'NONPRISMATICSECTION "N" STARTSEC "K" ENDSEC "K" FLENGTH 1\n'
            'NONPRISMATICSECTION "N" STARTSEC "H" ENDSEC "H" VLENGTH 1\n'
            'LINEASSIGN "C1" "Top" SECTION "N"',
            1e3 / (3 * E) * (27 / 0.002 + 37 / 0.004),
        ),
    ],
)
def test_a_column_sways_as_beam_theory_says(tmp_path, text, expected):
    top = static(column(tmp_path, PUSH + text))["displacement"]["1@Top"]
    assert top[0] == pytest.approx(expected, rel=1e-4)


def test_an_insertion_point_counts_only_if_the_stiffness_is_transformed(tmp_path):
    text = 'POINTLOAD "1" "Top" TYPE "FORCE" LC "P" FZ -1\nLINEASSIGN "C1" "Top" CARDINALPT 8'
    assert static(column(tmp_path, text))["displacement"]["1@Top"][0] == pytest.approx(0, abs=1e-15)
    moved = static(column(tmp_path, text + ' TRANSFORMSTIFF "Yes"'))["displacement"]["1@Top"]
    assert moved[0] == pytest.approx(1e3 * 0.3 * 16 / (2 * E * I33), rel=1e-3)


def test_automatic_offsets_and_releases(tmp_path):
    frame = fs.read_frame(bay(tmp_path, 'LINEASSIGN "B1" "Top" RELEASE "PINNED"CARDINALPT 8'))
    members = {member.label: member for member in frame.members}
    found = [members[f"{name}@Top"].offsets for name in ("C1", "B1", "B2")]
    assert np.array(found) == pytest.approx(np.array([(0, 0.6), (0.3, 0.3), (0.15, 0.15)]))
    pinned = members["B1@Top"]
    assert pinned.fixity_i == fs.released(["t", "m2", "m3"])
    assert pinned.fixity_j == fs.released(["m2", "m3"])
    assert (frame.node["1@Base"].z, frame.node["1@Top"].z) == (-1, 3)


@pytest.mark.parametrize("method", ['"ITERATIVE"\nPDELTA LOAD "P" FACTOR 0.5', '"NONITERATIVE"'])
def test_preset_p_delta(tmp_path, method):
    mass, load = 5e5, 5e5 * GRAVITY
    text = f"""
      ACTIVEDOF "UX UZ RY"
      FRAMESECTION "R" MMOD 0 A2MOD 0
      POINTASSIGN "1" "Top" MASSUXUY 500
      POINTLOAD "1" "Top" TYPE "FORCE" LC "P" FZ {-2 * load / 1e3}
      PDELTA METHOD {method}
    """
    k = math.sqrt(load / (E * I33))
    expected = 2 * math.pi * math.sqrt(mass * (math.tan(4 * k) - 4 * k) / (load * k))
    assert modes_of(fs.read_frame(column(tmp_path, text))).period(0) == pytest.approx(
        expected, rel=1e-3
    )


def test_a_damper_has_units_that_follow_its_exponent(tmp_path):
    path = bay(tmp_path, DAMPER)
    (damper,) = fs.read_frame(path).dampers
    assert (damper.node_i, damper.node_j, damper.law) == ("1@Base", "2@Top", (5e4, 0.5, 2e8))
    path.write_text(path.read_text().replace('"KN" "M"', '"KIP" "FT"'))
    assert fs.read_frame(path).dampers[0].c == pytest.approx(50 * 4448.2216 / 0.3048**0.5)
    assert fs.read_frame(bay(tmp_path, DAMPER.split("  LINK ")[0])).dampers == ()


def test_version_9(tmp_path):
    (tmp_path / "old.e2k").write_text(f"""
      $ PROGRAM INFORMATION
      UNITS "TON" "CM"
      STORY "RF" HEIGHT 400
      STORY "BASE" ELEV 0
      MATERIAL "C" M 2.5E-9 W 2.5E-6 TYPE "ISOTROPIC" E 300 U 0.2
      FRAMESECTION "R" MATERIAL "C" SHAPE "Rectangular" D 60 B 30
      LINKPROP "V" TYPE "DAMPER"
      LINKPROP "V" DOF "U1" NONLIN "YES" K 100 C 2 EXP 1
      POINT "1" 0 0
      POINT "2" 300 0
      LINE "C1" COLUMN "1" "1" 1
      LINE "D1" BRACE "2" "1" 1
      POINTASSIGN "1" "BASE" {etabs.FIXED}
      POINTASSIGN "2" "BASE" {etabs.FIXED}
      LINEASSIGN "C1" "RF" SECTION "R" ANG 0 MESH "POINTSANDLINES"
      LINEASSIGN "D1" "RF" SECTION "NONE" LINKPROP "V"
      LOADCASE "DL" TYPE "DEAD" SELFWEIGHT 0
      POINTLOAD "1" "RF" TYPE "FORCE" LC "DL" FZ -20
      MASSOPTIONS GRAVITY 980.665 SOURCE "LOADS" LATERALONLY "YES" STORYLEVELONLY "YES"
      MASSOPTIONS LOAD "DL" FACTOR 0.5
    """)
    frame = fs.read_frame(tmp_path / "old.e2k")
    assert frame.node["1@RF"].mass == pytest.approx((1e4, 1e4, 0, 0, 0, 0))
    assert frame.members[0].section.modulus == pytest.approx(300e7 * GRAVITY)
    assert frame.dampers[0].c == pytest.approx(2e5 * GRAVITY)
    assert "cut short" in " ".join(note.text for note in frame.ledger)


@pytest.mark.parametrize(
    ("change", "encoding"),
    [
        (lambda text: text.replace("\n", "\r\n").replace('"R"', '"Viga ""ñ"""'), "cp1252"),
        (lambda text: re.sub(r"(?<=\d)\.(?=\d)", ",", text), "utf-16"),
        (lambda text: text.lower().replace(" ", "\t"), "utf-8-sig"),
    ],
)
def test_text_as_people_save_it(tmp_path, change, encoding):
    path = bay(tmp_path, etabs.EVERYTHING)
    clean = modes_of(fs.read_frame(path)).periods
    (tmp_path / "model.$et").write_bytes(change(path.read_text()).encode(encoding))
    assert modes_of(fs.read_frame(tmp_path / "model.$et")).periods == pytest.approx(clean)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('LINEASSIGN "C1" "Tops" SECTION "R"', r'line \d+ .*storey "Tops".*nearest: "Top"'),
        ('LINEASSIGN "C1" "Base" SECTION "R"', "reaches below the base"),
        ('LINEASSIGN "C1" "Top" SECTION "Q"', 'section "Q" is not defined'),
        ('FRAMESECTION "R" SHAPE "SD Section"', '"R" has the shape "SD Section"'),
        ('LINEASSIGN "C1" "Top" RELEASE "M4I"', 'release "m4i"'),
        ('POINTASSIGN "1" "Top" PANELZONE "PZ"', 'panel zone "PZ" is not defined'),
        ('LINEASSIGN "C1" "Top" SPRINGPROP "Soil"', 'spring "Soil" is not defined'),
        (
            '$ LINE CURVE DATA\nLINECURVEDATA "B1" "Top" TENSION 1',
            'not supported: the keyword "LINECURVEDATA"',
        ),
        (DAMPER + 'LINKPROP "V" TYPE "T/C FRICTION ISOLATOR"', 'supported: link "K1".*T/C FRIC'),
        (
            DAMPER + 'LINKPROP "V" FIXEDLENGTHDAMPER "Yes"',
            'not supported: the key "FIXEDLENGTHDAMPER"',
        ),
        (SLAB + 'SHELLPROP "S" MODELINGTYPE "Layered"', 'not supported: area section "S"'),
        (SHELL + 'SHELLPROP "S" SLABTYPE "Drop"', "not supported: drop panel"),
        ('MASSSOURCE "M" INCLUDEMOVE "Yes" MOVERATIOX 0.05', "not supported: the shift"),
        (
            LOADS_ALONE + SLAB + 'AREALOAD "F" "Top" TYPE "NONUNIF" LC "P"',
            "not supported: .*NONUNIF",
        ),
        ('$ FRAME OBJECT LOADS\nLINELAOD "B1" "Top"', 'not supported: the keyword "LINELAOD"'),
        ('$ LINE ASSIGNS\n"B1" "Top" SECTION "R"', "does not start with a keyword"),
        ('STORY "Annex" HEIGHT 3\nSTORY "Ground" ELEV 0', "one tower"),
    ],
)
def test_what_cannot_be_read_is_named(tmp_path, text, message):
    with pytest.raises(fs.InputError, match=f"model.e2k.*{message}"):
        fs.read_frame(bay(tmp_path, text))


def test_a_damped_model_goes_to_sap2000(tmp_path):
    project = fs.load_project(ROOT / "samples/school-e2k")
    fs.export(project, "s2k", tmp_path / "damped.s2k")
    written = fs.read_frame(tmp_path / "damped.s2k")
    assert len(written.dampers) == 24
    assert modes_of(written).periods == pytest.approx(modes_of(project.frame).periods)


@pytest.mark.slow
def test_the_public_files_without_results():
    # Twenty floors of 27 m of beam under 10.8 tonf/m.
    assert total_mass(reference("etabs/rc_20storey_2d_v9.e2k")) == pytest.approx(20 * 27 * 10.8e3)
    frame = fs.read_frame(reference("etabs/rc_ejemplo_v20.e2k"))
    assert len({member.parent for member in frame.members}) == 614
    with pytest.raises(fs.InputError, match="has no joints"):
        fs.read_frame(reference("etabs/modal_results_6storey.xlsx"))
