"""What the histories show that the checks do not."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from fivestep_core.errors import listed
from fivestep_core.frame.model import END_FORCES
from fivestep_core.ledger import NoteKind, Priority
from verification.design.design import Design
from verification.findings import Finding
from verification.project.model_names import BARE, MODELS, NONLINEAR
from verification.step5.assessment.predictions import PREDICTION_TITLES
from verification.step5.cases import Shaking
from verification.step5.running.design_level import DirectionResult
from verification.step5.verdict.acceptance_rules import unacceptable_findings
from verification.step5.verdict.checks import (
    level_limits,
    models_with_judged_steps,
    target_checks,
    target_reduction,
)
from verification.step5.verdict.isolation_findings import isolation_findings
from verification.step5.verdict.strength_findings import strength_findings

_ENERGY_TOLERANCE = 0.02
_LEAST_KEPT_MASS = 0.95
_TWIST_RATIO = 1.2
_LOCKED_SHARE = 0.02  # of the bare frame's largest storey velocity
_SLOWEST_PISTON = 0.005  # m/s
_NOTABLE_EXCESS = 1.1  # over a prediction; the scatter of a set of records explains less
_UNJUDGED_REDUCTIONS = {
    "shear_reduction": "The frame's shear",
    "base_shear_reduction": "The total base shear, which the foundation takes,",
}


def locked_dampers(design: Design, shaking: Shaking) -> list[int]:
    """The numbers of the direction's own dampers whose pistons hardly move."""
    slowest = max(_LOCKED_SHARE * shaking.models[BARE].judged.velocity.max(), _SLOWEST_PISTON)
    velocities = shaking.nonlinear.judged.damper_velocities
    return [n for n in design.placement.owned_by(shaking.direction) if velocities[n] < slowest]


def _shear_findings(design: Design, result: DirectionResult) -> Iterator[Finding]:
    if result.has_yielded:
        return  # the bare frame's shear is capped by its strength
    direction = result.design.direction
    eta = target_reduction(design, direction)
    judged = level_limits(design, result.level, direction)
    limits = {name: eta for name in _UNJUDGED_REDUCTIONS if name not in judged}
    for check in target_checks(design, result, limits):
        if round(check.value, 2) > round(eta, 2):
            sentence = (
                f"{_UNJUDGED_REDUCTIONS[check.name]} is {{}} of the bare frame's, against {{}}."
            )
            yield Finding(sentence, (f"{check.value:.2f}", f"a target of {eta:.2f}"))


def _prediction_findings(design: Design, result: DirectionResult) -> Iterator[Finding]:
    sized, damped = result.design, result.nonlinear.judged
    profile = sized.profile
    if profile == "mode":
        profile = design.modes.nearer_profile(sized.direction)
    methods = ["mceer" if sized.sizing.inputs.by_energy else f"profile_{profile.lower()}"]
    if result.assessment.elf_applies:
        methods.append("asce7_elf")
    counted = design.structure.storeys.counted
    for method in methods:
        predicted = result.predictions[method]
        ratios = {
            "storey drift": damped.drift[counted].max() / predicted.drift.max(),
            "storey velocity": damped.velocity[counted].max() / predicted.velocity.max(),
        }
        if predicted.damper_force:  # it is zero if no damper strokes when the storeys drift
            ratios["damper force"] = damped.damper_force / predicted.damper_force
        if over := [
            f"{what} by {ratio - 1:.0%}" for what, ratio in ratios.items() if ratio > 1.005
        ]:
            kind: NoteKind = "warning" if max(ratios.values()) > _NOTABLE_EXCESS else "remark"
            sentence = f"{NONLINEAR} exceeds the {PREDICTION_TITLES[method]} prediction of {{}}."
            yield Finding(sentence, (", ".join(over),), kind, Priority.MINOR)


