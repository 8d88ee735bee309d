"""Files for a script's user: the dampers to add to it, and its recorded model."""

from __future__ import annotations

import textwrap
from collections.abc import Sequence

from builders.damper_commands import line_strengths, stop_elements
from builders.dynamic_commands import MOST_ITERATIONS, Strategy
from builders.script_model.additions import damper_commands, damper_tags, refuse_slack_with_modes
from builders.script_model.chevrons import chevron_commands
from builders.scripts import Language, damper_features, inert, rendered
from fivestep_core.errors import InputError
from fivestep_core.frame.model import Damper
from fivestep_core.frame.script import OpenSeesScript
from fivestep_core.structure.structure import Structure

_USE = {
    "python": "Import this file, and call add_dampers()",
    "tcl": "Source this file",
}
_MATERIALS = {
    "python": "The Penalty material gives the solver a stiffness, and adds no force.",
    "tcl": "The other two materials give the solver a stiffness, and their forces cancel.",
}


def _comment(text: str) -> str:
    return textwrap.fill(text, 98, initial_indent="# ", subsequent_indent="# ") + "\n"


def dampers_text(
    title: str,
    structure: Structure,
    script: OpenSeesScript,
    dampers: Sequence[Damper],
    language: Language,
) -> str:
    """A short file that adds these dampers to a script's live model, in its units and node tags."""
    algorithm = Strategy.for_hinges(None, dampers).algorithm[0]
    header = _comment(
        f"{inert(title)}: the dampers for {inert(structure.frame.name)}, in "
        f"{inert(' and '.join(script.units.names))}. {_USE[language]} after the gravity analysis "
        f"and the damping commands, and before the history. "
        f"{algorithm} solves them best, if the test allows {MOST_ITERATIONS} iterations."
    )
    if any(not damper.law.is_rigid for damper in dampers):
        header += _comment(f"ViscousDamper takes k, c and alpha. {_MATERIALS[language]}")
    refuse_slack_with_modes(dampers, script.damping)
    chevrons = structure.frame.chevrons if dampers else ()
    if chevrons and script.damping is not None and script.damping.modal:
        raise InputError(
            "OpenSees cannot add a chevron's apex after the modes of a script's modal damping. "
            'Set damping_model = "rayleigh" under [analysis], or use diagonals.'
        )
    legs = (
        part
        for chevron in chevrons
        for part in chevron_commands(structure.frame, script, chevron, language == "tcl")
    )
    tags = damper_tags(script, len(dampers))
    values = {
        **damper_features(dampers),
        "header": header,
        "dampers": [*legs, *damper_commands(structure, script, dampers, language == "tcl")],
        "strengths": line_strengths(dampers, tags, script.units.force),
        "stops": stop_elements(dampers, tags),
        "stretch": "damper_stretch",
    }
    return rendered(f"added_dampers/{language}", language, values)


def model_text(name: str, script: OpenSeesScript) -> str:
    """An OpenSeesPy script with the commands that were recorded, which reads as the same model."""
    header = _comment(
        f"The model of {inert(name)}, as it was recorded, in "
        f"{inert(' and '.join(script.units.names))}."
    )
    calls = (*script.calls[: script.own_calls], ("constraints", script.handler))
    lines = (f"ops.{name}({', '.join(map(ascii, args))})\n" for name, args in calls)
    return f"{header}\nimport openseespy.opensees as ops\n\n{''.join(lines)}"
