"""The Cholesky factor of a sparse stiffness matrix, by the multifrontal method.

SciPy has only a sparse LU, which on a wide building takes twice the memory and ten times the time.
Here SciPy chooses the order of the nodes, and LAPACK does the arithmetic on dense fronts.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.linalg.blas import dsyrk, dtrsm, dtrsv
from scipy.linalg.lapack import dpotrf
from scipy.sparse.linalg import splu

from fivestep_core.arrays import Floats, Indices

# Two fronts become one if that stores no more zeros than this, counted in pairs of nodes.
_FREE_ZEROS = 150
_SHARE_OF_ZEROS = 0.05


@dataclass
class _Front:
    """Nodes that are eliminated together, and the later ones that they are coupled to."""

    nodes: list[int]
    border: set[int]
    children: list[_Front] = field(default_factory=list)
    zeros: int = 0

    def take(self, child: _Front) -> None:
        own = len(self.nodes) + len(self.border)
        zeros = self.zeros + child.zeros + len(child.nodes) * (own - len(child.border))
        if zeros > _FREE_ZEROS + _SHARE_OF_ZEROS * own * (len(self.nodes) + len(child.nodes)):
            self.children.append(child)
        else:
            self.nodes, self.zeros = child.nodes + self.nodes, zeros
            self.children += child.children


class _Panel(NamedTuple):
    """Some columns of the factor: the transpose of their diagonal block, and the rows below."""

    own: slice
    pivot: Floats
    border: Indices
    below: Floats


def _minimum_degree_order(links: sparse.csr_array) -> Indices:
    """SciPy gives its ordering only with a factorisation, so it gets an easy matrix to solve."""
    easy = sparse.diags_array(np.diff(links.indptr) + 2.0) - links
    factor = splu(sparse.csc_array(easy), "MMD_AT_PLUS_A", 0.0, options={"SymmetricMode": True})
    return np.argsort(factor.perm_c)


def _fronts(links: sparse.csr_array) -> list[_Front]:
    """For nodes in their order of elimination. Each front comes straight after its descendants."""
    later = sparse.csr_array(sparse.triu(links, 1))
    neighbours = later.indices.tolist()
    waiting = defaultdict[int, list[_Front]](list)
    for node, (start, end) in enumerate(pairwise(later.indptr.tolist())):
        children = sorted(waiting.pop(node, ()), key=lambda child: -len(child.border))
        border = set(neighbours[start:end]).union(*(child.border for child in children))
        border.discard(node)
        front = _Front([node], border)
        for child in children:
            front.take(child)
        waiting[min(border, default=-1)].append(front)
    fronts, stack = [], waiting[-1]
    while stack:
        fronts.append(stack.pop())
        stack += fronts[-1].children
    return fronts[::-1]


def _runs(places: Indices, split: int) -> Iterator[tuple[int, int]]:
    """The stretches of `places` that count up by one, with a break before item `split`."""
    breaks = np.flatnonzero(np.diff(places) != 1) + 1
    return pairwise(sorted({0, split, len(places), *breaks.tolist()}))


def _add_update(update: Floats, places: Indices, columns: Floats, rest: Floats) -> None:
    """Add a child's lower triangle to a front's own `columns`, and to the `rest` of it."""
    width = columns.shape[1]
    split = int(np.searchsorted(places, width))
    for start, end in _runs(places, split):
        target, rows = (
            (columns, places[start:]) if start < split else (rest, places[start:] - width)
        )
        target[rows, rows[0] : rows[0] + end - start] += update[start:, start:end]


class SparseCholesky:
    """A symmetric positive definite matrix, factorised.

    Args:
        matrix: The stiffness of the free freedoms.
        nodes: For each freedom, a number that it shares with the others of its node.

    Raises:
        numpy.linalg.LinAlgError: If the matrix is not positive definite.
    """

    def __init__(self, matrix: sparse.csr_array, nodes: Indices) -> None:
        self._panels: list[_Panel] = []
        self._order = np.zeros(0, np.intp)
        if not len(nodes):
            return
        nodes = np.unique(nodes, return_inverse=True)[1]
        owners = sparse.csr_array((np.ones(len(nodes)), (np.arange(len(nodes)), nodes)))
        links = sparse.csr_array(owners.T @ abs(matrix) @ owners)
        links = sparse.csr_array(links + links.T).sign()
        order = _minimum_degree_order(links)
        fronts = _fronts(links[order][:, order])
        by_node = np.split(np.argsort(nodes, kind="stable"), np.cumsum(np.bincount(nodes))[:-1])
        freedoms = [by_node[node] for node in order.tolist()]
        self._order = np.concatenate([freedoms[node] for front in fronts for node in front.nodes])
        numbers = np.argsort(self._order)
        upper = sparse.csr_array(sparse.triu(matrix[self._order][:, self._order]))
        updates: list[tuple[Indices, Floats]] = []
        for front in fronts:
            border = np.concatenate([numbers[:0], *(freedoms[node] for node in front.border)])
            children = [updates.pop() for _ in front.children]
            width = sum(len(freedoms[node]) for node in front.nodes)
            updates.append(self._eliminate(upper, width, np.sort(numbers[border]), children))

    def _eliminate(
        self,
        upper: sparse.csr_array,
        width: int,
        border: Indices,
        children: list[tuple[Indices, Floats]],
    ) -> tuple[Indices, Floats]:
        """Factorise the next `width` columns, and return what they change on their border."""
        start = self._panels[-1].own.stop if self._panels else 0
        freedoms = np.concatenate([np.arange(start, start + width), border])
        columns = np.zeros((len(freedoms), width))
        rest = np.zeros((len(border), len(border)))
        bounds = upper.indptr[start : start + width + 1]
        rows = np.searchsorted(freedoms, upper.indices[bounds[0] : bounds[-1]])
        columns[rows, np.arange(width).repeat(np.diff(bounds))] = upper.data[bounds[0] : bounds[-1]]
        while children:
            child_border, update = children.pop()
            _add_update(update, np.searchsorted(freedoms, child_border), columns, rest)
        # LAPACK works in place on the transposes, which are in Fortran's order.
        pivot, failed = dpotrf(columns[:width].T, overwrite_a=True, clean=False)
        if failed:
            raise np.linalg.LinAlgError("not positive definite")
        below = columns[width:]
        if len(border):
            below = dtrsm(1.0, pivot, below.T, trans_a=True, overwrite_b=True).T
            rest = dsyrk(-1.0, below.T, 1.0, rest.T, trans=True, overwrite_c=True).T
        self._panels.append(_Panel(slice(start, start + width), pivot, border, below))
        return border, rest

    def solve(self, load: Floats) -> Floats:
        """The displacements under a load."""
        values = load[self._order]
        for own, pivot, border, below in self._panels:
            values[own] = solved = dtrsv(pivot, values[own], trans=1)
            values[border] -= below @ solved
        for own, pivot, border, below in reversed(self._panels):
            values[own] = dtrsv(pivot, values[own] - values[border] @ below)
        shape = np.empty_like(values)
        shape[self._order] = values
        return np.asarray(shape)

    def solve_many(self, loads: Floats) -> Floats:
        """The displacements under each column of `loads`."""
        values = np.ascontiguousarray(loads[self._order])
        for own, pivot, border, below in self._panels:
            values[own] = solved = dtrsm(1.0, pivot, values[own].T, side=1).T
            values[border] -= below @ solved
        for own, pivot, border, below in reversed(self._panels):
            rest = values[own] - below.T @ values[border]
            values[own] = dtrsm(1.0, pivot, rest.T, side=1, trans_a=True).T
        return np.asarray(values[np.argsort(self._order)])
