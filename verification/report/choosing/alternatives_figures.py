"""The designs and the bare frame as bars, at each hazard level."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from matplotlib.axes import Axes

from interop.display import Display
from verification.choosing.values import AT_LEAST, NOT_RUN, QUANTITIES, Outcome, Quantity, Value
from verification.report.page.canvas import BLUE, GOLD, GREEN, GREY, INK, ORANGE, PURPLE, canvas
from verification.report.page.document import Picture

_DRAWN = [own for own in QUANTITIES if own.has_axes]
_COLOURS = (BLUE, GREEN, PURPLE, GOLD, INK)
_LONGEST_LABEL = 26

Columns = Sequence[tuple[str, Outcome | None]]


def _label(title: str) -> str:
    """Long names often differ only at one end, so the middle is cut."""
    text = "".join(filter(str.isprintable, title))
    half = _LONGEST_LABEL // 2
    return text if len(text) <= _LONGEST_LABEL else f"{text[: half - 1]}…{text[-half:]}"


def _value(outcome: Outcome | None, quantity: Quantity) -> Value:
    return Value(None, NOT_RUN) if outcome is None else outcome.largest(quantity.key)


def _bars(
    axes: Axes, columns: Columns, designs: int, quantity: Quantity, display: Display
) -> float:
    """Draw one quantity at one level, and return its longest bar."""
    factor = display.factor("drift ratio" if quantity.kind == "percent" else quantity.kind)
    bare, longest = len(columns) - designs, 0.0
    for row, (_, outcome) in enumerate(columns):
        value, status = _value(outcome, quantity)
        if value is None:
            axes.text(
                0, row, f"\N{NO-BREAK SPACE}{status}", va="center", color=ORANGE, fontweight="bold"
            )
            continue
        colour = GREY if row < bare else _COLOURS[(row - bare) % len(_COLOURS)]
        axes.barh(row, factor * value, 0.7, color=colour, alpha=0.45 if status else 1.0)
        text = "≥ " * (status == AT_LEAST) + display.number(value, quantity.kind, 3)
        axes.text(factor * value, row, f"\N{NO-BREAK SPACE}{text}", va="center")
        longest = max(longest, factor * value)
    axes.set_ylim(len(columns) - 0.4, -0.6)
    return longest


def levels_picture(levels: Mapping[str, Columns], designs: int, display: Display) -> Picture:
    """Drift, acceleration and base shear. The last `designs` columns of each level are designs."""
    counts = [len(columns) for columns in levels.values()]
    height = 0.2 + sum(0.45 + 0.24 * count for count in counts)
    layout = {"left": 0.26, "bottom": 0.1 / height, "wspace": 0.08, "height_ratios": counts}
    spacing = 0.45 / (0.24 * sum(counts) / len(counts))
    with canvas(len(levels), len(_DRAWN), height, 1, hspace=spacing, **layout) as sheet:
        for place, quantity in enumerate(_DRAWN):
            panels = sheet.axes[place :: len(_DRAWN)]
            longest = 0.0
            for axes, (level, columns) in zip(panels, levels.items(), strict=True):
                longest = max(longest, _bars(axes, columns, designs, quantity, display))
                labels = [_label(title) if place == 0 else "" for title, _ in columns]
                axes.set_yticks(range(len(columns)), labels)
                axes.set_title(display.heading(quantity.title, quantity.kind), loc="left")
                if place == 0:
                    style = {"ha": "right", "va": "bottom", "fontweight": "bold"}
                    axes.text(-0.05, 1.04, _label(level), style, transform=axes.transAxes)
            for axes in panels:
                axes.set(xlim=(0, 1.35 * longest or 1), xticks=[])
                axes.spines["bottom"].set_visible(False)
                axes.grid(False)
        caption = (
            "At each hazard level, along the worse axis. Shorter is better. Where there is no "
            "bar, the word gives the reason."
        )
        return Picture(sheet.svg(), caption)
