"""Passes a script's commands on to OpenSees, keeps those of its model, and stops it in time."""

from __future__ import annotations

import numbers
import os
import re
from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple, NoReturn

from builders.commands import Argument
from builders.dynamic_commands import HINGED_SYSTEM
from builders.script_running.patterns import NOTIONAL_SHARE, Pattern, vertical_part
from builders.script_running.scratch import ScratchCopy
from builders.script_running.vertical import find_vertical
from fivestep_core.errors import InputError, listed
from fivestep_core.frame.script import OUR_AXES, Call, ScriptAxis
from fivestep_core.ledger import Note, Priority

# They answer a question or write into the scratch folder, and change nothing.
_QUERY = re.compile(
    r"(get|print|sens|basic|num[FI])\w*|node[A-Z]\w*|ele(?!ment|Load)\w*|section[A-Z]\w*|test[IN]\w*"
    r"|reactions|modalProperties|systemSize|classType|(py)?version|\w+CPU|start|stop|record"
)
# They write files or shake the ground, and are not even run.
_SKIPPED = {
    *("logFile", "database", "save", "printGID", "printModel", "setMaxOpenFiles"),
    "groundMotion",
}
_OF_THE_STRUCTURE = {"node", "fix", "mass", "uniaxialMaterial", "section", "geomTransf", "element"}
_SHAKEN_SUPPORTS = {"imposedMotion", "imposedSupportMotion"}
_OF_A_PATTERN = {"load", "eleLoad", "sp"}
# A model does not depend on these, and a script may name one that this OpenSees lacks.
_SOLVER_STAND_INS = {"numberer": "RCM", "algorithm": "Newton"}
_STEADY_SERIES = ("Linear", "LinearSeries", "Constant", "ConstantSeries")
_FROM_A_FILE = "a record"  # such a series is never gravity, and its file need not be there
_FILE_OPTIONS = ("-file", "-xml", "-binary", "-fileCSV", "-fileAdd", "-csv")
_MOST_MESSAGE_LINES = 3


class Recording(NamedTuple):
    """A script's model, as far as the script went.

    Attributes:
        calls: The script's calls, without its recorders, its queries and any loads but gravity.
        handler: The arguments of its last `constraints` command, or else of one that suits it.
        up: Its vertical axis.
        has_applied_gravity: Whether it ran a gravity analysis itself.
        units: The length and force of its `defaultUnits` command, if it has one.
        files: The files that it read.
        last_lines: The last line that gave a command in each file, by the file's name as the user
            knows it.
        notes: Where it was stopped, and what was left out.
    """

    calls: tuple[Call, ...]
    handler: tuple[Argument, ...]
    up: ScriptAxis
    has_applied_gravity: bool
    units: tuple[str, str] | None
    files: frozenset[Path]
    last_lines: dict[str, int]
    notes: tuple[Note, ...]


def _plain(value: Any) -> Argument:
    if isinstance(value, str):
        return str(value)
    return int(value) if isinstance(value, numbers.Integral) else float(value)


def _flattened(args: Iterable[Any]) -> tuple[Argument, ...]:
    plain: list[Argument] = []
    for arg in args:
        plain += _flattened(arg) if isinstance(arg, list | tuple) else [_plain(arg)]
    return tuple(plain)


def _structure_of(calls: Iterable[Call]) -> list[Call]:
    return [call for call in calls if call[0] in _OF_THE_STRUCTURE]


