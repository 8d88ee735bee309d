"""The peaks of a verification's own model, measured as SAP2000 and ETABS measure theirs."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy import sparse

from fivestep_core.frame.model import TOLERANCE
from fivestep_core.structure.structure import Structure
from interop.csi.additions import WrittenModel
from verification.analysis.history import History
from verification.analysis.model import AnalysisModel, Recorder
from verification.analysis.responses.model_response import ModelResponse
from verification.commercial.storeys import StoreyDrifts, largest_displacements
from verification.step5.cases import Case
from verification.step5.running.case_runner import CaseRunner

_SWAYS, _DRIFTS = "joint_sway", "joint_drift"


class PeakRow(NamedTuple):
    """One row of the plain table of results. `value` is in SI units, and is of this `kind`."""

    quantity: str
    case: str
    object: str
    component: str
    value: float
    kind: str


def _listed_joints(structure: Structure) -> list[int]:
    """The numbers of the drawn joints on the levels of the storeys."""
    frame = structure.frame
    levels = np.array([*structure.storeys.levels, *(level for _, level in frame.named_levels)])
    return [
        number
        for number, node in enumerate(frame.nodes)
        if not node.generated and np.abs(levels - node.z).min() <= TOLERANCE
    ]


class ProgramPeaks:
    """Runs cases with their mass in place, and records what the program's tables will hold.

    Args:
        cases: The cases, with the time step of each one settled.
        has_storeys: Whether the program has tables by storey, as ETABS does.
    """

    def __init__(self, cases: CaseRunner, has_storeys: bool) -> None:
        self._cases, structure = cases, cases.design.structure
        # The programs give base reactions along the global axes, and not the building's own.
        self._structure = replace(structure, plan_angle=0.0) if structure.plan_angle else structure
        self._joints = _listed_joints(structure)
        self._drifts = StoreyDrifts(structure) if has_storeys else None
        freedoms = (6 * np.array(self._joints, dtype=np.intp)[:, None] + np.arange(2)).ravel()
        sways = sparse.eye_array(structure.masses.size, format="csr")[freedoms]
        self._recorders = {_SWAYS: Recorder("displacement", sways)}
        if self._drifts:
            self._recorders[_DRIFTS] = Recorder("displacement", self._drifts.rows)

    def _model(self, case: Case) -> AnalysisModel:
        model = self._cases.models.model(case)
        return replace(
            model, structure=self._structure, recorders={**model.recorders, **self._recorders}
        )

    def responses(self, chosen: Sequence[Case]) -> dict[Case, ModelResponse]:
        """The response of each case to all its records."""
        models = {case: self._model(case) for case in chosen}
        return self._cases.responses("Peaks of the written cases", models)

    def _of_storeys(self, history: History, drifts: StoreyDrifts) -> Iterator[PeakRow]:
        sways = np.zeros((len(self._structure.frame.nodes), 2))
        sways[self._joints] = history.peaks[_SWAYS].reshape(-1, 2)
        for quantity, kind, by_axis in (
            ("storey_drift", "drift ratio", drifts.largest(history.peaks[_DRIFTS])),
            ("storey_displacement", "displacement", largest_displacements(self._structure, sways)),
        ):
            for axis, by_storey in by_axis.items():
                for storey, value in by_storey.items():
                    yield PeakRow(quantity, "", storey, axis, value, kind)

    def _of_history(self, case: Case, history: History, written: WrittenModel) -> Iterator[PeakRow]:
        peaks, nodes = history.peaks, self._structure.frame.nodes
        if self._drifts:
            yield from self._of_storeys(history, self._drifts)
        for component, shear in zip(("fx", "fy"), peaks["base_shear"].tolist(), strict=False):
            yield PeakRow("base_reaction", "", "", component, shear, "force")
        for number, damper in enumerate(self._cases.models.model(case).dampers):
            if (link := written.links.get(damper.label)) is not None:
                # The link lies between the damper's nodes, and the device is geared to that line.
                force, stroke = float(peaks["damper_force"][number]), float(peaks["stroke"][number])
                yield PeakRow("link", "", link, "force", force * damper.gain, "force")
                yield PeakRow("link", "", link, "stroke", stroke / damper.gain, "displacement")
        for joint, sways in zip(self._joints, peaks[_SWAYS].reshape(-1, 2).tolist(), strict=True):
            if (label := nodes[joint].label) in written.joints:
                for component, sway in zip(("ux", "uy"), sways, strict=True):
                    yield PeakRow("displacement", "", label, component, sway, "displacement")

    def rows(self, case: Case, history: History, name: str, written: WrittenModel) -> list[PeakRow]:
        """The peaks of one history, whose case has this `name` in the written model.

        Vertical results are left out, since the program's include gravity. So is what is held.
        """
        rows = self._of_history(case, history, written)
        return [row._replace(case=name) for row in rows if row.value]
