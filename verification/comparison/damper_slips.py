"""Common mistakes in a model's dampers."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import pairwise

import numpy as np

from fivestep_core.constants import ALPHA_RANGE
from fivestep_core.frame.model import TOLERANCE, Damper, DamperLaw, Frame
from fivestep_core.laws.oil import OilLaw
from fivestep_core.laws.viscous import ViscousLaw
from fivestep_core.loading.cases import HistoryCase
from fivestep_core.structure.structure import Structure, total_mass
from interop.csi.spare_inputs import SpareInputs
from verification.comparison.evidence import OurModel
from verification.comparison.slip import Slip, no_factor, short

_TITLE = "Dampers"
_USUAL_EXPONENTS = (1.0, 0.4)
_USUAL_VELOCITY = 0.2  # m/s
_FIRST_DAMPING = 0.1  # of critical: that from which the size of unknown dampers is fitted
_BRACE_FREQUENCIES = 30.0  # an unknown damper's k over c and the first mode's omega
_Change = Callable[[Sequence[Damper], float], Sequence[Damper]]


def _in_histories(change: _Change) -> Callable[[OurModel, float], OurModel]:
    def in_model(model: OurModel, value: float) -> OurModel:
        cases = {
            name: replace(
                case, frame=replace(case.frame, dampers=tuple(change(case.frame.dampers, value)))
            )
            if isinstance(case, HistoryCase)
            else case
            for name, case in model.cases.items()
        }
        return model._replace(cases=cases)

    return in_model


def _plain(words: str, change: _Change) -> Slip:
    return Slip.plain("dampers", _TITLE, words, lambda model: _in_histories(change)(model, 1.0))


def _each(
    change: Callable[[DamperLaw, float], DamperLaw],
) -> Callable[[OurModel, float], OurModel]:
    return _in_histories(lambda dampers, value: [d.with_law(change(d.law, value)) for d in dampers])


def _with_exponent(length_unit: float, law: DamperLaw, factor: float) -> DamperLaw:
    """The law with its exponent times `factor`.

    C keeps its number in the file's units, as it does when the exponent alone is mistyped.
    """
    if isinstance(law, OilLaw):
        return law
    alpha = factor * law.alpha
    return ViscousLaw(law.c * length_unit ** (law.alpha - alpha), alpha, law.k)


def _with_relief(law: DamperLaw, factor: float) -> DamperLaw:
    return law._replace(relief_force=factor * law.relief_force) if isinstance(law, OilLaw) else law


def _as_linear(law: DamperLaw, factor: float) -> ViscousLaw:
    if isinstance(law, OilLaw):
        return ViscousLaw(factor * law.equivalent_coefficient(_USUAL_VELOCITY), 1.0, math.inf)
    return ViscousLaw(factor * law.c * _USUAL_VELOCITY ** (law.alpha - 1), 1.0, math.inf)


def _of_present(laws: Sequence[DamperLaw], length_unit: float) -> Iterator[Slip]:
    first, exponents = laws[0], [law.alpha for law in laws if not isinstance(law, OilLaw)]
    yield _plain("leaving out the dampers", lambda *_: ())
    sizes = _each(lambda law, factor: law._replace(c=factor * law.c))
    yield Slip(
        "dampers", _TITLE, lambda v: f"{short(v)} times our dampers' c", sizes, (1.5,), (1e-4, 1e4)
    )
    if exponents:
        yield Slip(
            "dampers",
            _TITLE,
            lambda value: (
                f"a velocity exponent of {value * exponents[0]:.2f} in place of {exponents[0]:g}"
            ),
            _each(partial(_with_exponent, length_unit)),
            starts=(0.85,),
            bounds=(ALPHA_RANGE[0] / min(exponents), ALPHA_RANGE[1] / max(exponents)),
        )
    if len(exponents) < len(laws):
        yield Slip(
            "dampers",
            _TITLE,
            lambda value: f"{short(value)} times our oil dampers' relief force",
            _each(_with_relief),
            starts=(0.7, 1.5),
            bounds=(1e-4, 1e4),
        )
    if first.k < math.inf:
        springs = _each(lambda law, factor: law._replace(k=factor * law.k))
        yield Slip(
            "dampers",
            _TITLE,
            lambda value: f"{short(value)} times the stiffness of our dampers' springs",
            springs,
            starts=(0.05, 0.4, 5.0),
            bounds=(1e-3, 1e3),
        )
    if not first.is_ideal_dashpot:
        yield Slip(
            "dampers",
            _TITLE,
            lambda value: (
                "linear dampers with no spring and a c of "
                f"{_as_linear(first, value).c / 1e3:.3g} kN s/m, as a linear case has them"
            ),
            _each(_as_linear),
            starts=(1.0, 1.5),
            neutral=None,
            factor=no_factor,
            rarity=1.5,
        )


def _across_storeys(structure: Structure) -> Iterator[Damper]:
    """Level dampers along each axis, between the joints of each column line."""
    frame = structure.frame
    levels = [structure.storeys.base, *structure.storeys.levels.tolist()]
    joints = [node for node in frame.nodes if node.label in frame.framed and not node.generated]
    for foot, head in pairwise(levels):
        below = {
            np.round(n.point[:2], 3).tobytes(): n for n in joints if abs(n.z - foot) <= TOLERANCE
        }
        pairs = [
            (below[place].label, node.label)
            for node in joints
            if abs(node.z - head) <= TOLERANCE
            and (place := np.round(node.point[:2], 3).tobytes()) in below
        ]
        for ends in dict.fromkeys(pairs[:1] + pairs[-1:]):
            for along in structure.directions:
                axis = (1.0, 0.0, 0.0) if along == "x" else (0.0, 1.0, 0.0)
                yield Damper(f"{ends[1]} {along}", *ends, axis=axis)


def _lacking_words(alpha: float, where: str, _: float) -> str:
    return f"dampers that our model lacks, as with an exponent of {alpha:g} in {where}"


def _of_lacking(structure: Structure, period: float, spare: SpareInputs) -> Iterator[Slip]:
    frame: Frame = structure.frame
    blank = [damper for damper in frame.dampers if not damper.c]
    places = blank or list(_across_storeys(structure))
    where = f"the {len(blank)} links that have no property" if blank else "every storey"

    def given(law: DamperLaw, _: Sequence[Damper], factor: float) -> list[Damper]:
        return [d.with_law(law.scaled(factor)._replace(k=factor * law.k)) for d in places]

    names = {law: name for name, law in reversed([*spare.damper_laws.items()])}
    for law, name in names.items() if blank else ():
        yield _plain(f'the damper "{name}" in {where}', partial(given, law))
    omega, storeys = 2 * math.pi / period, len(structure.storeys)
    for alpha in _USUAL_EXPONENTS if places else ():
        each_way = len(places) / len(structure.directions)
        c = _FIRST_DAMPING * omega * total_mass(frame) * storeys * (storeys + 1) / each_way
        law = ViscousLaw(c * _USUAL_VELOCITY ** (1 - alpha), alpha, _BRACE_FREQUENCIES * c * omega)
        yield Slip(
            "dampers",
            _TITLE,
            partial(_lacking_words, alpha, where),
            _in_histories(partial(given, law)),
            starts=(1.0, 2.0),
            neutral=None,
            factor=no_factor,
        )


def damper_slips(
    model: OurModel, structure: Structure, period: float, spare: SpareInputs
) -> Iterator[Slip]:
    """The slips to try in the dampers of a model's histories, or in dampers that they lack.

    `period` is in s.
    """
    histories = [case for case in model.cases.values() if isinstance(case, HistoryCase)]
    if laws := [damper.law for case in histories for damper in case.frame.dampers]:
        yield from _of_present(laws, spare.length_unit)
    elif histories:
        yield from _of_lacking(structure, period, spare)
