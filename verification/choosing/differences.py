"""Whether several verifications faced the same hazard, on the same frame, under the same rules."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any, NamedTuple

from fivestep_core.errors import listed
from fivestep_core.frame.digest import comparable_digests
from verification.choosing.stored import Entry, StoredResults, number
from verification.project.model_names import BARE
from verification.project.options import Targets

_TOLERANCE = 1e-3  # a saved project's records and tables are rounded
_SAME_DIGEST = 1e-7  # one member of thousands must show
_SAME_RESPONSE = 0.03  # two runs of one bare frame may have different time steps
_FRAME_TITLES = {
    "masses": "masses",
    "hinge_strength": "strengths",
    "member_strength": "strengths",
    "yielding": "yielding",
    "p_delta": "P-Delta",
    "inherent_damping": "inherent damping",
}


class StoredRecord(NamedTuple):
    """One record as it was applied. What an earlier release did not store is None.

    `sizes` are the PGA and the root mean square of each component, in m/s2.
    """

    name: str
    components: str
    scale: float
    first_component: tuple[float, ...]
    sizes: list[list[float]] | None


class LevelBasis(NamedTuple):
    """One hazard level. What an earlier release did not store is None.

    Attributes:
        name: Its name, as the project spells it.
        spectrum: The description of its spectrum.
        ordinates: The spectral accelerations in m/s2, at fixed periods.
        records: The records, by direction, in the order of their names.
        matched_damping: The damping ratio at which artificial records were also matched, if any.
        statistic: "mean" or "worst".
        targets: The targets, as the project gives them.
        limits: The limits that the checks of the targets used, given or not, by name and direction.
        bare_roof: The bare frame's roof displacement by direction, in m; None if it is unknown.
    """

    name: str
    spectrum: str | None
    ordinates: list[float] | None
    records: Mapping[str, list[StoredRecord]]
    matched_damping: float | None
    statistic: str
    targets: Entry | None
    limits: Mapping[str, float]
    bare_roof: Mapping[str, float | None]


class Basis(NamedTuple):
    """What a verification rests on. What an earlier release did not store is None.

    Attributes:
        levels: The hazard levels, by a key that is the same for every spelling of a level's name.
        periods: The bare frame's first three periods, in s; or its fixed-base period, if it is
            isolated.
        storey_levels: The heights of the storey levels, in m.
        frame: The frame's masses, strengths and options of analysis.
        code: The code's title, with any risk category and objective.
        variation: The bounds on the dampers and the eccentricity of the mass, in words.
        is_incomplete: Whether part of the model could not be converted.
        options: The options that set the rules, by their names.
        frame_digest: A sum for each property of the bare frame.
    """

    levels: Mapping[str, LevelBasis]
    periods: list[float]
    storey_levels: list[float]
    frame: Entry | None
    code: tuple[str | None, ...]
    variation: Mapping[str, str | None]
    is_incomplete: bool
    options: Entry | None = None
    frame_digest: Entry | None = None


def _level_key(name: str, names: Iterable[str]) -> str:
    """A level's name in small letters, unless only its case tells it from another of `names`."""
    key = name.strip().casefold()
    return name if sum(other.strip().casefold() == key for other in names) > 1 else key


def _record(entry: Entry) -> StoredRecord:
    components = "two horizontal components" if entry["across"] else "one horizontal component"
    sizes = entry.get("components")
    return StoredRecord(
        str(entry["name"]),
        components + " and a vertical one" * bool(entry.get("vertical")),
        number(entry["scale"]),
        tuple(number(entry[key]) for key in ("pga", "dt", "points")),
        sizes and [[number(own["pga"]), number(own["rms"])] for own in sizes.values() if own],
    )


def _level(name: str, level: Entry, stored: Entry) -> LevelBasis:
    shakings = level["directions"]
    bare = {direction: own["models"].get(BARE) for direction, own in shakings.items()}
    damped_fit = next(iter(shakings.values()))["motions"].get("damped_fit")
    spectrum = stored.get("spectrum", level.get("spectrum"))
    return LevelBasis(
        name=name,
        spectrum=spectrum and str(spectrum),
        ordinates=list(map(number, stored["ordinates"])) if stored else None,
        records={
            direction: sorted(map(_record, own["motions"]["records"]), key=lambda r: r.name)
            for direction, own in shakings.items()
        },
        matched_damping=number(damped_fit["damping"]) if damped_fit else None,
        statistic=" and ".join(sorted({own["statistic"] for own in shakings.values()})),
        targets=dict(stored["targets"]) if stored else None,
        limits={
            f"{check['name']} along {check['direction']}": number(check["limit"])
            for check in level["checks"]
            if check["name"] in Targets.model_fields and check["name"] != "hinge_level"
        },
        bare_roof={
            direction: number(own["mean"]["roof_displacement"])
            if own and not own.get("collapsed")
            else None
            for direction, own in bare.items()
        },
    )


