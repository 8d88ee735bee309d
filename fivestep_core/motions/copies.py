"""Finds the copies among ground motions, so that each record counts once.

A copy has the same values at the same time step, whatever its name, scale, sign or rounding, and
whatever zeros pad it.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from fivestep_core.arrays import Floats
from fivestep_core.errors import listed
from fivestep_core.motions.motion import Motion, Record

# The root mean square of the difference, over that of the motion. Rounding a weak record to
# 0.001 g gives about 2 %. Two ways of processing one recording may differ by 30 %.
_MOST_DIFFERENCE = 0.03
_SAME_NUMBER = 1e-3  # two time steps, or two scales, that differ by less than this share are equal
_NEAR_SCALE = _SAME_NUMBER + _MOST_DIFFERENCE**2
_NEAR_SIGNATURE = (2 * _SAME_NUMBER, 0.12, 0.1)


class Origin(NamedTuple):
    """What a record in a set is a copy of. Both fields are positions in the set, from zero.

    Attributes:
        record: The first record with the same values. It is the record itself if it is no copy.
        version: The first that also has the same scale, sign and order of components, and so
            gives the same results.
    """

    record: int
    version: int


class _Waveform(NamedTuple):
    """A motion's values over their norm, with that norm and the position of their peak."""

    dt: float
    values: Floats
    norm: float
    peak: int

    @classmethod
    def of(cls, motion: Motion) -> _Waveform:
        values = motion.acceleration / motion.pga
        norm = float(np.linalg.norm(values))
        return cls(motion.dt, values / norm, norm * motion.pga, int(np.abs(values).argmax()))

    @property
    def signature(self) -> Floats:
        """A few logarithms in which copies nearly agree. They spare a library most comparisons."""
        sharpness = float(np.linalg.norm(self.values**2))
        return np.log([self.dt, abs(float(self.values[self.peak])), sharpness])

    def factor_to(self, other: _Waveform) -> float | None:
        """The factor that turns this motion into the other; None if that is not a copy of it."""
        if abs(other.dt / self.dt - 1) > _SAME_NUMBER:
            return None
        for delay in (0, other.peak - self.peak):  # zeros in front of a copy delay its peak
            own, others = self.values[max(-delay, 0) :], other.values[max(delay, 0) :]
            length = min(len(own), len(others))
            correlation = float(own[:length] @ others[:length])
            if correlation**2 >= 1 - _MOST_DIFFERENCE**2:
                return correlation * other.norm / self.norm
        return None


def _factor_between(original: Motion, copy: Motion) -> float | None:
    return _Waveform.of(original).factor_to(_Waveform.of(copy))


def is_copy(original: Motion, copy: Motion) -> bool:
    """Whether two motions have the same values, whatever their scale, sign and rounding."""
    return _factor_between(original, copy) is not None


def original_motions(motions: Sequence[Motion]) -> list[int]:
    """For each motion, the position of the first that it is a copy of, or else its own position."""
    waveforms = [_Waveform.of(motion) for motion in motions]
    signatures = np.array([waveform.signature for waveform in waveforms])
    originals = list(range(len(motions)))
    for number, waveform in enumerate(waveforms):
        is_near = (np.abs(signatures[:number] - signatures[number]) <= _NEAR_SIGNATURE).all(axis=1)
        for earlier in np.flatnonzero(is_near).tolist():
            if waveforms[earlier].factor_to(waveform) is not None:
                originals[number] = originals[earlier]
                break
    return originals


def _gives_same_results(original: Record, copy: Record) -> bool:
    if len(original.components) != len(copy.components):
        return False
    factors = map(_factor_between, original.components, copy.components)
    return all(factor is not None and abs(factor - 1) <= _SAME_NUMBER for factor in factors)


def record_origins(records: Sequence[Record]) -> list[Origin]:
    """What each record is a copy of.

    Two records are copies if their first components are, or if they are one pair in both orders.
    """
    originals = iter(original_motions([m for record in records for m in record.components]))
    first_with: dict[tuple[int, ...], int] = {}
    versions: dict[int, list[int]] = defaultdict(list)
    norms = [float(np.linalg.norm(record.along.acceleration)) for record in records]
    origins = []
    for number, record in enumerate(records):
        components = [next(originals) for _ in record.components]
        keys = (components[0],), tuple(sorted(components))
        original = min(first_with.get(key, number) for key in keys)
        for key in keys:
            first_with.setdefault(key, original)
        # A study may run one record at hundreds of scales, and most are told apart by size alone.
        near = (n for n in versions[original] if abs(norms[number] / norms[n] - 1) < _NEAR_SCALE)
        alike = (n for n in near if _gives_same_results(records[n], record))
        if (version := next(alike, number)) == number:
            versions[original].append(number)
        origins.append(Origin(original, version))
    return origins


def distinct_count(origins: Iterable[Origin]) -> int:
    """The number of records, with the copies of each counted once."""
    return len({origin.record for origin in origins})


def mean_weights(origins: Sequence[Origin]) -> Floats | None:
    """Each record's weight in a mean; None if there are no copies, so that all weigh the same.

    A record and its copies weigh 1 together. Each scale or sign of it has an equal part of that.
    """
    if distinct_count(origins) == len(origins):
        return None
    repeats = Counter(origins)
    versions = Counter(origin.record for origin in repeats)
    return np.array([1 / (versions[origin.record] * repeats[origin]) for origin in origins])


def named_copies(names: Sequence[str], originals: Sequence[int]) -> str:
    """The copies in words, such as '"B", "C" are copies of "A"'. It is empty if there are none.

    Args:
        names: The name of each record or file.
        originals: For each, the position of the one that it is a copy of, or its own position.
    """
    copies: dict[int, list[str]] = defaultdict(list)
    for number, original in enumerate(originals):
        if number != original:
            copies[original].append(names[number])
    return "; ".join(
        f'{listed(own)} {"are copies" if len(own) > 1 else "is a copy"} of "{names[original]}"'
        for original, own in copies.items()
    )


def has_two_components(record: Record) -> bool:
    """Whether a record has a second component that is not a copy of its first."""
    return record.across is not None and not is_copy(record.along, record.across)
