"""Springs that stand in for what no engine has an element for: rigid ties and P-Delta."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np

from fivestep_core.arrays import Flags, Floats
from fivestep_core.structure.spring_sets import SpringSet, member_set, spring_set
from fivestep_core.structure.structure import Prestress, Structure

# A rigid spring is this many times stiffer than the elements beside it. Constraints would be
# exact, but OpenSees loses them where they chain onto a diaphragm.
_RIGID_RATIO = 1e5


def _stiffest(structure: Structure, springs: SpringSet) -> Floats:
    """For each point, the largest stiffness of its elements to a move and to a turn."""
    found = np.zeros((len(structure.points), 2))
    members = member_set(structure.frame, structure.points)
    finite = np.where(np.isfinite(springs.stiffness), springs.stiffness, 0.0)
    for ends, stiffness, arms in (
        (members.ends, members.stiffness, members.lengths),
        (springs.ends, finite, 0.0),
    ):
        turning = stiffness[:, 3:].max(axis=1) + stiffness[:, 1:3].max(axis=1) * arms**2
        np.maximum.at(
            found, ends, np.column_stack([stiffness[:, :3].max(axis=1), turning])[:, None]
        )
    shells = structure.frame.shells
    corners = [structure.index[label] for shell in shells for label in shell.nodes]
    sheets = [shell.modulus * shell.thickness for shell in shells for _ in shell.nodes]
    np.maximum.at(found, np.array(corners, dtype=np.intp), np.array(sheets)[:, None])
    return found


def finite_springs(structure: Structure) -> SpringSet:
    """The frame's springs, with their rigid freedoms made very stiff."""
    springs = spring_set(structure.frame, structure.points)
    if np.isfinite(springs.stiffness).all():
        return springs
    stiffest = _stiffest(structure, springs)
    near = stiffest[springs.ends].max(axis=1)
    near = np.where(near > 0, near, np.maximum(stiffest.max(axis=0), 1e6))
    near[:, 1] += near[:, 0] * springs.lengths**2
    rigid = _RIGID_RATIO * np.repeat(near, 3, axis=1)
    is_finite = np.isfinite(springs.stiffness)
    return springs._replace(stiffness=np.where(is_finite, springs.stiffness, rigid))


def bowing_springs(members: SpringSet, axial_forces: Floats) -> SpringSet:
    """The geometric stiffness of each member as it bends away from its chord."""
    shear = axial_forces / (5 * members.lengths)
    bend = axial_forces * members.lengths / 12
    resists = members.stiffness != 0
    return members._replace(
        stiffness=resists
        * (np.outer(shear, [0, 1, 1, 0, 0, 0]) + np.outer(bend, [0, 0, 0, 0, 1, 1])),
        positions=np.where(resists[:, [5, 4]], 0.5, members.positions),
    )


def loaded_lines(prestress: Prestress) -> Flags:
    """Which members, and then which bars of shells, have an axial force worth a spring."""
    forces = np.abs([*prestress.members, *(force for _, _, force in prestress.bars)])
    return np.asarray(forces > 1e-6 * forces.max(initial=0.0))


def geometric_springs(
    structure: Structure,
    prestress: Prestress,
    inner_ends: Mapping[int, tuple[int, int]] | None = None,
) -> dict[str, SpringSet]:
    """The consistent geometric stiffness: "sway" of taut strings, and the members' "bowing".

    A member with `inner_ends` bows between those points, within its hinges.
    """
    members = member_set(structure.frame, structure.points)
    bars = np.array(prestress.bars).reshape(-1, 3)
    forces = np.concatenate([prestress.members, bars[:, 2]])
    matters = loaded_lines(prestress)
    ends = np.vstack([members.ends, bars[:, :2].astype(np.intp)])
    strings = SpringSet.along(structure.points, ends, np.zeros((len(ends), 6)))
    strings.stiffness[:, 1:3] = (forces / strings.lengths)[:, None]
    strings.lengths[:] = 0.0  # a string's sway gives its ends no moment
    bowing = bowing_springs(members, prestress.members)
    for number, within in (inner_ends or {}).items():
        bowing.ends[number] = within
    return {"sway": strings.only(matters), "bowing": bowing.only(matters[: len(members.ends)])}
