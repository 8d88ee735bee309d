"""Writes records and histories into a model of ETABS 9, which has only modal histories."""

from __future__ import annotations

from collections.abc import Iterator

from fivestep_core.constants import GRAVITY
from fivestep_core.ledger import Note
from fivestep_core.motions.motion import Motion
from interop.csi.additions import AddedHistory, Additions
from interop.etabs.editing import Editor, quoted
from interop.etabs.model import EtabsModel

_LONGEST_NAME = 8  # in any file of version 9 that we have seen


def _differences(model: EtabsModel, additions: Additions) -> Iterator[str]:
    """The ways in which a THCASE must differ from the history that we analysed."""
    dampings = [history.damping for history in additions.histories]
    if any(damping.mass and not damping.modal for damping in dampings):
        yield (
            f"ETABS 9 has no direct integration, so its cases have {additions.damping_ratio:.1%} "
            "damping in every mode, in place of our Rayleigh damping. For the same damping in "
            'both, set [analysis] damping_model = "modal".'
        )
    has_p_delta = bool(model.stressed(None).gravity)
    if has_p_delta != bool(additions.frame.gravity):
        yield (
            f"Our analysis {'leaves out' if has_p_delta else 'includes'} P-Delta, and your model "
            "does not. ETABS 9 has one P-Delta option for all cases, and it is left as it is. "
            "Change it there, or remove p_delta from [analysis]."
        )
    if any(own.bearing and own.bearing.can_lift for own in additions.frame.isolators):
        yield (
            "The added cases start from no load, so the sliders have no friction in them. In "
            "ETABS 9, let each continue from a history that ramps up the gravity load."
        )
    if any(not hinge.in_spring for hinge in additions.hinges):
        yield "Frame hinges do not act in the histories of ETABS 9, and they do in ours."
    if not any(row.word("ModeType") == "ritz" for row in model.layout.tables.rows("DYNAMICS")):
        yield (
            "A history on a few eigenmodes overstates the dampers' effect. In ETABS 9, choose Ritz "
            "vectors and include the links' vectors. Your choice of modes is left as it is."
        )


class OldCaseWriter:
    """Adds THCASE lines. Their records are files, whose names begin with `prefix`.

    Attributes:
        notes: How the written cases differ from our analysis.
        records: By file name, the text of each record file that the cases read.
    """

    def __init__(
        self, editor: Editor, model: EtabsModel, additions: Additions, prefix: str
    ) -> None:
        self._editor, self._prefix, self._ratio = editor, prefix, additions.damping_ratio
        self._functions: dict[Motion, str] = {}
        self.notes = [Note("warning", text) for text in _differences(model, additions)]
        text = (
            "ETABS 9 reads the records from the .txt files beside the model. If it cannot find "
            "them, choose each function's file again. We have seen a damper's keys C and EXP only "
            "in later versions, so check one damper's values after the import."
        )
        self.notes.append(Note("remark", text))
        self.records: dict[str, str] = {}

    def _function(self, motion: Motion) -> str:
        if motion not in self._functions:
            editor = self._editor
            name = editor.fresh_name.numbered("FSR")
            file = f"{self._prefix}-{name}.txt"
            points = zip(motion.times.tolist(), motion.acceleration.tolist(), strict=True)
            self.records[file] = "".join(
                f"{editor.number(time)}\t{editor.number(value / GRAVITY)}\r\n"
                for time, value in points
            )
            for line in (
                f'FUNCTYPE "HISTORY"  FILE {quoted(file)}  DATATYPE "T&V"',
                'POINTSPERLINE 1  FORMAT "FREE"',
            ):
                editor.add("FUNCTIONS", "FUNCTION", quoted(name), line)
            self._functions[motion] = quoted(name)
        return self._functions[motion]

    def add(self, history: AddedHistory) -> str:
        """Add a nonlinear modal history, and return its name."""
        editor, number = self._editor, self._editor.number
        name = editor.fresh_name(history.name)
        if len(name) > _LONGEST_NAME:
            # It keeps any mark of a bound, so that the files of two bounds share no name.
            bound = history.name[-2:] if history.name.endswith(("-LB", "-UB")) else ""
            name = editor.fresh_name.numbered(f"FS{bound}")
        tolerance = number(1e-5)
        for line in (
            f'TYPE "NONLINEAR"  NSTEPS {history.steps}  DTOUT {number(history.step)}  '
            f"DAMP {number(self._ratio)}",
            f"RFTOL {tolerance}  RETOL {tolerance}  MAXITER 100  MINITER 2  CONVFACT 1",
            *(
                f"ACCEL {'12Z'[axis]}  ANG 0  FUNC {self._function(motion)}  "
                f"SF {number(factor * GRAVITY, length=1)}"
                for axis, motion, factor in history.loads
            ),
        ):
            editor.add("TIME HISTORY CASES", "THCASE", quoted(name), line)
        return name
