"""Drives OpenSees's materials alone, with no frame, through known deformations."""

from __future__ import annotations

import hashlib
from collections.abc import Sequence

import numpy as np

from builders.commands import command
from builders.runtime import execute
from fivestep_core.arrays import Floats
from fivestep_core.frame.model import DamperLaw
from fivestep_core.laws.opensees import OpenSeesMaterial
from fivestep_core.motions.excitation import Excitation
from verification.analysis.accumulator import row_products, step_means
from verification.analysis.history import Energy, History
from verification.analysis.opensees.solver import DOMAIN

_SECONDS_PER_DAMPER = 1e-6  # in one step


def material_forces(
    materials: Sequence[OpenSeesMaterial], deformations: Floats, rates: Floats, step: float
) -> Floats:
    """The force in the last of `materials` after each step of `step` s, starting from rest.

    It replaces this process's OpenSees domain.
    """
    ops = execute(
        [
            command("wipe"),
            *(command("uniaxialMaterial", *material) for material in materials),
            command("testUniaxialMaterial", materials[-1][1]),
            # A damper's material takes its time step from the last analysis, so a lone mass runs.
            command("model", "basic", "-ndm", 1, "-ndf", 1),
            command("node", 1, 0.0, "-mass", 1.0),
            command("algorithm", "Linear"),
            command("analysis", "Transient"),
            command("analyze", 1, step),
        ]
    )
    deform, force = ops.setStrain, ops.getStress
    forces = []
    for deformation, rate in zip(deformations.tolist(), rates.tolist(), strict=True):
        deform(deformation, rate)
        forces.append(force())
    return np.array(forces)


def damper_peaks(strokes: Floats, forces: Floats) -> dict[str, Floats]:
    """Each damper's largest force, in N, and the work done on it, in J. Rows are instants."""
    work = row_products(step_means(forces).T, np.diff(strokes, axis=0).T)
    return {"damper_force": np.abs(forces).max(axis=0), "damper_work": np.abs(work)}


def peaks_alone(step: float, peaks: dict[str, Floats]) -> History:
    """The result of a job that moves no frame, in the form that a runner stores."""
    return History(step, peaks, Energy(0.0, 0.0, 0.0, 0.0, 0.0), 0.0, 0, {})


class DamperLawSolver:
    """Gives the `damper_peaks` of OpenSees's damper materials under known strokes.

    Args:
        laws: The force law of each damper.
        strokes: In m, with a row for the end of each step and a column for each damper.
    """

    isolated = True

    def __init__(self, laws: Sequence[DamperLaw], strokes: Floats) -> None:
        self._laws, self._strokes = laws, strokes
        constants = repr([(int(law.kind), *map(float, law)) for law in laws]).encode()
        self.fingerprint = f"laws {hashlib.sha256(constants + strokes.tobytes()).hexdigest()}"
        self.seconds_per_step = _SECONDS_PER_DAMPER * len(laws)

    def run(self, excitation: Excitation) -> History:
        """Only the step of the load case is used."""
        strokes, step = self._strokes, excitation.step
        # Newmark's rule: the mean of the velocities at a step's ends is its stroke over its time.
        signs = (-1.0) ** np.arange(len(strokes))[:, None]
        rates = signs * np.cumsum(signs * 2 * np.diff(strokes, axis=0, prepend=0.0) / step, axis=0)
        with DOMAIN:
            forces = [
                material_forces(law.opensees_materials(1, 2), stroke, rate, step)
                for law, stroke, rate in zip(self._laws, strokes.T, rates.T, strict=True)
            ]
        return peaks_alone(step, damper_peaks(strokes, np.transpose(forces)))
