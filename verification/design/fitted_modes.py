"""Finds the modes that matter enough for the records to have to fit the spectrum at them."""

from __future__ import annotations

from collections.abc import Collection

import numpy as np

from fivestep_core.arrays import Floats
from fivestep_core.constants import Direction
from fivestep_core.frame.model import TOLERANCE
from verification.analysis.modal import Modes
from verification.project.fit_range import FittedMode

# Shares of the mass. A higher mode needs more, since it adds little to the drift.
_LEAST_SHARE, _LEAST_HIGHER_SHARE = 0.05, 0.1
# A mode with this share of the rotational inertia drives the edges, once anything excites it.
_LEAST_TWIST, _LEAST_TO_EXCITE = 0.25, 0.005
_RIGID = 0.05  # s: a mode that is shorter moves with the ground


def _mass_shares(modes: Modes) -> dict[str, Floats]:
    """Each mode's share of the inertia of the counted storeys, along each direction and in torsion.

    The inertia of a basement, a mast or a penthouse is left out, so its own mode has almost none.
    """
    structure, reduced = modes.structure, modes.reduced
    storeys, levels = structure.storeys, structure.points[:, 2]
    is_counted = levels > storeys.seismic_base + TOLERANCE
    if storeys.counted.stop < len(storeys):
        is_counted &= levels <= storeys.levels[storeys.counted][-1] + TOLERANCE
    masses, rigid = structure.masses.ravel(), structure.rigid_motions()
    counted_masses = masses * np.repeat(is_counted, 6)
    motions: dict[str, Floats] = {d: structure.heading(d) @ rigid[:2] for d in structure.directions}
    if len(motions) == 2:
        motions["torsion"] = rigid[3]
    has_mass = reduced.modal_masses > 0
    shares = {}
    for name, motion in motions.items():
        excited, carried = np.array([masses * motion, counted_masses * motion]) @ reduced.shapes.T
        effective = (excited * carried)[has_mass] / reduced.modal_masses[has_mass]
        shares[name] = effective / (counted_masses @ motion**2 or 1.0)
    return shares


def _completing_mode(shares: Floats, mass: float) -> int:
    """The first mode at which the cumulative share reaches `mass`, or else the last mode."""
    return int(np.append(shares.cumsum()[:-1] >= mass, True).argmax())


def fitted_modes(
    modes: Modes, shaken: Collection[Direction], is_mass_moved: bool, least_mass: float = 0.0
) -> tuple[FittedMode, ...]:
    """The governing mode of each direction that is shaken, and every other mode that matters.

    Args:
        modes: The modes of the bare frame.
        shaken: The directions along which the ground moves in some history.
        is_mass_moved: Whether there is an accidental eccentricity, which excites any torsion.
        least_mass: The share of the mass that a code asks the modes to hold in each direction.
    """
    shares = _mass_shares(modes)
    # The sum over both directions is the same for any axes in plan.
    sway = np.sum([shares[direction] for direction in shaken], axis=0)
    twists = shares.get("torsion", np.zeros(len(sway))) >= _LEAST_TWIST
    twists &= is_mass_moved | (sway >= _LEAST_TO_EXCITE)
    governing = {modes.governing(direction) for direction in shaken}
    completing = {_completing_mode(shares[d], least_mass) for d in shaken if least_mass}
    fitted = []
    for mode, share in enumerate(sway.tolist()):
        is_higher = mode > max(governing)
        matters = twists[mode] or share >= (_LEAST_HIGHER_SHARE if is_higher else _LEAST_SHARE)
        period = modes.period(mode)
        if mode in governing | completing or (matters and period >= _RIGID):
            period = period if mode in governing else max(period, _RIGID)
            _, motion = max((own[mode], name) for name, own in shares.items())
            fitted.append(FittedMode(mode + 1, period, motion, is_higher))
    return tuple(fitted)
