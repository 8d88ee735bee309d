"""Each storey's stability coefficient, and what it means for a design."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np

from builders.statics import StaticSolver, prestress_under, static_shapes
from fivestep_core.arrays import Floats
from fivestep_core.constants import GRAVITY, Direction
from fivestep_core.frame.script import OpenSeesScript
from fivestep_core.ledger import Note, Priority
from fivestep_core.structure.gravity import lumped_loads, seismic_weights
from fivestep_core.structure.stability import (
    LARGEST_COEFFICIENT,
    NEGLIGIBLE_COEFFICIENT,
    WHOLE_WEIGHT,
    StoreyStability,
)
from fivestep_core.structure.structure import Prestress, Structure
from verification.analysis.execution.runner import Runner
from verification.analysis.responses.rows import storey_drift_rows
from verification.analysis.statics import run_statics
from verification.design.design import Design
from verification.findings import Finding, merged
from verification.table import Column, Table

_IN_A_SCRIPT = "give the script gravity loads, and its columns a PDelta transformation"
STABILITY = Table(
    Column("direction", "Along", json_key=None),
    Column("storey", "Storey", get=lambda row: row.storey + 1),
    Column("weight", "Gravity load P", "force", digits=4, drops_round_off=True),
    Column("coefficient", "Stability coefficient θ", "ratio"),
    Column("included", "Share of P in P-Delta", "ratio", json_key="p_delta_share", digits=2),
)


def _height_within(structure: Structure, z: Floats) -> Floats:
    """The part of each storey's height (row) that lies below each level (column), in m."""
    storeys = structure.storeys
    return np.clip(z - storeys.feet[:, None], 0.0, storeys.heights[:, None])


def _weight_and_moment(
    structure: Structure, prestress: Prestress, sway: Floats
) -> tuple[Floats, Floats]:
    """Each storey's P, in N, and its P times drift, in N m, when the points move by `sway`.

    Each column brings its own load and its own drift. The drift between centres of mass would be
    wrong under a setback, or on a floor that twists.
    """
    index, points = structure.index, structure.points
    members = [(index[member.node_i], index[member.node_j]) for member in structure.frame.members]
    ends = np.array([*members, *(bar[:2] for bar in prestress.bars)], dtype=np.intp)
    first, second = ends.reshape(-1, 2).T
    forces = np.array([*prestress.members, *(bar[2] for bar in prestress.bars)])
    per_length = -forces / np.linalg.norm(points[second] - points[first], axis=1)
    below = _height_within(structure, points[:, 2])
    rises = below[:, second] - below[:, first]
    weights = rises @ (per_length * (points[second, 2] - points[first, 2]))
    return weights / structure.storeys.heights, rises @ (per_length * (sway[second] - sway[first]))


def _stability(solver: StaticSolver, in_model: Prestress | None) -> tuple[StoreyStability, ...]:
    structure = solver.structure
    frame, z = structure.frame, structure.points[:, 2]
    of_mass = prestress_under(solver, seismic_weights(frame), with_unframed=True)
    of_loads = of_mass
    if frame.has_loads:
        of_loads = prestress_under(solver, lumped_loads(frame), with_unframed=True)
    heights = np.repeat(np.maximum(z - structure.storeys.seismic_base, 0.0), 6)
    rows = []
    for direction in structure.directions:
        along = structure.sideways_rows(range(len(z)), direction)
        load = structure.inertia_forces(direction) * heights
        sway = along @ static_shapes(solver, load[None])[0]
        shear_moments = _height_within(structure, z) @ (along @ load)
        by_mass, by_loads = (_weight_and_moment(structure, p, sway) for p in (of_mass, of_loads))
        # Loads far below the weight of the mass leave out gravity frames, which lean on this one.
        weights, moments = np.where(by_loads[0] < WHOLE_WEIGHT * by_mass[0], by_mass, by_loads)
        included = _weight_and_moment(structure, in_model, sway)[0] if in_model else 0 * weights
        for storey in np.flatnonzero((shear_moments > 0) & (weights > 0)).tolist():
            coefficient = float(abs(moments[storey]) / shear_moments[storey])
            share = float(included[storey] / weights[storey])
            rows.append(
                StoreyStability(direction, storey, float(weights[storey]), coefficient, share)
            )
    return tuple(rows)


