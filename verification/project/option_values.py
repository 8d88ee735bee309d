"""The kinds of value that options have, read from the ways in which people write them."""

from __future__ import annotations

import math
import re
from collections.abc import Mapping
from functools import cache
from typing import Annotated, Any

from pydantic import (
    BeforeValidator,
    Field,
    PlainValidator,
    SerializeAsAny,
    TypeAdapter,
    ValidationInfo,
)

from fivestep_core.building.bay_choice import BayChoice, as_choice
from fivestep_core.codes import CODES
from fivestep_core.constants import Direction
from interop.numbers import parse_fraction, parse_number, without_both_ways
from interop.units import parse_quantity


def quantity(kind: str, both_ways: bool = False) -> BeforeValidator:
    """A validator that reads a number, or a text with its unit, as this kind in SI units.

    A value that holds `both_ways` may be written with ±.
    """

    def convert(value: Any, info: ValidationInfo) -> Any:
        declared = (info.context or {}).get("units")
        if both_ways and isinstance(value, str):
            value = without_both_ways(value)
        if kind == "stiffness" and str(value).lower() in ("rigid", "inf"):
            return math.inf
        if isinstance(value, str) or (declared is not None and isinstance(value, int | float)):
            return parse_quantity(str(value), kind, declared.unit_of(kind) if declared else None)
        return value

    return BeforeValidator(convert)


def _ratio(value: Any) -> Any:
    """A ratio may be written as a percentage or a fraction: "0.5 %" or "1/200"."""
    if isinstance(value, str) and value.rstrip().endswith("%"):
        return parse_number(value.rstrip()[:-1]) / 100
    return parse_fraction(value) if isinstance(value, str) and "/" in value else value


def _rotation(value: Any) -> Any:
    """A rotation is in rad, unless it names another unit."""
    value = _ratio(value) if str(value).rstrip().endswith("%") else value
    return parse_quantity(value, "angle", "rad") if isinstance(value, str) else value


def _lower(value: Any) -> Any:
    return str(value).strip().lower()


def _upper(value: Any) -> Any:
    return str(value).strip().upper()


def _profile_name(value: Any) -> Any:
    return name.upper() if len(name := _lower(value)) == 1 else name


def _flag_or_damping(value: Any) -> Any:
    if not (isinstance(value, bool) or (isinstance(value, float) and 0.05 < value < 1)):
        raise ValueError("write true, false or a damping ratio above 0.05, such as 0.25")
    return value


def _code_name(value: Any) -> str:
    """A code's key, from its name as people write it: "NTC 2018", "EN 1998-1", "ASCE 7-16"."""
    written = re.sub(r"[\W_]", "", str(value).lower())
    for code in CODES.values():
        if written in (re.sub(r"\W", "", name.lower()) for name in (code.name, code.title)):
            return code.name
    raise ValueError(f'write one of {", ".join(CODES)}, not "{value!s:.40}"')


def _risk_category(value: Any) -> Any:
    return {"1": "I", "2": "II", "3": "III", "4": "IV"}.get(_upper(value), _upper(value))


def _knowledge_level(value: Any) -> Any:
    """A knowledge level, from the ways in which people write it: 2, "LC2" or "KL2"."""
    if not (level := re.fullmatch(r"(?:LC|KL)? ?([123])", _upper(value))):
        raise ValueError('write 1, 2 or 3, or a name such as "LC2" or "KL2"')
    return int(level[1])


def _objective(value: Any) -> Any:
    return "limited" if _lower(value) == "limited" else _upper(value)


def _as_list(value: Any) -> Any:
    return [value] if isinstance(value, str) else value


def _bay(value: Any) -> BayChoice | tuple[str, str]:
    """A checked bay. A pair of names stays a pair."""
    choice = as_choice(value)
    return choice if isinstance(value, BayChoice | Mapping) else choice.between


def _candidates(value: Any) -> Any:
    if not isinstance(value, str):
        return None if value is None else tuple(_bay_list().validate_python(value))
    if _lower(value) not in ("all", "perimeter"):
        raise ValueError('write "all", "perimeter" or a list of bays, as in [["A1-0", "A2-0"]]')
    return _lower(value)


@cache
def _bay_list() -> TypeAdapter[Bays]:
    return TypeAdapter(Bays)


Label = Annotated[str, BeforeValidator(lambda value: str(value) if type(value) is int else value)]
Bays = tuple[Annotated[BayChoice | tuple[str, str], PlainValidator(_bay), SerializeAsAny()], ...]
AnyCase = BeforeValidator(_lower)
Directions = Annotated[tuple[Annotated[Direction, AnyCase], ...], Field(min_length=1)]
Positive = Annotated[float, Field(gt=0, allow_inf_nan=False)]
Finite = Annotated[float, Field(allow_inf_nan=False)]
AsCodeName = BeforeValidator(_code_name)
AsRiskCategory = BeforeValidator(_risk_category)
AsObjective = BeforeValidator(_objective)
AsKnowledgeLevel = BeforeValidator(_knowledge_level)
InCapitals = BeforeValidator(_upper)
AsProfile = BeforeValidator(_profile_name)
AsFlagOrDamping = BeforeValidator(_flag_or_damping)
AsRotation = BeforeValidator(_rotation)
AsCandidates = BeforeValidator(_candidates)
AsList = BeforeValidator(_as_list)
AsRatio = BeforeValidator(_ratio)
Share = Annotated[float, Field(gt=0, lt=1), AsRatio]
Force = Annotated[Positive, quantity("force")]
Seconds = Annotated[Positive, quantity("time")]
