"""The round steel tubes that are commonly stocked, in Europe and in the United States."""

from __future__ import annotations

import math
from collections.abc import Iterable
from functools import cache, partial

from fivestep_core.sizing.braces import Tube, TubeStock, aisc_stress, eurocode_stress
from interop.display import UnitSystem
from interop.steel_shapes import rolled_shape
from interop.units import to_si

ROUND_OFF = 1.001  # so that an area copied from the report finds its own tube
# By diameter, the walls, in mm. None is thinner than class 3 allows in S355, 1 / 59.6.
_EUROPEAN = {
    88.9: (4, 5, 6.3),
    114.3: (5, 6.3, 8),
    139.7: (5, 6.3, 8, 10),
    168.3: (5, 6.3, 8, 10, 12.5),
    193.7: (6.3, 8, 10, 12.5),
    219.1: (6.3, 8, 10, 12.5, 16),
    244.5: (8, 10, 12.5, 16),
    273: (8, 10, 12.5, 16),
    323.9: (8, 10, 12.5, 16),
    355.6: (10, 12.5, 16),
    406.4: (10, 12.5, 16, 20),
    457: (12.5, 16, 20),
    508: (12.5, 16, 20),
}
# In inches. None is slender at 46 ksi.
_AMERICAN = {
    4.0: (0.25,),
    5.0: (0.25, 0.375),
    6.625: (0.25, 0.375, 0.5),
    8.625: (0.25, 0.375, 0.5, 0.625),
    10.75: (0.375, 0.5),
    12.75: (0.375, 0.5),
    14.0: (0.375, 0.5, 0.625),
    16.0: (0.375, 0.5, 0.625),
    18.0: (0.5, 0.625, 0.75),
    20.0: (0.5, 0.625, 0.75),
}


def _tubes(names: Iterable[str]) -> tuple[Tube, ...]:
    shapes = {name: rolled.shape for name in names if (rolled := rolled_shape(name))}
    tubes = (
        Tube(name, shape.area, math.sqrt(shape.i33 / shape.area)) for name, shape in shapes.items()
    )
    return tuple(sorted(tubes, key=lambda tube: tube.area))


@cache
def tube_stock(units: UnitSystem) -> TubeStock:
    """The tubes that go with a system of units."""
    if units == "us":
        names = (f"HSS{d:.3f}X{wall:.3f}" for d, walls in _AMERICAN.items() for wall in walls)
        stress = partial(aisc_stress, 46 * to_si("ksi"))
        return TubeStock("round HSS of 46 ksi, by AISC 360", _tubes(names), stress)
    names = (f"CHS{d:g}x{wall:g}" for d, walls in _EUROPEAN.items() for wall in walls)
    description = "hot-finished CHS in S355, by EN 1993-1-1"
    return TubeStock(description, _tubes(names), partial(eurocode_stress, 355e6))


def practical_tubes(units: UnitSystem, largest_area: float | None) -> tuple[Tube, ...]:
    """The stocked tubes with at most this area in m2, lightest first. The result is never empty."""
    tubes = tube_stock(units).tubes
    most = ROUND_OFF * (largest_area or math.inf)
    return tuple(tube for tube in tubes if tube.area <= most) or tubes[:1]
