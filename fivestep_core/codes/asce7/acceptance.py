"""What ASCE 7 accepts at MCE_R: chapter 18's drift limit, and chapter 16's other rules."""

from __future__ import annotations

import math

from fivestep_core.codes.acceptance import (
    Acceptance,
    Basis,
    CodeLevel,
    ForceFactors,
    ForceRule,
    HingeRule,
    RiskCategory,
    StrengthFactors,
    UnacceptableRule,
)

MCE, RISK_TARGETED_MCE, MCE_FACTOR = "MCE", "MCE_R", 1.5
IMPORTANCE: dict[RiskCategory, float] = {"I": 1.0, "II": 1.0, "III": 1.25, "IV": 1.5}
# Table 12.12-1, for "all other structures".
_ALLOWABLE_DRIFTS = {"I": 0.02, "II": 0.02, "III": 0.015, "IV": 0.01}
_FOOT = 0.3048
_RESISTANCE_FACTORS = StrengthFactors(0.9, 0.65, 0.75)  # phi of AISC 360 and ACI 318


def _importance(basis: Basis) -> float:
    return max(basis.importance, IMPORTANCE[basis.risk_category])


def _allowable_drift(basis: Basis) -> float:
    return basis.allowable_drift or _ALLOWABLE_DRIFTS[basis.risk_category]


def _allows_one(basis: Basis) -> bool:
    return _importance(basis) <= 1 and not basis.has_matched_records


def drift_limit(basis: Basis) -> float:
    """18.4.1: at most 3 %, and the allowable drift times 1.5 R / C_d or 1.9.

    Without R and C_d it is the most that any of their values would allow.
    """
    return min(0.03, _allowable_drift(basis) * min(1.5 * (basis.r_over_cd or math.inf), 1.9))


def peak_drift_limit(basis: Basis) -> float:
    """16.4.1.1 of 7-22: the drift ratio that no record may pass, 1.5 times chapter 16's limit."""
    limit, height = 2 * _allowable_drift(basis), basis.height / _FOOT
    if height > 100:
        limit = min(limit, max(0.0471 - 7.14e-5 * height, 0.03))
    return 1.5 * limit


def _gravity_factors(vertical: float) -> tuple[float, float]:
    """The factors on dead load.

    The gravity load is one load case, so its live part gets these factors too.
    """
    return 1.2 + vertical, 0.9 - vertical


def acceptance_16(basis: Basis) -> Acceptance:
    """ASCE 7-16: gamma I_e (Q_u - Q_ns) + Q_ns <= Q_e, and hinges within CP / I_e."""
    importance = _importance(basis)
    return Acceptance(
        hinges=HingeRule(("CP",), 1 / importance) if importance > 1 else None,
        drift_ratio=drift_limit(basis),
        forces=ForceRule(
            critical=ForceFactors(2.0 * importance),
            ordinary=ForceFactors(1.5 * importance),
            capped=ForceFactors(1.0, _gravity_factors(0.2 * basis.sms), basis.lower_bounds),
            ordinary_members=basis.ordinary_members,
        ),
        unacceptable=UnacceptableRule(_allows_one(basis)),
    )


def acceptance_22(basis: Basis) -> Acceptance:
    """ASCE 7-22: (1.2 + 0.12 S_MS) D + 1.3 I_e (Q_u - Q_ns) <= phi B R_n, with B R_n = 0.9 R_ne."""
    seismic, gravity = 1.3 * _importance(basis), _gravity_factors(0.12 * basis.sms)
    critical = _RESISTANCE_FACTORS.times(0.9)
    is_tall = basis.height > 240 * _FOOT
    return Acceptance(
        drift_ratio=drift_limit(basis),
        residual_drift_ratio=0.01 if is_tall else None,
        forces=ForceRule(
            critical=ForceFactors(seismic, gravity, critical),
            ordinary=ForceFactors(seismic, gravity, StrengthFactors().times(0.9 * 0.9)),
            capped=ForceFactors(1.0, gravity, critical),
            ordinary_members=basis.ordinary_members,
        ),
        unacceptable=UnacceptableRule(
            _allows_one(basis),
            drift_ratio=peak_drift_limit(basis),
            residual_drift_ratio=0.015 if is_tall else math.inf,
        ),
    )


def levels_with(at_mce: Acceptance) -> tuple[CodeLevel, ...]:
    """The design earthquake, and MCE_R with this acceptance."""
    spectrum = {"code": "asce7", "sds": 1.0, "sd1": 0.6, "tl": 8}
    return (
        CodeLevel("", "the design earthquake, two thirds of MCE_R", spectrum),
        CodeLevel(
            MCE,
            "the maximum considered earthquake",
            {"factor": MCE_FACTOR},
            at_mce,
            other_names=(RISK_TARGETED_MCE,),
        ),
    )
