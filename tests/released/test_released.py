"""Programs and files that worked with a released commit still work."""

import copy
import json
import re
import shutil

import numpy as np
import pandas as pd
import pytest

import fivestep as fs
from tests.helpers.reference import ROOT
from tests.released import surface
from verification.step5.order.schedule import ScheduleLine

STORED = ROOT / "tests/released"
LATEST = "b198d3b"
# By release: the results that are not held to it, and why. Other tests hold their values.
CORRECTED = {
    "5ea19dc": {
        "step_checks": "each peak's change is measured against that peak",
        "cross_check": "likewise",
        "checks": "they hold those two, and drift is judged too, at the worst column",
        "warnings": "they are fewer, and said once for both directions",
        "ledger": "it holds the warnings",
        "passed": "a fixed step may now fail its check",
        "rigid_braces.damper": "locked rigid dampers share their force as round-off falls",
        "rigid_braces.acceleration": "they ring likewise, by 0.01 % from one machine to the next",
        "engine": "the tuning's verification takes the project's engine",
    },
    "b198d3b": {
        "warnings": "the other levels have their own too; a test below keeps the released ones",
        "ledger": "it holds the warnings",
        "diagnosis": "it is a part of the warnings",
        "rigid_braces.damper": "locked rigid dampers share their force as round-off falls",
        "rigid_braces.acceleration": "they ring likewise, by 0.01 % from one machine to the next",
        "cross_check": "it compares two engines, so round-off is a large share of it",
        "energy.error": "it is round-off",
    },
}
NEW_RULES = ["stability", "force_controlled", "unacceptable_responses"]
OVER_ALL_CASES = {"checks", "schedule", "added_forces", "envelope"}
SAMPLE_RELEASES = {
    name: [release for release in CORRECTED if (STORED / release / f"{name}.json").exists()]
    for name in surface.SAMPLES
}
SAMPLES = [
    pytest.param(name, marks=[] if name == "plane-frame" else [pytest.mark.slow])
    for name in surface.SAMPLES
]
EARLIER_ARE_SLOW = [
    pytest.param(release, marks=[] if release == LATEST else [pytest.mark.slow])
    for release in CORRECTED
]


@pytest.fixture(params=CORRECTED)
def release(request):
    return request.param


@pytest.fixture(autouse=True)
def connections_at_the_rated_force(monkeypatch):
    """Corrected: ASCE 7 puts 1.2 on braces and connections. test_american_rules.py holds that."""
    monkeypatch.setattr(ScheduleLine, "connection_force", property(lambda line: line.rated.force))


def stored(release, name):
    return json.loads((STORED / release / f"{name}.json").read_text())


@pytest.fixture(scope="module")
def roots(tmp_path_factory):
    return surface.live_objects(tmp_path_factory.mktemp("roots"))


def assert_accepts(released, current, name):
    """Every call that the released parameters allowed still binds in the same way."""
    by_name = {parameter[0]: parameter for parameter in current}
    for position, (parameter, kind, default) in enumerate(released):
        assert parameter in by_name, f"{name} lost {parameter}"
        assert by_name[parameter][1] in (kind, "POSITIONAL_OR_KEYWORD"), f"{name}: {parameter}"
        if kind == "POSITIONAL_OR_KEYWORD":
            assert current[position][0] == parameter, f"{name} moved {parameter}"
        if default is not None:
            assert by_name[parameter][2] == default, f"{name} changed the default of {parameter}"
    known = {parameter[0] for parameter in released}
    assert [p for p in current if p[0] not in known and p[2] is None] == [], name


def test_exported_names_keep_their_arguments_and_attributes(release):
    current = surface.exports()
    for name, released in stored(release, "surface")["exports"].items():
        assert_accepts(released["parameters"], current[name]["parameters"], name)
        assert set(released["attributes"]) <= set(current[name]["attributes"]), name


def test_results_keep_every_attribute_that_could_be_reached(release, roots):
    for path, attributes in stored(release, "surface")["reachable"].items():
        root, *steps = path.split(".")
        value = roots[root]
        for step in steps:
            value = surface.first_item(value) if step == "[]" else getattr(value, step)
        for name, released in attributes.items():
            member = getattr(value, name)
            if released is not None:
                assert_accepts(released, surface.parameters(member), f"{path}.{name}")


