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
# Lift-off cancels an isolator's axial spring, and a stiffer one would leave too much round-off.
_ISOLATOR_RATIO = 100.0


def _stiffest(structure: Structure, springs: SpringSet) -> Floats:
    """For each point, the largest translational and rotational stiffness of its elements."""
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
    are_isolators = [spring.bearing is not None for spring in structure.frame.springs]
    rigid[are_isolators, 0] = _ISOLATOR_RATIO * near[are_isolators, 0]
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


def _loaded_member_forces(prestress: Prestress) -> Floats:
    return np.asarray(prestress.members * loaded_lines(prestress)[: len(prestress.members)])


def bending_sets(structure: Structure) -> list[SpringSet]:
    """What a member's hinges are in series with: the members and, with P-Delta, their bowing."""
    members = member_set(structure.frame, structure.points)
    if structure.prestress is None:
        return [members]
    return [members, bowing_springs(members, _loaded_member_forces(structure.prestress))]


def _taut_strings(lines: SpringSet, axial_forces: Floats) -> SpringSet:
    stiffness = np.outer(axial_forces / lines.lengths, [0, 1, 1, 0, 0, 0])
    # A string's sway gives its ends no moment, so it has no lever arm.
    return lines._replace(stiffness=stiffness, lengths=np.zeros(len(stiffness)))


def member_sways(members: SpringSet, prestress: Prestress) -> SpringSet:
    """The geometric stiffness of each member as its chord turns, in the member's own axes."""
    return _taut_strings(members, _loaded_member_forces(prestress))


def geometric_springs(
    structure: Structure,
    prestress: Prestress,
    inner_ends: Mapping[int, tuple[int, int]] | None = None,
) -> dict[str, SpringSet]:
    """The consistent geometric stiffness: "sway" of taut strings, and the members' "bowing".

    Each set starts with the members that are among the `loaded_lines`, in their order. A member
    with `inner_ends` bows between those points, within its hinges.
    """
    members = member_set(structure.frame, structure.points)
    bars = np.array(prestress.bars).reshape(-1, 3)
    forces = np.concatenate([prestress.members, bars[:, 2]])
    matters = loaded_lines(prestress)
    ends = np.vstack([members.ends, bars[:, :2].astype(np.intp)])
    lines = SpringSet.along(structure.points, ends, np.zeros((len(ends), 6)))
    strings = _taut_strings(lines, forces)
    bowing = bowing_springs(members, prestress.members)
    for number, within in (inner_ends or {}).items():
        bowing.ends[number] = within
    return {"sway": strings.only(matters), "bowing": bowing.only(matters[: len(members.ends)])}
