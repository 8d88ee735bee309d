"""Which component of a ground motion a file, a channel or a column holds."""

from __future__ import annotations

import re
from collections.abc import Sequence

from fivestep_core.errors import InputError

# The last form is a SEED channel code, such as HNZ.
_VERTICAL = re.compile(
    r"(?i)\W*(?:up|u|u-?d[12]?|down|dwn|v\d?|ver|vrt|vert[a-z]*|z|[bceh][ghln]z)(?![a-z0-9])"
)
_STATED = re.compile(
    r"(?im)\b(?:comp(?:onente?)?|orientation|orientaci[oó]n|dir(?:ection)?|channel|stream)\b"
    r"[ \t.:=]+(\S+)"
)
_DESCRIBED = re.compile(r"(?i)\bvertical (?:component|acc|ground|motion|record)")
# Capitals only, where the word has an everyday meaning: "scaled_up.txt" is horizontal.
_IN_FILE_NAME = re.compile(
    r"(?:^|[-_. ])(?:UP|DWN|(?i:ud[12]?|vert|vertical|[bceh][ghln]z))(?:$|\.)"
)


def is_vertical(label: str) -> bool:
    """Whether a component's label, such as "UP", "U-D", "HNZ" or "090", is a vertical one."""
    return _VERTICAL.match(label) is not None


def says_vertical(header: str) -> bool:
    """Whether the free text above a single series calls it vertical."""
    if labels := [label for label in _STATED.findall(header) if is_vertical(label)]:
        return len(labels) == len(_STATED.findall(header))
    return bool(_DESCRIBED.search(header)) and "horizontal" not in header.lower()


def is_named_vertical(file_name: str) -> bool:
    """Whether a file is named as the agencies name a vertical component."""
    return _IN_FILE_NAME.search(file_name) is not None


def choose_channel(labels: Sequence[str], channel: int | None) -> int:
    """The position of the channel to read. By default, that of the first horizontal channel.

    Args:
        labels: The direction of each channel, as the file gives it.
        channel: The user's choice, counted from 1.
    """
    horizontal = [at for at, label in enumerate(labels) if not is_vertical(label)]
    if channel is None:
        return horizontal[0] if horizontal else 0
    if not 1 <= channel <= len(labels):
        held = "one channel" if len(labels) == 1 else f"channels 1 to {len(labels)}"
        raise InputError(f"it has {held}, not {channel}.")
    return channel - 1


def require_sense(labels: Sequence[str], channel: int, vertical: bool) -> None:
    """Raise an `InputError` if the chosen channel has the wrong direction and another is right.

    `vertical` says whether a vertical or a horizontal channel is wanted.
    """
    suited = [at for at, label in enumerate(labels, start=1) if is_vertical(label) == vertical]
    if suited and channel not in suited:
        actual, wanted = ("horizontal", "vertical") if vertical else ("vertical", "horizontal")
        choices = " or ".join(map(str, suited))
        raise InputError(f"channel {channel} is {actual}. Choose a {wanted} channel: {choices}.")
