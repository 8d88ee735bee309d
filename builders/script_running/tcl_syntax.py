"""Rewrites the few Tcl commands of OpenSees whose form OpenSeesPy does not take."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Sequence

from builders.commands import Argument
from fivestep_core.frame.script import Call

_FIRST_TAG = 900_000_001  # of the series, sections and integrations that Tcl states inline
_NAMES: dict[str, dict[Argument, str]] = {
    "patch": {"quadr": "quad", "quadrilateral": "quad", "rectangular": "rect", "circular": "circ"},
    "section": {"fiberSec": "Fiber", "ElasticSection": "Elastic"},
    "geomTransf": {"LinearWithPDelta": "PDelta"},
    "system": {"Umfpack": "UmfPack", "SuperLU": "SparseGeneral"},
    "timeSeries": {"Series": "Path", "Sine": "Trig"},
}
# By the element's name in Tcl: its name in OpenSeesPy, and its usual integration.
_BEAMS: dict[Argument, tuple[str, str]] = {
    "nonlinearBeamColumn": ("forceBeamColumn", "Lobatto"),
    "forceBeamColumn": ("forceBeamColumn", "Lobatto"),
    "elasticForceBeamColumn": ("elasticForceBeamColumn", "Lobatto"),
    "dispBeamColumn": ("dispBeamColumn", "Legendre"),
}


def _is_option(word: Argument) -> bool:
    return isinstance(word, str) and word.startswith("-")


class TclSyntax:
    """Gives the OpenSeesPy calls of each Tcl command."""

    def __init__(self) -> None:
        self._tags = itertools.count(_FIRST_TAG)
        self._integrations: dict[tuple[Argument, ...], int] = {}
        self._driver: tuple[Argument, ...] = ()  # the series and factor of the open pattern
        self._is_constant = False

    def calls(self, name: str, words: Sequence[Argument]) -> list[Call]:
        """The calls that do what a command does. The last gives its answer."""
        args = tuple(words)
        if args and name in _NAMES:
            args = (_NAMES[name].get(args[0], args[0]), *args[1:])
        rewrite: Callable[[tuple[Argument, ...]], list[Call]] | None
        rewrite = getattr(self, f"_{name}", None) if args else None
        return rewrite(args) if rewrite else [(name, args)]

    def _model(self, args: tuple[Argument, ...]) -> list[Call]:
        return [("model", ("basic", *args[1:]))]

    def _wipe(self, args: tuple[Argument, ...]) -> list[Call]:
        self._integrations.clear()
        return [("wipe", ())]

    def _eigen(self, args: tuple[Argument, ...]) -> list[Call]:
        usual = ("frequency", "-frequency", "generalized", "-generalized")
        return [("eigen", tuple(arg for arg in args if arg not in usual))]

    def _pattern(self, args: tuple[Argument, ...]) -> list[Call]:
        if args[0] != "Plain" or len(args) < 3:
            return [("pattern", args)]
        series: list[Call] = []
        self._driver, self._is_constant = args[2:], False
        if isinstance(args[2], str):
            tag = next(self._tags)
            scale = args[-2:] if args[-2] in ("-fact", "-factor") else ()
            series = self.calls("timeSeries", (args[2], tag, *args[3 : len(args) - len(scale)]))
            self._driver = (tag, *(scale and ("-fact", scale[1])))
        return [*series, ("pattern", ("Plain", args[1], *self._driver))]

    def _load(self, args: tuple[Argument, ...]) -> list[Call]:
        """The calls for a `load` command.

        OpenSeesPy has no constant load within a pattern, so each run of constant loads gets a
        pattern of its own.
        """
        was_constant, self._is_constant = self._is_constant, "-const" in args
        load: Call = ("load", tuple(arg for arg in args if arg != "-const"))
        if self._is_constant == was_constant:
            return [load]
        tag = next(self._tags)
        if was_constant:
            return [("pattern", ("Plain", tag, *self._driver)), load]
        return [("timeSeries", ("Constant", tag)), ("pattern", ("Plain", tag, tag)), load]

    def _integration(self, rule: Argument, *details: Argument) -> tuple[list[Call], int]:
        if (key := (rule, *details)) in self._integrations:
            return [], self._integrations[key]
        tag = self._integrations[key] = next(self._tags)
        return [("beamIntegration", (rule, tag, *details))], tag

    def _element(self, args: tuple[Argument, ...]) -> list[Call]:
        if args[0] == "beamWithHinges":
            return self._hinged_beam(args)
        if args[0] not in _BEAMS or len(args) < 6:
            return [("element", args)]
        kind, usual = _BEAMS[args[0]]
        rest = list(args[4:])
        if "-integration" in rest:
            at = rest.index("-integration")
            usual = str(rest[at + 1])
            del rest[at : at + 2]
        details: list[Argument]
        if rest[1] == "-sections":  # points, -sections, a section for each, transformation
            count = int(rest[0])
            rule, details = usual, [count, *rest[2 : 2 + count]]
            transformation, *options = rest[2 + count :]
        else:
            stated = list(itertools.takewhile(lambda word: not _is_option(word), rest))
            options = rest[len(stated) :]
            if isinstance(stated[1], str):  # transformation, rule, its details
                transformation, rule, details = stated[0], stated[1], stated[2:]
            elif len(stated) == 2:  # transformation, integration: as in OpenSeesPy
                return [("element", (kind, *args[1:]))]
            else:  # points, section, transformation
                transformation, rule, details = stated[2], usual, [stated[1], stated[0]]
        calls, tag = self._integration(rule, *details)
        return [*calls, ("element", (kind, *args[1:4], transformation, tag, *options))]

    def _hinged_beam(self, args: tuple[Argument, ...]) -> list[Call]:
        """The calls for a beam with two hinges, each with its section and length.

        The beam is elastic between the hinges.
        """
        stated = tuple(itertools.takewhile(lambda word: not _is_option(word), args[4:]))
        section = next(self._tags)
        calls, tag = self._integration("HingeRadau", *stated[:4], section)
        beam = ("forceBeamColumn", *args[1:4], stated[-1], tag, *args[4 + len(stated) :])
        return [("section", ("Elastic", section, *stated[4:-1])), *calls, ("element", beam)]
