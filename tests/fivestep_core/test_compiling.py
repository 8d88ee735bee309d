"""Compiled code is kept between runs, and never outlives the source that it was made from."""

import json
import os
import subprocess
import sys

import pytest

from fivestep_core.source_digest import source_digest
from tests.helpers.reference import ROOT

SOURCES = {
    "__init__": "",
    "constants": "GAIN = 2.0\n",
    "unrelated": "NAME = 'a'\n",
    "spring": """
from fivestep_core.compiling import inlined
from toy.constants import GAIN

@inlined
def force(stroke):
    return GAIN * stroke + 1.0
""",
    "loop": """
from fivestep_core.compiling import compiled
from toy import spring

@compiled
def total(stroke):
    return 10.0 * spring.force(stroke)
""",
}
RUN = "from toy.loop import total; print([total(3.0), sum(total.stats.cache_hits.values())])"
# A small file such as an index still fits, and machine code does not.
FILL_DISK = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (3000, 3000)); "
COMPILED, LOADED = 0, 1


class Toy:
    """A package whose `total(3)` is 10 (2 x 3 + 1) = 70."""

    def __init__(self, folder):
        self.folder, self.cache = folder / "toy", folder / "cache"
        self.folder.mkdir()
        for name, source in SOURCES.items():
            (self.folder / f"{name}.py").write_text(source)

    def edit(self, name, old, new):
        """Change a file, but neither its size nor its time."""
        path = self.folder / f"{name}.py"
        before = path.stat()
        path.write_text(path.read_text().replace(old, new))
        os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))
        assert path.stat().st_size == before.st_size

    def run(self, first="", **environment):
        """In a new process: the result, and whether the code was COMPILED or LOADED."""
        environment.update(PYTHONPATH=str(ROOT), NUMBA_CACHE_DIR=str(self.cache))
        done = subprocess.run(
            [sys.executable, "-B", "-c", first + RUN],  # Python's own cache would miss `edit`
            cwd=self.folder.parent,
            env=os.environ | environment,
            capture_output=True,
            text=True,
            check=False,
        )
        assert (done.returncode, done.stderr) == (0, "")
        return tuple(json.loads(done.stdout))

    def files(self):
        return {path for path in self.cache.rglob("*") if path.is_file()}


@pytest.fixture
def toy(tmp_path):
    return Toy(tmp_path)


def test_the_code_is_kept_while_nothing_that_it_imports_changes(toy):
    assert toy.run() == (70, COMPILED)
    toy.edit("unrelated", "'a'", "'b'")
    assert toy.run() == (70, LOADED)


@pytest.mark.parametrize(
    ("edit", "expected"),
    [(("spring", "+ 1.0", "- 1.0"), 50), (("constants", "2.0", "4.0"), 130)],
    ids=["callee", "constant"],
)
def test_a_change_in_another_file_is_run_and_replaces_the_old_code(toy, edit, expected):
    toy.run()
    old_files = toy.files()
    toy.edit(*edit)
    assert toy.run() == (expected, COMPILED)
    assert len(toy.files()) == 2
    assert not toy.files() & old_files
    assert toy.run() == (expected, LOADED)


def test_the_files_of_numbas_own_cache_are_removed(toy):
    toy.run("import numba, toy.loop; numba.njit(cache=True)(toy.loop.total.py_func)(3.0); ")
    assert [path.suffix for path in toy.files()] == [".nbc", ".nbc"]


@pytest.mark.skipif(sys.platform == "win32", reason="Windows cannot limit the size of a file")
def test_an_upgrade_on_a_full_disk_runs_the_new_code_then_and_later(toy):
    toy.run()
    toy.edit("constants", "2.0", "4.0")
    assert toy.run(FILL_DISK) == (130, COMPILED)
    assert toy.files() == set()
    assert toy.run() == (130, COMPILED)


def test_a_run_needs_no_writable_folder(toy):
    # A file in the place of each folder stops even an administrator from writing there.
    toy.cache.touch()
    (toy.folder / "__pycache__").touch()
    assert toy.run(HOME=str(toy.cache), XDG_CACHE_HOME=str(toy.cache)) == (70, COMPILED)


@pytest.mark.parametrize(
    "damage",
    [
        lambda content: b"",
        lambda content: content[: len(content) // 2],
        lambda content: content[:1000] + b"\xff" * 200 + content[1200:],
    ],
    ids=["empty", "cut short", "overwritten"],
)
def test_a_damaged_file_is_replaced(toy, damage):
    toy.run()
    for path in toy.files():
        path.write_bytes(damage(path.read_bytes()))
    assert toy.run() == (70, COMPILED)
    assert toy.run() == (70, LOADED)


@pytest.mark.parametrize(
    ("statement", "is_followed"),
    [
        ("import toy.constants", True),
        ("import math, toy.constants as values", True),
        ("from . import constants", True),
        ("from .constants import *", True),
        ("from toy import (\n    unrelated,  # (not this)\n    constants as values,\n)", True),
        ("from toy import unrelated, \\\n    constants", True),
        ("def later():\n    from toy.constants import GAIN", True),
        ("from toy import loop, spring", True),
        ("from toy import unrelated  # and not constants", False),
        ('"""Write\nfrom ... import constants\n"""', False),
    ],
)
def test_each_form_of_import_is_followed(tmp_path_factory, statement, is_followed):
    digests = set()
    for gain in ("2.0", "4.0"):
        toy = Toy(tmp_path_factory.mktemp("imports"))
        toy.edit("constants", "2.0", gain)
        (toy.folder / "loop.py").write_text(statement)
        digests.add(source_digest(toy.folder / "loop.py", "toy"))
    assert len(digests) == (2 if is_followed else 1)
