"""A section from its shape and dimensions, or from its name in a catalogue."""

from __future__ import annotations

from dataclasses import replace

from fivestep_core.errors import InputError, require_positive
from fivestep_core.frame.model import Section
from fivestep_core.frame.plastic_shapes import PLASTIC_SHAPES
from fivestep_core.frame.reinforcement import concrete_outline
from fivestep_core.frame.shapes import SHAPES, section_of
from fivestep_core.frame.strength import Strength
from interop.steel_shapes import rolled_shape


def shaped_section(
    label: str,
    shape: str,
    *,
    modulus: float | None = None,
    poisson: float | None = None,
    density: float = 0.0,
    strength: Strength | None = None,
    **dimensions: float,
) -> Section:
    """A section from its shape, as in `shape="rectangle", depth=0.5, width=0.3`, or `"W14X90"`.

    Args:
        label: The section's name.
        shape: "rectangle", "circle", "pipe", "i", "box", "channel", "tee" or "angle"; or the name
            of a steel shape in a catalogue, such as "W14X90" or "IPE 300", with no dimensions.
        modulus: E, in Pa. For a catalogue's shape, the default is 29,000 ksi for an American one
            and 210 GPa for a European one.
        poisson: Poisson's ratio. For a catalogue's shape, the default is 0.3.
        density: The mass density, in kg/m3. Without it, members have no mass of their own.
        strength: The strength at which it yields. For steel, `Strength(fy=...)` is enough. A
            concrete rectangle, circle or tee takes `fc`, `fy`, `cover`, bars and ties.
        **dimensions: In m: depth and width; diameter and thickness; tf and tw, the thicknesses of
            flange and web.
    """
    name = shape.lower()
    if name in SHAPES:
        formula, sizes = SHAPES[name]
        if set(dimensions) != set(sizes):
            raise InputError(f'shape "{shape}" takes {", ".join(sizes)}.')
        if modulus is None or poisson is None:
            raise InputError(f'shape "{shape}" needs modulus and poisson.')
        require_positive(**dimensions)
        properties, plastic = formula(**dimensions), PLASTIC_SHAPES[name](**dimensions)
    elif rolled := rolled_shape(shape):
        if dimensions:
            raise InputError(f'shape "{shape}" is a catalogue\'s, and takes no dimensions.')
        properties, plastic = rolled.shape, rolled.plastic
        modulus = rolled.modulus if modulus is None else modulus
        poisson = 0.3 if poisson is None else poisson
    else:
        raise InputError(
            f'shape "{shape}" is not one of {", ".join(SHAPES)}, nor a name in a catalogue.'
        )
    require_positive(modulus=modulus)
    section = section_of(label, properties, modulus, poisson, density)
    if strength is not None:
        strength = strength.of_shape(plastic)
        if strength.fc is not None:
            strength = replace(strength, outline=concrete_outline(name, dimensions))
    return replace(section, strength=strength)
