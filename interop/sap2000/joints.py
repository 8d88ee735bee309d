"""Joints: coordinates, restraints, springs, masses and constraints."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np
from scipy.spatial.transform import Rotation

from fivestep_core.arrays import Floats
from fivestep_core.constants import DOFS, GRAVITY
from fivestep_core.errors import InputError
from fivestep_core.frame.axes import as_vector
from fivestep_core.frame.model import TOLERANCE, Node, Spring
from interop import limits
from interop.csi.merging import rigid_arm
from interop.csi.objects import LOCAL_DOFS, ObjectModel
from interop.csi.tables import CsiRow, Tables
from interop.points import Points
from interop.unused import Unused

_COUPLED = [a + b for at, b in enumerate(LOCAL_DOFS) for a in LOCAL_DOFS[:at]]


def _turned(row: CsiRow, *names: str) -> Floats:
    """Axes, as rows, after turning about Z, then the new Y, then the new X."""
    return np.asarray(Rotation.from_euler("ZYX", [row.angle(name) for name in names]).as_matrix().T)


class Axes:
    """The coordinate systems and joint axes that rows refer to."""

    def __init__(self, tables: Tables) -> None:
        self._systems = {
            name.upper(): row for name, row in tables.keyed("Name", "COORDINATE SYSTEMS").items()
        }
        turned = tables.keyed("Joint", "JOINT LOCAL AXES ASSIGNMENTS 1 - TYPICAL")
        self.of_joints = {
            label: _turned(row, "AngleA", "AngleB", "AngleC") for label, row in turned.items()
        }

    def _system(self, row: CsiRow) -> CsiRow | None:
        name = row.text("CoordSys", "GLOBAL").upper()
        return None if name == "GLOBAL" else self._systems.get(name) or self._unknown(row)

    def _unknown(self, row: CsiRow) -> CsiRow:
        raise row.error(f'coordinate system "{row.text("CoordSys")}" is not defined.')

    def of(self, row: CsiRow, joint: str = "") -> Floats:
        """The axes, as rows, that a row's values are given in: a system's, or the joint's own."""
        if "local" in row.word("CoordSys"):
            return self.of_joints.get(joint, np.eye(3))
        system = self._system(row)
        return np.eye(3) if system is None else _turned(system, "AboutZ", "AboutY", "AboutX")

    def place(self, row: CsiRow) -> Floats:
        """The global coordinates, in m, of the joint in a row."""
        if not row.text("GlobalX"):
            return self._own_place(row)
        place = np.array([row.number(f"Global{axis}", length=1) for axis in "XYZ"])
        is_global = row.text("CoordSys", "GLOBAL").upper() == "GLOBAL"
        if is_global and row.word("CoordType", "Cartesian") == "cartesian":
            for key, value in zip((row.first("XorR", "X"), "Y", "Z"), place, strict=True):
                if abs(row.number(key, value, length=1) - value) > TOLERANCE:
                    advice = (
                        "GlobalX, GlobalY and GlobalZ give a different position, and that "
                        "position is used."
                    )
                    table = f'{row.tables.name} ("{row.title}")'
                    name = f"{row.label('Joint')}: {key}"
                    row.tables.unused.append(Unused(table, "coordinate", name, advice=advice))
        return place

    def _own_place(self, row: CsiRow) -> Floats:
        first = row.number("XorR" if row.text("XorR") else "X", length=1)
        z = row.number("Z", length=1)
        if row.word("CoordType") == "cylindrical":
            local = np.array(
                [first * math.cos(row.angle("T")), first * math.sin(row.angle("T")), z]
            )
        else:
            local = np.array([first, row.number("Y", length=1), z])
        if (system := self._system(row)) is None:
            return local
        return np.asarray(
            local @ self.of(row) + [system.number(axis, 0.0, length=1) for axis in "XYZ"]
        )


def _restraints(tables: Tables, model: ObjectModel, axes: Axes) -> None:
    for row in tables.rows("JOINT RESTRAINT ASSIGNMENTS"):
        joint = row.known("Joint", model.joints, "joint")
        held = np.array([row.flag(name) for name in LOCAL_DOFS])
        turn = axes.of_joints.get(joint, np.eye(3))
        shares = (held.reshape(2, 3) @ turn**2).ravel()
        if np.allclose(shares, shares.round(), atol=1e-9):
            names = frozenset(dof for dof, share in zip(DOFS, shares, strict=True) if share > 0.5)
            model.joints[joint] = replace(model.joints[joint], restraints=names)
        else:
            model.add_ground_spring(
                joint, [math.inf if flag else 0.0 for flag in held], turn, "skew support"
            )


def _springs(tables: Tables, model: ObjectModel, axes: Axes) -> None:
    for row in tables.rows(
        "JOINT SPRING ASSIGNMENTS 1 - UNCOUPLED", "JOINT SPRING ASSIGNMENTS 2 - COUPLED"
    ):
        joint = row.known("Joint", model.joints, "joint")
        stiffness = [row.size(name, 0.0, 1, -1 if name[0] == "U" else 1) for name in LOCAL_DOFS]
        if any(stiffness):
            model.add_ground_spring(joint, stiffness, axes.of(row, joint), "spring")
        if any(row.number(name, 0.0) for name in _COUPLED):
            model.ledger.add("unsupported", "the coupling terms of the spring at joint {}.", joint)
            row.take(*_COUPLED)


