import json
import shutil
import subprocess
import sys

import pytest
from hypothesis import HealthCheck, settings

from tests.helpers.reference import SCHOOL

pytest.register_assert_rewrite("tests.helpers.engine_agreement", "tests.helpers.scripts")

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture
def school(tmp_path):
    """A copy of the school sample that a test may change."""
    ignore = shutil.ignore_patterns("results")
    return shutil.copytree(SCHOOL, tmp_path / "school", ignore=ignore)


@pytest.fixture
def cli(tmp_path):
    """Runs the real command in a scratch folder, and checks its exit code."""

    def run(*args, code=0):
        command = [sys.executable, "-m", "fivestep", *map(str, args)]
        done = subprocess.run(
            command, cwd=tmp_path, capture_output=True, text=True, errors="replace", check=False
        )
        assert done.returncode == code, done.stderr
        assert "Traceback" not in done.stderr
        done.json = json.loads(done.stdout) if "--json" in args and code < 2 else None
        return done

    return run
