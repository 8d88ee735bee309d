"""Compiles the loops that run too often for Python. Importing it takes half a second."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

_Function = TypeVar("_Function", bound=Callable[..., Any])


def _compile(function: _Function, **options: Any) -> _Function:
    # No fastmath: with it, freshly compiled code and cached code round differently.
    options.update(nogil=True, error_model="numpy")
    try:
        return cast(_Function, numba.njit(cache=True, **options)(function))
    except RuntimeError:  # neither the installation nor the user's cache folder is writable
        return cast(_Function, numba.njit(**options)(function))


def compiled(function: _Function) -> _Function:
    """The function in machine code, which is kept on disk for the next run."""
    return _compile(function, _nrt=True)


def compiled_in_place(function: _Function) -> _Function:
    """Likewise, for one that makes no new array. It need not count references, which is slow."""
    return _compile(function, _nrt=False)


def inlined(function: _Function) -> _Function:
    """Likewise, for one of a few instructions, which is cheaper to repeat than to call."""
    return _compile(function, _nrt=False, forceinline=True)
