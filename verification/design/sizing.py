"""Steps 1 to 4 in each direction of a project."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from fivestep_core.constants import Direction
from fivestep_core.errors import InputError, listed
from fivestep_core.frame.model import Damper
from fivestep_core.mending.checks import damper_faults
from fivestep_core.sizing.placement import Placement, place_dampers
from fivestep_core.sizing.sizing import (
    NothingLeftToSizeError,
    SizingInputs,
    size_backwards,
    size_for_target,
)
from fivestep_core.sizing.valves import Valve
from fivestep_core.spectra import Spectrum
from verification.analysis.modal import Modes
from verification.design.design import Design, DirectionDesign
from verification.design.inputs import (
    chosen_profile,
    device_stiffness_factor,
    sizing_inputs,
    stated_stiffness,
)
from verification.project.options import DesignOptions
from verification.project.project import Project
from verification.project.records import target_spectrum

# Skew dampers act along both directions, so each direction's sizes depend on the other's.
_MOST_PASSES = 40
# Dampers that do less than this share of their work along an axis were not meant for it.
_LEAST_SKEW_WORK = 0.25


def _valve(options: DesignOptions, damper: Damper) -> Valve | None:
    """An oil damper's relief valve.

    A damper's own c, or an alpha other than 1, overrules [design].
    """
    is_open = damper.c is None and damper.alpha in (None, 1)
    ratio = damper.relief_ratio or (options.relief_ratio if is_open else None)
    return Valve(ratio, damper.relief_force, options.relief_share, damper.label) if ratio else None


def _size_direction(
    design: Design, direction: Direction, inputs: SizingInputs, count_others: bool = True
) -> DirectionDesign:
    """Size the dampers of one direction.

    With `count_others`, dampers that the other direction has sized enter with their c.
    """
    options = design.project.design
    acting = design.placement.acting(direction)
    if not inputs.damping_shares().any():
        raise InputError(
            f"Every damper along {direction} is below the seismic base or above the roof. Set "
            "base and roof under [frame] so that their storeys count."
        )
    dampers = []
    for number in acting:
        is_others = count_others and design.placement.owners[number] != direction
        dampers.append((design.dampers if is_others else design.structure.frame.dampers)[number])
    valves = {row: valve for row, d in enumerate(dampers) if (valve := _valve(options, d))}
    inputs = replace(inputs, valves=valves)
    alpha = [
        1.0 if row in valves else damper.alpha or options.alpha or 0.0
        for row, damper in enumerate(dampers)
    ]
    c = [damper.c for damper in dampers]
    if all(c):
        given = [value or 0.0 for value in c]
        sizing = size_backwards(replace(inputs, storey_velocity=None), given, alpha)
    elif options.target_damping is None or not all(alpha):
        raise InputError(
            f"Damper {listed(d.label for d in dampers if d.c is None)} has no c. To size it, "
            "[design] needs a target (damping or reduction) and alpha or, for oil dampers, "
            "relief_ratio."
        )
    elif (added := inputs.added_damping(options.target_damping)) <= 0:
        raise InputError(
            "[design]: the target is no more than the inherent damping. Give a higher target."
        )
    else:
        sizing = size_for_target(inputs, added, c, alpha)
    mode = design.modes.governing(direction)
    profile = chosen_profile(options, design.modes, direction)
    return DirectionDesign(direction, mode, profile, tuple(acting), sizing, all(c))


def _with_sizes(design: Design, sized: DirectionDesign) -> Design:
    dampers = list(design.dampers)
    frame = design.structure.frame
    for number, size in zip(sized.acting, sized.sizing.sizes, strict=True):
        if design.placement.owners[number] == sized.direction:
            given = frame.dampers[number]
            stated = stated_stiffness(design.project.design, frame, given)
            dampers[number] = replace(
                given,
                c=given.c or size.c_nonlinear,
                alpha=size.alpha,
                k=given.k or stated or device_stiffness_factor(frame, given) * size.k_axial_min,
                relief_force=size.relief_force,
                relief_ratio=size.relief_ratio,
                slack=given.slack or design.project.design.slack,
            )
            if dampers[number].slack and (fault := next(damper_faults(dampers[number]), None)):
                raise InputError(f'[design] slack: for damper "{given.label}", {fault}')
    return replace(design, dampers=tuple(dampers), sized={**design.sized, sized.direction: sized})


def _sized_together(design: Design, inputs: Mapping[Direction, SizingInputs]) -> Design:
    """Size each direction in turn until neither changes, so that their order does not matter."""
    has_skew = sum(len(sizing_inputs.factors) for sizing_inputs in inputs.values()) > len(
        design.dampers
    )
    for _ in range(_MOST_PASSES if has_skew else 1):
        before = [damper.c or 0.0 for damper in design.dampers]
        for direction, one in inputs.items():
            design = _with_sizes(design, _size_direction(design, direction, one))
        if np.allclose([damper.law.c for damper in design.dampers], before, rtol=1e-9, atol=0):
            break
    return design


def _for_the_needier_direction(
    placement: Placement, inputs: Mapping[Direction, SizingInputs]
) -> Placement:
    """The placement with dampers sized for the direction that needs them most.

    On a skewed grid every damper may be nearer to one axis, though the other axis needs larger
    dampers.
    """
    damping = {
        direction: sizing_inputs.damping_shares().sum()
        for direction, sizing_inputs in inputs.items()
    }
    needier = min(damping, key=lambda direction: damping[direction])
    if needier in placement.owners or damping[needier] < _LEAST_SKEW_WORK * max(damping.values()):
        return placement
    acting = placement.acting(needier)
    owners = [needier if n in acting else owner for n, owner in enumerate(placement.owners)]
    return replace(placement, owners=tuple(owners))


def size_project(
    project: Project,
    modes: Modes,
    spectrum: Spectrum | None = None,
    velocities: Mapping[Direction, float] | None = None,
) -> Design:
    """Size the dampers of a frame whose modes are known. Storey `velocities` replace Step 3's."""
    structure = modes.structure
    spectrum = spectrum or target_spectrum(project)
    shapes = {direction: modes.sway_shape(direction) for direction in structure.directions}
    placement = place_dampers(structure, structure.frame.dampers, shapes)
    inputs = {
        direction: replace(
            sizing_inputs(project, modes, placement, direction, spectrum),
            storey_velocity=(velocities or {}).get(direction),
        )
        for direction in structure.directions
        if placement.acting(direction)
    }
    for direction in project.design.directions or ():
        if direction not in inputs:
            raise InputError(f"[design] directions: no damper acts along {direction}.")
    if not all(damper.c for damper in structure.frame.dampers):
        wanted = project.design.directions or tuple(inputs)
        placement = _for_the_needier_direction(placement, {d: inputs[d] for d in wanted})
    design = Design(project, spectrum, modes, placement, structure.frame.dampers, {}, ())
    try:
        design = _sized_together(design, inputs)
    except NothingLeftToSizeError:
        # Skew dampers leave a storey nothing to need, so each direction is sized on its own.
        for direction, one in inputs.items():
            design = _with_sizes(design, _size_direction(design, direction, one, False))
    return design
