"""Modal and direct histories, linear and nonlinear."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np
from scipy import sparse

from builders.hinge_matrices import yielding_spring_loads
from builders.isolator_rows import isolator_rows
from fivestep_core.damping import InherentDamping
from fivestep_core.errors import InputError, listed
from fivestep_core.ledger import Note, Priority
from fivestep_core.loading.cases import HistoryCase
from fivestep_core.loading.loads import Loads, equivalent_loads
from fivestep_core.motions.excitation import Excitation
from fivestep_core.structure.structure import Structure, assemble
from fivestep_core.structure.vertical_mass import vertical_mass_notes
from verification.analysis.condensed.solver import CondensedSolver
from verification.analysis.engines import CondensedEngine, OpenSeesEngine
from verification.analysis.execution.runner import Runner, Solver
from verification.analysis.gravity import hinges_and_notes
from verification.analysis.hinge_record import LINK_FORCE
from verification.analysis.history import History
from verification.analysis.isolators import load_isolators
from verification.analysis.modal import analyse_modes
from verification.analysis.model import AnalysisModel, Recorder
from verification.analysis.responses.building import ShakenBuilding
from verification.analysis.responses.catalogue import recorders_of
from verification.analysis.responses.rows import drift_ratio_rows
from verification.analysis.stepping import CheckedPeaks
from verification.analysis.suite import SuiteModel, histories_of
from verification.analysis.time_histories import HistorySource
from verification.commercial.case_responses import COMMERCIAL_RESPONSES, ON_REQUEST
from verification.commercial.hinge_damping import (
    HINGES_ARE_DAMPED,
    ISOLATORS_ARE_DAMPED,
    with_damped_isolators,
    with_dashpots,
)
from verification.commercial.link_damping import RAYLEIGH_FOR_MODAL, damping_of_effective_modes
from verification.commercial.result import CaseResult, link_hinges, link_rows
from verification.commercial.storeys import StoreyDrifts, storey_shear_rows, storey_shears

_COMPARED = CheckedPeaks(("displacement", "base_shear", "damper_force"))
_STEP_TOLERANCE = 0.005
_MOST_HALVINGS = 4
_TRUNCATION_WORTH_TELLING = 0.01


def _excitation(case: HistoryCase) -> Excitation:
    """A case's excitation: three channels for the ground, and then one for each load pattern."""
    channels, patterns = [], 0
    for load, function in case.loads:
        if isinstance(load, Loads):
            patterns += 1
            channels.append((2 + patterns, function))
        else:
            channels += [(axis, function.scaled(share)) for axis, share in enumerate(load) if share]
    return Excitation(case.name, tuple(channels), case.step, case.step * case.steps)


class PreparedCase(NamedTuple):
    """A case's model and its condensed solver.

    `on_own_modes` solves a modal history with dampers on the case's eigenmodes alone.
    """

    model: AnalysisModel
    solver: Solver
    excitation: Excitation
    notes: list[Note]
    on_own_modes: Solver | None
    prepare: Callable[[AnalysisModel], Solver]  # as `solver` was made


def _recorders(structure: Structure) -> dict[str, Recorder]:
    usual = (own for name, own in COMMERCIAL_RESPONSES.items() if name not in ON_REQUEST)
    free = ~(structure.fixed | structure.grounded).ravel()
    shears = sparse.csr_array(storey_shear_rows(structure).multiply(free))
    in_dampers = (shears @ structure.stroke_rows(structure.frame.dampers).T).toarray()
    return {
        **recorders_of(usual, ShakenBuilding(structure, "x")),
        "joint_drift": Recorder("displacement", StoreyDrifts(structure).rows),
        "shear_of_storeys": Recorder("resisting_force", shears, in_dampers),
    }


