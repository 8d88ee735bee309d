"""A plain OpenSeesPy script, as an engineer would write it, that the benchmarks time against.

It shares no code with fivestep. It reads tables in the layout of samples/school (m, t, GPa) and
uses stock settings alone. The harness finds the fastest of those for each model.
"""

from __future__ import annotations

import csv
import math
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

Law = tuple[float, float, float]  # k in N/m (inf: no spring), c in N (s/m)^alpha, alpha


class Settings(NamedTuple):
    """The linear solver, the algorithm, and the tolerance of NormDispIncr in m.

    `wrapped` puts each damper in a Penalty material, which gives the solver its stiffness.
    """

    system: str
    algorithm: tuple[str, ...]
    tolerance: float
    wrapped: bool

    def __str__(self) -> str:
        return (
            f"{self.system}, {' '.join(self.algorithm)}, {self.tolerance:g} m"
            + ", Penalty" * self.wrapped
        )


def table_rows(folder: Path, name: str) -> list[list[str]]:
    """The rows of one table, without its header."""
    with (folder / f"{name}.csv").open(newline="", encoding="utf-8") as file:
        return list(csv.reader(file))[1:]


def build_nodes(ops: Any, folder: Path) -> tuple[dict[str, int], int]:
    """Start a model with its supports and rigid floors. Returns the nodes' tags, and the roof's."""
    ops.wipe()
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    tags, points = {}, {}
    for tag, (name, *point, support) in enumerate(table_rows(folder, "nodes"), start=1):
        tags[name] = tag
        points[name] = [float(value) for value in point]
        ops.node(tag, *points[name])
        if support:
            ops.fix(tag, 1, 1, 1, 1, 1, 1)
    master = len(tags)
    for _, *numbers in table_rows(folder, "floors"):
        z, mass, x, y, inertia = map(float, numbers)
        master += 1
        ops.node(master, x, y, z)
        ops.fix(master, 0, 0, 1, 1, 1, 0)
        ops.mass(master, mass * 1e3, mass * 1e3, 0.0, 0.0, 0.0, inertia * 1e3)
        ops.rigidDiaphragm(3, master, *[tags[name] for name in tags if points[name][2] == z])
    return tags, master


def _build_members(ops: Any, folder: Path, tags: dict[str, int]) -> None:
    sections = {
        name: [float(v) for v in values] for name, *values in table_rows(folder, "sections")
    }
    for tag, (_, i, j, section) in enumerate(table_rows(folder, "members"), start=1):
        dx, dy, dz = (
            b - a for a, b in zip(ops.nodeCoord(tags[i]), ops.nodeCoord(tags[j]), strict=True)
        )
        ops.geomTransf("Linear", tag, *((0.0, 1.0, 0.0) if dz else (dy, -dx, 0.0)))
        modulus, poisson, area, i33, i22, torsion = sections[section]
        modulus *= 1e9
        properties = (area, modulus, modulus / (2 + 2 * poisson), torsion, i22, i33)
        ops.element("elasticBeamColumn", tag, tags[i], tags[j], *properties, tag)


def add_dampers(
    ops: Any,
    folder: Path,
    tags: dict[str, int],
    laws: list[Law],
    rayleigh_periods: tuple[float, float],
    wrapped: bool,
) -> list[int]:
    """Add 5 % damping to the frame, and then its dampers. Returns their elements."""
    w1, w2 = (2 * math.pi / period for period in rayleigh_periods)
    ops.rayleigh(0.1 * w1 * w2 / (w1 + w2), 0.0, 0.1 / (w1 + w2), 0.0)
    links = [100_000 + index for index in range(len(laws))]
    for tag, (k, c, alpha), (_, i, j, *_) in zip(
        links, laws, table_rows(folder, "dampers"), strict=False
    ):
        if math.isinf(k):
            ops.uniaxialMaterial("Viscous", tag, c, alpha)
        elif wrapped:
            ops.uniaxialMaterial("ViscousDamper", tag + len(laws), k, c, alpha)
            ops.uniaxialMaterial("Penalty", tag, tag + len(laws), 0.75 * k, "-noStress")
        else:
            ops.uniaxialMaterial("ViscousDamper", tag, k, c, alpha)
        ops.element("twoNodeLink", tag, tags[i], tags[j], "-mat", tag, "-dir", 1)
    return links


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
    """Peak roof displacement and damper force, and the seconds that the steps took.

    Those are infinite if it does not converge, or if it takes longer than `most_seconds`.
    """
    tags, roof = build_nodes(ops, folder)
    _build_members(ops, folder, tags)
    links = add_dampers(ops, folder, tags, laws, rayleigh_periods, settings.wrapped)
    ops.timeSeries("Path", 1, "-dt", dt, "-values", *ground)
    ops.pattern("UniformExcitation", 1, direction, "-accel", 1)
    ops.constraints("Transformation")
    ops.numberer("RCM")
    ops.system(settings.system)
    ops.test("NormDispIncr", settings.tolerance, 200)
    if all(math.isinf(k) for k, _, _ in laws):
        ops.algorithm("Linear", "-factorOnce")
    else:
        ops.algorithm(*settings.algorithm)
    ops.integrator("Newmark", 0.5, 0.25)
    ops.analysis("Transient")
    return timed_steps(
        ops,
        lambda: ops.analyze(1, dt) == 0,
        len(ground) - 1,
        (roof, direction),
        links,
        most_seconds,
    )


def timed_steps(
    ops: Any,
    step: Callable[[], bool],
    count: int,
    roof: tuple[int, int],
    links: list[int],
    most_seconds: float,
) -> dict[str, float]:
    """The peaks, the seconds of all the steps, and those of the first, which may factorise."""
    displacement = force = first = 0.0
    start = time.perf_counter()
    for _ in range(count):
        if not step() or time.perf_counter() - start > most_seconds:
            return {"roof": math.nan, "force": math.nan, "seconds": math.inf, "first": 0.0}
        first = first or time.perf_counter() - start
        displacement = max(displacement, abs(ops.nodeDisp(*roof)))
        force = max([force, *(abs(ops.eleResponse(tag, "basicForce")[0]) for tag in links)])
    seconds = time.perf_counter() - start
    return {"roof": displacement, "force": force, "seconds": seconds, "first": first}
