"""Common mistakes in a load case: its scale, direction, damping and number of modes."""

from __future__ import annotations

import math
from collections.abc import Callable, Collection, Iterator
from dataclasses import replace
from functools import partial
from itertools import permutations

import numpy as np

from fivestep_core.constants import GRAVITY
from fivestep_core.frame.model import Vector
from fivestep_core.loading.cases import (
    CaseDamping,
    CombinationCase,
    HistoryCase,
    LinearCase,
    LoadCase,
    SpectrumCase,
    StaticCase,
)
from fivestep_core.loading.loads import LoadByPeriod, Loads, NotedLoads
from verification.comparison.evidence import OurModel
from verification.comparison.slip import Slip, no_factor, short

_UNITS = {
    "m/s2": 1.0,
    "g": GRAVITY,
    "cm/s2": 0.01,
    "mm/s2": 0.001,
    "in/s2": 0.0254,
    "ft/s2": 0.3048,
}
_NEAR_A_UNIT = 0.015
_MODE_COUNTS = (1, 2, 3, 4, 5, 6, 9, 12, 15, 24, 48)
_STEP_FACTORS = (0.25, 0.5, 2.0, 4.0)
_Dynamic = HistoryCase | SpectrumCase


def _in_cases(
    names: Collection[str], change: Callable[[LoadCase, float], LoadCase]
) -> Callable[[OurModel, float], OurModel]:
    def in_model(model: OurModel, value: float) -> OurModel:
        cases = {n: change(case, value) if n in names else case for n, case in model.cases.items()}
        return model._replace(cases=cases)

    return in_model


def _scaled(names: Collection[str], model: OurModel, factor: float) -> OurModel:
    def change(case: LoadCase, _: float) -> LoadCase:
        if not isinstance(case, HistoryCase):
            return case
        return replace(case, loads=tuple((load, own.scaled(factor)) for load, own in case.loads))

    linear = (name for name in names if isinstance(model.cases.get(name), LinearCase))
    factors = {**model.factors, **{name: factor * model.factors.get(name, 1.0) for name in linear}}
    return _in_cases(names, change)(model, factor)._replace(factors=factors)


def _scale_words(what: str, factor: float) -> str:
    words = f"a {what} scale of {short(factor)}"
    for ours, theirs in permutations(_UNITS, 2):
        is_usual = not {ours, theirs}.isdisjoint({"g", "m/s2"})
        if is_usual and math.isclose(factor, _UNITS[theirs] / _UNITS[ours], rel_tol=_NEAR_A_UNIT):
            return f"{words}, as from reading {theirs} as {ours}"
    return words


def _turned(case: LoadCase, turn: Callable[[Vector, int], Vector]) -> LoadCase:
    """The case with the direction of each ground motion changed by `turn`.

    `turn` also takes the load's number.
    """
    if isinstance(case, SpectrumCase):
        spectra = (
            replace(own, direction=turn(own.direction, n)) for n, own in enumerate(case.loads)
        )
        return replace(case, loads=tuple(spectra))
    if not isinstance(case, HistoryCase):
        return case
    loads = (
        (load if isinstance(load, Loads) else turn(load, number), function)
        for number, (load, function) in enumerate(case.loads)
    )
    return replace(case, loads=tuple(loads))


def _swapped_by_period(load: LoadByPeriod) -> LoadByPeriod:
    def at(period: float) -> NotedLoads:
        loads, notes = load.at(period)
        return _swapped_loads(loads), notes

    return load._replace(axis=1 - load.axis, at=at)


def _swapped_loads(old: Loads) -> Loads:
    order, loads = np.array([1, 0, 2, 3, 4, 5]), Loads(follows_mass=old.follows_mass)
    loads.on_nodes.update({label: load[order] for label, load in old.on_nodes.items()})
    for label, points in old.on_members.items():
        loads.on_members[label] = [(place, load[order]) for place, load in points]
    loads.by_period += [(_swapped_by_period(load), factor) for load, factor in old.by_period]
    return loads


def _swapped_static(case: StaticCase) -> StaticCase:
    x, y, z = case.acceleration
    return replace(case, loads=_swapped_loads(case.loads), acceleration=(y, x, z))


def static_steps(case: LoadCase) -> list[StaticCase]:
    """The steps of a static case, such as one for each eccentricity. Any other case has none."""
    if not isinstance(case, CombinationCase):
        return [case] if isinstance(case, StaticCase) else []
    steps = [part for part, _ in case.parts if isinstance(part, StaticCase)]
    names = [f"{case.name} {number}" for number in range(1, len(case.parts) + 1)]
    return steps if [step.name for step in steps] == names else []


def _swapped(case: LoadCase, _: float) -> LoadCase:
    if isinstance(case, StaticCase):
        return _swapped_static(case)
    if isinstance(case, CombinationCase) and (steps := static_steps(case)):
        factors = (factor for _, factor in case.parts)
        return replace(case, parts=tuple(zip(map(_swapped_static, steps), factors, strict=True)))
    return _turned(case, lambda own, _: (own[1], own[0], own[2]))


