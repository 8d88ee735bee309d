"""Turns ETABS's exported tables into the layout that its text gives."""

from __future__ import annotations

import math
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from unicodedata import normalize

from fivestep_core.constants import DOFS
from fivestep_core.errors import InputError
from fivestep_core.frame.axes import as_vector
from fivestep_core.frame.model import TOLERANCE
from interop.csi.ledger import Ledger
from interop.csi.tables import CsiRow, Tables
from interop.etabs import workbook_names as names
from interop.etabs.frames import RELEASES
from interop.etabs.joints import NO_DIAPHRAGM
from interop.etabs.layout import Layout, Placed, at_story, object_name
from interop.etabs.workbook_cases import case_tables
from interop.tables.table import plain_name
from interop.unused import Effect, Unused

_WEIGHTY_COLUMN = re.compile(r"modifier|spring|stiff|(?<!cg)(?<!pna)offset(?!type|option)")
# A word in a column of a summary, and one in the title of the table that gives its values.
_SUMMARISED = {
    **{word: word for word in ("release", "modifier", "spring", "mass", "panelzone", "opening")},
    "angle": "axes",
    "offset": "offset|insertion",
}


def _rows(source: Tables, export: names.Export) -> Iterator[CsiRow]:
    keys = {
        plain_name(name): key.lower()
        for key, spellings in export.columns.items()
        for name in spellings.split("|")
    }
    for title in export.titles.split("|"):
        for row in source.starting(title) if title.endswith("*") else source.rows(title):
            for name, cell in row.cells.items():
                trivial = cell.lower() in ("", "1" if "modifier" in name else "0", "no")
                if name not in keys and not trivial and _WEIGHTY_COLUMN.search(name):
                    place = f'table "{row.title}"'
                    source.unused.append(Unused(place, "column", row.names[name], Effect.LOST))
                    row.take(name)
            known = row.renamed(keys, only=True)
            if export.keyword.endswith("ASSIGN") and known.cells.keys() <= {"name", "story"}:
                raise row.error("none of its columns is one that we know for this table.")
            if known.cells:
                yield known


def _as_text(keyword: str, row: CsiRow) -> CsiRow:
    """An exported row with its Yes and No columns turned into the lists and words of .e2k text."""
    if not keyword.endswith(("ASSIGN", "LOAD")):  # a look into a definition would count as its use
        return row.adding(PropType="Deck") if "decktype" in row.cells else row
    cells = {
        name: cell
        for name, cell in row.cells.items()
        if not name.startswith(("held", "free", "keep"))
    }
    text = replace(row, cells=cells)
    if held := [dof for dof in DOFS if row.flag(f"Held{dof}")]:
        return text.adding(Restraint=" ".join(held))
    if free := [force for force in RELEASES if row.flag(f"Free{force}")]:
        return text.adding(Release=" ".join(free))
    if row.text("CardinalPt"):
        moved = row.flag("TransformStiff", not row.flag("KeepStiff", True))
        return text.adding(CardinalPt=row.text("CardinalPt").split()[0], TransformStiff=str(moved))
    if keyword == "LINELOAD":
        spread = "POINT" if row.text("RDist") else "TRAP"
        return text.adding(Type=spread + row.text("Type", "Force")[0])
    return text.adding(Type="UNIFF") if keyword == "AREALOAD" else text


def _kind(layout: Layout, ends: list[str]) -> str:
    first, last = (layout.points.nodes[joint].point for joint in ends)
    if math.dist(first[:2], last[:2]) <= TOLERANCE:
        return "column"
    return "beam" if abs(first[2] - last[2]) <= TOLERANCE else "brace"


