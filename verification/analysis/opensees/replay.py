"""Replays a history of the condensed engine on the full OpenSees frame.

The dampers' forces and the hinges' plastic deformations are known, so they act as loads and the
frame is linear: it is factorised once, and no step iterates. If the condensed engine was right, the
frame moves as it did there, and OpenSees's own hinge materials give the hinges' forces back.
"""

from __future__ import annotations

import hashlib
import itertools
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from builders import dynamic_commands as dynamic
from builders.frame_commands import frame_commands
from builders.hinge_commands import gravity_commands
from builders.hinge_layout import HingeLayout, hinge_layout
from builders.replay_commands import damper_loads, kept_elastic, plastic_loads, replay_commands
from builders.runtime import execute
from fivestep_core.arrays import Floats
from fivestep_core.frame.model import Damper
from fivestep_core.hinges.hinge_set import HingeSet
from fivestep_core.isolation.isolator_set import IsolatorSet
from fivestep_core.motions.excitation import Excitation
from verification.analysis.accumulator import StepEnergies
from verification.analysis.costs import opensees_step_seconds
from verification.analysis.history import History
from verification.analysis.model import AnalysisModel
from verification.analysis.opensees.balance import ForceBalance
from verification.analysis.opensees.hinges import LiveHinges, apply_gravity
from verification.analysis.opensees.materials import material_forces
from verification.analysis.opensees.reading import DomainLayout, ResponseReader
from verification.analysis.opensees.solver import OpenSeesSolver, excitation_commands

HINGE_LAW = "hinge_law"  # the trace of the forces that the hinges' materials give back
REACTION_STRIDE = 10  # a replay gives the reactions after every so many steps
REPLAY_COST = 0.4  # of a step, as a share of one that is solved in full


def can_replay(
    dampers: Sequence[Damper], hinges: HingeSet | None, isolators: IsolatorSet | None
) -> bool:
    """Whether each of these parts is one OpenSees material that can be driven alone."""
    if isolators is not None or any(damper.has_limits for damper in dampers):
        return False
    if hinges is None:
        return True
    # On a surface a deformation does not fix the forces, and a smooth law depends on the step.
    is_damped = hinges.dashpots.any() or hinges.are_damped_whole.any()
    return not (hinges.coupled or hinges.links or hinges.are_gradual.any() or is_damped)


def traced_for_replay(model: AnalysisModel) -> AnalysisModel:
    """The model, keeping the whole course of what a replay applies and compares."""
    counts = dict.fromkeys(("stroke", "damper_force"), len(model.dampers))
    if model.hinges is not None:
        counts |= dict.fromkeys(("hinge_force", "hinge_deformation"), len(model.hinges))
    counts |= {name: rows.shape[0] for name, rows in model.rows_over("reaction").items()}
    return replace(model, traced={name: tuple(range(count)) for name, count in counts.items()})


class _ForcesAlone(ForceBalance):
    """Leaves out the energies. They test that the steps converged, and a linear step is exact."""

    def balance(self, *instants: Any, **more: Any) -> tuple[StepEnergies, Floats]:
        """No energies, and the frame's resisting force on each freedom at each instant."""
        energies, resisting = super().balance(*instants, **more)
        return StepEnergies._make(own if own is None else 0 * own for own in energies), resisting


class _ReplayedHinges(LiveHinges):
    """Elastic links that loads hold open.

    Args:
        ops: The live model, with gravity on it.
        hinges: Of the model.
        layout: Where their links are.
        plastic: Their plastic deformations, with a row for each instant from the start.
        lag: The coefficient a1 of stiffness-proportional damping, in time steps.

    Attributes:
        openings: The factor on each hinge's `plastic_loads` at each instant. The damping acts on a
            member's elastic deformation alone, so this includes a1 times the plastic rate.
    """

    def __init__(
        self, ops: Any, hinges: HingeSet, layout: HingeLayout, plastic: Floats, lag: float
    ) -> None:
        self.openings = plastic + lag * np.diff(plastic, axis=0, prepend=plastic[:1])
        self._plastic, self._lag, self._instant = plastic, lag, 0
        self._in_dashpots: Floats | float = 0.0
        super().__init__(ops, hinges, layout)
        self._in_springs = self._spring_forces()

    def _spring_forces(self) -> Floats:
        # After a linear step, the force that a link reports is still that of the trial.
        return np.asarray(self._stiffness * self._responses("basicDeformation"))

    def _state(self, in_links: Floats) -> tuple[Floats, Floats]:
        held = (self._signs * self.openings[self._instant])[self._numbers]
        forces = np.empty(len(self._signs))
        forces[self._numbers] = in_links - self._stiffness * held
        return self._signs * forces, self._plastic[self._instant]

    def read(self) -> tuple[Floats, Floats]:
        """The force and the plastic deformation of each hinge."""
        return self._state(self._spring_forces() + self._in_dashpots)

    def end_step(self) -> tuple[Floats, Floats]:
        """`read` after a step. Newmark's rule gives the damping force, which a link omits."""
        before, self._in_springs = self._in_springs, self._spring_forces()
        self._in_dashpots = 2 * self._lag * (self._in_springs - before) - self._in_dashpots
        self._instant += 1
        return self._state(self._in_springs + self._in_dashpots)


