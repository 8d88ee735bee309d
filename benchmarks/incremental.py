"""The benchmark of `fivestep ida`."""

from __future__ import annotations

import csv
import json
import os
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

import numpy as np

import fivestep
from benchmarks.fastest import own_opensees_scaled
from benchmarks.harness import Row, process_cost
from benchmarks.models import school
from benchmarks.yielding import YIELDING_SCHOOL, plain_history
from fivestep_core.constants import GRAVITY
from interop.records.writer import at2_files
from verification.design.models import analysis_model

_STRONG = slice(600, 750)  # the samples on which settings are chosen, and our OpenSees engine timed


def far_field_records(data: Path) -> list[fivestep.Record]:
    """The 44 components of FEMA P-695's far-field set."""
    folder = data / "records" / "p695"
    with (folder / "farfield_index.csv").open(encoding="utf-8") as index:
        steps = {row["key"]: float(row["dt"]) for row in csv.DictReader(index)}
    with np.load(folder / "farfield.npz") as in_g:
        motions = [
            fivestep.Motion(name=key, dt=step, acceleration=GRAVITY * in_g[key].astype(float))
            for key, step in steps.items()
        ]
    return [fivestep.Record(motion) for motion in motions]


def write_project(folder: Path, records: list[fivestep.Record]) -> None:
    """Give a copy of the yielding school these records, along x."""
    files = at2_files(records)
    (folder / "records").mkdir()
    for name, text in files.items():
        (folder / "records" / name).write_text(text)
    listed = ", ".join(f'{{ file = "records/{name}" }}' for name in files)
    text = (folder / "project.toml").read_text()
    text = text.replace("generate = 1", f'records = [{listed}]\nscale_to = "sa"')
    (folder / "project.toml").write_text(f'{text}\n[design]\ndirections = ["x"]\n')


def _seconds_on_two_cores(folder: Path) -> float:
    arguments = ("-m", "fivestep", "ida", folder, "--jobs", 2, "--out", folder / "again")
    if not hasattr(os, "sched_setaffinity"):
        return process_cost(*arguments)[0]
    allowed = os.sched_getaffinity(0)
    os.sched_setaffinity(0, range(os.cpu_count() or 1))
    try:
        return process_cost(*arguments)[0]
    finally:
        os.sched_setaffinity(0, allowed)


def incremental() -> Iterator[Row]:
    """The plain script is timed on one record at the design level, and scaled by the samples.

    At half of that record's capacity it no longer converges. Its dampers have no stops and never
    fail, so the run that is set against it has none either.
    """
    if not (data := os.environ.get("FIVESTEP_REFERENCE_DATA")):
        yield "`ida`", "not run: FIVESTEP_REFERENCE_DATA is not set", ""
        return
    records = far_field_records(Path(data))
    with school(sample=YIELDING_SCHOOL) as folder:
        write_project(folder, records)
        with_limits = process_cost("-m", "fivestep", "ida", folder, "--out", folder / "limited")[0]
        text = (folder / "project.toml").read_text()
        text = text.replace("[analysis]\n", "[analysis]\nida_damper_limits = false\n")
        (folder / "project.toml").write_text(text)
        seconds, memory = process_cost("-m", "fivestep", "ida", folder)
        on_two = _seconds_on_two_cores(folder)
        found = json.loads((folder / "ida" / "ida.json").read_text())["directions"]["x"]
        design, motion = fivestep.size(folder), records[0].along
        ordinate = fivestep.response_spectrum(motion, found["period"])[0]
        sampled = motion.scaled(found["design_intensity"] / ordinate)
        with (folder / "ida" / "ida_histories.csv").open(encoding="utf-8-sig") as table:
            histories = Counter((row["model"], row["record"]) for row in csv.DictReader(table))
        plain = own = 0.0
        for model in ("UND", "D-NL"):
            counts = [histories[model, name] for name in found["records"]]
            samples = np.dot(counts, [len(record.along.acceleration) for record in records])
            script = plain_history(folder, design.model_dampers(model), sampled)
            steps = len(motion.acceleration)
            strong = script.stretch(_STRONG)
            plain += samples / steps * script.run(strong.fastest_settings())["seconds"]
            ours = own_opensees_scaled(analysis_model(design, "x", model), strong.motion, steps)
            own += samples / steps * ours
    yield (
        f"`ida` of the yielding school: 44 records, bare and damped, {histories.total()} histories",
        f"{plain / seconds:.0f} times the baseline ({seconds:.0f} s against {plain / 3600:.0f} h) "
        f"and {own / seconds:.0f} times our OpenSees engine; {memory:.0f} MB. On two cores, "
        f"{on_two:.0f} s. With end stops, failure and the curves that show their cost, "
        f"{with_limits:.0f} s on one core",
        "1500 times",
    )
