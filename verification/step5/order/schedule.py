"""Groups equal dampers into types, each with its largest demands and the ratings that follow."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from operator import attrgetter
from typing import Any, NamedTuple

import numpy as np

from fivestep_core.constants import Direction
from fivestep_core.errors import number_ranges
from fivestep_core.frame.model import DamperLaw
from fivestep_core.laws.damper_limits import NO_DAMPER_LIMITS, DamperLimits
from fivestep_core.laws.oil import OilLaw
from interop.tables.catalogue import Device
from verification.analysis.responses.model_response import ModelResponse, enveloped
from verification.design.damper_table import RELIEF_AND_LIMITS, relief_and_limits
from verification.design.design import Design
from verification.step5.cases import Case, damped_at
from verification.step5.order.ratings import (
    DEMAND_KINDS,
    Demands,
    capacity_usage,
    catalogue_device,
    device_factors,
    is_covered,
    rounded_ratings,
    tolerance_in_tests,
)
from verification.table import Column, Table, law_columns

TEST_VELOCITIES = (0.01, 0.25, 0.5, 0.75, 1.0)  # as shares of the rated one
_K_SPREAD = 4 / 3  # within a type: about what the steps between stocked tubes give


class ForceInTest(NamedTuple):
    """The force in a test at one piston velocity, in m/s.

    It has the nominal force, and the smallest and the largest force that pass, in N.
    """

    velocity: float
    force: float
    least: float
    most: float


@dataclass(frozen=True)
class ScheduleLine:
    """One type of damper.

    Attributes:
        name: The type's name, such as "T1".
        direction: The direction that the type is sized for.
        dampers: The labels of the dampers of this type.
        storeys: The storey of each damper, counted from 1.
        law: Their force law. Where round sizes differ in their braces, k is the largest.
        demands: The largest demands on any of the dampers, at the design level.
        unfactored: What the factors apply to: the demands at the level that devices are rated at,
            or at a weaker level where those are larger.
        factors: The factors on the demands: the code's, or the project's.
        rated: What the device is ordered for. With round sizes, it is `required` rounded up.
        energy: The largest energy that one damper absorbs in an earthquake of that level, in J.
        power: The largest power that one damper absorbs at any instant, in W.
        tolerance: The tolerance on the force in the maker's tests.
        device: The catalogue's size, if it is one.
        connection_factor: The code's least factor on the unfactored force, for what holds a device.
        limits: The slack, stroke limit and strength that its dampers state.
        has_given_c: Whether the project gives the c of all its dampers.
        least_stroke: The shortest stroke that the project accepts, in m; zero if it states none.
        brace_type: "chevron", where k is of the device alone, or else "diagonal".
    """

    name: str
    direction: Direction
    dampers: tuple[str, ...]
    storeys: tuple[int, ...]
    law: DamperLaw
    demands: Demands
    unfactored: Demands
    factors: Demands
    rated: Demands
    energy: float
    power: float
    tolerance: float
    device: Device | None = None
    connection_factor: float = 1.0
    limits: DamperLimits = NO_DAMPER_LIMITS
    has_given_c: bool = False
    least_stroke: float = 0.0
    brace_type: str = "diagonal"

    @property
    def size_name(self) -> str:
        """The name of the catalogue's size. The name says so if the size lacks the ratings."""
        if self.device is None:
            return ""
        is_overloaded = 1 < max(capacity_usage(self.device, self.required)) < math.inf
        return (
            f"{self.device.name} is too small".removeprefix(" is ")
            if is_overloaded
            else self.device.name
        )

    @property
    def unit_price(self) -> float | None:
        """The catalogue's price for one device, if it has one."""
        return None if self.device is None else self.device.price

    @property
    def line_price(self) -> float | None:
        """The catalogue's price for all the devices of this type, if it has one."""
        return None if self.unit_price is None else len(self.dampers) * self.unit_price

    @property
    def currency(self) -> str:
        """The currency of the prices; empty if the catalogue names none."""
        return "" if self.device is None else self.device.currency

    @property
    def relief_and_limits(self) -> dict[str, float]:
        """The type's values for `RELIEF_AND_LIMITS`.

        A value that it lacks is infinite or absent.
        """
        relief = self.law._asdict() if isinstance(self.law, OilLaw) else {}
        return relief | self.limits._replace(slack=self.limits.slack or math.inf)._asdict()

    @property
    def connection_force(self) -> float:
        """What a device's brace and connections must resist, in N: at least its rated force."""
        return max(self.rated.force, self.connection_factor * self.unfactored.force)

    @property
    def required(self) -> Demands:
        """What the device must be able to take: the demands times their factors."""
        return self.unfactored.times(self.factors)

    @property
    def test_forces(self) -> list[ForceInTest]:
        """The force at each of `TEST_VELOCITIES`."""
        velocities = [share * self.rated.velocity for share in TEST_VELOCITIES]
        forces = [self.law.force(velocity) for velocity in velocities]
        return [
            ForceInTest(velocity, force, (1 - self.tolerance) * force, (1 + self.tolerance) * force)
            for velocity, force in zip(velocities, forces, strict=True)
        ]

    def to_dict(self) -> dict[str, Any]:
        """The entry in results.json."""
        return {
            **SCHEDULE.entry(self),
            "dampers": list(self.dampers),
            "storeys": list(self.storeys),
            "demands": self.demands._asdict(),
            "tolerance": self.tolerance,
            "test_forces": list(map(FORCES_IN_TEST.entry, self.test_forces)),
            "catalogue": self.device and self.device._asdict(),
            **SCHEDULE_EXTRAS.entry(self),
            **SCHEDULE_PRICES.entry(self),
            "brace_type": self.brace_type,
        }


