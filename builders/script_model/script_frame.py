"""Makes a `Frame`, in SI units and with Z up, from a script's recording and its measurements."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
from scipy import sparse

from builders.script_model.domain import NO_KIND, Domain
from builders.script_model.measuring import LEAST_MASS_SHARE, Measurements
from builders.script_model.outline import Outline, draw_outline, leaning_joints
from builders.script_running.recorder import Recording
from fivestep_core.arrays import Flags, Floats, Indices
from fivestep_core.constants import DOFS
from fivestep_core.damping import InherentDamping
from fivestep_core.frame.axes import as_vector
from fivestep_core.frame.model import TOLERANCE, Floor, Frame, Node
from fivestep_core.frame.script import (
    OUR_AXES,
    Call,
    OpenSeesScript,
    ScriptAxis,
    ScriptUnits,
    Tangent,
)

_ELASTIC = {
    "uniaxialMaterial": "Elastic|Parallel|Series|Viscous|ViscousDamper|Maxwell|Penalty",
    "nDMaterial": "Elastic(Isotropic|Orthotropic)|Plane(Stress|Strain)|PlateFiber",
    "element": r"(Mod)?elastic\w*Beam\w*|\w*truss\w*|zeroLength(Section|ND)?|twoNodeLink(Section)?"
    r"|(force|disp|nonlinear|mixed)BeamColumn|\w*(shell|quad|brick)\w*|tri\d+\w*|Joint2D",
}
_LEAST_P_DELTA = 0.05  # of the weight: less is the round-off of rigid elements
_TAGGED = ("node", "element", "uniaxialMaterial", "timeSeries", "pattern", "region")


def _frame_map(domain: Domain, up: ScriptAxis, along: float, about: float) -> sparse.csr_array:
    """The matrix from the script's freedoms to the six of each frame node, times these units."""
    known = np.flatnonzero(domain.kinds != NO_KIND)
    turn = np.kron(np.diag([along, about]), OUR_AXES[up])[:, domain.kinds[known]]
    ours = np.abs(turn).argmax(axis=0)
    places = (6 * domain.owners[known] + ours, known)
    return sparse.csr_array((turn.sum(axis=0), places), (6 * len(domain.tags), len(domain.kinds)))


def _can_yield(calls: Sequence[Call]) -> bool:
    """Whether a script may yield: true if anything in it is not known to be linear elastic."""
    return any(
        not re.fullmatch(_ELASTIC[name], str(args[0]), re.IGNORECASE)
        or (args[0] == "Elastic" and len(args) > 4 and args[4] != args[2])
        for name, args in calls
        if name in _ELASTIC
    ) or any(
        name == "section" and re.match("Iso|Bidir|Ellip", str(args[0])) for name, args in calls
    )


def _own_damping(calls: Sequence[Call], rayleigh: InherentDamping) -> InherentDamping | None:
    ratios: tuple[float, ...] = ()
    modes = 1
    for name, args in calls:
        if name == "eigen":
            modes = int(args[-1])
        elif name.startswith("modalDamping"):
            ratios = tuple(map(float, args)) if len(args) > 1 else (float(args[0]),) * modes
        elif name == "damping":  # "Uniform" has one ratio over a range of frequencies
            ratios = (float(args[2]) if args[0] == "Uniform" else 0.0,) * 3
    has_rayleigh = rayleigh.mass > 1e-9 or rayleigh.stiffness > 1e-9
    has_rayleigh |= any(name == "rayleigh" for name, _ in calls)  # zero damping may be meant
    return replace(rayleigh, modal=ratios) if ratios or has_rayleigh else None


