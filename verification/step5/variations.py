"""The variants of a design: bounds on its dampers, places of its mass, and ways to shake it."""

from __future__ import annotations

import itertools
from collections.abc import Mapping
from typing import NamedTuple

from fivestep_core.constants import Direction, across
from fivestep_core.motions.excitation import Excitation
from verification.design.design import Design
from verification.design.vertical import is_shaken_vertically
from verification.project.records import RecordSet

NOMINAL = "nominal"


class Pose(NamedTuple):
    """Where the mass is, and which way round the records act.

    Attributes:
        eccentricity: How far the mass is moved aside, as a fraction of the plan's size.
        is_parallel: Whether the mass is moved along the case's direction, and not across it.
        signs: The signs of each record's first and second component.
        is_exchanged: Whether the first component acts across the case's direction.
    """

    eccentricity: float = 0.0
    is_parallel: bool = False
    signs: tuple[int, int] = (1, 1)
    is_exchanged: bool = False

    @property
    def is_screened(self) -> bool:
        """Whether its cases are run in full only if they could govern."""
        return self != Pose(self.eccentricity)

    def mass_axis(self, direction: Direction) -> Direction | None:
        """The axis along which the mass is moved in a case of this direction, or None."""
        if not self.eccentricity:
            return None
        return direction if self.is_parallel else across(direction)

    def load_cases(
        self, design: Design, records: RecordSet, direction: Direction
    ) -> list[Excitation]:
        """Each record acting on the building in a case of this direction."""
        first = across(direction) if self.is_exchanged else direction
        return design.load_cases(records, first, self.signs)


class Variation(NamedTuple):
    """How a variant differs from the nominal design.

    Attributes:
        bound: The factor on every damper's c.
        pose: Where the mass is, and which way round the records act.
        unbounded: The name of the variant with this pose and no bound. UND is the same in both.
    """

    bound: float
    pose: Pose
    unbounded: str


Variations = Mapping[str, Variation]


def _feels_the_sign(design: Design) -> bool:
    """Whether a verdict can change when the whole record is reversed, as it can with gravity."""
    has_uplift = any(level.targets.uplift is not None for level in design.levels.values())
    has_strengths = design.hinges is not None or bool(design.capacities.limits)
    # An isolator's friction and its moments follow its axial force, and so the overturning.
    feels_weight = is_shaken_vertically(design.project) or design.isolators is not None
    return feels_weight or has_strengths or design.can_collapse or has_uplift


def _poses(design: Design) -> dict[str, Pose]:
    """The poses by name.

    Under a code, they include every pose that another drawing or listing would have given.
    """
    has_code = design.project.code is not None
    has_pairs = has_code and design.has_paired_records
    size = design.project.analysis.accidental_eccentricity
    places = {"": (0.0, False)}
    for is_parallel in (False, True)[: 1 + has_pairs] if size else ():
        for share in (size, -size):
            places[f"mass {100 * share:+g} %" + " parallel" * is_parallel] = share, is_parallel
    signs = {"": (1, 1)} | ({"second reversed": (1, -1)} if has_pairs else {})
    if has_code and _feels_the_sign(design):
        signs |= (
            {"first reversed": (-1, 1), "both reversed": (-1, -1)}
            if has_pairs
            else {"reversed": (-1, -1)}
        )
    orders = {"": False}
    # The other direction's cases are the exchanged ones, unless it has none or its own factors.
    is_alone = len(design.directions) < len(design.structure.directions)
    if has_pairs and (is_alone or design.project.motions.scale_to == "sa"):
        orders["components exchanged"] = True
    return {
        ", ".join(filter(None, (place, order, sign))): Pose(
            *places[place], signs[sign], orders[order]
        )
        for order, sign, place in itertools.product(orders, signs, places)
    }


def variations(design: Design) -> dict[str, Variation]:
    """Every combination of bound and pose by its name, the nominal one first."""
    bounds = {"": 1.0}
    if (given := design.project.analysis.property_bounds) is not None:
        bounds["lower bound"], bounds["upper bound"] = given
    return {
        ", ".join(filter(None, (bound, name))) or NOMINAL: Variation(factor, pose, name or NOMINAL)
        for name, pose in _poses(design).items()
        for bound, factor in bounds.items()
    }
