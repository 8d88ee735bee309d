"""Chapter 18 of ASCE 7-16 and 7-22."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from fivestep_core.arrays import Floats
from fivestep_core.codes.asce7.acceptance import MCE, acceptance_16, acceptance_22, levels_with
from fivestep_core.codes.asce7.factors import damping_coefficient
from fivestep_core.codes.asce7.site import site_values
from fivestep_core.codes.rules import Citation, Code, DeviceRules, Source, UncheckedRule
from fivestep_core.motions.scaling import FitRule
from fivestep_core.spectra import Spectrum

_SD1_SHARE_22 = 0.9


def fit_rule_16(periods: Sequence[float], recorded: bool) -> FitRule:
    """The fit rule of ASCE 7-16.

    The SRSS of recorded pairs must reach the target. Each matched component must reach 90 % of it.

    Args:
        periods: The governing periods, in s. The range is 0.2 T1 to 1.25 T1.
        recorded: True for recorded ground motions, and False for artificial ones.
    """
    rule = FitRule(0.2 * min(periods), 1.25 * max(periods))
    return replace(rule, least_ratio=1.0, combination="srss") if recorded else rule


def fit_rule_22(periods: Sequence[float], recorded: bool) -> FitRule:
    """Chapter 16: the mean RotD100 is 90 % of the target, or 110 % for matched records.

    Args:
        periods: The governing periods, in s. The range is 0.2 T_min to 2 T_max.
        recorded: True for recorded ground motions, and False for artificial ones.
    """
    least = 0.9 if recorded else 1.1
    return FitRule(0.2 * min(periods), 2.0 * max(periods), least, combination="rotd100")


def damped_spectrum(
    spectrum: Spectrum, periods: Floats, damping: float, sd1_share: float = 1.0
) -> Floats:
    """The ordinates over the damping coefficient B, in m/s2.

    Args:
        spectrum: The spectrum at 5 % damping.
        periods: The periods, in s.
        damping: The damping ratio.
        sd1_share: The fraction of the largest T Sa that is taken as S_D1. See `site_values`.
    """
    t_0 = 0.2 * site_values(spectrum, sd1_share=sd1_share).t_s
    return np.asarray(spectrum(periods) / [damping_coefficient(damping, t, t_0) for t in periods])


ASCE7_16 = Code(
    name="asce7-16",
    title="ASCE 7-16",
    spectrum="asce7",
    least_records=7,
    fit_rule=fit_rule_16,
    damped_spectrum=damped_spectrum,
    property_bounds=(0.85, 1.2),
    eccentricity=0.05,
    inherent_damping=0.03,
    devices=DeviceRules(
        "asce7",
        "ASCE 7",
        force_tolerance=0.0,
        velocity_factor=1.3,
        stroke_factor=1.3,
        redundant_factor=1.0,
        level=MCE,
        level_is_mce=True,
        connection_factor=1.2,
    ),
    citations={
        "spectrum": Citation("11.4", Source.SECONDARY),
        "components": Citation("18.2.2", Source.UNCHECKED),
        "record_count": Citation("18.2.2", Source.UNCHECKED),
        "record_fit": Citation("18.2.2", Source.UNCHECKED),
        "property_bounds": Citation("18.2.4.5", Source.UNCHECKED),
        "eccentricity": Citation("18.3.2", Source.UNCHECKED),
        "inherent_damping": Citation("18.3", Source.UNCHECKED),
        "elastic_members": Citation("18.3", Source.UNCHECKED),
        "device_level": Citation("18.2.4", Source.UNCHECKED),
        "device_factors": Citation("18.2.4.6", Source.UNCHECKED),
        "stability": Citation("12.8.7", Source.SECONDARY),
        "drift_limit": Citation("18.4.1", Source.UNCHECKED),
        "force_controlled": Citation("16.4.2.1", Source.UNCHECKED),
        "unacceptable_responses": Citation("16.4.1.1", Source.UNCHECKED),
    },
    unchecked=(
        UncheckedRule(
            "service_variation",
            "The bounds cover the maker's ageing, testing and specification factors",
            "widen property_bounds if theirs are wider",
            Citation("18.2.4.5", Source.UNCHECKED),
        ),
        UncheckedRule(
            "minimum_shear",
            "The frame resists the minimum base shear",
            "design it for V_min, which the report gives",
            Citation("18.2.1.1", Source.UNCHECKED),
        ),
        UncheckedRule(
            "load_path",
            "Connections, columns and foundations resist the devices' forces",
            "design them for the forces listed",
            Citation("18.2.1.2", Source.UNCHECKED),
        ),
    ),
    levels=lambda basis: levels_with(acceptance_16(basis)),
    elastic_limit=1.5,
    least_devices=2,
    keys=("risk_category", "lower_bound", "ordinary_members"),
    linear_procedure="asce7",
)

# That chapter 18 takes its records and its acceptance from chapter 16 is not established.
ASCE7_22 = replace(
    ASCE7_16,
    name="asce7-22",
    title="ASCE 7-22",
    least_records=11,
    fit_rule=fit_rule_22,
    damped_spectrum=partial(damped_spectrum, sd1_share=_SD1_SHARE_22),
    levels=lambda basis: levels_with(acceptance_22(basis)),
    keys=("risk_category", "ordinary_members"),
    fitted_mass=0.9,
    sd1_share=_SD1_SHARE_22,
    citations={
        **ASCE7_16.citations,
        "record_count": Citation("16.2.2", Source.SECONDARY),
        "record_fit": Citation("16.2.3", Source.SECONDARY),
        "record_directions": Citation("16.2.4", Source.SECONDARY),
        "force_controlled": Citation("16.4.2.1", Source.SECONDARY),
        "unacceptable_responses": Citation("16.4.1.1", Source.SECONDARY),
    },
)
