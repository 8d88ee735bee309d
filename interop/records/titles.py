"""What the words in a plain record say of its columns."""

from __future__ import annotations

import re

from fivestep_core.errors import InputError
from interop.records.text import numbers_in, require_acceleration
from interop.units import is_unit

_TITLE = re.compile(r"[^\s\[(]+(?:\s*[\[(][^\])]*[\])])?")
_SPECTRAL = re.compile(
    r"(?i)\W*(?:per(?:iodo?)?|freq\w*|p?s[adv]|fourier|(?:pseudo|spectral|response)[- ]?\w*)\b"
)
_SPECTRAL_AXIS = re.compile(r"(?i)\W*(?:per(?:iodo?)?|freq\w*)\.?\s*[\[(]\s*(?:s|sec|hz)\s*[\])]")
_SPECTRUM = "it holds a spectrum, not an acceleration history. A spectrum goes under [spectrum]."
_MOST_BLOCKS = 12


def column_titles(line: str, width: int) -> list[str]:
    """The titles of `width` columns, or none if the line above the data is not such a row."""
    line = line.strip().lstrip("#%!").replace('"', "").strip()
    readings = [line.split(separator) for separator in ";\t,"]
    readings += [re.split(r"\s{2,}", line), _TITLE.findall(line)]
    for reading in readings:
        titles = [title.strip() for title in reading if title.strip()]
        if len(titles) == width and not any(re.search(r"[:=]", title) for title in titles):
            return titles
    return []


def with_units_in_titles(header: list[str]) -> list[str]:
    """A header whose last line holds only units, with those moved into the titles above it."""
    *above, last = [line for line in header if line.strip()] or [""]
    fields = re.split(r"\s*[;\t,]\s*|\s+", last.strip().lstrip("#%!").replace('"', "").strip())
    units = [field.strip("[]()") for field in fields if field]
    is_row_of_units = all(unit == "-" or is_unit(unit) for unit in units)
    if not (is_row_of_units and any(unit_in_title(f"[{unit}]") for unit in units)):
        return header
    if titles := column_titles("".join(above[-1:]), len(units)):
        above.pop()
    titles = titles or ["time" if is_unit(unit, "time") else "data" for unit in units]
    joined = (f"{title} [{unit}]" for title, unit in zip(titles, units, strict=True))
    return [*above, ";".join(joined)]


def require_history(header: str, titles: list[str], never_negative: bool) -> None:
    """Raise an `InputError` if a file's words show that it is no history of acceleration.

    Args:
        header: The text above the data.
        titles: The titles of its columns, if it has any.
        never_negative: Whether all its numbers are zero or more, as a spectrum's are.
    """
    last_line = header.strip().rpartition("\n")[2]
    spectral = any(map(_SPECTRAL.match, titles)) or re.search(r"(?i)spectr|espectro", header)
    if _SPECTRAL_AXIS.match(last_line) or (spectral and never_negative):
        raise InputError(_SPECTRUM)
    require_acceleration(header)
    if re.match(r"(?i)\W*(time|t)\b", last_line) and len(titles) <= 2:
        require_acceleration(last_line)


def unit_in_title(title: str) -> str | None:
    """The unit in a column's title, if it is one of length, velocity or acceleration."""
    found = re.search(r"[\[(]\s*([^\])]{1,20}?)\s*[\])]", title)
    kinds = ("acceleration", "velocity", "length")
    return found[1] if found and any(is_unit(found[1], kind) for kind in kinds) else None


def _is_word(field: str) -> bool:
    return numbers_in(field) is None and not re.fullmatch(r"(?i)\W*(nan|inf|n/a)\W*", field)


def _word_columns(fields: list[str]) -> list[int]:
    return [at for at, field in enumerate(fields) if _is_word(field)]


def without_text_columns(lines: list[str]) -> list[str]:
    """The lines less any column that holds words all the way down, such as a station's name."""
    filled = [line for line in lines if line.strip()]
    sample = filled[len(filled) // 2 :][:20]
    if len(sample) < 2:
        return lines
    separator = next((mark for mark in ";\t," if all(mark in line for line in sample)), None)
    width = len(sample[0].split(separator))
    words = _word_columns(sample[0].split(separator))

    def is_data(line: str) -> bool:
        fields = line.split(separator)
        return len(fields) == width and _word_columns(fields) == words

    if not 0 < len(words) < width or not all(map(is_data, sample)):
        return lines
    rows = [at for at, line in enumerate(lines) if is_data(line)]
    labels = {tuple(lines[at].split(separator)[column].strip() for column in words) for at in rows}
    if 1 < len(labels) <= min(_MOST_BLOCKS, len(rows) // 2):
        raise InputError(
            f"its text column {words[0] + 1} has {len(labels)} different labels, so it may hold "
            "several records. Keep one to a file, or remove the column."
        )
    title = rows[0] - 1
    if title >= 0 and len(lines[title].split(separator)) == width:
        rows.append(title)
    kept = list(lines)
    for at in rows:
        fields = enumerate(lines[at].split(separator))
        kept[at] = (separator or " ").join(field for place, field in fields if place not in words)
    return kept
