"""Pictures of an incremental dynamic analysis."""

from __future__ import annotations

import math
from collections.abc import Mapping

import numpy as np
from matplotlib.axes import Axes

from fivestep_core.constants import Direction
from interop.display import Display
from verification.ida.limits import RATED_FORCE, RATED_STROKE
from verification.ida.result import IncrementalAnalysis, ModelCurves
from verification.project.model_names import NONLINEAR
from verification.report.page.canvas import BLUE, FAINT, GREEN, INK, MODEL_COLOURS, PURPLE, canvas
from verification.report.page.document import Picture

_RATING_COLOURS = {RATED_STROKE: BLUE, RATED_FORCE: PURPLE}
_PANELS_IN_A_ROW = 3


def _draw_curves(axes: Axes, model: ModelCurves, colour: str, in_g: float) -> None:
    for curve in model.curves:
        intensities = [0.0, *curve.standing]
        drifts = [0.0, *(curve.drift_ratio(at) or 0.0 for at in curve.standing)]
        if len(curve.standing) < len(curve.points):  # it collapses, which is a level line
            intensities.append(intensities[-1])
            drifts.append(curve.last_drift_ratio)
        axes.plot(
            100 * np.array(drifts),
            in_g * np.array(intensities),
            color=FAINT,
            lw=0.7,
            label="Records",
        )
    at_drifts, fractiles = model.fractiles
    for percent, values in fractiles.items():
        style, label = ("-", "Median") if percent == 50 else ("--", "16 and 84 %")
        axes.plot(
            100 * np.r_[0, at_drifts], in_g * np.r_[0, values], style, color=colour, label=label
        )


def curves_picture(
    analysis: IncrementalAnalysis, direction: Direction, display: Display
) -> Picture:
    """Every record's curve with their fractiles, bare beside damped."""
    models = analysis.directions[direction]
    in_g = display.factor("acceleration")
    reached = [max(c.standing, default=0.0) for model in models.values() for c in model.curves]
    top = 1.1 * in_g * max(float(np.percentile(reached, 95)), analysis.design_intensity(direction))
    with canvas(1, 2, 3.9, wspace=0.18) as page:
        for axes, (name, model) in zip(page.axes, models.items(), strict=True):
            _draw_curves(axes, model, INK, in_g)
            axes.axhline(
                in_g * analysis.design_intensity(direction), color=GREEN, lw=1, label="Design"
            )
            axes.set(title=name, xlim=(0, 100 * analysis.last_drift_ratio), ylim=(0, top))
            axes.set(xlabel="Largest drift ratio [%]", ylabel=display.header("Sa", "acceleration"))
        for key, colour in _RATING_COLOURS.items():
            if (rating := models[NONLINEAR].limits.get(key)) and rating.median < math.inf:
                page.axes[1].axhline(
                    in_g * rating.median, color=colour, ls=":", label=rating.limit.title
                )
        page.legend()
        caption = (
            f"Along {direction}, against Sa at {analysis.design.periods[direction]:.3g} s and 5 % "
            "damping. A level line is a collapse. The fractiles are of the intensity at each "
            "drift, and the ratings are at their median intensity."
        )
        return Picture(page.svg(), caption)


def _draw_fragility(axes: Axes, key: str, models: Mapping[str, ModelCurves], in_g: float) -> None:
    results = {name: one.limits[key] for name, one in models.items() if key in one.limits}
    known = np.concatenate([one.capacities for one in results.values()])
    intensities = np.linspace(0, 1.15 * known[np.isfinite(known)].max(), 200)[1:]
    for name, (limit, capacities, fragility) in results.items():
        reached = np.sort(capacities[np.isfinite(capacities)])
        colour = MODEL_COLOURS[name]
        shares = (np.arange(len(reached)) + 0.5) / len(capacities)
        axes.plot(in_g * reached, shares, "o", color=colour, ms=2)
        if fragility is not None:
            axes.plot(in_g * intensities, fragility.chance(intensities), color=colour, label=name)
        axes.set(title=limit.title, xlim=(0, in_g * intensities[-1]), ylim=(0, 1.02))


def fragility_picture(
    analysis: IncrementalAnalysis, direction: Direction, display: Display
) -> Picture | None:
    """A panel for each limit that has a fit; None if none has."""
    models = analysis.directions[direction]
    in_g = display.factor("acceleration")
    fitted = {
        key for one in models.values() for key, found in one.limits.items() if found.fragility
    }
    if not (keys := [key for key in models[NONLINEAR].limits if key in fitted]):
        return None
    rows = math.ceil(len(keys) / _PANELS_IN_A_ROW)
    columns = min(len(keys), _PANELS_IN_A_ROW)
    with canvas(rows, columns, 0.5 + 2.1 * rows, wspace=0.2, hspace=0.55) as page:
        for number, (axes, key) in enumerate(zip(page.axes, keys, strict=False)):
            _draw_fragility(axes, key, models, in_g)
            axes.axvline(
                in_g * analysis.design_intensity(direction), color=GREEN, lw=1, label="Design"
            )
            axes.set(
                xlabel=display.header("Sa", "acceleration"),
                ylabel="" if number % columns else "Chance",
            )
        for axes in page.axes[len(keys) :]:
            axes.set_visible(False)
        page.legend()
        return Picture(
            page.svg(), f"Along {direction}: the records' capacities, and lognormal fits."
        )
