"""The buildings in tests/buildings, each against a separate solver or a twin that must agree."""

import csv
import math
from dataclasses import replace
from functools import cache

import numpy as np
import pytest

import fivestep as fs
from tests.helpers.models import shaking
from tests.helpers.plain_solver import PlainFrame
from tests.helpers.reference import ROOT, reference

BUILDINGS = ROOT / "tests/buildings"
X, Y = np.array([1.0, 0.0]), np.array([0.0, 1.0])
G = 9.80665


def near(value):
    return pytest.approx(value, rel=0.02)


@cache
def verified(name):
    return fs.verify(BUILDINGS / name, engine="condensed")


def check(result, name, direction="x"):
    (found,) = (c for c in result.checks if (c.name, c.direction) == (name, direction))
    return found


def plain(name, result, direction="x", heading=X, dampers=None, **options):
    """The separate solver's response to the same records, with the same dampers and damping."""
    return PlainFrame(BUILDINGS / name, **options).shake(
        result.directions[direction].records.records,
        heading,
        result.design.dampers if dampers is None else dampers,
        result.design.rayleigh_periods(direction),
    )


def coefficients(result):
    return [damper.c for damper in result.design.dampers]


@pytest.mark.parametrize(
    ("name", "drift_ratio", "acceleration", "column"),
    [
        ("flexible-roof", 0.0087, 0.95, "M3"),
        pytest.param("light-penthouse", 0.0284, 0.96, "M29", marks=pytest.mark.slow),
        pytest.param("sloping-site", 0.0058, None, "M3", marks=pytest.mark.slow),
        pytest.param("held-basement", 0.0041, None, "M6", marks=pytest.mark.slow),
    ],
)
def test_the_worst_column_and_mass_decide(name, drift_ratio, acceleration, column):
    result = verified(name)
    theirs, mean = plain(name, result), result.directions["x"].models["D-NL"].mean
    drift = check(result, "drift_ratio")
    assert not result.passed
    assert drift.value == mean.drift_ratio == near(theirs.drift_ratio(X).mean())
    assert drift.value == near(drift_ratio)
    assert drift.where.startswith(f'column "{column}"')
    named = result.directions["x"].records.names.index(drift.record)
    assert theirs.drift_ratio(X)[named] == near(theirs.drift_ratio(X).max())
    assert mean.peak_acceleration == near(theirs.acceleration(X).mean())
    if acceleration:
        assert check(result, "floor_acceleration").value == near(acceleration * G)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "level", "passed", "cause"),
    [
        ("basement", 0.0, True, None),
        ("flexural-20", 0.0, False, "Flexible columns"),
        ("ground-storey-only", 0.0, False, "Undamped storeys: storey F2 to F5"),
    ],
)
def test_by_default_both_shear_and_drift_must_fall(name, level, passed, cause):
    result = verified(name)
    damped, bare = plain(name, result), plain(name, result, dampers=())
    shear = damped.column_shear(X, level).mean() / bare.column_shear(X, level).mean()
    drift = damped.drift_ratio(X).mean() / bare.drift_ratio(X).mean()
    assert check(result, "shear_reduction").value == near(shear)
    assert check(result, "drift_reduction").value == near(drift)
    assert result.passed == passed
    if cause is None:
        assert result.diagnosis == []
    else:
        assert "damping obtained is only" in result.warnings[0]
        assert cause in result.warnings[1]


def test_a_stiff_basement_leaves_the_design_of_the_frame_on_it_as_it_is():
    whole, alone = verified("basement"), verified("basement-superstructure")
    assert coefficients(whole) == near(coefficients(alone)) == [772e3] * 4
    assert whole.design.rayleigh_periods("x") == near(alone.design.rayleigh_periods("x"))
    document = whole.to_dict()
    assert (document["seismic_base"], document["counted_storeys"]) == (0.0, [2, 3, 4, 5])
    assert len(document["directions"]["x"]["models"]["D-NL"]["mean"]["storey_shear"]) == 5
    elf, elf_alone = (r.directions["x"].predictions["asce7_elf"] for r in (whole, alone))
    assert elf.drift == near([0.0, *elf_alone.drift])


