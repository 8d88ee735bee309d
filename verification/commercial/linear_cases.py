"""Static and response-spectrum cases, and their combinations."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from builders.statics import solve_static
from fivestep_core.arrays import Floats
from fivestep_core.errors import InputError
from fivestep_core.frame.model import Vector
from fivestep_core.ledger import Note
from fivestep_core.loading.cases import CombinationCase, LinearCase, SpectrumCase, StaticCase
from fivestep_core.loading.combination import combine_extremes, combine_modes, damping_scale
from fivestep_core.loading.loads import Loads, equivalent_loads
from fivestep_core.structure.structure import Structure, assemble
from verification.analysis.execution.runner import Runner
from verification.analysis.modal import Modes, modes_for_histories, with_p_delta
from verification.analysis.statics import run_statics
from verification.commercial.accidental_torsion import accidental_torques
from verification.commercial.periods import with_periods
from verification.commercial.result import CaseResult, link_rows
from verification.commercial.storeys import ByStorey, StoreyDrifts, storey_shear_rows, storey_shears


def case_responses(
    structure: Structure,
    shapes: Floats,
    reactions: Floats,
    forces: Floats,
    elastic: Floats | None = None,
    loads: Floats | None = None,
) -> Floats:
    """For each row: translations, base reaction, member forces, links' strokes and forces, drifts.

    Before the drifts come the reactions and the storey shears. Those are NaN without the `loads` on
    each freedom. `elastic` is the part of each link's stroke that is not plastic, if any is.
    """
    nodes = shapes.reshape(len(shapes), -1, 6)[..., :3]
    totals = reactions @ (np.flatnonzero(structure.grounded)[:, None] % 6 == np.arange(3))
    _, rows, stiffness = link_rows(structure)
    strokes = shapes @ rows.T
    in_links = stiffness * (strokes if elastic is None else elastic)
    drifts = np.asarray(shapes @ StoreyDrifts(structure).rows.T)
    outside = np.full(shapes.shape, np.nan) if loads is None else loads.copy()
    outside[:, structure.grounded.ravel()] += reactions
    shears = outside @ storey_shear_rows(structure).T
    moves = nodes.reshape(len(shapes), -1)
    return np.hstack([moves, totals, forces, strokes, in_links, reactions, shears, drifts])


def case_result(name: str, kind: str, structure: Structure, responses: Floats) -> CaseResult:
    """A case's result, from one row of `case_responses`."""
    labels = link_rows(structure)[0]
    sizes = [3 * len(structure.points), 3, 12 * len(structure.frame.members), *[len(labels)] * 2]
    sizes += [int(structure.grounded.sum()), storey_shear_rows(structure).shape[0]]
    *parts, reactions, shears, drifts = np.split(responses, np.cumsum(sizes))
    (moves, base, forces, strokes, in_links), storeys = parts, StoreyDrifts(structure)
    links = dict(zip(labels, zip(in_links.tolist(), strokes.tolist(), strict=True), strict=True))
    return CaseResult(
        name,
        kind,
        structure,
        moves.reshape(-1, 3),
        base,
        forces.reshape(-1, 12),
        links,
        structure.ledger,
        storeys.largest(drifts),
        reactions=reactions,
        storey_shears={} if np.isnan(shears).any() else storey_shears(structure, shears),
        average_drifts=storeys.average(drifts),
    )


_ENOUGH_MASS = 0.9  # as ASCE 7 and EN 1998-1 ask


class Extremes(NamedTuple):
    """The least and the most value of each response in a linear case.

    Attributes:
        structure: The frame as the case sees it.
        least: The least value of each response.
        most: The largest value of each response. A static case has only one value, so it equals
            `least`.
        has_signs: False once a spectrum, an absolute sum or an SRSS has had a part in it.
        notes: The ledger.
    """

    structure: Structure
    least: Floats
    most: Floats
    has_signs: bool
    notes: tuple[Note, ...]

    @property
    def peaks(self) -> Floats:
        """Each response's extreme of the larger absolute value, with its sign if it has one."""
        larger = np.where(self.most >= -self.least, self.most, self.least)
        return np.asarray(larger if self.has_signs else np.abs(larger))


def _solve(
    name: str,
    structure: Structure,
    loads: Loads,
    acceleration: Vector,
    runner: Runner,
) -> Floats:
    load, fixed_ends = equivalent_loads(structure, loads)
    load -= acceleration @ structure.ground_inertia()
    ((shape, reactions, forces),) = run_statics(
        runner, f'Case "{name}"', solve_static, structure, load[None]
    )
    responses = case_responses(
        structure, shape[None], reactions[None], (forces + fixed_ends)[None], loads=load[None]
    )
    return np.asarray(responses[0])


def _static(case: StaticCase, runner: Runner) -> Extremes:
    case = with_periods(case, runner)
    structure = with_p_delta(assemble(case.frame, needs_mass=False), runner)
    responses = _solve(case.name, structure, case.loads, case.acceleration, runner)
    return Extremes(structure, responses, responses, True, structure.ledger)