def _added_masses(tables: Tables, model: ObjectModel, axes: Axes) -> None:
    densities = tables.grouped("Material", "MATERIAL PROPERTIES 02 - BASIC MECHANICAL PROPERTIES")
    for row in tables.starting("JOINT ADDED MASS"):
        joint = row.known("Joint", model.joints, "joint")
        if row.text("Material"):
            density = densities[row.known("Material", densities, "material")][0].size(
                "UnitMass", None, 1, -4
            )
            names = ("Vol", "VMI")
            factor = density
            force = 0
            lengths = (3, 5)
        elif "weight" in row.title.lower():
            names = ("Weight", "WMI")
            factor = 1 / GRAVITY
            force = 1
            lengths = (0, 2)
        else:
            names = ("Mass", "MMI")
            factor = 1.0
            force = 1
            lengths = (-1, 1)
        if not any(row.text(f"{names[0]}{n}") for n in (1, 2, 3)):
            model.ledger.add(
                "unsupported", f'the mass of joint {{}} in table "{row.title}".', joint
            )
        turn = axes.of(row, joint)
        for part, (name, length) in enumerate(zip(names, lengths, strict=True)):
            local = [factor * row.size(f"{name}{n}", 0.0, force, length) for n in (1, 2, 3)]
            if len(set(local)) == 1:  # the same in any axes
                model.added_masses[joint][3 * part : 3 * part + 3] += local[0]
                continue
            matrix = turn.T @ np.diag(local) @ turn
            model.added_masses[joint][3 * part : 3 * part + 3] += matrix.diagonal()
            if np.abs(np.triu(matrix, 1)).max() > 1e-6 * max(local):
                model.ledger.add("unsupported", "the skew, unequal masses of joint {}.", joint)


def _diaphragm(row: CsiRow, name: str, joints: list[str], model: ObjectModel, axes: Axes) -> None:
    levels = [model.joints[joint].z for joint in joints]
    axis = row.word("Axis", "Z")
    level = (
        np.ptp(levels) <= TOLERANCE
        if axis == "auto"
        else abs(axes.of(row)["xy".find(axis), 2]) > 1 - 1e-9
    )
    if not level:
        model.ledger.add("unsupported", "diaphragm {}, which is not horizontal.", name)
        return
    foot = -math.inf
    for z, joint in sorted(zip(levels, joints, strict=True)):
        foot = z if z - foot > TOLERANCE else foot
        model.diaphragms[f"{name} at {foot:g} m" if row.flag("MultiLevel") else name].append(joint)


def _tie(
    row: CsiRow, name: str, joints: list[str], model: ObjectModel, axes: Axes, body: bool
) -> None:
    stiffness = tuple(math.inf if row.flag(dof) else 0.0 for dof in DOFS)
    one, two = map(as_vector, axes.of(row)[:2])
    first, *others = sorted(joints, key=lambda joint: -len(model.joints[joint].restraints))
    for joint in others:
        label, leader = f"{name}: {joint}", first
        if body:
            # A rigid arm carries the body's motion to the joint, where the chosen freedoms are
            # tied.
            if not all(stiffness):
                leader = f"{name}~{joint}"
                model.joints[leader] = Node(leader, *model.joints[joint].point, generated=True)
            tip = joint if all(stiffness) else leader
            pair = Points([model.joints[first], model.joints[tip]])
            model.springs.append(rigid_arm(f"{label}, arm", pair, first, tip))
        if not (body and all(stiffness)):
            model.springs.append(Spring(label, leader, joint, stiffness, (one, two)))
    model.ledger.add("approximated", "Constraint {} is made of very stiff springs.", name)


def _constraints(tables: Tables, model: ObjectModel, axes: Axes) -> None:
    definitions = {row.label("Name"): row for row in tables.starting("CONSTRAINT DEFINITIONS")}
    for name, rows in tables.grouped("Constraint", "JOINT CONSTRAINT ASSIGNMENTS").items():
        row = definitions[rows[0].known("Constraint", definitions, "constraint")]
        joints = list(dict.fromkeys(row.known("Joint", model.joints, "joint") for row in rows))
        kind = row.title.split()[-1].lower()
        if kind == "diaphragm":
            _diaphragm(row, name, joints, model, axes)
        elif kind in ("body", "equal"):
            _tie(row, name, joints, model, axes, kind == "body")
        else:
            model.ledger.add("unsupported", f"{kind} constraint {{}}.", name)


def read_joints(tables: Tables, model: ObjectModel, axes: Axes) -> None:
    """Add the joints to `model`, with their restraints, springs, masses and constraints."""
    rows = tables.keyed("Joint", "JOINT COORDINATES")
    if not rows:
        raise InputError(
            "the model has no joints. If this is an export, export all the model's tables."
        )
    limits.within_limit("JOINT COORDINATES", "joints", len(rows), limits.NODES)
    model.joints.update(
        {label: Node(label, *as_vector(axes.place(row))) for label, row in rows.items()}
    )
    for row in tables.rows("ACTIVE DEGREES OF FREEDOM"):
        model.active = frozenset(dof for dof in DOFS if row.flag(dof, True))
    for row in tables.rows("PREFERENCES - DIMENSIONAL"):
        model.merge_tolerance = row.size("MergeTol", model.merge_tolerance, length=1)
    for read in (_restraints, _springs, _added_masses, _constraints):
        read(tables, model, axes)
