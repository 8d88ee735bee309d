"""The dampers and the isolators of a live OpenSees model."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from builders.damper_commands import DamperTags, line_strengths, stop_elements
from builders.dynamic_commands import HINGED_SYSTEM
from builders.isolator_commands import FIRST_BEARING_TAG, bearing_places
from fivestep_core.arrays import Floats, Indices
from fivestep_core.frame.model import Damper
from fivestep_core.isolation.isolator_set import AXIAL, ROWS, SHEARS
from verification.analysis.device_records import IsolatorRecord
from verification.analysis.model import AnalysisModel


class LiveDampers:
    """The dampers with these tags, in a model whose unit of force is so many N."""

    def __init__(
        self,
        ops: Any,
        dampers: Sequence[Damper],
        tags: Sequence[DamperTags],
        force_unit: float = 1.0,
    ) -> None:
        self._ops, self._strengths = ops, line_strengths(dampers, tags, force_unit)
        self._elements = {own.element: [own.element] for own in tags}
        for tag, stop in stop_elements(dampers, tags).items():
            self._elements[tag].append(stop)

    def _remove(self, tag: int) -> None:
        while self._elements[tag]:
            self._ops.remove("element", self._elements[tag].pop())
        self._ops.system(HINGED_SYSTEM)  # a new one, or it keeps the old matrix's pattern

    def remove_all(self) -> None:
        """Take every damper, with its end stops, out of the model."""
        for tag in self._elements:
            self._remove(tag)

    def end_step(self) -> list[float]:
        """The force on each one's line after a step. One that has reached its strength goes."""
        read = self._ops.basicForce
        forces = {tag: sum(read(part)[0] for part in own) for tag, own in self._elements.items()}
        for tag, strength in self._strengths.items():
            if abs(forces[tag]) >= strength:
                self._remove(tag)
        return list(forces.values())


class BearingStates(NamedTuple):
    """The changes since gravity, with a row for each instant of a stretch.

    Attributes:
        moves: Instant by isolator by row: the movements on `IsolatorSet.rows`.
        forces: The forces of the isolators' laws on those rows.
        resisting: Instant by freedom: the force of the isolators and of their dashpots.
    """

    moves: Floats
    forces: Floats
    resisting: Floats


class LiveIsolators:
    """Reads the bearings of a model that has gravity on it. `freedoms` include all of theirs.

    Attributes:
        record: Turns their states into responses and energies.
    """

    def __init__(self, ops: Any, model: AnalysisModel, freedoms: Indices, step: float) -> None:
        assert model.isolators is not None
        self._ops, self._isolators = ops, model.isolators
        self._rows = model.isolators.rows[:, freedoms]
        self._signs = np.array([place.signs for place in bearing_places(model.structure)])
        self._at_rest = self._read()
        self._samples = [self._at_rest]
        at_rest = replace(model.isolators, shears=self._at_rest[:, SHEARS])
        self.record = IsolatorRecord(at_rest, step)

    def _read(self) -> Floats:
        tags = range(FIRST_BEARING_TAG, FIRST_BEARING_TAG + len(self._signs))
        return np.asarray(self._signs * [self._ops.eleResponse(t, "basicForce")[:3] for t in tags])

    def sample(self) -> None:
        """Read the state that the last step reached."""
        self._samples.append(self._read())

    def take(self, displacements: Floats, velocities: Floats) -> BearingStates:
        """The states since the last call's last, from the motion of the freedoms in them."""
        totals = np.array(self._samples)
        del self._samples[:-1]
        moves, speeds = (
            (motion @ self._rows.T).reshape(len(totals), -1, ROWS)
            for motion in (displacements, velocities)
        )
        moments = self._isolators.moments(totals[:, :, AXIAL], moves)
        forces = np.concatenate([totals - self._at_rest, moments], axis=2)
        with_dashpots = forces.copy()
        with_dashpots[:, :, :3] += self._isolators.dashpots * speeds[:, :, :3]
        return BearingStates(moves, forces, with_dashpots.reshape(len(totals), -1) @ self._rows)
