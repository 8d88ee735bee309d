"""Compares the masses of a building, and the centres of mass and of rigidity of its floors."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

import numpy as np

from builders.statics import static_shapes
from fivestep_core.errors import listed
from fivestep_core.frame.model import TOLERANCE
from fivestep_core.structure.structure import Structure, lumped_masses
from interop.result_files.values import Key, key_name
from verification.analysis.execution.runner import Runner
from verification.analysis.statics import run_statics
from verification.comparison.rows import TOLERANCES, ComparisonRow, size_rows

_MASS_FREEDOMS = {"x": 0, "y": 1, "z": 2, "rz": 5}


def _masses(structure: Structure) -> dict[Key, float]:
    """The mass of the building, of each named storey and of each rigid floor, in kg.

    Mass on supports counts too.
    """
    frame = structure.frame
    of_floors = np.reshape([(floor.mass, floor.mass, 0.0) for floor in frame.floors], (-1, 3))
    masses = np.vstack([lumped_masses(frame)[:, :3], of_floors])
    heights = np.append(frame.places[:, 2], [floor.z for floor in frame.floors])
    levels = [level for _, level in frame.named_levels]
    owners = np.searchsorted(levels[:-1], heights - TOLERANCE)
    sums = {name: masses[owners == n].sum(axis=0) for n, (name, _) in enumerate(frame.named_levels)}
    values = {
        Key("", "mass", name, axis): mass
        for name, total in (sums | {"": masses.sum(axis=0)}).items()
        for axis, mass in zip("xyz", total.tolist(), strict=True)
    }
    for label, centre, _ in structure.diaphragms:
        for axis, freedom in _MASS_FREEDOMS.items():
            if axis != "z":
                values[Key("", "mass", label, axis)] = float(structure.masses[centre, freedom])
        for axis, place in zip("xy", structure.points[centre, :2].tolist(), strict=True):
            values[Key("", "centre_of_mass", label, axis)] = place
    return values


def _centres_of_rigidity(structure: Structure, runner: Runner) -> dict[Key, float]:
    """The centre of rigidity of each rigid floor, in m.

    It is where a force on the floor does not turn that floor, while the other floors are free.
    """
    floors = [floor for floor in structure.diaphragms if not structure.fixed[floor.centre, 5]]
    torques = np.zeros((len(floors), structure.masses.size))
    torques[np.arange(len(floors)), [6 * floor.centre + 5 for floor in floors]] = 1.0
    shapes = (
        run_statics(runner, "Centres of rigidity", static_shapes, structure, torques)
        if floors
        else ()
    )
    values = {}
    for (label, centre, _), shape in zip(floors, shapes, strict=True):
        (x, y, _), (ux, uy, *_, rz) = structure.points[centre], shape.reshape(-1, 6)[centre]
        values[Key("", "centre_of_rigidity", label, "x")] = float(x - uy / rz)
        values[Key("", "centre_of_rigidity", label, "y")] = float(y + ux / rz)
    return values


def property_rows(
    structure: Structure,
    theirs: Mapping[Key, float],
    runner: Runner,
    tolerance: float | None,
    warnings: list[str],
) -> Iterator[ComparisonRow]:
    """A comparison row for each of the other program's masses and centres that we also have."""
    ours = _masses(structure)
    if any(key.quantity == "centre_of_rigidity" for key in theirs):
        ours |= _centres_of_rigidity(structure, runner)
    if unknown := [key.object for key in theirs if key not in ours]:
        warnings.append(f"We have no mass or centre for {listed(dict.fromkeys(unknown))}.")
    pairs = {key: (ours[key], value) for key, value in theirs.items() if key in ours}
    yield from size_rows(
        {k: v for k, v in pairs.items() if k.quantity == "mass"}, "mass", tolerance
    )
    size = float(np.ptp(structure.points[:, :2], axis=0).max()) or 1.0
    for key, (own, other) in pairs.items():
        if key.quantity != "mass":
            allowed = tolerance or TOLERANCES["centre"]
            difference = (own - other) / size
            yield ComparisonRow(
                key_name(key), own, other, difference, allowed, "length", "centre", key=key
            )
