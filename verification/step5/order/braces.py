"""The steel brace of each damper, and the stiffness that a practical one would have."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from fivestep_core.frame.chevron import Chevron
from fivestep_core.frame.model import Damper
from fivestep_core.sizing.braces import Tube, brace_area
from fivestep_core.sizing.devices import series_stiffness
from interop.brace_tubes import ROUND_OFF, practical_tubes, tube_stock
from verification.design.design import Design
from verification.design.inputs import brace_softening
from verification.design.legs import area_needed
from verification.step5.order.schedule import ScheduleLine
from verification.table import Column, Table


@dataclass(frozen=True)
class Brace:
    """A pin-ended tube from node to node: a diagonal, or one leg of a chevron.

    Attributes:
        damper: Its damper's label.
        type: The name of that damper's line in the schedule.
        length: The brace's length, in m.
        area: The steel area, in m2, that the damper's k needs; infinite if no area is enough.
        force: The force in the tube, at its damper's `connection_force`, in N.
        tube: The lightest practical tube that has that area and takes that force, if any does.
        resistance: The buckling resistance of that tube, in N.
        is_too_stiff: Whether no practical tube has the area.
        leg: For a chevron's leg, the label of its member. Its `damper` is that at the head above
            its foot, its `force` comes from both dampers, and its `tube` is the one analysed.
    """

    damper: str
    type: str
    length: float
    area: float
    force: float
    tube: Tube | None
    resistance: float | None
    is_too_stiff: bool
    leg: str = ""

    @property
    def kind(self) -> str:
        """Either "diagonal" or "chevron leg"."""
        return "chevron leg" if self.leg else "diagonal"

    def to_dict(self) -> dict[str, Any]:
        """The entry in results.json."""
        return {**BRACES.entry(self), "practical": self.tube is not None}


BRACES = Table(
    Column("damper", "Damper"),
    Column("type", "Type"),
    Column(
        "section",
        "Section",
        get=lambda brace: brace.tube and brace.tube.name,
        missing="impractical",
    ),
    Column("length", "Length", "length"),
    Column("area_needed", "Area for k", "area", lambda brace: brace.area, json_key="area"),
    Column("section_area", "Area", "area", lambda brace: brace.tube and brace.tube.area),
    Column("force", "Force", "force"),
    Column("buckling_resistance", "Resistance", "force", lambda brace: brace.resistance),
    Column("kind", "Kind"),
    Column("member", "Member", get=lambda brace: brace.leg or None),
)


def largest_area(design: Design) -> float:
    """The largest area of a practical brace, in m2."""
    project = design.project
    return project.schedule.largest_brace or tube_stock(project.order_units).tubes[-1].area


def _practical_tubes(design: Design) -> tuple[Tube, ...]:
    return practical_tubes(design.project.order_units, design.project.schedule.largest_brace)


def has_own_brace(design: Design, number: int) -> bool:
    """Whether a damper stands for a whole diagonal. Otherwise its braces are part of the frame."""
    is_on_braces = any(factors[number].any() for factors in design.placement.measured.values())
    damper = design.dampers[number]
    return damper.axis is None and not (is_on_braces or design.frame.chevron_of(damper))


def _device_stiffness(design: Design) -> float:
    return design.project.design.device_stiffness or math.inf


def _area_for_k(design: Design, damper: Damper) -> float:
    frame, modulus = design.structure.frame, design.project.design.brace_modulus
    plain = brace_area(damper.law.k, frame.length(damper), modulus, _device_stiffness(design))
    return plain * brace_softening(frame, damper)


def _on_brace(design: Design, damper: Damper, area: float) -> Damper:
    frame = design.structure.frame
    rigidity = design.project.design.brace_modulus * area / brace_softening(frame, damper)
    k = series_stiffness(rigidity, frame.length(damper), _device_stiffness(design))
    return replace(damper, k=k)


def with_practical_brace(design: Design, number: int, damper: Damper) -> Damper:
    """A damper in the place with this number, its k lowered to what a practical brace gives."""
    largest = largest_area(design)
    if not has_own_brace(design, number) or _area_for_k(design, damper) <= ROUND_OFF * largest:
        return damper
    return _on_brace(design, damper, largest)


def with_stock_brace(design: Design, number: int, damper: Damper) -> Damper:
    """A damper with the k of the lightest practical tube that is as stiff, or of the largest."""
    if not has_own_brace(design, number):
        return damper
    areas = [tube.area for tube in _practical_tubes(design)]
    needed = _area_for_k(design, damper) / ROUND_OFF
    return _on_brace(design, damper, next((area for area in areas if area >= needed), areas[-1]))


def _leverage(design: Design, damper: Damper) -> float:
    """A brace's force over its damper's. A toggle's bars carry about this; a chevron's, less."""
    return max(damper.gain, math.sqrt(brace_softening(design.structure.frame, damper)), 1.0)


def _brace(design: Design, damper: Damper, line: ScheduleLine) -> Brace:
    frame, modulus = design.structure.frame, design.project.design.brace_modulus
    stock = tube_stock(design.project.order_units)
    largest = ROUND_OFF * largest_area(design)
    length = frame.length(damper)
    area = _area_for_k(design, damper)
    force = line.connection_force * _leverage(design, damper)
    stiff_enough = [tube for tube in stock.tubes if area / ROUND_OFF <= tube.area <= largest]
    tube = next((t for t in stiff_enough if stock.resistance(t, length, modulus) >= force), None)
    resistance = tube and stock.resistance(tube, length, modulus)
    return Brace(damper.label, line.name, length, area, force, tube, resistance, area > largest)


def _legs(design: Design, chevron: Chevron, lines: Mapping[str, ScheduleLine]) -> Iterator[Brace]:
    stock, area = tube_stock(design.project.order_units), area_needed(design, chevron)
    on_apex = sum(lines[label].connection_force for label in chevron.dampers)
    at_head = {d.node_j: d.label for d in design.dampers if d.label in chevron.dampers}
    for leg, head, length, share in zip(chevron.legs, chevron.heads, *chevron.statics, strict=True):
        label, tube = at_head.get(head, chevron.dampers[0]), chevron.tube
        resistance = stock.resistance(tube, length, chevron.modulus)
        force = share * on_apex
        yield Brace(label, lines[label].name, length, area, force, tube, resistance, False, leg)


def size_braces(design: Design, schedule: Sequence[ScheduleLine]) -> list[Brace]:
    """The brace of each scheduled damper that has one of its own, and then the chevrons' legs."""
    lines = {label: line for line in schedule for label in line.dampers}
    diagonals = (
        _brace(design, damper, lines[damper.label])
        for number, damper in enumerate(design.dampers)
        if damper.label in lines and has_own_brace(design, number)
    )
    chevrons = (own for own in design.frame.chevrons if lines.keys() >= set(own.dampers))
    return [*diagonals, *(leg for own in chevrons for leg in _legs(design, own, lines))]


def brace_strengths(design: Design, schedule: Sequence[ScheduleLine]) -> dict[str, float]:
    """The damper force, in N, at which each tube reaches its buckling resistance, by label.

    A brace that needs more steel than is practical has the largest practical tube's. One that no
    such tube serves at its connection force is left out. A chevron's dampers share its legs.
    """
    stock, modulus = tube_stock(design.project.order_units), design.project.design.brace_modulus
    dampers = {damper.label: damper for damper in design.dampers}
    strengths: dict[str, float] = {}
    for brace in size_braces(design, schedule):
        tube = brace.tube or _practical_tubes(design)[-1]
        resistance = stock.resistance(tube, brace.length, modulus)
        if chevron := design.frame.chevron_of(dampers[brace.damper]):
            share = chevron.statics.forces[chevron.legs.index(brace.leg)] * len(chevron.dampers)
            for label in chevron.dampers:
                strengths[label] = min(resistance / share, strengths.get(label, math.inf))
        elif resistance >= brace.force:
            strengths[brace.damper] = resistance / _leverage(design, dampers[brace.damper])
    return strengths
