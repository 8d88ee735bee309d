"""Chevrons: how they are built, sized, checked and exported."""

import math
from dataclasses import replace

import numpy as np
import pytest

import fivestep as fs
from builders.runtime import opensees
from fivestep_core.ledger import warnings_in
from interop.tables.data_frames import frame_data_frames
from tests.helpers import plain_damped_frame as plain
from tests.helpers.device_models import damped_frame
from tests.helpers.models import small_frame, small_project
from tests.helpers.plain_chevrons import (
    MOTION,
    STEP,
    bare_script,
    chevron_project,
    our_peaks,
    plain_peaks_of,
)
from tests.helpers.reference import ROOT
from tests.helpers.scripts import run_script
from verification.design.not_checked import not_checked

SAMPLES = ROOT / "samples"
LEG_LENGTH = math.hypot(plain.SPAN / 2, plain.HEIGHT)
COSINE = plain.SPAN / 2 / LEG_LENGTH


def chevron(first, second, storeys=None):
    return fs.BayChoice((first, second), storeys, "chevron")


def spatial_project(**options):
    return small_project(bays=[chevron("A1-0", "A2-0"), chevron("A1-0", "B1-0")], **options)


def flexibilities(design):
    """The stroke of each damper under its own unit force, which the legs are part of."""
    strokes = design.structure.stroke_rows(design.dampers) @ design.modes.reduced.shapes.T
    return np.sort(np.square(strokes).sum(axis=1))


@pytest.fixture(scope="module")
def verified():
    return fs.verify(chevron_project(), jobs=1)


def test_two_level_dampers_run_from_the_middle_of_the_beam_to_the_columns(verified):
    frame = verified.design.frame
    first, second = frame.dampers[:2]
    assert frame.node[first.node_i].point == (plain.SPAN / 2, 0.0, plain.HEIGHT)
    assert (first.node_j, second.node_i, second.node_j) == ("A2-1", first.node_i, "A1-1")
    legs = [frame.members[number] for number in frame.members_at[first.node_i]]
    assert [leg.node_i for leg in legs] == ["A1-0", "A2-0"]
    assert not [text for text in verified.warnings if "moment of its force" in text]


def test_the_bare_frame_is_unchanged():
    project = spatial_project()
    with_legs, without = fs.size(project), fs.size(replace(project, bays=()))
    assert with_legs.modes.periods[:6] == pytest.approx(without.modes.periods[:6], rel=1e-9)
    assert with_legs.structure.columns == without.structure.columns


def test_the_dampers_are_sized_with_no_slope():
    design = fs.size(replace(chevron_project(), bays=[chevron("A1-0", "A2-0")]))
    omega, mass = 2 * math.pi / design.periods["x"], plain.STOREYS * plain.MASS
    c_linear = 0.2 * omega * mass * (plain.STOREYS + 1) / 2
    assert design.directions["x"].size.c_linear == pytest.approx(c_linear)
    (chevron_1, *_), device = design.frame.chevrons, design.dampers[0].k
    legs = 2 * 210e9 * chevron_1.tube.area * COSINE**2 / LEG_LENGTH
    assert device == pytest.approx(20 * c_linear * omega)
    assert 10 * c_linear * omega <= 1 / (1 / device + 2 / legs) < 12 * c_linear * omega


def test_the_legs_carry_both_dampers(verified):
    leg = next(brace for brace in verified.braces if brace.leg)
    (line,) = (line for line in verified.schedule if leg.damper in line.dampers)
    assert (leg.length, leg.force) == pytest.approx((LEG_LENGTH, line.connection_force / COSINE))
    (check,) = (check for check in verified.checks if check.name == "chevron_leg")
    worst = max(own.force / own.resistance for own in verified.braces if own.leg)
    assert (check.ok, check.value) == (True, pytest.approx(worst))


@pytest.mark.parametrize("legs_are_the_users", [False, True])
def test_the_frames_shear_is_that_of_its_columns(verified, legs_are_the_users):
    project = chevron_project()
    if legs_are_the_users:
        frame = fs.Frame.from_tables(frame_data_frames(verified.design.frame))
        project = replace(project, frame=frame, bays=())
    undamped = fs.AnalysisOptions(time_step=STEP, inherent_damping=0.0, engine="condensed")
    history = fs.verify(replace(project, analysis=undamped), jobs=1).history(0)
    forces, shears = history["member_force"], history["storey_frame_shear"]
    for storey, pair in (("1", ("M1", "M2")), ("2", ("M4", "M5"))):
        in_columns = sum(forces[f"{column} v2_i"] for column in pair).abs().to_numpy()
        assert shears[f"{storey} x"].abs().to_numpy() == pytest.approx(in_columns, abs=1.0)
    assert history["frame_shear"]["x"].abs().max() == pytest.approx(shears["1 x"].abs().max())


