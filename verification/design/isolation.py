"""Finds the displacement that an isolated building reaches, and its isolators' stiffness there."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np
from scipy import linalg

from builders.reduction import align_repeated_modes
from fivestep_core.arrays import Floats
from fivestep_core.constants import Direction
from fivestep_core.errors import InputError
from fivestep_core.isolation.isolator_set import ROWS, SHEARS, IsolatorSet
from fivestep_core.isolation.linear_isolators import with_shear_stiffness
from fivestep_core.sizing.isolated import IsolatedInputs
from fivestep_core.structure.effective_isolation import EffectiveIsolation
from fivestep_core.structure.structure import Structure
from verification.analysis.execution.runner import Runner
from verification.analysis.isolators import load_isolators
from verification.analysis.modal import Modes, modes_for_histories
from verification.design.inputs import isolated_inputs
from verification.design.sizing import size_project
from verification.project.project import Project
from verification.project.records import target_spectrum

_TRIED = np.geomspace(5.0, 1e-6, 23)  # m: the largest displacement that fits is the one reached
_MOST_ADDED_DAMPING = 1.0
_RIGID = 1e6  # times an isolator's first stiffness


class _Trials:
    """A building's modes with any shear stiffness in its isolators, from one modal analysis.

    The reduced model has the static shape under a force in each isolator, so it holds them all.
    """

    def __init__(self, project: Project, modes: Modes, isolators: IsolatorSet) -> None:
        self._project, self._modes, self._isolators = project, modes, isolators
        self._spectrum = target_spectrum(project)
        moves = (isolators.rows @ modes.reduced.shapes.T).reshape(len(isolators), ROWS, -1)
        self._moves = moves[:, SHEARS]
        self.directions = project.design.directions or modes.structure.directions

    def modes(self, stiffness: Floats, isolation: EffectiveIsolation | None = None) -> Modes:
        """The modes with this shear `stiffness` in each isolator, in N/m.

        Only their periods and shapes are correct.
        """
        reduced, structure = self._modes.reduced, self._modes.structure
        changes = stiffness[:, None] - self._isolators.stiffness[:, SHEARS]
        added = np.einsum("is,isj,isk->jk", changes, self._moves, self._moves, optimize=True)
        masses, vectors = linalg.eigh(np.diag(reduced.modal_masses), np.eye(len(added)) + added)
        masses, mixing = masses[::-1].copy(), vectors.T[::-1].copy()
        masses[masses < 1e-13 * masses[0]] = 0.0
        align_repeated_modes(structure, masses, mixing, reduced.shapes)
        reduced = replace(reduced, modal_masses=masses, shapes=mixing @ reduced.shapes)
        return Modes(replace(structure, isolation=isolation), reduced, self._modes.count)

    def _inputs(self, modes: Modes, direction: Direction) -> IsolatedInputs:
        return isolated_inputs(self._project, modes, np.zeros((0, 0)), direction, self._spectrum)

    def reached(self, isolation: EffectiveIsolation, added: float | None, floor: bool) -> float:
        """The isolators' displacement, in m, with the `added` damping ratio.

        If `added` is None, the given dampers supply the damping. Without `floor`, any floor that
        the project puts on eta is left out.
        """
        modes = self.modes(isolation.stiffness, isolation)
        by_direction = dict.fromkeys(self.directions, added or 0.0)
        if added is None:
            sized = size_project(self._project, modes, self._spectrum).directions
            by_direction = {direction: own.sizing.damping for direction, own in sized.items()}
        reached = []
        for direction, damping in by_direction.items():
            inputs = self._inputs(modes, direction)
            inputs = inputs if floor else replace(inputs, least_reduction=0.0)
            reached.append(inputs.isolator_share * inputs.ordinate(damping) / inputs.omega**2)
        return max(reached)


def _fixed_point(reached: Callable[[float], float]) -> float:
    """The largest displacement at whose effective properties the building moves just that far."""
    from scipy import optimize  # it is slow to import

    previous = None
    for trial in _TRIED.tolist():
        if reached(trial) >= trial:
            if previous is None:
                break
            return float(optimize.brentq(lambda at: reached(at) - at, trial, previous, rtol=1e-6))
        previous = trial
    raise InputError(
        f"the isolators would move more than {_TRIED[0]:g} m, or not at all. Check their "
        "stiffness, strength and friction, the masses, the spectrum, and the units of each."
    )


def _damping_for(reduction: float, share_left: Callable[[float], float]) -> float:
    from scipy import optimize

    if share_left(_MOST_ADDED_DAMPING) > reduction:
        raise InputError(
            f"[design] reduction: no damping up to {_MOST_ADDED_DAMPING:.0%} reduces the "
            f"isolators' displacement to {reduction:g} of its value without dampers. Give a "
            "larger reduction."
        )
    return float(
        optimize.brentq(
            lambda added: share_left(added) - reduction, 0.0, _MOST_ADDED_DAMPING, xtol=1e-6
        )
    )


def _effective_isolation(
    project: Project, modes: Modes, isolators: IsolatorSet
) -> EffectiveIsolation:
    """The isolators at the displacement that the spectrum gives them, with the dampers."""
    weights = (-isolators.axial_forces).tolist()
    loops = tuple(law.loop(weight) for law, weight in zip(isolators.laws, weights, strict=True))
    dashpot = float(isolators.dashpots[:, 1].sum())
    trials, options = _Trials(project, modes, isolators), project.design

    def displacement_with(added: float | None, floor: bool = True) -> float:
        return _fixed_point(
            lambda at: trials.reached(EffectiveIsolation(loops, at, dashpot), added, floor)
        )

    # The isolators' own damping often reaches a floor on eta, and dampers would gain nothing.
    undamped = displacement_with(0.0, floor=False)

    def share_left(added: float | None) -> float:
        return displacement_with(added, floor=False) / undamped

    added = options.damping
    if options.reduction is not None:
        added = _damping_for(options.reduction, share_left)
    are_given = all(damper.c for damper in modes.structure.frame.dampers)
    fixed_base = trials.modes(_RIGID * isolators.first_stiffness).reduced.modal_masses[0]
    return EffectiveIsolation(
        loops=loops,
        displacement=displacement_with(None if are_given else added),
        dashpot=dashpot,
        added_damping=added,
        bare_displacement=displacement_with(0.0),
        fixed_base_period=2 * math.pi * math.sqrt(fixed_base),
        reduction=share_left(added),
    )


def with_effective_isolators(project: Project, structure: Structure, runner: Runner) -> Structure:
    """The structure with its isolators at their effective stiffness, for the sizing.

    Its dampers must already be in place.
    """
    if structure.storeys.isolation is None or not (isolators := load_isolators(structure, runner)):
        return structure
    modes = modes_for_histories(structure, runner)
    isolation = _effective_isolation(project, modes, isolators)
    effective = with_shear_stiffness(modes.structure, isolation.stiffness.tolist())
    return replace(effective, isolation=isolation)
