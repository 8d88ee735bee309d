"""Tuning where a catalogue's capacities bind."""

from dataclasses import replace

import pytest

import fivestep as fs
from tests.helpers.reference import ROOT

pytestmark = pytest.mark.slow


def project(folder, catalogue, **design):
    (folder / "sizes.csv").write_text(catalogue)
    return fs.Project(
        replace(fs.read_frame(ROOT / "samples/plane-frame"), dampers=()),
        fs.ec8_spectrum(ag=0.3, soil="C"),
        bays=[("B0", "C0")],
        levels={"rare": fs.HazardLevel(factor=1.5, devices=True)},
        design=fs.DesignOptions(damping=0.25, catalogue=folder / "sizes.csv", **design),
        motions=fs.MotionOptions(generate=3, duration=10),
        analysis=fs.AnalysisOptions(property_bounds=(0.85, 1.2)),
        targets=fs.Targets(drift_ratio=0.012, drift_reduction=0.7, floor_acceleration=9.0),
    )


def test_sizes_that_the_confirming_records_overload_are_named(tmp_path):
    sizes = "force [kN],stroke [mm],price\n750,50,5000\n1000,50,7000\n1300,75,9000\n2500,100,12000"
    tuning = fs.tune(project(tmp_path, sizes, alpha=0.3), jobs=1)
    other = tuning.project.motions.model_copy(update={"seed": 1001})
    (line,) = fs.verify(replace(tuning.project, motions=other), jobs=1).schedule
    assert f"stroke of {1e3 * line.required.stroke:.1f} mm" in tuning.overloads[0]


def test_the_direct_design_has_the_sizes_that_verify_orders(tmp_path):
    sizes = "k [kN/mm],force [kN],stroke [mm],price\n40,750,100,5000\n300,1500,100,9000"
    direct = project(tmp_path, sizes, alpha=0.3)
    compared = fs.tune(direct, jobs=1).directions["x"].direct.dampers
    assert compared == fs.verify(direct, jobs=1).design.dampers != fs.size(direct).dampers


def test_overloaded_sizes_give_way_to_the_whole_layout(tmp_path):
    sizes = (
        "c [kN*(s/m)^alpha],alpha,k [kN/mm],force [kN],price,relief_force [kN],relief_ratio\n"
        "6000,1,200,600,5000,400,0.05\n8000,1,250,900,7000,700,0.05\n10000,1,300,1500,9000,900,0.05"
    )
    assert fs.tune(project(tmp_path, sizes, relief_ratio=0.05), jobs=1).targets_met
