"""Frames that yield, against hand calculations, papers and a plain OpenSeesPy script."""

import csv
import json
import math
from dataclasses import replace

import numpy as np
from scipy import sparse

import fivestep as fs
from fivestep_core.damping import rayleigh_damping
from fivestep_core.motions.excitation import Excitation
from fivestep_core.structure.gravity import with_gravity
from tests.helpers.models import ENGINES, history, model_of, modes_of, run
from tests.helpers.reference import reference
from tests.helpers.yielding_models import HEIGHT, PLANE, SPAN, cantilever, portal
from tests.validation.case import Row, case
from tests.validation.cases_tuning import (
    pollini_dampers,
    pollini_frame,
    pollini_model,
    pollini_motion,
)
from verification.analysis.model import Recorder

INCH = 0.0254


@case("Closed forms", "Plastic collapse loads", is_slow=True)
def collapse_loads():
    """The mechanism's work equation, in N. The portal is 6 m by 3 m with fixed feet, and its beam
    yields at 150 kN m. With 50 kN/m on the beam, a hinge forms at its middle. The cantilever
    yields at 200 kN m, and is pushed to 60 mm under 800 kN with P-Delta."""
    beam, load = {"my33": 150e3}, 50e3
    frames = {
        "weak columns, 4 Mc / h": (portal({"my33": 100e3}, beam), 4 * 100e3 / HEIGHT),
        "weak beam, 2 (Mc + Mb) / h": (portal({"my33": 200e3}, beam), 2 * 350e3 / HEIGHT),
        "beam stronger in hogging": (
            portal({"my33": 300e3}, {**beam, "my33_negative": 250e3}),
            (600e3 + 150e3 + 250e3) / HEIGHT,
        ),
        "combined, (2 Mc + 4 Mb - w L2 / 4) / h": (
            portal({"my33": 200e3}, beam, load, hinges=(0.0, 0.5, 1.0)),
            (2 * 200e3 + 4 * 150e3 - load * SPAN**2 / 4) / HEIGHT,
        ),
        "hinges at the faces of 0.3 m joints": (
            portal({"my33": 300e3}, beam, offsets=(0.3, 0.3), rigid_factor=0.5),
            2 * (300e3 + 150e3 * SPAN / (SPAN - 0.6)) / HEIGHT,
        ),
        "cantilever, (My - P d) / h": (
            with_gravity(cantilever(800e3, my33=200e3), p_delta=True),
            (200e3 - 800e3 * 0.06) / HEIGHT,
        ),
    }
    for name, (frame, expected) in frames.items():
        for engine in ENGINES:
            shear = fs.pushover(frame, to=0.06, engine=engine).base_shear[-1]
            yield Row(f"{name}, {engine}", expected, shear, 0.001)


@case("Independent solvers", "Chopra's elastoplastic oscillator", is_slow=True)
def elastoplastic_oscillator():
    """Chopra, Dynamics of Structures (recalled, not looked up): 0.5 s and 5 % under his El Centro,
    with the strength a share of the elastic force. Peak displacement in inches."""
    motion = fs.read_motion(reference("records/peer_old/elCentro.at2"))
    stiffness = 1e3 * (2 * math.pi / 0.5) ** 2
    for share, peak in ((1, 2.25), (0.5, 1.62), (0.25, 1.75), (0.125, 2.07)):
        strength = share * stiffness * 2.25 * INCH
        frame = fs.shear_building(storeys=1, mass=1e3, stiffness=stiffness, strength=strength)
        model = model_of(replace(frame, dampers=()), rayleigh_damping(0.05, (0.5, 0.5)))
        # His dashpot lies beside the spring.
        model = replace(model, hinges=model.hinges.with_spring_damping("whole"))
        for engine in ENGINES:
            ours = history(model, motion, engine).peaks["displacement"][0] / INCH
            yield Row(f"{share:g} of the elastic force, {engine}", peak, ours, 0.01)


