"""Stiffness-proportional damping in springs that yield."""

import math
from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import brentq

import fivestep as fs
from fivestep_core.damping import InherentDamping
from tests.helpers.engine_agreement import DAMPING, assert_engines_agree
from tests.helpers.models import ENGINES, history, model_of, shaking, small_frame, small_project
from tests.helpers.reference import ROOT
from tests.helpers.sap_text import s2k
from tests.helpers.scripts import run_script
from verification.report.step5.assumptions import assumptions

MASS, STIFFNESS, STRENGTH, LAG = 2e4, 3e7, 4e4, 0.004
BASES = ROOT / "tests/buildings/yielding-column-bases"
MOTION = shaking(1.0).scaled(2)
SCRIPTED = [
    ("storeys", 2.0, "elastic"),
    ("storeys", 2.0, "whole"),
    ("bases", math.inf, "elastic"),
    ("bases", 2.0, "elastic"),
]


def storey(exponent=math.inf, strength=STRENGTH):
    frame = fs.shear_building(
        storeys=1, mass=MASS, stiffness=STIFFNESS, strength=strength, exponent=exponent
    )
    return replace(frame, dampers=())


def storey_model(exponent=math.inf, strength=STRENGTH, spring_damping="elastic"):
    model = model_of(storey(exponent, strength), InherentDamping(stiffness=LAG))
    return replace(model, hinges=model.hinges.with_spring_damping(spring_damping))


def plain_peaks(exponent, spring_damping, step=2e-4):
    """The peak drift and shear of `storey` under `MOTION`, by a solver of its own."""

    def law(force, travel):
        """The force after the undamped spring has travelled a little."""
        softening = abs(force / STRENGTH) ** exponent if force * travel > 0 else 0.0
        return min(max(force + STIFFNESS * (1 - softening) * travel, -STRENGTH), STRENGTH)

    def unbalance(travel, force, elastic, move):
        """Between the law, and a spring with a dashpot that take what is not plastic."""
        new_force = law(force, travel)
        stretch = move - travel + (new_force - force) / STIFFNESS
        return new_force - STIFFNESS * (elastic + stretch + LAG * stretch / step)

    drift = speed = force = shear = elastic = 0.0
    peaks = np.zeros(2)
    for ground in np.interp(np.arange(0, 1, step), MOTION.times, MOTION.acceleration).tolist():
        speed -= step * (ground + shear / MASS)
        move = step * speed
        drift += move
        if spring_damping == "whole":
            force = law(force, move)
            shear = force + LAG * STIFFNESS * speed
        else:
            travel = brentq(unbalance, -0.1, 0.1, (force, elastic, move))
            shear = law(force, travel)
            elastic += move - travel + (shear - force) / STIFFNESS
            force = shear
        peaks = np.maximum(peaks, [abs(drift), abs(shear)])
    return peaks


@pytest.mark.parametrize("spring_damping", ["elastic", "whole"])
@pytest.mark.parametrize("exponent", [math.inf, 2.0])
def test_both_engines_follow_a_plain_solver(exponent, spring_damping):
    expected = plain_peaks(exponent, spring_damping)
    for engine in ENGINES:
        result = history(storey_model(exponent, STRENGTH, spring_damping), MOTION, engine, 0.001)
        shear = result.peaks["base_shear"][0]
        assert [result.peaks["drift"][0], shear] == pytest.approx(expected, rel=0.01)
        assert (shear < 1.0001 * STRENGTH) == (spring_damping == "elastic")
        assert result.energy_error < 1e-3


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("exponent", [math.inf, 10.0])
def test_a_spring_keeps_its_damping_while_it_is_elastic(exponent, engine):
    model = storey_model(exponent, 100 * STRENGTH)
    ours = history(model, MOTION, engine)
    elastic = history(replace(model, hinges=None), MOTION)
    assert ours.peaks["drift"] == pytest.approx(elastic.peaks["drift"], rel=0.005)
    assert ours.energy.inherent == pytest.approx(elastic.energy.inherent, rel=0.01)


