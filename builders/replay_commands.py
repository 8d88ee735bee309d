"""Known damper forces and plastic deformations, as loads on an elastic OpenSees frame."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from builders.commands import Command, command
from builders.hinge_layout import HingeLayout
from builders.hinge_matrices import hinge_sign
from fivestep_core.arrays import Floats
from fivestep_core.frame.axes import damper_axes
from fivestep_core.frame.model import Damper
from fivestep_core.hinges.hinge import Hinge
from fivestep_core.structure.member_springs import spring_deformations
from fivestep_core.structure.structure import Structure

_FIRST_PATTERN_TAG = 5_000_001


class EndLoads(NamedTuple):
    """The loads on two points, numbered from zero: a row of six for each, in N and N m."""

    ends: tuple[int, int]
    loads: Floats

    def commands(self, factor: float = 1.0) -> Iterator[Command]:
        """The loads times `factor`, for the pattern that was last defined."""
        for end, load in zip(self.ends, factor * self.loads, strict=True):
            yield command("load", end + 1, *load)


def damper_loads(structure: Structure, dampers: Sequence[Damper]) -> list[EndLoads]:
    """What a tension of 1 N in each damper does to the frame."""
    loads = []
    for damper in dampers:
        pull = np.append(damper.gain * damper_axes(structure.frame, damper)[0], np.zeros(3))
        ends = structure.index[damper.node_i], structure.index[damper.node_j]
        loads.append(EndLoads(ends, np.array([pull, -pull])))
    return loads


def plastic_loads(hinges: Sequence[Hinge], layout: HingeLayout) -> list[EndLoads]:
    """For each hinge, the loads that open its elastic link by 1 m or 1 rad, with no force in it."""
    loads = {}
    for link in layout.links:
        deformations = spring_deformations(link.axes, link.length, link.position)
        for force, number in link.hinges.items():
            stiffness = hinge_sign(hinges[number]) * link.stiffness[force]
            loads[number] = EndLoads(link.ends, stiffness * deformations[force].reshape(2, 6))
    return [loads[number] for number in range(len(hinges))]


def kept_elastic(layout: HingeLayout) -> HingeLayout:
    """The same points and links, of which none yields. They are damped as their members are."""
    links = [link._replace(hinges={}, is_damped=True) for link in layout.links]
    return replace(layout, links=links)


def replay_commands(loads: Sequence[EndLoads], factors: Floats, step: float) -> list[Command]:
    """A load pattern for each of `loads` that is ever used.

    Args:
        loads: For a factor of 1.
        factors: A row for each instant from the start, and a column for each of `loads`.
        step: The time between two rows, in s.
    """
    commands = []
    for tag, (own, course) in enumerate(zip(loads, factors.T, strict=True), _FIRST_PATTERN_TAG):
        if course.any():
            # One extra sample, since round-off in the clock would end the series a step early.
            values = (*course.tolist(), float(course[-1]))
            commands.append(Command("timeSeries", ("Path", tag, "-dt", step, "-values", *values)))
            commands += [command("pattern", "Plain", tag, tag), *own.commands()]
    return commands
