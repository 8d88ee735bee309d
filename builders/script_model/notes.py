"""The notes that tell the engineer how a script was read."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path

import numpy as np

from builders.script_model.measuring import Measurements
from builders.script_model.outline import Outline
from builders.script_running.recorder import Recording
from builders.script_running.worker import PYTHON_SUFFIXES, TCL_SUFFIXES
from fivestep_core.errors import listed
from fivestep_core.frame.model import TOLERANCE, Frame
from fivestep_core.frame.script import OpenSeesScript
from fivestep_core.ledger import Note, Priority
from fivestep_core.structure.gravity import loads_note

# A command in Python, or at the start of one in Tcl, and not in a comment.
_COMMAND = r"[^#]*\b({0})\(|([^#]*[;{{])?\s*({0})\s+[-$\w.\[]"
_DAMPING = "rayleigh|modalDampingQ?"
_DAMPING_COMMAND = re.compile(_COMMAND.format(_DAMPING))
_OF_THE_MODEL = "region|mass|element|fix|equalDOF|setParameter|eleLoad|loadConst"
_CHANGE = re.compile(_COMMAND.format(f"{_DAMPING}|{_OF_THE_MODEL}"))
_ELASTIC_BEAM = ("element", "elasticBeamColumn")
_DAMPER_MATERIALS = ("Viscous", "ViscousDamper", "BilinearOilDamper", "Maxwell")
_NOTABLE_PERIOD_CHANGE, _NOTABLE_SIDE_LOAD, _NOTABLE_BASE_SWAY = 0.03, 0.02, 0.05


def _script_lines(files: Iterable[Path]) -> Iterator[tuple[Path, list[str]]]:
    for path in sorted(files):
        with suppress(OSError):
            if path.suffix.lower() in (*PYTHON_SUFFIXES, *TCL_SUFFIXES):
                yield path, path.read_text(errors="replace").split("\n")


def _unreached_notes(script: OpenSeesScript, recording: Recording) -> Iterator[Note]:
    """Notes on commands that would change the model, but come after the script was stopped."""
    late, with_damping = [], []
    for path, lines in _script_lines(recording.files):
        ends = [n for name, n in recording.last_lines.items() if Path(name).name == path.name]
        after = max(ends, default=len(lines))
        changes = (n for n, line in enumerate(lines, 1) if n > after and _CHANGE.match(line))
        if first := next(changes, None):
            late.append(f"{path.name}, line {first}")
        elif script.damping is None and any(map(_DAMPING_COMMAND.match, lines)):
            with_damping.append(path.name)
    if late:
        text = (
            f"The script changes its model, gravity or damping later, from {'; '.join(late)}. "
            "That is not read. If it belongs to the model, put it before the script's first push."
        )
        yield Note("warning", text, priority=Priority.SERIOUS)
    if with_damping:
        text = (
            f"{listed(with_damping)} has a damping command, but the model has no damping where "
            "the script is stopped. The project's damping is used. To use the script's own, set "
            "it before the script's first push."
        )
        yield Note("warning", text, priority=Priority.SERIOUS)


def _base_notes(frame: Frame, measured: Measurements) -> Iterator[Note]:
    domain = measured.domain
    heights = np.array([node.point[2] for node in frame.nodes[: len(domain.tags)]])
    is_low = heights[domain.owners] <= heights.min() + TOLERANCE
    for sway in measured.sways:
        along = domain.kinds == domain.kinds[np.abs(sway * measured.masses).argmax()]
        if (share := np.abs(sway[is_low & along]).max()) > _NOTABLE_BASE_SWAY:
            text = (
                f"The base slides on springs or isolators, by {share:.0%} of the largest sway. "
                "That movement may count in the drift of the lowest storey. To judge it "
                "separately, give the isolators their height, and the floor above them its mass."
            )
            yield Note("warning", text, priority=Priority.SERIOUS)
            return


def _reading_note(frame: Frame, script: OpenSeesScript, found: Outline, elements: int) -> Note:
    axes = {
        "x": "Its y and z are our x and y.",
        "y": "Its x is our x" + (", and its -z is our y." if script.dimensions == 3 else "."),
        "z": "",
    }[script.up]
    length, force = script.units.names
    text = (
        f'The script is read in "{length}" and "{force}", with {script.up} up. {axes} Its '
        f"{len(script.tags)} nodes and {elements} elements form {found.joints} joints, with "
        f"{len(frame.members)} members between them. Its constraint handler is {script.handler[0]}."
    )
    return Note("assumed", " ".join(text.split()))


def _gravity_notes(
    frame: Frame, script: OpenSeesScript, recording: Recording, measured: Measurements
) -> Iterator[Note]:
    if not frame.has_loads:
        text = "The script has no static gravity load, so the model has no gravity and no P-Delta."
        yield Note(
            "warning", text, priority=Priority.SERIOUS if script.can_yield else Priority.USUAL
        )
        return
    yield loads_note(frame)
    reactions = script.gravity_reactions.reshape(-1, 6).sum(axis=0)
    if np.hypot(*reactions[:2]) > _NOTABLE_SIDE_LOAD * abs(reactions[2]):
        text = (
            f"The script's gravity analysis also applies {np.hypot(*reactions[:2]) / 1e3:,.0f} kN "
            "sideways. That load stays on in every history: remove it, unless it is permanent."
        )
        yield Note("warning", text, priority=Priority.SERIOUS)
    before, after = measured.periods
    change = f"Gravity takes the first sway period from {before:.4g} s to {after:.4g} s."
    if recording.has_applied_gravity:
        yield Note("assumed", f"The periods are those after the script's gravity. {change}")
        return
    text = (
        "The script defines gravity, but runs no gravity analysis. The periods and the sizing are "
        f"without gravity, and it is applied before each history or push. {change}"
    )
    yield Note("warning" if abs(after / before - 1) > _NOTABLE_PERIOD_CHANGE else "assumed", text)


def script_notes(
    frame: Frame,
    script: OpenSeesScript,
    recording: Recording,
    measured: Measurements,
    found: Outline,
) -> Iterator[Note]:
    """The ledger of a frame that was read from a script."""
    domain = measured.domain
    yield from recording.notes
    yield _reading_note(frame, script, found, len(domain.elements))
    yield from _gravity_notes(frame, script, recording, measured)
    if leaning := sorted(label for label in script.leaning if frame.node[label].restraints):
        text = (
            f"The column on support {listed(leaning)} takes almost no shear. It counts as a "
            "leaning column, and no damper is proposed beside it."
        )
        yield Note("assumed", text)
    if ignored := [domain.tags[tie.follower] for tie in measured.ties if not tie.equations]:
        text = (
            f"Node {listed(ignored)} is not exactly in the plane of its rigidDiaphragm, so "
            "OpenSees does not tie it. Give it the same coordinate as the retained node."
        )
        yield Note("warning", text, priority=Priority.GRAVE)
    materials = (args for name, args in script.calls if name == "uniaxialMaterial")
    if viscous := [args[1] for args in materials if args[0] in _DAMPER_MATERIALS]:
        text = (
            f"The script has dampers of its own, with material {listed(viscous)}. They stay in "
            "every model, UND too, and are neither sized nor scheduled."
        )
        yield Note("warning", text, priority=Priority.SERIOUS)
    if any("-cMass" in args for name, args in script.calls if name == "element"):
        text = (
            "Consistent masses are lumped for the modes, the ground's load and the storey shears."
        )
        yield Note("approximated", text)
    with_mass = ((name, args) for name, args in script.calls if "-mass" in args[:-1])
    beams = (args for name, args in with_mass if (name, args[0]) == _ELASTIC_BEAM)
    if script.dimensions == 2 and any(args[args.index("-mass") + 1] for args in beams):
        text = (
            "UniformExcitation loads the mass of a plane elasticBeamColumn twice. Here it is "
            "loaded once, so the script's own history will give larger responses."
        )
        yield Note("warning", text)
    yield from _base_notes(frame, measured)
    yield from _unreached_notes(script, recording)
