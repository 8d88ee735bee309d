"""A one-storey frame whose forces follow from statics, and a solver of its own.

Four cantilever columns carry a rigid roof. One diagonal damper lies in each side, and they follow
each other round the plan, so each column has one damper at its head and another at its foot. The
roof does not twist, and its sways along X and Y are two separate oscillators.
"""

import math
from functools import cache
from typing import NamedTuple

import numpy as np
from scipy.integrate import odeint

import fivestep as fs

HEIGHT, MASS = 4.0, 100e3
SPAN = {"x": 6.0, "y": 7.5}
MODULUS, AREA = 200e9, 0.015
INERTIA = {"x": 5e-4, "y": 3e-4}  # against sway along that axis
PLASTIC_MODULUS = {"x": 3e-3, "y": 2e-3}
YIELD_STRESS = 350e6
CORNERS = {"A": (0.0, 0.0), "B": (6.0, 0.0), "C": (6.0, 7.5), "D": (0.0, 7.5)}
GRAVITY = {"A": 1200e3, "B": 1500e3, "C": 300e3, "D": 400e3}
# Columns A and B are of steel. C and D have these yield moments, and no interaction curve.
YIELD_MOMENT = {"x": 1000e3, "y": 600e3}
STEP = 0.0005

COLUMN_STIFFNESS = {axis: 3 * MODULUS * INERTIA[axis] / HEIGHT**3 for axis in "xy"}
PERIOD = {axis: 2 * math.pi * math.sqrt(MASS / (4 * COLUMN_STIFFNESS[axis])) for axis in "xy"}
LENGTH = {axis: math.hypot(SPAN[axis], HEIGHT) for axis in "xy"}
COSINE = {axis: SPAN[axis] / LENGTH[axis] for axis in "xy"}
SINE = {axis: HEIGHT / LENGTH[axis] for axis in "xy"}

# By damper, named after the columns at its foot and its head: its axis, and its sense along it.
DIAGONALS = {"AB": ("x", 1), "BC": ("y", 1), "CD": ("x", -1), "DA": ("y", -1)}


class Law(NamedTuple):
    c: float | None
    alpha: float
    k: float


def pavilion(laws, has_strengths=True):
    """`laws` are those of the dampers along "x" and along "y"."""
    steel = fs.Strength(fy=YIELD_STRESS, z33=PLASTIC_MODULUS["x"], z22=PLASTIC_MODULUS["y"])
    given = fs.Strength(my33=YIELD_MOMENT["x"], my22=YIELD_MOMENT["y"])
    fixed = frozenset({"ux", "uy", "uz", "rx", "ry", "rz"})
    nodes, columns = [], []
    for name, (x, y) in CORNERS.items():
        strength = (steel if name in "AB" else given) if has_strengths else None
        section = fs.Section(
            name, MODULUS, 80e9, AREA, INERTIA["x"], INERTIA["y"], 1e-5, strength=strength
        )
        nodes.append(fs.Node(f"{name}0", x, y, 0.0, fixed))
        nodes.append(fs.Node(f"{name}1", x, y, HEIGHT, load=GRAVITY[name]))
        columns.append(fs.Member(name, f"{name}0", f"{name}1", section))
    dampers = tuple(
        fs.Damper(name, f"{name[0]}0", f"{name[1]}1", *laws[axis])
        for name, (axis, _) in DIAGONALS.items()
    )
    return fs.Frame(tuple(nodes), tuple(columns), (fs.Floor("roof", HEIGHT, MASS),), dampers)


class Sway(NamedTuple):
    """Histories along one axis, in SI units. Tension is positive.

    The last three are of the damper that runs in the positive sense, and of the column under its
    head. Those of the opposite damper are their negatives.
    """

    moment: np.ndarray  # elastic, at the foot of one column
    shear: np.ndarray  # of one column, with its damping force
    damper_force: np.ndarray
    piston_velocity: np.ndarray
    axial_force: np.ndarray  # elastic


@cache
def sway(axis, law, ground, ground_step):
    """`ground` holds accelerations. Rayleigh damping is 5 % at the periods of both axes."""
    first, second = (2 * math.pi / period for period in PERIOD.values())
    on_mass, on_stiffness = 0.1 * first * second / (first + second), 0.1 / (first + second)
    lateral, axial = COLUMN_STIFFNESS[axis], MODULUS * AREA / HEIGHT
    cosine, sine = COSINE[axis], SINE[axis]
    ground_times, accelerations = ground_step * np.arange(len(ground)), np.array(ground)

    def piston_velocity(force):
        return np.sign(force) * (np.abs(force) / law.c) ** (1 / law.alpha)

    def rates(state, time):
        drift, velocity, force, rise = state
        rise_rate = (-force * sine / axial - rise) / on_stiffness
        resisting = 4 * lateral * (drift + on_stiffness * velocity) + 2 * force * cosine
        shaking = np.interp(time, ground_times, accelerations)
        acceleration = -shaking - on_mass * velocity - resisting / MASS
        stroke_rate = velocity * cosine + rise_rate * sine
        return velocity, acceleration, law.k * (stroke_rate - piston_velocity(force)), rise_rate

    times = STEP * np.arange(round(ground_times[-1] / STEP) + 1)
    accuracy = {"rtol": 1e-7, "atol": [1e-10, 1e-9, 1e-3, 1e-12], "hmax": ground_step}
    drift, velocity, force, rise = odeint(rates, np.zeros(4), times, **accuracy).T
    shear = lateral * (drift + on_stiffness * velocity)
    return Sway(lateral * drift * HEIGHT, shear, force, piston_velocity(force), axial * rise)
