"""Gravity on a live OpenSees model, and the state of its hinges."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import numpy as np

from builders.commands import Command
from builders.hinge_commands import AFTER_GRAVITY, GRAVITY_STEPS, gravity_commands
from builders.hinge_layout import FIRST_LINK_TAG, HingeLayout, hinge_layout
from builders.hinge_matrices import hinge_sign
from builders.runtime import execute
from fivestep_core.arrays import Floats
from fivestep_core.errors import AnalysisError
from fivestep_core.frame.model import END_FORCES
from fivestep_core.hinges.hinge_set import HingeSet
from fivestep_core.isolation.isolator_set import IsolatorSet
from fivestep_core.structure.structure import Structure
from verification.analysis.hinge_record import CANNOT_CARRY_GRAVITY, mechanism

# Fibres start to yield before their hinge does. That gives under this many yield deformations.
_BEFORE_YIELD = 3.0
_SECTION_FORCES = ("p", "m3", "m2")  # in the order of a fibre section's responses


class _LiveSurfaces:
    """The coupled hinges of a live model."""

    def __init__(self, ops: Any, hinges: HingeSet, layout: HingeLayout) -> None:
        self._ops = ops
        elements = layout.stage_elements()
        self._stages = list(elements.values())
        self._links = [FIRST_LINK_TAG + position for position in elements]
        self._has_dashpots = bool(hinges.dashpots.any())
        entries = [layout.links[position].hinges for position in elements]
        numbers = [[own.get(END_FORCES.index(f), -1) for f in _SECTION_FORCES] for own in entries]
        self._has_force = np.reshape(numbers, (-1, 3)) >= 0
        self.numbers = np.reshape(numbers, (-1, 3)).astype(np.intp)[self._has_force]
        self._stiffness = np.reshape([own[0].stiffness for own in self._stages], (-1, 3))
        self._limits = np.reshape([own[0].limits for own in self._stages], (-1, 2))
        self._plastic = np.zeros_like(self._stiffness)

    @property
    def stiffness(self) -> Floats:
        """The nominal elastic stiffness of each of `numbers`."""
        return np.asarray(self._stiffness[self._has_force])

    def _section(self, tag: int, response: str) -> list[float]:
        return list(self._ops.eleResponse(tag, "section", response)[:3])

    def read(self) -> tuple[Floats, Floats]:
        """The force and the plastic deformation of each of `numbers`, in the link's own senses."""
        forces = np.zeros_like(self._stiffness)
        for own, stages in zip(forces, self._stages, strict=True):
            own[:] = np.sum([self._section(stage.tag, "force") for stage in stages], axis=0)
        whole = [self._section(stages[-1].tag, "deformation") for stages in self._stages]
        self._plastic = (np.reshape(whole, (-1, 3)) - forces / self._stiffness) * self._has_force
        for own, tag in zip(forces, self._links if self._has_dashpots else (), strict=False):
            beside = self._ops.eleResponse(tag, "basicForce")
            own[:] += [beside[END_FORCES.index(force)] for force in _SECTION_FORCES]
        return forces[self._has_force], self._plastic[self._has_force]

    def lose_strength(self) -> None:
        """Remove the stages that had ended at the last reading."""
        while (ended := ((self._plastic[:, 1:] / self._limits) ** 2).sum(axis=1) > 1).any():
            stages = self._stages[number := int(ended.argmax())]
            self._ops.remove("element", stages.pop(0).tag)
            self._stiffness[number], self._limits[number] = stages[0].stiffness, stages[0].limits


def apply_gravity(commands: Iterable[Command]) -> Any:
    """Run the `gravity_commands` in this process's domain, and hold their load."""
    if execute(commands).analyze(GRAVITY_STEPS) != 0:
        raise AnalysisError(f"{CANNOT_CARRY_GRAVITY}: OpenSees did not converge")
    return execute(AFTER_GRAVITY)


class LiveHinges:
    """Reads the hinges of a live frame, which was built with this layout and has gravity on it.

    Attributes:
        layout: Where the hinges are in the domain.
        coupled: Those that yield on a surface.
        least_yields: The plastic deformation, in m or rad, from which each has truly yielded.
    """

    def __init__(self, ops: Any, hinges: HingeSet, layout: HingeLayout) -> None:
        self._ops, self.layout = ops, layout
        self.coupled, springs = hinges.coupled, layout.hinge_springs()
        self._numbers = np.array(list(springs), dtype=np.intp)
        self._tags = list(dict.fromkeys(spring.tag for spring in springs.values()))
        counts = [len(self._ops.eleResponse(tag, "basicForce")) for tag in self._tags]
        firsts = dict(zip(self._tags, np.cumsum([0, *counts]), strict=False))
        self._places = np.array([firsts[s.tag] + s.material for s in springs.values()], np.intp)
        self._stiffness = np.array([spring.stiffness for spring in springs.values()])
        self._signs = np.array([hinge_sign(hinge) for hinge in hinges.hinges])
        self._surfaces = surfaces = _LiveSurfaces(self._ops, hinges, layout)
        self.least_yields = np.zeros(len(hinges))
        strengths = hinges.strengths.max(axis=0)[surfaces.numbers]
        self.least_yields[surfaces.numbers] = _BEFORE_YIELD * strengths / surfaces.stiffness
        if cause := mechanism(hinges, self.read()[1]):
            raise AnalysisError(f"{CANNOT_CARRY_GRAVITY}: {cause}")

    def _responses(self, name: str) -> Floats:
        values = [value for tag in self._tags for value in self._ops.eleResponse(tag, name)]
        return np.asarray(np.array(values)[self._places])

    def read(self) -> tuple[Floats, Floats]:
        """The force and the plastic deformation of each hinge."""
        forces, plastic = np.empty((2, len(self._signs)))
        forces[self._numbers] = alone = self._responses("basicForce")
        plastic[self._numbers] = self._responses("basicDeformation") - alone / self._stiffness
        forces[self._surfaces.numbers], plastic[self._surfaces.numbers] = self._surfaces.read()
        return self._signs * forces, self._signs * plastic

    def end_step(self) -> tuple[Floats, Floats]:
        """`read` after a step. A coupled hinge that has passed a limit then loses its strength."""
        state = self.read()
        self._surfaces.lose_strength()
        return state


def hinges_under_gravity(structure: Structure, hinges: HingeSet) -> LiveHinges:
    """Put gravity on the frame in this process's domain, which was built with these hinges."""
    layout = hinge_layout(structure, hinges.hinges)
    return LiveHinges(apply_gravity(gravity_commands(hinges, layout)), hinges, layout)


def under_gravity(
    structure: Structure, hinges: HingeSet | None, isolators: IsolatorSet | None
) -> LiveHinges | None:
    """Put gravity on the frame in this process's domain, if it has hinges or isolators."""
    if hinges is not None:
        return hinges_under_gravity(structure, hinges)
    if isolators is not None:
        apply_gravity(gravity_commands(None, hinge_layout(structure, ()), isolators=isolators))
    return None
