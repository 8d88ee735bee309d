"""Sections that a project gives in place of a commercial model's own."""

from __future__ import annotations

from typing import NamedTuple


class GivenSection(NamedTuple):
    """A section that replaces one in a commercial model, in SI units.

    The material and the modifiers stay those of the model.

    Attributes:
        label: The name of the model's section that it replaces.
        like: The name of another section of the model, or of a catalogue's shape.
        properties: The values of a `Shape`, if `like` is not given.
        depth: The depth of its outline, for automatic offsets; 0 if it is not known.
        width: The width of its outline; 0 if it is not known.
    """

    label: str
    like: str = ""
    properties: tuple[float, ...] = ()
    depth: float = 0.0
    width: float = 0.0
