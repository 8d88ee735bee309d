"""Cuts drawn lines into members."""

from __future__ import annotations

import math
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from fivestep_core.arrays import Floats
from fivestep_core.frame.assigned_hinges import AssignedHinge
from fivestep_core.frame.axes import as_vector
from fivestep_core.frame.model import CONTINUOUS, TOLERANCE, Member, Spring
from interop.csi.merging import Junctions, rigid_arm
from interop.csi.objects import Line, ObjectModel, Profile


class Piece(NamedTuple):
    """A member, and the stretch of its line that it covers. `joints` are on the drawn line."""

    member: Member
    start: float
    end: float
    joints: tuple[str, str]
    profiles: tuple[Profile, Profile]


def panel_nodes(junctions: Junctions, springs: list[Spring]) -> dict[tuple[str, str], str]:
    """The panel-zone node of each beam end, by beam and joint. Adds the zones to `springs`."""
    model, points = junctions.model, junctions.points
    nodes = {}
    for joint, zone in model.panel_zones.items():
        twins = {joint: points.apart(model.joints[joint].point)}
        stiffness = (*CONTINUOUS[:4], *zone.stiffness)
        axes = (as_vector(zone.axes[0]), as_vector(zone.axes[1]))
        springs.append(Spring(f"{joint}: panel zone", joint, twins[joint], stiffness, axes))
        for line, _, node in junctions.at(joint):
            if line.label not in zone.beams:
                continue
            if node not in twins:  # across a merged gap, whose own arm would bypass the zone
                twins[node] = points.apart(points.nodes[node].point)
                label = f"{joint}: panel zone to {node}"
                springs.append(rigid_arm(label, points, twins[joint], twins[node]))
            nodes[line.label, node] = twins[node]
    return nodes


def automatic_offsets(junctions: Junctions) -> dict[str, tuple[float, float]]:
    """Each line's automatic end offsets, in m: how far the deepest other member there reaches."""
    model = junctions.model

    def reach(joint: str, inward: Floats) -> float:
        return max(
            junctions.offset(
                joint, inward, other, other.profile.reach(axes[other.line.label], inward)
            )
            for other in junctions.at(joint)
        )

    wanted = [line for line in model.lines.values() if line.offsets is None]
    axes = {label: model.axes(line) for label, line in model.lines.items()} if wanted else {}
    return {
        line.label: (
            reach(line.joint_i, axes[line.label][0]),
            reach(line.joint_j, -axes[line.label][0]),
        )
        for line in wanted
    }


def _stations(
    line: Line, junctions: Junctions, breaks: list[float], has_neighbours: bool
) -> dict[float, str]:
    model, points = junctions.model, junctions.points
    is_cut = breaks or line.least_parts > 1 or line.longest_part
    if not (is_cut or (has_neighbours and line.at_joints)):
        return {0.0: line.joint_i, 1.0: line.joint_j}
    start = model.point(line.joint_i)
    end = model.point(line.joint_j)
    length = math.dist(start, end)
    stations = {0.0: line.joint_i, **junctions.along(line), 1.0: line.joint_j}

    def cut(share: float) -> None:
        if min(abs(share - other) for other in stations) * length > 2 * TOLERANCE:
            stations[share] = points.apart(start + share * (end - start))

    for share in breaks:
        cut(share)
    longest = min(1 / line.least_parts, line.longest_part / length or 1.0)
    for low, high in pairwise(sorted(stations)):
        parts = min(math.ceil((high - low) / longest - 1e-6), 200)
        for part in range(1, parts):
            cut(low + (high - low) * part / parts)
    return dict(sorted(stations.items()))


