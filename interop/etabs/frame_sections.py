"""Frame sections: from dimensions, from stored properties, or from a catalogue."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Sequence

from fivestep_core.errors import InputError, nearest, raise_problems
from fivestep_core.frame import shapes
from fivestep_core.frame.given_sections import GivenSection
from fivestep_core.frame.plastic_shapes import PLASTIC_SHAPES, PlasticShape
from fivestep_core.frame.reinforcement import ConcreteOutline
from fivestep_core.frame.shapes import Shape
from fivestep_core.ledger import Priority
from interop.csi.ledger import Ledger
from interop.csi.objects import Profile, Segment
from interop.csi.sections import LINE_MODIFIERS, Material, Stretch, segments_of
from interop.csi.tables import CsiRow, Tables, merge
from interop.etabs.materials import Materials
from interop.steel_shapes import rolled_shape

_WALLS = ("D", "B", "TF", "TW")
_FORMULAS: dict[str, tuple[Callable[..., Shape], tuple[str, ...]]] = {
    **dict.fromkeys(("rectangular", "rectangle", "plate"), (shapes.rectangle, ("D", "B"))),
    **dict.fromkeys(("circle", "rod"), (shapes.circle, ("D",))),
    **dict.fromkeys(("tube", "box", "boxtube"), (shapes.box, _WALLS)),
    **dict.fromkeys(("angle", "l"), (shapes.angle, _WALLS)),
    "pipe": (shapes.pipe, ("D", "T")),
    "iwideflange": (shapes.i_shape, _WALLS),
    "channel": (shapes.channel, _WALLS),
    "tee": (shapes.tee, _WALLS),
    "doubleangle": (shapes.double_angle, _WALLS),
    "doublechannel": (shapes.double_channel, _WALLS),
}
_PLASTIC_FORMULAS = {
    kind: PLASTIC_SHAPES[name]
    for kind, (formula, _) in _FORMULAS.items()
    if (name := formula.__name__.removesuffix("_shape")) in PLASTIC_SHAPES
}
_DIMENSIONS = (*_WALLS, "T", "BB", "TFB", "TWB", "R", "Dis")
_PROPERTIES = ("Area", "AS2", "AS3", "I22", "I33", "I23", "Torsion")
_GIVE_IT = "Give its shape or properties in a table that the project names as [frame] sections."
_SOLID = ("rectangular", "rectangle", "plate", "circle", "rod")
_UNSYMMETRIC = ("angle", "l", "channel", "tee", "doubleangle")


def _kind(row: CsiRow) -> str:
    return re.sub(r"^(filled)?(steel|concrete)", "", row.word("Shape"))


def _dimensions(row: CsiRow) -> list[float]:
    names = (
        row.first("T", "TW", "TF") if name == "T" else name for name in _FORMULAS[_kind(row)][1]
    )
    sizes = [row.size(name, length=1) for name in names]
    if not all(sizes):
        raise row.error("a dimension of the section is zero.")
    return sizes


def _from_dimensions(row: CsiRow, ledger: Ledger) -> Shape:
    kind, sizes = _kind(row), _dimensions(row)
    formula = _FORMULAS[kind][0]
    radius = row.size("R", 0.0, length=1)
    if kind.startswith("double"):
        sizes.append(row.size("Dis", 0.0, length=1))
    if kind == "iwideflange":
        bottom = [row.size("BB", sizes[1], length=1), row.size("TFB", sizes[2], length=1)]
        if bottom == sizes[1:3]:
            sizes, radius = [*sizes, radius], 0.0
        else:
            formula, sizes = shapes.unequal_i, sizes + bottom
    if kind in ("tee", "l") and row.text("TWB"):
        sizes[3] = (sizes[3] + row.size("TWB", length=1)) / 2
    if radius:
        text = "The corner radius of section {} is left out."
        ledger.add("approximated", text, row.label("Name"))
    try:
        return formula(*sizes)
    except InputError as error:
        raise row.error(str(error)) from None


def _stored(row: CsiRow) -> Shape:
    i33 = row.size("I33", length=4)
    i22 = row.size("I22", length=4)
    j = row.size("Torsion", length=4)
    as2 = row.size("AS2", 0.0, length=2)
    as3 = row.size("AS3", 0.0, length=2)
    return Shape(row.size("Area", length=2), i33, i22, j, as2, as3)


def _filled(row: CsiRow, name: str, shell: Shape, steel: Material, fill: Material) -> Profile:
    """A concrete-filled tube, as one transformed section of steel."""
    sizes = _dimensions(row)
    if len(sizes) == 2:
        core = shapes.circle(sizes[0] - 2 * sizes[1])
        width = sizes[0]
    else:
        core = shapes.rectangle(sizes[0] - 2 * sizes[2], sizes[1] - 2 * sizes[3])
        width = sizes[1]
    ratios = [fill.modulus / steel.modulus] * 3 + [fill.shear_modulus / steel.shear_modulus] * 3
    both = Shape(*(a + ratio * b for a, b, ratio in zip(shell, core, ratios, strict=True)))
    blend = steel._replace(
        density=(steel.density * shell.area + fill.density * core.area) / both.area,
        unit_weight=(steel.unit_weight * shell.area + fill.unit_weight * core.area) / both.area,
    )
    return blend.profile(name, both, sizes[0], width, symmetric=True)


class FrameSections:
    """Makes each frame section when it is first used."""

    def __init__(
        self, tables: Tables, materials: Materials, ledger: Ledger, given: Sequence[GivenSection]
    ) -> None:
        self._rows = tables.merged("FRAMESECTION")
        self._lists = tables.grouped("Name", "AUTOSECTION")
        self._drawn = tables.merged("SDSECTION")
        self._given = {section.label: section for section in given}
        raise_problems(
            f'[frame] sections gives "{name}", which is not a section of the model'
            f"{nearest(name, self._rows)}."
            for name in self._given
            if name not in self._rows
        )
        self._tapers = tables.grouped("Name", "NONPRISMATICSECTION")
        self._materials, self._ledger = materials, ledger
        self._profiles: dict[tuple[str, str], Profile] = {}

    def _listed(self, name: str) -> list[str]:
        """The sections of an auto-select list, without any that are lists themselves."""
        return [
            row.known(field, self._rows, "section")
            for row in self._lists.get(name, ())
            for field in row.cells
            if field.startswith("item") and row.text(field) not in self._lists
        ]

    def _selected(self, name: str, assigned: CsiRow) -> str:
        """The section used for an auto-select list: its starting or else its median section.

        The file does not say which section was analysed last.
        """
        row = merge([self._rows[name], *self._lists.get(name, ())])
        options = self._listed(name)
        if not options:
            raise row.error(f'the auto-select list "{name}" is empty. {_GIVE_IT}')
        if (chosen := row.text("StartSection")) in options:
            which = "starting"
        else:
            options.sort(key=lambda option: self._named(option, assigned).section.area)
            chosen = options[(len(options) - 1) // 2]
            which = "median"
        text = (
            f'The auto-select list "{name}" does not say what was designed, so its {which} '
            f'section, "{chosen}", is used. The periods may be far from the real ones. {_GIVE_IT}'
        )
        self._ledger.add("warning", text, priority=Priority.GRAVE)
        return chosen

    def _material(self, name: str, assigned: CsiRow) -> Material:
        """A section's material.

        An auto-select list has the material of its first section, and a drawn section has its base
        material.
        """
        row = self._rows[name]
        if not row.text("Material") and (options := self._listed(name)):
            row = self._rows[options[0]]
        elif not row.text("Material") and name in self._drawn:
            return self._materials.of(self._drawn[name], assigned, "BaseMaterial")
        return self._materials.of(row, assigned)

    def _as_given(self, given: GivenSection, assigned: CsiRow) -> Profile:
        name, like = given.label, given.like
        self._ledger.add("assumed", "Section {} is as the project gives it.", name)
        replaced = [self._rows[name], *self._lists.get(name, ()), *self._tapers.get(name, ())]
        for row in replaced:
            row.take_all()
        if like in self._rows and like not in (*self._given, *self._lists):
            return self._named(like, assigned)
        material = self._material(name, assigned)
        if not like:
            if not given.depth:
                text = "Section {} is given no depth, so it makes no automatic end offsets."
                self._ledger.add("warning", text, name)
            return material.profile(name, Shape(*given.properties), given.depth, given.width, True)
        if (rolled := rolled_shape(like)) is None:
            raise InputError(
                f'[frame] sections: the shape "{like}" of "{name}" is neither a catalogue\'s nor '
                f"another section of the model{nearest(like, self._rows)}."
            )
        return material.profile(name, rolled.shape, rolled.depth, rolled.width, rolled.symmetric)

    def _unmodified(self, name: str, assigned: CsiRow) -> Profile:
        if name in self._given:
            return self._as_given(self._given[name], assigned)
        if self._rows[name].word("Shape").startswith("autoselect"):
            return self._named(self._selected(name, assigned), assigned)
        row = self._rows[name]
        kind, depth = _kind(row), row.size("D", 0.0, length=1)
        size = (depth, row.size("B", depth, length=1), kind not in _UNSYMMETRIC)
        # A table rounds its properties, but only a solid's dimensions tell the whole story.
        if row.text("Area") and not (kind in _SOLID and depth):
            shape = _stored(row)
            row.take(*_DIMENSIONS)
            if abs(row.number("I23", 0.0, length=4)) > 0.01 * math.sqrt(shape.i33 * shape.i22):
                text = "Section {} has a product of inertia I23, which is left out."
                self._ledger.add("warning", text, name)
        elif kind in _FORMULAS:
            row.take(*_PROPERTIES if row.text("Area") else ())
            shape = _from_dimensions(row, self._ledger)
        elif rolled := rolled_shape(row.text("Shape")):
            shape = rolled.shape
            row.take(*_DIMENSIONS)
            size = (rolled.depth, rolled.width, rolled.symmetric)
        else:
            raise row.error(
                f'section "{name}" has the shape "{row.text("Shape")}", whose properties are '
                f"neither in the file nor in our catalogues. {_GIVE_IT}"
            )
        material = self._materials.of(row, assigned)
        if row.word("Shape").startswith("filled") and not row.text("Area"):
            return _filled(row, name, shape, material, self._materials.named(row, "FillMaterial"))
        return material.profile(name, shape, *size)

    def _profile(self, user: CsiRow, field: str, assigned: CsiRow) -> Profile:
        return self._named(user.known(field, self._rows, "section"), assigned)

    def _named(self, name: str, assigned: CsiRow) -> Profile:
        if (key := (name, assigned.text("MaterialOverwrite"))) not in self._profiles:
            modifiers = (self._rows[name].size(modifier, 1.0) for modifier in LINE_MODIFIERS)
            self._profiles[key] = self._unmodified(name, assigned).modified(*modifiers)
        return self._profiles[key]

    def plastic_shape(self, name: str) -> PlasticShape:
        """The plastic properties of a steel section that is in use."""
        row, given = self._rows[name], self._given.get(name)
        if rolled := rolled_shape(given.like if given else row.text("Shape")):
            return rolled.plastic
        formula = _PLASTIC_FORMULAS.get(_kind(row))
        is_plain = not (given or row.word("Shape").startswith("filled"))
        is_even = all(
            row.text(b, row.text(a)) == row.text(a) for a, b in (("B", "BB"), ("TF", "TFB"))
        )
        if is_plain and formula and is_even:
            return formula(*_dimensions(row))
        if is_plain and row.text("Z33"):
            return PlasticShape(row.size("Z33", length=3), row.size("Z22", length=3))
        raise InputError(f'the plastic moduli of section "{name}" are not known')

    def concrete_outline(self, name: str) -> ConcreteOutline:
        """The outline of a concrete section that is in use."""
        row = self._rows[name]
        if (kind := _kind(row)) not in (*_SOLID, "tee", "l") or name in self._given:
            raise InputError(f'the bars of section "{name}" cannot be placed in its shape')
        depth, *sizes = _dimensions(row)
        if kind in ("tee", "l"):
            return ConcreteOutline(depth, sizes[2], flange=(sizes[0], sizes[1]))
        return ConcreteOutline(depth, sizes[0] if sizes else depth, is_round=not sizes)

    def _stretch(self, row: CsiRow, assigned: CsiRow) -> Stretch:
        start = self._profile(row, "StartSec", assigned)
        end = self._profile(row, "EndSec", assigned)
        fixed = row.size("FLength", 0.0, length=1)
        free = 0.0 if fixed else row.size("VLength")
        return Stretch(start, end, fixed, free, (row.word("VarI3"), row.word("VarI2")))

    def segments(self, assigned: CsiRow, length: float) -> list[Segment]:
        """The segments of the section assigned to a line of this clear length, in m."""
        name = assigned.label("Section")
        if name in self._given or not (rows := self._tapers.get(name)):
            profile = self._profile(assigned, "Section", assigned)
            return [Segment(1.0, profile, profile)]
        if not (segments := segments_of([self._stretch(row, assigned) for row in rows], length)):
            raise rows[0].error("the section's segments have no length.")
        return segments
