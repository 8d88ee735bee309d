"""Columns, the seismic base, appendages, towers and the proposed layout."""

import math
from dataclasses import replace

import numpy as np
import pytest

import fivestep as fs
from fivestep_core.structure.structure import assemble
from tests.helpers import etabs_text as etabs
from tests.helpers.models import FIXED, rectangle, shaking, small_frame, small_project
from tests.helpers.reference import ROOT
from verification.analysis.responses.rows import recorded_columns

COLUMN, BAR = rectangle(0.4, 0.35), rectangle(0.15, 0.15)


def without(frame, is_gone):
    """The frame less the nodes for which `is_gone` holds, and the members on them."""
    gone = {node.label for node in frame.nodes if is_gone(node)}
    return replace(
        frame,
        nodes=tuple(node for node in frame.nodes if node.label not in gone),
        members=tuple(m for m in frame.members if gone.isdisjoint((m.node_i, m.node_j))),
        floors=tuple(replace(floor, x=None, y=None) for floor in frame.floors),
    )


def adding(frame, nodes=(), members=(), **others):
    return replace(
        frame, nodes=(*frame.nodes, *nodes), members=(*frame.members, *members), **others
    )


def column_ends(frame):
    nodes = frame.nodes
    return {(nodes[c.foot].label, nodes[c.head].label) for c in assemble(frame).columns}


def bays_by_storey(frame, direction, **options):
    design = fs.size(small_project(frame, **options))
    found = {}
    for number in design.placement.owned_by(direction):
        damper = design.dampers[number]
        lines = sorted(end.split("-")[0] for end in (damper.node_i, damper.node_j))
        found.setdefault(design.placement.storey(number) + 1, set()).add("".join(lines))
    return found


def test_a_column_runs_from_hold_to_hold_however_it_is_cut():
    frame = small_frame(bays_y=())
    lower = frame.members[0]
    cut = adding(
        replace(frame, members=frame.members[1:]),
        [fs.Node("middle", 0.0, 0.0, 1.5)],
        [replace(lower, node_j="middle"), replace(lower, label="upper", node_i="middle")],
    )
    assert column_ends(cut) == column_ends(frame)
    landing = adding(cut, [fs.Node("tip", 1.0, 0.0, 1.5)], [fs.Member("L", "middle", "tip", BAR)])
    assert {("A1-0", "middle"), ("middle", "A1-1")} <= column_ends(landing)


def test_a_column_that_passes_a_floor_freely_is_measured_over_both_storeys():
    frame = small_frame(bays_x=[6.0, 6.0], bays_y=())
    floors = (replace(frame.floors[0], nodes=("A1-1", "A2-1"), x=3.0), frame.floors[1])
    members = tuple(m for m in frame.members if (m.node_i, m.node_j) != ("A2-1", "A3-1"))
    assert ("A3-0", "A3-2") in column_ends(replace(frame, floors=floors, members=members))


def test_raked_columns_and_wall_edges_are_measured_and_braces_are_not():
    frame = small_frame(storeys=1, bays_x=[2.0, 6.0], bays_y=())
    raked = replace(
        frame, nodes=tuple(replace(n, x=9.0) if n.label == "A3-0" else n for n in frame.nodes)
    )
    braced = adding(raked, members=[fs.Member("brace", "A1-0", "A2-1", BAR)])
    assert column_ends(braced) == {(f"A{n}-0", f"A{n}-1") for n in (1, 2, 3)}
    mean = fs.verify(small_project(raked), engine="condensed").directions["x"].models["UND"].mean
    assert mean.drift_ratio == pytest.approx(mean.drift[0] / 3.0)

    places = [(x, z) for z in (0.0, 1.5, 3.0) for x in (12.0, 14.0)]
    nodes = [
        fs.Node(f"w{n}", x, 0, z, frozenset() if z else FIXED) for n, (x, z) in enumerate(places)
    ]
    shells = [
        fs.Shell(f"W{n}", tuple(f"w{n + k}" for k in (0, 1, 3, 2)), 3e10, 0.2, 0.2) for n in (0, 2)
    ]
    walled = adding(frame, nodes, shells=tuple(shells))
    assert column_ends(walled) - column_ends(frame) == {("w0", "w4"), ("w1", "w5")}


def test_rigid_floors_need_only_their_outermost_columns_and_lose_no_peak():
    frame = small_frame(bays_x=[5.0] * 5, bays_y=[5.0] * 4, eccentricity=(3.0, 2.0), floor_mass=6e5)
    assert len(recorded_columns(assemble(frame))) <= 2 * 4
    result = fs.verify(small_project(frame), engine="condensed").directions["x"]
    bare = result.models["UND"].mean
    assert bare.drift_ratio == pytest.approx(bare.edge_drift.max() / 3.0)
    assert bare.edge_drift.max() > 1.05 * bare.drift.max()


