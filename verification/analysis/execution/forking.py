"""Runs one task of plain Python on a second core, in a copy of this process.

Threads cannot share such work, and a new process would first have to import and be sent everything.
"""

from __future__ import annotations

import os
import pickle
import signal
import sys
import threading
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import NoReturn, TypeVar

_Result = TypeVar("_Result")
_ALLOWED = threading.Event()
# A copy takes a sixth as much again. A larger run spends little of its time on such a task.
_MOST_MEMORY = 550e6  # bytes


def allow_forks() -> None:
    """Say that this process runs only fivestep. Another program's threads make a copy unsafe."""
    _ALLOWED.set()


def _is_small() -> bool:
    import psutil  # not at the top, so that the command line starts at once

    return bool(psutil.Process().memory_info().rss < _MOST_MEMORY)


def _answer(task: Callable[[], object], pipe: int) -> NoReturn:
    """In the copy: send the task's result, and end with none of the original's cleaning up."""
    try:
        signal.signal(signal.SIGINT, signal.SIG_IGN)  # the original handles Ctrl-C
        sys.stdout, sys.stderr = sys.__stdout__, sys.__stderr__  # the progress bar may hold a lock
        with os.fdopen(pipe, "wb") as file:
            file.write(pickle.dumps(task()))
    finally:
        os._exit(0)


@contextmanager
def beside(task: Callable[[], _Result], has_spare_core: bool) -> Iterator[Callable[[], _Result]]:
    """Start a task that changes nothing, and give a function that waits for its result.

    That function runs the task itself if no copy can be made, or if the copy fails. So the result
    and any error are the same on every system. No history may be running when the block starts.
    """
    copy = None
    if sys.platform == "linux" and has_spare_core and _ALLOWED.is_set() and _is_small():
        reading, writing = os.pipe()
        # Python warns of our other threads, which are idle.
        with suppress(OSError), warnings.catch_warnings(action="ignore"):
            copy = os.fork()
        if copy == 0:
            os.close(reading)
            _answer(task, writing)
        os.close(writing)
        if copy is None:
            os.close(reading)
    if copy is None:
        yield task
        return

    def wait() -> _Result:
        try:
            result: _Result = pickle.loads(answer.read())
        except (EOFError, pickle.UnpicklingError):
            return task()
        return result

    try:
        with os.fdopen(reading, "rb") as answer:
            yield wait
    finally:
        with suppress(OSError):
            os.kill(copy, signal.SIGKILL)
            os.waitpid(copy, 0)
