"""A drawing's figures by role, in metres and with Z up."""

from __future__ import annotations

from itertools import pairwise

import numpy as np

from fivestep_core.arrays import Floats
from fivestep_core.errors import InputError, listed
from fivestep_core.ledger import Note
from interop.dxf.entities import Drawing, Figure
from interop.dxf.layers import LINE_ROLES, DrawingOptions, settle_layers
from interop.dxf.passed_over import passed_over_notes
from interop.dxf.wireframe import Wireframe
from interop.units import to_si

_STOREY_HEIGHTS = (2.0, 12.0)  # m
_SNAP_SHARE = 0.005  # of the typical line's length
_SLIGHT_Z_SHARE = 0.05  # of the typical line's length
_MOST_STRAY_SHARE = 0.2  # of the line ends
_UNITS = ("m", "cm", "mm", "ft", "in")


def _storey_height(ends: Floats) -> float:
    """The typical storey height, from the levels of horizontal lines and of column ends."""
    spans = np.abs(ends[:, 1] - ends[:, 0])
    size = np.ptp(ends[..., 2])
    level = spans[:, 2] <= 1e-3 * size
    heights = np.unique([ends[..., 2].min(), ends[..., 2].max(), *ends[level, 0, 2]])
    gaps = np.diff(heights)
    return float(gaps @ gaps / gaps.sum()) if size else 0.0


def _elevation_plane(ends: Floats) -> float | None:
    """The Z of the plane in which an elevation is drawn, or None for a model in 3D.

    Snapping to other objects leaves stray Z values, which are either slight or few. A model has
    columns along Z, or at least (if they rake) many ends at another Z.
    """
    heights = ends[..., 2]
    plane = float(np.sort(heights, axis=None)[heights.size // 2])
    spans = np.abs(ends[:, 1] - ends[:, 0])
    slight = _SLIGHT_Z_SHARE * float(np.median(np.linalg.norm(spans, axis=1)))
    if np.ptp(heights) <= slight:
        return plane
    has_columns = (spans[:, 2] > 10 * spans[:, :2].max(axis=1)) & (spans[:, 2] > slight)
    is_drawn_in_xy = np.ptp(ends[..., :2], axis=(0, 1)).min() > slight
    are_few = np.mean(np.abs(heights - plane) > slight) <= _MOST_STRAY_SHARE
    return plane if is_drawn_in_xy and are_few and not has_columns.any() else None


class Geometry:
    """A drawing's figures, in m with Z up. `doubt` says why its length unit may be wrong."""

    def __init__(
        self, drawing: Drawing, declared_unit: str | None, options: DrawingOptions
    ) -> None:
        names = dict.fromkeys(figure.layer for figure in drawing.figures)
        with_lines = {figure.layer for figure in drawing.figures if figure.kind == "path"}
        self.layers = settle_layers(names, with_lines, options.layers)
        self.notes = passed_over_notes(drawing, self.layers, options.layers)
        paths = [
            f
            for f in drawing.figures
            if f.kind == "path" and self.layers[f.layer].role in LINE_ROLES
        ]
        lines = [(path.layer, side) for path in paths for side in pairwise(path.points)]
        if not any(self.layers[layer].role != "damper" for layer, _ in lines):
            raise InputError(
                "no lines lie on a layer of members. The layers are "
                f"{listed(names, 12) or 'empty'}.",
                *(note.text for note in self.notes),
            )
        ends = np.array([side for _, side in lines])
        plane = _elevation_plane(ends) if options.up is None else None
        y_up = options.up == "y" or plane is not None
        self._figures = drawing.figures
        if plane is not None:
            self._flatten(ends, plane)
        turn = np.array([[1.0, 0, 0], [0, 0, 1], [0, -1, 0]]) if y_up else np.eye(3)
        self.unit, self.doubt = self._settle_unit(
            _storey_height(ends @ turn), declared_unit, drawing.unit
        )
        self._to_model = turn * to_si(self.unit, "length")
        ends = ends @ self._to_model + 0.0
        self.typical_length = float(np.median(np.linalg.norm(ends[:, 1] - ends[:, 0], axis=1)))
        self.snap = options.snap or max(_SNAP_SHARE * self.typical_length, 1e-6)
        layers = [layer for layer, _ in lines]
        self.wireframe = Wireframe(
            ends, layers, [self.layers[layer].role for layer in layers], self.snap
        )
        self.notes += self.wireframe.notes

    def _flatten(self, ends: Floats, plane: float) -> None:
        """Move the lines' `ends`, and every figure, to the Z of an elevation."""
        self.notes.append(Note("assumed", "The drawing is flat, so it is an elevation with Y up."))
        strays = np.abs(ends[..., 2] - plane)
        if count := (strays > 1e-9 * np.ptp(ends[..., :2])).sum():
            text = (
                f"{count} line ends have a stray Z, of up to {strays.max():.3g} in the drawing's "
                'unit, which is ignored. For a 3D model, set [drawing] up = "z".'
            )
            is_slight = strays.max() <= _SNAP_SHARE * np.ptp(ends[..., 1])
            self.notes.append(Note("approximated" if is_slight else "warning", text))
        ends[..., 2] = plane
        self._figures = [
            figure._replace(points=figure.points * [1, 1, 0] + [0, 0, plane])
            for figure in self._figures
        ]

    def figures(self, role: str) -> list[Figure]:
        """The figures on the layers that have this role, in the model's coordinates."""
        found = (f for f in self._figures if self.layers[f.layer].role == role and len(f.points))
        return [figure._replace(points=figure.points @ self._to_model) for figure in found]

    def _settle_unit(
        self, height: float, declared: str | None, header: str | None
    ) -> tuple[str, str]:
        def plausible(unit: str) -> bool:
            return _STOREY_HEIGHTS[0] <= height * to_si(unit, "length") <= _STOREY_HEIGHTS[1]

        likely = [unit for unit in _UNITS if plausible(unit)]
        hint = f" In {' or '.join(likely)} they would be of a usual height." if likely else ""
        if unit := declared or header:
            found = (
                f"In {unit}, the storeys are about {height * to_si(unit, 'length'):.3g} m "
                f"high.{hint}"
            )
            if declared and header and to_si(declared) != to_si(header):
                self.notes.append(
                    Note(
                        "assumed",
                        f"Lengths are in {unit} as declared, and not in the header's {header}.",
                    )
                )
            if declared and not plausible(unit):
                self.notes.append(Note("warning", f"Check the unit. {found}"))
            if declared or plausible(unit):
                if not declared:
                    text = (
                        "The length unit is taken from the drawing's header, which is often "
                        f"wrong. {found} Declare the unit."
                    )
                    self.notes.append(Note("warning", text))
                return unit, ""
        cause = (
            f"The drawing's header cannot be right. {found}"
            if header
            else f"The drawing has no unit.{hint}"
        )
        guess = likely[0] if likely else header or "m"
        return guess, f"{cause} Give it with --length-unit, or as [units] length."
