"""Verifications of buildings on isolators."""

import base64
import csv
import math
import re
from dataclasses import replace

import numpy as np
import pytest

import fivestep as fs
from tests.helpers.device_models import (
    DAMPERS,
    FLAT,
    LEAD_RUBBER,
    PENDULUM,
    isolated_frame,
    isolated_model,
    long_shaking,
)
from tests.helpers.models import run, small_frame, small_project
from tests.helpers.sliding_block import block_on
from tests.helpers.yielding_models import yielding_frame

SWING = long_shaking().channels[0][1]


def verified(frame, scale=1.0, out=None, **targets):
    project = small_project(
        frame,
        design=fs.DesignOptions(damping=0.15, alpha=0.5, directions=("x",)),
        records=[SWING.scaled(scale)],
        targets=fs.Targets(**targets),
    )
    return fs.verify(project, out=out)


def check_of(result, name):
    return next(check for check in result.to_dict()["checks"] if check["name"] == name)


def isolation_of(result):
    return result.to_dict()["directions"]["x"]["isolation"]


@pytest.mark.slow
def test_the_isolation_level_is_no_drift_and_no_collapse(tmp_path):
    frame = isolated_frame(
        LEAD_RUBBER, yielding_frame({"my33": 900e3, "my22": 900e3}, {"my33": 600e3}), height=0.4
    )
    result = verified(frame, out=tmp_path, drift_ratio=0.005, isolator_displacement=0.05)
    moved = check_of(result, "isolator_displacement")
    assert moved["value"] > 0.1 * 0.4  # as a drift, it would be a collapse
    assert not moved["ok"]
    assert check_of(result, "drift_ratio")["ok"]
    assert [c["name"] for c in result.to_dict()["checks"] if not c["ok"]] == [moved["name"]]
    rows = list(csv.DictReader((tmp_path / "isolator_results.csv").open(encoding="utf-8")))
    assert len(rows) == 4
    entry = isolation_of(result)
    assert moved["value"] == max(own["displacement"] for own in entry["isolators"])
    assert entry["isolator_displacement"]["D-NL"] < entry["isolator_displacement"]["UND"]
    report = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert "does not design or judge them" in report
    elevation = re.search(r'base64,([^"]+)" alt="The dampers along x in elevation', report)[1]
    assert b">Isolator<" in base64.b64decode(elevation)
    assert not (tmp_path / "studies.html").exists()
    assert "by the energy in one cycle" in report


@pytest.mark.slow
def test_columns_that_stand_on_isolators_with_no_floor_still_drift():
    frame = isolated_frame(PENDULUM, height=0.5)
    frame = replace(frame, floors=frame.floors[1:])
    result = verified(frame, drift_ratio=0.01)
    drift, moved = check_of(result, "drift_ratio"), isolation_of(result)["isolator_displacement"]
    assert "storey 1" in drift["where"]
    assert 0 < drift["value"] < 0.5 * moved["D-NL"] / 3.5


@pytest.mark.slow
def test_with_no_target_the_dampers_must_cut_the_isolators_displacement():
    result = verified(block_on(LEAD_RUBBER, dampers=[fs.Damper("D", "anchor", "block")]))
    moved = isolation_of(result)["isolator_displacement"]
    check = check_of(result, "isolator_reduction")
    assert check["value"] == pytest.approx(moved["D-NL"] / moved["UND"])


@pytest.mark.slow
@pytest.mark.parametrize(
    ("law", "warning"),
    [(PENDULUM._replace(friction=0.3), "lifts off"), (fs.RubberLaw(4e6, 90e3, 0.3), "in tension")],
)
def test_a_slender_building_warns_of_uplift(law, warning):
    frame = isolated_frame(law, small_frame(5, bays_x=[3.0]))
    assert any(warning in text for text in verified(frame, 1.5).warnings)


@pytest.mark.parametrize("seed", range(8))
def test_any_isolators_and_dampers_converge_with_their_energy_in_balance(seed):
    random = np.random.default_rng(seed)

    def one_of(*options):
        return options[random.integers(len(options))]

    frame = small_frame(one_of(1, 3, 6), bays_x=one_of([3.0], [5.0, 5.0]), eccentricity=(0.3, 0.0))
    frame = isolated_frame(
        one_of(PENDULUM, FLAT, LEAD_RUBBER), frame, 0.4, one_of(0.0, 2.5), one_of(False, True)
    )
    law = one_of({"c": 1e5, "alpha": 0.2, "k": math.inf}, *DAMPERS.values())
    frame = replace(frame, dampers=(fs.Damper("D", "A1-0 foot", "A2-0", **law),))
    shaking = long_shaking(step=one_of(0.001, 0.005), vertical=one_of(0.0, 4.0))
    assert run(isolated_model(frame), shaking.scaled(one_of(0.02, 1, 3))).energy_error < 1e-3


def on_springs(frame, stiffness):
    """The columns under the isolators become springs, which only sway."""
    axes, rigid = ((0.0, 0.0, 1.0), (1.0, 0.0, 0.0)), math.inf
    posts = [member for member in frame.members if member.label.endswith("ground")]
    springs = [
        fs.Spring(
            post.label,
            post.node_i,
            post.node_j,
            (rigid, stiffness, stiffness, rigid, rigid, rigid),
            axes,
        )
        for post in posts
    ]
    members = tuple(member for member in frame.members if member not in posts)
    return replace(frame, members=members, springs=(*frame.springs, *springs))


@pytest.mark.slow
def test_springs_under_the_isolators_drift_but_are_not_the_floors_above():
    frame = on_springs(isolated_frame(LEAD_RUBBER, columns=3.0), 2e6)
    result = verified(frame, drift_ratio=0.005)
    drift, entry = check_of(result, "drift_ratio"), isolation_of(result)
    least_shear = min(own["shear"] for own in entry["isolators"])
    assert "ground" in drift["where"]
    assert drift["value"] > 0.9 * least_shear / 2e6 / 3.0 > 0.005
    assert not drift["ok"]
    assert entry["drift_ratio"]["D-NL"] < 0.5 * drift["value"]


@pytest.mark.slow
def test_the_isolators_reduction_is_against_the_same_shaking():
    # The deck twists under shaking along y alone, so the bare frame moves further that way.
    frame = isolated_frame(LEAD_RUBBER, small_frame(eccentricity=(1.5, 0.0)))
    design = fs.DesignOptions(damping=0.15, alpha=0.5)
    entries = fs.verify(small_project(frame, design=design, records=[SWING])).to_dict()
    moved = {
        d: own["isolation"]["isolator_displacement"] for d, own in entries["directions"].items()
    }
    assert abs(moved["x"]["UND"] / moved["y"]["UND"] - 1) > 0.02
    checks = [check for check in entries["checks"] if check["name"] == "isolator_reduction"]
    assert {check["direction"]: check["value"] for check in checks} == pytest.approx(
        {d: own["D-NL"] / own["UND"] for d, own in moved.items()}
    )
