"""What the search decides, and the rules that a buildable design keeps.

A design is an array with the c of each group of dampers, in N (s/m)^alpha; zero leaves it out.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from fivestep_core.arrays import Flags, Floats
from fivestep_core.codes import code_of_spectrum
from fivestep_core.constants import Direction
from fivestep_core.errors import InputError
from fivestep_core.frame.model import Damper, DamperLaw
from fivestep_core.laws.oil import OilLaw
from interop.display import Display
from interop.tables.catalogue import Device
from verification.analysis.execution.runner import Runner
from verification.design.catalogue_use import softer
from verification.design.design import Design
from verification.design.inputs import stated_stiffness
from verification.design.methods import design_project
from verification.design.offers import devices_on_offer
from verification.project.options import Objective
from verification.step5.order.braces import with_practical_brace, with_stock_brace
from verification.tuning.made_to_order import SizeEstimate
from verification.tuning.places import (
    Group,
    all_places,
    damper_groups,
    forbidden_labels,
    rival_groups,
    twists,
)

# The dampers of a design by their numbers among all the places, so that some may be missing.
Layout = tuple[tuple[int, Damper], ...]


class CountRule(NamedTuple):
    """`least` <= `weights` @ (whether each group is there) <= `most`."""

    name: str
    weights: Floats
    least: float
    most: float


def _relief_velocity(design: Design, direction: Direction) -> float:
    """The one velocity, in m/s, at which a direction's tuned valves open; zero if it has none."""
    laws = [design.dampers[number].law for number in design.own_dampers(direction)]
    if not (velocities := [law.relief_velocity for law in laws if isinstance(law, OilLaw)]):
        return 0.0
    return Display(design.project.order_units).rounded_up(float(np.mean(velocities)), "velocity")


def _one_valve_for_each_c(
    devices: Sequence[Device], law: DamperLaw, velocity: float
) -> list[Device]:
    """The search chooses only c. Of oil dampers with one c, it gets the nearest to `velocity`.

    A size that is made to order must leave its valve open to the design's `law`.
    """
    stock = [device for device in devices if device.c]
    stock.sort(key=lambda d: -abs((d.relief_force or 0.0) / d.law().c - velocity))
    nearest = {device.c: device.law() for device in stock}
    kept = [d for d in devices if d.has_law(nearest.get(d.c, law)) and (d.c or not d.relief_force)]
    if devices and not kept:
        raise InputError(
            "To tune oil dampers whose c is made to order, leave the catalogue's relief_force "
            "empty, and its relief_ratio empty or as the design's."
        )
    return kept


