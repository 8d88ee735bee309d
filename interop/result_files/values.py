"""Another program's results, whichever kind of file they came from."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

from fivestep_core.frame.model import END_FORCES

# Each quantity of the plain CSV, with its components and the kind of unit that they take.
QUANTITIES: dict[str, dict[str, str]] = {
    "displacement": dict.fromkeys(("ux", "uy", "uz"), "length"),
    "acceleration": dict.fromkeys(("ux", "uy", "uz"), "acceleration"),
    "base_reaction": dict.fromkeys(("fx", "fy", "fz"), "force"),
    "reaction": dict.fromkeys(("fx", "fy", "fz"), "force")
    | dict.fromkeys(("mx", "my", "mz"), "moment"),
    "storey_shear": dict.fromkeys("xy", "force"),
    "storey_stiffness": dict.fromkeys("xy", "stiffness"),
    "storey_drift": dict.fromkeys("xy", "drift ratio"),
    "storey_displacement": dict.fromkeys("xy", "length"),
    "link": {"force": "force", "stroke": "length"},
    "member": {
        f"{name}_{end}": "force" if at < 3 else "moment"
        for at, name in enumerate(END_FORCES)
        for end in "ij"
    },
    "mass": dict.fromkeys("xyz", "mass") | {"rz": "rotary inertia"},
    "centre_of_mass": dict.fromkeys("xy", "length"),
    "centre_of_rigidity": dict.fromkeys("xy", "length"),
}
OF_THE_MODEL = ("mass", "centre_of_mass", "centre_of_rigidity")  # these belong to no case
IN_TIME = ("displacement", "acceleration", "base_reaction", "link")  # these may be time histories
SAME_RESULT = 0.01  # two values of one result differ by less through rounding


class Key(NamedTuple):
    """Names one result, such as the component "ux" of a joint's displacement in a case."""

    case: str
    quantity: str
    object: str
    component: str


def key_name(key: Key) -> str:
    """A result's name for people, such as "QUAKE: storey drift Story2 x"."""
    parts = (key.case and f"{key.case}:", key.quantity.replace("_", " "), key.object, key.component)
    return " ".join(filter(None, parts))


@dataclass
class Mode:
    """What another program says of one mode. The period is in s."""

    period: float | None = None
    mass_ratios: dict[str, float] = field(default_factory=dict)


@dataclass
class Results:
    """Another program's results, in SI units.

    `values` holds the largest absolute value of each result over all its steps.
    """

    modes: dict[int, Mode] = field(default_factory=dict)
    values: dict[Key, float] = field(default_factory=dict)
    # Of a floor, of a storey or, with no object, of the whole building. Their case is "".
    properties: dict[Key, float] = field(default_factory=dict)
    series: dict[Key, dict[float, float]] = field(default_factory=dict)  # by time, with signs
    # By case, or "" where the table names none: monitored displacements and base shears.
    curves: dict[str, list[tuple[float, float]]] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)  # on results that could not be read
    conflicts: list[str] = field(default_factory=list)  # on results that are given two values
    p_delta: bool | None = None  # whether the modes used P-Delta stiffness, if that is known

    @property
    def is_empty(self) -> bool:
        """Whether there is no result that can be compared."""
        return not (self.values or self.properties or self.modes or self.curves)

    def add(self, key: Key, value: float, time: float | None = None) -> None:
        """Add a value.

        The largest absolute value is kept, since a case may list steps or extremes.
        """
        if key.quantity in OF_THE_MODEL:
            self.properties[key._replace(case="")] = value
            return
        self.values[key] = max(abs(value), self.values.get(key, 0.0))
        if time is not None and key.quantity in IN_TIME:
            self.series.setdefault(key, {})[time] = value

    def _single_values(self) -> dict[Key, float]:
        periods = {Key("", "period", str(n), ""): own.period for n, own in self.modes.items()}
        peaks = {key: value for key, value in self.values.items() if key not in self.series}
        return {key: own for key, own in periods.items() if own} | self.properties | peaks

    def absorb(self, other: Results) -> list[Key]:
        """Add the results of another file, and return those to which it gives another value."""
        ours, theirs = self._single_values(), other._single_values()
        differing = [
            key
            for key in ours
            if key in theirs and not math.isclose(ours[key], theirs[key], rel_tol=SAME_RESULT)
        ] + [key for key, own in other.series.items() if self.series.get(key, own) != own]
        for number, mode in other.modes.items():
            self.mode(number).period = mode.period or self.mode(number).period
            self.mode(number).mass_ratios |= mode.mass_ratios
        for key, value in (other.values | other.properties).items():
            self.add(key, value)
        self.series |= other.series
        self.curves |= other.curves
        self.warnings += other.warnings
        self.conflicts += other.conflicts
        self.p_delta = self.p_delta if other.p_delta is None else other.p_delta
        return differing

    def rename(self, renamed: Callable[[Key], Key]) -> None:
        """Give every result a new key. If two results get the same key, the larger is kept."""
        values, self.values = self.values, {}
        for key, value in values.items():
            self.add(renamed(key), value)
        self.properties = {renamed(key): value for key, value in self.properties.items()}
        self.series = {renamed(key): course for key, course in self.series.items()}

    def mode(self, number: int) -> Mode:
        """The mode with this number, counted from 1, which is added if it is new."""
        return self.modes.setdefault(number, Mode())
