"""A history whose energies do not balance is never a result."""

import numpy as np
import pytest

import fivestep as fs
from tests.helpers.models import small_project
from verification.analysis.accumulator import HistoryAccumulator, StepEnergies
from verification.analysis.condensed.solver import CondensedSolver
from verification.analysis.history import Collapse


def one_step(strain):
    accumulator, zero = HistoryAccumulator(0.01, {}), np.zeros(1)
    accumulator.add(StepEnergies(np.ones(1), np.zeros((1, 0)), zero, np.array([strain]), zero), {})
    return accumulator


@pytest.mark.parametrize("collapse", [None, Collapse(0.01, "a mechanism formed")])
def test_an_energy_balance_may_be_out_by_five_percent(collapse):
    assert one_step(1.04).history(collapse=collapse).energy_error == pytest.approx(0.04)
    with pytest.raises(fs.AnalysisError, match=r"energy balance is out by 6\.0% of the input"):
        one_step(0.94).history(collapse=collapse)


def test_verify_names_the_history_whose_energies_do_not_balance(monkeypatch):
    energies = CondensedSolver._energies

    def with_half_the_input(*args):
        steps = energies(*args)
        return steps._replace(input_work=steps.input_work / 2)

    monkeypatch.setattr(CondensedSolver, "_energies", with_half_the_input)
    with pytest.raises(fs.AnalysisError, match='record "shaking": the history did not converge'):
        fs.verify(small_project(), engine="condensed")
