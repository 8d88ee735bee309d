"""Sets our time histories beside another program's, or beside a measurement."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np

from fivestep_core.arrays import Floats
from fivestep_core.errors import InputError
from interop.result_files.values import Key, key_name
from verification.commercial.result import CaseResult
from verification.comparison.rows import SMALL, TOLERANCES, ComparisonRow, key_kind

_LEAST_INSTANTS = 10
_SAME_SPAN, _SAME_PEAK = 0.02, 0.01  # of the length of our history, and of its peak


class SeriesPair(NamedTuple):
    """One response at the other program's instants, in s and SI units.

    `misses_peak` says that our peak comes before or after all their instants. `their_end` is their
    last time, if our history ends well before it.
    """

    key: Key
    times: Floats
    ours: Floats
    theirs: Floats
    misses_peak: bool = False
    their_end: float | None = None

    @property
    def overlaps(self) -> bool:
        """Whether the two histories share enough instants to be compared."""
        return len(self.times) >= _LEAST_INSTANTS


def longer_warning(name: str, pairs: list[SeriesPair]) -> Iterator[str]:
    """A warning if one of the other program's time histories in this case outlasts ours."""
    if longer := next((pair for pair in pairs if pair.their_end), None):
        yield (
            f'Case "{name}": their time history lasts {longer.their_end:g} s, and is compared in '
            f"time only up to the end of ours, at {longer.times[-1]:g} s."
        )


def _source(result: CaseResult, key: Key) -> tuple[str, str, str, float]:
    """Our response, the place's label, its column, and the factor that gives their sign."""
    if key.quantity == "base_reaction":  # ours is the force on the ground
        return "base_shear", key.component[1], key.component[1], -1.0
    if key.quantity != "link":
        return key.quantity, key.object, f"{key.object} {key.component}", 1.0
    if any(damper.label == key.object for damper in result.structure.frame.dampers):
        return f"damper_{key.component}", key.object, key.object, 1.0
    return "link_deformation" if key.component == "stroke" else "", key.object, key.object, 1.0


def series_pairs(
    result: CaseResult, theirs: Mapping[Key, Mapping[float, float]]
) -> Iterator[SeriesPair]:
    """The other program's time histories in this case, each beside ours, as far as ours run."""
    if result.source is None:
        return
    known = {*result.structure.index, *result.links, *"xyz"}
    sources = {
        key: _source(result, key) for key, own in theirs.items() if len(own) >= _LEAST_INSTANTS
    }
    sources = {key: own for key, own in sources.items() if own[0] and own[1] in known}
    names = {name for name, *_ in sources.values()}
    labels = {label for _, label, *_ in sources.values()}
    try:
        courses = result.time_histories(sorted(names), sorted(labels)) if sources else {}
    except InputError as error:
        raise error.within(f'the time histories of case "{result.name}"') from None
    for key, (name, _, column, sign) in sources.items():
        if column in (course := courses[name]).columns:
            times, values = np.transpose(sorted(theirs[key].items()))
            own = sign * course.values[:, course.columns.index(column)]
            is_run = times <= course.times[-1] * (1 + 1e-9)
            ours = np.interp(times[is_run], np.append(0.0, course.times), np.append(0.0, own))
            end = float(course.times[-1])
            within = own[(course.times >= times[0]) & (course.times <= times[-1])]
            yield SeriesPair(
                key,
                times[is_run],
                ours,
                values[is_run],
                misses_peak=abs(within).max(initial=0.0) < (1 - _SAME_PEAK) * abs(own).max(),
                their_end=float(times[-1]) if times[-1] > (1 + _SAME_SPAN) * end else None,
            )


def _mean_size(values: Floats) -> float:
    return float(np.sqrt(np.mean(values**2)))


def series_rows(pairs: list[SeriesPair], tolerance: float | None) -> Iterator[ComparisonRow]:
    """For each pair of one case: the root mean square of both, and that of their difference."""
    sizes = {pair.key: (_mean_size(pair.ours), _mean_size(pair.theirs)) for pair in pairs}
    largest: dict[tuple[str, str], float] = {}
    for key, both in sizes.items():
        alike = (key.quantity, key_kind(key))
        largest[alike] = max(largest.get(alike, 0.0), *both)
    for key, _, ours, theirs, *_ in pairs:
        scale = largest[key.quantity, key_kind(key)]
        if max(sizes[key]) > 1e-6 * scale:
            yield ComparisonRow(
                f"{key_name(key)}, over time",
                *sizes[key],
                _mean_size(ours - theirs) / max(sizes[key][1], SMALL * scale),
                tolerance or TOLERANCES["time history"],
                key_kind(key),
                "time history",
                key=key,
                weight=max(sizes[key]) / scale,
            )
