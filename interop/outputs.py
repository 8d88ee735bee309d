"""Writes a command's files: all or none, and never at the cost of a file of the user's.

Each folder that is written to holds a register of the files that fivestep put there, with a hash
of each. A file that is not in it, or no longer has that hash, is the user's.
"""

from __future__ import annotations

import hashlib
import itertools
import json
import os
import re
import shutil
import uuid
from collections.abc import Collection, Iterable, Mapping
from contextlib import suppress
from pathlib import Path

from fivestep_core.errors import InputError, raise_problems
from fivestep_core.notices import notify

REGISTER_NAME = ".fivestep-written"
_UNSAFE_IN_A_NAME = re.compile(r'[<>:"/\\|?*\x00-\x1f\x7f]')
_WINDOWS_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d) *(\.|$)", re.IGNORECASE)
_LONGEST_NAME = 60


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def _register(folder: Path) -> dict[str, str]:
    """The hash of each file that fivestep wrote in a folder. A damaged register lists none."""
    try:
        entries = json.loads((folder / REGISTER_NAME).read_bytes())
    except (OSError, ValueError):
        return {}
    return entries if isinstance(entries, dict) else {}


def is_own_output(path: Path) -> bool:
    """Whether fivestep wrote this file, and nobody has changed it since."""
    if (digest := _register(path.parent).get(path.name)) is None:
        return False
    try:
        return digest == _digest(path.read_bytes())
    except OSError:
        return False


def _identity(path: Path) -> tuple[int, int] | Path:
    """What is the same for every name of one file: links, and other letter cases on Windows."""
    try:
        status = path.stat()
    except OSError:
        return path.resolve()
    return (status.st_dev, status.st_ino) if status.st_ino else path.resolve()


def refuse_inputs(targets: Iterable[Path], inputs: Collection[Path]) -> None:
    """Raise an `InputError` that names each target that is one of the inputs."""
    read = {_identity(path) for path in inputs}
    raise_problems(
        f"{path}: is a file that the model or its project reads, so it is never replaced. "
        "Write somewhere else."
        for path in targets
        if _identity(path) in read
    )


def _scratch_beside(path: Path) -> Path:
    return path.with_name(f".{os.getpid()}-{uuid.uuid4().hex[:8]}.tmp")


def _free_backup_name(path: Path) -> Path:
    """It ends in .bak, so that it is read neither as a table nor by a pattern such as *.AT2."""
    numbers = itertools.chain([""], (f".{number}" for number in itertools.count(2)))
    names = (path.with_name(f"{path.name}{number}.bak") for number in numbers)
    return next(name for name in names if not os.path.lexists(name))


def _refusal(path: Path, error: OSError) -> InputError:
    advice = ""
    if isinstance(error, PermissionError):
        advice = " If it is open in Excel or another program, close it and run the command again."
    cause = error.strerror or error
    return InputError(f"{path}: cannot be written: {cause}.{advice} No file has been changed.")


def write_whole(path: Path, content: bytes) -> None:
    """Write one of fivestep's own working files, whole or not at all. It gets no backup."""
    draft = _scratch_beside(path)
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        draft.write_bytes(content)
        draft.replace(path)
    except OSError as error:
        raise _refusal(path, error) from None
    finally:
        with suppress(OSError):
            draft.unlink()


class _Replacement:
    """One file on its way into place, with a copy of what was there before."""

    def __init__(self, path: Path, content: bytes) -> None:
        self.path = path
        self.content = content
        self.draft = _scratch_beside(path)
        self.former: Path | None = None
        self.keeps_former = False
        self.is_placed = False

    def prepare(self) -> None:
        self.path.parent.mkdir(parents=True, exist_ok=True)
        if self.path.exists():
            self.path.open("ab").close()  # fails now if a spreadsheet program holds the file
            is_new = self.path.read_bytes() != self.content
            self.keeps_former = is_new and not is_own_output(self.path)
            name = _free_backup_name if self.keeps_former else _scratch_beside
            self.former = name(self.path)
            shutil.copy2(self.path, self.former)
        self.draft.write_bytes(self.content)

    def place(self) -> None:
        self.draft.replace(self.path)
        self.is_placed = True

    def undo(self) -> None:
        # If the old file cannot be put back, its copy must outlive the clean-up.
        self.keeps_former = self.is_placed
        with suppress(OSError):
            if self.is_placed and self.former is None:
                self.path.unlink()
            elif self.is_placed and self.former is not None:
                self.former.replace(self.path)

    def clean_up(self) -> None:
        for scratch in (self.draft, None if self.keeps_former else self.former):
            if scratch is not None:
                with suppress(OSError):
                    scratch.unlink()


