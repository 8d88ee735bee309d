"""The values that are set side by side at a hazard level, each with its reason if it is missing."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from verification.choosing.stored import Entry, StoredResults, number
from verification.project.model_names import BARE, NONLINEAR

COLLAPSES, NOT_CHECKED = "collapses", "not checked"
NOT_STORED, NOT_RUN, NOT_PRICED = "not stored", "not run", "not priced"
AT_LEAST = "at least"


class Value(NamedTuple):
    """A number in SI units, or None with the `status` that says why there is none.

    The status `AT_LEAST` goes with a number: the true value may be larger.
    """

    value: float | None
    status: str = ""

    def to_dict(self) -> dict[str, object]:
        """The value's entry in JSON."""
        return {"value": self.value, "status": self.status or "known"}


class Quantity(NamedTuple):
    """One value of a level: its key, its title, the kind of its unit, and whether it has axes."""

    key: str
    title: str
    kind: str
    has_axes: bool = False


QUANTITIES = (
    Quantity("drift_ratio", "Largest drift ratio", "percent", has_axes=True),
    Quantity("acceleration", "Largest acceleration", "acceleration", has_axes=True),
    Quantity("hinges", "Hinges formed", "count"),
    Quantity("plastic_rotation", "Largest plastic rotation", "rotation"),
    Quantity("residual_drift_ratio", "Residual drift ratio", "percent"),
    Quantity("failing_members", "Members that fail", "count"),
    Quantity("base_shear", "Total base shear", "force", has_axes=True),
    Quantity("support_compression", "Largest compression on a support", "force"),
    Quantity("uplift", "Largest net uplift of a support", "force"),
    Quantity("support_shear", "Largest shear on a support", "force"),
    Quantity("support_moment", "Largest moment on a support", "moment"),
)
# The names under `judged` of the values that a report prints. The others are under `outcomes`.
_JUDGED = {
    "drift_ratio": "drift_ratio",
    "acceleration": "largest_acceleration",
    "plastic_rotation": "plastic_rotation",
    "residual_drift_ratio": "residual_drift_ratio",
    "base_shear": "base_shear",
}
_TARGETS = {"drift_ratio": "drift_ratio", "acceleration": "floor_acceleration"}
# What earlier releases stored in place of a value, the nearest first.
_EARLIER_PEAKS = {
    "drift_ratio": ("drift_ratio",),
    "acceleration": ("largest_acceleration", "peak_acceleration", "acceleration"),
    "base_shear": ("base_shear",),
}

ValueKey = tuple[str, str]  # a quantity's key, and its axis or ""


class Outcome(NamedTuple):
    """The bare frame or a design at one hazard level.

    Attributes:
        values: The values, by quantity and axis.
        collapsed: The names of the records under which it collapses, in any variant.
        records: How many records there are.
        failing_members: The labels of the members that fail.
    """

    values: Mapping[ValueKey, Value]
    collapsed: tuple[str, ...]
    records: int
    failing_members: tuple[str, ...] = ()

    def at(self, key: str, axis: str = "") -> Value:
        """One value, which is `NOT_RUN` along an axis that was not verified."""
        return self.values.get((key, axis), Value(None, NOT_RUN))

    def largest(self, key: str) -> Value:
        """A quantity along its worse axis. It is missing if it is missing along either axis."""
        along = [value for (own, _), value in self.values.items() if own == key]
        if gaps := [value for value in along if value.value is None]:
            return gaps[0]
        status = AT_LEAST if any(value.status for value in along) else ""
        return Value(max(value.value or 0.0 for value in along), status)

    def to_dict(self) -> Entry:
        """The outcome's entry in JSON."""
        entry: Entry = {own.key: self.largest(own.key).to_dict() for own in QUANTITIES}
        for (key, axis), value in self.values.items():
            if axis:
                entry[key][axis] = value.to_dict()
        entry["failing_members"]["labels"] = list(self.failing_members)
        return {**entry, "collapsed": list(self.collapsed), "records": self.records}


def _keys(level: Entry) -> Iterator[ValueKey]:
    for quantity in QUANTITIES:
        yield from ((quantity.key, d) for d in (level["directions"] if quantity.has_axes else [""]))