def test_a_storey_of_springs_is_measured_between_its_centres():
    nodes = (fs.Node("0", 0, 0, 0, FIXED), fs.Node("1", 0, 0, 4.0, mass=(1e5, 0, 0, 0, 0, 0)))
    frame = fs.Frame(
        nodes,
        (),
        dampers=(fs.Damper("D", "0", "1", axis=(1.0, 0.0, 0.0)),),
        springs=(fs.Spring("S", "0", "1", (2e7, 0, 0, 0, 0, 0)),),
        active=frozenset({"ux"}),
    )
    bare = fs.verify(small_project(frame)).directions["x"].models["UND"].mean
    assert bare.drift_ratio == pytest.approx(bare.drift[0] / 4.0)


@pytest.mark.parametrize("engine", ["condensed", "opensees"])
def test_storey_shears_are_the_springs_and_dashpots_of_a_shear_building(engine):
    frame = fs.shear_building(storeys=3, mass=1e5, stiffness=[3e8, 2e8, 1e8])
    project = small_project(frame, analysis=fs.AnalysisOptions(inherent_damping=0.0))
    models = fs.verify(project, engine=engine).directions["x"].models
    damped, bare = models["D-NL"].mean, models["UND"].mean
    assert damped.storey_frame_shear == pytest.approx(damped.drift * [3e8, 2e8, 1e8], rel=1e-3)
    assert damped.storey_shear[0] == pytest.approx(damped.base_shear, rel=1e-3)
    assert damped.storey_shear[2] == pytest.approx(1e5 * damped.acceleration[2], rel=1e-3)
    assert bare.storey_shear == pytest.approx(bare.storey_frame_shear)


def with_plinth_and_penthouse():
    frame = fs.regular_frame(
        bays_x=[6.0, 6.0],
        storey_heights=[1.5, 3.0, 3.0, 3.0, 3.0],
        column=COLUMN,
        beam=rectangle(0.5, 0.3),
        floor_mass=[15e3, 60e3, 60e3, 60e3, 6e3],
    )
    return without(frame, lambda node: node.label == "A3-5")


def test_plinths_and_penthouses_get_no_dampers_and_do_not_count_in_n():
    frame = with_plinth_and_penthouse()
    assert set(bays_by_storey(frame, "x")) == {2, 3, 4}
    assert set(bays_by_storey(frame, "x", bays=[("A1-0", "A2-0")])) == {2, 3, 4}
    design = fs.size(small_project(frame))
    omega = 2 * math.pi / design.periods["x"]
    # Step 2 with N = 3, the three floors' mass and the penthouse's, and two diagonals.
    assert design.size_of(0).c_linear == pytest.approx(0.2 * omega * 186e3 * 4 / (2 * 0.8))


def test_the_user_s_dampers_in_a_penthouse_are_sized_like_the_rest_and_count_for_nothing():
    frame = with_plinth_and_penthouse()
    main = [fs.Damper(f"D{n}", f"A1-{n}", f"A2-{n + 1}") for n in (1, 2, 3)]
    plain, more = (
        [d.c for d in fs.size(small_project(replace(frame, dampers=tuple(dampers)))).dampers]
        for dampers in (main, [*main, fs.Damper("top", "A1-4", "A2-5")])
    )
    assert more == pytest.approx([*plain, plain[0]])


@pytest.mark.slow
def test_the_project_may_set_the_base_and_the_roof(cli, tmp_path):
    fs.export(with_plinth_and_penthouse(), "csv", tmp_path)
    rest = '[spectrum]\ncode = "ec8"\nag = 0.25\nsoil = "B"\n[design]\ndamping = 0.2\nalpha = 0.3\n'
    (tmp_path / "project.toml").write_text(f'[frame]\nbase = "0 m"\nroof = "13500 mm"\n{rest}')
    assert cli("size", ".", "--json").json["counted_storeys"] == [1, 2, 3, 4, 5]
    (tmp_path / "project.toml").write_text(f"[frame]\n{rest}")
    assert cli("inspect", ".", "--json").json["counted_storeys"] == [2, 3, 4]
    assert "seismic base is found at z = 1.5 m" in cli("size", ".").stdout
    (tmp_path / "project.toml").write_text(f'[frame]\nbase = "40 m"\n{rest}')
    assert "[frame] base and roof are 40 and" in cli("size", ".", code=2).stderr


