"""The viewer, in a real headless Chromium."""

import math
import shutil
import tomllib
from dataclasses import replace
from itertools import permutations
from pathlib import Path

import numpy as np
import pytest

import fivestep as fs
from fivestep.viewing import model_scene
from interop.display import Display
from tests.helpers.browser import Viewer, chromium, rounded
from tests.helpers.models import rectangle, shaking, small_frame, small_project
from tests.helpers.reference import SCHOOL, reference
from tests.helpers.yielding_models import with_diagonals, yielding_frame

HOSTILE = '</script><img src=x onerror="document.title=1"><b>'
AWKWARD = "a\"b\\n'é\x7f" + HOSTILE
RELEASED_RESULTS = Path(__file__).parents[2] / "released" / "b198d3b" / "results"
PICKED, NEW = "Picked", "New diagonal or chevron"
FORCE, PLASTIC = "Damper force [kN]", "Plastic deformation [rad or m]"
# The school's bays are 7 m along X and 5 m along Y. The second of these passes a column, so the
# page would not offer it.
PRESENT = [
    ["A2-0", "A1-0"],
    {"between": ["D1-0", "D3-0"], "storeys": [1, 2], "type": "diagonal"},
    ["A4-0", "B4-0"],
]
PROJECT = """
[frame]
path = "."
[spectrum]
code = "asce7"
sds = 1.0
sd1 = 0.6
[design]
damping = 0.2
alpha = 0.3
"""


@pytest.fixture(scope="module")
def browser():
    with chromium() as running:
        yield running


@pytest.fixture
def opened(browser, tmp_path):
    """Opens a model's page, and afterwards checks that it had no fault."""
    viewers = []

    def open_page(model):
        viewers.append(Viewer(browser, fs.view(model, tmp_path / "view.html")))
        return viewers[-1]

    yield open_page
    for viewer in viewers:
        viewer.page.context.close()
        assert viewer.faults == []


@pytest.fixture(scope="module")
def school_folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("school")
    for name in ("nodes", "members", "sections", "floors"):
        shutil.copy(SCHOOL / f"{name}.csv", folder)
    (folder / "project.toml").write_text(
        PROJECT + '[dampers]\nbays = [["A2-0", "A1-0"], '
        '{ between = ["D1-0", "D3-0"], storeys = [1, 2] }, ["A4-0", "B4-0"]]'
    )
    return folder


@pytest.fixture(scope="module")
def school_page(browser, school_folder):
    viewer = Viewer(browser, fs.view(school_folder, school_folder / "view.html"))
    yield viewer
    viewer.page.context.close()


@pytest.fixture
def school(school_page):
    """One page for many tests, put back after each by its own controls."""
    yield school_page
    page = school_page.page
    page.evaluate("""() => {
      for (const id of ["motion", "from", "type"]) {
        document.getElementById(id).selectedIndex = 0;
        document.getElementById(id).dispatchEvent(new Event("change"));
      }
      for (const id of ["restore", "all", "reset"]) document.getElementById(id).click();
    }""")
    assert school_page.faults == []


@pytest.fixture(scope="module")
def at():
    """The place of one of the school's joints, or of a point between several."""
    frame = fs.read_frame(SCHOOL)
    return lambda *labels: frame.places[[frame.index[label] for label in labels]].mean(axis=0)


def placed(design):
    """The lines of the dampers and the legs that `size` places, each from its first joint."""
    frame = design.frame
    legs = {label for chevron in frame.chevrons for label in chevron.legs}
    parts = (*design.dampers, *(member for member in frame.members if member.label in legs))
    ends = ((part.node_i, part.node_j) for part in parts)
    return sorted(tuple(rounded(frame.node[label].point) for label in own) for own in ends)


def assert_shades_what_size_places(viewer, design):
    assert viewer.lines(NEW) == placed(design)
    frame, panels = design.frame, viewer.panels(PICKED)
    assert len(panels) == len(design.dampers) - len(frame.chevrons)
    for damper in map(frame.as_given, design.dampers):
        ends = {rounded(frame.node[label].point) for label in (damper.node_i, damper.node_j)}
        assert any(ends <= panel for panel in panels)


