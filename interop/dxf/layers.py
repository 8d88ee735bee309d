"""What each layer of a drawing stands for."""

from __future__ import annotations

import fnmatch
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

Role = Literal["member", "brace", "damper", "support", "floor", "ignore"]
LINE_ROLES = ("member", "brace", "damper")

# The first that matches wins, so "floor beams" are members and "beam text" is not.
_ROLES_BY_NAME: tuple[tuple[Role, str], ...] = (
    ("member", r"^member "),
    (
        "ignore",
        r"\b(dims?|dimensions?|te?xts?|anno\w*|notes?|labels?|tags?|title\w*|hatch\w*|defpoints)\b",
    ),
    ("damper", r"damp|\bfvd|dissip|smorz|amortig"),
    ("brace", r"brac|diagon|controvent|riostr"),
    ("member", r"beam|girder|col|pilast|trav|viga|joist|rafter|purlin|truss"),
    ("support", r"support|\bfix|\bpin|restrain|vincol|apoyo|incastr"),
    ("floor", r"slab|floor|diaphragm|deck|solai|losa"),
    ("ignore", r"grid|\bax[ei]s\b|border|viewport|infill|\bloads?\b"),
)
_CENTRE_LINES = re.compile(r"cent(er|re) ?line")


@dataclass(frozen=True)
class Layer:
    """What a layer's figures stand for.

    A brace is a member that is not joined to the members that it crosses. `release` is for both
    ends.
    """

    role: Role = "member"
    section: str | None = None
    angle: float | None = None
    release: str = ""
    support: str = "fixed"
    mass_per_area: float | None = None


@dataclass(frozen=True)
class DrawingOptions:
    """How to read a drawing. With `sketch`, missing sections and units are only noted."""

    layers: Mapping[str, Layer] = field(default_factory=dict)
    sections: Path | None = None
    floors: Path | None = None
    up: Literal["y", "z"] | None = None
    snap: float | None = None
    sketch: bool = False


def _words(name: str) -> str:
    return re.sub(r"[\W_\d]+", " ", name.lower())


def _role_in_name(name: str) -> Role | None:
    return next((role for role, words in _ROLES_BY_NAME if re.search(words, _words(name))), None)


def is_centre_lines(name: str) -> bool:
    """Whether a layer's name says only that it holds centre lines: of members, or of a grid."""
    return _role_in_name(name) is None and bool(_CENTRE_LINES.search(_words(name)))


def default_layer(name: str) -> Layer:
    """What a layer stands for when the project does not say, from the words in its name."""
    return Layer(
        _role_in_name(name) or ("ignore" if is_centre_lines(name) else "member"),
        support="pinned" if re.search(r"\bpin|hinge", _words(name)) else "fixed",
    )


def mapped_layer(name: str, layers: Mapping[str, Layer]) -> Layer | None:
    """A layer's entry in the project: by its name in any case, or else by a pattern like "col*"."""
    keys = {key.casefold(): layer for key, layer in layers.items()}
    patterns = (layer for key, layer in keys.items() if fnmatch.fnmatchcase(name.casefold(), key))
    return keys.get(name.casefold()) or next(patterns, None)


def settle_layers(
    names: Iterable[str], with_lines: Iterable[str], mapping: Mapping[str, Layer]
) -> dict[str, Layer]:
    """What each layer stands for. Centre lines are the members, unless other layers have those."""
    layers = {name: mapped_layer(name, mapping) or default_layer(name) for name in names}
    if not any(layers[name].role == "member" for name in with_lines):
        unmapped = (name for name in layers if mapped_layer(name, mapping) is None)
        layers |= dict.fromkeys(filter(is_centre_lines, unmapped), Layer())
    return layers
