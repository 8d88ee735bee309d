"""The choices of a project. The same classes check the project file and the Python API.

A quantity is a number in SI units or a text with its unit, such as "750000 kN/m". In a project
file a bare number takes the file's declared units.
"""

from __future__ import annotations

from pathlib import Path
from typing import Annotated, Literal, Self

from pydantic import (
    BaseModel,
    ConfigDict,
    Field,
    model_validator,
)

from fivestep_core.building.bay_choice import BraceType
from fivestep_core.codes import CODES
from fivestep_core.codes.acceptance import Infills, RiskCategory
from fivestep_core.codes.asce7.acceptance import MCE_FACTOR
from fivestep_core.constants import ALPHA_RANGE, Direction
from fivestep_core.damping import SpringDamping
from fivestep_core.frame.strength import BarType
from fivestep_core.sizing.direct import CODE_REDUCTION_FLOOR, Magnification, damping_for_reduction
from fivestep_core.sizing.valves import LEAST_RELIEF_SHARE, USUAL_RELIEF_SHARE
from interop.display import UnitSystem
from verification.analysis.engines import EngineName
from verification.analysis.model import COLLAPSE_DRIFT_RATIO
from verification.project.option_values import (
    AnyCase,
    AsCandidates,
    AsCodeName,
    AsFlagOrDamping,
    AsKnowledgeLevel,
    AsList,
    AsObjective,
    AsProfile,
    AsRatio,
    AsRiskCategory,
    AsRotation,
    Bays,
    Directions,
    Finite,
    Force,
    InCapitals,
    Label,
    Positive,
    Seconds,
    Share,
    quantity,
)

Objective = Literal["total_force", "largest_force", "price"]


class Options(BaseModel):
    """A frozen table of options, in which an unknown key is an error."""

    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)


class CodeOptions(Options):
    """The code whose rules the histories follow.

    Attributes:
        name: "ntc", "ec8", "asce7-16", "asce7-22", "asce41-17", "asce41-23", "ntc-existing" or
            "ec8-3".
        risk_category: "I" to "IV", under ASCE 7 and ASCE 41.
        objective: ASCE 41's performance objective: "BPOE" at BSE-1E and BSE-2E, "BPON" at BSE-1N
            and BSE-2N, or "limited" at BSE-1E or BSE-1N alone.
        lower_bound: The ratio of a member's lower-bound strength to its expected strength, such as
            0.85. By default it follows the member's material.
        knowledge_factor: ASCE 41's kappa, on the hinges' limits and the lower-bound strengths.
        ordinary_members: The labels of the members, or the names of the sections, whose
            force-controlled actions are ordinary. The actions of all other members are critical.
        knowledge_level: 1, 2 or 3, or such as "LC2" or "KL2". It gives the confidence factor. This
            and the keys that follow are for "ntc-existing" and "ec8-3".
        confidence_factor: The factor by which mean strengths are divided. It replaces the factor of
            the knowledge level.
        use_class: NTC's use class, "I" to "IV". It says which of SLD and SLO the project must have.
        limit_states: The limit states, out of "DL", "SD" and "NC", that the national annex to EN
            1998-3 asks for.
        infills: "brittle", "ductile" or "separated", for the limit on drift.
        seismic_details: Whether concrete is detailed as a new building would be. This key and the
            next three apply to the sections that do not state their own.
        hooked_ties: Whether ties close with hooks of 135 degrees.
        bar_type: "ribbed", "plain" with hooks at their ends, or "plain-straight".
        lap_diameters: The length of the laps at the members' ends, in bar diameters; 0 for none.
        strengthened_joints: The labels of the nodes whose joints are left to the engineer.
    """

    name: Annotated[str, AsCodeName]
    risk_category: Annotated[RiskCategory, AsRiskCategory] = "II"
    objective: Annotated[Literal["BPOE", "BPON", "limited"], AsObjective] = "BPOE"
    lower_bound: Annotated[float, Field(ge=0.3, le=1), AsRatio] | None = None
    knowledge_factor: Annotated[float, Field(ge=0.5, le=1)] = 1.0
    ordinary_members: tuple[Label, ...] = ()
    knowledge_level: Annotated[int, AsKnowledgeLevel] | None = None
    confidence_factor: Annotated[float, Field(ge=1, le=2)] | None = None
    use_class: Annotated[RiskCategory, AsRiskCategory] | None = None
    limit_states: tuple[Annotated[Literal["DL", "SD", "NC"], InCapitals], ...] = ()
    infills: Annotated[Infills, AnyCase] = "brittle"
    seismic_details: bool | None = None
    hooked_ties: bool | None = None
    bar_type: Annotated[BarType, AnyCase] | None = None
    lap_diameters: Annotated[float, Field(ge=0, le=200)] | None = None
    strengthened_joints: tuple[Label, ...] = ()

    @model_validator(mode="after")
    def _keys_have_a_use(self) -> Self:
        code = CODES[self.name]
        if idle := sorted(self.model_dump(exclude_defaults=True).keys() - {"name", *code.keys}):
            raise ValueError(f"{code.title} does not use {' or '.join(idle)}. Remove it")
        return self


