"""OpenSees commands as data. The live model and both kinds of script are made from these."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from fivestep_core.arrays import Floats

Argument = int | float | str


class Variable(str):
    """An argument that is the name of a value in a script. The command "set" defines it."""


class Stretch(str):
    """An argument that is how far two nodes have moved apart when its command runs.

    It is written as Tcl: a procedure's name, the nodes' tags and a unit vector, in brackets.
    """

    @classmethod
    def of(cls, ends: Iterable[int], axis: Iterable[float], name: str) -> Stretch:
        """The stretch between two nodes along `axis`. A script defines the function `name`."""
        return cls(f"[{' '.join(map(str, (name, *ends, *(part + 0.0 for part in axis))))}]")

    @property
    def words(self) -> list[str]:
        """The name, and then its arguments."""
        return self[1:-1].split()


class Command(NamedTuple):
    """One OpenSees command, with a comment for the reader of a script."""

    name: str
    args: tuple[Argument, ...] = ()
    comment: str = ""


def command(name: str, *args: Argument, comment: str = "") -> Command:
    """A command whose numbers are plain Python ones."""
    # Older OpenSeesPy rejects NumPy scalars, and their repr is no literal in a script.
    plain = tuple(float(arg) + 0.0 if isinstance(arg, float) else arg for arg in args)
    return Command(name, plain, comment)


def heading(text: str) -> Command:
    """A line for the reader of a script; it does nothing."""
    return Command("", (), text)


def titled(text: str, commands: Iterable[Command]) -> list[Command]:
    """The commands under a heading, or nothing if there are none."""
    body = list(commands)
    return [heading(text), *body] if body else []


def load_commands(loads: Floats) -> list[Command]:
    """The loads of a pattern, from six forces and moments for each node in turn, in N and N m."""
    nodal = enumerate(loads.reshape(-1, 6), start=1)
    return [command("load", node, *load) for node, load in nodal if load.any()]
