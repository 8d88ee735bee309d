"""A plain OpenSeesPy script of a frame with hinges, as an engineer would write it.

It shares no code with fivestep, and reads tables in the layout of samples/school-yielding. Each
member end is a zeroLength with Steel01 for its moments, and stiff springs for the rest.
"""

from __future__ import annotations

import math
from pathlib import Path
from typing import Any

from benchmarks.baseline import Law, Settings, add_dampers, build_nodes, table_rows, timed_steps

_HINGE_RATIO = 100  # a hinge's elastic stiffness over its member's 6 E I / L
_RIGID = 1e13


def _add_hinges(
    ops: Any, tag: int, joint: int, axes: list[float], moments: list[tuple[float, float, float]]
) -> None:
    """Node and element `tag`. `moments` has My, 6 E I / L and the hardening about axes 2 and 3."""
    materials = [1, 1, 1, 1]
    for axis, (strength, stiffness, hardening) in enumerate(moments):
        materials.append(2 * tag + axis if strength else 1)
        if strength:
            ratio = hardening / (_HINGE_RATIO + hardening)
            ops.uniaxialMaterial(
                "Steel01", materials[-1], strength, _HINGE_RATIO * stiffness, ratio
            )
    ops.node(tag, *ops.nodeCoord(joint))
    ops.element(
        "zeroLength", tag, joint, tag, "-mat", *materials, "-dir", *range(1, 7), "-orient", *axes
    )


def _build_members(ops: Any, folder: Path, tags: dict[str, int]) -> None:
    """With their gravity loads in pattern 2."""
    sections = {name: [float(v or 0) for v in row] for name, *row in table_rows(folder, "sections")}
    ops.uniaxialMaterial("Elastic", 1, _RIGID)
    ops.timeSeries("Linear", 2)
    ops.pattern("Plain", 2, 2)
    for tag, (_, i, j, section, load) in enumerate(table_rows(folder, "members"), start=1):
        start = ops.nodeCoord(tags[i])
        end = ops.nodeCoord(tags[j])
        length = math.dist(start, end)
        dx, dy, dz = ((b - a) / length for a, b in zip(start, end, strict=True))
        modulus, poisson, area, i33, i22, torsion, my33, my22, hardening, *_ = sections[section]
        modulus *= 1e9
        bending = ((my22, i22), (my33, i33))
        moments = [(1e3 * my, 6 * modulus * inertia / length, hardening) for my, inertia in bending]
        inner = (200_000 + 2 * tag, 200_001 + 2 * tag)
        for node, joint in zip(inner, (tags[i], tags[j]), strict=True):
            _add_hinges(ops, node, joint, [dx, dy, dz, dz, 0.0, 1.0 - dz], moments)
        inertias = [one * (_HINGE_RATIO / (_HINGE_RATIO - 1) if my else 1) for my, one in bending]
        ops.geomTransf("Linear", tag, *((0.0, 1.0, 0.0) if dz else (dy, -dx, 0.0)))
        properties = (area, modulus, modulus / (2 + 2 * poisson), torsion, *inertias)
        ops.element("elasticBeamColumn", tag, *inner, *properties, tag)
        if load:
            ops.eleLoad("-ele", tag, "-type", "-beamUniform", -1e3 * float(load), 0.0)


def _set_solver(ops: Any, system: str, tolerance: float) -> None:
    ops.constraints("Transformation")
    ops.numberer("RCM")
    ops.system(system)
    ops.test("NormDispIncr", tolerance, 50)


def _step(ops: Any, dt: float, algorithm: tuple[str, ...]) -> bool:
    if ops.analyze(1, dt) == 0:
        return True
    end = ops.getTime() + dt
    ops.algorithm("NewtonLineSearch")
    for parts in (1, 4, 16):
        ops.domainChange()
        if ops.analyze(parts, (end - ops.getTime()) / parts) == 0:
            ops.algorithm(*algorithm)
            return True
    return False


def run(
    ops: Any,
    folder: Path,
    laws: list[Law],
    ground: list[float],
    dt: float,
    direction: int,
    rayleigh_periods: tuple[float, float],
    settings: Settings,
    most_seconds: float = math.inf,
) -> dict[str, float]:
    """Peak roof displacement and damper force, and the steps' seconds."""
    system, algorithm, tolerance, wrapped = settings
    tags, roof = build_nodes(ops, folder)
    _build_members(ops, folder, tags)
    _set_solver(ops, system, tolerance)
    ops.algorithm("Newton")
    ops.integrator("LoadControl", 1.0)
    ops.analysis("Static")
    if ops.analyze(1) != 0:
        raise RuntimeError("the baseline did not carry its gravity load")
    ops.loadConst("-time", 0.0)
    ops.wipeAnalysis()
    links = add_dampers(ops, folder, tags, laws, rayleigh_periods, wrapped)
    ops.timeSeries("Path", 1, "-dt", dt, "-values", *ground)
    ops.pattern("UniformExcitation", 1, direction, "-accel", 1)
    _set_solver(ops, system, tolerance)
    ops.algorithm(*algorithm)
    ops.integrator("Newmark", 0.5, 0.25)
    ops.analysis("Transient")
    return timed_steps(
        ops,
        lambda: _step(ops, dt, algorithm),
        len(ground) - 1,
        (roof, direction),
        links,
        most_seconds,
    )
