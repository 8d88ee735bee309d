"""Faults of a frame that can be named from its tables alone."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache

import numpy as np

from fivestep_core.constants import ALPHA_RANGE
from fivestep_core.errors import listed, nearest, raise_problems
from fivestep_core.frame.assigned_hinges import AssignedHinge, HingeProperties
from fivestep_core.frame.model import (
    ALL_DOFS,
    END_FORCES,
    TOLERANCE,
    Damper,
    Floor,
    Frame,
    Member,
    Node,
    Spring,
)

_SHARPEST_KNEE = 50
LEAST_RELIEF_RATIO = 0.001
_UPRIGHT = 0.999  # the cosine between an isolator's axis and the vertical


def check_values(frame: Frame) -> None:
    """Raise one `InputError` that lists every bad label and value."""
    raise_problems([*_duplicate_labels(frame), *_unknown_nodes(frame), *_bad_values(frame)])


def check_dampers(frame: Frame) -> None:
    """Raise one `InputError` that lists every fault of the dampers of a sound frame."""
    faults = (f'damper "{d.label}": {fault}' for d in frame.dampers for fault in damper_faults(d))
    raise_problems([*_duplicate_labels(frame), *_unknown_nodes(frame), *faults])
    raise_problems(_zero_lengths(replace(frame, members=())))


def check_layout(frame: Frame) -> None:
    """Raise one `InputError` that lists every element, node and floor that cannot be built."""
    raise_problems([*_zero_lengths(frame), *_loose_nodes(frame), *_bad_floors(frame)])


def _elements(frame: Frame) -> list[tuple[str, Member | Damper]]:
    return [*(("member", m) for m in frame.members), *(("damper", d) for d in frame.dampers)]


def _duplicate_labels(frame: Frame) -> Iterator[str]:
    groups: dict[str, Sequence[Node | Member | Floor | Damper]] = {
        "node": frame.nodes,
        "member": frame.members,
        "floor": frame.floors,
        "damper": frame.dampers,
    }
    for kind, objects in groups.items():
        for label, count in Counter(item.label for item in objects).items():
            if count > 1:
                yield f'{kind} "{label}" is defined {count} times.'


def _unknown_nodes(frame: Frame) -> Iterator[str]:
    used = [(kind, e.label, end) for kind, e in _elements(frame) for end in (e.node_i, e.node_j)]
    used += [("floor", floor.label, node) for floor in frame.floors for node in floor.nodes]
    used += [("spring", s.label, end) for s in frame.springs for end in (s.node_i, s.node_j)]
    used += [("shell", shell.label, node) for shell in frame.shells for node in shell.nodes]
    for kind, label, node in used:
        if node not in frame.node:
            yield f'{kind} "{label}": node "{node}" is not defined{nearest(node, frame.node)}.'


@lru_cache(maxsize=1024)  # a mesh repeats a few sets of values
def _usable(*values: float | None) -> bool:
    return all(value is None or 0 <= value < math.inf for value in values)


def _bad_values(frame: Frame) -> Iterator[str]:
    if not frame.nodes:
        yield "the frame has no nodes."
    reaches = np.abs(frame.places).max(axis=1).tolist()
    if far := [node.label for node, reach in zip(frame.nodes, reaches, strict=True) if reach > 1e8]:
        yield f"node {listed(far)} lies over 100,000 km from the origin."
    for node, reach in zip(frame.nodes, reaches, strict=True):
        if not (math.isfinite(reach + node.load) and _usable(*node.mass)):
            yield f'node "{node.label}": coordinates must be finite and mass not negative.'
        if unknown := node.restraints - ALL_DOFS:
            yield (
                f'node "{node.label}": {listed(sorted(unknown))} is not a degree of freedom (ux, '
                "uy, uz, rx, ry or rz)."
            )
    for s in frame.sections:
        sizes: tuple[float, ...] = (s.area, s.i33, s.i22, s.j, s.as2, s.as3, s.mass_per_length)
        if not (_usable(s.modulus, s.shear_modulus, *sizes) and s.modulus * s.shear_modulus > 0):
            yield f'section "{s.label}": moduli must be positive and no property may be negative.'
        if s.strength is not None:
            yield from (f'section "{s.label}": {fault}' for fault in s.strength.faults())
    for member in frame.members:
        if not (math.isfinite(member.load) and all(0 <= share <= 1 for share in member.hinges)):
            yield (
                f'member "{member.label}": its load must be finite, and the positions of its '
                "hinges must be from 0 to 1."
            )
        yield from (
            f'member "{member.label}": {fault}' for fault in hinge_faults(member.assigned_hinges)
        )
        if not all(1 <= power <= 4 for power in member.taper):
            yield f'member "{member.label}": the powers of its taper must lie between 1 and 4.'
    for spring in frame.springs:
        if not all(value >= 0 for value in spring.stiffness) or spring.node_i == spring.node_j:
            yield f'spring "{spring.label}": it needs two nodes, and no negative stiffness.'
        yield from (f'spring "{spring.label}": {fault}' for fault in yield_faults(spring))
    for shell in frame.shells:
        sizes = (shell.modulus, shell.thickness, *shell.membrane, *shell.bending)
        if not (_usable(*sizes) and all(sizes[:2]) and 0 <= shell.poisson < 0.5):
            yield f'shell "{shell.label}": E, thickness, poisson or a modifier is out of range.'
        if len(set(shell.nodes)) != len(shell.nodes) or len(shell.nodes) not in (3, 4):
            yield f'shell "{shell.label}": it needs three or four different nodes.'
    members = {member.label for member in frame.members}
    for label, place, load in frame.gravity_loads:
        is_placed = label in frame.node if place is None else label in members and 0 <= place <= 1
        if not (is_placed and math.isfinite(sum(load))):
            yield f'the gravity load on "{label}" must be finite, and on a node or within a member.'
    for floor in frame.floors:
        if not _usable(floor.mass, floor.inertia):
            yield f'floor "{floor.label}": mass and inertia must be finite and not negative.'
    for damper in frame.dampers:
        yield from (f'damper "{damper.label}": {fault}' for fault in damper_faults(damper))


def hinge_faults(hinges: Sequence[AssignedHinge]) -> Iterator[str]:
    """What is wrong with the hinges that are assigned to one member or spring."""
    if len({(hinge.force, hinge.place) for hinge in hinges}) < len(hinges):
        yield "two of its hinges are for the same force at the same place. Remove one of them."
    for force, rule, place, inset in hinges:
        if not inset >= 0 or (inset and place not in (0, 1)):
            yield (
                "a hinge's inset cannot be negative, and only a hinge at the end of a member can "
                "have an inset."
            )
        if force not in END_FORCES or not 0 <= place <= 1:
            yield (
                f"a hinge's force must be one of {', '.join(END_FORCES)}, and its position must "
                "be from 0 to 1."
            )
        if isinstance(rule, HingeProperties):
            yield from rule.faults()


def yield_faults(spring: Spring) -> Iterator[str]:
    """What is wrong with the way that a spring yields."""
    yield from hinge_faults(spring.assigned_hinges)
    for _, curve in spring.curves:
        yield from curve.faults()
    if spring.bearing is not None:
        yield from spring.bearing.faults()
        if abs(spring.axes[0][2]) < _UPRIGHT:
            yield "an isolator's axis 1 must be vertical."
        if spring.can_yield or spring.curves:
            yield "an isolator cannot also have a yield force, a hinge or a curve of its own."
    backbones = [hinge.force for hinge in spring.assigned_hinges]
    backbones += (force for force, _ in spring.curves)
    for force, strength, k in zip(END_FORCES, spring.strength, spring.stiffness, strict=False):
        if not strength > 0:
            yield f"its strength in {force} must be above zero, not {strength:g}."
        elif (ways := (strength < math.inf) + backbones.count(force)) > 1:
            yield f"its yielding in {force} is defined twice; keep only one definition."
        elif ways and not 0 < k < math.inf:
            yield f"it yields in {force}, so k_{force} must be above zero and not rigid."
    if not 0 <= spring.hardening < 1:
        yield (
            f"hardening is {spring.hardening:g}; it must be a fraction of the initial stiffness, "
            "below 1."
        )
    if not (1 <= spring.exponent <= _SHARPEST_KNEE or spring.exponent == math.inf):
        yield (
            f"its exponent is {spring.exponent:g}; it must lie between 1 and {_SHARPEST_KNEE}. "
            "Leave it out for a bilinear spring."
        )


def damper_faults(damper: Damper) -> Iterator[str]:
    """What is wrong with a damper's own values."""
    low, high = ALPHA_RANGE
    if damper.c is not None and not 0 < damper.c < math.inf:
        yield f"c must be above zero, not {damper.c:g}; leave it out to have it sized."
    if damper.c is not None and damper.alpha is None:
        yield "c is given without alpha; give alpha too (1 for a linear damper)."
    if damper.alpha is not None and not low <= damper.alpha <= high:
        yield f"alpha is {damper.alpha:g}; it must lie between {low:g} and {high:g}."
    if not 0.1 <= damper.gain <= 20:
        yield f"its gain is {damper.gain:g}; it must lie between 0.1 and 20."
    if damper.k is not None and not damper.k > 0:
        yield f"k must be above zero, not {damper.k:g}."
    yield from _relief_faults(damper)
    for name in ("relief_force", "stroke_limit", "strength"):
        if (value := getattr(damper, name)) is not None and not 0 < value < math.inf:
            yield f"{name} must be above zero, not {value:g}; leave it out if there is none."
    if not 0 <= damper.slack < (damper.stroke_limit or math.inf):
        yield "slack cannot be negative, and must be less than any stroke_limit."


