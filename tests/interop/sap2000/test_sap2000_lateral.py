"""SAP2000's automatic seismic loads, code spectra and combinations."""

import math

import numpy as np
import pytest

import fivestep as fs
from interop.models import open_cases
from tests.helpers.two_storeys import WEIGHT, expected_foot, foot, notes_of, sap_tower

COEFFICIENT = "AUTO SEISMIC - USER COEFFICIENT"
USUAL = "LoadPat=EQ Dir=X PercentEcc=0.05 EccOverride=No UserZ=No"
ASCE = "Ss=1 S1=0.4 TL=8 SiteClass=F Fa=1.2 Fv=1.5"
EC8 = 'Country="CEN Default" Ag=0.2 SpecType=1 GroundType=B LBFact=0.2 BehaveFact=4'
# On soil A, S = 1 and T_C = Tc*; T_D = 4 ag + 1.6 s.
NTC = "agOverg=0.2 F0=2.4 Tcs=0.3 SoilType=A Topography=T2 hoverH=0.5 Damping=10 BehaviorFactor=3"
DESIGN, ELASTIC = (f'{NTC} SpectrumType="{kind} Horizontal"' for kind in ("Design", "Elastic"))


def run(folder, tables, name="EQ"):
    return fs.run_case(sap_tower(folder, tables), name)


def spectrum_case(code, values, general=""):
    return {
        "LOAD CASE DEFINITIONS": (
            "Case=EQ Type=LinStatic|Case=MODAL Type=LinModal|"
            "Case=RS Type=LinRespSpec ModalCase=MODAL"
        ),
        "CASE - RESPONSE SPECTRUM 1 - GENERAL": (
            f"Case=RS ModalCombo=CQC DirCombo=SRSS ConstDamp=0.05 {general}"
        ),
        "CASE - RESPONSE SPECTRUM 2 - LOAD ASSIGNMENTS": (
            "Case=RS LoadType=Acceleration LoadName=U1 Function=F TransAccSF=1"
        ),
        f"FUNCTION - RESPONSE SPECTRUM - {code}": f"Name=F FuncDamp=0.05 {values}",
    }


@pytest.mark.parametrize(
    ("code", "values", "coefficient", "exponent"),
    [
        ("USER COEFFICIENT", "C=0.1 K=2", 0.1, 2),
        ("ASCE 7-16", f"PeriodCalc=User UserT=1.5 R=4 I=1 Omega=3 Cd=5 {ASCE}", 0.4 / 6, 1.5),
        ("IBC2012", f'PeriodCalc=Approximate CtAndX="0.02ft, 0.75" R=4 I=1 {ASCE}', 0.2, 1),
        (
            "ASCE 7-22",
            'PeriodCalc=User UserT=3 MethodType="Method 2" Sds=1 Sd1=0.6 TL=8 S1=0.8 R=8 I=1',
            0.5 * 0.8 / 8,
            2,
        ),
        ("EUROCODE8 2004", f"PeriodCalc=User UserT=1 CorrFact=0.85 {EC8}", 0.075 * 0.85, 1),
        (
            "EUROCODE8 2004",
            f"PeriodCalc=Approximate Ct=0.15 CorrFact=1 {EC8}",
            0.075 / (0.15 * 8**0.75),
            1,
        ),
        ("ITALIAN NTC 2018", f"PeriodCalc=User UserT=0.6 CorrecFactor=1 {DESIGN}", 0.088, 1),
        ("IS 1893:2016", "PeriodCalc=User UserT=4 ZCode=0.36 SoilType=I I=1 R=5", 0.024, 2),
    ],
)
def test_a_codes_pattern(tmp_path, code, values, coefficient, exponent):
    result = run(tmp_path, {f"AUTO SEISMIC - {code}": f"{USUAL} {values}"})
    assert foot(result) == pytest.approx(expected_foot(coefficient, exponent, 0.25))
    assert "not used" not in notes_of(result, "warning")


def test_a_users_range_and_an_overridden_eccentricity(tmp_path):
    tables = {
        COEFFICIENT: "LoadPat=EQ Dir=Y PercentEcc=0.05 EccOverride=Yes UserZ=Yes MaxZ=5 MinZ=0 C=1",
        "AUTO SEISMIC ECCENTRICITY OVERRIDES": "LoadPat=EQ Diaphragm=D4 Eccen=0.7",
    }
    assert foot(run(tmp_path, tables)) == pytest.approx(0.6 * WEIGHT * np.array([1, 4, 0.7]))


@pytest.mark.parametrize(("stated", "share"), [("", 1.2), ("490.3", 1.0), ("588.4", 1.2)])
def test_the_stated_weight_says_whether_the_base_counts(tmp_path, stated, share):
    tables = {
        COEFFICIENT: f"{USUAL} C=0.1 K=1 WeightUsed={stated}",
        "JOINT ADDED MASS ASSIGNMENTS": "Joint=0 Mass1=10|Joint=1 Mass1=30|Joint=2 Mass1=20",
    }
    result = run(tmp_path, tables)
    assert foot(result)[0] == pytest.approx(0.1 * share * WEIGHT)
    assert ("bottom level, 16.7%" in notes_of(result, "warning")) == (not stated)


