"""Sizing and code formulas against the papers' tables."""

import math
from dataclasses import replace

import numpy as np

import fivestep as fs
from fivestep_core.codes.asce7.modes import Building, Hazard, fundamental_mode
from fivestep_core.codes.asce7.procedures import equivalent_lateral_force
from fivestep_core.sizing.direct import drift_shares
from fivestep_core.sizing.energy import mceer_drifts
from fivestep_core.sizing.sizing import SizingInputs, size_for_target
from tests.helpers.models import model_of, modes_of, oscillator, small_frame, small_project
from tests.validation.case import Row, case
from verification.analysis.condensed.complex_modes import complex_mode

G = 9.80665
SCHOOL = {
    "storeys": 3,
    "mass": 1010e3,
    "damping": 0.3,
    "alpha": 0.15,
    "dampers": 4,
    "angle": math.radians(27),
}
DIRECTIONS = {"x": {"period": 0.45, "sa": 0.52 * G}, "y": {"period": 0.80, "sa": 0.36 * G}}


@case("The papers", "Direct sizing of the school")
def direct_sizing():
    """Trombetti et al. (2015), Tables 1, 2 and 7: profile B, M = 1. In kN, m and s. The velocity is
    printed to two digits, so ours is rounded likewise."""
    names = ("c_linear", "c_nonlinear", "force", "force_linear")
    tables = {"x": (0.16, 5330, 940, 717, 860), "y": (0.20, 3000, 630, 497, 600)}
    for direction, (speed, *values) in tables.items():
        size = fs.size_dampers(**SCHOOL, **DIRECTIONS[direction], magnification="none")
        yield Row(f"{direction}: v_max", speed, round(size.v_max, 2), 0.01)
        for name, value in zip(names, values, strict=True):
            yield Row(f"{direction}: {name}", value, getattr(size, name) / 1e3, 0.01)


@case("The papers", "The school's spectrum")
def school_spectrum():
    """The damped ordinates of Trombetti et al. (2015), in g, from the NTC spectrum for
    Bisignano."""
    spectrum = fs.ntc_spectrum(ag=0.3233, f0=2.459, tc_star=0.385, soil="C")
    for direction, values in DIRECTIONS.items():
        ours = float(spectrum(values["period"])) * math.sqrt(10 / 35) / G
        yield Row(direction, values["sa"] / G, ours, 0.01)


def frame_3s75():
    return Building(
        masses=np.array([2900e3, 2900e3, 1567e3]) / G,
        period=1.58,
        shape=np.array([0.250, 0.657, 1.0]),
        stroke_factors=math.cos(math.radians(27.6)) * np.eye(3),
        c=np.full(3, 900e3),
        alpha=np.ones(3),
        inherent_damping=0.05,
    )


@case("Independent solvers", "ASCE 7 ELF, elastic frame")
def elf_elastic():
    """A separate calculation by the same formulas, on a three-storey frame after Ramirez et al.
    (3S-75, inputs recalled). It checks the arithmetic, and is no published result. In kN, mm
    and m/s."""
    building, hazard = frame_3s75(), Hazard(fs.asce7_spectrum(sds=1.0, sd1=0.6))
    result = equivalent_lateral_force(building, hazard, fundamental_mode(building, hazard))
    first, residual = result.modes
    values = {
        "beta_V1": (0.1005, first.viscous_damping),
        "B_1D": (1.3515, first.b),
        "D_1D": (243.9, 1e3 * first.roof_displacement),
        "beta_VR": (0.2280, residual.viscous_damping),
        "D_RD": (-21.69, 1e3 * residual.roof_displacement),
        "V": (902.6, result.elastic_shear * 8 / (5.5 * 3) / 1e3),
    }
    for storey, (drift, speed, force) in enumerate(
        ((70.5, 0.4268, 340.4), (104.0, 0.5004, 399.1), (87.6, 0.4217, 336.4))
    ):
        values[f"storey {storey + 1}: drift"] = (drift, 1e3 * result.drift[storey])
        values[f"storey {storey + 1}: velocity"] = (speed, result.velocity[storey])
        values[f"storey {storey + 1}: damper force"] = (force, result.damper_force[storey] / 1e3)
    for name, pair in values.items():
        yield Row(name, *pair, 0.002)


@case("Independent solvers", "ASCE 7 ELF, yielding frame")
def elf_yielding():
    """The same calculation at a ductility of 1.5, which we find from the yield strength it
    implies."""
    hazard, to_design = Hazard(fs.asce7_spectrum(sds=1.0, sd1=0.6)), 8 / (5.5 * 3)
    building = replace(frame_3s75(), yield_strength=515e3 / to_design)
    result = equivalent_lateral_force(building, hazard, fundamental_mode(building, hazard))
    first = result.modes[0]
    values = {
        "ductility": (1.5, first.ductility),
        "beta_HD": (0.0983, first.hysteretic_damping),
        "B_1D": (1.7142, first.b),
        "D_1D": (243.9, 1e3 * first.roof_displacement),
        "V": (663.2, result.elastic_shear * to_design / 1e3),
        "storey 2: velocity": (0.4455, result.velocity[1]),
        "storey 2: damper force": (355.3, result.damper_force[1] / 1e3),
    }
    for name, pair in values.items():
        yield Row(name, *pair, 0.002)


