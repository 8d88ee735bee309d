"""The signed forces in columns and supports, with gravity, in N and N m.

Each set acts at one instant of a history. Over the records it is the worst one's, or their mean.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from fivestep_core.arrays import Floats, Indices
from fivestep_core.frame.model import END_FORCES
from fivestep_core.loading.gravity_state import GravityState, section_weights
from verification.analysis.extremes import extremes
from verification.analysis.responses.model_response import ModelResponse
from verification.design.design import Design
from verification.design.load_path import COLUMN_END_FORCES, FIVE_FORCES, support_rows
from verification.table import Column

SUPPORT_FORCES = ("fx", "fy", "fz", "mx", "my")
SECTION_FORCES = ("p", "v2", "v3", "m2", "m3")


class Total(NamedTuple):
    """Forces that act together, by name, and the case in which they do."""

    forces: Mapping[str, float]
    case: str


class Totals(NamedTuple):
    """One force under `gravity` alone, and the forces when it is `highest` and `lowest`."""

    gravity: float
    highest: Total
    lowest: Total


def at_rest(design: Design) -> GravityState:
    """The forces under gravity alone, which every sized design has."""
    if design.gravity is None:
        raise ValueError("gravity has not been put on this design")
    return design.gravity


def force_column(key: str, title: str, get: Callable[..., float | None] | None = None) -> Column:
    """The column of a force or, if its key is like "m3" or "mx", of a moment."""
    return Column(key, title, "moment" if key[0] == "m" else "force", get, drops_round_off=True)


def total_columns(prefix: str, names: Sequence[str], total: Callable[..., Total]) -> list[Column]:
    """The columns of the `Total` that `total` gives for each row. JSON nests them in `prefix`."""
    columns = [
        force_column(name, name.capitalize()).of(lambda row: total(row).forces) for name in names
    ]
    columns.append(Column("case", "Case").of(total))
    return [c._replace(key=f"{prefix}_{c.key}", json_key=f"{prefix}.{c.key}") for c in columns]


def _furthest(sets: Floats) -> tuple[Floats, Indices]:
    """The `extremes` that go furthest along the first axis, and their numbers."""
    sources = (sets.diagonal(axis1=3, axis2=4) * [[1], [-1]]).argmax(axis=0)
    return np.take_along_axis(sets, sources[None, ..., None], axis=0)[0], sources


def _over_records(response: ModelResponse, sets: Floats, gravity: Floats, axial: int) -> Floats:
    """The judged statistic of each record's `extremes`. `axial` numbers the axial force."""
    if response.statistic != "mean":
        return _furthest(sets)[0]
    # A factor for an unacceptable record must not enlarge the gravity that holds a support down.
    mean = response.over_records(sets - gravity) + gravity
    size = response.over_records(np.abs(sets))
    # A shear or a moment may have either sign at another force's peak, and must not cancel out.
    keeps_sign = np.eye(sets.shape[-1], dtype=bool)
    keeps_sign[:, axial] = True
    return np.asarray(np.where(keeps_sign, mean, np.copysign(size, mean)))


def _totals(
    cases: Mapping[str, ModelResponse],
    read: Callable[[Mapping[str, Floats]], Floats],
    gravity: Floats,
    names: Sequence[str],
) -> list[dict[str, Totals]]:
    """The totals for each group, by leading force.

    `read` gives a history's candidates, without gravity.
    """
    axial = names.index("p" if "p" in names else "fz")
    by_case = []
    for response in cases.values():
        sets = [extremes(read(h.peaks) + gravity[..., None])[0] for h in response.counted.values()]
        by_case.append(_over_records(response, np.array(sets), gravity[:, None, None], axial))
    chosen, sources = _furthest(np.array(by_case))
    case_names = list(cases)

    def total(group: int, sense: int, lead: int) -> Total:
        forces = dict(zip(names, chosen[group, sense, lead].tolist(), strict=True))
        return Total(forces, case_names[sources[group, sense, lead]])

    return [
        {
            name: Totals(at_rest[lead], total(group, 0, lead), total(group, 1, lead))
            for lead, name in enumerate(names)
        }
        for group, at_rest in enumerate(gravity.tolist())
    ]


def support_totals(design: Design, cases: Mapping[str, ModelResponse]) -> list[dict[str, Totals]]:
    """The reactions of each support, in global axes, by leading force."""
    gravity = support_rows(design.structure) @ at_rest(design).reactions
    return _totals(
        cases,
        lambda peaks: FIVE_FORCES.sets(peaks["support_totals"]),
        gravity.reshape(-1, len(SUPPORT_FORCES)),
        SUPPORT_FORCES,
    )


def column_totals(design: Design, cases: Mapping[str, ModelResponse]) -> list[dict[str, Totals]]:
    """The forces at each end of the load path's columns in turn, by leading force.

    Tension is positive.
    """
    state, wanted = at_rest(design), [END_FORCES.index(name) for name in SECTION_FORCES]
    ends = [(column, place) for column in design.load_path.columns.tolist() for place in (0.0, 1.0)]
    weights = np.reshape(
        [section_weights(place, state.loads.lengths[column]) for column, place in ends], (-1, 6, 12)
    )[:, wanted][:, :, COLUMN_END_FORCES]
    gravity = np.reshape([state.section_forces(*end) for end in ends], (-1, 6))[:, wanted]
    return _totals(
        cases,
        lambda peaks: weights @ FIVE_FORCES.sets(peaks["column_totals"]).repeat(2, axis=0),
        gravity,
        SECTION_FORCES,
    )
