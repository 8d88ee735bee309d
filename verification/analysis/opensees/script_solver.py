"""Histories of a user's own OpenSees model."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from scipy import sparse

from builders import dynamic_commands as dynamic
from builders.commands import Command, command
from builders.runtime import execute
from builders.script_model import additions
from builders.script_model.live import as_commands, solver_calls
from builders.script_model.statics import NodeWeights, ScriptStatics, from_nodes
from fivestep_core.arrays import Floats, Indices
from fivestep_core.errors import AnalysisError
from fivestep_core.frame.model import Damper
from fivestep_core.frame.script import OpenSeesScript
from fivestep_core.motions.excitation import Excitation
from verification.analysis.accumulator import StepEnergies, row_products, step_means
from verification.analysis.costs import opensees_step_seconds
from verification.analysis.hinge_record import HELD_BY_DAMPERS, UNABLE_TO_STAND
from verification.analysis.history import Collapse, History
from verification.analysis.model import AnalysisModel
from verification.analysis.opensees.balance import DampingLag, ForceBalance
from verification.analysis.opensees.reading import DomainLayout, ResponseReader
from verification.analysis.opensees.solver import OpenSeesSolver, retry, series_command

# Coming to rest: steps in each longest period, the most periods, and a drift ratio that is no move.
_STEPS_PER_PERIOD, _MOST_PERIODS, _AT_REST = 20, 400, 2e-6
_TOLERANCE_AT_REST = 10  # times a history's: in long steps the masses hide no element's noise
_DAMPING_NEWMARK = ("Newmark", 1.0, 0.5625)  # it stills the degrees of freedom that have no mass


class _ScriptBalance(ForceBalance):
    """The frame's strain energy is that of its tangent stiffness. The rest of its work is spent."""

    def __init__(self, model: AnalysisModel, step: float, script: OpenSeesScript) -> None:
        super().__init__(model, step)
        self._statics, self._can_yield = ScriptStatics(model.structure, script), script.can_yield
        self._made_up = additions.made_up_damping(script, model.damping, model.longest_period)
        if self._made_up:
            # The share is negative if only columns that lean take any damping.
            in_elements = max(script.damped_share, 0.0) * model.damping.stiffness
            self._in_frame = DampingLag(in_elements, step, len(self.freedoms))

    def _damping_on_masses(self, velocities: Floats) -> Floats:
        return super()._damping_on_masses(velocities) + self._made_up * self._masses * velocities

    def _of_the_frame(self, energies: StepEnergies, elastic: Floats, moved: Floats) -> StepEnergies:
        stored = self._statics.strain_energies(self.freedoms, elastic)
        spent = row_products(step_means(elastic), np.diff(moved, axis=0)) - np.diff(stored)
        energies = energies._replace(strain=energies.strain + stored[1:])
        if self._can_yield:
            return energies._replace(hinge_work=spent)
        return energies._replace(inherent_work=energies.inherent_work + spent)


def _layout(model: AnalysisModel, script: OpenSeesScript) -> DomainLayout:
    motions = sparse.csr_array(from_nodes(model.structure) @ script.motions)

    def weights(rows: sparse.csr_array, freedoms: Indices) -> NodeWeights:
        return NodeWeights.of(sparse.csr_array(rows[freedoms]), script.tags, script.counts)

    return DomainLayout(
        lambda freedoms: weights(motions, freedoms),
        lambda freedoms: weights(script.supports, freedoms),
        additions.damper_tags(script, len(model.dampers)),
        script.units.force,
    )


def _strategy(dampers: Sequence[Damper]) -> dynamic.Strategy:
    return dynamic.Strategy.of(any(damper.has_limits for damper in dampers), is_nonlinear=True)


def transient_commands(
    script: OpenSeesScript, tolerance: float, dampers: Sequence[Damper]
) -> list[Command]:
    """An average-acceleration analysis. `tolerance` is on displacements, in the script's unit."""
    return [
        *as_commands(solver_calls(script.handler, tolerance)),
        command("algorithm", *_strategy(dampers).algorithm),
        command("integrator", "Newmark", 0.5, 0.25),
        command("analysis", "Transient"),
    ]


