import csv
import math
import re
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.integrate import solve_ivp

import fivestep as fs
from fivestep_core.constants import GRAVITY
from fivestep_core.laws.rubber import RubberLaw
from fivestep_core.laws.slider import SliderLaw
from fivestep_core.motions.excitation import Excitation
from tests.helpers.device_models import isolated_model, long_shaking
from tests.helpers.models import NO_DAMPING, run
from tests.helpers.reference import reference
from tests.helpers.sliding_block import MASS, block_on
from tests.validation.case import Row, case

STEP, STIFF, TONF = 1e-4, 2e11, 9806.65


def pulse(acceleration, seconds, end):
    times = np.arange(0, end + STEP / 2, STEP)
    return fs.Motion("pulse", STEP, np.where(times <= seconds + STEP / 2, acceleration, 0.0))


def shaken(law, channels, vertical_mass=0.0, traced=None):
    model = isolated_model(block_on(law, vertical_mass), NO_DAMPING, traced=traced or {})
    return run(model, Excitation("pulse", tuple(channels), STEP, channels[0][1].duration))


@case("Closed forms", "A block on one slider")
def sliding_block():
    """A rigid mass, in mm and mm/s. A pulse A for a time t slides a flat bearing by
    (A - mu g) A t^2 / (2 mu g), in any direction. A steady A swings a pendulum to
    2 (A - mu g) R / g. Where A / g lies between the slow and the fast friction, the block reaches
    the speed at which the friction is A / g. If the ground drops away at 2 g for a time t, the
    block flies g t^2 above it."""
    flat, grip = SliderLaw(STIFF, 0.1, 0.1), 0.1 * GRAVITY
    slide = 1e3 * (3.0 - grip) * 3.0 * 0.3**2 / (2 * grip)
    peaks = shaken(flat, [(0, pulse(3.0, 0.3, 1.5))]).peaks
    yield Row("Flat: slide", slide, 1e3 * peaks["isolator_displacement"][0], 0.005)
    yield Row("Flat: residual", slide, 1e3 * peaks["isolator_residual"][0], 0.005)
    yield Row("Flat: energy, in J", grip * MASS * slide / 1e3, peaks["isolator_energy"][0], 0.005)
    peaks = shaken(flat, [(0, pulse(1.8, 0.3, 1.5)), (1, pulse(-2.4, 0.3, 1.5))]).peaks
    yield Row("Flat: slide at an angle", slide, 1e3 * peaks["isolator_displacement"][0], 0.005)
    peaks = shaken(SliderLaw(STIFF, 0.02, 0.02, radius=2.0), [(0, pulse(0.35, 3.0, 3.0))]).peaks
    swing = 2e3 * (0.35 - 0.02 * GRAVITY) * 2.0 / GRAVITY
    yield Row("Pendulum: swing", swing, 1e3 * peaks["isolator_displacement"][0], 0.005)
    by_speed, steady = SliderLaw(STIFF, 0.12, 0.04, rate=20.0), pulse(0.1 * GRAVITY, 3.0, 3.0)
    moves = shaken(by_speed, [(0, steady)], traced={"isolator_displacement": (0,)}).traces
    speed = np.diff(moves["isolator_displacement"][[-1001, -1], 0])[0] / (1000 * STEP)
    yield Row("Friction by speed: last speed", 1e3 * math.log(4) / 20, 1e3 * speed, 0.005)
    peaks = shaken(flat, [(2, pulse(-2 * GRAVITY, 0.5, 1.1))], vertical_mass=MASS).peaks
    yield Row("Lift-off", 1e3 * GRAVITY * 0.5**2, 1e3 * peaks["isolator_uplift"][0], 0.01)


@case("Independent solvers", "A block on one lead-rubber bearing")
def rubber_block():
    """Shaking along both axes at once, against SciPy's integration of Park, Wen and Ang's
    equations. Values are in mm and kN."""
    law, shaking = RubberLaw(4e6, 30e3, 0.1), long_shaking(step=0.001)
    ground = shaking.sample(0, shaking.steps + 1)[:, :2]
    times = shaking.step * np.arange(len(ground))

    def shear(state):
        return 0.1 * 4e6 * state[:2] + 0.9 * 30e3 * state[4:]

    def rates(time, state):
        speed, z = state[2:4], state[4:]
        loading = (z * speed).clip(min=0.0).sum()
        under = np.array([np.interp(time, times, column) for column in ground.T])
        return [*speed, *(-under - shear(state) / MASS), *(4e6 / 30e3 * (speed - z * loading))]

    states = solve_ivp(rates, times[[0, -1]], np.zeros(6), t_eval=times, rtol=1e-7, atol=1e-9).y
    peaks = run(isolated_model(block_on(law), NO_DAMPING), shaking).peaks
    largest = 1e3 * np.hypot(*states[:2]).max()
    yield Row("Displacement", largest, 1e3 * peaks["isolator_displacement"][0], 0.002)
    yield Row(
        "Shear", np.hypot(*shear(states)).max() / 1e3, peaks["isolator_shear"][0] / 1e3, 0.002
    )


