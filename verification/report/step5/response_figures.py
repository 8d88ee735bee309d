"""Pictures of the records and of the response to them."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection

from fivestep_core.arrays import Floats, Indices
from fivestep_core.constants import AXIS, GRAVITY, Direction
from interop.display import Display
from verification.analysis.responses.catalogue import RESPONSES
from verification.analysis.responses.model_response import enveloped
from verification.design.design import Design
from verification.design.models import shaken_building
from verification.project.model_names import LINEAR, NONLINEAR
from verification.project.records import RecordKind, RecordSet
from verification.report.page import canvas as style
from verification.report.page.canvas import (
    MODEL_COLOURS,
    canvas,
    logarithmic_x,
    short_label,
    storey_axis,
)
from verification.report.page.document import Picture
from verification.step5.assessment.predictions import PREDICTION_TITLES
from verification.step5.cases import Shaking
from verification.step5.existing.element_results import responses_at
from verification.step5.running.design_level import DirectionResult
from verification.step5.verdict.measures import WorstPlaces

_PREDICTION_STYLES = {
    "isolated": (style.INK, "--"),
    "profile_a": (style.GREEN, "--"),
    "profile_b": (style.PURPLE, "--"),
    "mceer": (style.GOLD, ":"),
    "asce7_elf": (style.INK, "-."),
    "asce41_lsp": (style.INK, ":"),
}


def spectra_picture(
    records: RecordSet, kind: RecordKind, periods: Mapping[Direction, float]
) -> Picture:
    """The spectra of one kind of record against the target. `periods` govern, and are in s."""
    fit = records.fits[kind]
    record = records.records[0 if kind == "recorded" else -len(fit.spectra)]
    first = record.along
    t, rule = fit.periods[1:], fit.rule
    with canvas(1, 2, 3.0, width_ratios=[3, 2], wspace=0.22) as page:
        axes, sample = page.axes
        axes.axvspan(rule.low, rule.high, color="#f1f5f9", zorder=0, label="Range checked")
        each = [np.column_stack([t, row[1:] / GRAVITY]) for row in fit.spectra[:60]]
        axes.add_collection(
            LineCollection(each, colors=style.FAINT, linewidths=0.6, label="Records")
        )
        axes.plot(t, fit.target[1:] / GRAVITY, color=style.INK, label="Target")
        if rule.least_ratio != 1:
            least = rule.least_ratio * fit.target[1:] / GRAVITY
            axes.plot(
                t, least, "--", color=style.INK, lw=0.8, label=f"{rule.least_ratio:.0%} of target"
            )
        axes.plot(t, fit.mean[1:] / GRAVITY, color=style.ORANGE, label="Mean")
        if kind == "artificial" and (damped := records.damped_fit) is not None:
            at = f"at {records.damping:.0%}"
            axes.plot(t, damped.target[1:] / GRAVITY, ":", color=style.INK, label=f"Target {at}")
            axes.plot(t, damped.mean[1:] / GRAVITY, color=style.GREEN, lw=1, label=f"Mean {at}")
        for row, (direction, period) in enumerate(periods.items()):
            axes.axvline(period, color=style.BLUE, lw=0.7)
            place = (period, 0.03 + 0.07 * row)
            axes.annotate(
                f" T{direction}", place, xycoords=("data", "axes fraction"), color=style.BLUE
            )
        if (mode := records.range_modes.long) and mode.period > 1.01 * max(periods.values()):
            axes.axvline(mode.period, color=style.BLUE, lw=0.7, ls=":", label=f"Mode {mode.number}")
        logarithmic_x(axes)
        axes.set(xlabel="Period [s]", ylabel="Sa [g]", ylim=(0, None))
        sample.plot(first.times, first.acceleration / GRAVITY, color=style.INK, lw=0.4)
        sample.set(xlabel="Time [s]", ylabel="First record [g]")
        page.legend()
        shown = f"5 % spectra of the {records.called(kind)}"
        if record.across and rule.combination != "mean":
            pairs = f"{kind if len(records.fits) > 1 else 'record'} pairs"
            shown = f"5 % {'SRSS' if rule.srss else 'RotD100'} spectra of the {pairs}"
        return Picture(page.svg(), f"{shown} against the target, and the first record.")


def _from_zero(axes: Axes) -> tuple[float, float]:
    """Limits for x. There is no curve if every history collapsed."""
    return 0, 1.05 * axes.dataLim.x1 if axes.dataLim.x1 > 0 else 1


def _profile(
    axes: Axes, values: Floats, colour: str, line: str, label: str, shown: slice = slice(None)
) -> None:
    storeys = np.arange(1, len(values) + 1)[shown]
    values = values[shown]
    marker = "o" if line == "-" else "d" if len(values) == 1 else ""
    width = 1.7 if line == "-" else 1.1
    axes.plot(values, storeys, linestyle=line, marker=marker, color=colour, lw=width, label=label)


def worst_places_picture(design: Design, shaking: Shaking, display: Display) -> Picture:
    """Up the building: the worst column, the largest acceleration and the frame's shear."""
    places = WorstPlaces(shaken_building(design, shaking.direction))
    storeys = design.structure.storeys
    panels = (
        ("drift_ratio", "Largest drift ratio", "drift ratio"),
        ("largest_acceleration", "Largest acceleration", "acceleration"),
        ("storey_frame_shear", "Frame shear", "force"),
    )
    with canvas(1, 3, 3.1, wspace=0.3, left=0.1) as page:
        count = len(storeys)
        for axes, (name, title, kind) in zip(page.axes, panels, strict=True):
            for model in shaking.models:
                responses = responses_at(shaking.results, shaking.level, model)
                if name == "storey_frame_shear":
                    shears = enveloped(responses, RESPONSES[name].peaks_in)
                    values = shears.reshape(2, -1)[AXIS[shaking.direction]]
                else:
                    values = places.worst(RESPONSES[name], responses).by_storey
                    values = values if values[-1] > 0 else values[:-1]
                count = max(count, len(values))
                _profile(axes, display.factor(kind) * values, MODEL_COLOURS[model], "-", model)
            axes.set(xlabel=display.header(title, kind), xlim=_from_zero(axes))
        for axes in page.axes:
            for storey in set(range(count)) - set(range(count)[storeys.counted]):
                band = (storey + 0.5, storey + 1.5)
                axes.axhspan(*band, color="#f1f5f9", zorder=0, label="Not counted in the sizing")
            storey_axis(
                axes, design.structure.storey_names, "Storey" if axes is page.axes[0] else ""
            )
            axes.set_ylim(0.6, count + 0.4)
        page.legend()
        caption = (
            f"Along {shaking.direction} at {shaking.level.title}: the "
            f"{shaking.records.statistic} of the records' "
            "largest peaks in each storey."
        )
        if len(shaking.variants) > 1:
            caption += " UND and D-NL show the worst case in each storey. D-L is nominal."
        return Picture(page.svg(), caption)


