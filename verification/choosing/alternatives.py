"""Several verified designs, beside the bare frame."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from fivestep_core.errors import listed
from fivestep_core.presentation import Presentable
from interop.display import UnitSystem
from verification.choosing.differences import Basis, basis_of, differences
from verification.choosing.stored import Entry, StoredResults, number
from verification.choosing.values import (
    AT_LEAST,
    NOT_PRICED,
    Outcome,
    Value,
    level_outcome,
)
from verification.project.model_names import BARE, NONLINEAR
from verification.project.options import Targets

_NUMERICAL_CHECKS = ("time_step", "cross_check", "period_check")
_SAME_BARE_FRAME = 0.01  # the most by which a value may differ, for two to be shown as one


@dataclass(frozen=True)
class Alternative:
    """One design, in SI units.

    Attributes:
        name: The name under which it is shown.
        source: Its results.json, if it was read from one.
        verdict: "PASS", "FAIL" or "ANALYSED", as in its own report.
        failures: The title of each check that fails, by the name of the level.
        unreliable: The names of the levels at which a check of the analysis itself fails.
        devices: The number of its dampers.
        types: The number of types in its schedule.
        rated_force: The sum of its dampers' rated forces, in N.
        price: The total price of its dampers.
        currency: The currency of the price, or "" if the catalogue names none.
        provisional: Why its schedule must not be ordered from yet, or "".
        not_checked: What its verdict does not cover; None if that was not stored.
        levels: Its results at each hazard level, by the level's name.
        bare: The results of its frame at each level, without the dampers.
        basis: The hazard, the frame and the rules that it was verified on.
    """

    name: str
    source: Path | None
    verdict: str
    failures: Mapping[str, tuple[str, ...]]
    unreliable: tuple[str, ...]
    devices: int
    types: int
    rated_force: Value
    price: Value
    currency: str
    provisional: str
    not_checked: tuple[str, ...] | None
    levels: Mapping[str, Outcome]
    bare: Mapping[str, Outcome]
    basis: Basis

    def own_name(self, level: str) -> str | None:
        """This design's spelling of a level's name; None if it has no such level."""
        own = self.basis.levels.get(level.strip().casefold())
        return level if level in self.levels else own and own.name

    def to_dict(self) -> Entry:
        """The design's row in JSON."""
        return {
            "name": self.name,
            "source": self.source and str(self.source),
            "verdict": self.verdict,
            "passed": self.verdict != "FAIL",
            "devices": self.devices,
            "types": self.types,
            "rated_force": self.rated_force.to_dict(),
            "price": {**self.price.to_dict(), "currency": self.currency or None},
            "provisional": self.provisional or None,
            "not_checked": self.not_checked and list(self.not_checked),
            "levels": {
                name: {
                    "failed_checks": list(self.failures[name]),
                    "reliable": name not in self.unreliable,
                    **outcome.to_dict(),
                    "bare": self.bare[name].to_dict(),
                }
                for name, outcome in self.levels.items()
            },
        }


def _verdict(results: StoredResults, basis: Basis) -> str:
    """The word on the report's banner, which results.json does not hold."""
    code, levels = results.document.get("code") or {}, results.levels
    checks = [(name, check) for name, level in levels.items() for check in level["checks"]]
    if results.document["passed"] is not True or not all(check["ok"] for _, check in checks):
        return "FAIL"
    if code.get("performance"):
        needed = (
            own for own in code["rules"] if own["name"] in ("performance", "force_controlled")
        )
        return "ANALYSED" if any(rule["met"] is None for rule in needed) else "PASS"

    def is_target(level: str, name: str) -> bool:
        targets = next(own.targets for own in basis.levels.values() if own.name == level)
        # Without a target, hinges are still held to CP under this name.
        is_by_default = name == "hinge_level" and targets is not None and name not in targets
        return name in Targets.model_fields and not is_by_default

    return "PASS" if any(is_target(level, own["name"]) for level, own in checks) else "ANALYSED"


def _price(document: Entry, is_whole: bool) -> Value:
    if "price" in document:
        total = (document["price"] or {}).get("total")
        return Value(None, NOT_PRICED) if total is None else Value(number(total))
    schedule = document["schedule"]  # earlier releases stored only the catalogue's own prices
    prices = [(line.get("catalogue") or {}).get("price") for line in schedule]
    if not is_whole or None in prices:
        return Value(None, NOT_PRICED)
    pairs = zip(prices, schedule, strict=True)
    return Value(sum(number(price) * len(line["dampers"]) for price, line in pairs))


def _rated_force(schedule: Sequence[Entry], is_whole: bool) -> Value:
    """The sum of the dampers' rated forces, in N.

    A rating leaves out the histories that collapse, and is unknown if all do.
    """
    rated = [line for line in schedule if line["rated"]["force"] is not None]
    if not rated:
        return Value(None, "not rated")
    total = sum(number(line["rated"]["force"]) * len(line["dampers"]) for line in rated)
    return Value(total, "" if is_whole and len(rated) == len(schedule) else AT_LEAST)