def test_results_keep_their_tables_and_columns(roots):
    current = surface.table_columns(roots)
    for name, released in stored(LATEST, "surface")["tables"].items():
        assert current[name][: len(released)] == released, name


def test_the_project_file_keeps_its_keys_and_their_defaults():
    assert stored(LATEST, "surface")["project_keys"].items() <= surface.project_keys().items()


def test_a_law_still_unpacks_as_c_alpha_and_k():
    damper = fs.Damper("D", "a", "b", 5e4, 0.5, 2e8, gain=4.0)
    assert damper.law == (5e4, 0.5, 2e8)
    assert tuple(damper.line_law) == (4e5, 0.5, 3.2e9)


def test_commands_keep_their_flags(release):
    current = surface.flags()
    for command, released in stored(release, "surface")["flags"].items():
        assert released.items() <= current[command].items()
        added = [flag for name, flag in current[command].items() if name not in released]
        assert not any(flag["required"] for flag in added)


@pytest.mark.parametrize("release", EARLIER_ARE_SLOW)
def test_commands_keep_their_json_keys_and_table_columns(release, tmp_path):
    project = shutil.copytree(STORED / release / "tuned", tmp_path / "stored")
    current = surface.json_keys(tmp_path, project)
    for name, released in stored(release, "surface")["json"].items():
        if name.endswith(".csv"):
            assert current[name][: len(released)] == released
        else:
            assert set(released) - set(current[name]) == set(), name


def as_released(results, frozen):
    """results.json, less the rules and checks that are newer than the `frozen` one.

    The sentence on strength now names all that is not checked, so the released one stands in.
    """
    results = copy.deepcopy(results) | {"strength": frozen.get("strength")}
    levels = [(results["levels"][name], level) for name, level in frozen.get("levels", {}).items()]
    for entry, released in [(results, frozen), *levels]:
        names = {check["name"] for check in released["checks"]}
        entry["checks"] = [c for c in entry["checks"] if c["name"] in names or not c["ok"]]
    if results["code"] is not None:
        rules = results["code"]["rules"]
        results["code"]["rules"] = [rule for rule in rules if rule["name"] not in NEW_RULES]
    return results


def is_small_difference(frozen, path):
    """Whether an entry holds shares of a peak, or the little energy that is left at the end."""
    return path.endswith((".changes", ".energy")) or frozen.get("name") == "time_step"


def small_differences(frozen, current, path):
    """Like `differences`, to 0.01 % of the peak or of the input energy that each is a part of."""
    scale = frozen["input"] if path.endswith(".energy") else 1.0
    return [
        f"{path}.{key}"
        for key, item in frozen.items()
        if current[key] != (pytest.approx(item, abs=1e-4 * scale) if type(item) is float else item)
    ]


def on_the_released_points(frozen, current):
    """A pushover whose steps end elsewhere, read at the released displacements."""
    points, shears = current["roof_displacement"], current["base_shear"]
    released = frozen["roof_displacement"]
    assert points[-1] == pytest.approx(released[-1], rel=1e-4)
    shears = np.interp(released, points, shears).tolist()
    return current | {"roof_displacement": released, "base_shear": shears}


def hinge_name(hinge):
    return [str(hinge.get(key)) for key in ("member", "end", "force")]


def differences(frozen, current, release, path=""):
    """The paths at which a released value is missing, or has changed by over 0.01 %."""
    if isinstance(frozen, dict):
        if is_small_difference(frozen, path):
            return small_differences(frozen, current, path)
        if path.endswith(".pushover"):
            current = on_the_released_points(frozen, current)
        if frozen.get("name") == "cross_check":  # now a replay, with differences of its own
            frozen = {key: item for key, item in frozen.items() if key not in ("value", "where")}
        return [
            changed
            for key, item in frozen.items()
            # A mode's sign is arbitrary, and so is the shape of one that hardly moves the floors.
            if not any(f".{name}" in f"{path}.{key}" for name in ("shapes", *CORRECTED[release]))
            for changed in differences(item, current[key], release, f"{path}.{key}")
        ]
    if path.endswith(".hinges") and isinstance(frozen, list) and dict in map(type, frozen):
        # Round-off decides which of two mirrored hinges is listed first.
        frozen, current = (sorted(own, key=hinge_name) for own in (frozen, current))
    if ".reactions." in path and path.endswith(".rz") and abs(frozen) < 1e-3:  # zero by symmetry
        return [] if abs(current) < 1e-3 else [path]
    if isinstance(frozen, list) and not all(isinstance(item, float) for item in frozen):
        pairs = enumerate(zip(frozen, current, strict=True))
        return [
            changed for n, pair in pairs for changed in differences(*pair, release, f"{path}.{n}")
        ]
    if isinstance(frozen, float | list):
        # Values that should be zero are round-off, which differs between machines.
        largest = max(map(abs, frozen), default=0.0) if isinstance(frozen, list) else 0.0
        expected = pytest.approx(frozen, rel=1e-4, abs=1e-4 * largest + 1e-7)
        return [] if current == expected else [path]
    return [] if current == frozen else [path]