def _replace_all(replacements: list[_Replacement]) -> None:
    path = Path()
    try:
        for stage in (_Replacement.prepare, _Replacement.place):
            for replacement in replacements:
                path = replacement.path
                stage(replacement)
    except BaseException as error:  # Ctrl-C too
        for replacement in replacements:
            replacement.undo()
        if isinstance(error, OSError):
            raise _refusal(path, error) from None
        raise
    finally:
        for replacement in replacements:
            replacement.clean_up()


def _enter_in_registers(replacements: list[_Replacement]) -> None:
    for folder in {replacement.path.parent for replacement in replacements}:
        known = _register(folder)
        entries = {name: known[name] for name in known if os.path.lexists(folder / name)}
        for replacement in replacements:
            if replacement.path.parent == folder:
                entries[replacement.path.name] = _digest(replacement.content)
        # Without its register, the worst that a folder gets is a needless backup.
        with suppress(InputError):
            write_whole(folder / REGISTER_NAME, json.dumps(entries, indent=0).encode())


def write_files(files: Mapping[Path, str | bytes], inputs: Collection[Path] = ()) -> None:
    """Write all the files or none. One of the user's is first copied to NAME.bak, with a notice.

    Args:
        files: The content of each. Text is written as UTF-8.
        inputs: The files that the command's model or project reads. To write one is an error.
    """
    refuse_inputs(files, inputs)
    replacements = [
        _Replacement(path, content.encode() if isinstance(content, str) else content)
        for path, content in files.items()
    ]
    _replace_all(replacements)
    _enter_in_registers(replacements)
    for replacement in replacements:
        if replacement.keeps_former:
            notify(
                f"{replacement.path} was not as fivestep wrote it, and has been replaced. "
                f"The backup is {replacement.former}."
            )


def remove_own_outputs(paths: Iterable[Path]) -> list[Path]:
    """Remove those of these files that are still as fivestep wrote them, and return the rest."""
    kept = []
    for path in paths:
        if is_own_output(path):
            with suppress(OSError):
                path.unlink()
        if path.exists():
            kept.append(path)
    return kept


def safe_names(names: Iterable[str]) -> list[str]:
    """A user's names as those of files on any system. No two are alike in any letter case."""
    taken: dict[str, str] = {}
    for name in names:
        stem = _UNSAFE_IN_A_NAME.sub("_", name)[:_LONGEST_NAME].strip(" .") or "_"
        stem = f"_{stem}" if _WINDOWS_DEVICE.match(stem) else stem
        candidates = itertools.chain([stem], (f"{stem} ({n})" for n in itertools.count(2)))
        safe = next(free for free in candidates if free.casefold() not in taken)
        taken[safe.casefold()] = safe
    return list(taken.values())


def remove_outdated(folder: Path, pattern: str, written: Collection[Path]) -> None:
    """Remove an earlier run's files that match a pattern, unless this run has `written` them too.

    One that has been edited since is the user's: it stays, and a notice names it.
    """
    earlier = [
        path
        for path in sorted(folder.glob(pattern))
        if path not in written and path.name in _register(path.parent)
    ]
    for path in remove_own_outputs(earlier):
        notify(f"{path} is from an earlier run. It has been edited, so it is left as it is.")
    for emptied in {path.parent for path in earlier} - {folder}:
        if list(emptied.iterdir()) == [emptied / REGISTER_NAME]:
            with suppress(OSError):
                (emptied / REGISTER_NAME).unlink()
                emptied.rmdir()
