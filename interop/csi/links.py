"""Links of every kind that is read, between joints or to the ground."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Literal, NamedTuple

import numpy as np

from fivestep_core.arrays import Floats
from fivestep_core.errors import InputError, raise_problems
from fivestep_core.frame.axes import as_vector, link_axes
from fivestep_core.frame.model import TOLERANCE, Damper, Spring
from fivestep_core.mending.checks import LEAST_RELIEF_RATIO, damper_faults
from interop.csi.elastic_links import curved_spring
from interop.csi.isolators import is_nonlinear, isolator_spring
from interop.csi.objects import LOCAL_DOFS, ObjectModel
from interop.csi.plastic_links import multilinear_spring, only_at, wen_spring
from interop.csi.tables import CsiRow, unit_names

_INITIAL_STIFFNESS = (
    "Link {} has its initial stiffness in the periods and the sizing. Its effective stiffness is "
    "used in the model's own linear cases, and where modes are compared."
)
OIL_DAMPER_KEYS = (
    "Bilinear damper {}: TransCy is taken as the damping coefficient after relief, as CSI's API "
    "describes it, and not as a ratio. ForceLimit is the relief force. No result of SAP2000 has "
    "confirmed this, so check the link's loop there."
)

LinkKind = Literal[
    "", "viscous", "oil", "wen", "multilinear", "gap", "hook", "elastic", "rubber", "slider"
]
_KINDS: dict[LinkKind, tuple[str, ...]] = {
    "viscous": ("linear", "damper", "damperexponential"),
    "oil": ("damperbilinear",),
    "wen": ("plasticwen", "plastic1", "plastic", "wen"),
    "multilinear": ("multilinearplastic",),
    "gap": ("gap",),
    "hook": ("hook",),
    "elastic": ("multilinearelastic",),
    "rubber": ("rubberisolator", "isolator1"),
    "slider": ("frictionisolator", "slidingisolator", "isolator2"),
}
_DAMPERS, _ISOLATORS = ("viscous", "oil"), ("rubber", "slider")


def damper_coefficient(row: CsiRow, alpha: float) -> float:
    """A damper's coefficient c, in N (s/m)^alpha.

    TransC is in force (s / length)^CExp, whatever unit an export prints over it.
    """
    unit = row.units.get("transc", "")
    units = unit_names(unit) if "/" in unit else row.tables.units
    return row.size("TransC") * units.factor(1, -alpha)


class LinkPlace(NamedTuple):
    """A link's joints and axes. A link from a joint to the same joint goes to the ground."""

    label: str
    joints: tuple[str, str]
    angle: float = 0.0
    factor: float = 1.0
    axes: Floats | None = None  # as rows, in place of the default ones and the angle


