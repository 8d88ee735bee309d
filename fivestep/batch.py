"""Many models through one set of workers."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Self, get_args

from fivestep_core.constants import Direction
from fivestep_core.damping import SpringDamping, rayleigh_damping
from fivestep_core.errors import AnalysisError, InputError, raise_problems, require_positive
from fivestep_core.frame.assigned_hinges import HingeChoices
from fivestep_core.frame.model import Frame
from fivestep_core.hinges.hinge_set import HingeSet
from fivestep_core.laws.viscous import ViscousLaw
from fivestep_core.ledger import warnings_in
from fivestep_core.mending.checks import damper_faults
from fivestep_core.motions.artificial import RecordGenerator
from fivestep_core.motions.copies import record_origins
from fivestep_core.motions.excitation import Excitation
from fivestep_core.motions.motion import Motion, Record
from fivestep_core.notices import notify
from fivestep_core.spectra import Spectrum
from fivestep_core.structure.structure import assemble
from verification.analysis.engines import CondensedEngine
from verification.analysis.execution.runner import Runner
from verification.analysis.gravity import load_hinges
from verification.analysis.modal import Modes, modes_for_histories
from verification.analysis.model import AnalysisModel
from verification.analysis.responses.catalogue import building_recorders
from verification.analysis.responses.model_response import ModelResponse
from verification.analysis.route import Run, respond
from verification.analysis.stepping import CheckedPeaks, choose_step, longest_step
from verification.analysis.suite import SuiteModel
from verification.project.counted_records import copy_warnings


def generate_motions(
    spectrum: Spectrum, count: int, *, longest_period: float = 4.0, seed: int = 1
) -> list[Motion]:
    """Artificial records of 25 s that fit a spectrum.

    Args:
        spectrum: The target spectrum, at 5 % damping.
        count: The number of records.
        longest_period: The longest period at which the records fit the spectrum, in s.
        seed: The same seed gives the same records.
    """
    require_positive(count=count, longest_period=longest_period)
    generator = RecordGenerator(spectrum, longest_period)
    return [generator.generate(f"artificial {n}", (seed, n, 0)) for n in range(1, count + 1)]


class Batch:
    """Worker processes that many models share, for parametric studies.

    `with Batch() as batch:` starts the workers only once. `jobs` is the number of cores to use; by
    default, all.
    """

    def __init__(self, jobs: int | None = None) -> None:
        self._runner = Runner(jobs)
        self._modes: Modes | None = None
        self._hinges: dict[HingeChoices, HingeSet | None] = {}
        self._engine = CondensedEngine(self._runner)

    def __enter__(self) -> Self:
        self._runner.__enter__()
        return self

    def __exit__(self, *details: object) -> None:
        self._runner.__exit__(*details)

    def modal(self, frame: Frame) -> Modes:
        """The modes of `frame`, with all that `respond` needs for dampers in its places."""
        return modes_for_histories(assemble(frame), self._runner)

    def respond(
        self,
        modes: Modes,
        motions: Sequence[Motion],
        laws: Sequence[tuple[float, float, float]],
        *,
        direction: Direction = "x",
        inherent_damping: float = 0.05,
        allow_failures: bool = False,
        yielding: bool = True,
        spring_damping: SpringDamping = "elastic",
        interaction: bool = True,
    ) -> ModelResponse:
        """Condensed histories of the frame with the given dampers.

        Args:
            modes: The frame's modes, from `Batch.modal` or `fivestep.modal`.
            motions: One history is run under each motion. Copies of one motion count once in the
                mean.
            laws: (c, alpha, k) for each of the frame's dampers, in N (s/m)^alpha and N/m; or none,
                for the bare frame.
            direction: The direction in which the ground moves.
            inherent_damping: Rayleigh damping ratio of the frame.
            allow_failures: Return even if some histories do not converge. The result's `records`
                then holds the converged histories and `failures` says why; it has no `mean` or
                `worst`.
            yielding: Whether a frame with strengths yields. The result's `collapses` then holds
                any histories in which it collapses, and its `mean` and `worst` leave those out.
            spring_damping: Whether stiffness-proportional damping acts on the "elastic"
                deformation of a spring that yields, or on its "whole" deformation. With "whole",
                the force through the spring can exceed its strength.
            interaction: Whether a column's hinge yields on its surface in P, M2 and M3.
        """
        if spring_damping not in get_args(SpringDamping):
            raise InputError(f'spring_damping is "elastic" or "whole", not "{spring_damping}".')
        structure = modes.structure
        places = structure.frame.dampers
        if structure.frame.script is not None:
            raise InputError("`respond` cannot run a script's own model. Use `verify` or `ida`.")
        if len(laws) not in (0, len(places)) or not motions:
            raise InputError(
                f"give some motions, and a law for each of the {len(places)} dampers or for none."
            )
        dampers = tuple(
            place.with_law(ViscousLaw(*law)) for place, law in zip(places, laws, strict=False)
        )
        raise_problems(fault for damper in dampers for fault in damper_faults(damper))
        anchors = (
            modes.period(modes.governing(direction)),
            modes.period(modes.last_significant(direction)),
        )
        damping = rayleigh_damping(inherent_damping, anchors)
        recorders = building_recorders(structure, direction, dampers)
        if modes is not self._modes:
            self._modes, self._engine = modes, CondensedEngine(self._runner, modes)
            self._hinges.clear()
        choices = structure.frame.hinge_choices._replace(interaction=interaction)
        if (yielding or structure.frame.has_elastic_links) and choices not in self._hinges:
            chosen = replace(structure, frame=replace(structure.frame, hinge_choices=choices))
            self._hinges[choices] = load_hinges(chosen, self._runner)
        if hinges := self._hinges.get(choices):
            hinges = self._hinges[choices] = hinges.with_spring_damping(spring_damping)
            hinges = hinges if yielding else hinges.links
        model = AnalysisModel(
            structure, dampers, damping, modes.period(0), recorders, hinges=hinges
        )
        prepared = SuiteModel(
            structure.frame.name, self._engine.prepare(model), longest_step(model)
        )
        load_cases = {
            f"{number}: {motion.name}": Excitation.of(
                Record(motion), direction, plan_angle=structure.plan_angle
            )
            for number, motion in enumerate(motions, start=1)
        }
        step = self._step(
            prepared, [*load_cases.values()], modes, direction, CheckedPeaks.of(model)
        )
        records = [Record(motion) for motion in motions]
        for text in warnings_in(copy_warnings(records)):
            notify(text)
        origins = dict(zip(load_cases, record_origins(records), strict=True))
        run = Run(prepared, load_cases, direction, dampers, origins=origins).at_step(step)
        try:
            return respond(self._runner, prepared.title, [run], allow_failures)[0]
        finally:
            self._runner.forget()

    def _step(
        self,
        model: SuiteModel,
        pilots: Sequence[Excitation],
        modes: Modes,
        direction: Direction,
        checked: CheckedPeaks,
    ) -> float:
        """The time step, found on the first record under which the model converges."""
        for pilot in pilots[:-1]:
            with suppress(AnalysisError):  # the suite runs this record again, and reports it
                return choose_step(self._runner, model, pilot, modes, direction, checked)
        return choose_step(self._runner, model, pilots[-1], modes, direction, checked)
