"""ASCE 7 chapter 18 for one direction of a design: both procedures, both levels, and the limits."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from fivestep_core.codes.asce7 import factors
from fivestep_core.codes.asce7.modes import Building, fundamental_mode, mode_at_ductility
from fivestep_core.codes.asce7.procedures import (
    HigherMode,
    Response,
    equivalent_lateral_force,
    response_spectrum_procedure,
)
from fivestep_core.constants import GRAVITY, Direction
from fivestep_core.laws.oil import OilLaw
from verification.analysis.responses.model_response import ModelResponse
from verification.design.design import Design
from verification.step5.assessment.code_limits import (
    CodeLimit,
    elf_limits,
    has_devices_on_both_sides,
    history_limits,
    inherent_damping_limit,
    softest_storey,
    twist_ratio,
)
from verification.step5.assessment.mode_strokes import stroke_corrections

_LEAST_MODAL_MASS = 0.001


@dataclass(frozen=True)
class CodeCheck:
    """The results of ASCE 7's procedures, with shears in N, and the limits on their use."""

    responses: Mapping[tuple[str, str], Response]  # by procedure and level
    undamped_shear: float  # of section 12.8
    minimum_shear: float
    limits: tuple[CodeLimit, ...]
    elf_applies: bool  # whether no limit on that procedure is broken


def code_building(design: Design, direction: Direction, by_mode: bool = False) -> Building:
    """The counted storeys as ASCE 7 sees them. `by_mode` takes the frame's own mode as the shape.

    Where the strokes must come from the real mode, so does the shape that they belong to.
    """
    sized = design.sized[direction]
    options = design.project.asce7
    inputs = sized.sizing.inputs
    corrections = stroke_corrections(design, direction)
    shape, stroke_factors = design.structure.storeys.counted_elevations, inputs.factors
    if by_mode or options.shape == "mode" or corrections is not None:
        shape = design.modes.counted_shape(direction)
    if corrections is not None:
        stroke_factors = corrections[:, None] * stroke_factors
    laws = [design.dampers[number].law for number in sized.acting]
    return Building(
        masses=inputs.masses,
        period=inputs.period,
        shape=shape / (shape[-1] or 1.0),
        stroke_factors=stroke_factors[:, inputs.counted],
        c=np.array([law.c for law in laws]),
        alpha=np.array([law.alpha for law in laws]),
        inherent_damping=design.project.analysis.inherent_damping,
        yield_strength=design.yield_strength(direction),
        oil_laws={row: law for row, law in enumerate(laws) if isinstance(law, OilLaw)},
    )


def lateral_force_response(design: Design, direction: Direction, level: float = 1.0) -> Response:
    """The ELF procedure, at `level` times the design earthquake."""
    building = code_building(design, direction)
    hazard = design.asce7_hazard(level)
    return equivalent_lateral_force(building, hazard, fundamental_mode(building, hazard))


def _spectrum_response(design: Design, direction: Direction, level: float) -> Response:
    modes = design.modes
    building = code_building(design, direction, by_mode=True)
    structure = modes.structure
    reduced = modes.reduced
    hazard = design.asce7_hazard(level)
    sized = design.sized[direction]
    inertia = structure.inertia_forces(direction)
    floors = structure.floor_rows(direction)[structure.storeys.counted]
    stroke_rows = None
    if stroke_corrections(design, direction) is not None:
        stroke_rows = structure.stroke_rows([design.dampers[number] for number in sized.acting])
    # The fundamental mode's shape already stands for those that move together with it.
    others, fundamental = [], modes.close_modes(direction)
    for mode in range(np.count_nonzero(reduced.modal_masses)):
        share = modes.mass_share(mode, direction)
        if share > _LEAST_MODAL_MASS and mode not in fundamental:
            shape = reduced.shapes[mode]
            excited = shape * (shape @ inertia) / reduced.modal_masses[mode]
            strokes = None if stroke_rows is None else stroke_rows @ excited
            mass = share * float(building.masses.sum())
            others.append(HigherMode(modes.period(mode), floors @ excited, mass, strokes))
    return response_spectrum_procedure(building, hazard, fundamental_mode(building, hazard), others)


def code_responses(design: Design, direction: Direction) -> dict[tuple[str, str], Response]:
    """ASCE 7's responses, by procedure and level."""
    return {
        (name, level): procedure(design, direction, factor)
        for name, procedure in (("elf", lateral_force_response), ("spectrum", _spectrum_response))
        for level, factor in (("design", 1.0), ("mce", design.project.asce7.mce_factor))
    }


def check_code(design: Design, direction: Direction, bare: ModelResponse) -> CodeCheck:
    """Both procedures at both levels. UND's response, `bare`, shows how the floors twist."""
    options, spectrum = design.project.asce7, design.spectrum
    responses = code_responses(design, direction)
    elf = responses["elf", "design"]
    building, hazard = elf.building, design.asce7_hazard()
    sds, sd1 = (value / GRAVITY for value in hazard.site)
    height = float(design.structure.storeys.counted_elevations[-1])
    period = factors.limited_period(building.period, height, sd1, options.system)
    site = {
        "sds": sds,
        "sd1": sd1,
        "tl": getattr(spectrum, "t_d", np.inf),
        "s1": options.s1 or 0.0,
    }
    coefficient = factors.response_coefficient(
        period, r=options.r, importance=options.importance, **site
    )
    undamped = coefficient * GRAVITY * float(building.masses.sum())
    regular = not options.irregular and twist_ratio(design, bare) <= 1.4
    regular = regular and softest_storey(design, direction) >= 1
    b = mode_at_ductility(replace(building, yield_strength=None), hazard, 1.0).b
    redundant = regular and has_devices_on_both_sides(design, direction)
    on_elf = list(elf_limits(design, direction, elf, bare))
    # The limits that both procedures share come first.
    limits = (*on_elf[:3], inherent_damping_limit(design), *on_elf[3:])
    return CodeCheck(
        responses=responses,
        undamped_shear=undamped,
        minimum_shear=factors.minimum_shear(undamped, b, redundant),
        limits=(*limits, *history_limits(design, bare)),
        elf_applies=all(limit.met is None or limit.met for limit in on_elf),
    )


def response_entry(design: Design, response: Response) -> dict[str, Any]:
    """What results.json says of one procedure at one level."""
    options = design.project.asce7
    return {
        "elastic_shear": response.elastic_shear,
        "base_shear": response.elastic_shear * options.r / (options.cd * options.omega0),
        "stages": {
            name: design.structure.storeys.spread(shears).tolist()
            for name, shears in response.stages(options.r / options.cd)._asdict().items()
        },
        "modes": [
            {name: value for name, value in vars(mode).items() if np.ndim(value) == 0}
            for mode in response.modes
        ],
    }
