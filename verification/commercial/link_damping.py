"""The damping of a modal history whose modes have gaps or hooks at their effective stiffness."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from fivestep_core.damping import InherentDamping, rayleigh_damping
from fivestep_core.frame.model import Spring
from fivestep_core.ledger import Note
from fivestep_core.loading.cases import HistoryCase
from fivestep_core.structure.structure import Structure
from verification.analysis.execution.runner import Runner
from verification.analysis.links_at_rest import OPEN_SHARE
from verification.analysis.modal import analyse_modes

RAYLEIGH_FOR_MODAL = Note(
    "warning",
    "The case damps modes in which its gaps, hooks or elastic curves have their effective "
    "stiffness. Here it has Rayleigh damping, with that ratio in the longest of those modes and in "
    "the one that completes 90 % of the mass.",
)


def _effective(spring: Spring) -> Spring:
    if not spring.curves or spring.effective_stiffness is None:
        return spring
    pairs = zip(spring.effective_stiffness, spring.stiffness, strict=True)
    return replace(spring, stiffness=tuple(own or OPEN_SHARE * whole for own, whole in pairs))


def damping_of_effective_modes(
    case: HistoryCase, structure: Structure, runner: Runner
) -> InherentDamping | None:
    """The Rayleigh damping that matches a case's modal damping, with effective link stiffness.

    None if the case's modes are the structure's own, in which every gap is closed.
    """
    springs = tuple(map(_effective, structure.frame.springs))
    if springs == structure.frame.springs or not structure.directions:
        return None
    modes = analyse_modes(
        replace(structure, frame=replace(structure.frame, springs=springs)), runner
    )
    shortest = min(modes.period(modes.last_significant(d)) for d in structure.directions)
    ratio = float(case.damping.ratios(np.array([modes.period(0)]))[0])
    return rayleigh_damping(ratio, (modes.period(0), shortest))
