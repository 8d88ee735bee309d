"""Acceleration is judged at the edges of the rigid floors, against a separate solver."""

import math
from dataclasses import replace

import numpy as np
import pytest

import fivestep as fs
from tests.helpers.models import shaking, small_project
from tests.helpers.plain_solver import PlainFrame
from tests.helpers.reference import ROOT, under_solvers_pairs
from verification.ida.limits import limit_states

G = 9.80665
TARGETS = fs.Targets(floor_acceleration=1.0, acceleration_reduction=0.9)
# Each floor's centre of mass, and its columns.
L_SHAPE = {"L": ((7, 3), [(0, 0), (7, 0), (16, 0), (16, 5), (7, 5), (7, 11), (0, 11), (0, 5)])}
TWO_WINGS = {
    "west": ((6, 2), [(0, 0), (7, 0), (7, 5), (0, 5)]),
    "east": ((21, 4), [(12, 0), (23, 0), (23, 5), (12, 5)]),
}


def near(value):
    return pytest.approx(value, rel=0.02)


def written(folder, floors, degrees=0.0, inertia=2500):
    """One storey. Each floor has a damper to a node far outside it. Returns the columns' heads."""
    cos, sin = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    tables = {
        "nodes": ["node,x [m],y [m],z [m],support,on_floor"],
        "members": ["member,node_i,node_j,section"],
        "floors": ["floor,z [m],mass [t],x [m],y [m],inertia [t*m2]"],
        "dampers": ["damper,node_i,node_j,c [kN*(s/m)^alpha],alpha,k [kN/m]"],
        "sections": [
            "section,E [GPa],poisson,A [m2],I33 [m4],I22 [m4],J [m4]",
            "square,30,0.2,0.16,0.001,0.001,0.001",
        ],
    }

    def place(x, y):
        return f"{cos * x - sin * y},{sin * x + cos * y}"

    heads = []
    for floor, (centre, corners) in floors.items():
        own = [f"{floor}{n}" for n in range(len(corners))]
        for head, before, corner in zip(own, [own[-1], *own], corners, strict=False):
            tables["nodes"] += [
                f"{head},{place(*corner)},3,,{floor}",
                f"{head}-0,{place(*corner)},0,fixed,",
            ]
            tables["members"] += [
                f"C{head},{head}-0,{head},square",
                f"B{head},{before},{head},square",
            ]
        anchor = np.add(corners[0], (-3, -9))
        for axis, foot in zip("xy", anchor + 4 * np.eye(2), strict=True):
            label = f"{floor}-{axis}"
            tables["nodes"] += [f"{label}-0,{place(*foot)},0,fixed,"]
            tables["dampers"] += [f"D{label},{label}-0,{floor}-anchor,100,0.5,100000"]
        tables["nodes"] += [f"{floor}-anchor,{place(*anchor)},3,,{floor}"]
        tables["floors"] += [f"{floor},3,90,{place(*centre)},{inertia}"]
        heads += own
    for name, rows in tables.items():
        (folder / f"{name}.csv").write_text("\n".join(rows) + "\n")
    return heads


def project_of(folder, **options):
    options = {"design": fs.DesignOptions(), "records": [shaking(2.0)], **options}
    options.setdefault("analysis", fs.AnalysisOptions(time_step=0.0025))
    return small_project(fs.read_frame(folder), targets=TARGETS, **options)


def plain(folder, result, direction, dampers):
    frame = PlainFrame(folder)
    # A node that only a floor reaches is held out of that floor's plane.
    frame.k += 1e14 * np.diag(~frame.k.any(axis=0))
    return frame.shake(
        result.directions[direction].records.records,
        result.design.structure.heading(direction),
        dampers,
        result.design.rayleigh_periods(direction),
        step=0.0025,
    )


def check(result, name, direction):
    (found,) = (c for c in result.checks if (c.name, c.direction) == (name, direction))
    return found


