"""Materials and frame sections. Only those that the model uses are checked."""

from __future__ import annotations

import math

from fivestep_core.frame.model import TOLERANCE
from fivestep_core.frame.shapes import Shape
from interop.csi.ledger import Ledger
from interop.csi.objects import Profile, Segment
from interop.csi.sections import LINE_MODIFIERS, Material, Stretch, segments_of
from interop.csi.tables import CsiRow, Tables

_UNSYMMETRIC = ("tee", "angle", "channel", "sdsection")


class Sections:
    """Makes each material and frame section when it is first used."""

    def __init__(self, tables: Tables, ledger: Ledger) -> None:
        self._ledger = ledger
        self._kinds = tables.keyed("Material", "MATERIAL PROPERTIES 01 - GENERAL")
        self._materials = tables.grouped(
            "Material", "MATERIAL PROPERTIES 02 - BASIC MECHANICAL PROPERTIES"
        )
        self._damping = tables.grouped("Material", "MATERIAL PROPERTIES 06 - DAMPING PARAMETERS")
        self._general = tables.keyed("SectionName", "FRAME SECTION PROPERTIES 01 - GENERAL")
        self._tapers = tables.grouped("SectionName", "FRAME SECTION PROPERTIES 05 - NONPRISMATIC")
        self._profiles: dict[tuple[str, str], Profile] = {}

    def material(self, section: CsiRow, assignment: CsiRow) -> Material:
        """The section's material, unless the assignment replaces it."""
        replaced = assignment.word("MatProp", "Default") != "default"
        user, field = (assignment, "MatProp") if replaced else (section, "Material")
        name = user.known(field, self._materials, "material")
        row = self._materials[name][0]
        if name in self._kinds and self._kinds[name].word("SymType") in (
            "orthotropic",
            "anisotropic",
        ):
            self._ledger.add(
                "warning",
                "Material {} is not isotropic; E1, G12 and U12 are used in every direction.",
                name,
            )
        if len(self._materials[name]) > 1:
            self._ledger.add(
                "warning", "Material {} varies with temperature; its first row is used.", name
            )
        if name in self._damping and any(
            self._damping[name][0].number(f, 0.0) for f in ("ModalRatio", "VisMass", "VisStiff")
        ):
            self._ledger.add("unsupported", "the damping of material {}.", name)
            self._damping[name][0].take("VisMass", "VisStiff")
        if not (modulus := row.size("E1", None, 1, -2)):
            raise row.error("E1 is zero.")
        poisson = row.size("U12", 0.3)
        shear = row.size("G12", 0.0, 1, -2) or modulus / (2 + 2 * poisson)
        return Material(
            modulus,
            shear,
            poisson,
            row.size("UnitMass", None, 1, -4),
            row.size("UnitWeight", None, 1, -3),
            name,
        )

    def _profile(self, user: CsiRow, field: str, assignment: CsiRow) -> Profile:
        name = user.known(field, self._general, "section")
        key = (name, assignment.text("MatProp"))
        if key not in self._profiles:
            row = self._general[name]
            if not row.text("Area"):
                raise row.error(
                    f'section "{name}" ({row.text("Shape")}) has no stored properties. Assign a '
                    "plain section."
                )
            i33 = row.size("I33", length=4)
            i22 = row.size("I22", length=4)
            j = row.size("TorsConst", length=4)
            as2 = row.size("AS2", 0.0, length=2)
            as3 = row.size("AS3", 0.0, length=2)
            shape = Shape(row.size("Area", length=2), i33, i22, j, as2, as3)
            if abs(row.number("I23", 0.0, length=4)) > 0.01 * math.sqrt(i33 * i22):
                self._ledger.add(
                    "warning", "Section {} has a product of inertia I23, which is left out.", name
                )
            eccentricity = math.hypot(*(row.number(f"EccV{axis}", 0.0, length=1) for axis in "23"))
            if row.flag("IncludeSCAn") and eccentricity > TOLERANCE:
                text = "Section {} twists about its centroid here, and not about its shear centre."
                self._ledger.add("approximated", text, name)
            depth = row.size("t3", 0.0, length=1)
            symmetric = not any(word in row.word("Shape") for word in _UNSYMMETRIC)
            profile = self.material(row, assignment).profile(
                name, shape, depth, row.size("t2", depth, length=1), symmetric
            )
            self._profiles[key] = profile.modified(*(row.size(f, 1.0) for f in LINE_MODIFIERS))
        return self._profiles[key]

    def _stretch(self, row: CsiRow, assignment: CsiRow) -> Stretch:
        start = self._profile(row, "StartSect", assignment)
        end = self._profile(row, "EndSect", assignment)
        fixed = row.size("AbsLength", length=1) if row.word("LengthType") == "absolute" else 0.0
        free = 0.0 if fixed else row.size("VarLength")
        return Stretch(start, end, fixed, free, (row.word("EI33Var"), row.word("EI22Var")))

    def segments(self, assignment: CsiRow, length: float) -> list[Segment]:
        """The segments of the section assigned to a frame of this clear length, in m."""
        field = "AnalSect" if assignment.text("AnalSect") else "Section"
        rows = self._tapers.get(assignment.label(field))
        if not rows:
            profile = self._profile(assignment, field, assignment)
            return [Segment(1.0, profile, profile)]
        segments = segments_of([self._stretch(row, assignment) for row in rows], length)
        if not segments:
            raise rows[0].error("the section's segments have no length.")
        return segments
