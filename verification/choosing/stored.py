"""The results of a verification, as results.json of this release or an earlier one holds them."""

from __future__ import annotations

import json
import math
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from fivestep_core.errors import InputError
from interop.files import read_text
from verification.step5.json_entries import FORMAT
from verification.step5.verification import Verification

ResultsSource = Verification | str | Path
Entry = dict[str, Any]

_FILE = "results.json"
_UNNAMED_LEVEL = "design"
_DAMAGE = (LookupError, TypeError, ValueError, AttributeError, ArithmeticError, StopIteration)


@dataclass(frozen=True)
class StoredResults:
    """The content of a results.json, with its path unless it comes from a `Verification`."""

    document: Entry
    path: Path | None = None

    @contextmanager
    def reading(self) -> Iterator[Entry]:
        """Gives the document. Inside the block, a missing or wrong entry is an `InputError`."""
        try:
            yield self.document
        except _DAMAGE as error:
            if self.path is None or isinstance(error, InputError):
                raise
            cause = f"it has no entry {error}" if isinstance(error, KeyError) else str(error)
            raise InputError(
                f"{self.path}: is damaged ({cause or 'an entry is empty'}). Run `fivestep verify` "
                "to write it again."
            ) from None

    @property
    def levels(self) -> dict[str, Entry]:
        """The entries that hold each level's `directions` and `checks`, by name.

        The design level is first.
        """
        others = self.document.get("levels") or {}
        name = self.document.get("design_level") or _UNNAMED_LEVEL
        return {f"{name} (main)" if name in others else str(name): self.document, **others}


def number(value: object) -> float:
    """A stored value that must be a finite number."""
    if isinstance(value, bool) or not isinstance(value, int | float) or not math.isfinite(value):
        raise TypeError(f"{str(value)[:40]} stands in place of a number")
    return value


def _results_file(path: Path) -> Path:
    if not path.is_dir():
        return path
    for file in (path / _FILE, path / "results" / _FILE):
        if file.exists():
            return file
    raise InputError(f"{path}: holds no {_FILE}. Run `fivestep verify` first.")


def stored_results(source: ResultsSource) -> StoredResults:
    """The results in a `Verification`, a results.json, its folder, or the project's folder."""
    if isinstance(source, Verification):
        return StoredResults(source.to_dict())
    if not isinstance(source, str | Path):
        raise InputError(f"results are a Verification or a path, not a {type(source).__name__}.")
    path = _results_file(Path(source))
    wanted = f"Give the {_FILE} that `fivestep verify` writes, or its folder."
    text = read_text(path).content
    try:
        document = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path}: is not JSON, or is damaged ({error}). {wanted}") from None
    keys = {"format", "title", "passed", "checks", "schedule", "directions"}
    if not (isinstance(document, dict) and keys <= document.keys()):
        raise InputError(f"{path}: does not hold the results of a verification. {wanted}")
    if document["format"] != FORMAT:
        raise InputError(
            f"{path}: has format {json.dumps(document['format'])[:20]}, and this release reads "
            f"format {FORMAT}. Upgrade fivestep, or run `fivestep verify` again."
        )
    return StoredResults(document, path)


def _name_parts(results: StoredResults) -> list[str]:
    """What a design may be called by, the most telling part last."""
    if results.path is None:
        return [str(results.document["title"])]
    path = results.path.absolute()
    parts = list(path.parent.resolve().parts[1:])
    if path.name != _FILE:
        return [*parts, path.stem]
    return (parts[:-1] if parts[1:] and parts[-1] == "results" else parts) or [path.stem]


def design_names(many: Sequence[StoredResults]) -> list[str]:
    """A distinct name for each: its folder, with as many of those above as tell it apart."""
    parts = list(map(_name_parts, many))

    def shortest(own: list[str]) -> str:
        others = [other for other in parts if other != own]
        depths = range(1, len(own))
        depth = next((n for n in depths if all(o[-n:] != own[-n:] for o in others)), len(own))
        return "/".join(own[-depth:])

    names = list(map(shortest, parts))
    counts = Counter(names)
    return [f"{name} ({n})" if counts[name] > 1 else name for n, name in enumerate(names, 1)]
