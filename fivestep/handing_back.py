"""Makes the files that take a design back to SAP2000 or ETABS."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

from fivestep_core.errors import InputError, listed
from fivestep_core.frame.model import Damper
from fivestep_core.ledger import Note
from interop.csi.additions import Additions, WrittenModel
from interop.display import Display
from interop.models import model_format
from interop.tables.writer import csv_bytes
from verification.analysis.execution.runner import Runner
from verification.design.design import Design
from verification.project.project import Project
from verification.report.hand_back_tables import CASES, PEAKS
from verification.step5.cases import Case
from verification.step5.hand_back.chosen_cases import (
    BOUND_MARKS,
    HandedHistory,
    HistoryMaker,
    added_links,
    cases_by_bound,
    verified_responses,
)
from verification.step5.hand_back.differences import (
    hinge_notes,
    isolator_notes,
    moved_mass_notes,
    unwritten_cases_notes,
)
from verification.step5.hand_back.peaks import PeakRow, ProgramPeaks
from verification.step5.run import design_as_verified
from verification.step5.running.case_runner import CaseRunner
from verification.step5.running.pushovers import with_pushovers
from verification.step5.variations import NOMINAL

PROGRAMS = {"s2k": "sap2000", "e2k": "etabs"}


@dataclass
class HandBack:
    """The content of each file to write, and the notes for the user about those files."""

    files: dict[Path, str | bytes] = field(default_factory=dict)
    notes: list[Note] = field(default_factory=list)


def _model_path(target: Path, bound: str) -> Path:
    ending = "" if bound == NOMINAL else f"-{bound.replace(' ', '-')}"
    return target.with_name(f"{target.stem}{ending}{target.suffix}")


def _table_path(model: Path, table: str) -> Path:
    return model.with_name(f"{model.stem}-{table}.csv")


def companions(target: Path) -> list[Path]:
    """The other models and the tables that an export of all cases to `target` may write."""
    models = [_model_path(target, bound) for bound in BOUND_MARKS]
    peaks = (_table_path(model, "peaks") for model in models)
    return [*models[1:], *peaks, _table_path(target, "cases")]


class _Copier:
    """Writes copies of a design's model, which it reads only once."""

    def __init__(self, design: Design, to: str, target: Path, model: str, all_cases: bool) -> None:
        self._design, frame = design, design.structure.frame
        source = (
            frame.source if frame.source and model_format(frame.source) == PROGRAMS[to] else None
        )
        # A frame that is written whole gets its hinges only with all the cases.
        hinges = design.hinges if source else design.yielding if all_cases else None
        self.has_hinges = hinges is not None
        self._write: Callable[[Additions], WrittenModel]
        own: Sequence[Damper]
        if to == "s2k":
            from interop.sap2000 import writer as sap2000
            from interop.sap2000.model import SapModel

            sap_model = SapModel(source) if source else None
            own = sap_model.objects.dampers if sap_model else ()
            self._write = partial(sap2000.damped_model, design.structure, sap_model)
        elif source is None:
            raise InputError(
                f"{frame.name} is not an ETABS model, and the e2k export only adds dampers to a "
                "copy of an ETABS model. Use s2k, or dxf. If these tables were tuned from an "
                'ETABS model, name it: origin = "model.e2k" under [frame].'
            )
        else:
            from interop.etabs import writer as etabs
            from interop.etabs.model import EtabsModel

            building = EtabsModel(source, frame.given_sections)
            own = building.objects.dampers
            self._write = partial(etabs.damped_model, building, prefix=target.stem)
        if not design.model_dampers(model) and any(damper.c for damper in own):
            raise InputError(
                f"{frame.name} has dampers of its own, so UND cannot be written into it."
            )

    def copy(
        self, cases: CaseRunner, chosen: Sequence[Case], histories: Sequence[HandedHistory]
    ) -> WrittenModel:
        """A copy of the model with these histories and the dampers of the `chosen` cases.

        Those cases share one bound on the dampers' properties.
        """
        design = self._design
        return self._write(
            Additions(
                frame=design.structure.frame,
                links=added_links(cases, chosen[0]),
                histories=[history.added for history in histories],
                hinges=design.yielding.hinges if self.has_hinges and design.yielding else (),
                damping_ratio=design.project.analysis.inherent_damping,
            )
        )


