"""The responses of a commercial model's history, which has joints and links and no floors."""

from __future__ import annotations

import numpy as np
from scipy import sparse

from fivestep_core.constants import DOFS
from verification.analysis.model import Recorder
from verification.analysis.responses.building import ShakenBuilding
from verification.analysis.responses.catalogue import RESPONSES
from verification.analysis.responses.response import Place, Response
from verification.commercial.result import link_rows


def _joints(building: ShakenBuilding) -> list[Place]:
    return [
        Place(node.label, detail=freedom, exists=not node.generated)
        for node in building.structure.frame.nodes
        for freedom in DOFS[:3]
    ]


def _links(building: ShakenBuilding) -> list[Place]:
    return [Place(label) for label in link_rows(building.structure)[0]]


def _translations(building: ShakenBuilding) -> Recorder:
    structure = building.structure
    freedoms = np.flatnonzero(np.arange(6 * len(structure.frame.nodes)) % 6 < 3)
    return Recorder("displacement", sparse.eye_array(structure.masses.size, format="csr")[freedoms])


_OF_ANY_BUILDING = (
    "base_shear",
    "damper_force",
    "damper_stroke",
    "damper_velocity",
    "plastic_rotation",
    "plastic_deformation",
    "hinge_force",
    "member_force",
    "reaction",
    "isolator_displacement",
    "isolator_deformation",
    "isolator_force",
    "isolator_uplift",
)
_DECLARED = (
    Response("displacement", "Joint displacement", "displacement", _joints, _translations),
    Response(
        "acceleration",
        "Absolute acceleration of a joint",
        "acceleration",
        _joints,
        lambda on: _translations(on)._replace(quantity="acceleration"),
    ),
    Response(
        "link_deformation",
        "Link deformation",
        "displacement",
        _links,
        lambda on: Recorder("displacement", link_rows(on.structure)[1]),
    ),
    *(RESPONSES[name] for name in _OF_ANY_BUILDING),
)
COMMERCIAL_RESPONSES = {response.name: response for response in _DECLARED}
ON_REQUEST = ("acceleration",)  # recorded only when a time history is asked for
