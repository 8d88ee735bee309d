"""A structure's isolators with gravity on them. It holds nothing of either engine."""

from __future__ import annotations

import hashlib
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from fivestep_core.arrays import Flags, Floats
from fivestep_core.laws.bearing import BearingLaw

# Each isolator has seven rows: its stretch, its movement along axes 2 and 3, and the turns of its
# foot and of its head towards those axes.
ROWS = 7
AXIAL, SHEARS, TURNS = 0, slice(1, 3), slice(3, 7)


@dataclass(frozen=True, eq=False)
class IsolatorSet:
    """In N and m. Tension is positive.

    The structure holds each isolator as a linear spring, which gives the periods. In a history the
    isolator's law takes the place of that spring's first three forces.

    Attributes:
        labels: Of the isolators.
        springs: The number of each one's spring in the frame, from zero.
        laws: Of their shears.
        rows: Seven for each, over the freedoms. The forces on them are the axial force, the two
            shears, and the `moments`.
        stiffness: Isolator by three: that of its spring, axially and in each shear, in N/m.
        dashpots: Isolator by three: beside its law, in N s/m. No other damping acts in it.
        gravity: The load on each freedom before the history starts.
        axial_forces: In each isolator under that load.
        shears: Isolator by two: under that load, as where the frame's feet would spread.
        arms: Isolator by two: from its shears to its foot and to its head, in m.
    """

    labels: tuple[str, ...]
    springs: tuple[int, ...]
    laws: tuple[BearingLaw, ...]
    rows: sparse.csr_array
    stiffness: Floats
    dashpots: Floats
    gravity: Floats
    axial_forces: Floats
    shears: Floats
    arms: Floats

    def __len__(self) -> int:
        return len(self.labels)

    @cached_property
    def can_lift(self) -> Flags:
        """Which take no tension."""
        return np.array([law.can_lift for law in self.laws])

    @cached_property
    def first_stiffness(self) -> Floats:
        """Of each in shear, before it yields or slides, in N/m."""
        return np.array([law.stiffness for law in self.laws])

    @property
    def stretch_at_rest(self) -> Floats:
        """Of each under gravity, in m."""
        stiffness = self.stiffness[:, AXIAL]
        return np.asarray(self.axial_forces / np.where(stiffness > 0, stiffness, np.inf))

    def moments(self, axial_forces: Floats, moves: Floats) -> Floats:
        """Of the axial forces on the displaced isolators, in N m, on the rows of `TURNS`.

        Each end takes its share of the movement in shear, and the sway of its own arm. `moves` has
        isolators and rows as its last two axes.
        """
        shares = np.repeat([law.moment_shares for law in self.laws], 2, axis=1)
        sways = shares * np.tile(moves[..., SHEARS], 2)
        sways += np.repeat(self.arms, 2, axis=1) * moves[..., TURNS]
        return np.asarray(axial_forces[..., None] * sways)

    @cached_property
    def fingerprint(self) -> str:
        """A hash of all in it that determines a result."""
        laws = [(int(law.kind), law) for law in self.laws]
        digest = hashlib.sha256(repr((self.springs, laws)).encode())
        for array in (self.stiffness, self.dashpots, self.gravity, self.axial_forces, self.shears):
            digest.update(array.tobytes())
        return digest.hexdigest()
