"""The records of a project: generated or given, scaled, and checked against the spectrum."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from fivestep_core.arrays import Floats
from fivestep_core.constants import GRAVITY, Direction
from fivestep_core.cores import side_by_side
from fivestep_core.errors import InputError, raise_problems
from fivestep_core.ledger import Note, Priority, warnings_in
from fivestep_core.motions.artificial import DampedTarget, RecordGenerator
from fivestep_core.motions.copies import Origin, distinct_count, mean_weights, record_origins
from fivestep_core.motions.motion import Record
from fivestep_core.motions.orientation import pairs_to_exchange
from fivestep_core.motions.response_spectrum import response_spectrum
from fivestep_core.motions.scaling import Fit, FitRule
from fivestep_core.motions.selection import select_records
from fivestep_core.notices import Forecast
from fivestep_core.spectra import Spectrum, TableSpectrum
from interop.records.reader import record_doubts
from verification.project.counted_records import (
    copy_warnings,
    dropped_component_notes,
    library_candidates,
    listed_records,
)
from verification.project.damped_records import (
    damped_fit_warnings,
    damped_target,
    unmatched_warning,
)
from verification.project.fit_range import FittedMode, RangeModes, fit_rule
from verification.project.project import Project

RECORDS_FOR_A_MEAN = 7
_STRONGEST_PLATEAU = 3.0  # g
_TOO_STRONG = 3.5  # times the target; records that were chosen for it stay well below this
# By the way that a pair is combined: the ratio of the mean to the target that is worth a warning.
_NOTABLE_CREST = {"mean": 1.3, "rotd100": 1.6, "srss": _TOO_STRONG}

RecordKind = Literal["recorded", "artificial"]


@dataclass(frozen=True)
class RecordSet:
    """The scaled records of a direction, with their fit to the spectrum.

    Attributes:
        records: The records as they are applied, the recorded ones first.
        fits: The fit at 5 % damping of each kind of record in the set. Each kind has a rule of its
            own.
        notes: What was assumed, and any warnings.
        damping: The damping ratio of `damped_fit`.
        damped_fit: The fit to the code's damped spectrum, if the records were made to match it.
        range_modes: The modes that set the range of the fits.
    """

    records: tuple[Record, ...]
    fits: Mapping[RecordKind, Fit]
    notes: tuple[Note, ...]
    damping: float | None = None
    damped_fit: Fit | None = None
    range_modes: RangeModes = field(default_factory=RangeModes)

    @property
    def fit(self) -> Fit:
        """The fit of the kind of record that breaks its rule, or else has the smallest margin."""
        return max(
            self.fits.values(),
            key=lambda fit: (not fit.met, fit.is_too_strong, round(fit.shortfall, 6)),
        )

    def called(self, kind: RecordKind) -> str:
        """The name of one kind of record in a sentence.

        It is "records" or, in a mixed set, a name such as "artificial motions".
        """
        return _called(kind, len(self.fits) > 1)

    def scaled(self, factor: float) -> RecordSet:
        """The set for a spectrum that is `factor` times as strong."""
        fits = {
            kind: replace(fit, target=factor * fit.target, spectra=factor * fit.spectra)
            for kind, fit in self.fits.items()
        }
        records = tuple(record.scaled(factor) for record in self.records)
        return RecordSet(records, fits, (), range_modes=self.range_modes)

    @cached_property
    def origins(self) -> dict[str, Origin]:
        """By the name of each record: which record of the set it is a copy of, if any."""
        return dict(zip(self.names, record_origins(self.records), strict=True))

    @property
    def count(self) -> int:
        """The number of records, with the copies of each counted once."""
        return distinct_count(self.origins.values())

    @property
    def statistic(self) -> str:
        """The statistic that the codes judge by: the mean, or with few records the worst."""
        return "mean" if self.count >= RECORDS_FOR_A_MEAN else "worst"

    @property
    def names(self) -> tuple[str, ...]:
        """The records' names, no two alike."""
        return tuple(record.name for record in self.records)


def usual_count(project: Project) -> int:
    """How many records are generated or chosen, unless the project says."""
    return max(RECORDS_FOR_A_MEAN, project.rules.least_records if project.rules else 0)