class ScriptSolver(OpenSeesSolver):
    """A script's model with its dampers, ready to run. Running it replaces the OpenSees domain."""

    def __init__(self, model: AnalysisModel, script: OpenSeesScript) -> None:
        self._script = script
        super().__init__(model)

    def _prepare(self) -> None:
        model, script = self._model, self._script
        self.strategy = _strategy(model.dampers)
        self.seconds_per_step = opensees_step_seconds(model.structure.frame, len(model.dampers))
        additions.refuse_slack_with_modes(model.dampers, model.damping)
        self._dampers = list(additions.damper_commands(model.structure, script, model.dampers))
        self._first_tag = max([script.free_tag, additions.damper_tags(script, 1)[0].element])

    def _tolerance(self, excitation: Excitation) -> float:
        return super()._tolerance(excitation) / self._script.units.length

    def _ground_commands(self, excitation: Excitation) -> list[Command]:
        """Inertia loads. UniformExcitation would load the mass of a 2D elastic beam twice."""
        model, commands = self._model, []
        for channel in sorted({channel for channel, _ in excitation.channels}):
            tag = self._first_tag + channel
            commands += [
                series_command(excitation, channel, tag),
                command("pattern", "Plain", tag, tag),
            ]
            loads = model.channel_loads[channel]
            commands += additions.load_commands(model.structure, self._script, loads)
        return commands

    def _start(self, excitation: Excitation, tolerance: float) -> tuple[Any, ResponseReader]:
        model, script = self._model, self._script
        answers: dict[str, Any] = {}
        ops = execute(additions.model_commands(model.structure, script), answers)
        if answers["analyze"]:
            raise AnalysisError("the model finds no equilibrium under its gravity load")
        period = model.longest_period
        execute(additions.damping_commands(model.structure, script, model.damping, period), answers)
        execute(self._dampers)
        balance = _ScriptBalance(model, excitation.step, script)
        reader = ResponseReader(
            ops, model, balance, answers.get("eigen", ()), _layout(model, script)
        )
        execute(self._ground_commands(excitation))
        execute(transient_commands(script, tolerance, self._model.dampers))
        return ops, reader

    def _comes_to_rest(self, ops: Any, reader: ResponseReader, tolerance: float) -> bool | None:
        """Whether the frame stands without its dampers. None if the analysis cannot tell.

        Critical damping on the masses lets it creep to its static equilibrium, if it has one.
        """
        model = self._model
        reader.dampers.remove_all()
        for tag in set(ops.getPatterns()) & set(range(self._first_tag, self._first_tag + 3)):
            ops.remove("loadPattern", tag)
        ops.rayleigh(4 * math.pi / model.longest_period, 0.0, 0.0, 0.0)
        ops.integrator(*_DAMPING_NEWMARK)
        tolerance *= _TOLERANCE_AT_REST
        ops.test("NormDispIncr", tolerance, dynamic.MOST_ITERATIONS)
        step, before = model.longest_period / _STEPS_PER_PERIOD, reader.drift_ratios()
        for _ in range(_MOST_PERIODS):
            for _ in range(_STEPS_PER_PERIOD):
                end = ops.getTime() + step
                if ops.analyze(1, step) and not retry(ops, self.strategy, end, step, tolerance):
                    return None
                if reader.collapse_cause():
                    return False
            if np.abs((now := reader.drift_ratios()) - before).max() < _AT_REST:
                return True
            before = now
        return None

    def _ended(
        self, ops: Any, reader: ResponseReader, history: History, excitation: Excitation
    ) -> History:
        """With the residual drift, and a collapse if the frame does not stand by itself."""
        model = self._model
        is_released = model.can_collapse and not history.collapse and model.standing_check != "none"
        stands = not is_released or self._comes_to_rest(ops, reader, self._tolerance(excitation))
        if stands is None:
            raise AnalysisError("the check that the frame stands after the record did not converge")
        peaks = {
            "plastic_rotation": np.array([np.nan]),  # nothing tells which materials are hinges
            "residual_drift_ratio": np.abs(reader.drift_ratios()) * is_released,
        }
        history = replace(history, peaks={**history.peaks, **peaks})
        cause = HELD_BY_DAMPERS if model.dampers else UNABLE_TO_STAND
        return history if stands else replace(history, collapse=Collapse(excitation.end, cause))
