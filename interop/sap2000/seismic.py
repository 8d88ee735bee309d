"""Automatic seismic loads: generated from a code's table, or taken from the exported forces."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from fivestep_core.constants import GRAVITY
from fivestep_core.errors import InputError
from fivestep_core.frame.model import TOLERANCE, Frame
from fivestep_core.ledger import Note
from fivestep_core.loading.lateral import EccentricFloor, eccentric_floors, node_masses
from fivestep_core.loading.loads import Loads, NotedLoads
from interop.csi.code_forces import force_rule
from interop.csi.code_spectra import NamedCode, code_named
from interop.csi.seismic import SAME_SHEAR, SeismicStep, not_generated
from interop.csi.tables import CsiRow, Tables
from interop.tables.table import plain_name

_JOINT_FORCES = "AUTO SEISMIC LOADS TO JOINTS"
_FLOOR_FORCES = "AUTO SEISMIC LOADS TO HORIZONTAL DIAPHRAGMS"
_OVERRIDES = "AUTO SEISMIC ECCENTRICITY OVERRIDES"


def seismic_definitions(tables: Tables) -> dict[str, list[CsiRow]]:
    """The rows of the tables "AUTO SEISMIC - ...", by their load pattern."""
    others = ("autoseismicloadsto", plain_name(_OVERRIDES))
    titles = [
        t for t in tables.by_title if t.startswith("autoseismic") and not t.startswith(others)
    ]
    definitions: dict[str, list[CsiRow]] = {}
    for row in tables.rows(*titles):
        if row.text(field := row.first("LoadPat", "LoadCase")):  # the second is the old name
            definitions.setdefault(row.label(field), []).append(row)
    return definitions


def _floors_named(row: CsiRow, frame: Frame) -> list[str]:
    """The floors of the diaphragm in a row. A constraint on several levels is one floor on each."""
    name = row.label("Diaphragm")
    labels = [f.label for f in frame.floors if name in (f.label, f.label.rpartition(" at ")[0])]
    if not labels:
        raise row.error(f'the model has no rigid diaphragm "{name}".')
    return labels


def floors_of(
    overrides: Sequence[CsiRow], ratio: float, frame: Frame
) -> tuple[EccentricFloor, ...]:
    """Each diaphragm with this ratio of eccentricity, or with the length that a row gives it."""
    lengths = {
        label: row.number("Eccen", length=1)
        for row in overrides
        for label in _floors_named(row, frame)
    }
    return eccentric_floors(frame, ratio, {}, lengths)


def _force(row: CsiRow) -> list[float]:
    return [row.number(kind + axis, 0.0, 1, kind == "M") for kind in "FM" for axis in "XYZ"]


@dataclass(frozen=True)
class SeismicPatterns:
    """Makes a model's automatic seismic loads.

    Attributes:
        tables: The model's tables.
        frame: The frame, with the mass of the default mass source.
        modal_frame: Gives the frame whose modes are those of the model's modal case.
    """

    tables: Tables
    frame: Frame
    modal_frame: Callable[[], Frame]

    def steps(self, name: str, rows: Sequence[CsiRow]) -> list[NotedLoads]:
        """The one step of the pattern that these rows define."""
        row, title = rows[0], rows[0].title.partition(" - ")[2]
        if plain_name(title) == "userloads":
            return [self._user_loads(name, rows)]
        if not (code := code_named(title)):
            remedy = f'is not generated. Export "{_JOINT_FORCES}" and "{_FLOOR_FORCES}" too.'
            exported = self._exported(name, row, f'We have no formulas for "{title}".')
            row.take_all()
            return [exported or (Loads(), [not_generated(name, title, remedy)])]
        if len(rows) > 1:
            raise rows[1].error(f'load pattern "{name}" is given twice.')
        try:
            return [self._generated(name, row, code)]
        except InputError as error:
            if exported := self._exported(name, row, str(error)):
                return [exported]
            raise

    def _rows(self, name: str, title: str) -> list[CsiRow]:
        return self.tables.grouped("LoadPat", title).get(name, [])

    def _generated(self, name: str, row: CsiRow, code: NamedCode) -> NotedLoads:
        row.insist()
        row.take("TUsed", "CoeffUsed", "MaxZ", "MinZ")
        frame, z = self.frame, self.frame.places[:, 2]
        if (direction := row.word("Dir").removeprefix("global")) not in ("x", "y"):
            raise row.error(f'Dir is "{row.text("Dir")}", and not X or Y.')
        bottom, top = float(z.min()), float(z.max())
        if row.flag("UserZ"):
            bottom, top = (row.number(key, length=1) for key in ("MinZ", "MaxZ"))
        if top <= bottom:
            raise row.error("its top must be above its bottom.")
        overrides, ratio = self._rows(name, _OVERRIDES), row.number("PercentEcc", 0.0)
        if row.flag("EccOverride") and not overrides:
            raise row.error(f'its eccentricities are missing. Export "{_OVERRIDES}" too.')
        step = SeismicStep(
            row,
            f'Load pattern "{name}"',
            frame,
            "xy".index(direction),
            bottom,
            top,
            floors_of(overrides, ratio, frame) if ratio or overrides else None,
            stated_shear=abs(row.number("BaseShear", 0.0, 1)),
        )
        step, remarks = self._with_bottom_mass(step, row.size("WeightUsed", 0.0, 1) / GRAVITY)
        loads, notes = step.generated(force_rule(row, code, top - bottom), self.modal_frame)
        if step.floors:
            text = (
                f"{step.title}: a positive eccentricity is taken to move it towards positive Y or "
                "X, as in ETABS."
            )
            remarks.append(Note("assumed", text))
        return loads, [*notes, *remarks]

    def _with_bottom_mass(self, step: SeismicStep, stated: float) -> tuple[SeismicStep, list[Note]]:
        """The step with any mass of its bottom level that counts as weight, and notes on that.

        Whether SAP2000 counts that mass is known only if it states its own mass, `stated`, in kg.
        """
        on_bottom = np.abs(self.frame.places[:, 2] - step.bottom) <= TOLERANCE
        above, own = step.masses.sum(), float(node_masses(self.frame)[on_bottom, step.axis].sum())
        if not own or (stated and abs(stated - above) < abs(stated - above - own)):
            return step, []
        share = own / (above + own)
        text = (
            f"{step.title}: the mass on its bottom level, {share:.1%} of all, is taken to count "
            "as weight. An export after an analysis has WeightUsed, which settles this."
        )
        notes = [] if stated else [Note("warning" if share > SAME_SHEAR else "assumed", text)]
        return replace(step, bottom_mass=own), notes

    def _on_floor(self, row: CsiRow, loads: Loads, at_centre: bool, ratio: float = 0.0) -> None:
        frame, load = self.frame, np.array(_force(row))
        labels = _floors_named(row, frame)
        if row.text("DiaphragmZ"):
            z = row.number("DiaphragmZ", length=1)
            on_level = {f.label for f in frame.floors if abs(f.z - z) <= TOLERANCE}
            labels = [label for label in labels if label in on_level]
        if len(labels) != 1:
            raise row.error("DiaphragmZ is not the level of this diaphragm.")
        (floor,) = (floor for floor in floors_of((), ratio, frame) if floor.label == labels[0])
        nodes = [frame.index[label] for label in floor.nodes]
        plan, masses = frame.places[nodes, :2], node_masses(frame)[nodes].max(axis=1)
        if not at_centre:
            point = np.array([row.number(axis, length=1) for axis in "XY"])
        elif masses.any():
            point = np.average(plan, axis=0, weights=masses)
        else:
            raise row.error("the diaphragm has no mass, and so no centre of mass.")
        x, y = point + floor.arms[::-1] - plan[0]
        load[5] += x * load[1] - y * load[0]
        loads.on_nodes[floor.nodes[0]] += load

    def _user_loads(self, name: str, rows: Sequence[CsiRow]) -> NotedLoads:
        loads, notes = Loads(), []
        for row in rows:
            row.insist()
            row.take("BaseShear", "X", "Y")
            point = row.word("AppPoint", "User" if row.text("X") else "CM")
            if not point.startswith(("cm", "cent", "user")):
                raise row.error(f'AppPoint is "{row.text("AppPoint")}", and not CM or User.')
            at_centre, ratio = not point.startswith("user"), row.number("AddEcc", 0.0)
            self._on_floor(row, loads, at_centre, ratio * at_centre)
            if ratio and at_centre:
                text = (
                    f'Load pattern "{name}": a positive eccentricity is taken to move it towards '
                    "positive Y or X, as in ETABS."
                )
                notes = [Note("assumed", text)]
        return loads, notes

    def _node_at(self, row: CsiRow) -> str:
        """The node nearest to the joint in a row.

        A joint of SAP2000's own mesh has no label of ours.
        """
        if row.text("Joint") in self.frame.node:
            return row.text("Joint")
        place = [row.number(axis, length=1) for axis in "XYZ"]
        nearest = int(np.linalg.norm(self.frame.places - place, axis=1).argmin())
        return self.frame.nodes[nearest].label

    def _exported(self, name: str, definition: CsiRow, cause: str) -> NotedLoads | None:
        on_joints, on_floors = (self._rows(name, title) for title in (_JOINT_FORCES, _FLOOR_FORCES))
        if not (on_joints or on_floors):
            return None
        loads = Loads()
        for row in on_joints:
            loads.on_nodes[self._node_at(row)] += _force(row)
        for row in on_floors:
            self._on_floor(row, loads, at_centre=False)
        shear = float(np.linalg.norm(np.sum(list(loads.on_nodes.values()), axis=0)[:2]))
        stated = abs(definition.number("BaseShear", force=1))
        if not stated or abs(shear / stated - 1) > SAME_SHEAR:
            raise definition.error(
                f"the exported forces add up to {shear / 1e3:.6g} kN, but BaseShear is "
                f'{stated / 1e3:.6g} kN. Export all of "{_JOINT_FORCES}" and "{_FLOOR_FORCES}".'
            )
        definition.take_all()
        text = (
            f'Load pattern "{name}" is taken from SAP2000\'s own tables of forces, each on our '
            f"nearest node, so its size is not checked. {cause}"
        )
        return loads, [Note("warning", text)]