def _reversed(first: int, case: LoadCase, _: float) -> LoadCase:
    return _turned(case, lambda own, number: own if number < first else (-own[0], -own[1], -own[2]))


def _with_step(case: LoadCase, factor: float) -> LoadCase:
    if not isinstance(case, HistoryCase):
        return case
    loads = ((load, replace(own, dt=factor * own.dt)) for load, own in case.loads)
    return replace(case, loads=tuple(loads))


def _with_damping(case: LoadCase, factor: float) -> LoadCase:
    if not isinstance(case, _Dynamic):
        return case
    own = case.damping
    by_period = tuple((period, min(factor * ratio, 0.99)) for period, ratio in own.by_period)
    overrides = {mode: min(factor * ratio, 0.99) for mode, ratio in own.overrides.items()}
    return replace(
        case, damping=CaseDamping(factor * own.mass, factor * own.stiffness, by_period, overrides)
    )


def _with_ratio(period: float, case: LoadCase, ratio: float) -> LoadCase:
    """The case with this damping ratio: in every mode, or else as Rayleigh damping.

    Rayleigh damping has the ratio at `period` and at a fifth of it.
    """
    if not isinstance(case, _Dynamic):
        return case
    if case.modes is not None:
        return replace(case, damping=CaseDamping(by_period=((1.0, ratio),)))
    omega = 2 * math.pi / period
    return replace(case, damping=CaseDamping(5 / 3 * ratio * omega, ratio / 3 / omega))


def _with_modes(case: LoadCase, count: float) -> LoadCase:
    return replace(case, modes=int(count)) if isinstance(case, _Dynamic) and case.modes else case


def _damping_slip(names: Collection[str], first: _Dynamic, period: float) -> Slip:
    if ratio := float(first.damping.ratios(np.array([period]))[0]):
        return Slip(
            "damping",
            "Damping",
            lambda value: (
                f"{short(value)} times our inherent damping, "
                f"or {value * ratio:.1%} in the first mode"
            ),
            _in_cases(names, _with_damping),
            starts=(1.5,),
            bounds=(0.01, 0.6 / ratio),
        )
    change = _in_cases(names, partial(_with_ratio, period))
    words = "inherent damping of {:.1%}, where we have none".format
    return Slip("damping", "Damping", words, change, (0.02, 0.05), (0.001, 0.6), None, no_factor)


def _direction_slips(names: Collection[str], histories: list[HistoryCase]) -> Iterator[Slip]:
    def slip(words: str, change: Callable[[LoadCase, float], LoadCase]) -> Slip:
        return Slip.plain(
            "direction", "Direction", words, lambda model: _in_cases(names, change)(model, 1.0)
        )

    yield slip("exchanging the directions X and Y", _swapped)
    if histories:
        yield slip("reversing the sign of the record", partial(_reversed, 0))
    if any(len(case.loads) > 1 for case in histories):
        yield slip("reversing the sign of the second component", partial(_reversed, 1))


def case_slips(
    model: OurModel, names: Collection[str], period: float, their_modes: int
) -> Iterator[Slip]:
    """The slips to try in load cases. Each is made in all the cases with these names.

    Args:
        model: Our model with those cases, which are either all static or all dynamic.
        names: The names of the cases.
        period: The period of the first mode, in s.
        their_modes: How many modes the other program lists.
    """
    dynamic = [case for name in names if isinstance(case := model.cases[name], _Dynamic)]
    histories = [case for case in dynamic if isinstance(case, HistoryCase)]
    scaled, wide = partial(_scaled, names), (1e-5, 1e5)
    if dynamic:
        words = partial(_scale_words, "record" if histories else "spectrum")
        yield Slip("record_scale", "Scale", words, scaled, bounds=wide, rarity=0.9)
    else:
        yield Slip(
            "load",
            "Loads",
            lambda value: f"{short(value)} times our loads",
            scaled,
            bounds=wide,
            rarity=0.9,
        )
    yield from _direction_slips(names, histories)
    if not dynamic:
        return
    yield _damping_slip(names, dynamic[0], period)
    if histories:
        yield Slip(
            "record_scale",
            "Time step",
            "{:g} times the record's time step".format,
            _in_cases(names, _with_step),
            _STEP_FACTORS,
            bounds=None,
            neutral=None,
            rarity=1.5,
        )
    if old := dynamic[0].modes:
        counts = dict.fromkeys(n for n in (their_modes, *_MODE_COUNTS) if n and n != old)
        yield Slip(
            "modes",
            "Modes",
            lambda count: f"{count:g} modes in place of {old}",
            _in_cases(names, _with_modes),
            tuple(counts),
            bounds=None,
            neutral=None,
            factor=lambda count: count / old,
        )
