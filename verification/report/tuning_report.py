"""The report of a tuning: direct against tuned, and the curve to choose from."""

from __future__ import annotations

from collections.abc import Callable, Iterator

from interop.display import Display
from verification.report.document import (
    Banner,
    Bullets,
    Heading,
    Picture,
    ReportBlock,
    ReportTable,
    Text,
)
from verification.report.summary import checks_table, schedule_table
from verification.step5.responses import Peaks
from verification.tuning.tune import CURVE_FACTORS, Tuning

_RESPONSES: tuple[tuple[str, str, Callable[[Peaks], float]], ...] = (
    ("Storey drift", "displacement", lambda peaks: peaks.drift.max()),
    ("Floor acceleration", "acceleration", lambda peaks: peaks.acceleration.max()),
    ("Total base shear", "force", lambda peaks: peaks.base_shear),
)


def _verdict(tuning: Tuning) -> Banner:
    change = tuning.total_force("tuned") / tuning.total_force("direct") - 1
    if tuning.targets_met:
        more = f"{abs(change):.0%} {'less' if change < 0 else 'more'}"
        return Banner(
            "TARGETS MET",
            f"Also on unused records, with {more} total damper force than the direct design.",
            "pass",
        )
    causes = [
        f"along {direction}, {trial.limiting} is {trial.worst:.2f} times its limit"
        for direction, one in tuning.directions.items()
        if (trial := max(one.tuned, one.confirmed, key=lambda t: t.worst)).worst > 1
    ]
    causes = causes or [
        f"along {c.direction}, a check fails: {c.title}"
        for c in tuning.verification.checks
        if not c.ok
    ]
    return Banner(
        "TARGETS NOT MET", f"This is the nearest design found: {'; '.join(causes)}.", "fail"
    )


def tuning_summary(tuning: Tuning, display: Display) -> Iterator[ReportBlock]:
    """The verdict, direct against tuned, and the tuned dampers with their checks."""
    yield _verdict(tuning)
    rows = [
        [
            f"{direction}: {name}",
            trial.limiting,
            display.number(trial.total_force, "force"),
            *(display.number(read(trial.nominal), kind, 3) for _, kind, read in _RESPONSES),
            f"{trial.worst:.3f}",
        ]
        for direction, one in tuning.directions.items()
        for name, trial in (
            ("direct", one.direct),
            ("tuned", one.tuned),
            ("tuned, unused records", one.confirmed),
        )
    ]
    header = [
        "Design",
        "Nearest target",
        display.header("Total force", "force"),
        *(display.header(t, k) for t, k, _ in _RESPONSES),
        "Share of limit",
    ]
    yield ReportTable(header, rows, labels=2)
    yield Heading("Tuned dampers", 3)
    yield schedule_table(tuning.verification, display)
    yield checks_table(tuning.verification, display)


def _curve_picture(tuning: Tuning, display: Display) -> Picture:
    from verification.report.canvas import DIRECTION_COLOURS, canvas

    with canvas(1, 3, 3.0, wspace=0.34, left=0.07) as page:
        for axes, (title, kind, read) in zip(page.axes, _RESPONSES, strict=True):
            for direction, one in tuning.directions.items():
                for trials, style, label in (
                    (one.curve, ".-", "tuned, scaled"),
                    ([one.tuned], "o", "tuned"),
                    ([one.direct], "s", "direct"),
                ):
                    forces = [display.factor("force") * trial.total_force for trial in trials]
                    values = [display.factor(kind) * read(trial.nominal) for trial in trials]
                    axes.plot(
                        forces,
                        values,
                        style,
                        color=DIRECTION_COLOURS[direction],
                        ms=4 if len(trials) > 1 else 7,
                        label=f"{direction}: {label}",
                    )
            axes.set(
                title=display.header(title, kind),
                xlabel=display.header("Total damper force", "force"),
                xlim=(0, None),
                ylim=(0, None),
            )
            axes.locator_params(axis="x", nbins=3)
        page.legend()
        return Picture(
            page.svg(), "What other sizes would give: every c of the tuned design times one factor."
        )


def tuning_blocks(tuning: Tuning, display: Display) -> Iterator[ReportBlock]:
    """The whole of tuning.html."""
    yield from tuning_summary(tuning, display)
    yield Bullets(tuning.warnings, warning=True)
    yield Heading("Choosing another point")
    yield _curve_picture(tuning, display)
    rows = [
        [
            direction,
            f"{factor:g}",
            display.number(trial.total_force, "force"),
            *(display.number(read(trial.nominal), kind, 3) for _, kind, read in _RESPONSES),
            f"{trial.worst:.3f}",
        ]
        for direction, one in tuning.directions.items()
        for factor, trial in zip(CURVE_FACTORS, one.curve, strict=True)
    ]
    yield ReportTable(
        [
            "Along",
            "Factor on c",
            display.header("Total force", "force"),
            *(display.header(t, k) for t, k, _ in _RESPONSES),
            "Share of limit",
        ],
        rows,
    )
    tries = " and ".join(f"{one.confirmations} along {d}" for d, one in tuning.directions.items())
    yield Text(
        f"Sets of unused records tried: {tries}. After a set fails, the search keeps a wider "
        "margin and a new set judges it. results/report.html is the full verification of "
        "project.toml in this folder."
    )