def generated_count(project: Project) -> int:
    """How many artificial records the project has."""
    if project.motions.generate is not None:
        return project.motions.generate
    return 0 if project.has_recorded_motions else usual_count(project)


def _called(kind: RecordKind, is_mixed: bool) -> str:
    return f"{kind} motions" if is_mixed else "records"


def _ordinates(project: Project, record: Record, periods: ArrayLike) -> Floats:
    """The 5 % spectrum by which a record is scaled to a PGA or an Sa, in m/s2.

    Under a code it is the geometric mean of a pair, so that the order of the two does not matter.
    """
    motions = record.components if project.code is not None else (record.along,)
    spectra = [response_spectrum(motion, periods) for motion in motions]
    return np.asarray(np.prod(spectra, axis=0) ** (1 / len(spectra)))


def _with_distinct_names(records: list[Record]) -> list[Record]:
    """The records with distinct names.

    A shared name gets the record's position, so that a reader can tell them apart.
    """
    while True:
        counts = Counter(record.name for record in records)
        if len(counts) == len(records):
            return records
        records = [
            replace(record, along=replace(record.along, name=f"{record.name} ({number})"))
            if counts[record.name] > 1
            else record
            for number, record in enumerate(records, start=1)
        ]


def target_spectrum(project: Project) -> Spectrum:
    """The project's spectrum or, if it has none, the mean of its records' 5 % spectra."""
    if project.spectrum is not None:
        return project.spectrum
    options = project.motions
    unscaled = options.scale_to == "none" or options.pga is not None
    if not project.records or options.generate or not unscaled:
        raise InputError("A [spectrum] is needed to size dampers and to generate or scale records.")
    periods = np.concatenate([[0.0], np.geomspace(0.02, 12.0, 280)])
    records = listed_records(project)
    spectra = np.array([_ordinates(project, record, periods) for record in records])
    if options.pga:
        spectra *= options.pga / spectra[:, :1]
    weights = mean_weights(record_origins(records))
    ordinates = tuple(np.average(spectra, axis=0, weights=weights).tolist())
    return TableSpectrum(
        tuple(periods.tolist()), ordinates, name="the mean of the records' spectra"
    )


def _generated(
    project: Project, spectrum: Spectrum, longest_period: float, damped: DampedTarget | None
) -> list[Record]:
    options, count = project.motions, generated_count(project)
    if count == 0:
        return []
    matched = damped if options.match_damped else None
    generator = RecordGenerator(spectrum, longest_period, options.duration, matched)
    suffixes = ("", " across")[: options.components if project.is_spatial else 1]
    forecast = Forecast(f"Generating {count} records of {options.duration:g} s")

    def generate(number: int) -> Record:
        motions = (
            generator.generate(f"artificial {number}{suffix}", (options.seed, number, side))
            for side, suffix in enumerate(suffixes)
        )
        return Record(*motions)

    records = []
    for record in side_by_side(generate, range(1, count + 1)):
        records.append(record)
        forecast.update(len(records) / count)
    return records


def _unit_doubts(records: list[Record], fit: Fit) -> list[Note]:
    """Warnings of records that are many times the target.

    That happens when values in m/s2 or cm/s2 are read as g.
    """
    ratios = fit.typical_ratios
    doubted = [at for at in np.argsort(-ratios) if ratios[at] > _TOO_STRONG]
    if not doubted:
        return []
    others = f" So are {len(doubted) - 1} more." if len(doubted) > 1 else ""
    text = (
        f'Check the units: record "{records[doubted[0]].name}" is about '
        f"{ratios[doubted[0]]:.3g} times the target spectrum.{others} Values in m/s2 that are "
        "taken for g are 9.8 times too strong, and values in cm/s2 980 times."
    )
    return [Note("warning", text, priority=Priority.GRAVE)]


