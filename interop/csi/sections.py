"""Materials, and the sections that lines and areas make of them."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fivestep_core.frame.axes import as_vector
from fivestep_core.frame.model import Section, Shell
from fivestep_core.frame.shapes import Shape
from interop.csi.ledger import Ledger
from interop.csi.objects import Area, Profile, Segment

# The names of a section's modifiers, in the order that `Profile.modified` takes them.
LINE_MODIFIERS = ("AMod", "A2Mod", "A3Mod", "JMod", "I2Mod", "I3Mod", "MMod", "WMod")
AREA_STIFFNESSES = ("F11", "F22", "F12", "M11", "M22", "M12", "V13", "V23")
_POWERS = {"linear": 1.0, "parabolic": 2.0, "cubic": 3.0}
_THINNEST = 1e-5  # m: users make load-only panels thinner than this


class Material(NamedTuple):
    """An isotropic elastic material: moduli in Pa, `density` in kg/m3, `unit_weight` in N/m3."""

    modulus: float
    shear_modulus: float
    poisson: float
    density: float
    unit_weight: float
    name: str = ""

    def profile(
        self, name: str, shape: Shape, depth: float, width: float, symmetric: bool
    ) -> Profile:
        """A frame section of this material. `depth` and `width` are its outline's, in m."""
        section = Section(
            name,
            self.modulus,
            self.shear_modulus,
            *shape,
            mass_per_length=self.density * shape.area,
        )
        return Profile(section, self.unit_weight * shape.area, depth, width, symmetric, self.name)


class Stretch(NamedTuple):
    """A part of a nonprismatic section: of a `fixed` length, or a `free` share of what is left."""

    start: Profile
    end: Profile
    fixed: float
    free: float
    tapers: tuple[str, str]  # how I33 and I22 vary


def segments_of(stretches: Sequence[Stretch], length: float) -> list[Segment]:
    """The stretches of a nonprismatic section, fitted to a clear length in m."""
    spare = max(length - sum(stretch.fixed for stretch in stretches), 0.0)
    spare /= sum(stretch.free for stretch in stretches) or 1.0
    lengths = [stretch.fixed + spare * stretch.free for stretch in stretches]
    segments, done = [], 0.0
    for one, size in zip(stretches, lengths, strict=True):
        if size:
            done += size / sum(lengths)
            i33, i22 = (_POWERS.get(word, 1.0) for word in one.tapers)
            segments.append(Segment(done, one.start, one.end, (i33, i22)))
    return segments


class Sheet(NamedTuple):
    """An area's section. `membrane` and `bending` are factors on the stiffness of a solid plate."""

    material: Material
    thickness: float
    membrane: Sequence[float]
    bending: Sequence[float]
    thick: bool = False


def give_stiffness(area: Area, sheet: Sheet, modifiers: Sequence[float], ledger: Ledger) -> None:
    """Give an area the shell properties of its section.

    `modifiers` are in the order of `AREA_STIFFNESSES`.
    """
    factors = np.array([*sheet.membrane, *sheet.bending]) * modifiers[:6]
    if sheet.thickness < _THINNEST or not factors.any():
        text = "Area {} is thinner than 0.01 mm or has no stiffness, and only carries load."
        ledger.add("approximated", text, area.label)
        return
    if sheet.thick and (*modifiers[6:], len(set(factors))) != (1, 1, 1):
        text = "The transverse shear stiffness of area {} does not follow its modifiers."
        ledger.add("approximated", text, area.label)
    elastic = (sheet.material.modulus, sheet.material.poisson, sheet.thickness)
    area.shell = Shell(
        area.label, (), *elastic, as_vector(factors[:3]), as_vector(factors[3:]), sheet.thick
    )
