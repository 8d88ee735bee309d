"""A project with its dampers sized."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, replace
from functools import cached_property
from typing import Any, get_args

import numpy as np

from fivestep_core.building.towers import Towers, find_towers
from fivestep_core.capacity.capacities import Capacities
from fivestep_core.capacity.existing.survey import Survey
from fivestep_core.capacity.force_controlled import ForceAction, force_actions
from fivestep_core.codes.acceptance import CodeLevel
from fivestep_core.codes.asce7.modes import Hazard
from fivestep_core.codes.rules import DeviceRules
from fivestep_core.constants import Direction
from fivestep_core.damping import InherentDamping, isolated_damping, modal_damping, rayleigh_damping
from fivestep_core.errors import InputError
from fivestep_core.frame.model import Damper, Frame
from fivestep_core.hinges.hinge_set import HingeSet
from fivestep_core.isolation.isolator_set import IsolatorSet
from fivestep_core.laws.viscous import ViscousLaw
from fivestep_core.ledger import Note
from fivestep_core.loading.gravity_state import GravityState
from fivestep_core.motions.excitation import Excitation
from fivestep_core.motions.motion import Record
from fivestep_core.presentation import Presentable
from fivestep_core.sizing.direct import DamperSize
from fivestep_core.sizing.placement import Placement
from fivestep_core.sizing.sizing import Sizing
from fivestep_core.spectra import Spectrum
from fivestep_core.structure.structure import Structure
from verification.analysis.modal import Modes
from verification.analysis.pushover import Pushover
from verification.analysis.responses.response import Part
from verification.design.building_entries import building_entries
from verification.design.fitted_modes import fitted_modes
from verification.design.load_path import LoadPath
from verification.design.size_groups import SizeGroup
from verification.design.vertical import vertical_step
from verification.project.fit_range import FittedMode
from verification.project.levels import Level, code_levels, device_rules, hazard_levels
from verification.project.model_names import BARE, LINEAR, NONLINEAR
from verification.project.project import Project
from verification.project.records import RecordSet, prepare_records

_PERIODS_TO_COME_TO_REST = 8
_PERIODS_FOR_ISOLATORS_TO_REST = 3


@dataclass(frozen=True)
class DirectionDesign:
    """The sizing of one direction.

    `acting` has the numbers of the dampers that work in this direction, in the order of
    `sizing.sizes`.
    """

    direction: Direction
    mode: int
    profile: str  # "A", "B" or "mode"
    acting: tuple[int, ...]
    sizing: Sizing
    given: bool  # whether the steps were run backwards

    @property
    def size(self) -> DamperSize:
        """The size of the damper with the largest force."""
        return self.sizing.sizes[self.sizing.governing]

    def to_dict(self) -> dict[str, Any]:
        """The `design` entry of a direction's JSON."""
        inputs = self.sizing.inputs
        return {
            **asdict(self.size),
            "given": self.given,
            "damping": self.sizing.damping,
            "reduction": self.sizing.reduction,
            "period": inputs.period,
            "mass": inputs.mass,
            "sa_elastic": inputs.elastic_ordinate,
            "sa": self.sizing.ordinate,
            "profile": self.profile,
            "magnification": inputs.magnification,
        }


