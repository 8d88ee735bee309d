"""A hash of a source file and of all our own source that it imports, directly or not."""

from __future__ import annotations

import hashlib
import re
from collections.abc import Iterator
from functools import cache
from importlib.util import resolve_name
from pathlib import Path

# Other packages may be installed in the same folder, so ours are told by name.
_OUR_PACKAGES = ("fivestep", "fivestep_core", "verification", "builders", "interop")
# `ast` would take ten times as long. A match in a docstring can only add a file, which is harmless.
_IMPORT = re.compile(r"\n[ \t]*(?:from +([\w.]+) +)?import\b *(\([^)]*|.*)")
_COMMENT_OR_LINE_BREAK = re.compile(r"#.*|\\\r?\n")


def _imported_modules(source: str, package: str) -> Iterator[str]:
    """Every name that may be an imported module. In `from a import b`, both a and a.b may be."""
    for origin, names in _IMPORT.findall("\n" + _COMMENT_OR_LINE_BREAK.sub(" ", source)):
        if origin:
            try:
                parent = resolve_name(origin, package)
            except ImportError:  # such as "from ... import" in a docstring
                continue
            yield parent
            yield from (f"{parent}.{name}" for name in re.findall(r"\w+", names))
        else:
            for name in re.findall(r"[\w.]+", names):
                yield from (name.rsplit(".", depth)[0] for depth in range(name.count(".") + 1))


@cache
def _source_file(root: Path, module: str) -> Path | None:
    stem = root.joinpath(*module.split("."))
    return next(filter(Path.is_file, (stem / "__init__.py", stem.with_suffix(".py"))), None)


@cache
def _read(root: Path, path: Path) -> tuple[bytes, frozenset[Path]]:
    """The hash of one file, and the files of our own that it imports."""
    source = path.read_bytes()
    folders = path.relative_to(root).parts[:-1]
    packages = {*_OUR_PACKAGES, *folders[:1]}
    modules = _imported_modules(source.decode(errors="replace"), ".".join(folders))
    files = (_source_file(root, name) for name in modules if name.partition(".")[0] in packages)
    return hashlib.sha256(source).digest(), frozenset(filter(None, files))


@cache
def source_digest(path: Path, package: str) -> bytes:
    """A hash that changes with this file, and with any file of ours that its imports reach.

    Args:
        path: The source file of a module.
        package: The package that holds the module, such as "verification.analysis", or "".

    Raises:
        OSError: If a source file cannot be read.
    """
    root = path.parents[package.count(".") + 1 if package else 0]
    hashes: dict[Path, bytes] = {}
    waiting = [path]
    while waiting:
        if (file := waiting.pop()) not in hashes:
            hashes[file], imported = _read(root, file)
            waiting += imported
    return hashlib.sha256(b"".join(hashes[file] for file in sorted(hashes, key=str))).digest()