@pytest.mark.slow
def test_towers_are_measured_apart_and_do_not_pass_as_one():
    result = verified("two-towers")
    damped, bare = plain("two-towers", result), plain("two-towers", result, dampers=())
    reduction = damped.drift_ratio(X).mean() / bare.drift_ratio(X).mean()
    assert check(result, "drift_reduction").value == near(reduction) == 0.79
    assert check(result, "floor_acceleration").value == near(damped.acceleration(X).mean())
    assert "2 towers that sway separately" in result.warnings[0]

    lenient = replace(result.design.project, targets=fs.Targets(drift_ratio=0.05))
    failed = [c.name for c in fs.verify(lenient, engine="condensed").checks if not c.ok]
    assert failed == ["towers"]
    # Given dampers against a plain limit rest on no formula, so they can pass.
    assert fs.verify(replace(lenient, frame=result.design.frame), engine="condensed").passed


@pytest.mark.slow
@pytest.mark.parametrize("degrees", [30, 44])
def test_a_turned_plan_gets_the_design_and_verdict_of_the_unturned_one(degrees):
    name = f"plan-turned-{degrees}"
    turned, square = verified(name), verified("plan-unturned")
    assert turned.to_dict()["principal_angle"] == pytest.approx(math.radians(degrees))
    assert coefficients(turned) == pytest.approx(coefficients(square), rel=1e-6)
    assert sorted({round(c / 1e3) for c in coefficients(turned)}) == [351, 581]
    weak = np.array([-math.sin(math.radians(degrees)), math.cos(math.radians(degrees))])
    theirs = plain(name, turned, "y", weak).drift_ratio(weak).mean()
    assert check(turned, "drift_ratio", "y").value == near(theirs)


@pytest.mark.slow
def test_dampers_too_small_for_a_turned_plan_s_weak_axis_fail():
    design = verified("plan-turned-30").design
    halved = tuple(d.with_law(d.law._replace(c=192e3, k=d.k * 192e3 / d.c)) for d in design.dampers)
    result = fs.verify(
        replace(design.project, frame=replace(design.frame, dampers=halved)), engine="condensed"
    )
    weak = np.array([-0.5, math.sqrt(0.75)])
    theirs = plain("plan-turned-30", result, "y", weak).drift_ratio(weak).mean()
    assert check(result, "drift_ratio", "y").value == near(theirs)
    assert not result.passed


@pytest.mark.slow
def test_a_square_plan_with_chevrons_is_sized_in_each_direction():
    result = verified("square-chevron")
    assert result.design.placement.owners == ("x", "y") * 6
    assert [min(coefficients(result)), max(coefficients(result))] == near([786e3, 806e3])
    assert not any("brace" in warning for warning in result.warnings)
    damped, bare = plain("square-chevron", result), plain("square-chevron", result, dampers=())
    assert result.directions["x"].models["D-NL"].worst.drift_ratio == near(
        damped.drift_ratio(X).max()
    )
    # The chevrons' force is the dampers' share of the shear, and not the frame's.
    in_columns = damped.column_shear(X, 0.0).max() / bare.column_shear(X, 0.0).max()
    assert check(result, "shear_reduction").value == near(in_columns)


@pytest.mark.slow
def test_a_toggle_s_brace_area_gives_the_stiffness_of_its_bars():
    result, explicit = verified("toggle-brace-area"), verified("toggle-explicit")
    assert result.design.dampers[0].k == near(2190e3)
    bar_by_bar = plain("toggle-explicit", explicit).drift_ratio(X).mean()
    assert result.directions["x"].models["D-NL"].mean.drift_ratio == near(bar_by_bar)


def swapped_verdicts(records):
    project = replace(fs.load_project(BUILDINGS / "record-pairs"), records=records)
    swapped = replace(project, records=[fs.Record(r.across, r.along) for r in records])
    return fs.verify(project, engine="condensed"), fs.verify(swapped, engine="condensed")


def assert_both_components_are_judged(first, second):
    runs = [plain("record-pairs", first, d, heading) for d, heading in (("x", X), ("y", Y))]
    for direction, heading in (("x", X), ("y", Y)):
        theirs = max(run.drift_ratio(heading).max() for run in runs)
        assert check(first, "drift_ratio", direction).value == near(theirs)
        assert check(second, "drift_ratio", direction).value == near(theirs)
    along_x = first.directions["x"].models["D-NL"].worst
    assert along_x.drift_ratio == near(max(runs[0].drift_ratio(h).max() for h in (X, Y)))
    assert along_x.damper_force == along_x.damper_forces[first.design.placement.owned_by("x")].max()


@pytest.mark.slow
def test_swapping_the_components_of_a_pair_changes_no_verdict():
    first, second = swapped_verdicts([fs.Record(shaking().scaled(0.3), shaking(seed=1))])
    assert_both_components_are_judged(first, second)
    assert check(first, "drift_ratio", "y").where.endswith("along x")
    along_x = first.directions["x"].models["D-NL"].worst
    assert along_x.damper_force < along_x.damper_forces.max()


