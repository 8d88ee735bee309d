"""What vertical ground motion asks of a design: mass, a short time step, and every record."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from fivestep_core.ledger import Note
from fivestep_core.structure.structure import Structure
from fivestep_core.structure.vertical_mass import (
    ENOUGH_VERTICAL_MASS,
    vertical_mass_notes,
    vertical_mass_share,
)
from verification.analysis.modal import Modes
from verification.project.counted_records import as_records
from verification.project.project import Project
from verification.project.records import generated_count

_STEPS_PER_PERIOD = 20
_STATIC_PERIOD = 0.02  # s: a stiffer mode only follows the ground
_NOTABLE_MASS = 0.1  # of that in the heaviest vertical mode


def _which_have_vertical(project: Project) -> list[bool]:
    recorded = as_records([*project.records, *project.library])
    return [record.vertical is not None for record in recorded] + [False] * generated_count(project)


def is_shaken_vertically(project: Project) -> bool:
    """Whether any of a project's records has a vertical component."""
    return any(_which_have_vertical(project))


def covers_vertical_shaking(project: Project, structure: Structure) -> bool:
    """Whether every record has a vertical component, and the model has the mass to feel it."""
    which = _which_have_vertical(project)
    return any(which) and all(which) and vertical_mass_share(structure) >= ENOUGH_VERTICAL_MASS


def vertical_notes(project: Project, structure: Structure) -> Iterator[Note]:
    """The ledger's entries on a project's vertical components, if it has any."""
    if not any(which := _which_have_vertical(project)):
        return
    text = (
        "A vertical component has the scale factor of its record, and is not fitted to a vertical "
        "spectrum. Its positive values act upward, even when the record is reversed."
    )
    yield Note("assumed", text)
    if not all(which):
        text = (
            f"Only {sum(which)} of the {len(which)} records have a vertical component, so the "
            "results understate vertical shaking. Artificial records have none."
        )
        yield Note("warning", text)
    yield from vertical_mass_notes(structure)


def vertical_step(modes: Modes) -> float:
    """The longest time step, in s, that follows the modes which carry the vertical mass."""
    count = np.count_nonzero(modes.reduced.modal_masses)
    ratios = np.array([modes.mass_ratio(mode, "z") for mode in range(count)])
    if not ratios.max() > 1e-6:
        return np.inf
    last = int(np.flatnonzero(ratios >= _NOTABLE_MASS * ratios.max())[-1])
    return max(modes.period(last), _STATIC_PERIOD) / _STEPS_PER_PERIOD
