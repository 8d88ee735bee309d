"""The cross-check passes a correct engine, and fails one with a planted error of 5 %."""

from dataclasses import replace

import numpy as np
import pytest

import fivestep as fs
from tests.helpers.conventional_frames import steel_frame
from tests.helpers.models import runner, shaking, small_frame, small_project
from tests.helpers.yielding_models import with_diagonals, yielding_frame
from verification.analysis.engines import CondensedEngine
from verification.design.methods import design_project
from verification.step5.cases import Case
from verification.step5.running import cross_check
from verification.step5.running.case_runner import CaseRunner

ALPHAS = pytest.mark.parametrize("alpha", [0.15, 1.0])
ERRORS = pytest.mark.parametrize("factor", [0.95, 1.05])
FRAMES = pytest.mark.parametrize("yields", [False, True])


def project_of(alpha=0.15, yields=False, **options):
    frame = small_frame(bays_y=())
    if yields:
        frame = yielding_frame({}, {}, 45e3 / 2, bays_y=(), floor_mass=15e3)
    design = fs.DesignOptions(damping=0.2, alpha=alpha)
    return small_project(frame, records=[shaking(2.0).scaled(4)], design=design, **options)


def checked(project):
    cases = CaseRunner(design_project(project, runner()), runner())
    design = cases.design
    nominal = {Case(level, along): None for level in design.levels for along in design.directions}
    return cross_check.CrossChecker(cases, cases.responses("", nominal)).results()["x"]


@pytest.fixture
def plant(monkeypatch):
    """Makes the condensed engine, and nothing else, solve a changed model."""
    prepare = CondensedEngine.prepare

    def planted(change):
        monkeypatch.setattr(CondensedEngine, "prepare", lambda on, own: prepare(on, change(own)))

    return planted


def with_other_c(model, factor):
    return replace(model, dampers=tuple(d.with_law(d.law.scaled(factor)) for d in model.dampers))


def with_other_storey(model, factor):
    """The members that reach up into the first storey's top, its beams too, are stiffer."""
    structure = model.structure
    heights = dict(zip(structure.index, structure.points[:, 2], strict=False))
    top = sorted(set(heights.values()))[1]

    def changed(member):
        if max(heights[member.node_i], heights[member.node_j]) != top:
            return member
        section = member.section
        moduli = {name: factor * getattr(section, name) for name in ("modulus", "shear_modulus")}
        return replace(member, section=replace(section, **moduli))

    frame = replace(structure.frame, members=tuple(map(changed, structure.frame.members)))
    return replace(model, structure=replace(structure, frame=frame))


def with_other_strength(model, factor):
    hinges = tuple(replace(hinge, law=hinge.law.scaled(factor)) for hinge in model.hinges.hinges)
    return replace(model, hinges=replace(model.hinges, hinges=hinges))


@ALPHAS
@FRAMES
def test_a_correct_engine_passes_by_a_replay(alpha, yields):
    check = checked(project_of(alpha, yields))
    assert (check.method, check.start, check.end) == ("replay", 0.0, pytest.approx(2.0, abs=0.02))
    assert check.ok
    assert check.differences["drift"] < 1e-4  # the engine solves its forces to 1e-5
    assert ("hinge_force" in check.differences) == yields


@ALPHAS
@ERRORS
@FRAMES
def test_an_error_in_the_dampers_is_caught(plant, alpha, factor, yields):
    plant(lambda model: with_other_c(model, factor))
    check = checked(project_of(alpha, yields))
    assert check.differences["damper_force"] == pytest.approx(0.05, abs=0.01)
    assert not check.ok


@ALPHAS
@ERRORS
@FRAMES
def test_an_error_in_one_storey_is_caught_by_the_history_alone(plant, alpha, factor, yields):
    plant(lambda model: with_other_storey(model, factor))
    check = checked(project_of(alpha, yields))
    assert max(check.period_differences.values()) < 1e-9
    assert not check.ok


@ALPHAS
@ERRORS
def test_an_error_in_the_hinges_is_caught(plant, alpha, factor):
    plant(lambda model: with_other_strength(model, factor))
    check = checked(project_of(alpha, yields=True))
    assert check.differences["hinge_force"] > 0.04
    assert not check.ok


