"""A mixed-integer linear program, built row by row and solved by SciPy's HiGHS."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from concurrent.futures import Executor
from contextlib import contextmanager

import numpy as np
from scipy import sparse

from fivestep_core.arrays import Floats
from verification.analysis.execution.processes import IsolatedExecutor

# A count, and not a time, so that every machine finds the same design.
_MOST_NODES = 200


def _load_solver() -> None:
    import scipy.optimize  # noqa: F401


@contextmanager
def solver_process() -> Iterator[Executor]:
    """A process to solve in, since HiGHS sometimes prints to the terminal. It starts at once."""
    with IsolatedExecutor(1, tasks_per_process=math.inf) as process:
        process.submit(_load_solver)
        yield process


class Program:
    """Minimises the sum of each variable times its cost. Variables are known by their numbers."""

    def __init__(self) -> None:
        self._variables: list[tuple[float, float, bool]] = []
        self._rows: list[Mapping[int, float]] = []
        self._limits: list[tuple[float, float]] = []

    def choice(self, cost: float = 0.0) -> int:
        """A new variable that is 0 or 1."""
        self._variables.append((cost, 1.0, True))
        return len(self._variables) - 1

    def amount(self, cost: float = 0.0) -> int:
        """A new variable that is zero or more."""
        self._variables.append((cost, math.inf, False))
        return len(self._variables) - 1

    def require(
        self, terms: Mapping[int, float], least: float = -math.inf, most: float = math.inf
    ) -> None:
        """Keep a weighted sum of variables between two limits."""
        self._rows.append(terms)
        self._limits.append((least, most))

    def solve(self, gap: float) -> Floats | None:
        """Every variable, within this share of the least cost; None if no values are allowed."""
        from scipy.optimize import Bounds, LinearConstraint, milp

        matrix = np.zeros((len(self._rows), len(self._variables)))
        for row, terms in zip(matrix, self._rows, strict=True):
            row[list(terms)] = list(terms.values())
        matrix[np.abs(matrix) < 1e-7] = 0.0
        costs, upper, is_whole = np.array(self._variables).T
        least, most = np.array(self._limits).T
        return milp(
            costs,
            integrality=is_whole.astype(int),
            bounds=Bounds(0.0, upper),
            constraints=LinearConstraint(sparse.csr_array(matrix), least, most),
            options={"mip_rel_gap": gap, "node_limit": _MOST_NODES},
        ).x
