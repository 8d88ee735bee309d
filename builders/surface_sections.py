"""A coupled hinge as OpenSees must have it: stiff fibre sections side by side between two nodes.

No material of OpenSees loses strength by the rotation of its section. So each stage of the hinge is
one section, less the fibres of the next stage, which it has with a negative stiffness. All of them
add up to the first stage. Removing them in turn leaves each later stage.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from builders.commands import Argument, Command, command
from fivestep_core.arrays import Floats
from fivestep_core.laws.curves import FAR
from fivestep_core.laws.surface import SurfaceLaw

_LEAST_SHARE = 0.1  # of a stage's strength, for the choice of its stiffness
_CRACKED_SHARE = 0.5  # of the concrete, which counts in a section's nominal stiffness
_FAR_ARM = 100.0  # times the section's size: a fibre there takes a moment and no axial force
_NEGLIGIBLE = 1e-9
_AXES = {"m3": 0, "m2": 1}


class FibreRow(NamedTuple):
    """A fibre of an OpenSees section: its y and z, its area, and its material without a tag."""

    y: float
    z: float
    area: float
    material: tuple[Argument, ...]
    sign: int = 1


class StageSection(NamedTuple):
    """One of a hinge's sections. Values for two moments are for M3 and then M2.

    Attributes:
        tag: The tag of the section, or of its element.
        stiffness: The hinge's nominal elastic stiffness in this stage: axial, and for two moments.
        limits: The plastic rotations, for two moments, at which the element is removed.
    """

    tag: int
    stiffness: tuple[float, ...]
    limits: tuple[float, ...]


def _places(law: SurfaceLaw, shares: tuple[float, ...]) -> Floats:
    """The y and z of each fibre, with a row for each."""
    places = np.zeros((len(law.fibres), 2))
    for moment, arms, share in zip(law.moments, law.arms, shares, strict=True):
        places[:, _AXES[moment]] = -share * arms
    return places


def _unit_stiffness(law: SurfaceLaw, shares: tuple[float, ...]) -> Floats:
    """A section's axial, M3 and M2 stiffness, if each fibre were to yield at a unit stretch."""
    _, _, tension, compression = np.transpose(law.fibres)
    sizes = np.where(tension > 0, np.maximum(tension, compression), _CRACKED_SHARE * compression)
    return np.asarray(sizes @ np.column_stack([np.ones(len(sizes)), _places(law, shares) ** 2]))


def yield_stretch(law: SurfaceLaw, least_stiffness: dict[str, float]) -> float:
    """The fibres' elongation at yield that gives the hinge `least_stiffness` in each moment."""
    unit = _unit_stiffness(law, law.stages[0].shares)
    stretch = min(unit[1 + _AXES[moment]] / least_stiffness[moment] for moment in law.moments)
    return float(f"{stretch:.1e}")  # round, so that hinges share their materials


def nominal_stiffness(law: SurfaceLaw, stretch: float) -> dict[str, float]:
    """The hinge's elastic stiffness in each of its forces, until it loses strength."""
    axial, *bending = (_unit_stiffness(law, law.stages[0].shares) / stretch).tolist()
    return {"p": axial} | {moment: bending[_AXES[moment]] for moment in law.moments}


def _stage_stretch(shares: tuple[float, ...], stretch: float) -> float:
    """The fibres' elongation at yield in one stage.

    With shorter lever arms, stiffer fibres keep the elastic rotation as small.
    """
    return float(f"{stretch * max(max(shares) or 1.0, _LEAST_SHARE):.1e}")


def _plastic_rows(law: SurfaceLaw, number: int, stretch: float) -> Iterator[FibreRow]:
    shares = law.stages[number].shares
    stretch = _stage_stretch(shares, stretch)
    strengths: dict[tuple[float, float, bool], Floats] = {}
    for (y, z), fibre in zip((_places(law, shares) + 0.0).tolist(), law.fibres, strict=True):
        key = (y, z, not fibre.tension)
        strengths[key] = strengths.get(key, 0.0) + np.array(fibre[2:])
    for (y, z, takes_no_tension), own in strengths.items():
        # The area is the fibre's strength, so that every material yields at a stress of about 1.
        tension, compression = (own / own.max()).round(9).tolist()
        material: tuple[Argument, ...]
        material = ("ElasticPP", 1 / stretch, tension * stretch, -compression * stretch)
        if takes_no_tension and law.cracks and not number:
            material = ("ElasticPPGap", 1 / stretch, -1.0, 0.0, 0.0, "damage")
        yield FibreRow(y, z, float(own.max()), material)


