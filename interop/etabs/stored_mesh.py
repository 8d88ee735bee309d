"""The mesh that a text file stores for an area. It sets how finely we cut that area."""

from __future__ import annotations

import numpy as np

from fivestep_core.arrays import Floats
from fivestep_core.frame.model import TOLERANCE
from interop.csi.objects import Area, ObjectModel
from interop.csi.outline import area_vector
from interop.csi.tables import CsiRow, merge

_COVER_TOLERANCE = 0.01


def _cells(rows: list[CsiRow]) -> list[Floats]:
    """The corners of each cell, in m. A line is `POINT number x y z` or `QUAD number a b c d`."""
    points = {
        row.label("Point"): [row.number(f"Point{n}", length=1) for n in "234"]
        for row in rows
        if row.text("Point")
    }
    quads = {row.label("Quad"): row for row in rows if row.text("Quad")}
    whole = merge(rows)
    stated = (whole.count("NumPoints", len(points)), whole.count("NumQuads", len(quads)))
    if stated != (len(points), len(quads)):
        raise whole.error("its numbers of points and cells do not match NUMPOINTS and NUMQUADS.")
    cells = []
    for row in quads.values():
        fields = ["Quad2", "Quad3", "Quad4", *(["Quad5"] if row.count("Quad5", 0) else [])]
        corners = dict.fromkeys(row.known(field, points, "point") for field in fields)
        cells.append(np.array([points[corner] for corner in corners]))
    return cells


def _longest_sides(corners: Floats, cells: list[Floats]) -> tuple[float, float]:
    """How far the largest cells reach along an area's first two sides, or else in any direction."""
    edges = np.vstack([np.roll(cell, -1, axis=0) - cell for cell in cells])
    if len(corners) != 4 or np.ptp(corners[:, 2]) < TOLERANCE:
        longest = float(np.linalg.norm(edges, axis=1).max())
        return longest, longest
    across, up = np.linalg.norm(edges[:, :2], axis=1).max(), np.abs(edges[:, 2]).max()
    starts_level = abs(corners[0, 2] - corners[1, 2]) < TOLERANCE
    return (float(across), float(up)) if starts_level else (float(up), float(across))


def follow_stored_mesh(area: Area, rows: list[CsiRow], model: ObjectModel) -> None:
    """Cut `area` at least as finely as the AREAUSERMESH lines in `rows` do."""
    if not (cells := _cells(rows)):
        return
    corners = model.corners(area.joints)
    covered = sum(np.linalg.norm(area_vector(cell)) for cell in cells)
    if abs(covered / np.linalg.norm(area_vector(corners)) - 1) > _COVER_TOLERANCE:
        text = "the stored mesh of area {}, which does not cover its outline."
        model.ledger.add("unsupported", text, area.label)
    elif len(cells) > 1:
        first, second = (
            min(own or stored, stored)
            for own, stored in zip(area.longest_sides, _longest_sides(corners, cells), strict=True)
        )
        area.longest_sides = (first, second)
        text = (
            "Area {} is cut on a grid at least as fine as its stored mesh, in place of that mesh."
        )
        model.ledger.add("approximated", text, area.label)