@case("The papers", "Pollini 2024: two storeys with Wen springs", is_slow=True)
def pollini():
    """J. Build. Eng., doi 10.1016/j.jobe.2024.109123: his two optima for 9 mm, under 20 s of LA02.
    The references are those designs solved again at a converged step. In mm and kN."""
    motion, frame = pollini_motion(), pollini_frame()
    designs = {
        "linear": (1.0, (2.963, 0.922), (8.885, 9.011, 233.3)),
        "nonlinear": (0.35, (34.57, 28.18), (9.014, 8.412, 172.2)),
    }
    for name, (alpha, sizes, expected) in designs.items():
        model = pollini_model(pollini_dampers(frame, alpha, sizes))
        for engine in ENGINES:
            peaks = history(
                model, motion, engine, step=0.0005 if engine == "condensed" else 0.001
            ).peaks
            ours = (*(1e3 * peaks["drift"]), peaks["damper_force"].max() / 1e3)
            for what, *values in zip(("drift 1", "drift 2", "force"), expected, ours, strict=True):
                yield Row(f"{name}, {engine}: {what}", *values, 0.01)


def _sac_rows(name, storeys):
    with reference(f"sac/{name}.csv").open(newline="") as file:
        return [row for row in csv.DictReader(file) if row["building"] == str(storeys)]


def _sac_section(rows, name):
    """A splice, "a+b", has 6/13 of the lower section and 7/13 of the upper."""
    parts = name.split("+")
    weights = (1.0,) if len(parts) == 1 else (6 / 13, 7 / 13)
    ei1, ei2, ei3, ea, d1, d2 = (
        sum(weight * float(rows[part][key]) for weight, part in zip(weights, parts, strict=True))
        for key in ("EI1", "EI2", "EI3", "EA", "d1", "d2")
    )
    strength = fs.Strength(my33=ei1 * d1 + ei2 * (d2 - d1), hardening=ei3 / (ei1 - ei3))
    return fs.Section(name, 2e11, 8e10, ea / 2e11, ei1 / 2e11, 0.0, 0.0, strength=strength)


def sac_frame(storeys):
    sections = {row["id"]: row for row in _sac_rows("sections", storeys)}
    bays, span = (4, 9.144) if storeys == 3 else (5, 6.096)
    feet = PLANE if storeys == 3 else frozenset({"ux", "uz"})
    nodes = [fs.Node(f"{line}/0", span * line, 0.0, 0.0, feet) for line in range(bays + 1)]
    members, floors, pin, z = [], [], fs.released(["m3"]), 0.0
    for level, row in enumerate(_sac_rows("storeys", storeys), start=1):
        z += float(row["height"])
        outer, inner = row["outer_column"], row["inner_column"]
        lines = [outer, inner, inner, outer, "6"] if storeys == 3 else [outer, *[inner] * 4, outer]
        for line, column in enumerate(lines):
            here, held = f"{line}/{level}", frozenset({"ux"} if row["storey"] == "0" else ())
            # The published model has no gravity, so the load is nominal.
            nodes.append(fs.Node(here, span * line, 0.0, z, held, load=1.0))
            section = _sac_section(sections, column)
            members.append(fs.Member(f"C{here}", f"{line}/{level - 1}", here, section))
            if line:
                is_last_bay = storeys == 3 and line == bays
                section = _sac_section(sections, "7" if is_last_bay else row["beam_at_top"])
                beam = fs.Member(f"B{here}", f"{line - 1}/{level}", here, section)
                is_pinned = is_last_bay or row["storey"] == "-1"
                members.append(replace(beam, fixity_i=pin, fixity_j=pin) if is_pinned else beam)
        floors.append(fs.Floor(row["storey"], z, float(row["frame_mass_at_top"])))
    return fs.Frame(tuple(nodes), tuple(members), tuple(floors), active=PLANE)


