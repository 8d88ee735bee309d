"""Automatic seismic loads: a base shear that is spread over the mass by height."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from fivestep_core.arrays import Floats
from fivestep_core.constants import GRAVITY
from fivestep_core.frame.model import TOLERANCE, Frame, with_effective_stiffness
from fivestep_core.ledger import Note
from fivestep_core.loading.cases import SpectrumCase
from fivestep_core.loading.lateral import EccentricFloor, lateral_loads, node_masses
from fivestep_core.loading.loads import LoadByPeriod, Loads, NotedLoads
from interop.csi.code_forces import ForceRule, LateralForce
from interop.csi.tables import CsiRow

SAME_SHEAR = 0.01  # as a share of the program's own base shear
_MUCH_OUTSIDE = 0.05  # of the base shear


@dataclass(frozen=True)
class SeismicStep:
    """One direction of an automatic seismic load.

    Attributes:
        row: Its definition, for messages.
        title: Its title, such as 'Load pattern "EQX" (X+ECC)'.
        frame: The frame, with the mass that the load acts on.
        axis: 0 for X and 1 for Y.
        bottom: The level from which heights count, in m.
        top: The highest level that it acts on, in m.
        floors: The diaphragms, if it is eccentric. Otherwise None.
        side: 1 moves the load towards positive Y or X, and -1 the other way.
        stated_shear: The program's own base shear in N, or 0 if the tables lack it.
        bottom_mass: The mass on the bottom level that counts as weight, in kg. It takes no force.
    """

    row: CsiRow
    title: str
    frame: Frame
    axis: int
    bottom: float
    top: float
    floors: Sequence[EccentricFloor] | None = None
    side: float = 1.0
    stated_shear: float = 0.0
    bottom_mass: float = 0.0

    @property
    def masses(self) -> Floats:
        """Each node's mass along the axis, in kg, if it is above the bottom and up to the top."""
        z = self.frame.places[:, 2]
        within = (z > self.bottom + TOLERANCE) & (z < self.top + TOLERANCE)
        return np.asarray(node_masses(self.frame)[:, self.axis] * within)

    def generated(self, rule: ForceRule, modal_frame: Callable[[], Frame]) -> NotedLoads:
        """The step's loads by a code's rule.

        If the rule needs a period, they wait for the modes of `modal_frame`.
        """
        if not self.masses.any():
            raise self.row.error("there is no mass between its bottom and its top to act on.")
        if rule.period is not None:
            return self._spread(rule.at(rule.period))
        waiting = LoadByPeriod(
            self.title,
            with_effective_stiffness(modal_frame()),
            self.axis,
            lambda period: self._spread(rule.at(period)),
        )
        return Loads(by_period=[(waiting, 1.0)]), []

    def _spread(self, force: LateralForce) -> NotedLoads:
        masses = self.masses
        weight = GRAVITY * (masses.sum() + self.bottom_mass)
        shares = masses * np.abs(self.frame.places[:, 2] - self.bottom) ** force.exponent
        loads, notes = self.with_forces(force.coefficient * weight * shares / shares.sum())
        period = f", for a period of {force.period:.4g} s" if force.period else ""
        text = (
            f"{self.title} is {force.coefficient:.4g} times a weight of {weight / 1e3:.6g} kN"
            f"{period}. It is spread by mass times height to the power {force.exponent:.4g}."
        )
        notes.append(Note("assumed", text, "seismic load"))
        if force.caution:
            notes.append(Note("warning", f"{self.title}: {force.caution}"))
        return loads, notes

    def with_forces(self, forces: Floats) -> NotedLoads:
        """The step's loads, from the force on each node along the axis, in N."""
        notes, shear = [], abs(forces.sum())
        if self.stated_shear and abs(shear / self.stated_shear - 1) > SAME_SHEAR:
            text = (
                f"{self.title} has a base shear of {shear / 1e3:.6g} kN here, but the program's "
                f"table states {self.stated_shear / 1e3:.6g} kN. Compare the mass and the period."
            )
            notes.append(Note("warning", text))
        if self.floors is not None:
            notes += outside_diaphragms(self.title, self.frame, self.floors, np.abs(forces))
        in_plan = np.outer(forces, np.eye(2)[self.axis])
        return lateral_loads(self.frame, in_plan, self.floors or (), self.side), notes


def outside_diaphragms(
    title: str, frame: Frame, floors: Sequence[EccentricFloor], shares: Floats
) -> list[Note]:
    """A note on the part of an eccentric load that is on no diaphragm. `shares` are by node."""
    inside = list({frame.index[label] for floor in floors for label in floor.nodes})
    if not shares.any() or (outside := 1 - shares[inside].sum() / shares.sum()) < 5e-4:
        return []
    text = f"{title}: {outside:.1%} of it acts on no diaphragm, and so has no eccentricity."
    return [Note("warning" if outside > _MUCH_OUTSIDE else "assumed", text)]


def with_eccentricity(
    case: SpectrumCase, floors: tuple[EccentricFloor, ...], by_shears: bool
) -> SpectrumCase:
    """A spectrum case with accidental torques. `by_shears` is the rule of ETABS 2015 and later."""
    title, frame = f'Case "{case.name}"', case.frame
    moving = np.array([not node.restraints >= {"ux", "uy"} for node in frame.nodes])
    notes = outside_diaphragms(title, frame, floors, node_masses(frame).max(axis=1) * moving)
    if floors:
        force = "step in storey shear" if by_shears else "force of inertia"
        text = (
            f"{title} adds a static torque on each diaphragm: its {force} times its eccentricity."
        )
        if not by_shears:
            text += " We have no results of this program or version to check that rule against."
        notes.append(Note("assumed" if by_shears else "warning", text))
    return replace(
        case, frame=frame.noting(*notes), eccentric_floors=floors, torsion_by_shears=by_shears
    )


def not_generated(pattern: str, code: str, remedy: str) -> Note:
    """The note on an automatic seismic load that we can neither generate nor read."""
    text = f'load pattern "{pattern}" is an automatic seismic load of "{code}", which {remedy}'
    return Note("unsupported", text)
