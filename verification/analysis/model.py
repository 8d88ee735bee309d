"""What a history analyses, and what it records. It holds nothing of either engine."""

from __future__ import annotations

import hashlib
import weakref
from collections.abc import Container, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal, NamedTuple, Protocol

import numpy as np
from scipy import sparse

from builders.frame_commands import frame_commands
from fivestep_core.arrays import Floats, Indices
from fivestep_core.damping import InherentDamping
from fivestep_core.frame.model import Damper, DamperLaw
from fivestep_core.hinges.hinge_set import HingeSet
from fivestep_core.isolation.isolator_set import IsolatorSet
from fivestep_core.structure.structure import Structure

COLLAPSE_DRIFT_RATIO = 0.1


_DIGESTS: dict[int, str] = {}


def structure_digest(structure: Structure) -> str:
    """A hash of its OpenSees commands. A search makes many models of one, so it is kept."""
    if (key := id(structure)) not in _DIGESTS:
        if (script := structure.frame.script) is None:
            built = repr([(command.name, command.args) for command in frame_commands(structure)])
        else:
            built = repr((script.digest, structure.points.tolist(), structure.masses.tolist()))
        _DIGESTS[key] = hashlib.sha256(built.encode()).hexdigest()
        weakref.finalize(structure, _DIGESTS.pop, key, None)
    return _DIGESTS[key]


def _sparse_bytes(matrix: sparse.csr_array) -> bytes:
    return b"".join(part.tobytes() for part in (matrix.data, matrix.indices, matrix.indptr))


class PeakReader(Protocol):
    """Finds peaks that depend on several rows of a recorder at the same instant."""

    @property
    def fingerprint(self) -> str:
        """A hash of all in it that determines a result."""

    def peaks(self, values: Floats, before: Floats | None) -> Floats:
        """The peaks so far, from those `before` and from further values, row by instant."""


class Recorder(NamedTuple):
    """Responses that are weighted sums of one quantity, such as the displacements of all freedoms.

    Attributes:
        quantity: Accelerations are absolute, and other motions relative to the ground. The
            resisting force is that of the frame's elements on a free freedom, K (u + a1 v). A
            "member_force" has 12 values for each member, and a "reaction" has one for each
            grounded freedom.
        rows: The weights, one row for each response.
        damper_weights: For a resisting force, response by damper: weights on the damper forces.
        hinge_weights: For a displacement, response by hinge: weights on the plastic deformations.
        signed: Whether the two senses are kept apart. The peaks are then the largest value of each
            response, followed by the largest of each one's negative.
        reader: Finds the peaks, if they are not those of each row.
    """

    quantity: Literal[
        "displacement", "velocity", "acceleration", "resisting_force", "member_force", "reaction"
    ]
    rows: sparse.csr_array
    damper_weights: Floats | None = None
    hinge_weights: sparse.csr_array | None = None
    signed: bool = False
    reader: PeakReader | None = None


class ConcurrentForces(NamedTuple):
    """Groups of forces, each of which is also read at the instant when another of its group peaks.

    The peaks of a history are then absolute values, by group, by the force that peaks and by force.

    Attributes:
        response: What the forces are among.
        rows: Group by force: their numbers in that response.
    """

    response: Literal["member_force", "reaction"]
    rows: Indices


