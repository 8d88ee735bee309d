"""Section properties from dimensions, in m. Depth lies along member axis 2."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from statistics import fmean
from typing import NamedTuple

from fivestep_core.errors import InputError
from fivestep_core.frame.model import Section
from fivestep_core.frame.plastic_shapes import corner_fillets


class Shape(NamedTuple):
    """A section's area and shear areas, in m2, and its second moments and J, in m4."""

    area: float
    i33: float
    i22: float
    j: float
    as2: float = 0.0
    as3: float = 0.0


def _strip_torsion(long: float, short: float) -> float:
    """Saint-Venant constant of a solid rectangle, by Roark's approximation."""
    long, short = max(long, short), min(long, short)
    ratio = short / long
    return long * short**3 * (1 / 3 - 0.21 * ratio * (1 - ratio**4 / 12))


def rectangle(depth: float, width: float) -> Shape:
    """A solid rectangle."""
    area = depth * width
    shear = 5 / 6 * area
    torsion = _strip_torsion(depth, width)
    return Shape(area, area * depth**2 / 12, area * width**2 / 12, torsion, shear, shear)


def circle(diameter: float) -> Shape:
    """A solid circle."""
    area = math.pi * diameter**2 / 4
    inertia = math.pi * diameter**4 / 64
    return Shape(area, inertia, inertia, 2 * inertia, 0.9 * area, 0.9 * area)


def pipe(diameter: float, thickness: float) -> Shape:
    """A circular tube of this outer diameter and wall thickness."""
    if 2 * thickness >= diameter:
        raise InputError("the wall is as thick as the pipe's radius; use a circle.")
    outer = circle(diameter)
    inner = circle(diameter - 2 * thickness)
    area = outer.area - inner.area
    inertia = outer.i33 - inner.i33
    return Shape(area, inertia, inertia, 2 * inertia, area / 2, area / 2)


class Plate(NamedTuple):
    """A rectangle, with its centre at `up` along axis 2 and `across` along axis 3."""

    depth: float
    width: float
    up: float = 0.0
    across: float = 0.0


def _of_plates(plates: Sequence[Plate], as2: float, as3: float) -> Shape:
    """An open section, about axes through its centroid."""
    if min(min(plate.depth, plate.width) for plate in plates) <= 0:
        raise InputError("the flanges or the web are thicker than the section.")
    areas = [plate.depth * plate.width for plate in plates]

    def inertia(sizes: list[float], places: list[float]) -> float:
        centre = fmean(places, areas)
        parts = zip(areas, sizes, places, strict=True)
        return sum(area * (size**2 / 12 + (place - centre) ** 2) for area, size, place in parts)

    depths, widths, ups, sides = map(list, zip(*plates, strict=True))
    torsion = sum(map(_strip_torsion, depths, widths))
    return Shape(sum(areas), inertia(depths, ups), inertia(widths, sides), torsion, as2, as3)


def unequal_i(
    depth: float, width: float, tf: float, tw: float, bottom_width: float, bottom_tf: float
) -> Shape:
    """An I whose top flange is `width` by `tf`, and whose web is `tw` thick."""
    if tw > min(width, bottom_width):
        raise InputError("the web is wider than a flange.")
    web = depth - tf - bottom_tf
    plates = (
        Plate(tf, width, depth - tf / 2),
        Plate(web, tw, bottom_tf + web / 2),
        Plate(bottom_tf, bottom_width, bottom_tf / 2),
    )
    return _of_plates(plates, depth * tw, 5 / 6 * (width * tf + bottom_width * bottom_tf))


def i_shape(depth: float, width: float, tf: float, tw: float, radius: float = 0.0) -> Shape:
    """A doubly symmetric I shape.

    With root fillets, the torsion is El Darwish and Johnston's (1965).
    """
    plain = unequal_i(depth, width, tf, tw, width, tf)
    if not radius:
        return plain
    fillets, inset = corner_fillets(radius)
    own = 0.03 * radius**4
    junction = ((radius + tw / 2) ** 2 + (radius + tf) ** 2 - radius**2) / (2 * radius + tf)
    strips = 2 / 3 * (width - 0.63 * tf) * tf**3 + (depth - 2 * tf) * tw**3 / 3
    return plain._replace(
        area=plain.area + fillets,
        i33=plain.i33 + own + fillets * (depth / 2 - tf - inset) ** 2,
        i22=plain.i22 + own + fillets * (tw / 2 + inset) ** 2,
        j=strips + 2 * tw / tf * (0.145 + 0.1 * radius / tf) * junction**4,
    )


def _channel_plates(depth: float, width: float, tf: float, tw: float) -> list[Plate]:
    """The plates of a channel, with the back of the web on the axis."""
    flanges = (Plate(tf, width, side * (depth - tf) / 2, width / 2) for side in (1, -1))
    return [Plate(depth - 2 * tf, tw, 0.0, tw / 2), *flanges]