class _Conversion:
    """The measurements on the six degrees of freedom of each node, in SI units."""

    def __init__(self, measured: Measurements, up: ScriptAxis, units: ScriptUnits) -> None:
        self.measured, domain = measured, measured.domain
        self.motions = _frame_map(domain, up, units.length, 1.0)
        forces = _frame_map(domain, up, units.force, units.force * units.length)
        self._signs = abs(_frame_map(domain, up, 1.0, 1.0))
        self.places = units.length * domain.places @ OUR_AXES[up].T + 0.0
        self.free = sparse.csr_array(measured.tied[:, measured.independent])
        self.is_moving = self._by_node(abs(self.free).sum(axis=1)) > 0
        # The centre of a diaphragm is fixed out of its plane, but is no support.
        is_stiff = abs(measured.stiffness @ measured.tied).sum(axis=0) > 0
        is_anchor = np.asarray(~self.is_moving[:, :3].any(axis=1))
        self.is_support = domain.fixed & (is_stiff | is_anchor[domain.owners])
        self.supports = sparse.csr_array(
            forces @ sparse.diags_array(1.0 * self.is_support) @ measured.tied.T
        )
        self.masses = self._by_node(measured.masses) * units.mass
        self.masses[:, 3:] *= units.length**2
        self.masses[self.masses < LEAST_MASS_SHARE * self.masses[:, :3].max()] = 0.0
        self.restraints = self._by_node(self.is_support) > 0
        self.masses[~(self.is_moving | self.restraints)] = 0.0
        self.loads = units.force * measured.loads
        self.loads[np.abs(self.loads) < 1e-7 * np.abs(self.loads).max()] = 0.0
        self._forces, self._units = forces, units

    def _by_node(self, values: Floats | Flags | Indices) -> Floats:
        return np.asarray(self._signs @ (1.0 * values)).reshape(-1, 6)

    def nodes(self) -> list[Node]:
        return [
            Node(
                str(tag),
                *as_vector(self.places[number]),
                frozenset(dof for dof, is_held in zip(DOFS, held, strict=True) if is_held),
                tuple(self.masses[number].tolist()),
                load=float(self.loads[number]),
            )
            for number, (tag, held) in enumerate(
                zip(self.measured.domain.tags.tolist(), self.restraints, strict=True)
            )
        ]

    def tilt_forces(self) -> Floats:
        """The forces under a rigid rotation, which only the geometric stiffness resists."""
        tilts = []
        for axis, turn in ((0, [0.0, 1.0, 0.0]), (1, [-1.0, 0.0, 0.0])):
            moves = np.hstack([np.cross(turn, self.places), np.tile(turn, (len(self.places), 1))])
            moves[:, :3] /= self._units.length**2  # the transpose brings one unit of length
            forces = self._forces @ (self.measured.softening @ (self.motions.T @ moves.ravel()))
            tilts.append(forces[axis::6])
        return np.transpose(tilts)

    def floors(self) -> Iterator[Floor]:
        domain = self.measured.domain
        by_leader: dict[int, dict[int, None]] = defaultdict(dict)
        for tie in self.measured.ties:
            is_level = abs(np.diff(self.places[[tie.leader, tie.follower], 2])) <= TOLERANCE
            if tie.command == "rigidDiaphragm" and len(tie.equations) == 3 and is_level:
                by_leader[tie.leader][tie.follower] = None
        for leader, followers in by_leader.items():
            labels = tuple(str(domain.tags[node]) for node in (leader, *followers))
            yield Floor(f"of node {labels[0]}", float(self.places[leader, 2]), nodes=labels)

    def anchors(self) -> dict[str, str]:
        """The nodes that cannot move along any axis, each with the support that holds it."""
        domain, tied = self.measured.domain, self.measured.tied
        is_tied = ~self.is_moving[:, :3].any(axis=1) & ~self.restraints[:, :3].any(axis=1)
        held_by = {node: tied[[domain.starts[node]]].indices for node in np.flatnonzero(is_tied)}
        return {
            str(domain.tags[node]): str(domain.tags[support])
            for node, freedoms in held_by.items()
            if len(freedoms) == 1
            and np.allclose(*self.places[[node, support := domain.owners[freedoms[0]]]])
        }


def _with_centres(rows: sparse.csr_array, outline: Outline, do_follow: bool) -> sparse.csr_array:
    """Rows over the frame's degrees of freedom, with those of the outline's centres after them."""
    followed = (6 * np.array(outline.followed, dtype=np.intp)[:, None] + np.arange(6)).ravel()
    return sparse.csr_array(sparse.vstack([rows, rows[followed] * float(do_follow)]))


def script_frame(
    recording: Recording, calls: Sequence[Call], measured: Measurements, units: ScriptUnits
) -> tuple[Frame, Outline]:
    """The frame whose `script` is a recorded model, and the outline that it is drawn by.

    Args:
        recording: The recording of the script.
        calls: The calls of the recording, and then those that bring the model to rest under
            gravity.
        measured: The measurements of that model.
        units: The script's units.
    """
    up = recording.up
    domain, ours = measured.domain, _Conversion(measured, up, units)
    outline = draw_outline(own_nodes := ours.nodes(), domain.elements, measured.ties)
    nodes, extra = (*own_nodes, *outline.centres), ((0, len(outline.centres)), (0, 0))
    motions = _with_centres(ours.motions, outline, True)
    supports = _with_centres(ours.supports, outline, False)
    tangent = Tangent(
        sparse.csr_array(ours.free.T @ measured.stiffness @ ours.free * units.force * units.length),
        measured.independent,
        sparse.csr_array(motions @ ours.free),
        sparse.csr_array(supports @ measured.stiffness @ ours.free),
        measured.has_gravity,
    )
    shears = [(supports @ (measured.stiffness @ sway)).reshape(-1, 6) for sway in measured.sways]
    along = [forces[:, np.abs(forces[:, :2].sum(axis=0)).argmax()] for forces in shears]
    tags = (arg for name, args in calls if name in _TAGGED for arg in args[:2])
    script = OpenSeesScript(
        calls=tuple(calls),
        own_calls=len(recording.calls),
        handler=recording.handler,
        units=units,
        up=up,
        dimensions=domain.dimensions,
        tags=domain.tags,
        counts=domain.counts,
        free_tag=1 + max(int(domain.tags.max()), *(tag for tag in tags if isinstance(tag, int))),
        motions=motions,
        supports=supports,
        tangent=tangent,
        masses=np.pad(ours.masses, extra),
        gravity_reactions=supports @ measured.reactions,
        tilt_forces=np.pad(ours.tilt_forces(), extra),
        damping=_own_damping(calls, measured.damping),
        damped_share=measured.damped_share,
        can_yield=_can_yield(calls),
        leaning=leaning_joints(nodes, outline, np.array([own / own.sum() for own in along])),
        anchors=ours.anchors(),
        joint_size=outline.joint_size,
    )
    heights = ours.places[:, 2] - ours.places[:, 2].min()
    overturning = -(heights @ ours.tilt_forces()).min()
    has_p_delta = overturning > _LEAST_P_DELTA * (heights @ ours.loads) > 0
    frame = Frame(
        nodes,
        outline.members,
        tuple(ours.floors()),
        active=frozenset(dof for at, dof in enumerate(DOFS) if ours.is_moving[:, at].any()),
        springs=outline.springs,
        shells=outline.shells,
        gravity=tuple((n.label, (0.0, 0.0, -n.load)) for n in nodes if n.load and has_p_delta),
        script=script,
    )
    return frame, outline