@pytest.mark.parametrize("storeys", [2, 8, 30])
def test_a_cantilever_has_no_basement(storeys):
    stick = fs.shear_building(storeys=storeys, mass=1e5, stiffness=1e10)
    bending = replace(stick, active=frozenset({"ux", "ry"}))
    assert fs.size(small_project(bending)).to_dict()["counted_storeys"][0] == 1


def test_frames_side_by_side_are_towers_only_if_they_sway_apart():
    def pair(other_mass):
        frame = small_frame(bays_x=[6.0] * 3, bays_y=())
        members = tuple(m for m in frame.members if (m.node_i[:2], m.node_j[:2]) != ("A2", "A3"))
        floors = tuple(
            fs.Floor(f"{a}{n}", 3.0 * n, mass, nodes=(f"{a}-{n}", f"{b}-{n}"))
            for n in (1, 2)
            for a, b, mass in (("A1", "A2", 6e4), ("A3", "A4", other_mass))
        )
        return fs.size(small_project(replace(frame, members=members, floors=floors)))

    assert pair(6e4).towers is None
    assert pair(2e4).towers.level == 0.0


def test_a_tower_on_one_corner_of_a_podium_keeps_the_grid_s_axes_and_governs():
    grid = fs.regular_frame(
        bays_x=[6.0] * 5,
        bays_y=[5.0] * 4,
        storey_heights=[3.2] * 12,
        column=rectangle(0.7, 0.7),
        beam=rectangle(0.5, 0.3),
        floor_mass=[8e5] * 2 + [1e5] * 10,
    )
    frame = without(grid, lambda node: node.z > 7 and (node.x > 13 or node.y > 11))
    design = fs.size(small_project(frame))
    assert design.structure.plan_angle == 0
    assert sorted(one.mode for one in design.sized.values()) == [0, 1]


def test_a_leaning_mast_is_measured():
    top = fs.Node("top", 1.0, 0.0, 9.0, mass=(800.0, 0, 0, 0, 0, 0))
    frame = adding(small_frame(bays_y=()), [top], [fs.Member("mast", "A1-2", "top", BAR)])
    assert ("A1-2", "top") in column_ends(frame)


def test_the_layout_follows_an_l_shaped_plan_and_a_setback():
    grid = small_frame(storeys=3, bays_x=[6.0] * 3, bays_y=[5.0] * 3, floor_mass=2e5)
    l_shaped = without(grid, lambda node: node.x > 6 and node.y > 5)
    # The short wing has one bay, so the line inside it gives the second.
    assert bays_by_storey(l_shaped, "x")[1] == {"A1A2", "A3A4", "D1D2", "C1C2"}
    stepped = without(grid, lambda node: node.x > 12 and node.z > 3)
    along_y = bays_by_storey(stepped, "y")
    assert along_y[1] == {"A1B1", "C1D1", "A4B4", "C4D4"}
    assert along_y[2] == along_y[3] == {"A1B1", "C1D1", "A3B3", "C3D3"}


def test_the_layout_finds_bays_on_a_skewed_grid():
    grid = small_frame(bays_x=[6.0] * 2, bays_y=[5.0] * 2)
    skewed = without(grid, lambda node: False)
    skewed = replace(skewed, nodes=tuple(replace(n, x=n.x + 0.5 * n.y) for n in grid.nodes))
    (found,) = filter(None, (bays_by_storey(skewed, direction) for direction in "xy"))
    assert found[1] == {"A1A2", "A2A3", "C1C2", "C2C3", "A1B1", "B1C1", "A3B3", "B3C3"}
    result = fs.verify(small_project(skewed), engine="condensed")
    assert min(one.sizing.damping for one in result.design.sized.values()) == pytest.approx(0.2)
    assert result.passed


def test_the_layout_avoids_bays_that_walls_or_braces_hold():
    frame = small_frame(storeys=1, bays_x=[6.0] * 4, bays_y=())
    wall = fs.Shell("wall", ("A1-0", "A2-0", "A2-1", "A1-1"), 3e9, 0.2, 0.1)
    held = adding(frame, members=[fs.Member("brace", "A4-0", "A5-1", BAR)], shells=(wall,))
    assert bays_by_storey(held, "x") == {1: {"A2A3", "A3A4"}}


