"""Concrete frames after section 8 of Palermo et al. (2017): predicted over computed velocities."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import fivestep
from fivestep.studies.outcome import Study
from fivestep_core.errors import number_ranges
from verification.project.model_names import LINEAR
from verification.report.page.canvas import GREEN, INK, PURPLE, canvas, storey_axis
from verification.report.page.document import Picture, ReportBlock, ReportTable, Text

_STOREYS = (5, 10, 20, 30)
# From the top down, for five storeys each: beam-to-column ratios of EI from 1.5 to 0.33.
_COLUMN_SIDES = (0.51, 0.55, 0.60, 0.65, 0.70, 0.75)
_FLOOR_MASS = 90e3  # kg: 18 m by 5 m at 1 t/m2
_METHODS = {
    "profile_a": ("Profile A", GREEN),
    "profile_b": ("Profile B", PURPLE),
    "asce7_elf": ("ASCE 7 ELF", INK),
}


def _section(depth: float, width: float) -> fivestep.Section:
    return fivestep.shaped_section(
        f"{depth} x {width}", "rectangle", depth=depth, width=width, modulus=30e9, poisson=0.2
    )


def _ratios(
    storeys: int, spectrum: fivestep.Spectrum, motions: Sequence[fivestep.Motion], jobs: int | None
) -> list[dict[str, Any]]:
    sides = [_COLUMN_SIDES[(storeys - 1 - storey) // 5] for storey in range(storeys)]
    frame = fivestep.regular_frame(
        bays_x=[6.0] * 3,
        storey_heights=[3.0] * storeys,
        column=[_section(side, side) for side in sides],
        beam=_section(0.7, 0.3),
        floor_mass=_FLOOR_MASS,
    )
    design = fivestep.DesignOptions(damping=0.3, alpha=1.0, magnification="2017")
    project = fivestep.Project(
        frame, spectrum, design=design, bays=[("A2-0", "A3-0")], records=motions
    )
    result = fivestep.verify(project, engine="condensed", jobs=jobs).directions["x"]
    computed = result.models[LINEAR].mean.velocity
    return [
        {
            "storeys": storeys,
            "period": result.design.sizing.inputs.period,
            "storey": n + 1,
            "velocity": float(computed[n]),
            **{
                name: float(result.predictions[name].velocity[n] / computed[n]) for name in _METHODS
            },
        }
        for n in range(storeys)
    ]


def study_frames(
    spectrum: fivestep.Spectrum, motions: Sequence[fivestep.Motion], jobs: int | None
) -> Study:
    """Verify frames of 5 to 30 storeys, and set the predictions beside their velocities."""
    frames = [_ratios(storeys, spectrum, motions, jobs) for storeys in _STOREYS]
    with canvas(1, len(frames), 3.6, wspace=0.28, left=0.06) as page:
        for axes, rows in zip(page.axes, frames, strict=True):
            for name, (label, colour) in _METHODS.items():
                axes.plot(
                    [row[name] for row in rows],
                    [row["storey"] for row in rows],
                    color=colour,
                    label=label,
                )
            axes.axvspan(0, 1, color="#fbebe9", zorder=0, label="Unsafe")
            axes.set(
                title=f"T = {rows[0]['period']:.2f} s",
                xlabel="Predicted / computed",
                xlim=(0, None),
            )
            storey_axis(
                axes, [str(n + 1) for n in range(len(rows))], "Storey" if rows is frames[0] else ""
            )
        page.legend()
        picture = Picture(
            page.svg(), "Peak storey velocities of D-L at 30 % damping. Profiles A and B include M."
        )
    ranges = [
        {name: [f(row[name] for row in rows) for f in (min, max)] for name in _METHODS}
        for rows in frames
    ]
    unsafe = [[row["storey"] for row in rows if row["asce7_elf"] < 1] for rows in frames]
    cells = [
        [
            str(len(rows)),
            f"{rows[0]['period']:.2f}",
            *(f"{low:.2f} to {high:.2f}" for low, high in spans.values()),
            number_ranges(below) or "none",
        ]
        for rows, spans, below in zip(frames, ranges, unsafe, strict=True)
    ]
    blocks: list[ReportBlock] = [
        Text(
            "The paper finds profile A at 1 to 2.5 times the computed velocity, and ELF safe at "
            "the bottom and top but unsafe over the middle. It gives no masses, modulus or "
            "column sizes, so ours are stand-ins."
        ),
        ReportTable(
            ["Storeys", "Period [s]", *(label for label, _ in _METHODS.values()), "ELF unsafe in"],
            cells,
        ),
        picture,
    ]
    findings = {
        "frames": [
            {"storeys": n, **spans, "elf_unsafe": below}
            for n, spans, below in zip(_STOREYS, ranges, unsafe, strict=True)
        ]
    }
    return Study(
        "Storey velocities in concrete frames",
        findings,
        {"frames": [row for rows in frames for row in rows]},
        blocks,
    )