def _variation(document: Entry) -> dict[str, str | None]:
    variants = " ".join(next(iter(document["directions"].values())).get("variants") or ())
    if not (stored := document.get("basis")):  # only their absence can be told
        return {
            "bounds on the dampers": None if "bound" in variants else "none",
            "accidental eccentricities": None if "mass" in variants else "none",
        }
    bounds, eccentricity = stored["property_bounds"], stored["accidental_eccentricity"]
    return {
        "bounds on the dampers": f"{bounds[0]:g} to {bounds[1]:g}" if bounds else "none",
        "accidental eccentricities": f"{100 * eccentricity:g} %" if eccentricity else "none",
    }


def basis_of(results: StoredResults) -> Basis:
    """What these results rest on."""
    document, levels = results.document, results.levels
    stored, code = document.get("basis") or {}, document.get("code") or {}
    # An isolated building's own periods depend on its dampers.
    isolation = document.get("isolation")
    periods = [isolation["fixed_base_period"] or 0.0] if isolation else document["periods"][:3]
    described = (code.get("title", "none"), code.get("risk_category"), code.get("objective"))
    return Basis(
        levels={
            _level_key(name, levels): _level(name, level, stored["levels"][name] if stored else {})
            for name, level in levels.items()
        },
        periods=list(map(number, periods)),
        storey_levels=list(map(number, document["storey_levels"])),
        frame={key: stored["frame"][key] for key in _FRAME_TITLES} if stored else None,
        code=tuple(part and str(part) for part in described),
        variation=_variation(document),
        is_incomplete=any(note["kind"] == "unsupported" for note in document.get("ledger", ())),
        options=dict(stored["options"]) if "options" in stored else None,
        frame_digest=dict(stored["frame_digest"]) if "frame_digest" in stored else None,
    )


def _differ(first: Any, second: Any, tolerance: float = _TOLERANCE) -> bool:
    """Whether two values are known to differ. None is unknown, and numbers may be nested."""
    if first is None or second is None:
        return False
    if isinstance(first, Mapping) and isinstance(second, Mapping):
        keys = sorted(first)
        return keys != sorted(second) or any(_differ(first[k], second[k], tolerance) for k in keys)
    if isinstance(first, list | tuple) and isinstance(second, list | tuple):
        pairs = zip(first, second, strict=False)
        return len(first) != len(second) or any(_differ(a, b, tolerance) for a, b in pairs)
    if isinstance(first, int | float) and isinstance(second, int | float):
        return not math.isclose(first, second, rel_tol=tolerance, abs_tol=1e-12)
    return bool(first != second)


def _unlike_keys(
    own: Mapping[str, Any] | None, first: Mapping[str, Any] | None, tolerance: float = _TOLERANCE
) -> list[str]:
    """The keys whose values differ, or that only one has; none if either is unknown."""
    if own is None or first is None:
        return []
    return [k for k in {**own, **first} if _differ(own.get(k, ""), first.get(k, ""), tolerance)]


def _record_difference(own: list[StoredRecord], first: list[StoredRecord]) -> str:
    if len(own) != len(first):
        return f"there are {len(own)} records against {len(first)}"
    components = [" or ".join(sorted({r.components for r in side})) for side in (own, first)]
    if components[0] != components[1]:
        return f"the records have {components[0]} against {components[1]}"

    def by_size(records: list[StoredRecord]) -> list[tuple[object, ...]]:
        ordered = sorted(records, key=lambda record: (record.first_component, record.sizes or []))
        return [(record.scale > 0, record.first_component, record.sizes) for record in ordered]

    pairs = list(zip(own, first, strict=True))
    # The same motion may have another name, or be saved with its factor already in it.
    unlike = [(a, b) for a, b in pairs if _differ(by_size([a]), by_size([b]))]
    if not (unlike and _differ(by_size(own), by_size(first))):
        return ""
    if new := sorted({record.name for record in own} - {record.name for record in first}):
        return f"there are other records ({listed(new, 3)})"
    a, b = unlike[0]
    if _differ(a.scale, b.scale):
        return f'the scale factors differ (for "{a.name}", {a.scale:.4g} against {b.scale:.4g})'
    return f'the records have the same names but are other motions (such as "{a.name}")'


