"""An executor that runs each task in a silent worker process of its own.

OpenSees ends its process on some errors, prints from C++ and leaks memory. One process for each
running task means that a crash names its task and harms no other.
"""

from __future__ import annotations

import importlib
import os
import signal
import threading
import time
from collections.abc import Callable
from concurrent.futures import BrokenExecutor, Future, ThreadPoolExecutor
from contextlib import suppress
from typing import Any, TypeVar

import psutil

from builders.runtime import opensees, silence
from fivestep_core.errors import AnalysisError

_Result = TypeVar("_Result")
_TASKS_PER_PROCESS = 25
_PARENT_CHECK_SECONDS = 0.5
_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")


def _end_with(parent: psutil.Process) -> None:
    with suppress(psutil.Error):
        while parent.is_running() and parent.status() != psutil.STATUS_ZOMBIE:
            time.sleep(_PARENT_CHECK_SECONDS)
    os._exit(1)


def _start_worker(parent_id: int) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent handles Ctrl-C
    silence()
    # A parent that is killed cannot end its workers. loky's trackers end with the last of them.
    try:
        parent = psutil.Process(parent_id)
    except psutil.NoSuchProcess:
        os._exit(1)
    threading.Thread(target=_end_with, args=(parent,), daemon=True).start()


def preload(module: str) -> None:
    """Import OpenSees and the module with this name, which a worker's next task will need."""
    importlib.import_module(module)
    opensees()


class IsolatedExecutor(ThreadPoolExecutor):
    """Runs up to `workers` tasks at once. A process is replaced after a few tasks."""

    def __init__(self, workers: int) -> None:
        super().__init__(workers)
        self._lock = threading.Lock()
        self._closed = False
        self._idle: list[Any] = []
        self._uses: dict[Any, int] = {}

    def _borrow(self) -> Any:
        # Unlike multiprocessing, loky does not run the user's script again in each worker.
        # It kills them through psutil, without which it would need `pgrep` on the PATH.
        from loky import ProcessPoolExecutor

        if self._closed:
            raise AnalysisError("the run was stopped")
        if self._idle:
            return self._idle.pop()
        return ProcessPoolExecutor(
            1, initializer=_start_worker, initargs=(os.getpid(),), env=_ONE_THREAD
        )

    def _in_process(self, task: Callable[..., _Result], *args: Any, **kwargs: Any) -> _Result:
        with self._lock:
            process = self._borrow()
            self._uses[process] = self._uses.get(process, 0) + 1
            future: Future[_Result] = process.submit(task, *args, **kwargs)
        crashed = isinstance(future.exception(), BrokenExecutor)
        with self._lock:
            if not self._closed:
                if crashed or self._uses[process] >= _TASKS_PER_PROCESS:
                    del self._uses[process]
                    process.shutdown(kill_workers=True)
                else:
                    self._idle.append(process)
        if crashed:
            raise AnalysisError("its worker process crashed or was killed")
        return future.result()

    def submit(self, fn: Callable[..., _Result], /, *args: Any, **kwargs: Any) -> Future[_Result]:
        """Run a task in a worker process. If that crashes, the future holds an `AnalysisError`."""
        return super().submit(self._in_process, fn, *args, **kwargs)

    def end_idle(self) -> None:
        """End the processes that have no task, to free their memory."""
        with self._lock:
            while self._idle and not self._closed:
                process = self._idle.pop()
                del self._uses[process]
                process.shutdown(kill_workers=True)

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        """End the workers. With `cancel_futures`, running tasks are killed too."""
        super().shutdown(wait=not cancel_futures, cancel_futures=cancel_futures)
        with self._lock:
            self._closed = True
            for process in self._uses:
                process.shutdown(kill_workers=True)
        super().shutdown(wait=wait)