class DesignOptions(Options):
    """How the dampers are sized.

    Attributes:
        damping: The target damping ratio, such as 0.30.
        reduction: The fraction of the response that is to remain. Give it in place of `damping`.
        alpha: The velocity exponent of dampers that have none.
        profile: The shape that Step 3 assumes: "A", "B", "mode", or "auto" for the nearer of A and
            B.
        method: "direct", "original" or "mceer".
        distribution: How the damping is distributed over the storeys: "uniform", or in proportion
            to "stiffness".
        magnification: The line that gives the magnification factor M: "2016", "2017" or "none".
        magnification_fit: The slope, in 1/s, and the intercept of your own line for M, in place of
            `magnification`.
        displacement_factor: The ratio of stroke to drift, in place of cos(theta): 1 for a chevron,
            more for a toggle.
        brace_area: The area of a damper's brace, in m2.
        brace_modulus: The elastic modulus of a damper's brace, in Pa.
        device_stiffness: The stiffness of the device alone, in N/m. It is in series with the brace.
        stiffness: The stiffness of device and brace together, in N/m, or "rigid". By default, the
            least stiffness of Step 4.
        subtract_inherent: Whether the inherent damping is subtracted from the target before Step 2.
        eta_floor: Whether eta has the codes' lower limit of 0.55.
        directions: The directions to verify. By default, all that have dampers.
        sizes: The largest number of device sizes in a direction. The sized dampers are grouped into
            these sizes, with rounded c, and the schedule's ratings are rounded up.
        catalogue: A table of the sizes on offer, which are used in place of rounded sizes.
        relief_ratio: An oil damper's coefficient with the relief valve open, divided by c. With
            this key, the sized dampers are oil dampers, with alpha 1.
        relief_share: The fraction of Step 3's velocity at which the valve of a sized oil damper
            opens.
        slack: The free travel in the pins, in m, of each damper that has none of its own.
    """

    damping: Share | None = None
    reduction: Annotated[float, Field(gt=0.31, lt=1)] | None = None
    alpha: Annotated[float, Field(ge=ALPHA_RANGE[0], le=ALPHA_RANGE[1])] | None = None
    profile: Annotated[Literal["auto", "A", "B", "mode"], AsProfile] = "auto"
    method: Annotated[Literal["direct", "original", "mceer"], AnyCase] = "direct"
    distribution: Annotated[Literal["uniform", "stiffness"], AnyCase] = "uniform"
    magnification: Annotated[Magnification, AnyCase] = "2016"
    magnification_fit: tuple[Finite, Finite] | None = None
    displacement_factor: Annotated[float, Field(ge=0.2, le=6)] | None = None
    brace_area: Annotated[Positive, quantity("area")] | None = None
    brace_modulus: Annotated[Positive, quantity("stress")] = 210e9
    device_stiffness: Annotated[float, Field(gt=0), quantity("stiffness")] | None = None
    stiffness: Annotated[float, Field(gt=0), quantity("stiffness")] | None = None
    subtract_inherent: bool = False
    eta_floor: bool = False
    directions: Directions | None = None
    sizes: Annotated[int, Field(ge=1, le=12)] | None = None
    catalogue: Path | None = None
    relief_ratio: Annotated[float, Field(ge=0.001, le=1), AsRatio] | None = None
    relief_share: Annotated[float, Field(ge=LEAST_RELIEF_SHARE, le=1), AsRatio] = USUAL_RELIEF_SHARE
    slack: Annotated[float, Field(ge=0, le=0.02), quantity("length")] = 0.0

    @model_validator(mode="after")
    def _one_target(self) -> Self:
        if self.relief_ratio is not None and self.alpha not in (None, 1):
            raise ValueError("relief_ratio makes oil dampers, whose alpha is 1. Remove alpha")
        if self.damping is not None and self.reduction is not None:
            raise ValueError("give damping or reduction, not both")
        if self.stiffness is not None and (self.brace_area or self.device_stiffness):
            raise ValueError("give stiffness, or brace_area and device_stiffness, not both")
        return self

    @property
    def states_stiffness(self) -> bool:
        """Whether the dampers' springs are given, whole or by their parts."""
        return bool(self.stiffness or self.brace_area or self.device_stiffness)

    @property
    def least_reduction(self) -> float:
        """The lower limit on eta: the codes' limit with `eta_floor`, and otherwise none."""
        return CODE_REDUCTION_FLOOR if self.eta_floor else 0.0

    @property
    def target_damping(self) -> float | None:
        """The damping ratio that `damping` or `reduction` asks for, if either is given."""
        return self.damping if self.reduction is None else damping_for_reduction(self.reduction)


