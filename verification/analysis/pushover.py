"""Gravity, and then a sideways push of the bare frame."""

from __future__ import annotations

import hashlib
import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Literal, NamedTuple

import numpy as np
from scipy import sparse

from builders.hinge_matrices import hinge_matrices
from fivestep_core.arrays import Floats
from fivestep_core.constants import Direction
from fivestep_core.errors import InputError
from fivestep_core.frame.model import TOLERANCE
from fivestep_core.hinges.hinge import Hinge
from fivestep_core.hinges.hinge_set import HingeSet
from fivestep_core.ledger import Note, warnings_in
from fivestep_core.presentation import Presentable
from fivestep_core.structure.structure import Structure
from verification.analysis.bilinear_fit import Bilinear, bilinear_fit
from verification.analysis.execution.runner import Runner
from verification.analysis.history import Energy, History
from verification.analysis.modal import Modes
from verification.analysis.model import COLLAPSE_DRIFT_RATIO, structure_digest
from verification.analysis.push import Push, PushSteps
from verification.analysis.statics import run_sparse

Pattern = Literal["linear", "uniform", "mode"]
_USUAL_DRIFT_RATIO = 0.02
_TIMES_FIRST_YIELD = 3
_YIELDED_SECANT = 0.9  # of the first stiffness: below it, a script's model has yielded


class FormedHinge(NamedTuple):
    """A hinge that yielded in a pushover.

    Attributes:
        hinge: Its place and law.
        order: From 1. Hinges that form together share a number.
        roof_displacement: When it formed, in m; zero if gravity alone made it yield.
        base_shear: When it formed, in N.
        deformation: Its plastic deformation at the end, in rad or m.
    """

    hinge: Hinge
    order: int
    roof_displacement: float
    base_shear: float
    deformation: float

    def to_dict(self) -> dict[str, Any]:
        """Its entry in JSON."""
        return {
            "order": self.order,
            **self.hinge.to_dict(self.deformation),
            "roof_displacement": self.roof_displacement,
            "base_shear": self.base_shear,
        }


@dataclass(frozen=True)
class Pushover(Presentable):
    """The curve of a frame. Displacements and shears are measured along the push, from gravity.

    Attributes:
        structure: The frame that was pushed.
        direction: "x" or "y".
        sense: 1, or -1 for a push against that axis.
        pattern: "linear", "uniform" or "mode".
        roof_displacement: At the centre of mass of the top counted storey, in m.
        base_shear: In N.
        hinges: Those that yielded, in the order in which they did.
        stopped: Why the curve ends short of its target, if it does.
        notes: The ledger.
    """

    structure: Structure
    direction: Direction
    sense: int
    pattern: Pattern
    roof_displacement: Floats
    base_shear: Floats
    hinges: tuple[FormedHinge, ...]
    stopped: str
    notes: tuple[Note, ...]

    @property
    def signed_direction(self) -> str:
        """The direction of the push, such as "x", or "-x" for a push the other way."""
        return f"-{self.direction}" if self.sense < 0 else self.direction

    @cached_property
    def bilinear(self) -> Bilinear | None:
        """The fit up to the peak. None if the push made nothing yield."""
        has_yielded = any(formed.roof_displacement > 0 for formed in self.hinges)
        if self.structure.frame.is_yielding_script and len(self.base_shear) > 2:
            secants = self.base_shear[1:] / self.roof_displacement[1:]
            has_yielded = secants[-1] < _YIELDED_SECANT * secants[0]
        if not has_yielded:
            return None
        return bilinear_fit(self.roof_displacement, self.base_shear)

    @property
    def yield_strength(self) -> float | None:
        """The base shear at the knee of the fit, in N."""
        return None if self.bilinear is None else self.bilinear.yield_strength

    @property
    def warnings(self) -> list[str]:
        """What an engineer must see before trusting the curve."""
        return warnings_in(self.notes)

    def to_dict(self) -> dict[str, Any]:
        """The JSON of `fivestep pushover`."""
        return {
            "direction": self.direction,
            "sense": self.sense,
            "pattern": self.pattern,
            "roof_displacement": self.roof_displacement.tolist(),
            "base_shear": self.base_shear.tolist(),
            "yield_strength": self.yield_strength,
            "bilinear": self.bilinear and self.bilinear._asdict(),
            "hinges": [formed.to_dict() for formed in self.hinges],
            "stopped": self.stopped or None,
            "warnings": self.warnings,
        }


