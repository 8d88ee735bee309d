"""Hinges with backbones of their own: in both engines, in scripts, and in tables."""

from dataclasses import replace

import numpy as np
import pytest

import fivestep as fs
from fivestep_core.ledger import warnings_in
from tests.helpers.engine_agreement import DAMPING, assert_engines_agree
from tests.helpers.models import model_of, shaking, small_frame, small_project
from tests.helpers.scripts import run_script, tcl_command
from tests.helpers.yielding_models import with_diagonals

HARDENING = ((0.0, 1.0), (0.002, 1.15), (0.006, 1.25), (0.2, 1.5))
DROPPING = ((0.0, 1.0), (0.003, 1.1), (0.003, 0.6), (0.2, 0.6))


def with_backbones(points, hysteresis="kinematic", alike=False):
    """`small_frame`, whose beams have these hinges, stronger in hogging unless `alike`."""
    frame, curve = small_frame(bays_y=()), fs.Backbone(points)
    hogging = curve.scaled(1, 70e3) if alike else curve.scaled(1.2, 100e3)
    law = fs.BackboneLaw(curve.scaled(1, 70e3), hogging, hysteresis)
    hinges = tuple(fs.AssignedHinge("m3", fs.HingeProperties(law), at) for at in (0.0, 1.0))
    members = (
        replace(m, assigned_hinges=hinges, load=10e3)
        if frame.node[m.node_i].z == frame.node[m.node_j].z
        else m
        for m in frame.members
    )
    return replace(frame, members=tuple(members))


@pytest.mark.parametrize(("hysteresis", "alike"), [("kinematic", True), ("isotropic", False)])
@pytest.mark.parametrize("points", [HARDENING, DROPPING], ids=["hardening", "dropping"])
def test_the_engines_agree(points, hysteresis, alike):
    frame = with_diagonals(with_backbones(points, hysteresis, alike), c=40e3)
    model = model_of(frame, DAMPING, records_forces=True)
    assert bool(model.hinges.opensees_notes(True)) != alike
    model = replace(model, hinges=model.hinges.as_cross_checked())
    history = assert_engines_agree(model, shaking().scaled(1.5))
    assert history.peaks["plastic_rotation"].max() > 0.004


@pytest.mark.parametrize(
    ("points", "hysteresis"), [(DROPPING, "kinematic"), (HARDENING, "peak-oriented")]
)
def test_a_tcl_script_has_the_same_hinges(tmp_path, points, hysteresis):
    tcl_command("OpenSees")
    frame = with_diagonals(with_backbones(points, hysteresis, alike=True), c=40e3)
    project = small_project(frame, design=fs.DesignOptions(), records=[shaking().scaled(1.5)])
    (script,) = fs.export(project, "opensees-tcl", tmp_path / "model.tcl")
    ours = fs.verify(project, engine="condensed").directions["x"].nonlinear.worst
    assert ours.plastic_rotation > 0.003
    (theirs,) = run_script(script, "opensees-tcl", "OpenSees")[1]
    assert float(theirs["roof_displacement"]) == pytest.approx(ours.roof_displacement, rel=0.02)


@pytest.fixture
def tables(tmp_path):
    fs.export(with_backbones(DROPPING), "csv", tmp_path)
    return tmp_path


def test_a_backbone_may_be_symmetric_or_listed_from_its_far_end(tables):
    head = "backbone,rotation [rad],moment [kN*m],limit\n"
    for rows, negative in (
        ("h1,0,50,\nh1,0.02,60,cp\nh1,0.01,,ls\n", ((0, 50e3), (0.02, 60e3))),
        (
            "H1,-0.03,-90,\nH1,0,-80,\nH1,0,0,\nH1,0,50,\nH1,0.01,,LS\nH1,0.02,,CP\n",
            ((0, 80e3), (0.03, 90e3)),
        ),
    ):
        (tables / "backbones.csv").write_text(head + rows)
        found = fs.read_frame(tables).members[-1].assigned_hinges[0].rule
        assert np.array(found.law.backward.points) == pytest.approx(np.array(negative))
        assert found.negative_limits == pytest.approx((np.inf, 0.01, 0.02))


@pytest.mark.parametrize(
    ("table", "old", "new", "message"),
    [
        ("hinges", "H1", "H2", r'hinges.csv, row 2: backbone "H2" is not in the backbones table'),
        ("hinges", "m3", "v2", "has moments, which do not suit v2"),
        ("hinges", ",j,", ",i,", "row 3: two of its hinges are for the same force"),
        ("hinges", ",j,", ",2,", 'hinges "2" is not known'),
        (
            "backbones",
            "0.003,77",
            "0.003,-77",
            "backbones.csv, row 3: the force and the deformation",
        ),
        ("backbones", "0.2,42", "0.001,42", 'backbone "H1": the deformations of its backbone'),
        ("backbones", "77,kinematic", "77,isotropic", "a backbone has one hysteresis"),
    ],
)
def test_a_fault_in_the_tables_is_named(tables, table, old, new, message):
    path = tables / f"{table}.csv"
    path.write_text(path.read_text(encoding="utf-8-sig").replace(old, new, 1))
    with pytest.raises(fs.InputError, match=message):
        fs.read_frame(tables)


def test_a_users_own_notes_under_those_names_do_not_stop_a_model(tmp_path):
    fs.export(small_frame(), "csv", tmp_path)
    (tmp_path / "hinges.csv").write_text("door,count\nD1,3\n")
    frame = fs.read_frame(tmp_path)
    assert not frame.has_strengths
    assert "hinges.csv was not read" in warnings_in(frame.ledger)[0]
