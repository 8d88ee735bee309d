"""The periods of known mode shapes, on the stiffness of the full OpenSees model."""

from __future__ import annotations

import hashlib

import numpy as np

from builders.opensees_statics import OpenSeesStatics
from builders.statics import static_shapes
from fivestep_core.arrays import Floats
from fivestep_core.motions.excitation import Excitation
from fivestep_core.structure.structure import Structure
from verification.analysis.costs import opensees_step_seconds
from verification.analysis.history import History
from verification.analysis.model import structure_digest
from verification.analysis.opensees.materials import peaks_alone
from verification.analysis.opensees.solver import DOMAIN

_STEPS_OF_WORK = 5  # building and factorising take about as long as so many steps of a history


class PeriodSolver:
    """Finds the periods of a linear structure's modes, whose `shapes` are rows over its freedoms.

    One static solution under a mode's inertia forces gives its period by Rayleigh's quotient, so
    this costs one factorisation however many modes the building has.
    """

    isolated = True

    def __init__(self, linear: Structure, shapes: Floats, masses: Floats) -> None:
        self._linear, self._shapes, self._inertia = linear, shapes, shapes * masses.ravel()
        loads = hashlib.sha256(self._inertia.tobytes()).hexdigest()
        self.fingerprint = f"periods {structure_digest(self._linear)} {loads}"
        self.seconds_per_step = _STEPS_OF_WORK * opensees_step_seconds(self._linear.frame, 0)

    def run(self, excitation: Excitation) -> History:
        """A history whose peak "periods" holds the periods, in s. The load case is not used."""
        inertia = self._inertia
        with DOMAIN:
            moved = static_shapes(OpenSeesStatics(self._linear), inertia)
        squares = (inertia * moved).sum(axis=1) / (inertia * self._shapes).sum(axis=1)
        return peaks_alone(excitation.step, {"periods": 2 * np.pi * np.sqrt(squares)})
