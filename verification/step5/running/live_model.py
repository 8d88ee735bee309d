"""A design as a model in this process's OpenSees domain."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from builders import dynamic_commands as dynamic
from builders.damper_commands import damper_commands, frame_damper_tags
from builders.runtime import execute
from builders.script_model import additions
from fivestep_core.constants import Direction
from verification.analysis.opensees.devices import LiveDampers
from verification.analysis.opensees.hinges import LiveHinges, under_gravity
from verification.analysis.opensees.script_solver import transient_commands
from verification.analysis.opensees.solver import damped_frame_commands
from verification.design.design import Design


@dataclass(frozen=True)
class LiveModel:
    """The model in this process's OpenSees domain.

    Attributes:
        ops: The `openseespy.opensees` module.
        nodes: The tag of each node, by label.
        floors: The tag of the node at each rigid floor's centre of mass.
        members: The element tag of each member.
        dampers: The element tag of each damper. Any end stops are another element.
    """

    ops: Any
    nodes: Mapping[str, int]
    floors: Mapping[str, int]
    members: Mapping[str, int]
    dampers: Mapping[str, int]
    _hinges: LiveHinges | None = field(default=None, repr=False, compare=False)
    _dampers: LiveDampers | None = field(default=None, repr=False, compare=False)

    def end_step(self) -> None:
        """Call this after each step. Without it, no damper fails and no coupled hinge weakens."""
        for parts in (self._hinges, self._dampers):
            if parts is not None:
                parts.end_step()


def build_live(design: Design, model: str, direction: Direction) -> LiveModel:
    """Build UND, D-L or D-NL, with the inherent damping of `direction`, and any gravity."""
    structure = design.structure
    dampers = design.model_dampers(model)
    damping = design.inherent_damping(direction)
    can_fail = any(damper.strength for damper in dampers)
    pga = float(design.spectrum(0.0))
    tolerance = dynamic.convergence_tolerance(pga, design.modes.period(0), design.acting_hinges)
    if (script := structure.frame.script) is not None:
        additions.refuse_slack_with_modes(dampers, damping)
        period = design.modes.period(0)
        ops = execute(
            [
                *additions.model_commands(structure, script),
                *additions.damping_commands(structure, script, damping, period),
                *additions.damper_commands(structure, script, dampers),
                *transient_commands(script, tolerance / script.units.length, dampers),
            ]
        )
        tags = additions.damper_tags(script, len(dampers))
        return LiveModel(
            ops,
            nodes={str(tag): tag for tag in script.tags.tolist()},
            floors={floor.label: int(floor.nodes[0]) for floor in structure.frame.floors},
            members={m.label: int(m.label) for m in structure.frame.members if m.label.isdigit()},
            dampers={damper.label: own.element for damper, own in zip(dampers, tags, strict=True)},
            _dampers=LiveDampers(ops, dampers, tags, script.units.force) if can_fail else None,
        )
    hinges, isolators = design.acting_hinges, design.isolators
    execute(damped_frame_commands(structure, damping, hinges, isolators, dampers))
    live_hinges = under_gravity(structure, hinges, isolators)
    has_gravity = hinges is not None or isolators is not None
    ops = execute(
        [
            *damper_commands(structure, dampers, under_gravity=has_gravity),
            # Never the linear algorithm: the user may add to the model.
            *dynamic.transient_commands(structure, tolerance, False, hinges, isolators, dampers),
        ]
    )
    tags = frame_damper_tags(dampers)
    return LiveModel(
        ops,
        nodes={label: point + 1 for label, point in structure.index.items()},
        floors={diaphragm.label: diaphragm.centre + 1 for diaphragm in structure.diaphragms},
        members={member.label: n for n, member in enumerate(structure.frame.members, start=1)},
        dampers={damper.label: own.element for damper, own in zip(dampers, tags, strict=True)},
        _hinges=live_hinges,
        _dampers=LiveDampers(ops, dampers, tags) if can_fail else None,
    )
