"""Writes all of a command's files or none, and never destroys a file of the user's."""

from __future__ import annotations

import itertools
import os
import re
import shutil
from collections.abc import Collection, Iterable, Mapping
from contextlib import suppress
from pathlib import Path

from fivestep_core.errors import InputError, raise_problems
from fivestep_core.notices import notify
from interop.drafts import clear_drafts, draft_in
from interop.register import REGISTER_NAME, Entry, own_entry, read_register, updated_register

_UNSAFE_IN_A_NAME = re.compile(r'[<>:"/\\|?*\x00-\x1f\x7f]')
_WINDOWS_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d) *(\.|$)", re.IGNORECASE)
_LONGEST_NAME = 60


def is_own_output(path: Path, kind: str | None = None) -> bool:
    """Whether fivestep wrote this file, as this `kind` of output, and it is still unchanged."""
    entry = own_entry(path)
    return entry is not None and (kind is None or entry.kind in (kind, None))


def _identity(path: Path) -> tuple[int, int] | Path:
    """An identity that all names of one file share: links, and other letter cases on Windows."""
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


def _free_backup_name(path: Path) -> Path:
    """An unused name for a backup.

    It ends in .bak, so that it is read neither as a table nor by a pattern such as *.AT2.
    """
    numbers = itertools.chain([""], (f".{number}" for number in itertools.count(2)))
    names = (path.with_name(f"{path.name}{number}.bak") for number in numbers)
    return next(name for name in names if not os.path.lexists(name))


def _refusal(path: Path, error: OSError) -> InputError:
    advice = ""
    if isinstance(error, PermissionError):
        advice = " If it is open in Excel or another program, close it and run the command again."
    cause = error.strerror or error
    return InputError(f"{path}: cannot be written: {cause}.{advice} No file has been changed.")


def _try_writing(path: Path) -> None:
    if path.exists():
        path.open("ab").close()  # fails now if a spreadsheet program holds the file


def _check_writable(folder: Path, files: Iterable[Path]) -> None:
    existing = next(place for place in (folder, *folder.parents) if os.path.lexists(place))
    if not existing.is_dir():
        raise InputError(f"{folder}: cannot be written, since {existing} is not a folder.")
    path, trial = folder, draft_in(existing)
    try:
        trial.write_bytes(b"0")
        for path in files:
            _try_writing(path)
    except OSError as error:
        raise _refusal(path, error) from None
    finally:
        with suppress(OSError):
            trial.unlink()


def check_folder(folder: Path, kind: str, *names: str) -> None:
    """Raise an `InputError` if a command could not write its output there. Nothing is changed.

    A command calls it before a long job, so that the job's results are not lost at its end.

    Args:
        folder: The output folder, which need not exist yet.
        kind: The command whose output it is, such as "verify". An earlier run's files of this kind
            must be free to replace.
        names: The names of the files that the command is sure to write.
    """
    earlier = (name for name, entry in read_register(folder).items() if entry.kind == kind)
    _check_writable(folder, (folder / name for name in (*names, *earlier)))


def check_file(path: Path, inputs: Collection[Path] = ()) -> None:
    """Raise an `InputError` if a command could not write this one file.

    `inputs` are the files that the command reads. Nothing is changed.
    """
    refuse_inputs([path], inputs)
    _check_writable(path.parent, [path])


def write_whole(path: Path, content: bytes) -> None:
    """Write one of fivestep's own working files, whole or not at all. It gets no backup."""
    draft = draft_in(path.parent)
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

    def __init__(self, path: Path, content: bytes, kind: str, is_alone: bool) -> None:
        self.path = path
        self.content = content
        self.kind = kind
        self.is_alone = is_alone
        self.draft = draft_in(path.parent)
        self.reason_for_backup = ""
        self.former: Path | None = None
        self.keeps_former = False
        self.is_placed = False

    def _why_to_keep_former(self) -> str:
        if self.path.read_bytes() == self.content:
            return ""
        if (entry := own_entry(self.path)) is None:
            return "was not as fivestep wrote it"
        if entry.kind is None:  # only a single file has a name that the user chose
            return "may be another command's output" if self.is_alone else ""
        return "" if entry.kind == self.kind else f"was written by `{entry.kind}`"

    def prepare(self) -> None:
        self.path.parent.mkdir(parents=True, exist_ok=True)
        _try_writing(self.path)
        if self.path.exists():
            self.reason_for_backup = self._why_to_keep_former()
            self.keeps_former = bool(self.reason_for_backup)
            scratch = draft_in(self.path.parent)
            self.former = _free_backup_name(self.path) if self.keeps_former else scratch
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
        written = {
            replacement.path.name: Entry.of(replacement.content, replacement.kind)
            for replacement in replacements
            if replacement.path.parent == folder
        }
        # Without its register, the worst that a folder gets is a needless backup.
        with suppress(InputError):
            write_whole(folder / REGISTER_NAME, updated_register(folder, written))
        clear_drafts(folder)


