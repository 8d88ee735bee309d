"""Places the plan templates of .e2k text on the storeys that they are assigned to."""

from __future__ import annotations

from fivestep_core.errors import InputError
from interop.csi.tables import CsiRow, Tables
from interop.etabs.layout import Layout, Placed, at_story


def _levels(tables: Tables) -> dict[str, float]:
    """The height of each level in m, by storey name, from the top down as ETABS lists them."""
    rows = list(tables.merged("STORY").values())
    if not rows:
        raise InputError("the model has no STORY lines.")
    if towers := [row for row in rows[:-1] if not row.text("Height")]:
        raise towers[0].error("it starts a second tower. Only models of one tower are read.")
    levels = [rows[-1].number("Elev", length=1)]
    for row in reversed(rows[:-1]):
        levels.append(levels[-1] + row.size("Height", length=1))
    return {row.label("Name"): z for row, z in zip(rows, reversed(levels), strict=True)}


class _Placer:
    def __init__(self, tables: Tables, headings: dict[str, str]) -> None:
        self.layout = Layout(tables, headings, _levels(tables))
        self._stories = list(self.layout.levels)
        self._points = tables.keyed("Name", "POINT")

    def joint(self, row: CsiRow, field: str, story: str, below: int = 0) -> str:
        """The point that a field of `row` names, some storeys below `story`."""
        point = self._points[row.known(field, self._points, "point")]
        if (at := self._stories.index(story) + below) >= len(self._stories):
            raise row.error(f'on storey "{story}" it reaches below the base.')
        z = self.layout.levels[self._stories[at]] - point.number("Drop", 0.0, length=1)
        place = (point.number("X", length=1), point.number("Y", length=1), z)
        return self.layout.add_joint(at_story(point.label("Name"), self._stories[at]), place)

    def story(self, row: CsiRow, field: str = "Story") -> str:
        return row.known(field, self.layout.levels, "storey")

    def assigned(self, kind: str) -> list[tuple[str, CsiRow, str, CsiRow]]:
        """Each object's name, template, storey and assignments."""
        templates = self.layout.tables.keyed("Name", kind)
        return [
            (name, templates[row.known("Name", templates, kind.lower())], self.story(row), row)
            for name, row in self.layout.tables.merged(f"{kind}ASSIGN", "Story").items()
        ]

    def place_lines(self) -> None:
        for name, line, story, row in self.assigned("LINE"):
            first = self.joint(line, "Point1", story, line.count("Below", 0))
            ends = [first, self.joint(line, "Point2", story)]
            self.layout.lines[name] = Placed(line.word("Kind"), ends, story, row)

    def place_areas(self) -> None:
        for name, area, story, row in self.assigned("AREA"):
            count = area.count("Count", most=5000)
            corners = [
                self.joint(area, f"Item{n}", story, area.count(f"Item{count + n}", 0))
                for n in range(count)
            ]
            self.layout.areas[name].append(Placed(area.word("Kind"), corners, story, row))

    def _link_end(self, link: CsiRow, field: str, story_first: bool) -> str:
        story, point = (field, f"{field}2") if story_first else (f"{field}2", field)
        return self.joint(link, point, self.story(link, story))

    def place_links(self) -> None:
        links = self.layout.tables.keyed("Name", "LINK")
        assigned = self.layout.tables.merged("LINKASSIGN")
        for row in assigned.values():
            row.known("Name", links, "link")
        for name, link in links.items():
            fields = ("Point1", "Point2" if link.text("Point2") else "Point1")
            # ETABS writes the storey first. Files written by hand may have the point first.
            story_first = all(
                link.text(field) in self.layout.levels and link.text(f"{field}2") in self._points
                for field in fields
            ) or not any(link.text(f"{field}2") in self.layout.levels for field in fields)
            ends = [self._link_end(link, field, story_first) for field in fields]
            row = assigned.get(name) or link.renamed({"name": "name"}, only=True)
            self.layout.links[name] = Placed("link", ends, "", row)

    def place_joints(self) -> None:
        for _, _, story, row in self.assigned("POINT"):
            self.layout.joints.append(Placed("joint", [self.joint(row, "Name", story)], story, row))
        for row in self.layout.tables.rows("POINTLOAD"):
            self.joint(row, "Name", self.story(row))


def place_templates(tables: Tables, headings: dict[str, str]) -> Layout:
    """The lines, areas, links and joints of .e2k text, each on its storeys."""
    placer = _Placer(tables, headings)
    for place in (placer.place_lines, placer.place_areas, placer.place_links, placer.place_joints):
        place()
    return placer.layout
