"""SAP2000's own results, from CSI's verification manual and a solver log."""

import math

import fivestep as fs
from interop.result_files.reader import read_results
from interop.sap2000.cases import read_case
from interop.sap2000.model import SapModel
from tests.helpers.models import ENGINES, modes_of, run, runner
from tests.helpers.reference import ROOT, reference
from tests.helpers.sap_text import static
from tests.validation.case import Row, case
from verification.commercial.history_cases import history_setup

INCH, KIP = 0.0254, 4448.2216152605


def sap(start):
    return next(
        path for path in sorted(reference("sap2000").glob(f"{start}*")) if path.suffix != ".LOG"
    )


def printed(quantity, text, ours):
    """Within 0.1 %, or half of the last printed digit."""
    half_digit = 0.5 * 10.0 ** -len(text.partition(".")[2]) / abs(float(text))
    return Row(quantity, float(text), ours, round(max(0.001, half_digit), 5))


def _modal_rows(name, modes):
    periods = {
        "1-020": "1.5620 0.5868",
        "1-022": "1.2732 0.4313 0.2420 0.1602 0.1190 0.0951 0.0795",
        "1-024": "0.227062 0.215633 0.073345 0.072005",
        "6-006": "0.43752 0.13481",
        "6-007": "0.43752 0.13481",
    }
    ratios = {"1-022": (1, "0.800 0.113 0.042"), "1-024": (100, "90.258 0.190 9.388 0.164")}
    for mode, text in enumerate(periods.get(name, "").split()):
        yield printed(f"{name}: period {mode + 1}", text, modes.period(mode))
    factor, texts = ratios.get(name, (1, ""))
    for mode, text in enumerate(texts.split()):
        yield printed(f"{name}: x mass {mode + 1}", text, factor * modes.mass_ratio(mode, "x"))
    for mode, text in enumerate(["0.589541", "5.52696", "16.5879"] * (name == "1-021")):
        yield printed(
            f"{name}: eigenvalue {mode + 1}", text, (2 * math.pi / modes.period(mode)) ** 2
        )


@case("Commercial results", "CSI's examples, from our own tables")
def published_frames():
    """CSI's verification examples 1-021 (Bathe and Wilson), 1-022 and 1-024, described in
    tests/frames."""
    for name, folder in (
        ("1-021", "bathe-wilson"),
        ("1-022", "seven-storey"),
        ("1-024", "two-storey-3d"),
    ):
        yield from _modal_rows(name, modes_of(fs.read_frame(ROOT / "tests/frames" / folder)))


@case("Commercial results", "CSI's examples, from their .s2k files: modes")
def example_modes():
    """CSI's verification manual; for 6-006 and 6-007, the anchors of the files' own damping."""
    for name in ("1-020", "1-021", "1-022", "1-024", "6-006", "6-007"):
        yield from _modal_rows(name, modes_of(fs.read_frame(sap(f"csi_{name}"))))


@case("Commercial results", "CSI's examples: static and spectrum cases")
def example_cases():
    """CSI's verification manual, in kip and inches (1-024 in feet)."""
    moves = static(sap("csi_1-020"), "SPEC1")["peak_displacement"]
    for joint, text in (("2", "7.576"), ("3", "18.84")):
        yield printed(f"1-020: joint {joint}", text, moves[joint][0] / INCH)
    for name, *texts in (
        ("LAT", "1.45076", "69.99", "2324.68"),
        ("SPECSRSS", "5.436", "261.7", "9864"),
        ("SPECCQC", "5.431", "261.5", "9916"),
    ):
        result = static(sap("csi_1-022"), name)
        column = result["members"]["1"]
        ours = (
            result["peak_displacement"]["22"][0] / INCH,
            column["p_i"] / KIP,
            column["m3_i"] / KIP / INCH,
        )
        for what, text, value in zip(("roof", "axial force", "moment"), texts, ours, strict=True):
            yield printed(f"1-022 {name}: {what}", text, value)
    for name, text in (("RS-CQC", "0.02014"), ("RS-SRSS", "0.02012")):
        yield printed(
            f"1-024 {name}: roof",
            text,
            static(sap("csi_1-024"), name)["peak_displacement"]["29"][0] / 0.3048,
        )
    for name, *texts in (
        ("1", "-0.01806", "-0.03029"),
        ("2", "-0.03345", "-0.05610"),
        ("3", "-0.08361", "-0.14024"),
    ):
        tip = static(sap("csi_1-004"), name)["displacement"]["2"]
        for axis, text in enumerate(texts, start=1):
            yield printed(f"1-004 case {name}: u{'xyz'[axis]}", text, tip[axis] / INCH)


@case("Commercial results", "A steel shed with tapered members")
def shed():
    """SAP2000 20's log of a public model: joints after meshing, and periods in s."""
    frame = fs.read_frame(sap("steel_shed"))
    yield Row("joints", 272, len(frame.nodes), 0)
    modes = modes_of(frame)
    for number, mode in read_results([reference("sap2000/steel_shed_tonf_v20.LOG")]).modes.items():
        yield Row(f"period {number}", mode.period, modes.period(number - 1), 0.001)


@case("Independent solvers", "CSI's damper models, 6-007 and 6-005a", is_slow=True)
def damper_examples():
    """6-007, case NLDHIST1: a separate solver, in cm and N. 6-005a: the closed form, in inches."""
    from dataclasses import replace

    for engine in ENGINES:
        result = fs.run_case(sap("csi_6-007"), "NLDHIST1", engine=engine).to_dict()
        yield Row(f"6-007, {engine}: roof", 1.32, 100 * result["peak_displacement"]["7"][0], 0.01)
        for link, force in zip("123", (2747, 2339, 1684), strict=True):
            yield Row(f"6-007, {engine}: link {link}", force, result["links"][link]["force"], 0.01)
        model, _, load, *_ = history_setup(
            read_case(SapModel(sap("csi_6-005a")), "NLDHIST1"), runner(), True
        )
        traced = replace(model, traced={"displacement": (2,)})
        trace = run(traced, load, engine).traces["displacement"][:, 0] / INCH
        for instant, value in ((0.5, -0.1049), (5, -0.8888), (11, 0.9948)):
            yield Row(
                f"6-005a, {engine}: at {instant} s",
                value,
                trace[round(instant / load.step) - 1],
                0.01,
            )