@pytest.mark.parametrize(
    ("floors", "degrees", "engine"),
    [
        (L_SHAPE, 35, "condensed"),
        pytest.param(TWO_WINGS, 0, "condensed", marks=pytest.mark.slow),
        pytest.param(L_SHAPE, 35, "opensees", marks=pytest.mark.slow),
    ],
)
def test_the_worst_node_of_any_floor_is_judged_and_named(floors, degrees, engine, tmp_path):
    heads = written(tmp_path, floors, degrees)
    result = fs.verify(project_of(tmp_path), engine=engine, jobs=1)
    damped = {d: plain(tmp_path, result, d, result.design.dampers) for d in "xy"}
    bare = {d: plain(tmp_path, result, d, ()) for d in "xy"}
    headings = {d: result.design.structure.heading(d) for d in "xy"}

    def largest(runs, direction, nodes):
        return max(run.acceleration(headings[direction], nodes).max() for run in runs.values())

    for direction in "xy":
        judged = check(result, "floor_acceleration", direction)
        assert judged.value == near(largest(damped, direction, heads))
        assert judged.value == near(largest(damped, direction, [judged.where.split('"')[1]]))
        assert check(result, "acceleration_reduction", direction).value == near(
            largest(damped, direction, heads) / largest(bare, direction, heads)
        )
    anchors = [f"{floor}-anchor" for floor in floors]
    assert any(largest(damped, d, anchors) > 1.05 * largest(damped, d, heads) for d in "xy")
    assert any(largest(damped, d, heads) > 1.05 * largest(damped, d, ()) for d in "xy")

    entry = result.to_dict()["directions"]["y"]
    at_centre, at_edge = (
        max(damped["y"].acceleration(heading, nodes).max() for heading in headings.values())
        for nodes in ((), heads)
    )
    assert entry["models"]["D-NL"]["worst"]["peak_acceleration"] == near(at_centre)
    assert entry["models"]["D-NL"]["worst"]["largest_acceleration"] == near(at_edge)
    along_y = damped["y"].acceleration(headings["y"], heads)
    assert entry["envelope"]["storey_largest_acceleration"] == near(along_y)
    assert entry["step_checks"]["D-NL"]["changes"]["largest_acceleration"] < 0.02
    course = result.history(0, "y", responses=["largest_acceleration"])["largest_acceleration"]
    assert course.abs().max().max() == near(at_edge)
    assert not any("anchor" in column for column in course)


def test_a_floor_with_no_polar_inertia_is_said_to_be_judged_at_its_centre(tmp_path):
    written(tmp_path, L_SHAPE, inertia=0)
    result = fs.verify(project_of(tmp_path), engine="condensed", jobs=1)
    assert check(result, "floor_acceleration", "y").where.startswith('floor "L"')
    assert any("judged only at its centre" in text for text in result.warnings)


@pytest.mark.slow
def test_ida_and_tune_judge_the_edges(tmp_path):
    heads = written(tmp_path, L_SHAPE)
    project = project_of(
        tmp_path, analysis=fs.AnalysisOptions(engine="condensed", time_step=0.0025)
    )
    project = replace(project, targets=fs.Targets(floor_acceleration=7.0))
    result = fs.verify(project, jobs=1)
    runs = {d: plain(tmp_path, result, d, result.design.dampers) for d in "xy"}
    along = {d: result.design.structure.heading(d) for d in "xy"}
    tuning = fs.tune(project, jobs=1)
    for d in "xy":
        theirs = max(run.acceleration(along[d], heads).max() for run in runs.values())
        assert tuning.directions[d].direct.usage["floor_acceleration"][0] == near(theirs / 7.0)

    (history,) = result.directions["y"].nonlinear.histories.values()
    states = limit_states(result.design, (), 0.1, result.design.dampers)
    (state,) = (state for state in states if state.name == "floor_acceleration")
    theirs = max(runs["y"].acceleration(heading, heads).max() for heading in along.values())
    assert state.usage(history) == near(theirs / 7.0)


@pytest.mark.slow
def test_under_a_code_the_end_of_a_long_roof_fails_though_its_centre_would_pass():
    project = fs.load_project(ROOT / "tests/buildings/acceleration-at-floor-centre")
    result = fs.verify(under_solvers_pairs(project), engine="condensed", jobs=1)
    # The values are a separate model's: rigid floors, Maxwell dampers and Runge-Kutta.
    judged = check(result, "floor_acceleration", "y")
    assert judged.value == near(1.12 * G)
    assert judged.where.startswith('node "')
    assert 'of floor "3"' in judged.where
    assert not result.passed
    assert any(text.startswith("y: The floor twists") for text in result.diagnosis)
    variants = result.to_dict()["directions"]["y"]["variants"]
    across = [variants[f"lower bound, mass {side}5 %"] for side in "+-"]
    assert max(peaks["largest_acceleration"] for peaks in across) == near(0.92 * G)
