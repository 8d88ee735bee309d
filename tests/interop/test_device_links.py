"""Isolators, gaps, one-way members and oil dampers in SAP2000 and ETABS, on our own files."""

import math
from dataclasses import replace

import pytest

import fivestep as fs
from fivestep_core.laws.force_curve import ForceCurve
from fivestep_core.laws.oil import OilLaw
from fivestep_core.laws.rubber import RubberLaw
from fivestep_core.laws.slider import SliderLaw
from fivestep_core.ledger import warnings_in
from interop.models import open_cases
from tests.helpers.device_models import isolated_frame
from tests.helpers.device_tables import DEVICES, device_tables, same_springs
from tests.helpers.etabs_text import DAMPER, column
from tests.helpers.hand_back import (
    SAP_DAMPER,
    bounded_project,
    etabs_bay,
    largest_miss,
    said,
    sap_column,
)
from tests.helpers.hinged_models import sap_link
from tests.helpers.models import small_project
from tests.helpers.reference import reference
from tests.helpers.sap_text import s2k

SLIDING = "NonLinear=Yes TransK=4000 Slow=0.04 Fast=0.06 Rate=30 Radius=2"
SLIDER = [
    "DOF=U1 NonLinear=Yes TransKE=1 TransK=900000 TransC=7",
    f"DOF=U2 TransKE=300 {SLIDING}",
    f"DOF=U3 TransKE=0 {SLIDING}",
]
RUBBER = "NonLinear=Yes TransKE=300 TransK=4000 TransYield=40 Ratio=0.1"
OIL = {title: rows for title, rows in SAP_DAMPER.items() if "DEFINITIONS" not in title} | {
    "LINK PROPERTY DEFINITIONS 01 - GENERAL": 'Link=V LinkType="Damper - Bilinear"',
    "LINK PROPERTY DEFINITIONS 14 - BILINEAR DAMPER": "Link=V DOF=U1 Fixed=No NonLinear=Yes "
    "TransKE=0 TransCE=0 TransK=50000 TransC=600 TransCy=30 ForceLimit=40",
}


def sap_isolator(folder, kind="Friction Isolator", rows=SLIDER, top=(0, 0, 0.5), ramp="5"):
    """50 t on one link. Case SHAKE continues RAMP, which puts on twice pattern P."""
    table = "08 - SLIDING" if "Friction" in kind else "07 - RUBBER"
    tables = {
        "CONNECTIVITY - LINK": "Link=K JointI=1 JointJ=2",
        "LINK PROPERTY ASSIGNMENTS": "Link=K LinkProp=L",
        "LINK PROPERTY DEFINITIONS 01 - GENERAL": f'Link=L LinkType="{kind}"',
        f"LINK PROPERTY DEFINITIONS {table} ISOLATOR": "|".join(f"Link=L {row}" for row in rows),
        "ACTIVE DEGREES OF FREEDOM": "UX=Yes UY=Yes UZ=Yes RX=No RY=No RZ=No",
        "JOINT ADDED MASS ASSIGNMENTS": "Joint=2 Mass1=50 Mass2=50",
        "JOINT LOADS - FORCE": "Joint=2 LoadPat=P F3=-245",
        "FUNCTION - TIME HISTORY - USER": f"Name=F Time=0 Value=0|Name=F Time={ramp} Value=1",
        "LOAD CASE DEFINITIONS+": "Case=RAMP Type=NonDirHist InitialCond=Zero|"
        "Case=SHAKE Type=NonDirHist InitialCond=RAMP|Case=PUSH Type=NonStatic InitialCond=RAMP",
        "CASE - STATIC 1 - LOAD ASSIGNMENTS+": "Case=PUSH LoadType=Accel LoadName=UX TransAccSF=1",
        "CASE - DIRECT HISTORY 1 - GENERAL": "Case=RAMP OutSteps=100 StepSize=0.1|"
        "Case=SHAKE OutSteps=100 StepSize=0.01",
        "CASE - DIRECT HISTORY 2 - LOAD ASSIGNMENTS": 'Case=RAMP LoadType="Load pattern" '
        "LoadName=P Function=F LoadSF=2|Case=SHAKE LoadType=Accel LoadName=U1 Function=F "
        "TransAccSF=1",
    }
    return s2k(folder, {1: (0, 0, 0), 2: top}, (), [1], tables)


def test_a_friction_isolator_of_sap2000(tmp_path):
    (spring,) = fs.read_frame(sap_isolator(tmp_path)).springs
    assert spring.bearing == SliderLaw(4e6, 0.06, 0.04, 30, 2, 7e3)
    assert spring.stiffness == (9e8, 3e5, 4e6, 0, 0, 0)
    assert spring.effective_stiffness == (1e3, 3e5, 0, 0, 0, 0)


