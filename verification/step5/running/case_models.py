"""The analysis model of each case."""

from __future__ import annotations

from dataclasses import replace

from fivestep_core.constants import Direction, across
from fivestep_core.structure.eccentricity import with_mass_moved
from fivestep_core.structure.structure import Structure
from verification.analysis.model import AnalysisModel
from verification.analysis.survey_recorders import survey_recorders
from verification.analysis.usage_recorder import usage_recorder
from verification.design.design import Design
from verification.design.models import analysis_model, with_uplift
from verification.project.model_names import BARE, NONLINEAR
from verification.step5.assessment.factored_forces import force_recorders
from verification.step5.assessment.member_demands import MEMBER_CAPACITY
from verification.step5.cases import Case, bounded
from verification.step5.variations import NOMINAL, variations


class CaseModels:
    """Makes each model once. A model is the same at every hazard level."""

    def __init__(self, design: Design) -> None:
        self._design = design
        self.variations = variations(design)
        self._structures: dict[tuple[Direction, float], Structure] = {}
        self._models: dict[tuple[Direction, str], AnalysisModel] = {}

    def _structure(self, axis: Direction | None, eccentricity: float) -> Structure:
        structure = self._design.structure
        if axis is None:
            return structure
        if (key := (axis, eccentricity)) not in self._structures:
            self._structures[key] = with_mass_moved(structure, across(axis), eccentricity)
        return self._structures[key]

    def _nominal(self, direction: Direction, name: str) -> AnalysisModel:
        model = analysis_model(self._design, direction, name)
        limits = self._design.capacities.limits
        if name == NONLINEAR and model.structure.grounded[:, 2].any():
            model = with_uplift(self._design, model)
        # An existing building is assessed without its dampers too.
        survey = self._design.survey
        if name != NONLINEAR and not (survey and name == BARE):
            return model
        recorders = {**model.recorders, **force_recorders(self._design)}
        if survey:
            recorders |= survey_recorders(survey, len(model.structure.frame.members))
        if limits:
            recorders[MEMBER_CAPACITY] = usage_recorder(limits, len(model.structure.frame.members))
        return replace(model, recorders=recorders)

    def model(self, case: Case) -> AnalysisModel:
        """The model of a case. Of the members' forces, it records only what the checks need."""
        if (key := (case.direction, case.model)) not in self._models:
            self._models[key] = self._nominal(*key)
        nominal = self._models[key]
        if case.variant == NOMINAL:
            return nominal
        bound, pose, _ = self.variations[case.variant]
        structure = self._structure(pose.mass_axis(case.direction), pose.eccentricity)
        return replace(nominal, structure=structure, dampers=bounded(nominal.dampers, bound))