def test_present_bays_are_picked_and_can_be_dropped(school):
    assert school.bays() == PRESENT
    assert len(school.panels(PICKED)) == 3 + 2 + 3
    school.pick("A1-0", "A2-0")
    assert school.bays() == PRESENT[1:]
    school.pick("D1-0", "D3-0")
    assert school.bays() == PRESENT[2:]
    school.page.click("#clear")
    assert (school.bays(), school.panels(PICKED)) == ([], set())
    school.page.click("#restore")
    assert school.bays() == PRESENT


def test_the_copied_lines_make_size_place_the_shaded_panels(school, school_folder, at, tmp_path):
    page = school.page
    school.mouse.click(*school.pixels(at("A1-1", "A2-2"))[0])  # out of a present bay
    school.mouse.click(*school.pixels(at("A3-2", "A4-3"))[0])
    page.select_option("#type", "reversed")
    school.pick("B1-0", "C1-0")
    page.select_option("#from", label="2")
    page.select_option("#to", label="3")
    school.pick("C2-0", "C3-0")
    page.select_option("#type", "chevron")
    school.pick("A4-0", "B4-0")  # in place of two of a present bay's diagonals
    page.click("#copy")
    page.wait_for_selector("text=Copied")
    text = school.pasted()
    assert tomllib.loads(text)["dampers"]["bays"] == [
        {"between": ["A2-0", "A1-0"], "storeys": "1, 3", "type": "diagonal"},
        PRESENT[1],
        {"between": ["A4-0", "B4-0"], "storeys": "1", "type": "diagonal"},
        {"between": ["A3-0", "A4-0"], "storeys": "3", "type": "diagonal"},
        ["C1-0", "B1-0"],
        {"between": ["C3-0", "C2-0"], "storeys": "2-3", "type": "diagonal"},
        {"between": ["A4-0", "B4-0"], "storeys": "2-3", "type": "chevron"},
    ]
    folder = shutil.copytree(school_folder, tmp_path / "school")
    (folder / "project.toml").write_text(PROJECT + text)
    assert_shades_what_size_places(school, fs.size(folder))


def test_a_second_copy_gives_the_new_list(school):
    page = school.page
    for count, bay in enumerate((("B1-0", "B2-0"), ("B2-0", "B3-0")), start=4):
        school.pick(*bay)
        page.click("#bays")
        page.keyboard.press("ControlOrMeta+C")
        assert len(tomllib.loads(school.pasted())["dampers"]["bays"]) == count
    page.evaluate("Object.defineProperty(navigator, 'clipboard', { configurable: true })")
    school.pick("B3-0", "B4-0")
    page.click("#copy")  # in a browser that gives the page no clipboard
    page.evaluate("delete navigator.clipboard")
    assert tomllib.loads(school.pasted())["dampers"]["bays"][-1] == ["B3-0", "B4-0"]


def test_a_right_click_or_a_drag_picks_nothing(school, at):
    in_frame = school.pixels(at("A2-0", "A3-1"))[0]
    for x, y in (school.in_plan("B1-0", "B2-0"), in_frame):
        school.mouse.move(x, y)
        assert "Click for a diagonal" in school.tip()
        school.mouse.click(x, y, button="right")
        school.mouse.click(x, y, button="middle")
        school.drag((x, y), (x + 15, y))
    assert school.bays() == PRESENT


def test_a_member_answers_along_its_length_from_any_side(school, at):
    foot, head = at("A3-0"), at("A3-1")
    frame = fs.read_frame(SCHOOL)
    column = next(m for m in frame.members if {m.node_i, m.node_j} == {"A3-0", "A3-1"})
    for _ in range(2):
        for share in (0.15, 0.4, 0.85):
            tip = school.tip_at(foot + share * (head - foot))
            assert tip.startswith(f"Member {column.label}\nSection {column.section.label}")
        school.drag((700, 400), (725, 390))
        school.drag((700, 400), (660, 370), button="right")
        school.mouse.wheel(0, -100)
    assert school.tip_at(head).startswith("Node A3-1")
    assert "336.7 t" in school.tip_at(school.trace("Centre of mass")["places"][2])


