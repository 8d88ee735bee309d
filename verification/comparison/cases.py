"""Compares the results of one load case."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from itertools import pairwise

import numpy as np

from fivestep_core.constants import DOFS
from fivestep_core.errors import listed
from interop.result_files.values import QUANTITIES, Key
from verification.commercial.result import CaseResult, PushCurve
from verification.comparison.curves import CurvePoints, paired_shears
from verification.comparison.rows import SMALL, TOLERANCES, ComparisonRow, size_rows

# ETABS rounds drift ratios to six decimals, which is 1 % of this. Smaller ones say nothing.
_LEAST_DRIFT = 5e-5
_LEAST_FORCE = 1e-6  # of the case's largest reaction: a storey's shear below it is round-off


def _storey_stiffness(result: CaseResult, key: Key) -> float | None:
    heights = {
        name: top - foot for (_, foot), (name, top) in pairwise(result.structure.frame.named_levels)
    }
    shear, drift = (
        values.get(key.component, {}).get(key.object)
        for values in (result.storey_shears, result.average_drifts)
    )
    return shear / (drift * heights[key.object]) if shear and drift else None


def _of_a_point(result: CaseResult, key: Key, at: int) -> float | None:
    structure = result.structure
    centres = (floor.centre for floor in structure.diaphragms if floor.label == key.object)
    point = structure.index.get(key.object, next(centres, len(structure.points)))
    if key.quantity == "displacement":
        # We hold a freedom that nothing stiffens, such as the height of a membrane's free corner.
        is_idle = point >= len(result.displacements) or (
            structure.fixed[point, at] > structure.grounded[point, at]
            and DOFS[at] in structure.frame.active
        )
        return None if is_idle else abs(float(result.displacements[point, at]))
    if point >= len(structure.index) or not structure.grounded[point].any():
        return None
    number = int(structure.grounded.ravel()[: 6 * point + at].sum())
    return abs(float(result.reactions[number])) if structure.grounded[point, at] else 0.0


def _our_value(result: CaseResult, key: Key) -> float | None:
    at = list(QUANTITIES[key.quantity]).index(key.component)
    by_storey = {
        "storey_drift": result.storey_drifts,
        "storey_displacement": result.storey_displacements,
        "storey_shear": result.storey_shears,
    }
    if key.quantity in by_storey:
        return by_storey[key.quantity].get(key.component, {}).get(key.object)
    if key.quantity in ("displacement", "reaction"):
        return _of_a_point(result, key, at)
    if key.quantity == "base_reaction":
        return abs(float(result.base_reaction[at]))
    if key.quantity == "link":
        return abs(result.links[key.object][at]) if key.object in result.links else None
    if key.quantity == "member":
        return result.member_ends.get(key.object, {}).get(key.component)
    return _storey_stiffness(result, key) if key.quantity == "storey_stiffness" else None


def _peak_accelerations(result: CaseResult, keys: list[Key]) -> dict[Key, float]:
    joints = sorted({key.object for key in keys} & result.structure.index.keys())
    if result.source is None or not joints:
        return {}
    course = result.time_histories("acceleration", joints)["acceleration"]
    peaks = dict(zip(course.columns, np.abs(course.values).max(axis=0).tolist(), strict=True))
    return {key: peaks[name] for key in keys if (name := f"{key.object} {key.component}") in peaks}


def _least_values(result: CaseResult) -> dict[str, float]:
    """By quantity: the size up to which a storey's value is round-off."""
    levels = [level for _, level in result.structure.frame.named_levels]
    height = float(np.ptp(levels)) / (len(levels) - 1) if levels[1:] else 0.0
    return {
        "storey_drift": _LEAST_DRIFT,
        "storey_displacement": _LEAST_DRIFT * height,
        "storey_shear": _LEAST_FORCE * float(np.abs(result.base_reaction).max()),
    }


def _holds_gravity(key: Key) -> bool:
    return key.quantity in ("member", "reaction") or key.component in ("uz", "fz")


def _comparable(
    result: CaseResult, values: Mapping[Key, float], warnings: list[str]
) -> Mapping[Key, float]:
    """The other program's values that have the same meaning as ours."""

    def without(keys: set[Key], why: str) -> Mapping[Key, float]:
        warnings.extend([why] if keys else [])
        return {key: value for key, value in values.items() if key not in keys}

    if result.pushover is not None:
        values = without(
            {key for key in values if key.quantity != "base_reaction"},
            "For a pushover, only the curve and the largest base reactions are compared: all else "
            "depends on where each program stops.",
        )
    if any(note.topic == "continued" for note in result.notes):
        values = without(
            set(filter(_holds_gravity, values)),
            "Where a history continues another case, vertical results, member forces and the "
            "reactions of joints are not compared: theirs include that case's.",
        )
    faces = {
        (member.drawn_label, end)
        for member in result.structure.frame.members
        for end, offset in zip("ij", member.offsets, strict=True)
        if offset
    }
    return without(
        {k for k in values if k.quantity == "member" and (k.object, k.component[-1]) in faces},
        "Forces at ends with an offset are not compared: theirs are at the faces of the joints.",
    )


def case_rows(
    result: CaseResult,
    values: Mapping[Key, float],
    tolerance: float | None,
    warnings: list[str],
    factor: float = 1.0,
    peaks: Mapping[Key, float] | None = None,
) -> Iterator[ComparisonRow]:
    """A comparison row for each of the other program's peaks or static values.

    `factor` is on the load of a linear case, and `peaks` replace some of those in `result`.
    """
    values = _comparable(result, values, warnings)
    known = _peak_accelerations(result, [k for k in values if k.quantity == "acceleration"])
    known |= peaks or {}
    ours = {key: known.get(key, _our_value(result, key)) for key in values}
    if unknown := [key for key, own in ours.items() if own is None]:
        kinds = ", ".join(dict.fromkeys(key.quantity.replace("_", " ") for key in unknown))
        labels = listed(dict.fromkeys(key.object for key in unknown))
        warnings.append(f'Case "{result.name}": we have no result for {labels} ({kinds}).')
    least = _least_values(result)
    pairs = {
        key: (own if key.quantity == "storey_stiffness" else factor * own, values[key])
        for key, own in ours.items()
        if own is not None and max(own, values[key]) > least.get(key.quantity, 0.0)
    }
    return size_rows(pairs, result.kind, tolerance)


def curve_rows(
    name: str, ours: PushCurve, theirs: CurvePoints, tolerance: float | None
) -> Iterator[ComparisonRow]:
    """A comparison row for each step of the other program's pushover, up to its peak."""
    pairs = paired_shears(ours, theirs)
    least = SMALL * max((other for *_, other in pairs), default=0.0)
    for moved, own, other in pairs:
        quantity = f"{name}: base shear at {1e3 * moved:.5g} mm"
        difference = (own - other) / max(other, least)
        allowed, key = tolerance or TOLERANCES["pushover"], Key(name, "curve", repr(moved), "")
        yield ComparisonRow(quantity, own, other, difference, allowed, "force", "pushover", key=key)
