"""Hinges that only the dampers resist, since no mass moves with them."""

from dataclasses import replace

import pytest

import fivestep as fs
from tests.helpers.engine_agreement import DAMPING
from tests.helpers.models import history, model_of, shaking
from tests.helpers.reference import ROOT
from tests.helpers.yielding_models import HEIGHT, SPAN, portal
from verification.design.models import analysis_model

SLIM_COLUMNS = ROOT / "tests/buildings/false-collapse"


@pytest.fixture(scope="module")
def record():
    return fs.motions(SLIM_COLUMNS)["x"][0]


def slim_columns(name="D-NL", hardening=0.0, vertical_mass=0.0):
    def hardened(member):
        if (section := member.section).label != "slim":
            return member
        strength = replace(section.strength, hardening=hardening)
        return replace(member, section=replace(section, strength=strength))

    project = fs.load_project(SLIM_COLUMNS)
    mass = (0, 0, vertical_mass, 0, 0, 0)
    nodes = tuple(replace(node, mass=mass) if node.z else node for node in project.frame.nodes)
    frame = replace(project.frame, nodes=nodes, members=tuple(map(hardened, project.frame.members)))
    return analysis_model(fs.size(replace(project, frame=frame)), "x", name)


def drift_and_shortening(model, record):
    result = history(model, record)
    assert result.collapse is None
    assert result.energy_error < 1e-3
    column = [hinge.name for hinge in model.hinges.hinges].index('P of member "CD1"')
    shortening = result.peaks["hinge_deformation"].reshape(2, -1)[1, column]
    return result.peaks["drift_ratio"].max(), shortening


def test_a_column_with_no_vertical_mass_is_crushed_and_does_not_run_away(record):
    """The values are from a plain OpenSeesPy model with 5 t of vertical mass at each joint."""
    model = slim_columns()
    assert drift_and_shortening(model, record) == pytest.approx((0.010, 0.062), rel=0.03)
    assert drift_and_shortening(model, record.scaled(0.05))[1] == 0


@pytest.mark.parametrize(("name", "hardening"), [("D-NL", 0.01), ("D-L", 0.0), ("D-L", 0.01)])
def test_little_or_no_vertical_mass_gives_the_same_response(record, name, hardening):
    heavy, light, massless = (
        drift_and_shortening(slim_columns(name, hardening, mass), record) for mass in (1e3, 1, 0)
    )
    assert light == pytest.approx(heavy, rel=0.02)
    assert massless == pytest.approx(heavy, rel=0.02)


def beam_under_a_damper(vertical_mass):
    frame = portal({"my33": 1e6}, {"my33": 40e3}, hinges=(0.0, 1.0))
    *columns, beam = frame.members
    halves = (replace(beam, label="left", node_j="apex"), replace(beam, node_i="apex"))
    frame = replace(
        frame,
        nodes=(
            *frame.nodes,
            fs.Node("apex", SPAN / 2, 0, HEIGHT, mass=(0, 0, vertical_mass, 0, 0, 0)),
        ),
        members=(*columns, *halves),
        dampers=(fs.Damper("D", columns[0].node_i, "apex", 900e3, 0.4, 1e8),),
    )
    return history(model_of(frame, DAMPING), shaking(2.0).scaled(3))


def test_a_beam_that_yields_under_a_damper_needs_no_vertical_mass():
    light, massless = map(beam_under_a_damper, (5.0, 0.0))
    assert massless.collapse is None
    assert (massless.peaks["plastic_rotation"] > 0.001).sum() >= 3
    for name in ("drift", "stroke", "damper_force"):
        assert massless.peaks[name] == pytest.approx(light.peaks[name], rel=0.03)
