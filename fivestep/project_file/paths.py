"""Paths and patterns as a project file gives them."""

from __future__ import annotations

import glob
import os
from pathlib import Path

from fivestep_core.errors import InputError
from interop.files import find_ignoring_case, missing_file


def resolve(folder: Path, written: str) -> Path:
    """The file that a project's path names. The path may have been written on Windows."""
    if (
        "\0" in written
        or len(written) > 1000
        or max(map(len, Path(written).parts), default=0) > 250
    ):
        raise InputError(f"{written[:40]!r} is not a usable path.")
    path = folder / os.path.expanduser(written.strip().replace("\\", "/"))  # noqa: PTH111
    return find_ignoring_case(path.parent, path.name) or path


def matching_files(folder: Path, written: str) -> list[Path]:
    """The path that a project gives, or the files that match it as a pattern."""
    if (path := resolve(folder, written)).exists():
        return [path]
    if not any(sign in written for sign in "*?["):
        raise missing_file(path)
    pattern = written.replace("\\", "/")
    if "[" not in pattern:  # match in any letter case, as Windows does
        stem, _, name = pattern.rpartition("/")
        name = "".join(f"[{c.lower()}{c.upper()}]" if c.isalpha() else c for c in name)
        pattern = f"{stem}/{name}" if stem else name
    found = [folder / name for name in sorted(glob.glob(pattern, root_dir=folder))]  # noqa: PTH207
    if not (files := [path for path in found if path.is_file()]):
        raise InputError(f'no file in {folder} matches "{written}".')
    return files
