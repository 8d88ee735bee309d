"""Records what the checks of an existing building need, from forces at the same instant."""

from __future__ import annotations

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass, fields
from functools import cached_property

import numpy as np
from scipy import sparse

from fivestep_core.arrays import Floats, Indices
from fivestep_core.capacity.existing.spans import Signal
from fivestep_core.capacity.existing.survey import Survey
from fivestep_core.codes.existing.concrete import BentSection, principal_stresses
from verification.analysis.model import Recorder

TURNING, SHEARS, JOINT_STRESSES = "section_rotation", "section_shear", "joint_stress"
SURVEY_SOURCES = (TURNING, SHEARS, JOINT_STRESSES)
# A history's ductility is known only at its end, so the worst instant is kept for each of these.
_DUCTILITIES = (1.0, 2.0, 2.33, 2.67, 3.0, 4.5, 6.0)
_COMPRESSIONS = np.linspace(-0.25, 1.0, 101)  # over the concrete's crushing load


@dataclass(frozen=True, eq=False)
class _Reader:
    at_rest: Floats

    @cached_property
    def fingerprint(self) -> str:
        arrays = (getattr(self, own.name) for own in fields(self))
        return hashlib.sha256(b"".join(array.tobytes() for array in arrays)).hexdigest()


@dataclass(frozen=True, eq=False)
class _ShearReader(_Reader):
    """The arguments of `raise_shears` that stay the same in every history."""

    grids: Floats
    tables: Floats
    owners: Indices

    def peaks(self, values: Floats, before: Floats | None) -> Floats:
        from verification.analysis.shear_kernel import raise_shears  # it loads Numba

        shape = (len(self.owners), len(_DUCTILITIES), 3)
        peaks = np.zeros(shape) if before is None else before.reshape(shape).copy()
        forces = np.ascontiguousarray(values)
        raise_shears(peaks, forces, self.at_rest, self.grids, self.tables, self.owners)
        return peaks.ravel()


@dataclass(frozen=True, eq=False)
class _JointReader(_Reader):
    """Reads the peaks of joint panels: all diagonal tensions, and then all compressions."""

    strut_shares: Floats

    def peaks(self, values: Floats, before: Floats | None) -> Floats:
        normal, shear = np.split(values + self.at_rest[:, None], 2)
        tension, compression = principal_stresses(normal, shear)
        if (self.strut_shares != 1).any():
            _, compression = principal_stresses(normal, shear / self.strut_shares[:, None])
        peaks = np.concatenate([tension.max(axis=1), compression.max(axis=1)])
        return peaks if before is None else np.maximum(peaks, before)


def _rows(signals: Sequence[Signal], members: int) -> sparse.csr_array:
    terms = [(row, *term) for row, signal in enumerate(signals) for term in signal.terms]
    rows, owners, weights = (np.array(part) for part in zip(*terms, strict=True))
    term, force = np.nonzero(weights)
    entries = weights[term, force], (rows[term], 12 * owners[term] + force)
    return sparse.csr_array(entries, (len(signals), 12 * members))


def at_rest(signals: Sequence[Signal]) -> Floats:
    """The value of each signal under gravity."""
    return np.array([signal.at_rest for signal in signals])


def _shear_reader(survey: Survey, signals: Sequence[Signal]) -> _ShearReader:
    capacities = [section.capacity for section in survey.sheared]
    crushing = np.array([c.area * c.fc if isinstance(c, BentSection) else 1.0 for c in capacities])
    compressions = np.outer(crushing, _COMPRESSIONS)
    strengths = np.stack(
        [survey.shear_strengths(compressions, np.full(len(crushing), at)) for at in _DUCTILITIES], 1
    )
    tables, owners = np.unique(strengths, axis=0, return_inverse=True)
    steps = compressions[:, 1] - compressions[:, 0]
    grids = np.column_stack([compressions[:, 0], steps, strengths.min(axis=(1, 2))])
    return _ShearReader(at_rest(signals), grids, tables, owners.ravel().astype(np.intp))


def turning_signals(survey: Survey) -> list[Signal]:
    """The rows of the recorder `TURNING`: each elastic rotation, and then each compression."""
    return [s.elastic for s in survey.turning] + [s.compression for s in survey.turning]


def survey_recorders(survey: Survey, members: int) -> dict[str, Recorder]:
    """The recorders that a survey needs, by name. `members` is the frame's number of members."""
    recorders = {}
    if signals := turning_signals(survey):
        recorders[TURNING] = Recorder("member_force", _rows(signals, members), signed=True)
    if signals := [s.shear for s in survey.sheared] + [s.compression for s in survey.sheared]:
        of_shears = _shear_reader(survey, signals)
        recorders[SHEARS] = Recorder("member_force", _rows(signals, members), reader=of_shears)
    panels = survey.joints.panels
    if signals := [panel.normal for panel in panels] + [panel.shear for panel in panels]:
        reader = _JointReader(at_rest(signals), np.array([panel.strut_share for panel in panels]))
        recorders[JOINT_STRESSES] = Recorder("member_force", _rows(signals, members), reader=reader)
    return recorders
