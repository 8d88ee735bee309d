"""Link objects and their properties."""

from __future__ import annotations

import math
from collections import defaultdict

import numpy as np

from fivestep_core.arrays import Floats
from fivestep_core.errors import InputError
from fivestep_core.frame.model import TOLERANCE
from interop.csi.links import LinkPlace, add_link
from interop.csi.objects import LOCAL_DOFS, ObjectModel
from interop.csi.tables import CsiRow, Tables
from interop.sap2000.joints import Axes

# By the LinkType of a property, the table of its freedoms.
LINK_TABLES = {
    link_type: f"LINK PROPERTY DEFINITIONS {title}"
    for link_type, title in (
        ("Linear", "02 - LINEAR"),
        ("MultiLinear Elastic", "03 - MULTILINEAR"),
        ("Damper - Exponential", "04 - DAMPER"),
        ("Gap", "05 - GAP"),
        ("Hook", "06 - HOOK"),
        ("Rubber Isolator", "07 - RUBBER ISOLATOR"),
        ("Friction Isolator", "08 - SLIDING ISOLATOR"),
        ("Plastic (Wen)", "10 - PLASTIC (WEN)"),
        ("MultiLinear Plastic", "11 - MULTILINEAR PLASTIC"),
        ("Damper - Bilinear", "14 - BILINEAR DAMPER"),
    )
}


def _reference(row: CsiRow, kind: str, field: str, model: ObjectModel, axes: Axes) -> Floats:
    """The vector of an axis ("Ax") or a plane ("Pl"). `field` names a coordinate direction."""
    option = row.word(f"{kind}Option1")
    if option == "twojoints":
        first, last = (row.known(f"{kind}VecJt{n}", model.joints, "joint") for n in "12")
        return model.point(last) - model.point(first)
    system = axes.of(row.renamed({f"{kind.lower()}coordsys": "coordsys"}))
    if option == "uservector":
        return np.asarray([row.number(f"{kind}Vec{axis}") for axis in "XYZ"] @ system)
    if row.word(field) not in ("x", "y", "z"):
        raise row.error(f'the direction "{row.text(field)}" is not read.')
    return np.asarray(system["xyz".index(row.word(field))] * (-1 if "-" in row.text(field) else 1))


def _advanced_axes(row: CsiRow, place: LinkPlace, model: ObjectModel, axes: Axes) -> Floats:
    along = model.point(place.joints[1]) - model.point(place.joints[0])
    if np.linalg.norm(along) < TOLERANCE:
        along = _reference(row, "Ax", "AxCoordDir", model, axes)
    for field in ("CoordDir1", "CoordDir2"):
        plane = _reference(row, "Pl", field, model, axes)
        normal = np.cross(along, plane)
        if np.linalg.norm(normal) > 1e-3 * np.linalg.norm(along) * np.linalg.norm(plane):
            one = along / np.linalg.norm(along)
            normal = normal / np.linalg.norm(normal)
            two = -normal if row.text("LocalPlane") == "13" else np.cross(normal, one)
            two = math.cos(place.angle) * two + math.sin(place.angle) * np.cross(one, two)
            return np.array([one, two, np.cross(one, two)])
    raise row.error("its reference vectors are parallel.")


def read_links(tables: Tables, model: ObjectModel, axes: Axes) -> None:
    """Add the links to `model`, as springs and dampers."""
    assigned = tables.keyed("Link", "LINK PROPERTY ASSIGNMENTS")
    general = tables.keyed("Link", "LINK PROPERTY DEFINITIONS 01 - GENERAL")
    angles = tables.keyed("Link", "LINK LOCAL AXES ASSIGNMENTS 1 - TYPICAL")
    advanced = tables.grouped("Link", "LINK LOCAL AXES ASSIGNMENTS 2 - ADVANCED")
    freedoms = tables.grouped("Link", *LINK_TABLES.values())
    for label, row in tables.keyed("Link", "CONNECTIVITY - LINK").items():
        if label not in assigned:
            raise row.error(f'link "{label}" has no row in LINK PROPERTY ASSIGNMENTS.')
        name = assigned[label].known("LinkProp", general, "link property")
        rows: dict[int, list[CsiRow]] = defaultdict(list)
        for one in freedoms.get(name, ()):
            if one.text("DOF") or not rows:  # a curve's later points may leave it out
                own = rows[LOCAL_DOFS.index(one.known("DOF", LOCAL_DOFS, "freedom"))]
            own.append(one)
        if any(
            r.text("TransKE") == r.text("RotKE") == "" and not r.flag("Fixed")
            for r, *_ in rows.values()
        ):
            model.ledger.add("unsupported", "link {}, whose freedoms are coupled.", label)
            continue
        first = row.known("JointI", model.joints, "joint")
        second = row.known("JointJ", model.joints, "joint")
        angle = angles[label].angle("Angle") if label in angles else 0.0
        place = LinkPlace(label, (first, second), angle, assigned[label].size("PropMod", 1.0))
        if label in advanced:
            try:
                place = place._replace(axes=_advanced_axes(advanced[label][0], place, model, axes))
            except InputError as error:
                model.ledger.add("unsupported", f"the axes of link {{}}: {error}", label)
        with model.ledger.gathering():
            add_link(model, place, general[name], rows)
