"""Links: objects of their own, or in version 9 a property of a line or a point."""

from __future__ import annotations

import math
import re
from collections.abc import Collection, Iterator
from contextlib import suppress

from fivestep_core.errors import InputError
from fivestep_core.frame.model import TOLERANCE, Damper
from fivestep_core.laws.viscous import ViscousLaw
from interop.csi.links import LinkPlace, add_link, damper_coefficient, link_kind, refuse_link
from interop.csi.objects import LOCAL_DOFS, ObjectModel
from interop.csi.tables import CsiRow, merge
from interop.etabs.layout import Layout, Placed

_GENERAL = {"type": "linktype", **{f"rmass{n}": f"rotinert{n}" for n in (1, 2, 3)}}
_EXTENDER = {
    "fixedlengthdamper": "fldamper",
    "extendermodulus": "fldmodulus",
    "extenderarea": "fldarea",
}


def _freedom(dof: str, rows: list[CsiRow]) -> CsiRow | None:
    """The row of one freedom of a link property.

    Its values are on its DOF line, or on any line under keys such as U1STIFF.
    """
    kind = "trans" if dof[0] == "U" else "rot"
    key = dof.lower()
    by_key = {f"{key}stiff": f"{kind}ke", f"{key}damp": f"{kind}ce", f"{key}dj": "dj"}
    on_line = {name: kind + name for name in ("ke", "ce", "k", "c", "yield", "open")}
    on_line |= {"nonlin": "nonlinear", "exp": "cexp", "kratio": "ratio", **_EXTENDER}
    on_line |= {"cdamp": "transc", "cslow": "slow", "cfast": "fast"}
    own = [row.renamed(on_line) for row in rows if dof in re.split(r"\W+", row.text("DOF").upper())]
    if own and dof == "U1":  # an extender may have a line of its own
        by_key |= {**_EXTENDER, "fldlength": "fldlength"}
    keyed = [row.renamed(by_key, only=True) for row in rows if by_key.keys() & row.cells.keys()]
    return merge(own + keyed) if own or keyed else None


def _curve(dof: str, rows: list[CsiRow], points: list[CsiRow]) -> Iterator[CsiRow]:
    """The points of one freedom's curve, which follow its DOF line."""
    for point in points:
        before = [row for row in rows if row.text("DOF") and row.lines.start < point.lines.start]
        if before and dof in re.split(r"\W+", before[-1].text("DOF").upper()):
            yield point


def _add_blank(place: LinkPlace, model: ObjectModel) -> None:
    """Add a link that has no property, and so no effect in ETABS.

    Engineers draw such links to mark where dampers may go. If other dampers have a size, it is
    taken as a damper that was switched off.
    """
    first, last = model.corners(place.joints)
    is_damped = any(damper.c for damper in model.dampers)
    if math.dist(first[:2], last[:2]) > TOLERANCE and not is_damped:
        model.dampers.append(Damper(place.label, *place.joints))
        text = "Link {} has no property. It adds nothing, and is a place for a damper to size."
    else:
        text = "Link {} has no property, and adds nothing."
    model.ledger.add("warning", text, place.label)


def _is_blank(link: Placed, properties: Collection[str]) -> bool:
    field = link.row.first("Property", "LinkProp")
    return link.row.word(field, "None") == "none" and link.row.text(field) not in properties


def _add(label: str, link: Placed, properties: dict[str, list[CsiRow]], model: ObjectModel) -> None:
    row = link.row
    field = link.row.first("Property", "LinkProp")
    ends = (link.joints[0], link.joints[-1])
    place = LinkPlace(label, ends, row.angle(row.first("Ang", "Angle")))
    if _is_blank(link, properties):
        _add_blank(place, model)
        return
    name = row.known(field, properties, "link property")
    general = merge(properties[name])
    if link_kind(general.word("Type")) == "oil":
        cause = (
            f', of type "{general.text("Type")}", whose keys in ETABS\'s text we do not know. Give '
            "it in a dampers table, with relief_force and relief_ratio."
        )
        refuse_link(model, label, cause, properties[name])
        return
    if general.word("Type").startswith("damper") or link_kind(general.word("Type")):
        general.insist()
    points = [row for row in general.tables.rows("LINKPROPFORCEDISPL") if row.text("Name") == name]
    freedoms = {
        at: [freedom, *_curve(dof, properties[name], points)]
        for at, dof in enumerate(LOCAL_DOFS)
        if (freedom := _freedom(dof, properties[name]))
    }
    add_link(model, place, general.renamed(_GENERAL), freedoms)


def damper_laws(layout: Layout) -> dict[str, ViscousLaw]:
    """By name, the axial law of each link property that is a nonlinear damper, used or not."""
    laws = {}
    for name, rows in layout.tables.grouped("Name", "LINKPROP").items():
        kind = merge(rows).word("Type")
        if (
            kind.startswith("damper")
            and link_kind(kind) == "viscous"
            and (row := _freedom("U1", rows))
        ):
            with suppress(InputError):  # a property that nothing uses may be incomplete
                alpha, k = row.size("CExp", 1.0), row.size("TransK", None, 1, -1)
                laws[name] = ViscousLaw(damper_coefficient(row, min(alpha, 10.0)), alpha, k)
    return laws


def read_links(layout: Layout, model: ObjectModel) -> None:
    """Add the links to `model`, as springs and dampers."""
    properties = layout.tables.grouped("Name", "LINKPROP")
    carriers = {**layout.lines, **{placed.joints[0]: placed for placed in layout.joints}}
    links = {
        label: placed
        for label, placed in carriers.items()
        if placed.row.word("LinkProp", "None") != "none"
    }
    for link in layout.links.values():
        link.row.insist()
    links |= layout.links
    for label, link in sorted(links.items(), key=lambda item: _is_blank(item[1], properties)):
        with model.ledger.gathering():
            _add(label, link, properties, model)
