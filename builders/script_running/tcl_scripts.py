"""Runs an OpenSees Tcl script in Python's own Tcl interpreter, through a `Recorder`."""

from __future__ import annotations

import itertools
import re
from collections.abc import Callable, Iterable, Iterator
from importlib import resources
from pathlib import Path
from typing import Any

from builders.commands import Argument
from builders.script_running.recorder import Recorder
from builders.script_running.scratch import ScratchCopy
from builders.script_running.tcl_syntax import TclSyntax
from fivestep_core.errors import InputError

_INTEGER = re.compile(r"[-+]?\d+")
_REAL = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?")
_FILE_AND_LINE = re.compile(r'\(file "(.+)" line (\d+)\)')
_PROCEDURE = re.compile(r'\(procedure "(?!::fivestep::)(.+)" line (\d+)\)')
_MISSING_PACKAGE = re.compile(r"can't find package (\S+).*")


class TclScript:
    """A Tcl interpreter with OpenSees's commands.

    Args:
        recorder: Takes every command.
        scratch: Where the script runs.
        arrived: Is told the file and line of each command, before it runs.
        commands: The names of OpenSeesPy's functions.
    """

    def __init__(
        self,
        recorder: Recorder,
        scratch: ScratchCopy,
        arrived: Callable[[str], None],
        commands: Iterable[str],
    ) -> None:
        try:
            import tkinter
        except ImportError:
            raise InputError(
                "a Tcl script needs Python's tkinter, which this Python lacks. On Debian or "
                "Ubuntu, install python3-tk; or use a Python from python.org, uv or conda."
            ) from None
        self._recorder, self._scratch, self._arrived = recorder, scratch, arrived
        self._syntax, self._failure = TclSyntax(), ("", "")
        self._tcl, self._error = tkinter.Tcl().tk, tkinter.TclError
        self._tcl.createcommand("fivestep_call", self._call)
        self._tcl.createcommand(
            "fivestep_local", lambda name, use: scratch.local(name, use == "change").as_posix()
        )
        self._tcl.createcommand("exit", lambda *_: recorder.stop())
        self._tcl.call("set", "fivestep_commands", tuple(commands))
        self._tcl.eval(resources.files(__package__).joinpath("commands.tcl").read_text("utf-8"))

    def _arguments(self, words: Iterable[str]) -> Iterator[Argument]:
        """A command's arguments, with Tcl lists expanded.

        OpenSees ignores a comment that has no semicolon before it.
        """
        for word in itertools.takewhile(lambda word: not word.startswith("#"), words):
            if _INTEGER.fullmatch(word):
                yield int(word)
            elif _REAL.fullmatch(word):
                yield float(word)
            elif (parts := word.split()) == [word]:
                yield word
            elif parts:
                yield from self._arguments(map(str, self._tcl.splitlist(word)))

    def _call(self, file: str, line: str, name: str, *words: str) -> tuple[str, Any]:
        """Run one command, and return Tcl's return code with the answer or the error message."""
        self._arrived(f"{self._scratch.shown(file)}, line {line}")
        answer = None
        try:
            for own, args in self._syntax.calls(name, list(self._arguments(words))):
                answer = self._recorder.call(own, *args)
        except Exception as error:
            is_refusal = type(error).__name__ == "OpenSeesError"
            cause = str(error) if is_refusal else f'the arguments of "{name}" are not understood'
            self._failure = cause, self._recorder.place
            return "error", cause
        return "ok", tuple(answer) if isinstance(answer, list) else "" if answer is None else answer

    def run(self, source: Path) -> None:
        """Run a script in the scratch folder.

        Raises:
            InputError: With the file and line of any error in it.
        """
        try:
            self._tcl.call("source", source.as_posix())
        except self._error as error:
            cause, trace = str(error), self._tcl.eval("set ::errorInfo")
            place = self._scratch.shown(str(source))
            if cause == self._failure[0]:
                place = self._failure[1]
            elif stated := _FILE_AND_LINE.search(trace):
                place = f"{self._scratch.shown(stated[1])}, line {stated[2]}"
                if inner := _PROCEDURE.search(trace, 0, stated.start()):
                    place += f' (in "{inner[1]}", at its line {inner[2]})'
            cause = _MISSING_PACKAGE.sub(
                r'Tcl has no package "\1". Install tcllib, or name the folder of the package in '
                "the variable TCLLIBPATH",
                self._scratch.in_users_words(cause.split("\n")[0]),
            )
            raise InputError(f"{place}: {cause.rstrip('.')}.") from None
