"""The one list of the ways in which a structure can fail that the verdict does not cover."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

import numpy as np

from fivestep_core.capacity.capacities import Gap
from fivestep_core.frame.model import END_FORCES, Spring
from verification.design.design import Design
from verification.design.existing import survey_gaps, unjudged_levels
from verification.design.vertical import covers_vertical_shaking

_OF_MEMBERS = {
    Gap.BENDING: "bending of {} with no moment strength",
    Gap.SPAN_MOMENT: "moments between the hinges of {}",
    Gap.AXIAL_FORCE: "crushing, buckling and tension of {} with no axial strength",
    Gap.BUCKLING: "buckling of {} of slender concrete, or of steel with no I22",
    Gap.SHEAR: "shear of {} with no shear strength",
    Gap.INTERACTION: "axial force together with moments in {}",
}
_OF_ANY_FRAME = (
    "local and lateral-torsional buckling, and buckling under moments",
    "torsion, fatigue, and the axial force of beams",
    "joints, splices, collectors and the dampers' connections",
)
_OF_UNLIMITED_STROKES = "in `verify`, the end of a damper's stroke where no stroke_limit is stated"
_OF_ISOLATORS = (
    "the isolators' own capacity, stability, heating and bounds on their properties, the gap "
    "around the building, and any code's rules for isolated buildings"
)
_OF_A_SURVEY = (
    "chord rotation and shear in both planes at once, shear where the ties are further apart, the "
    "anchorage of bars, infills, collectors and the dampers' connections"
)


def _counted(labels: Sequence[str], noun: str) -> str:
    if len(labels) == 1:
        return f'{noun} "{labels[0]}"'
    return f'{len(labels)} {noun}s (such as "{labels[0]}")'


def _has_elastic_force(spring: Spring) -> bool:
    if spring.bearing is not None:
        return False  # isolators have an item of their own
    hinged = {hinge.force for hinge in spring.assigned_hinges}
    forces = zip(END_FORCES, spring.stiffness, spring.strength, strict=True)
    return any(k and strength == math.inf and force not in hinged for force, k, strength in forces)


def _of_the_directions(design: Design) -> Iterator[str]:
    if not design.has_paired_records:
        unshaken = (d for d in design.structure.directions if d not in design.directions)
        yield from (f"shaking along {direction}" for direction in unshaken)
    if labels := [design.dampers[number].label for number in design.unverified_dampers]:
        yield f"the ratings of {_counted(labels, 'damper')} of the other direction"


def _of_the_elements(design: Design) -> Iterator[str]:
    frame, hinges = design.structure.frame, design.yielding
    if frame.script is not None:
        yield "the strength and the deformation of the script's members, and a local collapse"
        return
    if design.hinges is None and not design.capacities.limits:
        yield "the strength of any member or spring"
        return
    for gap, members in design.capacities.gaps.items():
        yield _OF_MEMBERS[gap].format(_counted(members, "member"))
    if hinges is not None:
        has_none = np.isinf(hinges.limits[:, -1]) & [not h.is_axial_part for h in hinges.hinges]
        columns = list(design.capacities.column_hinges)
        if pulled := [hinges.hinges[n].label for n in columns if has_none[0, n]]:
            yield f"the stretch after yield in tension of {_counted(pulled, 'column')}"
        has_none[:, columns] = False  # crushing is checked
        if labels := [hinges.hinges[n].label for n in np.flatnonzero(has_none.any(axis=0))]:
            owners = _counted(list(dict.fromkeys(labels)), "element")
            yield f"the deformation of hinges with no CP, in {owners}"
    springs = (spring for spring in frame.springs if spring.label not in frame.chevron_parts)
    if labels := [spring.label for spring in springs if _has_elastic_force(spring)]:
        yield f"the elastic forces in {_counted(labels, 'spring')}"


def not_checked(design: Design) -> list[str]:
    """The failure modes that the verdict does not cover.

    Each item completes "Not checked: ...". `verify`, `tune` and `ida` all show this list.
    """
    frame = design.structure.frame
    items = [*_of_the_directions(design), *_of_the_elements(design)]
    items += [_OF_ISOLATORS] if frame.isolators else []
    items += ["walls and slabs"] if frame.shells else []
    items += [] if frame.gravity else ["collapse by P-Delta, which is off"]
    items += (text.format(_counted(labels, noun)) for text, noun, labels in survey_gaps(design))
    items += (f"the limit state {name}" for name in unjudged_levels(design))
    items += ["the drift limit that r and cd would give"] * design.project.lacks_r_and_cd
    usual: Sequence[str] = _OF_ANY_FRAME
    if design.survey and design.survey.turning:
        usual = tuple(_OF_A_SURVEY if item.startswith("joints") else item for item in usual)
    items += ["the strength of foundations and soil", *usual]
    items += [_OF_UNLIMITED_STROKES] * any(own.stroke_limit is None for own in design.dampers)
    is_covered = covers_vertical_shaking(design.project, design.structure)
    return items if is_covered else [*items, "vertical shaking"]


def not_checked_text(design: Design) -> str:
    """The failure modes that are not checked, as one sentence."""
    return f"Not checked: {'; '.join(not_checked(design))}."
