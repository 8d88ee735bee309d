"""The hazard levels of a design beside its own, and their records."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace

from fivestep_core.constants import Direction
from fivestep_core.errors import InputError, listed
from fivestep_core.ledger import Note
from fivestep_core.spectra import Spectrum
from verification.design.design import Design
from verification.project.options import Targets
from verification.project.records import RecordSet, as_records, prepare_records


@dataclass(frozen=True)
class Level:
    """One hazard level, as it is run.

    Attributes:
        name: The project's, or the code's.
        spectrum: At 5 % damping.
        factor: On the design level's records; None if it has records of its own.
        targets: What is judged at it.
        rates_devices: Whether the schedule is taken from it.
        is_judged: Whether it has checks of its own. It has none where it is there only to rate
            the devices of a project that names no code.
    """

    name: str
    spectrum: Spectrum
    factor: float | None
    targets: Targets
    rates_devices: bool
    is_judged: bool = True

    def judging(self, design: Design) -> Design:
        """The same design, with this level's targets."""
        return replace(design, project=replace(design.project, targets=self.targets))

    def strength(self, design: Design) -> float:
        """Its spectrum over the design one: the least at any governing period."""
        periods = list(design.periods.values())
        return float((self.spectrum(periods) / design.spectrum(periods)).min())


def _device_level_name(design: Design) -> str | None:
    levels, by_code = design.project.levels, design.device_rules.level
    marked = [name for name, level in levels.items() if level.devices]
    if len(marked) > 1:
        raise InputError(f"[levels]: only one may have devices = true, and not {listed(marked)}.")
    named = [name for name in levels if name.strip().upper() == by_code]
    return next(iter(marked + named), None)


def hazard_levels(design: Design) -> list[Level]:
    """The project's, and ASCE 7's MCE if the devices are rated at that and it names none."""
    project = design.project
    rules = design.device_rules
    for_devices = _device_level_name(design)
    levels = [
        Level(
            name=name,
            spectrum=level.spectrum or design.spectrum.scaled(level.factor or 1.0),
            factor=level.factor,
            targets=level.targets,
            rates_devices=name == for_devices,
        )
        for name, level in project.levels.items()
    ]
    if for_devices is None and rules.level and rules.level_is_mce:
        factor = project.asce7.mce_factor
        spectrum = design.spectrum.scaled(factor)
        levels.append(
            Level(rules.level, spectrum, factor, Targets(), True, project.code is not None)
        )
    return levels


def missing_device_level(design: Design) -> str | None:
    """The name of the level that the devices' code rates them at, if the project lacks it."""
    is_there = any(level.rates_devices for level in hazard_levels(design))
    return None if is_there else design.device_rules.level


def level_records(
    design: Design, level: Level, at_design: Mapping[Direction, RecordSet]
) -> dict[Direction, RecordSet]:
    """A level's records by direction, given those of the design level."""
    if level.factor is not None:
        return {direction: one.scaled(level.factor) for direction, one in at_design.items()}
    project, notes = design.project, []
    if project.records or project.motions.pga is not None:
        # The records may be left as they are, so they first follow the change of spectrum.
        periods = list(design.periods.values())
        factor = float((level.spectrum(periods) / design.spectrum(periods)).max())
        pga = project.motions.pga and factor * project.motions.pga
        project = replace(
            project,
            records=[record.scaled(factor) for record in as_records(project.records)],
            motions=project.motions.model_copy(update={"pga": pga}),
        )
        text = (
            f"The records are first multiplied by {factor:.3f}, the ratio of its spectrum to the "
            "design one at the governing period."
        )
        notes.append(Note("assumed", text))
    found = prepare_records(project, level.spectrum, design.periods, design.damping)

    def own_notes(direction: Direction) -> tuple[Note, ...]:
        own = (n for n in (*notes, *found[direction].notes) if n not in at_design[direction].notes)
        return tuple(replace(note, text=f'At level "{level.name}": {note.text}') for note in own)

    return {direction: replace(one, notes=own_notes(direction)) for direction, one in found.items()}
