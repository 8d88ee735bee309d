"""Gives a mesh the mass of its mass source."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from itertools import compress

import numpy as np
from scipy.spatial import KDTree

from fivestep_core.arrays import Flags, Floats
from fivestep_core.constants import GRAVITY
from fivestep_core.errors import listed
from fivestep_core.frame.model import TOLERANCE, Frame, Node
from fivestep_core.ledger import Note
from fivestep_core.loading.loads import Loads
from interop.csi.loading import Loading
from interop.csi.objects import AreaLoad, MassSource
from interop.csi.tributary import corner_areas


def _on_levels(places: Floats, levels: Sequence[float]) -> Flags:
    return np.asarray(KDTree(np.reshape(levels, (-1, 1))).query(places[:, 2:])[0] <= TOLERANCE)


def _own_masses(loading: Loading, source: MassSource) -> dict[str, Floats]:
    mesh = loading.mesh
    masses = defaultdict[str, Floats](lambda: np.zeros(6))
    model = mesh.model
    along_axes = defaultdict[str, float](float)
    on_levels = set()
    if source.levels:
        on_levels = set(
            compress(model.joints, _on_levels(model.corners(model.joints), source.levels))
        )
    for label, line in model.lines.items():
        length = model.length(line)
        ends = (line.joint_i, line.joint_j)
        # ETABS lumps a line that lies between the storeys as a whole, from its two ends.
        whole = bool(source.levels) and on_levels.isdisjoint(ends)
        for piece in mesh.pieces[label]:
            start, end = loading.weighed(line, piece)
            first, last = (
                source.elements * profile.section.mass_per_length * (end - start)
                + source.added * line.added_mass * (piece.end - piece.start)
                for profile in piece.profiles
            )
            near = (2 * first + last) * length / 6
            far = (first + 2 * last) * length / 6
            if whole:
                at_j = near * piece.start + far * piece.end
                near, far = near + far - at_j, at_j
            for joint, share in zip(ends if whole else piece.joints, (near, far), strict=True):
                along_axes[joint] += share
    spread = Loads()
    tied = {node for floor in mesh.frame.floors for node in floor.nodes}
    for label, area in model.areas.items():
        mass = source.elements * area.mass + source.added * area.added_mass
        # A rigid floor carries lateral mass at any of its joints, with or without a beam there.
        if area.is_element and not source.vertical and tied.issuperset(area.joints):
            sizes = corner_areas(mesh.corners(area.joints))
            for joint, size in zip(area.joints, sizes.tolist(), strict=True):
                along_axes[joint] += mass * size
        else:
            loading.on_area(AreaLoad(label, np.full(3, mass)), spread)
    for label, lumped in spread.lumped_forces(mesh.frame).items():
        along_axes[label] += lumped[0]
    rows = np.outer(list(along_axes.values()), [1.0, 1.0, 1.0, 0.0, 0.0, 0.0])
    masses.update(zip(along_axes, rows, strict=True))
    for included, joints in (
        (source.added, model.added_masses),
        (source.elements, model.link_masses),
    ):
        for label, own in joints.items():
            masses[label] += included * own
    return masses


def _lump_at_levels(frame: Frame, masses: Floats, levels: Sequence[float]) -> list[Note]:
    """Move lateral mass between levels to the nearest joint on a level, straight above or below."""
    places = frame.places
    on_level = _on_levels(places, levels)
    targets = np.flatnonzero(on_level)
    between = np.flatnonzero(~on_level & masses[:, 0].astype(bool))
    stacks = KDTree(places[targets, :2]).query_ball_point(places[between, :2], TOLERANCE)
    total, moved, grounded = masses[:, 0].sum(), 0.0, 0.0
    for node, stack in zip(between, stacks, strict=True):
        if stack:
            gaps = np.abs(places[targets[stack], 2] - places[node, 2])
            nearest = targets[stack][gaps <= gaps.min() + TOLERANCE]
            moved += masses[node, 0]
            grounded += masses[node, 0] * np.mean(
                ["ux" in frame.nodes[n].restraints for n in nearest]
            )
            masses[nearest, :2] += masses[node, :2] / len(nearest)
            masses[node, :2] = 0.0
    if not moved:
        return []
    text = (
        f"As the mass source asks, {moved / total:.1%} of the lateral mass is moved to storey "
        f"levels; {grounded / total:.1%} lands on supports, where it does not move."
    )
    return [Note("warning" if grounded > 0.05 * total else "assumed", text)]


def with_mass(loading: Loading, source: MassSource) -> Frame:
    """The meshed frame, with all the mass of `source` lumped at its nodes."""
    frame, model = loading.mesh.frame, loading.mesh.model
    masses = _own_masses(loading, source)
    weights, notes = loading.gravity(source.patterns)
    for label, force in weights:
        masses[label][:3] += max(-force[2], 0.0) / GRAVITY
    if lifted := [label for label, force in weights if force[2] > 1e-6]:
        text = (
            f"The loads of the mass source act upward at joint {listed(lifted)}, and give no "
            "mass there."
        )
        notes.append(Note("warning", text))
    if source.elements and any(model.patterns[name].self_weight for name, _ in source.patterns):
        text = "The mass source has the elements' mass and their self weight, so both are counted."
        notes.append(Note("warning", text))
    if lost := [label for label, mass in masses.items() if label not in frame.node and mass.any()]:
        notes.append(
            Note("unsupported", f"joint {listed(lost)} has mass, but is connected to nothing.")
        )
    lateral, vertical = source.lateral, source.vertical
    kept = np.array([masses[node.label] for node in frame.nodes]).reshape(-1, 6)
    kept *= [lateral, lateral, vertical, vertical, vertical, lateral]
    if source.levels and frame.nodes:
        notes += _lump_at_levels(frame, kept, source.levels)
    nodes = (
        Node(n.label, n.x, n.y, n.z, n.restraints, tuple(mass), n.generated)
        for n, mass in zip(frame.nodes, kept.tolist(), strict=True)
    )
    return replace(frame, nodes=tuple(nodes)).noting(*model.ledger.notes(), *notes)
