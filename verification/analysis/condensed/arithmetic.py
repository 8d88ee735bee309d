"""The products and powers that the compiled loops share."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fivestep_core.arrays import Floats
from fivestep_core.compiling import compiled_in_place, inlined
from verification.analysis.condensed.lanes import (
    WIDTH,
    Lanes,
    binary_exponent,
    lane,
    load,
    spread,
    store,
    two_to_the,
    where,
)

Matrix = NDArray[np.floating[Any]]  # in single or double precision

_ROUNDER = 1.5 * 2.0**52  # adding this and taking it away again rounds to a whole number
# Powers beyond two to this, either way, are taken as zero or as that: their squares stay finite.
_LARGEST_EXPONENT = 500.0
_LOG_SERIES = tuple(2 / math.log(2) / n for n in range(1, 16, 2))
_EXP_SERIES = tuple(math.log(2) ** n / math.factorial(n) for n in range(12))


@inlined
def total(values: Lanes) -> float:
    """The sum over the lanes."""
    return (lane(values, 0) + lane(values, 1)) + (lane(values, 2) + lane(values, 3))


@inlined
def larger(first: Lanes, second: Lanes) -> Lanes:
    """The larger of the two, in each lane."""
    return where(first > second, first, second)


@inlined
def largest(values: Lanes) -> float:
    """The largest over the lanes."""
    return max(lane(values, 0), lane(values, 1), lane(values, 2), lane(values, 3))


@inlined
def _polynomial(terms: tuple[float, ...], x: Lanes) -> Lanes:
    """From its lowest term, taking them in fours, which the processor works out side by side."""
    square, result = x * x, spread(0.0)
    for n in range(len(terms) - 4, -1, -4):
        four = (terms[n] + terms[n + 1] * x) + (terms[n + 2] + terms[n + 3] * x) * square
        result = four if n == len(terms) - 4 else four + result * (square * square)
    return result


@inlined
def signed_power(values: Lanes, exponents: Lanes) -> Lanes:
    """sign(value) |value|^exponent, to about 1e-12, for positive exponents."""
    # |value| = 2^whole m, with m near 1, and log m = 2 artanh((m - 1) / (m + 1)).
    size = abs(values)
    whole = binary_exponent(size * math.sqrt(2))
    unit = two_to_the(whole)
    ratio = (size - unit) / (size + unit)
    logarithm = exponents * (whole + ratio * _polynomial(_LOG_SERIES, ratio * ratio))
    logarithm = where(logarithm > _LARGEST_EXPONENT, _LARGEST_EXPONENT, logarithm)
    is_negligible = logarithm < -_LARGEST_EXPONENT
    whole = (logarithm + _ROUNDER) - _ROUNDER
    power = _polynomial(_EXP_SERIES, logarithm - whole) * where(
        is_negligible, 0.0, two_to_the(whole)
    )
    return where(values < 0, 0 - power, where(values == 0, 0.0, power))


@inlined
def _four_rows(
    matrix: Matrix, row: int, column: int, by: tuple[float, float, float, float]
) -> Lanes:
    first = by[0] * load(matrix[row], column) + by[1] * load(matrix[row + 1], column)
    return first + (by[2] * load(matrix[row + 2], column) + by[3] * load(matrix[row + 3], column))


@compiled_in_place
def multiply(matrix: Matrix, vector: Floats, result: Floats) -> None:
    """`result` = `vector` @ `matrix`. Only as many columns are used as `result` has room for."""
    rows, columns = len(matrix), len(result)
    in_lanes = columns - columns % WIDTH
    in_eights = rows - rows % 8
    if in_eights == 0:
        result[:] = 0.0
    for i in range(0, in_eights, 8):  # many rows at a time, to pass over the result less often
        upper = (vector[i], vector[i + 1], vector[i + 2], vector[i + 3])
        lower = (vector[i + 4], vector[i + 5], vector[i + 6], vector[i + 7])
        for j in range(0, in_lanes, WIDTH):
            part = _four_rows(matrix, i, j, upper) + _four_rows(matrix, i + 4, j, lower)
            store(result, j, part + load(result, j) if i else part)
    for i in range(in_eights, rows):
        for j in range(0, in_lanes, WIDTH):
            store(result, j, load(result, j) + vector[i] * load(matrix[i], j))
    for j in range(in_lanes, columns):
        alone = 0.0
        for i in range(rows):
            alone += vector[i] * matrix[i, j]
        result[j] = alone


@inlined
def add_multiple(row: Matrix, factor: float, result: Floats) -> None:
    """`result` += `factor` `row`, as far as `result` goes."""
    in_lanes = len(result) - len(result) % WIDTH
    for j in range(0, in_lanes, WIDTH):
        store(result, j, load(result, j) + factor * load(row, j))
    for j in range(in_lanes, len(result)):
        result[j] += factor * row[j]


@inlined
def dot(first: Floats, second: Matrix) -> float:
    """Their dot product."""
    in_lanes = len(first) - len(first) % WIDTH
    sums = spread(0.0)
    for i in range(0, in_lanes, WIDTH):
        sums = sums + load(first, i) * load(second, i)
    result = total(sums)
    for i in range(in_lanes, len(first)):
        result += first[i] * second[i]
    return result
