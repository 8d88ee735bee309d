"""The look of every figure, and its conversion to SVG."""

from __future__ import annotations

import io
import math
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FixedLocator, FuncFormatter, MaxNLocator, NullLocator

from verification.project.model_names import BARE, LINEAR, NONLINEAR

INK, GREY, FAINT = "#1c232b", "#7b8590", "#c9ced4"
BLUE, ORANGE, GREEN, PURPLE, GOLD = "#0b66b3", "#d1490f", "#14855f", "#8a4fa8", "#b8890a"
MODEL_COLOURS = {BARE: GREY, LINEAR: BLUE, NONLINEAR: ORANGE}
DIRECTION_COLOURS = {"x": ORANGE, "y": BLUE}

_WIDTH = 7.6  # inches: the text width of A4, near enough
_STYLE: Any = {
    "font.size": 8.5,
    "font.family": "DejaVu Sans",
    "axes.titlesize": 9,
    "axes.titley": 1.0,  # a fixed place spares a costly search
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.edgecolor": GREY,
    "axes.grid": True,
    "axes.axisbelow": True,
    "grid.color": "#e8ebee",
    "lines.linewidth": 1.4,
    "lines.markersize": 3.5,
    "legend.frameon": False,
    "path.simplify_threshold": 0.3,
    "svg.fonttype": "none",
    "svg.hashsalt": "fivestep",
    "text.parse_math": False,  # a label may hold a dollar sign
}


class Canvas:
    """A row or grid of axes at fixed margins, with room for one legend on top."""

    def __init__(
        self, rows: int, columns: int, height: float, legend_rows: int, **layout: Any
    ) -> None:
        self.figure = Figure(figsize=(_WIDTH, height))
        top = self._top_of_axes(legend_rows)
        margins = {"left": 0.085, "right": 0.985, "top": top, "bottom": 0.45 / height}
        spacing = {"wspace": 0.3, "hspace": 0.4, **margins, **layout}
        self._grid = self.figure.add_gridspec(rows, columns, **spacing)
        self.axes: list[Axes] = list(self._grid.subplots(squeeze=False).ravel())
        for axes in self.axes:
            for axis in (axes.xaxis, axes.yaxis):
                axis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10]))

    def _top_of_axes(self, legend_rows: int) -> float:
        return 1 - (0.28 + 0.2 * legend_rows) / self.figure.get_figheight()

    def legend(self, columns: int = 8) -> None:
        """One legend above all the axes, with each label once, in as many rows as it needs."""
        entries = {
            label: handle
            for axes in self.axes
            for handle, label in zip(*axes.get_legend_handles_labels(), strict=True)
        }
        if not entries:
            return
        for rows in range(math.ceil(len(entries) / columns), len(entries) + 1):
            legend = self.figure.legend(
                entries.values(),
                entries,
                loc="upper center",
                ncols=math.ceil(len(entries) / rows),
                columnspacing=1.3,
            )
            with warnings.catch_warnings(action="ignore"):  # as in `svg`
                width = legend.get_window_extent().width
            if width <= self.figure.bbox.width or rows == len(entries):
                break
            legend.remove()
        if rows > 1:
            self._grid.update(top=self._top_of_axes(rows))
            for index, axes in enumerate(self.axes):
                axes.set_subplotspec(self._grid[index])

    def svg(self) -> bytes:
        """The figure, the same to the byte on every run."""
        data = io.BytesIO()
        with warnings.catch_warnings(action="ignore"):  # the browser has the glyphs that we lack
            self.figure.savefig(
                data, format="svg", dpi=200, metadata={"Date": None, "Creator": None}
            )
        return data.getvalue().replace(b"'DejaVu Sans'", b"'Segoe UI', Arial, sans-serif")


@contextmanager
def canvas(
    rows: int = 1, columns: int = 1, height: float = 3.0, legend_rows: int = 1, **layout: Any
) -> Iterator[Canvas]:
    """Draw inside the block: the style holds only there, and the user's own is left alone."""
    with matplotlib.rc_context(_STYLE):
        yield Canvas(rows, columns, height, legend_rows, **layout)


def logarithmic_x(axes: Axes) -> None:
    """Make the x axis logarithmic, with plain numbers at 1, 2 and 5."""
    axes.set_xscale("log")
    ticks = [m * 10.0**e for e in range(-3, 4) for m in (1, 2, 5)]
    axes.xaxis.set_major_locator(FixedLocator(ticks))
    axes.xaxis.set_minor_locator(NullLocator())
    axes.xaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))


def short_label(text: str, most: int = 24) -> str:
    """A user's label as a figure can hold it."""
    return "".join(filter(str.isprintable, text))[:most]


def storey_axis(axes: Axes, names: Sequence[str], title: str = "Storey") -> None:
    """Put the storeys with these names on the y axis, from 1."""
    shown = range(len(names), 0, -(1 + len(names) // 13))
    axes.set_yticks(shown, [short_label(names[n - 1], 10) for n in shown])
    axes.set_ylabel(title if all(map(str.isdigit, names)) else "")