def _hazard_at(own: LevelBasis, first: LevelBasis) -> Iterator[str]:
    has_ordinates = own.ordinates and first.ordinates
    key = "ordinates" if has_ordinates else "spectrum"
    if _differ(getattr(own, key), getattr(first, key)):
        names = f" ({own.spectrum} against {first.spectrum})" * (own.spectrum != first.spectrum)
        yield f"the spectra differ{names}"
    if own.records.keys() != first.records.keys():
        along = [" and ".join(level.records) for level in (own, first)]
        yield f"the shaking is along {along[0]} against {along[1]}"
    shared = (direction for direction in own.records if direction in first.records)
    each = (_record_difference(own.records[d], first.records[d]) for d in shared)
    if difference := next(filter(None, each), ""):
        is_matched = _differ(own.matched_damping, first.matched_damping)
        yield difference + ", since match_damped fits them to each design's damping" * is_matched
    if own.statistic != first.statistic:
        yield f"the values are the records' {own.statistic} against their {first.statistic}"


def _at_levels(
    own: Basis, first: Basis, compare: Callable[[LevelBasis, LevelBasis], Iterator[str]]
) -> Iterator[str]:
    """What `compare` finds at the levels that both have, each finding once."""
    levels: dict[str, list[str]] = {}
    for key in (key for key in own.levels if key in first.levels):
        for text in compare(own.levels[key], first.levels[key]):
            levels.setdefault(text, []).append(own.levels[key].name)
    return (f"at {listed(names)} {text}" for text, names in levels.items())


def _hazard(own: Basis, first: Basis) -> Iterator[str]:
    if own.levels.keys() != first.levels.keys():
        names = [listed(level.name for level in side.levels.values()) for side in (own, first)]
        yield f"the levels are {names[0]} against {names[1]}"
    yield from _at_levels(own, first, _hazard_at)


def _response_at(own: LevelBasis, first: LevelBasis) -> Iterator[str]:
    if not any(_hazard_at(own, first)) and _differ(own.bare_roof, first.bare_roof, _SAME_RESPONSE):
        yield "their roofs move differently under the same records"


def _unlike_properties(own: Basis, first: Basis) -> list[str]:
    if own.frame_digest is None or first.frame_digest is None:
        return []
    ours, theirs = comparable_digests(own.frame_digest, first.frame_digest)
    return list(dict.fromkeys(k.split("=")[0] for k in _unlike_keys(ours, theirs, _SAME_DIGEST)))


def _frame(own: Basis, first: Basis) -> Iterator[str]:
    titles = ["storey levels"] * _differ(own.storey_levels, first.storey_levels)
    if own.frame and first.frame:
        keys = (key for key in _FRAME_TITLES if _differ(own.frame[key], first.frame[key]))
        titles += dict.fromkeys(_FRAME_TITLES[key] for key in keys)
    if _differ(own.periods, first.periods, 5 * _TOLERANCE):
        texts = [", ".join(f"{period:.3f}" for period in side.periods) for side in (own, first)]
        titles.append(f"periods ({texts[0]} s against {texts[1]} s)")
    if titles:
        yield f"they differ in {', '.join(titles)}"
    elif unlike := _unlike_properties(own, first):
        yield f"they differ in {listed(unlike, 4)}"
    else:
        yield from _at_levels(own, first, _response_at)


def _targets_at(own: LevelBasis, first: LevelBasis) -> Iterator[str]:
    for ours, theirs in ((own.targets, first.targets), (own.limits, first.limits)):
        if unlike := _unlike_keys(ours, theirs):
            yield f"the targets differ ({', '.join(unlike)})"
            return


def _rules(own: Basis, first: Basis) -> Iterator[str]:
    if _differ(own.code, first.code):
        titles = [", ".join(filter(None, side.code)) for side in (own, first)]
        yield f"the code is {titles[0]} against {titles[1]}"
    yield from _at_levels(own, first, _targets_at)
    if unlike := _unlike_keys(own.options, first.options):
        yield f"they differ in {', '.join(unlike)}"
    for title, ours in own.variation.items():
        theirs = first.variation[title]
        if ours != theirs and (_differ(ours, theirs) or "none" in (ours, theirs)):
            yield f"the {title} are {ours or 'given'} against {theirs or 'given'}"


def differences(bases: Mapping[str, Basis]) -> list[str]:
    """A warning for each way in which a design, by its name, differs from the first.

    Results of an earlier release come last, since less is known of them.
    """
    (reference, first), *others = sorted(bases.items(), key=lambda item: item[1].frame is None)
    subjects = (
        ("did not face the same hazard", _hazard),
        ("do not have the same bare frame", _frame),
        ("were not judged by the same rules", _rules),
    )
    return [
        f'"{name}" and "{reference}" {subject}: {"; ".join(causes)}.'
        for subject, compare in subjects
        for name, own in others
        if (causes := list(compare(own, first)))
    ]