class MotionOptions(Options):
    """Which records are generated, and how all are scaled.

    Attributes:
        generate: The number of artificial records. By default 7, or none if others are given.
        seed: The same seed gives the same artificial records.
        duration: The duration of an artificial record, in s.
        components: 1, or 2 for artificial pairs that act together.
        scale_to: What the records are scaled to: "none", "pga", "sa" at the governing period, or
            "spectrum" by the code's rule. Under a code, the PGA or the Sa of a pair is the
            geometric mean of its two components.
        pga: The peak ground acceleration to scale to, in m/s2. By default, that of the spectrum.
        match_damped: Whether artificial records also fit the code's spectrum at the design's
            damping; or the damping ratio at which they do.
        select: How many records to choose from the library. By default 7, or the code's minimum.
        scale_limits: The smallest and the largest scale factor on a record from the library.
        per_event: The most records that are chosen from one earthquake.
        matched: Whether the listed records, or those of the library, have been matched to the
            spectrum. They must then meet the code's rule for artificial records.
        near_fault: Whether each pair's components are normal and parallel to a near fault, so that
            the two directions need not have the same mean spectrum.
    """

    generate: Annotated[int, Field(ge=0, le=2000)] | None = None
    seed: Annotated[int, Field(ge=0)] = 1
    duration: Annotated[float, Field(ge=10, le=600), quantity("time")] = 25.0
    components: Literal[1, 2] = 1
    scale_to: Annotated[Literal["none", "pga", "sa", "spectrum"], AnyCase] = "none"
    pga: Annotated[Positive, quantity("acceleration")] | None = None
    match_damped: Annotated[bool | float, AsFlagOrDamping] = False
    select: Annotated[int, Field(ge=1, le=200)] | None = None
    scale_limits: tuple[Positive, Positive] = (0.25, 4.0)
    per_event: Annotated[int, Field(ge=1)] = 3
    matched: bool = False
    near_fault: bool = False

    @model_validator(mode="after")
    def _pga_has_a_use(self) -> Self:
        if self.pga is not None and self.scale_to != "pga":
            raise ValueError('pga is used only with scale_to = "pga"')
        if self.scale_limits[0] > self.scale_limits[1]:
            raise ValueError("in scale_limits, give the smaller factor first")
        return self


