"""Writes dampers into an ETABS model: as link objects, or in version 9 as lines with a property."""

from __future__ import annotations

import re
from collections.abc import Sequence

from fivestep_core.constants import DOFS
from fivestep_core.errors import InputError
from fivestep_core.frame.model import TOLERANCE, Damper, Frame, Node
from interop.csi.additions import AddedLink
from interop.csi.link_changes import Fields, LinkChange, law_fields, link_of, plan_links
from interop.csi.tables import CsiRow
from interop.csi.writing import (
    Dimensioned,
    FreshNames,
    Value,
    is_one_joint_link,
    link_freedom,
    require_stiffness,
)
from interop.etabs.editing import Editor, quoted
from interop.etabs.layout import at_story, object_name
from interop.etabs.model import EtabsModel

# By SAP2000's name for each field.
_KEYS = {
    "TransKE": "KE",
    "TransCE": "CE",
    "NonLinear": "NONLIN",
    "TransK": "K",
    "TransC": "C",
    "CExp": "EXP",
    "FLDamper": "FIXEDLENGTHDAMPER",
    "FLDLength": "FLDLENGTH",
    "FLDModulus": "EXTENDERMODULUS",
    "FLDArea": "EXTENDERAREA",
}


def own_point(model: EtabsModel, label: str) -> tuple[str, str] | None:
    """The story and the point of a node, if it is one of the model's own joints."""
    layout = model.layout
    for story in layout.levels if label in layout.joint_names else ():
        if label.endswith(suffix := at_story("", story)):
            return story, label.removesuffix(suffix)
    return None


def _freedoms_on(row: CsiRow) -> list[str]:
    return re.findall(r"[UR][123]", row.text("DOF").upper())


def _keyed_freedoms_on(row: CsiRow) -> list[str]:
    """The freedoms that a row gives by keys such as U1DAMP.

    A linear link may have such keys in place of a line for each freedom.
    """
    return [key[:2].upper() for key in row.cells if re.fullmatch(r"[ur][123](stiff|damp|dj)", key)]


