"""A code's hazard levels, and what it accepts at each."""

from __future__ import annotations

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from fivestep_core.codes.existing.member_rules import Damage

RiskCategory = Literal["I", "II", "III", "IV"]
Infills = Literal["brittle", "ductile", "separated"]
INFILL_DRIFTS: Mapping[Infills, float] = {"brittle": 0.005, "ductile": 0.0075, "separated": 0.01}
RECORDS_TO_ALLOW_ONE = 11
MEDIAN_FACTOR = 1.2  # on the median of a set that has an unacceptable record


class StrengthFactors(NamedTuple):
    """The strength that a code counts on, over the expected strength that a section has."""

    steel: float = 1.0
    concrete_compression: float = 1.0
    concrete_shear: float = 1.0

    def times(self, factor: float) -> StrengthFactors:
        """The three factors, each multiplied by `factor`."""
        return StrengthFactors(*(factor * ratio for ratio in self))


class ForceFactors(NamedTuple):
    """The factors of one check: seismic (Q - Q_G) + gravity Q_G <= strength Q_expected.

    Attributes:
        seismic: The factor on the earthquake's part of the force.
        gravity: The factors on gravity's part of the force. Each is tried, and the worst counts.
        strengths: The factors on the expected strength.
    """

    seismic: float
    gravity: tuple[float, ...] = (1.0,)
    strengths: StrengthFactors = StrengthFactors()

    def for_the_median(self) -> ForceFactors:
        """The factors whose result, times `MEDIAN_FACTOR`, is the check of that factor on all of Q.

        The added share of Q_G is then part of Q - Q_G, and so takes the seismic factor.
        """
        gravity = ((MEDIAN_FACTOR - 1) * self.seismic + max(self.gravity)) / MEDIAN_FACTOR
        return self._replace(gravity=(*self.gravity, gravity))


class ForceRule(NamedTuple):
    """How the force-controlled actions are checked: compression, and shear.

    Attributes:
        critical: The factors for every member that the project does not call ordinary.
        ordinary: The factors for the `ordinary_members`.
        capped: The factors for the largest force that the member's own hinges can deliver. A member
            passes if it meets either this check or its own.
        ordinary_members: The labels of the ordinary members, or the names of their sections.
    """

    critical: ForceFactors
    ordinary: ForceFactors
    capped: ForceFactors
    ordinary_members: tuple[str, ...] = ()


class HingeRule(NamedTuple):
    """The plastic deformation that a hinge may reach.

    Attributes:
        levels: One of "IO", "LS" and "CP", or two for the limit halfway between them.
        factor: The factor on that limit.
        stops_at_loss: Whether the limit is at most a, the deformation at which strength falls.
    """

    levels: tuple[str, ...]
    factor: float = 1.0
    stops_at_loss: bool = False

    def __str__(self) -> str:
        text = ("halfway from " if len(self.levels) > 1 else "") + " to ".join(self.levels)
        text += ", and at most a" if self.stops_at_loss else ""
        return text if self.factor == 1 else f"{text}, times {self.factor:.3g}"


class UnacceptableRule(NamedTuple):
    """What no single record may cause.

    A collapse always counts. So does a member beyond its expected strength in compression or shear,
    and a loss of all strength in a member that carries gravity.

    Attributes:
        allows_one: Whether one record in a set of at least `RECORDS_TO_ALLOW_ONE` may cause it.
        counts_every_hinge: Whether a loss of all strength counts in a brace or a strut too.
        drift_ratio: The largest drift ratio that any column may reach.
        residual_drift_ratio: The largest residual drift ratio that any column may have.
    """

    allows_one: bool
    counts_every_hinge: bool = False
    drift_ratio: float = math.inf
    residual_drift_ratio: float = math.inf