def beyond_the_hinge_solver(frozen, current, changed):
    """The `changed` paths, less two misses of 0.01 % that came with a faster solution of hinges.

    A hinge forms at the end of a pushover's step, and some steps now end up to 0.32 % elsewhere.
    One change on halving the time step was 0.004 %, and is now 0.019 %.
    """
    before, now = (
        sorted(results["directions"]["x"]["pushover"]["hinges"], key=hinge_name)
        for results in (frozen, current)
    )
    keys, pairs = ("roof_displacement", "base_shear"), list(zip(now, before, strict=True))
    moved = max(abs(new[key] / old[key] - 1) for new, old in pairs for key in keys if old[key])
    assert moved == pytest.approx(0.0032, abs=1e-4)
    halving = current["directions"]["y"]["step_checks"]["D-L"]["changes"]["damper_force"]
    assert halving == pytest.approx(1.9e-4, abs=1e-4)  # as any other change, to 0.01 %
    known = r".*x\.pushover\.hinges\.\d+\.(roof_d|base_s).*|.*y\.step_checks\.D-L.*damper_force"
    return [path for path in changed if not re.fullmatch(known, path)]


def beyond_the_concurrent_forces(frozen, current, changed):
    """The `changed` paths, less the forces that act with a column's or a support's leading force.

    Corrected: they were also read at some instants when the leading force was more than 1 % under
    its peak, so they can only have fallen. test_peak_finder.py holds the right values.
    """
    others = []
    for path in changed:
        if place := re.fullmatch(r"\.added_forces\.(columns|foundations)\.(\d+)\.(\w+)", path):
            table, row, force = place.groups()
            before, now = (own["added_forces"][table][int(row)] for own in (frozen, current))
            assert 0.9 * before[force] < now[force] < before[force], path
            assert before["largest"] != force, path
        else:
            others.append(path)
    return others


def assert_no_milder(frozen, current):
    """The checks and ratings, from more load cases, are at least as severe as the released ones."""
    levels = [(level, current["levels"][name]) for name, level in frozen["levels"].items()]
    for released, entry in [(frozen, current), *levels]:
        for before, now in zip(released["checks"], entry["checks"], strict=True):
            if before["name"] != "cross_check":
                assert now["value"] >= (1 - 1e-4) * before["value"], before["name"]
    for before, now in zip(frozen["schedule"], current["schedule"], strict=True):
        assert now["rated"] == pytest.approx(before["rated"], rel=1e-4)
        assert all(now["required"][key] >= (1 - 1e-4) * v for key, v in before["required"].items())


@pytest.mark.parametrize("name", SAMPLES)
def test_the_samples_give_the_released_results_and_checks(name):
    current = surface.sample_results(name)
    for release in SAMPLE_RELEASES[name]:
        frozen = stored(release, name)
        comparable = as_released(current, frozen)
        changed = differences(frozen, comparable, release)
        if name == "school-ntc":  # corrected: under a code, the mass now moves along both axes
            assert_no_milder(frozen, comparable)
            changed = [path for path in changed if not OVER_ALL_CASES & set(path.split("."))]
        if name == "school-yielding":
            changed = beyond_the_hinge_solver(frozen, comparable, changed)
        assert beyond_the_concurrent_forces(frozen, comparable, changed) == [], release
    assert set(stored(LATEST, name)["warnings"]) <= set(current["warnings"])


@pytest.mark.parametrize("name", SAMPLES)
def test_the_samples_get_the_released_verdicts(name):
    assert surface.sample_verdict(name) == stored(LATEST, "verdicts")[name]


