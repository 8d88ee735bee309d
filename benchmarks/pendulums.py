"""The benchmark of a public ETABS building on 24 friction pendulums."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np
from threadpoolctl import threadpool_limits

from benchmarks import pendulum_baseline as plain
from benchmarks.baseline import Settings
from benchmarks.harness import NO_DATA, Plan, Row, mean_time, reference_data, times_faster
from benchmarks.plain_runs import fastest_among
from fivestep_core.frame.axes import member_axes
from fivestep_core.frame.model import Frame, Member
from fivestep_core.laws.slider import SliderLaw
from fivestep_core.loading.cases import HistoryCase
from fivestep_core.motions.excitation import Excitation
from interop.models import open_cases
from verification.analysis.execution.runner import Runner
from verification.analysis.model import AnalysisModel
from verification.commercial.history_cases import history_setup

_MODEL, _CASE = "etabs/steel6_pendulum/model_v16.e2k", "TCU067_X"
_TITLE = "One history of six steel storeys on 24 friction pendulums"
_TIMED = 15.0  # s of the record, around its strongest shaking
_SETTINGS = Settings("Mumps", ("ModifiedNewton", "-factorOnce"), 1e-4, wrapped=False)


def _plain_member(frame: Frame, member: Member) -> plain.Member:
    own, axes = member.section, member_axes(frame, member)
    is_free = np.equal([member.fixity_i, member.fixity_j], 0.0)
    torsion = own.j * (1e-6 if is_free[:, 3].any() else 1.0)
    zones = np.outer(np.multiply(member.offsets, [1, -1]), member.rigid_factor * axes[0])
    return plain.Member(
        ends=(frame.index[member.node_i] + 1, frame.index[member.node_j] + 1),
        properties=(own.area, own.modulus, own.shear_modulus, torsion, own.i22, own.i33),
        z_axis=axes[2].tolist(),
        offsets=zones.ravel().tolist(),
        releases=(int([1, 2] @ is_free[:, 4]), int([1, 2] @ is_free[:, 5])),
    )


def _plain_building(model: AnalysisModel) -> plain.Building:
    """A model's numbers for the plain script."""
    structure, frame = model.structure, model.structure.frame
    assert model.isolators is not None
    pendulums = []
    for spring in frame.isolators:
        law = spring.bearing
        assert isinstance(law, SliderLaw)
        foot, head = (frame.index[label] + 1 for label in frame.foot_and_head(spring))
        values = (law.friction, law.radius, law.stiffness, spring.stiffness[0])
        pendulums.append(plain.Pendulum((foot, head), *values))
    loads = model.isolators.gravity.reshape(-1, 6)
    # OpenSees is wrong with a floor whose twist is fixed. This symmetric building has no twist.
    fixed = structure.fixed.astype(int)
    fixed[[floor.centre for floor in structure.diaphragms], 5] = 0
    by_node = (structure.points, fixed, structure.masses, loads)
    return plain.Building(
        nodes=list(zip(*(values.tolist() for values in by_node), strict=True)),
        floors=[[int(n) + 1 for n in (centre, *own)] for _, centre, own in structure.diaphragms],
        members=[_plain_member(frame, member) for member in frame.members],
        pendulums=pendulums,
        rayleigh=(model.damping.mass, model.damping.stiffness),
    )


def _ground(stretch: Excitation) -> tuple[list[float], float]:
    return stretch.sample(0, stretch.steps + 1)[:, 0].tolist(), stretch.step


def pendulums(plan: Plan) -> Iterator[Row]:
    """The condensed engine against a plain script, both on the same part of the record."""
    if (data := reference_data()) is None:
        yield _TITLE, NO_DATA
        return
    case = open_cases(data / _MODEL, ()).read(_CASE)
    assert isinstance(case, HistoryCase)
    with Runner(1) as runner:
        prepared = history_setup(case, runner, full_model=False)
        # The plain script records no forces in members either.
        solver = prepared.prepare(replace(prepared.model, records_forces=False))
    record, building = prepared.excitation, _plain_building(prepared.model)
    strongest = record.step * int(np.abs(_ground(record)[0]).argmax())
    timed = record.around(strongest, _TIMED)
    with threadpool_limits(1):
        moves = solver.run(timed).peaks["displacement"].reshape(-1, 3)
        ours, theirs = plan.in_turns(
            lambda: {"seconds": mean_time(partial(solver.run, timed))},
            lambda: fastest_among(plain.run, (building, *_ground(timed)), [_SETTINGS]),
        )
        whole = mean_time(partial(prepared.solver.run, record))
    ratio = times_faster(*([run["seconds"] for run in side] for side in (ours, theirs)))
    structure = prepared.model.structure
    on_roof = max(structure.diaphragms, key=lambda floor: structure.points[floor.centre, 2]).nodes
    yield (
        f"{_TITLE}, for {_TIMED:g} s",
        f"{ratio}; roof {moves[list(on_roof), 0].mean() / theirs[0]['roof'] - 1:+.1%}. All "
        f"{record.end:g} s, with every member's forces, take {whole:.2f} s",
    )