def _unit_loads(modes: Modes, direction: Direction, pattern: Pattern) -> Floats:
    """On the masses above the seismic base, for a base shear of 1 N."""
    structure = modes.structure
    heights = structure.points[:, 2] - structure.storeys.seismic_base
    shares = heights if pattern == "linear" else np.ones(len(heights))
    heading = structure.heading(direction)
    if pattern == "mode":
        shares = modes.sway_shape(direction).reshape(-1, 6)[:, :2] @ heading
    loads = (
        structure.inertia_forces(direction).reshape(-1, 6)
        * (shares * (heights > TOLERANCE))[:, None]
    )
    return np.asarray(loads.ravel() / (loads[:, :2].sum(axis=0) @ heading))


def _usual_target(
    modes: Modes, hinges: HingeSet | None, loads: Floats, roof: sparse.csr_array
) -> float:
    """2 % of the height or, if that is more, three times the displacement at first yield."""
    shapes = modes.reduced.shapes
    height = modes.structure.storeys.counted_elevations[-1]
    if hinges is None or (hinges := hinges.without_links) is None:
        return float(_USUAL_DRIFT_RATIO * height)
    shape = shapes @ loads @ shapes
    rates = hinge_matrices(modes.structure, hinges.hinges).loads @ shape / (roof @ shape)
    margins = hinges.rated_strengths - np.outer([1, -1], hinges.gravity_forces)
    first_yield = (np.where(rates > 0, *margins) / np.maximum(np.abs(rates), 1e-30)).min()
    least = _USUAL_DRIFT_RATIO * height
    most = COLLAPSE_DRIFT_RATIO * height
    return float(np.clip(_TIMES_FIRST_YIELD * first_yield, least, most))


def _formed_at(steps: PushSteps, hinges: HingeSet, number: int, step: int) -> tuple[float, float]:
    """The roof displacement and base shear at which a hinge yielded, within that step."""
    if step < 2 or hinges.hinges[number].surface:
        return steps.roof[step], steps.shear[step]
    before = steps.forces[step - 2][number]
    last = steps.forces[step - 1][number]
    strength = hinges.strengths[int(steps.deformations[step][number] < 0), number]
    at_last_rate = (strength - abs(last)) / max(abs(last - before), 1e-30)
    roofs = steps.roof[step - 2 : step + 1]
    shears = steps.shear[step - 2 : step + 1]
    share = at_last_rate * abs(roofs[1] - roofs[0]) / max(abs(roofs[2] - roofs[1]), 1e-30)
    roof = float(np.interp(share, (0, 1), roofs[1:]))
    shear = float(np.interp(share, (0, 1), shears[1:]))
    return roof, shear


def _formed_hinges(steps: PushSteps, hinges: HingeSet) -> Floats:
    """A row for each hinge that yielded: its number, and then the numbers of its `FormedHinge`."""
    deformations = hinges.coupled.as_resultants(np.array(steps.deformations))
    has_yielded = np.abs(deformations) > hinges.least_yields
    in_positive_sense, in_negative_sense = hinges.can_yield
    has_yielded &= np.where(deformations < 0, in_negative_sense, in_positive_sense)
    found = []
    for number in np.flatnonzero(has_yielded.any(axis=0)).tolist():
        step = int(has_yielded[:, number].argmax())
        found.append((step, *_formed_at(steps, hinges, number, step), number))
    formed, order, last_roof = [], 0, -math.inf
    for _, roof, shear, number in sorted(found, key=lambda entry: (entry[0], round(entry[1], 9))):
        order += abs(roof - last_roof) > 1e-4 * steps.target
        formed.append((number, order, roof, shear, deformations[-1, number]))
        last_roof = roof
    return np.reshape(formed, (-1, 5))


