"""The two engines. Each turns an analysis model into a solver, preparing what it needs."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Literal, Protocol, cast, get_args

import numpy as np
from scipy import sparse

from builders.hinge_matrices import yielding_spring_loads
from fivestep_core.errors import InputError
from fivestep_core.hinges.hinge_set import HingeSet
from verification.analysis.condensed.reduced_hinges import reduce_hinges
from verification.analysis.condensed.solver import CondensedSolver
from verification.analysis.execution.runner import Runner, Solver
from verification.analysis.modal import Modes, analyse_modes
from verification.analysis.model import AnalysisModel
from verification.analysis.opensees.script_solver import ScriptSolver
from verification.analysis.opensees.solver import HingeFollower, OpenSeesSolver
from verification.analysis.statics import run_sparse

EngineName = Literal["auto", "condensed", "opensees"]


def engine_name(text: str) -> EngineName:
    """An engine's name as a user gave it, in any letter case."""
    name = str(text).strip().lower()
    if name not in get_args(EngineName):
        raise InputError(f'engine is "auto", "condensed" or "opensees", not "{text}".')
    return cast(EngineName, name)


class Engine(Protocol):
    """A way to run histories. Released programs may use it as a type."""

    def prepare(self, model: AnalysisModel) -> Solver:
        """A solver of this model, for any number of load cases."""


def _followed_hinges(model: AnalysisModel, hinges: HingeSet) -> HingeFollower:
    from verification.analysis.condensed.followed_hinges import FollowedHinges  # it loads Numba

    return FollowedHinges(model, hinges)


class OpenSeesEngine:
    """Runs the full model."""

    def prepare(self, model: AnalysisModel) -> OpenSeesSolver:
        """A solver that holds the model's OpenSees commands."""
        if (script := model.structure.frame.script) is not None:
            return ScriptSolver(model, script)
        return OpenSeesSolver(model, _followed_hinges)


class CondensedEngine:
    """Runs the condensed model, and reduces each frame only once.

    `known` modes that suit a model are used in place of a new reduction.
    """

    def __init__(self, runner: Runner, *known: Modes) -> None:
        self._runner = runner
        self._known = list(known)

    def modes_for(self, model: AnalysisModel) -> Modes:
        """Modes with the static shapes under the model's dampers, load patterns and springs."""
        loads, others = model.device_rows, list(model.patterns)
        if model.hinges is not None:
            others += list(yielding_spring_loads(model.structure))
        if others:
            loads = sparse.csr_array(sparse.vstack([loads, sparse.csr_array(np.vstack(others))]))
        for modes in self._known:
            if modes.structure is model.structure and modes.is_exact_under(loads):
                return modes
        count = len(model.damping.modal) or None
        self._known.append(analyse_modes(model.structure, self._runner, count, loads.toarray()))
        return self._known[-1]

    def preparer(self, model: AnalysisModel) -> Callable[[AnalysisModel], CondensedSolver]:
        """A function that prepares this model's solver with no further analysis.

        It also serves for the same model with other recorders.
        """
        modes, hinges = self.modes_for(model), model.hinges
        if hinges is None:
            return partial(CondensedSolver, reduced=modes.reduced)
        from verification.analysis.condensed.yielding_solver import YieldingSolver

        if hinges.fingerprint not in modes.reduced_hinges:
            modes.reduced_hinges[hinges.fingerprint] = run_sparse(
                self._runner, "Hinges", reduce_hinges, modes.structure, hinges, modes.reduced.shapes
            )
        reduced_hinges = modes.reduced_hinges[hinges.fingerprint]
        return partial(YieldingSolver, reduced=modes.reduced, hinges=reduced_hinges)

    def prepare(self, model: AnalysisModel) -> CondensedSolver:
        """A solver that holds the model's equations in reduced coordinates."""
        return self.preparer(model)(model)
