"""The benchmark of hinges that yield on their surface in P, M2 and M3."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import Any

from threadpoolctl import threadpool_limits

import fivestep
from benchmarks import fibre_baseline as plain
from benchmarks.baseline import Settings
from benchmarks.harness import Plan, Row, mean_time, spread, times_faster
from benchmarks.models import SCHOOL
from benchmarks.plain_runs import fastest_among
from fivestep_core.laws.backbone import BackboneLaw
from fivestep_core.motions.excitation import Excitation
from verification.analysis.engines import CondensedEngine
from verification.analysis.execution.runner import Runner, Solver
from verification.analysis.model import AnalysisModel
from verification.design.models import analysis_model

STEEL_FRAME = SCHOOL.parents[1] / "tests" / "buildings" / "steel-interaction"
_SCHOOL_INTENSITY = 7.0  # of its design records, so that its columns yield with the dampers
_WHOLE = slice(None)
_STRONG = slice(500, 801)  # a plain script takes minutes for the school's whole record
_SECANT: Any = ("SecantNewton", "-iterate", "noTangent", "-increment", "initial", "-maxDim", 9999)
_SETTINGS = [
    Settings("UmfPack", _SECANT, 1e-7, wrapped=True),
    Settings("UmfPack", ("KrylovNewton",), 1e-6, wrapped=True),
    Settings("BandGeneral", ("KrylovNewton",), 1e-6, wrapped=True),
    Settings("BandGeneral", _SECANT, 1e-7, wrapped=True),
]


def _first_slope(law: Any) -> float:
    """After yield, in N m/rad."""
    if not isinstance(law, BackboneLaw):
        return float(law.hardening)
    (start, yielding), (end, force), *_ = law.forward.points
    return (force - yielding) / (end - start)


def plain_frame(model: AnalysisModel, column: plain.Column) -> plain.Frame:
    """A model's numbers for the plain script, whose columns all have this section."""
    frame = model.structure.frame
    tags = {label: number + 1 for label, number in frame.index.items()}
    hinges = model.hinges.hinges if model.hinges else ()
    laws: dict[int, Any] = {hinge.element: hinge.law for hinge in hinges if hinge.force == "m3"}
    members = []
    for number, member in enumerate(frame.members):
        own, ends = member.section, (tags[member.node_i], tags[member.node_j])
        properties = (own.area, own.modulus, own.shear_modulus, own.j, own.i22, own.i33)
        members.append(plain.Member(*ends, properties, member.load))
        if frame.node[member.node_i].z == frame.node[member.node_j].z:
            stiffness = 6 * own.modulus * own.i33 / frame.length(member)
            law = laws[number]
            moments, hardening = (law.positive, law.negative), _first_slope(law) / stiffness
            members[-1] = members[-1]._replace(moments=moments, hardening=hardening)
    centres, masses = (
        own[len(frame.nodes) :] for own in (model.structure.points, model.structure.masses)
    )
    return plain.Frame(
        nodes=[node.point for node in frame.nodes],
        loads=[node.load for node in frame.nodes],
        members=members,
        column=column,
        floors=[
            (z, mass[0], x, y, mass[5])
            for (x, y, z), mass in zip(centres.tolist(), masses.tolist(), strict=True)
        ],
        dampers=[
            (tags[d.node_i], tags[d.node_j], d.law.k, d.law.c, d.law.alpha) for d in model.dampers
        ],
        rayleigh=(model.damping.mass, model.damping.stiffness),
    )


def _fastest(frame: plain.Frame, has_hinges: bool, shaking: Excitation) -> dict[str, float]:
    """The plain script's peaks and time, with the fastest `_SETTINGS` for the same roof."""
    grounds = shaking.sample(0, shaking.steps + 1, 2).T.tolist()
    usual = _SETTINGS[0 if has_hinges else 1]
    candidates = sorted(_SETTINGS, key=lambda own: own != usual)
    return fastest_among(plain.run, (frame, has_hinges, grounds, shaking.step), candidates)


def _timed(solver: Solver, shaking: Excitation) -> dict[str, float]:
    return {"seconds": mean_time(partial(solver.run, shaking))}


def _rows(
    plan: Plan,
    title: str,
    project: fivestep.Project,
    column: plain.Column,
    intensity: float = 1.0,
    stretch: slice = _WHOLE,
) -> Iterator[Row]:
    solvers = []
    for interaction in (False, True):
        options = {"interaction": interaction, "p_delta": False}
        design = fivestep.size(
            replace(project, analysis=project.analysis.model_copy(update=options))
        )
        model = analysis_model(design, "x", "D-NL")
        with Runner(1) as runner:
            solvers.append(CondensedEngine(runner, design.modes).prepare(model))
    parts = design.record_sets()["x"].records[0].components
    record = fivestep.Record(*(replace(p, acceleration=p.acceleration[stretch]) for p in parts))
    shaking = Excitation.of(record, "x").scaled(intensity)
    peaks = [solver.run(shaking).peaks for solver in solvers][-1]
    frame = plain_frame(model, column)
    apart, coupled, *scripts = plan.in_turns(
        *(partial(_timed, solver, shaking) for solver in solvers),
        *(partial(_fastest, frame, has_hinges, shaking) for has_hinges in (True, False)),
    )
    seconds = [run["seconds"] for run in coupled]
    costs = (own / run["seconds"] for own, run in zip(seconds, apart, strict=True))
    yield (
        f"One D-NL history of {title}, with coupled hinges",
        f"{spread(costs, 'times the cost of uncoupled ones')}; hinges turn by up to "
        f"{peaks['plastic_rotation'].max():.3f} rad",
    )
    for runs, what in zip(scripts, ("fibre hinges", "force-based fibre columns"), strict=True):
        yield (
            f"The same, against a plain script with {what}",
            f"{times_faster(seconds, [run['seconds'] for run in runs])}; roof "
            f"{peaks['displacement'][-1] / runs[0]['roof'] - 1:+.1%}",
        )


def coupled_history(plan: Plan) -> Iterator[Row]:
    """Coupled hinges against uncoupled ones, and against plain scripts with fibres."""
    with threadpool_limits(1):
        column = plain.steel_i(0.32, 0.3, 0.022, 0.013, 275e6)
        yield from _rows(plan, "four steel storeys", fivestep.load_project(STEEL_FRAME), column)
        school = fivestep.load_project(SCHOOL.with_name("school-existing"))
        column = plain.concrete_square(0.45, 0.039, 0.016, 30e6, 420e6)
        yield from _rows(
            plan, "the existing school, for 3 s", school, column, _SCHOOL_INTENSITY, _STRONG
        )
