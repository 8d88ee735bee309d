"""Inputs that a commercial model defines, and that its user may have meant to assign."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from typing import NamedTuple

from fivestep_core.errors import InputError
from fivestep_core.frame.model import Vector
from fivestep_core.laws.viscous import ViscousLaw
from interop.csi.loading import Loading
from interop.csi.objects import MassSource
from interop.csi.tables import Tables


class SpareInputs(NamedTuple):
    """The inputs that `compare` uses to try common mistakes in a model.

    Attributes:
        weights: By load pattern: the forces of its weight on the nodes, in N.
        in_mass: By load pattern: its factor in the mass source, if it is in that.
        damper_laws: By the name of each link property that is a damper: its law.
        length_unit: The file's length unit, in m. The unit of a damper's C includes it, to the
            power of the exponent.
    """

    weights: Mapping[str, tuple[tuple[str, Vector], ...]] = {}
    in_mass: Mapping[str, float] = {}
    damper_laws: Mapping[str, ViscousLaw] = {}
    length_unit: float = 1.0


def spare_inputs(
    loading: Loading, source: MassSource, tables: Tables, damper_laws: Mapping[str, ViscousLaw]
) -> SpareInputs:
    """A model's `SpareInputs`. A pattern that cannot be read, or has no weight, is left out."""
    weights, length_unit = {}, 1.0
    for name in loading.mesh.model.patterns:
        with suppress(InputError):
            forces = loading.gravity([(name, 1.0)])[0]
            if sum(force[2] for _, force in forces) < -1.0:
                weights[name] = forces
    with suppress(InputError):  # a workbook has a unit for each column, and none for the file
        length_unit = tables.units.factor(length=1)
    return SpareInputs(weights, dict(source.patterns), damper_laws, length_unit)
