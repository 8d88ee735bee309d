"""Plastic moduli and plate slenderness of steel shapes, from dimensions in m."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np


class PlasticShape(NamedTuple):
    """The properties of a steel shape from which its strengths are calculated.

    Attributes:
        z33: The plastic modulus in the plane of the depth, in m3.
        z22: The plastic modulus across the depth, in m3.
        flange_slenderness: bf / (2 tf), for an I shape only.
        web_slenderness: h / tw, for an I shape only.
        aw2: The area that carries shear along the depth, in m2, as in AISC 360's chapter G.
        aw3: The area that carries shear across the depth, in m2.
    """

    z33: float
    z22: float
    flange_slenderness: float | None = None
    web_slenderness: float | None = None
    aw2: float | None = None
    aw3: float | None = None


def _modulus(layers: Sequence[tuple[float, float]]) -> float:
    """The plastic modulus of layers, each a thickness and a width."""
    thicknesses, widths = np.transpose(layers)
    edges = np.cumsum([0.0, *thicknesses])
    areas = np.cumsum([0.0, *(thicknesses * widths)])
    arms = edges - np.interp(areas[-1] / 2, areas, edges)
    return float(widths @ np.diff(arms * np.abs(arms)) / 2)


def corner_fillets(radius: float) -> tuple[float, float]:
    """The area of four fillets, and how far the centroid of each lies from its two sides."""
    return (4 - math.pi) * radius**2, (10 - 3 * math.pi) / (12 - 3 * math.pi) * radius


def rectangle(depth: float, width: float, radius: float = 0.0) -> PlasticShape:
    """A solid rectangle, perhaps with rounded corners."""
    corners, inset = corner_fillets(radius)
    z33 = depth * width * depth / 4 - corners * (depth / 2 - inset)
    z22 = depth * width * width / 4 - corners * (width / 2 - inset)
    return PlasticShape(z33, z22, aw2=depth * width - corners, aw3=depth * width - corners)


def circle(diameter: float) -> PlasticShape:
    """A solid circle."""
    area = math.pi * diameter**2 / 4
    return PlasticShape(diameter**3 / 6, diameter**3 / 6, aw2=area, aw3=area)


def _hollowed(whole: PlasticShape, hole: PlasticShape, aw2: float, aw3: float) -> PlasticShape:
    return PlasticShape(whole.z33 - hole.z33, whole.z22 - hole.z22, aw2=aw2, aw3=aw3)


def pipe(diameter: float, thickness: float) -> PlasticShape:
    """A circular tube."""
    half = math.pi * (diameter - thickness) * thickness / 2
    return _hollowed(circle(diameter), circle(diameter - 2 * thickness), half, half)


def box(
    depth: float, width: float, tf: float, tw: float, outer: float = 0.0, inner: float = 0.0
) -> PlasticShape:
    """A rectangular tube, with these outer and inner corner radii."""
    hole = rectangle(depth - 2 * tf, width - 2 * tw, inner)
    walls = (2 * tw * (depth - 2 * max(tf, outer)), 2 * tf * (width - 2 * max(tw, outer)))
    return _hollowed(rectangle(depth, width, outer), hole, *walls)


def i_shape(depth: float, width: float, tf: float, tw: float, radius: float = 0.0) -> PlasticShape:
    """A doubly symmetric I shape, with root fillets of this radius."""
    web = depth - 2 * tf
    fillets, inset = corner_fillets(radius)
    return PlasticShape(
        z33=width * tf * (depth - tf) + tw * web**2 / 4 + fillets * (web / 2 - inset),
        z22=tf * width**2 / 2 + web * tw**2 / 4 + fillets * (tw / 2 + inset),
        flange_slenderness=width / (2 * tf),
        web_slenderness=(web - 2 * radius) / tw,
        aw2=depth * tw,
        aw3=2 * width * tf,
    )


def channel(depth: float, width: float, tf: float, tw: float) -> PlasticShape:
    """A channel with flanges `tf` thick and a web `tw` thick."""
    across = _modulus([(tw, depth), (width - tw, 2 * tf)])
    return PlasticShape(
        i_shape(depth, width, tf, tw).z33, across, aw2=depth * tw, aw3=2 * width * tf
    )


def angle(depth: float, width: float, tf: float, tw: float) -> PlasticShape:
    """An angle section, about axes along its legs."""
    return PlasticShape(
        _modulus([(tf, width), (depth - tf, tw)]),
        _modulus([(tw, depth), (width - tw, tf)]),
        aw2=depth * tw,
        aw3=width * tf,
    )


def tee(depth: float, width: float, tf: float, tw: float) -> PlasticShape:
    """A tee with a flange `tf` thick and a stem `tw` thick."""
    return angle(depth, width, tf, tw)._replace(z22=(tf * width**2 + (depth - tf) * tw**2) / 4)


# By the names, and with the dimensions, of `shapes.SHAPES`.
PLASTIC_SHAPES: dict[str, Callable[..., PlasticShape]] = {
    "rectangle": rectangle,
    "circle": circle,
    "pipe": pipe,
    "i": i_shape,
    "box": box,
    "channel": channel,
    "tee": tee,
    "angle": angle,
}