def alternative_of(name: str, results: StoredResults) -> Alternative:
    """The design in these results, under this name."""
    with results.reading() as document:
        schedule, levels, basis = document["schedule"], results.levels, basis_of(results)
        # The dampers of a direction that is not verified are not in the schedule.
        is_whole = sum(len(line["dampers"]) for line in schedule) == len(document["dampers"])
        failed = {
            level: [own for own in entry["checks"] if not own["ok"] and own["name"] != "level"]
            for level, entry in levels.items()
        }
        not_checked = document.get("not_checked")
        stands = not any(own["name"] == "collapse" for each in failed.values() for own in each)
        return Alternative(
            name=name,
            source=results.path,
            verdict=_verdict(results, basis),
            failures={
                level: tuple(dict.fromkeys(str(check["title"]) for check in checks))
                for level, checks in failed.items()
            },
            unreliable=tuple(
                level
                for level, checks in failed.items()
                if any(check["name"] in _NUMERICAL_CHECKS for check in checks)
            ),
            devices=len(document["dampers"]),
            types=len(schedule),
            rated_force=_rated_force(schedule, is_whole and stands),
            price=_price(document, is_whole),
            currency=str((document.get("price") or {}).get("currency") or ""),
            provisional=str(document.get("provisional") or ""),
            not_checked=None if not_checked is None else tuple(map(str, not_checked)),
            levels={level: level_outcome(results, level, NONLINEAR) for level in levels},
            bare={level: level_outcome(results, level, BARE) for level in levels},
            basis=basis,
        )


def _are_alike(first: Outcome, second: Outcome) -> bool:
    def agree(a: Value, b: Value) -> bool:
        return a.status == b.status and math.isclose(
            a.value or 0.0, b.value or 0.0, rel_tol=_SAME_BARE_FRAME, abs_tol=1e-9
        )

    return (len(first.collapsed), first.values.keys()) == (
        len(second.collapsed),
        second.values.keys(),
    ) and all(agree(value, second.values[key]) for key, value in first.values.items())


@dataclass(frozen=True)
class Alternatives(Presentable):
    """Several designs beside the bare frame.

    Attributes:
        designs: The designs, in the order in which they were given.
        units: The units in which they are shown: "si" or "us".
    """

    designs: tuple[Alternative, ...]
    units: UnitSystem = "si"

    @property
    def level_names(self) -> list[str]:
        """The names of all the designs' hazard levels, each once."""
        names: dict[str, str] = {}
        for design in self.designs:
            for key, level in design.basis.levels.items():
                names.setdefault(key, level.name)
        return list(dict.fromkeys(names.values()))

    def bare_frames(self, level: str) -> list[tuple[list[str], Outcome]]:
        """The bare frame's results at a level, each with the names of the designs that share it."""
        groups: list[tuple[list[str], Outcome]] = []
        for design in self.designs:
            if (own := design.own_name(level)) is not None:
                bare = design.bare[own]
                if names := next((n for n, other in groups if _are_alike(bare, other)), None):
                    names.append(design.name)
                else:
                    groups.append(([design.name], bare))
        return groups

    @property
    def differences(self) -> list[str]:
        """How the hazards, the bare frames or the rules differ from those of the first design."""
        return differences({design.name: design.basis for design in self.designs})

    def _cautions(self) -> Iterator[str]:
        priced = [design for design in self.designs if design.price.value is not None]
        if len(currencies := dict.fromkeys(own.currency or "none named" for own in priced)) > 1:
            yield f"The prices are in different currencies: {', '.join(currencies)}."
        for design in self.designs:
            if design.unreliable:
                yield (
                    f'A check of the analysis of "{design.name}" fails at '
                    f"{listed(design.unreliable)}. Do not rely on its values there."
                )
            if design.basis.is_incomplete:
                yield f'Part of the model of "{design.name}" was left out. See its report.'
        if earlier := [design.name for design in self.designs if design.basis.frame is None]:
            yield (
                f"An earlier release stored {listed(earlier)}. Some values are missing, and the "
                "spectra, strengths, targets and bounds could be compared only in part. Run "
                "`fivestep verify` again to fill the gaps."
            )

    @property
    def warnings(self) -> list[str]:
        """The `differences`, and all else that makes the comparison less sure."""
        return [*self.differences, *self._cautions()]

    def to_dict(self) -> Entry:
        """The JSON of the command, in SI units."""
        return {
            "alternatives": [design.to_dict() for design in self.designs],
            "levels": self.level_names,
            "comparable": not self.differences,
            "warnings": self.warnings,
        }
