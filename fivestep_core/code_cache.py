"""Keeps a function's machine code on disk, under a hash of all the source that it is made from.

Numba's own cache notices a change only in the function's own file. It also writes its index before
the code, so on a full disk a new index can point at old code. Here there is no index: the name of
each file says what it holds.
"""

from __future__ import annotations

import hashlib
import pickle
import sys
import uuid
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

import numba
from numba.core import caching, serialize

from fivestep_core.source_digest import source_digest

# Each version of Python keeps its own files.
_PYTHON = f"py{sys.version_info.major}{sys.version_info.minor}"
_CHECKSUM_BYTES = hashlib.sha256().digest_size
# Only some versions of Numba have types, and those leave out these two.
_NumbaCache: Any = caching.FunctionCache
_dumps: Any = serialize.dumps


def _short_hash(content: object) -> str:
    return hashlib.sha256(repr(content).encode()).hexdigest()[:16]


class _CodeFiles:
    """The files of one function. Numba's `key` is the types of the arguments and the processor."""

    def __init__(self, folder: Path, function_name: str, version: str) -> None:
        self._folder = folder
        self._any_version = f"{function_name}-*.{_PYTHON}.*"  # Numba's own files match it too
        self._prefix = f"{function_name}-{version}."

    def _path(self, key: object) -> Path:
        return self._folder / f"{self._prefix}{_PYTHON}.{_short_hash(key)}.nbc"

    def load(self, key: object) -> object:
        """The stored code, or None if it is missing or damaged."""
        try:
            content = self._path(key).read_bytes()
        except OSError:
            return None
        checksum, body = content[:_CHECKSUM_BYTES], content[_CHECKSUM_BYTES:]
        if hashlib.sha256(body).digest() != checksum:
            return None  # damaged machine code could crash the process
        stored_key, code = pickle.loads(body)
        return code if stored_key == key else None

    def save(self, key: object, code: object) -> None:
        """Remove the function's older files, and write this one whole or not at all."""
        for path in self._folder.glob(self._any_version):
            if not path.name.startswith(self._prefix):
                with suppress(OSError):
                    path.unlink()
        body = _dumps((key, code))
        draft = self._path(key).with_suffix(f".{uuid.uuid4().hex[:8]}.tmp")
        try:
            draft.write_bytes(hashlib.sha256(body).digest() + body)
            draft.replace(self._path(key))
        finally:
            draft.unlink(missing_ok=True)

    def flush(self) -> None:
        """Remove all the function's files. Numba asks for this before it recompiles."""
        for path in self._folder.glob(self._any_version):
            with suppress(OSError):
                path.unlink()


class CodeCache(_NumbaCache):  # type: ignore[misc]
    """The cache of one compiled function, in the folder that Numba chooses.

    Raises:
        RuntimeError: If no folder is writable.
        OSError: If the function's source cannot be read.
    """

    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)
        source = Path(function.__code__.co_filename).absolute()
        # The source is read now, as it is imported: an upgrade may replace it during a run.
        digest = source_digest(source, function.__globals__.get("__package__") or "")
        name = f"{source.stem}.{function.__name__}"
        version = _short_hash((digest, numba.__version__))
        self._cache_file = _CodeFiles(Path(self.cache_path), name, version)

    def save_overload(self, sig: Any, data: Any) -> None:
        """Keep newly compiled code for the next run, unless the disk is full or read-only."""
        with suppress(OSError):
            super().save_overload(sig, data)
