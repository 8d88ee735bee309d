"""Which forces can arise in a member, given its releases and the plane of its frame."""

from __future__ import annotations

from fivestep_core.frame.axes import member_axes
from fivestep_core.frame.model import END_FORCES, PLANE_XZ, PLANE_YZ, Frame, Member


def _can_bend(frame: Frame, member: Member, force: str) -> bool:
    """A plane frame has no moments about the axes in its plane."""
    if frame.active not in (PLANE_XZ, PLANE_YZ):
        return True
    axis = member_axes(frame, member)[2 if force == "m3" else 1]
    return bool(abs(axis[1 if frame.active == PLANE_XZ else 0]) > 1e-6)


def can_act(frame: Frame, member: Member, force: str, share: float) -> bool:
    """Whether a force can arise at this fraction of a member's clear length."""
    at = END_FORCES.index(force)
    passes = (member.fixity_i[at], member.fixity_j[at])
    is_at_release = share in (0, 1) and not passes[int(share)]
    if is_at_release or not (all(passes) or force in ("m3", "m2")):
        return False
    plane = {"v2": "m3", "v3": "m2"}.get(force, force)
    return plane not in ("m3", "m2") or _can_bend(frame, member, plane)
