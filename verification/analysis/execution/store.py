"""Keeps finished histories on disk, each under a hash of all that determines it."""

from __future__ import annotations

import hashlib
import json
import re
import zlib
from collections.abc import Container
from contextlib import suppress
from functools import cache
from importlib import metadata
from pathlib import Path

import numpy as np

import builders
from fivestep_core import laws
from fivestep_core.motions import excitation as sampling
from fivestep_core.motions.excitation import Excitation
from interop.drafts import clear_drafts, draft_in
from interop.outputs import write_whole
from verification.analysis.history import Collapse, Energy, History

_KEY_LENGTH = 32
_OPENING = re.compile(rb'[0-9a-f]{8}\{"step": ')


@cache
def _code_fingerprint() -> bytes:
    """Changes with the engines' source, so that no result outlives a correction to them."""
    digest = hashlib.sha256(metadata.version("openseespy").encode())
    folders = (Path(__file__).parent.parent, *(Path(p.__path__[0]) for p in (builders, laws)))
    sources = [path for folder in folders for path in sorted(folder.rglob("*.py"))]
    for path in (*sources, Path(str(sampling.__file__))):
        digest.update(path.read_bytes())
    return digest.digest()


def history_key(solver_fingerprint: str, excitation: Excitation | None = None) -> str:
    """A hash of all that determines a history. A static analysis has no `excitation`."""
    digest = hashlib.sha256(_code_fingerprint() + solver_fingerprint.encode())
    if excitation is not None:
        digest.update(repr((excitation.step, excitation.start, excitation.end)).encode())
        for channel, motion in excitation.channels:
            digest.update(repr((channel, motion.dt, len(motion.acceleration))).encode())
            digest.update(motion.acceleration.tobytes())
    return digest.hexdigest()[:_KEY_LENGTH]


class HistoryStore:
    """Histories on disk, each a checksum, a line of JSON and raw numbers. None can run code."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._claim = draft_in(folder)  # while this file exists, no other run prunes the folder

    def _stake_claim(self) -> None:
        with suppress(OSError):  # there may be no folder yet, and so nothing to protect
            self._claim.touch()

    def close(self) -> None:
        """Let other runs remove the histories that this run has used."""
        with suppress(OSError):
            self._claim.unlink()

    def save(self, key: str, history: History) -> None:
        """Write a history, whole or not at all."""
        groups = {"peaks": history.peaks, "traces": history.traces}
        header = {
            "step": history.step,
            "energy": history.energy,
            "energy_error": history.energy_error,
            "retries": history.retries,
            "collapse": history.collapse,
            "trace_stride": history.trace_stride,
            "instability": history.instability,
            "arrays": [
                (g, name, a.shape) for g, group in groups.items() for name, a in group.items()
            ],
        }
        numbers = (a.astype("<f8").tobytes() for group in groups.values() for a in group.values())
        body = b"".join([json.dumps(header).encode(), b"\n", *numbers])
        write_whole(self._folder / key, b"%08x" % zlib.crc32(body) + body)
        self._stake_claim()

    def load(self, key: str) -> History | None:
        """The stored history, or None if it is missing or damaged. It is then run again."""
        self._stake_claim()
        try:
            data = (self._folder / key).read_bytes()
        except OSError:
            return None
        if data[:8] != b"%08x" % zlib.crc32(data[8:]):
            return None
        line, _, numbers = data[8:].partition(b"\n")
        header, offset = json.loads(line), 0
        header["peaks"], header["traces"] = {}, {}
        for group, name, shape in header.pop("arrays"):
            array = np.frombuffer(numbers, "<f8", int(np.prod(shape)), offset)
            header[group][name] = array.reshape(shape)
            offset += array.nbytes
        header["energy"] = Energy(*header["energy"])
        header["collapse"] = header["collapse"] and Collapse(*header["collapse"])
        return History(**header)

    def prune(self, wanted: Container[str]) -> None:
        """Remove every stored history whose key is not wanted, and no other file.

        While another run is using the folder, all are kept.
        """
        if set(clear_drafts(self._folder)) - {self._claim}:
            return
        for path in self._folder.glob("[0-9a-f]" * _KEY_LENGTH):
            if path.name not in wanted:
                with suppress(OSError):
                    with path.open("rb") as file:
                        is_history = _OPENING.match(file.read(32))
                    if is_history:
                        path.unlink()
