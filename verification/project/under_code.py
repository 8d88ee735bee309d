"""Fills in the options that a project leaves to its code."""

from __future__ import annotations

from dataclasses import replace
from typing import Any, TypeVar

from fivestep_core.codes.acceptance import Basis, RiskCategory, is_same_name
from fivestep_core.codes.asce7.acceptance import IMPORTANCE, MCE, RISK_TARGETED_MCE
from fivestep_core.codes.asce7.site import site_values
from fivestep_core.codes.rules import Code
from fivestep_core.constants import GRAVITY
from fivestep_core.spectra import Spectrum
from fivestep_core.structure.eccentricity import can_move_mass
from fivestep_core.structure.structure import Structure
from verification.project.options import Options
from verification.project.project import Project
from verification.project.records import generated_count

_Options = TypeVar("_Options", bound=Options)


def _with_defaults(options: _Options, **defaults: Any) -> _Options:
    """The options with the code's defaults.

    What the project states is kept, even against the code. A check then fails.
    """
    unset = {key: value for key, value in defaults.items() if key not in options.model_fields_set}
    return options.model_copy(update=unset)


def required_bounds(project: Project, code: Code) -> tuple[float, float]:
    """The narrowest factors on c that the code accepts: its own, or the maker's tolerance."""
    tolerance = project.schedule.force_tolerance
    if tolerance is None:
        tolerance = code.devices.force_tolerance
    return code.property_bounds or (max(1 - tolerance, 0.2), 1 + tolerance)


def risk_category(project: Project) -> RiskCategory:
    """The risk category: from [code], or else from a stated importance factor, or else "II"."""
    if project.code is not None and "risk_category" in project.code.model_fields_set:
        return project.code.risk_category
    importance = project.asce7.importance
    return "IV" if importance > IMPORTANCE["III"] else "III" if importance > 1 else "II"


def _mce_spectrum(project: Project, spectrum: Spectrum) -> Spectrum:
    """The MCE spectrum.

    It is that of the level called MCE, or else of the level for devices, or else of the level that
    ASCE 7 adds.
    """
    names = (MCE, RISK_TARGETED_MCE)
    levels = [
        own for name, own in project.levels.items() if any(is_same_name(name, n) for n in names)
    ]
    levels += (level for level in project.levels.values() if level.devices)
    if not levels:
        return spectrum.scaled(project.asce7.mce_factor)
    return levels[0].spectrum or spectrum.scaled(levels[0].factor or 1.0)


def code_basis(project: Project, spectrum: Spectrum, height: float) -> Basis:
    """What the acceptance of a project's code depends on. `height` is the roof's, in m."""
    if (code := project.code) is None:
        return Basis()
    asce7 = project.asce7
    return Basis(
        risk_category=risk_category(project),
        importance=asce7.importance,
        r_over_cd=asce7.r / asce7.cd if {"r", "cd"} <= asce7.model_fields_set else None,
        allowable_drift=asce7.allowable_drift,
        lower_bound=code.lower_bound,
        knowledge_factor=code.knowledge_factor,
        ordinary_members=code.ordinary_members,
        has_matched_records=project.motions.matched or generated_count(project) > 0,
        height=height,
        sms=site_values(_mce_spectrum(project, spectrum)).sds / GRAVITY,
        use_class=code.use_class,
        infills=code.infills,
        limit_states=code.limit_states,
    )


def under_code(project: Project, structure: Structure) -> Project:
    """The project with its code's value for each option that it does not state."""
    if (code := project.rules) is None:
        return project
    can_twist = can_move_mass(structure, code.eccentricity)
    analysis = _with_defaults(
        project.analysis,
        inherent_damping=code.inherent_damping,
        property_bounds=required_bounds(project, code),
        accidental_eccentricity=code.eccentricity if can_twist else 0.0,
    )
    return replace(
        project,
        design=_with_defaults(project.design, eta_floor="eta_floor" in code.citations),
        motions=_with_defaults(project.motions, components=2 if project.is_spatial else 1),
        analysis=analysis,
        asce7=_with_defaults(project.asce7, importance=IMPORTANCE[risk_category(project)]),
    )