def _relief_faults(damper: Damper) -> Iterator[str]:
    if damper.relief_force is None and damper.relief_ratio is None:
        return
    if damper.alpha not in (None, 1):
        yield f"alpha is {damper.alpha:g}, but an oil damper with a relief valve has alpha 1."
    if damper.relief_ratio is None:
        yield "relief_force is given without relief_ratio; give the ratio too, such as 0.05."
    elif not LEAST_RELIEF_RATIO <= damper.relief_ratio <= 1:
        yield (
            f"relief_ratio is {damper.relief_ratio:g}; it must be a fraction of c, between "
            f"{LEAST_RELIEF_RATIO:g} and 1."
        )
    if damper.c is not None and damper.relief_force is None:
        yield "c and relief_ratio are given without relief_force; give that force too."


def _zero_lengths(frame: Frame) -> Iterator[str]:
    for kind, element in _elements(frame):
        directed = isinstance(element, Damper) and element.axis is not None
        if element.node_i == element.node_j or (not directed and frame.length(element) < TOLERANCE):
            yield (
                f'{kind} "{element.label}" has zero length: nodes "{element.node_i}" and '
                f'"{element.node_j}" are at the same place.'
            )
        elif isinstance(element, Member) and not (
            _usable(*element.offsets)
            and sum(element.offsets) < frame.length(element)
            and 0 <= element.rigid_factor <= 1
        ):
            yield (
                f'member "{element.label}": its end offsets leave no clear length, or are negative.'
            )