def history_setup(case: HistoryCase, runner: Runner, full_model: bool) -> PreparedCase:
    """Prepare the model and the solver of a history case. `full_model` keeps every mode."""
    structure, notes = assemble(case.frame), []
    loads = [load for load, _ in case.loads if isinstance(load, Loads)]
    patterns = [equivalent_loads(structure, load)[0] for load in loads]
    if any(load.on_members for load in loads):
        text = "Member forces leave out the fixed-end forces of the case's loads."
        notes.append(Note("warning", text))
    if _excitation(case).is_vertical_too:
        notes += vertical_mass_notes(structure)
    dampers = structure.frame.dampers
    static_loads = np.vstack([structure.stroke_rows(dampers).toarray(), *patterns])
    if case.yields:
        static_loads = np.vstack(
            [static_loads, yielding_spring_loads(structure), isolator_rows(structure).toarray()]
        )
    modes = analyse_modes(structure, runner, case.modes and min(case.modes, 200), static_loads)
    structure, reduced = modes.structure, modes.reduced
    hinges, isolators, recorders = None, None, _recorders(structure)
    if case.yields:
        isolators = load_isolators(structure, runner, assumes_gravity=False)
    if isolators is not None and case.modes is None and case.damping.stiffness:
        isolators = with_damped_isolators(isolators, case.damping.stiffness)
        notes.append(ISOLATORS_ARE_DAMPED)
    if case.yields:
        hinges, of_hinges = hinges_and_notes(structure, runner, assumes_gravity=False)
        notes += of_hinges
    if hinges is not None:
        hinges = hinges.with_spring_damping("whole")  # as the commercial programs damp links
        lag, elements = case.damping.stiffness, case.hinge_elements
        if (
            lag
            and elements is not None
            and not (hinges.in_springs | hinges.are_elastic_links).all()
        ):
            hinges = with_dashpots(structure, hinges, lag, elements)
            notes.append(HINGES_ARE_DAMPED)
        notes += hinges.opensees_notes(is_in_opensees=True) if full_model else []
        if any(load.on_members for load in loads) and not hinges.in_springs.all():
            notes.append(
                Note("warning", "The case's loads act on the hinges only through the joints.")
            )
        if len(structure.storeys):
            recorders["drift_ratio"] = Recorder("displacement", drift_ratio_rows(structure))
    damping = InherentDamping(case.damping.mass, case.damping.stiffness)
    if case.modes is not None:
        if not (full_model or dampers or hinges or isolators):
            reduced = reduced.first_modes(modes.count)
        elif modes.count < reduced.modes or not reduced.complete:
            text = f"Modes beyond the case's {modes.count} are included too."
            notes.append(Note("approximated", text))
        count = modes.count if full_model else np.count_nonzero(reduced.modal_masses)
        periods = 2 * np.pi * np.sqrt(reduced.modal_masses[:count])
        damping = InherentDamping(modal=tuple(case.damping.ratios(periods).tolist()))
        damping = damping if any(damping.modal) else InherentDamping()
        if damping.modal and (softer := damping_of_effective_modes(case, structure, runner)):
            damping = softer
            notes.append(RAYLEIGH_FOR_MODAL)
    model = AnalysisModel(
        structure,
        dampers,
        damping,
        modes.period(0),
        recorders,
        records_forces=True,
        patterns=tuple(patterns),
        hinges=hinges,
        isolators=isolators,
        standing_check="warning",  # the other program gives this case's peaks all the same
    )
    if hinges is not None or isolators is not None:
        prepare = CondensedEngine(runner, modes).preparer(model)
        return PreparedCase(model, prepare(model), _excitation(case), notes, None, prepare)
    truncated = None
    if case.modes is not None and dampers and not case.ritz:
        own = replace(model, damping=replace(damping, modal=damping.modal[: modes.count]))
        truncated = CondensedSolver(own, reduced.first_modes(modes.count))
    prepare = partial(CondensedSolver, reduced=reduced)
    return PreparedCase(model, prepare(model), _excitation(case), notes, truncated, prepare)


def _result(name: str, model: AnalysisModel, history: History, notes: list[Note]) -> CaseResult:
    peaks, notes = history.peaks, list(notes)
    if history.retries:
        notes.append(Note("warning", f"{history.retries} steps converged only when subdivided."))
    labels, _, stiffness = link_rows(model.structure)
    names = [*labels, *(damper.label for damper in model.dampers)]
    strokes = [*peaks["link_deformation"].tolist(), *peaks["stroke"].tolist()]
    in_springs = stiffness * peaks["link_deformation"]
    if (yielding := link_hinges(model.structure, model.hinges)).any():
        each = [peaks[key].reshape(2, -1) for key in ("hinge_force", LINK_FORCE) if key in peaks]
        in_hinges = yielding @ np.hstack(each).max(axis=0)
        in_springs = np.where(yielding.any(axis=1), in_hinges, in_springs)
    if model.isolators is not None:  # a slider that has lifted carries nothing
        axial = dict(zip(model.isolators.labels, peaks["isolator_force"][::3], strict=True))
        in_springs = np.array([axial.get(*own) for own in zip(labels, in_springs, strict=True)])
    if (collapse := history.collapse) is not None:
        text = f'Case "{name}" ends in collapse at {collapse.time:.3g} s: {collapse.cause}.'
        notes.append(Note("warning", f"{text} Its peaks are those until then.", "", Priority.GRAVE))
    if history.instability:
        text = f'The frame may collapse after case "{name}": {history.instability}.'
        notes.append(Note("warning", text, "", Priority.GRAVE))
    forces = [*in_springs.tolist(), *peaks["damper_force"].tolist()]
    if len(set(names)) < len(names):
        text = "For a link with a spring beside its dashpot, the force is the dashpot's."
        notes.append(Note("warning", text))
    return CaseResult(
        name,
        "history",
        model.structure,
        peaks["displacement"].reshape(-1, 3),
        peaks["base_shear"],
        peaks["member_force"].reshape(-1, 12),
        dict(zip(names, zip(forces, strokes, strict=True), strict=True)),
        (*model.structure.ledger, *notes),
        StoreyDrifts(model.structure).largest(peaks["joint_drift"]),
        collapse=collapse,
        reactions=peaks["reaction"],
        storey_shears=storey_shears(model.structure, peaks["shear_of_storeys"]),
    )