def test_the_fingerprint_holds_the_choice():
    elastic, whole = (storey_model(spring_damping=choice) for choice in ("elastic", "whole"))
    assert elastic.fingerprint != whole.fingerprint
    assert elastic.fingerprint == model_of(storey(), InherentDamping(stiffness=LAG)).fingerprint


def test_a_batch_takes_the_choice():
    with fs.Batch(1) as batch:
        modes = batch.modal(storey())
        whole = batch.respond(modes, [MOTION], [], spring_damping="whole")
        assert whole.worst.base_shear > 1.2 * STRENGTH
        assert batch.respond(modes, [MOTION], []).worst.base_shear == pytest.approx(STRENGTH, 1e-4)
        with pytest.raises(fs.InputError, match='"elastic" or "whole", not "plastic"'):
            batch.respond(modes, [MOTION], [], spring_damping="plastic")


@pytest.mark.parametrize("engine", ENGINES)
def test_a_commercial_history_damps_the_whole_deformation_of_a_link(tmp_path, engine):
    points = zip(MOTION.times, MOTION.acceleration, strict=True)
    tables = {
        "ACTIVE DEGREES OF FREEDOM": "UX=Yes UY=No UZ=No RX=No RY=No RZ=No",
        "JOINT ADDED MASS ASSIGNMENTS": f"Joint=2 Mass1={MASS / 1e3}",
        "CONNECTIVITY - LINK": "Link=K JointI=1 JointJ=2",
        "LINK PROPERTY ASSIGNMENTS": "Link=K LinkProp=L",
        "LINK PROPERTY DEFINITIONS 01 - GENERAL": 'Link=L LinkType="Plastic (Wen)"',
        "LINK PROPERTY DEFINITIONS 10 - PLASTIC (WEN)": (
            f"Link=L DOF=U1 NonLinear=Yes TransKE={STIFFNESS / 1e3} TransK={STIFFNESS / 1e3} "
            f"TransYield={STRENGTH / 1e3} Ratio=0 YieldExp=2"
        ),
        "LOAD CASE DEFINITIONS+": "Case=H Type=NonDirHist InitialCond=Zero",
        "CASE - DIRECT HISTORY 1 - GENERAL": "Case=H OutSteps=1000 StepSize=0.001",
        "CASE - DIRECT HISTORY 2 - LOAD ASSIGNMENTS": (
            'Case=H LoadType=Accel LoadName="Accel U1" Function=F TransAccSF=1'
        ),
        "CASE - DIRECT HISTORY 3 - PROPORTIONAL DAMPING": (
            f"Case=H SpecifyType=Direct MassCoeff=0 StiffCoeff={LAG}"
        ),
        "FUNCTION - TIME HISTORY - USER": "|".join(f"Name=F Time={t} Value={a}" for t, a in points),
    }
    model = s2k(tmp_path, {1: (0, 0, 0), 2: (1, 0, 0)}, (), [1], tables)
    result = fs.run_case(model, "H", engine=engine)
    peaks = [result.links["K"][1], result.base_reaction[0]]
    assert peaks == pytest.approx(plain_peaks(2.0, "whole"), rel=0.01)


@pytest.mark.slow
@pytest.mark.parametrize("exponent", [math.inf, 3.0])
def test_the_engines_agree_on_a_skew_spring_with_a_lever_arm(exponent):
    along = np.array([6.0, 5.0, 3.0]) / math.sqrt(70)
    across = np.array([-5.0, 6.0, 0.0]) / math.sqrt(61)
    spring = fs.Spring(
        "skew",
        "A1-0",
        "B2-1",
        (2e7, 1e7, 5e6, 0.0, 4e7, 3e7),
        axes=(tuple(along), tuple(across)),
        shear_position=(0.3, 0.8),
        strength=(math.inf, 2e4, math.inf, math.inf, 1e4, 1e4),
        exponent=exponent,
    )
    frame = replace(small_frame(floor_mass=30e3), springs=(spring,))
    model = model_of(frame, DAMPING, records_forces=True)
    assert_engines_agree(model, shaking(1.5).scaled(2), step=0.002, tolerance=0.01)