def _loose_nodes(frame: Frame) -> Iterator[str]:
    held = set(frame.framed | frame.link_ends)
    anchors = {end for damper in frame.dampers for end in (damper.node_i, damper.node_j)}
    held |= {label for label in anchors if frame.node[label].restraints}
    for floor in frame.floors:
        if floor.rigid:
            # A node that only the diaphragm holds is there to carry mass or a damper.
            nodes = frame.floor_nodes(floor)
            held |= {n.label for n in nodes if floor.nodes or any(n.mass) or n.label in anchors}
    for node in frame.nodes:
        if node.label not in held:
            yield f'node "{node.label}" is loose: no member reaches it. Connect or remove it.'
    if not any(node.restraints for node in frame.nodes):
        yield 'the frame has no supports. Mark its base nodes "fixed" or "pinned".'


def _bad_floors(frame: Frame) -> Iterator[str]:
    owner: dict[str, str] = {}
    for floor in frame.floors:
        nodes = frame.floor_nodes(floor)
        if not nodes:
            closest = min((node.z for node in frame.nodes), key=lambda z: abs(z - floor.z))
            yield (
                f'floor "{floor.label}": no node lies at z = {floor.z:g} m '
                f"(the nearest level is {closest:g} m)."
            )
        for node in nodes:
            if abs(node.z - floor.z) > TOLERANCE:
                yield f'floor "{floor.label}": node "{node.label}" is not at its level.'
            if (other := owner.setdefault(node.label, floor.label)) != floor.label:
                yield f'floors "{other}" and "{floor.label}" share nodes; merge them.'
