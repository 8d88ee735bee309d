"""The damper schedule that a manufacturer quotes from."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from fivestep_core.errors import listed
from fivestep_core.structure.structure import Structure
from interop.display import Display
from interop.tables.writer import Cell
from verification.report.page.document import ReportBlock, ReportTable, Text
from verification.step5.order.prices import order_price, price_text
from verification.step5.order.ratings import DEMAND_KINDS, least_stroke
from verification.step5.order.schedule import (
    BRACE_TYPE,
    FORCES_IN_TEST,
    SCHEDULE,
    SCHEDULE_EXTRAS,
    SCHEDULE_PRICES,
    TEST_VELOCITIES,
    ScheduleLine,
)
from verification.step5.verification import Verification
from verification.table import Column, Table

_FACTOR_KEYS = {"force_tolerance", "velocity_factor", "stroke_factor"}


def schedule_status(verification: Verification) -> str:
    """Whether the schedule may be ordered from, in a few words."""
    if reason := verification.provisional:
        return f"PROVISIONAL, not for ordering: {reason}"
    return "for the engineer's approval"


def factor_rule(verification: Verification) -> str:
    """The factors on the demands, in words."""
    design, level = verification.design, verification.device_level
    rules, where = design.device_rules, "the design level"
    if level is not None:
        where = f"{level.level.name}, {level.level.strength(design):.3g} times the design level"
    rule = f"{rules.title}: the demands are those at {where}. "
    if rules.by_redundancy:
        rule += (
            f"Stroke and velocity of all dampers are times {rules.velocity_factor:g} if any storey "
            "has fewer than four, or fewer than two on a side; the force follows as the power α."
        )
        if rules.redundant_factor != 1:
            rule += f" Otherwise they are times {rules.redundant_factor:g}."
    else:
        tolerance = f"{rules.force_tolerance + rules.temperature_tolerance:g}"
        if rules.temperature_tolerance:
            tolerance += f" ({rules.temperature_tolerance:g} of it for temperature)"
        rule += (
            f"The force is times (1 + t_d) {rules.velocity_factor:g}^α with t_d = "
            f"{tolerance}, the velocity times {rules.velocity_factor:g}, and the "
            f"stroke times {rules.stroke_factor:g}."
        )
    if any(damper.relief_force for damper in design.dampers):
        rule += (
            " For an oil damper, the force of its own law at the factored velocity takes the place "
            "of the power α."
        )
    if (gamma_x := design.project.schedule.gamma_x) != 1 or rules.has_gamma_x:
        rule += f" The stroke is also times the reliability factor gamma_x = {gamma_x:g}."
    given = design.project.schedule.model_dump(exclude_none=True, include=_FACTOR_KEYS)
    changed = ", ".join(f"{name} = {value}" for name, value in given.items())
    return rule + (
        f" The project sets {changed}." if changed else " [schedule] changes each factor."
    )


def storey_names_column(structure: Structure) -> Column:
    """The model's own names for the storeys of each line of a schedule."""
    return Column(
        "storey_names",
        "Storeys",
        get=lambda line: structure.storey_ranges(n - 1 for n in line.storeys),
    )


def schedule_rows(verification: Verification, display: Display) -> list[list[Cell]]:
    """The header and the rows of schedule.csv."""
    names = storey_names_column(verification.design.structure)
    table = SCHEDULE.adding(
        Column("factors", get=lambda _: factor_rule(verification)), after="dampers"
    ).adding(
        Column("status", get=lambda _: schedule_status(verification)),
        # Excel would take "1-3" for a date.
        names._replace(get=lambda line: re.sub(r"^(\d+)-", r"\1 to ", names.value(line))),
        *SCHEDULE_EXTRAS.filled_in(verification.schedule).columns,
    )
    if price := order_price(verification.design, verification.schedule):
        total = price.total or f"unknown: {len(price.unpriced_dampers)} dampers have no price"
        table = table.adding(*SCHEDULE_PRICES.columns, Column("order_total", get=lambda _: total))
    if verification.design.frame.chevrons:
        table = table.adding(BRACE_TYPE)
    return table.cells(verification.schedule, display)


def price_blocks(verification: Verification) -> list[ReportBlock]:
    """Each type's price and the total, if the catalogue has a price for any damper."""
    lines = verification.schedule
    if (price := order_price(verification.design, lines)) is None:
        return []
    unit = f" [{price.currency}]" if price.currency else ""

    def amount(value: float | None) -> str:
        return "no price" if value is None else price_text(value)

    rows = [
        [
            line.name,
            _size_name(line),
            str(len(line.dampers)),
            amount(line.unit_price),
            amount(line.line_price),
        ]
        for line in lines
    ]
    total = "unknown" if price.total is None else price_text(price.total)
    rows.append(["Total", "", str(len(verification.design.dampers)), "", total])
    prices = (f"{SCHEDULE_PRICES[key].title}{unit}" for key in ("unit_price", "line_price"))
    caption = "The catalogue's prices, for the devices alone: braces and fitting are not included."
    blocks: list[ReportBlock] = [ReportTable(["Type", "Size", "Count", *prices], rows, caption, 2)]
    if price.unpriced_dampers:
        text = (
            f"There is no total, since damper {listed(price.unpriced_dampers)} has no price. The "
            f"other dampers cost {price_text(price.priced, price.currency)}."
        )
        blocks.append(Text(text))
    return blocks


