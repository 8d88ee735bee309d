"""The pushovers that give ASCE 7's procedures the frame's yield strength."""

from __future__ import annotations

import math
from dataclasses import replace

from fivestep_core.errors import InputError
from fivestep_core.ledger import Note
from verification.analysis.execution.runner import Runner
from verification.analysis.pushover import run_pushover
from verification.design.design import Design
from verification.step5.assessment.code_checks import code_responses


def with_pushovers(design: Design, runner: Runner) -> Design:
    """The design with a push of each direction, in the sense in which it yields first."""
    if not design.can_yield:
        return design
    for direction in design.directions:
        both = [
            run_pushover(design.modes, design.acting_hinges, runner, direction, sense=sense)
            for sense in (1, -1)
        ]
        forward, back = (push.yield_strength or math.inf for push in both)
        weaker = both[1] if back < 0.999 * forward else both[0]
        pushed = replace(design, pushovers={**design.pushovers, direction: weaker})
        try:
            code_responses(pushed, direction)
            design = pushed
        except InputError:
            text = (
                f"{direction}: The pushover's yield strength is so far below the demand that ASCE "
                "7's procedures have no solution with it. Their results are for an elastic frame."
            )
            design = replace(design, notes=(*design.notes, Note("warning", text)))
    return design
