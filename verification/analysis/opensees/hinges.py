"""Gravity on a live OpenSees model, and the state of its hinges."""

from __future__ import annotations

from typing import Any

import numpy as np

from builders.hinge_commands import AFTER_GRAVITY, GRAVITY_STEPS, gravity_commands
from builders.hinge_layout import hinge_layout
from builders.hinge_matrices import hinge_sign
from builders.runtime import execute
from fivestep_core.arrays import Floats
from fivestep_core.errors import AnalysisError
from fivestep_core.hinges.hinge_set import HingeSet
from fivestep_core.structure.structure import Structure
from verification.analysis.hinge_record import CANNOT_CARRY_GRAVITY, mechanism


class LiveHinges:
    """Puts gravity on the frame in this process's domain, which was built with these hinges."""

    def __init__(self, structure: Structure, hinges: HingeSet) -> None:
        self.layout = layout = hinge_layout(structure, hinges.hinges)
        springs = layout.hinge_springs()
        self._tags = list(dict.fromkeys(spring.tag for spring in springs))
        self._ops: Any = execute(gravity_commands(hinges, layout))
        counts = [len(self._ops.eleResponse(tag, "basicForce")) for tag in self._tags]
        firsts = dict(zip(self._tags, np.cumsum([0, *counts]), strict=False))
        self._places = np.array([firsts[spring.tag] + spring.material for spring in springs])
        self._stiffness = np.array([spring.stiffness for spring in springs])
        self._signs = np.array([hinge_sign(hinge) for hinge in hinges.hinges])
        if self._ops.analyze(GRAVITY_STEPS) != 0:
            raise AnalysisError(f"{CANNOT_CARRY_GRAVITY}: OpenSees did not converge")
        execute(AFTER_GRAVITY)
        if cause := mechanism(hinges, self.read()[1]):
            raise AnalysisError(f"{CANNOT_CARRY_GRAVITY}: {cause}")

    def _responses(self, name: str) -> Floats:
        values = [value for tag in self._tags for value in self._ops.eleResponse(tag, name)]
        return np.asarray(self._signs * np.array(values)[self._places])

    def read(self) -> tuple[Floats, Floats]:
        """The force and the plastic deformation of each hinge."""
        forces = self._responses("basicForce")
        return forces, self._responses("basicDeformation") - forces / self._stiffness
