"""Reads a user's OpenSees script as a frame, in worker processes."""

from __future__ import annotations

import tempfile
from collections.abc import Callable, Sequence
from concurrent.futures import wait
from dataclasses import replace
from pathlib import Path

from builders.script_model.chevrons import calls_with_chevrons
from builders.script_model.live import gravity_calls
from builders.script_model.measuring import HANDLER_ADVICE, measure
from builders.script_model.notes import script_notes
from builders.script_model.script_frame import script_frame
from builders.script_running.recorder import Recording
from builders.script_running.worker import (
    PYTHON_SUFFIXES,
    TCL_SUFFIXES,
    last_place,
    outcome_in,
    record,
)
from fivestep_core.errors import AnalysisError, InputError
from fivestep_core.frame.chevron import Chevron
from fivestep_core.frame.model import Frame
from fivestep_core.frame.script import OUR_AXES, ScriptAxis, ScriptUnits
from interop.files import read_bytes
from interop.units import DeclaredUnits, to_si
from verification.analysis.execution.processes import IsolatedExecutor
from verification.analysis.execution.runner import Runner

ModelBuilder = Callable[[], object]
MOST_SECONDS = 300  # to build a model and apply its gravity
_HANDLER_TOLERANCE = 0.01


def is_script(path: Path) -> bool:
    """Whether a file is named as an OpenSeesPy or Tcl script. Its content is never a reason."""
    return path.suffix.lower() in (*PYTHON_SUFFIXES, *TCL_SUFFIXES) and not path.is_dir()


def _pickled(function: ModelBuilder) -> bytes:
    import cloudpickle

    try:
        return bytes(cloudpickle.dumps(function))
    except Exception as error:
        raise InputError(f"it cannot be sent to a worker process ({error}).") from None


def _recording(source: Path | ModelBuilder, up: ScriptAxis | None) -> Recording:
    sent: Path | bytes
    if isinstance(source, Path):
        read_bytes(source)  # for its clear errors
        sent, folder = source.resolve(), source.resolve().parent
    else:
        sent, folder = _pickled(source), Path.cwd()
    with tempfile.TemporaryDirectory(prefix="fivestep-", ignore_cleanup_errors=True) as scratch:
        root, worker = Path(scratch).resolve(), IsolatedExecutor(1)
        try:
            running = worker.submit(record, sent, folder, root, up)
            # Short waits let Ctrl-C through on Windows.
            is_done = any(wait([running], 0.5).done for _ in range(2 * MOST_SECONDS))
        finally:
            worker.shutdown(cancel_futures=True)
        if not is_done:
            raise InputError(
                f"it has not reached the end of its gravity analysis after {MOST_SECONDS} s. Its "
                f"last OpenSees command was at {last_place(root) or 'no line'}."
            )
        if not last_place(root) and (error := running.exception()) and "crashed" not in str(error):
            raise error
        return outcome_in(root)


def _units(declared: DeclaredUnits, own: tuple[str, str] | None) -> ScriptUnits:
    length, force = declared.length or (own and own[0]), declared.force or (own and own[1])
    if not (length and force):
        raise InputError(
            "a script's units are never guessed. State length and force under [units] in its "
            "project file, or give --length-unit and --force-unit. In Python, give length_unit and "
            "force_unit to read_frame."
        )
    units = ScriptUnits(to_si(length, "length"), to_si(force, "force"), (length, force))
    if own and (to_si(own[0], "length"), to_si(own[1], "force")) != units[:2]:
        raise InputError(f"its defaultUnits are {' and '.join(own)}, not {length} and {force}.")
    return units


def _script_frame(recording: Recording, units: ScriptUnits) -> Frame:
    handler, is_applied = recording.handler, recording.has_applied_gravity
    calls = (*recording.calls, *gravity_calls(handler, units.length, is_applied))
    with Runner(1) as runner:
        up = list(OUR_AXES).index(recording.up)
        measured = runner.in_worker("Measuring the model", measure, calls, handler, up, is_applied)
    if not measured.handler_error <= _HANDLER_TOLERANCE:
        error = measured.handler_error
        raise InputError(
            f'with its constraint handler "{handler[0]}", OpenSees '
            + (f"gives a sway that is {error:.0%} off" if error < 10 else "cannot solve it")
            + f", against the same model with every constraint met exactly. {HANDLER_ADVICE}"
        )
    frame, outline = script_frame(recording, calls, measured, units)
    assert frame.script is not None
    return frame.noting(*script_notes(frame, frame.script, recording, measured, outline))


def with_script_chevrons(frame: Frame, chevrons: Sequence[Chevron]) -> Frame:
    """A script's frame with the parts of these chevrons in its model, which is measured again."""
    script = frame.script
    assert script is not None
    calls = calls_with_chevrons(frame, script, chevrons)
    has_applied_gravity = script.calls[script.own_calls][0] == "loadConst"
    recording = Recording(
        calls, script.handler, script.up, has_applied_gravity, None, frozenset(), {}, ()
    )
    built, guides = _script_frame(recording, script.units), {own.guide for own in chevrons}
    members = tuple(member for member in built.members if member.label not in guides)
    return replace(frame, nodes=built.nodes, members=members, script=built.script)


def read_script(
    source: Path | ModelBuilder, units: DeclaredUnits, up: ScriptAxis | None = None
) -> Frame:
    """Run a script through its gravity analysis, and return the frame that holds its model.

    Args:
        source: An OpenSeesPy or Tcl script, or a function that builds a model in OpenSeesPy.
        units: Its length and force, unless it states them with `defaultUnits`.
        up: Its vertical axis. By default it is found.
    """
    name = source.name if isinstance(source, Path) else getattr(source, "__name__", "function")
    try:
        recording = _recording(source, up)
        frame = _script_frame(recording, _units(units, recording.units))
    except InputError as error:
        raise (error if str(error).startswith(name) else error.within(name)) from None
    except AnalysisError as error:
        raise AnalysisError(f"{name}: {error}") from error
    return replace(frame, name=name).reading(*recording.files)