@dataclass(frozen=True)
class Acceptance:
    """What a code accepts at one hazard level. A limit of None is not judged.

    Attributes:
        performance: The name of the performance level, such as "Life Safety". A level that has one
            needs no target.
        hinges: The limit on each hinge's mean plastic deformation.
        drift_ratio: The limit on each column's mean drift ratio.
        residual_drift_ratio: The limit on each column's mean residual drift ratio.
        forces: The check of the force-controlled actions.
        unacceptable: What no single record may cause.
        damage: The limit state whose capacities hold for the members of an existing building.
    """

    performance: str = ""
    hinges: HingeRule | None = None
    drift_ratio: float | None = None
    residual_drift_ratio: float | None = None
    forces: ForceRule | None = None
    unacceptable: UnacceptableRule | None = None
    damage: Damage | None = None


@dataclass(frozen=True)
class Basis:
    """What a code's acceptance depends on. The defaults serve to list its levels.

    Attributes:
        risk_category: "I" to "IV".
        importance: ASCE 7's I_e. The risk category's is taken if that is larger.
        r_over_cd: ASCE 7's R / C_d, if the project states both.
        allowable_drift: ASCE 7's allowable storey drift ratio, if the project states it.
        lower_bound: Lower-bound strength over expected strength, if the project states it.
        knowledge_factor: ASCE 41's kappa.
        ordinary_members: The labels or sections whose force-controlled actions are not critical.
        has_matched_records: Whether any record is artificial, or is matched to the spectrum.
        height: The height of the roof above the seismic base, in m.
        sms: ASCE 7's S_MS, in g.
        use_class: NTC's use class, from "I" to "IV", if the project states it.
        infills: How much drift the infills can take.
        limit_states: The names of the limit states that EN 1998-3 is to check. By default, all.
    """

    risk_category: RiskCategory = "II"
    importance: float = 1.0
    r_over_cd: float | None = None
    allowable_drift: float | None = None
    lower_bound: float | None = None
    knowledge_factor: float = 1.0
    ordinary_members: tuple[str, ...] = ()
    has_matched_records: bool = False
    height: float = 0.0
    sms: float = 0.0
    use_class: RiskCategory | None = None
    infills: Infills = "brittle"
    limit_states: tuple[str, ...] = ()

    @property
    def lower_bounds(self) -> StrengthFactors:
        """Lower-bound strength over expected strength: the project's, or else ASCE 41's defaults.

        Expected strengths are 1.1 times the lower bound for steel, 1.5 times for concrete and 1.25
        times for bars. Shear follows the ties, since the concrete's part falls only as a root.
        """
        if self.lower_bound is not None:
            return StrengthFactors().times(self.lower_bound)
        return StrengthFactors(1 / 1.1, 1 / 1.5, 1 / 1.25)


def is_same_name(first: str, second: str) -> bool:
    """Whether two names of hazard levels differ only in letter case, spaces and hyphens."""
    return re.sub(r"[\W_]", "", first).casefold() == re.sub(r"[\W_]", "", second).casefold()


@dataclass(frozen=True)
class CodeLevel:
    """A hazard level that a code names. A project's level is recognised by that name.

    Attributes:
        name: The level's name, such as "BSE-1E". It is empty for a design level that the code does
            not name.
        meaning: A few words on the earthquake, for the project file that `init` writes.
        example: What `init` writes for this level. For a code's first level these are the keys of
            `[spectrum]`, and for the others those of `[levels.NAME]`.
        acceptance: What the verdict judges there, with no target needed.
        is_required: Whether a project without this level breaks the code's rules.
        least_factor: The smallest allowed ratio of its spectrum to the spectrum of the code's first
            level.
        other_names: Other names by which the level is recognised.
    """

    name: str
    meaning: str
    example: Mapping[str, object] = field(compare=False)
    acceptance: Acceptance = Acceptance()
    is_required: bool = False
    least_factor: float = 0.0
    other_names: tuple[str, ...] = ()

    def is_called(self, name: str) -> bool:
        """Whether a project's level with this name is this one."""
        return any(own and is_same_name(own, name) for own in (self.name, *self.other_names))
