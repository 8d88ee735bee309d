"""Which panels a bay has, and the warnings about them."""

import shutil
from dataclasses import replace

import pytest

import fivestep as fs
from fivestep_core.building.panel_notes import panel_notes
from fivestep_core.building.panels import chosen_panels, pickable_bays
from fivestep_core.structure.structure import assemble
from tests.helpers.device_models import LEAD_RUBBER, isolated_frame
from tests.helpers.models import small_frame, small_project
from tests.helpers.reference import SCHOOL, reference
from tests.helpers.shaded_panels import building, dampers_in_bays, shaded_and_placed

NAMES = ("B-1", "1", "Level 2", "L3-upper", "Roof")


def plane(storeys=3):
    return small_frame(storeys, bays_y=(), bays_x=[6.0, 6.0])


def without(frame, *ends):
    members = tuple(m for m in frame.members if (m.node_i, m.node_j) not in ends)
    assert len(members) == len(frame.members) - len(ends)
    return replace(frame, members=members)


def named_storeys():
    levels = tuple((name, 3.0 * number) for number, name in enumerate(NAMES, start=1))
    return replace(plane(5), named_levels=levels)


def placed(frame, *bays):
    return [(d.node_i, d.node_j) for d in dampers_in_bays(assemble(frame), bays)]


def warnings(frame, *bays):
    structure = assemble(frame)
    return [note.text for note in panel_notes(structure, chosen_panels(structure, bays), bays)]


@pytest.mark.parametrize(
    ("storeys", "expected"),
    [
        (None, [1, 2, 3, 4, 5]),
        (2, [2]),
        ("1-3", [1, 2, 3]),
        ("5, 1,3 – 4", [1, 3, 4, 5]),
        ([4, "1-2"], [1, 2, 4]),
        (range(2, 4), [2, 3]),
        ("B-1", [1]),
        ("B-1-L3-upper", [1, 2, 3, 4]),
        ("level2 to ROOF", [3, 4, 5]),
        ("Roof-4", [4, 5]),
    ],
)
def test_storeys_by_number_or_name(storeys, expected):
    ends = placed(named_storeys(), fs.BayChoice(("A1-0", "A2-0"), storeys))
    assert ends == [(f"A1-{n - 1}", f"A2-{n}") for n in expected]


def test_a_number_that_is_also_a_name_is_the_number_and_says_so():
    bay = {"between": ["A1", "A2"], "storeys": "1"}
    assert placed(named_storeys(), bay) == [("A1-0", "A2-1")]
    (text,) = warnings(named_storeys(), bay)
    assert "number of storey 1 (B-1), and not as the name of storey 2" in text


@pytest.mark.parametrize("storeys", [0, 6, "2-9", "Rof", "1-", ",", -1])
def test_a_storey_that_the_frame_lacks(storeys):
    with pytest.raises(fs.InputError, match=r'bay "A1" to "A2": storey .* numbered from 1 to 5'):
        placed(named_storeys(), fs.BayChoice(("A1", "A2"), storeys))


def test_dampers_are_numbered_by_storey_and_then_by_bay():
    bays = [{"between": ("A3", "A2"), "storeys": 2}, ("A1-2", "A2-0")]
    dampers = dampers_in_bays(assemble(plane(2)), bays)
    assert [(d.label, d.node_i) for d in dampers] == [
        ("D1", "A1-0"),
        ("D2", "A3-1"),
        ("D3", "A1-1"),
    ]


def test_joints_on_beams_with_no_column_make_no_panel():
    frame, pair = without(plane(), ("A2-1", "A2-2")), ("A1-0", "A2-0")
    assert placed(frame, pair) == [("A1-0", "A2-1"), ("A1-2", "A2-3")]
    (text,) = warnings(frame, pair)
    assert "gets no damper in storey 2" in text
    assert 'no column or wall\'s edge stands there on "A2-0"' in text
    assert not warnings(frame, fs.BayChoice(pair, "1, 3"))
    with pytest.raises(fs.InputError, match=r"does not exist in storey 2.* exists in storeys 1, 3"):
        placed(frame, fs.BayChoice(pair, "1-3"))


def test_columns_that_pass_a_floor_have_a_panel_where_they_end():
    frame = plane()
    column = frame.members[0]
    gone = {"A1-1", "A2-1"}
    members = [m for m in frame.members if not gone & {m.node_i, m.node_j}]
    members += [replace(column, label=c, node_i=f"{c}-0", node_j=f"{c}-2") for c in ("A1", "A2")]
    nodes = tuple(node for node in frame.nodes if node.label not in gone)
    frame = replace(frame, nodes=nodes, members=tuple(members))
    assert placed(frame, ("A1", "A2")) == [("A1-2", "A2-3")]
    assert "to put some in storey 2" in warnings(frame, ("A1", "A2"))[0]
    assert placed(frame, fs.BayChoice(("A1", "A2"), 2)) == [("A1-0", "A2-2")]


def test_a_bay_that_has_dampers_is_not_doubled_in_silence():
    frame = replace(plane(), dampers=(fs.Damper("K1", "A2-1", "A1-2"),))
    design = fs.size(small_project(frame, bays=[("A1-0", "A2-0"), ("A2-0", "A3-0")]))
    (text,) = [note.text for note in design.notes if "already has" in note.text]
    assert text.startswith("In storey 2")
    assert 'bay "A1-0" to "A2-0" already has dampers: "K1"' in text