@dataclass(frozen=True)
class Design(Presentable):
    """A project with every damper sized.

    Attributes:
        project: The project as it was given, with its code's value for each option that it leaves
            open.
        spectrum: The project's spectrum, or the mean spectrum of its records.
        modes: The modes of the bare frame.
        placement: How far each damper strokes when the storeys drift.
        dampers: The dampers, each with its c, alpha and k.
        sized: Steps 1 to 4 of each direction in which a damper acts.
        notes: The ledger so far, warnings included.
        hinges: The hinges with gravity on them, if the frame has strengths.
        pushovers: The pushover of each direction, in its weaker sense, once a verification has run
            them.
        gravity: The forces in the members and supports before the ground shakes.
        capacities: The strengths that the members' forces are checked against.
        judged_as: The hazard levels of another design. This design's levels with the same names
            take their acceptance rules.
        survey: The places that a code for existing buildings checks, with their capacities.
        isolators: The isolators with gravity on them, if the frame has any.
        hinges_and_links: The `hinges` and then the elastic links, such as gaps, if it has links.
        size_groups: The dampers that take their law from a catalogue, with the sizes open to them.
    """

    project: Project
    spectrum: Spectrum
    modes: Modes
    placement: Placement
    dampers: tuple[Damper, ...]
    sized: Mapping[Direction, DirectionDesign]
    notes: tuple[Note, ...]
    hinges: HingeSet | None = None
    pushovers: Mapping[Direction, Pushover] = field(default_factory=dict)
    gravity: GravityState | None = None
    capacities: Capacities = field(default_factory=Capacities)
    judged_as: Mapping[str, Level] = field(default_factory=dict)
    survey: Survey | None = None
    isolators: IsolatorSet | None = None
    hinges_and_links: HingeSet | None = None
    size_groups: tuple[SizeGroup, ...] = ()

    @property
    def yielding(self) -> HingeSet | None:
        """The hinges, unless the histories are to be elastic."""
        return None if self.project.analysis.yielding is False else self.hinges

    @property
    def elastic_links(self) -> HingeSet | None:
        """The gaps, hooks, elastic curves and one-way members, which act even if nothing yields."""
        return self.hinges_and_links and self.hinges_and_links.links

    @property
    def acting_hinges(self) -> HingeSet | None:
        """What the engines follow: the `yielding` hinges, and then the `elastic_links`."""
        if self.yielding is None:
            return self.elastic_links
        return self.hinges_and_links or self.yielding

    @property
    def can_yield(self) -> bool:
        """Whether the frame can yield: at its hinges, or in a script's own materials."""
        return self.yielding is not None or self.structure.frame.is_yielding_script

    @property
    def can_collapse(self) -> bool:
        """Whether a history can end in a collapse: by yielding, or by overturning on its links."""
        return self.can_yield or self.elastic_links is not None

    @property
    def parts(self) -> list[Part]:
        """The parts that the design's models have, among those that a response may need."""
        has = {"hinges": self.yielding is not None, "yielding": self.can_yield}
        has["isolators"] = self.isolators is not None
        return [part for part in get_args(Part) if has.get(part, True)]

    def yield_strength(self, direction: Direction) -> float | None:
        """The base shear at yield, in N: the project's, or else the pushover's."""
        given = self.project.asce7.yield_strength
        strength = given.get(direction) if isinstance(given, dict) else given
        if strength is None and direction in self.pushovers:
            return self.pushovers[direction].yield_strength
        return strength

    @property
    def structure(self) -> Structure:
        """The checked and numbered frame."""
        return self.modes.structure

    @cached_property
    def frame(self) -> Frame:
        """The frame with its sized dampers."""
        return replace(self.structure.frame, dampers=self.dampers)

    @property
    def directions(self) -> dict[Direction, DirectionDesign]:
        """The directions to verify."""
        wanted = self.project.design.directions
        return {d: sized for d, sized in self.sized.items() if wanted is None or d in wanted}

    @property
    def periods(self) -> dict[Direction, float]:
        """The governing period of each direction to verify, in s."""
        return {d: sized.sizing.inputs.period for d, sized in self.directions.items()}

    def asce7_hazard(self, level: float = 1.0) -> Hazard:
        """The spectrum as ASCE 7's procedures see it, at `level` times the design earthquake."""
        share = self.project.rules.sd1_share if self.project.rules else 1.0
        return Hazard(self.spectrum, level, self.project.asce7.soft_site, share)

    @property
    def device_rules(self) -> DeviceRules:
        """The rules that the schedule follows."""
        return device_rules(self.project, self.spectrum)

    @property
    def force_tolerance(self) -> float:
        """The maker's tolerance t_d, which is applied to the rated force."""
        given, rules = self.project.schedule.force_tolerance, self.device_rules
        return rules.force_tolerance + rules.temperature_tolerance if given is None else given

    @cached_property
    def levels(self) -> dict[str, Level]:
        """Every hazard level by its name, the design level first."""
        height = float(self.structure.storeys.counted_elevations[-1])
        levels = hazard_levels(self.project, self.spectrum, height)
        return {
            name: replace(level, of_code=self.judged_as.get(name, level).of_code)
            for name, level in levels.items()
        }

    @property
    def missing_levels(self) -> list[CodeLevel]:
        """The hazard levels that the project's code requires, and that the project lacks."""
        return [
            wanted
            for wanted in code_levels(self.project, self.spectrum)
            if wanted.is_required
            and not any(level.is_called(wanted.name) for level in self.levels.values())
        ]

    @cached_property
    def force_actions(self) -> tuple[ForceAction, ...]:
        """The force-controlled actions whose strength is known, if the code checks them."""
        if self.gravity is None or not any(own.acceptance.forces for own in self.levels.values()):
            return ()
        frame, yields = self.structure.frame, self.yielding is not None
        return force_actions(frame, self.gravity, self.capacities, self.hinges, yields)

    @property
    def design_level(self) -> Level:
        """The hazard level at which the dampers are sized."""
        return next(iter(self.levels.values()))

    @property
    def rating_level(self) -> Level:
        """The hazard level that the schedule is taken from."""
        return next(level for level in self.levels.values() if level.rates_devices)

    @property
    def missing_rating_level(self) -> str | None:
        """The name of the level at which the code rates the devices, if the project lacks it."""
        level, wanted = self.rating_level, self.device_rules.level
        return wanted if level.is_design and not level.is_called(wanted) else None

    @property
    def device_code(self) -> str:
        """The name of the rules that the schedule follows."""
        return self.device_rules.name

    @property
    def damping(self) -> float:
        """The project's target damping ratio or, with none, the most that the dampers add."""
        added = max(sized.sizing.damping for sized in self.directions.values())
        if self.structure.isolation is not None:
            return added
        return self.project.design.target_damping or added

    @property
    def fitted_modes(self) -> tuple[FittedMode, ...]:
        """The modes at which the records must fit the spectrum."""
        shaken = self.structure.directions if self.has_paired_records else self.directions
        code, is_moved = self.project.rules, self.project.analysis.accidental_eccentricity > 0
        return fitted_modes(self.modes, shaken, is_moved, code.fitted_mass if code else 0.0)

    def record_sets(self) -> dict[Direction, RecordSet]:
        """The records of each direction at the design level: generated or chosen, and scaled."""
        return prepare_records(
            self.project, self.spectrum, self.periods, self.damping, self.fitted_modes
        )

    @cached_property
    def towers(self) -> Towers | None:
        """The parts of the building that sway separately, if there are any."""
        structure, shapes = self.structure, self.modes.reduced.shapes
        # Each coordinate has unit stiffness, so its static value is the load on it.
        sways = {d: shapes @ structure.inertia_forces(d) @ shapes for d in structure.directions}
        return find_towers(structure, sways)

    @cached_property
    def load_path(self) -> LoadPath:
        """The columns and supports that carry the dampers' forces."""
        forces = np.array([self.size_of(number).force for number in range(len(self.dampers))])
        return LoadPath.of(self.modes, self.dampers, forces)

    def own_dampers(self, direction: Direction) -> tuple[int, ...]:
        """The numbers of a direction's dampers: those sized for it, or else all that act in it."""
        return tuple(self.placement.owned_by(direction) or self.placement.acting(direction))

    @property
    def unverified_dampers(self) -> tuple[int, ...]:
        """The numbers of the dampers of a direction that `[design] directions` leaves out."""
        owners = enumerate(self.placement.owners)
        return tuple(number for number, owner in owners if owner not in self.directions)

    def undamped_storeys(self, direction: Direction) -> list[int]:
        """The counted storeys, from zero, in which no damper acts along a direction."""
        storeys = self.structure.storeys
        is_damped = self.placement.factors[direction].max(axis=0) > 0
        return [n for n in range(len(storeys))[storeys.damped] if not is_damped[n]]

    @property
    def soft_dampers(self) -> list[int]:
        """The numbers of the dampers whose k is below the least stiffness of Step 4."""
        return [
            number
            for number, damper in enumerate(self.dampers)
            if self.series_stiffness(damper) < 0.999 * self.size_of(number).k_axial_min
        ]

    def series_stiffness(self, damper: Damper) -> float:
        """A damper's k, in N/m, in series with its share of any chevron's legs."""
        if (chevron := self.structure.frame.chevron_of(damper)) is None:
            return damper.law.k
        return 1 / (1 / damper.law.k + len(chevron.dampers) / chevron.stiffness)

    @cached_property
    def has_paired_records(self) -> bool:
        """Whether the ground moves along both axes at once in some history."""
        recorded = (*self.project.records, *self.project.library)
        given = any(isinstance(r, Record) and r.across is not None for r in recorded)
        return self.project.is_spatial and (given or self.project.motions.components == 2)

    def load_cases(
        self, records: RecordSet, direction: Direction, signs: tuple[int, int] = (1, 1)
    ) -> list[Excitation]:
        """Each record acting along one of the building's axes, at its own time step.

        `signs` are those of its first and its second component.
        """
        angle = self.structure.plan_angle
        cases = [
            Excitation.of(record, direction, plan_angle=angle, signs=signs)
            for record in records.records
        ]
        if self.project.analysis.time_step is None and any(c.is_vertical_too for c in cases):
            cases = [case.refined(vertical_step(self.modes)) for case in cases]
        if self.yielding and any(hinge.law.moves_below_yield for hinge in self.yielding.hinges):
            # Such hinges go on moving until the frame is at rest, which sets its residual drift.
            quiet = _PERIODS_TO_COME_TO_REST * self.modes.period(0)
        elif self.isolators is not None:
            quiet = _PERIODS_FOR_ISOLATORS_TO_REST * self.modes.period(0)
        else:
            return cases
        return [replace(case, end=case.end + quiet) for case in cases]

    def size_of(self, damper: int) -> DamperSize:
        """Steps 1 to 4 for the damper with this number, counted from zero, and at its real c."""
        owner = self.sized[self.placement.owners[damper]]
        size = owner.sizing.sizes[owner.acting.index(damper)]
        if not self.project.has_round_sizes:
            return size
        return size.with_law(self.dampers[damper].law, owner.sizing.inputs.omega)

    def model_dampers(self, model: str) -> tuple[Damper, ...]:
        """The dampers of "UND" (none), "D-L" (ideal linear dashpots) or "D-NL"."""
        if model == BARE:
            return ()
        if model == NONLINEAR:
            return self.dampers
        if model != LINEAR:
            raise InputError(f'model must be "{BARE}", "{LINEAR}" or "{NONLINEAR}", not "{model}".')
        return tuple(
            damper.without_limits().with_law(
                ViscousLaw(self.size_of(number).c_linear, 1.0, math.inf)
            )
            for number, damper in enumerate(self.dampers)
        )

    def rayleigh_periods(self, direction: Direction) -> tuple[float, float]:
        """The two periods of Rayleigh damping, in s.

        By default they are those of the governing mode and of the mode that completes 90 % of the
        mass.
        """
        project, modes = self.project, self.modes
        if project.analysis.rayleigh_periods is not None:
            return project.analysis.rayleigh_periods
        shaken = self.structure.directions if self.has_paired_records else (direction,)
        longest = max(modes.period(modes.governing(d)) for d in shaken)
        return longest, min(modes.period(modes.last_significant(d)) for d in shaken)

    def inherent_damping(self, direction: Direction) -> InherentDamping:
        """The frame's own damping in histories along this direction."""
        options, script = self.project.analysis, self.structure.frame.script
        if script is not None and script.damping is not None:
            return script.damping
        if (isolation := self.structure.isolation) is not None and not options.rayleigh_periods:
            return isolated_damping(options.inherent_damping, isolation.fixed_base_period)
        # Modal dashpots are those of the frame with every gap closed, and act across open ones.
        is_modal = options.damping_model == "modal" and not self.structure.frame.has_elastic_links
        if is_modal and options.inherent_damping:
            return modal_damping(options.inherent_damping, self.modes.periods.tolist())
        return rayleigh_damping(options.inherent_damping, self.rayleigh_periods(direction))

    def to_dict(self) -> dict[str, Any]:
        """Each direction's design, as `fivestep size` prints it."""
        directions = {d: {"design": sized.to_dict()} for d, sized in self.directions.items()}
        return {**building_entries(self.structure), "directions": directions}
