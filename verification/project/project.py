"""Everything that defines a verification."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from fivestep_core.building.bay_choice import GivenBay
from fivestep_core.codes import CODES
from fivestep_core.codes.rules import Code
from fivestep_core.errors import InputError, require_positive
from fivestep_core.frame.given_sections import GivenSection
from fivestep_core.frame.model import Frame
from fivestep_core.motions.motion import Motion, Record
from fivestep_core.spectra import Spectrum
from interop.display import UnitSystem
from verification.project.options import (
    AnalysisOptions,
    Asce7Options,
    CodeOptions,
    DesignOptions,
    MotionOptions,
    ReportOptions,
    ScheduleOptions,
    Targets,
    TuningOptions,
)


def _is_shaken_along(frame: Frame, axis: int) -> bool:
    """Whether the frame has mass that is free to move along X (0) or Y (1)."""
    freedom = ("ux", "uy")[axis]
    if freedom not in frame.active:
        return False
    free_nodes = (node for node in frame.nodes if freedom not in node.restraints)
    # The mass of floors and members acts along both axes, but that of a node may not.
    has_other_mass = any(floor.mass for floor in frame.floors) or any(
        section.mass_per_length for section in frame.sections
    )
    return any(has_other_mass or node.mass[axis] for node in free_nodes)


@dataclass(frozen=True, kw_only=True)
class HazardLevel:
    """An earthquake other than the design one. Give a factor or a spectrum.

    Attributes:
        factor: The factor on the design level's spectrum and records.
        spectrum: The level's own spectrum, for which records are generated, chosen or scaled again.
        devices: Whether the dampers are rated at this level. If no level has this set, they are
            rated at the level that the code names, such as "SLC" or "MCE".
        targets: What the verdict judges here. With or without targets, the frame must not collapse.
    """

    factor: float | None = None
    spectrum: Spectrum | None = None
    devices: bool = False
    targets: Targets = field(default_factory=Targets)

    def __post_init__(self) -> None:
        if (self.factor is None) == (self.spectrum is None):
            raise InputError("a hazard level needs a factor or a spectrum, and not both.")
        if self.factor is not None:
            require_positive(factor=self.factor)


class ModelOrigin(NamedTuple):
    """A SAP2000 or ETABS model, with the sections that its project gave in place of its own."""

    path: Path
    sections: tuple[GivenSection, ...] = ()


@dataclass(frozen=True)
class Project:
    """A frame, its hazard and the design choices. `dataclasses.replace` makes a variant.

    Attributes:
        frame: The building, with any dampers of its own.
        spectrum: The design spectrum. Without one, the mean spectrum of `records` is used.
        design: How the dampers are sized.
        bays: The bays to put dampers in, each a `BayChoice`, a dict of its keys, or a pair of
            names. With no bays and no dampers in the frame, a perimeter layout is proposed.
        records: Given ground motions, single or in pairs.
        motions: Which records are generated, and how all are scaled.
        analysis: How the histories are run.
        targets: What the verdict judges.
        asce7: What ASCE 7's procedures need to know.
        schedule: The factors on the dampers' demands.
        tuning: What `tune` may choose from.
        report: The report's title and units.
        compare: Another program's result files, for a section of the report.
        code: The code whose rules the histories follow. Without it, the run is not a code check.
        levels: Other hazard levels, by name.
        library: Recorded pairs to choose from, in place of `records`.
        design_level: A name for the level of `spectrum`, such as "BSE-1E".
        origin: The model from which `tune` made the frame's tables. `export` writes into it.
    """

    frame: Frame
    spectrum: Spectrum | None = None
    design: DesignOptions = field(default_factory=DesignOptions, kw_only=True)
    bays: Sequence[GivenBay] = field(default=(), kw_only=True)
    records: Sequence[Motion | Record] = field(default=(), kw_only=True)
    motions: MotionOptions = field(default_factory=MotionOptions, kw_only=True)
    analysis: AnalysisOptions = field(default_factory=AnalysisOptions, kw_only=True)
    targets: Targets = field(default_factory=Targets, kw_only=True)
    asce7: Asce7Options = field(default_factory=Asce7Options, kw_only=True)
    schedule: ScheduleOptions = field(default_factory=ScheduleOptions, kw_only=True)
    tuning: TuningOptions = field(default_factory=TuningOptions, kw_only=True)
    report: ReportOptions = field(default_factory=ReportOptions, kw_only=True)
    compare: Sequence[str | Path] = field(default=(), kw_only=True)
    code: CodeOptions | None = field(default=None, kw_only=True)
    levels: Mapping[str, HazardLevel] = field(default_factory=dict, kw_only=True)
    library: Sequence[Motion | Record] = field(default=(), kw_only=True)
    design_level: str | None = field(default=None, kw_only=True)
    origin: ModelOrigin | None = field(default=None, kw_only=True)

    @property
    def rules(self) -> Code | None:
        """The rules of the project's code and objective, if it names a code."""
        return None if self.code is None else CODES[self.code.name].under(self.code.objective)

    @property
    def lacks_r_and_cd(self) -> bool:
        """Whether the project follows ASCE 7, but does not state R and C_d for its drift limit."""
        is_asce7 = self.code is not None and self.code.name.startswith("asce7")
        return is_asce7 and not {"r", "cd"} <= self.asce7.model_fields_set

    @property
    def is_spatial(self) -> bool:
        """Whether shaking along either horizontal axis moves the frame."""
        return _is_shaken_along(self.frame, 0) and _is_shaken_along(self.frame, 1)

    @property
    def has_recorded_motions(self) -> bool:
        """Whether the project lists records, or has a library of them."""
        return bool(self.records or self.library)

    @property
    def has_round_sizes(self) -> bool:
        """Whether the project's dampers are grouped into sizes that can be ordered."""
        return bool(self.design.sizes or self.design.catalogue)

    @property
    def catalogue(self) -> Path | None:
        """The table of the sizes on offer, under whichever options it is given."""
        return self.design.catalogue or self.tuning.catalogue

    @property
    def order_units(self) -> UnitSystem:
        """The units in which sizes and ratings are rounded."""
        return self.schedule.units or self.report.units

    @property
    def title(self) -> str:
        """The report's title, or else the frame's name."""
        return self.report.title or self.frame.name
