"""The command list as a stand-alone OpenSeesPy or Tcl script."""

from __future__ import annotations

import math
import re
import textwrap
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Any, Literal

import numpy as np
from scipy import sparse

from builders import dynamic_commands as dynamic
from builders.commands import Argument, Command, Stretch, Variable
from builders.damper_commands import (
    FIRST_DAMPER_TAG,
    damper_commands,
    frame_damper_tags,
    line_strengths,
    slack_commands,
    stop_elements,
)
from builders.frame_commands import frame_commands
from builders.hinge_commands import AFTER_GRAVITY, GRAVITY_STEPS, gravity_commands
from builders.hinge_layout import HingeLayout, hinge_layout
from builders.isolator_commands import (
    FIRST_BEARING_TAG,
    bearing_commands,
    linear_commands,
    on_linear_isolators,
)
from builders.runtime import BUNDLED_LIBRARIES
from builders.surface_sections import stage_table
from fivestep_core.constants import Direction
from fivestep_core.damping import InherentDamping
from fivestep_core.frame.model import Damper
from fivestep_core.hinges.hinge import RUNAWAY
from fivestep_core.hinges.hinge_set import HingeSet
from fivestep_core.isolation.isolator_set import IsolatorSet
from fivestep_core.motions.excitation import Excitation
from fivestep_core.structure.structure import Structure

Language = Literal["python", "tcl"]


@dataclass(frozen=True)
class ScriptedModel:
    """All that a script holds: the model, and each direction's damping and load cases."""

    title: str
    structure: Structure
    dampers: Sequence[Damper]
    period: float  # the longest
    modes: int
    damping: Mapping[Direction, InherentDamping]
    histories: Mapping[Direction, Sequence[Excitation]]
    own_dampers: Mapping[Direction, Sequence[int]]  # by number: those whose force is reported
    hinges: HingeSet | None = None
    collapse_drift_ratio: float = math.inf
    drift_rows: sparse.csr_array | None = None  # the drift ratios that tell of a collapse
    isolators: IsolatorSet | None = None
    stand_in: Structure | None = None  # the linear one that gives the periods, if not `structure`


def inert(text: str, also: str = "") -> str:
    """Text that can stand in a comment or between quotes in either language, and stay text.

    `also` has further characters to keep.
    """
    return re.sub(rf"[^{also}\w .,:;()+*/=<>'-]", "_", text, flags=re.ASCII).replace(
        "coding", "cod ing"
    )


def _python_value(value: Argument) -> str:
    if isinstance(value, Variable):
        return value
    if isinstance(value, Stretch):
        return f"{value.words[0]}({', '.join(value.words[1:])})"
    return f'"{value}"' if isinstance(value, str) else repr(value)


def _tcl_value(value: Argument) -> str:
    return f"${value}" if isinstance(value, Variable) else str(value)


def command_line(command: Command, language: Language) -> str:
    """One command as a line of a script, with its comment."""
    name, args, comment = command
    if not name:
        return f"\n# {inert(comment)}"
    if language == "python" and name == "set":
        code, mark = f"{args[0]} = {_python_value(args[1])}", "  # "
    elif language == "python":
        code, mark = f"ops.{name}({', '.join(map(_python_value, args))})", "  # "
    else:
        code, mark = " ".join(map(_tcl_value, (name, *args))), "  ;# "
    return code + (mark + inert(comment) if comment else "")


def _values(values: Sequence[float], language: Language) -> str:
    separator = ", " if language == "python" else " "
    numbers = [
        f"{value:.9g}" + (".0" if f"{value:.9g}".lstrip("-").isdigit() else "") for value in values
    ]
    lines = (separator.join(numbers[at : at + 6]) for at in range(0, len(numbers), 6))
    return f"{separator.strip()}\n".join(lines)