def _missed(case: SpectrumCase, modes: Modes) -> Iterator[Note]:
    """A warning for each horizontal axis along which the case's modes have too little mass."""
    for at, axis in enumerate("xy"):
        share = float(modes.mass_ratios[axis].sum())
        if share < _ENOUGH_MASS and any(abs(load.direction[at]) > 0.1 for load in case.loads):
            text = (
                f'The modes of case "{case.name}" move only {share:.0%} of the mass along '
                f"{axis.upper()}, so its results are too small. Give its modal case more modes."
            )
            yield Note("warning", text)


def _spectrum(case: SpectrumCase, runner: Runner) -> Extremes:
    modes = modes_for_histories(assemble(case.frame), runner, case.modes)
    structure, reduced, periods = modes.structure, modes.reduced, modes.periods
    shapes = reduced.shapes[: modes.count]
    dampers = structure.frame.dampers
    c = np.array([damper.law.c for damper in dampers])
    dashpots = (shapes @ structure.stroke_rows(dampers).T) ** 2 @ c
    ratios = case.damping.ratios(periods) + dashpots * np.pi / periods
    inertia = structure.ground_inertia()
    coordinates = [
        shapes
        @ (load.direction @ inertia)
        * np.interp(periods, load.periods, load.ordinates)
        * damping_scale(ratios, load.damping)
        for load in case.loads
    ]

    def combine(unit: Floats) -> Floats:
        rows = unit.reshape(len(unit), -1)
        peaks = [
            combine_modes(own[:, None] * rows, periods, ratios, case.modal_rule)
            for own in coordinates
        ]
        if (share := case.absolute_share) is None:
            total = np.linalg.norm(peaks, axis=0)
        else:
            total = (1 - share) * np.max(peaks, axis=0) + share * np.sum(peaks, axis=0)
        return np.asarray(total.reshape(unit.shape[1:]))

    reactions, forces = reduced.reactions[: modes.count], reduced.member_forces[: modes.count]
    peaks = combine(
        case_responses(structure, shapes, reactions, forces, loads=reduced.loads[: modes.count])
    )
    if case.eccentric_floors:
        accelerations = shapes * (2 * np.pi / periods[:, None]) ** 2
        torques = accidental_torques(case, structure, accelerations, combine)
        peaks += np.abs(_solve(case.name, structure, torques, (0.0, 0.0, 0.0), runner))
    return Extremes(structure, -peaks, peaks, False, (*structure.ledger, *_missed(case, modes)))


def _combination(case: CombinationCase, parts: list[Extremes]) -> Extremes:
    first = parts[0]
    if any(part.structure.index != first.structure.index for part in parts) or any(
        part.most.shape != first.most.shape for part in parts
    ):
        raise InputError(f'the cases of "{case.name}" do not have the same joints and links.')
    factors = np.array([factor for _, factor in case.parts])[:, None, None]
    ends = np.sort(factors * np.array([(part.least, part.most) for part in parts]), axis=1)
    least, most = combine_extremes(ends[:, 0], ends[:, 1], case.rule)
    has_signs = case.rule not in ("abs", "srss") and all(part.has_signs for part in parts)
    notes = [*case.frame.ledger, *(note for part in parts for note in part.notes)]
    if (least != most).any():
        text = (
            f'Each result of "{case.name}" is its own extreme, so the results do not occur '
            "together."
        )
        notes.append(Note("assumed", text))
    return Extremes(first.structure, least, most, has_signs, tuple(dict.fromkeys(notes)))


def case_extremes(
    case: LinearCase,
    runner: Runner,
    known: dict[str, Extremes] | None = None,
) -> Extremes:
    """The extremes of `case_responses` in a static case, a spectrum case or a combination.

    Args:
        case: The case.
        runner: Runs its analyses.
        known: By name, the cases of this model that have run. It gains this case's parts, so
            that many combinations run each of their cases once.
    """
    known = {} if known is None else known
    if isinstance(case, StaticCase):
        return _static(case, runner)
    if isinstance(case, SpectrumCase):
        return _spectrum(case, runner)
    for part, _ in case.parts:
        if part.name not in known:
            known[part.name] = case_extremes(part, runner, known)
    return _combination(case, [known[part.name] for part, _ in case.parts])


def _average_drifts(case: CombinationCase, known: dict[str, Extremes]) -> ByStorey:
    """The average storey drifts of a combination.

    Two edges peak in different steps, so only an envelope of static cases has an average.
    """
    largest: ByStorey = {}
    if case.rule != "envelope" or not all(isinstance(part, StaticCase) for part, _ in case.parts):
        return largest
    for part, factor in case.parts:
        own = known[part.name]
        result = case_result(part.name, "static", own.structure, factor * own.most)
        for axis, storeys in result.average_drifts.items():
            along = largest.setdefault(axis, {})
            along.update(
                {name: max(drift, along.get(name, 0.0)) for name, drift in storeys.items()}
            )
    return largest


def run_linear(
    case: LinearCase, runner: Runner, known: dict[str, Extremes] | None = None
) -> CaseResult:
    """The results of a static or spectrum case or a combination. See `case_extremes`."""
    known = {} if known is None else known
    extremes = case_extremes(case, runner, known)
    kind = "static" if extremes.has_signs else "spectrum"
    result = case_result(case.name, kind, extremes.structure, extremes.peaks)
    if isinstance(case, CombinationCase) and (extremes.least != extremes.most).any():
        result = replace(result, average_drifts=_average_drifts(case, known))
    return replace(result, notes=extremes.notes)
