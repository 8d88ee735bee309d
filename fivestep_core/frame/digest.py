"""Sums over every property of a bare frame, by which two frames can be told apart."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import fields, is_dataclass, replace
from typing import Any

from fivestep_core.frame.model import Frame

_HINGE_RULES = "members.assigned_hinges.rule."
_NAMES = {"label", "name", "parent", "node_i", "node_j", "nodes"}


def _parts(value: Any) -> Iterator[tuple[str, Any]]:
    """The fields of a dataclass or named tuple, without names and those that are as usual."""
    if is_dataclass(value):
        defaults = {field.name: field.default for field in fields(value) if field.compare}
    else:
        defaults = {name: value._field_defaults.get(name) for name in value._fields}
    for name, default in defaults.items():
        if name not in _NAMES and (own := getattr(value, name)) != default:
            yield name, own


def _numbers(value: Any, path: str) -> Iterator[tuple[str, float]]:
    """Every number within a value, with its path. A word counts as 1, under a path of its own."""
    if is_dataclass(value) or hasattr(value, "_fields"):
        for name, part in _parts(value):
            yield from _numbers(part, f"{path}.{name}")
    elif isinstance(value, Mapping):
        for name, part in value.items():
            yield from _numbers(part, f"{path}.{name}")
    elif isinstance(value, tuple | list | frozenset):
        for at, part in enumerate(sorted(value) if isinstance(value, frozenset) else value):
            yield from ((key, (1 + at / 7) * number) for key, number in _numbers(part, path))
    elif isinstance(value, int | float) and math.isfinite(value):
        # Sizes, since a sum that cancels would leave only round-off.
        yield path, value if value > 0 else -0.9 * value
    elif isinstance(value, str | float):
        yield f"{path}={value}", 1.0


def frame_digest(frame: Frame) -> dict[str, float]:
    """By the path of a property, such as "members.section.area": its sum, weighted by place.

    Labels, the order of the elements, the dampers and the parts of chevrons do not change it.
    Unlike a hash, it can be compared within the round-off of saved tables.
    """
    sums: dict[str, float] = defaultdict(float)

    def add(path: str, element: Any, *nodes: str) -> None:
        points = [frame.node[label].point for label in nodes]
        weight = 2 + math.sin(sum(0.31 * x + 0.53 * y + 0.71 * z for x, y, z in points))
        for key, number in _numbers(element, path):
            sums[key] += weight * number

    apexes = {chevron.apex for chevron in frame.chevrons}
    for node in frame.nodes:
        if node.label in frame.framed and node.label not in apexes:
            add("nodes", node, node.label)
    # A rigid factor means nothing without end offsets, and the tables leave it out.
    members = [m if any(m.offsets) else replace(m, rigid_factor=0.0) for m in frame.members]
    for path, lines in (("members", members), ("springs", frame.springs)):
        for line in lines:
            if line.label not in frame.chevron_parts:
                add(path, line, line.node_i, line.node_j)
    for shell in frame.shells:
        add("shells", shell, *shell.nodes)
    for floor in frame.floors:
        add("floors", floor)
    for load in frame.gravity_loads:
        add("gravity_loads", load, *[load.label] * (load.place is None))
    add("active", frame.active)
    return {key: float(total) for key, total in sorted(sums.items()) if total}


def comparable_digests(*digests: Mapping[str, float]) -> list[Mapping[str, float]]:
    """The digests, without their hinges' rules if only some have automatic hinges.

    Saved tables hold the laws that such hinges generate, in place of their rules.
    """
    is_automatic = {any(key.startswith(f"{_HINGE_RULES}member.") for key in d) for d in digests}
    if len(is_automatic) == 1:
        return list(digests)
    return [{k: v for k, v in d.items() if not k.startswith(_HINGE_RULES)} for d in digests]
