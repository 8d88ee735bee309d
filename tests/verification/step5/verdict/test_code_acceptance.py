"""What ASCE 41 and ASCE 7 accept, against statics and a solver of one freedom."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import signal

import fivestep as fs
from tests.helpers.code_inputs import noise
from tests.helpers.verdicts import first_screen, verified
from tests.helpers.yielding_models import (
    HEIGHT,
    MASS,
    cantilever,
    portal,
    with_diagonals,
    with_strength,
)
from tests.verification.step5.verdict.test_structure_limits import (
    FY,
    REACH,
    STEEL,
    Z33,
    C,
    propped,
)
from verification.step5.cases import damped_at

RECORDS = [noise(n, f"r{n}").scaled(2 / noise(n, "").pga) for n in range(11)]
WEAK = fs.asce41_spectrum(sxs=0.02, sx1=0.005)  # so that the records meet it as they are
STIFFNESS = 3 * 30e9 * 0.4**4 / 12 / HEIGHT**3
COS, SIN = np.array([REACH, HEIGHT]) / np.hypot(REACH, HEIGHT)
LIMITS = {"io": 0.002, "ls": 0.01, "cp": 0.03}


def project_of(frame, records=RECORDS, name="asce41-17", upper=1.5, **code):
    return fs.Project(
        frame,
        WEAK,
        records=records,
        motions=fs.MotionOptions(scale_to="none"),
        analysis=fs.AnalysisOptions(p_delta=False, inherent_damping=0.0, time_step=0.002),
        code=fs.CodeOptions(name=name, **code),
        design_level="BSE-1E" if "41" in name else None,
        levels={"BSE-2E": fs.HazardLevel(factor=upper)} if "41" in name and upper else {},
    )


def column(weight=0.0, **strength):
    """Without shear deformation, so that its stiffness is 3 E I / h^3."""
    frame = cantilever(weight, **{"py": 1e8, "py_negative": 1e8, **strength})
    (member,) = frame.members
    plain = fs.Section("plain", 30e9, 12e9, 16.0, 0.4**4 / 12, 0.4**4 / 12, 1e-3)
    section = replace(plain, strength=member.section.strength)
    return propped(replace(frame, members=(replace(member, section=section),)))


def elastic_peaks(bound, records=RECORDS):
    """Under each record: the column's shear, and the damper's vertical force in either sense."""
    c = bound * C * COS**2
    system = ([[0, 1], [-STIFFNESS / MASS, -c / MASS]], [[0], [-1]], np.eye(2), [[0], [0]])
    peaks = []
    for record in records:
        times = np.arange(0, record.duration, 0.002)
        ground = np.interp(times, record.times, record.acceleration)
        sway, speed = signal.lsim(system, ground, times)[1].T
        lift = bound * C * COS * SIN * speed
        peaks.append((STIFFNESS * np.abs(sway).max(), lift.max(), -lift.min()))
    return np.array(peaks).T


SHEARS = elastic_peaks(0.85)[0]


def values(result, name):
    return {level: check.value for level, check in result.checks_by_level if check.name == name}


def failed(result):
    return {(level, check.name) for level, check in result.checks_by_level if not check.ok}


def rule(result, name):
    return next(own for own in result.rules if own.name == name)


@pytest.mark.parametrize(
    ("code", "factors"),
    [
        ({}, (1.5 / 0.8, 1.3 / 0.8)),
        ({"ordinary_members": ["plain"]}, (1.3 / 0.8, 1.0 / 0.8)),
        ({"lower_bound": 0.9, "knowledge_factor": 0.75}, (1.5 / 0.675, 1.3 / 0.675)),
    ],
)
def test_shear_takes_gamma_chi_and_the_lower_bound(code, factors):
    result = verified(project_of(column(my33=1e7, vy2=1e6, **LIMITS), **code))
    usage = SHEARS.mean() / 1e6
    expected = {"BSE-1E": factors[0] * usage, "BSE-2E": factors[1] * 1.5 * usage}
    assert values(result, "force_controlled") == pytest.approx(expected, rel=0.01)
    assert "meets Life Safety at BSE-1E and Collapse Prevention at BSE-2E" in first_screen(result)


@pytest.mark.parametrize(
    ("name", "seismic", "gravity", "strength"),
    [
        ("asce41-17", 1.3, 1.0, 1 / 1.5),
        ("asce7-16", 2.0, 1.0, 1.0),
        ("asce7-22", 1.3, 1.2 + 0.12 * 0.03, 0.65 * 0.9),
    ],
)
def test_only_the_earthquakes_part_of_a_compression_takes_the_seismic_factor(
    name, seismic, gravity, strength
):
    frame = column(30e3, my33=1e7, py=1e7, py_negative=200e3, **LIMITS)
    added = 1.5 * elastic_peaks(1.2)[1:].mean(axis=1).max()
    expected = (seismic * added + gravity * 30e3) / (strength * 200e3)
    *_, at_upper = values(verified(project_of(frame, name=name)), "force_controlled").values()
    assert at_upper == pytest.approx(expected, rel=0.01)


def test_a_shear_that_the_hinges_cap_has_no_gamma_chi():
    limits = {"io": 0.1, "ls": 0.1, "cp": 0.1}
    frame = portal({"my33": 1e7}, {"my33": 15e3, "vy2": 12e3, **limits}, 1e3, ends_only=True)
    result = verified(project_of(with_diagonals(frame, c=20e3)))
    # Both ends may harden by 10 %. Gravity adds w L / 2. With 1.5 on 2 M / L it would fail.
    assert values(result, "force_controlled")["BSE-1E"] == pytest.approx(
        (2 * 1.1 * 15e3 / 6 + 3e3) / (0.8 * 12e3), rel=0.01
    )
    demands = result.to_dict()["directions"]["x"]["member_capacity"]
    (shear,) = (demand for demand in demands if demand["mode"] == "shear")
    assert shear["ratio"] == pytest.approx(8 / 12, rel=0.01)
    assert shear["factored_ratio"] == pytest.approx(8.5 / 9.6, rel=0.01)


def test_a_columns_cap_is_at_the_largest_moment_of_its_surface():
    # Under half its squash load the column is far weaker, but the earthquake may unload it.
    frame = cantilever(0.5 * STEEL.area * FY)
    section = with_strength(STEEL, fy=FY, z33=Z33, z22=8.7e-4, vy2=1e6, hardening=0.0)
    frame = replace(frame, members=(replace(frame.members[0], section=section),))
    design = fs.size(project_of(propped(frame)))
    (reach,) = (action.reach for action in design.force_actions if action.reach < np.inf)
    assert reach == pytest.approx(2 * 1.1 * Z33 * FY / HEIGHT, rel=1e-3)


def mean_rotation(result, level):
    responses = damped_at(result.results.responses, level)
    return max(np.mean([p.plastic_rotation for p in own.records.values()]) for own in responses)


@pytest.mark.parametrize(
    ("name", "code", "limits"),
    [
        ("asce41-17", {}, (0.01, 0.03)),
        ("asce41-17", {"risk_category": "III"}, (0.006, 0.02)),
        ("asce41-23", {"risk_category": "III"}, (0.005, 0.02)),  # a is under the halfway value
        ("asce41-17", {"risk_category": 4, "knowledge_factor": 0.75}, (0.0015, 0.0075)),
    ],
)
def test_each_level_has_its_performance_level_with_no_target(name, code, limits):
    frame = column(my33=80e3, a=0.005, b=0.2, c=0.95, **LIMITS)
    result = verified(project_of(frame, name=name, **code))
    levels = ("BSE-1E", "BSE-2E")
    expected = {
        n: mean_rotation(result, n) / limit for n, limit in zip(levels, limits, strict=True)
    }
    assert min(expected.values()) > 0.05
    assert values(result, "performance_level") == pytest.approx(expected)
    assert result.passed == rule(result, "performance").met == (max(expected.values()) <= 1)


def with_strong(count, factor=4.0):
    """The first records are scaled to give `factor` times the largest shear of any."""
    factors = factor * SHEARS.max() / SHEARS
    return [record.scaled(factors[n] if n < count else 1.0) for n, record in enumerate(RECORDS)]


BRITTLE = column(my33=1e8, vy2=3 * SHEARS.max(), **LIMITS)


def test_one_unacceptable_record_is_named_and_the_median_is_judged():
    result = verified(project_of(BRITTLE, with_strong(1), upper=1.0))
    assert result.passed
    others = np.sort(SHEARS[1:])
    design_shear = max(1.2 * others[5], others.mean())
    assert design_shear > 1.1 * others.mean()
    assert values(result, "force_controlled")["BSE-2E"] == pytest.approx(
        1.3 * design_shear / (0.8 * 3 * SHEARS.max()), rel=0.01
    )
    strokes = np.sort(SHEARS[1:]) / STIFFNESS * COS
    assert result.schedule[0].rated.stroke == pytest.approx(2 * 1.2 * strokes[5], rel=0.01)
    assert 'allows: record "r0" at BSE-1E and record "r0" at BSE-2E' in first_screen(result)


def test_the_factor_on_the_median_takes_in_gravity_before_gamma_chi():
    frame = column(100e3, my33=1e8, vy2=3 * SHEARS.max(), py_negative=300e3, **LIMITS)
    result = verified(project_of(frame, with_strong(1), upper=1.0))
    force = 1.2 * (100e3 + np.sort(elastic_peaks(1.2, RECORDS[1:])[1:])[:, 5].max())
    expected = (1.5 * (force - 100e3) + 100e3) / 200e3
    assert values(result, "force_controlled")["BSE-1E"] == pytest.approx(expected, rel=0.005)
    demands = result.to_dict()["directions"]["x"]["member_capacity"]
    assert max(own["factored_ratio"] or 0 for own in demands) == pytest.approx(expected, rel=0.005)


@pytest.mark.parametrize(
    ("records", "code", "levels"),
    [
        (with_strong(2), {}, ["BSE-1E", "BSE-2E"]),
        (with_strong(1)[:10], {}, ["BSE-1E", "BSE-2E"]),
        (with_strong(1), {"risk_category": "IV"}, ["BSE-1E"]),
    ],
)
def test_a_second_record_a_smaller_set_or_immediate_occupancy_is_not_excused(records, code, levels):
    result = verified(project_of(BRITTLE, records, upper=1.0, **code))
    assert (
        sorted(level for level, name in failed(result) if name == "unacceptable_response") == levels
    )
    assert rule(result, "unacceptable_responses").met is False


@pytest.mark.parametrize(("count", "passes"), [(1, True), (2, False)])
def test_the_codes_rule_replaces_ours_on_collapse(count, passes):
    frame = column(my33=200e3, b=0.04, **LIMITS)
    result = verified(project_of(frame, with_strong(count, 60.0), upper=1.0))
    assert len(result.directions["x"].nonlinear.collapses) == count
    assert result.passed == passes
    assert (("BSE-2E", "collapse") in failed(result)) != passes


@pytest.mark.parametrize(
    "change",
    [{"levels": {}}, {"design_level": None}, {"levels": {"BSE-2E": fs.HazardLevel(factor=0.8)}}],
)
def test_a_missing_or_too_weak_level_never_passes(change):
    project = replace(project_of(BRITTLE), targets=fs.Targets(drift_ratio=0.05), **change)
    result = verified(project)
    assert "code_hazard_levels" in {name for _, name in failed(result)}
    assert first_screen(result).count("The project has no level") == len(
        result.design.missing_levels
    )


def test_levels_are_recognised_in_any_spelling_and_either_may_be_the_design_level():
    levels = {"bse 1e": fs.HazardLevel(factor=0.5)}
    design = fs.size(replace(project_of(BRITTLE), design_level="BSE2E", levels=levels))
    performances = [level.acceptance.performance for level in design.levels.values()]
    assert performances == ["Collapse Prevention", "Life Safety"]
    assert (design.rating_level.name, design.missing_rating_level) == ("BSE2E", None)


@pytest.mark.parametrize(
    ("strength", "gap"),
    [
        ({"vy2": 1e7}, "performance"),
        ({"my33": 80e3, "cp": 0.1, "vy2": 1e7}, "performance"),
        ({"my33": 1e7, **LIMITS}, "force_controlled"),
    ],
)
def test_a_performance_level_that_cannot_be_judged_is_no_pass(strength, gap):
    result = verified(project_of(column(**strength)))
    assert rule(result, gap).met is None
    assert "performance levels are not shown to be met" in first_screen(result)


@pytest.mark.parametrize(("allowable", "passes"), [(0.02, True), (0.002, False)])
def test_asce_7_limits_the_mean_drift_at_mce(allowable, passes):
    asce7 = fs.Asce7Options(r=3, cd=3, allowable_drift=allowable)
    result = verified(replace(project_of(column(vy2=1e7), name="asce7-16"), asce7=asce7))
    (check,) = (own for own in result.levels["MCE"].checks if own.name == "drift_limit")
    assert check.value == pytest.approx(1.5 * SHEARS.mean() / STIFFNESS / HEIGHT, rel=0.01)
    assert (check.limit, result.passed) == (pytest.approx(1.5 * allowable), passes)


def test_asce_7_16_divides_cp_by_the_importance_factor():
    project = project_of(column(my33=80e3, **LIMITS), name="asce7-16")
    result = verified(replace(project, asce7=fs.Asce7Options(importance=1.5)))
    expected = {"MCE": mean_rotation(result, "MCE") / 0.02}
    assert values(result, "performance_level") == pytest.approx(expected)
    assert result.to_dict()["code"]["risk_category"] == "IV"


def test_a_limited_objective_fails_without_redundancy():
    result = verified(project_of(BRITTLE, upper=None, objective="limited"))
    assert failed(result) == {("BSE-1E", "code_redundancy")}


@pytest.mark.slow
def test_opensees_records_the_same_force_controlled_actions():
    project = project_of(column(my33=1e7, vy2=1e6, **LIMITS), RECORDS[:1], upper=None)
    result = fs.verify(project, engine="opensees", jobs=1)
    expected = {"BSE-1E": 1.5 * SHEARS[0] / 0.8e6}
    assert values(result, "force_controlled") == pytest.approx(expected, rel=0.01)


def test_asce_7_22_calls_a_peak_drift_unacceptable():
    project = project_of(column(vy2=1e8), with_strong(1, 3.0), "asce7-22", risk_category="III")
    drift = 1.5 * 3 * SHEARS.max() / STIFFNESS / HEIGHT
    assert values(verified(project), "unacceptable_response") == pytest.approx(
        {"MCE": drift / 0.045}, rel=0.01
    )


def test_the_linear_procedure_stands_beside_the_histories():
    result = verified(project_of(BRITTLE))
    omega = (STIFFNESS / MASS) ** 0.5
    damping = C * COS**2 / (2 * MASS * omega)
    sway = WEAK(2 * np.pi / omega) * (5.6 - np.log(100 * damping)) / 4 / omega**2
    predictions = result.to_dict()["directions"]["x"]["predictions"]
    assert predictions["asce41_lsp"]["drift"] == pytest.approx([sway], rel=0.005)
    assert "asce7_elf" in predictions


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"name": "ntc", "risk_category": "III"}, "NTC 2018 does not use risk_category"),
        ({"name": "asce41-17", "ordinary_members": ["plan"]}, 'nearest: "plain"'),
    ],
)
def test_a_key_that_would_do_nothing_is_refused(options, message):
    with pytest.raises(ValueError, match=message):
        fs.size(project_of(BRITTLE, **options))


@pytest.mark.slow
def test_ida_finds_where_a_force_controlled_action_reaches_its_capacity():
    project = project_of(column(my33=1e7, vy2=50e3, **LIMITS), RECORDS[:2])
    analysis = project.analysis.model_copy(update={"inherent_damping": 0.05})
    curves = fs.ida(replace(project, analysis=analysis), to=0.02, jobs=1).directions["x"]["UND"]
    # An elastic oscillator's shear is its mass times Sa.
    reached = curves.limits["BSE-2E force_controlled"].median_bounds.value
    assert reached == pytest.approx(0.8 * 50e3 / 1.3 / MASS, rel=0.02)


@pytest.mark.slow
def test_tune_adds_damping_until_the_code_is_met_with_no_target():
    frame = column(my33=1e7, vy2=0.8 * 1.3 * 1.5 * SHEARS.mean() / 0.8, **LIMITS)
    project = project_of(frame)
    assert ("BSE-2E", "force_controlled") in failed(verified(project))
    tuning = fs.tune(project, jobs=1)
    assert tuning.targets_met
    assert tuning.project.targets.given == {}
    assert 0.85 < values(tuning.verification, "force_controlled")["BSE-2E"] <= 1
