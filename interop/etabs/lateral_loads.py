"""Automatic seismic loads: those of a code, a user's coefficient, or a user's floor forces."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from fivestep_core.errors import InputError
from fivestep_core.frame.model import TOLERANCE, Frame
from fivestep_core.ledger import Note
from fivestep_core.loading.lateral import lateral_loads, node_masses
from fivestep_core.loading.loads import Loads, NotedLoads
from interop.csi.code_forces import force_rule
from interop.csi.code_spectra import NamedCode, code_named, is_known_in_text
from interop.csi.seismic import SeismicStep, not_generated, outside_diaphragms
from interop.csi.tables import CsiRow, merge
from interop.etabs.eccentricity import floors_of
from interop.etabs.layout import Layout, at_story
from interop.etabs.storey_forces import STOREY_TABLE, exported_forces
from interop.etabs.workbook_cases import SEISMIC_TABLE

# In the order of ETABS's steps: the column of a table, the axis, and the side of the eccentricity.
_DIRECTIONS = {
    "X": ("XDir", 0, 0),
    "Y": ("YDir", 1, 0),
    "X+ECC": ("XDirPlusE", 0, 1),
    "Y+ECC": ("YDirPlusE", 1, 1),
    "X-ECC": ("XDirMinusE", 0, -1),
    "Y-ECC": ("YDirMinusE", 1, -1),
}
_RESULTS = ("TUsed", "PeriodUsed", "CoeffUsed", "WeightUsed", "BaseShear")


def _directions(row: CsiRow) -> list[str]:
    words = set(row.text("Dir").upper().split())
    if unknown := words - _DIRECTIONS.keys():
        raise row.error(f'the direction "{min(unknown)}" is not one of {", ".join(_DIRECTIONS)}.')
    return [word for word, (column, *_) in _DIRECTIONS.items() if word in words or row.flag(column)]


@dataclass(frozen=True)
class SeismicPatterns:
    """Makes the steps of a model's automatic seismic loads.

    Attributes:
        layout: The model's objects and tables.
        frame: The frame, with the mass of the default mass source.
        modal_frame: Gives the frame whose modes are those of the model's modal case.
        semi_rigid: The nodes of each semi-rigid diaphragm, by its label.
    """

    layout: Layout
    frame: Frame
    modal_frame: Callable[[], Frame]
    semi_rigid: dict[str, list[str]]

    def steps(self, rows: Sequence[CsiRow]) -> list[NotedLoads]:
        """The loads of each step of the pattern in these SEISMIC lines."""
        for row in () if self.layout.export else rows:
            row.insist()
        if any(row.text("UserLoad") for row in rows) or (
            rows[0].word("Code") == "userloads" and not self.layout.export
        ):
            return self._user_loads(rows)
        row = merge(rows)
        row.take("IsAuto", *_RESULTS)
        code = code_named(row.text("Code"))
        if code and not (self.layout.export or is_known_in_text(code)):
            code = None
        directions = _directions(row)
        if code and not directions:
            raise row.error("it has no direction.")
        steps = [
            self._step(rows, code, direction, number, len(directions))
            for number, direction in enumerate(directions, start=1)
        ]
        return steps or [self._unknown(rows)]

    def _unknown(self, rows: Sequence[CsiRow]) -> NotedLoads:
        for row in rows:
            row.take_all()
        name, code = rows[0].label("Name"), rows[0].text("Code")
        remedy = f'is not generated. Export "{STOREY_TABLE}" for a case of this pattern alone.'
        if not self.layout.export:
            remedy = (
                "is not generated from a text file. Give the model as exported tables, with "
                f'"{SEISMIC_TABLE} - ..." and "{STOREY_TABLE}".'
            )
        return Loads(), [not_generated(name, code, remedy)]

    def _stated_shear(self, row: CsiRow, number: int, count: int) -> float:
        """The base shear that ETABS states for one step, in N, or 0.

        ETABS lists each of several steps as a pattern of its own, such as "EQX(2/3)".
        """
        name = row.label("Name") + f"({number}/{count})" * (count > 1)
        own = self.layout.tables.grouped("Name", "SEISMIC").get(name)
        return abs(own[0].number("BaseShear", 0.0, 1)) if own else 0.0

    def _step(
        self,
        rows: Sequence[CsiRow],
        code: NamedCode | None,
        direction: str,
        number: int,
        count: int,
    ) -> NotedLoads:
        if not (code or self.layout.export):
            return self._unknown(rows)
        row, levels = merge(rows), self.layout.levels
        _, axis, side = _DIRECTIONS[direction]
        top, bottom = (
            levels[row.known(f"{end}Story", levels, "storey")] for end in ("Top", "Bottom")
        )
        if top <= bottom:
            raise row.error("its top storey must be above its bottom storey.")
        floors = floors_of(
            rows, row.number("Ecc", None if side else 0.0), self.frame, self.semi_rigid
        )
        step = SeismicStep(
            row,
            f'Load pattern "{row.label("Name")}" ({direction})',
            self.frame,
            axis,
            bottom,
            top,
            floors if side else None,
            side,
            self._stated_shear(row, number, count),
        )
        try:
            rule = force_rule(row, code, top - bottom) if code else None
        except InputError as error:
            if exported := self._exported(rows, step, number, str(error)):
                return exported
            raise
        if rule:
            return step.generated(rule, self.modal_frame)
        cause = f'We have no formulas for "{row.text("Code")}".'
        return self._exported(rows, step, number, cause) or self._unknown(rows)

    def _exported(
        self, rows: Sequence[CsiRow], step: SeismicStep, number: int, cause: str
    ) -> NotedLoads | None:
        if (forces := exported_forces(self.layout, rows[0].label("Name"), number, step)) is None:
            return None
        for row in rows:
            row.take_all()
        loads, notes = step.with_forces(forces)
        text = (
            f'{step.title} is taken from ETABS\'s own table "{STOREY_TABLE}", so its size is not '
            f"checked. {cause}"
        )
        if self.modal_frame().gravity:
            text += " Any shear that P-Delta adds in that table becomes load here."
        return loads, [*notes, Note("warning", text)]

    def _user_loads(self, rows: Sequence[CsiRow]) -> list[NotedLoads]:
        """The loads of a user's floor forces, with one step for each set.

        Version 9 has one set, with the eccentricity on its first line.
        """
        ratio = 0.0
        sets: dict[int, NotedLoads] = {}
        for row in rows:
            row.take("Code")
            if not row.text("UserLoad"):
                ratio = row.number("Ecc", ratio)
                continue
            has_sets = bool(row.text("UserLoad4"))
            fields = ("UserLoad3", "UserLoad4") if has_sets else ("UserLoad", "UserLoad2")
            loads, notes = sets.setdefault(row.count("UserLoad2") if has_sets else 1, (Loads(), []))
            own, remarks = self._floor_force(row, *fields, row.number("Ecc", ratio))
            loads.add(own, 1.0)
            notes += remarks
        return [sets[number] for number in sorted(sets)] or [(Loads(), [])]

    def _floor_force(self, row: CsiRow, story: str, diaphragm: str, ratio: float) -> NotedLoads:
        frame, levels = self.frame, self.layout.levels
        floors = floors_of((), ratio, frame, self.semi_rigid)
        label = at_story(row.text(diaphragm), row.known(story, levels, "storey"))
        loaded = np.abs(frame.places[:, 2] - levels[row.label(story)]) <= TOLERANCE
        if nodes := {node for floor in floors if floor.label == label for node in floor.nodes}:
            loaded = np.array([node.label in nodes for node in frame.nodes])
        if not (shares := node_masses(frame).max(axis=1) * loaded).any():
            raise row.error("there is no mass for this load to act on.")
        force = [row.number(key, 0.0, 1) for key in ("FX", "FY")]
        loads = lateral_loads(frame, np.outer(shares / shares.sum(), force), floors)
        if not ratio:
            return loads, []
        title = f'Load pattern "{row.label("Name")}"'
        text = f"{title}: its eccentricity is taken to move each force as X+ECC and Y+ECC do."
        return loads, [Note("assumed", text), *outside_diaphragms(title, frame, floors, shares)]