def write_files(
    files: Mapping[Path, str | bytes],
    kind: str | Mapping[Path, str],
    inputs: Collection[Path] = (),
) -> None:
    """Write all the files or none.

    A file of the user's, or of another kind of output, is first copied to NAME.bak, with a notice.

    Args:
        files: The content of each file, by its path. Text is written as UTF-8.
        kind: The command whose output they are, such as "verify"; or the command of each file.
        inputs: The files that the command's model or project reads. To write one is an error.
    """
    refuse_inputs(files, inputs)
    replacements = [
        _Replacement(
            path,
            content.encode() if isinstance(content, str) else content,
            kind if isinstance(kind, str) else kind[path],
            is_alone=len(files) == 1,
        )
        for path, content in files.items()
    ]
    _replace_all(replacements)
    _enter_in_registers(replacements)
    for replacement in replacements:
        if replacement.keeps_former:
            notify(
                f"{replacement.path} {replacement.reason_for_backup}, and has been replaced. "
                f"The backup is {replacement.former}."
            )


def remove_own_outputs(paths: Iterable[Path], kind: str) -> list[Path]:
    """Remove those of these files that are unchanged outputs of this kind, and return the rest."""
    kept = []
    for path in paths:
        if is_own_output(path, kind):
            with suppress(OSError):
                path.unlink()
        if path.exists():
            kept.append(path)
    return kept


def safe_names(names: Iterable[str]) -> list[str]:
    """Turn a user's names into file names that suit any system, and differ in any letter case."""
    taken: dict[str, str] = {}
    for name in names:
        stem = _UNSAFE_IN_A_NAME.sub("_", name)[:_LONGEST_NAME].strip(" .") or "_"
        stem = f"_{stem}" if _WINDOWS_DEVICE.match(stem) else stem
        candidates = itertools.chain([stem], (f"{stem} ({n})" for n in itertools.count(2)))
        safe = next(free for free in candidates if free.casefold() not in taken)
        taken[safe.casefold()] = safe
    return list(taken.values())


def remove_outdated(
    folder: Path, patterns: Iterable[str], kind: str, wanted: Collection[Path]
) -> None:
    """Remove the files of an earlier run of this kind that are no longer `wanted`.

    A file that has been edited since is the user's: it stays, and a notice names it.

    Args:
        folder: The output folder.
        patterns: Where to look besides the folder itself. They also tell this kind's files among
            those of an earlier release, which recorded no kinds.
        kind: The command whose output they are, such as "verify".
        wanted: The files of this run, and its inputs.
    """
    candidates = {folder / name for name, e in read_register(folder).items() if e.kind == kind}
    for path in itertools.chain(*map(folder.glob, patterns)):
        entry = read_register(path.parent).get(path.name)
        if entry is not None and entry.kind in (kind, None):
            candidates.add(path)
    kept = {_identity(path) for path in wanted}
    earlier = sorted(path for path in candidates if _identity(path) not in kept)
    for path in remove_own_outputs(earlier, kind):
        notify(f"{path} is from an earlier run. It has been edited, so it is left as it is.")
    for emptied in {path.parent for path in earlier} - {folder}:
        if list(emptied.iterdir()) == [emptied / REGISTER_NAME]:
            with suppress(OSError):
                (emptied / REGISTER_NAME).unlink()
                emptied.rmdir()