def _history(
    model: ScriptedModel, direction: Direction, one: Excitation, motions: dict[int, Any]
) -> dict[str, Any]:
    components = []
    for channel, motion in one.channels:
        number = motions.setdefault(id(motion), (len(motions) + 1, motion))[0]
        components.append((channel + 1, number))
    pga = max(motion.pga for _, motion in one.channels)
    return {
        "direction": direction,
        "record": inert(one.name),
        "step": one.step,
        "steps": one.steps,
        "tolerance": float(f"{dynamic.convergence_tolerance(pga, model.period, model.hinges):.3g}"),
        "components": components,
    }


def _roof(structure: Structure, direction: Direction) -> list[tuple[int, float]]:
    row = structure.floor_rows(direction).toarray()[-1].reshape(-1, 6)
    weights = row[:, :2] @ structure.heading(direction)
    return [(point + 1, float(weight)) for point, weight in enumerate(weights) if weight]


def _supports(structure: Structure, direction: Direction) -> list[int]:
    held = structure.grounded[:, :2] & (structure.heading(direction) != 0)
    return [point + 1 for point in held.any(axis=1).nonzero()[0].tolist()]


def drift_terms(model: ScriptedModel) -> list[list[tuple[int, int, float]]]:
    """Each drift ratio as a sum of terms: a node, its freedom from 1 to 6, and a weight in 1/m."""
    drifts = []
    for row in () if model.drift_rows is None else sparse.csr_matrix(model.drift_rows):
        weights = zip(row.indices.tolist(), row.data.tolist(), strict=True)
        drifts.append([(freedom // 6 + 1, freedom % 6 + 1, weight) for freedom, weight in weights])
    return [drift for drift in drifts if drift]


def _yielding(model: ScriptedModel, layout: HingeLayout) -> dict[str, Any] | None:
    """What a script needs to follow the hinges and watch for a collapse."""
    if model.hinges is None:
        return None
    springs = sorted(layout.hinge_springs().items())
    return {
        "hinges": [
            tuple(spring) for number, spring in springs if model.hinges.are_rotations[number]
        ],
        "drifts": drift_terms(model),
        "collapse_drift_ratio": model.collapse_drift_ratio,
        "runaway": RUNAWAY,
    }


def misread_by_xara(commands: Iterable[Command], model: ScriptedModel) -> str:
    """The part of a model that xara would accept and then solve wrongly; "" if there is none."""
    if model.isolators is not None:
        return "isolators"
    if any(damper.strength for damper in model.dampers):  # it cannot remove an element
        return "dampers that can fail"
    places = {}
    for name, args, _ in commands:
        if name == "node":
            places[args[0]] = np.array(args[1 : -2 if "-ndf" in args else None], dtype=float)
        if name == "modalDampingQ":
            return "modal damping"
        if name == "element" and "-orient" in args[-7:-6]:
            start, end = (places[tag] for tag in args[2:4])
            axis = np.array(args[-6:-3], dtype=float)[: len(start)]
            length = math.dist(start, end)
            if length > 1e-9 and (end - start) @ axis < (1 - 1e-9) * length * np.linalg.norm(axis):
                return "a link that does not lie along its nodes"
    return ""


def rendered(template: str, language: Language, values: Mapping[str, Any]) -> str:
    """The text of one of the templates. In it, `block` gives the lines of a list of commands."""
    import jinja2

    def block(commands: Sequence[Command], indent: int = 4) -> str:
        text = "\n".join(command_line(command, language) for command in commands).strip("\n")
        return textwrap.indent(text, " " * indent)

    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("builders"),
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    return environment.get_template(f"{template}.jinja").render(values, block=block)


def damper_features(dampers: Sequence[Damper]) -> dict[str, bool]:
    """What the templates need to know of the kinds of damper in a script."""
    return {
        "has_oil": any(damper.relief_force for damper in dampers),
        "has_slack": any(damper.slack for damper in dampers),
    }


def analysis_values(model: ScriptedModel, language: Language, linear: bool) -> dict[str, Any]:
    """What the templates need to run the histories of a model in N and m, with six freedoms.

    `linear` says whether one solution with the first tangent is exact in every step.
    """
    structure = model.structure
    motions: dict[int, Any] = {}
    histories = [
        _history(model, d, history, motions)
        for d, ones in model.histories.items()
        for history in ones
    ]
    strategy = dynamic.Strategy.for_hinges(model.hinges, model.dampers, model.isolators)
    transient = dynamic.transient_commands(
        structure, 0.0, linear, model.hinges, model.isolators, model.dampers
    )
    damper_tags = frame_damper_tags(model.dampers)
    return {
        "title": inert(model.title),
        "libraries": BUNDLED_LIBRARIES,
        "gains": {FIRST_DAMPER_TAG + n: float(d.gain) for n, d in enumerate(model.dampers)},
        "strengths": line_strengths(model.dampers, damper_tags),
        "stops": stop_elements(model.dampers, damper_tags),
        **damper_features(model.dampers),
        "bearings": [FIRST_BEARING_TAG + n for n in range(len(model.isolators or ()))],
        "shears": 2,
        "gravity_steps": GRAVITY_STEPS,
        "after_gravity": AFTER_GRAVITY,
        "constraints": dynamic.constraint_commands(),
        "eigen": command_line(dynamic.eigen_command(structure, model.modes), language),
        "transient": [command for command in transient if command.name != "test"],
        "force_per_tolerance": f"{dynamic.force_per_tolerance(structure, model.period):.3e}",
        "iterations": strategy.iterations,
        "algorithm": strategy.algorithm,
        "retries": strategy.retries,
        "roofs": {d: _roof(structure, d) for d in model.histories},
        "headings": {d: (structure.heading(d) + 0.0).tolist() for d in model.histories},
        "supports": {d: _supports(structure, d) for d in model.histories},
        "own_dampers": {
            d: [FIRST_DAMPER_TAG + number for number in model.own_dampers[d]]
            for d in model.histories
        },
        "histories": histories,
        "motions": list(motions.values()),
    }


def script_text(model: ScriptedModel, language: Language) -> str:
    """A script that needs only OpenSees, and prints the periods and each history's peaks."""
    structure, isolators, for_tcl = model.structure, model.isolators, language == "tcl"
    has_gravity = model.hinges is not None or isolators is not None
    linear = all(dynamic.is_linear(model.dampers, damping) for damping in model.damping.values())
    hinges = model.hinges.hinges if model.hinges else ()
    frame = frame_commands(structure, for_tcl, hinges, for_bearings=isolators is not None)
    layout, stand_ins = (
        hinge_layout(structure, hinges),
        linear_commands(structure, isolators, for_tcl),
    )
    damping = {
        direction: on_linear_isolators(dynamic.damping_commands(structure, own), stand_ins)
        for direction, own in model.damping.items()
    }
    bearings = bearing_commands(structure, isolators, for_tcl)
    pins = slack_commands(structure, model.dampers)
    dampers = damper_commands(structure, model.dampers, for_tcl, has_gravity)
    values = analysis_values(model, language, linear and not has_gravity)
    values |= {
        "frame": frame,
        # At rest a gap sits on the corner of its curve, where each program takes another slope.
        "linear_frame": structure.frame.has_elastic_links
        and frame_commands(model.stand_in or structure, for_tcl),
        "linear_isolators": stand_ins,
        "isolators": bearings,
        "pins": pins,
        "gravity": has_gravity and gravity_commands(model.hinges, layout, for_tcl, isolators),
        "yielding": _yielding(model, layout),
        "coupled": [stage_table(stages) for stages in layout.stage_elements().values()],
        "damping": damping,
        "dampers": dampers,
        "misread": for_tcl
        and misread_by_xara(chain(frame, pins, dampers, *damping.values()), model),
        "motions": [
            (number, inert(motion.name), motion.dt, _values(motion.acceleration.tolist(), language))
            for number, motion in values["motions"]
        ],
    }
    return rendered(language, language, values)