class AnalysisOptions(Options):
    """How the histories are run.

    Attributes:
        inherent_damping: The frame's own damping ratio.
        damping_model: "rayleigh" or "modal".
        rayleigh_periods: The two periods at which Rayleigh damping equals `inherent_damping`, in s.
            By default they come from the modes.
        engine: "condensed", "opensees", or "auto" for the condensed engine with a cross-check in
            OpenSees.
        time_step: The longest time step, in s. By default it is chosen automatically.
        p_delta: Whether to include P-Delta. By default, as in the model.
        property_bounds: The lower and upper factors on every c and relief force.
        accidental_eccentricity: The accidental eccentricity of the mass, as a fraction of the
            plan's width.
        cross_check: Over a "window" of one record, or the "whole" of it.
        yielding: Whether a frame with strengths yields. By default it does. If not, it stays
            elastic and its demands are compared with those strengths.
        interaction: Whether a column's hinge yields on its section's surface in P, M2 and M3. If
            not, each moment yields on its own, at its strength under the gravity load.
        collapse_drift_ratio: The drift ratio, in any column, at which a frame that yields counts as
            collapsed.
        spring_damping: Whether stiffness-proportional damping acts on the "elastic" deformation of
            a spring that yields, or on its "whole" deformation. With "whole", the force through
            the spring can exceed its strength.
        ida_damper_limits: Whether the dampers have end stops, and can fail, in `ida`.
        damper_loss: Whether a verification also judges the loss of any one damper.
    """

    inherent_damping: Annotated[float, Field(ge=0, le=0.3), AsRatio] = 0.05
    damping_model: Annotated[Literal["rayleigh", "modal"], AnyCase] = "rayleigh"
    rayleigh_periods: tuple[Seconds, Seconds] | None = None
    engine: Annotated[EngineName, AnyCase] = "auto"
    time_step: Annotated[float, Field(ge=1e-5, le=1), quantity("time")] | None = None
    p_delta: bool | None = None
    property_bounds: (
        tuple[Annotated[float, Field(gt=0.2, le=1)], Annotated[float, Field(ge=1, le=3)]] | None
    ) = None
    accidental_eccentricity: Annotated[float, Field(ge=0, le=0.3), AsRatio] = 0.0
    cross_check: Annotated[Literal["window", "whole"], AnyCase] = "window"
    yielding: bool | None = None
    interaction: bool = True
    collapse_drift_ratio: Annotated[Positive, Field(le=0.3), AsRatio] = COLLAPSE_DRIFT_RATIO
    spring_damping: Annotated[SpringDamping, AnyCase] = "elastic"
    ida_damper_limits: bool = True
    damper_loss: bool = False

    @model_validator(mode="after")
    def _periods_have_a_use(self) -> Self:
        if self.rayleigh_periods is not None and self.damping_model != "rayleigh":
            raise ValueError("rayleigh_periods has no meaning with modal damping")
        return self