def _notes(target: float, result: Pushover) -> list[Note]:
    texts = []
    if result.stopped:
        texts.append(
            f"The push ends at {result.roof_displacement[-1]:.3g} m, short of {target:.3g} m: "
            f"{result.stopped}."
        )
    if early := [hinge.hinge for hinge in result.hinges if not hinge.roof_displacement]:
        texts.append(f"Gravity alone makes {len(early)} hinges yield, such as {early[0].name}.")
    if result.bilinear is None:
        texts.append("The push makes nothing yield, so it gives no yield strength.")
    return [Note("warning", text) for text in texts]


def run_pushes(runner: Runner, title: str, pushes: Sequence[Push]) -> list[PushSteps]:
    """Gravity, and then each push from where the last ended, until one stops short."""
    if runner.opensees_only or pushes[0].structure.frame.script:
        from verification.analysis.opensees.pushing import push_in_opensees

        return runner.in_worker(title, push_in_opensees, pushes)
    from verification.analysis.condensed.pushing import push_condensed

    return run_sparse(runner, title, push_condensed, pushes[0].structure, pushes)


def _pushed(runner: Runner, title: str, push: Push, roof: sparse.csr_array) -> History:
    """The curve and the formed hinges, as a history so that the next run finds them stored."""

    def analyse() -> History:
        (steps,) = run_pushes(runner, title, [push])
        curve = {"roof": np.array(steps.roof), "shear": np.array(steps.shear)}
        formed = {"formed": _formed_hinges(steps, push.hinges)} if push.hinges else {}
        return History(0.0, formed, Energy(0, 0, 0, 0, 0), 0.0, 0, curve, instability=steps.stopped)

    digest = hashlib.sha256(push.loads.tobytes() + roof.toarray().tobytes()).hexdigest()
    frame = (structure_digest(push.structure), push.hinges and push.hinges.fingerprint)
    return runner.remember(f"push {frame} {digest} {push.target} {runner.opensees_only}", analyse)


def run_pushover(
    modes: Modes,
    hinges: HingeSet | None,
    runner: Runner,
    direction: Direction,
    pattern: Pattern = "linear",
    sense: int = 1,
    target: float | None = None,
) -> Pushover:
    """Push until the roof has moved by `target`, in m; in OpenSees if the runner asks for it.

    A script's model has no `hinges`, and is always pushed in OpenSees.
    """
    structure = modes.structure
    if direction not in structure.directions:
        raise InputError(f'{structure.frame.name} has no mass that moves along "{direction}".')
    loads = sense * _unit_loads(modes, direction, pattern)
    roof = sparse.csr_array(
        sense * structure.floor_rows(direction)[[structure.storeys.counted.stop - 1]]
    )
    target = target or _usual_target(modes, hinges, loads, roof)
    push = Push(structure, hinges, loads, roof, target, np.zeros(len(hinges or ())))
    pushed = _pushed(runner, f"Pushover along {direction}", push, roof)
    formed = []
    if hinges:
        for number, order, *values in pushed.peaks["formed"].tolist():
            formed.append(FormedHinge(hinges.hinges[int(number)], int(order), *values))
    result = Pushover(
        structure=structure,
        direction=direction,
        sense=sense,
        pattern=pattern,
        roof_displacement=np.array(pushed.traces["roof"]),
        base_shear=np.array(pushed.traces["shear"]),
        hinges=tuple(formed),
        stopped=pushed.instability,
        notes=(*structure.ledger, *(hinges.notes if hinges else ())),
    )
    return replace(result, notes=tuple(dict.fromkeys([*result.notes, *_notes(target, result)])))
