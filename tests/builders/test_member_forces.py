"""With P-Delta, the forces on the ends of members are those of the displaced frame."""

import math
from dataclasses import replace

import numpy as np
import pytest

import fivestep as fs
from builders.statics import solve_static
from fivestep_core.motions.excitation import Excitation
from fivestep_core.structure.gravity import with_gravity
from fivestep_core.structure.spring_sets import member_set
from tests.helpers.hinged_models import sap_hinge
from tests.helpers.models import (
    ENGINES,
    model_of,
    modes_of,
    run,
    runner,
    shaking,
    small_frame,
    small_project,
)
from tests.helpers.sap_models import OSCILLATOR
from tests.helpers.sap_text import I33, E, cantilever
from tests.helpers.yielding_models import HEIGHT
from tests.helpers.yielding_models import cantilever as yielding_column
from verification.analysis.statics import run_in_opensees, run_sparse

WEIGHT, PUSH, LENGTH = 6000e3, 100e3, 4.0
UNDER_WEIGHT = {
    "ACTIVE DEGREES OF FREEDOM": "UX=Yes UY=No UZ=Yes RX=No RY=Yes RZ=No",
    "LOAD PATTERN DEFINITIONS+": "LoadPat=G SelfWtMult=0",
    "JOINT LOADS - FORCE": "Joint=2 LoadPat=G F3=-6000|Joint=2 LoadPat=P F1=100",
    "CASE - STATIC 1 - LOAD ASSIGNMENTS+": (
        'Case=G LoadType="Load pattern" LoadName=G LoadSF=1|'
        'Case=N LoadType="Load pattern" LoadName=P LoadSF=1'
    ),
    "CASE - STATIC 4 - NONLINEAR PARAMETERS": "Case=G GeoNonLin=P-Delta|Case=N GeoNonLin=P-Delta",
    "LOAD CASE DEFINITIONS": (
        "Case=G Type=NonStatic InitialCond=Zero|Case=N Type=NonStatic InitialCond=G|"
        "Case=P Type=LinStatic InitialCond=G|Case=MODAL Type=LinModal InitialCond=G|"
        "Case=S Type=LinRespSpec ModalCase=MODAL|Case=H Type=LinModHist ModalCase=MODAL"
    ),
}


def column(folder, tables=None):
    dynamic = {title: rows for title, rows in OSCILLATOR.items() if not title.endswith("+")}
    return cantilever(folder, dynamic | UNDER_WEIGHT | (tables or {}), upright=True)


def moment_per_shear(rigidity):
    """At the foot of a cantilever under `WEIGHT`, in m: tan(k L) / k."""
    k = math.sqrt(WEIGHT / rigidity)
    return math.tan(k * LENGTH) / k


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("case", ["N", "P"])
def test_a_cantilever_under_static_loads(tmp_path, case, engine):
    section = "SectionName=R Material=C Area=0.25 TorsConst=0.01 I33=0.0078 I22=0.0078"
    model = column(tmp_path, {"FRAME SECTION PROPERTIES 01 - GENERAL": section})
    ends = fs.run_case(model, case, engine=engine).member_ends["1"]
    assert ends["m3_i"] == pytest.approx(465.5e3, rel=2e-4)
    assert ends["m3_i"] == pytest.approx(PUSH * moment_per_shear(E * 0.0078), rel=2e-4)
    assert [ends["m3_j"], ends["v2_i"], ends["v2_j"]] == pytest.approx([0, PUSH, PUSH], abs=1e-3)


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("case", ["S", "H"])
def test_a_cantilever_under_a_spectrum_and_a_record(tmp_path, case, engine):
    (tmp_path / "quake.txt").write_text("\n".join(["quake", *map(str, shaking().acceleration)]))
    result = fs.run_case(column(tmp_path), case, engine=engine)
    ends, shear = result.member_ends["1"], result.base_reaction[0]
    assert ends["v2_i"] == pytest.approx(shear, rel=1e-4)
    assert ends["m3_i"] == pytest.approx(shear * moment_per_shear(E * I33), rel=1e-3)
    assert ends["m3_j"] < 1e-5 * ends["m3_i"]


