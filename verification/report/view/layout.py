"""The bays that the viewer offers, and those of the project, by the rule that the sizing follows."""

from __future__ import annotations

import json
from collections.abc import Mapping, Sequence
from typing import Any

from fivestep_core.building.bay_choice import BayChoice
from fivestep_core.building.panels import GivenBay, Panel, PanelFinder, PickableBay, as_choice, pickable_bays
from fivestep_core.errors import InputError
from fivestep_core.frame.model import Damper
from fivestep_core.structure.structure import Structure


def _storeys(bay: PickableBay) -> tuple[list[int], tuple[int, ...]]:
    return [panel.storey for panel in bay.panels], bay.default_storeys


def layout_entry(
    building: Structure,
    present: Sequence[GivenBay],
    index: Mapping[str, int],
    proposed: Sequence[Damper] = (),
) -> dict[str, Any]:
    """The `layout` of a scene.

    A panel is its storey from zero, whether it has a wall or a brace, whether it has a damper, and
    then its four corners.

    Args:
        building: With its counted storeys, and with no dampers but the model's own.
        present: The project's bays.
        index: The number of each node in the scene, by its label.
        proposed: The dampers that the project gets while it names no bays.
    """
    nodes, finder = building.frame.nodes, PanelFinder(building)
    ends = {frozenset((building.index[d.node_i], building.index[d.node_j])) for d in building.frame.dampers}

    def entries(panels: Sequence[Panel]) -> list[list[int]]:
        return [
            [
                panel.storey,
                int(panel.is_filled),
                int(bool({frozenset(panel.corners[::2]), frozenset(panel.corners[1::2])} & ends)),
                *(index[nodes[corner].label] for corner in panel.corners),
            ]
            for panel in panels
        ]

    def bay_entry(bay: PickableBay) -> dict[str, Any]:
        # At split levels, a diagonal may be able to rise from one side only.
        other_way = finder.bay(bay.between[::-1])
        return {
            "between": bay.between,
            "usual": bay.default_storeys,
            "panels": entries(bay.panels),
            "is_reversible": _storeys(other_way) == _storeys(bay),
        }

    def present_entry(choice: BayChoice) -> dict[str, Any]:
        # As TOML, which writes texts, whole numbers and lists of them as JSON does.
        written = None if choice.storeys is None else json.dumps(choice.storeys, ensure_ascii=False)
        entry = {"between": choice.between, "type": choice.type, "written": written, "panels": []}
        try:
            return {**entry, "panels": entries(finder.panels(choice))}
        except InputError as error:
            return {**entry, "problem": str(error)}

    return {
        "bays": [bay_entry(bay) for bay in pickable_bays(building)],
        "present": [present_entry(as_choice(bay)) for bay in present],
        "proposed": [[index[damper.node_i], index[damper.node_j]] for damper in proposed],
        "is_isolated": building.storeys.isolation is not None,
    }
