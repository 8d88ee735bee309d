"""EN 1998-1:2004, with EN 15129 for the devices."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from fivestep_core.arrays import Floats
from fivestep_core.codes.acceptance import CodeLevel
from fivestep_core.codes.rules import Citation, Code, DeviceRules, Source, UncheckedRule
from fivestep_core.motions.scaling import FitRule
from fivestep_core.sizing.direct import CODE_REDUCTION_FLOOR, reduction_factor
from fivestep_core.spectra import CodeSpectrum, Spectrum


def fit_rule(periods: Sequence[float], recorded: bool) -> FitRule:
    """3.2.3.1: 90 % of the target from 0.2 T1 to 2 T1, and a mean PGA of at least ag S.

    Args:
        periods: The governing periods, in s.
        recorded: True for recorded ground motions. The rule is the same for artificial ones.
    """
    return FitRule(0.2 * min(periods), 2.0 * max(periods), covers_pga=True)


def damped_spectrum(spectrum: Spectrum, periods: Floats, damping: float) -> Floats:
    """3.2.2.2: the ordinates times eta, at least 0.55, which fades out below T_B. In m/s2.

    Args:
        spectrum: The spectrum at 5 % damping. A table's T_B is taken as a third of the end of its
            plateau.
        periods: The periods, in s.
        damping: The damping ratio.
    """
    eta = max(reduction_factor(damping), CODE_REDUCTION_FLOOR)
    t_b = spectrum.t_b if isinstance(spectrum, CodeSpectrum) else spectrum.t_c / 3
    with_the_ground = spectrum(0.0) * np.maximum(1 - periods / t_b, 0.0)
    return np.asarray(with_the_ground + eta * (spectrum(periods) - with_the_ground))


def design_spectrum(elastic: CodeSpectrum, periods: Floats, q: float, least: float) -> Floats:
    """3.2.2.5: the design spectrum S_d for an elastic analysis, in m/s2.

    Args:
        elastic: The elastic spectrum at 5 % damping.
        periods: The periods, in s.
        q: The behaviour factor.
        least: The lower bound beta ag, in m/s2, which holds from T_C on.
    """
    reduced = replace(elastic, ground=2 / 3 * elastic.ground, plateau=elastic.plateau / q)
    return np.asarray(np.maximum(reduced(periods), least * (periods >= elastic.t_c)))


def approximate_period(height: float, coefficient: float) -> float:
    """4.3.3.2.2: T_1 = C_t H^(3/4) in s, for a height in m and the coefficient C_t."""
    return float(coefficient * height**0.75)


_LEVELS = (
    CodeLevel(
        "", "no collapse, 10 % in 50 years", {"code": "ec8", "ag": 0.25, "soil": "B", "type": 1}
    ),
    CodeLevel(
        "DL",
        "damage limitation. Take 0.4 in classes III and IV; the drift is for brittle infill",
        {"factor": 0.5, "targets": {"drift_ratio": 0.005}},
    ),
)

EC8 = Code(
    name="ec8",
    title="EN 1998-1",
    spectrum="ec8",
    least_records=3,
    fit_rule=fit_rule,
    damped_spectrum=damped_spectrum,
    property_bounds=None,
    eccentricity=0.05,
    inherent_damping=0.05,
    devices=DeviceRules(
        "en15129", "EN 15129", 0.15, velocity_factor=1.5, stroke_factor=1.1, has_gamma_x=True
    ),
    citations={
        "spectrum": Citation("3.2.2.2", Source.SECONDARY),
        "components": Citation("3.2.3.1.1", Source.UNCHECKED),
        "record_count": Citation("3.2.3.1.2, 4.3.3.4.3", Source.UNCHECKED),
        "record_fit": Citation("3.2.3.1.2", Source.SECONDARY),
        "property_bounds": Citation("EN 15129", Source.UNCHECKED),
        "eccentricity": Citation("4.3.2", Source.UNCHECKED),
        "inherent_damping": Citation("3.2.2.2", Source.OURS),
        "eta_floor": Citation("3.2.2.2", Source.SECONDARY),
        "elastic_members": Citation("4.3.3.4", Source.OURS),
        "device_factors": Citation("EN 15129", Source.UNCHECKED),
        "stability": Citation("4.4.2.2", Source.UNCHECKED),
    },
    unchecked=(
        UncheckedRule(
            "service_variation",
            "The bounds cover ageing and temperature too",
            "widen property_bounds by the maker's values",
            Citation("EN 15129", Source.UNCHECKED),
        ),
        UncheckedRule(
            "drift_limit",
            "Drift is limited at the damage limitation level",
            "set drift_ratio for that level under [levels]",
            Citation("4.4.3.2", Source.UNCHECKED),
        ),
        UncheckedRule(
            "load_path",
            "Connections, columns and foundations resist the devices' forces",
            "design them for the forces listed",
            Citation("EN 15129", Source.UNCHECKED),
        ),
        UncheckedRule(
            "reliability_factor",
            "The stroke takes the reliability factor γ_x, which is a national choice",
            "set gamma_x under [schedule]; without it γ_x is 1",
            Citation("EN 15129", Source.UNCHECKED),
        ),
    ),
    levels=lambda _: _LEVELS,
    stability_takes_yielding=True,
)