class Targets(Options):
    """Limits on the response with the dampers (D-NL).

    A reduction is the largest fraction of the value without dampers (UND) that may remain.

    Attributes:
        drift_reduction: The reduction of the largest drift.
        displacement_reduction: The reduction of the roof's displacement.
        shear_reduction: The reduction of the frame's shear.
        base_shear_reduction: The reduction of the total base shear, which includes the dampers'
            shear.
        acceleration_reduction: The reduction of the largest acceleration.
        drift_ratio: The limit on drift divided by height, such as 0.005.
        floor_acceleration: The limit on the absolute floor acceleration, in m/s2.
        damper_force: The limit on the force of any damper, in N.
        damper_stroke: The limit on the stroke of any damper, in m.
        plastic_rotation: The limit on the plastic rotation of any hinge, in rad.
        hinge_level: "IO", "LS" or "CP": no hinge may rotate further than its section allows at that
            level.
        residual_drift_ratio: The limit on the drift ratio that remains in any column when the frame
            is at rest.
        uplift: The limit on the net pull of any support on the ground, with gravity, in N. It may
            be zero.
        isolator_displacement: The limit on the resultant displacement of any isolator, in m.
        isolator_reduction: The reduction of the isolators' resultant displacement.
    """

    drift_reduction: Annotated[Positive, Field(le=2)] | None = None
    displacement_reduction: Annotated[Positive, Field(le=2)] | None = None
    shear_reduction: Annotated[Positive, Field(le=2)] | None = None
    base_shear_reduction: Annotated[Positive, Field(le=2)] | None = None
    acceleration_reduction: Annotated[Positive, Field(le=2)] | None = None
    drift_ratio: Annotated[Positive, Field(le=0.1), AsRatio] | None = None
    floor_acceleration: Annotated[Positive, quantity("acceleration")] | None = None
    damper_force: Annotated[Positive, quantity("force", both_ways=True)] | None = None
    damper_stroke: Annotated[Positive, quantity("length", both_ways=True)] | None = None
    plastic_rotation: Annotated[Positive, Field(le=0.5), AsRotation] | None = None
    hinge_level: Annotated[Literal["IO", "LS", "CP"], InCapitals] | None = None
    residual_drift_ratio: Annotated[Positive, Field(le=0.1), AsRatio] | None = None
    uplift: Annotated[Finite, Field(ge=0), quantity("force")] | None = None
    isolator_displacement: Annotated[Positive, quantity("length", both_ways=True)] | None = None
    isolator_reduction: Annotated[Positive, Field(le=2)] | None = None

    @property
    def given(self) -> dict[str, float]:
        """The limits that are set, by name.

        `hinge_level` is given as 1, the limit on the ratio of rotation to allowed rotation.
        """
        limits = self.model_dump(exclude_none=True)
        return {name: 1.0 if name == "hinge_level" else limit for name, limit in limits.items()}


class Asce7Options(Options):
    """What ASCE 7's procedures need to know.

    Attributes:
        r: Response modification coefficient R.
        cd: Deflection amplification factor C_d.
        omega0: Overstrength factor Omega_0.
        shape: The shape of the fundamental mode in the equivalent lateral force procedure:
            "linear", or the frame's own "mode".
        importance: Importance factor I_e. Under a code, by default that of its risk category.
        system: The structural system, for the approximate period: "steel", "concrete", "braced" or
            "other".
        s1: Mapped S_1, in g.
        mce_factor: The ratio of the maximum considered earthquake to the design earthquake.
        yield_strength: The base shear at yield, in N: one value, or one for each direction. By
            default, that of the pushover, if the frame yields.
        irregular: Whether the frame has an irregularity of type 1b.
        soft_site: Whether S_D1 of a tabulated spectrum is sought up to 5 s, and not 2 s.
        allowable_drift: The allowable storey drift ratio of Table 12.12-1. By default, that of "all
            other structures" in the risk category.
    """

    r: Positive = 1.0
    cd: Positive = 1.0
    omega0: Positive = 1.0
    shape: Annotated[Literal["linear", "mode"], AnyCase] = "linear"
    importance: Positive = 1.0
    system: Annotated[Literal["steel", "concrete", "braced", "other"], AnyCase] = "other"
    s1: Positive | None = None
    mce_factor: Annotated[float, Field(ge=1, le=3)] = MCE_FACTOR
    yield_strength: Force | dict[Direction, Force] | None = None
    irregular: bool = False
    soft_site: bool = False
    allowable_drift: Annotated[Positive, Field(le=0.05), AsRatio] | None = None


