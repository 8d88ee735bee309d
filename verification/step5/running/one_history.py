"""Finds the one history that a user names, and what is needed to run it again."""

from __future__ import annotations

from collections.abc import Callable, Collection
from typing import cast

import numpy as np

from fivestep_core.constants import Direction
from fivestep_core.errors import InputError, listed
from verification.analysis.engines import CondensedEngine, OpenSeesEngine
from verification.analysis.execution.runner import Runner, Solver
from verification.analysis.model import AnalysisModel
from verification.analysis.responses.catalogue import RESPONSES
from verification.analysis.time_histories import HistorySource
from verification.design.design import Design
from verification.design.models import shaken_building
from verification.project.model_names import MODELS, NONLINEAR
from verification.project.records import RecordSet
from verification.step5.cases import Case
from verification.step5.running.case_models import CaseModels
from verification.step5.variations import NOMINAL, variations


def _choose(what: str, wanted: object, names: Collection[str]) -> str:
    """A name as it is or, if only one fits, in any letter case and with any spaces."""
    if str(wanted) in names:
        return str(wanted)
    plain = "".join(str(wanted).casefold().split())
    alike = [name for name in names if "".join(name.casefold().split()) == plain]
    if len(alike) != 1:
        raise InputError(f'{what} "{wanted}" is not one of {listed(names, 12)}.')
    return alike[0]


def named_case(
    design: Design, level: str | None, direction: str | None, model: str, variant: str
) -> Case:
    """The case that a user names. By default it is at the design level, in the first direction."""
    first = next(iter(design.directions))
    return Case(
        level=_choose("level", level or design.design_level.name, design.levels),
        direction=cast(Direction, _choose("direction", direction or first, design.directions)),
        model=_choose("model", model, MODELS),
        variant=_choose("variant", variant, variations(design)),
    )


def named_record(records: RecordSet, record: str | int) -> str:
    """The name of a record, from that name or from its position, counted from 0."""
    names = records.names
    if not isinstance(record, int | np.integer):
        return _choose("record", record, names)
    if not -len(names) <= record < len(names):
        raise InputError(f"record {record} is not a position from 0 to {len(names) - 1}.")
    return names[record]


def history_source(
    design: Design, case: Case, records: RecordSet, record: str, step: float, in_opensees: bool
) -> HistorySource:
    """One case under the record with this name, at time steps of at most `step`, in s."""
    models = CaseModels(design)
    model, pose = models.model(case), models.variations[case.variant].pose
    prepare: Callable[[AnalysisModel], Solver] = OpenSeesEngine().prepare
    if not in_opensees and design.frame.script is None:
        with Runner(1) as runner:
            engine = CondensedEngine(runner, design.modes)
            if case.variant != NOMINAL:  # as in a verification, UND shares D-NL's reduction
                engine.modes_for(models.model(case._replace(model=NONLINEAR)))
            prepare = engine.preparer(model)
    load_case = pose.load_cases(design, records, case.direction)[records.names.index(record)]
    return HistorySource(
        title=f'{case.model} under "{record}"',
        model=model,
        building=shaken_building(design, case.direction, case.model),
        excitation=load_case.refined(step),
        prepare=prepare,
        responses=RESPONSES,
    )
