"""From a design to the least dampers that can be built, confirmed on records that are new to it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from fivestep_core.arrays import Floats
from fivestep_core.building.panels import GivenBay, as_choice
from fivestep_core.constants import Direction
from interop.display import Display
from verification.analysis.engines import EngineName
from verification.analysis.execution.runner import Runner
from verification.design.design import Design
from verification.design.methods import design_project
from verification.project.options import DesignOptions, Targets
from verification.project.project import Project
from verification.project.records import generated_count
from verification.step5.cases import Case
from verification.step5.order.ratings import DEMAND_KINDS, Demands, capacity_usage, device_factors
from verification.step5.order.schedule import ScheduleLine, damper_demands
from verification.step5.run import verify_design, with_rated_sizes
from verification.step5.running.case_runner import CaseRunner
from verification.step5.running.workload import one_model_workload
from verification.step5.verdict.checks import target_reduction
from verification.step5.verdict.measures import is_target
from verification.step5.verdict.structure_limits import structure_limits
from verification.tuning.confirmation import Witness, witnesses
from verification.tuning.judge import Judge, Performance
from verification.tuning.margin import Margin
from verification.tuning.menus import any_size, catalogue_sizes, round_sizes
from verification.tuning.problem import Problem
from verification.tuning.result import CURVE_FACTORS, Confirmation, TunedDirection, Tuning
from verification.tuning.rough import RoughTrials, group_forces
from verification.tuning.search import Search
from verification.tuning.trials import Trial

_TRIALS_PER_GROUP = 12
_MOST_SETTLINGS = 6
_MOST_FALLBACKS = 4
_DEAR = 1.06
_MATCHED = (0.1, 0.5)  # the least and the most damping at which records are matched
_CAUTION = 0.002  # of each limit: kept in hand, for each time that the quick trials have misled


def _with_matched_records(project: Project, design: Design) -> Project:
    """A search would profit from records that flatter dampers. A stated `match_damped` stands."""
    options = project.motions
    is_wanted = options.match_damped is True or "match_damped" not in options.model_fields_set
    if not (is_wanted and generated_count(project)):
        return project
    # With no target damping, the records would follow the dampers: fix them.
    matched = bool(project.design.target_damping) or float(np.clip(design.damping, *_MATCHED))
    return replace(project, motions=options.model_copy(update={"match_damped": matched}))


def _with_fixed_demands(project: Project, design: Design) -> Project:
    """The records and limits that bind the search, which the tuned project keeps."""
    project = _with_matched_records(project, design)
    has_limits = project.targets.given or design.design_level.acceptance.performance
    if project.design.target_damping is None and not has_limits:
        # The limit would otherwise follow the dampers.
        eta = min(target_reduction(design, direction) for direction in design.directions)
        project = replace(project, targets=Targets(drift_reduction=eta))
    return project


def _with_listed_bays(project: Project) -> Project:
    """A list of candidates takes the place of the layout that would be proposed."""
    candidates = project.tuning.candidates
    if project.frame.dampers or project.bays or not isinstance(candidates, tuple):
        return project
    # A bay that is listed with two types starts with the first of them.
    first: dict[tuple[object, ...], GivenBay] = {}
    for bay in candidates:
        first.setdefault((frozenset(as_choice(bay).between), repr(as_choice(bay).storeys)), bay)
    return replace(project, bays=tuple(first.values()))


class _Tuner:
    """The steps of one tuning, and the full outcomes that they have found."""

    def __init__(self, problem: Problem, verdict: Judge) -> None:
        design, self.problem, self.verdict = problem.design, problem, verdict
        self.judges = [verdict]
        self.trials = RoughTrials(problem, verdict)
        self.search = Search(problem, self.trials)
        self.margin = Margin.of(design.project, (limit.name for limit in verdict.limits))
        self.limit = 1 - self.margin.kept
        self.menu = (catalogue_sizes if design.project.catalogue else round_sizes)(problem)
        self._known: dict[tuple[Judge, bytes, bool], Performance] = {}

    def outcome(self, judge: Judge, c: Floats) -> Performance:
        """The performance of a design in every case, under the judge's records."""
        key = (judge, c.tobytes(), self.search.is_final)
        if key not in self._known:
            layout = self.problem.layout(c, self.search.is_final)
            self._known[key] = judge.outcome(layout, "Checking in full")
        return self._known[key]

    def _calibrate(self, c: Floats) -> list[Performance]:
        outcomes = [self.outcome(judge, c) for judge in self.judges]
        self.trials.calibrate(c, outcomes, self.search.is_final)
        for direction, estimate in (
            self.problem.made_to_order.items() if self.search.is_final else ()
        ):
            own = np.where(self.problem.along(direction), c, 0.0)
            sizes = np.unique(own[own > 0]).tolist()
            estimate.learn(
                {
                    size: self._required(np.flatnonzero(own == size).tolist(), size, outcomes)
                    for size in sizes
                }
            )
        return outcomes

    def _required(self, groups: list[int], c: float, outcomes: Sequence[Performance]) -> Demands:
        """What one size must carry, in these groups that have this c."""
        problem = self.problem
        dampers = [number for group in groups for number in problem.groups[group].dampers]
        responses = [
            own for outcome in outcomes for own in outcome.responses(self.verdict.device_level)
        ]
        demands = damper_demands(responses, dampers)
        return demands.times(device_factors(problem.design, problem.law(dampers[0], c), demands))

    def ideal(self) -> Floats:
        """The best design of any sizes."""
        search, problem = self.search, self.problem
        search.limit = self.limit
        if problem.objective == "largest_force":
            search.objective = problem.objective
        c = search.scaled_to_the_limit(problem.start)
        self._calibrate(c)
        return search.improved(c, any_size(problem)).c

    def without_margin(self, ideal: Floats) -> Floats:
        """The ideal design with no margin, which shows what the margin and the rounding cost."""
        self.search.limit = 1.0
        self._calibrate(ideal)
        return self.search.corrected(ideal, any_size(self.problem)).c

    def _too_weak(self, c: Floats, outcome: Performance) -> Iterator[tuple[int, float]]:
        """The groups whose size is in the catalogue with no capacity for what they must take."""
        problem = self.problem
        for number in np.flatnonzero(c).tolist():
            group, size = problem.groups[number], float(c[number])
            required = self._required([number], size, [outcome])
            estimate = problem.made_to_order.get(group.direction)
            devices = [estimate.size(size)] if estimate else problem.devices(group.direction, size)
            usages = [max(capacity_usage(device, required)) for device in devices]
            if min(usages, default=0.0) > 1:
                yield number, size

    def settled(self, c: Floats, is_on_menu: bool = True) -> Floats:
        """Sizes that can be ordered, which keep the margin under every judge so far."""
        search = self.search
        has_catalogue = self.problem.design.project.catalogue is not None
        # The price of a size that is made to order is known only from its ratings.
        is_price_estimated = bool(self.problem.made_to_order) and search.objective == "price"
        if is_on_menu or self.problem.made_to_order:
            self._calibrate(c)
        tried: list[tuple[float, float, Floats]] = []
        for attempt in range(_MOST_SETTLINGS):
            times_misled = attempt + 1 if is_on_menu else attempt
            search.limit = self.limit - _CAUTION * times_misled
            before = search.point(c)
            after = search.corrected(c, self.menu, is_on_menu)
            goal = search.goal
            # A layout that is dear to keep within the limits may no longer be the best one.
            if (
                has_catalogue
                or goal.excess(*after)
                or goal.cost(*after) > _DEAR * goal.cost(*before)
            ):
                after = search.improved(after.c, self.menu, most_rounds=3 if has_catalogue else 1)
            c = after.c
            if any(np.array_equal(c, earlier) for *_, earlier in tried):
                break
            hoped = goal.cost(*after) if is_price_estimated else 0.0
            outcomes, is_on_menu = self._calibrate(c), True
            weak = {size for outcome in outcomes for size in self._too_weak(c, outcome)}
            search.too_weak |= weak
            search.limit = self.limit
            price = goal.cost(*after) if is_price_estimated else 0.0
            tried.append((search.goal.excess(*search.point(c)) + len(weak), price, c))
            if not tried[-1][0] and price == hoped:
                break
        shortfall, _, best = min(tried, key=lambda entry: entry[:2])
        if shortfall and self._falls_short(best):
            # Quick trials can mislead, and fewer dampers each take more force than a size may have.
            return next((c for c in self._fallbacks() if not self._falls_short(c)), best)
        return best

    def _falls_short(self, c: Floats) -> bool:
        """Whether a design misses a limit or overloads a size, under any judge so far."""
        outcomes = self._calibrate(c)
        return any(own.worst() > 1 or any(self._too_weak(c, own)) for own in outcomes)

    def _fallbacks(self) -> Iterator[Floats]:
        """The project's own layout with one size in each direction, from its usual c upwards."""
        problem = self.problem
        sizes = {
            d: self.menu(d, problem.usual_c(d), 4 * problem.usual_c(d)) for d in problem.directions
        }
        for step in range(_MOST_FALLBACKS) if problem.keeps_count_rules(problem.start) else ():
            c = np.sign(problem.start)
            for direction, own in sizes.items():
                at = np.ceil(step * (len(own) - 1) / (_MOST_FALLBACKS - 1))
                c[problem.along(direction)] *= own[int(at)]
            yield c

    def buildable(self, ideal: Floats) -> Floats:
        """The design near the ideal one that has round sizes and real braces."""
        self.search.is_final, self.search.objective = True, self.problem.objective
        return self.settled(ideal, is_on_menu=False)

    def confirmed(self, c: Floats) -> tuple[Floats, Witness, int]:
        """The design, raised until a set that is new to it passes; that set; and the sets tried."""
        for attempt, witness in enumerate(witnesses(self.verdict), start=1):  # noqa: B007
            is_hopeless = any(self.outcome(judge, c).worst() > 1 for judge in self.judges)
            if self.outcome(witness.judge, c).worst() <= 1 or is_hopeless or not witness.is_binding:
                break
            self.judges.append(witness.judge)
            c = self.settled(c)
        return c, witness, attempt

    def binding(self, c: Floats) -> Judge:
        """The judge, among those that shaped a design, under which it is nearest to a limit."""
        return max(self.judges, key=lambda judge: self.outcome(judge, c).worst())

    def curve(self, c: Floats, direction: Direction, tuned: Trial) -> tuple[Trial, ...]:
        """Rough nominal trials of other sizes, scaled to pass through the tuned design."""
        problem = self.problem
        cases = [Case(self.verdict.design_level, direction)]
        own = problem.along(direction)
        layouts = [problem.layout(np.where(own, f * c, c), is_final=True) for f in CURVE_FACTORS]
        outcomes = self.verdict.outcomes(
            [(layout, cases) for layout in layouts], "Other sizes", is_rough=True
        )
        trials = [
            Trial.of(problem.design, direction, *pair)
            for pair in zip(layouts, outcomes, strict=True)
        ]
        rough = trials[CURVE_FACTORS.index(1.0)]
        force = tuned.total_force / (rough.total_force or 1)
        usage = tuned.worst / (rough.worst or 1)
        return tuple(
            replace(
                trial,
                total_force=force * trial.total_force,
                largest_force=force * trial.largest_force,
                usage={name: usage * values for name, values in trial.usage.items()},
            )
            for trial in trials
        )

    def overloads(
        self, c: Floats, witness: Witness, schedule: Sequence[ScheduleLine]
    ) -> Iterator[str]:
        """Each capacity of an ordered size that the confirming records exceed, with the factors."""
        design = self.problem.design
        display = Display(design.project.report.units)
        numbers = {damper.label: number for number, damper in enumerate(design.dampers)}
        responses = self.outcome(witness.judge, c).responses(self.verdict.device_level)
        for line in schedule:
            demands = damper_demands(responses, [numbers[label] for label in line.dampers])
            required = demands.times(device_factors(design, line.law, demands))
            for name, kind in list(DEMAND_KINDS.items())[:2]:
                capacity, needed = getattr(line.device, name, None), getattr(required, name)
                if capacity and needed > capacity:
                    yield (
                        f"type {line.name} needs a factored {name} of "
                        f"{display.text(needed, kind, 3)}, and its size has "
                        f"{display.text(capacity, kind, 3)}"
                    )

    def remarks(self, c: Floats) -> Iterator[str]:
        """Where the design falls short of what was asked of it, though it may pass."""
        problem, limit = self.problem, self.limit
        outcome = self.outcome(self.binding(c), c)
        if limit + 1e-6 < (worst := outcome.worst()) <= 1:
            yield f"No design was found with the whole margin; this one keeps {1 - worst:.1%}."
        least, largest, _ = group_forces(problem, outcome)[:, c > 0]
        if (share := least.min() / largest.max()) < 0.999 * problem.least_force_share:
            yield (
                f"The least loaded damper has {share:.0%} of the largest's force, and no design "
                "was found that raises it or does without it."
            )


