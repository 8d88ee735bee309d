"""The names of a building's column lines."""

from __future__ import annotations

from fivestep_core.errors import InputError, nearest
from fivestep_core.structure.structure import Structure


class LineNames:
    """Finds the joint that a name stands for, and the best name for a joint's column line."""

    def __init__(self, structure: Structure) -> None:
        self._structure = structure

    def joint(self, name: str) -> int:
        """The number of a joint on the column line of this name."""
        index = self._structure.frame.index
        if name not in index:
            raise InputError(f'bay node "{name}" is not in the frame{nearest(name, index)}.')
        return index[name]

    def name(self, joint: int) -> str:
        """What to write for the column line through a joint."""
        return self._structure.frame.nodes[joint].label