def _stored_value(level: Entry, outcome: Entry, model: str, key: str, axis: str) -> Value:
    if not outcome["stands"]:
        return Value(None, COLLAPSES)
    if key in _JUDGED:
        along = (own for d, own in level["directions"].items() if axis in (d, ""))
        judged = [shaking["judged"].get(_JUDGED[key]) for shaking in along]
        value = max((number(own[model]["value"]) for own in judged if own), default=None)
    elif key == "failing_members" and outcome[key] is not None:
        value = len(outcome[key])
    else:
        value = outcome[key]
    return Value(None, NOT_CHECKED) if value is None else Value(number(value))


def _earlier_peak(level: Entry, model: str, key: str, axis: str) -> Value:
    """A value along an axis, from results that have no `outcomes`."""
    shaking = level["directions"][axis]
    for check in level["checks"] if model == NONLINEAR else ():
        if (check["name"], check["direction"]) == (_TARGETS.get(key), axis):
            lacks_edges = key == "acceleration" and "largest_acceleration" not in _nominal(shaking)
            return Value(number(check["value"]), AT_LEAST * lacks_edges)
    variants = list(shaking.get("variants") or ())
    peaks, is_whole = shaking.get("envelope"), True
    if model == BARE or not peaks:
        # Only the nominal case was stored. A bound does not change the bare frame.
        same = ("nominal", "lower bound", "upper bound") if model == BARE else ("nominal",)
        peaks, is_whole = _nominal(shaking, model), set(variants) <= set(same)
    name = next((name for name in _EARLIER_PEAKS[key] if name in peaks), None)
    has_pairs = any(record["across"] for record in shaking["motions"]["records"])
    if name is None or (has_pairs and name not in ("base_shear", "acceleration")):
        return Value(None, NOT_STORED)  # under pairs, the stored peak is along either axis
    value = max(map(number, peaks[name])) if name == "acceleration" else number(peaks[name])
    is_whole = is_whole and name == _EARLIER_PEAKS[key][0] and not has_pairs
    return Value(value, "" if is_whole else AT_LEAST)


def _nominal(shaking: Entry, model: str = NONLINEAR) -> Entry:
    return dict(shaking["models"][model][shaking["statistic"]])


def _earlier_hinges(level: Entry, model: str, key: str) -> Value:
    shakings = list(level["directions"].values())
    if "strength" not in shakings[0]:
        return Value(None, NOT_STORED)
    if not all(own["strength"] and own["strength"]["yielding"] for own in shakings):
        return Value(None, NOT_CHECKED)
    if key == "hinges":
        formed = (hinge for own in shakings for hinge in own["strength"][model]["hinges"])
        places = ("member", "spring", "end", "place", "force")
        return Value(len({tuple(map(hinge.get, places)) for hinge in formed}))
    if model == NONLINEAR:
        return Value(max(number(own["envelope"][key]) for own in shakings))
    return Value(max(number(_nominal(own, BARE)[key]) for own in shakings), AT_LEAST)


def _earlier_outcome(level: Entry, model: str, records: int) -> Outcome:
    models = [shaking["models"][model] for shaking in level["directions"].values()]
    collapsed = [name for own in models for name in own.get("collapsed", ())]
    if model == NONLINEAR:
        collapsed += (check["record"] for check in level["checks"] if check["name"] == "collapse")

    def value(key: str, axis: str) -> Value:
        if collapsed:
            return Value(None, COLLAPSES)
        if axis:
            return _earlier_peak(level, model, key, axis)
        if key in ("hinges", "plastic_rotation", "residual_drift_ratio"):
            return _earlier_hinges(level, model, key)
        return Value(None, NOT_STORED)

    values = {key: value(*key) for key in _keys(level)}
    return Outcome(values, tuple(dict.fromkeys(map(str, collapsed))), records)


def level_outcome(results: StoredResults, name: str, model: str) -> Outcome:
    """UND or D-NL at the hazard level with this name."""
    level = results.levels[name]
    records = max(len(own["motions"]["records"]) for own in level["directions"].values())
    if any(model not in own["models"] for own in level["directions"].values()):
        # An earlier release ran only D-NL at a level that just rates the devices.
        return Outcome(dict.fromkeys(_keys(level), Value(None, NOT_RUN)), (), records)
    if "outcomes" not in results.document:
        return _earlier_outcome(level, model, records)
    entry = results.document["outcomes"][name][model]
    return Outcome(
        {key: _stored_value(level, entry, model, *key) for key in _keys(level)},
        tuple(map(str, entry["collapsed"])),
        records,
        tuple(map(str, entry.get("failing_members") or ())),
    )
