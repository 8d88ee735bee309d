"""Adds dampers, records and nonlinear cases to a SAP2000 model."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path

from fivestep_core.constants import GRAVITY
from fivestep_core.ledger import Note
from fivestep_core.motions.motion import Motion
from fivestep_core.structure.gravity import lumped_loads, seismic_weights
from fivestep_core.structure.structure import Structure
from interop.csi.additions import AddedHistory, Additions, WrittenModel
from interop.csi.chevrons import AddedChevrons
from interop.csi.gravity_start import GravityStart, OwnPDelta, gravity_start, two_loads_notes
from interop.csi.link_notes import link_notes
from interop.csi.table_files import is_table_text, read_tables
from interop.csi.writing import (
    Dimensioned,
    encoded,
    gravity_on_joints,
    line_ending,
    require_rayleigh,
)
from interop.files import decode, read_bytes
from interop.sap2000.chevron_writer import add_chevrons
from interop.sap2000.editing import Editor, exported_text
from interop.sap2000.frame_writer import (
    P_DELTA_CASE,
    add_gravity_case,
    add_gravity_pattern,
    frame_text,
)
from interop.sap2000.hinge_writer import add_hinges, add_own_loads
from interop.sap2000.link_writer import LinkWriter
from interop.sap2000.model import SapModel
from interop.sap2000.spring_writer import spring_notes
from interop.sap2000.versions import Wording, wording_of
from interop.tables.grids import is_workbook


def _start_of_whole_frame(editor: Editor, additions: Additions) -> GravityStart | None:
    """The gravity from which the histories of a frame that is written whole start.

    Its text has the P-Delta load on joints, but hinges need the loads where they act.
    """
    frame = additions.frame
    if additions.needs_gravity and frame.has_loads:
        patterns = ((add_own_loads(editor, frame), 1.0),)
        notes = two_loads_notes(frame, lumped_loads(frame), "the loads of the members and nodes")
        return GravityStart(bool(frame.gravity), patterns=patterns, notes=notes)
    if frame.gravity:
        return GravityStart(True, P_DELTA_CASE)
    return GravityStart(False, weights=seismic_weights(frame)) if additions.needs_gravity else None


def _start_of_own_model(additions: Additions, model: SapModel) -> GravityStart | None:
    own = None
    if (modal := model.modal_case) and model.stressed(modal).gravity:
        patterns = (pair for case in model.earlier_cases(modal) for pair in model.patterns_of(case))
        own = OwnPDelta(tuple(patterns), modal.text("InitialCond"))
    return gravity_start(additions, model.loading, own, model.usual_gravity)


def _gravity_case(editor: Editor, additions: Additions, start: GravityStart) -> str:
    if start.case:
        return start.case
    patterns = start.patterns
    if not patterns:
        patterns = ((editor.fresh_name("FS-WEIGHT"), 1.0),)
        joints = editor.tables.keyed("Joint", "JOINT COORDINATES")
        weights = gravity_on_joints(additions.frame, start.weights, joints)
        add_gravity_pattern(editor, patterns[0][0], weights)
    name = editor.fresh_name("FS-GRAVITY")
    add_gravity_case(editor, name, patterns, start.p_delta)
    return name


def _mass_source(model: SapModel | None) -> dict[str, str]:
    """The field that gives a history the mass of the modal case, if that names its source."""
    if model is None or (modal := model.modal_case) is None:
        return {}
    chain = (modal, *model.earlier_cases(modal))
    named = (row for row in chain if row.word("MassSource") not in ("", "previous"))
    return next(({"MassSource": row.text("MassSource")} for row in named), {})


class _Cases:
    def __init__(self, editor: Editor, additions: Additions, model: SapModel | None) -> None:
        self._editor, self._words = editor, wording_of(editor.tables)
        self._functions: dict[Motion, str] = {}
        start = (
            _start_of_own_model(additions, model)
            if model
            else _start_of_whole_frame(editor, additions)
        )
        self._start = _gravity_case(editor, additions, start) if start else "Zero"
        self._geometry = "P-Delta" if start and start.p_delta else "None"
        self._mass_source = _mass_source(model)
        self.notes = start.notes if start else ()

    def _function(self, motion: Motion) -> str:
        if motion not in self._functions:
            name = self._editor.fresh_name(f"FS-RECORD{len(self._functions) + 1}")
            values = (motion.acceleration / GRAVITY).tolist()
            for time, value in zip(motion.times.tolist(), values, strict=True):
                self._editor.add(
                    "FUNCTION - TIME HISTORY - USER",
                    Name=name,
                    Time=time,
                    Value=float(f"{value:.8g}"),
                )
            self._functions[motion] = name
        return self._functions[motion]

    def add(self, history: AddedHistory) -> str:
        editor = self._editor
        name = editor.fresh_name(history.name)
        editor.add(
            self._words.cases,
            Case=name,
            Type="NonDirHist",
            InitialCond=self._start,
            **self._mass_source,
            RunCase=True,
        )
        editor.add(
            "CASE - DIRECT HISTORY 1 - GENERAL",
            Case=name,
            OutSteps=history.steps,
            StepSize=history.step,
        )
        for axis, motion, factor in history.loads:
            editor.add(
                "CASE - DIRECT HISTORY 2 - LOAD ASSIGNMENTS",
                Case=name,
                LoadType="Accel",
                LoadName=f"Accel U{axis + 1}",
                Function=self._function(motion),
                TransAccSF=Dimensioned(factor * GRAVITY, length=1),
                TimeFactor=1,
                ArrivalTime=0,
                CoordSys="GLOBAL",
                Angle=0,
            )
        editor.add(
            self._words.damping,
            Case=name,
            SpecifyType="Direct",
            MassCoeff=history.damping.mass,
            StiffCoeff=history.damping.stiffness,
        )
        editor.add(
            "CASE - DIRECT HISTORY 4 - INTEGRATION PARAMETERS",
            Case=name,
            IntMethod="HilberHughesTaylor",
            Gamma=0.5,
            Beta=0.25,
            Alpha=0,
        )
        editor.add(
            "CASE - DIRECT HISTORY 5 - NONLINEAR PARAMETERS",
            Case=name,
            GeoNonLin=self._geometry,
            DTMax=0,
            DTMin=0,
            MaxIterCS=10,
            MaxIterNR=40,
            ItConvTol=1e-4,
        )
        return name


def _own_text(source: Path | None) -> tuple[str, str, str] | None:
    """Content, encoding and line ending of the model's own file, if it came from SAP2000."""
    if source is None:
        return None
    if source.is_file() and not is_workbook(data := read_bytes(source)):
        content, encoding = decode(data, source)
        if is_table_text(content):
            return content, encoding, line_ending(data, encoding)
    return exported_text(read_tables(source)), "utf-8", "\r\n"


