"""What each layer of a drawing stands for."""

from __future__ import annotations

import fnmatch
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

Role = Literal["member", "brace", "damper", "support", "floor", "ignore"]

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
    ("ignore", r"grid|\bax[ei]s\b|cent(er|re) ?line|border|viewport|infill|\bloads?\b"),
)


@dataclass(frozen=True)
class Layer:
    """A brace is a member that is not joined to those it crosses. `release` is for both ends."""

    role: Role = "member"
    section: str | None = None
    angle: float = 0.0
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


def default_layer(name: str) -> Layer:
    """What a layer stands for when the project does not say, from the words in its name."""
    words = re.sub(r"[\W_\d]+", " ", name.lower())
    roles = [role for role, pattern in _ROLES_BY_NAME if re.search(pattern, words)]
    return Layer(
        roles[0] if roles else "member",
        support="pinned" if re.search(r"\bpin|hinge", words) else "fixed",
    )


def mapped_layer(name: str, layers: Mapping[str, Layer]) -> Layer | None:
    """By name in any letter case, and failing that by a pattern such as "col*"."""
    keys = {key.casefold(): layer for key, layer in layers.items()}
    patterns = (layer for key, layer in keys.items() if fnmatch.fnmatchcase(name.casefold(), key))
    return keys.get(name.casefold()) or next(patterns, None)
