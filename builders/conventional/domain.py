"""What the parts of a conventional model share while they are written: tags, names and nodes."""

from __future__ import annotations

import itertools
import re
from collections import defaultdict
from collections.abc import Hashable

from builders.commands import Argument, Command, Variable, command
from builders.conventional.space import Space, Units
from builders.damper_commands import FIRST_DAMPER_TAG
from fivestep_core.arrays import Floats
from fivestep_core.errors import InputError, listed
from fivestep_core.structure.structure import Structure


def _next_round_number(count: int) -> int:
    return int(10 ** max(len(str(count)), 3))


class Domain:
    """A conventional model while it is written.

    Point `p` of the structure is node `p + 1`. Added nodes and elements start at 1001 or above.

    Attributes:
        definitions: The named values, which come first in the script.
        commands: All other commands, in order.
        places: Each node's coordinates in the frame's axes, in m, by its tag.
        hinges: For each element that can yield, by its tag: the positions, among its materials, of
            the hinges that rotate.
        coupled: The `stage_table` of each coupled hinge.
    """

    def __init__(self, structure: Structure, units: Units, for_tcl: bool) -> None:
        self.structure, self.units, self.for_tcl = structure, units, for_tcl
        self.space = Space.of(structure)
        self.definitions: list[Command] = []
        self.commands: list[Command] = []
        self.places = dict(enumerate(structure.points, start=1))
        self.hinges: dict[int, list[int]] = {}
        self.coupled: list[list[tuple[float, ...]]] = []
        self.material_tags = itertools.count(1)
        self.section_tags = itertools.count(1)
        self._node_tags = itertools.count(_next_round_number(len(structure.points)) + 1)
        self._element_tags = itertools.count(_next_round_number(len(structure.frame.members)) + 1)
        self._variables: dict[Hashable, Variable] = {}
        self._names: set[str] = set()
        self._approximated: dict[str, dict[str, None]] = defaultdict(dict)

    def add(self, name: str, *args: Argument, comment: str = "") -> None:
        """Write one command."""
        self.commands.append(command(name, *args, comment=comment))

    def variable(
        self, name: str, value: float, owner: Hashable = None, about: str = ""
    ) -> Variable:
        """A named value. The same symbol, value and `owner` give the same variable again.

        `name` starts with a symbol and an underscore, as in "A_column". Any text may follow.
        """
        key = (name.partition("_")[0], value, owner)
        if key not in self._variables:
            stem = re.sub(r"\W+", "_", name, flags=re.ASCII)[:40].rstrip("_")
            stem = stem if "_" in stem else f"{stem}_1"
            names = itertools.chain([stem], (f"{stem}_{n}" for n in itertools.count(2)))
            free = next(name for name in names if name not in self._names)
            self._names.add(free)
            self._variables[key] = Variable(free)
            self.definitions.append(command("set", free, value, comment=about))
        return self._variables[key]

    def coordinates(self, place: Floats) -> list[float]:
        """The coordinates of a place, given in m, in the script's axes and units."""
        return [self.units.of(round(x, 10), length=1) for x in self.space.vector(place)]

    def node(self, place: Floats, comment: str) -> int:
        """Add a node at a place, in m, and return its tag."""
        tag = next(self._node_tags)
        self.places[tag] = place
        self.add("node", tag, *self.coordinates(place), comment=comment)
        return tag

    def element(self, kind: str, *args: Argument, tag: int | None = None, comment: str = "") -> int:
        """Add an element, and return its tag."""
        if tag is None:
            tag = next(self._element_tags)
            if tag >= FIRST_DAMPER_TAG:
                raise InputError("the model has too many elements for the conventional style.")
        self.add("element", kind, tag, *args, comment=comment)
        return tag

    def approximate(self, text: str, label: str = "") -> None:
        """Record a way in which the script is not our model, and any element that it concerns."""
        self._approximated[text].update({label: None} if label else {})

    @property
    def approximations(self) -> list[str]:
        """Each way in which the script differs from our model, with the elements concerned."""
        return [
            f"{text} This concerns {listed(labels)}." if labels else text
            for text, labels in self._approximated.items()
        ]