@pytest.mark.slow
def test_yielding_column_bases_fail_their_limits():
    """The values are those of a plain OpenSeesPy model with no damping in the springs."""
    result = fs.verify(BASES, jobs=1)
    direction = result.directions["x"]
    mean = direction.nonlinear.mean
    assert not result.passed
    assert direction.cross_check.ok
    assert (mean.drift_ratio, mean.plastic_rotation) == pytest.approx((0.0103, 0.009), rel=0.01)
    at_foot = [record.peaks["member_force"][5] for record in direction.nonlinear.histories.values()]
    assert np.mean(at_foot) == pytest.approx(295e3, rel=0.03)
    assert "only on the elastic deformation" in " ".join(assumptions(result))


@pytest.mark.slow
def test_a_project_may_damp_the_whole_deformation():
    """The values are those of a plain OpenSeesPy model with Rayleigh damping in the springs."""
    project = fs.load_project(BASES)
    analysis = fs.AnalysisOptions(p_delta=True, spring_damping="whole")
    result = fs.verify(replace(project, analysis=analysis), jobs=1)
    mean = result.directions["x"].nonlinear.mean
    assert result.passed
    assert mean.drift_ratio == pytest.approx(0.00868, rel=0.01)
    histories = result.directions["x"].nonlinear.histories.values()
    in_spring = np.mean([record.peaks["plastic_rotation"][-1] for record in histories])
    assert in_spring == pytest.approx(0.0027, rel=0.02)
    assert "whole deformation of springs" in " ".join(assumptions(result))


@pytest.fixture(scope="module", params=SCRIPTED, ids=str)
def verified(request):
    building, exponent, spring_damping = request.param
    frame = fs.shear_building(storeys=2, mass=MASS, stiffness=STIFFNESS, strength=[8e4, 5e4])
    if building == "bases":
        frame = replace(fs.read_frame(BASES), dampers=())
    frame = replace(frame, springs=tuple(replace(s, exponent=exponent) for s in frame.springs))
    analysis = fs.AnalysisOptions(spring_damping=spring_damping, time_step=0.0005)
    design = fs.DesignOptions(damping=0.05, alpha=0.5)
    project = small_project(frame, records=[MOTION], analysis=analysis, design=design)
    result = fs.verify(project, engine="condensed", jobs=1)
    return result.design, result.directions["x"].nonlinear.mean


@pytest.mark.slow
@pytest.mark.parametrize("interpreter", ["python", "tkinter", "OpenSees", "xara"])
def test_the_scripts_agree_with_the_condensed_engine(verified, tmp_path, interpreter):
    design, mean = verified
    if interpreter == "xara" and not design.frame.members:
        pytest.skip("xara refuses the springs of a shear building, which lie across their nodes")
    language = "opensees-py" if interpreter == "python" else "opensees-tcl"
    (script,) = fs.export(design.project, language, tmp_path / "model.script")
    periods, (printed,) = run_script(script, language, interpreter)
    assert periods == pytest.approx(design.modes.periods[: len(periods)], rel=1e-6)
    for name in ("roof_displacement", "damper_force", "base_shear", "plastic_rotation"):
        assert float(printed[name]) == pytest.approx(getattr(mean, name), rel=0.01)


@pytest.mark.slow
def test_the_live_model_agrees_with_the_condensed_engine(verified):
    design, mean = verified
    live = fs.live_model(design)
    ops, roof = live.ops, []
    top = live.floors.get("2") or live.nodes["2"]
    at_rest = ops.nodeDisp(top, 1)
    ops.timeSeries("Path", 1, "-dt", MOTION.dt, "-values", *MOTION.acceleration.tolist())
    ops.pattern("UniformExcitation", 1, 1, "-accel", 1)
    for _ in range(2000):
        assert ops.analyze(1, 0.0005) == 0
        roof.append(ops.nodeDisp(top, 1) - at_rest)
    ops.wipe()
    assert np.abs(roof).max() == pytest.approx(mean.roof_displacement, rel=0.01)
