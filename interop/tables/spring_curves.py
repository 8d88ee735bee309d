"""Gaps, hooks and multilinear elastic curves in the tables, read and written."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from fivestep_core.errors import InputError, nearest, raise_problems
from fivestep_core.frame.model import END_FORCES, MOMENTS, Frame, Spring
from fivestep_core.laws.force_curve import ForceCurve
from interop.tables.hinge_writer import Lines
from interop.tables.table import Row
from interop.tables.words import SENSES, parse_sense
from interop.tables.writer import Cell
from interop.unused import Effect, Unused

CURVE_HEADERS = (*(f"curve_{force}" for force in END_FORCES), "opening [m]")


class _Curve(NamedTuple):
    curve: ForceCurve
    turns: bool


class SpringCurves:
    """The rows of the table spring_curves, which the rows of springs name."""

    def __init__(self) -> None:
        self._points: dict[str, list[tuple[float, float]]] = defaultdict(list)
        self._turns: dict[str, bool] = {}
        self._used: set[str] = set()

    def add_point(self, row: Row) -> None:
        """Read one row of the table."""
        name, turns = row.label("curve").casefold(), row.has("rotation") or row.has("moment")
        if name in SENSES:
            raise InputError(f'"{row.text("curve")}" has its own meaning. Rename the curve.')
        is_mixed = turns and (row.has("displacement") or row.has("force"))
        if is_mixed or self._turns.setdefault(name, turns) != turns:
            raise InputError("a curve has displacement and force, or else rotation and moment.")
        columns = ("rotation", "moment") if turns else ("displacement", "force")
        self._points[name].append((row.number(columns[0]), row.number(columns[1])))

    def _named(self, name: str, force: str) -> ForceCurve:
        self._used.add(key := name.casefold())
        if self._turns[key] != (force in MOMENTS):
            needed = "rotation and moment" if force in MOMENTS else "displacement and force"
            raise InputError(f'curve "{name}" is for {force}, so it needs {needed}.')
        points = self._points[key]
        through_zero = [] if any(point[0] == 0 for point in points) else [(0.0, 0.0)]
        curve = ForceCurve(tuple(sorted([*points, *through_zero])))
        raise_problems(f'curve "{name}": {fault}' for fault in curve.faults())
        return curve

    def _one_way(self, row: Row, force: str, stiffness: float) -> ForceCurve | None:
        cell = row.text(column := f"curve_{force}")
        try:
            sense = parse_sense(cell)
        except InputError:
            problem = (
                f'{column} "{cell[:40]}" is not gap, hook, compression, tension or a curve of the '
                f"table spring_curves{nearest(cell.casefold(), self._points)}."
            )
            if self._points:
                raise InputError(problem) from None
            row.leave([column], problem)
            return None
        if sense is None:
            return None
        if not 0 < stiffness < math.inf:
            raise InputError(
                f"it acts one way in {force}, so k_{force} must be above zero, not rigid."
            )
        opening = 0.0 if force in MOMENTS else row.size("opening") or 0.0
        return (ForceCurve.gap if sense == "compression" else ForceCurve.hook)(stiffness, opening)

    def given_to(self, spring: Spring, row: Row) -> Spring:
        """The spring with the curves that its row of the springs table names."""
        for force, stiffness in zip(END_FORCES, spring.stiffness, strict=True):
            if not (cell := row.text(f"curve_{force}")):
                continue
            if (name := row.label(f"curve_{force}")).casefold() in self._points:
                row.leave([f"k_{force}"], f'The curve "{cell}" gives the stiffness.')
                spring = spring.with_curve(force, self._named(name, force))
            elif curve := self._one_way(row, force, stiffness):
                spring = spring.with_curve(force, curve)
        return spring

    def unused(self, place: str) -> Iterator[Unused]:
        """The curves that no spring has."""
        for name in self._points:
            if name not in self._used:
                yield Unused(place, "curve", name, Effect.UNKNOWN, "No spring names it.")


def one_way_form(curve: ForceCurve) -> tuple[str, float] | None:
    """The word "gap" or "hook" with its opening, if the curve is one of those."""
    if len(curve.points) == 3:
        (_, first), (knee, at_knee), (_, last) = curve.points
        if at_knee == last == 0 and knee <= 0:
            return "gap", abs(knee)
        if at_knee == first == 0 and knee >= 0:
            return "hook", knee
    return None


def _plain_forms(spring: Spring) -> tuple[dict[str, str], float]:
    """The gaps and hooks that a row can hold, by force, and the one opening of the row."""
    forms = {force: form for force, curve in spring.curves if (form := one_way_form(curve))}
    opening = next((form[1] for force, form in forms.items() if force not in MOMENTS), 0.0)
    fitting = (force for force in forms if forms[force][1] == (0 if force in MOMENTS else opening))
    return {force: forms[force][0] for force in fitting}, opening


class WrittenCurves:
    """Names the curves of a frame's springs that are more than a gap or a hook."""

    def __init__(self, frame: Frame) -> None:
        self._names: dict[_Curve, str] = {}
        for spring in frame.springs:
            for curve in self.tabled(spring).values():
                self._names.setdefault(curve, f"curve{len(self._names) + 1}")

    @staticmethod
    def tabled(spring: Spring) -> dict[str, _Curve]:
        """By force, a spring's curves that go in the table spring_curves."""
        plain = _plain_forms(spring)[0]
        return {f: _Curve(curve, f in MOMENTS) for f, curve in spring.curves if f not in plain}

    def cells(self, spring: Spring) -> list[Cell]:
        """A spring's cells under `CURVE_HEADERS`."""
        names, opening = _plain_forms(spring)
        names |= {force: self._names[curve] for force, curve in self.tabled(spring).items()}
        return [*map(names.get, END_FORCES), opening or None]

    def rows(self) -> Lines:
        """The table spring_curves, with its header."""
        yield ["curve", "displacement [m]", "force [kN]", "rotation [rad]", "moment [kN*m]"]
        for (curve, turns), name in self._names.items():
            for deformation, force in curve.points:
                point = [deformation, force / 1e3]
                yield [name, None, None, *point] if turns else [name, *point, None, None]
