"""The frame of `plain_damped_frame` with two chevrons under a diagonal: ours, and a script."""

from dataclasses import replace

import numpy as np

import fivestep as fs
from builders.runtime import opensees
from tests.helpers import plain_damped_frame as plain
from tests.helpers.device_models import damped_frame
from tests.helpers.models import shaking, small_project

STEP = 0.002
MOTION = shaking()
# They give the plain script's Rayleigh coefficients at this damping ratio.
RATIO = 0.02
_FREQUENCIES = np.roots([plain.RAYLEIGH[1], -2 * RATIO, plain.RAYLEIGH[0]])


def chevron_project(frame=None, between=("A1-0", "A2-0"), **options):
    """Chevrons in storeys 1 and 2, and a diagonal in storey 3."""
    periods = tuple(sorted((2 * np.pi / _FREQUENCIES).tolist(), reverse=True))
    damping = {"inherent_damping": RATIO, "rayleigh_periods": periods}
    analysis = {"time_step": STEP, **({} if frame and frame.script else damping)}
    return small_project(
        frame or replace(damped_frame(), dampers=()),
        bays=[fs.BayChoice(between, "1-2", "chevron"), fs.BayChoice(between, 3)],
        records=[MOTION],
        motions=fs.MotionOptions(scale_to="none"),
        analysis=fs.AnalysisOptions(**analysis),
        **options,
    )


def bare_script():
    plain.build_frame(opensees())


def _add_link(ops, tag, ends, damper):
    ops.uniaxialMaterial("ViscousDamper", tag, damper.k, damper.c, damper.alpha)
    ops.element("twoNodeLink", tag, *ends, "-mat", tag, "-dir", 1)


def plain_peaks(dampers, leg_areas):
    """Peaks of the plain script, with five dampers' laws and the legs' area in each storey."""
    ops = opensees()
    plain.build_frame(ops)
    ops.uniaxialMaterial("Elastic", 1, 210e9)
    for storey, area in enumerate(leg_areas):
        apex, left, right = 500 + storey, 10 * storey + 1, 10 * storey + 2
        ops.node(apex, plain.SPAN / 2, (storey + 1) * plain.HEIGHT)
        ops.fix(apex, 0, 0, 1)
        for side, foot in enumerate((left, right)):
            ops.element("Truss", 600 + 2 * storey + side, foot, apex, area, 1)
        for side, head in enumerate((right + 10, left + 10)):
            _add_link(ops, 700 + 2 * storey + side, (apex, head), dampers[2 * storey + side])
    _add_link(ops, 704, (21, 32), dampers[4])
    plain.shake(ops, MOTION)
    steps = []
    for _ in range(round(MOTION.duration / STEP)):
        assert ops.analyze(1, STEP) == 0
        ops.reactions()
        steps.append(
            [
                ops.nodeDisp(31, 1),
                *(ops.basicForce(tag)[0] for tag in (700, 702, 704, 600)),
                ops.basicDeformation(700)[0],
                *ops.nodeReaction(1),
            ]
        )
    ops.wipe()
    return dict(zip(PEAKS, np.abs(steps).max(axis=0), strict=True))


PEAKS = (
    "Roof displacement",
    "Damper force, storey 1",
    "Damper force, storey 2",
    "Force in the diagonal, storey 3",
    "Force in a leg, storey 1",
    "Stroke, storey 1",
    "Horizontal reaction",
    "Vertical reaction",
    "Reaction moment",
)


def plain_peaks_of(result):
    """`plain_peaks` with what a verification's schedule and braces say to order."""
    laws = {label: line.law for line in result.schedule for label in line.dampers}
    areas = [brace.tube.area for brace in result.braces if brace.leg][::2]
    return plain_peaks([laws[f"D{number}"] for number in range(1, 6)], areas)


def our_peaks(result, support="A1-0"):
    """The same peaks from a verification. A script's history has no member forces."""
    peaks = {name: table.abs().max() for name, table in result.history(0).items()}
    values = (
        peaks["displacement"]["3"],
        *peaks["damper_force"][["D1", "D3", "D5"]],
        peaks["member_force"].get("Apex1-leg1 p_i"),
        peaks["damper_stroke"]["D1"],
        *peaks["reaction"][[f"{support} {freedom}" for freedom in ("ux", "uz", "ry")]],
    )
    return {name: value for name, value in zip(PEAKS, values, strict=True) if value is not None}
