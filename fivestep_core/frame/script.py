"""A user's own OpenSees model, as the commands that build it and what was measured on it."""

from __future__ import annotations

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np
from scipy import sparse

from fivestep_core.arrays import Floats, Indices
from fivestep_core.damping import InherentDamping
from fivestep_core.errors import InputError

Call = tuple[str, tuple[int | float | str, ...]]  # an OpenSeesPy function and its arguments
ScriptAxis = Literal["x", "y", "z"]

# By the script's vertical axis: our X, Y and Z, as rows in the script's axes.
OUR_AXES: Mapping[ScriptAxis, Floats] = {
    "x": np.array([[0.0, 1, 0], [0, 0, 1], [1, 0, 0]]),
    "y": np.array([[1.0, 0, 0], [0, 0, -1], [0, 1, 0]]),
    "z": np.eye(3),
}


class ScriptUnits(NamedTuple):
    """The units that a script is written in. Its time is in s.

    Attributes:
        length: Its unit of length, in m.
        force: Its unit of force, in N.
        names: The two units as the user wrote them, such as ("in", "kip").
    """

    length: float
    force: float
    names: tuple[str, str]

    @property
    def mass(self) -> float:
        """The unit of mass that follows from the units of length and force, in kg."""
        return self.force / self.length


class Tangent(NamedTuple):
    """A script's linear model, on the degrees of freedom that its constraints leave independent.

    Attributes:
        stiffness: The stiffness matrix of those degrees of freedom, in J for a unit of each.
        freedoms: The number of each of them among all the script's degrees of freedom.
        shapes: The frame's displacements, in m and rad, for a unit of each.
        reactions: The frame's support reactions, in N and N m, for a unit of each.
        has_gravity: Whether this is the tangent model after gravity is applied.
    """

    stiffness: sparse.csr_array
    freedoms: Indices
    shapes: sparse.csr_array
    reactions: sparse.csr_array
    has_gravity: bool


@dataclass(frozen=True, eq=False)
class OpenSeesScript:
    """The model of a `Frame` that was read from a script. That frame holds only its geometry.

    A script's degrees of freedom are numbered node by node, in the order of `tags`.

    Attributes:
        calls: The commands that build the model, put gravity on it and set its own damping.
        own_calls: How many of `calls` are the script's own. The others bring the model to rest
            under gravity.
        handler: The arguments of its `constraints` command.
        units: The units of its commands and results.
        up: Its vertical axis.
        dimensions: 2 or 3.
        tags: The tags of its nodes, which are the first nodes of the frame.
        counts: How many degrees of freedom each of those nodes has.
        free_tag: A tag that is higher than any tag in the script.
        motions: The frame's displacements, in m and rad, from the script's.
        supports: The frame's support reactions, in N and N m, from the script's `nodeReaction`.
        tangent: The linear model in the state where the script ends, usually after gravity.
        masses: The frame's masses, in kg and kg m2, indexed by node and degree of freedom.
        gravity_reactions: The gravity reactions on the frame's degrees of freedom, in N and N m.
        tilt_forces: For each node, along X and Y: the force, in N, with which the geometric
            stiffness of gravity resists a rigid tilt of 1 rad that way.
        damping: The Rayleigh and modal damping that is equal to its own in sway. None if it has
            none, or the project overrides it.
        damped_share: The share of its sway stiffness that is in elements with Rayleigh damping.
        can_yield: Whether any of its materials or elements is not linear elastic.
        leaning: The joints of its leaning columns, by label.
        anchors: The label of the support that a node is tied to, by the node's label.
        joint_size: The largest distance between two nodes of one joint, in m.
    """

    calls: tuple[Call, ...]
    own_calls: int
    handler: tuple[int | float | str, ...]
    units: ScriptUnits
    up: ScriptAxis
    dimensions: int
    tags: Indices
    counts: Indices
    free_tag: int
    motions: sparse.csr_array
    supports: sparse.csr_array
    tangent: Tangent
    masses: Floats
    gravity_reactions: Floats
    tilt_forces: Floats
    damping: InherentDamping | None
    damped_share: float
    can_yield: bool
    leaning: frozenset[str]
    anchors: Mapping[str, str]
    joint_size: float

    @cached_property
    def digest(self) -> str:
        """A hash of all the data that determines a result."""
        stated = (self.calls, self.handler, self.units[:2], self.up)
        return hashlib.sha256(repr(stated).encode()).hexdigest()

    @property
    def owners(self) -> Indices:
        """The number of the node that each of its degrees of freedom belongs to."""
        return np.repeat(np.arange(len(self.tags)), self.counts)

    def without_damping(self) -> OpenSeesScript:
        """The model for a project that sets its own inherent damping."""
        if any(name == "damping" for name, _ in self.calls):
            raise InputError(
                "[analysis] cannot replace the script's `damping` objects. Remove those objects "
                "from the script, or remove the damping keys from the project."
            )
        # A later `rayleigh` replaces all earlier ones, and those of regions.
        calls = (call for call in self.calls if not call[0].startswith(("modalDamping", "eigen")))
        return replace(self, calls=tuple(calls), damping=None)

    def own_vector(self, vector: Floats) -> Floats:
        """A vector in the frame's axes, converted to the script's three axes."""
        return np.asarray(vector @ OUR_AXES[self.up])
