import csv

import numpy as np
import pytest

import fivestep as fs
from fivestep_core.motions.artificial import RecordGenerator
from tests.helpers.models import SPECTRUM, shaking, small_project
from tests.helpers.record_text import FORMATS, PEER, VALUES, G, fields
from tests.helpers.reference import reference
from verification.project.records import prepare_records

WAVE = np.sin(0.2 * np.arange(300)) * np.hanning(300)
NOISE = np.random.default_rng(0).standard_normal(900)


def read(folder, text, **options):
    (folder / "record").write_bytes(text.encode())
    return fs.read_motion(folder / "record", **options)


@pytest.mark.parametrize("name", FORMATS)
def test_formats(tmp_path, name):
    motion = read(tmp_path, FORMATS[name])
    assert motion.dt == pytest.approx(0.02)
    assert motion.acceleration / G == pytest.approx(VALUES, rel=1e-5)


def test_knet_counts_are_scaled_about_their_mean(tmp_path):
    text = (
        "Sampling Freq(Hz) 2Hz\nDuration Time(s)  2\nScale Factor  100(gal)/50\nMemo.\n 110 90 "
        "100 100\n"
    )
    assert read(tmp_path, text).acceleration == pytest.approx([0.2, -0.2, 0, 0])


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (PEER.replace("ACCELERATION", "VELOCITY"), {}, "holds velocity"),
        (PEER.replace("=   4", "=   5"), {}, "5 points, but it holds 4"),
        (PEER.replace(" .1 ", " NaN "), {}, "line 6"),
        ("0,(0.25)\n0.01,1\n0.02,2\n0.03,1\n", {"units": "g"}, "line 1"),
        (PEER, {"units": "m/s2"}, 'states its units as "g"'),
        ("0.1\n0.2\n0.3\n", {}, "(?s)units.*time step"),
        ("0 1\n0.01 2\n0.02 1\n0.04 3\n0.05 1\n", {"units": "g"}, "uneven"),
        ("Period [s],Sa [g]\n0,0.4\n0.1,0.9\n0.2,1\n0.3,1\n", {}, "a spectrum"),
        ("Frequency(Hz) Amplitude\n0 0.4\n0.1 0.9\n0.2 1\n", {"units": "g"}, "a spectrum"),
        ("Accelerogram\nTime [s]  Velocity [m/s]\n0 1\n.1 -1\n.2 1\n", {}, "holds velocity"),
        ("1\n-1\n2\n# next\n3\n-1\n", {"units": "g", "dt": 0.1}, "second block"),
        ("0 1\n.1 -1\n.2 1\n.3 1\n.4 1\n.5 2\n.6 1\n" * 2, {"units": "g"}, "second block"),
        ("NPTS: 3\n1\n-1\n2\n1\n-1\n2\n", {"units": "g", "dt": 0.1}, "3 points, but it holds 6"),
        ("5 0.02\n1\n-1\n2\n", {"units": "g"}, "5 points, but it holds 3"),
        ("old,new\n" + "".join(f"{v:f},{1.2 * v:f}\n" for v in WAVE), {}, "old, new.*channel"),
        ("".join(f"{v:f},{1.2 * v:f}\n" for v in WAVE), {}, "2 columns.*channel"),
        ("NS EW UD\n" + fields(NOISE, "9.4f", 3), {}, "3 columns"),
        ("NS EW UD\n" + fields(NOISE, "9.4f", 3), {"channel": 3}, "vertical.*1 or 2"),
        (fields(WAVE, "9.4f", 5), {"channel": 1}, "wrapped 5 values to a line"),
        (PEER, {"channel": 2}, "one channel"),
        ("Agency\n1 2 3\n4 5 6\n7 8 9\n1 1 1\nData:\n.1 .2 .3\n", {}, "unknown.*PEER.*COSMOS"),
        (fields([-1] * 16, "9d", 8) + fields(WAVE, "9.4f", 8), {}, "header.*unknown"),
        (FORMATS["cosmos"].replace("cm/sec2(04)", "counts(50)"), {}, "raw counts"),
        (FORMATS["smc"].replace("2 CORRECTED ACCELEROGRAM", "3 VELOCITY"), {}, "holds velocity"),
    ],
)
def test_refusals(tmp_path, text, options, message):
    with pytest.raises(fs.InputError, match=message):
        read(tmp_path, text, **options)


def test_rounded_times_give_the_true_step_but_hide_no_gap(tmp_path):
    rows = [f"{n / 256:.3f} {value:.5f}\n" for n, value in enumerate(WAVE)]
    assert read(tmp_path, "".join(rows), units="g").dt == 1 / 256
    with pytest.raises(fs.InputError, match="uneven"):
        read(tmp_path, "".join(rows[:150] + rows[151:]), units="g")