def _with_own_modes(result: CaseResult, truncated: CaseResult, modes: int | None) -> CaseResult:
    ours = float(result.joint_displacements.max())
    theirs = float(truncated.joint_displacements.max())
    notes = result.notes
    if theirs < (1 - _TRUNCATION_WORTH_TELLING) * ours:
        text = (
            f"On its {modes} eigenmodes alone, as the commercial program solves it, case "
            f'"{result.name}" moves {1 - theirs / ours:.1%} less. Those modes leave out the local '
            "deformation of the frame under the dampers' forces, and so overstate the damping. "
            "Use Ritz vectors with the links among their loads, or direct integration."
        )
        notes = (*notes, Note("warning", text))
    return replace(result, notes=notes, on_own_modes=truncated)


def _histories(runner: Runner, solver: Solver, loads: Sequence[Excitation]) -> list[History]:
    title = f'Case "{loads[0].name}"' if len({load.name for load in loads}) == 1 else "Load cases"
    return histories_of(runner, title, ((SuiteModel(title, solver), load) for load in loads))


class _Stepped(NamedTuple):
    excitation: Excitation
    history: History
    change: float  # of its peaks, on halving the step


def _at_their_steps(
    runner: Runner, solver: Solver, loads: list[Excitation], halvings: int
) -> list[_Stepped]:
    """Each load's history, with the step halved until that changes little, or so many times."""
    found: dict[int, _Stepped] = {}
    histories = _histories(runner, solver, [*loads, *(load.halved() for load in loads)])
    pending = dict(enumerate(zip(loads, histories, strict=False)))
    finer = histories[len(loads) :]
    for halvings_left in reversed(range(halvings + 1)):
        unsettled = {}
        for (number, (load, history)), fine in zip(pending.items(), finer, strict=True):
            change = max(_COMPARED.differences(history, fine).values(), default=0.0)
            found[number] = _Stepped(load, history, change)
            if change > _STEP_TOLERANCE and halvings_left:
                unsettled[number] = (load.halved(), fine)
        if not (pending := unsettled):
            break
        finer = _histories(runner, solver, [load.halved() for load, _ in pending.values()])
    return list(found.values())


def _run_on_one_model(
    cases: list[HistoryCase], runner: Runner, engine: str
) -> Iterator[CaseResult]:
    first = cases[0]
    prepared = history_setup(first, runner, engine == "opensees")
    halvings = 0 if first.modes is None else _MOST_HALVINGS
    stepped = _at_their_steps(runner, prepared.solver, list(map(_excitation, cases)), halvings)
    loads = [load_case.excitation for load_case in stepped]
    histories = [load_case.history for load_case in stepped]
    if engine == "opensees":
        histories = _histories(runner, OpenSeesEngine().prepare(prepared.model), loads)
    truncated = _histories(runner, prepared.on_own_modes, loads) if prepared.on_own_modes else []
    requested = (COMMERCIAL_RESPONSES[name] for name in ON_REQUEST)
    more = recorders_of(requested, ShakenBuilding(prepared.model.structure, "x"))
    with_requested = replace(prepared.model, recorders={**prepared.model.recorders, **more})
    for number, (case, (load, _, change)) in enumerate(zip(cases, stepped, strict=True)):
        notes = list(prepared.notes)
        if change > 0.02:
            what = "whether it collapses" if change == 1 else f"the peaks by {change:.1%}"
            text = f"Halving the step of {load.step:g} s changes {what}."
            notes.append(Note("warning", text))
        result = _result(case.name, prepared.model, histories[number], notes)
        if truncated:
            on_own = _result(case.name, prepared.model, truncated[number], notes)
            result = _with_own_modes(result, on_own, case.modes)
        model = prepared.model
        building = ShakenBuilding(model.structure, "x", model.dampers, model.hinges)
        source = HistorySource(
            title=f'Case "{case.name}"',
            model=with_requested,
            building=building,
            excitation=load,
            prepare=OpenSeesEngine().prepare if engine == "opensees" else prepared.prepare,
            responses=COMMERCIAL_RESPONSES,
        )
        yield replace(result, source=source)


def share_a_model(first: HistoryCase, second: HistoryCase) -> bool:
    """Whether two cases differ in their ground motions alone."""
    one, other = (
        (case.modes, case.ritz, case.yields, case.damping, case.frame, case.frame.ledger)
        for case in (first, second)
    )
    has_patterns = any(isinstance(load, Loads) for load, _ in (*first.loads, *second.loads))
    return not has_patterns and one == other


def run_histories(cases: Sequence[HistoryCase], runner: Runner, engine: str) -> list[CaseResult]:
    """Run history cases that `share_a_model`, in parallel.

    A direct history keeps its own step. A modal one is exact in CSI's programs, so ours is refined.
    """
    if idle := [case.name for case in cases if not _excitation(case).channels]:
        raise InputError(
            f"{cases[0].frame.name}: every load of case {listed(idle)} is scaled to zero."
        )
    return list(_run_on_one_model(list(cases), runner, engine))
