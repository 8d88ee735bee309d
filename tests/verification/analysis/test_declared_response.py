"""The recipe in CONTRIBUTING.md: a response that is declared once shows everywhere."""

import json
import re

import numpy as np
import pandas as pd
import pytest

import fivestep as fs
from tests.helpers.models import shaking
from tests.helpers.reference import ROOT
from verification.analysis.model import Recorder
from verification.analysis.responses import places
from verification.analysis.responses.catalogue import RESPONSES
from verification.analysis.responses.response import Response, StepTolerance


@pytest.mark.parametrize("engine", ["condensed", "opensees"])
def test_a_new_response_is_in_the_json_the_tables_the_report_and_the_histories(
    engine, monkeypatch, tmp_path
):
    recipe = (ROOT / "CONTRIBUTING.md").read_text(encoding="utf-8")
    (declaration,) = re.findall(r"```python\n(Response\(.*?)```", recipe, re.DOTALL)
    names = {kind.__name__: kind for kind in (Response, Recorder, StepTolerance)}
    response = eval(declaration, {**names, "places": places})
    monkeypatch.setitem(RESPONSES, response.name, response)

    project = fs.Project(
        fs.shear_building(storeys=2, mass=1e5, stiffness=1e8),
        fs.ec8_spectrum(ag=0.25, soil="B"),
        design=fs.DesignOptions(damping=0.2, alpha=0.5),
        records=[shaking()],
        levels={"rare": fs.HazardLevel(factor=2)},
    )
    result = fs.verify(project, tmp_path, engine=engine)
    document = json.loads((tmp_path / "results.json").read_text())
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    for level, entry, folder in (
        (None, document, tmp_path),
        ("rare", document["levels"]["rare"], tmp_path / "levels/rare"),
    ):
        history = result.history(0, level=level)
        # A floor's velocity is the sum of the storeys' below it.
        expected = history["velocity"].cumsum(axis=1)
        assert history["floor_velocity"].to_numpy() == pytest.approx(expected.to_numpy(), abs=1e-9)
        peak = np.abs(expected.to_numpy()).max()
        along = entry["directions"]["x"]
        assert along["models"]["D-NL"]["worst"]["floor_velocity"] == pytest.approx(peak)
        assert 0 < along["step_checks"]["D-NL"]["changes"]["floor_velocity"] < 0.02
        table = pd.read_csv(folder / "record_results.csv").set_index(["model", "record"])
        assert table.loc[("D-NL", "worst"), "floor_velocity [m/s]"] == pytest.approx(peak, rel=1e-5)
        assert re.search(rf"Floor velocity \[m/s]</td>.*<td>{peak:#.3g}</td>", page)
