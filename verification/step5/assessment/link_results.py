"""How far the histories open each gap, hook, elastic curve and one-way member, and its force."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from fivestep_core.arrays import Floats
from fivestep_core.hinges.hinge import Hinge
from verification.analysis.hinge_record import LINK_FORCE, LINK_SLIP
from verification.analysis.history import History
from verification.analysis.responses.model_response import enveloped
from verification.design.design import Design
from verification.project.model_names import NONLINEAR
from verification.step5.cases import Shaking
from verification.table import Column, Table


class LinkResult(NamedTuple):
    """The judged peaks of one elastic link in D-NL, with gravity, in m and N or in rad and N m.

    Attributes:
        link: Its place and curve.
        stretch: Its largest deformation in the positive sense.
        shortening: The size of its largest deformation in the negative sense.
        tension: Its largest force in the positive sense.
        compression: The size of its largest force in the negative sense.
    """

    link: Hinge
    stretch: float
    shortening: float
    tension: float
    compression: float

    @property
    def kind(self) -> str:
        """The kind of link, such as "gap" or "tension only"."""
        if (bearing := self.link.elastic_law.curve.bears) is None:
            return "multilinear"
        names = ("gap", "hook") if self.link.in_spring else ("compression only", "tension only")
        return names[bearing[0] > 0]

    @property
    def opening(self) -> float | None:
        """The link's largest distance from contact. None for a multilinear link."""
        if (bearing := self.link.elastic_law.curve.bears) is None:
            return None
        sense, at = bearing
        return abs(at) + (self.shortening if sense > 0 else self.stretch)


def _deformation_kind(row: LinkResult) -> str:
    return "rotation" if row.link.is_rotation else "displacement"


def _force_kind(row: LinkResult) -> str:
    return "moment" if row.link.is_rotation else "force"


LINK_RESULTS = Table(
    Column("element", "Element", get=lambda row: "spring" if row.link.in_spring else "member"),
    Column("label", "Label", get=lambda row: row.link.label),
    Column("force", "Force", get=lambda row: row.link.force),
    Column("kind", "Kind"),
    *(Column(key, key.title(), _deformation_kind) for key in ("opening", "stretch", "shortening")),
    Column("deformation_unit", "Unit", "unit", _deformation_kind, json_key=None),
    *(Column(key, key.title(), _force_kind) for key in ("tension", "compression")),
    Column("force_unit", "Unit", "unit", _force_kind, json_key=None),
)


def link_results(design: Design, shaking: Shaking) -> list[LinkResult]:
    """Every elastic link, in the frame's order. Empty if every history of a variant collapsed."""
    if design.elastic_links is None:
        return []
    links = design.elastic_links.hinges
    laws = [link.elastic_law for link in links]
    # The engines leave a force of about their tolerance in a sense that carries none.
    can_carry = np.array([[law.curve.carries(sense) for law in laws] for sense in (1, -1)])

    def peaks(history: History) -> Floats:
        slips, forces = (history.peaks[key].reshape(2, -1) for key in (LINK_SLIP, LINK_FORCE))
        if np.isnan(slips).any():
            return np.full((4, len(laws)), np.nan)
        deformations = [
            [
                sense * law.deformation(sense * slip, sense * force)
                for law, slip, force in zip(laws, slips[side], forces[side], strict=True)
            ]
            for side, sense in enumerate((1, -1))
        ]
        return np.vstack([deformations, forces * can_carry])

    judged = enveloped(shaking.responses_of(NONLINEAR), peaks) + 0.0
    if np.isnan(judged).any():
        return []
    return [LinkResult(link, *own) for link, own in zip(links, judged.T.tolist(), strict=True)]