@pytest.mark.parametrize(
    ("lines", "law"),
    [
        ('"ISOLATOR1"|K 4000 YIELD 40 KRATIO 0.1', RubberLaw(4e6, 4e4, 0.1)),
        ('"RUBBER ISOLATOR"|K 4000 YIELD 40', RubberLaw(4e6, 4e4, 0.0)),
        (
            '"FRICTION ISOLATOR"|K 4000 CSLOW 0.04 CFAST 0.06 RATE 30',
            SliderLaw(4e6, 0.06, 0.04, 30),
        ),
    ],
)
def test_the_isolators_of_etabs(tmp_path, lines, law):
    kind, values = lines.split("|")
    text = f"""LINKPROP "L" TYPE {kind}
      LINKPROP "L" DOF "U1" FIXED "Yes"
      LINKPROP "L" DOF "U2" KE 300 NONLIN "Yes" {values}
      LINKPROP "L" DOF "U3" KE 300 NONLIN "Yes" {values}
      LINK "K1" POINT1 "Base" "2" POINT2 "Top" "2"
      LINKASSIGN "K1" PROPERTY "L"
    """
    (spring,) = fs.read_frame(column(tmp_path, text)).isolators
    assert (spring.bearing, spring.stiffness[:3]) == (law, (math.inf, 3e5, 3e5))


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"rows": SLIDER[:2]}, "U2 and U3 need the same"),
        ({"rows": [*SLIDER[:2], SLIDER[2].replace("0.06", "0.07")]}, "U2 and U3 need the same"),
        ({"rows": SLIDER[1:]}, "a slider must carry weight"),
        ({"top": (1, 0, 1)}, "must be vertical"),
        ({"kind": "Triple Pendulum Isolator"}, 'of type "Triple Pendulum Isolator"'),
        ({"kind": "High Damping Rubber Isolator"}, 'of type "High Damping Rubber Isolator"'),
        ({"kind": "Damper - Friction Spring"}, 'of type "Damper - Friction Spring"'),
    ],
)
def test_what_is_not_supported_is_named(tmp_path, options, cause):
    with pytest.raises(fs.InputError, match=f'not supported: link "K".*{cause}'):
        fs.read_frame(sap_isolator(tmp_path, **options))


def test_rubber_with_no_axial_stiffness_warns(tmp_path):
    rows = [f"DOF=U2 {RUBBER}", f"DOF=U3 {RUBBER}"]
    frame = fs.read_frame(sap_isolator(tmp_path, "Rubber Isolator", rows))
    assert any("no axial stiffness" in text for text in warnings_in(frame.ledger))


def lost_in(model, case):
    return " ".join(
        n.text for n in open_cases(model).read(case).frame.ledger if n.kind == "unsupported"
    )


def test_a_slow_ramp_is_the_gravity_of_the_case_that_continues_it(tmp_path):
    model = sap_isolator(tmp_path)
    ((label, _, load),) = open_cases(model).read("SHAKE").frame.gravity_loads
    assert (label, load[2], lost_in(model, "SHAKE")) == ("2", -490e3, "")
    assert "a static push on isolators" in lost_in(model, "PUSH")
    assert 'the end of case "RAMP"' in lost_in(sap_isolator(tmp_path, ramp="0.1"), "SHAKE")


def test_a_slow_ramp_in_etabs(tmp_path):
    text = """POINTLOAD "1" "Top" TYPE "FORCE" LC "P" FZ -100
      LINEASSIGN "C1" "Top" LIMITTENSION 0
      FUNCTION "F" FUNCTYPE "HISTORY" HISTTYPE "USER"
      FUNCTION "F" TIMEVAL "0 0  5 1  10 1"
      LOADCASE "G" TYPE "Nonlinear Direct Integration History" INITCOND "NONE"
      LOADCASE "G" LOADPAT "P" FUNC "F" SF 3
      LOADCASE "G" NUMBEROUTPUTSTEPS 100 OUTPUTSTEPSIZE 0.1
      LOADCASE "H" TYPE "Nonlinear Direct Integration History" INITCOND "G"
      LOADCASE "H" ACCEL "U1" FUNC "F" SF 1
      LOADCASE "H" NUMBEROUTPUTSTEPS 100 OUTPUTSTEPSIZE 0.1
    """
    frame = open_cases(model := column(tmp_path, text)).read("H").frame
    assert (frame.gravity_loads[0].load[2], lost_in(model, "H")) == (-300e3, "")
    assert frame.members[0].only == "compression"


@pytest.mark.parametrize(
    ("kind", "table", "rows", "curve"),
    [
        ("Gap", "05 - GAP", "TransK=900 TransOpen=0.02", ForceCurve.gap(9e5, 0.02)),
        ("Hook", "06 - HOOK", "TransK=900 TransOpen=0.02", ForceCurve.hook(9e5, 0.02)),
        (
            "MultiLinear Elastic",
            "03 - MULTILINEAR",
            "Force=-4 Displ=-1|Link=L DOF=U1 Force=0 Displ=0|Link=L DOF=U1 Force=9 Displ=2",
            ForceCurve(((-1, -4e3), (0, 0), (2, 9e3))),
        ),
    ],
)
def test_the_elastic_links_of_sap2000(tmp_path, kind, table, rows, curve):
    model = sap_link(tmp_path, kind, table, rows, None)
    assert fs.read_frame(model).springs[0].curves == (("p", curve),)
    assert fs.run_case(model, "P").links["K"] == pytest.approx((1e3, 1 / 250))


