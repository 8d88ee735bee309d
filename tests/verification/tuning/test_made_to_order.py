"""Tuning with a catalogue whose c is made to order."""

import pytest

import fivestep as fs
from tests.verification.tuning.test_tuning import plane_project


def tuned(folder, forces, k_per_force=0.0):
    rows = "".join(
        f"{force},50,{1000 + 10 * force},{k_per_force * force or ''}\n" for force in forces
    )
    (folder / "sizes.csv").write_text(f"force [kN],stroke [mm],price [EUR],k [kN/mm]\n{rows}")
    return fs.tune(plane_project(tuning=fs.TuningOptions(catalogue=folder / "sizes.csv")), jobs=1)


@pytest.mark.slow
@pytest.mark.parametrize("k_per_force", [0.0, 0.6])
def test_each_type_has_a_size_that_carries_it(tmp_path, k_per_force):
    forces = (30, 45, 60, 80, 100, 130, 160, 200, 300, 500)
    tuning = tuned(tmp_path, forces, k_per_force)
    lines = tuning.verification.schedule
    assert (tuning.objective, tuning.verification.passed) == ("price", True)
    needed = [min(f for f in forces if 1e3 * f >= line.required.force) for line in lines]
    counts = [len(line.dampers) for line in lines]
    assert tuning.price == sum(n * (1000 + 10 * f) for n, f in zip(counts, needed, strict=True))
    if k_per_force:
        assert [line.law.k for line in lines] == pytest.approx(
            [1e6 * k_per_force * f for f in needed]
        )


@pytest.mark.slow
def test_sizes_that_are_all_too_small_fail_the_check(tmp_path):
    checks = tuned(tmp_path, (10, 20)).verification.checks
    assert "catalogue_force" in [check.name for check in checks if not check.ok]
