"""What the other devices cost a frame that has only plain viscous dampers."""

from __future__ import annotations

import statistics
import tempfile
from collections.abc import Iterator
from pathlib import Path

from benchmarks.harness import Row, earlier_source, process_cost
from benchmarks.models import SCHOOL

EARLIER = "71987f0"  # the last with no other device
_ROUNDS, _HISTORIES = 5, 300
_SCRIPT = """
import sys, time, fivestep as fs
design = fs.size(sys.argv[1])
motion = fs.motions(sys.argv[1])["x"][0].along
laws = [(damper.c, damper.alpha, damper.k) for damper in design.dampers]
with fs.Batch(jobs=1) as batch:
    modes = batch.modal(design.frame)
    batch.respond(modes, [motion], laws)
    motions = [motion.scaled(1 + number / 1000) for number in range(1, 1 + int(sys.argv[3]))]
    start = time.perf_counter()
    batch.respond(modes, motions, laws)
    open(sys.argv[2], "w").write(str(time.perf_counter() - start))
"""


def viscous_dampers() -> Iterator[Row]:
    """Histories of the school, by this commit and by an earlier one in turn."""
    with earlier_source(EARLIER) as earlier, tempfile.TemporaryDirectory() as scratch:
        timed = Path(scratch, "seconds")

        def seconds(source: Path | None) -> float:
            process_cost("-c", _SCRIPT, SCHOOL, timed, _HISTORIES, source=source)
            return float(timed.read_text(encoding="utf-8"))

        ratios = [seconds(None) / seconds(earlier) for _ in range(_ROUNDS)]
    yield (
        f"{_HISTORIES} histories of the school, with plain viscous dampers",
        f"{statistics.median(ratios):.2f} times the time of {EARLIER} "
        f"({min(ratios):.2f} to {max(ratios):.2f} in {_ROUNDS} rounds)",
        "No slower",
    )
