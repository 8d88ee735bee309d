"""A plain OpenSeesPy script of a frame on friction pendulums. It shares no code with fivestep.

Its beams are the cheapest stock ones, with rigid zones and releases but no shear deformation.
Units are N and m, and nodes are counted from 1.
"""

from __future__ import annotations

import math
from typing import Any, NamedTuple

from benchmarks.baseline import Settings, timed_steps


class Member(NamedTuple):
    """Its nodes, A, E, G, J, Iy and Iz, its z axis, its rigid zones as vectors, and its pins."""

    ends: tuple[int, int]
    properties: tuple[float, ...]
    z_axis: list[float]
    offsets: list[float]
    releases: tuple[int, int]  # about y and z: 1 at its first end, 2 at its second, or 3


class Pendulum(NamedTuple):
    """Its foot and head, its friction, its radius, and its stiffness in shear and axially."""

    ends: tuple[int, int]
    friction: float
    radius: float
    stiffness: float
    axial_stiffness: float


class Building(NamedTuple):
    """Each node's place, fixity, masses and gravity load; and each rigid floor's nodes."""

    nodes: list[tuple[list[float], list[int], list[float], list[float]]]
    floors: list[list[int]]  # the centre comes first
    members: list[Member]
    pendulums: list[Pendulum]
    rayleigh: tuple[float, float]


def _build(ops: Any, building: Building) -> None:
    ops.wipe()
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    for tag, (place, fixity, masses, load) in enumerate(building.nodes, start=1):
        ops.node(tag, *place, "-mass", *masses)
        ops.fix(tag, *fixity)
        ops.load(tag, *load)
    for nodes in building.floors:
        ops.rigidDiaphragm(3, *nodes)
    for tag, (ends, properties, z_axis, offsets, pins) in enumerate(building.members, start=1):
        ops.geomTransf("Linear", tag, *z_axis, *(("-jntOffset", *offsets) if any(offsets) else ()))
        releases = ("-releasey", pins[0], "-releasez", pins[1])
        ops.element("elasticBeamColumn", tag, *ends, *properties, tag, *releases)
    ops.uniaxialMaterial("Elastic", 1, 0.0)
    options = ("-T", 1, "-My", 1, "-Mz", 1, "-doRayleigh", "-iter", 50, 1e-3)
    for tag, (ends, friction, *values, axial) in enumerate(building.pendulums, start=100_001):
        ops.frictionModel("Coulomb", tag, friction)
        ops.uniaxialMaterial("Elastic", tag, axial)
        ops.element("singleFPBearing", tag, *ends, tag, *values, "-P", tag, *options)
    ops.rayleigh(building.rayleigh[0], 0.0, building.rayleigh[1], 0.0)


def _analysis(ops: Any, settings: Settings, kind: str, *integrator: str | float) -> None:
    ops.wipeAnalysis()
    ops.constraints("Transformation")
    ops.numberer("RCM")
    ops.system(settings.system)
    ops.test("NormDispIncr", settings.tolerance, 200)
    ops.algorithm(*settings.algorithm)
    ops.integrator(*integrator)
    ops.analysis(kind)


def run(
    ops: Any,
    building: Building,
    ground: list[float],
    dt: float,
    settings: Settings,
    most_seconds: float = math.inf,
) -> dict[str, float]:
    """The peak movement along x of the top floor's centre, and the seconds that the steps took."""
    _build(ops, building)
    _analysis(ops, Settings("UmfPack", ("Newton",), 1e-8, False), "Static", "LoadControl", 0.2)
    if ops.analyze(5) != 0:
        raise RuntimeError("no equilibrium under gravity")
    ops.loadConst("-time", 0.0)
    ops.timeSeries("Path", 2, "-dt", dt, "-values", *ground)
    ops.pattern("UniformExcitation", 2, 1, "-accel", 2)
    _analysis(ops, settings, "Transient", "Newmark", 0.5, 0.25)
    roof = max((nodes[0] for nodes in building.floors), key=lambda tag: ops.nodeCoord(tag)[2])
    steps = len(ground) - 1
    return timed_steps(ops, lambda: ops.analyze(1, dt) == 0, steps, (roof, 1), [], most_seconds)
