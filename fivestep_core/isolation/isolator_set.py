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
    """The isolators of a structure, with gravity on them.

    Values are in N and m, and tension is positive. The structure holds each isolator as a linear
    spring, which gives the periods. In a history the isolator's law takes the place of that
    spring's first three forces.

    Attributes:
        labels: The isolators' labels.
        springs: The number of each isolator's spring in the frame, from zero.
        laws: The force laws of the isolators' shears.
        rows: Seven rows for each isolator, over the degrees of freedom. The forces on them are the
            axial force, the two shears, and the `moments`.
        stiffness: The stiffness of each isolator's spring, axially and in each shear, in N/m.
        dashpots: The dashpots in parallel with each isolator's law, axially and in each shear, in
            N s/m. No other damping acts in an isolator.
        gravity: The load on each freedom before the history starts.
        axial_forces: The axial force in each isolator under gravity.
        shears: The two shears in each isolator under gravity, as where the frame's feet would
            spread.
        arms: The distances from each isolator's shears to its foot and to its head, in m.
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
        """Which isolators take no tension."""
        return np.array([law.can_lift for law in self.laws])

    @cached_property
    def first_stiffness(self) -> Floats:
        """The shear stiffness of each isolator before it yields or slides, in N/m."""
        return np.array([law.stiffness for law in self.laws])

    @property
    def stretch_at_rest(self) -> Floats:
        """The axial extension of each isolator under gravity, in m."""
        stiffness = self.stiffness[:, AXIAL]
        return np.asarray(self.axial_forces / np.where(stiffness > 0, stiffness, np.inf))

    def moments(self, axial_forces: Floats, moves: Floats) -> Floats:
        """The moments of the axial forces on the displaced isolators, in N m.

        They act on the rows of `TURNS`. Each end takes its share of the movement in shear, and the
        sway of its own arm. `moves` has isolators and rows as its last two axes.
        """
        shares = np.repeat([law.moment_shares for law in self.laws], 2, axis=1)
        sways = shares * np.tile(moves[..., SHEARS], 2)
        sways += np.repeat(self.arms, 2, axis=1) * moves[..., TURNS]
        return np.asarray(axial_forces[..., None] * sways)

    @cached_property
    def fingerprint(self) -> str:
        """A hash of all the data that determines a result."""
        laws = [(int(law.kind), law) for law in self.laws]
        digest = hashlib.sha256(repr((self.springs, laws)).encode())
        for array in (self.stiffness, self.dashpots, self.gravity, self.axial_forces, self.shears):
            digest.update(array.tobytes())
        return digest.hexdigest()
