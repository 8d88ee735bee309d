"""How the variables of a history are stored for the search for peaks."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from fivestep_core.arrays import Floats, Indices, Singles

PANEL = 16  # so many numbers in single precision fill a vector register
STRIDE = PANEL // 2  # steps from one corner to the next
PANELS = 7  # in a block, so that its 15 corners fit in one panel
BLOCK = PANELS * PANEL  # steps


def _aligned(*shape: int) -> Singles:
    """Zeros with a last axis of one `PANEL`, which starts a line of the processor's cache."""
    size = int(np.prod(shape)) * PANEL
    room = np.zeros(size + PANEL, np.float32)
    start = -(room.ctypes.data // room.itemsize) % PANEL
    return room[start : start + size].reshape(*shape, PANEL)


class Blocks(NamedTuple):
    """Variables over some blocks of time. A panel is an array of variable by `PANEL` numbers.

    Attributes:
        panels: For each block, `PANELS` panels with the variables at each step.
        corners: For each block, one panel with the variables at every `STRIDE` steps. The first
            corner is the last instant of the block before.
        sizes: The largest size of each variable in each block. One panel holds `PANEL` blocks.
        strays: How far each variable is from straight lines between the corners, at most. They are
            arranged as the sizes are.
        strengths: A rough measure of the motion in each block.
        order: The numbers of the blocks, in the order in which they are searched.
    """

    panels: Singles
    corners: Singles
    sizes: Singles
    strays: Singles
    strengths: Floats
    order: Indices

    @classmethod
    def empty(cls, count: int, variables: int) -> Blocks:
        """Room for this many blocks."""
        sizes, strays = _aligned(2, -(-count // PANEL), variables)
        panels, corners = _aligned(count, PANELS, variables), _aligned(count, variables)
        return cls(panels, corners, sizes, strays, np.zeros(count), np.arange(count))

    def at(self, instants: Indices) -> Singles:
        """The variables at the instants with these numbers, with a row for each instant."""
        panels = self.panels.reshape(-1, *self.panels.shape[2:])
        return panels[instants // PANEL, :, instants % PANEL]
