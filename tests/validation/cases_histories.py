"""Histories against closed forms, SciPy and a plain OpenSeesPy script."""

import json
import math
from dataclasses import replace

import numpy as np
from scipy.integrate import solve_ivp

import fivestep as fs
from fivestep_core.damping import modal_damping, rayleigh_damping
from tests.helpers.models import ENGINES, history, model_of, oscillator, shaking
from tests.helpers.reference import SCHOOL, reference
from tests.validation.case import Row, case

MASS, PERIOD = 1e5, 0.6
OMEGA = 2 * math.pi / PERIOD


def maxwell_peaks(motion, c, alpha, k):
    def rates(t, state):
        u, v, force = state
        ground = np.interp(t, motion.times, motion.acceleration)
        piston = math.copysign((abs(force) / c) ** (1 / alpha), force)
        return v, -ground - 0.1 * OMEGA * v - OMEGA**2 * u - force / MASS, k * (v - piston)

    times = np.arange(0, motion.duration, 0.0005)
    tolerances = {"rtol": 1e-8, "atol": [1e-11, 1e-10, 1e-4], "max_step": 0.005}
    states = solve_ivp(rates, (0, motion.duration), [0, 0, 0], "LSODA", times, **tolerances).y
    return np.abs(states).max(axis=1)


@case("Independent solvers", "One storey with a nonlinear damper", is_slow=True)
def one_storey():
    """SciPy's LSODA on the equations of a 100 t, 0.6 s oscillator with 5 % inherent damping and a
    damper sized for 20 %, at the least stiffness. Displacement in m and force in N."""
    motion, c_linear = shaking(), 0.4 * MASS * OMEGA
    for alpha in (0.15, 0.3, 0.5, 1.0, 2.0):
        law = {"c": c_linear * 0.15 ** (1 - alpha), "alpha": alpha, "k": 10 * c_linear * OMEGA}
        displacement, _, force = maxwell_peaks(motion, **law)
        model = model_of(oscillator(MASS, PERIOD, **law), rayleigh_damping(0.05, (PERIOD, PERIOD)))
        for engine in ENGINES:
            peaks, name = history(model, motion, engine).peaks, f"alpha {alpha:g}, {engine}"
            yield Row(f"{name}: displacement", displacement, peaks["displacement"][0], 0.005)
            yield Row(f"{name}: force", force, peaks["damper_force"][0], 0.005)


@case("Closed forms", "Free decay")
def free_decay():
    """The damping ratio from the logarithmic decrement over five cycles after a pulse."""
    pulse = fs.Motion("pulse", 0.01, np.r_[0, 3.0, np.zeros(400)])
    kinds = {
        "Rayleigh 5 %": (0.05, rayleigh_damping(0.05, (PERIOD, 0.2))),
        "modal 2 %": (0.02, modal_damping(0.02, [PERIOD, 0.1])),
    }
    for name, (ratio, damping) in kinds.items():
        one_mode = replace(damping, modal=damping.modal[:1])
        model = model_of(oscillator(MASS, PERIOD), one_mode, traced={"displacement": (0,)})
        for engine in ENGINES:
            u = history(model, pulse, engine, step=0.002).traces["displacement"][:, 0]
            crests = u[1:-1][(u[1:-1] > u[:-2]) & (u[1:-1] > u[2:])]
            decrement = math.log(crests[0] / crests[5]) / 5
            yield Row(
                f"{name}, {engine}", ratio, decrement / math.hypot(2 * math.pi, decrement), 0.005
            )


@case("Closed forms", "Base shear against inertia")
def base_shear_balance():
    """The sum of the school's inertia and mass-proportional damping forces, in N, at the instant of
    the peak base shear, and (as 1 plus the error) the worst imbalance at any instant."""
    design = fs.size(SCHOOL)
    damping = design.inherent_damping("x")
    traced = {"base_shear": (0,), "acceleration": (0, 1, 2), "velocity": (0, 1, 2)}
    model = model_of(design.frame, damping, traced=traced)
    for engine in ENGINES:
        traces = history(model, shaking(1.5), engine).traces
        floors = traces["acceleration"] + damping.mass * traces["velocity"].cumsum(axis=1)
        inertia, shear = -336670 * floors.sum(axis=1), traces["base_shear"][:, 0]
        peak = np.abs(shear).argmax()
        yield Row(f"{engine}: at the peak", inertia[peak], shear[peak], 1e-4)
        yield Row(f"{engine}: worst", 1, 1 + np.abs(inertia - shear).max() / abs(shear[peak]), 1e-3)


def _given_school(engine):
    folder = reference("../cases/school-given")
    expected = json.loads((folder / "expected.json").read_text())
    result = fs.verify(folder, engine=engine).to_dict()
    for mode, period in enumerate(expected["periods"]):
        yield Row(f"period {mode + 1}", period, result["periods"][mode], 0.01)
    for direction, models in expected["directions"].items():
        for model, values in models.items():
            ours = result["directions"][direction]["models"][model]["mean"]
            for name, value in values.items():
                if value:
                    yield Row(f"{direction}, {model}, {name}", value, ours[name], 0.01)


@case("Independent solvers", "The school with given dampers: condensed engine")
def given_school_condensed():
    """A plain OpenSeesPy script, under El Centro 1940 and Rinaldi 1994: means of the peaks, in
    SI."""
    yield from _given_school("condensed")


@case("Independent solvers", "The school with given dampers: OpenSees engine", is_slow=True)
def given_school_opensees():
    """The same script and records."""
    yield from _given_school("opensees")


@case("The two engines", "The school, at several link stiffnesses", is_slow=True)
def engines_on_the_school():
    """The OpenSees engine is the reference. Peaks along x under 2 s of shaking, in SI."""
    design = fs.size(SCHOOL)
    for times in (10, 100, 1000):
        dampers = tuple(replace(damper, k=damper.k * times / 10) for damper in design.dampers)
        model = model_of(
            replace(design.frame, dampers=dampers),
            design.inherent_damping("x"),
            records_forces=True,
        )
        ours, theirs = (history(model, shaking(2.0).scaled(2), engine).peaks for engine in ENGINES)
        for name in ("displacement", "damper_force", "base_shear", "member_force"):
            yield Row(f"k = {times} c_L ω: {name}", theirs[name].max(), ours[name].max(), 0.01)