def test_a_panel_listed_twice_but_not_an_x():
    frame, pair = small_frame(bays_x=[6.0, 6.0]), ("A1", "A2")
    assert not warnings(frame, pair, pair[::-1], ("A2", "A3"), ("A1", "B1"))
    assert not warnings(frame, ("A1", "B2"), ("B1", "A2"))
    for again in (fs.BayChoice(pair, 2), fs.BayChoice(pair[::-1], 2, "chevron")):
        (text,) = warnings(frame, pair, again)
        assert text.startswith("In storey 2")
        assert "more than once" in text


def test_walls_braces_and_columns_in_a_panel():
    frame = plane()
    wall = fs.Shell("wall", ("A1-0", "A2-0", "A2-1", "A1-1"), 2e9, 0.2, 0.1)
    brace = replace(frame.members[0], label="brace", node_i="A1-2", node_j="A2-3")
    filled = replace(frame, shells=(wall,), members=(*frame.members, brace))
    (text,) = warnings(filled, ("A1", "A2"), ("A2", "A3"))
    assert text.startswith("In storeys 1, 3")
    assert 'bay "A1" to "A2" has a wall or a brace' in text
    assert len(placed(frame, ("A1", "A3"))) == 3
    assert "spans past column" in warnings(frame, ("A1", "A3"))[0]


def test_an_isolated_building_has_panels_only_across_its_isolators():
    frame = isolated_frame(LEAD_RUBBER, height=0.5)
    bays = pickable_bays(assemble(frame))
    assert [[panel.storey for panel in bay.panels] for bay in bays] == [[0]] * 4
    for keys in ({"storeys": 2}, {"type": "chevron"}):
        with pytest.raises(fs.InputError, match="go across the isolation level"):
            placed(frame, {"between": ("A1-1", "A2-1"), **keys})


@pytest.mark.parametrize(
    "frame",
    [
        without(small_frame(3, bays_x=[6.0, 5.0]), ("A2-1", "A2-2"), ("B3-2", "B3-3")),
        replace(plane(4), base=3.0, roof=9.0),
        isolated_frame(LEAD_RUBBER),
    ],
    ids=["missing columns", "basement and penthouse", "isolated"],
)
def test_what_is_shaded_is_placed(frame, tmp_path):
    shaded, dampers, on_posts = shaded_and_placed(frame, tmp_path)
    assert shaded == dampers
    assert on_posts == len(dampers) > 0


def test_the_penthouse_bay_of_a_public_building():
    frame = fs.read_frame(reference("etabs/plinth_and_penthouse_v23.$et"), allow_unsupported=True)
    (damper,) = dampers_in_bays(building(frame), [("22", "23")])
    assert (damper.node_i, damper.node_j) == ("22@ROOF SLAB", "23@TANK AND LIFT")


def school(folder, bays):
    shutil.copytree(SCHOOL, folder / "frame", ignore=shutil.ignore_patterns("dampers*", "*.toml"))
    path = folder / "project.toml"
    path.write_text(
        '[frame]\npath = "frame"\n[design]\ndamping = 0.2\nalpha = 0.3\n'
        f'[spectrum]\ncode = "ec8"\nag = 0.2\nsoil = "B"\n[dampers]\nbays = [{bays}]\n'
    )
    return path


@pytest.mark.parametrize(
    ("bay", "message"),
    [
        ('{ between = ["A1", "A2"], storey = 1 }', 'key "storey" .* not known .*"storeys"'),
        ('{ between = ["A1", "A2"], type = "toggle" }', '"diagonal" or "chevron", not "toggle"'),
        ('{ between = ["A1", "A2"], storeys = [] }', "write storeys as in"),
        ('{ between = ["A1", "A2"], storeys = 1.5 }', "write storeys as in"),
        ('{ between = "A1-A2" }', "list of two names"),
        ("{ storeys = 1 }", "needs the key between"),
        ('["A1", "A2", "A3"]', "list of two names"),
    ],
)
def test_a_faulty_bay_is_named_with_its_file_and_place(tmp_path, bay, message):
    with pytest.raises(fs.InputError, match=rf"project.toml: \[dampers\] bays item 2: .*{message}"):
        fs.load_project(school(tmp_path, f'["B1", "B2"], {bay}'))


def test_size_lists_the_dampers_that_it_places(tmp_path, cli):
    bays = '["A1-0", "A2-0"], { Between = ["a3", "a4"], stories = 2, type = "Chevron" }'
    path = school(tmp_path, bays)
    chevron = fs.BayChoice(("a3", "a4"), 2, "chevron")
    assert fs.load_project(path).bays == (("A1-0", "A2-0"), chevron)
    entries = cli("size", path, "--json").json["dampers"]
    rows = [(entry["damper"], entry["storey"], entry["bay"], entry["type"]) for entry in entries]
    assert rows == [
        ("D1", 1, ["A1", "A2"], "diagonal"),
        ("D2", 2, ["A1", "A2"], "diagonal"),
        ("D3", 2, ["A3", "A4"], "chevron"),
        ("D4", 2, ["A3", "A4"], "chevron"),
        ("D5", 3, ["A1", "A2"], "diagonal"),
    ]
    assert "A1-2 to A2-3" in cli("size", path).stdout
