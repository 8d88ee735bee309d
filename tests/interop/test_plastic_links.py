"""The Wen and multilinear links of SAP2000 and ETABS models, on our own files."""

import math

import numpy as np
import pytest

import fivestep as fs
from tests.helpers.etabs_text import column, sway
from tests.helpers.hinged_models import (
    PUSHOVER,
    multilinear_link,
    sap_link,
    shear_at,
)
from tests.helpers.models import ENGINES


@pytest.mark.parametrize(
    ("hysteresis", "engine", "at_zero"),
    [
        *(("Kinematic", engine, -9.0) for engine in ENGINES),  # from -5 at 0.04, at a slope of 100
        ("Isotropic", "auto", -15.0),
        *(("Takeda", engine, -10 * 0.045 / 0.055) for engine in ENGINES),
    ],
)
def test_a_multilinear_link_goes_out_and_back(tmp_path, hysteresis, engine, at_zero):
    result = fs.run_case(multilinear_link(tmp_path, hysteresis, 0.06, -0.1), "S2", engine=engine)
    assert shear_at(result.pushover, [0.06, 0.05]) == pytest.approx([15e3, 5e3], rel=0.002)
    assert shear_at(result.pushover, 0.0) == pytest.approx(1e3 * at_zero, rel=0.002)
    assert result.links["K"] == pytest.approx((15e3, 0.06), rel=0.002)


def test_a_wen_link_has_its_effective_stiffness_in_linear_cases_alone(tmp_path):
    rows = "TransK=1000 TransYield=10 Ratio=0.1 YieldExp=1"
    model = sap_link(tmp_path, "Plastic (Wen)", "10 - PLASTIC (WEN)", rows, 0.05)
    moved = np.array([0.005, 0.02, 0.05])
    expected = 100e3 * moved + 9e3 * (1 - np.exp(-moved / 0.01))
    assert shear_at(fs.run_case(model, "S1").pushover, moved) == pytest.approx(expected, rel=1e-4)
    assert fs.run_case(model, "P").links["K"] == pytest.approx((1e3, 1 / 250))
    assert fs.modal(model).periods[0] == pytest.approx(2 * math.pi * math.sqrt(0.5 / 1000))


def test_compare_reads_a_sap2000_curve(tmp_path):
    model = multilinear_link(tmp_path, "Kinematic", 0.06)
    rows = "".join(
        f"S1,{n},{moved},{force}\n" for n, (moved, force) in enumerate([(0, 0), (10, 10), (60, 15)])
    )
    head = "TABLE:  Pushover Capacity Curve\nLoadCase,Step,Displacement,BaseForce\n"
    head += "Text,Unitless,mm,KN\n"
    (tmp_path / "curve.csv").write_text(head + rows)
    comparison = fs.compare(model, [tmp_path / "curve.csv"], tolerance=0.002)
    assert (len(comparison.rows), comparison.passed) == (2, True)


@pytest.mark.parametrize(
    ("definition", "force"),
    [
        (
            'TYPE "PLASTIC (WEN)"\n'
            'LINKPROP "L" DOF "U1" NONLIN "Yes" K 1000 YIELD 10 KRATIO 0.1 EXP 9',
            24,
        ),
        (
            'TYPE "MULTILINEAR PLASTIC"\nLINKPROP "L" DOF "U1" NONLIN "Yes" HYSTYPE "Kinematic"\n'
            + "".join(
                f'LINKPROPFORCEDISPL "L" DISPL {moved} FORCE {force}\n'
                for moved, force in ((-0.21, -30), (-0.01, -10), (0, 0), (0.01, 10), (1, 10))
            ),
            24,
        ),
    ],
)
def test_the_plastic_links_of_etabs(tmp_path, definition, force):
    text = f"""LINKPROP "L" {definition}
      LINK "K1" POINT1 "Top" "1" POINT2 "Top" "2"
      LINKASSIGN "K1" PROPERTY "L"
      POINTASSIGN "2" "Top" RESTRAINT "UX UY UZ RX RY RZ"
    """
    curve = fs.run_case(column(tmp_path, text + PUSHOVER), "Push").pushover
    assert curve.base_shear[-1] == pytest.approx(1e3 * (0.15 / sway() + force), rel=1e-4)


def test_an_export_keeps_a_plastic_link(tmp_path):
    frame = fs.read_frame(multilinear_link(tmp_path, "Takeda", 0.06))
    fs.export(frame, "csv", tmp_path / "tables")
    ((force, found, *_),) = fs.read_frame(tmp_path / "tables").springs[0].assigned_hinges
    assert (force, found.law.hysteresis) == ("p", "peak-oriented")
    assert np.array(found.law.backward.points) == pytest.approx(np.array([(0, 10e3), (0.09, 20e3)]))