def test_a_replay_that_disagrees_is_settled_by_the_full_solution(monkeypatch):
    def disagreement(*arguments):
        return {"acceleration": 0.5}

    monkeypatch.setattr(cross_check, "replay_differences", disagreement)
    check = checked(project_of())
    assert (check.method, check.ok) == ("full", True)


def test_whole_records_are_solved_in_full():
    check = checked(project_of(analysis=fs.AnalysisOptions(cross_check="whole")))
    assert (check.method, check.damper_stretch, check.ok) == ("full", None, True)


def test_modal_damping_is_replayed_too():
    check = checked(project_of(yields=True, analysis=fs.AnalysisOptions(damping_model="modal")))
    assert (check.method, check.ok) == ("replay", True)


def test_the_level_that_yields_most_is_checked_and_named(tmp_path):
    levels = {"weak": fs.HazardLevel(factor=0.3), "MCE": fs.HazardLevel(factor=1.5)}
    result = fs.verify(project_of(yields=True, levels=levels), tmp_path)
    entry = result.to_dict()["directions"]["x"]["cross_check"]
    assert (entry["level"], entry["record"], entry["method"]) == ("MCE", "shaking", "replay")
    (check,) = (check for check in result.checks if check.name == "cross_check")
    assert check.ok
    assert "at MCE" in check.where
    assert "In a replay" in (tmp_path / "report.html").read_text(encoding="utf-8")


def with_other_surfaces(model, factor):
    def changed(hinge):
        if (law := hinge.surface) is None:
            return hinge
        fibres = tuple(
            own._replace(tension=factor * own.tension, compression=factor * own.compression)
            for own in law.fibres
        )
        return replace(hinge, law=hinge.law.scaled(factor), surface=law._replace(fibres=fibres))

    hinges = tuple(map(changed, model.hinges.hinges))
    return replace(model, hinges=replace(model.hinges, hinges=hinges))


@pytest.mark.slow
@pytest.mark.parametrize("factor", [0.95, 1.0, 1.05])
def test_coupled_hinges_are_solved_in_full_and_their_strength_is_checked(plant, factor):
    plant(lambda model: with_other_surfaces(model, factor))
    project = small_project(
        with_diagonals(steel_frame()),
        design=fs.DesignOptions(),
        records=[shaking(1.0).scaled(5)],
        analysis=fs.AnalysisOptions(time_step=0.005),
    )
    check = checked(project)
    assert (check.method, check.ok) == ("full", factor == 1)
    assert check.step == (0.01 if factor == 1 else 0.005)
    assert (check.differences["hinge_force"] > 0.02) == (factor != 1)


def test_dampers_that_stay_locked_pass():
    assert checked(replace(project_of(), records=[shaking().scaled(0.01)])).ok


def test_hinges_that_yield_under_gravity_are_replayed_with_the_reactions():
    frame = yielding_frame({}, {}, 55e3, bays_y=(), floor_mass=15e3)
    check = checked(replace(project_of(targets=fs.Targets(uplift=1e7)), frame=frame))
    assert (check.method, check.ok) == ("replay", True)
    assert check.differences["uplift"] < 1e-3


def test_hinges_that_lose_strength_are_replayed():
    frame = yielding_frame({}, {"a": 0.004, "b": 0.2, "c": 0.7}, 22e3, bays_y=(), floor_mass=15e3)
    check = checked(replace(project_of(), frame=frame, records=[shaking(2.0).scaled(3)]))
    assert (check.method, check.ok) == ("replay", True)


def test_a_record_whose_shaking_lies_between_the_long_steps(plant):
    spikes = np.zeros(401)
    spikes[[41, 122, 203]] = 150.0, -150.0, 150.0
    project = replace(project_of(yields=True), records=[fs.Motion("spikes", 0.005, spikes)])
    sound = checked(project)
    assert (sound.ok, sound.step <= 0.005) == (True, True)
    plant(lambda model: with_other_strength(model, 1.05))
    assert not checked(project).ok
