"""Vertical ground motion as a record's third component."""

import math
from dataclasses import replace

import numpy as np
import pytest

import fivestep as fs
from fivestep.project_file.saving import project_files
from fivestep_core.frame.model import ALL_DOFS
from fivestep_core.ledger import warnings_in
from fivestep_core.motions.excitation import Excitation
from interop.outputs import write_files
from interop.records.writer import at2_text
from tests.helpers.hand_back import bounded_project, largest_miss, sap_column
from tests.helpers.models import (
    ENGINES,
    history,
    model_of,
    rectangle,
    shaking,
    small_frame,
    small_project,
)
from tests.helpers.reference import reference
from verification.design.not_checked import not_checked

UP = shaking(seed=5, name="up").scaled(0.5)
RECORD = fs.Record(shaking(), vertical=UP)


def with_vertical_mass(share):
    """Two floors of 60 t, on four nodes each."""
    frame, mass = small_frame(), (0.0, 0.0, share * 15e3, 0.0, 0.0, 0.0)
    return replace(frame, nodes=tuple(replace(node, mass=mass) for node in frame.nodes))


@pytest.mark.parametrize("engine", ENGINES)
def test_the_axial_force_of_a_column_under_a_vertical_sine(engine):
    mass, section, fixed = 400e3, rectangle(0.3, 0.3), ALL_DOFS
    nodes = (fs.Node("foot", 0, 0, 0, fixed), fs.Node("top", 0, 0, 4, mass=(mass,) * 3 + (0,) * 3))
    frame = fs.Frame(nodes, (fs.Member("column", "foot", "top", section),))
    omega, times = math.sqrt(30e9 * 0.09 / 4 / mass), np.arange(0, 1, 0.0005)
    ratio = 0.6
    sine = fs.Motion("up", 0.0005, 2.0 * np.sin(ratio * omega * times))
    record = fs.Record(shaking(1.0).scaled(1e-3), vertical=sine)
    peaks = history(model_of(frame, records_forces=True), record, engine, step=0.0005).peaks
    course = np.sin(ratio * omega * times) - ratio * np.sin(omega * times)
    expected = 2.0 * mass * np.abs(course).max() / (1 - ratio**2)
    assert peaks["member_force"].ravel()[0] == pytest.approx(expected, rel=0.002)
    assert peaks["base_shear"][2] == pytest.approx(expected, rel=0.002)


def test_it_keeps_its_sign_when_the_record_is_reversed():
    ground = Excitation.of(RECORD, "x", signs=(-1, -1)).sample(0, 300)
    assert ground[:, 0] == pytest.approx(-RECORD.along.acceleration[:300], abs=1e-9)
    assert ground[:, 2] == pytest.approx(UP.acceleration[:300], abs=1e-9)


@pytest.mark.parametrize("source", ["records", "library"])
def test_it_takes_the_factor_of_its_record_and_does_not_change_it(source):
    def scaled(record):
        options = {"select": 1, "scale_limits": (0.01, 100)} if source == "library" else {}
        motions = fs.MotionOptions(scale_to="spectrum", **options)
        project = small_project(**{"records": [], source: [record]}, motions=motions)
        return fs.motions(project)["x"][0]

    plain, both = scaled(fs.Record(RECORD.along)), scaled(RECORD)
    assert both.along.scale == plain.along.scale != 1
    assert both.vertical.pga == pytest.approx(UP.pga * both.along.scale)


@pytest.mark.parametrize(
    ("share", "records", "warning"),
    [
        (1.0, [RECORD], ""),
        (0.0, [RECORD], "no vertical mass"),
        (0.25, [RECORD], "only 25 % of its horizontal"),
        (1.0, [RECORD, shaking(seed=1)], "Only 1 of the 2 records"),
    ],
)
def test_it_counts_as_checked_only_with_the_mass_and_in_every_record(share, records, warning):
    design = fs.size(small_project(with_vertical_mass(share), records=records))
    said = [text for text in warnings_in(design.notes) if "vertical" in text]
    assert [warning in text for text in said] == [True] * bool(warning)
    assert ("vertical shaking" in not_checked(design)) == bool(warning)


def test_the_time_step_follows_the_vertical_mode():
    design = fs.size(small_project(with_vertical_mass(1.0), records=[RECORD]))
    (case,) = design.load_cases(design.record_sets()["x"], "x")
    # Two equal masses on two equal springs.
    omega = (math.sqrt(5) - 1) / 2 * math.sqrt(30e9 * 0.14 / 3 / 15e3)
    assert 0.8 < case.step / (2 * math.pi / omega / 20) <= 1


def saved(folder):
    write_files(project_files(small_project(records=[RECORD]), folder), "test", frozenset())
    return folder / "project.toml"


def test_a_saved_project_keeps_it(tmp_path):
    (record,) = fs.load_project(saved(tmp_path)).records
    assert (record.across, record.vertical.vertical) == (None, True)
    assert record.vertical.acceleration == pytest.approx(UP.acceleration, abs=1e-6)


def test_a_component_in_the_wrong_place_is_refused(tmp_path):
    file = saved(tmp_path)
    level = at2_text(UP).replace("scaled by 0.5", "Takatori, 090")
    (tmp_path / "records" / "01v_up.AT2").write_text(level)
    with pytest.raises(fs.InputError, match="is a horizontal component"):
        fs.load_project(file)


def test_one_column_of_three(tmp_path):
    rows = "".join(f"{0.01 * n:.2f},{n % 3 - 1},{n % 5 - 2},{n % 7 - 3}\n" for n in range(99))
    (file := tmp_path / "three.csv").write_text(f"time [s],acc_x [g],acc_y [g],acc_z [g]\n{rows}")
    assert fs.read_motion(file, channel=3, vertical=True).pga == pytest.approx(3 * 9.80665)
    with pytest.raises(fs.InputError, match=r"2 is horizontal.*a vertical channel: 3"):
        fs.read_motion(file, channel=2, vertical=True)


def test_the_vertical_channel_of_an_agency_is_found():
    motion = fs.read_motion(reference("records/csmip_cosmos/ce36456p_CE36456.V2"), vertical=True)
    assert motion.vertical
    assert motion.name.endswith("channel 2")


def test_it_is_handed_back_and_a_case_says_that_it_has_no_mass(tmp_path):
    design = fs.DesignOptions(damping=0.2, alpha=0.3, directions=("x",))
    frame = fs.read_frame(sap_column(tmp_path))
    frame = replace(frame, dampers=(fs.Damper("D", "3", "2"),))
    project = bounded_project(frame, {"property_bounds": None}, records=[RECORD], design=design)
    files = fs.export(project, "s2k", tmp_path / "out.s2k", cases="all")
    assert 'LoadName="Accel U3"' in files[0].read_text()
    assert largest_miss(files) < 0.01
    assert "no vertical mass" in " ".join(warnings_in(fs.run_case(files[0], "FS-X1").notes))


def test_a_negative_factor_leaves_the_vertical_component_upward():
    motion = fs.Motion("pulse", 0.01, np.array([0.0, 1.0, 0.0]))
    record = fs.Record(motion, vertical=motion).scaled(-2.0)
    assert (record.along.acceleration[1], record.vertical.acceleration[1]) == (-2.0, 2.0)
