"""The axial force in the beams that collect the dampers' forces, in N and in either sense."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np

from fivestep_core.arrays import Floats
from fivestep_core.frame.model import END_FORCES
from verification.analysis.history import History
from verification.analysis.responses.model_response import ModelResponse, enveloped
from verification.design.collectors import COLLECTOR_SUMS
from verification.design.design import Design
from verification.step5.order.totals import force_column
from verification.table import Column, Table


class CollectorForce(NamedTuple):
    """The force in the collector beams at one joint of a floor, along one line.

    Attributes:
        joint: The label of its node.
        angle: The angle of the line in plan, from global X, in degrees.
        beams: The labels of the beams that end at the joint along that line.
        floor: "rigid" if `axial` is a bound from statics, or "flexible" if it is from the history.
        dampers: The labels of the dampers that load the joint.
        delivered: The peak of their net horizontal force on the joint.
        axial: The largest axial force in the beams. With no beam, the slab must take it.
        case: The level, the direction of shaking and the variant that give `axial`.
    """

    joint: str
    angle: float
    beams: tuple[str, ...]
    floor: str
    dampers: tuple[str, ...]
    delivered: float
    axial: float
    case: str


COLLECTOR_FORCES = Table(
    Column("joint", "Joint"),
    Column("angle", "Angle to X [°]"),
    Column("beams", "Beams in line", get=lambda row: ", ".join(row.beams) or None, missing="none"),
    Column("floor", "Floor"),
    Column("dampers", "Dampers", get=lambda row: ", ".join(row.dampers)),
    force_column("delivered", "On the joint"),
    force_column("axial", "Axial force"),
    Column("case", "Case"),
)


def collector_forces(
    design: Design, cases: Mapping[str, ModelResponse]
) -> Iterator[CollectorForce]:
    """The collector forces at each joint that dampers load.

    `cases` are the responses of D-NL, by name.
    """
    frame, collectors = design.frame, design.load_path.collectors
    if not collectors:
        return

    def peaks(history: History) -> Floats:
        sums = history.peaks["collector"].reshape(-1, COLLECTOR_SUMS)
        in_members = history.peaks["member_force"][:: 2 * len(END_FORCES)]
        # A beam's own force is zero where a rigid floor holds both its ends.
        own = [in_members[list(collector.beams)].max(initial=0.0) for collector in collectors]
        return np.array([sums[:, 0], np.maximum(sums[:, 1:].max(axis=1), own)])

    by_case = np.array([enveloped([response], peaks) for response in cases.values()])
    (delivered, axial), sources = by_case.max(axis=0).tolist(), by_case[:, 1].argmax(axis=0)
    for number, collector in enumerate(collectors):
        x, y = collector.heading
        yield CollectorForce(
            joint=frame.nodes[collector.joint].label,
            angle=float(round(math.degrees(math.atan2(y, x))) % 180),
            beams=tuple(frame.members[beam].label for beam in collector.beams),
            floor="rigid" if collector.is_rigid else "flexible",
            dampers=tuple(frame.dampers[n].label for n in np.flatnonzero(collector.sums[0])),
            delivered=delivered[number],
            axial=axial[number],
            case=list(cases)[sources[number]],
        )
