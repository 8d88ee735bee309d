"""The strength of a section, from which its members get their plastic hinges."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, fields, replace
from numbers import Real
from typing import Any, Literal, cast, get_args

from fivestep_core.errors import InputError
from fivestep_core.frame.bar_layout import bar_diameter, bars_all_round, bars_by_face
from fivestep_core.frame.bar_notation import BarGroup, parse_bars, parse_ties
from fivestep_core.frame.plastic_shapes import PlasticShape
from fivestep_core.frame.reinforcement import Bar, ConcreteOutline, Ties

Hysteresis = Literal["kinematic", "peak-oriented"]
BarType = Literal["ribbed", "plain", "plain-straight"]
LEVELS = ("IO", "LS", "CP")
BAR_NAMES = ("bars", "bars_top", "bars_bottom", "bars_side", "bars_bottom_span")
_MOST_RESIDUAL = 0.95
_MOST_ROTATION = 0.5  # rad
_MOST_STEEL_RATIO = 0.1
LAP_LENGTHS = (0.05, 5.0)  # m
_CONCRETE_STRESSES = {"fc": (3, 150), "fy": (150, 1500), "fyt": (150, 1500)}  # MPa


class _Unstated(str):
    """A type for a default word, so that it can be told from the same word that is given."""


_BY_MATERIAL = cast(Hysteresis, _Unstated("kinematic"))


@dataclass(frozen=True, kw_only=True)
class Strength:
    """The strength of a section, from which its members get their plastic hinges.

    A strength that is not given is calculated from a steel shape or from concrete's bars. Otherwise
    that force stays elastic. For steel, give `fy`. For concrete, give `fc`, `fy`, `cover` and the
    bars, as in `Strength(fc=25e6, fy=450e6, cover=0.03, bars="8d20", ties="d8@150")`.

    A positive moment compresses the face on the positive side of the section: in a beam, M3 sags.
    A column's moments are those under its gravity load. Rotations are plastic, in rad.

    Attributes:
        my33: Yield moment in the plane of the depth, in N m.
        my33_negative: The size of the negative yield moment in that plane. By default, `my33`.
        my22: Yield moment across the depth, in N m.
        my22_negative: The size of the negative yield moment in that plane. By default, `my22`.
        py: Axial force at yield, in N.
        py_negative: The size of the axial force at yield in compression. By default, `py`.
        hardening: A hinge's plastic stiffness over its member's 6 E I / L, or E A / L. By default
            0, or 0.03 for steel. Concrete gains a tenth of its strength up to `a`.
        hysteresis: "kinematic" or "peak-oriented". With `fc`, the default is "peak-oriented".
        a: The rotation at which a moment hinge loses strength.
        b: The rotation at which a moment hinge fails.
        c: The fraction of the strength that remains between `a` and `b`.
        io: The rotation allowed for immediate occupancy.
        ls: The rotation allowed for life safety.
        cp: The rotation allowed for collapse prevention.
        fy: The expected yield stress of a steel shape or, with `fc`, of the bars, in Pa. Without
            `fc` it is not used, and a warning says so, if the modulus is far from that of steel.
        z33: The plastic modulus in the plane of the depth, in m3.
        z22: The plastic modulus across the depth, in m3.
        flange_slenderness: bf / (2 tf), of an I shape.
        web_slenderness: h / tw, of an I shape.
        vy2: Shear strength along the depth, in N. It is checked, and makes no hinge.
        vy3: Shear strength across the depth, in N.
        aw2: The area of a steel shape that carries shear along the depth, in m2. By default, the
            section's shear area.
        aw3: The area that carries shear across the depth, in m2.
        io_tension: The plastic stretch allowed for immediate occupancy, in multiples of the
            member's stretch at yield, Py L / E A.
        ls_tension: The same multiple as `io_tension`, for life safety.
        cp_tension: The same multiple as `io_tension`, for collapse prevention.
        io_compression: The plastic shortening allowed for immediate occupancy, in multiples of the
            member's shortening at its strength in compression.
        ls_compression: The same multiple as `io_compression`, for life safety.
        cp_compression: The same multiple as `io_compression`, for collapse prevention.
        stiffness_factor: The factor by which a steel section's modulus has been multiplied. Its
            buckling load and its limits follow from the modulus without this factor.
        fc: The expected strength of concrete, in Pa.
        cover: The clear cover to the ties, or to the bars if no ties are given, in m.
        bars: All the bars of a column, spread evenly round it: a text such as "8d20", "4d20+4d16"
            or "8#6", or their area in m2.
        bars_top: The row of bars on the positive side of axis 2, with its corner bars. Give the
            rows in place of `bars`.
        bars_bottom: The row of bars on the negative side of axis 2.
        bars_side: The bars between the top and bottom rows, on each side face.
        bars_bottom_span: The bottom bars in the middle half of a beam, in place of `bars_bottom`.
        ties: The ties, such as "d8@150" or "#3@6in". Without them, the shear strength is not known.
        legs2: The number of legs of the ties that lie along the depth. By default, 2.
        legs3: The number of legs of the ties that lie across the depth. By default, 2.
        fyt: The expected yield stress of the ties, in Pa. By default, `fy`.
        outline: The outline of the concrete. `shaped_section` fills it in.
        seismic_details: Whether concrete is detailed as a new building would be. This and what
            follows count only under the codes "ec8-3" and "ntc-existing".
        hooked_ties: Whether the ties close with hooks of 135 degrees.
        bar_type: "ribbed", "plain" with hooks at their ends, or "plain-straight".
        lap: The length of the bars' laps at the ends of a member, in m; 0 if there is none.
        steel_class: The class of a steel shape in EN 1993-1-1, from 1 to 4.
    """

    my33: float | None = None
    my33_negative: float | None = None
    my22: float | None = None
    my22_negative: float | None = None
    py: float | None = None
    py_negative: float | None = None
    hardening: float | None = None
    hysteresis: Hysteresis = _BY_MATERIAL
    a: float | None = None
    b: float | None = None
    c: float | None = None
    io: float | None = None
    ls: float | None = None
    cp: float | None = None
    fy: float | None = None
    z33: float | None = None
    z22: float | None = None
    flange_slenderness: float | None = None
    web_slenderness: float | None = None
    vy2: float | None = None
    vy3: float | None = None
    aw2: float | None = None
    aw3: float | None = None
    io_tension: float | None = None
    ls_tension: float | None = None
    cp_tension: float | None = None
    io_compression: float | None = None
    ls_compression: float | None = None
    cp_compression: float | None = None
    stiffness_factor: float | None = None
    fc: float | None = None
    cover: float | None = None
    bars: str | float | None = None
    bars_top: str | float | None = None
    bars_bottom: str | float | None = None
    bars_side: str | float | None = None
    bars_bottom_span: str | float | None = None
    ties: str | None = None
    legs2: float | None = None
    legs3: float | None = None
    fyt: float | None = None
    outline: ConcreteOutline | None = None
    seismic_details: bool | None = None
    hooked_ties: bool | None = None
    bar_type: BarType | None = None
    lap: float | None = None
    steel_class: int | None = None

    def __post_init__(self) -> None:
        if isinstance(self.hysteresis, _Unstated):
            rule = "kinematic" if self.fc is None else "peak-oriented"
            object.__setattr__(self, "hysteresis", rule)

    @property
    def is_steel(self) -> bool:
        """Whether `fy` is that of the whole section, and not of its bars."""
        return self.fy is not None and not self._is_concrete

    @property
    def _is_concrete(self) -> bool:
        return any(getattr(self, name) is not None for name in ("fc", "ties", *BAR_NAMES))

    @property
    def makes_hinges(self) -> bool:
        """Whether there is a yield moment or an axial yield force.

        A shear strength makes no hinge.
        """
        return self.fy is not None or any(any(self.stated(force)) for force in ("m3", "m2", "p"))

    @property
    def plastic_shape(self) -> PlasticShape:
        """The properties as a steel shape. A plastic modulus that is not known is zero."""
        others = (self.flange_slenderness, self.web_slenderness, self.aw2, self.aw3)
        return PlasticShape(self.z33 or 0.0, self.z22 or 0.0, *others)

    def stated(self, force: str) -> tuple[float | None, float | None]:
        """The strengths given for the two senses of one of `END_FORCES`, in N or N m."""
        return {
            "m3": (self.my33, self.my33_negative),
            "m2": (self.my22, self.my22_negative),
            "p": (self.py, self.py_negative),
            "v2": (self.vy2, self.vy2),
            "v3": (self.vy3, self.vy3),
        }.get(force, (None, None))

    def overruling(self, force: str, own: tuple[float, float]) -> tuple[float, float]:
        """The two strengths of a force: those that are given, or else the section's `own`.

        A positive strength serves for both senses, unless the section's own two differ.
        """
        positive, negative = self.stated(force)
        if negative is None and math.isclose(*own, rel_tol=1e-6):
            negative = positive
        return positive or own[0], negative or own[1]

    def axial_limits(self, sense: int) -> tuple[float | None, ...]:
        """The multiples given for IO, LS and CP, in tension (1) or in compression (-1)."""
        if sense > 0:
            return self.io_tension, self.ls_tension, self.cp_tension
        return self.io_compression, self.ls_compression, self.cp_compression

    def of_shape(self, shape: PlasticShape) -> Strength:
        """For steel, the strength with its missing plastic properties taken from a shape."""
        lacking: dict[str, Any] = {
            name: value for name, value in shape._asdict().items() if getattr(self, name) is None
        }
        return replace(self, **lacking) if self.is_steel else self

    def _groups(self, name: str) -> tuple[BarGroup, ...]:
        return () if (given := getattr(self, name)) is None else parse_bars(name, given)

    def placed_bars(self, is_in_span: bool = False) -> tuple[Bar, ...]:
        """Concrete's bars, at the ends of a member or in the middle half of its span."""
        if self.outline is None or self.cover is None:
            return ()
        inset = self.cover + (bar_diameter(parse_ties(self.ties).area) if self.ties else 0.0)
        if self.bars is not None:
            return bars_all_round(self.outline, inset, self._groups("bars"))
        bottom = (is_in_span and self._groups("bars_bottom_span")) or self._groups("bars_bottom")
        top, side = self._groups("bars_top"), self._groups("bars_side")
        return bars_by_face(self.outline, inset, top, bottom, side)

    def placed_ties(self) -> Ties | None:
        """Concrete's ties; None if they are not given."""
        if not self.ties or self.fy is None:
            return None
        area, spacing, legs = parse_ties(self.ties)
        along_2, along_3 = (area * (given or legs or 2) for given in (self.legs2, self.legs3))
        return Ties(self.fyt or self.fy, spacing, (along_2, along_3))

    def lacks_of_concrete(self) -> Iterator[str]:
        """What a concrete section must still state before its bars can be placed."""
        if lacking := [name for name in ("fc", "fy", "cover") if getattr(self, name) is None]:
            yield f"concrete with bars also needs {' and '.join(lacking)}."
        if self.outline is None:
            yield "concrete with bars needs the shape rectangle, circle or tee, with its sizes."
        by_face = [name for name in BAR_NAMES[1:] if getattr(self, name) is not None]
        if self.bars is not None and by_face:
            yield f"give either bars (spread all round the section) or {by_face[0]}, not both."
        elif self.bars is None and self.outline is not None and self.outline.is_round:
            yield "a circle needs bars (spread all round the section), not rows of bars."
        elif self.bars is None and None in (self.bars_top, self.bars_bottom):
            yield "give bars, or both bars_top and bars_bottom."

    def _concrete_faults(self) -> Iterator[str]:
        if (lacks := list(self.lacks_of_concrete())) or self.outline is None:
            yield from lacks
            return
        for name, (least, most) in _CONCRETE_STRESSES.items():
            if (stress := getattr(self, name)) and not least <= stress / 1e6 <= most:
                yield f"{name} is {stress / 1e6:g} MPa, not {least} to {most} MPa. Check its unit."
        if self.outline.flange[0] and self.outline.flange[0] < self.outline.width:
            yield "the web tw is wider than the flange, whose size is the width."
        try:
            steel = max(sum(bar.area for bar in self.placed_bars(at)) for at in (False, True))
        except InputError as error:
            yield from error.problems
            return
        if (ratio := steel / self.outline.area) > _MOST_STEEL_RATIO:
            yield f"the bars are {100 * ratio:.0f} % of the section. Check their sizes and units."

    def _value_faults(self) -> Iterator[str]:
        for name in (entry.name for entry in fields(self)):
            if not isinstance(value := getattr(self, name), Real) or isinstance(value, bool):
                continue
            may_be_zero = name in ("hardening", "c", "lap")
            if not (0 < float(value) < math.inf or (may_be_zero and value == 0)):
                yield f"{name} is {value:g}; it must be above zero, or left out."

    def faults(self) -> Iterator[str]:
        """A sentence for each value that is wrong."""
        yield from (of_values := list(self._value_faults()))
        if self._is_concrete and not of_values:
            yield from self._concrete_faults()
        if self.hysteresis not in get_args(Hysteresis):
            yield f'hysteresis is "{self.hysteresis}"; write kinematic or peak-oriented.'
        yield from self._detailing_faults()
        if (self.hardening or 0.0) > 1:
            yield (
                f"hardening is {self.hardening:g}; it must be a ratio of at most 1, such as 0.03."
            )
        if (self.c or 0.0) > _MOST_RESIDUAL:
            yield (
                f"c is {self.c:g}; it must be a fraction of the strength, such as 0.2, and at "
                f"most {_MOST_RESIDUAL}."
            )
        yield from self._rotation_faults()
        for sense, word in ((1, "tension"), (-1, "compression")):
            if (limits := list(filter(None, self.axial_limits(sense)))) != sorted(limits):
                yield f"IO_{word}, LS_{word}, CP_{word} must not decrease from one to the next."
        if self.fy is not None:
            if self.is_steel and self.z33 is None and self.my33 is None:
                yield "fy needs a steel shape, or the plastic modulus Z33."
            return
        for name in ("my33", "my22", "py"):
            if getattr(self, name) is None and getattr(self, f"{name}_negative") is not None:
                yield f"{name}_negative is given without {name}."
        if (self.a is None) != (self.c is None):
            yield (
                "give both a and c: a is the rotation at which strength is lost, and c is the "
                "fraction of the strength that remains."
            )

    def _detailing_faults(self) -> Iterator[str]:
        if self.bar_type not in (None, *get_args(BarType)):
            yield f'bar_type is "{self.bar_type}"; write ribbed, plain or plain-straight.'
        if self.lap and not LAP_LENGTHS[0] <= self.lap <= LAP_LENGTHS[1]:
            yield f"lap is {self.lap:g} m; it must be a length, such as 600 mm. Check its unit."
        if self.steel_class not in (None, 1, 2, 3, 4):
            yield f"steel_class is {self.steel_class}; write 1, 2, 3 or 4."

    def _rotation_faults(self) -> Iterator[str]:
        for series in ({"a": self.a, "b": self.b}, {"IO": self.io, "LS": self.ls, "CP": self.cp}):
            given = {name: value for name, value in series.items() if value is not None}
            if list(given.values()) != sorted(given.values()):
                yield f"{', '.join(given)} must not decrease from one to the next."
            for name, value in given.items():
                if value > _MOST_ROTATION:
                    yield (
                        f"{name} is {value:g}; it must be a plastic rotation in rad, such as 0.02."
                    )


def rising(given: Sequence[float | None], defaults: Sequence[float]) -> tuple[float, ...]:
    """An increasing series, such as IO, LS and CP, in which given values overrule the defaults."""
    series = []
    for at, default in enumerate(defaults):
        least = max(filter(None, given[: at + 1]), default=0.0)
        most = min(filter(None, given[at:]), default=math.inf)
        series.append(
            default if default == math.inf and not given[at] else min(max(default, least), most)
        )
    return tuple(series)
