"""A user's choice of a bay: its two column lines, its storeys and its type of brace."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from numbers import Integral
from typing import Any, Literal, get_args

from fivestep_core.errors import InputError, listed, nearest

BraceType = Literal["diagonal", "chevron"]

_KEYS = ("between", "storeys", "type")
_EXAMPLE = '{ between = ["B1", "C1"], storeys = "1-3", type = "chevron" }'
_RANGE_MARK = re.compile(r"\s+to\s+|\s*(?:[-–—:]|\.\.)\s*", re.IGNORECASE)


def _is_name(value: object) -> bool:
    """Whether a value is a text that is not blank, or a whole number."""
    if isinstance(value, str):
        return bool(value.strip())
    return isinstance(value, Integral) and not isinstance(value, bool)


def _names(value: object) -> tuple[str | int, ...]:
    """The items of a list if all of them are names, and otherwise an empty tuple."""
    is_list = isinstance(value, Iterable) and not isinstance(value, str | bytes | Mapping)
    items: list[Any] = list(value) if is_list else []  # type: ignore[call-overload]
    if not all(map(_is_name, items)):
        return ()
    return tuple(item if isinstance(item, str) else int(item) for item in items)


@dataclass(frozen=True)
class BayChoice:
    """A bay to put dampers in.

    Attributes:
        between: Its two column lines. Each is named by a joint on it, by a grid crossing such as
            "B1", or by a column's label. A diagonal rises from the first to the second.
        storeys: The storeys that get dampers, by number (from 1) or by the model's names, as in 2,
            "1-3", "1, 3, 5-7", [1, 2] or "Story1-Story3". By default, every counted storey in which
            the bay exists.
        type: "diagonal" or "chevron".
    """

    between: tuple[str, str]
    storeys: str | int | Sequence[str | int] | None = None
    type: BraceType = "diagonal"

    def __post_init__(self) -> None:
        if len(between := _names(self.between)) != 2:
            raise InputError(
                'between must be a list of two names, such as ["B1", "C1"], not '
                f"{self.between!r:.60}."
            )
        object.__setattr__(self, "between", tuple(map(str, between)))
        if self.storeys is not None and not _is_name(self.storeys):
            if not (storeys := _names(self.storeys)):
                raise InputError(
                    f'write storeys as in 2, "1-3" or [1, 2], not {self.storeys!r:.60}.'
                )
            object.__setattr__(self, "storeys", storeys)
        if (brace := str(self.type).strip().lower()) not in get_args(BraceType):
            raise InputError(f'the type must be "diagonal" or "chevron", not "{self.type!s:.40}".')
        object.__setattr__(self, "type", brace)

    @property
    def title(self) -> str:
        """The bay as messages name it."""
        return f'bay "{self.between[0]}" to "{self.between[1]}"'


GivenBay = BayChoice | tuple[str, str] | Mapping[str, Any]


def as_choice(bay: GivenBay) -> BayChoice:
    """A bay in any of its forms: a `BayChoice`, a table with the same keys, or a pair of names."""
    if isinstance(bay, BayChoice):
        return bay
    if not isinstance(bay, Mapping):
        return BayChoice(bay)
    for key in bay:
        if key not in _KEYS:
            hint = nearest(str(key), _KEYS) or f" (known: {', '.join(_KEYS)})"
            raise InputError(f'the key "{key}" of a bay is not known{hint}.')
    if "between" not in bay:
        raise InputError(f"a bay needs the key between, as in {_EXAMPLE}.")
    return BayChoice(**bay)


def _storey(word: str, names: Sequence[str]) -> int | None:
    """The index of the storey with this number or, failing that, this name."""
    word = word.strip()
    if re.fullmatch(r"[1-9][0-9]{0,5}", word) and int(word) <= len(names):
        return int(word) - 1
    for spelling in (str, lambda name: "".join(name.casefold().split())):
        same = [n for n, name in enumerate(names) if spelling(name) == spelling(word)]
        if len(same) == 1:
            return same[0]
    return None


def _storey_range(text: str, names: Sequence[str]) -> range:
    """The storey indices for one name or number, or for a range such as "1-3"."""
    if (single := _storey(text, names)) is not None:
        return range(single, single + 1)
    # A name may hold a dash itself, so each dash is tried.
    halves = ((text[: mark.start()], text[mark.end() :]) for mark in _RANGE_MARK.finditer(text))
    ends = ((_storey(low, names), _storey(high, names)) for low, high in halves)
    ranges = {range(min(a, b), max(a, b) + 1) for a, b in ends if a is not None and b is not None}
    if len(ranges) > 1:
        raise InputError(f'storeys "{text.strip()}" can be read in two ways. Use their numbers.')
    if not ranges:
        own = [name for number, name in enumerate(names, start=1) if name != str(number)]
        raise InputError(
            f'storey "{text.strip():.60}" is not in the frame{nearest(text, own)}. Its storeys are '
            f"numbered from 1 to {len(names)}" + (f", and named {listed(own)}." if own else ".")
        )
    return ranges.pop()


def storey_parts(bay: BayChoice, names: Sequence[str]) -> Iterator[str]:
    """Each name, number or range in a bay's `storeys`. `names` lists all the storeys."""
    given = bay.storeys
    for item in map(str, given if isinstance(given, tuple) else [] if given is None else [given]):
        yield from [item] if item in names else filter(str.strip, re.split("[,;]", item))


def named_storeys(bay: BayChoice, names: Sequence[str]) -> list[int]:
    """The indices, from zero, of the storeys that a bay names. `names` lists all the storeys."""
    parts = list(storey_parts(bay, names)) or [str(bay.storeys)]
    return sorted({storey for part in parts for storey in _storey_range(part, names)})
