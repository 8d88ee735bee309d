"""The blocks that reports and the terminal are made of, and their rendering as one HTML file."""

from __future__ import annotations

import datetime
import itertools
import re
import string
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

if TYPE_CHECKING:
    from interop.display import Display
    from verification.table import Table

NOT_CHECKED = "not checked"
# The style of a table's cell that holds one of these words.
_OUTCOMES = {"pass": "pass", "met": "met", "FAIL": "fail", "not met": "fail", NOT_CHECKED: "open"}


@dataclass(frozen=True)
class Heading:
    """A title: level 2 starts a numbered part, and level 3 a section within it.

    A section with a `bookmark` is listed under that name at the top of the contents.
    """

    text: str
    level: int = 2
    is_appendix: bool = False
    bookmark: str = ""


@dataclass(frozen=True)
class Contents:
    """A link to the verdict, each bookmark and each part. On screen it is always in reach."""


@dataclass(frozen=True)
class Text:
    """A paragraph. One that `is_caution` says what was not checked, and is drawn in a box."""

    text: str
    is_caution: bool = False


@dataclass(frozen=True)
class Link:
    """A link to another file in the same folder."""

    text: str
    file: str


@dataclass(frozen=True)
class Banner:
    """A verdict in a word or two, with a sentence of detail."""

    text: str
    detail: str
    tone: Literal["pass", "fail", "plain"]


@dataclass(frozen=True)
class Bullets:
    """A list, which may be marked as one of warnings."""

    items: Sequence[str]
    warning: bool = False


@dataclass(frozen=True)
class ReportTable:
    """The first `labels` columns are text; the others are numbers, already formatted.

    The cells in bold are `marked`, each by its row and its column from zero.
    """

    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    caption: str = ""
    labels: int = 1
    marked: Collection[tuple[int, int]] = ()

    @classmethod
    def of(
        cls,
        table: Table,
        rows: Iterable[object],
        display: Display,
        caption: str = "",
        labels: int = 1,
    ) -> ReportTable:
        """These rows of a declared table, in display units."""
        return cls(*table.texts(rows, display), caption, labels)


@dataclass(frozen=True)
class Picture:
    """A figure with its caption."""

    svg: bytes
    caption: str


ReportBlock = Heading | Contents | Text | Link | Banner | Bullets | ReportTable | Picture


_SYMBOL = re.compile(
    r"(?<![\w.-])([ckmvntβ]|[STCBDQV]|Ω|μ|ζ)_(E|N?L|max|eq|eff|e|V|H|DS|D1|S|G|CE|d|0|1|min|y)\b"
)
_POWER = re.compile(r"(?<=[\d)|>])\^(\([^()]*\)|α|[\d.]+)")


def _typeset(value: object) -> object:
    """Escape a text, then lower the subscripts and raise the powers of our own symbols."""
    from markupsafe import Markup, escape

    # As a plain str: Markup would escape the tags that are spliced in.
    lowered = _SYMBOL.sub(r"\1<sub>\2</sub>", str(escape(value)))
    return Markup(_POWER.sub(r"<sup>\1</sup>", lowered))


def _stressed(text: str) -> object:
    """Typeset a caution, with the words that say what is left open in bold."""
    from markupsafe import Markup

    return Markup(re.sub(r"((?:\d+ )?[Nn]ot checked)", r"<strong>\1</strong>", str(_typeset(text))))


def subtitle(subject: str) -> str:
    """The subject of a report, with the program's version and today's date."""
    from importlib import metadata

    return f"{subject} · fivestep {metadata.version('fivestep')} · {datetime.date.today():%Y-%m-%d}"


def _render(template: str, blocks: Sequence[ReportBlock], **values: str) -> str:
    """Every text is escaped, and pictures are images, so no label can become markup."""
    import base64

    import jinja2

    loader = jinja2.PackageLoader(__package__, ".")
    environment = jinja2.Environment(
        loader=loader, autoescape=True, trim_blocks=True, lstrip_blocks=True
    )
    environment.filters["base64"] = lambda data: base64.b64encode(data).decode()
    environment.filters["typeset"] = _typeset
    environment.filters["kind"] = lambda block: type(block).__name__
    environment.filters["stressed"] = _stressed
    environment.globals |= {"outcomes": _OUTCOMES, "parts": _parts(blocks)}
    return environment.get_template(template).render(
        blocks=blocks, bookmarks=_bookmarks(blocks), **values
    )


def _bookmarks(blocks: Sequence[ReportBlock]) -> dict[int, str]:
    """The name of the verdict and of each section with a bookmark, by the place of its block."""
    names = (
        "Verdict" if isinstance(block, Banner) else isinstance(block, Heading) and block.bookmark
        for block in blocks
    )
    return {place: name for place, name in enumerate(names) if name}


def _parts(blocks: Sequence[ReportBlock]) -> dict[int, str]:
    """The number of each part, or the letter of each appendix, by the place of its heading."""
    numbers = map(str, itertools.count(1))
    letters = iter(string.ascii_uppercase)
    return {
        place: next(letters if block.is_appendix else numbers)
        for place, block in enumerate(blocks)
        if isinstance(block, Heading) and block.level == 2
    }


def render_html(title: str, subtitle: str, blocks: Sequence[ReportBlock]) -> str:
    """One page that needs no other file."""
    return _render("page.html", blocks, title=title, subtitle=subtitle)


def notebook_html(blocks: Sequence[ReportBlock]) -> str:
    """A piece of a page, with no style of its own to disturb the notebook's."""
    return _render("blocks.html", blocks)
