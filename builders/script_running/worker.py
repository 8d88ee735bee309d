"""Records a script in a process that serves for nothing else."""

from __future__ import annotations

import os
import pickle
import sys
import tempfile
from pathlib import Path
from types import SimpleNamespace
from typing import NoReturn

from builders.runtime import opensees
from builders.script_running.python_scripts import PythonScript
from builders.script_running.recorder import Recorder, Recording
from builders.script_running.scratch import ScratchCopy
from builders.script_running.tcl_scripts import TclScript
from fivestep_core.errors import InputError
from fivestep_core.frame.script import ScriptAxis

PYTHON_SUFFIXES, TCL_SUFFIXES = (".py", ".ipynb"), (".tcl", ".ops")
_RESULT, _PLACE, _LOG = "result", "place", "log"
_PLACE_BYTES = 400


def record(source: Path | bytes, folder: Path, root: Path, up: ScriptAxis | None) -> NoReturn:
    """Run a script, leave the outcome for `outcome_in`, and end this process.

    A script may catch any exception, so ending the process is the one sure way to stop it.

    Args:
        source: A script's absolute path, or a pickled function.
        folder: The folder that the script expects to run in.
        root: An empty scratch folder.
        up: The vertical axis, if the user has stated it.
    """
    module = opensees()
    places = os.open(root / _PLACE, os.O_CREAT | os.O_WRONLY)
    os.dup2(os.open(root / _LOG, os.O_CREAT | os.O_WRONLY | os.O_APPEND), 2)
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)

    def finish(outcome: Recording | InputError) -> NoReturn:
        (root / _RESULT).write_bytes(pickle.dumps(outcome))
        os._exit(0)

    def arrived(place: str) -> None:
        recorder.arrive(place)
        os.lseek(places, 0, os.SEEK_SET)
        os.write(places, place.encode()[-_PLACE_BYTES:].ljust(_PLACE_BYTES))

    tempfile.tempdir = str(root)
    scratch = ScratchCopy(root, folder)
    scratch.fill()
    recorder = Recorder(SimpleNamespace(**vars(module)), scratch, root / _LOG, finish, up)
    os.chdir(scratch.start)
    sys.path[:] = [os.path.abspath(folder / entry) for entry in sys.path]  # noqa: PTH100
    try:
        if isinstance(source, Path) and source.suffix.lower() in TCL_SUFFIXES:
            names = (name for name, value in vars(module).items() if callable(value))
            TclScript(recorder, scratch, arrived, names).run(scratch.local(str(source)))
        else:
            own = source if isinstance(source, bytes) else scratch.local(str(source))
            PythonScript(recorder, scratch, arrived).run(own)
    except InputError as error:
        recorder.fail(error)
    recorder.stop()


def last_place(root: Path) -> str:
    """The file and line of the last OpenSees command that `record` reached; "" before any."""
    path = root / _PLACE
    return path.read_bytes().decode(errors="replace").strip() if path.exists() else ""


def outcome_in(root: Path) -> Recording:
    """What `record` left in its scratch folder.

    Raises:
        InputError: If the script failed, or OpenSees ended the process.
    """
    if not (root / _RESULT).exists():
        said = (root / _LOG).read_bytes()[-300:] if (root / _LOG).exists() else b""
        last = " ".join(said.decode(errors="replace").strip().split("\n")[-1].split())
        place = f"{last_place(root)}: " if last_place(root) else ""
        raise InputError(f"{place}OpenSees ended the process. {last}".strip())
    outcome: Recording | InputError = pickle.loads((root / _RESULT).read_bytes())
    if isinstance(outcome, InputError):
        raise outcome
    return outcome