class ScheduleOptions(Options):
    """The factors on the dampers' demands. Whatever is not given follows `code`.

    Attributes:
        code: "asce7", "asce41", "en15129" or "ntc". By default it follows [code], or else the
            spectrum.
        force_tolerance: The maker's tolerance on force, such as 0.15.
        velocity_factor: The factor on velocity.
        stroke_factor: The factor on stroke.
        least_stroke: The shortest rated stroke after rounding, each way, in m. By default 25 mm, or
            1 in.
        largest_brace: The largest steel area that a brace may have, in m2. By default, that of the
            largest tube in stock.
        units: "si" or "us": the units in which sizes and ratings are rounded. They also choose the
            range of steel tubes for the braces. By default, the report's units.
        gamma_x: EN 15129's reliability factor, which goes on the stroke beside `stroke_factor`.
    """

    code: Annotated[Literal["asce7", "asce41", "en15129", "ntc"], AnyCase] | None = None
    force_tolerance: Annotated[float, Field(ge=0, le=1), AsRatio] | None = None
    velocity_factor: Annotated[float, Field(ge=1, le=5)] | None = None
    stroke_factor: Annotated[float, Field(ge=1, le=5)] | None = None
    least_stroke: Annotated[Positive, quantity("length", both_ways=True)] | None = None
    largest_brace: Annotated[Positive, quantity("area")] | None = None
    units: Annotated[UnitSystem, AnyCase] | None = None
    gamma_x: Annotated[float, Field(ge=1, le=3)] = 1.0


class TuningOptions(Options):
    """What `tune` minimises, and what it may choose from.

    Attributes:
        sizes: The largest number of device sizes in one direction. By default, any `sizes` under
            [design].
        largest_ratio: The largest ratio between the largest and the smallest c, in place of
            `least_share`.
        catalogue: A table of the sizes on offer.
        objective: What is minimised: "total_force", "largest_force" or "price". The default is
            "total_force", or "price" if the catalogue has prices.
        least_share: The smallest c and force that a damper may have, as a fraction of those of the
            largest damper.
        margin: The fraction of each limit that is kept in reserve. The default is 0.02 or, with
            artificial records, enough to cover their shortfall against recorded motions.
        candidates: Where dampers may be added: "all" the free bays, those on the "perimeter", or
            a list of bays, each a `BayChoice` or a pair of names.
        forbidden: Bays that get no damper, each a `BayChoice` or a pair of names.
        most_dampers: The largest number of dampers in the whole building.
        scale_stiffness: Whether a stated k changes in proportion to its damper's c.
        types: The braces that "all" and "perimeter" may use: "diagonal", "chevron" or both.
    """

    sizes: Annotated[int, Field(ge=1, le=12)] = 2
    largest_ratio: Annotated[float, Field(ge=1)] | None = None
    catalogue: Path | None = None
    objective: Annotated[Objective, AnyCase] | None = None
    least_share: Annotated[float, Field(ge=0, le=1), AsRatio] = 0.2
    margin: Annotated[float, Field(ge=0, le=0.5), AsRatio] = 0.02
    candidates: Annotated[Literal["all", "perimeter"] | Bays | None, AsCandidates] = None
    forbidden: Bays = ()
    most_dampers: Annotated[int, Field(ge=1)] | None = None
    scale_stiffness: bool = False
    types: Annotated[tuple[Annotated[BraceType, AnyCase], ...], Field(min_length=1), AsList] = (
        "diagonal",
    )


class ReportOptions(Options):
    """How the report looks.

    Attributes:
        title: The report's title. By default, the frame's name.
        units: "si" for kN, m and t, or "us" for kip and inches.
    """

    title: str | None = None
    units: Annotated[UnitSystem, AnyCase] = "si"