@pytest.mark.parametrize("release", EARLIER_ARE_SLOW)
def test_a_stored_tuned_project_gives_the_results_that_were_stored_with_it(release):
    frozen, current = stored(release, "tuned"), fs.verify(STORED / release / "tuned").to_dict()
    for results in (frozen, current):
        for direction in results["directions"].values():
            direction.pop("governing_record", None)
            del direction["motions"]["records"]  # named after their files once they are stored
            for step_check in direction["step_checks"].values():
                step_check.pop("record", None)
        for check in results["checks"]:
            check.pop("record", None)
            check.pop("where", None)
    changed = differences(frozen, as_released(current, frozen), release)
    assert beyond_the_concurrent_forces(frozen, current, changed) == []


def without_column_bending(name, table):
    """A table of the stored results folder, without the shears and moments of its four columns.

    That project has P-Delta, and these forces left out the geometric stiffness, so they were not
    in equilibrium. tests/builders/test_member_forces.py holds the right values.
    """
    if name == "member_results.csv":
        is_corrected = table["member"].isin(["M1", "M2", "M4", "M5"])
        return table[~(is_corrected & table["force"].isin(["v2", "m3"]))]
    return table.drop(columns="m3 [kN·m]") if name == "column_forces.csv" else table


def with_released_concurrent_forces(written, released):
    """A table of forces, less the correction that `beyond_the_concurrent_forces` describes."""
    written = written.copy()
    for column in written.columns[written.columns.get_loc("largest") + 1 : -1]:
        is_accompanying = released["largest"] != column.split()[0]
        has_fallen = written[column].between(0.9 * released[column], released[column])
        written[column] = written[column].mask(is_accompanying & has_fallen, released[column])
    return written


def test_a_stored_results_folder_plays_and_is_replaced_by_the_same_results(tmp_path):
    folder = shutil.copytree(STORED / LATEST / "results", tmp_path / "results")
    assert "artificial" in fs.view(folder, tmp_path / "view.html").read_text(encoding="utf-8")
    frozen = json.loads((folder / "results.json").read_text())
    del frozen["versions"]
    for column in frozen["added_forces"]["columns"]:
        del column["m3"]  # corrected: see `without_column_bending`
    tables = {path.name: pd.read_csv(path) for path in folder.glob("*.csv")}
    current = fs.verify(surface.with_end_hinges(STORED / LATEST / "project"), folder).to_dict()
    # Corrected: ASCE 7's drift limit is now judged where R and C_d are given, and asks for them.
    for rules in (frozen["code"]["rules"], current["code"]["rules"]):
        rules[:] = [rule for rule in rules if rule["name"] != "drift_limit"]
    changed = differences(frozen, as_released(current, frozen), LATEST)
    assert beyond_the_concurrent_forces(frozen, current, changed) == []
    # Corrected: with no target on them, the hinges are now judged at CP.
    # Corrected: a steel column's strength now follows its axial force.
    outdated = ("No target judges them", "strengths are those at gravity load")
    still_true = {text for text in frozen["warnings"] if not any(w in text for w in outdated)}
    assert still_true <= set(current["warnings"])
    assert list(folder.glob("*.bak")) == []
    for name, table in tables.items():
        written = pd.read_csv(folder / name)[table.columns]
        if name == "code_rules.csv":
            changed = [*NEW_RULES, "drift_limit"]
            written = written[~written["name"].isin(changed)].reset_index(drop=True)
            table = table[~table["name"].isin(changed)].reset_index(drop=True)  # noqa: PLW2901
        if name == "checks.csv":
            table = table[table["check"] != "cross_check"].reset_index(drop=True)  # noqa: PLW2901
            keys = ["check", "direction", "level"]
            written = written.merge(table[keys].drop_duplicates())
        if name in ("column_forces.csv", "foundation_forces.csv"):
            written = with_released_concurrent_forces(written, table)
        kept = (without_column_bending(name, version) for version in (written, table))
        pd.testing.assert_frame_equal(*kept, rtol=1e-4, atol=1e-5, obj=name)


def test_stored_tables_open_whole(release):
    original = surface.small_project().frame
    opened = fs.read_frame(STORED / release / "tables.xlsx")
    assert (opened.nodes, opened.shells) == (original.nodes, original.shells)
    assert [spring.stiffness for spring in opened.springs] == [original.springs[0].stiffness]
    assert len(opened.dampers) == 8
    assert fs.modal(opened).periods == pytest.approx(fs.modal(original).periods, rel=1e-9)
