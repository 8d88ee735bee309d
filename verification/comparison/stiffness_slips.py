"""Common mistakes in a model's stiffness."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from functools import cache, partial

import numpy as np

from fivestep_core.constants import DOFS
from fivestep_core.frame.axes import is_horizontal, is_upright
from fivestep_core.frame.model import CONTINUOUS, TOLERANCE, Frame, Member, Section, Shell
from verification.comparison.evidence import OurModel
from verification.comparison.slip import Slip, no_factor, short

_Chosen = Callable[[Frame, Member], bool]
_TRANSLATIONS, _ROTATIONS = frozenset(DOFS[:3]), frozenset(DOFS[3:])
_SHEAR_SHARE = 5 / 6  # of a rectangle's area
# Factors on the I of beams and of columns that codes give for cracked concrete.
_CRACKED = ((0.35, 0.7), (0.5, 0.7))


def _every(_frame: Frame, _member: Member) -> bool:
    return True


def _with_sections(
    frame: Frame, change: Callable[[Section], Section], chosen: _Chosen = _every
) -> Frame:
    once = cache(change)
    members = (
        replace(m, section=once(m.section), section_j=m.section_j and once(m.section_j))
        if chosen(frame, m)
        else m
        for m in frame.members
    )
    return replace(frame, members=tuple(members))


def _with_bending(chosen: _Chosen, factor: float, frame: Frame) -> Frame:
    return _with_sections(
        frame, lambda s: replace(s, i33=factor * s.i33, i22=factor * s.i22), chosen
    )


def _is_wall(frame: Frame, shell: Shell) -> bool:
    return bool(np.ptp([frame.node[label].z for label in shell.nodes]) > TOLERANCE)


def _with_shells(are_walls: bool, factor: float, frame: Frame) -> Frame:
    shells = (
        replace(s, modulus=factor * s.modulus) if _is_wall(frame, s) == are_walls else s
        for s in frame.shells
    )
    return replace(frame, shells=tuple(shells))


def _with_modulus(factor: float, frame: Frame) -> Frame:
    def change(own: Section) -> Section:
        return replace(own, modulus=factor * own.modulus, shear_modulus=factor * own.shear_modulus)

    return _with_shells(True, factor, _with_shells(False, factor, _with_sections(frame, change)))


def _factor_slip(
    title: str, what: str, change: Callable[[float, Frame], Frame], rarity: float
) -> Slip:
    return Slip(
        "stiffness",
        title,
        lambda value: f"{short(value)} times {what}",
        lambda model, value: model.with_frames(partial(change, value)),
        bounds=(1e-3, 1e3),
        rarity=rarity,
    )


def _plain_slip(title: str, words: str, change: Callable[[Frame], Frame]) -> Slip:
    return Slip.plain("stiffness", title, words, lambda model: model.with_frames(change))


def _cracked(beams: float, columns: float, frame: Frame) -> Frame:
    return _with_bending(is_upright, columns, _with_bending(is_horizontal, beams, frame))


def _cracking_slips(frame: Frame) -> Iterator[Slip]:
    title = "Cracked sections"
    for what, chosen in (
        ("every member", _every),
        ("the beams", is_horizontal),
        ("the columns", is_upright),
    ):
        if any(chosen(frame, member) for member in frame.members):
            yield _factor_slip(title, f"the I of {what}", partial(_with_bending, chosen), 1.1)
    for beams, columns in _CRACKED:
        for verb, power in (("applying", 1), ("removing", -1)):
            words = (
                f"{verb} factors of {beams:g} on the I of beams and {columns:g} on that of columns"
            )
            yield replace(
                _plain_slip(title, words, partial(_cracked, beams**power, columns**power)),
                rarity=1.0,
            )
    for are_walls in sorted({_is_wall(frame, shell) for shell in frame.shells}):
        what = f"the stiffness of the {'walls' if are_walls else 'slabs'}"
        yield _factor_slip(title, what, partial(_with_shells, are_walls), 1.1)


def _rigid_zone_slip(frame: Frame) -> Iterator[Slip]:
    def change(model: OurModel, factor: float) -> OurModel:
        def zoned(own: Frame) -> Frame:
            return replace(own, members=tuple(replace(m, rigid_factor=factor) for m in own.members))

        return model.with_frames(zoned)

    if factors := {member.rigid_factor for member in frame.members if any(member.offsets)}:
        old = max(factors)
        yield Slip(
            "stiffness",
            "Rigid zones",
            lambda value: f"a rigid-zone factor of {value:.2f}, in place of {old:g}",
            change,
            starts=tuple(value for value in (0.0, 0.5, 1.0) if {value} != factors),
            bounds=(0.0, 1.0),
            neutral=old if len(factors) == 1 else None,
            factor=(lambda value: value / old) if old and len(factors) == 1 else no_factor,
            is_ratio=False,
        )


def _shear_slip(frame: Frame) -> Slip:
    has_areas = any(section.as2 or section.as3 for section in frame.sections)
    share = 0.0 if has_areas else _SHEAR_SHARE

    def change(own: Frame) -> Frame:
        return _with_sections(own, lambda s: replace(s, as2=share * s.area, as3=share * s.area))

    words = "leaving out the members' shear deformation" if has_areas else "shear areas of 5/6 A"
    return _plain_slip("Shear deformation", words, change)


def _with_supports(are_fixed: bool, frame: Frame) -> Frame:
    nodes = (
        replace(n, restraints=_TRANSLATIONS | _ROTATIONS if are_fixed else _TRANSLATIONS)
        if n.restraints >= _TRANSLATIONS & frame.active and not n.is_ground_anchor
        else n
        for n in frame.nodes
    )
    return replace(frame, nodes=tuple(nodes))


def _without_releases(frame: Frame) -> Frame:
    members = (replace(m, fixity_i=CONTINUOUS, fixity_j=CONTINUOUS) for m in frame.members)
    return replace(frame, members=tuple(members))


def modulus_slip() -> Slip:
    """The slip of one factor on every E and G."""
    return _factor_slip("Modulus", "our modulus E", _with_modulus, 1.02)


def stiffness_slips(frame: Frame) -> Iterator[Slip]:
    """The slips in modulus, cracking, rigid zones, shear deformation, supports and releases."""
    yield modulus_slip()
    yield from (*_cracking_slips(frame), *_rigid_zone_slip(frame), _shear_slip(frame))
    for are_fixed, word in ((True, "fixed"), (False, "pinned")):
        if _with_supports(are_fixed, frame).nodes != frame.nodes:
            yield _plain_slip("Supports", f"{word} supports", partial(_with_supports, are_fixed))
    if _without_releases(frame).members != frame.members:
        yield _plain_slip("Releases", "leaving out the members' releases", _without_releases)


def _rises_to(level: float, frame: Frame, member: Member) -> bool:
    top = max(frame.node[member.node_i].z, frame.node[member.node_j].z)
    return is_upright(frame, member) and abs(top - level) <= TOLERANCE


def storey_stiffness_slips(levels: Mapping[str, float]) -> Iterator[Slip]:
    """The slips in the stiffness of the columns under each of these levels, in m by name."""
    for name, level in levels.items():
        change = partial(_with_bending, partial(_rises_to, level))
        yield _factor_slip(
            "Stiffness of one storey", f"the I of the columns under {name}", change, 2.0
        )
