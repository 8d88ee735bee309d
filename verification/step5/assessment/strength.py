"""What the histories ask of the frame's strength."""

from __future__ import annotations

import math
from collections import Counter
from dataclasses import dataclass
from operator import attrgetter
from typing import Any, NamedTuple

import numpy as np

from fivestep_core.arrays import Flags, Floats
from fivestep_core.codes.asce41.steel_hinges import moment_left
from fivestep_core.frame.model import Section
from fivestep_core.hinges.hinge import Hinge, is_coupled
from fivestep_core.hinges.hinge_set import HingeSet
from verification.analysis.hinge_record import added_compressions
from verification.analysis.history import History
from verification.analysis.responses.model_response import ModelResponse, enveloped
from verification.design.design import Design
from verification.design.models import hinged_columns
from verification.project.model_names import BARE, NONLINEAR
from verification.step5.cases import Shaking
from verification.table import Column, Table

NOTABLE_CHANGE = 0.1  # of a column's strength, by its axial force


@dataclass(frozen=True)
class HingeDemands:
    """The judged statistic of each hinge's peaks, in the worst variant of one model.

    Attributes:
        hinges: The frame's hinges.
        deformations: The plastic deformations, in rad or m. They are zero in an elastic analysis.
        demand_ratios: The force, with gravity, over the strength at first yield.
        usages: For each level (IO, LS, CP) and hinge, the deformation over its limit, in the sense
            that uses more.
        are_shown: Which entries stand for a hinge. A coupled hinge has its resultant rotation and
            its usages in the moment that turns most.
        energies: The mean over the nominal design's records of each part of `Energy`, in J.
    """

    hinges: HingeSet
    deformations: Floats
    demand_ratios: Floats
    usages: Floats
    are_shown: Flags
    energies: dict[str, float]

    @classmethod
    def of(cls, hinges: HingeSet, responses: list[ModelResponse]) -> HingeDemands:
        """The hinges' demands in these responses, of which the first is the nominal one."""

        def in_both_senses(history: History) -> Floats:
            peaks = history.peaks.get("hinge_deformation", np.zeros(hinges.strengths.size))
            return np.asarray(peaks * hinges.can_yield.ravel())

        def usages(history: History) -> Floats:
            has_hinges = "hinge_deformation" in history.peaks
            compressions = added_compressions(hinges, history.peaks) if has_hinges else None
            return hinges.usages(in_both_senses(history), compressions)

        def sizes(history: History) -> Floats:
            return np.asarray(in_both_senses(history).reshape(2, -1).max(axis=0))

        def demand_ratios(history: History) -> Floats:
            if "hinge_force" in history.peaks:
                forces = history.peaks["hinge_force"].reshape(2, -1)
            else:
                forces = history.peaks["elastic_hinge_force"].reshape(2, -1).clip(min=0.0)
                forces += np.outer([1, -1], hinges.gravity_forces)
            return np.asarray((forces / hinges.rated_strengths).max(axis=0))

        ends = [history.energy for history in responses[0].histories.values()]
        weights = responses[0].weights
        energies = {
            name: float(np.average([getattr(end, name) for end in ends] or [math.nan], 0, weights))
            for name in ("input", "dampers", "inherent", "hinges")
        }
        ratios = enveloped(responses, demand_ratios)
        shown = hinges.coupled.are_shown(enveloped(responses, sizes))
        resultants = enveloped(responses, lambda history: hinges.coupled.shared(sizes(history)))
        own_usages = enveloped(responses, usages) * shown
        return cls(hinges, resultants * shown, ratios, own_usages, shown, energies)

    def level(self, number: int) -> str | None:
        """The performance level of one hinge, as `Hinge.level_of` gives it."""
        return self.hinges.hinges[number].level_of(self.usages[:, number].tolist())

    @property
    def is_known(self) -> bool:
        """False if every history of some variant collapsed."""
        return not np.isnan(self.demand_ratios).any()

    @property
    def formed(self) -> list[int]:
        """The numbers of the hinges that yield, the most deformed first."""
        order = np.argsort(-self.deformations.round(9), kind="stable")
        return [number for number in order.tolist() if self.deformations[number] > 0]

    @property
    def levels(self) -> Counter[str]:
        """How many of the hinges that yield are at each `Hinge.level`."""
        return Counter(filter(None, map(self.level, self.formed)))

    @property
    def most_loaded(self) -> int:
        """The number of the hinge with the largest demand ratio."""
        return int(self.demand_ratios.round(6).argmax())

    def to_dict(self) -> dict[str, Any]:
        """The entry in results.json."""
        hinges = self.hinges.hinges
        return {
            "hinges": [
                {**hinges[n].to_dict(float(self.deformations[n])), "level": self.level(n)}
                for n in self.formed
            ],
            "levels": dict(self.levels),
            "demand_capacity": float(self.demand_ratios.max()),
            "most_loaded": hinges[self.most_loaded].name if self.is_known else None,
            "energy": self.energies,
        }


