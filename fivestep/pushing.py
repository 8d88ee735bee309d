"""The pushover, as a function."""

from __future__ import annotations

import math
from pathlib import Path
from typing import cast, get_args

from fivestep.api import ProjectSource
from fivestep.project_file.loading import read_frame
from fivestep_core.constants import AXIS, Direction
from fivestep_core.errors import InputError
from fivestep_core.frame.model import Frame
from fivestep_core.notices import notify
from fivestep_core.structure.structure import assemble
from interop.display import Display, UnitSystem
from interop.outputs import check_file, write_files
from interop.units import parse_quantity
from verification.analysis.engines import EngineName, engine_name
from verification.analysis.execution.runner import Runner
from verification.analysis.gravity import load_hinges
from verification.analysis.modal import modes_at_rest
from verification.analysis.pushover import Pattern, Pushover, run_pushover
from verification.analysis.script_reading import ModelBuilder
from verification.design.layout import analysed_frame, surveyed
from verification.design.strengths import NO_STRENGTHS
from verification.project.project import Project


def _axis_and_sense(direction: str) -> tuple[Direction, int]:
    name = direction.strip().lower()
    if (axis := name.removeprefix("-").removeprefix("+")) not in AXIS:
        raise InputError(f'direction is "x", "y", "-x" or "-y", not "{direction}".')
    return axis, -1 if name.startswith("-") else 1


def _distance(to: float | str | None, height: float) -> float | None:
    """The roof displacement `to`, in m. A text in % is a fraction of the height."""
    try:
        if isinstance(to, str) and to.strip().endswith("%"):
            to = parse_quantity(to.strip()[:-1], "length", "m") * height / 100
        distance = parse_quantity(to, "length", None) if isinstance(to, str) else to
    except InputError as error:
        raise error.within("to") from None
    if distance is not None and not 0 < abs(distance) <= height:
        raise InputError(
            f"to is {distance:g} m; it must be above zero and within the height, {height:g} m."
        )
    return distance


def pushover(
    model: Frame | ProjectSource | ModelBuilder,
    direction: str = "x",
    *,
    pattern: Pattern = "linear",
    to: float | str | None = None,
    engine: EngineName = "auto",
    out: str | Path | None = None,
    units: UnitSystem = "si",
) -> Pushover:
    """Put gravity on the bare frame, and then push it sideways.

    Args:
        model: A frame with strengths, a project, or the path of either. A project's `p_delta`
            applies.
        direction: "x" or "y", which are the building's principal axes; "-x" or "-y" pushes back.
        pattern: The load on each mass is that mass times its height ("linear"), times 1
            ("uniform"), or times the governing mode's shape ("mode").
        to: The roof's displacement at the end: in m, or a text such as "200 mm" or "2 %" of the
            height. By default 2 %, or three times the displacement at first yield if that is more.
        engine: "opensees" pushes the full OpenSees model, and any other engine pushes the condensed
            model.
        out: An HTML file for the curve and the hinges.
        units: The units of the HTML file: "si" or "us".
    """
    axis, sense = _axis_and_sense(direction)
    if (shape := str(pattern).strip().lower()) not in get_args(Pattern):
        raise InputError(f'pattern is "linear", "uniform" or "mode", not "{pattern}".')
    if not isinstance(model, Project):
        model = Project(model if isinstance(model, Frame) else read_frame(model))
    if out is not None:
        check_file(Path(out), model.frame.inputs)
    structure = assemble(analysed_frame(model))
    if not len(structure.storeys):
        raise InputError(f"{model.frame.name}: no mass above the base can move sideways.")
    with Runner(1, opensees_only=engine_name(engine) == "opensees") as runner:
        structure, _ = surveyed(structure, runner)
        distance = _distance(to, float(structure.storeys.counted_elevations[-1]))
        if (hinges := load_hinges(structure, runner)) is None and not model.frame.script:
            raise InputError(f"{model.frame.name}: nothing in it can yield; {NO_STRENGTHS}.")
        if distance is not None:
            sense = sense * int(math.copysign(1, distance))
            distance = abs(distance)
        if structure.frame.isolators:
            notify(
                "In a pushover the isolators are linear springs. They have the model's effective "
                "stiffness, or else their first stiffness, and do not limit the base shear."
            )
        modes = modes_at_rest(structure, runner)
        result = run_pushover(modes, hinges, runner, axis, cast(Pattern, shape), sense, distance)
    if out is not None:
        from verification.report.strength.pushover_report import pushover_html

        page = pushover_html(result, Display(units))
        write_files({Path(out): page}, "pushover", model.frame.inputs)
    return result
