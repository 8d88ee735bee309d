"""Modal analysis of the bare frame."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
from scipy import sparse

from builders.hinge_matrices import yielding_spring_loads
from builders.isolator_rows import isolator_rows
from builders.reduction import ReducedModel, reduce_model
from builders.statics import find_prestress
from fivestep_core.arrays import Floats, Indices
from fivestep_core.constants import AXIS, Direction
from fivestep_core.errors import AnalysisError
from fivestep_core.frame.model import TOLERANCE
from fivestep_core.ledger import Note
from fivestep_core.presentation import Presentable
from fivestep_core.sizing.direct import Profile, drift_shares
from fivestep_core.structure.structure import Structure
from verification.analysis.condensed.reduced_hinges import ReducedHinges
from verification.analysis.execution.runner import Runner
from verification.analysis.links_at_rest import secant_structure, tangent_structure
from verification.analysis.statics import run_sparse, run_statics

MASS_AXES = ("x", "y", "z", "rz")
_SIGNIFICANT_MASS = 0.9
_CLOSE = 0.05  # of the period
_MUCH_LONGER = 2.0
_COMPARABLE = 0.4
_LOOSE_PERIOD = 30.0  # s: only a mechanism is so slow
_AT_REST = Note(
    "assumed",
    "For the periods, the sizing and the inherent damping, each gap, hook, elastic curve and "
    "one-way member has its stiffness under gravity: none if it is open, and all if gravity holds "
    "it closed. One that opens and closes in light shaking, as a tension-only brace does, has "
    "half. Histories and pushovers follow the real curves.",
)
_LOOSE = Note(
    "warning",
    "With its gaps and hooks open, the frame is a mechanism. So the periods, the sizing and the "
    "inherent damping take every such link as closed, which is too stiff. Histories and pushovers "
    "follow the real curves.",
)


def _load_keys(loads: Floats | sparse.csr_array) -> frozenset[bytes]:
    rows = sparse.csr_array(loads, copy=True)
    rows.sum_duplicates()
    rows.eliminate_zeros()
    freedoms = rows.indices.astype(np.intp)
    parts = map(slice, rows.indptr[:-1], rows.indptr[1:])
    return frozenset(freedoms[part].tobytes() + rows.data[part].tobytes() for part in parts)


@dataclass(frozen=True)
class Modes(Presentable):
    """The frame's modes, longest period first. Modes are counted from zero.

    Attributes:
        structure: The frame that they belong to.
        reduced: Their shapes, and any further coordinates that histories need.
        count: How many are listed.
        static_loads: Marks the load patterns under which `reduced` is statically exact.
        reduced_hinges: Kept here by the condensed engine, since they are costly to find.
        stand_in: The linear structure that they were found on, if not `structure` itself.
    """

    structure: Structure
    reduced: ReducedModel
    count: int
    static_loads: frozenset[bytes] = frozenset()
    reduced_hinges: dict[str, ReducedHinges] = field(
        default_factory=dict, compare=False, repr=False
    )
    stand_in: Structure | None = field(default=None, repr=False)

    def is_exact_under(self, loads: Floats | sparse.csr_array) -> bool:
        """Whether `reduced` serves for histories with forces in the pattern of these rows."""
        has_forces = self.reduced.has_member_forces or not self.structure.frame.members
        return has_forces and self.stand_in is None and _load_keys(loads) <= self.static_loads

    @property
    def periods(self) -> Floats:
        """The periods of the listed modes, in s."""
        return self.reduced.periods[: self.count]

    @property
    def mass_ratios(self) -> dict[str, Floats]:
        """Each listed mode's effective mass as a share of the total, for x, y, z and rz."""
        return {axis: ratios[: self.count] for axis, ratios in self._ratios.items()}

    @cached_property
    def _ratios(self) -> dict[str, Floats]:
        motions = self.structure.rigid_motions()
        masses = self.structure.masses.ravel()
        massed = self.reduced.modal_masses > 0
        excited = (motions * masses) @ self.reduced.shapes[massed].T
        totals = np.maximum(motions**2 @ masses, 1e-300)
        ratios = excited**2 / self.reduced.modal_masses[massed] / totals[:, None]
        return dict(zip(MASS_AXES, ratios, strict=True))

    def period(self, mode: int) -> float:
        """The period of one mode, in s."""
        return float(2 * np.pi * np.sqrt(self.reduced.modal_masses[mode]))

    def mass_ratio(self, mode: int, axis: str) -> float:
        """A mode's effective mass as a share of the total, in global "x", "y", "z" or "rz"."""
        return float(self._ratios[axis][mode])

    def _base_shear_shares(self, direction: Direction, level: float) -> Floats:
        """Each mode's part of the shear just above a level, in a steady ground acceleration."""
        forces = self.structure.inertia_forces(direction)
        above = np.repeat(self.structure.points[:, 2] > level + TOLERANCE, 6)
        in_plan = (forces * above).reshape(-1, 6)[:, :2].sum(axis=0)
        total = in_plan @ self.structure.heading(direction)
        massed = self.reduced.modal_masses > 0
        excited, resisted = (self.reduced.shapes @ np.transpose([forces, forces * above]))[massed].T
        return np.asarray(excited * resisted / self.reduced.modal_masses[massed] / (total or 1.0))

    @cached_property
    def _shares(self) -> dict[Direction, Floats]:
        storeys = self.structure.storeys
        level = storeys.seismic_base if storeys.seismic_base > storeys.base else -np.inf
        return {direction: self._base_shear_shares(direction, level) for direction in AXIS}

    def mass_share(self, mode: int, direction: Direction) -> float:
        """A mode's effective mass along a direction, as a share of that above the seismic base."""
        return float(self._shares[direction][mode])

    def kept_mass(self, direction: Direction) -> float:
        """The share of the mass whose motion the reduced model follows."""
        return float(self._base_shear_shares(direction, -np.inf).sum())

    def governing(self, direction: Direction) -> int:
        """The mode with most of the mass above the seismic base in this direction.

        A much longer one with a comparable mass goes before it, as a tower's does before that of
        its podium: the drift that the dampers work on is that mode's.
        """
        shares = np.round(self._shares[direction], 9)
        heaviest = int(shares.argmax())
        longer = self.reduced.modal_masses >= _MUCH_LONGER**2 * self.reduced.modal_masses[heaviest]
        rivals = np.where(longer[: len(shares)], shares, 0.0)
        return int(rivals.argmax()) if rivals.max() >= _COMPARABLE * shares[heaviest] else heaviest

    def last_significant(self, direction: Direction) -> int:
        """The mode with which 90 % of that mass, and at least a second mode, is reached."""
        shares = self._shares[direction]
        first = self.governing(direction)
        reached = int(np.argmax(shares.cumsum() >= _SIGNIFICANT_MASS * shares.sum()))
        later = shares[first + 1 :]
        if reached > first or not later.size or later.max() < 0.005:
            return max(reached, first)
        return first + 1 + int(later.argmax())

    def close_modes(self, direction: Direction) -> Indices:
        """The governing mode, and those so near it in period that they move together with it."""
        periods = np.sqrt(self.reduced.modal_masses[: len(self._shares[direction])])
        return np.flatnonzero(np.abs(periods / periods[self.governing(direction)] - 1) <= _CLOSE)

    def sway_shape(self, direction: Direction) -> Floats:
        """Over all freedoms: the `close_modes`, each as far as shaking this way excites it."""
        shapes = self.reduced.shapes[self.close_modes(direction)]
        return np.asarray(shapes @ self.structure.inertia_forces(direction) @ shapes)

    def counted_shape(self, direction: Direction) -> Floats:
        """The governing `floor_shape` over the counted storeys, from the seismic base."""
        drifts = np.diff(self.floor_shape(direction), prepend=0.0)
        shape = np.cumsum(drifts[self.structure.storeys.counted])
        return np.asarray(shape / (shape[np.abs(shape).argmax()] or 1.0))

    def floor_shape(self, direction: Direction, mode: int | None = None) -> Floats:
        """Displacements of the floors' centres of mass, scaled so that the largest is 1."""
        mode = self.governing(direction) if mode is None else mode
        shape = self.structure.floor_rows(direction) @ self.reduced.shapes[mode]
        largest = shape[np.abs(shape).argmax()] if shape.any() else 1.0
        return np.asarray(shape / largest)

    def storey_stiffness(self, direction: Direction) -> Floats:
        """Each storey's shear over its drift, under floor forces that grow with mass and height."""
        storeys = self.structure.storeys
        floors = self.structure.floor_rows(direction) @ self.reduced.shapes.T
        forces = storeys.masses[:, AXIS[direction]] * storeys.elevations
        drifts = np.diff(floors @ (forces @ floors), prepend=0.0)
        return np.asarray(np.cumsum(forces[::-1])[::-1] / np.maximum(np.abs(drifts), 1e-300))

    def profile_misfits(self, direction: Direction) -> dict[Profile, float]:
        """The root mean square distance of the governing shape from each profile's."""
        shape = self.counted_shape(direction)
        misfits: dict[Profile, float] = {}
        for profile in ("A", "B"):
            assumed = np.cumsum(drift_shares(profile, len(shape)))
            misfits[profile] = float(np.sqrt(np.mean((shape - assumed / assumed[-1]) ** 2)))
        return misfits

    def nearer_profile(self, direction: Direction) -> Profile:
        """The papers' profile that is nearer to the governing mode's shape."""
        misfits = self.profile_misfits(direction)
        return "A" if misfits["A"] < misfits["B"] - 1e-12 else "B"

    def to_dict(self) -> dict[str, Any]:
        """The JSON of `fivestep modal`."""
        directions = self.structure.directions if len(self.structure.storeys) else ()
        floors = {d: self.structure.floor_rows(d) for d in directions}
        listed = self.reduced.shapes[: self.count]
        return {
            "periods": self.periods.tolist(),
            "mass_ratios": {axis: ratios.tolist() for axis, ratios in self.mass_ratios.items()},
            "shapes": {
                d: [(floors[d] @ shape / np.abs(shape).max()).tolist() for shape in listed]
                for d in directions
            },
            "governing": {
                d: {
                    "mode": self.governing(d) + 1,
                    "period": self.period(self.governing(d)),
                    "mass_ratio": self.mass_share(self.governing(d), d),
                    "shape": self.floor_shape(d).tolist(),
                    "profile": self.nearer_profile(d),
                }
                for d in directions
            },
        }