def _version_notes(words: Wording, new: int, dampers: int) -> Iterator[Note]:
    """Notes on damping that depend on SAP2000's version.

    `dampers` is the number of the model's dampers, and `new` the number of those that are new
    links.
    """
    if not words.is_damping_sure:
        text = (
            "We have seen no direct history from this version of SAP2000. If its import log does "
            f'not know the table "{words.damping}", the added cases have no inherent damping: '
            "enter the two coefficients of that table in each."
        )
        yield Note("warning", text)
    if new and words.has_damping_factor:
        text = "The new links have StiffDFact = 0, so that Rayleigh damping does not act on them."
        yield Note("remark", text)
    if dampers > new * words.has_damping_factor:
        text = (
            "Rayleigh damping does not act on the dampers in our model. If your SAP2000 gives a "
            "link property a factor on stiffness-proportional damping, make sure that it is 0 for "
            "every damper."
        )
        yield Note("remark", text)


def damped_model(
    structure: Structure, model: SapModel | None, additions: Additions
) -> WrittenModel:
    """A copy of `model` with the additions. With no model, the whole `structure` is written."""
    frame = additions.frame
    require_rayleigh((history.damping for history in additions.histories), "SAP2000")
    own_text = _own_text(model.path if model else None)
    content, encoding, newline = own_text or (frame_text(structure), "utf-8", "\r\n")
    editor = Editor(content, frame.name)
    chevrons = AddedChevrons.of(additions) if model else AddedChevrons(frame, ())
    add_chevrons(editor, chevrons)
    own = model.objects.dampers if model else ()
    links = LinkWriter(editor, chevrons.frame, own, additions.links, chevrons.apexes)
    links.write()
    of_frame = [] if model else [*add_hinges(editor, frame, additions.hinges), *spring_notes(frame)]
    cases = _Cases(editor, additions, model)
    names = [cases.add(history) for history in additions.histories]
    joints = frozenset(editor.tables.keyed("Joint", "JOINT COORDINATES"))
    return WrittenModel(
        content=encoded(editor.text().replace("\n", newline), encoding),
        cases=names,
        links=links.names,
        joints=joints.difference(model.axes.of_joints if model else ()),
        notes=[
            *of_frame,
            *cases.notes,
            *chevrons.notes,
            *additions.hinge_damping_notes,
            *additions.limit_notes,
            *link_notes(links.plan, links.names, editor.tables.units),
            *_version_notes(wording_of(editor.tables), len(links.plan.added), len(additions.links)),
        ],
    )
