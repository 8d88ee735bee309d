"""NTC 2018's chapter 8 on existing buildings, with its Circolare of 2019."""

from __future__ import annotations

from dataclasses import replace

from fivestep_core.codes.acceptance import INFILL_DRIFTS, Acceptance, Basis, CodeLevel
from fivestep_core.codes.existing.member_rules import Damage
from fivestep_core.codes.existing.ntc_members import NTC_MEMBERS
from fivestep_core.codes.ntc import NTC
from fivestep_core.codes.rules import ASSESSMENT_KEYS, Citation, Source, UncheckedRule

_OPERATIONAL_SHARE = 2 / 3  # of the drift at SLD


def _site(ag: float, f0: float, tc_star: float) -> dict[str, float]:
    return {"ag": ag, "f0": f0, "tc_star": tc_star}


def levels(basis: Basis) -> tuple[CodeLevel, ...]:
    """The limit states.

    Section 8.3 asks for SLD and SLO only in use class IV. SLD is required if the class is not
    given.
    """
    drift = INFILL_DRIFTS[basis.infills]
    at_slo = None if basis.use_class in ("I", "II") else _OPERATIONAL_SHARE * drift
    return (
        CodeLevel(
            "SLV",
            "life safety",
            {"code": "ntc", **_site(0.15, 2.45, 0.3), "soil": "B", "topography": "T1"},
            Acceptance("Life Safety", damage=Damage.SIGNIFICANT),
            is_required=True,
        ),
        CodeLevel(
            "SLO",
            "operation, which only use class IV needs",
            {"spectrum": _site(0.05, 2.5, 0.25)},
            Acceptance("Operation", drift_ratio=at_slo, damage=Damage.LIMITED),
            is_required=basis.use_class == "IV",
        ),
        CodeLevel(
            "SLD",
            "damage, which use classes I to III may leave out",
            {"spectrum": _site(0.06, 2.5, 0.27)},
            Acceptance("Damage Limitation", drift_ratio=drift, damage=Damage.LIMITED),
            is_required=basis.use_class in (None, "IV"),
        ),
        CodeLevel(
            "SLC",
            "collapse, at which the devices are rated",
            {"spectrum": _site(0.19, 2.47, 0.31)},
            Acceptance("Collapse Prevention", damage=Damage.NEAR_COLLAPSE),
            is_required=True,
            least_factor=1.0,
        ),
    )


NTC_EXISTING = replace(
    NTC,
    name="ntc-existing",
    title="NTC 2018, chapter 8",
    citations={
        "hazard_levels": Citation("8.3, C7.10.5.3", Source.TEXT),
        "performance": Citation("8.7.2", Source.TEXT),
        "knowledge_level": Citation("Table C8.5.IV", Source.TEXT),
        "chord_rotation": Citation("C8.7.2.3.2 to C8.7.2.3.4", Source.TEXT),
        "shear_strength": Citation("C8.7.2.3.5", Source.TEXT),
        "joint_strength": Citation("C8.7.2.3.5, 7.4.4.3", Source.TEXT),
        "steel_members": Citation("C8.7.2.4, and EN 1998-3's Annex B", Source.UNCHECKED),
        "drift_limit": Citation("C8.7.2.1.2, 7.3.6.1", Source.ABRIDGED),
        **NTC.citations,
    },
    unchecked=(
        *(rule for rule in NTC.unchecked if rule.name != "drift_limit"),
        UncheckedRule(
            "static_safety",
            "The building carries its gravity loads at the ultimate limit state",
            "check it under the static combinations",
            Citation("8.3", Source.TEXT),
        ),
    ),
    levels=levels,
    keys=(*ASSESSMENT_KEYS, "use_class"),
    members=NTC_MEMBERS,
    indexed_at=("SLV", "SLC"),
)
