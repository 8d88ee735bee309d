"""Sorts the dampers of an export into new links, and changes to the model's own links.

Fields have SAP2000's names. A changed link gets a copy of its property, so that it keeps its mass
and its other freedoms, as it did in the analysis.
"""

from __future__ import annotations

import math
import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from fivestep_core.frame.model import Damper
from fivestep_core.laws.oil import OilLaw
from interop.csi.additions import AddedLink
from interop.csi.writing import Dimensioned, Value

# A field that is None is taken out.
Fields = dict[str, Value | None]

_NO_EXTENDER: Fields = dict.fromkeys(("FLDamper", "FLDLength", "FLDModulus", "FLDArea"))


def _is_close(first: float | None, second: float) -> bool:
    """Whether two values are equal but for round-off, such as a table's last digits."""
    return first is not None and math.isclose(first, second, rel_tol=1e-9)


def law_fields(link: AddedLink, factor: float = 1.0) -> dict[str, Value]:
    """The effective damping and the law of a link whose property is multiplied by `factor`."""
    law = link.damper.line_law
    fields: dict[str, Value] = {"TransCE": Dimensioned(link.effective_damping / factor, 1, -1)}
    if not law.is_rigid:
        fields["TransK"] = Dimensioned(law.k / factor, 1, -1)
        fields["TransC"] = Dimensioned(law.c / factor, 1, -law.alpha)
        if isinstance(law, OilLaw):
            fields["TransCy"] = Dimensioned(law.relief_ratio * law.c / factor, 1, -1)
            fields["ForceLimit"] = Dimensioned(law.relief_force / factor, 1)
        else:
            fields["CExp"] = law.alpha
    return fields


class LinkChange(NamedTuple):
    """One of the model's own dampers, and its replacement.

    With None, the damper is switched off.
    """

    own: Damper
    new: AddedLink | None

    @property
    def c_ratio(self) -> float | None:
        """The new c over the old c, as at a property bound; None if anything else changes."""
        if self.new is None or not self.own.c:
            return None
        law = self.new.damper.line_law
        is_alike = _is_close(self.own.alpha, law.alpha) and _is_close(self.own.k, law.k)
        ratio = law.c / self.own.c
        if isinstance(law, OilLaw):
            forces = (law.relief_force, law.relief_force / ratio)
            is_alike &= _is_close(self.own.relief_ratio, law.relief_ratio)
            is_alike &= any(_is_close(self.own.relief_force, force) for force in forces)
        return ratio if is_alike else None

    def fields(self, effective_damping: float, factor: float = 1.0) -> Fields:
        """What changes in the damper's freedom.

        Args:
            effective_damping: The effective damping that the property has, in N s/m.
            factor: The factor by which the link multiplies its property.
        """
        is_linear = self.own.k == math.inf
        # A nonlinear freedom's effective stiffness would become a real spring in a linear one.
        linear: Fields = {"NonLinear": False, "TransKE": 0, **_NO_EXTENDER}
        linear = {} if is_linear else linear | dict.fromkeys(("TransK", "TransC", "CExp"))
        if self.own.relief_force is not None:
            linear |= dict.fromkeys(("TransCy", "ForceLimit"))
        if self.new is None:
            return linear | {"TransCE": 0}
        fields: Fields = {**law_fields(self.new, factor)}
        law = self.new.damper.line_law
        if law.is_rigid:
            return linear | fields
        if (ratio := self.c_ratio) is not None:
            fields["TransCE"] = Dimensioned(ratio * effective_damping, 1, -1)
        if _is_close(self.own.k, law.k):
            del fields["TransK"]
            return fields
        return fields | _NO_EXTENDER  # the new k is that of the device and its brace together


@dataclass
class LinkPlan:
    """What becomes of each damper.

    Attributes:
        kept: The model's own dampers that stay as they are.
        changed: By the name of one of its links, the changes to that link's dampers.
        added: The dampers that need a new link.
        redrawn: The names of the links that give way to a new one between other joints.
    """

    kept: list[Damper] = field(default_factory=list)
    changed: dict[str, list[LinkChange]] = field(default_factory=dict)
    added: list[AddedLink] = field(default_factory=list)
    redrawn: set[str] = field(default_factory=set)

    @property
    def changes(self) -> list[LinkChange]:
        """The changes to the dampers of all links."""
        return [change for changes in self.changed.values() for change in changes]

    @property
    def written(self) -> list[AddedLink]:
        """The dampers whose law is written: into a new link, or into one of the model's own."""
        return [*self.added, *(change.new for change in self.changes if change.new)]

    @property
    def in_place(self) -> list[Damper]:
        """The model's own dampers that go on acting in their links."""
        return [*self.kept, *(change.own for change in self.changes if change.new)]


def link_of(damper: Damper, links: Collection[str]) -> tuple[str, str]:
    """The name of an own damper's link, and any freedom that its label adds, as in "K1:U2"."""
    found = re.fullmatch(r"(.*):(U[23])", damper.label)
    return (found[1], found[2]) if found and damper.label not in links else (damper.label, "")


def _is_in_place(own: Damper, new: Damper) -> bool:
    if {own.node_i, own.node_j} != {new.node_i, new.node_j}:
        return False
    if own.axis is None or new.axis is None:
        return own.axis == new.axis
    return bool(np.allclose(np.cross(own.axis, new.axis), 0.0, atol=1e-9))


def _takes_law(own: Damper, new: Damper) -> bool:
    """Whether an existing link can take the new law.

    Any link can be made linear. A nonlinear law needs a nonlinear link of its own type.
    """
    is_same_type = (own.relief_force is None) == (new.relief_force is None)
    return new.law.is_rigid or (own.k != math.inf and is_same_type)


def plan_links(
    own_dampers: Sequence[Damper], own_links: Collection[str], links: Sequence[AddedLink]
) -> LinkPlan:
    """Plan the changes that give a model exactly the dampers `links`.

    The model starts with `own_dampers`, and with links named `own_links`.
    """
    plan, wanted = LinkPlan(), {link.damper.label: link for link in links}
    names = [link_of(own, own_links)[0] for own in own_dampers]
    placed = set()
    for own, name in zip(own_dampers, names, strict=True):
        new = wanted.get(own.label)
        if new is not None and not _is_in_place(own, new.damper):
            if name == own.label and names.count(name) == 1:
                plan.redrawn.add(name)
                continue
            new = None
        if new is not None and not _takes_law(own, new.damper):
            new = None
        change = LinkChange(own, new)
        if new is not None:
            placed.add(own.label)
        if _is_close(change.c_ratio, 1.0):
            plan.kept.append(own)
        elif new is not None or own.c:
            plan.changed.setdefault(name, []).append(change)
    plan.added = [link for link in links if link.damper.label not in placed]
    return plan