def _size_name(line: ScheduleLine) -> str:
    if line.device is None:
        return "not in the catalogue"
    return ", ".join(filter(None, (line.size_name, "" if line.device.c else "c made to order")))


def with_ratings(
    dampers: Sequence[Sequence[Cell]], schedule: Sequence[ScheduleLine], display: Display
) -> list[list[Cell]]:
    """A table whose rows begin with a damper's label, with each damper's type and ratings added."""
    table = SCHEDULE.only("type", *(f"rated_{name}" for name in DEMAND_KINDS))
    header, *of_types = table.cells(schedule, display)
    by_label: dict[Cell, list[Cell]] = {
        label: cells
        for line, cells in zip(schedule, of_types, strict=True)
        for label in line.dampers
    }
    unrated: list[Cell] = [None] * len(header)  # a damper of a direction that is not verified
    return [
        [*dampers[0], *header],
        *([*row, *by_label.get(row[0], unrated)] for row in dampers[1:]),
    ]


def acceptance_rows(schedule: Sequence[ScheduleLine], display: Display) -> list[list[Cell]]:
    """schedule_tests.csv: the force that each type must give at its test velocities."""
    rows = ((line.name, *in_test) for line in schedule for in_test in line.test_forces)
    return Table(Column("type"), *FORCES_IN_TEST.columns).cells(rows, display)


def relief_and_limits_blocks(lines: Sequence[ScheduleLine], display: Display) -> list[ReportTable]:
    """The table of each type's relief valve, slack and stated limits, if any type has some."""
    if not (columns := SCHEDULE_EXTRAS.filled_in(lines).columns):
        return []
    caption = "The force is c v up to the relief force. Then its slope is c times the relief ratio."
    has_oil = columns[0].key == "relief_force"
    return [ReportTable.of(Table(SCHEDULE["type"], *columns), lines, display, caption * has_oil)]


def _factors_table(lines: Sequence[ScheduleLine], display: Display) -> ReportTable:
    rows = [
        [
            line.name,
            *(
                f"{display.number(unfactored, kind, 3)} × {factor:.4g} = "
                f"{display.number(required, kind, 3)}"
                for kind, unfactored, factor, required in zip(
                    DEMAND_KINDS.values(), line.unfactored, line.factors, line.required, strict=True
                )
            ),
            display.number(line.energy, "energy", 3),
            display.number(line.power, "power", 3),
        ]
        for line in lines
    ]
    header = [display.header(f"Factored {name}", kind) for name, kind in DEMAND_KINDS.items()]
    header += [display.header("Energy", "energy"), display.header("Peak power", "power")]
    caption = (
        "The demands on the most loaded device of each type, in its worst bound and eccentricity, "
        "times their factors. If a weaker level asks more of it, those demands count. Its energy "
        "in one earthquake and its power have no factor."
    )
    return ReportTable(["Type", *header], rows, caption)


def _tests_table(lines: Sequence[ScheduleLine], display: Display) -> ReportTable:
    rows = [
        [
            line.name,
            *(
                f"{display.number(point.force, 'force', 3)} at "
                f"{display.number(point.velocity, 'velocity', 2)}"
                for point in line.test_forces
            ),
        ]
        for line in lines
    ]
    caption = (
        f"The force in {display.unit('force')}, ±{lines[0].tolerance:.0%}, that a test must give "
        f"at these shares of the rated velocity, in {display.unit('velocity')}."
    )
    return ReportTable(["Type", *(f"{share:.0%}" for share in TEST_VELOCITIES)], rows, caption)


def order_blocks(verification: Verification, display: Display) -> Iterator[ReportBlock]:
    """How each type's ratings follow from its demands, and what its tests must show."""
    design, lines = verification.design, verification.schedule
    if not lines:
        return
    if verification.provisional:
        yield Text(f"{schedule_status(verification)}.")
    yield from (Text(note.text) for note in design.notes if note.topic == "stepped up")
    yield Text(factor_rule(verification))
    yield _factors_table(lines, display)
    rounding = (
        "The ratings in the schedule are these. Set sizes under [design] for few types, with "
        "round coefficients and ratings."
    )
    if design.project.has_round_sizes:
        rounding = (
            "The ratings in the schedule are these, rounded up. No rounded stroke is under "
            f"±{display.text(least_stroke(design), 'displacement', 3)}, and a rounded force also "
            "covers the test at the rated velocity."
        )
    if any(line.device for line in lines):
        rounding = (
            "Where a size of the catalogue carries these, the schedule has its capacities. A "
            "warning says if a test may give more force than that. Other ratings are rounded up."
        )
    yield Text(f"{rounding} schedule.xlsx and schedule.csv hold the whole schedule.")
    yield _tests_table(lines, display)
