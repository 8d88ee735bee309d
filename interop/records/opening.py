"""The count and the step that a plain record may give before its values."""

from __future__ import annotations

import re
from typing import NamedTuple

from interop.records.text import to_float
from interop.units import to_si

_VALUE = r"(?:\d*[.,]?\d+|\d+\.)(?:[ed][-+]?\d{1,3})?"
_UNIT = r"ms|msec|milliseconds?|s|sec|seconds?|hz"
_STEP = re.compile(
    rf"(?i)(?:\bdt|time step|time increment|spacing of)\s*(?:[\[(](?P<before>{_UNIT})[\])])?"
    rf"\s*[=:]?\s*(?P<value>\d+\.[ed][-+]?\d{{1,3}}|{_VALUE})"
    r"(?: ?(?P<times>[x*×] ?10)? ?(?:\^|\*\*) ?\(?(?P<power>[-+]?\d{1,2})\)?)?"
    rf"(?:\.? ?/ ?(?P<divisor>{_VALUE}))?[ \t]*[\[(]?(?P<after>(?:{_UNIT})\b)?"
)
_LEAST_DOUBTED = 10  # a smaller whole number is no likely count


class Opening(NamedTuple):
    """How many rows come before the values, and the count and the step in s that they give."""

    rows: int = 0
    points: int | None = None
    step: float | None = None


def step_in_header(header: str) -> float | None:
    """The step in s that a header gives, as in "dt = 0.01", "dt = 1/100 s" or "dt [ms] = 5"."""
    if not (step := _STEP.search(header)):
        return None
    value = to_float(step["value"])
    # In "dt = 0.02 / 1559 points", the line parts two facts.
    divisor = to_float(step["divisor"] or "1") if value.is_integer() else 1.0
    if not (value and divisor):
        return 0.0  # which the reader refuses as a step
    if step["power"]:
        power = int(step["power"])
        value = value * 10.0**power if step["times"] else min(value, 1e3) ** power
    unit = step["before"] or step["after"] or "s"
    return divisor / value if unit.lower() == "hz" else value / divisor * to_si(unit)


def opening_of(rows: list[list[float]]) -> Opening:
    """What a first line such as "1559 0.02" gives, or the same on two lines, or a count alone."""
    total = sum(map(len, rows))
    for taken in (1, 2):
        numbers, rest = [value for row in rows[:taken] for value in row], len(rows) - taken
        if len(numbers) > 2 or rest < 1:
            break
        *steps, count = sorted(numbers)
        if not (count > 1 and count.is_integer() and all(0 < step <= 1 for step in steps)):
            continue
        # A pair above rows of another width is no data, so a wrong count there is reported.
        stands_out = len(rows[0]) == 2 and len(rows[1]) != 2
        if stands_out or count in (rest, total - len(numbers)):
            return Opening(taken, int(count), steps[0] if steps else None)
    return Opening()


def opening_doubts(rows: list[list[float]]) -> list[str]:
    """A warning text if the first values look like a count that does not match the record."""
    following = [value for row in rows[2:12] for value in row]
    quiet = max(map(abs, following), default=0.0)
    return [
        f"opens with {row[0]:g}, which is read as an acceleration. If it is the number of points, "
        "it does not match the values: correct it, or remove it."
        for row in rows[:2]
        if len(row) == 1 and row[0].is_integer() and row[0] >= max(_LEAST_DOUBTED, 5 * quiet)
    ][:1]
