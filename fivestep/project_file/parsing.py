"""From the text of a project file to checked tables, with messages that name the key."""

from __future__ import annotations

import re
import tomllib
import typing
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError

from fivestep.project_file.schema import ProjectFile, UnitsTable
from fivestep_core.errors import InputError, nearest
from interop.files import read_text
from interop.units import DeclaredUnits

_Table = TypeVar("_Table", bound=BaseModel)
_SYNONYMS = {
    "stories": "storeys",
    "story": "storey",
    "motion": "motions",
    "target": "targets",
    "tune": "tuning",
}
_USER_NAMED = ("layers", "levels")  # tables whose own keys are the user's labels
_PATH_IN_QUOTES = re.compile(r'(?<!["\\])"([^"\n\']*\\[^"\n\']*)"')


def _syntax_hint(line: str) -> str:
    if re.search(r"=\s*\d+,\d", line):
        return " Write decimals with a point."
    if re.search(r"=\s*(True|False|TRUE|FALSE)\b", line):
        return " Write true and false in lower case."
    if re.search(r"[“”‘’]", line):
        return ' Use straight quotes (").'
    if re.search(r"=\s*(?:[A-Za-z]|[\d.]+\s*[A-Za-z%])", line):
        return ' Put text, and a number with its unit, in quotes, as in "1010 t".'
    return ""


def _toml(content: str) -> dict[str, Any]:
    # In "records\new.at2" a Windows user means a folder, and not a line break.
    def literal(match: re.Match[str]) -> str:
        escaped = "\\\\" in match[1] or re.search(r"\\u[0-9a-fA-F]{4}", match[1])
        return match[0] if escaped else f"'{match[1]}'"

    lines = [
        line if '\\"' in line else _PATH_IN_QUOTES.sub(literal, line)
        for line in content.split("\n")
    ]
    try:
        return tomllib.loads("\n".join(lines).replace("\u00a0", " "))
    except (ValueError, RecursionError) as error:
        number = re.search(r"at line (\d+)", str(error))
        line = lines[int(number[1]) - 1].strip()[:80] if number else ""
        raise InputError(
            f"is not valid TOML: {error}. {line and f'`{line}`.'}{_syntax_hint(line)}"
        ) from None


def _plain_keys(value: Any, keep: bool = False) -> Any:
    if isinstance(value, list):
        return [_plain_keys(item) for item in value]
    if not isinstance(value, dict):
        return value
    plain = {}
    for key, item in value.items():
        name = key if keep else re.sub(r"[ -]", "_", key.strip().lower())
        name = name if keep else _SYNONYMS.get(name, name)
        if name in plain:
            raise InputError(f'the key "{name}" is given twice.')
        plain[name] = _plain_keys(item, keep=not keep and name in _USER_NAMED)
    return plain


def _models_in(annotation: Any) -> Iterator[type[BaseModel]]:
    plain_class = typing.get_origin(annotation) is None and isinstance(annotation, type)
    if plain_class and issubclass(annotation, BaseModel):
        yield annotation
    for argument in typing.get_args(annotation):
        yield from _models_in(argument)


def _unknown_key(model: type[BaseModel], place: Sequence[int | str]) -> str:
    key = str(place[-1])
    for step in place[:-1]:
        if isinstance(step, str) and step in model.model_fields:
            model = next(_models_in(model.model_fields[step].annotation), model)
    for table, field in ProjectFile.model_fields.items():
        elsewhere = any(key in other.model_fields for other in _models_in(field.annotation))
        if elsewhere and not nearest(key, model.model_fields):
            return f"this key belongs under [{table}]."
    hint = nearest(key, model.model_fields) or f" (known: {', '.join(model.model_fields)})"
    return f"this key is not known{hint}."


def checked(model: type[_Table], data: Any, units: DeclaredUnits, *within: str) -> _Table:
    """`data` as a checked table. `within` is the path of keys to it, for messages."""
    try:
        return model.model_validate(data, context={"units": units})
    except ValidationError as failure:
        problems = []
        for error in failure.errors():
            steps = [f"item {s + 1}" if isinstance(s, int) else s for s in (*within, *error["loc"])]
            place = " ".join([f"[{steps[0]}]", *steps[1:]]) if steps else "the file"
            if error["type"] == "extra_forbidden":
                cause = _unknown_key(model, error["loc"])
            elif error["type"] == "missing":
                cause = "this is missing."
            elif error["type"] == "value_error":
                cause = error["msg"].removeprefix("Value error, ").rstrip(".") + "."
            else:
                cause = f"{error['msg'].replace('Input', 'the value')}, not {error['input']!r:.60}."
            problems.append(f"{place}: {cause}")
        raise InputError(*problems) from None


def parse_project_file(path: Path) -> tuple[ProjectFile, DeclaredUnits]:
    """A project file's tables, and the units that it declares."""
    content = read_text(path).content
    try:
        data = _plain_keys(_toml(content))
        declared = checked(UnitsTable, data.get("units", {}), DeclaredUnits(), "units")
        try:
            units = DeclaredUnits(**declared.model_dump())
        except InputError as error:
            raise error.within("[units]") from None
        return checked(ProjectFile, data, units), units
    except InputError as error:
        raise error.within(path.name) from None
