"""Materials. Only those that the model uses are checked."""

from __future__ import annotations

from fivestep_core.constants import GRAVITY
from interop.csi.ledger import Ledger
from interop.csi.sections import Material
from interop.csi.tables import CsiRow, Tables


class Materials:
    """The materials that a model defines."""

    def __init__(self, tables: Tables, ledger: Ledger) -> None:
        self._rows = tables.merged("MATERIAL")
        self._ledger = ledger

    def named(self, user: CsiRow, field: str = "Material") -> Material:
        """The material that a field of the row `user` names."""
        name = user.known(field, self._rows, "material")
        row = self._rows[name]
        if not row.text("E") and row.text("E1"):
            text = "Material {} is not isotropic; its first values are used in every direction."
            self._ledger.add("warning", text, name)
        if any(row.number(key, 0.0) for key in ("ModalRatio", "MassCoeff", "StiffCoeff")):
            self._ledger.add("unsupported", "the damping of material {}.", name)
            row.take("MassCoeff", "StiffCoeff")
        if not (modulus := row.size(row.first("E", "E1"), None, 1, -2)):
            raise row.error("E is zero.")
        poisson = row.size(row.first("U", "U1"), 0.3 if row.word("SymType") == "uniaxial" else None)
        mass = row.first("MassPerVolume", "M")
        weight = row.first("WeightPerVolume", "W")
        density = row.size(mass, 0.0, 1, -4)
        unit_weight = row.size(weight, GRAVITY * density if row.text(mass) else None, 1, -3)
        shear = row.size("G1", 0.0, 1, -2) or modulus / (2 + 2 * poisson)
        return Material(
            modulus,
            shear,
            poisson,
            density if row.text(mass) else unit_weight / GRAVITY,
            unit_weight,
            name,
        )

    def of(self, section: CsiRow, assigned: CsiRow, field: str = "Material") -> Material:
        """The section's material, unless the object replaces it."""
        if assigned.word("MaterialOverwrite", "None") != "none":
            return self.named(assigned, "MaterialOverwrite")
        return self.named(section, field)
