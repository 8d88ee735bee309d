"""A copy of a script's surroundings, so that the script never changes its user's files."""

from __future__ import annotations

import os
import shutil
import sys
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

# So much of a script's folder is copied before it starts. The rest follows when it is opened.
_MOST_FILES, _MOST_BYTES = 2000, 200_000_000
_NOT_THE_USERS = ("__pycache__", "node_modules", "site-packages")
_CACHES = (*_NOT_THE_USERS, "AppData", "Caches", "nul")


def _files_nearest_first(folder: Path, scratch: Path) -> Iterator[Path]:
    folders = [folder]
    for within in folders:
        yield within
        with suppress(OSError):
            for entry in sorted(within.iterdir()):
                if entry.is_file():
                    yield entry
                elif entry.is_dir() and not (
                    entry.is_symlink()
                    or entry == scratch
                    or entry.name.startswith(".")
                    or entry.name in _NOT_THE_USERS
                ):
                    folders.append(entry)


def _in_any_case(path: Path) -> Path | None:
    """The existing path with this spelling in any letter case, as on Windows."""
    if path.exists():
        return path
    if path.parent == path or (folder := _in_any_case(path.parent)) is None:
        return None
    with suppress(OSError):
        for entry in sorted(folder.iterdir()):
            if entry.name.casefold() == path.name.casefold():
                return entry
    return None


class ScratchCopy:
    """A file system in which each path has a copy under `root`, so that `..` still leads somewhere.

    Args:
        root: An empty folder.
        folder: The script's own folder.

    Attributes:
        read: The user's files that the script has opened.
    """

    def __init__(self, root: Path, folder: Path) -> None:
        self._root, self._folder = root.resolve(), folder.resolve()
        self._anchor = Path(self._folder.anchor)
        self._files = self._root / "files"
        self._seen: set[Path] = set()
        self.read: set[Path] = set()
        self.start = self.copy_of(self._folder)

    def copy_of(self, path: Path) -> Path:
        """Where the copy of one of the user's paths is, or would be."""
        return self._files / path.relative_to(path.anchor)

    def original_of(self, path: Path) -> Path | None:
        """The user's path that a path in the copy stands for."""
        is_copy = path.is_relative_to(self._files)
        return self._anchor / path.relative_to(self._files) if is_copy else None

    def shown(self, file: str) -> str:
        """The name that its user knows a file by."""
        path = self.original_of(Path(os.path.abspath(file))) or Path(file)  # noqa: PTH100
        return str(path.relative_to(self._folder) if path.is_relative_to(self._folder) else path)

    def in_users_words(self, message: str) -> str:
        """A message with the user's paths in place of those of the copy."""
        return message.replace(f"{self.start}{os.sep}", "").replace(str(self._files), "")

    def fill(self, folder: Path | None = None) -> None:
        """Copy one of the user's folders, by default the script's, as far as the limits allow."""
        left = _MOST_BYTES
        entries = _files_nearest_first(folder or self._folder, self._root)
        for _, entry in zip(range(_MOST_FILES), entries, strict=False):
            with suppress(OSError):
                if entry.is_dir():
                    self.copy_of(entry).mkdir(parents=True, exist_ok=True)
                elif (size := entry.stat().st_size) < left and not self.copy_of(entry).exists():
                    shutil.copyfile(entry, self.copy_of(entry))
                    left -= size

    def is_users(self, path: Path) -> bool:
        """Whether a path is among the files that must stay as they are."""
        others = (str(self._root), sys.prefix, sys.base_prefix, "/dev")
        if any(path.is_relative_to(folder) for folder in others):
            return False
        own = path.relative_to(self._folder) if path.is_relative_to(self._folder) else path
        # Libraries keep their caches in these.
        return not any(part.startswith(".") or part in _CACHES for part in own.parts)

    def local(self, name: str, may_change: bool = False) -> Path:
        """The path to use for a name in the script. The user's file is first copied there.

        A file outside the script's folder is used where it is, until the script `may_change` it.
        """
        path = Path(os.path.abspath(name))  # noqa: PTH100  # the copy has no links to resolve
        copy = self.copy_of(path)
        is_copied = may_change or path.is_relative_to(self._folder) or copy in self._seen
        path = copy if is_copied and self.is_users(path) else path
        if (wanted := self.original_of(path)) is None or path in self._seen:
            return path
        self._seen.add(path)  # once only: the script may delete its copy
        original = _in_any_case(wanted)
        if original is not None and original.is_dir():
            path.mkdir(parents=True, exist_ok=True)
        elif _in_any_case(wanted.parent):
            path.parent.mkdir(parents=True, exist_ok=True)
        if original is not None and original.is_file():
            self.read.add(original)
            if not path.exists():
                shutil.copyfile(original, path)
        return path
