"""The page of the velocity study."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np

from fivestep_core.sizing.direct import MAGNIFICATION_LINES
from verification.report.page.canvas import (
    BLUE,
    GREEN,
    GREY,
    INK,
    ORANGE,
    PURPLE,
    canvas,
    storey_axis,
)
from verification.report.page.document import Heading, Picture, ReportBlock, ReportTable, Text

_Rows = list[dict[str, Any]]


def _factors_picture(rows: _Rows, fit: dict[str, float]) -> Picture:
    periods = np.array([0.5, 5.5])
    lines = {
        "Our fit": (fit["slope"], fit["intercept"]),
        **{f"{year} line": line for year, line in MAGNIFICATION_LINES.items()},
    }
    with canvas(1, 3, 3.2, wspace=0.22, left=0.05) as page:
        for axes, key in zip(page.axes, "HLM", strict=True):
            for damping, colour in ((0.05, ORANGE), (0.15, GREEN), (0.3, BLUE)):
                own = [
                    (r["period"], r[key])
                    for r in rows
                    if r["frame"] == "uniform" and r["damping"] == damping
                ]
                axes.plot(*zip(*own, strict=True), "o", color=colour, label=f"{damping:.0%}")
            tapered = [(r["period"], r[key]) for r in rows if r["frame"] != "uniform"]
            axes.plot(*zip(*tapered, strict=True), ".", color=GREY, ms=2, zorder=1, label="Tapered")
            axes.set(title=key, xlabel="Period [s]", ylim=(0, None))
        for (label, line), style in zip(lines.items(), ("-", ":", "--"), strict=True):
            page.axes[2].plot(periods, np.polyval(line, periods), style, color=INK, label=label)
        page.legend()
        return Picture(
            page.svg(), "The factors at the first storey. Coloured points are the uniform frames."
        )


def _profiles_picture(rows: _Rows, frame: str, dampers: str) -> Picture:
    chosen = [r for r in rows if (r["frame"], r["dampers"], r["damping"]) == (frame, dampers, 0.3)][
        1::4
    ]
    with canvas(2, len(chosen), 4.6, wspace=0.28, left=0.06) as page:
        panels = (
            (name, factor, unit, row)
            for name, factor, unit in (("drift", 1e3, "mm"), ("velocity", 1, "m/s"))
            for row in chosen
        )
        for axes, (name, factor, unit, row) in zip(page.axes, panels, strict=True):
            for prefix, label, colour, style in (
                ("", "Total", ORANGE, "-"),
                ("first_mode_", "First mode", BLUE, "-"),
                ("predicted_", "Predicted, without M", PURPLE, "--"),
            ):
                axes.plot(
                    factor * row["profiles"][prefix + name],
                    np.arange(1, row["storeys"] + 1),
                    style,
                    color=colour,
                    label=label,
                )
            storey_axis(
                axes,
                [str(n + 1) for n in range(row["storeys"])],
                "Storey" if row is chosen[0] else "",
            )
            axes.set(
                xlabel=f"{name.capitalize()} [{unit}]",
                xlim=(0, None),
                title=f"T = {row['period']:.2f} s" if name == "drift" else "",
            )
            axes.locator_params(axis="x", nbins=3)
        page.legend()
        return Picture(
            page.svg(), f"Frames with {frame} stiffness and {dampers} dampers, at 30 % damping."
        )


def velocity_blocks(rows: _Rows, findings: dict[str, Any]) -> Iterator[ReportBlock]:
    """The findings beside the paper's, and the figures."""
    fit = findings["fit"]
    h = findings["H_at_5_s"]
    drift = findings["drift_from_higher_modes"]
    ours = (fit["slope"], fit["intercept"])
    theirs = MAGNIFICATION_LINES["2017"]
    yield Text(
        f"{findings['histories']} histories, half of them of the first mode alone, give M = "
        f"{ours[0]:.2f} T {ours[1]:+.2f}. To size with it, write magnification_fit = "
        f"[{ours[0]:.3f}, {ours[1]:.3f}] under [design]."
    )
    table = [
        *(
            [f"M at {t} s", f"{np.polyval(theirs, t):.2f}", f"{np.polyval(ours, t):.2f}"]
            for t in (1, 2, 3, 4, 5)
        ),
        ["H at 5 s, 5 % damping", "about 2.5", f"{h['0.05']:.2f}"],
        ["H at 5 s, 30 % damping", "about 1.8", f"{h['0.3']:.2f}"],
        [
            "Drift added by higher modes",
            "under 10%",
            f"{drift['mean']:.0%} on average, {drift['largest']:.0%} at most",
        ],
        [
            "M with dampers in proportion to stiffness",
            "-10% to -15%",
            f"{findings['M_with_proportional_dampers'] - 1:+.0%}",
        ],
    ]
    yield ReportTable(["Finding", "Palermo et al. (2017)", "Ours"], table)
    yield Heading("Figures")
    yield _factors_picture(rows, fit)
    yield _profiles_picture(rows, "uniform", "uniform")
    yield _profiles_picture(rows, "tapered (table)", "uniform")
    yield _profiles_picture(rows, "tapered (table)", "proportional")
