"""The one rule that says which panels a bay has. The sizing and the viewer both follow it.

A bay is the gap between two column lines. A panel is one storey of a bay, with a post on each side.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from fivestep_core.building.across_isolators import isolator_pairs, isolator_under
from fivestep_core.building.bay_choice import (
    BayChoice,
    BraceType,
    GivenBay,
    as_choice,
    named_storeys,
)
from fivestep_core.building.bays import BayFinder
from fivestep_core.building.line_names import LineNames
from fivestep_core.building.posts import PostFinder
from fivestep_core.errors import InputError, number_ranges, raise_problems
from fivestep_core.structure.columns import Column
from fivestep_core.structure.structure import Structure

__all__ = [
    "BayChoice",
    "BraceType",
    "GivenBay",
    "Panel",
    "PanelFinder",
    "PickableBay",
    "as_choice",
    "chosen_panels",
    "pickable_bays",
]


class Panel(NamedTuple):
    """One storey of a bay.

    Attributes:
        storey: The index of the storey, from zero.
        first: The post from whose foot a diagonal rises.
        second: The post at whose head the diagonal ends.
        type: The type of brace in the panel.
        is_filled: Whether a wall or a brace is there.
    """

    storey: int
    first: Column
    second: Column
    type: BraceType = "diagonal"
    is_filled: bool = False

    @property
    def corners(self) -> tuple[int, int, int, int]:
        """The numbers of the corner points: the two feet, then the two heads, going round."""
        return self.first.foot, self.second.foot, self.second.head, self.first.head


class PickableBay(NamedTuple):
    """A bay in plan.

    Attributes:
        between: The names to write for its two column lines.
        panels: The panels that `storeys` may name, lowest first.
        default_storeys: The indices, from zero, of the storeys that get dampers if `storeys` is not
            given.
    """

    between: tuple[str, str]
    panels: tuple[Panel, ...]
    default_storeys: tuple[int, ...]


class PanelFinder:
    """Finds the panels of a building's bays."""

    def __init__(self, structure: Structure) -> None:
        self._structure = structure
        self.bays = BayFinder(structure)
        self.posts = PostFinder(structure, self.bays)
        self.names = LineNames(structure, self.posts.reach)

    def bay(self, between: tuple[str, str]) -> PickableBay:
        """The bay between two named column lines. It may have no panels."""
        structure, storeys = self._structure, self._structure.storeys
        joints = self.names.joints(between)
        if storeys.isolation is not None:
            left, right = (isolator_under(structure, joint) for joint in joints)
            if left is None or right is None or left == right:
                return PickableBay(between, (), ())
            across = Panel(storeys.isolation, left, right)
            return PickableBay(between, (across,), (storeys.isolation,))
        lefts, rights = map(self.posts.line, joints)
        panels, within = {}, []
        for storey in sorted(lefts.keys() & rights.keys()):
            first, second = lefts[storey], rights[storey]
            if (
                second.ends
                and (first.starts or first.ends)
                and self.bays.are_apart(first.column, second.column)
            ):
                is_filled = self.bays.is_filled(storey, first.column, second.column)
                panels[storey] = Panel(storey, first.column, second.column, "diagonal", is_filled)
                within += [storey] if first.starts else []
        # A diagonal that passes a floor is the last resort, as is a storey that is not counted.
        counted = range(len(storeys))[storeys.counted]
        ranks = [[s for s in own if s in counted] for own in (within, list(panels))]
        default = next(filter(None, (*ranks, within)), list(panels))
        return PickableBay(between, tuple(panels.values()), tuple(default))

    def panels(self, choice: BayChoice) -> list[Panel]:
        """The panels that a choice asks for, lowest first."""
        structure, bay = self._structure, self.bay(choice.between)
        if not bay.panels:
            raise InputError(f"{choice.title} {self._why_none()}")
        if choice.type != "diagonal" and structure.storeys.isolation is not None:
            raise InputError(
                f"{choice.title}: in an isolated building, the dampers of a bay go across the "
                f"isolation level, where a {choice.type} has no room. Remove its type."
            )
        wanted: Sequence[int] = bay.default_storeys
        if choice.storeys is not None:
            try:
                wanted = named_storeys(choice, structure.storey_names)
            except InputError as error:
                raise error.within(choice.title) from None
        panels = {panel.storey: panel for panel in bay.panels}
        if missing := [storey for storey in wanted if storey not in panels]:
            raise InputError(
                f"{choice.title} does not exist in {storeys_text(structure, missing)}: "
                f"{self.why_not(choice, missing)}. It exists in "
                f"{storeys_text(structure, list(panels))}."
            )
        return [panels[storey]._replace(type=choice.type) for storey in wanted]

    def between(self, panel: Panel) -> tuple[str, str]:
        """The names to write for the column lines of a panel."""
        nodes, posts = self._structure.frame.nodes, (panel.first, panel.second)
        # A raked column's foot would also name the storey below.
        by_feet = all(post.is_plumb and not nodes[post.foot].generated for post in posts)
        first, second = (self.names.name(post.foot if by_feet else post.head) for post in posts)
        return first, second

    def _why_none(self) -> str:
        if self._structure.storeys.isolation is not None:
            return (
                "does not lie between two isolators. In an isolated building, the dampers of a "
                "bay go across the isolation level."
            )
        return (
            "does not lie between two column lines in any storey. It needs a column or a wall's "
            "edge on both sides. To put a damper in any other place, list it in a table of "
            "dampers."
        )

    def why_not(self, choice: BayChoice, storeys: Sequence[int]) -> str:
        """Why a bay has no panel in these storeys, which are counted from zero, as a clause."""
        if self._structure.storeys.isolation is not None:
            return "in an isolated building, the dampers of a bay go across the isolation level"
        joints = self.names.joints(choice.between)
        lines = dict(zip(choice.between, map(self.posts.line, joints), strict=True))
        causes = []
        if bare := [f'"{name}"' for name, line in lines.items() if set(storeys) - line.keys()]:
            causes.append(f"no column or wall's edge stands there on {' or on '.join(bare)}")
        if any(all(storey in line for line in lines.values()) for storey in storeys):
            causes.append("its columns pass a floor there, as between split levels")
        return ", or ".join(causes)


