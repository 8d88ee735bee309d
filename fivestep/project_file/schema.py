"""The keys of project.toml."""

from __future__ import annotations

from typing import Annotated, Any, Literal, get_args

from pydantic import BeforeValidator, Field

from fivestep_core.frame.script import ScriptAxis
from interop.dxf.layers import Role
from verification.project.option_values import AnyCase, Bays, Label, Positive, Seconds, quantity
from verification.project.options import (
    AnalysisOptions,
    Asce7Options,
    CodeOptions,
    DesignOptions,
    MotionOptions,
    Options,
    ReportOptions,
    ScheduleOptions,
    Targets,
    TuningOptions,
)

Level = Annotated[float, Field(allow_inf_nan=False), quantity("length")]


class UnitsTable(Options):
    """[units]: for values and columns that carry none."""

    length: str | None = None
    force: str | None = None
    mass: str | None = None
    stress: str | None = None


class FrameTable(Options):
    """[frame]: the model, and how to read it."""

    path: str = "."
    storeys: tuple[Level, ...] = ()
    storey_names: tuple[tuple[Label, Level], ...] = ()
    base: Level | None = None
    roof: Level | None = None
    sections: str | None = None  # in place of an ETABS model's own
    up: Annotated[ScriptAxis, AnyCase] | None = None  # of a script
    script_units: tuple[str, str] | None = None  # its length and force, if not those of [units]
    allow_unsupported: bool = False
    warnings: tuple[str, ...] = ()  # carried over from the model that the tables were made from
    origin: str | None = None  # that model, if it is SAP2000's or ETABS's
    # Those that its project gave in place of its own, each with the values of a `GivenSection`.
    origin_sections: tuple[tuple[str, str, tuple[float, ...], float, float], ...] = ()


class DrawingTable(Options):
    """[drawing]: what a DXF file cannot say itself."""

    sections: str | None = None
    floors: str | None = None
    up: Annotated[Literal["y", "z"], AnyCase] | None = None
    snap: Annotated[Positive, quantity("length")] | None = None


class LayerEntry(Options):
    """One entry of [layers]: what the figures on a layer stand for."""

    role: Annotated[Role, AnyCase] = "member"
    section: Label | None = None
    angle: Annotated[float, Field(allow_inf_nan=False), quantity("angle")] = 0.0
    release: str = ""
    support: str = "fixed"
    mass_per_area: Annotated[Positive, quantity("mass per area")] | None = None


def _as_layer(value: Any) -> Any:
    """A layer's entry from a bare word: a role, a kind of support, or else a section's name."""
    if not isinstance(value, str):
        return value
    if value.lower() in ("fixed", "pinned"):
        return {"role": "support", "support": value}
    return {"role": value} if value.lower() in get_args(Role) else {"section": value}


class DampersTable(Options):
    """[dampers]: a table of dampers, or the bays to put them in."""

    path: str | None = None
    bays: Bays = ()


class _Spectrum(Options):
    code: str
    example: bool = False


InG = Annotated[Positive, Field(le=5)]


class NtcTable(_Spectrum):
    """[spectrum] by NTC 2018."""

    ag: Annotated[InG, Field(le=1.5)]
    f0: Positive
    tc_star: Seconds
    soil: str
    topography: str = "T1"


class Ec8Table(_Spectrum):
    """[spectrum] by EN 1998-1."""

    ag: Annotated[InG, Field(le=1.5)]
    soil: str
    type: Literal[1, 2] = 1
    importance: Positive = 1.0
    s: Positive | None = None
    tb: Seconds | None = None
    tc: Seconds | None = None
    td: Seconds | None = None


class Asce7Table(_Spectrum):
    """[spectrum] by ASCE 7."""

    sds: InG
    sd1: InG
    tl: Seconds = 8.0


class Asce41Table(_Spectrum):
    """[spectrum] by ASCE 41."""

    sxs: InG
    sx1: InG
    tl: Seconds = 8.0


class SpectrumFileTable(_Spectrum):
    """[spectrum] from a table."""

    file: str


SPECTRUM_TABLES: dict[str, type[_Spectrum]] = {
    "ntc": NtcTable,
    "ec8": Ec8Table,
    "asce7": Asce7Table,
    "asce41": Asce41Table,
    "table": SpectrumFileTable,
}


class RecordEntry(Options):
    """One entry of recorded motions in [motions].

    `file` may be a pattern. `pair` is the component that acts across the direction verified, and
    `vertical` is the vertical component.
    """

    file: str
    pair: str | None = None
    scale: Annotated[float, Field(allow_inf_nan=False)] = 1.0
    units: str | None = None
    dt: Seconds | None = None
    channel: Annotated[int, Field(ge=1)] | None = None
    pair_channel: Annotated[int, Field(ge=1)] | None = None
    event: Label = ""
    vertical: str | None = None
    vertical_channel: Annotated[int, Field(ge=1)] | None = None


def _as_entries(value: Any) -> Any:
    items = [value] if isinstance(value, str) else value
    if not isinstance(items, list):
        return value
    return [{"file": item} if isinstance(item, str) else item for item in items]


class MotionsTable(MotionOptions):
    """[motions]: the options, and the files of recorded motions."""

    records: Annotated[tuple[RecordEntry, ...], BeforeValidator(_as_entries)] = ()
    # Each entry is a folder, or else files as under `records`.
    library: Annotated[tuple[RecordEntry, ...], BeforeValidator(_as_entries)] = ()


class LevelTable(Options):
    """One entry of [levels]. Its spectrum needs only the keys that differ from [spectrum]."""

    factor: Annotated[Positive, Field(le=10)] | None = None
    spectrum: dict[str, Any] | None = None
    devices: bool = False
    targets: Targets = Field(default_factory=Targets)


class CompareTable(Options):
    """[compare]: another program's result files."""

    results: tuple[str, ...] = ()


class ProjectFile(Options):
    """All the tables of a project file."""

    format: Literal[1] = 1
    units: UnitsTable = Field(default_factory=UnitsTable)
    frame: FrameTable = Field(default_factory=FrameTable)
    drawing: DrawingTable = Field(default_factory=DrawingTable)
    layers: dict[str, Annotated[LayerEntry, BeforeValidator(_as_layer)]] = Field(
        default_factory=dict
    )
    dampers: DampersTable = Field(default_factory=DampersTable)
    spectrum: dict[str, Any] | None = None  # its keys depend on its code
    code: CodeOptions | None = None
    levels: dict[str, LevelTable] = Field(default_factory=dict)
    design: DesignOptions = Field(default_factory=DesignOptions)
    motions: MotionsTable = Field(default_factory=MotionsTable)
    analysis: AnalysisOptions = Field(default_factory=AnalysisOptions)
    targets: Targets = Field(default_factory=Targets)
    asce7: Asce7Options = Field(default_factory=Asce7Options)
    report: ReportOptions = Field(default_factory=ReportOptions)
    compare: CompareTable = Field(default_factory=CompareTable)
    schedule: ScheduleOptions = Field(default_factory=ScheduleOptions)
    tuning: TuningOptions = Field(default_factory=TuningOptions)
