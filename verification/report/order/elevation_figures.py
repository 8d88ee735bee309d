"""The building in elevation: each line of dampers with their types, and the worst places."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator

import numpy as np
from matplotlib.axes import Axes

from fivestep_core.arrays import Floats, Indices
from fivestep_core.constants import AXIS, Direction
from fivestep_core.structure.columns import is_wall, shell_points
from fivestep_core.structure.structure import Structure
from interop.display import Display
from verification.report.model.frame_figures import draw_lines
from verification.report.page import canvas as style
from verification.report.page.canvas import canvas, short_label
from verification.report.page.document import Picture
from verification.step5.verdict.check import Check
from verification.step5.verification import Verification

_SAME_LINE = 1.0  # m: dampers that are nearer than this across the plan are drawn together
_IN_PLANE = 0.35  # m
_LINES_IN_A_FIGURE = 4
_MOST_LABELLED = 60  # dampers in one elevation; more are told apart by colour alone
_TYPE_COLOURS = (style.ORANGE, style.BLUE, style.GREEN, style.PURPLE, style.GOLD, style.INK)


def _places(structure: Structure, direction: Direction) -> Floats:
    """The position of each point, in m: along a direction, across it, and up."""
    axis = AXIS[direction]
    return np.column_stack([structure.plan_places[:, [axis, 1 - axis]], structure.points[:, 2]])


def _frame_lines(structure: Structure) -> Indices:
    """The two points of each member and spring, and of each edge of a wall."""
    frame, index = structure.frame, structure.index
    ends = [(index[member.node_i], index[member.node_j]) for member in frame.members]
    ends += [(index[spring.node_i], index[spring.node_j]) for spring in frame.springs]
    for corners in (shell_points(structure, shell) for shell in frame.shells):
        if is_wall(structure.points[corners]):
            ends += zip(corners, [*corners[1:], corners[0]], strict=True)
    return np.array(ends, dtype=np.intp).reshape(-1, 2)


def _isolator_places(structure: Structure, places: Floats) -> Floats:
    """The middle of each isolator, given the `places` of the structure's points."""
    ends = [
        structure.index[n] for own in structure.frame.isolators for n in (own.node_i, own.node_j)
    ]
    return np.asarray(places[ends].reshape(-1, 2, 3).mean(axis=1))


def _draw_isolators(axes: Axes, middles: Floats) -> None:
    """As a symbol, since an isolator may have no height."""
    axes.plot(*middles.T, "D", color=style.INK, mfc="white", ms=5, zorder=3, label="Isolator")


def _name_storeys(axes: Axes, structure: Structure, scale: float, is_first: bool) -> None:
    every = 1 + len(structure.storeys) // 16
    names = [short_label(name, 10) if is_first else "" for name in structure.storey_names]
    axes.set_yticks(scale * structure.storeys.levels[::-every], names[::-every])
    axes.grid(False)


def _height(structure: Structure, columns: int, width: float) -> float:
    """The height of one row of elevations, in inches, so that they are roughly to scale."""
    ratio = float(np.ptp(structure.points[:, 2])) / max(width, 1.0)
    return float(np.clip(6.4 / columns * ratio, 1.3, 5.0)) + 0.55


def _damper_lines(verification: Verification, direction: Direction) -> list[list[int]]:
    """The numbers of a direction's dampers, by the line of the plan that they stand on."""
    design = verification.design
    across = _places(design.structure, direction)[:, 1]
    index = design.structure.index
    offsets = {
        number: (across[index[damper.node_i]] + across[index[damper.node_j]]) / 2
        for number in design.placement.owned_by(direction)
        for damper in [design.dampers[number]]
    }
    lines: list[list[int]] = []
    for number in sorted(offsets, key=offsets.__getitem__):
        if not lines or offsets[number] - offsets[lines[-1][-1]] > _SAME_LINE:
            lines.append([])
        lines[-1].append(number)
    return lines


def _draw_line(
    axes: Axes,
    verification: Verification,
    direction: Direction,
    numbers: list[int],
    display: Display,
) -> None:
    design = verification.design
    scale = display.factor("length")
    structure = design.structure
    places = _places(design.structure, direction)
    dampers = [design.dampers[number] for number in numbers]
    ends = places[
        [[structure.index[damper.node_i], structure.index[damper.node_j]] for damper in dampers]
    ]
    low = ends[..., 1].min() - _IN_PLANE
    high = ends[..., 1].max() + _IN_PLANE
    members = places[_frame_lines(structure)]
    in_plane = ((members[..., 1] >= low) & (members[..., 1] <= high)).all(axis=1)
    draw_lines(axes, scale * members[in_plane][..., ::2], style.GREY, 0.7)
    labels = {damper.label for damper in dampers}
    if legs := [
        (structure.index[foot], structure.index[chevron.apex])
        for chevron in structure.frame.chevrons
        if not labels.isdisjoint(chevron.dampers)
        for foot in chevron.feet
    ]:
        draw_lines(axes, scale * places[legs][..., ::2], style.INK, 1.6)
        axes.plot([], [], color=style.INK, lw=1.6, label="New leg of a chevron")
    bearings = _isolator_places(structure, places)
    if len(bearings := bearings[(bearings[:, 1] >= low) & (bearings[:, 1] <= high)]):
        _draw_isolators(axes, scale * bearings[:, ::2])
    own = [line for line in verification.schedule if line.direction == direction]
    for order, line in enumerate(own):
        colour = _TYPE_COLOURS[order % len(_TYPE_COLOURS)]
        if not len(
            drawn := scale * ends[[damper.label in line.dampers for damper in dampers]][..., ::2]
        ):
            continue
        draw_lines(axes, drawn, colour, 1.6)
        middles = drawn.mean(axis=1)
        axes.plot(*middles.T, "s", color=colour, label=line.name)
        box = {"facecolor": "white", "edgecolor": colour, "boxstyle": "square,pad=0.15", "lw": 0.8}
        for x, z in middles if len(dampers) <= _MOST_LABELLED else ():
            axes.text(x, z, line.name, ha="center", va="center", size=6.5, bbox=box)
    other = "y" if direction == "x" else "x"
    offset = display.text(round(float(ends[..., 1].mean()), 3), "length", 3)
    axes.set(title=f"At {other} = {offset}", xlabel=display.header(direction, "length"))


