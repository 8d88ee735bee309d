"""A pushover of the full OpenSees model, by displacement or load control."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from builders.commands import Command, command, load_commands
from builders.dynamic_commands import Strategy
from builders.frame_commands import frame_commands
from builders.hinge_commands import (
    AFTER_GRAVITY,
    STATIC_TOLERANCE,
    loads_across_hinges,
    static_commands,
)
from builders.runtime import execute
from builders.script_model import additions, live
from builders.script_model.statics import from_nodes
from fivestep_core.arrays import Floats
from fivestep_core.frame.script import OpenSeesScript
from fivestep_core.structure.diaphragms import tie_matrix
from verification.analysis.hinge_record import mechanism
from verification.analysis.opensees.hinges import LiveHinges, hinges_under_gravity
from verification.analysis.push import NOT_CONVERGED, Push, PushSteps

_STEPS = 200
_HINGE_ITERATIONS = 400_000  # in one try of a step, or a big frame would stall for minutes
_GRADUAL_STEPS = 4000  # OpenSees follows a gradual law, such as Wen's, only in small steps


class _Roof(NamedTuple):
    """The roof's displacement, in m, as weights on independent freedoms, by node and number."""

    weights: Floats
    freedoms: list[tuple[int, int]]
    leading: int  # the position of the movement that weighs most


def _roof_of(push: Push, roof: sparse.csr_array) -> _Roof:
    structure = push.structure
    if (script := structure.frame.script) is None:
        row = roof @ tie_matrix(structure.points, structure.diaphragms)
        freedoms = [(number // 6 + 1, number % 6 + 1) for number in row.indices.tolist()]
    else:
        row = roof @ from_nodes(structure) @ script.tangent.shapes
        own = script.tangent.freedoms[row.indices]
        nodes = script.owners[own]
        numbers = own - (np.cumsum(script.counts) - script.counts)[nodes] + 1
        freedoms = list(zip(script.tags[nodes].tolist(), numbers.tolist(), strict=True))
    are_moves = [number <= (script.dimensions if script else 3) for _, number in freedoms]
    return _Roof(row.data, freedoms, int((np.abs(row.data) * are_moves).argmax()))


class _Control:
    """Follows the roof by its leading independent freedom, or else the load factor."""

    def __init__(self, ops: Any, push: Push, tag: int) -> None:
        self._ops, self._tag, self._row = ops, tag, None
        self.integrator: tuple[str | int, ...] = ("LoadControl",)
        script, hinges = push.structure.frame.script, push.hinges
        size = len(hinges or push.structure.points)
        self.strategy = Strategy.for_hinges(hinges) if hinges else Strategy.of(has_hinges=True)
        self.most_iterations = max(_HINGE_ITERATIONS // size, 3 * self.strategy.iterations)
        self.steps = _GRADUAL_STEPS if hinges and hinges.are_gradual.any() else _STEPS
        self.move, self._at_rest = push.target / self.steps, 0.0
        self.tolerance = STATIC_TOLERANCE
        if push.roof is not None:
            weights, freedoms, leading = _roof_of(push, push.roof)
            self._row = (weights, freedoms)
            self.integrator = ("DisplacementControl", *freedoms[leading])
            self.move *= float(np.sign(weights[leading]))
            self._at_rest = self.roof()
        if script is not None:
            self.move /= script.units.length
            self.tolerance = live.STATIC_TOLERANCE / script.units.length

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
    strategy = control.strategy
    for parts, iterations, algorithm in (
        (1, strategy.iterations, strategy.algorithm),
        *strategy.retries,
    ):
        ops.test("NormDispIncr", control.tolerance, min(iterations, control.most_iterations))
        ops.algorithm(*algorithm)
        ops.integrator(*control.integrator, (end - control.leading()) / parts)
        if ops.analyze(parts) == 0:
            return True
        # Without this, the nodes of a rigid floor keep the failed trial's movement for good.
        ops.domainChange()
    return False


def _follow(ops: Any, push: Push, control: _Control, hinges: LiveHinges | None) -> PushSteps:
    """Step to the target, once the loads and the analysis are in place."""

    def state() -> tuple[Floats, Floats]:
        if hinges is None:
            return np.zeros(0), np.zeros(0)
        forces, deformations = hinges.end_step()
        return forces, np.where(np.abs(deformations) > hinges.least_yields, deformations, 0.0)

    steps = PushSteps(push.target, least_shear=push.least_shear)
    steps.add(0.0, 0.0, *state())
    while not steps.is_finished:
        if len(steps.roof) > 10 * control.steps or not _step(ops, control):
            steps.stopped = NOT_CONVERGED
            break
        forces, deformations = state()
        if push.hinges and (cause := mechanism(push.hinges, deformations)):
            steps.stopped = cause
        else:
            steps.add(control.roof(), control.factor(), forces, deformations)
    return steps


def _pattern(tag: int) -> list[Command]:
    return [command("timeSeries", "Linear", tag), command("pattern", "Plain", tag, tag)]


def _push_script(push: Push, script: OpenSeesScript) -> PushSteps:
    ops = live.rebuild(script.calls)
    control = _Control(ops, push, script.free_tag)
    execute(
        [
            *_pattern(script.free_tag),
            *additions.load_commands(push.structure, script, push.loads),
            *live.as_commands(live.solver_calls(script.handler, control.tolerance)),
            command("algorithm", "Newton"),
            command("integrator", *control.integrator, control.move),
            command("analysis", "Static"),
        ]
    )
    return _follow(ops, push, control, None)


def push_in_opensees(pushes: Sequence[Push]) -> list[PushSteps]:
    """Gravity, and then each push until one stops short. It replaces the OpenSees domain."""
    structure, own_hinges = pushes[0].structure, pushes[0].hinges
    if own_hinges is None:
        assert structure.frame.script is not None
        return [_push_script(pushes[0], structure.frame.script)]
    # A push has no damping, so each spring can be a single link.
    hinge_set = own_hinges.with_spring_damping("whole")
    ops = execute(frame_commands(structure, hinges=hinge_set.hinges))
    hinges, found = hinges_under_gravity(structure, hinge_set), []
    for tag, push in enumerate(pushes, start=1):
        control = _Control(ops, push, tag)
        loads = loads_across_hinges(push.loads, push.held_forces, own_hinges.hinges, hinges.layout)
        analysis = static_commands(hinge_set, *control.integrator, control.move)
        execute([*_pattern(tag), *load_commands(loads), *analysis])
        found.append(_follow(ops, push, control, hinges))
        execute(AFTER_GRAVITY)
        if found[-1].stopped:
            break
    ops.wipe()
    return found
