"""Our results beside another program's."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np

from fivestep_core.errors import InputError, listed
from fivestep_core.presentation import Presentable
from interop.result_files.values import QUANTITIES, Key, Mode, Results
from verification.analysis.modal import Modes
from verification.commercial.curves import CurvePoints, paired_shears
from verification.commercial.result import CaseResult, PushCurve

TOLERANCES = {
    "period": 0.01,
    "mass ratio": 0.02,
    "static": 0.02,
    "spectrum": 0.02,
    "history": 0.05,
    "pushover": 0.05,
}
# A result is measured against at least this share of the largest of its kind in its case.
_SMALL = 0.05
# ETABS rounds drift ratios to six decimals, which is 1 % of this. Smaller ones say nothing.
_LEAST_DRIFT = 5e-5


@dataclass(frozen=True)
class ComparisonRow:
    """`difference` is relative, except for a mass ratio. `kind` names the unit."""

    quantity: str
    ours: float
    theirs: float
    difference: float
    tolerance: float
    kind: str
    group: str

    @property
    def ok(self) -> bool:
        """Whether the difference is within the tolerance."""
        return abs(self.difference) <= self.tolerance


@dataclass(frozen=True)
class Comparison(Presentable):
    """Our results beside another program's, in SI units.

    Attributes:
        rows: One for each result compared.
        advice: What to look at first, where they differ.
        warnings: What could not be compared, and why.
        skipped: The cases that have results of theirs, and that we could not run.
    """

    rows: tuple[ComparisonRow, ...]
    advice: tuple[str, ...]
    warnings: tuple[str, ...]
    skipped: tuple[str, ...] = ()

    @property
    def passed(self) -> bool:
        """Whether every result agrees, and no case was skipped."""
        return not self.skipped and all(row.ok for row in self.rows)

    def to_dict(self) -> dict[str, Any]:
        """The JSON of `fivestep compare`."""
        rows = [{**asdict(row), "ok": row.ok} for row in self.rows]
        return {
            "passed": self.passed,
            "rows": rows,
            "skipped": list(self.skipped),
            "advice": list(self.advice),
            "warnings": list(self.warnings),
        }


def pair_modes(modes: Modes, theirs: list[Mode]) -> list[tuple[int, int]]:
    """(theirs, ours), by where each mode's mass moves and then by period; else in order."""
    from scipy.optimize import linear_sum_assignment

    if not any(mode.mass_ratios for mode in theirs):
        return [(n, n) for n in range(min(len(theirs), modes.count))]
    costs = np.zeros((len(theirs), modes.count))
    for at, mode in enumerate(theirs):
        for axis, ratio in mode.mass_ratios.items():
            costs[at] += (np.sqrt(modes.mass_ratios[axis]) - np.sqrt(ratio)) ** 2
        if mode.period:
            costs[at] += 0.3 * np.log(modes.periods / abs(mode.period)) ** 2
    first, second = linear_sum_assignment(costs)
    return list(zip(first.tolist(), second.tolist(), strict=True))


def _mode_rows(modes: Modes, results: Results, tolerance: float | None) -> Iterator[ComparisonRow]:
    numbers = sorted(results.modes)
    theirs = [results.modes[number] for number in numbers]
    by_mass = any(mode.mass_ratios for mode in theirs)
    for at, paired in pair_modes(modes, theirs):
        mode = theirs[at]
        ours = paired if by_mass else min(max(numbers[at], 1), modes.count) - 1
        name = f"mode {numbers[at]}"
        if ours + 1 != numbers[at]:
            name += f" (our mode {ours + 1})"
        if mode.period:
            period = modes.period(ours)
            allowed = tolerance or TOLERANCES["period"]
            yield ComparisonRow(
                f"period, {name}",
                period,
                mode.period,
                period / mode.period - 1,
                allowed,
                "time",
                "period",
            )
        for axis, ratio in mode.mass_ratios.items():
            # Programs differ on the axis that rz turns about, so it only helps in the pairing.
            if axis != "rz" and max(ratio, own := modes.mass_ratio(ours, axis)) > 0.005:
                allowed = tolerance or TOLERANCES["mass ratio"]
                yield ComparisonRow(
                    f"mass ratio {axis}, {name}",
                    own,
                    ratio,
                    own - ratio,
                    allowed,
                    "ratio",
                    "mass ratio",
                )