class LinkWriter:
    """Gives a model exactly the dampers `links`.

    Attributes:
        plan: What becomes of each damper.
        names: By a damper's label, the name of the link that holds the damper along local axis 1.
    """

    def __init__(
        self, editor: Editor, model: EtabsModel, frame: Frame, links: Sequence[AddedLink]
    ) -> None:
        self._editor, self._model, self._frame = editor, model, frame
        tables = model.layout.tables
        self._fresh_link = FreshNames(model.layout.links)  # a diaphragm may be "D1" too
        self._definitions = tables.grouped("Name", "LINKPROP")
        self._properties: dict[str, str] = {}
        self._new_points: dict[str, tuple[str, str]] = {}
        # By each link's name, the last line that gives it a property, and the key on that line.
        self._assigned: dict[str, tuple[CsiRow, str]] = {}
        for row in tables.rows("POINTASSIGN", "LINEASSIGN"):
            if row.text("LinkProp") in self._definitions:
                name = object_name(row)
                if row.title.upper() == "POINTASSIGN":
                    name = model.layout.joint_names[name]
                self._assigned[name] = row, "LINKPROP"
        for row in tables.rows("LINKASSIGN"):
            if row.text(key := row.first("PROPERTY", "LINKPROP")) in self._definitions:
                self._assigned[row.label("Name")] = row, key
        self.plan = plan_links(model.objects.dampers, {*self._assigned, *model.layout.links}, links)
        self.names: dict[str, str] = {}

    def _word(self, value: Value) -> str:
        if isinstance(value, bool):
            word = "Yes" if value else "No"
            return quoted(word.upper() if self._editor.is_version_9 else word)
        if isinstance(value, str):
            return quoted(value)
        return self._editor.number(*value if isinstance(value, Dimensioned) else (value,))

    def _add_point(self, node: Node) -> tuple[str, str]:
        editor, levels = self._editor, self._model.layout.levels
        if not (above := [name for name, z in levels.items() if z >= node.z - TOLERANCE]):
            raise InputError(f'node "{node.label}" lies above the top storey of the ETABS model.')
        story = min(above, key=levels.__getitem__)
        name = editor.new_name("FS-P", "FSP")
        place = [editor.number(x, length=1) for x in (node.x, node.y, levels[story] - node.z)]
        editor.add("POINT COORDINATES", "POINT", quoted(name), *place)
        held = " ".join(dof.upper() for dof in DOFS if dof in node.restraints)
        if held or not editor.is_version_9:
            assigned = ["RESTRAINT", quoted(held)] if held else ["USERJOINT", '"Yes"']
            editor.add("POINT ASSIGNS", "POINTASSIGN", quoted(name), quoted(story), *assigned)
        return story, name

    def _story_and_point(self, label: str) -> tuple[str, str]:
        if place := own_point(self._model, label):
            return place
        if label not in self._new_points:
            self._new_points[label] = self._add_point(self._frame.node[label])
        return self._new_points[label]

    def _new_property(self, link: AddedLink) -> str:
        editor, law = self._editor, law_fields(link)
        fields: dict[str, Value] = {"TransCE": law.pop("TransCE")}
        fields |= {"NonLinear": True, **law} if law else {}
        words = ["DOF", f'"U{link_freedom(self._frame, link.damper) + 1}"']
        words += (word for key, value in fields.items() for word in (_KEYS[key], self._word(value)))
        if (key := " ".join(words)) not in self._properties:
            name = self._properties[key] = quoted(editor.new_name("FS-DAMPER", "FSD"))
            kind = '"DAMPER"' if editor.is_version_9 else '"DAMPER - EXPONENTIAL"'
            editor.add("LINK PROPERTIES", "LINKPROP", name, "TYPE", kind)
            editor.add("LINK PROPERTIES", "LINKPROP", name, *words)
        return self._properties[key]

    def _property_lines(self, link: str) -> list[CsiRow]:
        row, key = self._assigned[link]
        return self._definitions[row.label(key)]

    def _own_freedom(self, damper: Damper) -> str:
        link, freedom = link_of(damper, self._assigned)
        rows = self._property_lines(link) if link in self._assigned else []
        freedoms = {own for row in rows for own in (*_freedoms_on(row), *_keyed_freedoms_on(row))}
        return freedom or (freedoms.pop() if len(freedoms) == 1 else "U1")

    def _new_values(self, rows: list[CsiRow], change: LinkChange) -> list[dict[str, str | None]]:
        """For each line of a property, the keys that one change gives new values."""
        freedom = self._own_freedom(change.own)
        own = [row for row in rows if freedom in _freedoms_on(row)]
        if shared := [row for row in own if len(_freedoms_on(row)) > 1]:
            raise shared[0].error(
                f'damper "{change.own.label}" must change, and shares this line with another '
                "freedom. Give each freedom a line of its own."
            )
        keyed = [row for row in rows if row.text(f"{freedom}DAMP")]
        stated = [row.size("CE", 0.0, 1, -1) for row in own if row.text("CE")]
        stated += (row.size(f"{freedom}DAMP", 0.0, 1, -1) for row in keyed)
        fields: Fields = change.fields(stated[-1] if stated else 0.0)
        words = {_KEYS[key]: v if v is None else self._word(v) for key, v in fields.items()}
        values: list[dict[str, str | None]] = []
        for row in rows:
            if own and row is own[-1]:
                values.append(dict(words))
            elif any(row is other for other in own):
                values.append(dict.fromkeys(words))
            else:  # an extender may have a line of its own
                is_general = freedom == "U1" and not row.text("DOF")
                values.append({key: None for key in words if is_general and words[key] is None})
            if row.text(f"{freedom}DAMP"):
                values[-1][f"{freedom}DAMP"] = words["CE"]
        return values

    def _change(self, link: str, changes: Sequence[LinkChange]) -> None:
        editor, rows = self._editor, self._property_lines(link)
        each = zip(*(self._new_values(rows, change) for change in changes), strict=True)
        lines = [
            editor.reworded(row, {"GUID": None} | {k: v for own in values for k, v in own.items()})
            for row, values in zip(rows, each, strict=True)
        ]
        if (key := repr(lines)) not in self._properties:
            name = self._properties[key] = quoted(editor.new_name("FS-DAMPER", "FSD"))
            for _, _, *words in lines:
                if words:
                    editor.add("LINK PROPERTIES", "LINKPROP", name, *words)
        row, assigning = self._assigned[link]
        editor.change(row, {assigning: self._properties[key]})

    def _remove(self, link: str, *keywords: str) -> None:
        if link not in self._model.layout.links:
            self._editor.change(self._assigned[link][0], {"LINKPROP": '"NONE"'})
        for row in self._model.layout.tables.rows(*keywords):
            if row.label("Name") == link:
                self._editor.remove(row)

    def _assign(self, name: str, link_property: str) -> None:
        self._editor.add("LINK ASSIGNS", "LINKASSIGN", quoted(name), "PROPERTY", link_property)

    def add_line(self, kind: str, ends: Sequence[str], *assignments: str) -> str:
        """Add a line object, such as a "BRACE", between two nodes, and return its name."""
        editor, stories = self._editor, list(self._model.layout.levels)
        places = map(self._story_and_point, ends)
        (low_story, low), (story, high) = sorted(places, key=lambda end: -stories.index(end[0]))
        name = editor.fresh_name.numbered("FSL")
        points = (quoted(low), quoted(high), str(stories.index(low_story) - stories.index(story)))
        editor.add("LINE CONNECTIVITIES", "LINE", quoted(name), kind, *points)
        for words in assignments:
            editor.add("LINE ASSIGNS", "LINEASSIGN", quoted(name), quoted(story), words)
        return at_story(name, story)

    def add_link(self, label: str, ends: Sequence[str], link_property: str) -> str:
        """Add a link on one or two nodes, and return its name."""
        if self._editor.is_version_9:  # it has no link objects: a line takes the property
            return self.add_line(
                "LINE", ends, 'SECTION "NONE"  ANG  0', f"LINKPROP {link_property}"
            )
        name = self._fresh_link(label)
        words = [
            word
            for number, end in enumerate(ends, start=1)
            for word in (f"POINT{number}", *map(quoted, self._story_and_point(end)))
        ]
        self._editor.add("LINK CONNECTIVITIES", "LINK", quoted(name), *words)
        self._assign(name, link_property)
        return name

    def _add_damper(self, link: AddedLink) -> str:
        damper = link.damper
        if self._editor.is_version_9 and self._frame.length(damper) < TOLERANCE:
            raise InputError(
                f'damper "{damper.label}" has no length, and we write only lines for ETABS 9. '
                "Save the model from a later version."
            )
        grounded = is_one_joint_link(self._frame, damper)
        ends = [damper.node_j] if grounded else [damper.node_i, damper.node_j]
        return self.add_link(damper.label, ends, self._new_property(link))

    def write(self) -> None:
        """Make the changes and add the new links."""
        plan = self.plan
        for link in plan.written:
            require_stiffness(link.damper, "ETABS")
        for name, changes in plan.changed.items():
            if name in self._assigned:
                self._change(name, changes)
            elif (new := changes[0].new) is not None:  # a link with no property
                self._remove(name, "LINKASSIGN")
                self._assign(name, self._new_property(new))
        for own in plan.in_place:
            if self._own_freedom(own) == "U1":
                self.names[own.label] = own.label
        for link in plan.added:
            if link.damper.label in plan.redrawn:
                self._remove(link.damper.label, "LINKASSIGN", "LINK")
            name = self._add_damper(link)
            if not link_freedom(self._frame, link.damper):
                self.names[link.damper.label] = name
