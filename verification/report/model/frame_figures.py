"""Pictures of the frame and its modes."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, Literal

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.patches import PathPatch
from matplotlib.path import Path as FigurePath

from fivestep_core.arrays import Floats
from fivestep_core.constants import AXIS
from fivestep_core.frame.axes import damper_axes, plan_heading
from fivestep_core.frame.model import TOLERANCE, Damper, Frame, Member, Spring
from fivestep_core.sizing.direct import drift_shares
from fivestep_core.structure.structure import Structure
from interop.display import Display
from verification.analysis.modal import Modes
from verification.report.model.model_tables import mass_centres
from verification.report.page.canvas import (
    DIRECTION_COLOURS,
    FAINT,
    GREEN,
    GREY,
    INK,
    PURPLE,
    canvas,
    storey_axis,
)
from verification.report.page.document import Picture

_MOST_AS_VECTORS = 5000  # more lines or faces are drawn as an image
_PROFILE_COLOURS: dict[Literal["A", "B"], str] = {"A": GREEN, "B": PURPLE}
_VIEWS = {
    "oblique": np.array([[0.87, -0.2], [0.5, 0.35], [0.0, 0.92]]),
    "plan": np.eye(3)[:, [0, 1]],
    "xz": np.eye(3)[:, [0, 2]],
    "yz": np.eye(3)[:, [1, 2]],
}


def segments(frame: Frame, elements: Sequence[Member | Damper | Spring]) -> Floats:
    """Element by end by axis: the places of the two ends, in m."""
    ends = [frame.index[end] for element in elements for end in (element.node_i, element.node_j)]
    return frame.places[ends].reshape(-1, 2, 3)


def _draw_headings(axes: Axes, origin: Floats, arrows: Floats) -> None:
    for (direction, colour), arrow in zip(DIRECTION_COLOURS.items(), arrows, strict=True):
        style = {"arrowstyle": "<-", "color": colour, "shrinkB": 0}
        tip = tuple(origin + arrow)
        axes.annotate(direction, tuple(origin), tip, color=colour, arrowprops=style, ha="center")


def draw_lines(axes: Axes, lines: Floats, colour: str, width: float) -> None:
    """As one line with gaps, which is far cheaper than a path for each."""
    distinct = np.unique(lines.reshape(-1, 4).round(6), axis=0)
    with_gaps = np.pad(distinct, ((0, 0), (0, 2)), constant_values=np.nan).reshape(-1, 2)
    is_dense = len(distinct) > _MOST_AS_VECTORS
    axes.plot(*with_gaps.T, color=colour, lw=width, zorder=1.5, rasterized=is_dense)


def _draw_shells(axes: Axes, frame: Frame, project: Floats) -> None:
    # A triangle repeats a corner, so that all fit one array.
    corners = [frame.index[n] for shell in frame.shells for n in (*shell.nodes, shell.nodes[0])[:4]]
    faces = frame.places[corners].reshape(-1, 4, 3) @ project
    if len(faces) <= _MOST_AS_VECTORS:
        style: Any = {"facecolors": "#9cc7ea40", "edgecolors": FAINT, "linewidths": 0.3}
        axes.add_collection(PolyCollection(list(faces), **style))
        return
    # So many are one tint: turned the same way round, their union is filled once.
    first = faces[:, 2] - faces[:, 0]
    second = faces[:, 3] - faces[:, 1]
    is_clockwise = first[:, 0] * second[:, 1] < first[:, 1] * second[:, 0]
    faces[is_clockwise] = faces[is_clockwise, ::-1]
    union = FigurePath.make_compound_path_from_polys(faces)
    axes.add_artist(PathPatch(union, facecolor="#9cc7ea80", lw=0, rasterized=True))
    axes.update_datalim(faces.reshape(-1, 2))


def _draw_frame(
    axes: Axes, frame: Frame, view: str, structure: Structure | None, display: Display
) -> None:
    angle = 0.0 if structure is None else structure.plan_angle
    headings = np.array([plan_heading(direction, angle) for direction in AXIS])
    project = _VIEWS[view] * display.factor("length")
    width = 0.9 if len(frame.members) < 400 else 0.35
    _draw_shells(axes, frame, project)
    draw_lines(axes, segments(frame, frame.members) @ project, GREY, width)
    leanings = [
        np.abs(headings @ damper_axes(frame, damper)[0, :2]).argmax() for damper in frame.dampers
    ]
    for axis, (direction, colour) in enumerate(DIRECTION_COLOURS.items()):
        dampers = [d for d, leaning in zip(frame.dampers, leanings, strict=True) if leaning == axis]
        if dampers:
            lines = segments(frame, dampers) @ project
            label = f"Dampers along {direction}"
            axes.add_collection(LineCollection(list(lines), colors=colour, linewidths=width + 0.6))
            axes.plot(*lines.mean(axis=1).T, "s", color=colour, ms=2 + 2 * width, label=label)
    supports = np.array([node.point for node in frame.nodes if node.restraints]).reshape(-1, 3)
    if len(supports) and view != "plan":
        axes.plot(*(supports @ project).T, "^", color=INK, ms=4, label="Supports")
    if structure is not None and len(centres := mass_centres(structure)):
        axes.plot(*(centres @ project).T, "o", color=GREEN, label="Centres of mass")
        if angle and view == "plan":
            _draw_headings(
                axes,
                (centres @ project)[0],
                headings * np.ptp(structure.points @ project, axis=0).max() / 6,
            )
    axes.set_aspect("equal", adjustable="datalim")
    axes.autoscale_view()
    axes.grid(False)
    if view == "oblique":
        axes.set_axis_off()
    else:
        across, up = list(("xy" if view == "plan" else view).upper())
        axes.set(xlabel=display.header(across, "length"), ylabel=display.header(up, "length"))


def plan_picture(structure: Structure, frame: Frame, display: Display) -> Picture:
    """The plan, with the dampers of `frame`, the centres of mass and the axes."""
    with canvas(1, 1, 3.4) as page:
        _draw_frame(page.axes[0], frame, "plan", structure, display)
        page.legend()
        return Picture(page.svg(), "The frame and its dampers in plan.")


def frame_picture(frame: Frame, display: Display, structure: Structure | None = None) -> Picture:
    """The frame and its dampers and, with its `structure`, its centres of mass and axes."""
    spread = np.ptp(frame.places, axis=0) > TOLERANCE
    views = ["oblique", "plan"] if spread[0] and spread[1] else ["yz" if spread[1] else "xz"]
    with canvas(1, len(views), 3.7, wspace=0.15, left=0.01 if len(views) > 1 else 0.085) as page:
        for axes, view in zip(page.axes, views, strict=True):
            _draw_frame(axes, frame, view, structure, display)
        page.legend()
        kind = "in an oblique view and in plan" if len(views) > 1 else "in elevation"
        return Picture(page.svg(), f"The frame and its dampers, {kind}.")


def mode_picture(modes: Modes) -> Picture:
    """Each direction's governing shape and, on a fixed base, the papers' two profiles."""
    directions = modes.structure.directions
    profiles = _PROFILE_COLOURS if modes.structure.storeys.isolation is None else {}
    with canvas(1, len(directions), 2.9, left=0.1) as page:
        for axes, direction in zip(page.axes, directions, strict=True):
            shape = modes.floor_shape(direction)
            mode = modes.governing(direction)
            floors = np.arange(len(shape) + 1)
            counted = modes.structure.storeys.counted
            spanned = floors[counted.start : counted.stop + 1]
            axes.plot([0, *shape], floors, "o-", color=INK, label="Governing mode")
            for profile, colour in profiles.items():
                assumed = np.cumsum([0, *drift_shares(profile, len(spanned) - 1)])
                foot, top = np.array([0, *shape])[spanned[[0, -1]]]
                fitted = foot + (top - foot) * assumed / assumed[-1]
                axes.plot(fitted, spanned, "--", color=colour, label=f"Profile {profile}")
            title = f"Along {direction}: mode {mode + 1}, T = {modes.period(mode):.3f} s"
            axes.set(title=title, xlabel="Relative displacement")
            storey_axis(axes, modes.structure.storey_names, "Floor")
        page.legend()
        beside = " beside the two profiles" if profiles else ""
        return Picture(page.svg(), f"The governing mode of each direction{beside}.")
