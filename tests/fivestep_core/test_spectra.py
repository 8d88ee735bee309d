"""The design spectra of the codes."""

import pytest

import fivestep as fs

G = 9.80665


@pytest.mark.parametrize(
    ("spectrum", "periods", "ordinates"),
    [
        (
            fs.ec8_spectrum(ag=0.2, soil="C"),
            [0, 0.1, 0.4, 1.2, 3],
            [0.23, 0.4025, 0.575, 0.2875, 0.07667],
        ),
        (fs.ec8_spectrum(ag=0.1, soil="d", type=2, importance=1.2), [0.2, 0.6], [0.54, 0.27]),
        (fs.ec8_spectrum(ag=0.2, soil="A", td=2.5), [2.5], [0.08]),
        (
            fs.asce7_spectrum(sds=1, sd1=0.6, tl=4),
            [0, 0.06, 0.5, 2, 6],
            [0.4, 0.7, 1, 0.3, 0.06667],
        ),
        (
            fs.ntc_spectrum(ag=0.25, f0=2.4, tc_star=0.3, soil="A", topography="T2"),
            [0, 0.2, 0.6, 3],
            [0.3, 0.72, 0.36, 0.0624],
        ),
        (fs.table_spectrum([0, 1, 2], [G, 2 * G, G]), [0.5, 4], [1.5, 0.25]),
    ],
)
def test_design_spectra(spectrum, periods, ordinates):
    assert spectrum(periods) / G == pytest.approx(ordinates, rel=1e-4)
