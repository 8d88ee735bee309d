"""A design's hinges, and whether its project's options suit them."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from fivestep_core.capacity.capacities import find_capacities
from fivestep_core.errors import listed, raise_problems
from fivestep_core.frame.assigned_hinges import HingeProperties
from fivestep_core.frame.model import Frame
from fivestep_core.frame.strength import LEVELS
from fivestep_core.hinges.hinge_set import HingeSet
from fivestep_core.isolation.linear_isolators import before_sliding
from fivestep_core.ledger import Note
from fivestep_core.notices import notify
from fivestep_core.structure.structure import assemble
from fivestep_core.structure.supports import LEAST_UPLIFT, find_supports
from verification.analysis.execution.runner import Runner
from verification.analysis.gravity import generated_hinges, hinges_and_notes
from verification.analysis.gravity_state import gravity_state, script_gravity_state
from verification.analysis.modal import with_p_delta
from verification.analysis.statics import run_sparse
from verification.design.design import Design
from verification.project.options import Targets

NO_STRENGTHS = "give sections My33 (or steel's fy, or concrete's bars), or springs a yield force"
_TARGETS_ON_HINGES = ("plastic_rotation", "hinge_level", "residual_drift_ratio")


def _has_what_to_judge(target: str, hinges: HingeSet) -> bool:
    has_limits = target == "hinge_level" and np.isfinite(hinges.limits).any()
    return bool(has_limits or hinges.are_rotations.any())


def _target_problems(design: Design, targets: Targets) -> Iterator[str]:
    hinges = design.yielding
    for name in targets.given:
        if name.startswith("isolator") and design.isolators is None:
            yield f"{name}: the frame has no isolators."
        elif (
            name == "drift_reduction"
            and not (design.structure.columns or len(design.structure.storeys) > 1)
            and design.structure.isolation
        ):
            yield f"{name}: no storey stands on the isolators. Use isolator_reduction."
    is_zero = targets.uplift is not None and targets.uplift < LEAST_UPLIFT
    if is_zero and (lifting := [s.name for s in find_supports(design.structure) if s.lifts_off]):
        yield (
            f"uplift is a limit on a force, but {lifting[0]} lifts off with no force, so even a "
            "limit of zero would always pass. Remove the target, and read the openings in "
            "link_results.csv."
        )
    elif is_zero and design.isolators is not None and design.isolators.can_lift.any():
        yield (
            "uplift is a limit on a force, but a slider lifts off with no force, so even a limit "
            "of zero would not detect it. Remove the target, and read the lift-off in "
            "isolator_results.csv."
        )
    for name in (name for name in _TARGETS_ON_HINGES if name in targets.given):
        if (script := design.structure.frame.script) is not None:
            if name != "residual_drift_ratio":
                yield f"{name}: a script's hinges are not known. Use drift_ratio."
            elif not script.can_yield:
                yield f"{name} needs a frame that yields, but the script's frame is elastic."
        elif hinges is None:
            remedy = NO_STRENGTHS if design.hinges is None else "remove yielding = false"
            yield f"{name} needs a frame that yields: {remedy}."
        elif name != "residual_drift_ratio" and not _has_what_to_judge(name, hinges):
            yield f"{name}: the frame has no moment hinge."
        elif name == "hinge_level" and (level := targets.hinge_level):
            unlimited = hinges.are_rotations & np.isinf(hinges.limits[0, LEVELS.index(level)])
            if unlimited.any():
                yield (
                    f"hinge_level: {unlimited.sum()} hinges have no {level}, such as "
                    f"{hinges.hinges[int(unlimited.argmax())].name}. Give this limit in their "
                    "sections."
                )


def _problems(design: Design) -> Iterator[str]:
    project = design.project
    if project.analysis.yielding and not design.can_yield:
        yield f"[analysis] yielding: nothing in the frame can yield; {NO_STRENGTHS}."
    tables = {f"[levels.{name}] targets": level.targets for name, level in project.levels.items()}
    for table, targets in {"[targets]": project.targets, **tables}.items():
        yield from (f"{table} {problem}" for problem in _target_problems(design, targets))


def _link_notes(design: Design, hinges: HingeSet) -> Iterator[Note]:
    if hinges.without_links is None:
        yield from hinges.notes
    if design.project.analysis.damping_model == "modal":
        text = (
            "Modal damping would act across open gaps and slack members, so the histories use "
            "Rayleigh damping instead."
        )
        yield Note("warning", text)


def with_hinges(design: Design, runner: Runner) -> Design:
    """The design with gravity on its frame, and with that frame's hinges if it has strengths."""
    hinges, notes = hinges_and_notes(design.structure, runner)
    if hinges is not None:
        hinges = hinges.with_spring_damping(design.project.analysis.spring_damping)
        notes = hinges.opensees_notes(runner.opensees_only)
        if hinges.links is not None:
            notes += _link_notes(design, hinges)
            design, hinges = replace(design, hinges_and_links=hinges), hinges.without_links
    design = replace(design, hinges=hinges, notes=(*design.notes, *notes))
    raise_problems(_problems(design))
    if (script := design.structure.frame.script) is not None:
        return replace(design, gravity=script_gravity_state(design.structure, script))
    gravity = run_sparse(
        runner,
        "Gravity forces",
        gravity_state,
        before_sliding(design.structure),
        design.acting_hinges,
    )
    capacities = find_capacities(design.structure, gravity, hinges, design.yielding is not None)
    return replace(design, gravity=gravity, capacities=capacities)


def with_plain_hinges(frame: Frame) -> Frame:
    """The frame with its automatic hinges generated, so that tables can hold them."""
    rules = (hinge.rule for member in frame.members for hinge in member.assigned_hinges)
    if all(isinstance(rule, HingeProperties) for rule in rules):
        return frame
    with Runner(1) as runner:
        structure = with_p_delta(assemble(frame, needs_mass=False), runner)
        generated = run_sparse(runner, "Gravity analysis", generated_hinges, structure)
    plain = {member.label: member.assigned_hinges for member in generated.members}
    members = (replace(member, assigned_hinges=plain[member.label]) for member in frame.members)
    lost = [note for note in generated.ledger if note not in structure.frame.ledger]
    if columns := [
        member.drawn_label
        for member in generated.members
        if any(getattr(hinge.rule, "by_compression", ()) for hinge in member.assigned_hinges)
    ]:
        text = (
            f"The tables give column {listed(dict.fromkeys(columns))} the IO, LS and CP of its "
            "gravity load. The model's own limits are lower, because an earthquake adds "
            "compression. Verify the model itself, or give those sections their bars and ties in "
            "the tables."
        )
        lost.append(Note("warning", text))
    for note in lost:
        notify(note.text)
    return replace(frame, members=tuple(members)).noting(*lost)
