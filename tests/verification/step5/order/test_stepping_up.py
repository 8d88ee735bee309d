"""A catalogue's size steps up until it carries its ratings, and its c may be made to order."""

import json
from dataclasses import replace

import pytest

import fivestep as fs
from fivestep_core.ledger import warnings_in
from interop.display import Display
from tests.helpers.models import small_frame, small_project
from tests.helpers.verdicts import verified
from verification.report.order.schedule_tables import price_blocks, schedule_rows
from verification.step5 import run

STOCK = "size,c [kN*(s/m)^alpha],alpha,force [kN],stroke [mm],price [EUR]"
TO_ORDER = "size,force [kN],stroke [mm],price [EUR],k [kN/mm]"


def project(folder=None, header="", *rows, frame=None, **design):
    if folder is not None:
        design["catalogue"] = folder / "sizes.csv"
        lines = (header, *(",".join(map(str, row)) for row in rows))
        design["catalogue"].write_text("\n".join(lines))
    return small_project(
        frame or small_frame(2, bays_y=()),
        design=fs.DesignOptions(**{"damping": 0.2, "alpha": 0.3, **design}),
        analysis=fs.AnalysisOptions(engine="condensed"),
    )


@pytest.fixture(scope="module")
def own():
    """The round design with no catalogue: its c in kN, and the kN and mm that it must carry."""
    (line,) = verified(project(sizes=1)).schedule
    return line.law.c / 1e3, line.required.force / 1e3, line.required.stroke * 1e3


def just_short(folder, own, **options):
    c, force, _ = own
    rows = [("A", c, 0.3, force / 1.01, 50, 8200), ("B", 1.3 * c, 0.3, 2 * force, 50, 11500)]
    return project(folder, STOCK, *rows, ("C", 2 * c, 0.3, 4 * force, 50, 20000), **options)


def with_given(result):
    """The same building with the result's dampers given, and no catalogue."""
    return project(frame=replace(small_frame(2, bays_y=()), dampers=result.design.dampers))


def peaks(result):
    nonlinear = result.directions["x"].nonlinear.mean
    return [nonlinear.drift_ratio, *nonlinear.damper_forces, *nonlinear.damper_strokes]


def failures(result):
    return [check.name for check in result.checks if not check.ok]


@pytest.fixture
def runs(monkeypatch):
    """How often the cases, and the studies with the cross-check, are run."""
    counts = {"run_all_cases": 0, "study_design_level": 0}

    def counted(name, function):
        def call(*arguments):
            counts[name] += 1
            return function(*arguments)

        return call

    for name in counts:
        monkeypatch.setattr(run, name, counted(name, getattr(run, name)))
    return counts


def test_a_size_that_is_one_percent_short_steps_up(tmp_path, own, runs):
    result = verified(just_short(tmp_path, own))
    assert runs == {"run_all_cases": 2, "study_design_level": 1}
    assert (result.passed, [line.device.name for line in result.schedule]) == (True, ["B"])
    assert [damper.c for damper in result.design.dampers] == pytest.approx([1.3e3 * own[0]] * 2)
    assert peaks(result) == pytest.approx(peaks(verified(with_given(result))), rel=1e-6)
    text = " ".join(result.warnings)
    assert 'stepped up from "A"' in text
    assert f"needed a force of {own[1]:.1f} kN" in text
    assert "first choice" not in text


def test_another_rating_with_the_same_law_is_not_run_again(tmp_path, own, runs):
    c, force, _ = own
    rows = [("A", c, 0.3, force / 1.01, 50, 1), ("B", c, 0.3, 2 * force, 50, 2)]
    assert verified(project(tmp_path, STOCK, *rows)).schedule[0].device.name == "B"
    assert runs["run_all_cases"] == 1


def test_the_level_and_the_bound_that_rate_a_size_step_it_up(tmp_path, own):
    c, force, _ = own
    rows = [("A", c, 0.3, 1.05 * force, 50, 1), ("B", 1.3 * c, 0.3, 3 * force, 50, 2)]
    nominal = project(tmp_path, STOCK, *rows)
    bounds = fs.AnalysisOptions(engine="condensed", property_bounds=(0.85, 1.15))
    rare = {"rare": fs.HazardLevel(factor=1.5, devices=True)}
    projects = (nominal, replace(nominal, analysis=bounds), replace(nominal, levels=rare))
    assert [verified(each).schedule[0].device.name for each in projects] == ["A", "B", "B"]


