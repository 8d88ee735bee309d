"""Only the components that act are scaled, and copies of a record count once."""

from dataclasses import replace

import numpy as np
import pytest

import fivestep as fs
from fivestep_core.frame.model import ALL_DOFS, PLANE_YZ
from fivestep_core.ledger import warnings_in
from interop.records.writer import at2_text
from tests.helpers.code_inputs import ASCE, NTC, PAIRS, noise
from tests.helpers.models import runner, small_frame, small_project
from tests.helpers.reference import ROOT
from tests.helpers.verdicts import verified
from verification.report.step5.summary import verdict
from verification.step5.running.case_runner import CaseRunner
from verification.tuning.confirmation import witnesses
from verification.tuning.judge import Judge

PLANE = small_frame(bays_y=())
SINGLES = [record.along for record in PAIRS]
TO_SPECTRUM = fs.MotionOptions(scale_to="spectrum")


def along_y(frame):
    nodes = tuple(replace(node, x=node.y, y=node.x) for node in frame.nodes)
    return replace(frame, nodes=nodes, active=PLANE_YZ)


def held_along_y(frame):
    held = {"uy", "rx", "rz"}
    nodes = tuple(replace(node, restraints=node.restraints | held) for node in frame.nodes)
    return replace(frame, nodes=nodes, active=frame.active | held)


def with_mass_along_x(frame):
    nodes = tuple(replace(node, mass=(30e3, 0, 0, 0, 0, 0)) for node in frame.nodes)
    nodes = tuple(replace(n, restraints=ALL_DOFS) if n.restraints else n for n in nodes)
    return replace(frame, nodes=nodes, floors=(), active=ALL_DOFS)


def record_sets(frame=PLANE, **options):
    """By level, the records of the frame's first direction."""
    design = fs.size(small_project(frame, **options))
    cases = CaseRunner(design, runner())
    return {level: next(iter(cases.records(level).values())) for level in design.levels}


def copy_of(motion, name, factor=1.0):
    return fs.Motion(name, motion.dt, np.round(factor * motion.acceleration, 6))


def write(folder, files):
    for name, motion in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(at2_text(motion))


@pytest.mark.slow
def test_a_plane_frame_that_passed_on_both_components_fails_on_the_one_that_acts():
    result = verified(fs.load_project(ROOT / "tests/buildings/pair-on-a-plane-frame"))
    (drift,) = (check for check in result.checks if check.name == "drift_ratio")
    assert not result.passed
    assert drift.value == pytest.approx(0.0160, abs=0.00005)
    assert result.directions["x"].nonlinear.judged.damper_strokes.max() == pytest.approx(
        0.047, abs=0.0005
    )


@pytest.mark.parametrize(
    "frame", [PLANE, along_y(PLANE), held_along_y(PLANE), with_mass_along_x(PLANE)]
)
def test_on_a_plane_frame_the_first_components_alone_meet_the_spectrum(frame):
    rare = fs.asce7_spectrum(sds=1.2, sd1=0.9)
    levels = {"rare": fs.HazardLevel(spectrum=rare)}
    sets = record_sets(frame, spectrum=ASCE, records=PAIRS, motions=TO_SPECTRUM, levels=levels)
    for level, spectrum in (("design", ASCE), ("rare", rare)):
        fit, records = sets[level].fit, sets[level].records
        periods = fit.periods[(fit.periods >= fit.rule.low) & (fit.periods <= fit.rule.high)]
        mean = np.mean([fs.response_spectrum(record.along, periods) for record in records], axis=0)
        assert (mean / spectrum(periods)).min() == pytest.approx(1.0)
        assert not any(record.across for record in records)
    (note,) = (note for note in sets["design"].notes if note.kind == "ignored")
    assert all(f'"{record.across.name}"' in note.text for record in PAIRS)


def test_with_no_spectrum_neither_second_components_nor_copies_enter_the_target():
    records = [*PAIRS[:3], copy_of(SINGLES[0], "again")]
    fit = record_sets(spectrum=None, records=records)["design"].fit
    expected = np.mean([fs.response_spectrum(motion, fit.periods) for motion in SINGLES[:3]], 0)
    assert fit.mean == pytest.approx(expected, rel=1e-5)
    assert fit.target == pytest.approx(expected, rel=0.01)


def test_a_plane_frame_gets_no_generated_second_component():
    options = fs.MotionOptions(generate=1, components=2, duration=10)
    records = record_sets(records=(), motions=options)["design"]
    assert records.records[0].across is None
    assert any("components = 2" in note.text for note in records.notes)


