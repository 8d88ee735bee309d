"""Decides which inherent damping a script's model has: the script's or the project's."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from fivestep_core.frame.model import Frame
from fivestep_core.ledger import Note, Priority
from verification.analysis.modal import Modes
from verification.project.options import AnalysisOptions
from verification.project.project import Project

_DAMPING_KEYS = {"inherent_damping", "damping_model", "rayleigh_periods"}
_LEAST_USUAL_RATIO, _MOST_USUAL_RATIO = 0.001, 0.055


def with_projects_damping(frame: Frame, options: AnalysisOptions) -> Frame:
    """The frame without its script's own damping, if the project states any."""
    script, stated = frame.script, sorted(_DAMPING_KEYS & options.model_fields_set)
    if script is None or script.damping is None or not stated:
        return frame
    text = f"The script's own damping is replaced, since [analysis] states {stated[0]}."
    return replace(frame, script=script.without_damping()).noting(Note("warning", text))


def with_scripts_damping(project: Project, modes: Modes) -> Project:
    """The project with the ratio that a script's own damping gives its governing modes.

    The formulas and the code's rules take that ratio. It does not count as stated by the project.
    """
    structure = modes.structure
    if (script := structure.frame.script) is None or (damping := script.damping) is None:
        return project
    governing = map(modes.governing, structure.directions)
    ratio = max(damping.ratio(mode, modes.period(mode)) for mode in governing)
    options = project.analysis.model_copy(update={"inherent_damping": round(ratio, 4)})
    options.model_fields_set.discard("inherent_damping")
    return replace(project, analysis=options)


def damping_notes(project: Project, frame: Frame) -> Iterator[Note]:
    """The ledger's entry on the damping of a script's model."""
    if frame.script is None:
        return
    ratio = f"{100 * project.analysis.inherent_damping:.2g} %"
    if frame.script.damping is not None:
        text = f"The inherent damping is the script's: {ratio} in its governing mode."
        if _LEAST_USUAL_RATIO <= project.analysis.inherent_damping <= _MOST_USUAL_RATIO:
            yield Note("assumed", text)
        else:
            advice = "Check that you intend this. To use other damping, set it under [analysis]."
            yield Note("warning", f"{text} {advice}", priority=Priority.SERIOUS)
        return
    text = (
        f"The inherent damping is the project's: {ratio}, as {project.analysis.damping_model} "
        "damping on the mass and the committed stiffness."
    )
    if _DAMPING_KEYS & project.analysis.model_fields_set and project.code is None:
        yield Note("assumed", text)
    elif project.frame.script is not None and project.frame.script.damping is None:
        yield Note(
            "warning",
            f"The script has no damping. {text} To use other damping, set it under [analysis].",
        )
    else:
        yield Note("assumed", text)
