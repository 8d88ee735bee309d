"""Runs independent jobs on local cores or a Dask cluster, and skips those already finished."""

from __future__ import annotations

import threading
from collections.abc import Callable, Collection, Hashable, Iterable
from concurrent.futures import FIRST_COMPLETED, Executor, Future, ThreadPoolExecutor, wait
from contextlib import ExitStack
from pathlib import Path
from typing import Any, NamedTuple, Protocol, Self, TypeVar

import numpy as np
from threadpoolctl import threadpool_limits

from fivestep_core.arrays import Floats
from fivestep_core.cores import sharing_work
from fivestep_core.errors import AnalysisError, FivestepError, InputError
from fivestep_core.motions.excitation import Excitation
from fivestep_core.notices import Forecast
from verification.analysis.execution.cluster import Cluster
from verification.analysis.execution.processes import IsolatedExecutor, preload
from verification.analysis.execution.store import HistoryStore, history_key
from verification.analysis.history import History, Outcome
from verification.analysis.stopping import obey

_Result = TypeVar("_Result")
_LARGEST_KEPT_ARRAY = 12_000_000  # bytes; each thread then keeps up to twice this

# Called with a stage's title, the jobs done and the jobs in all.
Progress = Callable[[str, int, int], None]


class Solver(Protocol):
    """A model that an engine has prepared. `fingerprint` is a hash of all that it depends on."""

    fingerprint: str
    isolated: bool  # whether it needs a process of its own
    seconds_per_step: float  # a rough guess, for warning of a long wait

    def run(self, excitation: Excitation) -> History:
        """One history, from rest. Raises `AnalysisError` if it does not converge."""


class Job(NamedTuple):
    """One history to run."""

    title: str  # the model and direction, for messages
    solver: Solver
    excitation: Excitation

    @property
    def seconds(self) -> float:
        """A rough guess of its time on one core."""
        return self.solver.seconds_per_step * self.excitation.steps


def _keep_freed_memory() -> None:
    """Let each history use the memory that the last one freed, which saves a fifth of its time.

    glibc hands freed memory back to the system unless it has seen a larger array come and go.
    """
    np.empty(_LARGEST_KEPT_ARRAY, np.uint8)


def _has_failed(future: Future[History]) -> bool:
    return future.cancelled() or future.exception() is not None


def _result_of(future: Future[_Result], title: str) -> _Result:
    error = future.exception()
    if error is None:
        return future.result()
    if isinstance(error, InputError):
        raise error
    cause = str(error) if isinstance(error, FivestepError) else f"{type(error).__name__}: {error}"
    raise AnalysisError(f"{title}: {cause.rstrip('.')}.") from error


