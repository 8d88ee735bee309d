"""The report of a tuning: direct against tuned, and the curve to choose from."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace

from fivestep_core.errors import listed
from interop.display import Display
from verification.analysis.responses.peaks import Peaks
from verification.report.order.schedule_tables import price_blocks, relief_and_limits_blocks
from verification.report.page.document import (
    Banner,
    Bullets,
    Heading,
    Picture,
    ReportBlock,
    ReportTable,
    Text,
)
from verification.report.step5.check_tables import verdict_checks
from verification.report.step5.csv_tables import result_tables
from verification.report.step5.rule_tables import code_summary
from verification.report.step5.summary import (
    schedule_heading,
    schedule_table,
    verdict,
)
from verification.step5.order.prices import price_text
from verification.step5.verdict.acceptance_rules import excused_text, performance_text
from verification.table import Column, Table, TableCells
from verification.tuning.result import CURVE_FACTORS, Tuning
from verification.tuning.trials import Trial


def _responses(tuning: Tuning) -> tuple[tuple[str, str, Callable[[Peaks], float]], ...]:
    """What the trials are compared by: a title, a kind of unit and a getter."""
    is_isolated = tuning.verification.design.structure.isolation is not None
    return (
        ("Isolator displacement", "displacement", lambda peaks: peaks.isolator_displacement)
        if is_isolated
        else ("Storey drift", "displacement", lambda peaks: peaks.drift.max()),
        ("Nominal acceleration", "acceleration", lambda peaks: peaks.largest_acceleration),
        ("Total base shear", "force", lambda peaks: peaks.base_shear),
    )


_TRIAL = (
    *(Column(key, kind="force") for key in ("total_force", "largest_force", "base_shear")),
    *map(Column, ("usage", "limiting", "drift_ratio")),
    *(Column(key, kind="acceleration") for key in ("peak_acceleration", "largest_acceleration")),
)


def _records(tuning: Tuning) -> str:
    found = tuning.confirmation
    if found.kind == "recorded":
        return f"{found.records} recorded motions from the library"
    matched = "fit the damped spectrum" if found.is_matched else "flatter dampers"
    return f"{found.records} artificial records that {matched}"


def _confirmed(tuning: Tuning) -> str:
    if not tuning.is_confirmed:
        return f"On the project's own records only: {_records(tuning)} do not confirm it."
    if not tuning.confirmation.is_unused:
        return (
            f"It passes {_records(tuning)}, but the search used those records, and no others were "
            "left."
        )
    return f"Confirmed on {_records(tuning)}, which the search did not use."


def _change(after: float, before: float) -> str:
    change = after / before - 1
    return f"{abs(change):.0%} {'less' if change < 0 else 'more'}"


def _trade_off(tuning: Tuning, display: Display) -> Text:
    """What the saving costs in each direction, since the worse one would hide the other."""
    sentences = []
    for direction, tuned in tuning.directions.items():
        parts = []
        for title, name, kind in (
            ("drift ratio", "drift_ratio", "drift ratio"),
            ("acceleration", "largest_acceleration", "acceleration"),
        ):
            before, after = tuned.direct.along_axis[name], tuned.tuned.along_axis[name]
            values = f"from {display.text(before, kind, 3)} to {display.text(after, kind, 3)}"
            parts.append(f"the largest {title} goes {values} ({after / before - 1:+z.0%})")
        sentences.append(f"Along {direction}, {' and '.join(parts)}.")
    return Text(
        "Against the direct design, at the design level and in the worst case: "
        + " ".join(sentences)
    )


def _rules(tuning: Tuning) -> Text:
    count = len(tuning.project.frame.dampers)
    changes = [
        f"{len(labels)} {done} ({listed(labels)})"
        for labels, done in ((tuning.removed, "removed"), (tuning.added, "added"))
        if labels
    ]
    price = ""
    if tuning.price is not None:
        currency = tuning.verification.schedule[0].currency
        price = f" By the catalogue they cost {price_text(tuning.price, currency)}."
    return Text(
        f"The design has {count} dampers{': ' if changes else ''}{'; '.join(changes)}. The search "
        f"minimised the {tuning.objective.replace('_', ' ')}, with a margin of "
        f"{100 * tuning.margin.kept:g}% on each limit and no damper under "
        f"{tuning.least_share:.0%} of the largest.{price}"
    )


def _basis(tuning: Tuning) -> Iterator[Text]:
    """The records that the results come from, and the margin that artificial ones need."""
    project, margin = tuning.project, tuning.margin
    if tuning.is_on_other_records:
        which = "a part of the library" if project.library else f"seed {project.motions.seed}"
        yield Text(
            f"Another set of records ({which}) asked more of the dampers than the first set. The "
            "tuned project has that set, and its results and ratings come from it."
        )
    if not margin.needed:
        return
    kind = "fit the damped spectrum" if project.motions.match_damped else "flatter dampers"
    covers = f"The margin of {100 * margin.kept:g}% is kept for that."
    if margin.kept < margin.needed:
        covers = (
            f"Your margin of {100 * margin.kept:g}% does not cover that: the margin needed is "
            f"{margin.needed:.0%}."
        )
    yield Text(
        f"The tuned project is verified and rated on artificial records that {kind}"
        f"{', and on its listed ones' if project.records else ''}. Under recorded motions alone, "
        f"the response may be up to {margin.shortfall:.0%} larger, as measured on four frames. "
        f"{covers} The ratings have no such margin. Tuning on a library of recorded motions "
        "does not need it, and may find smaller dampers."
    )


def _verdict(tuning: Tuning) -> Banner:
    if tuning.targets_met:
        total = _change(tuning.total_force("tuned"), tuning.total_force("direct"))
        largest = _change(tuning.largest_force("tuned"), tuning.largest_force("direct"))
        saving = (
            f"It has {total} total damper force than the direct design, and {largest} in one "
            "damper."
        )
        if tuning.overloads:
            saving = (
                "The catalogue's sizes are NOT confirmed: under the other records, "
                f"{'; '.join(tuning.overloads)}. {saving}"
            )
        results, verified = tuning.verification.results, verdict(tuning.verification)
        if performance_text(results.levels) and verified.tone == "plain":
            return replace(verified, detail=f"{verified.detail} {saving}")
        if excused := excused_text(results):
            saving += f" It has the one unacceptable response that the code allows: {excused}."
        return Banner("TARGETS MET", f"{_confirmed(tuning)} {saving}", "pass")
    judges = ("tuned", "confirmed") if tuning.confirmation.is_binding else ("tuned",)
    causes = [
        f"along {direction}, {trial.limiting} is {trial.worst:.2f} times its limit"
        for direction, tuned in tuning.directions.items()
        if (trial := max((getattr(tuned, name) for name in judges), key=lambda t: t.worst)).worst
        > 1
    ]
    if not causes:  # the cause is in the project, such as the level that rates the dampers
        verification = tuning.verification
        why = " ".join([verdict(verification).detail, *verification.diagnosis])
        return Banner("TARGETS NOT MET", f"The tuned project fails its verification. {why}", "fail")
    return Banner(
        "TARGETS NOT MET", f"This is the nearest design found: {'; '.join(causes)}.", "fail"
    )


def _trial_header(tuning: Tuning, display: Display) -> list[str]:
    responses = [display.header(title, kind) for title, kind, _ in _responses(tuning)]
    return [display.header("Total force", "force"), *responses, "Share of limit"]


def _trial_cells(tuning: Tuning, trial: Trial, display: Display) -> list[str]:
    responses = [
        display.number(read(trial.nominal), kind, 3) for _, kind, read in _responses(tuning)
    ]
    return [display.number(trial.total_force, "force"), *responses, f"{trial.worst:.3f}"]


def tuning_summary(tuning: Tuning, display: Display) -> Iterator[ReportBlock]:
    """The verdict, direct against tuned, and the tuned dampers with their checks."""
    yield _verdict(tuning)
    yield _trade_off(tuning, display)
    yield _rules(tuning)
    yield from _basis(tuning)
    yield code_summary(tuning.verification)
    rows = [
        [f"{direction}: {name}", trial.limiting, *_trial_cells(tuning, trial, display)]
        for direction, tuned in tuning.directions.items()
        for name, trial in (
            ("direct", tuned.direct),
            ("tuned", tuned.tuned),
            (f"tuned, other {tuning.confirmation.kind} records", tuned.confirmed),
        )
    ]
    header = ["Design", "Nearest target", *_trial_header(tuning, display)]
    yield ReportTable(header, rows, labels=2)
    yield schedule_heading(tuning.verification, "Tuned dampers")
    yield schedule_table(tuning.verification, display)
    yield from relief_and_limits_blocks(tuning.verification.schedule, display)
    yield from price_blocks(tuning.verification)
    yield from verdict_checks(tuning.verification, display)
    yield Text(tuning.verification.strength, is_caution=True)


def _curve_picture(tuning: Tuning, display: Display) -> Picture:
    from verification.report.page.canvas import DIRECTION_COLOURS, canvas

    with canvas(1, 3, 3.0, wspace=0.34, left=0.07) as page:
        for axes, (title, kind, read) in zip(page.axes, _responses(tuning), strict=True):
            for direction, tuned in tuning.directions.items():
                for trials, style, label in (
                    (tuned.curve, ".-", "tuned, scaled"),
                    ([tuned.tuned], "o", "tuned"),
                    ([tuned.direct], "s", "direct"),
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
    from verification.report.order.elevation_figures import damper_elevations

    yield Heading("Where the dampers go")
    yield from damper_elevations(tuning.verification, display)
    yield Heading("Choosing another point")
    yield _curve_picture(tuning, display)
    rows = [
        [direction, f"{factor:g}", *_trial_cells(tuning, trial, display)]
        for direction, tuned in tuning.directions.items()
        for factor, trial in zip(CURVE_FACTORS, tuned.curve, strict=True)
    ]
    yield ReportTable(["Along", "Factor on c", *_trial_header(tuning, display)], rows)
    yield Text(
        "These are quick trials at nominal properties, scaled to pass through the tuned design. "
        f"Sets of other records tried: {next(iter(tuning.directions.values())).confirmations}. If "
        "the design fails under a set, that set joins the search and a new set judges the result. "
        "results/report.html is the full verification of project.toml in this folder."
    )


def tuning_tables(tuning: Tuning, display: Display) -> TableCells:
    """The designs that the search went through, the tuned one at other sizes, and its results."""
    designs, curve = [], []
    for direction, entry in tuning.to_dict()["directions"].items():
        for name in ("direct", "searched", "tuned", "confirmed"):
            designs.append({"direction": direction, "design": name, **entry[name]})
        curve += [{"direction": direction, **trial} for trial in entry["curve"]]
    return {
        "designs": Table(Column("direction"), Column("design"), *_TRIAL).cells(designs, display),
        "curve": Table(Column("direction"), Column("factor"), *_TRIAL).cells(curve, display),
        **result_tables(tuning.verification, display),
    }
