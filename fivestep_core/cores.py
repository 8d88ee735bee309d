"""Shares compiled work, other than histories, among the cores that the user allows."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

_Item = TypeVar("_Item")
_Result = TypeVar("_Result")
_THREADS: ContextVar[Executor | None] = ContextVar("threads", default=None)


@contextmanager
def sharing_work(threads: Executor) -> Iterator[None]:
    """Inside this block, `side_by_side` uses these threads."""
    token = _THREADS.set(threads)
    try:
        yield
    finally:
        _THREADS.reset(token)


def side_by_side(task: Callable[[_Item], _Result], items: Iterable[_Item]) -> Iterator[_Result]:
    """The task's result for each item, in order. Outside `sharing_work`, it uses one core."""
    threads = _THREADS.get()
    return map(task, items) if threads is None else threads.map(task, items)
