"""The benchmark of `fivestep ida`."""

from __future__ import annotations

import csv
import json
import shutil
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

import numpy as np

import fivestep
from benchmarks.harness import NO_DATA, Cost, Plan, Row, process_cost, reference_data, times_faster
from benchmarks.models import school
from benchmarks.yielding import YIELDING_SCHOOL, plain_history
from fivestep_core.constants import GRAVITY
from interop.records.writer import at2_files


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


def _plain_seconds(folder: Path, records: list[fivestep.Record]) -> float:
    """For the histories that `ida` has just run in this folder, scaled by their samples."""
    result = json.loads((folder / "ida" / "ida.json").read_text())["directions"]["x"]
    design, motion = fivestep.size(folder), records[0].along
    ordinate = fivestep.response_spectrum(motion, result["period"])[0]
    at_design = motion.scaled(result["design_intensity"] / ordinate)
    histories, seconds = _history_counts(folder), 0.0
    for model in ("UND", "D-NL"):
        counts = [histories[model, name] for name in result["records"]]
        samples = np.dot(counts, [len(record.along.acceleration) for record in records])
        script = plain_history(folder, design.model_dampers(model), at_design)
        seconds += samples / len(motion.acceleration) * script.run()["seconds"]
    return seconds


def _history_counts(folder: Path) -> Counter[tuple[str, str]]:
    with (folder / "ida" / "ida_histories.csv").open(encoding="utf-8-sig") as table:
        return Counter((row["model"], row["record"]) for row in csv.DictReader(table))


def incremental(plan: Plan) -> Iterator[Row]:
    """`ida` of the yielding school, against a plain script under one record at the design level.

    At half of that record's capacity the script no longer converges. Its dampers have no stops and
    never fail, so ours have none either.
    """
    title = "`ida` of the yielding school: 44 records, bare and damped"
    if (data := reference_data()) is None:
        yield title, NO_DATA
        return
    records = far_field_records(data)
    with school(sample=YIELDING_SCHOOL) as folder:
        process_cost("-m", "fivestep", "ida", folder)  # with one record, to compile the code
        write_project(folder, records)
        text = (folder / "project.toml").read_text()
        text = text.replace("[analysis]\n", "[analysis]\nida_damper_limits = false\n")
        (folder / "project.toml").write_text(text)

        def run_ida() -> Cost:
            shutil.rmtree(folder / "ida")  # or its histories are reused
            return process_cost("-m", "fivestep", "ida", folder)

        ours, theirs = plan.in_turns(run_ida, lambda: Cost(_plain_seconds(folder, records), 0.0))
        count = _history_counts(folder).total()
    ratio = times_faster(*([cost.seconds for cost in side] for side in (ours, theirs)))
    yield f"{title}, {count} histories", f"{ratio}; {max(cost.memory for cost in ours):.0f} MB"
