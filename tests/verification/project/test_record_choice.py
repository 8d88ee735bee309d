"""Records that do not flatter dampers: matched artificial ones, and those from a library."""

import math
from collections import Counter

import numpy as np
import pytest

import fivestep as fs
from benchmarks.incremental import far_field_records
from interop.records.writer import at2_text
from tests.helpers.code_inputs import ASCE, NTC, noise
from tests.helpers.models import SPECTRUM, shaking, small_frame, small_project
from tests.helpers.reference import reference


def records_of(**options):
    return fs.size(small_project(**{"records": (), **options})).record_sets()["x"]


@pytest.mark.parametrize(
    ("spectrum", "damping", "reduction"),
    [(SPECTRUM, 0.2, math.sqrt(0.4)), (SPECTRUM, 0.3, 0.55), (ASCE, 0.3, 1 / 1.8)],
)
def test_matched_records_fit_both_spectra_within_10_percent(spectrum, damping, reduction):
    found = records_of(
        spectrum=spectrum,
        design=fs.DesignOptions(damping=damping, alpha=0.3),
        motions=fs.MotionOptions(match_damped=True),
    )
    periods = np.geomspace(0.16, 3, 25)
    for ratio, target in ((0.05, spectrum(periods)), (damping, reduction * spectrum(periods))):
        mean = np.mean([fs.response_spectrum(r.along, periods, ratio) for r in found.records], 0)
        assert mean == pytest.approx(target, rel=0.1)
    assert found.notes == ()


def test_only_unmatched_artificial_records_warn():
    artificial = records_of(motions=fs.MotionOptions(generate=3, duration=10))
    assert any("flatter" in note.text for note in artificial.notes)
    assert not any("flatter" in note.text for note in records_of(records=[shaking()]).notes)


def write(folder, name, title=None, seed=0):
    lines = at2_text(noise(seed, name)).split("\n")
    lines[1] = title or lines[1]
    (folder / name).parent.mkdir(parents=True, exist_ok=True)
    (folder / name).write_text("\n".join(lines))


@pytest.mark.parametrize(
    "names",
    [
        ("RSN953_NORTHR_MUL009.AT2", "RSN953_NORTHR_MUL279.AT2", "RSN95_X_A.AT2", "RSN95_X_B.AT2"),
        ("01a_one.AT2", "01b_two.AT2", "02a_one.AT2", "02b_two.AT2"),
        ("TCU045-E.at2", "TCU045-N.at2", "TCU046-E.at2", "TCU046-N.at2"),
        ("IT.A..HNE.D.1.ASC", "IT.A..HNN.D.1.ASC", "IT.B..HNE.D.1.ASC", "IT.B..HNN.D.1.ASC"),
        ("AOM01.EW", "AOM01.NS", "AOM02.EW", "AOM02.NS"),
        ("16_H1.cor.acc", "16_H2.cor.acc", "17_H1.cor.acc", "17_H2.cor.acc"),
        ("eq1_000.txt", "eq1_090.txt", "eq2_180.txt", "eq2_270.txt"),
        ("1a.AT2", "1b.AT2", "2a.AT2", "2b.AT2"),
        ("kobe/first.AT2", "kobe/other.AT2", "taft/first.AT2", "taft/other.AT2"),
    ],
)
def test_components_are_paired_by_their_names(tmp_path, names):
    for seed, name in enumerate((*names, "x-UP.AT2", "RSN1_A_B.VT2")):
        write(tmp_path, name, seed=seed)
    found = [[motion.name for motion in r.components] for r in fs.read_library(tmp_path)]
    assert found == [[name.split("/")[-1] for name in pair] for pair in (names[:2], names[2:])]


def test_titles_pair_what_names_do_not_and_give_the_earthquake(tmp_path):
    for number, station in enumerate(("Taft", "Hollywood", "Taft", "Hollywood")):
        write(
            tmp_path, f"rec{number}.AT2", f"Kern, USA, 7/21/1952, {station}, {90 * number}", number
        )
    found = [(r.along.name, r.across.name, r.event) for r in fs.read_library(tmp_path)]
    event = "Kern, USA, 7/21/1952"
    assert found == [("rec0.AT2", "rec2.AT2", event), ("rec1.AT2", "rec3.AT2", event)]


def fitting(seed):
    return fs.generate_motions(SPECTRUM, 2, seed=seed)


@pytest.fixture(scope="module")
def library():
    """Five pairs of one earthquake and two of others fit; one is too weak; six are misshapen."""
    good = [fs.Record(*fitting(n), event="one" if n < 5 else f"e{n}").scaled(0.5) for n in range(7)]
    sines = [fs.Record(shaking(seed=n), shaking(seed=9 + n), event=f"bad{n}") for n in range(6)]
    return [*sines, fs.Record(*fitting(9), event="weak").scaled(0.02), *good]


def test_the_best_pairs_are_chosen_within_the_limits(library):
    found = records_of(library=library, motions=fs.MotionOptions(select=5))
    assert Counter(record.event for record in found.records) == {"one": 3, "e5": 1, "e6": 1}
    assert 0.9 <= found.fit.lowest_ratio <= found.fit.highest_ratio < 1.15


def test_a_limit_on_scale_is_kept_even_if_the_fit_then_fails(library):
    found = records_of(
        library=library[-7:], motions=fs.MotionOptions(select=3, scale_limits=(1, 1.5))
    )
    assert [record.along.scale / 0.5 for record in found.records] == pytest.approx([1.5] * 3)
    assert "widen scale_limits" in found.notes[0].text


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"select": 13}, "that gives 12"),
        ({"generate": 3}, "cannot be used together"),
        ({"scale_to": "sa"}, "Remove"),
    ],
)
def test_what_a_library_cannot_do_is_said(library, options, message):
    with pytest.raises(fs.InputError, match=message):
        records_of(library=library, motions=fs.MotionOptions(**options))


def test_a_project_reads_its_library_and_names_what_it_cannot(school):
    for number in range(3):
        for side in "EN":
            write(school / "records", f"eq{number}-{side}.AT2", seed=number + ord(side))
    (school / "records/notes.txt").write_text("none")
    project = school / "project.toml"
    project.write_text(
        project.read_text().replace("generate = 7", 'library = "records/"\nselect = 2')
    )
    loaded = fs.load_project(school)
    assert [len(record.components) for record in fs.motions(loaded)["x"]] == [2, 2]
    assert any("notes.txt" in note.text for note in loaded.frame.ledger)


@pytest.mark.parametrize(
    ("code", "spectrum"), [("ntc", NTC), ("asce7-16", ASCE), ("asce7-22", ASCE)]
)
def test_the_far_field_set_serves_each_code(code, spectrum):
    single = [record.along for record in far_field_records(reference(""))]
    pairs = [fs.Record(*pair) for pair in zip(single[::2], single[1::2], strict=True)]
    frame = small_frame(storeys=5)
    found = records_of(
        frame=frame, spectrum=spectrum, library=pairs, code=fs.CodeOptions(name=code)
    )
    assert found.fit.met
    assert not found.fit.is_too_strong
    assert all(0.25 <= record.along.scale <= 4 for record in found.records)
