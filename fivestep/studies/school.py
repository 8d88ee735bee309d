"""The stand-in school by three methods, beside Trombetti et al. (2015), Tables 3 to 9."""

from __future__ import annotations

from dataclasses import replace
from typing import Any, Literal

import numpy as np

import fivestep
from fivestep.demo import school_folder
from fivestep.studies.outcome import Study
from verification.project.model_names import BARE, LINEAR, NONLINEAR
from verification.report.page.canvas import BLUE, GREY, ORANGE, canvas
from verification.report.page.document import Heading, Picture, ReportBlock, ReportTable, Text

# SAP2000's means in kN, along x and y, by method, model and quantity.
_PUBLISHED: dict[tuple[Literal["direct", "mceer", "original"], str, str], tuple[int, int]] = {
    ("direct", BARE, "base shear"): (9777, 5258),
    ("direct", LINEAR, "base shear"): (3661, 1870),
    ("direct", NONLINEAR, "base shear"): (2618, 2104),
    ("mceer", LINEAR, "base shear"): (4064, 2189),
    ("mceer", NONLINEAR, "base shear"): (3400, 2269),
    ("original", NONLINEAR, "base shear"): (3575, 2490),
    ("direct", LINEAR, "damper force"): (425, 306),
    ("direct", NONLINEAR, "damper force"): (580, 427),
    ("mceer", LINEAR, "damper force"): (383, 270),
    ("mceer", NONLINEAR, "damper force"): (430, 312),
}


def _rows(jobs: int | None) -> list[dict[str, Any]]:
    project = fivestep.load_project(school_folder())
    rows = []
    results = {
        method: fivestep.verify(
            replace(
                project,
                design=fivestep.DesignOptions(
                    damping=0.3, alpha=0.15, profile="B", magnification="none", method=method
                ),
            ),
            engine="condensed",
            jobs=jobs,
        )
        for method in dict.fromkeys(key[0] for key in _PUBLISHED)
    }
    for (method, model, quantity), values in _PUBLISHED.items():
        bare_values = _PUBLISHED["direct", BARE, "base shear"]
        for (direction, result), paper, paper_bare in zip(
            results[method].directions.items(), values, bare_values, strict=True
        ):
            peaks = result.models[model].mean
            bare = result.bare.mean
            shear = quantity == "base shear"
            ours = (
                {"frame shear": peaks.frame_shear, "total shear": peaks.base_shear}
                if shear
                else {quantity: peaks.damper_force}
            )
            for name, value in ({quantity: peaks.base_shear} if model == BARE else ours).items():
                rows.append(
                    {
                        "method": method,
                        "model": model,
                        "direction": direction,
                        "quantity": name,
                        "paper [kN]": paper,
                        "ours [kN]": value / 1e3,
                        "difference": value / 1e3 / paper - 1,
                        "paper's reduction": paper / paper_bare if shear else None,
                        "our reduction": value / bare.base_shear if shear else None,
                    }
                )
    return rows


def _picture(rows: list[dict[str, Any]]) -> Picture:
    with canvas(1, 2, 3.0) as page:
        for axes, direction in zip(page.axes, "xy", strict=True):
            own = [
                row for row in rows if row["direction"] == direction and row["model"] == NONLINEAR
            ]
            frame, total = (
                [row for row in own if row["quantity"] == name]
                for name in ("frame shear", "total shear")
            )
            series = (
                ("Paper", GREY, frame, "paper [kN]"),
                ("Ours, frame", BLUE, frame, "ours [kN]"),
                ("Ours, total", ORANGE, total, "ours [kN]"),
            )
            for offset, (label, colour, chosen, key) in enumerate(series, start=-1):
                axes.bar(
                    np.arange(3) + 0.27 * offset,
                    [row[key] for row in chosen],
                    0.25,
                    color=colour,
                    label=label,
                )
            axes.set_xticks(range(3), [row["method"] for row in frame])
            axes.set(title=f"Along {direction}", ylabel="Base shear of D-NL [kN]")
        page.legend()
        return Picture(page.svg(), "The paper does not say which of the two shears it reports.")


def study_school(jobs: int | None) -> Study:
    """Verify the school by each method, and set its means beside the paper's."""
    rows = _rows(jobs)
    cells = [
        [
            *list(row.values())[:4],
            f"{row['paper [kN]']}",
            f"{row['ours [kN]']:.0f}",
            f"{row['difference']:+.0%}",
            *(f"{value:.2f}" if value else "" for value in list(row.values())[7:]),
        ]
        for row in rows
    ]
    blocks: list[ReportBlock] = [
        Text(
            "The papers give no bays, storey heights, brace stiffness or records, so this is a "
            "stand-in frame under our own seven records. Its mode along x is at 0.52 s, where the "
            "real school's is at 0.45 s. The differences may come from the stand-in frame as much "
            "as from the program."
        ),
        Heading("Means of the peaks"),
        ReportTable([name.capitalize().replace("kn", "kN") for name in rows[0]], cells, labels=4),
        _picture(rows),
    ]
    return Study("The school, by three methods", {"rows": rows}, {"school": rows}, blocks)
