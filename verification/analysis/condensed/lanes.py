"""Eight numbers at a time, in the processor's vector registers.

The engine's loops run over a few dozen dampers or coordinates, too few for the compiler to
vectorise by itself. Each public function here says in plain Python what it does to `WIDTH` numbers.
In compiled code it becomes a few vector instructions, as do arithmetic, `<`, `>`, `==` and `abs`.
No index is checked there, and an array's last axis must be contiguous.
"""

from __future__ import annotations

import itertools
import operator
from collections.abc import Callable
from typing import Any

import numba
import numpy as np
from llvmlite import ir
from numpy.typing import NDArray

from fivestep_core.arrays import Floats

WIDTH = 8
Lanes = Floats  # `WIDTH` of them


def load(array: NDArray[np.floating[Any]], start: int) -> Lanes:
    """The numbers of a row from `start`."""
    return array[start : start + WIDTH].astype(np.float64)


def store(array: Floats, start: int, values: Lanes) -> None:
    """Put the numbers into a row from `start`."""
    array[start : start + WIDTH] = values


def spread(value: float) -> Lanes:
    """One number in every lane."""
    return np.full(WIDTH, value)


def lane(values: Lanes, number: int) -> float:
    """One of the numbers."""
    return float(values[number])


def where(condition: NDArray[np.bool_], chosen: Lanes | float, other: Lanes | float) -> Lanes:
    """In each lane, `chosen` if the condition holds there, or else `other`."""
    return np.where(condition, chosen, other)


def binary_exponent(values: Lanes) -> Lanes:
    """The whole part of log2 of positive numbers."""
    return np.frexp(values)[1] - 1.0


def two_to_the(exponents: Lanes) -> Lanes:
    """For whole exponents from -1022 to 1023."""
    return np.exp2(exponents)


# The rest tells Numba how to compile those. It ships no types for these parts.
_extending: Any = numba.extending
_types: Any = numba.types
_DOUBLES = ir.VectorType(ir.DoubleType(), WIDTH)
_INTEGERS = ir.VectorType(ir.IntType(64), WIDTH)
_MANTISSA_BITS, _EXPONENT_BIAS = 52, 1023
_COUNTER = 2.0**_MANTISSA_BITS  # a whole number that is added to this stands in its lowest bits


class _Numbers(_types.Type):  # type: ignore[misc]
    element = ir.DoubleType()


class _Truths(_types.Type):  # type: ignore[misc]
    element = ir.IntType(1)


@_extending.register_model(_Numbers)
@_extending.register_model(_Truths)
class _Register(_extending.models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, kind: Any) -> None:
        super().__init__(manager, kind, ir.VectorType(kind.element, WIDTH))


_NUMBERS, _TRUTHS = _Numbers("lanes of numbers"), _Truths("lanes of truths")


def _operand(context: Any, builder: Any, value: Any, kind: Any, role: Any) -> Any:
    """An array as its address, and a plain number that stands for lanes as those."""
    if role is _types.Array:
        return context.make_array(kind)(context, builder, value).data
    if role is not _types.Number:
        return value
    number = context.cast(builder, value, kind, _types.float64)
    lanes = _DOUBLES(ir.Undefined)
    for index in range(WIDTH):
        lanes = builder.insert_element(lanes, number, ir.IntType(32)(index))
    return lanes


def _compile(function: Any, roles: tuple[Any, ...], result: Any, emit: Callable[..., Any]) -> None:
    """For operands of the types `roles`, `emit(builder, *operands)` gives the instructions."""

    def result_of(kinds: list[Any]) -> Any:
        is_strided = any(getattr(kind, "layout", "C") != "C" for kind in kinds)
        return result if all(map(isinstance, kinds, roles)) and not is_strided else None

    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        given = zip(values, signature.args, roles, strict=True)
        value = emit(builder, *(_operand(context, builder, *operand) for operand in given))
        return context.get_dummy_value() if result is _types.void else value

    # Numba reads the number of operands from the signature.
    typers = (
        lambda a: result_of([a]),
        lambda a, b: result_of([a, b]),
        lambda a, b, c: result_of([a, b, c]),
    )
    _extending.type_callable(function)(lambda _: typers[len(roles) - 1])
    _extending.lower_builtin(function, *roles)(lower)


def _address(builder: Any, data: Any, start: Any) -> Any:
    first = builder.gep(data, [start], inbounds=True)
    return builder.bitcast(first, ir.VectorType(data.type.pointee, WIDTH).as_pointer())


def _emit_load(builder: Any, data: Any, start: Any) -> Any:
    values = builder.load(_address(builder, data, start), align=4)
    return values if values.type == _DOUBLES else builder.fpext(values, _DOUBLES)


def _emit_store(builder: Any, data: Any, start: Any, values: Any) -> None:
    builder.store(values, _address(builder, data, start), align=8)


def _emit_abs(builder: Any, values: Any) -> Any:
    without_sign = builder.and_(builder.bitcast(values, _INTEGERS), _INTEGERS(2**63 - 1))
    return builder.bitcast(without_sign, _DOUBLES)


def _emit_binary_exponent(builder: Any, values: Any) -> Any:
    biased = builder.lshr(builder.bitcast(values, _INTEGERS), _INTEGERS(_MANTISSA_BITS))
    counted = builder.or_(biased, builder.bitcast(_DOUBLES(_COUNTER), _INTEGERS))
    return builder.fsub(builder.bitcast(counted, _DOUBLES), _DOUBLES(_COUNTER + _EXPONENT_BIAS))


def _emit_two_to_the(builder: Any, exponents: Any) -> Any:
    counted = builder.fadd(exponents, _DOUBLES(_COUNTER + _EXPONENT_BIAS))
    bits = builder.shl(builder.bitcast(counted, _INTEGERS), _INTEGERS(_MANTISSA_BITS))
    return builder.bitcast(bits, _DOUBLES)


def _comparison(sign: str) -> Callable[..., Any]:
    return lambda builder, first, second: builder.fcmp_ordered(sign, first, second)


def _compile_all() -> None:
    builder = ir.IRBuilder
    place = (_types.Array, _types.Integer)
    _compile(load, place, _NUMBERS, _emit_load)
    _compile(store, (*place, _Numbers), _types.void, _emit_store)
    _compile(spread, (_types.Number,), _NUMBERS, lambda _, values: values)
    _compile(lane, (_Numbers, _types.Integer), _types.float64, builder.extract_element)
    _compile(abs, (_Numbers,), _NUMBERS, _emit_abs)
    _compile(binary_exponent, (_Numbers,), _NUMBERS, _emit_binary_exponent)
    _compile(two_to_the, (_Numbers,), _NUMBERS, _emit_two_to_the)
    arithmetic = {
        operator.add: builder.fadd,
        operator.sub: builder.fsub,
        operator.mul: builder.fmul,
        operator.truediv: builder.fdiv,
    }
    for pair in itertools.product((_Numbers, _types.Number), repeat=2):
        _compile(where, (_Truths, *pair), _NUMBERS, builder.select)
        if _Numbers in pair:
            for function, emit in arithmetic.items():
                _compile(function, pair, _NUMBERS, emit)
            for function, sign in ((operator.lt, "<"), (operator.gt, ">"), (operator.eq, "==")):
                _compile(function, pair, _TRUTHS, _comparison(sign))


_compile_all()