class ReplaySolver(OpenSeesSolver):
    """Replays `known`, a history of this model in the condensed engine, under the same load case.

    The model must be `traced_for_replay`. With hinges, the result has the trace `HINGE_LAW` too.
    """

    def __init__(self, model: AnalysisModel, known: History) -> None:
        self._forces = known.traces["damper_force"]
        self._plastic = known.traces.get("hinge_deformation", self._forces[:, :0])
        super().__init__(model)
        applied = hashlib.sha256(self._forces.tobytes() + self._plastic.tobytes()).hexdigest()
        self.fingerprint = f"replay {applied} {self.fingerprint}"

    def _prepare(self) -> None:
        model = self._model
        self.strategy = dynamic.Strategy.of(has_hinges=False)
        in_full = opensees_step_seconds(model.structure.frame, 0, len(model.hinges or ()) // 4)
        self.seconds_per_step = REPLAY_COST * in_full

    def _with_gravity(self, hinges: HingeSet, layout: HingeLayout, step: float) -> _ReplayedHinges:
        # The first step hardly shakes, so its plastic deformations stand for those of gravity.
        plastic = np.vstack([self._plastic[:1], self._plastic])
        commands = gravity_commands(hinges, layout)
        for loads, opening in zip(plastic_loads(hinges.hinges, layout), plastic[0], strict=True):
            commands += loads.commands(opening) if opening else ()
        lag = self._model.damping.stiffness / step
        return _ReplayedHinges(apply_gravity(commands), hinges, layout, plastic, lag)

    def _start(self, excitation: Excitation, tolerance: float) -> tuple[Any, ResponseReader]:
        model, step = self._model, excitation.step
        structure, hinges = model.structure, model.hinges.hinges if model.hinges else ()
        layout = hinge_layout(structure, hinges)
        frame = frame_commands(structure, layout=kept_elastic(layout))
        answers: dict[str, Any] = {}
        ops = execute([*frame, *dynamic.damping_commands(structure, model.damping, frame)], answers)
        loads = [*damper_loads(structure, model.dampers), *plastic_loads(hinges, layout)]
        factors, live = np.pad(self._forces, ((1, 0), (0, 0))), None
        if model.hinges is not None:
            live = self._with_gravity(model.hinges, layout, step)
            factors = np.hstack([factors, live.openings - live.openings[0]])
        reader = ResponseReader(
            ops,
            model,
            _ForcesAlone(model, step),
            answers.get("eigen", ()),
            DomainLayout.of(model),
            live,
            REACTION_STRIDE,
        )
        on_lines = self._forces * [damper.gain for damper in model.dampers]
        reader.end_dampers_step = iter(on_lines.tolist()).__next__
        execute(excitation_commands(excitation, model.patterns))
        execute(replay_commands(loads, factors, step))
        execute(dynamic.elastic_commands(tolerance, iterates=bool(model.damping.modal)))
        return ops, reader

    def _ended(
        self, ops: Any, reader: ResponseReader, history: History, excitation: Excitation
    ) -> History:
        """With the forces and plastic rotations of the hinges' materials, in the replay."""
        if self._model.hinges is None or history.collapse is not None:
            return history
        hinges, forces = self._model.hinges.hinges, history.traces["hinge_force"]
        given_back, turns = np.empty_like(forces), np.empty(len(hinges))
        for number, spring in hinge_layout(self._model.structure, hinges).hinge_springs().items():
            materials = hinges[number].law.opensees_materials(itertools.count(1), spring.stiffness)
            moves = self._plastic[:, number] + forces[:, number] / spring.stiffness
            given_back[:, number] = material_forces(materials, moves, 0 * moves, excitation.step)
            turns[number] = np.abs(moves - given_back[:, number] / spring.stiffness).max()
        traces = {name: own for name, own in history.traces.items() if name != "hinge_deformation"}
        peaks = {**history.peaks, "plastic_rotation": turns * self._model.hinges.are_rotations}
        return replace(history, peaks=peaks, traces={**traces, HINGE_LAW: given_back})