def _factors(
    project: Project, kind: RecordKind, records: list[Record], fit: Fit, at: tuple[float, float]
) -> tuple[Floats, list[Note]]:
    """The scale factors for the records of one kind, and notes on them.

    `at` is a period in s, and the target's ordinate there.
    """
    options, ones = project.motions, np.ones(len(records))
    if options.scale_to in ("pga", "sa"):
        period, target = at
        return target / np.array([_ordinates(project, r, period)[0] for r in records]), []
    if options.scale_to == "spectrum":
        return fit.matching_factors(), []
    if kind == "artificial" and not fit.met:
        text = f"The generated records are scaled by {fit.shortfall:.3f} to meet the spectrum."
        return fit.shortfall * ones, [Note("assumed", text)]
    is_left_to_code = project.code is not None and "scale_to" not in options.model_fields_set
    if kind == "recorded" and is_left_to_code and (fit.is_too_strong or not fit.met):
        text = (
            "The listed records do not meet the code's rule as they are, so they are scaled to "
            "meet it."
        )
        return fit.matching_factors(), [Note("assumed", text)]
    return ones, []


def _fit_warnings(project: Project, called: str, fit: Fit, ends: RangeModes) -> Iterator[Note]:
    span = f"between {fit.rule.low:.2g} and {fit.rule.high:.2g} s"
    if not fit.met and project.spectrum is not None:
        remedy = 'scale_to = "spectrum" under [motions] scales them'
        if project.library:
            remedy = "Add stronger ones to the library, or widen scale_limits under [motions]"
        text = (
            f"The {called} are weaker than the code asks: their mean spectrum falls to "
            f"{fit.lowest_ratio:.0%} of the target {span}, and they would need a further factor of "
            f"{fit.shortfall:.2f}. {ends}. {remedy}."
        )
        yield Note("warning", text)
    elif fit.highest_ratio > _NOTABLE_CREST[fit.rule.combination]:
        text = f"The {called}' mean spectrum reaches {fit.highest_ratio:.0%} of the target {span}."
        yield Note("warning", text)


def _scaled_set(
    project: Project,
    kinds: Mapping[RecordKind, tuple[list[Record], Fit]],
    ends: RangeModes,
    at: tuple[float, float],
) -> RecordSet:
    """The records as one scaled set.

    Each kind is scaled and judged by its own rule, so that neither makes up for the other.
    """
    scaled: list[Record] = []
    fits, notes = {}, []
    for kind, (records, fit) in kinds.items():
        factors, assumed = _factors(project, kind, records, fit, at)
        scaled += map(Record.scaled, records, factors.tolist())
        fits[kind] = fit.scaled(factors)
        called = _called(kind, len(kinds) > 1)
        notes += [*assumed, *_fit_warnings(project, called, fits[kind], ends)]
        if project.spectrum is not None:
            notes += _unit_doubts(records, fits[kind])
    if (count := distinct_count(record_origins(scaled))) < 3:
        notes.append(Note("warning", f"Codes ask for at least 3 records; this run has {count}."))
    notes += copy_warnings(scaled)
    notes += [note for record in scaled for m in record.components for note in record_doubts(m)]
    verticals = (record.vertical for record in scaled if record.vertical is not None)
    notes += [note for m in verticals for note in record_doubts(m, acts_sideways=False)]
    return RecordSet(tuple(scaled), fits, tuple(notes), range_modes=ends)


def _check_options(project: Project) -> None:
    options, problems = project.motions, []
    of_library = {"select", "scale_limits", "per_event"}
    if project.library and (project.records or options.generate):
        problems.append(
            "a library cannot be used together with records or generate. Remove the library, or "
            "remove those keys."
        )
    elif project.library and options.scale_to not in ("none", "spectrum"):
        problems.append("records from a library are scaled to the spectrum. Remove scale_to.")
    elif not project.library and options.model_dump(include=of_library, exclude_defaults=True):
        problems.append("select, scale_limits and per_event need a library to choose from.")
    raise_problems(f"[motions]: {problem}" for problem in problems)