def test_the_axes_turn_with_the_frame_and_reset_brings_it_back(school, at):
    def axis_and_beam():
        start, end = np.array(school.pixels(at("B2-1"), at("B3-1")))
        arrow = school.page.locator("#frame-overlay .axes line").first
        x1, y1, x2, y2 = (float(arrow.get_attribute(name)) for name in ("x1", "y1", "x2", "y2"))
        return math.atan2(y2 - y1, x2 - x1), math.atan2(*(end - start)[::-1])

    assert school.page.locator("#frame-overlay .axis").all_text_contents() == ["X", "Y", "Z"]
    assert {"Member", "Support", "Centre of mass", PICKED} <= set(school.key())
    corners = at("A1-0"), at("D4-3")
    home, (axis, beam) = np.array(school.pixels(*corners)), axis_and_beam()
    assert axis == pytest.approx(beam, abs=0.15)  # the beam is in perspective
    school.drag((700, 400), (850, 400))
    school.page.keyboard.press("ArrowRight")
    school.page.keyboard.press("+")
    turned_axis, turned_beam = axis_and_beam()
    assert abs(turned_axis - axis) > 0.3
    assert turned_axis == pytest.approx(turned_beam, abs=0.15)
    school.page.click("#reset")
    assert school.pixels(*corners) == pytest.approx(home, abs=0.5)


def test_storeys_are_hidden_and_modes_play(school):
    page = school.page
    page.get_by_label("3", exact=True).uncheck()
    assert len(school.lines("Member")) == 68
    page.click("#none")
    page.click("#all")
    page.select_option("#motion", index=1)
    assert page.text_content("#motion option:checked").startswith("Mode 1: 0.800 s")
    page.wait_for_function("() => document.getElementById('instant').value > 0")
    page.fill("#instant", "0")
    swayed = school.trace("Member")["places"][1][1]
    page.fill("#instant", "16")
    assert abs(school.trace("Member")["places"][1][1] - swayed) > 0.5


def test_a_tall_model_opens_whole_and_the_plan_grows_with_the_screen(opened):
    frame = small_frame(storeys=20, bays_x=[6.0] * 2, floor_mass=10e3)
    viewer, lengths = opened(frame), []
    for width, height in ((1100, 800), (700, 500), (2200, 1300)):
        viewer.page.set_viewport_size({"width": width, "height": height})
        pixels = np.array(viewer.pixels(*frame.places))
        box = viewer.page.locator("#frame").bounding_box()
        shares = (pixels - [box["x"], box["y"]]) / [box["width"], box["height"]]
        assert 0 < shares.min() < shares.max() < 1
        assert np.ptp(shares[:, 1]) > 0.7
        assert box["y"] + box["height"] <= height
        lengths.append(viewer.plan_line("A1-0", "A2-0").bounding_box()["width"])
    assert lengths[2] > 1.9 * lengths[0]


