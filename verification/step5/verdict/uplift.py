"""Whether gravity holds each support down. Each is judged on its own statistic over the records."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator

import numpy as np

from fivestep_core.arrays import Floats
from fivestep_core.ledger import Note, Priority
from fivestep_core.structure.supports import LEAST_UPLIFT, find_supports, uplift_rows
from interop.display import Display
from verification.analysis.responses.catalogue import RESPONSES
from verification.analysis.responses.model_response import ModelResponse, enveloped
from verification.design.design import Design
from verification.design.models import shaken_building
from verification.project.levels import Level
from verification.step5.cases import Results, Shaking
from verification.step5.order.support_results import ASSUMED_GRAVITY
from verification.step5.order.totals import at_rest
from verification.step5.variations import NOMINAL
from verification.step5.verdict.check import Check

UPLIFT = RESPONSES["uplift"]
_MOST_NAMED = 8


def _weights(design: Design) -> Floats:
    """The gravity on each support that can lift, in N."""
    return np.asarray(-uplift_rows(design.structure) @ at_rest(design).reactions)


def allowed_pulls(design: Design, limit: float) -> Floats:
    """The most that a history may pull on each support, in N, for a net uplift within `limit`.

    A usage is a pull over this, and not the uplift over its limit, since that limit may be zero.
    """
    return np.asarray(np.maximum(_weights(design) + max(limit, LEAST_UPLIFT), 1e-3 * LEAST_UPLIFT))


def uplift_usage(design: Design, responses: Iterable[ModelResponse], limit: float) -> Floats:
    """Each support's pull over the pull allowed, preceded by the largest of these ratios.

    A ratio up to 1 passes.
    """
    usage = enveloped(responses, UPLIFT.peaks_in) / allowed_pulls(design, limit)
    return np.array([usage.max(), *usage])


def _net_uplifts(design: Design, responses: Iterable[ModelResponse]) -> Floats:
    """The net uplift, in N, by response and support.

    It is negative where gravity holds the support down.
    """
    pulls = [enveloped([response], UPLIFT.peaks_in) for response in responses]
    supports = (support for support in find_supports(design.structure) if support.can_lift)
    most = [0.0 if support.lifts_off else np.inf for support in supports]  # more is round-off
    return np.asarray(np.minimum(np.array(pulls) - _weights(design), most))


def uplift_check(design: Design, shaking: Shaking, limit: float) -> Check:
    """The support that lifts most, or comes nearest to it, in the worst variant."""
    responses = shaking.by_variant()
    uplifts = _net_uplifts(design, responses.values())
    # The first among equals, so that round-off does not choose in a symmetric building.
    number, support = divmod(
        int(np.nan_to_num(uplifts, nan=-np.inf).round().argmax()), uplifts.shape[1]
    )
    variant, response = list(responses.items())[number]
    uplift = float(uplifts[number, support])
    place = UPLIFT.places(shaken_building(design, shaking.direction))[support]
    record = max(response.counted, key=lambda r: UPLIFT.peaks_in(response.counted[r])[support])
    where = f'{place.name}; record "{record}"' + ("" if variant == NOMINAL else f"; {variant}")
    if uplift < LEAST_UPLIFT and any(s.lifts_off for s in find_supports(design.structure)):
        where, uplift = "no support is pulled; link_results.csv shows any that lift off", 0.0
    elif uplift < LEAST_UPLIFT and design.isolators is not None and design.isolators.can_lift.any():
        where, uplift = "no support is pulled; isolator_results.csv shows any lift-off", 0.0
    elif uplift < LEAST_UPLIFT:
        where, uplift = f"nothing lifts; the nearest is {place.name}", 0.0
    if at_rest(design).is_assumed:
        where += "; gravity is assumed"
    return Check(
        name=UPLIFT.target,
        direction=shaking.direction,
        title=UPLIFT.title,
        value=uplift,
        limit=limit,
        kind=UPLIFT.kind,
        where="every history collapsed" if math.isnan(uplift) else where,
        record=record,
        storey=place.storey,
        points=place.points if uplift > 0 else (),
    )


def uplift_notes(design: Design, results: Results, level: Level) -> Iterator[Note]:
    """A warning for the footings that lift at a level, and another for the dampers' own anchors."""
    standing = {
        f"along {direction}" + ("" if variant == NOMINAL else f", {variant}"): response
        for direction, shaking in results.at(level).items()
        for variant, response in shaking.by_variant().items()
        if response.histories
    }
    if not standing:
        return
    display, weights = Display(design.project.report.units), _weights(design)
    by_case = _net_uplifts(design, standing.values())
    uplifts = by_case.max(axis=0)
    supports = [support for support in find_supports(design.structure) if support.can_lift]
    lifting = [n for n in np.argsort(-uplifts.round(), kind="stable") if uplifts[n] >= LEAST_UPLIFT]

    def force(value: float) -> str:
        return display.text(value, "force", 3)

    def lifts(numbers: list[int]) -> str:
        first, *others = numbers
        case = list(standing)[by_case[:, first].round().argmax()]
        text = f"At {level.title}, {supports[first].name} has a net uplift of "
        text += f"{force(uplifts[first])} ({case})"
        if not supports[first].is_anchor:
            text += f", after its {force(weights[first])} of gravity"
        if others:
            named = (f'"{supports[n].label}" ({force(uplifts[n])})' for n in others[:_MOST_NAMED])
            text += f". Also lifting: {', '.join(named)}"
        if len(others) > _MOST_NAMED:
            text += f" and {len(others) - _MOST_NAMED} more, in support_forces.csv"
        return text

    if footings := [n for n in lifting if not supports[n].is_anchor]:
        text = (
            f"{lifts(footings)}. The analysis holds every support down, so the footing's weight "
            "or its anchors must resist this uplift."
        )
        text += f" {ASSUMED_GRAVITY}" if at_rest(design).is_assumed else ""
        yield Note("warning", text, priority=Priority.SERIOUS)
    if anchors := [n for n in lifting if supports[n].is_anchor]:
        text = f"{lifts(anchors)}. No column stands on such an anchor, so it must be tied down."
        yield Note("warning", text)