def _from_library(
    project: Project, spectrum: Spectrum, rule: FitRule
) -> tuple[list[Record], list[Note]]:
    """The chosen records, scaled, and any warnings about the library."""
    options = project.motions
    library, notes = library_candidates(project)
    events = [record.event.casefold() or number for number, record in enumerate(library)]
    fit = Fit.of(library, spectrum, rule)
    count = options.select or usual_count(project)
    try:
        chosen, factors = select_records(
            fit, events, count, options.scale_limits, options.per_event
        )
    except InputError as error:
        raise InputError(*error.problems, *warnings_in(notes)).within("[motions]") from None
    pairs = zip(chosen, factors.tolist(), strict=True)
    records = [library[number].scaled(factor) for number, factor in pairs]
    if project.rules and "record_directions" in project.rules.citations and not options.near_fault:
        for number in pairs_to_exchange(records, rule):
            first, second = records[number].components
            records[number] = replace(records[number], along=second, across=first)
    return records, notes


def prepare_records(
    project: Project,
    spectrum: Spectrum,
    periods: Mapping[Direction, float],
    damping: float | None = None,
    modes: tuple[FittedMode, ...] = (),
) -> dict[Direction, RecordSet]:
    """The records of each direction. They share one set unless it is scaled to Sa(T1).

    Args:
        project: The project, with its records or library and the options for them.
        spectrum: The target, at 5 % damping.
        periods: The governing period of each direction, in s.
        damping: The design's damping ratio, at which artificial records are matched or judged.
        modes: The modes that the range of the fit must cover. By default, the modes at `periods`.
    """
    _check_options(project)
    modes = modes or tuple(FittedMode(1, period, d) for d, period in periods.items())
    recorded_rule, ends = fit_rule(
        project, spectrum, modes, is_recorded=not project.motions.matched
    )
    rule, _ = fit_rule(project, spectrum, modes, is_recorded=False)
    damped = damped_target(project, spectrum, damping)
    generated = _generated(project, spectrum, rule.high, damped)
    recorded, input_notes = listed_records(project), list(dropped_component_notes(project))
    if project.library:
        recorded, library_notes = _from_library(project, spectrum, recorded_rule)
        input_notes += library_notes
        project = replace(project, motions=project.motions.model_copy(update={"scale_to": "none"}))
    if not (records := _with_distinct_names([*recorded, *generated])):
        raise InputError("There are no records: list some under [motions], or generate some.")
    by_kind: dict[RecordKind, tuple[list[Record], FitRule]] = {
        "recorded": (records[: len(recorded)], recorded_rule),
        "artificial": (records[len(recorded) :], rule),
    }
    kinds = {
        kind: (own, Fit.of(own, spectrum, own_rule, mean_weights(record_origins(own))))
        for kind, (own, own_rule) in by_kind.items()
        if own
    }

    def scaled_at(period: float) -> RecordSet:
        at = period, project.motions.pga or float(spectrum(period))
        record_set = _scaled_set(project, kinds, ends, at)
        record_set = replace(record_set, notes=(*input_notes, *record_set.notes))
        if not generated or damped is None:
            return record_set
        artificial = record_set.records[-len(generated) :]
        if not project.motions.match_damped:
            return replace(record_set, notes=(*record_set.notes, unmatched_warning(damped.damping)))
        grid = rule.periods()
        damped_fit = Fit.damped(artificial, rule, grid, damped.ordinates(grid), damped.damping)
        notes = (*record_set.notes, *damped_fit_warnings(damped_fit, damped.damping))
        return replace(record_set, notes=notes, damping=damped.damping, damped_fit=damped_fit)

    if project.motions.scale_to == "sa":
        return {direction: scaled_at(period) for direction, period in periods.items()}
    return dict.fromkeys(periods, scaled_at(0.0))


def spectrum_doubts(spectrum: Spectrum) -> list[Note]:
    """A warning if a spectrum is stronger than any code's.

    That happens when values in m/s2 or cm/s2 are read as g.
    """
    if spectrum.plateau <= _STRONGEST_PLATEAU * GRAVITY:
        return []
    text = (
        f"Check the units: the spectrum ({spectrum.name}) peaks at {spectrum.plateau / GRAVITY:.3g}"
        " g, which hardly any site reaches. Are its values in m/s2 or cm/s2, and not in g?"
    )
    return [Note("warning", text, priority=Priority.GRAVE)]
