"""The products and powers that the compiled loops share."""

from __future__ import annotations

import math
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from fivestep_core.arrays import Floats, Indices, Singles
from fivestep_core.compiling import compiled, compiled_in_place, inlined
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
_FourRows = tuple[int, int, int, int]
_FourFactors = tuple[float, float, float, float]

_Number = TypeVar("_Number", np.float32, np.float64)

_CACHE_LINE = 64  # bytes
_ROUNDER = 1.5 * 2.0**52  # adding this and taking it away again rounds to a whole number
# Powers beyond two to this, either way, are taken as zero or as that: their squares stay finite.
_LARGEST_EXPONENT = 500.0
_LOG_SERIES = tuple(2 / math.log(2) / n for n in range(1, 16, 2))
_EXP_SERIES = tuple(math.log(2) ** n / math.factorial(n) for n in range(12))


@compiled
def aligned_zeros(rows: int, columns: int, zero: _Number) -> NDArray[_Number]:
    """A table of the type of `zero`, whose rows each start a line of the processor's cache.

    Lanes are read and written faster there. Extra columns make the last lanes of a row whole.
    """
    kind = np.full(1, zero)
    in_line = _CACHE_LINE // kind.itemsize
    columns += -columns % in_line
    room = np.zeros(rows * columns + in_line, kind.dtype)
    start = in_line - np.intp(room.ctypes.data) % _CACHE_LINE // kind.itemsize
    return room[start : start + rows * columns].reshape(rows, columns)


@compiled
def aligned_copy(matrix: Floats) -> Floats:
    """The matrix in `aligned_zeros`, where `multiply` is up to twice as fast."""
    copy = aligned_zeros(matrix.shape[0], matrix.shape[1], np.float64(0))
    for i in range(matrix.shape[0]):
        for j in range(matrix.shape[1]):
            copy[i, j] = matrix[i, j]
    return copy


@inlined
def total(values: Lanes) -> float:
    """The sum over the lanes."""
    low = (lane(values, 0) + lane(values, 4)) + (lane(values, 2) + lane(values, 6))
    return low + ((lane(values, 1) + lane(values, 5)) + (lane(values, 3) + lane(values, 7)))


@inlined
def larger(first: Lanes, second: Lanes) -> Lanes:
    """The larger of the two, in each lane."""
    return where(first > second, first, second)


@inlined
def largest(values: Lanes) -> float:
    """The largest over the lanes."""
    low = max(lane(values, 0), lane(values, 1), lane(values, 2), lane(values, 3))
    high = max(lane(values, 4), lane(values, 5), lane(values, 6), lane(values, 7))
    return max(low, high)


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
def _four_rows(matrix: Matrix, rows: _FourRows, column: int, by: _FourFactors) -> Lanes:
    first = by[0] * load(matrix[rows[0]], column) + by[1] * load(matrix[rows[1]], column)
    return first + (by[2] * load(matrix[rows[2]], column) + by[3] * load(matrix[rows[3]], column))


@inlined
def _four_singles(vector: Floats, start: int) -> tuple[np.float32, ...]:
    first, second = np.float32(vector[start]), np.float32(vector[start + 1])
    return first, second, np.float32(vector[start + 2]), np.float32(vector[start + 3])


@inlined
def _multiply_narrow(matrix: Matrix, vector: Floats, result: Floats) -> None:
    for j in range(len(result)):
        alone = 0.0
        for i in range(len(matrix)):
            alone += vector[i] * matrix[i, j]
        result[j] = alone


@compiled_in_place
def multiply(matrix: Matrix, vector: Floats, result: Floats) -> None:
    """`result` = `vector` @ `matrix`. Only as many columns are used as `result` has room for."""
    last = len(result) - WIDTH  # the last lanes may overlap those before them
    if last < 0:
        return _multiply_narrow(matrix, vector, result)
    for start in range(0, len(result), 5 * WIDTH):  # the sums stay in the processor's registers
        a, b, c = min(start, last), min(start + WIDTH, last), min(start + 2 * WIDTH, last)
        d, e = min(start + 3 * WIDTH, last), min(start + 4 * WIDTH, last)
        at_a = at_b = at_c = at_d = at_e = spread(0.0)
        for i in range(len(matrix)):
            row, by = matrix[i], vector[i]
            at_a, at_b = at_a + by * load(row, a), at_b + by * load(row, b)
            at_c = at_c + by * load(row, c)
            if c < last:
                at_d, at_e = at_d + by * load(row, d), at_e + by * load(row, e)
        store(result, e, at_e)
        store(result, d, at_d)
        store(result, c, at_c)
        store(result, b, at_b)
        store(result, a, at_a)
    return None


@compiled_in_place
def multiply_singles(matrix: Singles, vector: Floats, result: Singles) -> None:
    """`result` = `vector` @ `matrix`, all in single precision: twice as fast, for long rows."""
    rows = len(matrix)
    result[:] = 0.0
    for i in range(0, rows - 7, 8):  # many rows at a time, to pass over the result less often
        a, b, c, d = _four_singles(vector, i)
        e, f, g, h = _four_singles(vector, i + 4)
        part = matrix[i : i + 8]
        for j in range(len(result)):
            upper = (a * part[0, j] + b * part[1, j]) + (c * part[2, j] + d * part[3, j])
            lower = (e * part[4, j] + f * part[5, j]) + (g * part[6, j] + h * part[7, j])
            result[j] += upper + lower
    for i in range(rows - rows % 8, rows):
        a, row = np.float32(vector[i]), matrix[i]
        for j in range(len(result)):
            result[j] += a * row[j]


@compiled_in_place
def multiply_rows(matrix: Matrix, numbers: Indices, factors: Floats, result: Floats) -> None:
    """`result` = the sum of each of the `factors` times the row of `matrix` with its number."""
    in_lanes, in_eights = len(result) - len(result) % WIDTH, len(factors) - len(factors) % 8
    result[:] = 0.0
    for i in range(0, in_eights, 8):  # many rows at a time, to pass over the result less often
        upper = (numbers[i], numbers[i + 1], numbers[i + 2], numbers[i + 3])
        lower = (numbers[i + 4], numbers[i + 5], numbers[i + 6], numbers[i + 7])
        by_upper = (factors[i], factors[i + 1], factors[i + 2], factors[i + 3])
        by_lower = (factors[i + 4], factors[i + 5], factors[i + 6], factors[i + 7])
        for j in range(0, in_lanes, WIDTH):
            part = _four_rows(matrix, upper, j, by_upper) + _four_rows(matrix, lower, j, by_lower)
            store(result, j, load(result, j) + part)
    for j in range(in_lanes, len(result)):
        alone = 0.0
        for i in range(in_eights):
            alone += factors[i] * matrix[numbers[i], j]
        result[j] = alone
    for i in range(in_eights, len(factors)):
        add_multiple(matrix[numbers[i]], factors[i], result)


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
