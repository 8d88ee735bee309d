"""Times tasks and whole processes, in turns."""

from __future__ import annotations

import io
import os
import statistics
import subprocess
import sys
import tempfile
import time
import zipfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path
from typing import NamedTuple, TypeVar

import psutil

Row = tuple[str, str]  # title and measurement
RAYLEIGH_PERIODS = (0.8, 0.47)
REPOSITORY = Path(__file__).parents[1]
NO_DATA = "not run: FIVESTEP_REFERENCE_DATA is not set"
_SECONDS_BETWEEN_LOOKS = 0.5  # at the memory
_Value = TypeVar("_Value")

# Runs a command. Prints its seconds, and on Linux the peak kB of the largest process under it.
_WATCH = """
import subprocess, sys, time
start = time.perf_counter()
code = subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL).returncode
seconds, memory = time.perf_counter() - start, 0
if sys.platform == "linux":
    import resource
    memory = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss
print(seconds, memory)
sys.exit(code)
"""


class Plan(NamedTuple):
    """How often each side is timed, and any earlier commit to set whole commands beside."""

    rounds: int = 3
    against: str | None = None

    def in_turns(self, *sides: Callable[[], _Value]) -> list[list[_Value]]:
        """Each side's result in every round. They alternate, so a busy machine slows all alike."""
        rounds = [[side() for side in sides] for _ in range(self.rounds)]
        return [list(results) for results in zip(*rounds, strict=True)]


class Cost(NamedTuple):
    """The time of a whole process in s, and its peak memory with its workers' in MB."""

    seconds: float
    memory: float


def _rounded(value: float) -> str:
    return f"{value:.0f}" if value >= 100 else f"{value:.3g}"


def spread(values: Iterable[float], unit: str) -> str:
    """The median with its range, such as "4.2 s (4.1 to 4.6)"."""
    low, *_, high = (ordered := sorted(values)) * 2
    median = f"{_rounded(statistics.median(ordered))} {unit}"
    return median if len(ordered) == 1 else f"{median} ({_rounded(low)} to {_rounded(high)})"


def times_faster(ours: Sequence[float], theirs: Sequence[float]) -> str:
    """The ratio of the two sides' seconds in each round, and the median seconds of each."""
    ratios = (slow / fast for fast, slow in zip(ours, theirs, strict=True))
    own, other = (_rounded(statistics.median(side)) for side in (ours, theirs))
    return f"{spread(ratios, 'times')}: {own} s against {other} s"


def reference_data() -> Path | None:
    """The folder of the public models and records, if FIVESTEP_REFERENCE_DATA names one."""
    return Path(data).resolve() if (data := os.environ.get("FIVESTEP_REFERENCE_DATA")) else None


@contextmanager
def one_core(is_wanted: bool = True) -> Iterator[None]:
    """Keep this process, and those that it starts, on one core. Only Linux can."""
    if not (is_wanted and hasattr(os, "sched_setaffinity")):
        yield
        return
    allowed = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {min(allowed)})
    try:
        yield
    finally:
        os.sched_setaffinity(0, allowed)


def mean_time(task: Callable[[], object], seconds: float = 2.0) -> float:
    """The mean time of a task in s, over as many runs as fill these seconds."""
    start, runs = time.perf_counter(), 0
    while (elapsed := time.perf_counter() - start) < seconds:
        task()
        runs += 1
    return elapsed / runs


def earlier_source(commit: str) -> Path:
    """A folder under build/ with the packages of a commit. It keeps its compiled code."""
    folder = REPOSITORY / "build" / "benchmarks" / commit
    if not folder.exists():
        command = ["git", "archive", "--format=zip", commit]
        archive = subprocess.run(command, cwd=REPOSITORY, capture_output=True, check=True).stdout
        zipfile.ZipFile(io.BytesIO(archive)).extractall(folder)
    return folder


def _memory_under(parent: psutil.Popen) -> float:
    """Of all the processes under this one, in MB. Pages that they share count once."""
    total = 0
    with suppress(psutil.Error):
        for process in parent.children(recursive=True):
            with suppress(psutil.Error):
                memory = process.memory_full_info()
                total += getattr(memory, "pss", memory.uss)
    return total / 1e6


def process_cost(*arguments: object, source: Path = REPOSITORY) -> Cost:
    """The cost of Python with these arguments, and with the packages in the folder `source`."""
    command = [sys.executable, "-S", "-c", _WATCH, sys.executable, *map(str, arguments)]
    # An installed package is not compiled anew for each run.
    environment = {k: v for k, v in os.environ.items() if k != "PYTHONDONTWRITEBYTECODE"}
    environment["PYTHONPATH"] = str(source)
    with tempfile.TemporaryFile("w+") as output, tempfile.TemporaryFile("w+") as errors:
        watch = psutil.Popen(command, cwd=source, env=environment, stdout=output, stderr=errors)
        together = 0.0
        while watch.poll() is None:
            together = max(together, _memory_under(watch))
            time.sleep(_SECONDS_BETWEEN_LOOKS)
        output.seek(0)
        errors.seek(0)
        if "Traceback" in (messages := errors.read()) or watch.returncode not in (0, 1):
            raise RuntimeError(messages)
        seconds, largest = map(float, output.read().split())
    return Cost(seconds, max(together, largest / 1e3))


def command_row(plan: Plan, title: str, command: Callable[[Path], Cost]) -> Row:
    """Times a command, which takes the folder of its packages, here and at the plan's commit."""
    sources = [REPOSITORY, *([earlier_source(plan.against)] if plan.against else [])]
    ours, *earlier = plan.in_turns(*(partial(command, source) for source in sources))
    seconds = [cost.seconds for cost in ours]
    measured = f"{spread(seconds, 's')}; {max(cost.memory for cost in ours):.0f} MB"
    for costs in earlier:
        ratio = times_faster(seconds, [cost.seconds for cost in costs])
        measured += f". Beside {plan.against}, {ratio} and {max(c.memory for c in costs):.0f} MB"
    return title, measured
