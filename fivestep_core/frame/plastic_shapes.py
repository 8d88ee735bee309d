"""Plastic moduli and plate slenderness of steel shapes, from dimensions in m."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np


class PlasticShape(NamedTuple):
    """Plastic moduli in m3 and, of an I shape alone, bf / (2 tf) and h / tw."""

    z33: float
    z22: float
    flange_slenderness: float | None = None
    web_slenderness: float | None = None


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
    return PlasticShape(z33, z22)


def circle(diameter: float) -> PlasticShape:
    """A solid circle."""
    return PlasticShape(diameter**3 / 6, diameter**3 / 6)


def _hollowed(whole: PlasticShape, hole: PlasticShape) -> PlasticShape:
    return PlasticShape(whole.z33 - hole.z33, whole.z22 - hole.z22)


def pipe(diameter: float, thickness: float) -> PlasticShape:
    """A circular tube."""
    return _hollowed(circle(diameter), circle(diameter - 2 * thickness))


def box(
    depth: float, width: float, tf: float, tw: float, outer: float = 0.0, inner: float = 0.0
) -> PlasticShape:
    """A rectangular tube, with these outer and inner corner radii."""
    hole = rectangle(depth - 2 * tf, width - 2 * tw, inner)
    return _hollowed(rectangle(depth, width, outer), hole)


def i_shape(depth: float, width: float, tf: float, tw: float, radius: float = 0.0) -> PlasticShape:
    """Doubly symmetric, with root fillets of this radius."""
    web = depth - 2 * tf
    fillets, inset = corner_fillets(radius)
    return PlasticShape(
        z33=width * tf * (depth - tf) + tw * web**2 / 4 + fillets * (web / 2 - inset),
        z22=tf * width**2 / 2 + web * tw**2 / 4 + fillets * (tw / 2 + inset),
        flange_slenderness=width / (2 * tf),
        web_slenderness=(web - 2 * radius) / tw,
    )


def channel(depth: float, width: float, tf: float, tw: float) -> PlasticShape:
    """With flanges `tf` thick and a web `tw` thick."""
    across = _modulus([(tw, depth), (width - tw, 2 * tf)])
    return PlasticShape(i_shape(depth, width, tf, tw).z33, across)


def angle(depth: float, width: float, tf: float, tw: float) -> PlasticShape:
    """About axes along its legs."""
    return PlasticShape(
        _modulus([(tf, width), (depth - tf, tw)]), _modulus([(tw, depth), (width - tw, tf)])
    )


def tee(depth: float, width: float, tf: float, tw: float) -> PlasticShape:
    """With a flange `tf` thick and a stem `tw` thick."""
    return PlasticShape(angle(depth, width, tf, tw).z33, (tf * width**2 + (depth - tf) * tw**2) / 4)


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