def profiles_picture(design: Design, result: DirectionResult, display: Display) -> Picture:
    """Drift, velocity and acceleration up the building, with the predictions."""
    counted = design.structure.storeys.counted
    panels = (
        ("drift", "Storey drift", "displacement"),
        ("velocity", "Storey velocity", "velocity"),
        ("acceleration", "Floor acceleration", "acceleration"),
    )
    with canvas(1, 3, 3.3, wspace=0.3, left=0.1) as page:
        for axes, (name, title, kind) in zip(page.axes, panels, strict=True):
            factor = display.factor(kind)
            for model, response in result.models.items():
                values = getattr(response.judged, name)
                _profile(axes, factor * values, MODEL_COLOURS[model], "-", model)
            if name != "acceleration" and result.assessment.higher_modes:
                first = factor * getattr(result.assessment.higher_modes, name)
                _profile(axes, first, style.BLUE, ":", "D-L, one mode")
            for method, (colour, line) in _PREDICTION_STYLES.items():
                if name != "acceleration" and method in result.predictions:
                    predicted = factor * getattr(result.predictions[method], name)
                    _profile(axes, predicted, colour, line, PREDICTION_TITLES[method], counted)
            storey_axis(axes, design.structure.storey_names, "Storey" if name == "drift" else "")
            axes.set(xlabel=display.header(title, kind), ylim=(0.6, len(values) + 0.4))
            axes.set_xlim(_from_zero(axes))
        page.legend()
        caption = (
            f"Along {result.design.direction}: the {result.records.statistic} of the records' "
            "peaks at the centres of mass in the nominal case, with the predictions for D-NL. "
            "Accelerations are absolute."
        )
        return Picture(page.svg(), caption)