def _demand_columns(name: str, kind: str) -> Iterator[Column]:
    yield Column(f"analysis_{name}", "", kind, attrgetter(f"unfactored.{name}"), f"basis.{name}")
    yield Column(f"{name}_factor", "", "", attrgetter(f"factors.{name}"), f"factors.{name}")
    yield Column(f"design_{name}", "", kind, attrgetter(f"required.{name}"), f"required.{name}")


def _storeys_text(line: ScheduleLine) -> str:
    return number_ranges(line.storeys).replace("-", " to ")  # or Excel would see a date


SCHEDULE = Table(
    Column("type", "Type", get=attrgetter("name"), json_key="name"),
    Column("count", "Count", get=lambda line: len(line.dampers), json_key=None),
    Column("direction", "Along"),
    Column("storeys", get=_storeys_text, json_key=None),
    *law_columns(attrgetter("law")),
    *(column for name, kind in DEMAND_KINDS.items() for column in _demand_columns(name, kind)),
    Column("dampers", get=lambda line: " ".join(line.dampers), json_key=None),
    *(
        Column(f"rated_{name}", name.title(), kind, attrgetter(f"rated.{name}"), f"rated.{name}")
        for name, kind in DEMAND_KINDS.items()
    ),
    Column("energy", "Energy", "energy"),
    Column("peak_power", "Peak power", "power", attrgetter("power"), "power"),
    Column("catalogue_size", get=lambda line: line.device and line.size_name, json_key=None),
)
SCHEDULE_EXTRAS = Table(
    *(column.of(attrgetter("relief_and_limits")) for column in RELIEF_AND_LIMITS.columns)
)
SCHEDULE_PRICES = Table(
    Column("unit_price", "Price each"), Column("line_price", "Line total"), Column("currency")
)
BRACE_TYPE = Column("brace_type", "Brace")
FORCES_IN_TEST = Table(
    Column("velocity", kind="velocity"),
    *(Column(name, kind="force") for name in ("force", "least", "most")),
)


def damper_demands(responses: Iterable[ModelResponse], dampers: list[int]) -> Demands:
    """The demands of the most loaded of these dampers, in the worst of these responses of D-NL."""
    found = []
    for response in responses:
        by_record = [
            Demands(
                peaks.damper_forces[dampers].max(),
                peaks.damper_strokes[dampers].max(),
                peaks.damper_velocities[dampers].max(),
            )
            for peaks in response.records.values() or [response.worst]
        ]
        found.append(response.over_records(by_record))
    return Demands(*np.max(found, axis=0).tolist())


def _energy(responses: Iterable[ModelResponse], dampers: list[int]) -> float:
    return float(
        enveloped(responses, lambda history: history.peaks["damper_energy"][dampers].max())
    )