def test_more_damping_can_mend_a_stroke(tmp_path, own):
    c, _, stroke = own
    rows = [(name, f * c, 0.3, 9000, stroke / 1.01, 1) for name, f in (("A", 1), ("B", 1.3))]
    result = verified(project(tmp_path, STOCK, *rows))
    assert (result.passed, result.schedule[0].device.name) == (True, "B")


def test_the_search_ends_at_the_nearest_size_when_none_carries(tmp_path, own, runs):
    c, force, _ = own
    rows = [(f"S{f}", f * c, 0.3, share * force, 50, 1) for f, share in ((1, 0.95), (2, 1.01))]
    result = verified(project(tmp_path, STOCK, *rows))
    assert (failures(result), result.schedule[0].device.name) == (["catalogue_force"], "S1")
    assert result.schedule[0].required.force == pytest.approx(1e3 * force)
    assert any("No size in the catalogue carries" in text for text in result.warnings)
    assert runs["study_design_level"] == 1


def test_a_given_c_is_never_changed(tmp_path, own):
    frame = with_given(verified(project(sizes=1))).frame
    result = verified(just_short(tmp_path, own, frame=frame))
    assert (result.design.dampers, failures(result)) == (frame.dampers, ["catalogue_force"])


def test_the_other_commands_have_the_verified_sizes(tmp_path, own, caplog):
    short = just_short(tmp_path, own)
    assert "first choice" in " ".join(warnings_in(fs.size(short).notes))
    fs.export(short, "csv", tmp_path / "tables")
    exported = fs.read_frame(tmp_path / "tables").dampers
    assert [damper.c for damper in exported] == pytest.approx([1.3e3 * own[0]] * 2)
    assert "stepped up" in caplog.text


@pytest.mark.slow
def test_ida_has_the_verified_sizes(tmp_path, own):
    analysis = fs.ida(just_short(tmp_path, own), intensities=[1.0], jobs=1)
    assert [line.device.name for line in analysis.schedule] == ["B"]


@pytest.mark.parametrize("sizes", [None, 1])
@pytest.mark.parametrize("law", [{}, {"alpha": 1.0, "relief_ratio": 0.05}])
def test_c_is_made_to_order(tmp_path, sizes, law):
    plain = verified(project(sizes=sizes, **law))
    force = max(line.required.force for line in plain.schedule) / 1e3
    rows = [
        ("dear", 1.1 * force, 50, 900, ""),
        ("weak", 0.99 * force, 50, 100, ""),
        ("short", 2 * force, 1, 200, ""),
        ("right", 2 * force, 50, 300, ""),
    ]
    result = verified(project(tmp_path, TO_ORDER, *rows, sizes=sizes, **law))
    assert result.design.dampers == plain.design.dampers
    assert [line.device.name for line in result.schedule] == ["right"]
    assert not [name for name in failures(result) if name.startswith("catalogue")]


def test_the_k_of_the_ordered_size_is_analysed(tmp_path, own):
    force = own[1]
    rows = [("A", 0.8 * force, 50, 1, 90), ("B", 1.5 * force, 50, 2, 150), ("C", 900, 50, 3, 400)]
    result = verified(project(tmp_path, TO_ORDER, *rows, sizes=1))
    assert result.schedule[0].device.name == "B"
    assert {(damper.c, damper.k) for damper in result.design.dampers} == {(1e3 * own[0], 150e6)}
    assert peaks(result) == pytest.approx(peaks(verified(with_given(result))), rel=1e-6)


def test_two_types_of_one_group_have_the_k_that_was_analysed(tmp_path):
    first, second = (replace(damper, k=None) for damper in fs.size(project()).dampers)
    frame = replace(small_frame(2, bays_y=()), dampers=(first, replace(second, stroke_limit=0.1)))
    forces = sorted(line.required.force / 1e3 for line in verified(project(frame=frame)).schedule)
    rows = [("A", sum(forces) / 2, 50, 1, 130), ("B", 900, 50, 2, 150)]
    result = verified(project(tmp_path, TO_ORDER, *rows, frame=frame))
    assert [(line.device.k, line.law.k) for line in result.schedule] == [(150e6, 150e6)] * 2
    assert [damper.c for damper in result.design.dampers] == [first.c, second.c]


def test_no_size_to_order_is_enough(tmp_path):
    result = verified(project(tmp_path, TO_ORDER, ("A", 5, 50, 1, 90), ("B", 9, 50, 2, 150)))
    assert failures(result) == ["catalogue_force"]
    assert (result.schedule[0].device.name, result.design.dampers[0].k) == ("B", 150e6)


