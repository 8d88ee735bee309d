"""The time of `fivestep tune`, against that of `verify` on the same project."""

from __future__ import annotations

import json
import os
import tempfile
from collections.abc import Iterator
from pathlib import Path

from benchmarks.harness import Row, process_cost
from benchmarks.models import SCHOOL
from fivestep.project_file.draft import write_draft

_SIX_STOREYS = "etabs/steel6_dampers/model_v16.e2k"


def _row(title: str, project: Path, scratch: Path, goal: str) -> Row:
    once, _ = process_cost("-m", "fivestep", "verify", project, "--out", scratch / "verified")
    tuned, _ = process_cost("-m", "fivestep", "tune", project, "--out", scratch / "tuned")
    found = json.loads((scratch / "tuned" / "tuning.json").read_text(encoding="utf-8"))
    saving = 1 - found["total_force"]["tuned"] / found["total_force"]["direct"]
    outcome = f"{saving:.0%} less force" if found["targets_met"] else "targets not met"
    return (
        title,
        f"{tuned / once:.1f} runs of `verify` ({tuned:.0f} s against {once:.0f} s); {outcome}",
        goal,
    )


def tuning() -> Iterator[Row]:
    """The school as it is."""
    with tempfile.TemporaryDirectory() as scratch:
        yield _row("`tune` of the school", SCHOOL, Path(scratch), "3 runs")


def placement() -> Iterator[Row]:
    """A public ETABS building as `init` drafts it, with every perimeter bay as a candidate."""
    title, goal = "`tune` of six storeys from ETABS, to EN 1998-1, in any perimeter bay", "50 runs"
    if not (data := os.environ.get("FIVESTEP_REFERENCE_DATA")):
        yield title, "skipped: needs FIVESTEP_REFERENCE_DATA", goal
        return
    with tempfile.TemporaryDirectory() as scratch:
        (project,) = write_draft(Path(data) / _SIX_STOREYS, Path(scratch))
        with project.open("a", encoding="utf-8") as file:
            file.write('[tuning]\ncandidates = "perimeter"\n')
        yield _row(title, project, Path(scratch), goal)
