"""Decorators that compile the loops which run too often for Python.

The machine code is kept on disk. A function is compiled again when its module changes, or any
module of ours that this imports. Importing Numba, and so this module, takes half a second.
"""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar, cast

import numba

from fivestep_core.code_cache import CodeCache

_Function = TypeVar("_Function", bound=Callable[..., Any])


def _compile(function: _Function, **options: Any) -> _Function:
    # No fastmath: with it, freshly compiled code and cached code round differently.
    dispatcher: Any = numba.njit(nogil=True, error_model="numpy", **options)(function)
    # With no writable folder, or no readable source, the function is compiled in every run.
    with suppress(RuntimeError, OSError):
        dispatcher._cache = CodeCache(function)
    return cast(_Function, dispatcher)


def compiled(function: _Function) -> _Function:
    """Compile a function to machine code at its first call. The function may allocate arrays."""
    return _compile(function, _nrt=True)


def compiled_in_place(function: _Function) -> _Function:
    """Compile a function that allocates no arrays. It runs faster, as it counts no references."""
    return _compile(function, _nrt=False)


def inlined(function: _Function) -> _Function:
    """Compile a short function that allocates no arrays, and copy its code into each caller."""
    return _compile(function, _nrt=False, forceinline=True)