def damper_elevations(verification: Verification, display: Display) -> Iterator[Picture]:
    """For each direction, every line of the plan that has dampers."""
    structure = verification.design.structure
    for direction in verification.directions:
        lines = _damper_lines(verification, direction)
        places = _places(structure, direction)
        for first in range(0, len(lines), _LINES_IN_A_FIGURE):
            shown = lines[first : first + _LINES_IN_A_FIGURE]
            columns = min(len(shown), 2)
            rows = math.ceil(len(shown) / 2)
            height = min(rows * _height(structure, 2, float(np.ptp(places[:, 0]))) + 0.4, 9.0)
            with canvas(rows, columns, height, wspace=0.08, hspace=0.45, left=0.1) as page:
                for at, (axes, numbers) in enumerate(zip(page.axes, shown, strict=False)):
                    _draw_line(axes, verification, direction, numbers, display)
                    _name_storeys(axes, structure, display.factor("length"), at % 2 == 0)
                    axes.update_datalim(display.factor("length") * places[:, ::2])
                    axes.autoscale_view()
                    axes.set_aspect("equal", adjustable="box")
                for unused in page.axes[len(shown) :]:
                    unused.set_axis_off()
                page.legend()
                yield Picture(page.svg(), f"The dampers along {direction} in elevation, by type.")


def worst_places_on_frame(verification: Verification, display: Display) -> Iterator[Picture]:
    """The worst place of each check, in the elevations and in plan. None without such checks."""
    structure = verification.design.structure
    scale = display.factor("length")
    at_place: dict[tuple[int, ...], list[tuple[str, Check]]] = {}
    for level, check in verification.checks_by_level:
        if check.points:
            at_place.setdefault(check.points, []).append((level, check))
    if not at_place:
        return
    places = scale * _places(structure, "x")
    drawn: dict[str, list[int]] = {d: [AXIS[d], 2] for d in structure.directions}
    if len(drawn) > 1:
        drawn["plan"] = [0, 1]
    height = _height(
        structure, max(len(drawn), 2), float(np.ptp(structure.plan_places, axis=0).max())
    )
    with canvas(1, len(drawn), max(height, 2.4), legend_rows=0, wspace=0.22, left=0.1) as page:
        for axes, (name, view) in zip(page.axes, drawn.items(), strict=True):
            draw_lines(axes, places[_frame_lines(structure)][..., view], style.FAINT, 0.6)
            if len(bearings := _isolator_places(structure, places)):
                _draw_isolators(axes, bearings[:, view])
            marks: dict[tuple[float, ...], list[str]] = {}
            for number, (points, checks) in enumerate(at_place.items(), start=1):
                colour = style.BLUE if all(check.ok for _, check in checks) else style.ORANGE
                own = places[list(points)][:, view]
                if len(points) <= 2:
                    axes.plot(*own.T, color=colour, lw=2.5)
                axes.plot(*own.mean(axis=0), "o", color=colour, ms=6, zorder=4)
                marks.setdefault(tuple(own.mean(axis=0).round(2)), []).append(str(number))
            for (x, y), numbers in marks.items():
                text = ", ".join(numbers)
                axes.annotate(text, (x, y), (4, 4), textcoords="offset points", weight="bold")
            axes.set_aspect("equal", adjustable="datalim")
            axes.set(title="Plan" if name == "plan" else f"Along {name}")
            axes.set(xlabel=display.header("x" if name == "plan" else name, "length"))
            axes.grid(False)
            if name != "plan":
                _name_storeys(axes, structure, scale, axes is page.axes[0])
        key = " ".join(
            f"{number}: {_check_names(checks)}."
            for number, checks in enumerate(at_place.values(), start=1)
        )
        key += " Diamonds are isolators." * bool(structure.frame.isolators)
        yield Picture(page.svg(), f"The worst places, in orange where a check fails. {key}")


def _check_names(checks: Iterable[tuple[str, Check]]) -> str:
    """Each title once, with the directions and the levels at which it has this place."""
    by_title: dict[str, list[str]] = {}
    for level, check in checks:
        by_title.setdefault(check.title, []).append(f"{level} {check.direction}".strip())
    return "; ".join(f"{title} ({', '.join(cases)})" for title, cases in by_title.items())
