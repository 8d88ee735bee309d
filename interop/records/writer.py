"""Writes a ground motion in PEER's AT2 layout, which most programs read."""

from __future__ import annotations

import re
from collections.abc import Sequence

from fivestep_core.constants import GRAVITY
from fivestep_core.motions.motion import Motion, Record


def file_stem(name: str) -> str:
    """A record's name without its extension, made safe for the name of a file."""
    return re.sub(r"[^A-Za-z0-9.-]+", "_", re.sub(r"\.[A-Za-z][A-Za-z0-9]{1,2}$", "", name))[:80]


def at2_text(motion: Motion, vertical: bool = False) -> str:
    """A motion as the text of an AT2 file, in g. The title of a `vertical` one ends in "UP"."""
    values = [f"{value:15.7E}" for value in motion.acceleration / GRAVITY]
    header = [
        "GROUND MOTION WRITTEN BY FIVESTEP",
        f"{file_stem(motion.name)}, scaled by {motion.scale:.6g}" + ", UP" * vertical,
        "ACCELERATION TIME SERIES IN UNITS OF G",
        f"NPTS= {len(values)}, DT= {motion.dt:.10g} SEC",
    ]
    rows = ["".join(values[start : start + 5]) for start in range(0, len(values), 5)]
    return "\n".join([*header, *rows, ""])


def at2_files(records: Sequence[Record]) -> dict[str, str]:
    """File contents by name. The leading number keeps them apart from their sources."""
    return {
        f"{number:02d}{side}_{file_stem(motion.name)}.AT2": at2_text(motion, side == "v")
        for number, record in enumerate(records, start=1)
        for side, motion in zip(
            ("a", "b", "v") if record.across else ("", "v"), record.all_components, strict=False
        )
    }