def test_a_users_floor_forces(tmp_path):
    rows = (
        "LoadPat=EQ Diaphragm=D8 DiaphragmZ=8 AppPoint=CM AddEcc=0.1 FX=10|"
        "LoadPat=EQ Diaphragm=D4 DiaphragmZ=4 AppPoint=User FX=20 MZ=2 X=0 Y=4.5"
    )
    result = run(tmp_path, {"AUTO SEISMIC - USER LOADS": rows})
    assert foot(result) == pytest.approx((30e3, 160e3, 5e3 + 40e3 - 2e3))


def test_another_code_takes_the_exported_forces(tmp_path):
    tables = {"AUTO SEISMIC - UBC97": f"{USUAL} Ca=0.4 BaseShear=30"}
    with pytest.raises(fs.InputError, match='Export "AUTO SEISMIC LOADS TO JOINTS"'):
        run(tmp_path, tables)
    tables["AUTO SEISMIC LOADS TO JOINTS"] = "LoadPat=EQ JointElem=~1 FX=10 X=3 Y=2.5 Z=4"
    with pytest.raises(fs.InputError, match="add up to 10 kN, but BaseShear is 30 kN"):
        run(tmp_path, tables)
    tables["AUTO SEISMIC LOADS TO HORIZONTAL DIAPHRAGMS"] = (
        "LoadPat=EQ Diaphragm=D8 DiaphragmZ=8 FX=20 MZ=-5 X=3 Y=2.5 Z=8"
    )
    assert foot(run(tmp_path, tables)) == pytest.approx((30e3, 200e3, 5e3))


@pytest.mark.parametrize(
    ("code", "values", "points"),
    [
        ("ASCE 7-16", ASCE, {0: 0.32, 0.05: 0.56, 0.3: 0.8, 2: 0.2, 10: 0.032}),
        ("EUROCODE8 2004", EC8, {0: 0.16, 0.075: 0.155, 0.4: 0.15, 1: 0.075, 3: 0.04}),
        ("ITALIAN NTC 2018", DESIGN, {0: 0.22, 0.05: 0.198, 0.2: 0.176, 0.6: 0.088, 3: 0.04}),
        ("ITALIAN NTC 2008", ELASTIC, {0: 0.22, 0.2: 0.528 * math.sqrt(10 / 15)}),
        ("IS 1893:2016", "SeismicZone=IV I=1 R=3 SoilType=III", {0: 0.04, 0.6: 0.1, 5: 0.0167}),
    ],
)
def test_a_codes_function(tmp_path, code, values, points):
    case = open_cases(sap_tower(tmp_path, spectrum_case(code, values))).read("RS")
    (load,) = case.loads
    ordinates = np.interp(list(points), load.periods, load.ordinates)
    assert ordinates == pytest.approx(list(points.values()), rel=1e-4)
    assert not [note for note in case.frame.ledger if note.kind in ("warning", "unsupported")]


@pytest.mark.parametrize(
    ("code", "values", "message"),
    [
        ("TSC-2018", "Ss=0.1", "has no points.*Export the model as .s2k"),
        ("IS1893:2002", "Z=0.36 SoilType=II", "has no points"),
        ("EUROCODE8 2004", EC8.replace("CEN Default", "Norway"), 'annex of "Norway"'),
        ("EUROCODE8 2004", f"{EC8} Direction=Vertical", "only horizontal"),
        ("EUROCODE8 2004", f"{EC8} Tb=0.9", "line .*corner periods must increase"),
        ("EUROCODE8 2004", f"{EC8} Odd=2", 'not supported.*"Odd"'),
        ("ITALIAN NTC 2018", DESIGN.replace("agOverg=0.2", ""), "agOverg is missing"),
    ],
)
def test_a_function_that_cannot_be_generated(tmp_path, code, values, message):
    with pytest.raises(fs.InputError, match=message):
        run(tmp_path, spectrum_case(code, values), "RS")


def test_an_eccentric_spectrum_in_a_combination(tmp_path):
    flat = "Period=0 Accel=1 Ca=0.4|Name=F Period=9 Accel=1"
    tables = spectrum_case("UBC97", flat, "EccenRatio=0.1") | {
        COEFFICIENT: f"{USUAL} C=0.1 K=1",
        "CASE - MODAL 1 - GENERAL": "Case=MODAL ModeType=Eigen MaxNumModes=2",
        "COMBINATION DEFINITIONS": (
            'ComboName=C ComboType="Linear Add" CaseName=EQ ScaleFactor=-1|'
            "ComboName=C CaseName=RS ScaleFactor=2"
        ),
    }
    shear, _, torque = foot(run(tmp_path, tables, "RS"))
    assert torque == pytest.approx(0.5 * shear)  # one mode moves along x
    total, _, twist = foot(run(tmp_path, tables, "C"))
    assert (total, twist) == pytest.approx((0.1 * WEIGHT + 2 * shear, 0.025 * WEIGHT + shear))


def test_a_stated_corner_period_of_ntc_must_follow_from_its_site(tmp_path):
    run(tmp_path, spectrum_case("ITALIAN NTC 2018", f"{DESIGN} Tc=0.3"), "RS")
    with pytest.raises(fs.InputError, match=r"Tc is 0\.9 s, but .* give 0\.3 s"):
        run(tmp_path, spectrum_case("ITALIAN NTC 2018", f"{DESIGN} Tc=0.9"), "RS")
