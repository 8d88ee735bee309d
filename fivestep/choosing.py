"""From finished verifications to a choice: designs side by side, and demands for a loss study."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path

from fivestep_core.errors import InputError, raise_problems
from fivestep_core.ledger import Note
from interop.display import Display, UnitSystem
from interop.outputs import remove_outdated, safe_names, write_files
from interop.tables.writer import csv_bytes
from verification.choosing.alternatives import Alternatives, alternative_of
from verification.choosing.loss_demands import (
    PELICUN_FOLDER,
    PELICUN_OUTPUT,
    LossDemands,
    loss_demands,
)
from verification.choosing.stored import (
    ResultsSource,
    StoredResults,
    design_names,
    stored_results,
)
from verification.report.choosing.alternatives_report import alternatives_blocks
from verification.report.page.document import render_html, subtitle

_PAGE = "alternatives.html"


def page_path(out: str | Path) -> Path:
    """The page's file, given that file or its folder."""
    path = Path(out)
    if path.suffix.lower() in (".html", ".htm") and not path.is_dir():
        return path
    if path.is_file():
        raise InputError(f"{path}: is not an HTML page, so it is not replaced. Name an .html file.")
    return path / _PAGE


def _inputs(many: Iterable[StoredResults]) -> list[Path]:
    """The paths of the result files that are read, and of their reports."""
    paths = [results.path for results in many if results.path]
    return [*paths, *(path.with_name("report.html") for path in paths)]


def alternatives(
    results: Sequence[ResultsSource] | Mapping[str, ResultsSource],
    out: str | Path | None = None,
    *,
    units: UnitSystem | None = None,
) -> Alternatives:
    """Set several verified designs beside the bare frame. Nothing is analysed again.

    The result's `warnings` say if the designs did not face the same hazard, frame and rules.

    Args:
        results: The designs. Each is a `Verification`, a results.json or its folder. The keys of a
            mapping name the designs; by default their folders or titles do.
        out: The page to write, or a folder for alternatives.html.
        units: "si" or "us", for the page. By default, those of the first design's report.
    """
    if units not in (None, "si", "us"):
        raise InputError(f'units is "si" or "us", not "{units}".')
    if isinstance(results, str | Path) or not isinstance(results, Iterable):
        results = [results]
    many = list(map(stored_results, results.values() if isinstance(results, Mapping) else results))
    if not many:
        raise InputError("give the results of at least one design.")
    paths = [own.path.resolve() for own in many if own.path]
    raise_problems(f"{path}: is given twice." for path in paths if paths.count(path) > 1)
    names = list(map(str, results)) if isinstance(results, Mapping) else design_names(many)
    designs = tuple(map(alternative_of, names, many))
    is_us = (units or (many[0].document.get("basis") or {}).get("units")) == "us"
    compared = Alternatives(designs, "us" if is_us else "si")
    if out is not None:
        blocks = list(alternatives_blocks(compared, Display(compared.units)))
        title = str(many[0].document.get("title") or "Alternatives")
        page = render_html(title, subtitle("Alternative designs, beside the bare frame"), blocks)
        write_files({page_path(out): page}, "alternatives", _inputs(many))
    return compared


def _guide(demands: LossDemands, names: Sequence[str]) -> Iterator[str]:
    """The lines of the guide that goes with pelicun's tables, and says what they cannot hold."""
    yield "Demands for pelicun. Direction 1 is x, and direction 2 is y.\n"
    yield from (f"- {note.text}" for note in demands.notes)
    yield "\nLocations"
    yield from (f"  {number}: {text}" for number, text in enumerate(demands.locations))
    for table, name in zip(demands.tables, names, strict=True):
        yield (
            f'\n{name if table.rows else "No file"}: level "{table.level}", {table.model}; '
            f"{len(table.collapsed)} of {len(table.records)} records collapse"
        )
        yield f"  Spectrum: {table.spectrum or 'not stored'}"
        for row, record in enumerate(table.records):
            yield f"  {row}: {record}" + " (collapses; no row)" * (row in table.collapsed)


def write_loss_demands(
    source: ResultsSource, out: str | Path | None
) -> tuple[list[Path], list[Note]]:
    """Write pelicun's demand files into a folder, by default pelicun/ beside the results."""
    results = stored_results(source)
    if out is not None:
        folder = Path(out)
    elif results.path is not None:
        folder = results.path.parent / PELICUN_FOLDER
    else:
        raise InputError("name a folder for the demands of a Verification.")
    if folder.suffix.lower() == ".csv" and not folder.is_dir():
        raise InputError(
            f"{folder}: this export writes a file for each level and model. Name a folder."
        )
    demands = loss_demands(results)
    stems = dict(zip(results.levels, safe_names(results.levels), strict=True))
    names = [f"{stems[table.level]}_{table.model}.csv" for table in demands.tables]
    files: dict[Path, str | bytes] = {
        folder / name: csv_bytes(table.rows, 8)
        for table, name in zip(demands.tables, names, strict=True)
        if table.rows
    }
    files[folder / "demands.txt"] = "\n".join(_guide(demands, names)) + "\n"
    write_files(files, PELICUN_OUTPUT, _inputs([results]))
    remove_outdated(folder, (), PELICUN_OUTPUT, files)
    return list(files), demands.notes