class Recorder:
    """Stands between a script and OpenSees. Its process must have stderr in the file `log`.

    Args:
        ops: A namespace of OpenSeesPy's own functions.
        scratch: Where the script runs.
        log: What OpenSees has printed.
        finish: Takes the recording, or the error that ends it, and ends the process.
        up: The vertical axis, if the user has stated it.

    Attributes:
        place: The file and line of the script's latest command.
    """

    def __init__(
        self,
        ops: Any,
        scratch: ScratchCopy,
        log: Path,
        finish: Callable[[Recording | InputError], NoReturn],
        up: ScriptAxis | None = None,
    ) -> None:
        self._ops, self._scratch, self._log, self._finish = ops, scratch, log, finish
        self._stated_up, self.place = up, ""
        self._units: tuple[str, str] | None = None
        self._wiped: Recording | None = None  # the latest whole model that the script has wiped
        self._last_lines: dict[str, int] = {}
        self._clear()

    def arrive(self, place: str) -> None:
        """Take the file and line of the next command, as in "model.py, line 8"."""
        self.place = place
        file, _, line = place.rpartition(", line ")
        self._last_lines[file] = max(self._last_lines.get(file, 0), int(line))

    def _clear(self) -> None:
        self._calls: list[tuple[Call, Pattern | None]] = []  # each with any pattern it belongs to
        self._patterns: dict[Argument, Pattern] = {}
        self._open: Pattern | None = None
        self._skips_loads = False
        self._series: dict[object, Argument] = {}  # the kind of each, by its tag
        self._settings: dict[str, tuple[Argument, ...]] = {}
        self._failed_at = ""

    def _run(self, name: str, args: tuple[Argument, ...]) -> Any:
        start = os.lseek(2, 0, os.SEEK_END)
        try:
            return getattr(self._ops, name)(*args)
        except self._ops.OpenSeesError:
            said = self._log.read_bytes()[start:].decode(errors="replace").split("\n")
            cause = " ".join(" ".join([*filter(None, said)][:_MOST_MESSAGE_LINES]).split())
            shown = " ".join(map(str, (name, *args[:3])))
            raise self._ops.OpenSeesError(f'OpenSees refused "{shown}": {cause}') from None

    def _keep(self, name: str, args: tuple[Argument, ...], owner: Pattern | None = None) -> Any:
        answer = self._run(name, args)
        self._calls.append(((name, args), owner))
        return answer

    def call(self, name: str, *given: Any) -> Any:
        """Take one of the script's commands, and return OpenSees's answer."""
        if name in _SKIPPED:
            return None
        args = _flattened(given)
        if _QUERY.fullmatch(name):
            return self._run(name, self._in_scratch(args))
        if name in _SHAKEN_SUPPORTS or (name == "sp" and args[2:3] == (0,)):
            return self._hold(int(args[0]), int(args[1]))
        if name in _OF_A_PATTERN:
            return self._load(name, args)
        if name in _SOLVER_STAND_INS:
            with suppress(self._ops.OpenSeesError):
                return self._keep(name, args)
            return self._keep(name, (_SOLVER_STAND_INS[name],))
        if name in ("constraints", "integrator", "analysis"):
            self._settings[name] = args
        if (own := getattr(self, f"_on_{name.lower()}", None)) is not None:
            return own(args)
        return self._keep(name, args)

    def _in_scratch(self, args: tuple[Argument, ...]) -> tuple[Argument, ...]:
        local = partial(self._scratch.local, may_change=True)
        return tuple(
            str(local(str(arg))) if at and args[at - 1] in _FILE_OPTIONS else arg
            for at, arg in enumerate(args)
        )

    def _on_recorder(self, args: tuple[Argument, ...]) -> Any:
        """Run a `recorder` command, since the script may read its output.

        The model does not keep it.
        """
        if args and str(args[0]).lower() not in ("display", "plot", "pvd", "mpco", "vtk", "vtkhdf"):
            with suppress(self._ops.OpenSeesError):
                return self._run("recorder", self._in_scratch(args))
        return 0

    def _on_system(self, args: tuple[Argument, ...]) -> None:
        """Record our own equation solver in place of the script's.

        Constraints widen the band, and a banded solver may then take minutes over gravity.
        """
        self._keep("system", (HINGED_SYSTEM,))
        if args[:1] == ("FullGeneral",):  # the script may want the matrix
            self._run("system", args)

    def _on_defaultunits(self, args: tuple[Argument, ...]) -> None:
        self._run("defaultUnits", args)  # it defines variables in the script, such as g
        stated = dict(zip(map(str.lower, map(str, args[::2])), map(str, args[1::2]), strict=False))
        if {"-length", "-force"} <= stated.keys():
            self._units = stated["-length"], stated["-force"]

    def _on_timeseries(self, args: tuple[Argument, ...]) -> None:
        if any(str(arg).startswith("-file") for arg in args):
            self._series[args[1]] = _FROM_A_FILE
        else:
            self._keep("timeSeries", args)
            self._series[args[1]] = args[0]

    def _on_pattern(self, args: tuple[Argument, ...]) -> None:
        self._open = None
        self._skips_loads = args[0] != "Plain" or self._series.get(args[2]) == _FROM_A_FILE
        if not self._skips_loads:
            pattern = Pattern(args[2])
            self._keep("pattern", args, pattern)
            self._open = self._patterns[args[1]] = pattern

    def _hold(self, node: int, freedom: int) -> None:
        """Record a support that a load pattern gives.

        A support in a load pattern lasts until the script itself removes that pattern.
        """
        if node not in self._ops.getFixedNodes() or freedom not in self._ops.getFixedDOFs(node):
            count = len(self._ops.nodeDisp(node))
            self._keep("fix", (node, *(int(own == freedom) for own in range(1, count + 1))))
            if self._open is not None:
                self._open.supports.append((node, freedom))

    def _load(self, name: str, args: tuple[Argument, ...]) -> None:
        if self._open is not None:
            self._keep(name, args, self._open)
            self._open.add((name, args), self._ops.getNDM()[0])
        elif not self._skips_loads:
            self._run(name, args)  # for OpenSees's own message

    def _on_remove(self, args: tuple[Argument, ...]) -> None:
        if args[0] in ("loadPattern", "pattern"):
            if (pattern := self._patterns.get(args[1])) is None:
                return
            while pattern.supports:
                self._keep("remove", ("sp", *pattern.supports.pop()))
            if not pattern.is_removed:
                self._keep("remove", args, pattern)
                pattern.is_removed = True
        elif str(args[0]).startswith("recorder"):
            self._run("remove", args)
        else:
            self._keep("remove", args)

    def _on_reset(self, args: tuple[Argument, ...]) -> None:
        self._keep("reset", args)
        for pattern in self._patterns.values():
            pattern.is_applied = False

    def _on_wipeanalysis(self, args: tuple[Argument, ...]) -> None:
        self._keep("wipeAnalysis", ())
        self._settings = {
            name: own for name, own in self._settings.items() if name == "constraints"
        }

    def _on_wipe(self, args: tuple[Argument, ...]) -> None:
        has_mass = any(
            name == "mass" or {"-mass", "-rho"} & {*own} for (name, own), _ in self._calls
        )
        if has_mass and self._ops.getEleTags():
            self._wiped = self._recording(f"wipes its model at {self.place}")
        self._run("wipe", ())
        self._clear()

    def _on_responsespectrumanalysis(self, args: tuple[Argument, ...]) -> None:
        self.stop("before its spectrum analysis")

    def _on_analyze(self, args: tuple[Argument, ...]) -> Any:
        kind = str(self._settings.get("analysis", ("Static",))[0])
        if "Transient" in kind:
            self.stop("before its history")
        up = self._vertical()[1]
        present = {tag: own for tag, own in self._patterns.items() if not own.is_removed}
        others = [tag for tag, own in present.items() if not own.is_gravity(up)]
        has_new_gravity = any(own.is_gravity(up) and not own.is_applied for own in present.values())
        is_pushed = any(any(present[tag].forces) for tag in others) and not has_new_gravity
        if is_pushed and self._stays_notional([present[tag] for tag in others], int(args[0]), up):
            return self._run("analyze", args)  # more gravity may follow
        if is_pushed or not self._may_apply_gravity(up):
            self.stop("before its lateral analysis")
        for tag in others:
            self._run("remove", ("loadPattern", tag))
            present.pop(tag).is_removed = True
        result = self._keep("analyze", args)
        self._failed_at = self.place if result else ""
        for pattern in present.values():
            pattern.is_applied = True
        return result

    def _stays_notional(self, lateral: Iterable[Pattern], steps: int, up: int) -> bool:
        """Whether these patterns will be too small for a push after so many more steps."""
        kind, *args = self._settings.get("integrator", ("LoadControl", 1.0))
        if kind != "LoadControl":
            return False
        self._ops.reactions()
        weight = sum(self._ops.nodeReaction(node, up + 1) for node in self._ops.getNodeTags())
        factor = max(abs(self._ops.getTime()) + abs(steps * float(args[0])), 1.0)
        sideways = sum(abs(force) for pattern in lateral for force in pattern.forces)
        return bool(factor * sideways < NOTIONAL_SHARE * weight)

    def _may_apply_gravity(self, up: int) -> bool:
        """Whether the integrator steps the load, or a vertical movement before any load is held."""
        kind, *args = self._settings.get("integrator", ("LoadControl",))
        is_vertical = kind == "DisplacementControl" and args[1] == up + 1
        is_first = all(name != "loadConst" for (name, _), _ in self._calls)
        return kind == "LoadControl" or (is_vertical and is_first)

    def _vertical(self) -> tuple[ScriptAxis, int]:
        try:
            if not self._ops.getEleTags():
                raise InputError(
                    "it builds no OpenSees model. If it only defines a function or a procedure, "
                    "call that at its end."
                )
            if self._ops.getNDM()[0] < 2:
                raise InputError("its model has one dimension, and so has no storey heights.")
            if not self._ops.getFixedNodes():
                raise InputError("its model has no supports.")
            up = self._stated_up or find_vertical(self._ops, (call for call, _ in self._calls))
        except InputError as error:
            self.fail(error)
        return up, list(OUR_AXES).index(up)

    def _gravity(self, up: int) -> dict[Argument, Pattern]:
        """The patterns that the script has applied or else, if none, those that are ready."""
        loaded = {tag: own for tag, own in self._patterns.items() if own.is_gravity(up)}
        return {tag: own for tag, own in loaded.items() if own.is_applied} or {
            tag: own
            for tag, own in loaded.items()
            if self._series[own.series] in _STEADY_SERIES and not own.is_removed
        }

    def _model_calls(self, gravity: Iterable[Pattern], up: int) -> tuple[Call, ...]:
        kept = {id(pattern): pattern for pattern in gravity}
        series = {pattern.series for pattern in kept.values()}
        names = [call[0] for call, _ in self._calls]
        needs_modes = any(name.startswith("modalDamping") for name in names)
        calls = []
        for call, owner in self._calls:
            name, args = call
            is_idle = (name == "timeSeries" and args[1] not in series) or (
                name == "eigen" and not needs_modes
            )
            if owner is not None and id(owner) in kept and owner.pushes_sideways(up):
                calls.append(vertical_part(call, up, self._ops.getNDM()[0]))
            elif not is_idle and (owner is None or id(owner) in kept):
                calls.append(call)
        return tuple(calls)

    def _default_handler(self) -> tuple[Argument, ...]:
        """The constraint handler for a script that names none.

        Auto handles both diaphragms and chained constraints, but crashes on a joint element.
        """
        kinds = {args[0] for (name, args), _ in self._calls if name == "element"}
        return ("Transformation",) if kinds & {"Joint2D", "Joint3D"} else ("Auto",)

    def _notes(self, gravity: dict[Argument, Pattern], up: int) -> Iterable[Note]:
        others = {
            tag: own for tag, own in self._patterns.items() if not (tag in gravity or own.is_empty)
        }
        if late := [tag for tag, own in others.items() if own.is_gravity(up)]:
            text = (
                f"Load pattern {listed(late)} has vertical loads, but is left out, since no static "
                "analysis applies it before the script is stopped."
            )
            yield Note("warning", text, priority=Priority.SERIOUS)
        if lateral := [tag for tag, own in others.items() if not own.is_gravity(up)]:
            yield Note(
                "ignored", f"Load pattern {listed(lateral)} is not gravity, and is left out."
            )
        if mixed := [tag for tag, own in gravity.items() if own.pushes_sideways(up)]:
            text = f"In load pattern {listed(mixed)}, the horizontal nodal forces are left out."
            yield Note("warning", text)

    def _recording(self, ending: str) -> Recording:
        axis, up = self._vertical()
        if self._failed_at:
            cause = f"its gravity analysis fails to converge, at {self._failed_at}."
            self._finish(InputError(cause))
        gravity = self._gravity(up)
        calls = self._model_calls(gravity.values(), up)
        notes = [Note("assumed", f"The script {ending}."), *self._notes(gravity, up)]
        if self._wiped is not None and _structure_of(self._wiped.calls) != _structure_of(calls):
            text = "The script builds different models, and only the last that it reaches is read."
            notes.append(Note("warning", text, priority=Priority.SERIOUS))
        return Recording(
            calls=calls,
            handler=self._settings.get("constraints", self._default_handler()),
            up=axis,
            has_applied_gravity=any(pattern.is_applied for pattern in gravity.values()),
            units=self._units,
            files=frozenset(self._scratch.read),
            last_lines=dict(self._last_lines),
            notes=tuple(notes),
        )

    def fail(self, error: InputError) -> NoReturn:
        """End the script with an error, unless it has wiped a whole model and begun no other."""
        begun = _structure_of(call for call, _ in self._calls)
        if self._wiped is not None and begun in ([], _structure_of(self._wiped.calls)):
            text = f"The script builds its model again, and then fails: {error}"
            notes = [Note("warning", text)] if begun else []
            self._finish(self._wiped._replace(notes=(*self._wiped.notes, *notes)))
        self._finish(error)

    def stop(self, where: str = "") -> NoReturn:
        """End the script with the model as it is. `where` completes "The script is stopped"."""
        ending = f"is stopped {where}, at {self.place}" if where else "is run to its end"
        self._finish(self._recording(ending))
