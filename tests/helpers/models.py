"""Small frames and motions of our own."""

import math
from dataclasses import replace

import numpy as np

import fivestep as fs
from fivestep_core.damping import InherentDamping
from fivestep_core.motions.excitation import Excitation
from fivestep_core.structure.structure import assemble
from verification.analysis.engines import CondensedEngine, OpenSeesEngine
from verification.analysis.execution.runner import Runner
from verification.analysis.gravity import load_hinges
from verification.analysis.modal import modes_for_histories
from verification.analysis.model import AnalysisModel
from verification.analysis.responses.catalogue import building_recorders
from verification.analysis.suite import SuiteModel, histories_of

FIXED = frozenset({"ux", "uy", "uz", "rx", "ry", "rz"})
ENGINES = ("condensed", "opensees")
SPECTRUM = fs.ec8_spectrum(ag=0.25, soil="B")
NO_DAMPING = InherentDamping()
_runner = None


def runner():
    """One set of workers for all the tests of a process."""
    global _runner  # noqa: PLW0603
    _runner = _runner or Runner(1).__enter__()
    return _runner


def rectangle(depth, width, density=0.0):
    options = {"modulus": 30e9, "poisson": 0.2, "density": density}
    return fs.shaped_section(f"{depth}x{width}", "rectangle", depth=depth, width=width, **options)


def small_frame(storeys=2, bays_y=(5.0,), density=0.0, **options):
    return fs.regular_frame(
        bays_x=options.pop("bays_x", [6.0]),
        bays_y=bays_y,
        storey_heights=[3.0] * storeys,
        column=rectangle(0.4, 0.35, density),
        beam=rectangle(0.5, 0.3, density),
        floor_mass=options.pop("floor_mass", 60e3),
        **options,
    )


def turned(frame, angle, shift=(0.0, 0.0, 0.0)):
    """The same building, turned about Z by an angle in rad, and then shifted."""
    cos, sin = math.cos(angle), math.sin(angle)

    def moved(item):
        x, y = cos * item.x - sin * item.y, sin * item.x + cos * item.y
        return replace(item, x=x + shift[0], y=y + shift[1], z=item.z + shift[2])

    def turned_member(member):
        rise = frame.node[member.node_j].z - frame.node[member.node_i].z
        return replace(member, angle=member.angle + np.sign(rise) * angle)

    return replace(
        frame,
        nodes=tuple(map(moved, frame.nodes)),
        members=tuple(map(turned_member, frame.members)),
        floors=tuple(map(moved, frame.floors)),
    )


def shaking(seconds=3.0, dt=0.01, seed=0, name="shaking"):
    """A few sines under a hump, with a PGA of 3 m/s2."""
    random, t = np.random.default_rng(seed), np.arange(0, seconds + dt / 2, dt)
    waves = sum(np.sin(2 * np.pi * f * t + random.uniform(0, 6)) for f in (0.9, 1.7, 2.6, 4.1, 6.3))
    values = waves * np.sin(np.pi * t / seconds) ** 2
    return fs.Motion(name, dt, 3 * values / np.abs(values).max())


def small_project(frame=None, **options):
    options.setdefault("design", fs.DesignOptions(damping=0.2, alpha=0.3))
    options.setdefault("records", [shaking()])
    return fs.Project(frame or small_frame(), options.pop("spectrum", SPECTRUM), **options)


def oscillator(mass, period, **law):
    frame = fs.shear_building(storeys=1, mass=mass, stiffness=mass * (2 * math.pi / period) ** 2)
    return replace(frame, dampers=(replace(frame.dampers[0], **law),) if law else ())


def modes_of(frame, count=None):
    return modes_for_histories(assemble(frame), runner(), count)


def model_of(frame, damping=NO_DAMPING, direction="x", **options):
    modes = modes_of(frame)
    recorders = building_recorders(modes.structure, direction, frame.dampers)
    period = modes.period(0)
    options.setdefault("hinges", load_hinges(modes.structure, runner()))
    return AnalysisModel(modes.structure, frame.dampers, damping, period, recorders, **options)


def solver_of(model, engine="condensed"):
    return (OpenSeesEngine() if engine == "opensees" else CondensedEngine(runner())).prepare(model)


def run(model, excitation, engine="condensed"):
    prepared = SuiteModel("test", solver_of(model, engine))
    return histories_of(runner(), "test", [(prepared, excitation)])[0]


def history(model, record, engine="condensed", step=0.005, direction="x"):
    record = record if isinstance(record, fs.Record) else fs.Record(record)
    return run(model, Excitation.of(record, direction, step), engine)