def _design_cases(cases: CaseRunner, copier: _Copier, target: Path, model: str) -> HandBack:
    design, maker = cases.design, HistoryMaker(cases, shares_records=False)
    chosen = [Case(design.design_level.name, direction, model) for direction in design.directions]
    for case in chosen:
        cases.settled_step(case)
    written = copier.copy(cases, chosen, [h for case in chosen for h in maker.histories(case)])
    files: dict[Path, str | bytes] = {target: written.content}
    files |= {target.with_name(name): text for name, text in written.records.items()}
    notes = [*written.notes, *unwritten_cases_notes(design), *moved_mass_notes(cases, {})]
    return HandBack(files, notes)


def _advice(models: Sequence[Path], fallen: Sequence[str]) -> list[Note]:
    notes = []
    if fallen:
        text = (
            f"Our model collapses in case {listed(fallen)}. Such a case has no peaks in the table."
        )
        notes.append(Note("warning", text))
    if len(models) > 1:
        text = (
            "A model has one set of link properties, so each bound on c has a model of its own. "
            "There, the links' c and effective damping are those of the bound."
        )
        notes.append(Note("remark", text))
    text = (
        "Run the cases in each model, export its result tables, and set them beside our peaks: "
        f"fivestep compare {_table_path(models[0], 'peaks').name} THEIR_RESULTS"
    )
    return [*notes, Note("remark", text)]


def _all_cases(cases: CaseRunner, copier: _Copier, target: Path, model: str, to: str) -> HandBack:
    display = Display(cases.design.project.report.units)
    # A model that cannot be written is refused before the histories, and not after them.
    first = Case(cases.design.design_level.name, next(iter(cases.design.directions)), model)
    copier.copy(cases, [first], HistoryMaker(cases, False).histories(first)[:1])
    verified = verified_responses(cases)
    maker, peaks = HistoryMaker(cases, shares_records=True), ProgramPeaks(cases, to == "e2k")
    handed, models, fallen = HandBack(), [], []
    index: list[tuple[object, ...]] = []
    for bound, chosen in cases_by_bound(cases, verified, model).items():
        histories = [history for case in chosen for history in maker.histories(case)]
        written, responses = copier.copy(cases, chosen, histories), peaks.responses(chosen)
        models.append(path := _model_path(target, bound))
        rows: list[PeakRow] = []
        for name, (case, record, added) in zip(written.cases, histories, strict=True):
            history = responses[case].history_of(record)
            if history.collapse is None:
                rows += peaks.rows(case, history, name, written)
            else:
                fallen.append(name)
            factor = cases.models.variations[case.variant].bound
            place = (case.level, case.direction, record, case.variant)
            outcome = "collapsed" if history.collapse else "converged"
            index.append((path.name, name, *place, factor, added.step, outcome))
        handed.files[path] = written.content
        handed.files[_table_path(path, "peaks")] = csv_bytes(PEAKS.cells(rows, display))
        handed.files |= {path.with_name(name): text for name, text in written.records.items()}
        # The notes of a bound's links would repeat those of the nominal ones with other numbers.
        handed.notes += written.notes if bound == NOMINAL else ()
    handed.files[_table_path(target, "cases")] = csv_bytes(CASES.cells(index, display))
    own = {case: response for case, response in verified.items() if case.model == model}
    handed.notes += (*moved_mass_notes(cases, own), *_advice(models, fallen))
    return handed


def hand_back(project: Project, to: str, target: Path, model: str, all_cases: bool) -> HandBack:
    """The files of an export to SAP2000 or ETABS.

    Args:
        project: The project. Its dampers are sized first.
        to: "s2k" or "e2k".
        target: The path of the model with nominal dampers. Any other file goes beside it.
        model: "D-NL", "D-L" or "UND".
        all_cases: Whether every level and bound is written, with our peaks.
    """
    with Runner() as runner:
        design = design_as_verified(project, runner)
        copier = _Copier(design, to, target, model, all_cases)
        if all_cases:
            cases = CaseRunner(with_pushovers(design, runner), runner)
            handed = _all_cases(cases, copier, target, model, to)
        else:
            handed = _design_cases(CaseRunner(design, runner), copier, target, model)
    handed.notes[:0] = *hinge_notes(design, copier.has_hinges), *isolator_notes(design)
    return handed