def test_one_record_listed_seven_times_breaks_the_rule_on_their_number():
    records = [copy_of(SINGLES[0], f"copy {n}", (-1) ** n * (1 + n / 10)) for n in range(7)]
    code = fs.CodeOptions(name="ntc")
    result = verified(small_project(PLANE, spectrum=NTC, code=code, records=records))
    (rule,) = (rule for rule in result.rules if rule.name == "record_count")
    assert (rule.met, result.passed) == (False, False)
    assert len(result.directions["x"].nonlinear.records) == 7
    assert any('"copy 6" are copies of "copy 0"' in text for text in result.warnings)


def test_copies_and_scales_share_the_weight_of_one_record_in_every_mean():
    options = {
        "targets": fs.Targets(drift_ratio=0.05),
        "analysis": fs.AnalysisOptions(time_step=0.005),
    }
    copies = [copy_of(SINGLES[0], "again"), copy_of(SINGLES[1], "again too", 1.0)]
    alone, copied, doubled = (
        verified(small_project(PLANE, records=[*SINGLES, *more], **options))
        for more in ([], copies, [copy_of(SINGLES[0], "twice", 2)])
    )
    assert "the mean of 7 records" in verdict(copied).detail
    assert [c.value for c in copied.checks] == pytest.approx(
        [c.value for c in alone.checks], rel=1e-4, abs=1e-7
    )
    assert copied.schedule[0].demands == pytest.approx(alone.schedule[0].demands, rel=1e-5)
    # The bare frame is linear, so a record at scales 1 and 2 counts as 1.5 times that record.
    drifts = [peaks.drift for peaks in alone.directions["x"].models["UND"].records.values()]
    expected = (np.sum(drifts, axis=0) + 0.5 * drifts[0]) / 7
    assert doubled.directions["x"].models["UND"].mean.drift == pytest.approx(expected, rel=1e-5)


def test_a_pair_of_one_component_twice_is_named():
    record = fs.Record(SINGLES[0], SINGLES[0].scaled(0.3))
    notes = record_sets(small_frame(), records=[record])["design"].notes
    assert any("does not count as a pair" in text for text in warnings_in(notes))


def test_a_library_offers_each_record_once():
    library = [*SINGLES[:3], copy_of(SINGLES[0], "a", -2), copy_of(SINGLES[0], "b")]
    records = record_sets(records=(), library=library, motions=fs.MotionOptions(select=3))["design"]
    assert records.names == ("r0", "r1", "r2")
    assert any('"a", "b" are copies of "r0"' in text for text in warnings_in(records.notes))
    with pytest.raises(fs.InputError, match=r'(?s)gives 3, and not 4.*copies of "r0"'):
        record_sets(records=(), library=library, motions=fs.MotionOptions(select=4))


def test_a_component_is_paired_with_its_fellow_and_never_with_its_copy(tmp_path, caplog):
    east, north, lone = (noise(seed, "motion") for seed in range(3))
    files = {"a/Q-E.AT2": east, "b/Q-E (1).AT2": east, "b/Q-E.AT2": east, "b/Q-N.AT2": north}
    write(tmp_path, {**files, "c/NAME.AT2": lone, "c/NAME (1).AT2": lone.scaled(-2)})
    names = [[m.name for m in record.components] for record in fs.read_library(tmp_path)]
    assert names == [["Q-E.AT2", "Q-N.AT2"], ["NAME.AT2"]]
    assert '"c/NAME (1).AT2" is a copy of "c/NAME.AT2"' in caplog.text


def test_tune_confirms_on_no_copy_of_a_record_that_it_has_used():
    copies = [copy_of(motion, f"{motion.name} again", -1) for motion in SINGLES[:6]]
    options = {"motions": fs.MotionOptions(select=3), "targets": fs.Targets(drift_ratio=0.05)}
    design = fs.size(small_project(PLANE, records=(), library=[*SINGLES[:6], *copies], **options))
    judge = Judge.of(CaseRunner(design, runner()))
    (witness,) = witnesses(judge)
    names = [name for each in (judge, witness.judge) for name in each.records["design"]["x"].names]
    assert sorted(names) == [f"r{number}" for number in range(6)]


def test_tune_confirms_a_plane_frame_on_single_components():
    project = small_project(PLANE, records=PAIRS[:3], motions=fs.MotionOptions(duration=10))
    (witness,) = witnesses(Judge.of(CaseRunner(fs.size(project), runner())))
    assert not any(record.across for record in witness.judge.records["design"]["x"].records)