def _sac(storeys, frequencies, second_anchor):
    frame = sac_frame(storeys)
    periods = modes_of(frame).periods
    for mode, frequency in enumerate(frequencies):
        yield Row(f"frequency {mode + 1}", frequency, 1 / periods[mode], 0.01)
    model = model_of(frame, rayleigh_damping(0.02, (periods[0], periods[second_anchor])))
    structure = model.structure
    above_ground = np.repeat(structure.points[:, 2] > (0 if storeys == 3 else 8), 6)
    inertia = sparse.csr_array([2 * structure.inertia_forces("x") * above_ground])
    model = replace(
        model, recorders={**model.recorders, "inertia": Recorder("acceleration", inertia)}
    )
    records = {
        "elcentro": 3.417 * np.loadtxt(reference("sac/elcentro_shape.txt")),
        "northridge": np.loadtxt(reference("sac/northridge_sylmar.dat"))[:, 1],
    }
    for row in _sac_rows("peaks", storeys):
        motion = fs.Motion("SAC", 0.02, float(row["scale"]) * records[row["record"]][:1501])
        peaks = history(model, motion, step=0.0025).peaks
        peaks = {**peaks, "acceleration": peaks["acceleration"][-storeys:]}
        is_elastic = row["yielded_ends"] == "0"
        name = f"{row['record']} times {row['scale']}, {'elastic' if is_elastic else 'yielding'}"
        for ours, theirs in (
            ("drift_ratio", "drift_ratio"),
            ("acceleration", "acceleration"),
            ("inertia", "base_shear_two_frames"),
        ):
            what = theirs.removesuffix("_two_frames").replace("_", " ")
            values = float(row[theirs]), peaks[ours].max()
            yield Row(f"{name}: {what}", *values, 0.01 if is_elastic else 0.1)


@case("The papers", "The SAC 3-storey steel frame")
def sac_3():
    """Ohtori, Christenson, Spencer and Dyke 2004, second-hand; in Hz and SI. Their members yield
    along their length with a rounded knee, and ours at bilinear hinges."""
    yield from _sac(3, (0.99, 3.06, 5.83), second_anchor=1)


@case("The papers", "The SAC 20-storey steel frame")
def sac_20():
    """The same source. Its 2 % damping is taken to be on modes 1 and 5, and its peaks to be
    those of the 20 floors above ground."""
    yield from _sac(20, (0.261, 0.753, 1.30), second_anchor=4)


def _expected_of_the_school():
    folder = reference("../cases/school-yielding")
    return fs.load_project(folder), json.loads((folder / "expected.json").read_text())


def _school(engine, direction, seconds=math.inf):
    project, expected = _expected_of_the_school()
    excitation = Excitation.of(project.records[0], direction)
    excitation = replace(excitation, end=min(seconds, excitation.end))
    damping = rayleigh_damping(0.05, project.analysis.rayleigh_periods)
    for name, values in expected["directions"][direction].items():
        frame = project.frame if name == "D-NL" else replace(project.frame, dampers=())
        peaks = run(model_of(frame, damping, direction), excitation, engine).peaks
        for what, ours, tolerance in (
            ("roof_displacement", peaks["displacement"][-1], 0.01),
            ("damper_force", peaks["damper_force"].max(initial=0.0), 0.01),
            ("plastic_rotation", peaks["plastic_rotation"].max(), 0.02),
        ):
            if values[what]:
                yield Row(f"{direction}, {name}, {what}", values[what], ours, tolerance)


@case("Independent solvers", "The yielding school: condensed engine")
def yielding_school_condensed():
    """A plain OpenSeesPy script with 300 hinges and gravity, under half of Rinaldi 1994 at the
    record's own step. In SI."""
    for direction in "xy":
        yield from _school("condensed", direction)


@case("Independent solvers", "The yielding school: OpenSees engine, along x", is_slow=True)
def yielding_school_opensees_x():
    """The same script. Ours runs the first 5 s, which hold every peak."""
    yield from _school("opensees", "x", 5.0)


@case("Independent solvers", "The yielding school: OpenSees engine, along y", is_slow=True)
def yielding_school_opensees_y():
    """Likewise."""
    yield from _school("opensees", "y", 5.0)


@case("Independent solvers", "The yielding school: pushover", is_slow=True)
def yielding_school_pushover():
    """The same script, under mass times height. Base shear in N."""
    project, expected = _expected_of_the_school()
    for direction, curve in expected["pushover"].items():
        for engine in ENGINES:
            ours = fs.pushover(project, direction, to=0.2, engine=engine)
            for roof, shear in zip(curve["roof_displacement"], curve["base_shear"], strict=True):
                found = np.interp(roof, ours.roof_displacement, ours.base_shear)
                yield Row(f"{direction}, {engine}, at {roof:g} m", shear, found, 0.005)