class _Translator:
    def __init__(self, source: Tables, ledger: Ledger) -> None:
        self._source, self._ledger = source, ledger
        self._tables = Tables(source.name)
        self.layout = Layout(self._tables, export=source)
        self._elements: dict[str, str] = {}
        self._story_of: dict[str, str] = {}
        for export in names.OTHERS:
            self._store(export.keyword, [_as_text(export.keyword, r) for r in self._read(export)])
        for keyword, rows in case_tables(source).items():
            self._store(keyword, rows)

    def _read(self, export: names.Export) -> list[CsiRow]:
        return list(_rows(self._source, export))

    def _store(self, keyword: str, rows: list[CsiRow]) -> None:
        self._tables.by_title.setdefault(keyword.lower(), []).extend(rows)

    def _joint(self, row: CsiRow, field: str) -> str:
        return self._elements[row.known(field, self._elements, "joint element")]

    def place_joints(self) -> None:
        layout, rows = self.layout, self._read(names.JOINTS)
        if not rows:
            raise InputError(
                'there is no table "Objects and Elements - Joints", and so no model. Export all '
                "the tables after an analysis, or give the .e2k file."
            )
        spellings: dict[str, str] = {}
        for row in rows:
            story = row.label("Story")
            folded = normalize("NFKC", story).casefold().rstrip(".")
            if (first := spellings.setdefault(folded, story)) != story:
                raise row.error(f'the storeys "{story}" and "{first}" are spelt almost alike.')
        # Joints that only the mesh has come last, and so never lend their name to an object.
        for row in sorted(rows, key=lambda row: not row.text("Name")):
            story = row.label("Story")
            place = as_vector(row.number(a, length=1) for a in "XYZ")
            name = at_story(row.text("Name") and row.label("Name"), story)
            generated = not row.text("Name") or name in layout.joint_names
            if generated:
                name = at_story(f"~{row.label('Element')}", story)
            joint = self._elements[row.label("Element")] = layout.add_joint(name, place, generated)
            self._story_of[joint] = story
            layout.levels[story] = max(place[2], layout.levels.get(story, -math.inf))
        for name, row in self._tables.merged("POINTASSIGN", "Story").items():
            if name not in layout.joint_names:
                raise row.error(f'joint "{name}" is not in the table of joints.')
            layout.joints.append(
                Placed("joint", [layout.joint_names[name]], row.label("Story"), row)
            )

    def _objects(
        self, export: names.Export, keyword: str
    ) -> Iterator[tuple[str, list[CsiRow], CsiRow]]:
        """Each object's name, its elements and its assignments."""
        elements: dict[str, list[CsiRow]] = {}
        for row in self._read(export):
            # Version 22 lists the edge constraints of shells among the frames.
            if row.word("Kind") != "shell":
                elements.setdefault(object_name(row), []).append(row)
            else:
                row.take_all()
        assigned = self._tables.merged(keyword, "Story")
        for name, rows in elements.items():
            if name not in assigned or not assigned[name].text("Section"):
                raise rows[0].error(f'"{name}" has no row in the table of section assignments.')
            yield name, rows, assigned[name]
        for name in assigned.keys() - elements.keys():
            if assigned[name].word("Section", "None") != "none":
                raise assigned[name].error(f'"{name}" is not in "{export.titles.split("|")[0]}".')

    def place_frames(self) -> None:
        for name, rows, assigned in self._objects(names.FRAMES, "LINEASSIGN"):
            starts = Counter(self._joint(row, "I") for row in rows)
            stops = Counter(self._joint(row, "J") for row in rows)
            if len(ends := [*(starts - stops), *(stops - starts)]) != 2:
                raise rows[0].error(f'the elements of frame "{name}" do not make one line.')
            self.layout.line_joints[name] = frozenset(starts + stops)
            self.layout.lines[name] = Placed(
                _kind(self.layout, ends), ends, assigned.label("Story"), assigned
            )

    def place_areas(self) -> None:
        for name, rows, assigned in self._objects(names.AREAS, "AREAASSIGN"):
            meshed = assigned.adding(ObjMeshType="NoAutoMesh")
            for row in rows:
                corners = [self._joint(row, f"J{n}") for n in (1, 2, 3, 4) if row.text(f"J{n}")]
                self.layout.areas[name].append(Placed("area", corners, row.label("Story"), meshed))

    def tie_floors_to_lone_centres(self) -> None:
        """Assign the floor areas of a storey to its diaphragm, if that has only its centre joint.

        Such a diaphragm was assigned to areas, in a table that the export lacks.
        """
        layout = self.layout
        if any(row.text("Diaph") for row in self._tables.rows("AREAASSIGN")):
            return
        assigned: dict[str, list[Placed]] = {}
        for joint in layout.joints:
            if joint.row.word("Diaph", "None") not in NO_DIAPHRAGM:
                assigned.setdefault(joint.story, []).append(joint)
        for name, parts in layout.areas.items():
            if len(centres := assigned.get(parts[0].story, [])) != 1:
                continue
            joints = [centres[0].joints[0], *(joint for part in parts for joint in part.joints)]
            levels = [layout.points.nodes[joint].z for joint in joints]
            if max(levels) - min(levels) <= TOLERANCE:
                row = parts[0].row.adding(Diaph=centres[0].row.text("Diaph"))
                parts[:] = [part._replace(row=row) for part in parts]
                text = (
                    'The export has no table "Area Assignments - Diaphragms", so floor {} is '
                    "taken to be in its storey's diaphragm."
                )
                self._ledger.add("warning", text, name)

    def define_what_is_only_used(self) -> None:
        tables = self._tables
        self._store("MASSSOURCELOAD", tables.rows("MASSSOURCE"))
        if len(tables.grouped("Name", "MASSSOURCE")) < 2:  # so a case can name no other
            for row in self._source.starting("Modal Case"):
                row.take("MassSource")
        for keyword, users, field, remark in (
            ("LOADPATTERN", ("POINTLOAD", "LINELOAD", "AREALOAD"), "LC", "free of self weight"),
            ("DIAPHRAGM", ("POINTASSIGN", "AREAASSIGN"), "Diaph", "rigid"),
        ):
            used = {row.label(field): row for row in tables.rows(*users) if row.text(field)}
            for name, row in () if tables.rows(keyword) else used.items():
                self._store(keyword, [row.renamed({}, only=True).adding(Name=name)])
                text = f"The export lacks the definition of {{}}, which we take as {remark}."
                self._ledger.add("warning", text, name)

    def take_diaphragm_masses(self) -> None:
        """Take the mass from ETABS's own diaphragm totals, where there is no mass source."""
        layout = self.layout
        tables = self._tables
        rows = self._read(names.DIAPHRAGM_MASSES)
        if tables.rows("MASSSOURCE") or not rows:
            layout.stated_mass = sum(row.size("MassUX", None, 1, -1) for row in rows)
            return
        assigned = any(row.text("Diaph") for row in tables.rows("POINTASSIGN", "AREAASSIGN"))
        if not assigned and len(rows) > len({row.label("Story") for row in rows}):
            raise rows[0].error("a storey has two diaphragms. Export their assignments too.")
        for row in rows:
            story = row.known("Story", layout.levels, "storey")
            bare = row.renamed({}, only=True)
            place = (row.number("X", length=1), row.number("Y", length=1), layout.levels[story])
            centre = layout.add_joint(f"{object_name(row)} centre", place)
            masses = row.renamed({key: key for key in ("massux", "massuy", "massrz")}, only=True)
            layout.joints.append(
                Placed("joint", [centre], story, masses.adding(Diaph=row.text("Name")))
            )
            self._store("DIAPHRAGM", [bare.adding(Name=row.text("Name"))])
            layout.joints += [
                Placed("joint", [joint], story, bare.adding(Diaph=row.text("Name")))
                for joint, own in self._story_of.items()
                if not assigned
                and own == story
                and abs(layout.points.nodes[joint].z - place[2]) <= TOLERANCE
            ]
        self._store(
            "MASSSOURCE", [bare.adding(Name="totals", IncludeElements="No", IncludeAddedMass="Yes")]
        )
        text = (
            'The export has no mass source, so the mass is that of "Mass Summary by Diaphragm", on '
            "rigid floors. Mass outside the diaphragms, and vertical mass, are missing."
        )
        self._ledger.add("warning", text)

    def name_missing_tables(self) -> None:
        source = self._source
        for title in ("Frame Assignments - Releases", "Frame Assignments - Local Axes", "P-Delta"):
            if not any(key.startswith(plain_name(title)) for key in source.by_title):
                text = "The export has no table {}. If the model has any of these, export them too."
                self._ledger.add("warning", text, title)

    def name_what_only_a_summary_shows(self) -> None:
        """Report the modifiers and the like that only a summary table shows.

        A summary marks the objects that have them, but is not read.
        """
        source = self._source
        advice = "Export the table that gives these assignments too."
        for title, rows in source.by_title.items():
            if not title.endswith("assignmentssummary"):
                continue
            family = title.removesuffix("summary")
            others = " ".join(other for other in source.by_title if other.startswith(family))
            lacking = [word for word, table in _SUMMARISED.items() if not re.search(table, others)]
            source.unused += (
                Unused(f'{source.name} ("{row.title}")', "column", row.names[key], advice=advice)
                for row in rows
                for key, cell in row.cells.items()
                if cell.lower() not in ("no", "none", "0") and any(word in key for word in lacking)
            )


def translate_tables(source: Tables, ledger: Ledger) -> Layout:
    """The layout of the objects in ETABS's exported tables."""
    translator = _Translator(source, ledger)
    translator.place_joints()
    translator.place_frames()
    translator.place_areas()
    translator.tie_floors_to_lone_centres()
    translator.define_what_is_only_used()
    translator.take_diaphragm_masses()
    translator.name_missing_tables()
    translator.name_what_only_a_summary_shows()
    return translator.layout