def _peak_power(responses: Iterable[ModelResponse], dampers: list[int]) -> float:
    """The peak power of these dampers, in W.

    Force and piston velocity peak together, since one follows from the other.
    """

    def of_response(response: ModelResponse) -> float:
        peaks = response.records.values() or [response.worst]
        powers = [
            (of_record.damper_forces * of_record.damper_velocities)[dampers].max()
            for of_record in peaks
        ]
        return float(response.over_records(powers))

    return float(np.max([of_response(response) for response in responses]))


def _of_like_stiffness(design: Design, numbers: list[int]) -> list[list[int]]:
    """These dampers, in groups within which k differs by no more than `_K_SPREAD`."""
    groups: list[list[int]] = []
    least = 0.0
    for k, number in sorted((design.dampers[number].law.k, number) for number in numbers):
        if not groups or k > _K_SPREAD * least:
            groups.append([])
            least = k
        groups[-1].append(number)
    return sorted(map(sorted, groups))


def damper_types(design: Design) -> Mapping[tuple[Direction, str], list[int]]:
    """The numbers of the dampers of each type. Those of a direction not verified are left out."""
    types: dict[tuple[Direction, str], list[int]] = {}
    own_k = {n: group.telling_stiffness for group in design.size_groups for n in group.numbers}
    for direction in design.directions:
        for number in design.placement.owned_by(direction):
            law = design.dampers[number].law
            # One device serves with braces that differ a little.
            k = own_k.get(number, 0.0) if design.project.has_round_sizes else law.k
            values = [law.c, law.alpha, k]
            values += (value or 0.0 for value in relief_and_limits(design.dampers[number]).values())
            words = design.frame.brace_type(design.dampers[number]), *(f"{v:.4g}" for v in values)
            types.setdefault((direction, " ".join(words)), []).append(number)
    return {
        (direction, f"{key} {at}"): alike
        for (direction, key), numbers in types.items()
        for at, alike in enumerate(_of_like_stiffness(design, numbers))
    }


def rating_responses(
    design: Design, responses: Mapping[Case, ModelResponse]
) -> list[ModelResponse]:
    """The responses of D-NL that rate the devices: in every variant, at every covered level."""
    covered = (level for level in design.levels.values() if is_covered(design, level))
    return [response for level in covered for response in damped_at(responses, level.name)]


def damper_schedule(design: Design, responses: Mapping[Case, ModelResponse]) -> list[ScheduleLine]:
    """The types to order, from D-NL at the design level and at the levels that rate them."""
    at_design = damped_at(responses, design.design_level.name)
    for_ratings = rating_responses(design, responses)
    lines = []
    for index, ((direction, _), numbers) in enumerate(damper_types(design).items(), start=1):
        law, limits = design.dampers[numbers[0]].law, design.dampers[numbers[0]].limits
        unfactored = damper_demands(for_ratings, numbers)
        factors = device_factors(design, law, unfactored)
        rated = required = unfactored.times(factors)
        device = catalogue_device(design, numbers, required)
        if design.project.has_round_sizes:
            law = law._replace(k=max(design.dampers[number].law.k for number in numbers))
            rated = rounded_ratings(design, law, required, device)
            # Rounding alone must not ask for more stroke than the device is said to have.
            rated = rated._replace(
                stroke=min(rated.stroke, max(limits.stroke_limit, required.stroke))
            )
        line = ScheduleLine(
            name=f"T{index}",
            direction=direction,
            dampers=tuple(design.dampers[number].label for number in numbers),
            storeys=tuple(design.placement.storey(number) + 1 for number in numbers),
            law=law,
            demands=damper_demands(at_design, numbers),
            unfactored=unfactored,
            factors=factors,
            rated=rated,
            energy=_energy(for_ratings, numbers),
            power=_peak_power(for_ratings, numbers),
            tolerance=tolerance_in_tests(design),
            device=device,
            connection_factor=design.device_rules.connection_factor,
            limits=limits,
            has_given_c=all(design.structure.frame.dampers[number].c for number in numbers),
            least_stroke=design.project.schedule.least_stroke or 0.0,
            brace_type=design.frame.brace_type(design.dampers[numbers[0]]),
        )
        lines.append(line)
    return lines