def _member_findings(design: Design, result: DirectionResult) -> Iterator[Finding]:
    forces = result.assessment.members
    if forces is not None and forces.unsafe.any():
        excess = np.where(forces.unsafe, forces.history - forces.envelope, 0.0)
        # Forces and moments are each measured against the largest of their kind.
        member, force = divmod(int((excess / forces.largest).round(6).argmax()), len(END_FORCES))
        worst = f'{END_FORCES[force].upper()} of "{design.frame.members[member].label}"'
        sentence = (
            "The histories exceed the static estimates ESA1 and ESA2 in {} members, most in {}. "
            "Take member forces from the histories, in member_results.csv."
        )
        count = int(forces.unsafe.any(axis=1).sum())
        # The estimates are for one component, so a pair of them always exceeds some.
        kind: NoteKind = "remark" if design.has_paired_records else "warning"
        yield Finding(sentence, (str(count), worst), kind, Priority.MINOR)


def _response_findings(design: Design, shaking: Shaking) -> Iterator[Finding]:
    damped, counted = shaking.nonlinear.judged, design.structure.storeys.counted
    if locked := [design.dampers[number].label for number in locked_dampers(design, shaking)]:
        sentence = "The piston of damper {} hardly moves, so it acts as a brace."
        # Weak shaking hardly moves any damper with a low alpha.
        kind: NoteKind = "remark" if shaking.level.strength(design) < 1 else "warning"
        yield Finding(sentence, (listed(locked),), kind, Priority.SERIOUS)
    if shaking.level.is_design and np.isclose(damped.frame_shear, damped.base_shear, rtol=1e-9):
        sentence = (
            "No damper bears on a support, so the frame's shear at the supports is the total."
        )
        yield Finding(sentence, kind="remark")
    twist = damped.edge_drift[counted].max() / damped.drift[counted].max()
    if twist > _TWIST_RATIO and "rz" in design.frame.active:
        sentence = "The floors twist: an edge drifts {} times as far as the centre of mass."
        yield Finding(sentence, (f"{twist:.2f}",), "remark")


def _convergence_findings(shaking: Shaking) -> Iterator[Finding]:
    for name in MODELS:
        histories = [
            (record, response.history_of(record))
            for response in {
                id(response): response for response in shaking.responses_of(name)
            }.values()
            for record in response.order
        ]
        if retried := [
            (record, history.retries) for record, history in histories if history.retries
        ]:
            sentence = f"{name}: {{}} steps converged only when subdivided, in {{}}."
            steps = sum(retries for _, retries in retried)
            yield Finding(sentence, (str(steps), listed(dict(retried))))
        if (error := max(history.energy_error for _, history in histories)) > _ENERGY_TOLERANCE:
            sentence = f"{name}: the energy balance has an error of {{}} of the input energy."
            yield Finding(sentence, (f"{error:.1%}",), priority=Priority.SERIOUS)
        check = shaking.step_checks[name]
        if not (check.ok or name in models_with_judged_steps(shaking.level)):
            sentence = (
                f"{name}: halving the time step changes the {{}} by {{}}. Set a shorter time_step."
            )
            values = (check.worst.replace("_", " "), f"{check.changes[check.worst]:.1%}")
            yield Finding(sentence, values, priority=Priority.MINOR)


def _analysis_findings(design: Design, result: DirectionResult) -> Iterator[Finding]:
    kept = design.modes.kept_mass(result.design.direction)
    if kept < _LEAST_KEPT_MASS and design.frame.script is None:
        sentence = (
            "The reduced model includes {} of the mass dynamically; the rest acts statically."
        )
        yield Finding(sentence, (f"{kept:.0%}",))
    if result.cross_check is not None and result.cross_check.softened:
        sentence = (
            "The links are too stiff for OpenSees, so the cross-check lowers their stiffness to "
            "100 c_L ω in both engines. The results use the stated stiffness."
        )
        yield Finding(sentence, priority=Priority.MINOR)


def history_findings(design: Design, shaking: Shaking) -> Iterator[Finding]:
    """The warnings and remarks of one direction, at any hazard level."""
    yield from unacceptable_findings(design, shaking)
    yield from strength_findings(design, shaking)
    yield from isolation_findings(design, shaking)
    yield from _response_findings(design, shaking)
    yield from _convergence_findings(shaking)


def study_findings(design: Design, result: DirectionResult) -> Iterator[Finding]:
    """Where the design level's histories differ from the formulas, or from the full model."""
    if design.structure.isolation is None:
        yield from _shear_findings(design, result)
        yield from _member_findings(design, result)
        yield from _prediction_findings(design, result)
    yield from _analysis_findings(design, result)