def test_a_bilinear_damper_is_read_with_a_warning_and_keeps_its_valve_at_a_bound(tmp_path):
    frame = fs.read_frame(sap_column(tmp_path, OIL))
    assert frame.dampers[0].law == OilLaw(6e5, 5e7, 4e4, 0.05)
    assert any("TransCy" in text for text in warnings_in(frame.ledger))
    project = bounded_project(frame, levels={}, design=fs.DesignOptions(directions=("x",)))
    files = fs.export(project, "s2k", tmp_path / "out.s2k", cases="all")
    assert fs.read_frame(tmp_path / "out-upper-bound.s2k").dampers[0].c == pytest.approx(7.5e5)
    assert largest_miss(files) < 0.01


def test_etabs_takes_no_oil_damper(tmp_path):
    with pytest.raises(fs.InputError, match=r"DAMPER - BILINEAR.*dampers table"):
        fs.read_frame(etabs_bay(tmp_path, DAMPER + 'LINKPROP "V" TYPE "DAMPER - BILINEAR"'))
    frame = fs.read_frame(etabs_bay(tmp_path, DAMPER))
    oil = frame.dampers[0].with_law(OilLaw(6e5, 5e7, 4e4, 0.05))
    project = bounded_project(replace(frame, dampers=(oil,)), design=fs.DesignOptions())
    with pytest.raises(fs.InputError, match='"K1" is an oil damper'):
        fs.export(project, "e2k", tmp_path / "out.e2k")


def test_every_device_of_the_tables_reaches_sap2000(tmp_path):
    isolators = DEVICES["isolators"].replace("rigid", "3000")
    frame = device_tables(tmp_path, isolators=isolators)
    project = bounded_project(frame, design=fs.DesignOptions(), levels={})
    files = fs.export(project, "s2k", tmp_path / "out" / "model.s2k")
    again = fs.read_frame(files[0])
    effective = {spring.label: spring.stiffness for spring in again.isolators}
    springs = (replace(s, stiffness=effective.get(s.label, s.stiffness)) for s in frame.springs)
    same_springs(again, replace(frame, springs=tuple(springs)))
    assert again.dampers[0].law == pytest.approx(frame.dampers[0].law)
    assert again.members[-1].only == "tension"
    assert all(name in said(files) for name in ("slack", "stroke_limit", "strength", "TransCy"))
    assert open_cases(files[0]).read("FS-X1").frame.gravity_loads


def test_a_drawing_keeps_every_device(tmp_path):
    frame = device_tables(tmp_path)
    again = fs.read_frame(fs.export(frame, "dxf", tmp_path / "out" / "model.dxf")[0])
    same_springs(again, frame)
    assert again.dampers == frame.dampers


@pytest.mark.slow
def test_an_isolated_model_is_handed_back_with_its_isolators_and_its_gravity(tmp_path):
    frame = isolated_frame(SliderLaw(2e7, 0.05, 0.05, radius=2.0), height=0.5)
    analysis = {"property_bounds": None, "inherent_damping": 0.0}
    for name in ("whole", "copy"):
        project = bounded_project(frame, analysis, levels={})
        files = fs.export(project, "s2k", tmp_path / f"{name}.s2k", cases="all")
        assert largest_miss(files) < 0.02
        frame = fs.read_frame(files[0])
        assert len(frame.isolators) == 4


def test_the_ramp_function_of_csi_6_001():
    result = fs.run_case(reference("sap2000/csi_6-001_linear_ramp.s2k"), "MHISTA")
    ((_, stretch),) = result.links.values()
    assert stretch / 0.0254 == pytest.approx(2.0, rel=0.005)  # CSI's, in inches


@pytest.mark.slow
def test_the_force_of_a_slider_that_lifts_is_its_compression():
    result = fs.run_case(reference("sap2000/csi_6-011a_isolated_7storey.s2k"), "NLDHIST1A")
    assert result.history(responses=["isolator_uplift"])["isolator_uplift"].to_numpy().max() > 1e-3
    # The whole model weighs 212 kN, and stiffness times lift-off would be over 4000 kN.
    assert max(force for force, _ in result.links.values()) < 5 * 212e3


@pytest.mark.parametrize("to", ["csv", "s2k"])
def test_the_damping_of_linear_rubber_is_its_own_and_no_damper(tmp_path, to):
    rows = [
        "DOF=U1 TransKE=900000 TransCE=7",
        *(f"DOF=U{n} TransKE=300 TransCE=25" for n in (2, 3)),
    ]
    frame = fs.read_frame(sap_isolator(tmp_path, "Rubber Isolator", rows))
    law = RubberLaw(3e5, damping=25e3, axial_damping=7e3)
    assert (frame.isolators[0].bearing, frame.dampers) == (law, ())
    copy = tmp_path / ("tables" if to == "csv" else "copy.s2k")
    written = fs.export(small_project(isolated_frame(law, height=0.4)), to, copy)
    assert ("also acts on the isolators" in said(written)) == (to == "s2k")
    assert fs.read_frame(copy).isolators[0].bearing == pytest.approx(law)
