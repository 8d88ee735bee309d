"""Whole commands as a user runs them: on all cores, with the cross-check and the report."""

from __future__ import annotations

import json
import tempfile
from collections.abc import Iterator
from functools import cache
from pathlib import Path

from benchmarks.harness import (
    NO_DATA,
    REPOSITORY,
    Cost,
    Plan,
    Row,
    command_row,
    process_cost,
    reference_data,
)
from benchmarks.models import SCHOOL, school
from fivestep.project_file.draft import write_draft


@cache
def _compile(source: Path) -> None:
    """Compile the code in this folder, so that no timed run does. An earlier commit keeps it."""
    done = source / "compiled"
    if source == REPOSITORY or not done.exists():
        with school() as folder:
            process_cost("-m", "fivestep", "verify", folder, "--engine", "condensed", source=source)
    if source != REPOSITORY:
        done.touch()


def fivestep_cost(source: Path, *arguments: object) -> Cost:
    """The cost of one command of fivestep, with the packages in the folder `source`."""
    _compile(source)
    return process_cost("-m", "fivestep", *arguments, source=source)


def _fresh_cost(source: Path, command: str, project: Path) -> Cost:
    """Into an empty folder, which has no stored history."""
    with tempfile.TemporaryDirectory() as out:
        return fivestep_cost(source, command, project, "--out", out)


def _init_and_verify(plan: Plan, name: str) -> Iterator[Row]:
    """Each commit runs its own `init`, and then both verify the project that this one writes."""
    title = f"`init` and `verify` of {Path(name).stem}"
    if (data := reference_data()) is None:
        yield title, NO_DATA
        return
    model = data / "etabs" / name

    def command(source: Path) -> Cost:
        with tempfile.TemporaryDirectory() as own:
            first = fivestep_cost(source, "init", model, "--out", Path(own, "project.toml"))
        second = _fresh_cost(source, "verify", project)
        return Cost(first.seconds + second.seconds, max(first.memory, second.memory))

    with tempfile.TemporaryDirectory() as scratch:
        (project,) = write_draft(model, Path(scratch))
        yield command_row(plan, title, command)


def rc4(plan: Plan) -> Iterator[Row]:
    """Four concrete storeys from ETABS, with 160 members."""
    return _init_and_verify(plan, "rc_4storey_v20.$et")


def plinth(plan: Plan) -> Iterator[Row]:
    """A building from ETABS with a plinth and a penthouse."""
    return _init_and_verify(plan, "plinth_and_penthouse_v23.$et")


def rc_ejemplo(plan: Plan) -> Iterator[Row]:
    """A building from ETABS with 2804 members and 1215 shells."""
    return _init_and_verify(plan, "rc_ejemplo_v20.e2k")


def demo(plan: Plan) -> Iterator[Row]:
    """The school under NTC, at two hazard levels."""

    def command(source: Path) -> Cost:
        with tempfile.TemporaryDirectory() as scratch:
            return fivestep_cost(source, "demo", Path(scratch, "demo"))

    yield command_row(plan, "`demo`", command)


def verify_again(plan: Plan) -> Iterator[Row]:
    """The demo, after one of its targets has changed."""
    new_histories = []

    def command(source: Path) -> Cost:
        with tempfile.TemporaryDirectory() as scratch:
            project = Path(scratch, "demo", "project.toml")
            fivestep_cost(source, "demo", project.parent)
            text = project.read_text(encoding="utf-8")
            changed = text.replace("drift_ratio = 0.01 ", "drift_ratio = 0.008 ")
            assert changed != text
            project.write_text(changed, encoding="utf-8")
            store = project.parent / "results" / "histories"
            before = set(store.iterdir())
            cost = fivestep_cost(source, "verify", project)
            if source == REPOSITORY:
                new_histories.append(len(set(store.iterdir()) - before))
            return cost

    title, measured = command_row(plan, "`verify` of the demo again, with a new target", command)
    yield title, f"{measured}. It runs {max(new_histories)} histories"


def _tuning_row(plan: Plan, title: str, project: Path) -> Row:
    outcomes = []

    def command(source: Path) -> Cost:
        with tempfile.TemporaryDirectory() as out:
            cost = fivestep_cost(source, "tune", project, "--out", out)
            tuned = json.loads(Path(out, "tuning.json").read_text(encoding="utf-8"))
        saving = 1 - tuned["total_force"]["tuned"] / tuned["total_force"]["direct"]
        outcomes.append(f"{saving:.0%} less force" if tuned["targets_met"] else "targets not met")
        return cost

    _, measured = command_row(plan, title, command)
    return title, f"{measured}. Result: {', against '.join(outcomes[: 1 + bool(plan.against)])}"


def tune_school(plan: Plan) -> Iterator[Row]:
    """The school as it is."""
    yield _tuning_row(plan, "`tune` of the school", SCHOOL)


def tune_steel6(plan: Plan) -> Iterator[Row]:
    """Six steel storeys from ETABS as `init` drafts them, with dampers in any perimeter bay."""
    title = "`tune` of steel6, in any perimeter bay"
    if (data := reference_data()) is None:
        yield title, NO_DATA
        return
    with tempfile.TemporaryDirectory() as scratch:
        (project,) = write_draft(data / "etabs/steel6_dampers/model_v16.e2k", Path(scratch))
        with project.open("a", encoding="utf-8") as file:
            file.write('[tuning]\ncandidates = "perimeter"\n')
        yield _tuning_row(plan, title, project)


def start_up(plan: Plan) -> Iterator[Row]:
    """The commands that should answer at once."""
    flags = "--storeys 3 --period 0.45 --damping 0.3 --alpha 0.15 --dampers 4 --angle 27"
    sizing = ["size", *flags.split(), "--mass", "1010 t", "--sa", "0.52 g"]
    yield command_row(plan, "`--help`", lambda source: fivestep_cost(source, "--help"))
    yield command_row(plan, "`size` from flags", lambda source: fivestep_cost(source, *sizing))
