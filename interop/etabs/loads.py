"""Load patterns, and the loads on objects."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection
from dataclasses import replace

import numpy as np

from interop.csi.applied import DOWN, line_load, load_direction
from interop.csi.objects import AreaLoad, Line, LineLoad, ObjectModel, Pattern
from interop.csi.outline import area_axes
from interop.csi.tables import CsiRow
from interop.etabs.areas import part_labels
from interop.etabs.layout import Layout, object_name
from interop.etabs.workbook_cases import SEISMIC_TABLE

_WEIGHTLESS = re.compile(r"temp|disp|wind")


def _skip(row: CsiRow, pattern: Pattern) -> None:
    row.take_all()
    lost = pattern.unread if _WEIGHTLESS.search(row.word("Type")) else pattern.unread_weight
    lost.append(f"a {row.title} of type {row.text('Type')}")


def _line_load(row: CsiRow, line: Line, model: ObjectModel) -> LineLoad:
    spread = row.word("Type")[:-1]
    letter = row.word("Type")[-1]
    turning = letter == "m"
    if spread == "trap":
        places = [row.size("RDStart"), row.size("RDEnd")]
        names = ["start", "end"]
        if places[1] < places[0]:
            text = "A load on {} ends before it starts, and so in ETABS it does not act."
            model.ledger.add("ignored", text, line.label)
            places[1] = places[0]
    else:
        places = [row.size("RDist")] if spread == "point" else [0.0, 1.0]
        names = ["val"] * len(places)
    values = [row.number(letter + name, None, 1, turning - (spread != "point")) for name in names]
    direction = load_direction(row, model.axes(line), np.eye(3), is_line=True)
    return line_load(line.label, direction, turning, places, values)


def _on_ends(load: LineLoad, line: Line, model: ObjectModel, pattern: Pattern) -> None:
    """Put the load of a line that has no section on its two joints."""
    span = load.end - load.start
    size = span * model.length(line) or 1.0
    for value, place in ((load.first, load.start + span / 3), (load.last, load.end - span / 3)):
        shares = ((line.joint_i, 1 - place), (line.joint_j, place))
        pattern.on_joints += [(joint, share * size / 2 * value) for joint, share in shares]
    model.ledger.add(
        "approximated", "The load on {}, which has no section, acts at its ends.", line.label
    )


class _Reader:
    def __init__(self, layout: Layout, model: ObjectModel) -> None:
        self._layout, self._model = layout, model
        self._sets = layout.tables.grouped("Name", "SHELLUNIFORMLOADSET")

    def _pattern(self, row: CsiRow, field: str = "LC") -> Pattern:
        return self._model.patterns[row.known(field, self._model.patterns, "load pattern")]

    def each(self, kind: str, names: Collection[str], add: Callable[[CsiRow, str], None]) -> None:
        for row in self._layout.tables.rows(f"{kind}LOAD"):
            with self._model.ledger.gathering():
                if (name := object_name(row)) not in names:
                    raise row.error(f'the loaded object "{name}" is not in the model.')
                add(self._with_direction(row, name), name)

    def _with_direction(self, row: CsiRow, name: str) -> CsiRow:
        if row.cells.get("dir") != "":
            return row
        text = "A load on {} has a blank direction, and is taken to act downward."
        self._model.ledger.add("warning", text, name)
        return replace(row, cells=row.cells | {"dir": "Gravity"})

    def on_joint(self, row: CsiRow, name: str) -> None:
        if row.word("Type", "Force") != "force":
            _skip(row, self._pattern(row))
            return
        values = [row.number(kind + axis, 0.0, 1, kind == "M") for kind in "FM" for axis in "XYZ"]
        self._pattern(row).on_joints.append((self._layout.joint_names[name], np.array(values)))

    def on_line(self, row: CsiRow, name: str) -> None:
        model = self._model
        first, last = self._layout.lines[name].joints
        if not re.fullmatch(r"(unif|trap|point)[fm]", row.word("Type")) or first == last:
            _skip(row, self._pattern(row))
        elif name in model.lines:
            self._pattern(row).on_lines.append(_line_load(row, model.lines[name], model))
        else:
            line = Line(name, first, last, [])
            _on_ends(_line_load(row, line, model), line, model, self._pattern(row))

    def on_area(self, row: CsiRow, name: str) -> None:
        model = self._model
        for area in filter(None, map(model.areas.get, part_labels(name, self._layout))):
            if row.word("Type") == "unifloadset":
                for part in self._sets[row.known("Type2", self._sets, "load set")]:
                    load = AreaLoad(area.label, DOWN * part.number("Value", None, 1, -2))
                    self._pattern(part, "LoadPat").on_areas.append(load)
            elif row.word("Type") == "uniff":
                local = area_axes(model.corners(area.joints), area.angle)
                pressure = load_direction(row, local, np.eye(3), is_line=False)
                load = AreaLoad(area.label, pressure * row.number("FVal", None, 1, -2))
                self._pattern(row).on_areas.append(load)
            else:
                _skip(row, self._pattern(row))


def read_patterns(layout: Layout, model: ObjectModel) -> None:
    """Add the load patterns to `model`, with their loads."""
    tables = layout.tables
    seismic = tables.grouped("Name", "SEISMIC")
    # Version 9 calls its patterns load cases.
    keyword = "LOADPATTERN" if layout.export or tables.rows("LOADPATTERN") else "LOADCASE"
    for name, row in tables.merged(keyword).items():
        pattern = model.patterns[name] = Pattern(row.number("SelfWeight", 0.0), row.word("Type"))
        is_automatic = row.word("AutoLoad", "None") != "none" and name not in seismic
        if is_automatic and layout.export:
            pattern.unread.append(f"an automatic load (for a seismic one, export {SEISMIC_TABLE})")
        elif is_automatic or row.text("NotionalLoad"):
            row.take_all()
            pattern.unread.append("an automatic or notional load")
    for name, rows in seismic.items():
        if layout.export:
            model.patterns.setdefault(name, Pattern(kind="seismic"))
        rows[0].known("Name", model.patterns, "load pattern")
    for row in tables.rows("WIND"):
        row.take_all()
        pattern = model.patterns[row.known("Name", model.patterns, "load pattern")]
        pattern.unread.append("an automatic wind load")
    for row in tables.rows("TENDONLOAD"):
        row.take_all()
        for name in {row.text("TransferLoadPat"), row.text("FinalLoadPat")} & model.patterns.keys():
            model.patterns[name].unread.append("the load of a tendon")
    reader = _Reader(layout, model)
    reader.each("POINT", layout.joint_names, reader.on_joint)
    reader.each("LINE", layout.lines, reader.on_line)
    reader.each("AREA", layout.areas, reader.on_area)


def factored(rows: list[CsiRow], name: str, factor: str) -> tuple[tuple[str, float], ...]:
    """Each row's pattern, from its field `name`, with the factor in its field `factor`."""
    return tuple((row.label(name), row.number(factor, 1.0)) for row in rows if row.text(name))