def _hardening_rows(law: SurfaceLaw) -> Iterator[FibreRow]:
    far = float(f"{_FAR_ARM * np.abs(law.arms).max():.0e}")
    if law.hardening[0]:
        yield FibreRow(0.0, 0.0, law.hardening[0], ("Elastic", 1.0))
    for moment, hardening in zip(law.moments, law.hardening[1:], strict=True):
        for arm in (far, -far) if hardening else ():
            y, z = (arm, 0.0) if moment == "m3" else (0.0, arm)
            yield FibreRow(y, z, hardening / 2 / far**2, ("Elastic", 1.0))


def _centred(rows: list[FibreRow]) -> list[FibreRow]:
    """The fibres, with an idle one added to put the centroid of their areas on the axis.

    OpenSees takes moments about that centroid.
    """
    places, areas = np.array([row[:2] for row in rows]), np.array([row.area for row in rows])
    y, z = (areas @ places / areas.sum()).tolist()
    if math.hypot(y, z) <= _NEGLIGIBLE * np.abs(places).max():
        return rows
    return [*rows, FibreRow(-y, -z, float(areas.sum()), ("Elastic", 0.0))]


class SurfaceSections:
    """Defines each coupled hinge's sections when they are first used.

    Args:
        material_tags: Gives the tag of each new material.
        section_tags: Gives the tag of each new section.
        for_tcl: Whether the commands are for a Tcl script.
        is_plane: Whether the model has two dimensions. Its hinges then bend by M3 alone.
    """

    def __init__(
        self,
        material_tags: Iterator[int],
        section_tags: Iterator[int],
        for_tcl: bool,
        is_plane: bool = False,
    ) -> None:
        self._material_tags, self._section_tags = material_tags, section_tags
        self._for_tcl, self._is_plane = for_tcl, is_plane
        self._materials: dict[tuple[tuple[Argument, ...], int], int] = {}
        self._sections: dict[tuple[SurfaceLaw, float], list[StageSection]] = {}

    def _material(self, values: tuple[Argument, ...], sign: int, commands: list[Command]) -> int:
        if (values, sign) not in self._materials:
            kind, *rest = values
            if sign < 0:
                kind, rest = "Parallel", [self._material(values, 1, commands), "-factors", -1.0]
            tag = self._materials[values, sign] = next(self._material_tags)
            commands.append(command("uniaxialMaterial", kind, tag, *rest))
        return self._materials[values, sign]

    def _define(self, rows: list[FibreRow], commands: list[Command]) -> int:
        fibres = [
            command("fiber", y, z, area, self._material(material, sign, commands))
            for y, z, area, material, sign in _centred(rows)
        ]
        tag, braces = next(self._section_tags), int(self._for_tcl)
        torsion: list[Argument] = [] if self._is_plane else ["-GJ", _NEGLIGIBLE]
        commands.append(command("section", "Fiber", tag, *torsion, *["{"] * braces))
        commands += [*fibres, *[command("}")] * braces]
        return tag

    def of(self, law: SurfaceLaw, stretch: float, commands: list[Command]) -> list[StageSection]:
        """A hinge's sections, for its `yield_stretch`. New ones are added to `commands`."""
        if (law, stretch) not in self._sections:
            stages = law.stages
            parts = [list(_plastic_rows(law, number, stretch)) for number in range(len(stages))]
            sections = self._sections[law, stretch] = []
            for number in range(len(stages)):
                taken = [row._replace(sign=-1) for rows in parts[number + 1 :][:1] for row in rows]
                hardening = [] if number else list(_hardening_rows(law))
                tag = self._define([*parts[number], *hardening, *taken], commands)
                sections.append(StageSection(tag, *stage_values(law, number, stretch)))
        return self._sections[law, stretch]


def stage_values(
    law: SurfaceLaw, number: int, stretch: float
) -> tuple[tuple[float, ...], tuple[float, ...]]:
    """The `stiffness` and the `limits` of one stage's `StageSection`. All are finite."""
    shares, own = law.stages[number]
    stiffness = _unit_stiffness(law, shares) / _stage_stretch(shares, stretch)
    limits = dict(zip(law.moments, own, strict=True))
    return (
        tuple(np.where(stiffness > 0, stiffness, stiffness[0]).tolist()),
        tuple(min(limits.get(moment, FAR), FAR) for moment in _AXES),
    )


def stage_table(stages: Sequence[StageSection]) -> list[tuple[float, ...]]:
    """A hinge's elements for a script: each tag, two bending stiffnesses and two limits."""
    return [(tag, *(float(f"{v:.7g}") for v in (*k[1:], *limits))) for tag, k, limits in stages]
