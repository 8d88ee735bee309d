"""The one place that imports OpenSeesPy, and only when a model is run."""

from __future__ import annotations

import ctypes
import importlib.util
import os
import platform
import sys
from collections.abc import Iterable
from functools import cache
from pathlib import Path
from typing import Any

from builders.commands import Command, Stretch
from fivestep_core.errors import AnalysisError

# The 3.7 Linux wheel ships these, but its LAPACK cannot find them unless they are loaded first.
BUNDLED_LIBRARIES = ("libquadmath.so.0", "libgfortran.so.4", "libblas.so.3")
_ANY_SYSTEM = "Use 64-bit Python 3.12 on x86-64 Linux, Windows or an Apple-silicon Mac."
_ADVICE = {
    "Linux": "Use Python 3.11, 3.12 or 3.13, on a Linux with glibc (Alpine has none).",
    "Windows": "On Windows, use 64-bit Python 3.12.",
    "Darwin": "On a Mac, use an Apple-silicon (arm64) build of Python 3.12.",
}


def _load_bundled_libraries() -> None:
    wheel = importlib.util.find_spec("openseespylinux")
    if wheel is not None and wheel.origin is not None:
        paths = [Path(wheel.origin).parent / "lib" / name for name in BUNDLED_LIBRARIES]
        if all(path.exists() for path in paths):
            for path in paths:
                ctypes.CDLL(str(path))


@cache
def opensees() -> Any:
    """The `openseespy.opensees` module."""
    linux = platform.system() == "Linux"
    if linux and platform.machine() not in ("x86_64", "AMD64"):
        raise AnalysisError(
            "OpenSeesPy's Linux build is for x86-64 only, and this machine is "
            f"{platform.machine()}. Reading, converting and sizing from flags work here; analyses "
            "need Python 3.11, 3.12 or 3.13 on x86-64."
        )
    try:
        if linux:
            _load_bundled_libraries()
        import openseespy.opensees as ops
    except (ImportError, OSError, RuntimeError) as error:
        raise AnalysisError(
            f"OpenSeesPy could not be loaded on Python {platform.python_version()} "
            f"({error.__context__ or error}). {_ADVICE.get(platform.system(), _ANY_SYSTEM)}"
        ) from error
    return ops


def _measured(ops: Any, stretch: Stretch) -> float:
    _, first, second, *axis = stretch.words
    moves = zip(axis, ops.nodeDisp(int(first)), ops.nodeDisp(int(second)), strict=False)
    return float(sum(float(share) * (far - near) for share, near, far in moves))


def execute(commands: Iterable[Command], answers: dict[str, Any] | None = None) -> Any:
    """Run commands in this process's one OpenSees domain, and return the module.

    `answers` receives what the last command of each name returned.
    """
    ops = opensees()
    for name, args, comment in commands:
        if name:
            is_measured = args and isinstance(args[-1], Stretch)
            values = (*args[:-1], _measured(ops, Stretch(args[-1]))) if is_measured else args
            try:
                answer = getattr(ops, name)(*values)
            except ops.OpenSeesError as error:
                shown = " ".join(map(str, (name, *args[:8])))
                raise AnalysisError(f"OpenSees refused: {shown} {comment}".strip()) from error
            if answers is not None:
                answers[name] = answer
    return ops


def silence() -> None:
    """Discard all that this process prints. OpenSees writes to the streams from C++."""
    for stream in (sys.stdout, sys.stderr):
        if stream is not None:
            stream.flush()
    sink = os.open(os.devnull, os.O_WRONLY)
    os.dup2(sink, 1)
    os.dup2(sink, 2)
