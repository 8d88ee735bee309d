"""NTC's zeta_E before and after the dampers, in the reports of `verify` and `ida`."""

from __future__ import annotations

import math
from collections.abc import Iterator

from interop.display import Display
from verification.analysis.bounds import Bounds
from verification.project.model_names import BARE, NONLINEAR
from verification.report.page.bounds_text import intensity_text, ratio_text
from verification.report.page.document import ReportBlock, ReportTable, Text
from verification.step5.existing.safety_index import SafetyIndex

MODEL_WORDS = {BARE: "Without dampers", NONLINEAR: "With dampers"}
_NOUNS = {
    "shear_strength": "shear",
    "joint_strength": "joints",
    "hinge_limit": "hinges and braces",
    "member_capacity": "other member forces",
    "strength_loss": "loss of all strength",
    "drift_limit": "drift",
}


def check_noun(name: str) -> str:
    """What a check of the structure is about, such as "joints"."""
    return _NOUNS.get(name, name.replace("_", " "))


def _rounded_down(factor: Bounds) -> Bounds:
    """The bounds of zeta_E rounded down, since 0.996 must not read as 1.00."""
    low = math.floor(100 * factor.low + 1e-9) / 100
    return Bounds.exactly(low) if factor.is_known else Bounds(low, factor.high)


def safety_text(index: SafetyIndex) -> Text:
    """zeta_E before and after, with the mechanisms that govern, in a sentence."""
    parts = []
    for model, words in MODEL_WORDS.items():
        first = index.governing(model)
        cause = f" (governed by {check_noun(first.mechanism)})" if first.mechanism else ""
        parts.append(f"{ratio_text(_rounded_down(first.factor), True)} {words.lower()}{cause}")
    doubt = " It may be lower, since some members or joints are not checked." * index.is_partial
    return Text(
        f"ζ_E, the PGA that the building bears over that of {index.level}, is "
        f"{', and '.join(parts)}.{doubt}"
    )


def safety_blocks(index: SafetyIndex, display: Display) -> Iterator[ReportBlock]:
    """zeta_E of each mechanism, and how to read it."""
    rows = [
        [
            words,
            check_noun(own.mechanism) + " (governs)" * (own == index.governing(model)),
            own.where,
            intensity_text(Bounds(*(index.demand * end for end in own.factor)), display),
            ratio_text(_rounded_down(own.factor)),
        ]
        for model, words in MODEL_WORDS.items()
        for own in index.capacities[model]
    ]
    header = ["", "Mechanism", "First at", display.header("PGA", "acceleration"), "ζ_E"]
    caption = (
        f"The demand is ag S = {display.text(index.demand, 'acceleration', 3)}, at {index.level}. "
        "That level's records are all scaled alike, so the spectrum keeps its shape, until the "
        "verdict's check is just met in its worst variant. The value that governs is bracketed "
        "within 5 %. The others are coarser, and assume that nothing has failed before them. The "
        "dampers are assumed to keep working beyond their ratings."
    )
    yield ReportTable(header, rows, caption, labels=3)
    yield Text(
        "ζ_E is that of NTC 8.3 and C8.3 (from a copy of the text). By 8.4 (from a secondary "
        "source), a full retrofit needs 1.0, or 0.8 in some cases. An improvement needs 0.6 in a "
        "school of class III and in class IV, and otherwise a gain of 0.1. The verdict asks for "
        "1.0. The frame without dampers has any strengthening that the model has."
    )
