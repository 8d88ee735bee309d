"""Writes records and direct histories into a model of ETABS 2013 or later."""

from __future__ import annotations

from fivestep_core.constants import GRAVITY
from fivestep_core.ledger import Note
from fivestep_core.motions.motion import Motion
from interop.csi.additions import AddedHistory, Additions
from interop.csi.gravity_start import GravityStart, OwnPDelta, gravity_start
from interop.csi.tables import merge
from interop.csi.writing import gravity_on_joints, require_rayleigh
from interop.etabs.editing import Editor, quoted
from interop.etabs.link_writer import own_point
from interop.etabs.loads import factored
from interop.etabs.model import EtabsModel

_PAIRS_ON_A_LINE = 5


def _own_p_delta(model: EtabsModel) -> OwnPDelta | None:
    """The loads of the model's own P-Delta, if it comes from load patterns.

    A nonlinear case does not see the preset P-Delta, so it needs a case of those loads.
    """
    modal, preset = model.modal_case, model.layout.tables.rows("PDELTA")
    if not model.stressed(modal).gravity:
        return None
    if modal and (chain := model.earlier_cases(modal)):
        patterns = (pair for name in chain for pair in factored(model.cases[name], "LoadPat", "SF"))
        return OwnPDelta(tuple(patterns), chain[-1])
    if merge(preset).word("Method").startswith("iterative"):
        return OwnPDelta(factored(preset, "Load", "Factor"))
    return None


class CaseWriter:
    """Adds histories, and the gravity case from which they start.

    Attributes:
        notes: How the written cases differ from our analysis.
        records: The record files that the cases read. There are none: the values are in the model.
    """

    def __init__(self, editor: Editor, model: EtabsModel, additions: Additions) -> None:
        require_rayleigh((history.damping for history in additions.histories), "ETABS")
        self._editor, self._model, self._frame = editor, model, additions.frame
        self._functions: dict[Motion, str] = {}
        start = gravity_start(additions, model.loading, _own_p_delta(model), model.usual_gravity)
        self._geometry = "PDelta" if start and start.p_delta else "None"
        self._start = (start.case or self._gravity_case(start)) if start else "NONE"
        self._mass_source = (model.modal_case and model.modal_case.text("MassSource")) or "Previous"
        self.notes: list[Note] = [*(start.notes if start else ()), *additions.hinge_damping_notes]
        self.records: dict[str, str] = {}

    def _weight_pattern(self, start: GravityStart) -> str:
        editor, model = self._editor, self._model
        name = editor.fresh_name("FS-WEIGHT")
        editor.add("LOAD PATTERNS", "LOADPATTERN", quoted(name), 'TYPE  "Other"  SELFWEIGHT  0')
        joints = {label: own_point(model, label) for label in model.layout.joint_names}
        places = {label: place for label, place in joints.items() if place}
        for label, force in gravity_on_joints(self._frame, start.weights, places):
            story, point = places[label]
            load = f'TYPE "FORCE"  LC {quoted(name)}  FZ {editor.number(force[2], force=1)}'
            editor.add("POINT OBJECT LOADS", "POINTLOAD", quoted(point), quoted(story), load)
        return name

    def _gravity_case(self, start: GravityStart) -> str:
        editor = self._editor
        loads = start.patterns or ((self._weight_pattern(start), 1.0),)
        name = editor.fresh_name("FS-GRAVITY")
        for line in (
            'TYPE  "Nonlinear Static"  INITCOND  "NONE"',
            *(f"LOADPAT  {quoted(load)}  SF  {editor.number(factor)}" for load, factor in loads),
            f'NLGEOMTYPE  "{self._geometry}"  LOADCONTROL  "Full"',
        ):
            editor.add("LOAD CASES", "LOADCASE", quoted(name), line)
        return name

    def _function(self, motion: Motion) -> str:
        if motion in self._functions:
            return self._functions[motion]
        editor = self._editor
        name = quoted(editor.fresh_name(f"FS-RECORD{len(self._functions) + 1}"))
        editor.add("FUNCTIONS", "FUNCTION", name, "FUNCTYPE", '"HISTORY"', "HISTTYPE", '"USER"')
        pairs = [
            f"{editor.number(time)} {editor.number(value / GRAVITY)}"
            for time, value in zip(motion.times.tolist(), motion.acceleration.tolist(), strict=True)
        ]
        for start in range(0, len(pairs), _PAIRS_ON_A_LINE):
            values = quoted("  ".join(pairs[start : start + _PAIRS_ON_A_LINE]))
            editor.add("FUNCTIONS", "FUNCTION", name, "TIMEVAL", values)
        self._functions[motion] = name
        return name

    def add(self, history: AddedHistory) -> str:
        """Add a nonlinear direct history, and return its name."""
        number, damping = self._editor.number, history.damping
        name = self._editor.fresh_name(history.name)
        loads = [
            f'ACCEL  "U{axis + 1}"  FUNC  {self._function(motion)}  '
            f"SF  {number(factor * GRAVITY, length=1)}"
            for axis, motion, factor in history.loads
        ]
        for line in (
            f'TYPE  "Nonlinear Direct Integration History"  INITCOND  {quoted(self._start)}  '
            f"MASSSOURCE  {quoted(self._mass_source)}",
            *loads,
            f'NLGEOMTYPE  "{self._geometry}"  NUMBEROUTPUTSTEPS  {history.steps}  '
            f"OUTPUTSTEPSIZE  {number(history.step)}",
            f'PRODAMPTYPE  "Direct"  MASSCOEFF  {number(damping.mass)}  '
            f"STIFFCOEFF  {number(damping.stiffness)}",
            'MODALDAMPTYPE  "None"',
            f'TIMEINTTYPE  "Newmark"  GAMMA  {number(0.5)}  BETA  {number(0.25)}',
        ):
            self._editor.add("LOAD CASES", "LOADCASE", quoted(name), line)
        return name
