"""Common mistakes in a model's mass, and in the weight that its P-Delta takes."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from functools import partial

import numpy as np

from fivestep_core.arrays import Floats
from fivestep_core.constants import GRAVITY
from fivestep_core.frame.model import TOLERANCE, Frame, Section, Vector
from fivestep_core.structure.gravity import seismic_weights, with_gravity
from fivestep_core.structure.structure import assemble, lumped_masses, total_mass
from interop.csi.spare_inputs import SpareInputs
from verification.comparison.evidence import OurModel
from verification.comparison.slip import Slip, no_factor, short

_LEAST_PATTERN = 0.01  # of the weight of the mass: a lighter load pattern is not tried
_MOST_PATTERNS = 8
_Weights = tuple[tuple[str, Vector], ...]


def _with_masses(
    frame: Frame, masses: Floats, of_floors: Callable[[float], float] = lambda _: 1.0
) -> Frame:
    """The frame with these masses on its nodes and none in its members.

    Each floor's mass has a factor, by its level.
    """

    def massless(section: Section) -> Section:
        return replace(section, mass_per_length=0.0)

    rows = zip(frame.nodes, masses.clip(min=0.0).tolist(), strict=True)
    changed = replace(
        frame,
        nodes=tuple(replace(node, mass=tuple(mass)) for node, mass in rows),
        members=tuple(
            replace(m, section=massless(m.section), section_j=m.section_j and massless(m.section_j))
            if m.section.mass_per_length
            else m
            for m in frame.members
        ),
        floors=tuple(
            replace(
                f, mass=f.mass * of_floors(f.z), inertia=f.inertia and f.inertia * of_floors(f.z)
            )
            for f in frame.floors
        ),
    )
    follows_mass = frame.gravity and frame.gravity == seismic_weights(frame)
    return replace(changed, gravity=seismic_weights(changed)) if follows_mass else changed


def _scaled(factor: float, level: float | None, frame: Frame) -> Frame:
    """The frame with a factor on the mass at one level or, if `level` is None, on all mass."""

    def at(z: float) -> float:
        return factor if level is None or abs(z - level) <= TOLERANCE else 1.0

    factors = np.array([at(node.z) for node in frame.nodes])
    return _with_masses(frame, lumped_masses(frame) * factors[:, None], at)


def _with_weight(weights: _Weights, share: float, frame: Frame) -> Frame:
    masses = lumped_masses(frame)
    has_mass = masses[:, :3].any(axis=0)
    for label, force in weights:
        if label in frame.index:
            masses[frame.index[label], :3] -= share * force[2] / GRAVITY * has_mass
    return _with_masses(frame, masses)


def _with_floors(inertia: float, shift: tuple[float, float], frame: Frame) -> Frame:
    """The frame with each rigid floor's mass at its centre, which is moved by `shift`, in m.

    `inertia` is a factor on the floor's rotational mass.
    """
    structure = assemble(frame)
    frame, masses = structure.frame, lumped_masses(structure.frame)
    floors = {floor.label: floor for floor in frame.floors}
    for label, centre, nodes in structure.diaphragms:
        masses[np.ix_(nodes, (0, 1, 5))] = 0.0
        mass, (x, y) = structure.masses[centre], (structure.points[centre, :2] + shift).tolist()
        polar = inertia * float(mass[5])
        floors[label] = replace(floors[label], mass=float(mass[:2].max()), x=x, y=y, inertia=polar)
    return replace(
        _with_masses(frame, masses), floors=tuple(floors.values()), gravity=frame.gravity
    )


def _pattern_slip(name: str, weights: _Weights, share: float, old: float) -> Slip:
    """The slip of a wrong factor on one load pattern in the mass source.

    `share` is the pattern's weight over that of the mass, and `old` its factor in the source.
    """
    return Slip(
        "mass",
        "Mass source",
        lambda new: (
            f'load pattern "{name}" with a factor of {new:.2f} in the mass, in place of {old:g}'
        ),
        lambda model, new: model.with_frames(partial(_with_weight, weights, new - old)),
        starts=(old + 0.3,),
        bounds=(0.0, max(2.0, 2 * old)),
        neutral=old,
        factor=lambda new: 1 + (new - old) * share,
        is_ratio=False,
        rarity=1.2,
    )


def total_mass_slip(frame: Frame) -> Slip:
    """The slip of one factor on all the mass."""
    mass = total_mass(frame) / 1e3
    return Slip(
        "mass",
        "Total mass",
        lambda value: f"{short(value)} times our mass of {mass:.5g} t",
        lambda model, value: model.with_frames(partial(_scaled, value, None)),
        bounds=(1e-3, 1e3),
    )


def mass_slips(frame: Frame, spare: SpareInputs) -> Iterator[Slip]:
    """The slips in the whole mass, in each load pattern's part of it, and in rotational mass.

    A pattern may be in the mass source or missing from it.
    """
    yield total_mass_slip(frame)
    weight = GRAVITY * total_mass(frame)
    shares: Mapping[str, float] = {
        name: -sum(force[2] for _, force in own) / weight for name, own in spare.weights.items()
    }
    for name in sorted(shares, key=shares.__getitem__, reverse=True)[:_MOST_PATTERNS]:
        if shares[name] >= _LEAST_PATTERN:
            yield _pattern_slip(
                name, spare.weights[name], shares[name], spare.in_mass.get(name, 0.0)
            )
    if "rz" in frame.active and any(floor.rigid for floor in frame.floors):
        yield Slip(
            "mass",
            "Rotational mass",
            lambda value: f"{short(value)} times the rotational mass of our floors",
            lambda model, value: model.with_frames(partial(_with_floors, value, (0.0, 0.0))),
        )


def _storey_mass_slip(name: str, level: float) -> Slip:
    return Slip(
        "mass",
        "Mass of one floor",
        lambda value: f"{short(value)} times our mass at {name}",
        lambda model, value: model.with_frames(partial(_scaled, value, level)),
        rarity=2.0,
    )


def _centre_slip(axis: int, size: float) -> Slip:
    def change(model: OurModel, share: float) -> OurModel:
        shift = (share * size * (axis == 0), share * size * (axis == 1))
        return model.with_frames(partial(_with_floors, 1.0, shift))

    return Slip(
        "mass",
        "Centre of mass",
        lambda share: f"every centre of mass moved by {share * size:+.2f} m along {'XY'[axis]}",
        change,
        starts=(0.05, -0.05),
        bounds=(-0.3, 0.3),
        neutral=0.0,
        factor=no_factor,
        is_ratio=False,
        rarity=2.0,
    )


def local_mass_slips(frame: Frame, levels: Mapping[str, float]) -> Iterator[Slip]:
    """The slips in the mass at each level, and in the place of the centres of mass.

    `levels` are heights in m, by name.
    """
    yield from (_storey_mass_slip(name, level) for name, level in levels.items())
    if "rz" in frame.active and any(floor.rigid for floor in frame.floors):
        sizes = np.ptp(frame.places[:, :2], axis=0).tolist()
        yield from (_centre_slip(axis, size) for axis, size in enumerate(sizes))


def _with_weight_leaning(factor: float, frame: Frame) -> Frame:
    frame = with_gravity(frame, p_delta=True)
    loads = ((label, (factor * x, factor * y, factor * z)) for label, (x, y, z) in frame.gravity)
    return replace(frame, gravity=tuple(loads))


def p_delta_slips(model: OurModel) -> Iterator[Slip]:
    """The slips of P-Delta: left out, added, or under another load."""
    frames = [model.frame, *(case.frame for case in model.cases.values())]
    has_it = any(frame.gravity for frame in frames)
    if has_it:
        off = partial(with_gravity, p_delta=False)
        yield Slip.plain(
            "p_delta", "P-Delta", "leaving out P-Delta", lambda own: own.with_frames(off)
        )
    words = (
        "{} times our gravity load for P-Delta" if has_it else "P-Delta under {} times the weight"
    )
    yield Slip(
        "p_delta",
        "P-Delta",
        lambda value: words.format(short(value)),
        lambda own, value: own.with_frames(partial(_with_weight_leaning, value)),
        starts=(1.5,) if has_it else (1.0,),
        bounds=(0.2, 5.0) if has_it else (0.5, 2.0),
        neutral=1.0 if has_it else 0.0,
        factor=(lambda value: value) if has_it else no_factor,
        is_ratio=False,
        rarity=1.3 if has_it else 0.9,
    )
