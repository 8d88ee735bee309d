"""ASCE 41's performance objectives: the hazard levels, and what is accepted at each."""

from __future__ import annotations

from typing import NamedTuple

from fivestep_core.codes.acceptance import (
    Acceptance,
    Basis,
    CodeLevel,
    ForceFactors,
    ForceRule,
    HingeRule,
    UnacceptableRule,
)

_CRITICAL_GAMMA, _MOST_GAMMA_CHI = 1.3, 1.5


class Performance(NamedTuple):
    """A structural performance level.

    Attributes:
        name: The name that users see.
        hinge_levels: The level (IO, LS or CP) that limits the hinges, or the two levels that the
            limit lies halfway between.
        chi: The factor on the earthquake's part of a force-controlled action.
        allows_one: Whether one record in 11 may give an unacceptable response.
    """

    name: str
    hinge_levels: tuple[str, ...]
    chi: float
    allows_one: bool


IMMEDIATE_OCCUPANCY = Performance("Immediate Occupancy", ("IO",), 1.3, False)
DAMAGE_CONTROL = Performance("Damage Control", ("IO", "LS"), 1.3, False)
LIFE_SAFETY = Performance("Life Safety", ("LS",), 1.3, True)
LIMITED_SAFETY = Performance("Limited Safety", ("LS", "CP"), 1.15, True)
COLLAPSE_PREVENTION = Performance("Collapse Prevention", ("CP",), 1.0, True)

# At BSE-1 and at BSE-2, for the E levels and the N levels alike.
_BY_RISK_CATEGORY = {
    "I": (LIFE_SAFETY, COLLAPSE_PREVENTION),
    "II": (LIFE_SAFETY, COLLAPSE_PREVENTION),
    "III": (DAMAGE_CONTROL, LIMITED_SAFETY),
    "IV": (IMMEDIATE_OCCUPANCY, LIFE_SAFETY),
}


def acceptance(performance: Performance, basis: Basis, edition: str) -> Acceptance:
    """7.5.3.2: the hinges' limits, and gamma chi (Q_UF - Q_G) + Q_G <= kappa Q_CL.

    Args:
        performance: The level to be met.
        basis: The project's choices.
        edition: "41-17" or "41-23". The second also holds Damage Control to the deformation a.
    """
    kappa = basis.knowledge_factor
    strengths = basis.lower_bounds.times(kappa)
    critical = min(_CRITICAL_GAMMA * performance.chi, _MOST_GAMMA_CHI)
    stops_at_loss = edition == "41-23" and performance is DAMAGE_CONTROL
    return Acceptance(
        performance.name,
        HingeRule(performance.hinge_levels, kappa, stops_at_loss),
        forces=ForceRule(
            critical=ForceFactors(critical, strengths=strengths),
            ordinary=ForceFactors(performance.chi, strengths=strengths),
            capped=ForceFactors(1.0, strengths=strengths),
            ordinary_members=basis.ordinary_members,
        ),
        unacceptable=UnacceptableRule(performance.allows_one, counts_every_hinge=True),
    )


def objective_levels(objective: str, edition: str, basis: Basis) -> tuple[CodeLevel, ...]:
    """The hazard levels of "BPOE", "BPON" or "limited", under "41-17" or "41-23"."""
    lower, upper = (
        acceptance(own, basis, edition) for own in _BY_RISK_CATEGORY[basis.risk_category]
    )
    if objective == "BPON":
        spectrum = {"code": "asce41", "sxs": 1.0, "sx1": 0.6, "tl": 8}
        return (
            CodeLevel("BSE-1N", "two thirds of MCE_R", spectrum, lower, True),
            CodeLevel("BSE-2N", "MCE_R", {"factor": 1.5}, upper, True, least_factor=1.5),
        )
    spectrum = {"code": "asce41", "sxs": 0.7, "sx1": 0.38, "tl": 8}
    meaning = "20 % in 50 years, and at most BSE-1N"
    if objective == "limited":
        return (CodeLevel("BSE-1E", meaning, spectrum, lower, True, other_names=("BSE-1N",)),)
    rarer = {"spectrum": {"sxs": 1.2, "sx1": 0.72}}
    return (
        CodeLevel("BSE-1E", meaning, spectrum, lower, True),
        CodeLevel("BSE-2E", "5 % in 50 years, and at most BSE-2N", rarer, upper, True, 1.0),
    )
