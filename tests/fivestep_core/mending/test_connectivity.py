"""A slip in a frame's joints or tables is mended, or named."""

import pytest

import fivestep as fs
from tests.helpers.drawings import drawing, line, places, portal
from tests.helpers.models import modes_of

NODES = "node,x [m],y [m],z [m],support\n" + "".join(
    f"{name}{level},{x},0,{3 * level},{'' if level else 'fixed'}\n"
    for name, x in (("a", 0), ("b", 6))
    for level in range(3)
)
MEMBERS = "member,node_i,node_j,section\n" + "".join(
    f"{i}{j},{i},{j},IPE300\n"
    for i, j in map(str.split, ("a0 a1", "a1 a2", "b0 b1", "b1 b2", "a1 b1", "a2 b2"))
)
FLOORS = "floor,z [m],mass [t]\n1,3,10\n2,6,10\n"


def tables(folder, nodes=NODES, members=MEMBERS, **others):
    folder.mkdir(exist_ok=True)
    for name, text in {"nodes": nodes, "members": members, "floors": FLOORS, **others}.items():
        (folder / f"{name}.csv").write_text(text)
    return fs.read_frame(folder)


def warnings_of(frame):
    return " ".join(
        note.text for note in modes_of(frame).structure.ledger if note.kind == "warning"
    )


def test_a_sound_frame_has_no_warning(tmp_path):
    assert warnings_of(tables(tmp_path)) == ""


@pytest.mark.parametrize(
    "slip",
    [
        {"members": MEMBERS.replace("a0,a1,IPE300\na1a2,a1,a2", "a0,a2")},
        {"nodes": NODES.replace("b1,6,0,3,", "b1,6,0,3.03,")},
    ],
    ids=["through a node", "off its floor"],
)
def test_what_is_certain_is_mended(tmp_path, slip):
    sound, mended = (modes_of(tables(tmp_path / n, **s)) for n, s in (("a", {}), ("b", slip)))
    assert mended.periods == pytest.approx(sound.periods, rel=1e-9)
    assert len(mended.structure.ledger) == len(sound.structure.ledger) + 1


@pytest.mark.parametrize(
    ("slip", "warning"),
    [
        ({"members": MEMBERS + "again,a1,a0,IPE300\n"}, "listed twice"),
        (
            {"nodes": NODES + "c,6,0,3,\n", "members": MEMBERS.replace("a1,b1", "a1,c")},
            "at one place",
        ),
        (
            {"nodes": NODES + "c,5.8,0,3,\n", "members": MEMBERS.replace("a1,b1", "a1,c")},
            "200 mm short",
        ),
        ({"nodes": NODES.replace("b0,6,0,0,fixed", "b0,6,0,0,")}, "has no support"),
        ({"floors (1)": FLOORS}, "floors (1).csv"),
        ({"extra": "level,z,t\n1,3,10\n2,6,10\n"}, "extra.csv"),
        ({"dampers": "damper,node_i,node_j\n"}, "dampers.csv"),
    ],
)
def test_the_rest_is_named(tmp_path, slip, warning):
    assert warning in warnings_of(tables(tmp_path, **slip))


def test_a_frame_typed_with_y_up(tmp_path):
    with pytest.raises(fs.InputError, match="Z is up"):
        modes_of(tables(tmp_path, nodes=NODES.replace("y [m],z [m]", "z [m],y [m]")))


def test_inspect_gives_the_total_mass(tmp_path, cli):
    nodes = NODES.replace("support", "support,mass [t]").replace("fixed", "fixed,5")
    tables(tmp_path, nodes=nodes)
    assert cli("inspect", ".", "--json").json["total_mass"] == pytest.approx(30e3)


@pytest.mark.parametrize("how", ["freeze", "off", "invisible"])
def test_hidden_geometry_is_left_out_and_counted(tmp_path, how):
    def draw(document, space):
        portal(document, space)
        layer = document.layers.add("brace")
        space.add_line((0, 0), (6, 3), {"layer": "brace", "invisible": int(how == "invisible")})
        getattr(layer, how, lambda: None)()

    frame = fs.read_frame(drawing(tmp_path, draw))
    assert len(frame.members) == 3
    assert any('1 objects on layer "brace"' in note.text for note in frame.ledger)


@pytest.mark.parametrize("stray", [0.005, 2.0])
def test_an_elevation_with_a_stray_z_is_an_elevation(tmp_path, stray):
    def draw(document, space):
        line(space, (0, 0), (0, 3))
        line(space, (0, 3), (6, 3, stray))
        line(space, (6, 0), (6, 3))

    frame = fs.read_frame(drawing(tmp_path, draw))
    assert places(frame) == [(0, 0, 0), (0, 0, 3), (6, 0, 0), (6, 0, 3)]


def test_a_support_symbol_that_just_misses_its_column(tmp_path):
    def draw(document, space):
        portal(document, space)
        space.add_point((0, 0), {"layer": "fixed"})
        space.add_point((6.06, -0.05), {"layer": "fixed"})

    frame = fs.read_frame(drawing(tmp_path, draw))
    assert sum(bool(node.restraints) for node in frame.nodes) == 2
    assert any("symbol misses" in note.text for note in frame.ledger)
