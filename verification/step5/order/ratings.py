"""From the demands on a device to the ratings that it is ordered with."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

from fivestep_core.codes.rules import DeviceRules
from fivestep_core.constants import Direction
from fivestep_core.frame.model import DamperLaw
from fivestep_core.laws.oil import OilLaw
from fivestep_core.sizing.devices import force_reliability, is_redundant
from fivestep_core.sizing.rounding import round_up_to
from interop.display import Display
from interop.tables.catalogue import Device
from verification.design import size_groups
from verification.design.design import Design
from verification.design.offers import devices_with_law
from verification.project.levels import Level
from verification.step5.assessment.code_limits import devices_by_side

USUAL_TEST_TOLERANCE = 0.15
_SAME_K = 0.999  # a table's k has few digits
# By units, in m: the step that strokes go up in, and the shortest that leaves room for the
# tolerances of building, for temperature and for creep.
_STROKES = {"si": (0.005, 0.025), "us": (0.00635, 0.0254)}


class Demands(NamedTuple):
    """A device's peak force in N, stroke in m and piston velocity in m/s, or factors on them."""

    force: float
    stroke: float
    velocity: float

    def times(self, factors: Demands) -> Demands:
        """Each demand times its factor."""
        return Demands(*(float(own * factor) for own, factor in zip(self, factors, strict=True)))


# The quantity of each field of `Demands`, for the choice of unit.
DEMAND_KINDS = {"force": "force", "stroke": "displacement", "velocity": "velocity"}


def is_covered(design: Design, level: Level) -> bool:
    """Whether the ratings cover a level: it is the level for devices, or is no stronger.

    A weaker earthquake can ask more of some dampers, if the stronger one makes another storey yield
    or has other records.
    """
    return level.strength(design) <= (1 + 1e-9) * design.rating_level.strength(design)


def directions_without_dampers(design: Design) -> list[Direction]:
    """The directions with no damper that the project leaves out, though the frame sways in them."""
    with_dampers = {*design.directions, *design.placement.owners}
    return [own for own in design.structure.directions if own not in with_dampers]


def has_redundancy(design: Design) -> bool:
    """Whether each direction with dampers has four in every counted storey, two on each side."""
    counted = design.structure.storeys.damped
    directions = {*design.directions, *design.placement.owners}
    sides = (devices_by_side(design, direction)[counted] for direction in directions)
    return all(is_redundant(*storey) for by_storey in sides for storey in by_storey)


def code_factors(design: Design, rules: DeviceRules, alpha: float) -> Demands:
    """A code's own factors, whatever the project sets, except for the maker's tolerance."""
    velocity, stroke = rules.velocity_factor, rules.stroke_factor
    # Too few devices in any one storey put the larger factor on all of them.
    if rules.redundant_factor is not None and has_redundancy(design):
        velocity = stroke = rules.redundant_factor
    return Demands(force_reliability(alpha, design.force_tolerance, velocity), stroke, velocity)


def rating_factors(design: Design, alpha: float) -> Demands:
    """The factors on a device's demands: the code's, or the project's in their place."""
    options = design.project.schedule
    by_code = code_factors(design, design.device_rules, alpha)
    velocity = options.velocity_factor or by_code.velocity
    force = force_reliability(alpha, design.force_tolerance, velocity)
    return Demands(force, options.gamma_x * (options.stroke_factor or by_code.stroke), velocity)


def device_factors(design: Design, law: DamperLaw, demands: Demands) -> Demands:
    """The `rating_factors` on these demands. An oil damper's force follows its own law.

    That law is taken at the factored velocity. The largest force comes from the upper bound, so the
    law at that bound is also taken, at the factored velocity of that force.
    """
    factors = rating_factors(design, law.alpha)
    if not isinstance(law, OilLaw) or not demands.force > 0:
        return factors
    upper = law.scaled((design.project.analysis.property_bounds or (1.0, 1.0))[1])
    force = max(
        law.force(factors.velocity * demands.velocity),
        upper.force(factors.velocity * float(upper.piston_velocity(demands.force))),
    )
    return factors._replace(force=(1 + design.force_tolerance) * force / demands.force)


def tolerance_in_tests(design: Design) -> float:
    """The tolerance on force in the maker's tests. ASCE 7 has none: its bounds hold the force."""
    given = design.project.schedule.force_tolerance
    return USUAL_TEST_TOLERANCE if given is None else given


def least_stroke(design: Design) -> float:
    """The shortest rated stroke after rounding, each way, in m."""
    return design.project.schedule.least_stroke or _STROKES[design.project.order_units][1]


def capacity_usage(device: Device, required: Demands) -> tuple[float, float]:
    """The force and the stroke required, over the device's capacities; zero where it has none."""
    return size_groups.capacity_usage(device, required.force, required.stroke)


def is_softer(device: Device, law: DamperLaw) -> bool:
    """Whether a size states a lower k than this law has."""
    return (device.k or math.inf) < _SAME_K * law.k


def catalogue_device(design: Design, numbers: Sequence[int], required: Demands) -> Device | None:
    """The catalogue's size for these dampers of one type, with the law that was analysed.

    It is the cheapest, or else the smallest, that carries what is required; or else the nearest.
    """
    if not design.project.has_round_sizes:
        return None
    law = max((design.dampers[number].law for number in numbers), key=lambda law: law.k)
    alike = devices_with_law(design.project, law)
    groups = [group for group in design.size_groups if group.has_any(numbers)]
    for group in groups:
        analysed = [offer.device for offer in group.as_analysed]
        alike = [device for device in alike if device in analysed] or analysed

    def rank(device: Device) -> tuple[float, ...]:
        shortfall, *others = size_groups.size_rank(device, required.force, required.stroke)
        return shortfall, is_softer(device, law), *others

    return min(alike, key=rank, default=None)


def rounded_ratings(
    design: Design, law: DamperLaw, required: Demands, device: Device | None
) -> Demands:
    """A size's capacities, or else rounded up: the force then covers the fastest test."""
    units = design.project.order_units
    display, step = Display(units), _STROKES[units][0]
    velocity = display.rounded_up(required.velocity, "velocity")
    in_test = (1 + tolerance_in_tests(design)) * law.force(velocity)
    force = display.rounded_up(max(required.force, in_test), "force")
    stroke = round(max(round_up_to(required.stroke, step), least_stroke(design)), 9)
    if device is not None:
        force = device.force if device.force and device.force >= required.force else force
        stroke = device.stroke if device.stroke and device.stroke >= required.stroke else stroke
    return Demands(force, stroke, velocity)