@dataclass(frozen=True)
class Problem:
    """One project's search.

    Attributes:
        direct: The project's own design.
        design: With a damper in every place, those of `direct` first. Its frame is reduced once.
        groups: Of all directions.
        catalogue: By direction, the sizes on offer; none without a catalogue.
    """

    direct: Design
    design: Design
    groups: tuple[Group, ...]
    catalogue: Mapping[Direction, Sequence[Device]]

    @classmethod
    def of(cls, direct: Design, runner: Runner) -> Problem:
        """The problem of a design, whether its dampers are sized by the procedure or given."""
        project, design = direct.project, direct
        own, added = all_places(direct)
        # With every c given, skew dampers belong to the direction that they will when tuned.
        # Chevrons get the stiffest legs, and each trial takes the difference into its k.
        if added or direct.frame.chevrons or len(set(direct.placement.owners)) < len(direct.sized):
            frame = replace(project.frame, dampers=(*own, *added))
            design = design_project(
                replace(project, frame=frame, bays=()), runner, sizes_legs=False
            )
        groups = [g for d in design.directions for g in damper_groups(design, d, len(own))]
        catalogue = {}
        for direction in (d for d in design.directions if d in design.placement.owners):
            mine = (n for group in groups if group.direction == direction for n in group.dampers)
            if not (dampers := [design.dampers[number] for number in mine]):
                raise InputError(
                    f"[tuning] forbidden: no bay is left for a damper along {direction}."
                )
            if len({damper.alpha for damper in dampers}) > 1:
                raise InputError("The dampers of one direction must share one alpha to be tuned.")
            if len({damper.relief_ratio is None for damper in dampers}) > 1:
                raise InputError(
                    "The dampers of one direction must all be oil dampers, or none, to be tuned."
                )
            if project.catalogue is None and len({d.relief_ratio for d in dampers}) > 1:
                raise InputError(
                    "The oil dampers of one direction must share one relief_ratio to be tuned."
                )
            law = dampers[0].law
            catalogue[direction] = _one_valve_for_each_c(
                devices_on_offer(project, law), law, _relief_velocity(direct, direction)
            )
        return cls(direct, design, tuple(groups), catalogue)

    @cached_property
    def directions(self) -> list[Direction]:
        """The directions that have dampers of their own."""
        return list(dict.fromkeys(group.direction for group in self.groups))

    @cached_property
    def counts(self) -> Floats:
        """The number of dampers in each group."""
        return np.array([len(group.dampers) for group in self.groups], dtype=float)

    @cached_property
    def alphas(self) -> Floats:
        """The exponent of each group."""
        return np.array([self.design.dampers[group.dampers[0]].law.alpha for group in self.groups])

    def along(self, direction: Direction) -> Flags:
        """Which groups are a direction's own."""
        return np.array([group.direction == direction for group in self.groups])

    @cached_property
    def _felt(self) -> dict[Direction, Flags]:
        design = self.design
        is_coupled = any(twists(design, direction) for direction in design.directions)
        acting = {
            direction: set(design.placement.acting(direction)) for direction in design.directions
        }
        return {
            direction: np.array([is_coupled or not own.isdisjoint(g.dampers) for g in self.groups])
            for direction, own in acting.items()
        }

    def felt_along(self, direction: Direction) -> Flags:
        """Which groups change the response along a direction: all, if the frame twists."""
        return self._felt[direction]

    @cached_property
    def start(self) -> Floats:
        """The project's own layout, with one size in each direction."""
        own = len(self.direct.dampers)
        c = np.array([float(group.dampers[0] < own) for group in self.groups])
        for direction in self.directions:
            mine = self.along(direction)
            c[mine] = self.usual_c(direction) * (c[mine] if c[mine].any() else 1.0)
        return c

    def usual_c(self, direction: Direction) -> float:
        """The mean c of the project's own design."""
        direct = self.direct
        return float(np.mean([direct.dampers[n].law.c for n in direct.own_dampers(direction)]))

    @property
    def most_sizes(self) -> int:
        """In one direction."""
        project = self.direct.project
        is_stated = "sizes" in project.tuning.model_fields_set
        return project.tuning.sizes if is_stated else project.design.sizes or project.tuning.sizes

    @property
    def least_share(self) -> float:
        """The least share of the largest damper's c, for any other."""
        options = self.direct.project.tuning
        return 1 / options.largest_ratio if options.largest_ratio else options.least_share

    @property
    def least_force_share(self) -> float:
        """The least share of the largest force for any damper. `largest_ratio` may lower it."""
        return min(self.direct.project.tuning.least_share, self.least_share)

    @cached_property
    def objective(self) -> Objective:
        """What is minimised."""
        devices = [device for own in self.catalogue.values() for device in own]
        has_prices = bool(devices) and all(device.price for device in devices)
        chosen = self.direct.project.tuning.objective
        if chosen == "price" and not has_prices:
            raise InputError(
                '[tuning] objective = "price" needs a catalogue with every price, as a number and '
                "in one currency."
            )
        return chosen or ("price" if has_prices else "total_force")

    def devices(self, direction: Direction, c: float) -> list[Device]:
        """The catalogue's rows with this c."""
        return [
            device
            for device in self.catalogue[direction]
            if device.c and math.isclose(device.c, c, rel_tol=1e-9)
        ]

    @cached_property
    def _forbidden_of_its_own(self) -> set[str]:
        return forbidden_labels(self.direct, self.direct.dampers)

    @cached_property
    def made_to_order(self) -> dict[Direction, SizeEstimate]:
        """The estimates of sizes made to order, for each direction whose catalogue has any."""
        return {
            direction: SizeEstimate(devices)
            for direction, devices in self.catalogue.items()
            if not all(device.c for device in devices)
        }

    def price(self, group: int, c: float) -> float:
        """The price of one damper of a group, at this c or at the catalogue's nearest."""
        direction = self.groups[group].direction
        if estimate := self.made_to_order.get(direction):
            return estimate.size(c).price or 0.0
        offered = self.catalogue[direction]
        return min(offered, key=lambda d: (abs(math.log(d.law().c / c)), d.price)).price or 0.0

    def _catalogue_stiffness(self, direction: Direction, c: float, is_final: bool) -> float | None:
        if estimate := self.made_to_order.get(direction):
            return estimate.stiffness(c) if is_final else None
        return next((device.k for device in self.devices(direction, c) if device.k), None)

    def _storey_rules(self, direction: Direction, storey: int) -> Iterator[CountRule]:
        project, storeys = self.direct.project, self.design.structure.storeys
        here = self.along(direction) & np.array([group.storey == storey for group in self.groups])
        low, high = here * np.array([group.sides for group in self.groups], dtype=float).T
        least = (project.rules or code_of_spectrum(self.design.spectrum)).least_devices
        if least and storey in range(len(storeys))[storeys.damped]:
            counts = here * self.counts
            yield CountRule("the code's least number", counts, min(least, counts.sum()), math.inf)
            for side in (bound for bound in (low, high) if bound.any()):
                yield CountRule(
                    "a damper on each side", side, min(least // 2, side.sum()), math.inf
                )
        if low.any() and high.any():
            # No more lopsided than the layout that it starts from, before any bay was forbidden.
            own = np.array([group.dampers[0] < len(self.direct.dampers) for group in self.groups])
            is_whole = not self._forbidden_of_its_own
            allowed = (
                abs(float((low - high) @ own)) if is_whole or not project.tuning.candidates else 0
            )
            yield CountRule("a balanced plan", low - high, -allowed, allowed)

    @cached_property
    def count_rules(self) -> list[CountRule]:
        """On how many dampers there are, and where."""
        rules = []
        for direction in self.directions:
            rules.append(
                CountRule("a damper each way", self.along(direction).astype(float), 1, math.inf)
            )
            for storey in sorted({g.storey for g in self.groups if g.direction == direction}):
                rules += self._storey_rules(direction, storey)
        for rivals in rival_groups(self.design, self.groups):
            in_panel = np.isin(np.arange(len(self.groups)), rivals).astype(float)
            rules.append(CountRule("one type of brace in a panel", in_panel, 0, 1))
        if (most := self.direct.project.tuning.most_dampers) is not None:
            rules.append(CountRule("most_dampers", self.counts, 0, most - len(self._untuned)))
        return rules

    def keeps_count_rules(self, c: Floats) -> bool:
        """Whether a design does."""
        return all(rule.least <= rule.weights @ (c > 0) <= rule.most for rule in self.count_rules)

    @cached_property
    def _untuned(self) -> Layout:
        """Those of a direction that is not verified stay as they are."""
        design = self.design
        return tuple(
            (number, damper)
            for number, damper in enumerate(design.dampers)
            if design.placement.owners[number] not in design.directions
        )

    @cached_property
    def _relief_velocities(self) -> dict[Direction, float]:
        return {d: _relief_velocity(self.direct, d) for d in self.directions}

    def law(self, number: int, c: float) -> DamperLaw:
        """The law of the damper in a place at this c, with its k unchanged.

        An oil damper's relief force is the catalogue's, or else changes in proportion to c.
        """
        usual, direction = self.design.dampers[number].law, self.design.placement.owners[number]
        if not isinstance(usual, OilLaw):
            return usual._replace(c=c)
        if devices := self.devices(direction, c):
            return devices[0].law(usual.k)
        return usual._replace(c=c, relief_force=c * self._relief_velocities[direction])

    def _damper(self, number: int, c: float, is_final: bool) -> Damper:
        design, project = self.design, self.direct.project
        usual = design.dampers[number]
        resized = usual.with_law(self.law(number, c))
        given = self.direct.structure.frame.dampers[number : number + 1]
        in_proportion = replace(resized, k=usual.law.k * c / usual.law.c)
        k = self._catalogue_stiffness(design.placement.owners[number], c, is_final)
        if k and not any(law.k for law in given):
            stated = stated_stiffness(project.design, design.structure.frame, usual)
            return replace(resized, k=softer(k, stated))
        if project.design.states_stiffness or any(law.k for law in given):
            return in_proportion if project.tuning.scale_stiffness else resized
        # The least stiffness of Step 4 goes with c. The search needs it to change smoothly.
        brace = with_stock_brace if is_final else with_practical_brace
        return brace(design, number, in_proportion)

    def layout(self, c: Floats, is_final: bool = False) -> Layout:
        """The dampers of a design. Those of a final one have the stiffness of real tubes."""
        tuned = [
            (number, self._damper(number, size, is_final))
            for group, size in zip(self.groups, c.tolist(), strict=True)
            for number in group.dampers
            if size > 0
        ]
        return tuple(sorted([*self._untuned, *tuned], key=lambda entry: entry[0]))