class AxialRange(NamedTuple):
    """A column's axial forces in D-NL, in N, tension positive.

    Attributes:
        member: The column's label.
        gravity: The axial force under gravity, at which its strength is taken.
        least: The smallest axial force, with the earthquake.
        most: The largest axial force, with the earthquake.
        change: The largest change that those forces would make to its yield moment, as a fraction.
        is_coupled: Whether its hinges follow that change.
    """

    member: str
    gravity: float
    least: float
    most: float
    change: float
    is_coupled: bool = False


AXIAL_RANGES = Table(
    Column("member", "Column"),
    *(
        Column(f"axial_{name}", name.title(), "force", attrgetter(name), name, drops_round_off=True)
        for name in ("gravity", "least", "most")
    ),
    Column(
        "strength_change", "Change of strength", "percent", attrgetter("change"), "change", digits=2
    ),
    Column("is_coupled", "Hinges follow it"),
)


def _strength_change(section: Section, hinges: list[Hinge], gravity: float, force: float) -> float:
    """The fraction by which an axial force changes the yield moment of these moment `hinges`."""
    if surface := hinges[0].surface:
        return float(
            np.abs(surface.least_moments(force) / surface.least_moments(gravity) - 1).max()
        )
    if section.strength is not None and section.strength.is_steel and section.strength.fy:
        squash = section.area * section.strength.fy
        return abs(moment_left(abs(force) / squash) / moment_left(abs(gravity) / squash) - 1)
    # With no interaction curve: the moment changes by about the radius of gyration for each unit
    # of axial force, in a steel I and in a concrete rectangle at usual loads alike.
    inertias = {"m3": section.i33, "m2": section.i22}
    moments = {hinge.force: min(hinge.law.positive, hinge.law.negative) for hinge in hinges}
    slope = max(math.sqrt(inertias[name] / section.area) / my for name, my in moments.items())
    return slope * abs(force - gravity)


def axial_ranges(design: Design, shaking: Shaking) -> list[AxialRange]:
    """The axial range of each column or brace with a moment hinge, the largest change first."""
    hinges, columns = design.hinges, hinged_columns(design)
    if hinges is None or not columns:
        return []
    seismic = enveloped(
        shaking.responses_of(NONLINEAR), lambda history: history.peaks["column_axial"]
    )
    if np.isnan(seismic).any():
        return []
    moments: dict[int, list[Hinge]] = {number: [] for number in columns}
    for hinge in hinges.hinges:
        if hinge.is_rotation and not hinge.in_spring and hinge.element in moments:
            moments[hinge.element].append(hinge)
    ranges = []
    for number, (pull, push) in zip(columns, seismic.reshape(2, -1).T.tolist(), strict=True):
        member = design.structure.frame.members[number]
        gravity = float(hinges.axial_forces[number])
        forces = (gravity - max(push, 0.0), gravity + max(pull, 0.0))
        change = max(_strength_change(member.section, moments[number], gravity, f) for f in forces)
        ranges.append(
            AxialRange(member.label, gravity, *forces, change, is_coupled(moments[number]))
        )
    return sorted(ranges, key=lambda axial_range: -round(axial_range.change, 6))


def hinge_demands(design: Design, shaking: Shaking) -> dict[str, HingeDemands]:
    """The hinge demands of UND and D-NL. Empty if the frame has no strengths."""
    if design.hinges is None:
        return {}
    return {n: HingeDemands.of(design.hinges, shaking.responses_of(n)) for n in (BARE, NONLINEAR)}


def strength_entry(design: Design, shaking: Shaking) -> dict[str, Any] | None:
    """What results.json says of one direction's strength, if the frame has any."""
    if not (demands := hinge_demands(design, shaking)):
        return None
    return {
        "yielding": design.yielding is not None,
        **{name: demand.to_dict() for name, demand in demands.items()},
        "axial_ranges": list(map(AXIAL_RANGES.entry, axial_ranges(design, shaking))),
    }
