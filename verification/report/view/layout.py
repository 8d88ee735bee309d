"""The bays that the viewer offers, and those of the project, by the sizing's own rule."""

from __future__ import annotations

import json
from collections.abc import Callable, Mapping, Sequence
from functools import cache
from typing import Any

import numpy as np

from fivestep_core.building.bay_choice import BayChoice
from fivestep_core.building.panel_notes import dampers_within
from fivestep_core.building.panels import (
    GivenBay,
    Panel,
    PanelFinder,
    PickableBay,
    as_choice,
    pickable_bays,
)
from fivestep_core.errors import InputError
from fivestep_core.frame.model import Damper
from fivestep_core.structure.structure import Structure


def _is_reversible(
    building: Structure, bay: PickableBay, finder: Callable[[], PanelFinder]
) -> bool:
    """Whether a bay has the same panels with its names swapped. At split levels it may not."""
    z = building.points[[panel.corners for panel in bay.panels], 2]
    if len(bay.panels) == len(building.storeys) and np.allclose(z[:, [0, 3]], z[:, [1, 2]]):
        return True
    other_way = finder().bay((bay.between[1], bay.between[0]))
    storeys, other_storeys = ([panel.storey for panel in own.panels] for own in (bay, other_way))
    return storeys == other_storeys and bay.default_storeys == other_way.default_storeys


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
        building: The building, with its counted storeys, and with no dampers but the model's own.
        present: The project's bays.
        index: The number of each node in the scene, by its label.
        proposed: The dampers that the project gets while it names no bays.
    """
    nodes, finder = building.frame.nodes, cache(lambda: PanelFinder(building))
    pickable = pickable_bays(building)
    offered = [panel for bay in pickable for panel in bay.panels]
    held = dict(zip(offered, dampers_within(building, offered), strict=True))

    def entry(panel: Panel) -> list[int]:
        dampers = held[panel] if panel in held else dampers_within(building, [panel])[0]
        corners = (index[nodes[corner].label] for corner in panel.corners)
        return [panel.storey, int(panel.is_filled), int(bool(dampers)), *corners]

    def bay_entry(bay: PickableBay) -> dict[str, Any]:
        return {
            "between": bay.between,
            "usual": bay.default_storeys,
            "panels": [entry(panel) for panel in bay.panels],
            "is_reversible": _is_reversible(building, bay, finder),
        }

    def present_entry(choice: BayChoice) -> dict[str, Any]:
        # As TOML, which writes texts, whole numbers and lists of them as JSON does.
        written = None if choice.storeys is None else json.dumps(choice.storeys, ensure_ascii=False)
        given = {"between": choice.between, "type": choice.type, "written": written}
        try:
            return {**given, "panels": [entry(panel) for panel in finder().panels(choice)]}
        except InputError as error:
            return {**given, "panels": [], "problem": str(error)}

    return {
        "bays": [bay_entry(bay) for bay in pickable],
        "present": [present_entry(as_choice(bay)) for bay in present],
        "proposed": [[index[damper.node_i], index[damper.node_j]] for damper in proposed],
        "is_isolated": building.storeys.isolation is not None,
    }
