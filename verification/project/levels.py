"""The hazard levels of a project, the design one among them, and their records."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, Protocol, TypeVar, cast

from fivestep_core.codes import DEVICE_RULES, code_of_spectrum
from fivestep_core.codes.acceptance import Acceptance, CodeLevel, is_same_name
from fivestep_core.codes.rules import DeviceRules
from fivestep_core.constants import Direction
from fivestep_core.errors import InputError, listed
from fivestep_core.ledger import Note
from fivestep_core.spectra import Spectrum
from verification.project.counted_records import as_records
from verification.project.fit_range import FittedMode
from verification.project.options import Targets
from verification.project.project import Project
from verification.project.records import RecordSet, prepare_records
from verification.project.under_code import code_basis

_USUAL_NAME = "design"
_BARE_KEY = re.compile(r"[A-Za-z0-9_-]+")  # any other key of TOML is quoted


class _Sized(Protocol):
    """A design, as far as a level is measured against it."""

    @property
    def project(self) -> Project: ...
    @property
    def spectrum(self) -> Spectrum: ...
    @property
    def periods(self) -> Mapping[Direction, float]: ...
    @property
    def damping(self) -> float: ...
    @property
    def fitted_modes(self) -> tuple[FittedMode, ...]: ...


_Design = TypeVar("_Design", bound=_Sized)


@dataclass(frozen=True)
class Level:
    """One hazard level, as it is run.

    Attributes:
        name: The project's or the code's name for the level. The design level's name is "design",
            unless it is named.
        spectrum: The spectrum at 5 % damping.
        factor: The factor on the design level's records; None if the level has records of its own.
        targets: The targets that are judged at this level.
        rates_devices: Whether the schedule is taken from this level.
        is_judged: False for the MCE that is added only to rate the devices of a project that
            names no code. That level keeps the design level's time steps, which are not checked
            there. The structure must stand and keep within its capacities at it, as at any level.
        is_design: Whether it is the level at which the dampers are sized.
        is_named: False for a design level that the project gives no name.
        is_added: Whether it is the MCE that the project does not list.
        of_code: The code's level that this one stands for, if any.
    """

    name: str
    spectrum: Spectrum
    factor: float | None
    targets: Targets
    rates_devices: bool
    is_judged: bool = True
    is_design: bool = False
    is_named: bool = True
    is_added: bool = False
    of_code: CodeLevel | None = None

    @property
    def acceptance(self) -> Acceptance:
        """What the project's code accepts at this level, besides any targets."""
        return self.of_code.acceptance if self.of_code else Acceptance()

    @property
    def label(self) -> str:
        """The prefix of the level's checks in a list.

        It is the level's name, or empty for an unnamed design level.
        """
        return self.name if self.is_named else ""

    @property
    def title(self) -> str:
        """The level's name in a sentence, such as "SLC" or "the design level"."""
        return self.label or "the design level"

    @property
    def targets_table(self) -> str:
        """Where the project file holds the level's targets, in words for a message."""
        if self.is_design:
            return "under [targets]"
        key = self.name if _BARE_KEY.fullmatch(self.name) else json.dumps(self.name)
        new = f", a new table with factor = {self.factor:g}" if self.is_added else ""
        return f"in the targets of [levels.{key}]{new}"

    def is_called(self, name: str | None) -> bool:
        """Whether the level has this code name, such as "SLC", in any letter case."""
        own = self.of_code.name if self.of_code else self.name
        return name is not None and is_same_name(own, name)

    def judging(self, design: _Design) -> _Design:
        """The same design, with this level's targets."""
        project = replace(design.project, targets=self.targets)
        return cast(_Design, replace(cast(Any, design), project=project))

    def strength(self, design: _Sized) -> float:
        """The smallest ratio of this spectrum to the design spectrum, at the governing periods."""
        periods = list(design.periods.values())
        return float((self.spectrum(periods) / design.spectrum(periods)).min())


def device_rules(project: Project, spectrum: Spectrum) -> DeviceRules:
    """The rules that the schedule follows: those that are named, or the code's or spectrum's."""
    own = (project.rules or code_of_spectrum(spectrum)).devices
    if project.code and project.code.limit_states and own.level not in project.code.limit_states:
        own = replace(own, level=None)
    named = project.schedule.code or own.name
    return own if named == own.name else DEVICE_RULES[named]