@pytest.mark.parametrize(
    "text",
    [
        *(PEER.replace("180", label) for label in ("UP", "V", "DWN (USGS STATION 1)", "HNZ")),
        "STREAM: HNZ\n" + FORMATS["esm"],
        "Orientation : UP\n" + FORMATS["itaca"],
        FORMATS["smc"].replace("        90", "         0"),
        FORMATS["cosmos"].replace("90 deg", "Up"),
        FORMATS["geonet"].replace("N28W", "Up"),
        "# Component: vertical\n" + FORMATS["one column"],
        *(
            f"Sampling Freq(Hz) 2Hz\nDuration Time(s) 1\nDir. {label}\nScale Factor 1(gal)/5\n1 9\n"
            for label in ("U-D", "6")
        ),
    ],
)
def test_a_vertical_component_is_never_applied_sideways(tmp_path, text):
    motion = read(tmp_path, text)
    for record in (motion, fs.Record(shaking(), motion)):
        with pytest.raises(fs.InputError, match="is a vertical component"):
            fs.verify(small_project(spectrum=None, records=[record]))


@pytest.mark.parametrize(
    ("name", "vertical"), [("ELC-UP.txt", True), ("a.HNZ.txt", True), ("scaled_up.txt", False)]
)
def test_a_file_with_no_direction_in_it_goes_by_its_name(tmp_path, name, vertical):
    (tmp_path / name).write_text(FORMATS["one column"])
    assert fs.read_motion(tmp_path / name).vertical == vertical


def test_a_pattern_leaves_out_the_vertical_component(school):
    for label in ("090", "180", "UP"):
        (school / f"{label}.AT2").write_text(PEER.replace("180", label))
    (school / "project.toml").write_text('[frame]\npath = "."\n[motions]\nrecords = ["*.AT2"]\n')
    project = fs.load_project(school)
    assert [record.name for record in project.records] == ["090.AT2", "180.AT2"]
    assert any(note.kind == "warning" and "UP.AT2" in note.text for note in project.frame.ledger)


@pytest.mark.parametrize("spectrum", [SPECTRUM, fs.asce7_spectrum(sds=0.3, sd1=0.15)])
def test_records_in_the_wrong_unit_are_doubted_under_every_code(spectrum):
    fitting = RecordGenerator(spectrum, 1.0, 10.0).generate("r", (1,))
    for factor in (1.0, G, 100 * G):
        project = small_project(spectrum=spectrum, records=[fitting.scaled(factor)])
        notes = prepare_records(project, spectrum, {"x": 0.5})["x"].notes
        assert any("9.8 times too strong" in note.text for note in notes) == (factor > 1)


def test_a_spectrum_in_the_wrong_unit_is_doubted():
    spectrum = fs.table_spectrum([0, 0.1, 0.6, 4], G * G * np.array([0.4, 1, 1, 0.15]))
    notes = fs.size(small_project(spectrum=spectrum)).notes
    assert any("peaks at 9.81 g" in note.text for note in notes)


@pytest.mark.parametrize(
    ("name", "channel", "points", "dt", "peak"),
    [
        ("0111a.smc", None, 6001, 0.005, 1.044),
        ("20161113_110259_WTMC_20.V2A", None, 8192, 0.02, 9.7331),
        ("CE89146.V1", None, 13200, 0.005, 0.0791795 * G),
        ("Cosmos12TimeSeriesTest.v1", None, 7000, 0.01, 1.61962),
        ("CUP50401.012", None, 17502, 0.004, 0.0119),  # two rows more than its header counts
        ("CUP50401.012", 3, 17502, 0.004, 0.0122),
    ],
)
def test_agency_files_have_the_peaks_that_their_headers_state(name, channel, points, dt, peak):
    motion = fs.read_motion(reference(f"records/agencies/{name}"), channel=channel)
    assert (len(motion.acceleration), motion.dt, motion.vertical) == (points, dt, False)
    assert motion.pga == pytest.approx(peak, rel=1e-4, abs=5e-5 if peak < 0.1 else 5e-4)


def test_public_records():
    with reference("records/expected.tsv").open() as table:
        rows = list(csv.DictReader(table, delimiter="\t"))
    assert len(rows) > 30
    for row in rows:
        unstated = "(" in row["units"]
        dt = 0.005 if row["dt_s"].startswith("not") else float(row["dt_s"])
        options = {"units": row["units"].split()[0], "dt": dt} if unstated else {}
        motion = fs.read_motion(reference(f"records/{row['file']}"), **options)
        assert (len(motion.acceleration), motion.dt) == (int(row["points"]), pytest.approx(dt))
        assert motion.vertical == row["file"].endswith("--V.AT2")
        assert motion.pga / G == pytest.approx(float(row["pga_g"]), rel=1e-3)
