"""size."""

from __future__ import annotations

import sys
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from fivestep.cli.app import AllowUnsupported, AsJson, LengthUnit, Units, app
from fivestep.cli.arguments import display_of, open_project
from fivestep.cli.terminal import show, warn
from fivestep_core.errors import InputError
from fivestep_core.ledger import warnings_in
from fivestep_core.sizing import direct
from verification.report.page.document import ReportBlock, Text

if TYPE_CHECKING:
    from verification.project.project import Project


def _size_project(project: Project, as_json: bool) -> None:
    from fivestep import api
    from interop.display import Display
    from verification.design.layout import building_summary
    from verification.design.methods import compare_methods
    from verification.design.stability import stability_entries
    from verification.report.sizing.design_tables import methods_table
    from verification.report.sizing.placed_dampers import placed_entries, placed_table
    from verification.report.sizing.sizing_tables import sizing_blocks

    design = api.size(project)
    display = Display(project.report.units)
    methods, notes = compare_methods(design)
    warn([*warnings_in(design.notes), *(note.text for note in notes)])
    document = design.to_dict()
    blocks: list[ReportBlock] = [Text(text) for text in building_summary(design.structure)]
    for direction, sizes in methods.items():
        document["directions"][direction] |= {
            "methods": {name: asdict(size) for name, size in sizes.items()},
            "stability": stability_entries(design.structure, direction),
        }
        blocks += sizing_blocks(design, design.sized[direction], display)
        blocks += [methods_table(direction, sizes, display)] if sizes else []
    dampers = placed_entries(design)
    blocks.append(placed_table(design, dampers, display))
    blocks.append(Text("These forces and strokes are estimates. Order by the ratings of `verify`."))
    show(as_json, {**document, "dampers": dampers}, blocks)


def _flag_quantity(name: str, text: str, kind: str, default_unit: str | None = None) -> float:
    from interop.units import parse_quantity

    # Pint imports these if it finds them, which takes longer than all the rest of `size`.
    hidden = [module for module in ("dask", "scipy", "numpy") if module not in sys.modules]
    sys.modules.update(dict.fromkeys(hidden))  # type: ignore[arg-type]
    try:
        return parse_quantity(text, kind, default_unit)
    except InputError as error:
        raise error.within(f"--{name}") from None
    finally:
        for module in hidden:
            del sys.modules[module]


@app.command()
def size(
    project: Annotated[
        Path | None, typer.Argument(metavar="[PROJECT]", help="In place of the flags.")
    ] = None,
    storeys: Annotated[int | None, typer.Option(min=1, max=1000)] = None,
    mass: Annotated[str | None, typer.Option(help='Total, as in "1010 t".')] = None,
    period: Annotated[str | None, typer.Option(help="Of the governing mode, in s.")] = None,
    sa: Annotated[str | None, typer.Option(help='The damped ordinate, as in "0.52 g".')] = None,
    damping: Annotated[float | None, typer.Option(help="Target ratio, as in 0.30.")] = None,
    alpha: Annotated[float | None, typer.Option(help="The dampers' exponent.")] = None,
    dampers: Annotated[
        int | None, typer.Option(min=1, help="In each storey, in one direction.")
    ] = None,
    angle: Annotated[str | None, typer.Option(help="From the horizontal, in degrees.")] = None,
    profile: Annotated[str | None, typer.Option(help="A, or B (the default).")] = None,
    magnification: Annotated[
        str | None, typer.Option(help="2016 (the default), 2017 or none.")
    ] = None,
    units: Units = None,
    length_unit: LengthUnit = None,
    allow_unsupported: AllowUnsupported = False,
    as_json: AsJson = False,
) -> None:
    """Steps 1 to 4, for a project or from a few numbers."""
    flags: dict[str, Any] = {
        "storeys": storeys,
        "mass": mass,
        "period": period,
        "sa": sa,
        "damping": damping,
        "alpha": alpha,
        "dampers": dampers,
        "angle": angle,
    }
    if project is not None:
        if any(value is not None for value in (*flags.values(), profile, magnification)):
            raise InputError("Give a project or the sizing flags, not both.")
        _size_project(open_project(project, units, length_unit, allow_unsupported), as_json)
        return
    if missing := [f"--{name}" for name, value in flags.items() if value is None]:
        raise InputError(f"Give a project, or also {', '.join(missing)}.")
    kinds = {
        "mass": ("mass",),
        "sa": ("acceleration",),
        "period": ("time", "s"),
        "angle": ("angle", "deg"),
    }
    flags.update({name: _flag_quantity(name, flags[name], *kind) for name, kind in kinds.items()})
    flags.update(profile=(profile or "B").upper(), magnification=(magnification or "2016").lower())
    result = direct.size_dampers(**flags)
    warn(direct.range_warnings(flags["storeys"], flags["period"], flags["damping"]))

    from verification.report.sizing.size_table import size_table

    show(as_json, asdict(result), [size_table(result, display_of(units))])
