"""ASCE 41-17 and 41-23, for existing buildings. What 41-23 changed for dampers is not known."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Literal

from fivestep_core.codes.asce7.editions import fit_rule_22
from fivestep_core.codes.asce41.linear import damped_spectrum
from fivestep_core.codes.asce41.objectives import objective_levels
from fivestep_core.codes.rules import Citation, Code, DeviceRules, RuleName, Source, UncheckedRule
from fivestep_core.motions.scaling import FitRule


def fit_rule(periods: Sequence[float], recorded: bool) -> FitRule:
    """2.4.3: the rule of ASCE 7's chapter 16, but only up to 1.5 T_max, and at least to 1 s.

    Args:
        periods: The governing periods, in s.
        recorded: Whether the records are recorded motions that are not matched to the spectrum.
    """
    return replace(fit_rule_22(periods, recorded), high=max(1.5 * max(periods), 1.0))


_DEVICES = DeviceRules(
    "asce41",
    "ASCE 41",
    force_tolerance=0.0,
    velocity_factor=2.0,
    stroke_factor=2.0,
    redundant_factor=1.3,
    level="BSE-2E",
)
_CITATIONS: Mapping[RuleName, Citation] = {
    "hazard_levels": Citation("2.2, 2.4.1", Source.SECONDARY),
    "performance": Citation("2.2, 7.5.3.2.2", Source.SECONDARY),
    "force_controlled": Citation(
        "7.5.3.2.3; a secondary source confirms γ and χ, but not their caps", Source.UNCHECKED
    ),
    "unacceptable_responses": Citation("7.5.3.2.1", Source.UNCHECKED),
    "spectrum": Citation("2.4.1", Source.SECONDARY),
    "components": Citation("7.2.5", Source.UNCHECKED),
    "record_count": Citation("2.4.3", Source.UNCHECKED),
    "record_fit": Citation("2.4.3", Source.UNCHECKED),
    "record_directions": Citation("2.4.3", Source.UNCHECKED),
    "property_bounds": Citation("15.3", Source.UNCHECKED),
    "eccentricity": Citation("7.2.3.2", Source.UNCHECKED),
    "inherent_damping": Citation("7.2.3.6", Source.UNCHECKED),
    "elastic_members": Citation("7.5.1", Source.OURS),
    "device_level": Citation("15.2", Source.UNCHECKED),
    "device_factors": Citation("15.2", Source.UNCHECKED),
    "stability": Citation("7.2.6", Source.OURS),
}
_UNCHECKED = (
    UncheckedRule(
        "service_variation",
        "The bounds cover the maker's ageing, testing and specification factors",
        "widen property_bounds if theirs are wider",
        Citation("15.3", Source.UNCHECKED),
    ),
    UncheckedRule(
        "knowledge",
        "Capacities take the knowledge factor κ that the tests and drawings justify",
        "set knowledge_factor under [code]; without it κ is 1",
        Citation("6.2.4", Source.UNCHECKED),
    ),
    UncheckedRule(
        "load_path",
        "Braces and connections stay elastic under the devices' rated forces",
        "design the connections, collectors and foundations for the forces listed",
        Citation("15.2", Source.UNCHECKED),
    ),
    UncheckedRule(
        "nonstructural",
        "The nonstructural components meet their own performance level",
        "check them with the drifts and accelerations listed",
        Citation("2.2, chapter 13", Source.SECONDARY),
    ),
)


def _edition(edition: Literal["41-17", "41-23"], sd1_share: float) -> Code:
    basic = Code(
        name=f"asce{edition}",
        title=f"ASCE {edition}",
        spectrum="asce7",
        least_records=11,
        fit_rule=fit_rule,
        damped_spectrum=damped_spectrum,
        property_bounds=(0.85, 1.2),
        eccentricity=0.05,
        inherent_damping=0.03,
        devices=_DEVICES,
        citations=_CITATIONS,
        unchecked=_UNCHECKED,
        levels=partial(objective_levels, "BPOE", edition),
        hinge_edition=edition,
        keys=("risk_category", "objective", "lower_bound", "knowledge_factor", "ordinary_members"),
        objective="BPOE",
        linear_procedure="asce41",
        fitted_mass=0.9,
        sd1_share=sd1_share,
    )
    as_new = replace(
        basic,
        objective="BPON",
        levels=partial(objective_levels, "BPON", edition),
        devices=replace(_DEVICES, level="BSE-2N"),
    )
    limited = replace(
        basic,
        objective="limited",
        levels=partial(objective_levels, "limited", edition),
        devices=replace(_DEVICES, level="BSE-1E", redundant_factor=None),
        citations={**_CITATIONS, "redundancy": Citation("15.2", Source.UNCHECKED)},
        least_devices=4,
    )
    return replace(basic, other_objectives=(as_new, limited))


ASCE41_17, ASCE41_23 = _edition("41-17", 1.0), _edition("41-23", 0.9)
