"""The first screen: verdict, checks, damper schedule and warnings. The terminal shows it too."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator

from fivestep_core.ledger import warnings_in
from interop.display import Display
from verification.design.layout import building_summary
from verification.report.existing.assessment_report import assessment_summary
from verification.report.order.loss_tables import loss_blocks
from verification.report.order.schedule_tables import (
    price_blocks,
    relief_and_limits_blocks,
    schedule_status,
    storey_names_column,
)
from verification.report.page.document import (
    Banner,
    Bullets,
    Heading,
    ReportBlock,
    ReportTable,
    Text,
)
from verification.report.step5.check_tables import verdict_checks
from verification.report.step5.isolation_report import isolation_summary
from verification.report.step5.rule_tables import code_summary
from verification.report.strength.strength_tables import strength_summary
from verification.step5.order.schedule import BRACE_TYPE, SCHEDULE, ScheduleLine
from verification.step5.verdict.acceptance_rules import excused_text, performance_text
from verification.step5.verdict.check import Check
from verification.step5.verdict.damper_loss import DAMPER_LOSS
from verification.step5.verdict.device_limits import DEVICE_LIMITS, StatedLimitCheck
from verification.step5.verdict.measures import is_target
from verification.step5.verdict.structure_limits import FAILURES
from verification.step5.verification import Verification
from verification.table import Table

_MOST_SCHEDULE_ROWS = 6


def _places(checks: Iterable[tuple[str, Check]], is_counted: Callable[[Check], bool]) -> str:
    """Where the counted checks fail, as in "along x, and along x and y at SLC"."""
    by_level: dict[str, dict[str, None]] = {}
    for level, check in checks:
        if is_counted(check) and not check.ok:
            by_level.setdefault(level, {})[check.direction] = None
    return ", and ".join(
        f"along {' and '.join(directions)}" + (f" at {level}" if level else "")
        for level, directions in by_level.items()
    )


def _is_of_target(check: Check) -> bool:
    return is_target(check.name) and not check.mode


def _performance_banner(verification: Verification, performance: str, judged_on: str) -> Banner:
    """Where no check fails, under a code with performance levels."""
    needed = (own for own in verification.rules if own.name in ("performance", "force_controlled"))
    if gaps := [f"{rule.found}." for rule in needed if rule.met is None]:
        detail = (
            f"No check fails, on {judged_on}, but the code's performance levels are not shown to "
            f"be met. {' '.join(gap[0].upper() + gap[1:] for gap in dict.fromkeys(gaps))}"
        )
        return Banner("ANALYSED", detail, "plain")
    has_targets = any(_is_of_target(check) for _, check in verification.checks_by_level)
    also = ", and every target" if has_targets else ""
    return Banner("PASS", f"The frame meets {performance}{also}, on {judged_on}.", "pass")


def verdict(verification: Verification) -> Banner:
    """PASS, FAIL or ANALYSED, and on what."""
    checks = verification.checks_by_level
    failed = [check for _, check in checks if not check.ok]
    first = next(iter(verification.directions.values())).records
    count = first.count
    judged_on = f"the {first.statistic} of {count} {'records' if count > 1 else 'record'}"
    if any(note.kind == "unsupported" for note in verification.notes):
        judged_on += "; part of the model was left out (see the warnings)"
    if any(check.numerical for check in failed):
        return Banner(
            "FAIL", "A check of the analysis failed: do not rely on these results.", "fail"
        )
    if failed:
        missed = _places(checks, _is_of_target)
        causes = [f"A target is missed {missed}, on {judged_on}."] if missed else []
        for mode in dict.fromkeys(check.mode for check in failed if check.mode):
            own = [(level, check) for level, check in checks if check.mode == mode]
            causes.append(f"{FAILURES[mode].what} {_places(own, lambda _: True)}.")
        if stated := _places(checks, lambda check: isinstance(check, StatedLimitCheck)):
            causes.append(f"A damper reaches its stroke limit or its strength {stated}.")
        elif beyond := _places(checks, lambda check: check.name == DEVICE_LIMITS):
            causes.append(f"A damper exceeds its ratings {beyond}.")
        if with_loss := _places(checks, lambda check: check.name == DAMPER_LOSS):
            causes.append(f"With one damper lost, a check fails {with_loss}.")
        if fallen := _places(checks, lambda check: check.name == "collapse"):
            causes = [f"The frame collapses {fallen}, with its dampers."]
        if missing := verification.design.missing_levels:
            causes.append(f"The project has no level {' or '.join(own.name for own in missing)}.")
        elif any(check.name.startswith("code_") for check in failed):
            causes.append("The project breaks a rule of its code.")
        if any(check.name.startswith("catalogue") for check in failed):
            causes.append("A size from the catalogue is too small for its demands.")
        if any(check.name == "towers" for check in failed):
            causes.append("Towers that sway apart cannot be sized or judged as one building.")
        return Banner("FAIL", " ".join(causes), "fail")
    if excused := excused_text(verification.results):
        judged_on += f", with the one unacceptable response that the code allows: {excused}"
    if verification.design.isolators is not None:
        judged_on += "; the isolators themselves are not judged"
    if performance := performance_text(verification.results.levels):
        return _performance_banner(verification, performance, judged_on)
    if not any(_is_of_target(check) for _, check in checks):
        judged = "nothing is"
        if any(check.mode for _, check in checks):
            judged = "only the structure's capacities are"
        detail = f"No target is set, so {judged} judged. Values are {judged_on}."
        return Banner("ANALYSED", detail, "plain")
    return Banner("PASS", f"Every target is met, on {judged_on}.", "pass")


def schedule_table(verification: Verification, display: Display) -> ReportTable:
    """Each type of damper, with its law and the ratings that it is ordered with."""
    design = verification.design

    def name(line: ScheduleLine) -> str:
        return f"{line.name} ({line.size_name})" if line.size_name else line.name

    def stroke(line: ScheduleLine) -> str:
        each_way = "±" if line.rated.stroke >= 0 else ""
        return each_way + display.number(line.rated.stroke, "displacement", 3)

    table = Table(
        SCHEDULE["type"]._replace(get=name),
        SCHEDULE["direction"],
        storey_names_column(design.structure),
        *[BRACE_TYPE] * bool(design.frame.chevrons),
        *SCHEDULE.only("count", "c", "alpha", "k").columns,
        SCHEDULE["rated_force"]._replace(title="Rated force"),
        SCHEDULE["rated_stroke"]._replace(title="Rated stroke", get=stroke),
        SCHEDULE["rated_velocity"]._replace(title="Rated velocity"),
    )
    on_chevrons = "; on a chevron, of the device alone" if design.frame.chevrons else ""
    caption = (
        f"k is the stiffness of the device and its brace together{on_chevrons}. The ratings cover "
        f"the demands at {design.rating_level.title}, times their factors."
    )
    k_of = {damper.label: damper.law.k for damper in design.dampers}
    if any(k_of[at] < 0.999 * line.law.k for line in verification.schedule for at in line.dampers):
        caption += " Where the braces of a type differ, k is that of the stiffest."
    labels = 3 + bool(design.frame.chevrons)
    return ReportTable.of(table, verification.schedule, display, caption, labels=labels)


def schedule_heading(verification: Verification, title: str) -> Heading:
    """The schedule's heading. It says what the numbers are, as the terminal prints no captions."""
    status = f" ({schedule_status(verification)})" if verification.provisional else ""
    text = f"{title}, rated at {verification.design.rating_level.title}{status}"
    return Heading(text, 3, bookmark=title)


