"""Periods of frames that have closed forms."""

import math
from dataclasses import replace

import numpy as np

import fivestep as fs
from tests.helpers.models import FIXED, modes_of, rectangle
from tests.validation.case import Row, case

MASS, HEIGHT = 20e3, 3.0
SECTION = rectangle(0.6, 0.3)
SLENDER = replace(SECTION, as2=0.0, as3=0.0)


def period(stiffness, mass=MASS):
    return 2 * math.pi * math.sqrt(mass / stiffness)


def column_period(section, direction="x", top=frozenset(), **member):
    mass = (MASS * (direction == "x"), MASS * (direction == "y"), 0, 0, 0, 0)
    nodes = (fs.Node("foot", 0, 0, 0, FIXED), fs.Node("head", 0, 0, HEIGHT, top, mass))
    return modes_of(
        fs.Frame(nodes, (fs.Member("column", "foot", "head", section, **member),))
    ).period(0)


@case("Closed forms", "One column")
def one_column():
    """Beam theory for a 0.6 x 0.3 m column, 3 m high, with 20 t at its head. Periods in s."""
    e, g, h = SECTION.modulus, SECTION.shear_modulus, HEIGHT
    strong, weak, shear = e * 0.3 * 0.6**3 / 12, e * 0.6 * 0.3**3 / 12, h / (g * 0.15)
    guided, hinge = frozenset({"rx", "ry"}), fs.released(["m2", "m3"])
    spring = (*[math.inf] * 5, 1e8)
    cases = {
        "cantilever, depth along x": (h**3 / (3 * strong), column_period(SLENDER)),
        "cantilever, across": (h**3 / (3 * weak), column_period(SLENDER, "y")),
        "turned 90 degrees": (h**3 / (3 * weak), column_period(SLENDER, angle=math.pi / 2)),
        "with shear deformation": (h**3 / (3 * strong) + shear, column_period(SECTION)),
        "guided head, across": (h**3 / (12 * weak) + shear, column_period(SECTION, "y", guided)),
        "guided, foot released": (
            h**3 / (3 * strong) + shear,
            column_period(SECTION, top=guided, fixity_i=hinge),
        ),
        "guided, head released, across": (
            h**3 / (3 * weak) + shear,
            column_period(SECTION, "y", guided, fixity_j=hinge),
        ),
        "partly fixed foot": (
            h**3 / (3 * strong) + shear + h**2 / 1e8,
            column_period(SECTION, fixity_i=spring),
        ),
    }
    for name, (flexibility, ours) in cases.items():
        yield Row(name, period(1 / flexibility), ours, 1e-6)


@case("Closed forms", "Uniform shear building")
def shear_building():
    """The chain of N equal masses: omega_n = 2 sqrt(k / m) sin((2n - 1) pi / (4N + 2)). Periods
    in s."""
    for storeys in (5, 250):  # the second has too many masses to keep every mode
        modes = modes_of(fs.shear_building(storeys=storeys, mass=1e5, stiffness=1e8))
        for n in (1, 2, 5):
            omega = 2 * math.sqrt(1e3) * math.sin((2 * n - 1) * math.pi / (4 * storeys + 2))
            yield Row(f"N = {storeys}, mode {n}", 2 * math.pi / omega, modes.period(n - 1), 1e-6)


@case("Closed forms", "Rigid floor with eccentric mass")
def eccentric_floor():
    """Four cantilevers under a 6 x 4 m floor: the three-freedom eigenproblem by hand. Periods
    in s."""
    corners = [(0, 0), (6, 0), (6, 4), (0, 4)]
    mass, inertia, centre = 50e3, 2e5, (4.0, 2.5)
    nodes = [
        fs.Node(f"{n}-{level}", x, y, HEIGHT * level, frozenset() if level else FIXED)
        for n, (x, y) in enumerate(corners)
        for level in (0, 1)
    ]
    members = [fs.Member(str(n), f"{n}-0", f"{n}-1", SLENDER) for n in range(4)]
    floor = fs.Floor("roof", HEIGHT, mass, *centre, inertia)
    ours = modes_of(fs.Frame(tuple(nodes), tuple(members), (floor,))).periods
    kx, ky = (3 * SLENDER.modulus * i / HEIGHT**3 for i in (SLENDER.i33, SLENDER.i22))
    stiffness = np.diag([0, 0, 4 * SLENDER.shear_modulus * SLENDER.j / HEIGHT])
    for x, y in corners:
        along_x, along_y = np.array([1, 0, centre[1] - y]), np.array([0, 1, x - centre[0]])
        stiffness += kx * np.outer(along_x, along_x) + ky * np.outer(along_y, along_y)
    squares = np.sort(np.linalg.eigvals(stiffness / np.array([mass, mass, inertia])[:, None]).real)
    for mode in range(3):
        yield Row(f"mode {mode + 1}", 2 * math.pi / math.sqrt(squares[mode]), ours[mode], 1e-6)