def _stability_of_script(
    solver: StaticSolver, script: OpenSeesScript
) -> tuple[StoreyStability, ...]:
    """The stability of each storey of a script's model.

    Its tangent stiffness may include P-Delta, which is then taken out of the drifts.
    """
    structure = solver.structure
    storeys, z = structure.storeys, structure.points[:, 2]
    shares = _height_within(structure, z) / storeys.heights[:, None]
    nodes = structure.frame.nodes
    by_mass = GRAVITY * shares @ structure.masses[:, :2].max(axis=1)
    by_loads = shares[:, : len(nodes)] @ [node.load for node in nodes]
    weights = np.where(by_loads < WHOLE_WEIGHT * by_mass, by_mass, by_loads)
    heights = np.repeat(np.maximum(z - storeys.seismic_base, 0.0), 6)
    rows = []
    for direction in structure.directions:
        load = structure.inertia_forces(direction) * heights
        drifts = storey_drift_rows(structure, direction) @ static_shapes(solver, load[None])[0]
        shears = shares @ (structure.sideways_rows(range(len(z)), direction) @ load)
        tilt_forces = script.tilt_forces @ structure.heading(direction) ** 2
        included = -shares[:, : len(nodes)] @ tilt_forces * bool(structure.frame.gravity)
        for storey in np.flatnonzero((shears > 0) & (weights > 0)).tolist():
            per_weight = abs(drifts[storey]) / (shears[storey] * storeys.heights[storey])
            per_weight /= 1 + per_weight * included[storey] * script.tangent.has_gravity
            weight, share = float(weights[storey]), float(included[storey] / weights[storey])
            rows.append(
                StoreyStability(direction, storey, weight, float(weight * per_weight), share)
            )
    return tuple(rows)


def storey_stability(structure: Structure, runner: Runner) -> tuple[StoreyStability, ...]:
    """The stability of each storey that carries weight.

    The lateral forces are in proportion to mass times height.

    Args:
        structure: The building, with its axes, its seismic base and any P-Delta.
        runner: Runs the static analyses, which are without that P-Delta.
    """
    if (script := structure.frame.script) is not None:
        return run_statics(runner, "Gravity analysis", _stability_of_script, structure, script)
    first_order = replace(structure, prestress=None)
    return run_statics(runner, "Gravity analysis", _stability, first_order, structure.prestress)


def least_stable(storeys: Iterable[StoreyStability]) -> StoreyStability | None:
    """The storey with the largest coefficient, if there is any."""
    return max(storeys, key=lambda storey: storey.coefficient, default=None)


def stability_entries(structure: Structure, direction: Direction) -> list[dict[str, object]]:
    """The `stability` entry of a direction's JSON."""
    return [STABILITY.entry(row) for row in structure.stability if row.direction == direction]


def _direction_findings(design: Design, direction: Direction) -> Iterator[Finding]:
    structure = design.structure
    storeys = [storey for storey in structure.stability if storey.direction == direction]
    if (worst := least_stable(storeys)) is None:
        return
    if lacking := least_stable(storey for storey in storeys if storey.lacks_p_delta):
        sentence = (
            f"The stability coefficient is over {NEGLIGIBLE_COEFFICIENT:g} in storey {{}}, and "
            "reaches {}. P-Delta is too large to leave out, so the drifts are too small"
        )
        where = structure.storey_ranges(storey.storey for storey in storeys if storey.lacks_p_delta)
        remedy = _IN_A_SCRIPT if structure.frame.script else "set p_delta = true under [analysis]"
        sentence += "." if structure.frame.gravity else f": {remedy}."
        yield Finding(sentence, (where, f"{lacking.coefficient:.3f}"), priority=Priority.SERIOUS)
    partial = lacking or (worst if design.can_yield and not worst.has_p_delta else None)
    if partial and structure.frame.gravity:
        sentence = (
            "P-Delta covers only {} of the weight on storey {}. Complete the gravity loads, or "
            "the loads for P-Delta, with the weight of any gravity frames that lean on this one."
        )
        values = (f"{max(partial.included, 0.0):.0%}", structure.storey_ranges([partial.storey]))
        yield Finding(sentence, values, priority=Priority.SERIOUS)
    if worst.coefficient > LARGEST_COEFFICIENT:
        sentence = (
            "Storey {} is too flexible for its weight: its stability coefficient is {}. Even with "
            f"P-Delta, ASCE 7 allows at most {LARGEST_COEFFICIENT:g}, and EN 1998-1 and NTC 0.3."
        )
        values = (structure.storey_ranges([worst.storey]), f"{worst.coefficient:.3f}")
        yield Finding(sentence, values, priority=Priority.SERIOUS)


def stability_notes(design: Design) -> Iterator[Note]:
    """Warnings where P-Delta matters and is left out, or where a storey is too flexible."""
    frame = design.structure.frame
    if design.can_yield and not frame.gravity:
        remedy = _IN_A_SCRIPT if frame.script else "remove p_delta = false under [analysis]"
        text = (
            "P-Delta is off, though the frame can yield. It governs sway collapse, so drifts may "
            f"be too small and a collapse may be missed. {remedy[0].upper()}{remedy[1:]}."
        )
        yield Note("warning", text, priority=Priority.SERIOUS)
    yield from merged(
        (direction, finding)
        for direction in design.structure.directions
        for finding in _direction_findings(design, direction)
    )
