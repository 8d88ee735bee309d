"""Load combinations, from the cases that they hold."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from fivestep_core.frame.axes import as_vector
from fivestep_core.frame.model import Frame
from fivestep_core.loading.cases import (
    CombinationCase,
    CombinationRule,
    LinearCase,
    StaticCase,
)
from fivestep_core.loading.loads import Loads
from interop.csi.tables import CsiRow

_RULES: dict[str, CombinationRule] = {
    **dict.fromkeys(("linearadd", "add"), "add"),
    **dict.fromkeys(("envelope", "enve"), "envelope"),
    **dict.fromkeys(("absoluteadd", "absadd", "abs"), "abs"),
    "srss": "srss",
    "rangeadd": "range",
}
ONLY_LINEAR = "a combination can be run only if all its cases are linear static or spectrum cases."


def combination_rule(row: CsiRow, field: str) -> CombinationRule:
    """The rule that a field names, such as "Linear Add"."""
    if row.word(field) not in _RULES:
        raise row.error(f'a combination of type "{row.text(field)}" cannot be run.')
    return _RULES[row.word(field)]


def _is_same_model(first: Frame, second: Frame) -> bool:
    return replace(first, ledger=()) == replace(second, ledger=())


def combined(
    name: str, rule: CombinationRule, parts: Sequence[tuple[LinearCase, float]]
) -> LinearCase:
    """Combine factored cases into one. A sum of static cases on one model is a static case."""
    first = parts[0][0].frame
    notes = dict.fromkeys(note for case, _ in parts for note in case.frame.ledger)
    frame = replace(first, ledger=tuple(notes))
    static = [(case, factor) for case, factor in parts if isinstance(case, StaticCase)]
    is_sum = rule == "add" and len(static) == len(parts)
    if not (is_sum and all(_is_same_model(first, case.frame) for case, _ in static)):
        return CombinationCase(name, frame, rule, tuple(parts))
    total = Loads()
    for case, factor in static:
        total.add(case.loads, factor)
    ground = np.sum([np.multiply(case.acceleration, factor) for case, factor in static], axis=0)
    return StaticCase(name, frame, total, as_vector(ground))
