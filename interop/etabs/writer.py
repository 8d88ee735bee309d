"""Adds dampers, records and nonlinear cases to a copy of an ETABS model."""

from __future__ import annotations

from fivestep_core.errors import InputError, listed
from fivestep_core.ledger import Note
from interop.csi.additions import Additions, WrittenModel
from interop.csi.chevrons import AddedChevrons
from interop.csi.link_notes import link_notes
from interop.etabs.case_writer import CaseWriter
from interop.etabs.chevron_writer import add_chevrons
from interop.etabs.editing import Editor
from interop.etabs.link_writer import LinkWriter
from interop.etabs.model import EtabsModel
from interop.etabs.old_case_writer import OldCaseWriter

# No real file shows the key of this factor, so it is not written.
_DAMPING_FACTOR = Note(
    "remark",
    "Rayleigh damping does not act on the dampers in our model. If your ETABS gives a link "
    "property a factor on stiffness-proportional damping, set it to 0 for the dampers.",
)


def damped_model(model: EtabsModel, additions: Additions, prefix: str) -> WrittenModel:
    """A copy of the model with the additions. Any record's file has a name with `prefix`."""
    layout = model.layout
    if not layout.headings:
        raise InputError(
            f"{model.path.name}: dampers are added only to the .e2k text of a model, and not to "
            "its exported tables. Export that text, and name it in the project."
        )
    if oil := [link.damper.label for link in additions.links if link.damper.relief_force]:
        raise InputError(
            f"damper {listed(oil)} is an oil damper, and we do not know the keys of one in ETABS's "
            'text. Enter it there as a link of type "Damper - Bilinear", from the schedule. '
            "--model D-L writes the equivalent linear dampers."
        )
    editor = Editor(model.path, layout.tables)
    cases = (
        OldCaseWriter(editor, model, additions, prefix)
        if editor.is_version_9
        else CaseWriter(editor, model, additions)
    )
    chevrons = AddedChevrons.of(additions)
    links = LinkWriter(editor, model, chevrons.frame, additions.links)
    links.write()
    add_chevrons(editor, links, chevrons)
    names = [cases.add(history) for history in additions.histories]
    notes = [*cases.notes, *link_notes(links.plan, links.names, layout.tables.units)]
    notes += (*additions.limit_notes, *chevrons.notes)
    if additions.links and not editor.is_version_9:
        notes.append(_DAMPING_FACTOR)
    joints = frozenset(layout.joint_names)
    return WrittenModel(editor.content(), names, links.names, joints, notes, cases.records)
