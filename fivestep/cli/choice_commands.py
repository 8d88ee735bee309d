"""alternatives."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated, Any, cast

import typer

from fivestep.cli.app import AsJson, Units, app
from fivestep.cli.terminal import show, warn
from verification.report.page.document import Text


@app.command()
def alternatives(
    results: Annotated[
        list[Path],
        typer.Argument(metavar="RESULTS...", help="Folders of results, or results.json files."),
    ],
    out: Annotated[Path, typer.Option(help="The page to write, or its folder.")] = Path(
        "alternatives.html"
    ),
    units: Units = None,
    as_json: AsJson = False,
) -> None:
    """Set several verified designs beside the bare frame, on one page."""
    from fivestep import choosing
    from interop.display import Display
    from verification.report.choosing.alternatives_report import alternatives_blocks

    page = choosing.page_path(out)
    compared = choosing.alternatives(results, page, units=cast(Any, units and units.value))
    warn(compared.warnings)
    blocks = alternatives_blocks(compared, Display(compared.units), is_page=False)
    show(as_json, {**compared.to_dict(), "file": str(page)}, [*blocks, Text(f"Page: {page}")])
