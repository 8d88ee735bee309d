"""NTC 2018, with its Circolare of 2019."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from fivestep_core.arrays import Floats
from fivestep_core.codes import ec8
from fivestep_core.codes.acceptance import CodeLevel
from fivestep_core.codes.rules import Citation, Code, DeviceRules, Source, UncheckedRule
from fivestep_core.motions.scaling import FitRule
from fivestep_core.spectra import CodeSpectrum


def fit_rule(periods: Sequence[float], recorded: bool) -> FitRule:
    """3.2.3.6: 90 % of the target from 0.15 s to 2 s or 2 T1, and for recorded ones up to 130 %.

    Args:
        periods: The governing periods, in s.
        recorded: True for recorded ground motions. Their "periods of interest" are taken as the
            range that the code sets for artificial motions.
    """
    low = min(0.15, *periods)
    high = max(2.0, 2 * max(periods))
    return FitRule(low, high, most_ratio=1.3 if recorded else math.inf)


def design_spectrum(elastic: CodeSpectrum, periods: Floats, q: float, ag: float) -> Floats:
    """3.2.3.5: the elastic spectrum with 1 / q in place of eta, and at least 0.2 ag. In m/s2.

    Args:
        elastic: The elastic spectrum at 5 % damping.
        periods: The periods, in s.
        q: The behaviour factor.
        ag: The peak acceleration on rock, in m/s2.
    """
    return np.maximum(replace(elastic, plateau=elastic.plateau / q)(periods), 0.2 * ag)


_LEVELS = (
    CodeLevel(
        "SLV",
        "life safety",
        {"code": "ntc", "ag": 0.25, "f0": 2.4, "tc_star": 0.35, "soil": "B", "topography": "T1"},
    ),
    CodeLevel(
        "SLD",
        "damage. The drift is for brittle infills",
        {"spectrum": {"ag": 0.1, "f0": 2.35, "tc_star": 0.29}, "targets": {"drift_ratio": 0.005}},
    ),
    CodeLevel("SLC", "collapse", {"spectrum": {"ag": 0.32, "f0": 2.42, "tc_star": 0.37}}),
)

NTC = Code(
    name="ntc",
    title="NTC 2018",
    spectrum="ntc",
    least_records=3,
    fit_rule=fit_rule,
    damped_spectrum=ec8.damped_spectrum,
    property_bounds=None,
    eccentricity=0.05,
    inherent_damping=0.05,
    devices=DeviceRules(
        "ntc",
        "NTC",
        0.15,
        velocity_factor=1.5,
        stroke_factor=1.1,
        level="SLC",
        temperature_tolerance=0.05,
    ),
    citations={
        "spectrum": Citation("3.2.3.2.1", Source.TEXT),
        "components": Citation("7.3.5", Source.TEXT),
        "record_count": Citation("7.3.5", Source.TEXT),
        "record_fit": Citation("3.2.3.6", Source.TEXT),
        "property_bounds": Citation("C7.10.5.3, 11.9.6", Source.ABRIDGED),
        "eccentricity": Citation("7.2.6", Source.UNCHECKED),
        "inherent_damping": Citation("3.2.3.2.1", Source.OURS),
        "eta_floor": Citation("C11.9", Source.TEXT),
        "elastic_members": Citation("C7.10.5.3", Source.OURS),
        "device_level": Citation("C7.10.5.3", Source.TEXT),
        "device_factors": Citation("Eq. 11.9.8 confirms only the force", Source.UNCHECKED),
        "stability": Citation("7.3.1", Source.ABRIDGED),
    },
    unchecked=(
        UncheckedRule(
            "service_variation",
            "The bounds cover ageing (5 %), temperature (5 %) and frequency (10 %) too",
            "widen property_bounds by the maker's values",
            Citation("11.9.6", Source.ABRIDGED),
        ),
        UncheckedRule(
            "drift_limit",
            "Drift is limited at the damage or operational level",
            "set drift_ratio for that level under [levels]",
            Citation("7.3.6.1", Source.UNCHECKED),
        ),
        UncheckedRule(
            "load_path",
            "Connections, columns and foundations resist the devices' forces",
            "design them for the forces listed",
            Citation("C7.10", Source.UNCHECKED),
        ),
        UncheckedRule(
            "testing",
            "A fifth of the devices, and at least 4, are tested; their ends turn by 2°",
            "put it in the order",
            Citation("11.9.6", Source.ABRIDGED),
        ),
    ),
    levels=lambda _: _LEVELS,
    stability_takes_yielding=True,
)