def loops_picture(design: Design, result: DirectionResult, display: Display) -> Picture:
    """Force against stroke of a few dampers, under the governing record."""
    stroke = display.factor("displacement")
    force = display.factor("force")
    with canvas(1, len(result.shown_dampers), 2.7, wspace=0.25) as page:
        for column, (axes, number) in enumerate(zip(page.axes, result.shown_dampers, strict=True)):
            for model in (LINEAR, NONLINEAR):
                traces = result.shown[model].traces
                loop = (
                    stroke * traces["stroke"][:, column],
                    force * traces["damper_force"][:, column],
                )
                axes.plot(*loop, color=MODEL_COLOURS[model], lw=0.5, label=model)
            storey = design.structure.storey_names[design.placement.storey(number)]
            title = f"{short_label(design.dampers[number].label)}, storey {short_label(storey, 10)}"
            axes.set(title=title, xlabel=display.header("Stroke", "displacement"))
        page.axes[0].set_ylabel(display.header("Force", "force"))
        page.legend()
        return Picture(page.svg(), f"Force against stroke under record “{result.governing.name}”.")


def extremes(values: Floats, stretches: int = 1500) -> Indices:
    """Where a long curve is least and largest in each stretch: all that a page can show."""
    size = -(-len(values) // stretches)
    by_stretch = np.pad(values, (0, -len(values) % size), mode="edge").reshape(-1, size)
    starts = np.arange(0, len(values), size)
    found = (starts + by_stretch.argmin(axis=1), starts + by_stretch.argmax(axis=1))
    return np.unique(np.concatenate([[0, len(values) - 1], *found]))


def histories_picture(result: DirectionResult, display: Display) -> Picture:
    """The roof, the base shear and the energies under the governing record."""
    with canvas(3, 1, 5.3, legend_rows=1, hspace=0.2, left=0.1) as page:
        roof, shear, energy = page.axes
        for axes, name, title, kind in (
            (roof, "displacement", "Roof", "displacement"),
            (shear, "base_shear", "Total base shear", "force"),
        ):
            for model, history in result.shown.items():
                values = display.factor(kind) * history.traces[name][:, 0]
                drawn = extremes(values)
                axes.plot(
                    history.times()[drawn],
                    values[drawn],
                    color=MODEL_COLOURS[model],
                    lw=0.7,
                    label=model,
                )
            axes.set(ylabel=display.header(title, kind), xlim=(0, result.governing.end))
        damped = result.shown[NONLINEAR]
        thinned = slice(None, None, 1 + len(damped.times()) // 500)
        times = damped.times()[thinned]
        parts = damped.traces["energy"][thinned].T
        parts = parts * display.factor("energy")
        parts_with = {"hinges": "hinge_force", "isolators": "isolator_force"}
        yielding = " and ".join(n for n, key in parts_with.items() if key in damped.peaks)
        yielding = yielding.capitalize() or "Hinges"
        layers = {
            "Dampers": (parts[1], "#f2b495"),
            yielding: (parts[5], "#c9a6dc"),
            "Inherent": (parts[2], "#b9c0c8"),
            "Strain and kinetic": (parts[3] + parts[4], "#9cc7ea"),
        }
        if not parts[5].any():
            del layers[yielding]
        amounts, colours = zip(*layers.values(), strict=True)
        energy.stackplot(times, *amounts, labels=layers, colors=colours)
        energy.plot(times, parts[0], color=style.INK, lw=0.8, label="Input")
        energy.set(xlabel="Time [s]", ylabel=display.header("Energy of D-NL", "energy"))
        energy.set_xlim(0, result.governing.end)
        page.legend()
        caption = f"Histories under record “{result.governing.name}”, and where its energy went."
        if fallen := [model for model, history in result.shown.items() if history.collapse]:
            caption += f" {' and '.join(fallen)} end at their collapse."
        return Picture(page.svg(), caption)
