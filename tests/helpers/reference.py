"""Finds the public reference files, which are not part of the repository."""

import os
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
SCHOOL = ROOT / "samples" / "school"
YIELDING_SCHOOL = ROOT / "samples" / "school-yielding"


def reference(relative):
    folder = os.environ.get("FIVESTEP_REFERENCE_DATA")
    if not folder:
        pytest.skip("needs outside files: set FIVESTEP_REFERENCE_DATA to their folder")
    if not (path := Path(folder) / relative).exists():
        pytest.skip(f"needs {relative} in FIVESTEP_REFERENCE_DATA: see docs/public-files.md")
    return path
