"""Reads the nodes, elements, masses, loads and stiffness of a live OpenSees model.

Everything here is in the script's own units and axes.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import reverse_cuthill_mckee

from fivestep_core.arrays import Flags, Floats, Indices

# OpenSees hands out only a dense matrix, so a large model is read in parts of about this size.
_FREEDOMS_AT_A_TIME = 700
NO_KIND = -1


class Element(NamedTuple):
    """An element, by its tag, OpenSees's name for its class, and the numbers of its nodes."""

    tag: int
    kind: str
    nodes: tuple[int, ...]


class Domain(NamedTuple):
    """The nodes in the order of their tags. Their degrees of freedom are numbered node by node.

    Attributes:
        dimensions: 2 or 3.
        tags: The tag of each node.
        places: Three coordinates of each node.
        counts: How many degrees of freedom each node has.
        kinds: The kind of each degree of freedom: 0 to 2 for a movement along an axis, 3 to 5 for a
            rotation about one, and `NO_KIND` for any other, such as a panel zone's shear.
        fixed: Whether a support holds each degree of freedom.
        elements: The elements, in the order of their tags.
    """

    dimensions: int
    tags: Indices
    places: Floats
    counts: Indices
    kinds: Indices
    fixed: Flags
    elements: tuple[Element, ...]

    @property
    def starts(self) -> Indices:
        """The number of each node's first degree of freedom."""
        return np.cumsum(self.counts) - self.counts

    @property
    def owners(self) -> Indices:
        """The number of the node that each degree of freedom belongs to."""
        return np.repeat(np.arange(len(self.tags)), self.counts)

    def values(self, read: Any) -> Floats:
        """What a function such as `nodeDisp` gives on every degree of freedom."""
        return np.array([value for tag in self.tags.tolist() for value in read(tag)], dtype=float)


def _kinds(dimensions: int, count: int) -> list[int]:
    usual = [0, 1, 5] if dimensions == 2 else [0, 1, 2, 3, 4, 5][: 6 if count >= 6 else 3]
    return [*usual, *[NO_KIND] * count][:count]


def read_domain(ops: Any) -> Domain:
    """The nodes, supports and elements of the live model."""
    tags = sorted(ops.getNodeTags())
    number = {tag: at for at, tag in enumerate(tags)}
    places = [ops.nodeCoord(tag) for tag in tags]
    dimensions = max(map(len, places))
    counts = np.array([len(ops.nodeDisp(tag)) for tag in tags], dtype=np.intp)
    starts = np.cumsum(counts) - counts
    fixed = np.zeros(counts.sum(), dtype=bool)
    for tag in ops.getFixedNodes():
        fixed[starts[number[tag]] + np.array(ops.getFixedDOFs(tag)) - 1] = True
    return Domain(
        dimensions=dimensions,
        tags=np.array(tags, dtype=np.intp),
        places=np.array([[*place, 0.0, 0.0][:3] for place in places]),
        counts=counts,
        kinds=np.array([kind for count in counts for kind in _kinds(dimensions, count)], np.intp),
        fixed=fixed,
        elements=tuple(
            Element(tag, ops.eleType(tag), tuple(number[node] for node in ops.eleNodes(tag)))
            for tag in sorted(ops.getEleTags())
        ),
    )


def resistance(ops: Any, domain: Domain, setter: Any, motion: Floats) -> Floats:
    """The forces of inertia or Rayleigh damping, at a motion for `setNodeAccel` or `setNodeVel`."""
    moving = np.flatnonzero(motion)
    nodes = domain.owners[moving]
    places = list(zip(domain.tags[nodes].tolist(), (moving - domain.starts[nodes] + 1).tolist()))  # noqa: B905
    forces = []
    for values in (motion[moving].tolist(), [0.0] * len(moving)):
        for (tag, freedom), value in zip(places, values, strict=True):
            setter(tag, freedom, value, "-commit")
        ops.reactions("-dynamic")
        forces.append(domain.values(ops.nodeReaction))
    return np.asarray(forces[0] - forces[1])