def _tuned_project(project: Project, problem: Problem, c: Floats, binding: Judge) -> Project:
    """With the tuned dampers, and the records that bound them."""
    shaken = binding.design.project
    project = replace(project, motions=shaken.motions, library=shaken.library)
    dampers = tuple(problem.design.frame.as_given(d) for _, d in problem.layout(c, is_final=True))
    # Each tuned damper has its own valve and slack.
    kept = project.design.model_fields_set - {"relief_ratio", "relief_share", "slack"}
    stated = {key: getattr(project.design, key) for key in kept}
    design = DesignOptions.model_validate(stated | {"sizes": problem.most_sizes})
    return replace(project, frame=replace(project.frame, dampers=dampers), bays=(), design=design)


def _design_targets(judge: Judge) -> dict[str, float]:
    of_structure = structure_limits(judge.design, judge.design.design_level)
    own: Sequence[tuple[str, float]] = [
        (limit.name, value)
        for limit, value in judge.limits.items()
        if limit.level == judge.design_level
        and is_target(limit.name)
        and limit.name not in of_structure
    ]
    return dict(sorted(own, key=lambda item: -item[1]))


def tune_project(project: Project, runner: Runner, engine: EngineName | None = None) -> Tuning:
    """Search, confirm, and verify the result as a project of its own."""
    project = _with_listed_bays(project)
    direct = design_project(project, runner)
    own = tuple(enumerate(with_rated_sizes(direct, runner).dampers))
    project = _with_fixed_demands(project, direct)
    direct = replace(direct, project=_with_fixed_demands(direct.project, direct))
    problem = Problem.of(direct, runner)
    cases = CaseRunner(problem.design, runner)
    work = one_model_workload(direct, cases.records(direct.design_level.name)).seconds
    runner.expect("Tuning", _TRIALS_PER_GROUP * len(problem.groups) * work)
    tuner = _Tuner(problem, Judge.of(cases))
    found = {"direct": (own, tuner.verdict.outcome(own, "The direct design"))}
    tuner.trials.follow(found["direct"][1])
    ideal = tuner.ideal()
    tight = tuner.without_margin(ideal)
    found["searched"] = (problem.layout(tight), tuner.outcome(tuner.verdict, tight))
    c, witness, attempts = tuner.confirmed(tuner.buildable(ideal))
    layout, binding = problem.layout(c, is_final=True), tuner.binding(c)
    if binding is not tuner.verdict:
        found["direct"] = (own, binding.outcome(own, "The direct design"))
    found["tuned"] = (layout, tuner.outcome(binding, c))
    found["confirmed"] = (layout, tuner.outcome(witness.judge, c))
    directions = {}
    for direction in problem.design.directions:
        trials = {name: Trial.of(problem.design, direction, *pair) for name, pair in found.items()}
        curve = tuner.curve(c, direction, trials["tuned"])
        directions[direction] = TunedDirection(**trials, confirmations=attempts, curve=curve)
    tuned = _tuned_project(project, problem, c, binding)
    is_unused = witness.judge not in tuner.judges
    verification = verify_design(design_project(tuned, runner), runner, engine)
    return Tuning(
        project=tuned,
        directions=directions,
        verification=verification,
        objective=problem.objective,
        confirmation=Confirmation(
            witness.kind, witness.records, witness.is_matched, witness.is_binding, is_unused
        ),
        targets=_design_targets(tuner.verdict),
        least_share=problem.least_share,
        remarks=tuple(tuner.remarks(c)),
        margin=tuner.margin,
        is_on_other_records=binding is not tuner.verdict,
        overloads=tuple(tuner.overloads(c, witness, verification.schedule)),
    )