def _angle_plates(depth: float, width: float, tf: float, tw: float) -> list[Plate]:
    return [Plate(tf, width, tf / 2, width / 2), Plate(depth - tf, tw, (depth + tf) / 2, tw / 2)]


def _back_to_back(plates: list[Plate], gap: float) -> list[Plate]:
    return [p._replace(across=side * (p.across + gap / 2)) for p in plates for side in (1, -1)]


def channel(depth: float, width: float, tf: float, tw: float) -> Shape:
    """A channel with flanges `tf` thick and a web `tw` thick."""
    return _of_plates(_channel_plates(depth, width, tf, tw), depth * tw, 2 * width * tf)


def angle(depth: float, width: float, tf: float, tw: float) -> Shape:
    """An angle section, about axes along its legs. Its product of inertia is left out."""
    return _of_plates(_angle_plates(depth, width, tf, tw), depth * tw, width * tf)


def tee(depth: float, width: float, tf: float, tw: float) -> Shape:
    """A tee with a flange `tf` thick and a stem `tw` thick."""
    plates = [plate._replace(across=0.0) for plate in _angle_plates(depth, width, tf, tw)]
    return _of_plates(plates, depth * tw, 5 / 6 * width * tf)


def double_channel(depth: float, width: float, tf: float, tw: float, gap: float = 0.0) -> Shape:
    """Two channels back to back. `width` is the overall width, with the gap."""
    plates = _back_to_back(_channel_plates(depth, (width - gap) / 2, tf, tw), gap)
    return _of_plates(plates, 2 * depth * tw, 2 * (width - gap) * tf)


def double_angle(depth: float, width: float, tf: float, tw: float, gap: float = 0.0) -> Shape:
    """Two angles back to back. `width` is the overall width, with the gap."""
    plates = _back_to_back(_angle_plates(depth, (width - gap) / 2, tf, tw), gap)
    return _of_plates(plates, 2 * depth * tw, (width - gap) * tf)


def box(depth: float, width: float, tf: float, tw: float) -> Shape:
    """A rectangular tube with square corners. Its torsion constant is by Bredt's formula."""
    if 2 * tf >= depth or 2 * tw >= width:
        raise InputError("the walls fill the box; use a rectangle.")
    outer = rectangle(depth, width)
    inner = rectangle(depth - 2 * tf, width - 2 * tw)
    high, wide = depth - tf, width - tw
    return Shape(
        area=outer.area - inner.area,
        i33=outer.i33 - inner.i33,
        i22=outer.i22 - inner.i22,
        j=2 * (high * wide) ** 2 / (wide / tf + high / tw),
        as2=2 * depth * tw,
        as3=2 * width * tf,
    )


def _rounded_rectangle(depth: float, width: float, radius: float) -> tuple[float, float]:
    """A rounded rectangle's area, and its second moment in the direction of its depth."""
    corners, inset = corner_fillets(radius)
    own = (1 / 3 - math.pi / 16 - 1 / (36 - 9 * math.pi)) * radius**4
    inertia = width * depth**3 / 12 - 4 * own - corners * (depth / 2 - inset) ** 2
    return depth * width - corners, inertia


def rounded_box(depth: float, width: float, wall: float, outer: float, inner: float) -> Shape:
    """A hollow section with corners of these `outer` and `inner` radii, by EN 10210-2."""

    def hollowed(deep: float, wide: float) -> tuple[float, float]:
        whole = _rounded_rectangle(deep, wide, outer)
        hole = _rounded_rectangle(deep - 2 * wall, wide - 2 * wall, inner)
        return whole[0] - hole[0], whole[1] - hole[1]

    (area, i33), (_, i22) = hollowed(depth, width), hollowed(width, depth)
    radius = (outer + inner) / 2
    high = depth - wall
    wide = width - wall
    perimeter = 2 * (high + wide) - 2 * radius * (4 - math.pi)
    enclosed = high * wide - radius**2 * (4 - math.pi)
    torsion = wall**3 * perimeter / 3 + 4 * enclosed**2 * wall / perimeter
    return Shape(area, i33, i22, torsion, 2 * depth * wall, 2 * width * wall)


SHAPES: dict[str, tuple[Callable[..., Shape], tuple[str, ...]]] = {
    "rectangle": (rectangle, ("depth", "width")),
    "circle": (circle, ("diameter",)),
    "pipe": (pipe, ("diameter", "thickness")),
    "i": (i_shape, ("depth", "width", "tf", "tw")),
    "box": (box, ("depth", "width", "tf", "tw")),
    "channel": (channel, ("depth", "width", "tf", "tw")),
    "tee": (tee, ("depth", "width", "tf", "tw")),
    "angle": (angle, ("depth", "width", "tf", "tw")),
}


def section_of(
    label: str, shape: Shape, modulus: float, poisson: float, density: float = 0.0
) -> Section:
    """The section of a shape in a material whose `modulus` is in Pa and `density` in kg/m3."""
    shear_modulus = modulus / (2 * (1 + poisson))
    return Section(label, modulus, shear_modulus, *shape, mass_per_length=density * shape.area)