def test_legs_that_buckle_fail_the_design():
    options = fs.DesignOptions(damping=0.2, alpha=0.3, brace_area=1e-3)
    schedule = fs.ScheduleOptions(velocity_factor=2.0, force_tolerance=0.5)
    result = fs.verify(chevron_project(design=options, schedule=schedule), jobs=1)
    leg = next(brace for brace in result.braces if brace.leg)
    euler = math.pi**2 * 210e9 * leg.tube.area * (leg.tube.radius / LEG_LENGTH) ** 2
    assert (leg.tube.name, leg.force > euler) == ("CHS88.9x4", True)
    assert "chevron_leg" in [check.name for check in result.checks if not check.ok]
    assert not result.passed


def test_legs_that_cannot_be_stiff_enough_draw_a_warning():
    design = fs.size(chevron_project(schedule=fs.ScheduleOptions(largest_brace=1.2e-3)))
    said = " ".join(warnings_in(design.notes))
    assert "largest practical tube, CHS88.9x4" in said
    assert 'Damper "D1", "D2", "D3", "D4" has less than the least stiffness' in said


def test_a_beam_with_a_joint_at_its_middle_does_not_hold_the_apex():
    frame = replace(damped_frame(), dampers=())
    beam = next(m for m in frame.members if (m.node_i, m.node_j) == ("A1-1", "A2-1"))
    halves = replace(beam, node_j="middle"), replace(beam, label="half", node_i="middle")
    split = replace(
        frame,
        nodes=(*frame.nodes, fs.Node("middle", plain.SPAN / 2, 0.0, plain.HEIGHT)),
        members=(*(member for member in frame.members if member is not beam), *halves),
    )
    whole, parted = (fs.size(chevron_project(own)) for own in (frame, split))
    assert flexibilities(parted) == pytest.approx(flexibilities(whole))
    assert warnings_in(parted.notes) == warnings_in(whole.notes)


def test_a_table_of_dampers_can_put_given_ones_on_a_chevron(verified):
    built = verified.design.frame
    given = replace(damped_frame(), dampers=tuple(map(built.as_given, built.dampers)))
    tables = frame_data_frames(given)
    assert tables["dampers"]["on_chevron"].tolist()[:4] == ["yes"] * 4
    design = fs.size(replace(chevron_project(fs.Frame.from_tables(tables)), bays=()))
    assert [(d.node_i, d.node_j) for d in design.dampers] == [
        (d.node_i, d.node_j) for d in built.dampers
    ]
    assert flexibilities(design) == pytest.approx(flexibilities(verified.design))


@pytest.mark.parametrize(
    ("damper", "message"),
    [
        (fs.Damper("V", "A1-0", "A2-2", on_chevron=True), "a joint at each of its four corners"),
        (fs.Damper("V", "A1-0", "A2-1", gain=2.0, on_chevron=True), "remove its gain"),
        (fs.Damper("V", "A1-0", "A1-1", on_chevron=True), "one vertical plane"),
    ],
)
def test_a_chevron_that_cannot_be_built_is_refused(damper, message):
    with pytest.raises(fs.InputError, match=f'chevron of damper "V".*{message}'):
        fs.size(small_project(replace(small_frame(), dampers=(damper,))))


def test_the_exported_bare_frame_has_no_legs(tmp_path):
    project = spatial_project()
    fs.export(project, "csv", tmp_path / "bare", model="UND")
    periods = fs.modal(fs.read_frame(tmp_path / "bare")).periods[:3]
    assert periods == pytest.approx(fs.modal(project.frame).periods[:3], rel=1e-9)


def test_a_frame_alone_has_no_legs_to_export(tmp_path):
    with pytest.raises(fs.InputError, match="legs are sized with a project"):
        fs.export(damped_frame(on_chevron=True), "opensees-py", tmp_path / "model.py")


def test_the_legs_are_no_members_of_an_existing_building():
    project = fs.load_project(SAMPLES / "school-existing")
    project = replace(project, frame=replace(project.frame, dampers=()))
    bays = [("A1-0", "A2-0"), ("A1-0", "B1-0")]
    diagonals = fs.size(replace(project, bays=bays))
    chevrons = fs.size(replace(project, bays=[chevron(*bay) for bay in bays]))
    assert not_checked(chevrons) == not_checked(diagonals)
    assert len(chevrons.survey.sheared) == len(diagonals.survey.sheared)
    assert len(chevrons.hinges) == len(diagonals.hinges)


