"""Member forces by the two equivalent static analyses, beside the envelope of the histories."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from fivestep_core.arrays import Flags, Floats
from fivestep_core.constants import Direction
from fivestep_core.frame.axes import damper_axes, is_upright
from fivestep_core.sizing.static_forces import column_axial_forces, esa1_forces, esa2_force
from verification.analysis.responses.model_response import ModelResponse, enveloped
from verification.design.design import Design

UNSAFE_RATIO = 1.05
_SIGNIFICANT = 0.1  # of the frame's largest force, or moment


@dataclass(frozen=True)
class MemberForces:
    """The forces in each member (row), in the order of `END_FORCES`.

    Each is the larger absolute value at the member's two ends.
    """

    esa1: Floats
    esa2: Floats
    history: Floats
    column_formula: Floats  # by storey
    column_storeys: Floats  # for each member: its storey if it is a column, else -1
    is_leg: Flags | bool = False  # of a chevron, which is checked at its connection force

    @property
    def envelope(self) -> Floats:
        """The larger of ESA1 and ESA2."""
        return np.asarray(np.maximum(self.esa1, self.esa2))

    @property
    def largest(self) -> Floats:
        """For each of the six end forces, the histories' largest value in any member."""
        return np.repeat(self.history.reshape(-1, 2, 3).max(axis=(0, 2), initial=1e-300), 3)

    @property
    def unsafe(self) -> Flags:
        """Which forces are significant and exceed their static estimate."""
        matters = (self.history > _SIGNIFICANT * self.largest) & ~np.reshape(self.is_leg, (-1, 1))
        return np.asarray(matters & (self.history > UNSAFE_RATIO * self.envelope))

    def column_axial(self, forces: Floats) -> Floats:
        """The largest axial force of any column in each storey, out of these `forces`."""
        storeys = range(len(self.column_formula))
        return np.array([forces[self.column_storeys == n, 0].max(initial=0.0) for n in storeys])

    def to_dict(self, design: Design) -> dict[str, Any]:
        """The entry in the direction's JSON."""
        unsafe = zip(design.frame.members, self.unsafe.sum(axis=1), strict=True)
        estimates = {"esa1": self.esa1, "esa2": self.esa2, "history": self.history}
        return {
            "unsafe": [member.label for member, flag in unsafe if flag],
            "column_axial": {
                "formula": self.column_formula.tolist(),
                **{name: self.column_axial(forces).tolist() for name, forces in estimates.items()},
            },
        }


def _larger_end(forces: Floats) -> Floats:
    return np.asarray(np.abs(forces).reshape(-1, 2, 6).max(axis=1))


def member_envelope(damped: Sequence[ModelResponse]) -> Floats:
    """Each member's largest end forces, in the worst of these responses of D-NL.

    A row is a member. Each value is the larger absolute value at its two ends.
    """
    return enveloped(damped, lambda history: _larger_end(history.peaks["member_force"]))


def _slopes(design: Design, direction: Direction) -> Floats:
    """For each storey, the vertical force of its steepest damper for a unit storey shear."""
    slopes = np.zeros(len(design.structure.storeys))
    axes = np.array([damper_axes(design.structure.frame, damper)[0] for damper in design.dampers])
    along = np.abs(axes[:, :2] @ design.structure.heading(direction))
    upward = np.abs(axes[:, 2])
    for storey, crossing in enumerate(design.placement.factors[direction].T > 0):
        if along[crossing].sum() > 0:
            slopes[storey] = upward[crossing].max() / along[crossing].sum()
    return slopes


def column_formula(design: Design, direction: Direction) -> Floats:
    """By storey: the axial force that the dampers add to a column, in N, by the papers' formula."""
    sizing = design.sized[direction].sizing
    roof_force = esa2_force(sizing.damping, sizing.inputs.mass, sizing.ordinate)
    return column_axial_forces(roof_force, _slopes(design, direction))


def member_forces(
    design: Design, direction: Direction, damped: Sequence[ModelResponse]
) -> MemberForces:
    """Both static analyses, and the envelope of these responses of D-NL."""
    structure, reduced = design.structure, design.modes.reduced
    frame = structure.frame
    storeys = structure.storeys
    sizing = design.sized[direction].sizing
    floors = structure.floor_rows(direction)[storeys.counted] @ reduced.shapes.T
    bare = esa1_forces(sizing.inputs.masses, storeys.counted_elevations, sizing.ordinate) @ floors
    roof_force = esa2_force(sizing.damping, sizing.inputs.mass, sizing.ordinate)
    # Each coordinate has unit stiffness, so rigid braces take out the part that would stretch them.
    strokes = structure.stroke_rows(design.dampers) @ reduced.shapes.T
    load = roof_force * floors[-1]
    braced = load - strokes.T @ np.linalg.lstsq(strokes.T, load, rcond=1e-7)[0]
    middles = [(frame.node[m.node_i].z + frame.node[m.node_j].z) / 2 for m in frame.members]
    is_leg = np.array([member.label in frame.chevron_parts for member in frame.members], bool)
    upright = ~is_leg & np.array([is_upright(frame, member) for member in frame.members], bool)
    return MemberForces(
        esa1=_larger_end(bare @ reduced.member_forces),
        esa2=_larger_end(braced @ reduced.member_forces),
        history=member_envelope(damped),
        column_formula=column_formula(design, direction),
        column_storeys=np.where(upright, np.searchsorted(storeys.levels, middles), -1.0),
        is_leg=is_leg,
    )