def _our_value(result: CaseResult, key: Key) -> float | None:
    at = list(QUANTITIES[key.quantity]).index(key.component)
    if key.quantity == "base_reaction":
        return abs(float(result.base_reaction[at]))
    if key.quantity == "displacement":
        centres = {floor.label: floor.centre for floor in result.structure.diaphragms}
        node = result.structure.index.get(key.object, centres.get(key.object))
        if node is None or node >= len(result.displacements):
            return None
        return abs(float(result.displacements[node, at]))
    if key.quantity.startswith("storey"):
        found = result.storey_drifts if "drift" in key.quantity else result.storey_displacements
        return found.get(key.component, {}).get(key.object)
    if key.quantity == "link":
        return abs(result.links[key.object][at]) if key.object in result.links else None
    return result.member_ends.get(key.object, {}).get(key.component)


def _least_storey_value(result: CaseResult, key: Key) -> float:
    if not key.quantity.startswith("storey"):
        return 0.0
    levels = [level for _, level in result.structure.frame.named_levels]
    height = float(np.ptp(levels)) / (len(levels) - 1) if levels[1:] else 0.0
    return _LEAST_DRIFT * (1.0 if "drift" in key.quantity else height)


def _holds_gravity(key: Key) -> bool:
    return key.quantity == "member" or key.component in ("uz", "fz")


def _case_rows(
    result: CaseResult, values: dict[Key, float], tolerance: float | None, warnings: list[str]
) -> Iterator[ComparisonRow]:
    if result.pushover is not None:
        kept = {k: v for k, v in values.items() if k.quantity == "base_reaction"}
        if len(kept) < len(values):
            warnings.append(
                "Of a pushover, only the curve and the largest base reactions are compared: all "
                "else depends on where each program stops."
            )
        values = kept
    if any(note.topic == "continued" for note in result.notes):
        values = {key: value for key, value in values.items() if not _holds_gravity(key)}
        warnings.append(
            "Where a history continues another case, vertical results and member forces are not "
            "compared: theirs include that case's."
        )
    faces = {
        (member.drawn_label, end)
        for member in result.structure.frame.members
        for end, offset in zip("ij", member.offsets, strict=True)
        if offset
    }
    pairs = {
        key: (_our_value(result, key), theirs)
        for key, theirs in values.items()
        if not (key.quantity == "member" and (key.object, key.component[-1]) in faces)
    }
    if len(pairs) < len(values):
        warnings.append(
            "Forces at ends with an offset are not compared: theirs are at the faces of the joints."
        )
    if unknown := [key.object for key, (ours, _) in pairs.items() if ours is None]:
        warnings.append(
            f'Case "{result.name}": we have no result for {listed(dict.fromkeys(unknown))}.'
        )
    largest: dict[tuple[str, str], float] = {}
    for key, (ours, theirs) in pairs.items():
        kind = (key.quantity, QUANTITIES[key.quantity][key.component])
        largest[kind] = max(largest.get(kind, 0.0), theirs, ours or 0.0)
    for key, (ours, theirs) in pairs.items():
        unit = QUANTITIES[key.quantity][key.component]
        scale = largest[key.quantity, unit]
        least = _least_storey_value(result, key)
        if ours is not None and max(ours, theirs) > max(1e-6 * scale, least):
            name = " ".join(
                filter(
                    None,
                    (f"{key.case}:", key.quantity.replace("_", " "), key.object, key.component),
                )
            )
            difference = (ours - theirs) / max(theirs, _SMALL * scale)
            allowed = tolerance or TOLERANCES[result.kind]
            yield ComparisonRow(
                name,
                ours,
                theirs,
                difference,
                allowed,
                "displacement" if unit == "length" else unit,
                result.kind,
            )