@dataclass(frozen=True)
class AnalysisModel:
    """A structure with its devices, its own damping and its recorders.

    Besides `recorders`, every history records `damper_force`, `stroke` and `damper_energy` for
    each damper, and `base_shear` and `frame_shear` along the structure's x, y and z. Shears and
    reactions include stiffness-proportional damping forces; member forces are elastic.

    With hinges, gravity goes on first and every response is a change from that state. A history
    then also has the peaks of `hinge_record.HingeRecord`, and ends if the frame collapses.

    Attributes:
        structure: The bare frame.
        dampers: The devices, each with its force law.
        damping: Acts on the frame alone.
        longest_period: In s. It sets the scale of displacements, and so of tolerances.
        recorders: By the name that their peaks get in a `History`.
        records_forces: Whether to record `reaction` too, over the grounded freedoms, and
            `member_force`, 12 for each member.
        traced: For any response, the rows whose whole history is kept. `hinge_deformation` and
            `hinge_force` have a row for each hinge, with its sign and with gravity's share.
        patterns: Nodal loads, driven by the excitation's channels after the ground's three.
        hinges: Where the frame yields, and the gravity on it. With none, it is elastic.
        collapse_drift_ratio: The value of the `drift_ratio` recorder at which a frame with hinges
            has collapsed.
        reads_collapses: Whether the peaks of a history that collapses will be read. To end them at
            that very instant may take a second run.
        concurrent: With `records_forces`: by the name that their peaks get in a `History`.
        trace_stride: The traces keep the last of every so many steps.
        standing_check: What follows if a frame with hinges cannot stand by itself at the end of a
            history: a "collapse", or a "warning" in the history's `instability`. "none" skips the
            check.
        isolators: Those whose laws act, with the gravity on them. A history then also has the
            responses of `device_records.IsolatorRecord`. With none, any isolator stays linear.
    """

    structure: Structure
    dampers: tuple[Damper, ...]
    damping: InherentDamping
    longest_period: float
    recorders: Mapping[str, Recorder]
    records_forces: bool = False
    traced: Mapping[str, tuple[int, ...]] = field(default_factory=dict)
    patterns: tuple[Floats, ...] = ()
    hinges: HingeSet | None = None
    collapse_drift_ratio: float = COLLAPSE_DRIFT_RATIO
    reads_collapses: bool = True
    concurrent: Mapping[str, ConcurrentForces] = field(default_factory=dict)
    trace_stride: int = 1
    standing_check: Literal["collapse", "warning", "none"] = "collapse"
    isolators: IsolatorSet | None = None

    @property
    def can_collapse(self) -> bool:
        """Whether it has hinges, or is a script's model that can yield."""
        return self.hinges is not None or self.structure.frame.is_yielding_script

    @property
    def signed(self) -> frozenset[str]:
        """The names of the recorders that keep the two senses apart."""
        return frozenset(name for name, recorder in self.recorders.items() if recorder.signed)

    def only(self, names: Container[str]) -> AnalysisModel:
        """The model with only those of its recorders that have these names."""
        return replace(self, recorders={n: own for n, own in self.recorders.items() if n in names})

    @property
    def readers(self) -> dict[str, PeakReader]:
        """The reader of each recorder that has one, by the recorder's name."""
        return {name: own.reader for name, own in self.recorders.items() if own.reader}

    def rows_over(self, quantity: str) -> dict[str, sparse.csr_array]:
        """The weights of each recorder of this quantity, by its name."""
        return {name: own.rows for name, own in self.recorders.items() if own.quantity == quantity}

    @cached_property
    def stroke_rows(self) -> sparse.csr_array:
        """Damper by freedom: the stroke for a unit displacement."""
        return self.structure.stroke_rows(self.dampers)

    @cached_property
    def device_rows(self) -> sparse.csr_array:
        """The `stroke_rows`, and then the rows of any isolators."""
        if self.isolators is None:
            return self.stroke_rows
        return sparse.csr_array(sparse.vstack([self.stroke_rows, self.isolators.rows]))

    @cached_property
    def laws(self) -> tuple[DamperLaw, ...]:
        """The force law of each damper."""
        return tuple(damper.law for damper in self.dampers)

    @property
    def ground_motions(self) -> Floats:
        """Rows over the freedoms: a unit move of the ground along x, y and z."""
        return self.structure.rigid_motions()[:3]

    @property
    def channel_loads(self) -> Floats:
        """Channel by freedom: the load from a unit value of each channel of the excitation."""
        return np.vstack([-self.structure.ground_inertia(), *self.patterns])

    @property
    def damper_reactions(self) -> Floats:
        """Damper by grounded freedom: the reaction to its unit tension, direct or through legs."""
        delivered = self.structure.delivery_rows(self.dampers)
        return np.asarray(delivered[:, np.flatnonzero(self.structure.grounded)].toarray())

    @property
    def shear_sums(self) -> Floats:
        """Grounded freedom by direction: turns reactions into the force on the ground."""
        return -self.resultants(np.flatnonzero(self.structure.grounded))

    def resultants(self, freedoms: Indices) -> Floats:
        """Freedom by direction: adds up the forces on these freedoms."""
        directions = np.eye(3)
        directions[:2, :2] = self.structure.heading("x"), self.structure.heading("y")
        return np.where(freedoms[:, None] % 6 == np.arange(3), 1.0, 0.0) @ directions.T

    @cached_property
    def fingerprint(self) -> str:
        """A hash of all in the model that determines a result."""
        laws = [(int(law.kind), *map(float, law)) for law in self.laws]
        traces = (sorted(self.traced.items()), self.trace_stride)
        settings = (self.damping, self.records_forces, traces)
        digest = hashlib.sha256(repr((structure_digest(self.structure), laws, settings)).encode())
        if any(damper.has_limits for damper in self.dampers):
            digest.update(repr([damper.limits for damper in self.dampers]).encode())
        if self.isolators is not None:
            digest.update(self.isolators.fingerprint.encode())
        if self.can_collapse:
            of_collapse = (self.collapse_drift_ratio, self.reads_collapses, self.standing_check)
            digest.update(f"{self.hinges and self.hinges.fingerprint} {of_collapse}".encode())
        recorders = {**self.recorders, "stroke": Recorder("displacement", self.stroke_rows)}
        for name, recorder in recorders.items():
            digest.update(f"{name} {recorder.quantity} {recorder.signed}".encode())
            digest.update(_sparse_bytes(recorder.rows))
            if recorder.damper_weights is not None:
                digest.update(recorder.damper_weights.tobytes())
            if recorder.hinge_weights is not None:
                digest.update(_sparse_bytes(recorder.hinge_weights))
            if recorder.reader is not None:
                digest.update(recorder.reader.fingerprint.encode())
        for name, forces in self.concurrent.items():
            digest.update(f"{name} {forces.response} {forces.rows.tolist()}".encode())
        for array in (self.structure.grounded, self.shear_sums, *self.patterns):
            digest.update(array.tobytes())
        return digest.hexdigest()
