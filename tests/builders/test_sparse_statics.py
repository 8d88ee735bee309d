"""Our own sparse solver, against dense algebra and against OpenSees."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import sparse

import fivestep as fs
from builders.cholesky import SparseCholesky
from tests.helpers.etabs_text import EVERYTHING, SHELL, bay
from tests.helpers.models import modes_of, runner, small_frame, small_project
from verification.step5.running.cross_check import PERIOD_TOLERANCE, period_differences


def random_stiffness(size, density, seed):
    links = sparse.random_array((size, size), density=density, rng=seed)
    return sparse.csr_array(links @ links.T + 0.1 * sparse.eye_array(size))


@pytest.mark.parametrize(("size", "density"), [(1, 1.0), (7, 0.0), (90, 0.02), (700, 0.004)])
def test_the_factorisation_solves_as_a_dense_one_does(size, density):
    random, matrix = np.random.default_rng(size), random_stiffness(size, density, size)
    load, nodes = random.standard_normal(size), random.integers(0, size // 3 + 1, size)
    exact = np.linalg.solve(matrix.toarray(), load)
    assert SparseCholesky(matrix, nodes).solve(load) == pytest.approx(exact, abs=1e-9)


def test_an_indefinite_matrix_is_refused():
    matrix = sparse.csr_array(random_stiffness(60, 0.05, 0) - sparse.eye_array(60))
    with pytest.raises(np.linalg.LinAlgError):
        SparseCholesky(matrix, np.arange(60) // 6)


def test_a_frame_that_cannot_move_at_all_hands_its_load_to_the_supports(tmp_path):
    held = "".join(f'POINTASSIGN "{n}" "Top" RESTRAINT "UX UY UZ RX RY RZ"\n' for n in "1234")
    path = bay(tmp_path, held + 'LINELOAD "B1" "Top" TYPE "UNIFF" DIR "GRAV" LC "P" FVAL 2')
    assert fs.run_case(path, "P").member_ends["B1@Top"]["m3_i"] == pytest.approx(2e3 * 6**2 / 12)


@pytest.mark.parametrize("text", [EVERYTHING, SHELL])
def test_both_engines_give_the_same_periods(tmp_path, text):
    frame = fs.read_frame(bay(tmp_path, text))
    theirs = fs.modal(frame, engine="opensees").periods[:4]
    assert fs.modal(frame).periods[:4] == pytest.approx(theirs, rel=1e-6)


def test_the_cross_check_sees_a_frame_that_is_too_stiff():
    frame = small_frame()
    modes = modes_of(frame)
    assert max(period_differences(modes, [0, 1, 2], runner()).values()) < 1e-9
    stiffer = tuple(
        replace(
            member,
            section=replace(
                member.section,
                modulus=1.01**2 * member.section.modulus,
                shear_modulus=1.01**2 * member.section.shear_modulus,
            ),
        )
        for member in frame.members
    )
    wrong = replace(modes, reduced=modes_of(replace(frame, members=stiffer)).reduced)
    assert period_differences(wrong, [1], runner()) == pytest.approx({1: 1 - 1 / 1.01})


@pytest.mark.slow
def test_verify_checks_the_periods_in_each_direction():
    checks = [check for check in fs.verify(small_project()).checks if check.name == "period_check"]
    assert [(check.direction, check.limit) for check in checks] == [
        ("x", PERIOD_TOLERANCE),
        ("y", PERIOD_TOLERANCE),
    ]
    assert all(check.value < 1e-6 for check in checks)