def storeys_text(structure: Structure, storeys: Sequence[int]) -> str:
    """Text for storey indices (from zero), such as "storeys 1-3 (F1 to F3)"."""
    numbers = number_ranges(storey + 1 for storey in storeys)
    names = structure.storey_ranges(storeys)
    noun = "storey" if len(set(storeys)) == 1 else "storeys"
    return f"{noun} {numbers}" + ("" if names == numbers else f" ({names})")


def chosen_panels(structure: Structure, bays: Sequence[GivenBay]) -> list[Panel]:
    """The panels of some bays, by storey and then in the order of the bays."""
    if not bays:
        return []
    finder = PanelFinder(structure)
    panels: list[Panel] = []
    problems: list[str] = []
    for bay in bays:
        try:
            panels += finder.panels(as_choice(bay))
        except InputError as error:
            problems += error.problems
    raise_problems(problems)
    return sorted(panels, key=lambda panel: panel.storey)


def _neighbouring_posts(
    structure: Structure, finder: BayFinder
) -> Iterator[tuple[int, Column, Column]]:
    """Each storey, from zero, with each pair of neighbouring posts in it."""
    if (isolation := structure.storeys.isolation) is not None:
        yield from ((isolation, *pair) for pair in isolator_pairs(structure))
        return
    for storey in range(len(structure.storeys)):
        yield from ((storey, bay.first, bay.second) for bay in finder.best_bays(storey))


def pickable_bays(structure: Structure) -> list[PickableBay]:
    """Each bay between neighbouring column lines, with the panels that its names give."""
    finder = PanelFinder(structure)
    bays: dict[tuple[str, str], PickableBay] = {}
    offered: set[tuple[int, frozenset[int]]] = set()
    for storey, *posts in _neighbouring_posts(structure, finder.bays):
        if (storey, frozenset(post.head for post in posts)) in offered:
            continue
        posts.sort(key=lambda post: structure.points[post.head, :2].round(2).tolist())
        between = finder.between(Panel(storey, posts[0], posts[1]))
        if between not in bays and (bay := finder.bay(between)).panels:
            bays[between] = bay
            offered |= {(p.storey, frozenset((p.first.head, p.second.head))) for p in bay.panels}
    return list(bays.values())