class Runner:
    """Runs histories and other analyses. Use it in a `with` block, which ends its workers.

    With `opensees_only`, static solutions and modes come from OpenSees too.
    """

    def __init__(
        self,
        jobs: int | None = None,
        *,
        scheduler: str | None = None,
        executor: Executor | None = None,
        store: Path | None = None,
        progress: Progress | None = None,
        opensees_only: bool = False,
    ) -> None:
        from loky import cpu_count

        if jobs is not None and jobs < 1:
            raise InputError(f"jobs must be 1 or more, not {jobs}.")
        self._workers: int = jobs or cpu_count()
        self._scheduler, self._remote = scheduler, executor
        self._cluster: Cluster | None = None
        self._store = None if store is None else HistoryStore(store)
        self._progress = progress or (lambda title, done, total: None)
        self._finished: dict[str, History] = {}
        self._started: dict[str, Future[History]] = {}
        self._asked_for: set[str] = set()
        self._cleanup = ExitStack()
        self._whole_job: Forecast | None = None
        self._work_expected = self._work_done = 0.0  # in the seconds that the jobs guess
        self.opensees_only = opensees_only
        self.shell_matrices: dict[Hashable, Floats] = {}  # by shape, for every frame of this run
        self.ran = self.reused = 0

    def __enter__(self) -> Self:
        if self._scheduler is not None:
            self._cluster = Cluster(self._scheduler, is_resumable=self._store is not None)
            self._cleanup.callback(self._cluster.close)
            self._remote = self._cluster.executor
        if self._store:
            self._cleanup.callback(self._store.close)
        # One thread a job keeps results independent of the number of workers.
        self._cleanup.enter_context(threadpool_limits(1))
        _keep_freed_memory()
        stop = threading.Event()
        self._threads = ThreadPoolExecutor(self._workers, initializer=obey, initargs=(stop,))
        self._cleanup.enter_context(sharing_work(self._threads))
        self._processes = IsolatedExecutor(self._workers)
        self._early = ThreadPoolExecutor(1)
        # A thread that is compiling cannot be stopped, so none is waited for.
        self._cleanup.callback(self._threads.shutdown, wait=False, cancel_futures=True)
        self._cleanup.callback(self._processes.shutdown, cancel_futures=True)
        self._cleanup.callback(self._early.shutdown, wait=False, cancel_futures=True)
        self._cleanup.callback(stop.set)
        return self

    def __exit__(self, *details: object) -> None:
        self._cleanup.close()

    @property
    def has_spare_core(self) -> bool:
        """Whether the user allows more than one local core."""
        return self._workers > 1

    def start_worker(self, module: str) -> None:
        """Start a worker process on a spare core, so that it is ready when it is needed.

        It imports OpenSees and the module with this name. Nothing waits for it.
        """
        if self.has_spare_core and self._remote is None:
            self._processes.submit(preload, module)

    def in_worker(self, title: str, task: Callable[..., _Result], *args: Any) -> _Result:
        """Run one task that needs OpenSees, in a local worker process."""
        self._progress(title, 0, 1)
        result = _result_of(self._processes.submit(task, *args), title)
        self._progress(title, 1, 1)
        return result

    def in_process(self, title: str, task: Callable[[], _Result]) -> _Result:
        """Run one task here, with its progress and its errors reported as a worker's are."""
        self._progress(title, 0, 1)
        try:
            result = task()
        except AnalysisError as error:
            raise AnalysisError(f"{title}: {str(error).rstrip('.')}.") from error
        except MemoryError:
            raise AnalysisError(f"{title}: the model needs more memory than there is.") from None
        self._progress(title, 1, 1)
        return result

    def _recall(self, key: str, job: Job) -> bool:
        if key not in self._finished and self._store and (stored := self._store.load(key)):
            self._finished[key] = stored
            self.reused += 1
            self._work_done += job.seconds
        return key in self._finished

    def _submit(self, job: Job) -> Future[History]:
        local = self._processes if job.solver.isolated else self._threads
        try:
            return (self._remote or local).submit(job.solver.run, job.excitation)
        except Exception:
            self._check_cluster(at_once=True)
            raise

    def start(self, jobs: Iterable[Job]) -> None:
        """Start histories that `run` will ask for later, if there is a spare core.

        To save memory they run one at a time, and their worker process then ends. `run` takes
        over any that have not begun by then.
        """
        if not self.has_spare_core or self._remote is not None:
            return
        for job in jobs:
            key = history_key(job.solver.fingerprint, job.excitation)
            if key not in self._started and not self._recall(key, job):
                self._started[key] = self._early.submit(lambda own: self._submit(own).result(), job)
        self._early.submit(self._processes.end_idle)

    def _future_of(self, key: str, job: Job) -> Future[History]:
        started = self._started.pop(key, None)
        return self._submit(job) if started is None or started.cancel() else started

    def _check_cluster(self, at_once: bool = False) -> None:
        if self._cluster is not None:
            self._cluster.check(at_once)

    def _collect(self, key: str, job: Job, future: Future[History]) -> Outcome:
        if _has_failed(future):
            self._check_cluster(at_once=True)  # the fault may be the cluster's, not the history's
        if future.cancelled():
            raise AnalysisError(f"{job.title}: the executor cancelled a history.")
        try:
            history = _result_of(future, f'{job.title}, record "{job.excitation.name}"')
        except AnalysisError as error:
            return Outcome("failed", cause=str(error))
        self._finished[key] = history
        self.ran += 1
        self._work_done += job.seconds
        if self._store:
            self._store.save(key, history)
        return Outcome.of(history)

    def expect(self, job: str, core_seconds: float, besides: float = 0.0) -> None:
        """Forecast a job of many stages, from the speed of its first histories.

        Args:
            job: What is being done, in words for the user.
            core_seconds: The sum of `Job.seconds` over all the histories that it is likely to run.
            besides: The time in s on one core of other work, whose speed those histories do not
                tell.
        """
        forecast = Forecast(job, self._guess(core_seconds), self._guess(besides))
        self._whole_job = forecast if core_seconds else None
        self._work_expected, self._work_done = core_seconds, 0.0

    def _guess(self, core_seconds: float) -> float:
        """A cluster's size is unknown, so its time is judged from its progress alone."""
        return 0.0 if self._remote else core_seconds / self._workers

    def _has_room(self, running: Collection[Job]) -> bool:
        """Whether to prepare another job. Solvers are large, so usually only one waits."""
        solvers = {id(job.solver) for job in running}
        is_short = len(running) < 2 * self._workers or len(solvers) == 1
        return is_short or self._remote is not None

    def run(self, stage: str, jobs: Iterable[Job], count: int | None = None) -> list[Outcome]:
        """Run histories side by side. One that fails stops no other.

        Args:
            stage: A title for the progress bar.
            jobs: They start in this order, and the outcomes are in this order.
            count: The number of jobs. With it, `jobs` is read only as the cores need work, so that
                a generator can prepare the next model while the last one runs.
        """
        if count is None:
            count = len(jobs := list(jobs))
        coming, keys = iter(jobs), list[str]()
        outcomes: dict[str, Outcome] = {}
        running: dict[str, Job] = {}
        futures: dict[Future[History], str] = {}
        forecast, work = None, 0.0
        try:
            while futures or len(keys) < count:
                while len(keys) < count and self._has_room(running.values()):
                    job = next(coming)
                    keys.append(key := history_key(job.solver.fingerprint, job.excitation))
                    self._asked_for.add(key)
                    if key in running or key in outcomes:
                        continue
                    if self._recall(key, job):
                        outcomes[key] = Outcome.of(self._finished[key])
                    else:
                        running[key], work = job, work + job.seconds
                        futures[self._future_of(key, job)] = key
                if not futures:
                    break
                self._progress(stage, len(keys) - len(futures), count)
                in_all = work * count / len(keys)  # the jobs to come are taken to be like these
                if forecast is None:
                    guess = self._guess(in_all * max(self._workers / len(futures), 1))
                    forecast = Forecast(f"{stage}, {count} histories", guess)
                # The timeout lets Ctrl-C through on Windows.
                done, _ = wait(futures, timeout=0.5, return_when=FIRST_COMPLETED)
                # Finished histories are stored first, since a failure may end the run.
                for future in sorted(done, key=_has_failed):
                    key = futures.pop(future)
                    outcomes[key] = self._collect(key, running.pop(key), future)
                self._check_cluster()
                left = sum(job.seconds for job in running.values())
                forecast.update(max(work - left, 0.0) / in_all if outcomes else 0.0)
                if self._whole_job is not None:
                    self._whole_job.update(self._work_done / self._work_expected)
        finally:
            for future in futures:
                future.cancel()
        self._progress(stage, count, count)
        return [outcomes[key] for key in keys]

    def remember(self, fingerprint: str, analyse: Callable[[], History]) -> History:
        """The stored result of an analysis that has no record, or else that of running it now.

        `fingerprint` is a hash of all that determines the result.
        """
        self._asked_for.add(key := history_key(fingerprint))
        if self._store and (stored := self._store.load(key)):
            return stored
        result = analyse()
        if self._store:
            self._store.save(key, result)
        return result

    def prune_store(self) -> None:
        """Remove the stored histories that this runner has not been asked for."""
        if self._store:
            self._store.prune(self._asked_for)

    def forget(self) -> None:
        """Release the results held in memory."""
        self._finished.clear()
        self.shell_matrices.clear()