@pytest.mark.slow
def test_swapping_the_components_of_recorded_pairs_changes_no_verdict():
    pairs = [
        ("RSN70_SFERN_L01111", "RSN70_SFERN_L01021"),
        ("RSN57_SFERN_ORR021", "RSN57_SFERN_ORR291"),
        ("RSN175_IMPVALL.H_H-E12230", "RSN175_IMPVALL.H_H-E12140"),
    ]
    folder = reference("records/peer_nga_west2")
    records = [fs.Record(*(fs.read_motion(folder / f"{n}.AT2") for n in pair)) for pair in pairs]
    first, second = swapped_verdicts(records)
    assert_both_components_are_judged(first, second)
    assert [check(first, "drift_ratio", d).value for d in "xy"] == near([0.0060, 0.0086])
    assert not (first.passed or second.passed)


@pytest.mark.slow
def test_member_forces_storeys_and_reactions_are_enveloped(tmp_path):
    name = "member-forces-nominal"
    result = fs.verify(BUILDINGS / name, tmp_path, engine="condensed")
    width = np.ptp([node.y for node in result.design.frame.nodes])
    runs = [
        plain(
            name,
            result,
            dampers=[replace(d, c=bound * d.c) for d in result.design.dampers],
            mass_shift=(0.0, side * 0.05 * width),
        )
        for bound in (0.8, 1.3)
        for side in (1, -1)
    ]

    def rows(table, **wanted):
        with (tmp_path / f"{table}.csv").open(encoding="utf-8-sig") as file:
            return [row for row in csv.DictReader(file) if wanted.items() <= row.items()]

    (moment,) = rows("member_results", member="M3", force="m3")
    assert 1e3 * float(moment["history"]) == near(max(r.moment("M3").max() for r in runs)) == 353e3
    ratios = [float(row["drift_ratio"]) for row in rows("storey_results", source="D-NL worst")]
    assert max(ratios) == near(max(run.drift_ratio(X).max() for run in runs))
    # The moment at a fixed foot is its column's, but for the small damping force.
    foot = result.design.frame.members[2].node_i
    (reaction,) = rows("reaction_results", node=foot, freedom="ry")
    assert float(reaction["history"]) == near(float(moment["history"]))
    assert "lower bound, mass" in check(result, "drift_ratio").where


def test_elf_takes_its_strokes_from_the_real_mode_of_a_slender_frame():
    result = verified("flexural-20")
    frame, dampers = PlainFrame(BUILDINGS / "flexural-20"), result.design.dampers
    values, vectors = np.linalg.eig(np.linalg.solve(frame.k, frame.m))
    shape = vectors[:, values.real.argmax()].real
    omega = 1 / math.sqrt(values.real.max())
    elf = result.directions["x"].assessment.code.responses["elf", "design"].modes[0]
    shape *= elf.roof_displacement / (frame.along(len(frame.points) - 1, X) @ shape)
    strokes = np.abs([frame.stroke_row(d.node_i, d.node_j) @ shape for d in dampers])
    cycle = 2**2.3 * math.gamma(1.15) ** 2 / math.gamma(2.3)
    work = sum(cycle * d.c * omega**0.3 * s**1.3 for d, s in zip(dampers, strokes, strict=True))
    assert elf.viscous_damping == near(work / (2 * math.pi * shape @ frame.k @ shape))
    assert not any("ELF" in warning for warning in result.warnings)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("file", "counted", "degrees"),
    [
        ("plinth_and_penthouse_v23.$et", [2, 3, 4], 0.0),
        ("skew_plan_v19.$et", [1, 2, 3, 4], 28.4),
        ("walls_on_springs_v13.e2k", [2, 3, 4, 5, 6, 7], 0.0),
    ],
)
def test_real_buildings_get_dampers_that_move(cli, tmp_path, file, counted, degrees):
    cli("init", reference(f"etabs/{file}"), "--out", tmp_path)
    result = fs.verify(tmp_path, engine="condensed")
    document, nodes = result.to_dict(), result.design.frame.node
    assert document["counted_storeys"] == counted
    assert math.degrees(document["principal_angle"]) == pytest.approx(degrees, abs=0.1)
    assert {damper["storey"] for damper in document["dampers"]} == set(counted)
    assert not any(
        nodes[d[end]].generated for d in document["dampers"] for end in ("node_i", "node_j")
    )
    for direction, one in result.directions.items():
        own = result.design.placement.owned_by(direction)
        assert one.models["D-NL"].mean.damper_velocities[own].min() > 0.005
    assert len(result.warnings) <= 5
