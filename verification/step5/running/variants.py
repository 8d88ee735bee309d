"""The design again with bounded damper properties, and with its mass moved aside."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from fivestep_core.constants import Direction
from fivestep_core.frame.model import Damper
from fivestep_core.structure.eccentricity import with_mass_moved
from verification.analysis.model import AnalysisModel
from verification.analysis.responses.model_response import ModelResponse
from verification.design.design import Design
from verification.design.models import analysis_model
from verification.project.model_names import BARE, NONLINEAR

NOMINAL = "nominal"


class VariantModels(NamedTuple):
    """UND and D-NL at one bound and one place of the mass."""

    name: str
    bare: AnalysisModel
    damped: AnalysisModel
    bound: float  # the factor on every c


@dataclass(frozen=True)
class Variant:
    """The responses of UND and D-NL at one bound and one place of the mass."""

    bare: ModelResponse
    damped: ModelResponse


def bounded(dampers: Sequence[Damper], factor: float) -> tuple[Damper, ...]:
    """The dampers at a property bound."""
    return tuple(damper.with_law(damper.law.scaled(factor)) for damper in dampers)


def variant_models(design: Design, direction: Direction) -> Iterator[VariantModels]:
    """Every combination that the project asks for, the nominal one first."""
    options = design.project.analysis
    structures = {"": design.structure}
    if eccentricity := options.accidental_eccentricity:
        for share in (eccentricity, -eccentricity):
            moved = with_mass_moved(design.structure, direction, share)
            structures[f"mass {100 * share:+g} %"] = moved
    bounds = {"": 1.0}
    if options.property_bounds is not None:
        bounds["lower bound"], bounds["upper bound"] = options.property_bounds
    nominal = {name: analysis_model(design, direction, name) for name in (BARE, NONLINEAR)}
    for place, structure in structures.items():
        bare = replace(nominal[BARE], structure=structure)
        for bound, factor in bounds.items():
            name = ", ".join(part for part in (bound, place) if part) or NOMINAL
            damped = replace(
                nominal[NONLINEAR], structure=structure, dampers=bounded(design.dampers, factor)
            )
            yield VariantModels(name, bare, damped, factor)
