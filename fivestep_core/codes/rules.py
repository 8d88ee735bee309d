"""The types that hold a code's rules, and what is known of their sources."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from enum import StrEnum
from typing import Literal, NamedTuple

from fivestep_core.arrays import Floats
from fivestep_core.codes.acceptance import Basis, CodeLevel
from fivestep_core.codes.existing.member_rules import MemberRules
from fivestep_core.motions.scaling import FitRule
from fivestep_core.spectra import Spectrum

RuleName = Literal[
    "spectrum",
    "components",
    "record_count",
    "record_fit",
    "property_bounds",
    "eccentricity",
    "inherent_damping",
    "eta_floor",
    "elastic_members",
    "device_level",
    "device_factors",
    "stability",
    "hazard_levels",
    "performance",
    "drift_limit",
    "force_controlled",
    "unacceptable_responses",
    "record_directions",
    "redundancy",
    "knowledge_level",
    "chord_rotation",
    "shear_strength",
    "joint_strength",
    "steel_members",
]
# The keys of `[code]` that both codes for Europe's existing buildings read.
ASSESSMENT_KEYS = (
    "knowledge_level",
    "confidence_factor",
    "infills",
    "seismic_details",
    "hooked_ties",
    "bar_type",
    "lap_diameters",
    "strengthened_joints",
)


class Source(StrEnum):
    """How well a rule is known. None is checked against the standard itself."""

    TEXT = "a copy of the text"
    ABRIDGED = "an abridged copy"
    SECONDARY = "a secondary source"
    UNCHECKED = "unchecked"
    OURS = "our reading"


class Citation(NamedTuple):
    """The clause of a rule, and how well its source is known."""

    clause: str
    source: Source


class UncheckedRule(NamedTuple):
    """A rule that no analysis of ours can judge, and what the engineer must do about it."""

    name: str
    rule: str
    remedy: str
    citation: Citation


@dataclass(frozen=True)
class DeviceRules:
    """How the demands on a device become its ratings.

    Attributes:
        name: The name to write in `[schedule] code`.
        title: The title that users see.
        force_tolerance: The maker's tolerance on the force, as the devices are supplied.
        velocity_factor: The factor on the velocity. The force then gets this factor to the power
            alpha.
        stroke_factor: The factor on the stroke.
        redundant_factor: The factor that replaces `velocity_factor` and `stroke_factor` if every
            storey has four devices in each direction, two on each side of its centre of stiffness.
            None if redundancy changes nothing.
        level: The name of the hazard level that devices are rated at; None for the design level.
        level_is_mce: Whether that level is a set multiple of the design one, and needs no input.
        temperature_tolerance: What temperature adds to `force_tolerance` in the rated force.
        connection_factor: The least factor on the unfactored force, for braces and connections.
        has_gamma_x: Whether the code puts a reliability factor gamma_x on the stroke.
    """

    name: str
    title: str
    force_tolerance: float
    velocity_factor: float
    stroke_factor: float
    redundant_factor: float | None = None
    level: str | None = None
    level_is_mce: bool = False
    temperature_tolerance: float = 0.0
    connection_factor: float = 1.0
    has_gamma_x: bool = False

    @property
    def by_redundancy(self) -> bool:
        """Whether the factors on velocity and stroke are lower for redundant devices."""
        return self.redundant_factor is not None


@dataclass(frozen=True)
class Code:
    """One code's rules for histories with dampers.

    Attributes:
        name: The name to write in `[code] name`.
        title: The title that users see.
        spectrum: The `code` of its own spectrum.
        least_records: The fewest records, or pairs, that it accepts.
        fit_rule: What it asks of the records, given the governing periods in s and whether the
            records are recorded ones.
        damped_spectrum: Its ordinates in m/s2, given the 5 % spectrum, periods and a damping ratio.
        property_bounds: The narrowest factors on c; None where they follow the force tolerance.
        eccentricity: The accidental eccentricity of the mass, as a fraction of the plan's width.
        inherent_damping: The largest inherent damping ratio that the frame may be given.
        devices: How the dampers are rated.
        citations: A citation for each rule that the code has, and for no other.
        unchecked: The code's rules that the analysis cannot check.
        levels: Gives its hazard levels and what it accepts at each. The first is the usual design
            level.
        elastic_limit: The largest ratio of demand to strength at which a member may be modelled as
            elastic.
        least_devices: The fewest devices in each storey and direction for which the code gives the
            dampers full credit.
        stability_takes_yielding: Whether its stability coefficient takes the drift after yield,
            and not the elastic drift.
        hinge_edition: The edition of ASCE 41 whose tables give the default hinges, if it names one.
        keys: The keys of `[code]` that this code reads, besides `name`.
        objective: The performance objective that these rules are for, if it has several.
        other_objectives: The same code under each of its other objectives.
        linear_procedure: The standard whose linear procedure for dampers the report sets out.
        fitted_mass: The share of the mass whose modes must lie in the range of the records' fit.
        sd1_share: The share of the largest T Sa that is S_D1 of a tabulated spectrum.
        members: Its own capacities for the members and joints of an existing building.
        indexed_at: The names of the levels at which it finds the safety index. The first that the
            project has is taken.
    """

    name: str
    title: str
    spectrum: str
    least_records: int
    fit_rule: Callable[[Sequence[float], bool], FitRule]
    damped_spectrum: Callable[[Spectrum, Floats, float], Floats]
    property_bounds: tuple[float, float] | None
    eccentricity: float
    inherent_damping: float
    devices: DeviceRules
    citations: Mapping[RuleName, Citation]
    unchecked: tuple[UncheckedRule, ...]
    levels: Callable[[Basis], tuple[CodeLevel, ...]]
    elastic_limit: float = 1.0
    least_devices: int = 0
    stability_takes_yielding: bool = False
    hinge_edition: Literal["41-17", "41-23"] | None = None
    keys: tuple[str, ...] = ()
    objective: str = ""
    other_objectives: tuple[Code, ...] = ()
    linear_procedure: Literal["asce7", "asce41"] | None = None
    fitted_mass: float = 0.0
    sd1_share: float = 1.0
    members: MemberRules | None = None
    indexed_at: tuple[str, ...] = ()

    def under(self, objective: str | None) -> Code:
        """The code's rules for the objective with this name.

        By default, for its usual objective.
        """
        return next((code for code in self.other_objectives if code.objective == objective), self)