@pytest.mark.parametrize(("factor", "name"), [(1.05, "stock"), (1.3, "made")])
def test_a_size_from_stock_competes_if_its_c_is_near(tmp_path, own, factor, name):
    rows = [("stock", factor * own[0], 0.3, 900, 50, 1), ("made", "to order", "", 900, 50, 2)]
    (line,) = verified(project(tmp_path, STOCK, *rows, sizes=1)).schedule
    assert line.device.name == name
    assert line.law.c == pytest.approx(1e3 * own[0] * (factor if name == "stock" else 1))


def test_prices_add_up(tmp_path):
    result = verified(project(tmp_path, TO_ORDER, ("A", 900, 50, 8200.5, "")))
    (table,) = price_blocks(result)
    assert table.header[-2:] == ["Price each [EUR]", "Line total [EUR]"]
    assert [row[-2:] for row in table.rows] == [["8,200.50", "16,401"], ["", "16,401"]]
    header, row = schedule_rows(result, Display())
    assert header[-4:] == ["unit_price", "line_price", "currency", "order_total"]
    assert row[-4:] == [8200.5, 16401, "EUR", 16401]
    document = json.loads(json.dumps(result.to_dict()))
    assert document["schedule"][0]["line_price"] == 16401
    assert (document["price"]["total"], document["price"]["currency"]) == (16401, "EUR")


def test_there_is_no_total_while_a_damper_has_no_price(tmp_path):
    first, second = fs.size(project()).dampers
    frame = replace(small_frame(2, bays_y=()), dampers=(first, replace(second, c=0.5 * first.c)))
    result = verified(project(tmp_path, STOCK, ("A", first.c / 1e3, 0.3, 900, 50, 70), frame=frame))
    table, text = price_blocks(result)
    assert [row[-1] for row in table.rows] == ["70", "no price", "unknown"]
    assert (result.price.total, result.price.priced) == (None, 70)
    assert f'damper "{second.label}" has no price' in text.text
    assert schedule_rows(result, Display())[1][-1].startswith("unknown")


def given(*stiffnesses):
    dampers = fs.size(project()).dampers
    own = (replace(d, c=200e3, k=k) for d, k in zip(dampers, stiffnesses, strict=True))
    return replace(small_frame(2, bays_y=()), dampers=tuple(own))


def test_a_size_from_stock_is_analysed_with_its_k_or_fails(tmp_path):
    rows = (f"{STOCK},k [kN/mm]", ("S", 200, 0.3, 900, 50, 1, 60))
    taken = verified(project(tmp_path, *rows, frame=given(None, None)))
    assert [damper.k for damper in taken.design.dampers] == [60e6, 60e6]
    stiffer = verified(project(tmp_path, *rows, frame=given(60e6, 70e6)))
    (check,) = (check for check in stiffer.checks if check.name == "catalogue_stiffness")
    assert (check.value, check.limit, stiffer.passed) == (70e6, 60e6, False)


@pytest.mark.parametrize(("other", "types"), [(400e6, [60e6, 400e6]), (66e6, [66e6])])
def test_no_type_has_less_k_than_any_of_its_dampers(other, types):
    schedule = verified(project(frame=given(60e6, other), sizes=2)).schedule
    assert [line.law.k for line in schedule] == types


def test_chevrons_and_diagonals_are_never_one_type():
    frame = given(60e6, 60e6)
    frame = replace(frame, dampers=(frame.dampers[0], replace(frame.dampers[1], on_chevron=True)))
    schedule = verified(project(frame=frame)).schedule
    assert [line.brace_type for line in schedule] == ["diagonal", "chevron"]


@pytest.mark.parametrize(("least", "failed"), [(0.1, []), (0.2, ["catalogue_least_stroke"])])
def test_a_size_has_the_least_stroke(tmp_path, least, failed):
    offered = project(tmp_path, TO_ORDER, ("A", 900, 75, 1, ""), ("B", 900, 100, 2, ""))
    result = verified(replace(offered, schedule=fs.ScheduleOptions(least_stroke=least)))
    assert failures(result) == failed
    assert failed or result.schedule[0].rated.stroke == pytest.approx(0.1)


@pytest.mark.parametrize(("share", "name"), [(1.01, "A"), (0.9, "A is too small")])
def test_the_schedule_does_not_overstate_a_size(tmp_path, share, name):
    asce = {"schedule": fs.ScheduleOptions(code="asce7")}
    force = verified(replace(project(sizes=1), **asce)).schedule[0].required.force / 1e3
    offered = project(tmp_path, TO_ORDER, ("A", share * force, 90, 1, ""), sizes=1)
    result = verified(replace(offered, **asce))
    assert result.schedule[0].size_name == name
    assert any("Agree that test" in text for text in result.warnings) == (share > 1)