def _with_hinges(
    pieces: list[Piece], line: Line, offsets: tuple[float, float], model: ObjectModel
) -> list[Piece]:
    """The pieces of a line, each with the hinges that lie in it."""
    length = model.length(line)
    found: dict[int, dict[tuple[str, float], AssignedHinge]] = defaultdict(dict)
    for force, rule, (share, beyond, of_flexible_length) in line.hinges:
        near, far = (
            offset * (line.rigid_factor if of_flexible_length else 1.0) for offset in offsets
        )
        span = length - near - far
        distance = near + min(max(share * span + beyond, 0.0), span)
        inward = TOLERANCE if distance < length / 2 else -TOLERANCE  # for one on a joint
        number = max(
            n for n, piece in enumerate(pieces) if piece.start * length <= distance + inward
        )
        piece = pieces[number]
        inside = pieces[number].member.offsets
        own_length = (piece.end - piece.start) * length - sum(inside)
        from_face = distance - piece.start * length - inside[0]
        place = round(min(max(from_face / own_length, 0.0), 1.0), 9)
        inset = round(max(-from_face, from_face - own_length, 0.0), 9)
        if (force, place) in found[number]:
            text = "Frame {} has two hinges for one force at one place. The first is used."
            model.ledger.add("warning", text, line.label, "hinges")
        found[number].setdefault((force, place), AssignedHinge(force, rule, place, inset))
    return [
        piece._replace(member=replace(piece.member, assigned_hinges=tuple(found[n].values())))
        for n, piece in enumerate(pieces)
    ]


def mesh_line(
    line: Line,
    offsets: tuple[float, float],
    junctions: Junctions,
    arms: list[Spring],
    has_neighbours: bool,
    panels: Mapping[tuple[str, str], str],
) -> list[Piece]:
    """Cut a line into members.

    Rigid arms from the joints to an eccentric centroid are added to `arms`. Without
    `has_neighbours`, no node is near enough to lie on the line. `panels` are those of
    `panel_nodes`.
    """
    model, points = junctions.model, junctions.points
    length = model.length(line)
    if sum(offsets) > 0.99 * length:
        model.ledger.add(
            "warning", "The end offsets of frame {} overlap, and are shortened to fit.", line.label
        )
        offsets = (
            offsets[0] * 0.99 * length / sum(offsets),
            offsets[1] * 0.99 * length / sum(offsets),
        )
    foot = offsets[0] / length
    clear = 1 - sum(offsets) / length
    bounds = [
        foot + clear * share for share in (0.0, *(segment.until for segment in line.segments))
    ]
    stations = _stations(line, junctions, bounds[1:-1], has_neighbours)
    nodes = {share: panels.get((line.label, joint), joint) for share, joint in stations.items()}
    if line.eccentricity is not None:
        for share, joint in stations.items():
            shift = (1 - share) * line.eccentricity[0] + share * line.eccentricity[1]
            if np.linalg.norm(shift) > TOLERANCE:
                root = nodes[share]
                nodes[share] = points.apart(points.nodes[joint].point + shift)
                arms.append(rigid_arm(f"{line.label}: arm at {joint}", points, root, nodes[share]))
    pieces = []
    for number, (low, high) in enumerate(pairwise(stations), start=1):
        at = min(max(bisect_left(bounds, (low + high) / 2) - 1, 0), len(line.segments) - 1)
        segment = line.segments[at]
        span = bounds[at + 1] - bounds[at]
        first = segment.profile_at((low - bounds[at]) / span)
        last = segment.profile_at((high - bounds[at]) / span)
        inside = (max(offsets[0] - low * length, 0.0), max(offsets[1] - (1 - high) * length, 0.0))
        room = 0.99 * math.dist(points.nodes[nodes[low]].point, points.nodes[nodes[high]].point)
        if sum(inside) > room:
            inside = (inside[0] * room / sum(inside), inside[1] * room / sum(inside))
        member = Member(
            line.label if len(stations) == 2 else f"{line.label}~{number}",
            nodes[low],
            nodes[high],
            first.massless_section,
            line.angle,
            line.fixity[0] if low == 0 else CONTINUOUS,
            line.fixity[1] if high == 1 else CONTINUOUS,
            inside,
            line.rigid_factor,
            None if first is last or first == last else last.massless_section,
            segment.taper,
            line.label,
            passes_nodes=True,  # it has the joints that its program gives it, and no others
            only=line.only,
        )
        pieces.append(Piece(member, low, high, (stations[low], stations[high]), (first, last)))
    return _with_hinges(pieces, line, offsets, model) if line.hinges else pieces
