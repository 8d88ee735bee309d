"""Writes dampers into a SAP2000 model as links."""

from __future__ import annotations

from collections.abc import Sequence

from fivestep_core.frame.model import Damper, Frame, Node
from interop.csi.additions import AddedLink
from interop.csi.link_changes import Fields, LinkChange, law_fields, link_of, plan_links
from interop.csi.writing import is_one_joint_link, link_freedom, require_stiffness
from interop.sap2000.editing import Editor
from interop.sap2000.frame_writer import add_joint
from interop.sap2000.links import LINK_TABLES
from interop.sap2000.spring_writer import general_fields
from interop.sap2000.versions import wording_of

_CONNECTIVITY, _ASSIGNMENTS = "CONNECTIVITY - LINK", "LINK PROPERTY ASSIGNMENTS"
_OIL = "Damper - Bilinear"


class LinkWriter:
    """Gives a model, which has `own` dampers, exactly the dampers `links`.

    Attributes:
        plan: What becomes of each damper.
        names: By a damper's label, the name of the link that holds the damper along local axis 1.
    """

    def __init__(
        self,
        editor: Editor,
        frame: Frame,
        own: Sequence[Damper],
        links: Sequence[AddedLink],
        new_joints: Sequence[Node] = (),
    ) -> None:
        self._editor, self._frame, self._words = editor, frame, wording_of(editor.tables)
        self._assigned = editor.tables.keyed("Link", _ASSIGNMENTS)
        self._definitions = editor.tables.starting("LINK PROPERTY DEFINITIONS")
        self._joints = set(editor.tables.keyed("Joint", "JOINT COORDINATES"))
        self._joints.update(joint.label for joint in new_joints)
        self._properties: dict[tuple[object, ...], str] = {}
        self.plan = plan_links(own, self._assigned, links)
        self.names: dict[str, str] = {}

    def _own_freedom(self, damper: Damper) -> str:
        link, freedom = link_of(damper, self._assigned)
        name = self._assigned[link].label("LinkProp")
        freedoms = {row.text("DOF") for row in self._definitions if row.label("Link") == name} - {
            ""
        }
        return freedom or (freedoms.pop() if len(freedoms) == 1 else "U1")

    def _change(self, link: str, changes: Sequence[LinkChange]) -> None:
        editor, assignment = self._editor, self._assigned[link]
        own_name, factor = assignment.label("LinkProp"), assignment.size("PropMod", 1.0)
        by_freedom = {self._own_freedom(change.own): change for change in changes}
        rows = [row for row in self._definitions if row.label("Link") == own_name]
        fields: list[Fields] = [
            change.fields(row.size("TransCE", 0.0, 1, -1), factor)
            if (change := by_freedom.get(row.text("DOF")))
            else {}
            for row in rows
        ]
        if (key := (own_name, repr(fields))) not in self._properties:
            name = self._properties[key] = editor.fresh_name("FS-DAMPER")
            for row, changed in zip(rows, fields, strict=True):
                editor.copy(row, {"Link": name, "GUID": None, **changed})
        editor.remove(assignment)
        editor.copy(assignment, {"LinkProp": self._properties[key]})

    def _new_property(self, link: AddedLink, freedom: int) -> str:
        editor = self._editor
        name = editor.fresh_name("FS-DAMPER")
        is_oil = link.damper.relief_force is not None
        general = general_fields(name, _OIL if is_oil else self._words.damper)
        if self._words.has_damping_factor:
            # The frame's own damping must not act on the damper's spring.
            general |= {"StiffLOpt": "Effective from Zero", "StiffDOpt": "Initial", "StiffDFact": 0}
        editor.add("LINK PROPERTY DEFINITIONS 01 - GENERAL", **general)
        law = law_fields(link)
        editor.add(
            LINK_TABLES[_OIL if is_oil else "Damper - Exponential"],
            Link=name,
            DOF=f"U{freedom + 1}",
            Fixed=False,
            NonLinear=not link.damper.law.is_rigid,
            TransKE=0,
            TransCE=law.pop("TransCE"),
            **({"DJ": 0} if freedom else {}),
            **law,
        )
        return name

    def _add(self, link: AddedLink) -> None:
        editor, frame, damper = self._editor, self._frame, link.damper
        label = damper.label
        if label in self.plan.redrawn:
            for row in editor.tables.rows(_CONNECTIVITY, _ASSIGNMENTS):
                if row.label("Link") == label:
                    editor.remove(row)
        elif label.casefold() in map(str.casefold, self._assigned):
            label = editor.fresh_name(label)
        grounded = is_one_joint_link(frame, damper)
        ends = (damper.node_j if grounded else damper.node_i, damper.node_j)
        for end in sorted(set(ends) - self._joints):
            add_joint(editor, frame.node[end])
            self._joints.add(end)
        freedom = link_freedom(frame, damper)
        key = (*(f"{value:.9g}" for value in (*damper.line_law, link.effective_damping)), freedom)
        if key not in self._properties:
            self._properties[key] = self._new_property(link, freedom)
        editor.add(_CONNECTIVITY, Link=label, JointI=ends[0], JointJ=ends[1])
        editor.add(_ASSIGNMENTS, Link=label, LinkProp=self._properties[key], LinkFDProp="None")
        if not freedom:
            self.names[damper.label] = label

    def write(self) -> None:
        """Make the changes and add the new links."""
        plan = self.plan
        for link in plan.written:
            require_stiffness(link.damper, "SAP2000")
        for name, changes in plan.changed.items():
            self._change(name, changes)
        for own in plan.in_place:
            if self._own_freedom(own) == "U1":
                self.names[own.label] = own.label
        for link in plan.added:
            self._add(link)