@pytest.mark.parametrize(
    ("sample", "base", "to", "tolerance"),
    [
        ("school-e2k", "@Base", "csv", 1e-9),
        ("school-e2k", "@Base", "s2k", 1e-9),
        # In the user's own model the apex is 20 mm lower.
        ("school-e2k", "@Base", "e2k", 0.002),
        ("school-s2k", "-0", "s2k", 0.002),
    ],
)
def test_an_export_reads_back_with_its_legs(tmp_path, sample, base, to, tolerance):
    bays = [chevron(f"A1{base}", f"{other}{base}", 1) for other in ("A2", "B1")]
    project = fs.load_project(SAMPLES / sample)
    analysis = fs.AnalysisOptions(time_step=0.01)
    project = replace(project, bays=bays, records=[MOTION], analysis=analysis)
    project = replace(project, motions=fs.MotionOptions())
    path = tmp_path / ("tables" if to == "csv" else f"damped.{to}")
    fs.export(project, to, path)
    ours = fs.size(project)
    theirs = fs.size(replace(project, frame=fs.read_frame(path), bays=()))
    assert theirs.modes.periods[:3] == pytest.approx(ours.modes.periods[:3], rel=1e-6)
    assert flexibilities(theirs) == pytest.approx(flexibilities(ours), rel=tolerance)
    assert not [text for text in warnings_in(theirs.notes) if "Apex" in text or "FS-" in text]


@pytest.mark.slow
def test_a_tcl_export_moves_as_a_plain_script_does(verified, tmp_path):
    script, *_ = fs.export(chevron_project(), "opensees-tcl", tmp_path / "model.tcl")
    _, (history,) = run_script(script, "opensees-tcl")
    expected = plain_peaks_of(verified)["Roof displacement"]
    assert float(history["roof_displacement"]) == pytest.approx(expected, rel=0.005)


@pytest.mark.slow
def test_a_script_gets_chevrons_and_a_file_that_adds_them(tmp_path):
    frame = fs.read_frame(bare_script, length_unit="m", force_unit="N")
    project = chevron_project(frame, ("1", "2"))
    result = fs.verify(project, jobs=1)
    ours, plain_ones = our_peaks(result, "1"), plain_peaks_of(result)
    assert ours == pytest.approx({name: plain_ones[name] for name in ours}, rel=0.01)

    (path,) = fs.export(project, "opensees-py", tmp_path / "dampers.py")
    ops, names = opensees(), {}
    exec(path.read_text(), names)
    plain.build_frame(ops)
    names["add_dampers"]()
    plain.shake(ops, MOTION)
    roof = []
    for _ in range(round(MOTION.duration / STEP)):
        assert ops.analyze(1, STEP) == 0
        roof.append(abs(ops.nodeDisp(31, 1)))
    ops.wipe()
    assert max(roof) == pytest.approx(plain_ones["Roof displacement"], rel=0.001)


def spatial_script():
    """One skew storey, with y up, in kN and m."""
    ops = opensees()
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    ops.geomTransf("Linear", 1, 1, 0, 0)
    ops.geomTransf("Linear", 2, 0, 1, 0)
    section = (0.015, 2e8, 8e7, 1e-4, 3e-4, 3e-4)
    for tag, (x, z) in enumerate(((0, 0), (6, -2), (7, -8), (0, -7)), start=1):
        ops.node(tag, x, 0, z)
        ops.fix(tag, *[1] * 6)
        ops.node(10 + tag, x, 4, z)
        ops.mass(10 + tag, 25, 0, 25, 0, 0, 0)
        ops.element("elasticBeamColumn", tag, tag, 10 + tag, *section, 1)
    for tag in range(1, 5):
        ops.element("elasticBeamColumn", 10 + tag, 10 + tag, 11 + tag % 4, *section, 2)


@pytest.mark.slow
def test_a_spatial_script_gets_a_guide():
    frame = fs.read_frame(spatial_script, length_unit="m", force_unit="kN")
    diagonal, on_legs = (
        fs.size(small_project(frame, bays=[bay])) for bay in (("1", "2"), chevron("1", "2"))
    )
    assert on_legs.modes.periods[:3] == pytest.approx(diagonal.modes.periods[:3], rel=1e-6)
    assert on_legs.frame.chevrons[0].guide