class _Link:
    def __init__(self, place: LinkPlace, model: ObjectModel) -> None:
        self.label, self.joints, angle, self.factor, axes = place
        self.model = model
        first, second = self.joints
        self.ends = (model.ground_at(first) if first == second else first, second)
        start, end = (model.joints[joint].point for joint in self.joints)
        self.length = math.dist(start, end)
        self.axes: Floats = link_axes(start, end, angle) if axes is None else axes

    def add_mass(self, row: CsiRow) -> None:
        mass = [row.size("Mass", 0.0, 1, -1)] * 3
        inertia = np.array([row.size(f"RotInert{n}", 0.0, 1, 1) for n in (1, 2, 3)]) @ self.axes**2
        for joint in self.joints:
            self.model.link_masses[joint] += self.factor * np.array([*mass, *inertia]) / 2
        self.model.link_weights[self.label] = self.joints, self.factor * row.size("Weight", 0.0, 1)

    def _effective_stiffness(self, dof: int, row: CsiRow) -> float:
        value = row.size("TransKE", 0.0, 1, -1) if dof < 3 else row.size("RotKE", 0.0, 1, 1)
        return math.inf if row.flag("Fixed") else self.factor * value

    def springs(self, rows: Mapping[int, CsiRow]) -> list[Spring]:
        """Two springs for a link: one for its linear freedoms, and a stand-in for the others."""
        stiffness, position = np.zeros((2, 6)), [0.5, 0.5]
        for dof, row in rows.items():
            stiffness[int(is_nonlinear(row)), dof] = self._effective_stiffness(dof, row)
            if dof in (1, 2) and self.length >= TOLERANCE:
                position[dof - 1] = min(
                    max(1 - row.size("DJ", 0.0, length=1) / self.length, 0.0), 1.0
                )
        axes = (as_vector(self.axes[0]), as_vector(self.axes[1]))
        shear_position = (position[0], position[1]) if self.length >= TOLERANCE else None
        return [
            Spring(self.label, *self.ends, tuple(values), axes, shear_position, only, is_link=True)
            for only, values in zip((False, True), stiffness.tolist(), strict=True)
        ]

    def nonlinear_springs(
        self, stand_in: Spring, rows: Mapping[int, Sequence[CsiRow]], kind: LinkKind
    ) -> Iterator[Spring]:
        """One spring for each nonlinear freedom of a link, since each has its own law."""
        ledger = self.model.ledger
        for dof, own in rows.items():
            if is_nonlinear(own[0]):
                effective = only_at(dof, stand_in.stiffness[dof])
                spring = replace(stand_in, linear_only=False, effective_stiffness=effective)
                if kind == "wen":
                    yield wen_spring(spring, dof, own[0], self.factor)
                elif kind == "multilinear":
                    yield multilinear_spring(spring, dof, own, self.factor, ledger)
                else:
                    yield curved_spring(spring, dof, own, kind, self.factor)
                    continue
                ledger.add("assumed", _INITIAL_STIFFNESS, self.label)

    def with_laws(
        self, linear: Spring, stand_in: Spring, rows: Mapping[int, Sequence[CsiRow]], kind: LinkKind
    ) -> list[Spring]:
        """A link's two `springs`, with the laws of its kind.

        Raises an `InputError` that says what is not supported.
        """
        if kind in _DAMPERS:
            return [linear, stand_in]
        if kind not in _ISOLATORS:
            return [linear, *self.nonlinear_springs(stand_in, rows, kind)]
        firsts = {dof: own[0] for dof, own in rows.items()}
        whole = replace(linear, stiffness=tuple(map(max, linear.stiffness, stand_in.stiffness)))
        return [isolator_spring(whole, firsts, kind == "slider", self.factor, self.model)]

    def _with_relief(self, damper: Damper, row: CsiRow) -> Damper:
        ledger = self.model.ledger
        ledger.add("warning", OIL_DAMPER_KEYS, self.label)
        after_relief = self.factor * row.size("TransCy", None, 1, -1)
        force = self.factor * row.size("ForceLimit", None, 1)
        if not damper.c:
            return damper
        if (ratio := after_relief / damper.c) < LEAST_RELIEF_RATIO:
            text = (
                f"Damper {{}} has {LEAST_RELIEF_RATIO:g} of its c after relief. The model gives a "
                "smaller ratio, but we allow none below that."
            )
            ledger.add("approximated", text, self.label)
        return replace(damper, relief_force=force, relief_ratio=max(ratio, LEAST_RELIEF_RATIO))

    def _with_extender(self, k: float, row: CsiRow) -> float:
        """The stiffness of a damper and its extender in series, in N/m.

        The extender is the bar that makes up the link's length, where the damper has a fixed
        length.
        """
        if not row.text(row.first("FLDModulus", "FLDArea")):
            return k  # a switch that is on stays unread, and so is named
        if not row.flag("FLDamper", True):
            row.take("FLDModulus", "FLDArea", "FLDLength")
            return k
        rigidity = row.size("FLDModulus", None, 1, -2) * row.size("FLDArea", length=2)
        length = self.length - row.size("FLDLength", 0.0, length=1)
        if not rigidity or length <= 0:
            text = "Damper {} has no extender: it fills its link, or the extender's E A is zero."
            self.model.ledger.add("assumed", text, self.label)
            return k
        text = "The extender of damper {} is a spring E A / L in series with the damper's own."
        self.model.ledger.add("assumed", text, self.label)
        return 1 / (length / rigidity + (1 / k if k else 0.0))

    def add_dashpot(self, dof: int, row: CsiRow, several: bool, kind: LinkKind) -> None:
        if row.flag("Fixed"):
            return
        if dof >= 3:
            if row.number("RotCE", 0.0) or row.number("RotC", 0.0):
                self.model.ledger.add(
                    "unsupported", "the rotational damping of link {}.", self.label
                )
            return
        label = f"{self.label}:{LOCAL_DOFS[dof]}" if several and dof else self.label
        axis = None if dof == 0 and self.length >= TOLERANCE else as_vector(self.axes[dof])
        effective = self.factor * row.size("TransCE", 0.0, 1, -1)
        linear = Damper(label, *self.ends, effective, 1.0, math.inf, axis)
        damper = linear
        # An isolator's law has its own dashpots, which are no dampers to order.
        if kind in _ISOLATORS or (row.flag("NonLinear") and kind not in _DAMPERS):
            self.model.linear_dampers += [linear] if effective else []
            return
        if row.flag("NonLinear"):
            alpha = 1.0 if kind == "oil" else row.size("CExp", 1.0)
            c = self.factor * damper_coefficient(row, min(alpha, 10.0))
            k = row.size("TransK", None, 1, -1)
            k = self.factor * (self._with_extender(k, row) if dof == 0 and (k or not c) else k)
            damper = replace(
                linear, c=c or None, alpha=alpha if c else None, k=k if c else k or None
            )
            if kind == "oil":
                damper = self._with_relief(damper, row)
            elif row.number("ForceLimit", 0.0):
                self.model.ledger.add("unsupported", "the force limit of link {}.", self.label)
        elif not effective:
            return
        raise_problems(str(row.error(fault)) for fault in damper_faults(damper))
        self.model.dampers.append(damper)
        self.model.linear_dampers += [linear] if effective else []
        if dof and self.length >= TOLERANCE:
            text = "The shear dashpot of link {} acts on translations alone, with no moment."
            self.model.ledger.add("approximated", text, self.label)


