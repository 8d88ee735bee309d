"""A report's tables, read from its HTML as a checker would read them."""

from html.parser import HTMLParser
from typing import NamedTuple


class PageTable(NamedTuple):
    part: str  # empty on the first screen
    section: str
    caption: str
    rows: list[dict[str, str]]


class _Reader(HTMLParser):
    def __init__(self):
        super().__init__()
        self.tables, self.text, self.rows = [], "", []
        self.above = {"h2": "", "h3": "", "caption": ""}

    def handle_starttag(self, tag, attrs):
        if tag == "table":
            self.rows, self.above["caption"] = [], ""
        elif tag == "tr":
            self.rows.append([])
        elif tag in ("td", "th", *self.above):
            self.text = ""

    def handle_data(self, data):
        self.text += data

    def handle_endtag(self, tag):
        if tag == "h2":
            self.above |= {"h2": self.text.partition("\N{EN SPACE}")[2], "h3": ""}
        elif tag in self.above:
            self.above[tag] = self.text
        elif tag in ("td", "th"):
            self.rows[-1].append(self.text)
        elif tag == "table":
            header, *rows = self.rows
            by_title = [dict(zip(header, row, strict=True)) for row in rows]
            self.tables.append(PageTable(*self.above.values(), by_title))


def page_tables(path):
    reader = _Reader()
    reader.feed(path.read_text(encoding="utf-8"))
    return reader.tables


def rows_of(tables, part, column, section=None):
    """The rows of those tables of a part, or of one section, that have this column."""
    return [
        row
        for table in tables
        if table.part == part and section in (None, table.section)
        for row in table.rows
        if column in row
    ]
