"""Oil dampers with slack. The expected peaks are those of an explicit integration at 4e-5 s."""

import numpy as np
import pytest

import fivestep as fs
from tests.helpers.scripts import run_script

PORTAL = {
    "nodes": "node,x [m],z [m],support\nA0,0,0,fixed\nB0,4,0,fixed\nA1,0,3,\nB1,4,3,",
    "sections": "section,E [GPa],poisson,A [m2],I33 [m4]\nS,200,0.3,10,2.25e-4",
    "members": "member,node_i,node_j,section,release_i,release_j\n"
    "CA,A0,A1,S,,\nCB,B0,B1,S,,\nBM,A1,B1,S,pinned,pinned",
    "floors": "floor,z [m],mass [t]\n1,3,80",
}
HEADER = (
    "damper,node_i,node_j,c [kN*s/m],alpha,k [kN/mm],relief_force [kN],relief_ratio,slack [mm],"
    "strength [kN]"
)


def portal(folder, *dampers, analysis=""):
    for name, text in {**PORTAL, "dampers": "\n".join([HEADER, *dampers])}.items():
        (folder / f"{name}.csv").write_text(text)
    time = np.arange(0, 4.001, 0.01)
    waves = np.sin(2 * np.pi * time / 0.55) + 0.5 * np.sin(2 * np.pi * time / 0.31 + 1)
    np.savetxt(folder / "record.txt", 3 * np.sin(np.pi * time / 4) ** 2 * waves)
    (folder / "project.toml").write_text(
        'frame.path = "."\nspectrum = {code = "ec8", ag = 0.25, soil = "B"}\n'
        'motions.records = [{file = "record.txt", dt = 0.01, units = "m/s2"}]\n'
        f"[analysis]\n{analysis}"
    )
    return fs.load_project(folder)


def test_the_piston_velocity_past_the_valve(tmp_path):
    result = fs.verify(portal(tmp_path, "D1,A0,B1,2000,1,200,150,0.02,1,"), jobs=1)
    along = result.directions["x"]
    assert result.passed
    assert along.models["D-NL"].worst.damper_velocities[0] == pytest.approx(0.405, rel=0.01)
    assert "damper_velocity" in along.step_checks["D-NL"].changes


def test_opensees_follows_the_failure_of_a_damper_beside_one_with_slack(tmp_path):
    dampers = "D1,A0,B1,400,1,100,60,0.05,1,", "D2,B0,A1,400,1,100,,,,90"
    result = fs.verify(portal(tmp_path, *dampers, analysis="time_step = 0.01"), jobs=1)
    assert [check.name for check in result.checks if not check.ok] == ["device_limits"]


@pytest.mark.slow
def test_the_conventional_script(tmp_path):
    project = portal(tmp_path, "D1,A0,B1,1600,1,400,120,0.05,0.5,", analysis="time_step = 0.01")
    fs.export(project, "opensees-py", tmp_path / "out", style="conventional")
    _, (peaks,) = run_script(tmp_path / "out" / "run.py", "opensees-py")
    assert peaks["roof_displacement"] == pytest.approx(0.052265, rel=0.005)
    assert peaks["damper_force"] == pytest.approx(151.85, rel=0.02)
