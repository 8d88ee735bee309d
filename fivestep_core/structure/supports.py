"""Every place at which the ground holds the structure, as its engineer knows it."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from scipy import sparse

from fivestep_core.arrays import Indices
from fivestep_core.frame.axes import spring_axes
from fivestep_core.frame.model import END_FORCES, Damper, Frame, Member
from fivestep_core.structure.damper_hardware import hardware_points, neighbours
from fivestep_core.structure.structure import Structure

LEAST_UPLIFT = 1.0  # N: less is round-off, as at the anchor of a level damper


class Support(NamedTuple):
    """A node that the ground holds along at least one axis.

    Attributes:
        point: The number of its point.
        label: The label of its node.
        carries: The label of the joint that rests on it through springs, if one does.
        is_anchor: Whether it holds only dampers or their braces, and none of the building.
        can_lift: Whether it has a vertical reaction.
        lifts_off: Whether it holds only springs that cannot pull it up, such as gaps.
    """

    point: int
    label: str
    carries: str
    is_anchor: bool
    can_lift: bool
    lifts_off: bool = False

    @property
    def name(self) -> str:
        """The support's name in a sentence, such as `support "G1" (under "A1-0")`."""
        under = f' (under "{self.carries}")' if self.carries else ""
        return f'{"damper anchor" if self.is_anchor else "support"} "{self.label}"{under}'


def _lift_off_nodes(frame: Frame) -> set[str]:
    """The nodes that a spring can push down, and that nothing can pull up."""
    if not any(spring.curves for spring in frame.springs):
        return set()
    lines: tuple[Member | Damper, ...] = (*frame.members, *frame.dampers)
    pulled = {end for line in lines for end in (line.node_i, line.node_j)}
    pulled.update(*(shell.nodes for shell in frame.shells))
    pushed: set[str] = set()
    for spring in frame.springs:
        curves, rises = dict(spring.curves), spring_axes(spring)[:, 2].tolist()
        for force, stiffness, rise in zip(END_FORCES, spring.stiffness, rises, strict=False):
            if stiffness and abs(rise) > 1e-6:
                for end, sense in ((spring.node_i, rise), (spring.node_j, -rise)):
                    pulls = force not in curves or curves[force].carries(1 if sense > 0 else -1)
                    (pulled if pulls else pushed).add(end)
    return pushed - pulled


def find_supports(structure: Structure) -> list[Support]:
    """The supports, in the order of their nodes."""
    frame, joined = structure.frame, neighbours(structure)
    hardware = hardware_points(structure, frame.dampers)
    feet = {column.foot for column in structure.columns}
    sprung = {end for spring in frame.springs for end in (spring.node_i, spring.node_j)}
    supports, lifting = [], _lift_off_nodes(frame)
    for point in np.flatnonzero(structure.grounded[:, :3].any(axis=1)).tolist():
        label, others = frame.nodes[point].label, joined[point]
        is_under = label in sprung and len(others) == 1 and point not in feet
        carries = frame.nodes[min(others)].label if is_under else ""
        is_anchor = point not in feet and others <= hardware
        can_lift = bool(structure.grounded[point, 2])
        supports.append(Support(point, label, carries, is_anchor, can_lift, label in lifting))
    return supports


def reaction_rows(structure: Structure, freedoms: Indices) -> sparse.csr_array:
    """A row for each freedom, which picks its reaction. It is empty if the freedom has none."""
    every = sparse.eye_array(structure.grounded.size, format="csr")
    return sparse.csr_array(every[freedoms.ravel()][:, np.flatnonzero(structure.grounded)])


def uplift_rows(structure: Structure) -> sparse.csr_array:
    """Rows over the reactions: the pull on the ground of each support that can lift."""
    return -reaction_rows(structure, 6 * np.flatnonzero(structure.grounded[:, 2]) + 2)
