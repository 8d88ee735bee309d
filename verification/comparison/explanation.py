"""Whether a slip explains a difference, and the sentence that says so."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

from fivestep_core.errors import listed
from verification.comparison.fitting import Trial
from verification.comparison.result import Cause
from verification.comparison.rows import ComparisonRow
from verification.comparison.slip import Slip

# The share of the misfit that a slip may leave: always, and if it makes every result agree.
_LEFT, _LEFT_IF_ALL_AGREE = 0.25, 0.5
_MAIN_WEIGHT, _LEFT_IN_THE_WORST = 0.5, 0.35  # no main result may keep more of the worst's miss
# One number can be tuned to hide most of a miss of under two tolerances, whatever its true cause.
_PLAIN_MISS, _LEFT_OF_A_SMALL_MISS = 2.0, 0.12
_STILL_DIFFER = 2 / 3  # the share of the results that differed
_ON_OWN_MODES = "on the case's eigenmodes alone, as the commercial program does"


class Explanation(NamedTuple):
    """A slip at its fitted number. With `own_modes`, modal histories keep only their eigenmodes."""

    slip: Slip
    trial: Trial
    own_modes: bool = False


def _worst_excess(rows: Sequence[ComparisonRow], least_weight: float = 0.0) -> float:
    """The largest difference of a judged row with at least this weight, in tolerances."""
    counted = (row for row in rows if row.is_judged and row.weight >= least_weight)
    return max((row.excess for row in counted), default=0.0)


def explains(before: Trial, after: Trial) -> bool:
    """Whether a change removes so much of the difference that it is no accident."""
    worst = _worst_excess(before.rows)
    main_before, main_after = (_worst_excess(own.rows, _MAIN_WEIGHT) for own in (before, after))
    keeps_a_miss = main_after > max(_PLAIN_MISS, _LEFT_IN_THE_WORST * main_before)
    if worst <= 1 or keeps_a_miss or not after.rows:
        return False
    left = _LEFT_IF_ALL_AGREE if _worst_excess(after.rows) <= 1 else _LEFT
    return after.misfit <= (left if worst >= _PLAIN_MISS else _LEFT_OF_A_SMALL_MISS) * before.misfit


def is_borne_out(before: Sequence[ComparisonRow], after: Sequence[ComparisonRow]) -> bool:
    """Whether a change makes many differing results agree, and spoils no main result."""
    agreed = {(row.group, row.key) for row in before if row.ok}
    failed = {(row.group, row.key) for row in before if row.fails}
    spoilt = [row for row in after if (row.group, row.key) in agreed]
    left = [row for row in after if row.fails and (row.group, row.key) in failed]
    is_mended = len(left) <= _STILL_DIFFER * len(failed)
    return is_mended and _worst_excess(spoilt, _MAIN_WEIGHT) <= _PLAIN_MISS


def _largest(rows: Sequence[ComparisonRow]) -> float:
    return max((abs(row.difference) for row in rows), default=0.0)


def _rounded_up(ratio: float) -> str:
    """A bound in per cent: to a tenth under 1 %, and otherwise whole."""
    steps = 1000 if ratio < 0.009 else 100
    return f"{max(math.ceil(steps * ratio), 1) * 100 / steps:g} %"


def _counted(rows: Sequence[ComparisonRow]) -> str:
    quantities = {row.key.quantity.replace("_", " ") for row in rows}
    is_one_kind = len(quantities) == 1 and rows[0].group not in (
        "time history",
        "pushover",
        "mass",
        "centre",
    )
    noun = quantities.pop() if is_one_kind and "stiffness" not in rows[0].key.quantity else "result"
    return f"the one {noun}" if len(rows) == 1 else f"all {len(rows)} {noun}s"


def cause_of(
    fit: Explanation, before: Sequence[ComparisonRow], cases: Sequence[str], is_rival: bool
) -> Cause:
    """A fitted slip in words.

    Args:
        fit: The fitted slip, with the rows that it leaves.
        before: The same results without the slip.
        cases: The names of the cases that differ; none if the frame itself does.
        is_rival: Whether another cause of the same difference comes before it.
    """
    slip, (value, rows, _), own_modes = fit
    rows = [row for row in rows if row.is_judged]
    words = slip.words(value) or f"solving {_ON_OWN_MODES}"
    words += "," * ("," in words)
    run = list(dict.fromkeys(row.key.case for row in rows if row.key.case))
    where = f" of case {listed(run, 3)}" if cases else ""
    outcome = f"explains {_counted(rows)}{where} within {_rounded_up(_largest(rows))}."
    if left := [row for row in rows if row.fails]:
        worst = max(left, key=lambda row: abs(row.difference))
        outcome = (
            f"explains most of the difference{where.replace(' of', ' in', 1)}: "
            f"{len(left)} of {len(rows)} results still differ, in place of "
            f"{sum(row.fails for row in before)}. The largest that is left is "
            f"{worst.difference:+.1%}, in {worst.quantity}."
        )
    if own_modes and slip.words(value):
        outcome += f" For that, we solved {_ON_OWN_MODES}."
    if len(cases) > len(run):
        outcome += f" It was not run on the other {len(cases) - len(run)} cases that differ."
    if len(rows) == 1 and slip.bounds:
        outcome += " One result is weak evidence."
    text = f"{slip.title}: {'or else ' * is_rival}{words} {outcome}"
    factor = slip.factor(value)
    return Cause(slip.kind, text, factor and float(f"{factor:.4g}"), _largest(rows))