def code_levels(project: Project, spectrum: Spectrum, height: float = 0.0) -> tuple[CodeLevel, ...]:
    """The hazard levels that a project's code names. `height` is the roof's, in m."""
    code = project.rules
    return () if code is None else code.levels(code_basis(project, spectrum, height))


def _device_level_name(
    project: Project, rules: DeviceRules, declared: Sequence[CodeLevel]
) -> str | None:
    marked = [name for name, level in project.levels.items() if level.devices]
    if len(marked) > 1:
        raise InputError(
            f"[levels]: only one level may have devices = true, but {listed(marked)} have it."
        )
    usual = CodeLevel(rules.level or "", "", {})
    wanted = next((level for level in declared if level.name == rules.level), usual)
    named = [name for name in project.levels if wanted.is_called(name)]
    return next(iter(marked + named), None)


def _design_level(project: Project, spectrum: Spectrum, others: Sequence[Level]) -> Level:
    taken = {level.name.strip().casefold(): level for level in others}
    given = (project.design_level or "").strip()
    if given and given.casefold() in taken:
        other = "another hazard level"
        if taken[given.casefold()].is_added:
            other = "the level that ASCE 7 adds, at mce_factor times this spectrum"
        raise InputError(
            f'[spectrum] name: "{given}" is the name of {other}. Give the design level a name of '
            "its own."
        )
    name = given or _USUAL_NAME
    while name.casefold() in taken:
        name += " (main)"
    rates = not any(level.rates_devices for level in others)
    return Level(name, spectrum, 1.0, project.targets, rates, is_design=True, is_named=bool(given))


def _recognised(
    project: Project, levels: Sequence[Level], declared: Sequence[CodeLevel]
) -> Iterator[Level]:
    """Each level, matched by name with a level of the code.

    If no level is called MCE, the level for devices counts as the MCE.
    """
    rules = project.rules.devices if project.rules else None
    mce = rules.level if rules and rules.level_is_mce else None
    lacks_mce = not any(level.is_called(mce) for level in levels)
    for level in levels:
        stands_in = lacks_mce and level.rates_devices and not level.is_design
        name = mce if mce and stands_in else level.name
        yield replace(level, of_code=next((own for own in declared if own.is_called(name)), None))


def hazard_levels(project: Project, spectrum: Spectrum, height: float = 0.0) -> dict[str, Level]:
    """The hazard levels by name: the design level, the project's others, and any added MCE.

    ASCE 7's MCE is added if the devices need it. `height` is that of the roof above the seismic
    base, in m. Some codes' limits depend on it.
    """
    rules, declared = device_rules(project, spectrum), code_levels(project, spectrum, height)
    for_devices = _device_level_name(project, rules, declared)
    others = [
        Level(
            name=name,
            spectrum=level.spectrum or spectrum.scaled(level.factor or 1.0),
            factor=level.factor,
            targets=level.targets,
            rates_devices=name == for_devices,
        )
        for name, level in project.levels.items()
    ]
    if for_devices is None and rules.level and rules.level_is_mce:
        factor, has_code = project.asce7.mce_factor, project.code is not None
        mce = spectrum.scaled(factor)
        others.append(Level(rules.level, mce, factor, Targets(), True, has_code, is_added=True))
    levels = [_design_level(project, spectrum, others), *others]
    return {level.name: level for level in _recognised(project, levels, declared)}


def level_records(
    design: _Sized, level: Level, at_design: Mapping[Direction, RecordSet]
) -> dict[Direction, RecordSet]:
    """A level's records by direction, given those of the design level."""
    if level.is_design:
        return dict(at_design)
    if level.factor is not None:
        return {direction: records.scaled(level.factor) for direction, records in at_design.items()}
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
    record_sets = prepare_records(
        project, level.spectrum, design.periods, design.damping, design.fitted_modes
    )

    def own_notes(direction: Direction) -> tuple[Note, ...]:
        own = (
            n
            for n in (*notes, *record_sets[direction].notes)
            if n not in at_design[direction].notes
        )
        return tuple(replace(note, text=f'At level "{level.name}": {note.text}') for note in own)

    return {
        direction: replace(records, notes=own_notes(direction))
        for direction, records in record_sets.items()
    }