def lumped_masses(ops: Any, domain: Domain) -> Floats:
    """The mass on each degree of freedom. `nodeMass` would leave out the mass of the elements."""
    masses = domain.values(ops.nodeMass)
    for axis in range(domain.dimensions):
        along = domain.kinds == axis
        masses[along] = resistance(ops, domain, ops.setNodeAccel, 1.0 * along)[along]
    return masses


def downward_loads(ops: Any, domain: Domain, up: int) -> Floats:
    """The downward load on each node, with its share of the loads on the elements at that node."""
    ops.reactions()
    loads = np.zeros(len(domain.tags))
    vertical = domain.kinds == up
    loads[domain.owners[vertical]] = domain.values(ops.nodeReaction)[vertical]
    for tag, _, nodes in domain.elements:
        counts, forces = domain.counts[list(nodes)], np.array(ops.eleForce(tag))
        if len(forces) == counts.sum() and counts.min() > up:
            at_ends = forces[np.cumsum(counts) - counts + up]
            loads[list(nodes)] += at_ends.mean() - at_ends
    return loads


def _parts(domain: Domain) -> Iterator[list[int]]:
    """Groups of nodes, such that each element has all its nodes in at least one."""
    pairs = [(nodes[0], node) for _, _, nodes in domain.elements for node in nodes]
    size = len(domain.tags)
    links = sparse.csr_array((np.ones(len(pairs)), tuple(np.transpose(pairs))), (size, size))
    rank = np.argsort(reverse_cuthill_mckee(links + links.T, symmetric_mode=True))
    part: dict[int, int] = {}
    for element in sorted(domain.elements, key=lambda element: rank[list(element.nodes)].min()):
        if sum(part.values()) > _FREEDOMS_AT_A_TIME:
            yield list(part)
            part = {}
        part |= {node: int(domain.counts[node]) for node in element.nodes}
    yield list(part)


def free_stiffness(ops: Any, domain: Domain) -> sparse.csr_array:
    """The tangent stiffness with no supports or constraints. It leaves the model unusable."""
    tags, counts, starts = domain.tags.tolist(), domain.counts.tolist(), domain.starts
    ops.wipeAnalysis()
    for tag in ops.getConstrainedNodes():
        ops.remove("mp", tag)

    def release(nodes: list[int]) -> None:
        for node in nodes:
            for freedom in range(1, counts[node] + 1):
                ops.remove("sp", tags[node], freedom)

    def hold(nodes: list[int]) -> None:
        for node in nodes:
            ops.fix(tags[node], *[1] * counts[node])

    release(np.unique(domain.owners[domain.fixed]).tolist())
    size, free = len(domain.kinds), set(range(len(tags)))
    entries: dict[int, float] = {}
    for part in _parts(domain):
        hold(sorted(free.difference(part)))
        release(sorted(set(part) - free))
        free = set(part)
        ops.wipeAnalysis()
        ops.constraints("Plain")
        ops.numberer("Plain")
        ops.system("FullGeneral")
        ops.algorithm("Linear")
        ops.integrator("GimmeMCK", 0.0, 0.0, 0.0)
        ops.analysis("Transient")
        ops.analyze(1, 0.0)  # it only numbers the equations: nothing moves
        ops.integrator("GimmeMCK", 0.0, 0.0, 1.0)
        matrix = np.reshape(ops.printA("-ret"), (ops.systemSize(), -1))
        freedoms = np.zeros(len(matrix), dtype=np.int64)
        for node in part:
            freedoms[ops.nodeDOFs(tags[node])] = starts[node] + np.arange(counts[node])
        rows, columns = np.nonzero(matrix)
        keys = freedoms[rows] * size + freedoms[columns]
        entries.update(zip(keys.tolist(), matrix[rows, columns].tolist(), strict=True))
    places = np.divmod(np.fromiter(entries, np.int64), size)
    stiffness = sparse.csr_array((list(entries.values()), places), (size, size))
    return sparse.csr_array((stiffness + stiffness.T) / 2)
