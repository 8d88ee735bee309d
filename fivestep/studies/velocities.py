"""The shear frames of Palermo et al. (2017): peak storey velocities against the predictions."""

from __future__ import annotations

import itertools
import math
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np

import fivestep
from fivestep.studies.outcome import Study
from fivestep.studies.velocity_report import velocity_blocks
from fivestep_core.arrays import Floats
from fivestep_core.sizing.direct import drift_shares, storey_coefficient

# The first storey's stiffness in the tapered frames, in N/m, by the number of storeys.
_TAPERED_BASE = {5: 2608203e3, 10: 2790622e3, 20: 2891556e3, 30: 2926826e3}
_STIFFNESS_FACTORS = (0.5, 1.0, 2.0, 5.0)
_DAMPING_RATIOS = (0.05, 0.15, 0.30)
FIT_RANGE = (0.5, 5.5)  # s


def _frames() -> Iterator[tuple[str, float, Floats]]:
    """Name, floor mass and storey stiffnesses. The masses give the paper's periods."""
    for (n, base), factor in itertools.product(_TAPERED_BASE.items(), _STIFFNESS_FACTORS):
        i = np.arange(1, n + 1)
        yield "uniform", 1e6, np.full(n, factor * 1e9)
        yield "tapered (table)", 2e6, factor * base * np.sqrt((n - i + 1) / n)
        yield "tapered (formula)", 2e6, factor * base * (1 - i * (i - 1) / (n * (n + 1)))


def _first_mode(
    motions: Sequence[fivestep.Motion], period: float, damping: float
) -> tuple[float, float]:
    """Mean peak displacement and velocity of an oscillator."""
    peaks = np.mean(
        [fivestep.oscillator_peaks(motion, period, damping) for motion in motions], axis=0
    )
    return float(peaks[0]), float(peaks[1])


def _system(
    batch: fivestep.Batch,
    modes: fivestep.Modes,
    name: str,
    mass: float,
    shares: Floats,
    damping: float,
    motions: Sequence[fivestep.Motion],
) -> dict[str, Any]:
    n = len(shares)
    period = modes.period(0)
    shape = modes.floor_shape("x")
    omega = 2 * math.pi / period
    drifts = np.diff(shape, prepend=0.0)
    c = storey_coefficient(damping, omega, n * mass, n) * shares
    total = batch.respond(
        modes, motions, [(value, 1.0, math.inf) for value in c.tolist()], inherent_damping=0.0
    ).mean
    real_damping = float(c @ drifts**2 / (2 * omega * mass * shape @ shape))
    sway, speed = _first_mode(motions, period, real_damping)
    first = np.abs(drifts) * shape.sum() / (shape @ shape)
    predicted = (
        np.array(drift_shares("A" if name == "uniform" else "B", n))
        * _first_mode(motions, period, damping)[0]
    )
    h = total.velocity[0] / (first[0] * speed)
    low = first[0] * speed / (omega * predicted[0])
    return {
        "frame": name,
        "dampers": "uniform" if np.ptp(shares) == 0 else "proportional",
        "storeys": n,
        "period": period,
        "damping": damping,
        "real_damping": real_damping,
        "H": float(h),
        "L": float(low),
        "M": float(h * low),
        "drift_ratio": float(total.drift[0] / (first[0] * sway)),
        "profiles": {
            "drift": total.drift,
            "first_mode_drift": first * sway,
            "predicted_drift": predicted,
            "velocity": total.velocity,
            "first_mode_velocity": first * speed,
            "predicted_velocity": omega * predicted,
        },
    }


def _findings(rows: list[dict[str, Any]], records: int) -> dict[str, Any]:
    def line(key: str, chosen: list[dict[str, Any]]) -> list[float]:
        within = [row for row in chosen if FIT_RANGE[0] <= row["period"] <= FIT_RANGE[1]]
        return [
            float(v)
            for v in np.polyfit([row["period"] for row in within], [row[key] for row in within], 1)
        ]

    uniform = [row for row in rows if row["frame"] == "uniform"]
    slope, intercept = line("M", uniform)
    pairs = [
        [row["M"] for row in rows if row["frame"] != "uniform" and row["dampers"] == kind]
        for kind in ("proportional", "uniform")
    ]
    return {
        "histories": 2 * records * len(rows),
        "fit": {"slope": slope, "intercept": intercept},
        "H_at_5_s": {
            f"{d:g}": float(np.polyval(line("H", [r for r in uniform if r["damping"] == d]), 5))
            for d in _DAMPING_RATIOS
        },
        "drift_from_higher_modes": {
            "mean": float(np.mean([r["drift_ratio"] for r in rows]) - 1),
            "largest": max(r["drift_ratio"] for r in rows) - 1,
        },
        "M_with_proportional_dampers": float(np.mean(np.divide(pairs[0], pairs[1]))),
    }


def study_velocities(
    motions: Sequence[fivestep.Motion], jobs: int | None, progress: Callable[[str, int, int], None]
) -> Study:
    """The study of peak storey velocities.

    Each frame is run in full, and again as its first mode alone. The dampers give all the damping.
    """
    frames, rows = list(_frames()), []
    with fivestep.Batch(jobs) as batch:
        for done, (name, mass, stiffness) in enumerate(frames):
            progress("Shear frames", done, len(frames))
            modes = batch.modal(
                fivestep.shear_building(
                    storeys=len(stiffness), mass=mass, stiffness=stiffness.tolist()
                )
            )
            spreads = [np.ones(len(stiffness))]
            if name != "uniform":
                spreads.append(stiffness / stiffness.mean())
            for shares, damping in itertools.product(spreads, _DAMPING_RATIOS):
                rows.append(_system(batch, modes, name, mass, shares, damping, motions))
    findings = _findings(rows, len(motions))
    factors = [{key: value for key, value in row.items() if key != "profiles"} for row in rows]
    profiles = [
        {
            **dict(list(row.items())[:5]),
            "storey": n + 1,
            **{key: values[n] for key, values in row["profiles"].items()},
        }
        for row in rows
        for n in range(row["storeys"])
    ]
    tables = {"factors": factors, "profiles": profiles}
    return Study(
        "Peak storey velocities in shear frames",
        findings,
        tables,
        list(velocity_blocks(rows, findings)),
    )
