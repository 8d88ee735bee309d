"""Section properties from a shape's dimensions."""

import math

import pytest

from fivestep_core.frame import shapes


@pytest.mark.parametrize(
    ("shape", "expected"),
    [
        (shapes.rectangle(0.5, 0.4), (0.2, 0.00416667, 0.00266667, 0.00547417)),
        (shapes.circle(2), (math.pi, math.pi / 4, math.pi / 4, math.pi / 2)),
        (shapes.pipe(2, 0.5), (0.75 * math.pi, *[15 * math.pi / 64] * 2, 15 * math.pi / 32)),
        (shapes.i_shape(10, 6, 1, 0.5), (16, 265.3333, 36.08333)),
        (shapes.box(10, 6, 1, 1), (28, 329.3333, 137.3333, 289.2857)),
    ],
)
def test_shapes(shape, expected):
    assert shape[: len(expected)] == pytest.approx(expected, rel=1e-5)
