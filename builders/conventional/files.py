"""A conventional model as files: the frame, its dampers, the analysis and the records."""

from __future__ import annotations

import re
import textwrap
from collections.abc import Sequence
from dataclasses import replace
from itertools import chain
from typing import Any

import numpy as np

from builders import dynamic_commands as dynamic
from builders.commands import Command, command
from builders.conventional.model import ConventionalModel
from builders.conventional.space import tidied
from builders.hinge_commands import GRAVITY_STEPS, static_commands
from builders.isolator_commands import on_linear_isolators
from builders.scripts import (
    Language,
    ScriptedModel,
    analysis_values,
    drift_terms,
    inert,
    misread_by_xara,
    rendered,
)
from fivestep_core.constants import GRAVITY
from fivestep_core.hinges.hinge import RUNAWAY
from fivestep_core.motions.motion import Motion

_MOST_NODES_FOR_LAPACK = 100


def _record_file(number: int, motion: Motion) -> str:
    return f"records/{number:02d}_{re.sub(r'[^A-Za-z0-9]+', '_', motion.name)[:60]}.txt"


def _record_text(motion: Motion) -> str:
    # One more value, since round-off in the clock would end the series a step early.
    return "".join(f"{value:.8e}\n" for value in (*motion.acceleration / GRAVITY, 0.0))


def _with_affordable_modes(model: ScriptedModel, written: ConventionalModel) -> ScriptedModel:
    """The model with no more modes than ARPACK can find, if it is too large for LAPACK.

    ARPACK finds under half as many modes as there are masses, and LAPACK is slow.
    """
    most = (int(np.count_nonzero(model.structure.masses)) - 1) // 2
    is_large = written.nodes > _MOST_NODES_FOR_LAPACK
    return replace(model, modes=min(model.modes, most)) if is_large and most else model


def _damping(model: ScriptedModel, written: ConventionalModel) -> dict[str, list[Command]]:
    is_whole = model.hinges is not None and model.hinges.are_damped_whole.any()
    return {
        direction: on_linear_isolators(
            [
                part._replace(args=tidied(part.args))
                for part in dynamic.damping_commands(
                    model.structure, damping, on_tangent=not is_whole
                )
                if part.name
            ],
            written.linear_isolators,
        )
        for direction, damping in model.damping.items()
    }


def _analysis(
    model: ScriptedModel, written: ConventionalModel, language: Language
) -> dict[str, Any]:
    """The `analysis_values`, in the model's own units and coordinates."""
    structure, space, units = model.structure, written.space, written.units
    values = analysis_values(model, language, linear=False)
    files = {number: (_record_file(number, m), m.dt) for number, m in values["motions"]}
    for history in values["histories"]:
        history["tolerance"] = float(f"{history['tolerance'] / units.length:.3g}")
        history["components"] = [
            (space.freedoms.index(axis - 1) + 1, *files[number])
            for axis, number in history["components"]
            if axis - 1 in space.freedoms
        ]
    drifts = [
        [
            (node, space.freedoms.index(freedom - 1) + 1, units.of(weight, length=-1))
            for node, freedom, weight in terms
            if freedom - 1 in space.freedoms
        ]
        for terms in (drift_terms(model) if model.hinges else ())
    ]
    stiffness = dynamic.force_per_tolerance(structure, model.period)
    # The nodes within the members widen the band: other systems are up to twenty times slower.
    system = command("system", dynamic.HINGED_SYSTEM)
    return values | {
        "headings": {d: [1.0, 0.0] for d in model.histories}
        if space.is_plane
        else values["headings"],
        "constraints": [*values["constraints"], system],
        "transient": [system if part.name == "system" else part for part in values["transient"]],
        "force_per_tolerance": f"{units.of(stiffness, 1, -1):.3e}",
        "strengths": {tag: units.of(force, 1) for tag, force in values["strengths"].items()},
        "shears": space.dimensions - 1,
        "g": units.of(GRAVITY, length=1),
        "floors": sorted({int(point) + 1 for own in structure.storeys.points for point in own}),
        "sideways": [1] if space.is_plane else [1, 2],
        "drifts": [terms for terms in drifts if terms],
        "collapse_drift_ratio": min(model.collapse_drift_ratio, 1.0),
        "runaway": RUNAWAY,
    }


def _literal(value: object) -> str:
    return textwrap.fill(repr(value), 90, subsequent_indent="    ", break_on_hyphens=False)


def conventional_files(
    model: ScriptedModel, written: ConventionalModel, language: Language, header: Sequence[str] = ()
) -> dict[str, str]:
    """The text of each file, by its path within the folder.

    Args:
        model: The model, with the damping and the records.
        written: The same model's commands, for this language.
        language: The language of the scripts.
        header: Paragraphs for the top of the model's file, on how it differs from our model.
    """
    values = _analysis(_with_affordable_modes(model, written), written, language)
    damping, steps = (
        _damping(model, written),
        GRAVITY_STEPS if model.hinges or model.isolators else 1,
    )
    commands = chain(written.frame, written.dampers, *damping.values())
    values |= {
        "model": written,
        "header": [
            textwrap.wrap(
                inert(text.replace('"', "'"), also="%"),
                96,
                initial_indent="- ",
                subsequent_indent="  ",
            )
            for text in header
        ],
        "literal": _literal,
        "coupled": written.coupled,
        "damping": damping,
        "static": static_commands(model.hinges, "LoadControl", 1 / steps),
        "gravity_steps": steps,
        "misread": language == "tcl" and misread_by_xara(commands, model),
    }
    suffix = "py" if language == "python" else "tcl"
    names = (f"{stem}.{suffix}" for stem in ("model", "dampers", "run"))
    scripts = {name: rendered(f"conventional/{name}", language, values) for name in names}
    return scripts | {
        _record_file(n, motion): _record_text(motion) for n, motion in values["motions"]
    }
