"""Measures a recorded model in OpenSees: its stiffness, mass, gravity and damping.

Everything here is in the script's own units and axes. It replaces the process's OpenSees domain.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from builders.cholesky import SparseCholesky
from builders.commands import Argument
from builders.runtime import execute
from builders.script_model.constraints import Tie, find_ties, tie_matrix
from builders.script_model.domain import (
    Domain,
    downward_loads,
    free_stiffness,
    lumped_masses,
    read_domain,
    resistance,
)
from builders.script_model.live import as_commands, rebuild, solver_calls
from builders.statics import UNSTABLE
from fivestep_core.arrays import Floats, Indices
from fivestep_core.damping import InherentDamping
from fivestep_core.errors import AnalysisError, InputError
from fivestep_core.frame.script import Call

LEAST_MASS_SHARE = 1e-6  # of the largest: scripts give such masses only to please a solver
HANDLER_ADVICE = (
    "Plain ignores diaphragms and rigid links, and Transformation loses chained constraints. Use "
    'the handler "Auto" in the script or, with joint elements, "Transformation".'
)
_ITERATIONS_TO_A_MODE = 3
_TRIAL_SWAY = 1e-7  # of the model's size


class Measurements(NamedTuple):
    """What was measured on a recorded model.

    Arrays run over the degrees of freedom of `domain`, unless they say otherwise.

    Attributes:
        domain: The nodes and elements.
        ties: The constraints.
        tied: The matrix that gives every degree of freedom from those that are independent or
            fixed.
        independent: The numbers of the degrees of freedom that are independent and have a
            stiffness.
        stiffness: The stiffness in the state where the script leaves the model, with no supports or
            constraints.
        has_gravity: Whether that state is after gravity.
        softening: What gravity adds to the stiffness.
        masses: The masses, including those of the elements.
        loads: The downward gravity load on each node.
        reactions: `nodeReaction` under gravity.
        sways: For each horizontal axis with mass: the approximate shape of its first mode.
        periods: The period of the first of `sways`, in s: before and after gravity.
        damping: The Rayleigh damping that is equal to the script's in those shapes.
        damped_share: The share of their strain energy in elements that take Rayleigh damping.
        handler_error: By what share OpenSees's own sway differs from that of `stiffness`.
    """

    domain: Domain
    ties: list[Tie]
    tied: sparse.csr_array
    independent: Indices
    stiffness: sparse.csr_array
    has_gravity: bool
    softening: sparse.csr_array
    masses: Floats
    loads: Floats
    reactions: Floats
    sways: list[Floats]
    periods: tuple[float, float]
    damping: InherentDamping
    damped_share: float
    handler_error: float


class _Statics:
    def __init__(self, domain: Domain, tied: sparse.csr_array, stiffness: sparse.csr_array) -> None:
        reduced = sparse.csr_array(tied.T @ stiffness @ tied)
        self.independent = np.flatnonzero(~domain.fixed & (reduced.diagonal() != 0))
        self._ties, self._stiffness = sparse.csr_array(tied[:, self.independent]), stiffness
        reduced = sparse.csr_array(reduced[self.independent][:, self.independent])
        try:
            self._factor = SparseCholesky(reduced, domain.owners[self.independent])
        except np.linalg.LinAlgError:
            raise InputError(f"{UNSTABLE}.") from None

    def under(self, load: Floats) -> Floats:
        return np.asarray(self._ties @ self._factor.solve(load @ self._ties))

    def sway(self, masses: Floats) -> Floats:
        """The approximate first mode of a model with only these masses."""
        shape = np.ones(len(masses))
        for _ in range(_ITERATIONS_TO_A_MODE):
            shape = self.under(masses * shape)
            shape /= np.abs(shape[masses > 0]).max()
        return shape

    def period(self, masses: Floats) -> float:
        shape = self.sway(masses)
        return float(2 * np.pi * np.sqrt(masses @ shape**2 / (shape @ self._stiffness @ shape)))


def _horizontal_masses(domain: Domain, masses: Floats, moving: Floats, up: int) -> list[Floats]:
    """The moving masses along each horizontal axis that has any."""
    along = [masses * moving * (domain.kinds == axis) for axis in range(3) if axis != up]
    if not (heaviest := max(own.sum() for own in along)) > 0:
        raise InputError(
            "no mass can move sideways. Give its nodes or elements their mass before the script's "
            "first push or history."
        )
    return [own for own in along if own.max() > LEAST_MASS_SHARE * heaviest]


def _work_of_damping(ops: Any, domain: Domain, sways: Sequence[Floats]) -> float:
    return float(sum(sway @ resistance(ops, domain, ops.setNodeVel, sway) for sway in sways))


def _damping(
    ops: Any, domain: Domain, masses: Sequence[Floats], sways: Sequence[Floats], strain: float
) -> tuple[InherentDamping, float]:
    """The Rayleigh damping equal to the script's in the `sways`, and their `damped_share`.

    `strain` is twice the strain energy of the sways. It overwrites the model's damping.
    """
    on_masses = inertia = 0.0
    for own, sway in zip(masses, sways, strict=True):
        along = 1.0 * (domain.kinds == domain.kinds[own.argmax()])
        # A rigid movement meets only the damping that is in proportion to mass.
        on_masses += float(resistance(ops, domain, ops.setNodeVel, along) @ (along * sway**2))
        inertia += float(own @ sway**2)
    in_elements = max(_work_of_damping(ops, domain, sways) - on_masses, 0.0)
    ops.rayleigh(0.0, 0.0, 0.0, 1.0)
    damped_share = min(_work_of_damping(ops, domain, sways) / strain, 1.0)
    return InherentDamping(float(on_masses / inertia), float(in_elements / strain)), damped_share


def _handler_error(
    ops: Any, domain: Domain, handler: Sequence[Argument], statics: _Statics, masses: Floats
) -> float:
    """The relative difference between OpenSees's own sway and ours.

    It tests the script's constraint handler, and all of our own reading of the model.
    """
    ours = statics.under(masses)
    scale = _TRIAL_SWAY * np.ptp(domain.places, axis=0).max() / np.abs(ours[masses > 0]).max()
    tag = 1 + max([0, *ops.getPatterns()])
    calls: list[Call] = [
        *solver_calls(handler, 1.0),
        ("algorithm", ("Linear",)),
        ("integrator", ("LoadControl", 1.0)),
        ("analysis", ("Static",)),
        ("analyze", (1,)),
        ("timeSeries", ("Constant", 2**31 - 1)),
        ("pattern", ("Plain", tag, 2**31 - 1)),
    ]
    execute(as_commands(calls))
    before = domain.values(ops.nodeDisp)
    for node, load in zip(domain.tags, np.split(scale * masses, domain.starts[1:]), strict=True):
        if load.any():
            ops.load(int(node), *load.tolist())
    if ops.analyze(1):
        return np.inf
    theirs = masses @ (domain.values(ops.nodeDisp) - before)
    return float(abs(theirs / (scale * masses @ ours) - 1))


def _without_gravity(calls: Sequence[Call]) -> list[Call]:
    loading = ("pattern", "load", "eleLoad", "sp", "analyze", "loadConst")
    return [
        (name, args)
        for name, args in calls
        if name not in loading and not (name == "remove" and args[0] in ("loadPattern", "pattern"))
    ]


def measure(
    calls: Sequence[Call], handler: Sequence[Argument], up: int, has_applied_gravity: bool
) -> Measurements:
    """Measure the model that these commands build.

    Args:
        calls: The model's commands, which end with the model at rest under gravity.
        handler: The arguments of `constraints`.
        up: The number of the vertical axis, from zero.
        has_applied_gravity: Whether the script itself applies its gravity. If not, the stiffness
            is that before gravity, as the script's own `eigen` would have it.
    """
    try:
        ops = rebuild(calls)
    except AnalysisError:
        raise InputError(
            "OpenSees finds no equilibrium for it at rest. It is a mechanism, or its gravity load "
            f'is too large, or its constraint handler "{handler[0]}" does not suit it. '
            + HANDLER_ADVICE
        ) from None
    domain = read_domain(ops)
    loads = downward_loads(ops, domain, up)
    reactions = domain.values(ops.nodeReaction)
    after = free_stiffness(ops, domain)
    unloaded = _without_gravity(calls)
    masses = lumped_masses(rebuild(unloaded), domain)
    before = free_stiffness(ops, domain) if loads.any() else after
    ties = find_ties(domain, calls)
    tied = tie_matrix(domain, ties)
    horizontal = _horizontal_masses(domain, masses, abs(tied) @ ~domain.fixed > 0, up)
    states = [_Statics(domain, tied, stiffness) for stiffness in (before, after)]
    statics, stiffness = (states[1], after) if has_applied_gravity else (states[0], before)
    sways = [statics.sway(own) for own in horizontal]
    rebuild(calls if has_applied_gravity else unloaded)
    strain = float(sum(sway @ stiffness @ sway for sway in sways))
    damping, damped_share = _damping(ops, domain, horizontal, sways, strain)
    return Measurements(
        domain=domain,
        ties=ties,
        tied=tied,
        independent=statics.independent,
        stiffness=stiffness,
        has_gravity=has_applied_gravity,
        softening=sparse.csr_array(after - before),
        masses=masses,
        loads=loads,
        reactions=reactions,
        sways=sways,
        periods=(states[0].period(horizontal[0]), states[1].period(horizontal[0])),
        damping=damping,
        damped_share=damped_share,
        handler_error=_handler_error(ops, domain, handler, statics, np.sum(horizontal, axis=0)),
    )
