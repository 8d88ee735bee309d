"""Static solutions of the bare OpenSees model. Each replaces the process's model: use a worker."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from builders.commands import command
from builders.dynamic_commands import constraint_commands
from builders.elements import write_elements
from builders.frame_commands import frame_commands
from builders.member_forces import LiveEndForces
from builders.runtime import execute
from builders.statics import UNSTABLE
from fivestep_core.arrays import Floats, Indices
from fivestep_core.errors import AnalysisError
from fivestep_core.structure.structure import Structure


class OpenSeesStatics:
    """The live bare model, factorised once."""

    def __init__(self, structure: Structure) -> None:
        self.structure = structure
        self._tags = range(1, len(structure.points) + 1)
        self._supports = np.flatnonzero(structure.grounded.any(axis=1))
        self._ops = execute(
            [
                *frame_commands(structure),
                command("timeSeries", "Constant", 1),
                *constraint_commands(),
                command("system", "SparseGeneral"),
                command("algorithm", "Linear", "-factorOnce"),
                command("integrator", "LoadControl", 1.0),
                command("analysis", "Static"),
            ]
        )

    @cached_property
    def _end_forces(self) -> LiveEndForces:
        return LiveEndForces(self._ops, self.structure)

    def displacements(self, load: Floats) -> Floats:
        """The displacement of every freedom, in m and rad, under a load on every freedom."""
        ops = self._ops
        ops.reset()
        ops.remove("loadPattern", 1)
        ops.pattern("Plain", 1, 1)
        nodal = load.reshape(-1, 6)
        loaded = np.flatnonzero(nodal.any(axis=1))
        for tag, values in zip((loaded + 1).tolist(), nodal[loaded].tolist(), strict=True):
            ops.load(tag, *values)
        failed = ops.analyze(1)
        shape = np.array([ops.nodeDisp(tag) for tag in self._tags]).ravel()
        if failed or not np.isfinite(shape).all():
            raise AnalysisError(UNSTABLE)
        return shape

    def forces(self, of_members: bool = True) -> tuple[Floats, Floats]:
        """Reactions and member end forces under the last load."""
        ops = self._ops
        ops.reactions()
        reactions = np.array([ops.nodeReaction(int(point) + 1) for point in self._supports])
        ends = self._end_forces.read() if of_members else np.zeros(0)
        return reactions.reshape(-1, 6)[self.structure.grounded[self._supports]], ends

    def shell_forces(self) -> Iterator[tuple[Indices, Floats]]:
        """Each shell's points, and the forces on those under the last load."""
        shells = self.structure.frame.shells
        layers = write_elements(self.structure)[1].shell_tags if shells else []
        for shell, tags in zip(shells, layers, strict=True):
            points = np.array([[self.structure.index[label] for label in shell.nodes]])
            forces = np.sum([self._ops.eleForce(tag) for tag in tags], axis=0)
            yield points, forces.reshape(1, -1, 6)[..., :3]