def test_braces_and_own_dampers_are_marked_and_labels_stay_text(opened):
    frame = small_frame(storeys=1, bays_x=[6.0] * 3, bays_y=())
    brace = replace(frame.members[0], label="brace", node_i="A2-0", node_j="A3-1")
    brace = replace(brace, section=rectangle(0.05, 0.05))
    members = [
        replace(member, node_i=AWKWARD) if member.node_i == "A1-0" else member
        for member in (*frame.members, brace)
    ]
    nodes = [replace(n, label=AWKWARD) if n.label == "A1-0" else n for n in frame.nodes]
    dampers = (fs.Damper("own", "A3-0", "A4-1"),)
    frame = replace(frame, nodes=tuple(nodes), members=tuple(members), dampers=dampers)
    viewer = opened(small_project(frame, bays=[("nowhere", "A2-0")]))
    page = viewer.page
    for name, left in (("a wall or a brace", 6), ("the model's own damper", 12)):
        corners = frozenset((x, 0, z) for x in (left, left + 6) for z in (0, 3))
        assert viewer.panels(f"Panel with {name}") == {corners}
        assert f"Panel with {name}" in viewer.key()
    kinds = page.locator("#plan .bay").evaluate_all("all => all.map((line) => line.classList[1])")
    assert kinds == ["free", "filled", "damped"]

    assert viewer.bays() == [["nowhere", "A2-0"]]  # a faulty bay is not lost in silence
    assert '"nowhere"' in page.text_content("#cautions")
    page.click("#cautions button")
    viewer.pick("A3-0", "A4-0")
    assert "already has a damper in 1 picked panel" in page.text_content("#cautions")
    viewer.pick(AWKWARD, "A2-0")
    assert AWKWARD in viewer.tip()
    assert viewer.bays() == [["A3-0", "A4-0"], [AWKWARD, "A2-0"]]
    assert page.locator("img, b").count() == 0


@pytest.mark.slow
def test_isolators_are_drawn_and_their_bays_are_those_of_size(opened):
    project = fs.load_project(SCHOOL.parent / "school-isolated")
    viewer = opened(project)
    assert "Isolator" in viewer.key()
    assert len(isolators := viewer.trace("Isolator")["places"]) == 16
    assert viewer.tip_at(isolators[1]).startswith("Isolator")
    assert viewer.lines("Damper proposed if no bay is picked") == placed(fs.size(project))
    for between in viewer.plan_bays()[:4]:
        viewer.pick(*between)
    assert_shades_what_size_places(viewer, fs.size(replace(project, bays=viewer.bays())))


@pytest.mark.slow
def test_a_bare_public_model_shades_only_the_storeys_that_count(opened):
    frame = fs.read_frame(reference("etabs/plinth_and_penthouse_v23.$et"))
    viewer = opened(frame)
    for between in viewer.plan_bays()[::4]:
        viewer.pick(*between)
    assert all(isinstance(bay, list) for bay in viewer.bays())
    assert_shades_what_size_places(viewer, fs.size(small_project(frame, bays=viewer.bays())))


def test_a_released_scene_plays_and_one_zoom_serves_both_frames(opened, tmp_path):
    viewer = opened(shutil.copytree(RELEASED_RESULTS, tmp_path / "results"))
    page = viewer.page

    def spans():
        ends = (viewer.pixels((0, 0, 0), (6, 0, 0), figure=name) for name in ("bare", "frame"))
        return [math.dist(*own) for own in ends]

    page.wait_for_function("() => document.getElementById('instant').value > 0")
    assert page.is_hidden("#bay-part")  # its bays followed another rule than today's sizing
    before = spans()
    for figure, button in (("frame", "Pause"), ("bare", "Play")):
        assert page.text_content("#play") == button
        page.hover(f"#{figure}-overlay")
        viewer.mouse.wheel(0, -200)
        after = spans()
        assert after[0] == pytest.approx(after[1], rel=0.005)
        assert after[0] > 1.2 * before[0]
        before = after
        page.click("#play")
    assert spans() == pytest.approx(before, rel=0.005)


