"""Cells that hold words: supports, releases, hinges, types and yes or no."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import Literal

from fivestep_core.constants import DOFS
from fivestep_core.errors import InputError, nearest
from fivestep_core.frame.model import ALL_DOFS, BOTH_ENDS, END_FORCES, TRANSLATIONS, Six, released
from fivestep_core.frame.strength import BarType
from interop.tables.headers import plain_name

_SUPPORTS: dict[str, Iterable[str]] = {
    **dict.fromkeys(("fixed", "fix", "clamped", "encastre"), ALL_DOFS),
    **dict.fromkeys(("pinned", "pin", "hinged", "hinge"), TRANSLATIONS),
    **dict.fromkeys(("free", "none", "no"), ()),
    "roller": ("uz",),
    **{dof: (dof,) for dof in DOFS},
}
_RELEASES: dict[str, Iterable[str]] = {
    **dict.fromkeys(("pinned", "pin", "hinged", "hinge", "moment"), ("m2", "m3")),
    **dict.fromkeys(("fixed", "rigid", "none", "no"), ()),
    **{force: (force,) for force in END_FORCES},
    "m22": ("m2",),
    "m33": ("m3",),
    "torsion": ("t",),
    "axial": ("p",),
}
_HINGES: dict[str, tuple[float, ...]] = {
    **dict.fromkeys(("both", "ends", "yes"), BOTH_ENDS),
    **dict.fromkeys(("none", "no"), ()),
    **dict.fromkeys(("mid", "middle"), (0.5,)),
    "i": (0.0,),
    "j": (1.0,),
}
_BAR_TYPES: dict[str, BarType] = {
    **dict.fromkeys(("ribbed", "deformed"), "ribbed"),
    **dict.fromkeys(("plain", "smooth"), "plain"),
    **dict.fromkeys(("plain-straight", "smooth-straight"), "plain-straight"),
}
SENSES: dict[str, Literal["tension", "compression"] | None] = {
    **dict.fromkeys(("tension", "tensiononly", "hook"), "tension"),
    **dict.fromkeys(("compression", "compressiononly", "gap"), "compression"),
    **dict.fromkeys(("both", "linear", "none", "no")),
}
_ISOLATOR_TYPES = {
    **dict.fromkeys(("rubber", "naturalrubber", "elastomeric", "nrb", "ldrb", "rb"), "rubber"),
    **dict.fromkeys(("leadrubber", "lead", "lrb"), "lead-rubber"),
    **dict.fromkeys(("flat", "flatslider", "flatsliding", "slider", "sliding"), "flat"),
    **dict.fromkeys(("pendulum", "frictionpendulum", "singlependulum", "fp", "fps"), "pendulum"),
    **dict.fromkeys(("curved", "curvedslider", "curvedsurfaceslider", "css"), "pendulum"),
}
_FLAGS = {
    **dict.fromkeys(("yes", "y", "true", "1", "1.0", "x", "rigid", "si", "sì", "sí", "vero"), True),
    **dict.fromkeys(("no", "n", "false", "0", "0.0", "flexible", "falso"), False),
}


def _gather(text: str, meanings: dict[str, Iterable[str]], name: str, usage: str) -> frozenset[str]:
    words = re.findall(r"[^\s,;+/|]+", text.lower())
    for word in words:
        if word not in meanings:
            raise InputError(f'{name} "{word[:40]}" is not known{nearest(word, meanings)}. {usage}')
    return frozenset(item for word in words for item in meanings[word])


def parse_support(text: str) -> frozenset[str]:
    """The restrained freedoms that a cell names."""
    return _gather(text, _SUPPORTS, "support", 'Write fixed, pinned or a list such as "ux uy uz".')


def parse_release(text: str) -> Six:
    """The end fixity that a cell of releases gives."""
    usage = f'Write pinned, or a list of the member\'s own forces from "{" ".join(END_FORCES)}".'
    return released(_gather(text, _RELEASES, "release", usage))


def parse_hinges(text: str) -> tuple[float, ...]:
    """The shares of a member's clear length at which a cell puts hinges."""
    shares: set[float] = set()
    for word in re.findall(r"0?[.,]\d+|[^\s,;+/|]+", text.lower()):
        if word in _HINGES:
            shares.update(_HINGES[word])
        elif re.fullmatch(r"0?[.,]\d+", word):
            shares.add(float(word.replace(",", ".")))
        else:
            raise InputError(
                f'hinges "{word[:40]}" is not known{nearest(word, _HINGES)}. Write both, i, j or '
                'none, with any places between the ends as shares of the length: "both 0.5".'
            )
    return tuple(sorted(shares))


def parse_bar_type(text: str) -> BarType:
    """The type of bars that a cell names."""
    if (word := re.sub(r"[\s_]+", "-", text.strip().lower())) not in _BAR_TYPES:
        raise InputError(f'bar_type is "{text[:40]}"; write ribbed, plain or plain-straight.')
    return _BAR_TYPES[word]


def parse_sense(text: str) -> Literal["tension", "compression"] | None:
    """The only sign of force that a cell allows; None if it allows both."""
    if (word := plain_name(text)) not in SENSES:
        raise InputError(
            f'"{text[:40]}" is not known{nearest(word, SENSES)}. Write tension or compression.'
        )
    return SENSES[word]


def parse_isolator_type(text: str) -> str:
    """The type that a cell names: "rubber", "lead-rubber", "flat" or "pendulum"."""
    word = re.sub(r"(bearing|isolator)$", "", plain_name(text))
    if word in _ISOLATOR_TYPES:
        return _ISOLATOR_TYPES[word]
    is_refused = re.match(r"triple|tfp|double|highdamping|hdr", word)
    cause = "is not supported" if is_refused else f"is not known{nearest(word, _ISOLATOR_TYPES)}"
    raise InputError(f'type "{text[:40]}" {cause}. Write rubber, lead-rubber, flat or pendulum.')


def parse_flag(text: str, name: str) -> bool:
    """A yes or no, in any usual spelling. `name` is the column's, for the message."""
    if text.lower() not in _FLAGS:
        raise InputError(f'{name} is "{text[:40]}"; write yes or no.')
    return _FLAGS[text.lower()]
