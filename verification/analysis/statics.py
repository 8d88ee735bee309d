"""Runs a static or modal task on the solver that the runner asks for."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, TypeVar

from builders.opensees_statics import OpenSeesStatics
from builders.script_model.statics import ScriptStatics
from builders.shell_matrices import ShellMatrices, ShellShape, shape_matrices
from builders.sparse_statics import SparseSolver
from fivestep_core.arrays import Floats
from fivestep_core.structure.structure import Structure
from verification.analysis.execution.runner import Runner

_Result = TypeVar("_Result")


def run_in_opensees(
    runner: Runner, title: str, task: Callable[..., _Result], structure: Structure, *args: Any
) -> _Result:
    """Run `task(solver, *args)`, with the structure's OpenSees model as the solver."""
    return runner.in_worker(title, lambda: task(OpenSeesStatics(structure), *args))


def run_sparse(
    runner: Runner, title: str, task: Callable[..., _Result], structure: Structure, *args: Any
) -> _Result:
    """Run `task(solver, *args)` with our own sparse solver."""
    if (script := structure.frame.script) is not None:
        return runner.in_process(title, lambda: task(ScriptStatics(structure, script), *args))

    def form(shapes: Sequence[ShellShape]) -> list[Floats]:
        known = runner.shell_matrices
        if missing := [shape for shape in shapes if shape not in known]:
            matrices = runner.in_worker("Shell elements", shape_matrices, missing)
            known.update(zip(missing, matrices, strict=True))
        return [known[shape] for shape in shapes]

    shells = ShellMatrices(structure, form)
    return runner.in_process(title, lambda: task(SparseSolver(structure, shells), *args))


def run_statics(
    runner: Runner, title: str, task: Callable[..., _Result], structure: Structure, *args: Any
) -> _Result:
    """Run `task(solver, *args)` with our sparse solver, unless the runner is for OpenSees alone."""
    run = run_in_opensees if runner.opensees_only and not structure.frame.script else run_sparse
    return run(runner, title, task, structure, *args)