def test_split_levels_get_diagonals_from_floor_to_floor():
    grid = small_frame(storeys=4, bays_x=[6.0] * 2, bays_y=())
    halves = {1: "A1A2", 2: "A2A3", 3: "A1A2", 4: "A2A3"}
    ends = {n: (f"{bay[:2]}-{n}", f"{bay[2:]}-{n}") for n, bay in halves.items()}
    members = [
        m
        for m in grid.members
        if m.node_i[:2] == m.node_j[:2] or (m.node_i, m.node_j) in ends.values()
    ]
    floors = [fs.Floor(str(n), 3.0 * n, 3e4, nodes=pair) for n, pair in ends.items()]
    split = replace(grid, members=tuple(members), floors=tuple(floors))
    design = fs.size(small_project(without(split, lambda node: node.label == "A1-4")))
    assert design.undamped_storeys("x") == []
    assert ("A1-1", "A2-3") in [(damper.node_i, damper.node_j) for damper in design.dampers]


def test_the_joint_of_a_toggle_is_no_mass_of_the_building():
    frame = fs.read_frame(ROOT / "tests/buildings/toggle-explicit")
    knee = frame.dampers[0].node_i
    nodes = tuple(
        replace(n, mass=(50.0,) * 3 + (0.0,) * 3) if n.label == knee else n for n in frame.nodes
    )
    result = fs.verify(small_project(replace(frame, nodes=nodes)), engine="condensed")
    mean = result.directions["x"].models["D-NL"].mean
    assert mean.peak_acceleration == pytest.approx(mean.acceleration[0])


def test_a_diagonal_on_a_slope_starts_at_its_column_s_own_foot():
    frame = small_frame(bays_x=[6.0] * 2, bays_y=())
    sloping = replace(
        frame, nodes=tuple(replace(n, z=n.x / 12) if n.restraints else n for n in frame.nodes)
    )
    for options in ({}, {"bays": [("A3-0", "A2-0")]}):
        dampers = fs.size(small_project(sloping, **options)).dampers
        assert ("A3-0", "A2-1") in [(damper.node_i, damper.node_j) for damper in dampers]


SPRING = 'POINTSPRING "S" UX 50000 UY 50000 UZ 5000000\n'


@pytest.mark.parametrize("bays", [[], [("1@Base", "2@Base")]])
@pytest.mark.parametrize(
    "lines",
    [
        SPRING + 'POINTASSIGN "2" "Top" SPRINGPROP "S"\n',
        SPRING + 'POINTASSIGN "1" "Base" RESTRAINT "RX RY RZ" SPRINGPROP "S"\n',
        'LINEASSIGN "C2" "Top" CARDINALPT 1 TRANSFORMSTIFF "Yes"\n',
    ],
)
def test_no_damper_ends_on_a_node_that_the_reader_added(tmp_path, lines, bays):
    frame = fs.read_frame(etabs.bay(tmp_path, lines))
    assert any(node.generated for node in frame.nodes)
    ends = [(d.node_i, d.node_j) for d in fs.size(small_project(frame, bays=bays)).dampers]
    assert ends[0] == ("1@Base", "2@Top")
    assert {end for pair in ends for end in pair} <= {
        f"{n}@{z}" for n in "1234" for z in ("Base", "Top")
    }


def test_what_holds_for_both_directions_is_said_once_and_the_worst_comes_first():
    frame = small_frame(storeys=3)
    dampers = (fs.Damper("X", "A1-0", "A2-1"), fs.Damper("Y", "A1-0", "B1-1"))
    result = fs.verify(small_project(replace(frame, dampers=dampers)), engine="condensed")
    assert not result.passed
    assert result.warnings[: len(result.diagnosis)] == result.diagnosis
    (undamped,) = (warning for warning in result.warnings if "no dampers and" in warning)
    assert undamped.startswith("x and y: Undamped storeys: storey 2-3")
    assert not any("assumes some in every storey" in warning for warning in result.warnings)
    assert all(check.where and check.record for check in result.checks)


@pytest.mark.slow
def test_soft_braces_are_named_as_the_cause(tmp_path):
    design = fs.DesignOptions(damping=0.2, alpha=0.3, stiffness="3 kN/mm")
    result = fs.verify(small_project(small_frame(bays_y=()), design=design), tmp_path)
    assert any(text.startswith("x: Soft braces") for text in result.diagnosis)
    first_screen = (tmp_path / "report.html").read_text(encoding="utf-8").split("<h2>")[0]
    assert "Why, and what to try" in first_screen
    assert "Soft braces" in first_screen


def test_forces_beyond_the_static_estimates_are_a_warning():
    project = small_project(small_frame(bays_y=()))
    weak, strong = (
        fs.verify(replace(project, records=[shaking().scaled(factor)]), engine="condensed")
        for factor in (0.2, 4.0)
    )
    assert [any("ESA1" in text for text in one.warnings) for one in (weak, strong)] == [False, True]
    assert np.any(strong.directions["x"].assessment.members.unsafe)
