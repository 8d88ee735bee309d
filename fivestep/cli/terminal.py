"""Results go to standard output; progress and warnings go to standard error."""

from __future__ import annotations

import logging
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager

from fivestep_core.notices import LOGGER
from verification.report.page.document import (
    Banner,
    Bullets,
    Heading,
    ReportBlock,
    ReportTable,
    Text,
)
from verification.report.page.json_file import json_text


def _printable(text: str) -> str:
    """A label must not be able to send the terminal an escape sequence."""
    return "".join(character if character.isprintable() else " " for character in text)


def warn(warnings: Iterable[str]) -> None:
    """Print warnings on standard error."""
    for text in warnings:
        print(f"Warning: {_printable(text)}", file=sys.stderr)


class _NoticePrinter(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        # The progress bar replaces the stream while it shows, so it is looked up each time.
        print(f"Note: {_printable(record.getMessage())}", file=sys.stderr, flush=True)


def print_notices() -> None:
    """From now on, print notices on standard error."""
    LOGGER.handlers = [_NoticePrinter()]
    LOGGER.propagate = False


def _print_blocks(blocks: Iterable[ReportBlock]) -> None:
    from rich import box
    from rich.console import Console
    from rich.table import Table as RichTable

    console = Console(
        markup=False, highlight=False, emoji=False, width=None if sys.stdout.isatty() else 140
    )
    for block in blocks:
        if isinstance(block, Banner):
            colour = {"pass": "green", "fail": "red", "plain": "default"}[block.tone]
            console.print(
                f"{block.text}. {block.detail}",
                style=f"bold {colour}",
            )
        elif isinstance(block, Heading):
            console.print(_printable(block.text), style="bold")
        elif isinstance(block, Text):
            style = "bold" if block.is_caution else None
            console.print(_printable(block.text), soft_wrap=True, style=style)
        elif isinstance(block, Bullets):
            for item in block.items:
                console.print(f"- {_printable(item)}", soft_wrap=True)
        elif isinstance(block, ReportTable):
            table = RichTable(box=box.SIMPLE_HEAD, pad_edge=False, collapse_padding=True)
            for number, name in enumerate(block.header):
                title = _printable(name).replace(" [", "\n[")
                table.add_column(
                    title, justify="left" if number < block.labels else "right", overflow="fold"
                )
            for row in block.rows:
                table.add_row(*map(_printable, row))
            console.print(table)


def show(as_json: bool, document: object, blocks: Iterable[ReportBlock]) -> None:
    """Print a result: `document` as JSON, or else `blocks` for a person."""
    if as_json:
        sys.stdout.write(json_text(document))
    else:
        _print_blocks(blocks)


@contextmanager
def progress_bar() -> Iterator[Callable[[str, int, int], None]]:
    """A bar on a terminal; in a log, a line for each long stage."""
    if not sys.stderr.isatty():
        seen: set[str] = set()

        def log(title: str, done: int, total: int) -> None:
            if title not in seen:
                seen.add(title)
                print(f"{title} ...", file=sys.stderr)

        yield log
        return

    from rich.console import Console
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeElapsedColumn

    columns = ("{task.description}", BarColumn(), MofNCompleteColumn(), TimeElapsedColumn())
    with Progress(*columns, console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task("Reading", total=None)
        yield lambda title, done, total: bar.update(
            task, description=title, completed=done, total=total
        )
