"""Turns a project's design options into the numbers that the sizing formulas take."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from fivestep_core.arrays import Floats
from fivestep_core.constants import Direction
from fivestep_core.frame.axes import damper_axes
from fivestep_core.frame.chevron import DEVICE_STIFFNESS_FACTOR
from fivestep_core.frame.model import Damper, Frame
from fivestep_core.sizing import direct
from fivestep_core.sizing.devices import series_stiffness, toggle_softening
from fivestep_core.sizing.energy import mceer_drifts
from fivestep_core.sizing.isolated import IsolatedInputs, isolators_damping
from fivestep_core.sizing.placement import Placement
from fivestep_core.sizing.sizing import SizingInputs
from fivestep_core.spectra import Spectrum
from verification.analysis.modal import Modes
from verification.project.options import DesignOptions
from verification.project.project import Project


def chosen_profile(options: DesignOptions, modes: Modes, direction: Direction) -> str:
    """The shape that Step 3 assumes: "A", "B" or "mode"."""
    if modes.structure.isolation is not None:
        return "mode"
    if options.method == "mceer":
        return "mode" if options.profile == "mode" else "B"
    return modes.nearer_profile(direction) if options.profile == "auto" else options.profile


def brace_softening(frame: Frame, damper: Damper) -> float:
    """The factor on the flexibility of a damper's brace, for the leverage of a toggle."""
    slope = math.asin(min(abs(damper_axes(frame, damper)[0, 2]), 1.0))
    return toggle_softening(damper.gain * math.cos(slope), slope)


def stated_stiffness(options: DesignOptions, frame: Frame, damper: Damper) -> float | None:
    """The k, in N/m, that the options give a damper, if any. A chevron's legs are not included."""
    if frame.brace_type(damper) == "chevron":
        with_legs = options.stiffness and DEVICE_STIFFNESS_FACTOR * options.stiffness
        return options.device_stiffness or with_legs
    if not (options.brace_area or options.device_stiffness):
        return options.stiffness
    area = (options.brace_area or math.inf) / brace_softening(frame, damper)
    device = options.device_stiffness or math.inf
    return series_stiffness(options.brace_modulus * area, frame.length(damper), device)


def device_stiffness_factor(frame: Frame, damper: Damper) -> float:
    """The ratio of a damper's own k to the k that is wanted of damper and brace together."""
    return DEVICE_STIFFNESS_FACTOR if frame.brace_type(damper) == "chevron" else 1.0


def with_displacement_factor(frame: Frame, damper: Damper, factor: float) -> Damper:
    """The damper as an arrangement, such as a toggle, whose stroke is `factor` times the drift."""
    cosine = math.hypot(*damper_axes(frame, damper)[0, :2])
    is_diagonal = cosine > 0.1 and frame.brace_type(damper) == "diagonal"
    return replace(damper, gain=factor / cosine) if is_diagonal else damper


def isolated_inputs(
    project: Project, modes: Modes, factors: Floats, direction: Direction, spectrum: Spectrum
) -> IsolatedInputs:
    """The sizing inputs of one direction of a building on isolators.

    The isolators have their effective stiffness. `factors` has the stroke of each damper (row) for
    a unit drift of each storey (column).
    """
    structure, options = modes.structure, project.design
    frame, isolation = structure.frame, structure.isolation
    assert isolation is not None
    period = modes.period(modes.governing(direction))
    shape = modes.sway_shape(direction) * (2 * math.pi / period) ** 2
    feet, heads = (structure.sideways_rows(ends, direction) for ends in frame.isolator_ends)
    share = float(np.average(np.abs((heads - feet) @ shape), weights=isolation.stiffness))
    mass = float(shape @ structure.inertia_forces(direction))
    spectral_displacement = isolation.displacement / max(share, 1e-12)
    return IsolatedInputs(
        period=period,
        masses=structure.storeys.counted_masses(direction),
        elastic_ordinate=float(spectrum(period)),
        shares=np.diff(structure.floor_rows(direction) @ shape, prepend=0.0),
        magnification=1.0,
        factors=factors,
        least_reduction=options.least_reduction,
        by_energy=options.method == "mceer",
        counted=structure.storeys.counted,
        effective_mass=mass,
        isolator_share=share,
        isolators_damping=isolators_damping(
            isolation.cycle_energy(period), period, mass, spectral_displacement
        ),
        wanted_damping=isolation.added_damping,
    )


def sizing_inputs(
    project: Project, modes: Modes, placement: Placement, direction: Direction, spectrum: Spectrum
) -> SizingInputs:
    """What Steps 1 to 4 need to know of one direction."""
    options, storeys = project.design, modes.structure.storeys
    factors = placement.factors[direction][placement.acting(direction)]
    if modes.structure.isolation is not None:
        return isolated_inputs(project, modes, factors, direction, spectrum)
    period = modes.period(modes.governing(direction))
    masses = storeys.counted_masses(direction)
    profile = chosen_profile(options, modes, direction)
    by_energy = options.method == "mceer"
    shape = modes.counted_shape(direction) if profile == "mode" else storeys.counted_elevations
    if by_energy:
        shares = mceer_drifts(shape, masses, 1.0, 1.0)
    elif profile == "mode":
        shares = np.array(direct.shape_drift_shares(shape.tolist(), masses.tolist()))
    else:
        shares = np.array(direct.drift_shares("A" if profile == "A" else "B", len(masses)))
    distribution = None
    if options.distribution == "stiffness":
        stiffness = modes.storey_stiffness(direction)[storeys.counted]
        distribution = np.ones(len(storeys))
        distribution[storeys.counted] = stiffness / stiffness.mean()
    line = "none" if by_energy else options.magnification_fit or options.magnification
    return SizingInputs(
        period=period,
        masses=masses,
        elastic_ordinate=float(spectrum(period)),
        shares=storeys.spread(shares),
        magnification=direct.magnification_factor(period, line),
        factors=factors,
        counted_inherent=project.analysis.inherent_damping if options.subtract_inherent else 0.0,
        least_reduction=options.least_reduction,
        by_energy=by_energy,
        distribution=distribution,
        counted=storeys.counted,
    )
