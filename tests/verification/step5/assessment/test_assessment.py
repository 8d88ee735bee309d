"""Sizing options, variants, higher modes, code checks and the schedule."""

import csv
import math
from dataclasses import replace

import numpy as np
import openpyxl
import pytest

import fivestep as fs
from tests.helpers.models import oscillator, rectangle, shaking, small_frame, small_project

ASCE = fs.asce7_spectrum(sds=1.0, sd1=0.6)


def designed(**options):
    return fs.DesignOptions(damping=0.2, alpha=0.3, **options)


def verified(frame=None, **options):
    return fs.verify(small_project(frame or small_frame(bays_y=()), **options), engine="condensed")


@pytest.mark.slow
def test_the_original_method_takes_its_velocity_from_the_linear_histories():
    along = verified(design=designed(method="original")).directions["x"]
    assert along.design.size.v_max == pytest.approx(
        along.models["D-L"].judged.damper_velocities.max(), rel=1e-3
    )
    assert along.assessment.methods["original"].force == pytest.approx(along.design.size.force)


def test_mceer_on_the_real_mode_gives_the_energy_estimate_that_was_asked_for():
    frame = fs.shear_building(storeys=5, mass=1e5, stiffness=1e8)
    along = verified(frame, design=designed(method="mceer", profile="mode")).directions["x"]
    assert along.assessment.damping.energy_estimate == pytest.approx(0.25)
    assert along.assessment.damping.rigid_braces.damping == pytest.approx(0.25)


def test_dampers_in_proportion_to_stiffness_keep_the_total():
    frame = fs.shear_building(storeys=3, mass=1e5, stiffness=[3e8, 2e8, 1e8])
    even, shaped = (
        fs.size(small_project(frame, design=designed(distribution=d)))
        for d in ("uniform", "stiffness")
    )
    assert [
        shaped.size_of(n).c_linear / even.size_of(n).c_linear for n in range(3)
    ] == pytest.approx([1.5, 1, 0.5])


def test_a_displacement_factor_scales_the_device_and_leaves_the_building_as_it_was():
    plain = verified().directions["x"].models["D-NL"].mean
    result = fs.verify(
        small_project(small_frame(bays_y=()), design=designed(displacement_factor=2.0))
    )
    toggled, gain = result.directions["x"].models["D-NL"].mean, 2 / math.sqrt(0.8)
    assert [
        *toggled.drift,
        toggled.damper_force * gain,
        toggled.damper_stroke / gain,
    ] == pytest.approx([*plain.drift, plain.damper_force, plain.damper_stroke], rel=1e-3)
    assert result.directions["x"].cross_check.ok


def test_brace_and_device_are_in_series():
    design = fs.size(
        small_project(design=designed(brace_area="50 cm2", device_stiffness="400 kN/mm"))
    )
    assert 1 / design.dampers[0].k == pytest.approx(math.hypot(6, 3) / (210e9 * 0.005) + 1 / 4e8)


def test_one_storey_has_no_higher_modes():
    found = verified(oscillator(1e5, 0.6, alpha=0.3)).directions["x"].assessment.higher_modes
    assert found.total_over_first == pytest.approx(1)


def test_bounds_and_eccentricity_are_enveloped():
    analysis = fs.AnalysisOptions(property_bounds=(0.85, 1.2), accidental_eccentricity=0.05)
    result = verified(small_frame(), analysis=analysis, targets=fs.Targets(damper_force="1 MN"))
    variants = {name: v.damped.judged for name, v in result.directions["x"].variants.items()}
    moved = replace(
        result.design.frame,
        floors=tuple(replace(floor, y=2.75) for floor in result.design.frame.floors),
    )
    moved = replace(
        moved, dampers=tuple(replace(damper, c=1.2 * damper.c) for damper in moved.dampers)
    )
    by_hand = verified(
        moved, analysis=fs.AnalysisOptions(rayleigh_periods=result.design.rayleigh_periods("x"))
    )
    assert len(variants) == 9
    assert variants["upper bound, mass +5 %"].damper_force == pytest.approx(
        by_hand.directions["x"].models["D-NL"].judged.damper_force, rel=0.005
    )
    assert result.checks[0].value == max(peaks.damper_force for peaks in variants.values())


def test_the_european_schedule(tmp_path):
    result = fs.verify(
        small_project(schedule=fs.ScheduleOptions(stroke_factor=1.2)), tmp_path, engine="condensed"
    )
    with (tmp_path / "schedule.csv").open(encoding="utf-8-sig") as table:
        first = next(csv.DictReader(table))
    peaks = result.directions["x"].models["D-NL"].judged
    assert float(first["design_force [kN]"]) == pytest.approx(
        1.15 * 1.5**0.3 * peaks.damper_force / 1e3, rel=1e-4
    )
    assert float(first["design_stroke [mm]"]) == pytest.approx(
        1.2e3 * peaks.damper_stroke, rel=1e-4
    )
    assert openpyxl.load_workbook(tmp_path / "schedule.xlsx")["schedule"]["B2"].value == 4