def _curve_rows(
    name: str, ours: PushCurve, theirs: CurvePoints, tolerance: float | None
) -> Iterator[ComparisonRow]:
    pairs = paired_shears(ours, theirs)
    least = _SMALL * max((other for *_, other in pairs), default=0.0)
    for moved, own, other in pairs:
        quantity = f"{name}: base shear at {1e3 * moved:.5g} mm"
        difference = (own - other) / max(other, least)
        allowed = tolerance or TOLERANCES["pushover"]
        yield ComparisonRow(quantity, own, other, difference, allowed, "force", "pushover")


def _advice(rows: list[ComparisonRow], modes: Modes | None, results: Results) -> Iterator[str]:
    failed = {row.group for row in rows if not row.ok}
    if modes is not None and failed & {"period", "mass ratio"}:
        frame = modes.structure.frame
        ratios = [row.ours / row.theirs for row in rows if row.group == "period"][:3] or [1.0]
        typical = float(np.median(ratios))
        mass = modes.structure.masses[:, :2].sum(axis=0).max()
        if results.p_delta not in (None, bool(frame.gravity)):
            yield (
                f"P-Delta: their modes {'include' if results.p_delta else 'leave out'} it, and "
                "ours do not agree."
            )
        if np.ptp(ratios) < 0.3 * abs(typical - 1):
            yield (
                "Total mass: the periods differ by one factor, as if theirs were "
                f"{typical**-2:.3f} times ours ({mass / 1e3:.5g} t), or E differed likewise. "
                "Check the mass source and the units."
            )
        if typical > 1:
            yield "Rigid zones: our frame is softer. Check end offsets, slabs, walls and releases."
        else:
            yield (
                "Shear deformation: our frame is stiffer. Check the shear areas and "
                "cracked-section factors."
            )
            if results.p_delta is None and not frame.gravity:
                yield "P-Delta: ours leaves it out; it would lengthen the periods."
    elif failed & {"history", "spectrum"}:
        yield (
            "Damping: check the inherent damping, each link's stiffness and exponent, and the "
            "scale of the function."
        )
    if "pushover" in failed:
        yield (
            "Hinges: if the first slope differs, check fibre hinges, which add no stiffness "
            "here. If the strength differs, check expected strengths, and the ledger for hinges "
            "that stay elastic."
        )
    if "static" in failed:
        yield (
            "Loads: compare the base reactions first. If they agree, check rigid zones and shear "
            "deformation."
        )


def compare_results(
    modes: Modes | None,
    results: Results,
    cases: Mapping[str, CaseResult | InputError],
    tolerance: float | None,
) -> Comparison:
    """`cases` has our result of each case. One that could not be run is named as skipped."""
    rows = list(_mode_rows(modes, results, tolerance) if modes else ())
    warnings = list(results.warnings)
    if modes is not None and len(results.modes) > modes.count:
        warnings.append(f"They list {len(results.modes)} modes, and our model has {modes.count}.")
    by_case: dict[str, dict[Key, float]] = {name: {} for name in results.curves}
    for key, value in results.values.items():
        by_case.setdefault(key.case, {})[key] = value
    skipped: dict[str, str] = {}
    for name, values in by_case.items():
        if isinstance(ours := cases[name], InputError):
            skipped[name] = ours.problems[0]
        elif ours.collapse is not None:
            skipped[name] = f"ours collapses at {ours.collapse.time:.3g} s: {ours.collapse.cause}."
        elif name in results.curves and ours.pushover is None:
            skipped[name] = "they give a pushover curve, but it is not under displacement control."
        else:
            rows += _case_rows(ours, values, tolerance, warnings)
            if name in results.curves and ours.pushover is not None:
                rows += _curve_rows(name, ours.pushover, results.curves[name], tolerance)
    warnings += [f'Case "{name}" is not compared: {skipped[name]}' for name in list(skipped)[:5]]
    if len(skipped) > 5:
        warnings.append(f"Nor could these cases be run: {listed(list(skipped)[5:], 12)}.")
    if not rows:
        raise InputError("Nothing could be compared.", *warnings)
    advice = tuple(_advice(rows, modes, results))
    return Comparison(tuple(rows), advice, tuple(dict.fromkeys(warnings)), tuple(skipped))