def with_p_delta(structure: Structure, runner: Runner) -> Structure:
    """The structure with the geometric stiffness of its gravity loads, if it has any."""
    if not structure.frame.gravity or structure.prestress is not None or structure.frame.script:
        return structure
    linear = structure
    if structure.frame.has_elastic_links:
        linear = run_sparse(runner, "Gravity analysis", secant_structure, structure)
    return replace(
        structure, prestress=run_statics(runner, "Gravity analysis", find_prestress, linear)
    )


def analyse_modes(
    structure: Structure, runner: Runner, count: int | None = None, loads: Floats | None = None
) -> Modes:
    """With `loads`, such as forces across dampers, the result also serves for histories."""
    structure, storeys = with_p_delta(structure, runner), len(structure.storeys)
    usual = min(max(12, 3 * storeys), 30)
    found = max(count or usual, 12)
    ritz = 0 if loads is None else min(10 + 2 * storeys, 40)
    rows = np.zeros((0, structure.masses.size)) if loads is None else loads
    arguments = (structure, rows, found, ritz, loads is not None)
    reduced = run_statics(runner, "Modal analysis", reduce_model, *arguments)
    return Modes(structure, reduced, min(count or usual, reduced.modes), _load_keys(rows))


def modes_at_rest(
    structure: Structure, runner: Runner, count: int | None = None, loads: Floats | None = None
) -> Modes:
    """As `analyse_modes`, but any gap, hook or one-way member has its stiffness under gravity."""
    if not structure.frame.has_elastic_links:
        return analyse_modes(structure, runner, count, loads)
    structure = with_p_delta(structure, runner)
    stand_in = run_sparse(runner, "Gravity analysis", tangent_structure, structure)
    with suppress(AnalysisError):
        modes = analyse_modes(stand_in, runner, count, loads)
        if modes.period(0) < _LOOSE_PERIOD:
            return replace(modes, structure=_noting(structure, _AT_REST), stand_in=stand_in)
    return analyse_modes(_noting(structure, _LOOSE), runner, count, loads)


def _noting(structure: Structure, note: Note) -> Structure:
    return replace(structure, ledger=tuple(dict.fromkeys([*structure.ledger, note])))


def modes_for_histories(structure: Structure, runner: Runner, count: int | None = None) -> Modes:
    """Modes with the static shapes under a force in each device, and each spring that yields."""
    strokes = structure.stroke_rows(structure.frame.dampers).toarray()
    loads = np.vstack(
        [strokes, yielding_spring_loads(structure), isolator_rows(structure).toarray()]
    )
    return modes_at_rest(structure, runner, count, loads)
