"""Chooses the tube of each chevron's legs, and says what was chosen."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace

from fivestep_core.errors import listed
from fivestep_core.frame.chevron import DEVICE_STIFFNESS_FACTOR, Chevron, Tube
from fivestep_core.frame.model import Damper
from fivestep_core.ledger import Note
from fivestep_core.sizing.devices import force_reliability
from interop.brace_tubes import ROUND_OFF, practical_tubes, tube_stock
from interop.display import Display
from verification.design.design import Design

_STEEL_DENSITY = 7850.0  # kg/m3
# The legs are chosen before any history has run. A history's force may exceed Step 3's by this.
_FORCE_RESERVE = 1.5
_STIFFEST_OWN_K = 4.0  # times the wanted k: legs as stiff as a stiffer device would waste steel


def _damper_numbers(design: Design, chevron: Chevron) -> list[int]:
    return [n for n, damper in enumerate(design.dampers) if damper.label in chevron.dampers]


def _stiffness_needed(design: Design, number: int, damper: Damper) -> float:
    """The stiffness, in N/m, that the legs need so that legs and damper have the wanted k."""
    stated, device = design.project.design.stiffness or math.inf, damper.law.k
    least = design.size_of(number).k_axial_min * damper.law.c / design.dampers[number].law.c
    wanted = stated if stated < math.inf else least
    # Step 4's k changes with the layout. Legs that follow the own k stay as `tune` saw them.
    if design.structure.frame.dampers[number].k and wanted <= device <= _STIFFEST_OWN_K * wanted:
        return device
    return 1 / max(1 / wanted - 1 / device, (1 - 1 / DEVICE_STIFFNESS_FACTOR) / wanted)


def _likely_connection_force(design: Design, number: int) -> float:
    """A high estimate of a connection force, in N, from Step 3 and the factors of the schedule."""
    size, rules, schedule = design.size_of(number), design.device_rules, design.project.schedule
    strongest = design.rating_level.strength(design) / design.design_level.strength(design)
    upper_bound = (design.project.analysis.property_bounds or (1.0, 1.0))[1]
    velocity_factor = schedule.velocity_factor or rules.velocity_factor
    rated = force_reliability(size.alpha, design.force_tolerance, velocity_factor)
    factor = max(rated, rules.connection_factor) * max(strongest, 1.0) ** size.alpha
    return float(_FORCE_RESERVE * upper_bound * factor * size.force)


def area_needed(design: Design, chevron: Chevron, trial: Damper | None = None) -> float:
    """The area of each leg, in m2, for the stiffness of a chevron's dampers, or of a `trial`'s."""
    numbers = _damper_numbers(design, chevron)
    stiffness = sum(_stiffness_needed(design, n, trial or design.dampers[n]) for n in numbers)
    return stiffness / chevron.statics.stiffness(chevron.modulus)


def leg_tube(design: Design, chevron: Chevron, trial: Damper | None = None) -> Tube:
    """The lightest practical tube that is stiff and strong enough, or else the largest.

    A `brace_area` under [design] takes the place of both needs. With a `trial`, each of the
    chevron's dampers is taken to have that damper's c and k.
    """
    project = design.project
    stock = tube_stock(project.order_units)
    tubes = practical_tubes(project.order_units, project.schedule.largest_brace)
    area, force = project.design.brace_area, 0.0
    if area is None:
        area = area_needed(design, chevron, trial)
        for number in _damper_numbers(design, chevron):
            own = design.dampers[number]
            force += _likely_connection_force(design, number) * (trial or own).law.c / own.law.c

    def serves(tube: Tube) -> bool:
        return tube.area >= area / ROUND_OFF and all(
            stock.resistance(tube, length, chevron.modulus) > share * force
            for length, share in zip(*chevron.statics, strict=True)
        )

    return next(filter(serves, tubes), tubes[-1])


def as_on_its_own_legs(design: Design, damper: Damper) -> Damper:
    """A damper with another c, adjusted for a design whose legs are stiffer than it would get.

    Its k includes the extra flexibility of the legs that it would get.
    """
    if (chevron := design.frame.chevron_of(damper)) is None:
        return damper
    tube = leg_tube(design, chevron, damper)
    softer = 1 / replace(chevron, tube=tube).stiffness - 1 / chevron.stiffness
    flexibility = 1 / damper.law.k + len(chevron.dampers) * max(softer, 0.0)
    return replace(damper, k=1 / flexibility) if flexibility else damper


def leg_notes(design: Design) -> Iterator[Note]:
    """How the chevrons are modelled, and a warning where no tube is stiff enough."""
    if not (chevrons := design.frame.chevrons):
        return
    display = Display(design.project.report.units)
    volume = sum(chevron.tube.area * sum(chevron.statics.lengths) for chevron in chevrons)
    text = (
        f"Each of the {len(chevrons)} chevrons has two pin-ended legs, which meet at the middle of "
        "the beam's centre line but do not touch the beam. The legs stay elastic. Their mass, "
        f"{display.text(_STEEL_DENSITY * volume, 'mass', 3)} in all, is not in the model."
    )
    yield Note("assumed", text)
    options = design.project.design
    wanted = [(own, options.brace_area or area_needed(design, own)) for own in chevrons]
    if short := [(own, area) for own, area in wanted if own.tube.area < area / ROUND_OFF]:
        text = (
            f"The legs of damper {listed(label for own, _ in short for label in own.dampers)} "
            f"need up to {display.text(max(area for _, area in short), 'area', 3)} of steel. They "
            f"are analysed with the largest practical tube, {short[0][0].tube.name}. More bays "
            "would need smaller legs."
        )
        yield Note("warning", text)
