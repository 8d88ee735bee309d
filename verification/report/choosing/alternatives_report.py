"""One page for an owner: what each design costs, and what it does at each hazard level."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence

from fivestep_core.errors import listed
from interop.display import Display
from verification.choosing.alternatives import Alternative, Alternatives
from verification.choosing.values import (
    AT_LEAST,
    COLLAPSES,
    NOT_CHECKED,
    NOT_PRICED,
    NOT_RUN,
    NOT_STORED,
    QUANTITIES,
    Outcome,
    Value,
)
from verification.report.page.document import (
    Banner,
    Bullets,
    Heading,
    ReportBlock,
    ReportTable,
    Text,
)
from verification.step5.order.prices import price_text
from verification.table import Column, Table, TableCells

_MEANINGS = (
    "Drift ratio: how far a column leans, over its height. It damages the frame, walls and "
    "windows. Residual drift is what remains after the earthquake.",
    "Acceleration: the largest of any floor. It damages ceilings, equipment and contents.",
    "Hinges formed: the places at which the frame yields, and may need repair.",
    "Members that fail: the members and joints that are over a strength or a limit of "
    "deformation at that level. Only those whose strength is known are counted.",
    "Foundations: the base shear is that on all supports together. The other loads are those of "
    "the worst single support, with gravity. Dampers can raise them.",
    f'"{COLLAPSES}": the frame falls under at least one record, so no value is given. '
    f'"{NOT_CHECKED}": the model cannot tell, as when it has no strengths. "{NOT_RUN}": that level '
    f'or direction was not analysed. "{NOT_STORED}": an earlier release did not keep the value. '
    '"≥": the true value may be larger. None of these means zero.',
)


def _text(value: Value, kind: str, display: Display) -> str:
    if value.value is None:
        return value.status
    size = round(value.value) if kind in ("force", "moment") else value.value
    text = f"{size:,.0f}" if kind == "count" else display.number(size, kind, 3)
    return "≥ " * (value.status == AT_LEAST) + text


def _price_text(design: Alternative) -> str:
    if (price := design.price.value) is None:
        return design.price.status
    return price_text(price, design.currency)


def _designs_table(alternatives: Alternatives, display: Display) -> ReportTable:
    rows = [
        [
            design.name,
            design.verdict,
            str(design.devices),
            str(design.types),
            _text(design.rated_force, "force", display),
            _price_text(design),
        ]
        for design in alternatives.designs
    ]
    header = ["Design", "Verdict", "Dampers", "Types"]
    header += [display.heading("Total rated force", "force"), "Price of the dampers"]
    caption = "Prices are the catalogue's, without braces, legs, installation or strengthening."
    if any(design.price.value is None for design in alternatives.designs):
        caption += f' "{NOT_PRICED}": at least one damper has no price.'
    if any(design.verdict == "ANALYSED" for design in alternatives.designs):
        caption += " ANALYSED: no check fails, but no target is shown to be met."
    return ReportTable(header, rows, caption)


def _reservations(alternatives: Alternatives) -> Iterator[str]:
    for design in alternatives.designs:
        failed = (f"at {level}: {'; '.join(own)}" for level, own in design.failures.items() if own)
        if places := ". And ".join(failed):
            yield f'"{design.name}" fails {places}.'
        if design.provisional:
            yield f'The ratings and price of "{design.name}" are provisional: {design.provisional}.'


def level_columns(alternatives: Alternatives, level: str) -> list[tuple[str, Outcome | None]]:
    """The title and the outcome of the bare frame and then of each design, if it has this level."""
    bare = alternatives.bare_frames(level)
    columns: list[tuple[str, Outcome | None]] = [
        ("Bare frame" + f" of {', '.join(names)}" * (len(bare) > 1), outcome)
        for names, outcome in bare
    ]
    for design in alternatives.designs:
        own = design.own_name(level)
        title = design.name + " (unreliable)" * (own in design.unreliable)
        columns.append((title, None if own is None else design.levels[own]))
    return columns


def _checks_cell(design: Alternative, level: str) -> str:
    if (own := design.own_name(level)) is None:
        return NOT_RUN
    return "FAIL" if design.failures[own] else "none fails"


def _level_table(alternatives: Alternatives, level: str, display: Display) -> ReportTable:
    titles, outcomes = zip(*level_columns(alternatives, level), strict=True)

    def row(title: str, cell: Callable[[Outcome], str]) -> list[str]:
        return [title, *(NOT_RUN if own is None else cell(own) for own in outcomes)]

    def collapses(outcome: Outcome) -> str:
        # A model that cannot yield has no residual drift, and cannot show a collapse either.
        residual = outcome.at("residual_drift_ratio")
        if residual.value is None and not outcome.collapsed:
            return residual.status
        return f"{len(outcome.collapsed)} of {outcome.records}"

    def values(key: str, axis: str, kind: str) -> Callable[[Outcome], str]:
        return lambda outcome: _text(outcome.at(key, axis), kind, display)

    checks = [_checks_cell(design, level) for design in alternatives.designs]
    rows = [
        ["Checks at this level", *["not judged"] * (len(titles) - len(checks)), *checks],
        row("Records that cause a collapse", collapses),
    ]
    keys = sorted({key for own in outcomes if own for key in own.values})
    for quantity in QUANTITIES:
        for axis in (axis for key, axis in keys if key == quantity.key):
            title = display.heading(quantity.title + f" along {axis}" * bool(axis), quantity.kind)
            rows.append(row(title, values(quantity.key, axis, quantity.kind)))
    caption = (
        "Each value is the one that the design's report judges: the mean of the records, or the "
        "worst of fewer than seven, in the worst bound and place of the mass."
    )
    return ReportTable(["", *titles], rows, caption)


def _failing_members(alternatives: Alternatives, level: str) -> Iterator[str]:
    for design in alternatives.designs:
        if (own := design.own_name(level)) and (labels := design.levels[own].failing_members):
            yield f'Members that fail in "{design.name}": {listed(labels, 10)}.'


def _not_checked(designs: Sequence[Alternative]) -> Iterator[str]:
    known = [design.not_checked for design in designs if design.not_checked is not None]
    shared = [item for item in known[0] if all(item in own for own in known)] if known else []
    if shared:
        yield f"In any design: {'; '.join(shared)}."
    for design in designs:
        if design.not_checked is None:
            yield f'In "{design.name}": this list was not stored.'
        elif own := [item for item in design.not_checked if item not in shared]:
            yield f'In "{design.name}" also: {"; ".join(own)}.'


def _banner(alternatives: Alternatives) -> Banner:
    designs = alternatives.designs
    if alternatives.differences:
        detail = (
            "The hazard, the frame or the rules differ between these designs. See the warnings."
        )
        return Banner("NOT LIKE FOR LIKE", detail, "fail")
    passing = [design.name for design in designs if design.verdict == "PASS"]
    detail = f"{listed(passing)} {'passes' if len(passing) == 1 else 'pass'}." if passing else ""
    if designs[1:] and all(design.basis.frame for design in designs):
        detail += " All have the same bare frame, hazard and rules."
    return Banner(f"{len(passing)} of {len(designs)} pass", detail.strip(), "plain")


def alternatives_blocks(
    alternatives: Alternatives, display: Display, is_page: bool = True
) -> Iterator[ReportBlock]:
    """The page; or only its tables, for a terminal that prints the warnings itself."""
    yield _banner(alternatives)
    if is_page and (warnings := alternatives.warnings):
        yield Bullets(warnings, warning=True)
    yield _designs_table(alternatives, display)
    if reservations := list(_reservations(alternatives)):
        yield Bullets(reservations, warning=True)
    if is_page:
        from verification.report.choosing.alternatives_figures import levels_picture

        columns = {level: level_columns(alternatives, level) for level in alternatives.level_names}
        yield levels_picture(columns, len(alternatives.designs), display)
    for level in alternatives.level_names:
        yield Heading(f"Hazard level: {level}")
        yield _level_table(alternatives, level, display)
        yield from map(Text, _failing_members(alternatives, level))
    if is_page:
        yield Heading("What was not checked")
        yield Bullets(list(_not_checked(alternatives.designs)), warning=True)
        yield Heading("How to read this page")
        yield Bullets(_MEANINGS)
        yield Bullets([f"{own.name}: {own.source}" for own in alternatives.designs if own.source])


def alternatives_tables(alternatives: Alternatives, display: Display) -> TableCells:
    """The `designs`, and a row of `values` for each level, column of the page and quantity."""
    designs = Table(
        *map(Column, ("name", "verdict", "devices", "types")),
        Column("rated_force", kind="force", get=lambda design: design.rated_force.value),
        Column("price", get=lambda design: design.price.value),
        Column("currency"),
    )
    values = Table(
        *map(Column, ("level", "design", "quantity", "axis")),
        Column("value", kind=lambda row: row["unit"]),
        Column("unit", kind="unit"),
        Column("status"),
    )
    kinds = {quantity.key: quantity.kind for quantity in QUANTITIES}
    rows = (
        (level, title, key, axis, value.value, kinds[key], value.status)
        for level in alternatives.level_names
        for title, outcome in level_columns(alternatives, level)
        for (key, axis), value in (outcome.values.items() if outcome else ())
    )
    return {
        "designs": designs.cells(alternatives.designs, display),
        "values": values.cells(rows, display),
    }
