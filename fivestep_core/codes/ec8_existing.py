"""EN 1998-3:2005 on existing buildings. Its records and devices are those of EN 1998-1."""

from __future__ import annotations

from dataclasses import replace

from fivestep_core.codes.acceptance import INFILL_DRIFTS, Acceptance, Basis, CodeLevel
from fivestep_core.codes.ec8 import EC8
from fivestep_core.codes.existing.ec8_members import EC8_MEMBERS
from fivestep_core.codes.existing.member_rules import Damage
from fivestep_core.codes.rules import ASSESSMENT_KEYS, Citation, Source, UncheckedRule


def levels(basis: Basis) -> tuple[CodeLevel, ...]:
    """The limit states of 2.1 that the national annex asks for. By default, all three.

    The examples scale the earthquake by the cube root of its return period, as in EN 1998-1's 2.1.
    """
    drift = INFILL_DRIFTS[basis.infills]
    declared = (
        CodeLevel(
            "SD",
            "significant damage, usually 475 years",
            {"code": "ec8", "ag": 0.15, "soil": "B", "type": 1},
            Acceptance("Significant Damage", damage=Damage.SIGNIFICANT),
            other_names=("significant damage",),
        ),
        CodeLevel(
            "DL",
            "damage limitation, usually 225 years. Take the factor from your national annex",
            {"factor": 0.78},
            Acceptance("Damage Limitation", drift_ratio=drift, damage=Damage.LIMITED),
            other_names=("damage limitation",),
        ),
        CodeLevel(
            "NC",
            "near collapse, usually 2475 years. Take the factor from your national annex",
            {"factor": 1.73},
            Acceptance("Near Collapse", damage=Damage.NEAR_COLLAPSE),
            least_factor=1.0,
            other_names=("near collapse",),
        ),
    )
    chosen = basis.limit_states or [level.name for level in declared]
    return tuple(replace(level, is_required=level.name in chosen) for level in declared)


EC8_EXISTING = replace(
    EC8,
    name="ec8-3",
    title="EN 1998-3",
    devices=replace(EC8.devices, level="NC"),
    citations={
        "hazard_levels": Citation("2.1", Source.UNCHECKED),
        "performance": Citation("2.2", Source.UNCHECKED),
        "knowledge_level": Citation("Table 3.1", Source.SECONDARY),
        "chord_rotation": Citation(
            "A.3.2. Secondary sources confirm A.1, but not laps and plain bars", Source.UNCHECKED
        ),
        "shear_strength": Citation(
            "A.3.3. Secondary sources confirm A.12, but not its upper limits", Source.UNCHECKED
        ),
        "joint_strength": Citation("A.3.4, and EN 1998-1's 5.5.3.3", Source.UNCHECKED),
        "steel_members": Citation("B.5", Source.UNCHECKED),
        "drift_limit": Citation("EN 1998-1's 4.4.3.2", Source.OURS),
        **{
            name: cited._replace(clause=f"EN 1998-1's {cited.clause}")
            if cited.clause[0].isdigit()
            else cited
            for name, cited in EC8.citations.items()
        },
    },
    unchecked=(
        *(rule for rule in EC8.unchecked if rule.name != "drift_limit"),
        UncheckedRule(
            "secant_stiffness",
            "Concrete members have their secant stiffness at yield, My L_V / 3 θy",
            "give it as each section's stiffness_factor, or as I33 and I22",
            Citation("A.3.2.4", Source.UNCHECKED),
        ),
    ),
    levels=levels,
    keys=(*ASSESSMENT_KEYS, "limit_states"),
    members=EC8_MEMBERS,
)
