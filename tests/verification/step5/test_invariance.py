"""How a building is drawn changes neither its design nor its verdict."""

import math
from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import fivestep as fs
from tests.helpers.models import shaking, small_frame, small_project, turned

ECCENTRIC = small_frame(storeys=3, bays_x=[6.0, 4.0], bays_y=[5.0, 7.0], eccentricity=(0.8, -0.5))
SKEW_DAMPERS = tuple(
    fs.Damper(f"{foot}{head}{level}", f"{foot}-{level}", f"{head}-{level + 1}")
    for foot, head in (("A1", "B2"), ("C1", "C2"), ("A3", "B3"), ("B1", "C2"))
    for level in range(3)
)
FRAMES = {
    "proposed": ECCENTRIC,
    "skew dampers": replace(ECCENTRIC, dampers=SKEW_DAMPERS),
    "flexible floors": replace(
        ECCENTRIC, floors=tuple(replace(floor, rigid=False) for floor in ECCENTRIC.floors)
    ),
}


def outcome(frame):
    """The sizes by place and the judged values, with the directions known by their periods."""
    analysis = fs.AnalysisOptions(time_step=0.004)
    project = small_project(frame, records=[shaking(2.0)], analysis=analysis)
    result = fs.verify(project, engine="condensed")
    periods = result.design.periods
    checks = sorted(
        (c for c in result.checks if not c.numerical), key=lambda c: periods[c.direction]
    )
    sizes = {frozenset((d.node_i, d.node_j)): d.c for d in result.design.dampers}
    return sizes, [check.value for check in checks], [check.ok for check in checks]


@cache
def as_drawn(name):
    return outcome(FRAMES[name])


def assert_same_outcome(name, frame):
    (sizes, values, verdicts), expected = outcome(frame), as_drawn(name)
    assert sizes == pytest.approx(expected[0], rel=1e-4)
    assert values == pytest.approx(expected[1], rel=1e-3)
    assert verdicts == expected[2]


@pytest.mark.slow
@settings(max_examples=12)
@given(
    st.sampled_from(list(FRAMES)),
    st.integers(-180, 180),
    st.tuples(*[st.floats(-500, 500, allow_subnormal=False)] * 3),
)
def test_turning_and_shifting_change_nothing(name, degrees, shift):
    assert_same_outcome(name, turned(FRAMES[name], math.radians(degrees), shift))


@pytest.mark.slow
@settings(max_examples=6)
@given(st.sampled_from(list(FRAMES)), st.integers(0, 1000))
def test_renumbering_changes_nothing(name, seed):
    frame, random = FRAMES[name], np.random.default_rng(seed)

    def shuffled(items):
        return tuple(items[number] for number in random.permutation(len(items)))

    def flipped(elements):
        return [replace(one, node_i=one.node_j, node_j=one.node_i) for one in elements]

    other = replace(
        frame,
        nodes=shuffled(frame.nodes),
        members=shuffled(flipped(frame.members)),
        floors=shuffled(frame.floors),
        dampers=shuffled(flipped(frame.dampers)),
    )
    assert_same_outcome(name, other)


@pytest.mark.slow
@settings(max_examples=4)
@given(
    st.sampled_from([("mm", 1e-3), ("in", 0.0254), ("ft", 0.3048)]),
    st.sampled_from([("kg", 1.0), ("t", 1e3)]),
)
def test_other_units_change_nothing(tmp_path_factory, length, mass):
    (unit, metres), (mass_unit, kilograms) = length, mass
    tables = {
        "nodes": [f"node,x [{unit}],y [{unit}],z [{unit}],support"]
        + [
            f"{n.label},{n.x / metres},{n.y / metres},{n.z / metres},{'' if n.z else 'fixed'}"
            for n in ECCENTRIC.nodes
        ],
        "sections": [f"section,E [MPa],poisson,shape,depth [{unit}],width [{unit}]"]
        + [
            f"{d}x{w},30000,0.2,rectangle,{d / metres},{w / metres}"
            for d, w in ((0.4, 0.35), (0.5, 0.3))
        ],
        "members": ["member,node_i,node_j,section"]
        + [f"{m.label},{m.node_i},{m.node_j},{m.section.label}" for m in ECCENTRIC.members],
        "floors": [f"floor,z [{unit}],mass [{mass_unit}],x [{unit}],y [{unit}]"]
        + [
            f"{f.label},{f.z / metres},{f.mass / kilograms},{f.x / metres},{f.y / metres}"
            for f in ECCENTRIC.floors
        ],
    }
    folder = tmp_path_factory.mktemp("units")
    for name, lines in tables.items():
        (folder / f"{name}.csv").write_text("\n".join(lines))
    assert_same_outcome("proposed", fs.read_frame(folder))


def test_columns_turned_within_the_grid_turn_the_axes():
    frame = small_frame(storeys=1)
    blade = fs.Section("blade", 3e10, 1e10, 0.3, 0.02, 0.002, 0.005)
    columns = [m for m in frame.members if frame.node[m.node_i].z == 0]
    members = tuple(replace(m, section=blade, angle=math.radians(25)) for m in columns)
    design = fs.size(small_project(replace(frame, members=members)))
    assert math.degrees(design.structure.plan_angle) == pytest.approx(25)
    # Four cantilevers, each of stiffness 3 E I / L^3.
    periods = [2 * math.pi * math.sqrt(60e3 * 27 / (12 * 3e10 * i)) for i in (0.02, 0.002)]
    assert list(design.periods.values()) == pytest.approx(periods)