def test_results_play_bare_beside_damped_and_labels_stay_text(tmp_path, opened):
    frame = with_diagonals(yielding_frame(bays_y=()))
    frame = replace(frame, dampers=(replace(frame.dampers[0], label=HOSTILE), frame.dampers[1]))
    project = small_project(
        frame, records=[shaking(name=HOSTILE).scaled(2)], report=fs.ReportOptions(title=HOSTILE)
    )
    result = fs.verify(project, tmp_path, engine="condensed").directions["x"]
    viewer = opened(tmp_path)
    page = viewer.page
    assert (page.title(), page.locator("img, b").count()) == (HOSTILE, 0)
    page.click("#play")
    for figure, model in (("bare", "UND"), ("frame", "D-NL")):
        history = result.shown[model]
        roof = history.traces["displacement"][:, 0]
        picture = round(history.times()[abs(roof).argmax()] / 0.04)
        page.fill("#instant", str(picture))
        gain = float(page.text_content("#clock").split("×")[1])
        roof_node = max(x for x, _, z in viewer.trace("Member", figure)["places"] if z > 5.5)
        expected = roof[round(picture * 0.04 / history.step) - 1]
        assert (roof_node - 6) / gain == pytest.approx(expected, rel=0.02)
    force = history.traces["damper_force"][round(picture * 0.04 / history.step) - 1, 0]
    assert viewer.trace(FORCE)["colours"][0] == pytest.approx(force / 1e3, abs=0.1)
    assert viewer.trace(PLASTIC, "bare")["places"]
    assert any(entry.startswith(FORCE) for entry in viewer.key())
    assert HOSTILE in viewer.tip_at(np.mean(viewer.trace(FORCE)["places"][:2], axis=0))


@pytest.mark.slow
def test_a_chevron_plays_with_its_legs_and_the_bare_frame_without(tmp_path, opened):
    bays = [{"between": ["A1-0", "A2-0"], "type": "chevron"}]
    result = fs.verify(small_project(small_frame(), bays=bays), tmp_path, engine="condensed")
    viewer = opened(tmp_path)
    viewer.page.fill("#instant", "0")
    legs = [((x, 0, z), (3, 0, z + 3)) for x in (0, 6) for z in (0, 3)]
    assert viewer.lines("Chevron leg") == legs
    assert viewer.lines(FORCE) == [((3, 0, z), (x, 0, z)) for z in (3, 6) for x in (0, 6)]
    assert len(viewer.lines("Member", "bare")) == len(small_frame().members)
    assert viewer.lines("Chevron leg", "bare") == viewer.lines("Spring or link") == []
    viewer.page.fill("#instant", "35")
    # The lower apex moves only as its two legs, at 45 degrees, stretch under the dampers' pull.
    dampers, chevron = viewer.trace(FORCE), result.design.frame.chevrons[0]
    pull = sum(
        1e3 * dampers["colours"][3 * n] * np.sign(dampers["places"][2 * n + 1][0] - 3)
        for n in (0, 1)
    )
    stiffness = chevron.modulus * chevron.tube.area / math.hypot(3, 3)
    gain = float(viewer.page.text_content("#clock").split("×")[1])
    assert (dampers["places"][0][0] - 3) / gain == pytest.approx(pull / stiffness, rel=0.05)
    assert viewer.bays() == bays
    assert viewer.page.text_content("#cautions") == ""  # its own legs are no obstacle


def test_a_models_own_chevron_is_drawn_as_it_is_built():
    dampers = [
        fs.Damper(a, f"{a}-0", f"{b}-1", on_chevron=True) for a, b in permutations(("A1", "A2"))
    ]
    scene = model_scene(replace(small_frame(), dampers=tuple(dampers)), Display("si"))
    places = np.reshape(scene["places"], (-1, 3))
    assert [rounded(places[leg[1]]) for leg in scene["legs"]] == [(3, 0, 3)] * 2
    assert [panel[:3] for panel in scene["layout"]["bays"][0]["panels"]] == [[0, 0, 1], [1, 0, 0]]


def test_a_frame_that_cannot_be_analysed_is_still_drawn(tmp_path):
    frame = small_frame()
    loose = replace(frame, nodes=tuple(replace(n, restraints=frozenset()) for n in frame.nodes))
    text = fs.view(loose, tmp_path / "view.html").read_text(encoding="utf-8")
    assert "The modes are not shown" in text
    assert '"A1-0"' in text


def test_results_with_no_scene_or_a_damaged_one_are_named(tmp_path):
    (tmp_path / "results.json").write_text("{}")
    with pytest.raises(fs.InputError, match="verify` again"):
        fs.view(tmp_path, tmp_path / "view.html")
    (tmp_path / "view.json").write_text('{"format": 1')
    with pytest.raises(fs.InputError, match="damaged"):
        fs.view(tmp_path, tmp_path / "view.html")