def link_kind(name: str) -> LinkKind:
    """The kind of a link's type, which is given as a keyword; "" if it is not read."""
    return next((kind for kind, names in _KINDS.items() if name in names), "")


def refuse_link(model: ObjectModel, label: str, cause: str, rows: Iterable[CsiRow]) -> None:
    """Leave a link out as unsupported. `cause` follows its name, and `rows` define it."""
    model.ledger.add("unsupported", f"link {{}}{cause.rstrip('.')}.", label)
    for row in rows:
        row.take_all()


def add_link(
    model: ObjectModel, place: LinkPlace, general: CsiRow, freedoms: Mapping[int, Sequence[CsiRow]]
) -> None:
    """Add a link to `model`, as springs and dampers.

    The rows have SAP2000's field names. `freedoms` are by their place in `LOCAL_DOFS`. Each has its
    row, and then any of its curve.
    """
    rows = [general, *(row for own in freedoms.values() for row in own)]
    if not (kind := link_kind(general.word("LinkType"))):
        cause = (
            f', of type "{general.text("LinkType")}". Only linear, plastic, gap, hook and '
            "multilinear elastic links, exponential and bilinear dampers, and rubber and single "
            "friction isolators are read."
        )
        refuse_link(model, place.label, cause, rows)
        return
    link = _Link(place, model)
    linear, stand_in = link.springs({dof: own[0] for dof, own in freedoms.items()})
    try:
        springs = link.with_laws(linear, stand_in, freedoms, kind)
    except InputError as error:
        refuse_link(model, place.label, f": {error.problems[0]}", rows)
        return
    link.add_mass(general)
    is_damper = kind in _DAMPERS and not any(linear.stiffness)
    if is_damper and general.cells.get("stiffdfact") == "0":
        general.take("StiffDFact")  # no proportional damping acts on a damper here either
    model.springs += [spring for spring in springs if any(spring.stiffness)]
    for dof, own in freedoms.items():
        link.add_dashpot(dof, own[0], len(freedoms) > 1, kind)
