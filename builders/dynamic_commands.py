"""Damping and the solver settings of a history, as OpenSees commands."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from builders.commands import Command, command, titled
from fivestep_core.damping import InherentDamping
from fivestep_core.frame.model import Damper
from fivestep_core.hinges.hinge_set import HingeSet
from fivestep_core.isolation.isolator_set import IsolatorSet
from fivestep_core.structure.structure import Structure

_MOST_BANDED_POINTS = 100

MOST_ITERATIONS = 100
HINGED_SYSTEM = "UmfPack"
Algorithm = tuple[str | int, ...]
_KRYLOV: Algorithm = ("KrylovNewton", "-maxDim", 20)
_LINE_SEARCH: Algorithm = ("NewtonLineSearch",)
_INITIAL: Algorithm = ("ModifiedNewton", "-initial")
# Newton's method jumps over the narrow elastic range of a stiff fibre, and never settles.
_SECANT: Algorithm = (
    "SecantNewton",
    "-iterate",
    "noTangent",
    "-increment",
    "initial",
    "-maxDim",
    9999,
)
_SECANT_ITERATIONS = 2000


class Strategy(NamedTuple):
    """How a step is solved, and what a failed one tries next: parts, iterations and algorithm."""

    algorithm: Algorithm
    retries: tuple[tuple[int, int, Algorithm], ...]
    iterations: int

    @classmethod
    def for_hinges(
        cls,
        hinges: HingeSet | None,
        dampers: Sequence[Damper] = (),
        isolators: IsolatorSet | None = None,
    ) -> Strategy:
        """The strategy for a model that was built from its frame, with any hinges and devices."""
        has_limits = any(damper.has_limits for damper in dampers)
        plain = cls.of(hinges is not None or has_limits, isolators is not None)
        if hinges is None or not hinges.coupled:
            return plain
        retries = (
            # After a hinge has lost all its moment, BFGS can accept a step that has run away.
            (1, MOST_ITERATIONS, _INITIAL),
            (1, MOST_ITERATIONS, ("BFGS", "-initial", "-count", 100)),
            *((parts, _SECANT_ITERATIONS, _SECANT) for parts in (2, 8, 32)),
            (32, MOST_ITERATIONS, _LINE_SEARCH),
            (1, 200 * MOST_ITERATIONS, _INITIAL),
        )
        return cls(_SECANT, retries, _SECANT_ITERATIONS)

    @classmethod
    def of(cls, has_hinges: bool, is_nonlinear: bool = False) -> Strategy:
        """Hinges change the tangent abruptly, which Krylov's acceleration does not survive.

        A damper with limits counts as a hinge: Krylov would end some steps far from equilibrium.
        A frame that `is_nonlinear` in other ways may lose strength too.
        """
        usual, other = (_LINE_SEARCH, _KRYLOV) if has_hinges else (_KRYLOV, _LINE_SEARCH)
        tries = ((2, usual), (8, usual), (32, usual), (32, other), (256, usual), (256, ("BFGS",)))
        retries = [(parts, MOST_ITERATIONS, algorithm) for parts, algorithm in tries]
        if has_hinges or is_nonlinear:
            # A loss of strength is as sudden in a smaller step. _INITIAL is slow but sure.
            retries[1:1] = [(1, 3 * MOST_ITERATIONS, other), (1, 200 * MOST_ITERATIONS, _INITIAL)]
        return cls(usual, tuple(retries), MOST_ITERATIONS)


def constraint_commands() -> list[Command]:
    """The constraint handler and numberer that every analysis uses."""
    # The default handler ignores diaphragms, in `eigen` too.
    return [command("constraints", "Transformation"), command("numberer", "RCM")]


def eigen_command(structure: Structure, modes: int) -> Command:
    """The command that finds the lowest `modes` modes."""
    # ARPACK fails when it is asked for nearly as many modes as there are masses.
    roomy = min(2 * modes, modes + 8) < np.count_nonzero(structure.masses)
    return command("eigen", "-genBandArpack" if roomy else "-fullGenLapack", modes)


def damping_commands(
    structure: Structure,
    damping: InherentDamping,
    frame: Sequence[Command] = (),
    on_tangent: bool = False,
) -> list[Command]:
    """Commands for the inherent damping. They go before the dampers, to act on the frame alone.

    With `on_tangent`, the damping follows the stiffness of the last step, and not the initial one.
    Given the commands of the `frame`, a model with triangular shells runs several times faster.
    """
    on_initial, on_committed = float(damping.stiffness), 0.0
    # ShellDKGT reports a wrong initial stiffness. Its committed one is right, and is constant, but
    # each element that is damped so forms its stiffness again in every step.
    has_triangles = any(len(shell.nodes) == 3 for shell in structure.frame.shells)
    if on_tangent or (has_triangles and not frame):
        on_initial, on_committed = on_committed, on_initial
    commands = [command("rayleigh", float(damping.mass), 0.0, on_initial, on_committed)]
    if triangles := [part.args[1] for part in frame if part.args[:1] == ("ShellDKGT",)]:
        factors = (float(damping.mass), 0.0, 0.0, float(damping.stiffness))
        commands.append(command("region", 1, "-eleOnly", *triangles, "-rayleigh", *factors))
    if damping.modal:
        commands += constraint_commands()
        commands += [eigen_command(structure, len(damping.modal))]
        commands += [command("modalDampingQ", *damping.modal), command("wipeAnalysis")]
    return titled("Inherent damping, on the frame alone", commands)


def is_linear(dampers: Sequence[Damper], damping: InherentDamping) -> bool:
    """Whether one solution with the first tangent is exact in every step."""
    ideal = all(damper.law.is_ideal_dashpot for damper in dampers)
    ideal = ideal and not any(damper.has_limits for damper in dampers)
    return ideal and not damping.modal


def convergence_tolerance(pga: float, period: float, hinges: HingeSet | None = None) -> float:
    """The last correction, in m, that ends a step: a small share of the static sway."""
    # In the stiff fibres of a coupled hinge, a small correction is still a large force.
    share = 2e-8 if hinges is not None and hinges.coupled else 2e-7
    return share * pga * (period / (2 * math.pi)) ** 2


def force_per_tolerance(structure: Structure, period: float) -> float:
    """The unbalanced force, in N, that may end a step, for each m of `convergence_tolerance`."""
    sway_stiffness = structure.masses[:, :2].sum(axis=0).max() * (2 * math.pi / period) ** 2
    # The factor keeps it above the error with which the dampers integrate their own forces.
    return float(20 * sway_stiffness)


def transient_commands(
    structure: Structure,
    tolerance: float,
    linear: bool,
    hinges: HingeSet | None = None,
    isolators: IsolatorSet | None = None,
    dampers: Sequence[Damper] = (),
) -> list[Command]:
    """An average-acceleration analysis. `tolerance` is on displacements, in m."""
    # Rigid floors widen the band: at 900 nodes a banded factorisation is ten times slower.
    system = "BandSPD" if len(structure.points) <= _MOST_BANDED_POINTS else "SparseGeneral"
    strategy = Strategy.for_hinges(hinges, dampers)
    return [
        *constraint_commands(),
        command("system", system if hinges is None and isolators is None else HINGED_SYSTEM),
        command("test", "NormDispIncr", float(tolerance), strategy.iterations),
        command("algorithm", *(("Linear", "-factorOnce") if linear else strategy.algorithm)),
        command("integrator", "Newmark", 0.5, 0.25),
        command("analysis", "Transient"),
    ]


def elastic_commands(tolerance: float, iterates: bool) -> list[Command]:
    """An average-acceleration analysis of a linear frame, which is factorised once.

    It `iterates`, to `tolerance` in m, for modal damping, since that is not in the matrix.
    """
    algorithm = ("ModifiedNewton", "-factoronce") if iterates else ("Linear", "-factorOnce")
    return [
        *constraint_commands(),
        command("system", "SparseGeneral"),
        command("test", "NormDispIncr", float(tolerance), MOST_ITERATIONS),
        command("algorithm", *algorithm),
        command("integrator", "Newmark", 0.5, 0.25),
        command("analysis", "Transient"),
    ]
