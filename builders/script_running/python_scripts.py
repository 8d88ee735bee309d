"""Runs an OpenSeesPy script, notebook or function through a `Recorder`."""

from __future__ import annotations

import json
import os
import pickle
import random
import re
import runpy
import sys
import traceback
from collections.abc import Callable
from pathlib import Path
from types import FrameType
from typing import Any

import numpy as np

from builders.script_running.recorder import Recorder
from builders.script_running.scratch import ScratchCopy
from fivestep_core.errors import InputError

_CHANGES = {"os.remove", "os.rename", "os.rmdir", "os.mkdir", "os.truncate", "shutil.rmtree"}
_WRITES = os.O_WRONLY | os.O_RDWR
_NOTEBOOK_ONLY = re.compile(r"(?m)^([ \t]*)[%!].*$")


def _guard_files(scratch: ScratchCopy) -> None:
    """Bring each file that is opened into the copy, and refuse to change one of the user's."""
    is_busy = False

    def on_event(event: str, args: tuple[Any, ...]) -> None:
        nonlocal is_busy
        if is_busy or (event != "open" and event not in _CHANGES):
            return
        names = args[: 1 + (event == "os.rename")]
        is_busy = True
        try:
            for name in (os.fsdecode(name) for name in names if not isinstance(name, int)):
                is_change = event != "open" or args[2] & _WRITES
                if is_change and scratch.is_users(Path(name).resolve()):
                    raise PermissionError(
                        f"it would change {name}. Give that file a path relative to the script"
                    )
                scratch.local(name)
        finally:
            is_busy = False

    def on_import_path(folder: str) -> Any:
        if (original := scratch.original_of(Path(folder).resolve())) and original.is_dir():
            scratch.fill(original)
        raise ImportError  # so that Python's own finder takes it

    change_folder = os.chdir
    os.chdir = lambda path: change_folder(scratch.local(str(path)))
    sys.path_hooks.insert(0, on_import_path)
    sys.addaudithook(on_event)


def _notebook_cells(path: Path) -> list[tuple[str, str]]:
    """The name and the Python of each code cell."""
    try:
        cells = json.loads(path.read_bytes())["cells"]
        texts = ["".join(cell["source"]) * (cell["cell_type"] == "code") for cell in cells]
    except (ValueError, KeyError, TypeError):
        raise InputError("is not a Jupyter notebook.") from None
    return [
        (f"{path}, cell {number}", _NOTEBOOK_ONLY.sub(r"\1pass", text))
        for number, text in enumerate(texts, start=1)
    ]


class PythonScript:
    """Replaces OpenSeesPy's functions in this process, permanently.

    Args:
        recorder: Takes every command.
        scratch: Where the script runs.
        arrived: Is told the file and line of each command, before it runs.
    """

    def __init__(
        self, recorder: Recorder, scratch: ScratchCopy, arrived: Callable[[str], None]
    ) -> None:
        self._recorder, self._scratch, self._arrived = recorder, scratch, arrived
        self._names: dict[str, str] = {}
        modules = [module for name, module in sys.modules.items() if name.startswith("openseespy")]
        for name, function in list(vars(sys.modules["openseespy.opensees"]).items()):
            if callable(function) and not (name.startswith("_") or isinstance(function, type)):
                for module in modules:
                    if getattr(module, name, None) is function:
                        setattr(module, name, self._recorded(name))
        # A build of one's own is imported under this name.
        sys.modules["opensees"] = sys.modules["openseespy.opensees"]
        os.environ["MPLBACKEND"] = "Agg"
        sys.dont_write_bytecode = True
        # The same model in every run, so that stored histories stay valid.
        random.seed(0)
        np.random.seed(0)  # noqa: NPY002
        _guard_files(scratch)

    def _place(self, file: str, line: int | None) -> str:
        if file not in self._names:
            self._names[file] = self._scratch.shown(file)
        return f"{self._names[file]}, line {line}"

    def _recorded(self, name: str) -> Callable[..., Any]:
        def command(*args: Any) -> Any:
            caller: FrameType = sys._getframe(1)
            self._arrived(self._place(caller.f_code.co_filename, caller.f_lineno))
            return self._recorder.call(name, *args)

        return command

    def _failure(self, error: BaseException) -> InputError:
        """The error, at the last line that is the user's own."""
        frames = traceback.extract_tb(error.__traceback__)
        libraries = (sys.prefix, sys.base_prefix, str(Path(__file__).parent), "<frozen")
        places = [(f.filename, f.lineno) for f in frames if not f.filename.startswith(libraries)]
        cause = f"{type(error).__name__}: {error}"
        if isinstance(error, SyntaxError):
            places, cause = [(error.filename or "", error.lineno)], f"SyntaxError: {error.msg}"
        elif isinstance(error, ModuleNotFoundError):
            cause = f'Python has no module "{error.name}". Install it, or remove its import'
        elif isinstance(error, PermissionError) or type(error).__name__ == "OpenSeesError":
            cause = str(error)
        place = f"{self._place(*places[-1])}: " if places else ""
        return InputError(f"{place}{self._scratch.in_users_words(cause).rstrip('.')}.")

    def run(self, source: Path | bytes) -> None:
        """Run a script or notebook in the scratch folder, or a pickled function.

        Raises:
            InputError: With the file and line of any error in it.
        """
        try:
            if isinstance(source, bytes):
                pickle.loads(source)()  # only now, so that it imports the recorded functions
                return
            sys.argv = [str(source)]
            sys.path.insert(0, str(source.parent))
            if source.suffix.lower() == ".ipynb":
                names: dict[str, Any] = {"__name__": "__main__"}
                for name, text in _notebook_cells(source):
                    exec(compile(text, name, "exec"), names)
            else:
                runpy.run_path(str(source), run_name="__main__")
        except InputError:
            raise
        except SystemExit as error:
            if error.code:
                raise self._failure(error) from None
        except Exception as error:
            raise self._failure(error) from None
