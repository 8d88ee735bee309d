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

from fivestep_core.arrays import Floats, Singles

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


def as_bits(condition: NDArray[np.bool_]) -> int:
    """A whole number with one bit for each lane, set where the condition holds."""
    return int(np.packbits(condition, bitorder="little")[0])


def zero_singles() -> Singles:
    """Twice `WIDTH` zeros in single precision, which fill the same register."""
    return np.zeros(2 * WIDTH, np.float32)


def load_singles(array: Singles) -> Singles:
    """The first twice `WIDTH` numbers of a row in single precision."""
    return array[: 2 * WIDTH].copy()


def store_singles(array: Singles, values: Singles) -> None:
    """Put twice `WIDTH` numbers in single precision at the start of a row."""
    array[: 2 * WIDTH] = values


def add_product(sums: Singles, factor: np.float32, values: Singles) -> Singles:
    """`sums` + `factor` `values`, in single precision."""
    return sums + factor * values


# The rest tells Numba how to compile those. It ships no types for these parts.
_extending: Any = numba.extending
_types: Any = numba.types
_DOUBLES = ir.VectorType(ir.DoubleType(), WIDTH)
_SINGLES = ir.VectorType(ir.FloatType(), 2 * WIDTH)
_INTEGERS = ir.VectorType(ir.IntType(64), WIDTH)
_MANTISSA_BITS, _EXPONENT_BIAS = 52, 1023
_COUNTER = 2.0**_MANTISSA_BITS  # a whole number that is added to this stands in its lowest bits


class _Numbers(_types.Type):  # type: ignore[misc]
    vector = _DOUBLES


class _Singles(_types.Type):  # type: ignore[misc]
    vector = _SINGLES


class _Truths(_types.Type):  # type: ignore[misc]
    vector = ir.VectorType(ir.IntType(1), WIDTH)


@_extending.register_model(_Numbers)
@_extending.register_model(_Singles)
@_extending.register_model(_Truths)
class _Register(_extending.models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, kind: Any) -> None:
        super().__init__(manager, kind, kind.vector)


_NUMBERS, _TRUTHS = _Numbers("lanes of numbers"), _Truths("lanes of truths")
_IN_SINGLES = _Singles("lanes in single precision")


def _in_every_lane(builder: Any, number: Any, vector: Any) -> Any:
    lanes = vector(ir.Undefined)
    for index in range(vector.count):
        lanes = builder.insert_element(lanes, number, ir.IntType(32)(index))
    return lanes


def _operand(context: Any, builder: Any, value: Any, kind: Any, role: Any) -> Any:
    """An array as its address, and a plain number that stands for lanes as those."""
    if role is _types.Array:
        return context.make_array(kind)(context, builder, value).data
    if role is not _types.Number:
        return value
    return _in_every_lane(builder, context.cast(builder, value, kind, _types.float64), _DOUBLES)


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
        lambda: result_of([]),
        lambda a: result_of([a]),
        lambda a, b: result_of([a, b]),
        lambda a, b, c: result_of([a, b, c]),
    )
    _extending.type_callable(function)(lambda _: typers[len(roles)])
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


def _emit_as_bits(builder: Any, condition: Any) -> Any:
    return builder.zext(builder.bitcast(condition, ir.IntType(WIDTH)), ir.IntType(64))


def _emit_load_singles(builder: Any, data: Any) -> Any:
    return builder.load(builder.bitcast(data, _SINGLES.as_pointer()), align=4)


def _emit_store_singles(builder: Any, data: Any, values: Any) -> None:
    builder.store(values, builder.bitcast(data, _SINGLES.as_pointer()), align=4)


def _emit_add_product(builder: Any, sums: Any, factor: Any, values: Any) -> Any:
    """One instruction, on a processor that has it."""
    name, kind = f"llvm.fmuladd.v{2 * WIDTH}f32", ir.FunctionType(_SINGLES, [_SINGLES] * 3)
    fused = builder.module.globals.get(name) or ir.Function(builder.module, kind, name)
    return builder.call(fused, [_in_every_lane(builder, factor, _SINGLES), values, sums])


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
    _compile(as_bits, (_Truths,), _types.int64, _emit_as_bits)
    _compile(zero_singles, (), _IN_SINGLES, lambda _: _SINGLES(0.0))
    _compile(load_singles, (_types.Array,), _IN_SINGLES, _emit_load_singles)
    _compile(store_singles, (_types.Array, _Singles), _types.void, _emit_store_singles)
    _compile(add_product, (_Singles, _types.Float, _Singles), _IN_SINGLES, _emit_add_product)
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
