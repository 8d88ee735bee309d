"""A frame as the data that the viewer draws. Lengths are in m, and texts in display units."""

from __future__ import annotations

import base64
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from fivestep_core.arrays import Floats
from fivestep_core.frame.model import Damper, Frame, Spring
from fivestep_core.ledger import Note, warnings_in
from fivestep_core.structure.columns import is_wall
from fivestep_core.structure.structure import Structure, lumped_masses
from interop.display import Display
from verification.analysis.modal import Modes
from verification.design.damper_table import RELIEF_AND_LIMITS

SCENE_FORMAT = 2
_MOST_MODES = 12
_MOST_NUMBERS_IN_MODES = 400_000
_LARGEST_PACKED = 32_000


def packed(values: ArrayLike) -> dict[str, Any]:
    """Numbers as 16-bit multiples of a unit, in base 64. That is ample for a picture."""
    array = np.nan_to_num(np.asarray(values, dtype=float))
    unit = float(np.abs(array).max(initial=0.0)) / _LARGEST_PACKED or 1.0
    whole = np.round(array / unit).astype("<i2")
    return {"unit": unit, "data": base64.b64encode(whole.tobytes()).decode()}


def node_movements(structure: Structure, shapes: Floats) -> Floats:
    """The translations of the frame's own nodes, from rows over all the freedoms."""
    nodes = len(structure.frame.nodes)
    return shapes.reshape(len(shapes), -1, 6)[:, :nodes, :3].reshape(len(shapes), -1)


def _damper_text(damper: Damper, display: Display) -> str:
    if damper.c is None:
        return f"Damper {damper.label}\nto be sized"
    c = display.text(damper.c, "coefficient", alpha=damper.alpha or 1.0)
    law = f"c = {c}" + (f", α = {damper.alpha:g}" if damper.alpha else "")
    others = (
        f"{column.title} {display.text(value, str(column.kind)) if column.kind else value}"
        for column in RELIEF_AND_LIMITS.columns
        if (value := column.value(damper))
    )
    return "\n".join([f"Damper {damper.label}", law, *others])


def _masses(structure: Structure, display: Display) -> list[dict[str, Any]]:
    """The masses at the rigid floors' centres. Any other mass is shown with its node."""
    entries = []
    for label, centre, _ in structure.diaphragms:
        mass = display.text(structure.masses[centre, :2].max(), "mass")
        entries.append(
            {"place": structure.points[centre].tolist(), "text": f"Floor {label}\n{mass}"}
        )
    return entries


def _modes(modes: Modes) -> list[dict[str, Any]]:
    affordable = _MOST_NUMBERS_IN_MODES // (3 * len(modes.structure.frame.nodes))
    count = min(modes.count, _MOST_MODES, max(affordable, 3))
    entries = []
    for number, shape in enumerate(node_movements(modes.structure, modes.reduced.shapes[:count])):
        shares = {axis: ratios[number] for axis, ratios in modes.mass_ratios.items()}
        moved = ", ".join(f"{share:.0%} {axis}" for axis, share in shares.items() if share >= 0.05)
        title = f"Mode {number + 1}: {modes.period(number):.3f} s"
        if moved:
            title += f", {moved}"
        entries.append({"title": title, "shape": packed(shape / (np.abs(shape).max() or 1.0))})
    return entries


def frame_scene(
    frame: Frame,
    structure: Structure | None,
    modes: Modes | None,
    notes: Sequence[Note],
    display: Display,
) -> dict[str, Any]:
    """A frame as the data that the viewer draws.

    Without a `structure` there are no storeys, and without `modes` nothing moves.
    """
    index = frame.index
    masses = lumped_masses(frame)[:, :3].max(axis=1) * display.factor("mass")
    sections = {section: number for number, section in enumerate(frame.sections)}
    corners = [[index[label] for label in shell.nodes] for shell in frame.shells]
    storeys = (
        zip(structure.storey_names, structure.storeys.levels.tolist(), strict=True)
        if structure
        else ()
    )
    legs = {label for chevron in frame.chevrons for label in chevron.legs}
    apart = {*(own.label for own in frame.isolators), *(own.guide for own in frame.chevrons)}
    members = [
        [index[m.node_i], index[m.node_j], sections[m.section], m.label] for m in frame.members
    ]

    def lines(springs: Iterable[Spring]) -> list[list[Any]]:
        return [[index[spring.node_i], index[spring.node_j], spring.label] for spring in springs]

    return {
        "format": SCENE_FORMAT,
        "title": frame.name,
        "units": {kind: display.unit(kind) for kind in ("mass", "force")},
        "warnings": warnings_in(notes),
        "places": frame.places.round(4).ravel().tolist(),
        "nodes": [node.label for node in frame.nodes],
        "node_masses": [float(f"{mass:.4g}") for mass in masses],
        "supports": [number for number, node in enumerate(frame.nodes) if node.restraints],
        "sections": [section.label for section in sections],
        "members": [member for member in members if member[-1] not in legs],
        "legs": [member for member in members if member[-1] in legs],
        "springs": lines(spring for spring in frame.springs if spring.label not in apart),
        "isolators": lines(frame.isolators),
        "shells": [[is_wall(frame.places[own]), *own] for own in corners],
        "dampers": [
            [index[d.node_i], index[d.node_j], _damper_text(d, display)] for d in frame.dampers
        ],
        "masses": _masses(structure, display) if structure else [],
        "storeys": [{"name": name, "level": level} for name, level in storeys],
        "plan_angle": structure.plan_angle if structure else 0.0,
        "modes": _modes(modes) if modes else [],
        "histories": [],
    }