@pytest.mark.parametrize("engine", ENGINES)
def test_a_pushed_cantilever_has_the_moment_of_its_hinge(tmp_path, engine):
    general = 'DOFType="Moment M3" FDType=Moment-Rot UseYldForce=No UseYldDispl=No'
    tables = sap_hinge(f"{general} MRPosMoSF=300 MRPosRoSF=1", [(0, 1), (1, 1), (1, 1), (2, 1)])
    tables["CASE - STATIC 2 - NONLINEAR LOAD APPLICATION"] = (
        'Case=N LoadApp="Displ Ctrl" TargetDispl=0.03 MonitorDOF=U1 MonitorJt=2'
    )
    ends = fs.run_case(column(tmp_path, tables), "N", engine=engine).member_ends["1"]
    assert [ends["m3_i"], ends["m3_j"]] == pytest.approx([300e3, 0], abs=300)
    assert ends["v2_i"] == pytest.approx(300e3 / moment_per_shear(E * I33), rel=0.01)


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("offsets", [(0.0, 0.0), (0.3, 0.2)])
def test_a_yielding_column_is_in_equilibrium_at_every_step(offsets, engine):
    weight = 1500e3
    frame = yielding_column(weight, my33=150e3, hardening=0.1)
    member = replace(frame.members[0], offsets=offsets, rigid_factor=1.0)
    traced = {"member_force": (1, 5, 11), "reaction": (0, 2), "displacement": (0,)}
    traced["hinge_force"] = (0,)
    frame = with_gravity(replace(frame, members=(member,)), True)
    model = model_of(frame, records_forces=True, traced=traced)
    result = run(model, Excitation.of(fs.Record(shaking(1.0).scaled(2)), "x", 0.005), engine)
    assert result.peaks["plastic_rotation"].max() > 1e-3
    shear, at_foot, at_head = result.traces["member_force"].T
    sway = result.traces["displacement"][:, 0]
    assert at_head == pytest.approx(0 * sway, abs=50)
    assert at_foot == pytest.approx(shear * HEIGHT - weight * sway, abs=50)
    assert np.column_stack([shear, at_foot]) == pytest.approx(result.traces["reaction"], abs=50)
    if offsets == (0.0, 0.0):
        assert -at_foot == pytest.approx(result.traces["hinge_force"][:, 0], abs=50)


@pytest.mark.slow
@pytest.mark.parametrize("solve", [run_sparse, run_in_opensees])
def test_members_with_releases_and_offsets_balance_every_joint(solve):
    frame, pin = small_frame(floor_mass=200e3), fs.released(["m2", "m3"])
    changes = [
        {"fixity_i": pin},
        {"fixity_i": pin, "fixity_j": pin},
        {"offsets": (0.3, 0.25), "rigid_factor": 0.5, "angle": 0.4},
        {"offsets": (0.2, 0.0), "fixity_j": pin},
    ]
    feet = {node.label for node in frame.nodes if node.z == 0}
    lowest = [number for number, member in enumerate(frame.members) if member.node_i in feet]
    members = list(frame.members)
    for number, change in zip(lowest, changes, strict=True):
        members[number] = replace(members[number], **change)
    floors = tuple(replace(floor, rigid=False) for floor in frame.floors)
    frame = with_gravity(replace(frame, members=tuple(members), floors=floors), True)
    structure = modes_of(frame).structure
    loads = np.random.default_rng(0).normal(0, 1e4, structure.fixed.shape) * ~structure.fixed
    ((shape, reactions, forces),) = solve(
        runner(), "test", solve_static, structure, loads.reshape(1, -1)
    )
    lines = member_set(structure.frame, structure.points)
    in_global_axes = (forces.reshape(-1, 4, 3) @ lines.axes).reshape(-1, 2, 6)
    on_members = np.zeros_like(loads)
    np.add.at(on_members, lines.ends, in_global_axes)
    loads[structure.grounded] = reactions
    assert on_members == pytest.approx(loads, abs=1e-3)
    ends = forces.reshape(-1, 2, 6)[lowest]
    assert ends[[0, 1, 1, 3], [0, 0, 1, 1], 4:] == pytest.approx(np.zeros((4, 2)), abs=1e-3)
    # A column that is pinned at both ends leans on the frame with its load times its slope.
    leaning = lowest[1]
    foot, head = shape.reshape(-1, 6)[lines.ends[leaning], :3] @ lines.axes[leaning].T
    slopes = (head - foot)[1:] / lines.lengths[leaning]
    assert ends[1, 1, 1:3] == pytest.approx(structure.prestress.members[leaning] * slopes)


@pytest.mark.slow
@pytest.mark.parametrize("engine", ENGINES)
def test_the_member_table_of_verify_has_no_moment_at_a_free_head(engine):
    frame = yielding_column(1500e3, my33=1e9)
    frame = replace(frame, dampers=(fs.Damper("D", "foot", "head", axis=(1.0, 0.0, 0.0)),))
    analysis = fs.AnalysisOptions(p_delta=True, yielding=False, inherent_damping=0.0)
    result = fs.verify(small_project(frame, analysis=analysis), engine=engine, jobs=1)
    mean = result.directions["x"].nonlinear.mean
    table = result.tables()["member_results"].set_index("force")["history"]
    assert 1e3 * table["v2"] == pytest.approx(mean.frame_shear, rel=1e-4)
    moment = mean.frame_shear * HEIGHT + 1500e3 * mean.roof_displacement
    assert 1e3 * table["m3"] == pytest.approx(moment, rel=1e-4)
