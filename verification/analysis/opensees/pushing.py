"""A pushover of the full OpenSees model, by displacement or load control."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from builders.commands import command, load_commands
from builders.dynamic_commands import MOST_ITERATIONS, Strategy
from builders.frame_commands import frame_commands
from builders.hinge_commands import (
    AFTER_GRAVITY,
    STATIC_TOLERANCE,
    loads_across_hinges,
    static_commands,
)
from builders.runtime import execute
from fivestep_core.structure.diaphragms import tie_matrix
from verification.analysis.hinge_record import mechanism
from verification.analysis.opensees.hinges import LiveHinges
from verification.analysis.push import NOT_CONVERGED, Push, PushSteps

_STEPS = 200
_HINGE_ITERATIONS = 400_000  # in one try of a step, or a big frame would stall for minutes
_GRADUAL_STEPS = 4000  # OpenSees follows a gradual law, such as Wen's, only in small steps


class _Control:
    """Follows the roof by its leading independent freedom, or else the load factor."""

    def __init__(self, ops: Any, push: Push, tag: int) -> None:
        self._ops, self._tag, self._row = ops, tag, None
        self.integrator: tuple[str | int, ...] = ("LoadControl",)
        self.most_iterations = max(_HINGE_ITERATIONS // len(push.hinges), 3 * MOST_ITERATIONS)
        self.steps = _GRADUAL_STEPS if push.hinges.are_gradual.any() else _STEPS
        self.move, self._at_rest = push.target / self.steps, 0.0
        if push.roof is not None:
            row = push.roof @ tie_matrix(push.structure.points, push.structure.diaphragms)
            freedoms = [(number // 6 + 1, number % 6 + 1) for number in row.indices.tolist()]
            leading = int((np.abs(row.data) * (row.indices % 6 < 3)).argmax())
            self._row = (row.data, freedoms)
            self.integrator = ("DisplacementControl", *freedoms[leading])
            self.move *= float(np.sign(row.data[leading]))
            self._at_rest = self.roof()

    def factor(self) -> float:
        return float(self._ops.getLoadFactor(self._tag))

    def leading(self) -> float:
        return (
            self.factor() if self._row is None else float(self._ops.nodeDisp(*self.integrator[1:]))
        )

    def roof(self) -> float:
        if self._row is None:
            return self.factor()
        weights, freedoms = self._row
        return (
            float(weights @ [self._ops.nodeDisp(*freedom) for freedom in freedoms]) - self._at_rest
        )


def _step(ops: Any, control: _Control) -> bool:
    """One step, in parts and with other algorithms if need be. False if that fails."""
    end = control.leading() + control.move
    strategy = Strategy.of(has_hinges=True)
    for parts, iterations, algorithm in (
        (1, MOST_ITERATIONS, strategy.algorithm),
        *strategy.retries,
    ):
        ops.test("NormDispIncr", STATIC_TOLERANCE, min(iterations, control.most_iterations))
        ops.algorithm(*algorithm)
        ops.integrator(*control.integrator, (end - control.leading()) / parts)
        if ops.analyze(parts) == 0:
            return True
        # Without this, the nodes of a rigid floor keep the failed trial's movement for good.
        ops.domainChange()
    return False


def _push(ops: Any, push: Push, hinges: LiveHinges, tag: int) -> PushSteps:
    steps = PushSteps(push.target)
    control = _Control(ops, push, tag)
    loads = loads_across_hinges(push.loads, push.held_forces, push.hinges.hinges, hinges.layout)
    execute(
        [
            command("timeSeries", "Linear", tag),
            command("pattern", "Plain", tag, tag),
            *load_commands(loads),
            *static_commands(*control.integrator, control.move),
        ]
    )
    steps.add(0.0, 0.0, *hinges.read())
    while not steps.is_finished:
        if len(steps.roof) > 10 * control.steps or not _step(ops, control):
            steps.stopped = NOT_CONVERGED
        elif cause := mechanism(push.hinges, (state := hinges.read())[1]):
            steps.stopped = cause
        else:
            steps.add(control.roof(), control.factor(), *state)
    execute(AFTER_GRAVITY)
    return steps


def push_in_opensees(pushes: Sequence[Push]) -> list[PushSteps]:
    """Gravity, and then each push until one stops short. It replaces the OpenSees domain."""
    structure = pushes[0].structure
    # A push has no damping, so each spring can be a single link.
    hinge_set = pushes[0].hinges.with_spring_damping("whole")
    ops = execute(frame_commands(structure, hinges=hinge_set.hinges))
    hinges, found = LiveHinges(structure, hinge_set), []
    for tag, push in enumerate(pushes, start=1):
        found.append(_push(ops, push, hinges, tag))
        if found[-1].stopped:
            break
    ops.wipe()
    return found
