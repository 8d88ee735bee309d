"""Response spectra against published ones."""

import csv
import math

import numpy as np

import fivestep as fs
from tests.helpers.models import shaking
from tests.helpers.reference import reference
from tests.validation.case import Row, case

G = 9.80665


def worst_row(name, motion, periods, published, damping=0.05):
    ours = fs.response_spectrum(motion, periods, damping) / G
    at = np.abs(ours / published - 1).argmax()
    return Row(f"{name}, at {periods[at]:g} s", published[at], ours[at], 0.005)


@case("Independent solvers", "Response spectra: Chopra")
def chopra():
    """Chopra, Dynamics of Structures: El Centro 1940 at 2 % damping. Peak displacement in
    inches."""
    motion = fs.read_motion(reference("records/peer_old/elCentro.at2"))
    for period, inches in ((0.5, 2.67), (1.0, 5.97), (2.0, 7.47)):
        ours = fs.response_spectrum(motion, period, 0.02)[0] * (period / 2 / math.pi) ** 2 / 0.0254
        yield Row(f"{period:g} s", inches, ours, 0.005)


@case("Independent solvers", "Response spectra: PEER and ITACA")
def databases():
    """The databases' own spectra, in g. Each row is the worst of all periods from 0.2 to 10 s."""
    lines = (
        reference("records/reference_spectra/peer_b/_SearchResults.csv").read_text().splitlines()
    )
    start = next(at for at, line in enumerate(lines) if "Unscaled Horizontal" in line) + 1
    table = [row for row in csv.DictReader(lines[start:]) if row.get("RSN-6 Horizontal-1 pSa (g)")]
    table = [row for row in table if 0.2 <= float(row["Period (sec)"]) <= 10]
    periods = np.array([float(row["Period (sec)"]) for row in table])
    for name in (
        "RSN6_IMPVALL.I_I-ELC180",
        "RSN15_KERN_TAF021",
        "RSN57_SFERN_ORR021",
        "RSN68_SFERN_PEL090",
    ):
        column = f"RSN-{name[3:].split('_')[0]} Horizontal-1 pSa (g)"
        motion = fs.read_motion(reference(f"records/peer_nga_west2/{name}.AT2"))
        yield worst_row(name, motion, periods, np.array([float(row[column]) for row in table]))
    itaca = np.loadtxt(reference("records/reference_spectra/16858_H1.rs"), skiprows=1)
    itaca = itaca[itaca[:, 0] >= 0.2]
    motion = fs.read_motion(reference("records/itaca_old/16858_H1.cor.acc"))
    for column, damping in ((2, 0.05), (4, 0.1), (6, 0.3)):
        yield worst_row(
            f"ITACA 16858, {damping:.0%}", motion, itaca[:, 0], itaca[:, column] / G, damping
        )


@case("Independent solvers", "Response spectra: eqsig")
def eqsig_spectra():
    """The eqsig package, on a motion of our own, in g. The worst of 30 periods from 0.2 to 4 s."""
    from eqsig.sdof import pseudo_response_spectra

    motion, periods = shaking(10.0), np.geomspace(0.2, 4, 30).round(2)
    for damping in (0.02, 0.3):
        theirs = pseudo_response_spectra(motion.acceleration, motion.dt, periods, damping)[2]
        yield worst_row(f"{damping:.0%}", motion, periods, theirs / G, damping)