def test_the_american_schedule_comes_from_histories_at_the_mce_level():
    result = verified(spectrum=ASCE)
    stronger = verified(result.design.frame, spectrum=ASCE, records=[shaking().scaled(1.5)])
    peaks, (line,) = stronger.directions["x"].models["D-NL"].judged, result.to_dict()["schedule"]
    assert [line["rated"]["stroke"], line["rated"]["force"]] == pytest.approx(
        [1.3 * peaks.damper_stroke, 1.3**0.3 * peaks.damper_force], rel=0.005
    )


def test_with_negligible_dampers_the_spectrum_procedure_is_plain_modal_analysis():
    frame = fs.shear_building(storeys=2, mass=1e5, stiffness=2e8)
    frame = replace(frame, dampers=tuple(replace(d, c=1.0, alpha=1.0) for d in frame.dampers))
    code = verified(frame, spectrum=ASCE, design=fs.DesignOptions()).to_dict()["directions"]["x"][
        "asce7"
    ]
    masses = 2e5 * (0.5 + np.array([1, -1]) / math.sqrt(5))
    assert code["spectrum"]["design"]["base_shear"] == pytest.approx(
        9.80665 * np.linalg.norm(masses), rel=1e-4
    )
    assert code["spectrum"]["mce"]["stages"]["displacement"][0] == pytest.approx(
        1.5 * code["spectrum"]["design"]["base_shear"]
    )
    assert code["minimum_shear"] == pytest.approx(2e5 * 9.80665)
    assert [limit["met"] for limit in code["limits"][:3]] == [False, True, None]


def test_esa1_balances_its_load_and_a_yield_strength_gives_ductility():
    result = verified(asce7=fs.Asce7Options(yield_strength={"x": "150 kN"}))
    along = result.directions["x"]
    assert along.assessment.members.esa1[:2, 1].sum() == pytest.approx(
        120e3 * along.design.sizing.ordinate
    )
    first = along.assessment.code.responses["elf", "design"].modes[0]
    assert (first.base_shear, first.ductility > 1) == (pytest.approx(150e3), True)


@pytest.mark.parametrize(("on_top", "factor"), [(4, 1.0), (2, 1.3)])
def test_too_few_dampers_in_one_storey_put_130_percent_on_all(on_top, factor):
    dampers = [
        fs.Damper(f"D{storey}{n}", f"A1-{storey}", f"A2-{storey + 1}", c, 0.3, 1e8)
        for storey, count, c in ((0, 4, 40e3), (1, on_top, 20e3))
        for n in range(count)
    ]
    frame = replace(small_frame(bays_y=()), dampers=tuple(dampers))
    schedule = verified(frame, spectrum=ASCE, design=fs.DesignOptions()).schedule
    assert [line.factors.stroke for line in schedule] == [factor, factor]


@pytest.mark.parametrize(("first_height", "share"), [(3.0, 0.75), (6.0, 1.0)])
def test_a_soft_storey_takes_the_reduction_off_the_minimum_shear(first_height, share):
    frame = fs.regular_frame(
        bays_x=[6.0],
        storey_heights=[first_height, 3.0],
        column=rectangle(0.4, 0.35),
        beam=rectangle(0.5, 0.3),
        floor_mass=60e3,
    )
    dampers = (fs.Damper(f"D{s}{n}", f"A1-{s}", f"A2-{s + 1}") for s in (0, 1) for n in (0, 1))
    result = verified(replace(frame, dampers=tuple(dampers)), spectrum=ASCE)
    code = result.directions["x"].assessment.code
    assert code.minimum_shear == pytest.approx(share * code.undamped_shear)


@pytest.mark.parametrize(("soft_site", "sd1"), [(False, 0.75), (True, 0.84)])
def test_a_tabulated_spectrum_gives_its_site_values_by_section_21_4(soft_site, sd1):
    points = {0.0: 0.5, 0.1: 1.3, 0.3: 1.1, 1.0: 0.7, 1.5: 0.5, 2.0: 0.36, 3.0: 0.28, 6.0: 0.1}
    spectrum = fs.table_spectrum(list(points), [9.80665 * sa for sa in points.values()])
    project = small_project(spectrum=spectrum, asce7=fs.Asce7Options(soft_site=soft_site))
    site = fs.size(project).asce7_hazard().site
    assert np.array(site) / 9.80665 == pytest.approx([0.9 * 1.2, sd1])