def pendulum_drifts(model):
    table = reference("etabs/steel6_pendulum/etabs_drifts.csv").read_text().splitlines()
    for row in csv.DictReader(table):
        name = row.pop("case")
        ours = fs.run_case(model, name).storey_drifts[name[-1].lower()]
        yield name, {at: (100 * float(drift), 100 * ours[at]) for at, drift in row.items()}


def furthest(name, drifts, tolerance):
    rows = (Row(f"{name}: {at}", *values, tolerance) for at, values in drifts.items())
    return max(rows, key=lambda row: abs(row.difference))


UNTIED = (
    "The file ties the columns' feet with a diaphragm, but ETABS's table of drifts seems to come "
    "from a run without it. The next table shows that."
)
PINNED_FIRST_STOREY = {
    "TCU067_X": 0.2453,
    "TCU067_Y": 0.3025,
    "TCU078_X": 0.242,
    "TCU078_Y": 0.2232,
}


@case("Commercial results", "ETABS on 24 friction pendulums: drifts", is_slow=True)
def pendulum_building():
    """ETABS 2016's peak drift ratios, in %, by direct integration. The isolation level is 1 m high,
    so its value is also the isolators' movement in cm. Of the storeys above the first, the row is
    the one that differs most."""
    for name, drifts in pendulum_drifts(reference("etabs/steel6_pendulum/model_v16.e2k")):
        yield Row(f"{name}: isolators", *drifts.pop("Isolator"), 0.05)
        yield Row(f"{name}: 2F", *drifts.pop("2F"), 0.1, UNTIED, PINNED_FIRST_STOREY[name])
        yield furthest(name, drifts, 0.1)


@case("Commercial results", "The same building, with its columns' feet untied", is_slow=True)
def pendulum_building_untied():
    """This is a diagnosis, and not the model in the file. We took the diaphragm off the 24 joints
    of the isolation level, and changed nothing else. Each row is the worst of all seven levels."""
    text = reference("etabs/steel6_pendulum/model_v16.e2k").read_bytes()
    with tempfile.TemporaryDirectory() as scratch:
        untied = Path(scratch) / "untied.e2k"
        untied.write_bytes(re.sub(rb'(POINTASSIGN.*"Isolator".*)DIAPH "D1"', rb"\1", text))
        for name, drifts in pendulum_drifts(untied):
            yield furthest(name, drifts, 0.01)


def pendulum_loops():
    """By bearing: ETABS's loop and ours, each as displacements in m and shears in N."""
    folder = reference("etabs/steel6_pendulum")
    ours = fs.run_case(folder / "model_v16.e2k", "TCU067_X").history(
        responses=["isolator_deformation", "isolator_force"]
    )
    for bearing, label in {"centre": "K63", "corner": "K2"}.items():
        table = pd.read_excel(folder / f"loop_{bearing}.xlsx", header=None, skiprows=4)
        theirs = table.to_numpy(float)[:, 2:].T * [[1.0], [TONF]]
        yield bearing, theirs, np.array([own[f"{label} v2"] for own in ours.values()])


@case("Commercial results", "ETABS on 24 friction pendulums: loops", is_slow=True)
def pendulum_building_loops():
    """Two bearings under TCU067_X, in mm, kN and kJ, in the model as its file has it. ETABS gives
    both the same displacement, so its run had the diaphragm. The corner bearing's axial force
    swings between 0.3 and 1.7 times its weight. ![Our loops over ETABS's](pictures/loops.png)"""
    for bearing, theirs, ours in pendulum_loops():
        for title, read in {
            "largest displacement": lambda loop: 1e3 * loop[0].max(),
            "largest shear": lambda loop: loop[1].max() / 1e3,
            "least shear": lambda loop: loop[1].min() / 1e3,
            "work": lambda loop: np.diff(loop[0]) @ (loop[1, 1:] + loop[1, :-1]) / 2e3,
        }.items():
            yield Row(f"{bearing.capitalize()}: {title}", read(theirs), read(ours), 0.02)


def draw_pendulum_loops(path):
    from matplotlib.figure import Figure

    figure = Figure(figsize=(9, 3.4), layout="constrained")
    for axes, (bearing, theirs, ours) in zip(figure.subplots(1, 2), pendulum_loops(), strict=True):
        axes.plot(1e3 * theirs[0], theirs[1] / 1e3, color="#b9c0c8", lw=2.2, label="ETABS")
        axes.plot(1e3 * ours[0], ours[1] / 1e3, color="#c2410c", lw=0.5, label="fivestep")
        axes.set(
            title=f"{bearing.capitalize()} bearing", xlabel="Displacement [mm]", ylabel="Shear [kN]"
        )
        axes.legend(frameon=False)
    figure.savefig(path, dpi=100)
