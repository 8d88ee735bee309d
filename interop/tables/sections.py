"""A section from a table row, by properties, by shape or by a catalogue's name."""

from __future__ import annotations

from dataclasses import replace

from fivestep_core.errors import InputError, nearest
from fivestep_core.frame.given_sections import GivenSection
from fivestep_core.frame.model import Section
from fivestep_core.frame.plastic_shapes import PLASTIC_SHAPES
from fivestep_core.frame.reinforcement import concrete_outline
from fivestep_core.frame.shapes import SHAPES, Shape, section_of
from fivestep_core.ledger import Note
from interop.steel_shapes import rolled_shape
from interop.tables.columns import REINFORCEMENT, STRENGTHS
from interop.tables.strengths import read_strength
from interop.tables.table import Row, plain_name
from interop.unused import Effect

_SHAPE_NAMES = {
    **{name: name for name in SHAPES},
    **dict.fromkeys(("rect", "rectangular", "square"), "rectangle"),
    **dict.fromkeys(("circular", "round"), "circle"),
    **dict.fromkeys(("chs", "circularhollow"), "pipe"),
    **dict.fromkeys(("h", "w", "ishape", "isection", "ibeam", "wideflange"), "i"),
    **{"c": "channel", "u": "channel", "t": "tee", "l": "angle"},
    **dict.fromkeys(("rhs", "shs", "rectangularhollow"), "box"),
}
_HAS_NO_DRAWN_SHAPE = "The section is already defined by its properties, or by a catalogue's name."
_STAND_INS = {"depth": "d", "diameter": "d", "tf": "thickness", "tw": "thickness"}
_OF_THE_MATERIAL = ("E", "G", "poisson", "density", "stiffness_factor")
_DIMENSIONS = ("depth", "width", "diameter", "d", "thickness", "tf", "tw")
_PROPERTIES = ("A", "I33", "I22", "J", "As2", "As3")


def _dimensions(row: Row) -> tuple[str, list[float]]:
    """The name of the row's shape, and its sizes."""
    name = _SHAPE_NAMES.get(plain_name(row.text("shape")))
    if name is None:
        raise InputError(
            f'shape "{row.text("shape")}" is not a catalogue\'s, nor one of {", ".join(SHAPES)}'
            f"{nearest(row.text('shape'), SHAPES)}."
        )
    dimensions = SHAPES[name][1]
    columns = [d if row.text(d) else _STAND_INS.get(d, d) for d in dimensions]
    if missing := [
        d for d, column in zip(dimensions, columns, strict=True) if not row.text(column)
    ]:
        raise InputError(f'shape "{name}" needs {" and ".join(missing)}.')
    return name, [row.positive(column) for column in columns]


def _shape(row: Row) -> Shape:
    name, sizes = _dimensions(row)
    return SHAPES[name][0](*sizes)


def _missing(row: Row, plane: bool) -> list[str]:
    return [name for name in _PROPERTIES[: 2 if plane else 4] if not row.text(name)]


def _with_given(row: Row, own: Shape | None, plane: bool) -> Shape:
    """A shape's properties, replaced by any that the row also gives."""
    given = [row.size(name) for name in _PROPERTIES]
    if own is not None:
        return Shape(*(d if g is None else g for g, d in zip(given, own, strict=True)))
    if missing := _missing(row, plane):
        raise InputError(
            f"give {', '.join(missing)}, a shape with its dimensions, or a catalogue's name as "
            "the shape."
        )
    return Shape(*(value or 0.0 for value in given))


def read_section(row: Row, label: str, plane: bool, notes: list[Note]) -> Section:
    """The section of a row. What is assumed for it is added to `notes`."""
    named = row.text("shape")
    rolled = rolled_shape(named or label) if named or _missing(row, plane) else None
    own, plastic = (rolled.shape, rolled.plastic) if rolled else (None, None)
    outline = None
    if own is None and plain_name(named) not in ("", "general"):
        name, sizes = _dimensions(row)
        own = SHAPES[name][0](*sizes)
        plastic = PLASTIC_SHAPES[name](*sizes)
        outline = concrete_outline(name, dict(zip(SHAPES[name][1], sizes, strict=True)))
    else:
        row.leave(_DIMENSIONS, _HAS_NO_DRAWN_SHAPE, Effect.HARMLESS)
    shape = _with_given(row, own, plane)
    poisson = row.optional("poisson")
    if rolled and not row.text("E"):
        modulus = rolled.modulus
        notes.append(Note("assumed", f'section "{label}": E is {modulus / 1e9:.0f} GPa.'))
    else:
        modulus = row.positive("E")
    if row.text("G"):
        stated, poisson = poisson, modulus / (2 * row.positive("G")) - 1
        agrees = stated is not None and abs(stated - poisson) < 0.02
        row.leave(["poisson"], "G is given.", Effect.HARMLESS if agrees else Effect.UNKNOWN)
    elif poisson is None:
        poisson = 0.3 if modulus > 6e10 else 0.2
        notes.append(Note("assumed", f'section "{label}": Poisson\'s ratio is {poisson}.'))
    elif not 0 <= poisson <= 0.5:
        raise InputError(f"poisson is {poisson:g}; it must lie between 0 and 0.5.")
    if not poisson > -1:
        raise InputError("G is too large beside E.")
    factor = row.positive("stiffness_factor") if row.text("stiffness_factor") else 1.0
    if factor != 1:
        notes.append(
            Note("assumed", f'section "{label}": every stiffness is multiplied by {factor:g}.')
        )
    section = section_of(label, shape, modulus, poisson, row.size("density") or 0.0)
    strength = read_strength(row, label, plastic, outline, notes)
    if strength is not None and strength.is_steel and factor != 1:
        strength = replace(strength, stiffness_factor=factor)
    return replace(
        section,
        modulus=modulus * factor,
        shear_modulus=section.shear_modulus * factor,
        strength=strength,
    )


def given_section(row: Row, label: str) -> GivenSection:
    """A row that gives a section of a commercial model its shape, or its properties."""
    if material := [name for name in _OF_THE_MATERIAL if row.text(name)]:
        raise InputError(f"leave out {material[0]}: the material and modifiers are the model's.")
    strengths = (column.name for column in (*STRENGTHS, *REINFORCEMENT))
    row.leave(strengths, "The strengths of a commercial model come from its own hinges.")
    named = row.text("shape")
    given = [row.size(name) for name in _PROPERTIES]
    if plain_name(named) not in (*_SHAPE_NAMES, "", "general"):
        if any(given):
            raise InputError(f'give either the name "{named}" or properties, and not both.')
        return GivenSection(label, like=named)
    shape = _with_given(row, _shape(row) if plain_name(named) in _SHAPE_NAMES else None, False)
    depth = row.size("depth") or row.size("diameter") or row.size("d") or 0.0
    return GivenSection(label, "", shape, depth, row.size("width") or depth)