def order_itself(verification: Verification, display: Display) -> Iterator[ReportBlock]:
    """All that the order lists: the schedule with its status, and the dampers of each type."""
    lines = verification.schedule
    count = sum(len(line.dampers) for line in lines)
    yield Text(f"The order is for {count} dampers. Status: {schedule_status(verification)}.")
    yield schedule_table(verification, display)
    yield from relief_and_limits_blocks(lines, display)
    yield from price_blocks(verification)
    if stepped := warnings_in(note for note in verification.notes if note.topic == "stepped up"):
        yield Bullets(stepped, warning=True)
    rows = [[line.name, ", ".join(line.dampers)] for line in lines]
    caption = "The sheet “dampers” of schedule.xlsx has the two joints of each damper."
    yield ReportTable(["Type", "Dampers"], rows, caption, labels=2)


def other_warnings(verification: Verification) -> list[str]:
    """The warnings that the diagnosis does not hold."""
    return warnings_in(note for note in verification.notes if note.topic != "diagnosis")


def summary_blocks(
    verification: Verification, display: Display, with_warnings: bool = True
) -> list[ReportBlock]:
    """The first screen. The terminal prints the warnings itself, and so goes without."""
    lines = verification.schedule
    heading = schedule_heading(verification, "Damper schedule")
    schedule: list[ReportBlock] = [heading, schedule_table(verification, display)]
    schedule += relief_and_limits_blocks(lines, display)
    schedule += price_blocks(verification)
    checks: list[ReportBlock] = [Heading("Checks", 3, bookmark="Checks")]
    checks += (*verdict_checks(verification, display), code_summary(verification))
    if summary := " ".join(building_summary(verification.design.structure)):
        checks.append(Text(summary))
    checks += isolation_summary(verification, display)
    checks += strength_summary(verification, display)
    checks += assessment_summary(verification, display)
    checks += loss_blocks(verification, display)
    if diagnosis := verification.diagnosis:
        checks += [Heading("Why, and what to try", 3), Bullets(diagnosis, warning=True)]
    warnings: list[ReportBlock] = []
    if with_warnings and (others := other_warnings(verification)):
        warnings = [Heading("Warnings", 3), Bullets(others, warning=True)]
    # A long schedule must not push the warnings off the first screen.
    rest = schedule + warnings if len(lines) <= _MOST_SCHEDULE_ROWS else warnings + schedule
    return [verdict(verification), *checks, *rest]
