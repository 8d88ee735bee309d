"""Gathers the sized dampers into a few sizes that can be ordered."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from fivestep_core.constants import Direction
from fivestep_core.errors import InputError, listed
from fivestep_core.frame.model import DamperLaw
from fivestep_core.laws.oil import OilLaw
from fivestep_core.ledger import Note
from fivestep_core.sizing.grouping import gather
from interop.display import Display
from interop.tables.catalogue import Device, read_catalogue
from verification.design.catalogue_use import catalogue_use_notes, softer
from verification.design.design import Design
from verification.project.project import Project

USUAL_SIZES = 2
_NEAR_ENOUGH = 0.95  # of the c wanted: a catalogue's size that is this large serves
_FAR_OFF = 1.5


def devices_on_offer(project: Project, law: DamperLaw, may_be_none: bool = False) -> list[Device]:
    """The catalogue's sizes of this law's kind, the smallest first; none without a catalogue."""
    if project.catalogue is None:
        return []
    devices = read_catalogue(project.catalogue).devices
    suitable = [device for device in devices if device.is_of_kind(law)]
    if suitable or may_be_none:
        return sorted(suitable, key=lambda device: device.c)
    if isinstance(law, OilLaw):
        raise InputError(
            f"{project.catalogue}: no size is an oil damper, as the design's are. Give such sizes "
            "alpha 1, a relief_force and a relief_ratio."
        )
    offered = ", ".join(
        sorted({"oil dampers" if d.relief_force else f"{d.alpha:g}" for d in devices})
    )
    raise InputError(
        f"{project.catalogue}: no size has the design's alpha, {law.alpha:g}. It has {offered}."
    )


def _groups(design: Design, direction: Direction) -> Iterator[list[int]]:
    """The groups of dampers that were sized here. Those that were given a c stay as they are."""
    by_kind: dict[tuple[float | None, ...], list[int]] = {}
    for number in design.placement.owned_by(direction):
        given, sized = design.structure.frame.dampers[number], design.dampers[number]
        if given.c is None:
            kind = (sized.alpha, sized.relief_ratio, given.relief_force)
            by_kind.setdefault(kind, []).append(number)
    most = design.project.design.sizes or USUAL_SIZES
    if len(by_kind) > most:
        what = "alpha or of their relief" if any(ratio for _, ratio, _ in by_kind) else "alpha"
        raise InputError(
            f"[design] sizes: the dampers along {direction} have {len(by_kind)} values of {what}, "
            f"and so cannot be {most} sizes."
        )
    for numbers in by_kind.values():
        c = np.array([design.dampers[number].law.c for number in numbers])
        for group in gather(c, most // len(by_kind)):
            yield [numbers[at] for at in group]


def _common_c(design: Design, direction: Direction, numbers: Sequence[int]) -> float:
    """The one c with which these dampers add the same damping as with their own."""
    sized = design.sized[direction]
    rows = [sized.acting.index(number) for number in numbers]
    sizes = [sized.sizing.sizes[row] for row in rows]
    linear_per_c = np.array([size.c_linear / size.c_nonlinear for size in sizes])
    weights = sized.sizing.inputs.damping_shares()[rows] * linear_per_c
    c = [size.c_nonlinear for size in sizes]
    return float(np.average(c, weights=weights if weights.any() else None))


def _device_for(
    design: Design, direction: Direction, numbers: Sequence[int]
) -> tuple[Device, float]:
    """The size for a group of dampers, and the share that it gives of the damping wanted."""
    project, sized = design.project, design.sized[direction]
    law, c = design.dampers[numbers[0]].law, _common_c(design, direction, numbers)
    sizes = [sized.sizing.sizes[sized.acting.index(number)] for number in numbers]

    def damping(device: Device) -> float:
        if not isinstance(own := device.law(), OilLaw):
            return device.c / c
        c_linear = sum(own.equivalent_coefficient(size.v_max) for size in sizes)
        return c_linear / sum(size.c_linear for size in sizes)

    display, devices = Display(project.order_units), devices_on_offer(project, law)
    stated = design.structure.frame.dampers[numbers[0]].relief_force
    if devices and stated:
        devices = [d for d in devices if math.isclose(d.relief_force or 0.0, stated, rel_tol=1e-6)]
        if not devices:
            raise InputError(
                f'{project.catalogue}: no size has the relief_force of damper "'
                f"{design.dampers[numbers[0]].label}\". Leave that force out, to take a size's own."
            )
    if devices := sorted(devices, key=damping):
        device = next((d for d in devices if damping(d) >= _NEAR_ENOUGH), devices[-1])
        return device, damping(device)
    device = Device(display.rounded_up(c, "coefficient", law.alpha), law.alpha, None, None, None)
    if isinstance(law, OilLaw):
        mean = float(np.mean([size.relief_force or 0.0 for size in sizes]))
        force = stated or display.rounded_up(mean, "force")
        device = device._replace(relief_force=force, relief_ratio=law.relief_ratio)
    return device, damping(device)


def with_round_sizes(design: Design) -> Design:
    """The design with the sizes that its project asks for, if it asks for any."""
    project, given = design.project, design.structure.frame.dampers
    if not project.has_round_sizes:
        return design
    dampers = list(design.dampers)
    unused = read_catalogue(project.catalogue).notes if project.catalogue else []
    said = {note.text for note in project.frame.ledger}  # a project's file has them already
    notes = [note for note in unused if note.text not in said]
    for direction in design.sized:
        for numbers in _groups(design, direction):
            device, share = _device_for(design, direction, numbers)
            # Step 4's least stiffness goes with c, and the whole size takes the largest.
            least = max(device.c * dampers[n].law.k / dampers[n].law.c for n in numbers)
            least = Display(project.order_units).rounded_up(least, "stiffness")
            for number in numbers:
                stated = dampers[number].k if project.design.states_stiffness else None
                k = given[number].k or softer(device.k, stated) or least
                dampers[number] = dampers[number].with_law(device.law(k))
            if not _NEAR_ENOUGH <= share <= _FAR_OFF:
                text = (
                    f"The catalogue's nearest size has {share:.0%} of the c that "
                    f"damper {listed(dampers[number].label for number in numbers)} needs."
                )
                notes.append(Note("warning", text))
    design = replace(design, dampers=tuple(dampers))
    return replace(design, notes=(*design.notes, *notes, *catalogue_use_notes(design)))