def _paper_basis(storeys, period, sa, by_energy):
    masses, heights = np.full(storeys, 1010e3 / storeys), np.arange(1.0, storeys + 1)
    shares = (
        mceer_drifts(heights, masses, 1, 1) if by_energy else np.array(drift_shares("B", storeys))
    )
    cosines = np.repeat(math.cos(SCHOOL["angle"]) * np.eye(storeys), 4, axis=0)
    basis = SizingInputs(
        period, masses, sa / math.sqrt(10 / 35), shares, 1.0, cosines, by_energy=by_energy
    )
    return size_for_target(basis, 0.3, [None] * 4 * storeys, [0.15] * 4 * storeys).sizes[0]


@case("The papers", "MCEER sizing of the school")
def mceer_sizing():
    """Trombetti et al. (2015), Tables 1, 2 and 7. In kN, m and s."""
    for direction, values in {"x": (4090, 0.14, 636, 473), "y": (2300, 0.18, 427, 328)}.items():
        size = _paper_basis(3, **DIRECTIONS[direction], by_energy=True)
        ours = {
            "c_linear": size.c_linear / 1e3,
            "v_max": size.v_max,
            "c_nonlinear": size.c_nonlinear / 1e3,
            "force": size.force / 1e3,
        }
        for (name, found), value in zip(ours.items(), values, strict=True):
            yield Row(f"{direction}: {name}", value, found, 0.05)


@case("Closed forms", "The direct method over the MCEER method")
def method_ratios():
    """c_L is 3N / (2N + 1) times as large, and the velocity 2 (2N + 1) / (3 (N + 1)) times.
    Each row is the worst of N = 1 to 30."""
    rows = {"c_L": [], "velocity": []}
    for n in range(1, 31):
        ours, theirs = (_paper_basis(n, 1.0, 3.0, by_energy) for by_energy in (False, True))
        rows["c_L"].append(
            Row(f"c_L, N = {n}", 3 * n / (2 * n + 1), ours.c_linear / theirs.c_linear, 1e-9)
        )
        rows["velocity"].append(
            Row(f"velocity, N = {n}", (4 * n + 2) / (3 * n + 3), ours.v_max / theirs.v_max, 1e-9)
        )
    yield from (
        max(reversed(found), key=lambda row: round(abs(row.difference), 12))
        for found in rows.values()
    )


@case("Closed forms", "Complex-mode damping")
def complex_damping():
    """Dampers in proportion to storey stiffness, c = a k, damp each mode classically by a omega
    / 2. With a spring in series, one storey follows a cubic, solved here on its own."""
    stiffness = np.array([4e8, 3e8, 2.5e8, 1e8])
    frame = fs.shear_building(storeys=4, mass=1e5, stiffness=stiffness)
    linear = tuple(
        replace(d, c=0.01 * k, alpha=1.0, k=math.inf)
        for d, k in zip(frame.dampers, stiffness, strict=True)
    )
    damped = replace(frame, dampers=linear)
    model, reduced = model_of(damped), modes_of(damped).reduced
    for mode in (0, 1):
        yield Row(
            f"mode {mode + 1}",
            0.01 * math.pi / reduced.periods[mode],
            complex_mode(model, reduced, mode).damping,
            1e-6,
        )
    m, k, c, spring = 1e5, 1e5 * (2 * math.pi) ** 2, 4e5, 8e6
    root = max(np.roots([m * c / spring, m, c * (1 + k / spring), k]), key=lambda value: value.imag)
    braced = oscillator(m, 1.0, c=c, alpha=1.0, k=spring)
    ours = complex_mode(model_of(braced), modes_of(braced).reduced, 0)
    yield Row("one storey with a brace", -root.real / abs(root), ours.damping, 1e-6)


@case("Closed forms", "ESA2's column forces")
def esa2_columns():
    """(N - i + 1) 2 xi m Sa tan(theta) / n, in N, on a one-bay frame of four storeys whose
    beams are pinned and whose columns are slender, as the formula assumes."""
    frame, hinge = small_frame(4, bays_y=()), fs.released(["m2", "m3"])
    members = [
        replace(m, section=replace(m.section, i33=m.section.i33 / 50, area=10.0))
        if frame.node[m.node_i].z != frame.node[m.node_j].z
        else replace(m, fixity_i=hinge, fixity_j=hinge)
        for m in frame.members
    ]
    result = fs.verify(
        small_project(replace(frame, members=tuple(members))), engine="condensed"
    ).directions["x"]
    forces = result.assessment.members
    for storey, ours in enumerate(forces.column_axial(forces.esa2)):
        yield Row(
            f"storey {storey + 1}",
            (4 - storey) * 0.4 * 240e3 * result.design.sizing.ordinate * 0.5,
            ours,
            0.005,
        )
