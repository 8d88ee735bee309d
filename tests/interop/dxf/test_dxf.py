from dataclasses import replace

import ezdxf
import pytest

import fivestep as fs
from tests.helpers.drawings import SECTIONS, drawing, line, places, portal
from tests.helpers.models import modes_of, small_frame
from tests.helpers.reference import SCHOOL, reference
from tests.helpers.sap_models import RELEASED, TAPER
from tests.helpers.sap_text import cantilever


def test_an_untidy_elevation_is_snapped_split_and_cleaned(tmp_path):
    def draw(document, space):
        for x in (0, 6, 12):
            line(space, (x, 0), (x, 6), "S-Column")
        line(space, (0.004, 3), (11.997, 3.002), "Floor beam")
        line(space, (0, 6), (12, 6), "1-XG-R40")
        line(space, (6, 6), (0, 6), "1-XG-R40")
        line(space, (0, 0), (6, 3), "brace")
        line(space, (6, 0), (0, 3), "brace")
        line(space, (6, 0), (12, 3), "FVD")
        line(space, (-2, 0), (-2, 6), "Dimensions")
        space.add_text("__import__('os')")
        for x in (0, 6, 12):
            space.add_point((x, 0), dxfattribs={"layer": "Pinned"})

    frame = fs.read_frame(drawing(tmp_path, draw))
    assert places(frame) == [(x, 0, z) for x in (0, 6, 12) for z in (0, 3, 6)]
    assert (len(frame.members), len(frame.dampers)) == (12, 1)
    assert {len(node.restraints) for node in frame.nodes} == {0, 3}
    ledger = " ".join(note.text for note in frame.ledger)
    for word in ("snapped", "split", "duplicate", "crossings", "Y up", "1 TEXT", "Dimensions"):
        assert word in ledger


def test_blocks_arrays_and_object_coordinates(tmp_path):
    def draw(document, space):
        inner, outer = document.blocks.new("bent"), document.blocks.new("wrapper")
        inner.add_lwpolyline(
            [(0, 0), (0, 1.5), (3, 1.5), (3, 0)], dxfattribs={"extrusion": (0, -1, 0)}
        )
        outer.add_blockref("bent", (0, 0, 0), dxfattribs={"xscale": 2, "yscale": 2, "zscale": 2})
        space.add_blockref("wrapper", (1, 0, 0), dxfattribs={"layer": "column"}).grid(
            size=(2, 1), spacing=(5, 1)
        )
        space.add_polyline3d([(1, 0, 3), (1, 5, 3)], dxfattribs={"layer": "beam"})

    frame = fs.read_frame(drawing(tmp_path, draw))
    assert places(frame) == [(x, y, z) for x in (1, 7) for y in (0, 5) for z in (0, 3)]
    assert sorted(member.section.label for member in frame.members) == ["beam"] + ["column"] * 6


def test_a_declared_unit_wins_and_an_implausible_header_is_questioned(tmp_path):
    path = drawing(tmp_path, lambda *args: portal(*args, scale=100), units=4)
    with pytest.raises(fs.InputError, match=r"0\.3 m high\. In cm"):
        fs.read_frame(path)
    assert places(fs.read_frame(path, length_unit="cm"))[-1] == (6, 0, 3)


def test_curves_and_endless_blocks_are_refused(tmp_path):
    def arch(document, space):
        portal(document, space)
        space.add_arc((3, 3), 3, 0, 180)

    def endless(document, space):
        document.blocks.new("again").add_blockref("again", (0, 0))
        space.add_blockref("again", (0, 0))

    for draw, message in ((arch, "curves"), (endless, "nested blocks")):
        with pytest.raises(fs.InputError, match=message):
            fs.read_frame(drawing(tmp_path, draw))


@pytest.mark.slow
def test_from_a_bare_drawing_to_periods(cli, tmp_path):
    path = drawing(tmp_path, portal)
    (tmp_path / "sections.csv").unlink()
    assert cli("inspect", path, "--json").json["members"] == 3
    cli("init", path)
    assert '"0" = { section = "0"' in (tmp_path / "project.toml").read_text()
    assert "floors.csv, row 2" in cli("modal", ".", code=2).stderr
    (tmp_path / "sections.csv").write_text(SECTIONS)
    (tmp_path / "floors.csv").write_text("floor,z [m],mass [t]\n1,3,40\n")
    assert cli("inspect", ".", "--json").json["mass"]["x"] == pytest.approx(40e3 + 300 * 9)


def test_slab_outlines_give_floor_mass(tmp_path):
    def draw(document, space):
        for x, y in ((0, 0), (6, 0), (6, 4), (0, 4)):
            line(space, (x, y, 0), (x, y, 3))
        space.add_lwpolyline(
            [(0, 0), (6, 0), (6, 4), (0, 4)], dxfattribs={"layer": "Slab", "elevation": 3}
        )

    drawing(tmp_path, draw)
    (tmp_path / "project.toml").write_text(
        '[frame]\npath = "frame.dxf"\n[layers]\nslab = { role = "floor", mass_per_area = "1 t/m2" }'
    )
    (floor,) = fs.read_frame(tmp_path).floors
    assert (floor.mass, floor.x, floor.y, floor.inertia) == pytest.approx(
        (24e3, 3, 2, 24e3 * 52 / 12)
    )


@pytest.mark.parametrize(("to", "name"), [("dxf", "out.dxf"), ("csv", "out"), ("csv", "out.xlsx")])
def test_exports_read_back_to_the_same_periods(tmp_path, to, name):
    extras = {
        "JOINT SPRING ASSIGNMENTS 1 - UNCOUPLED": "Joint=2 U2=500",
        "FRAME INSERTION POINT ASSIGNMENTS": "Frame=1 CardinalPt=8 Transform=Yes",
    }
    slab = fs.Shell(
        "=slab", ("A1-1", "A2-1", "B2-1", "B1-1"), 30e9, 0.2, 0.15, bending=(0.25, 0.5, 1)
    )
    frames = [
        fs.size(SCHOOL).frame,
        fs.read_frame(cantilever(tmp_path, {**TAPER, **RELEASED, **extras})),
        fs.shear_building(storeys=3, mass=1e5, stiffness=1.234e8),
        replace(small_frame(), shells=(slab,), gravity=(("A1-2", (0, 0, -2e6)),)),
    ]
    for number, frame in enumerate(frames):
        fs.export(frame, to, tmp_path / str(number) / name)
        back = fs.read_frame(tmp_path / str(number) / name)
        assert modes_of(back).periods == pytest.approx(modes_of(frame).periods, rel=1e-6)
        assert [d.c for d in back.dampers] == pytest.approx([d.c for d in frame.dampers])


def test_an_exported_drawing_can_be_edited(tmp_path):
    (path,) = fs.export(SCHOOL, "dxf", tmp_path / "school.dxf")
    document, before = ezdxf.readfile(path), fs.read_frame(path)
    assert len(document.modelspace().query('TEXT[layer=="DAMPER-LABELS"]')) == 24
    document.modelspace().query('LINE[layer=="DAMPERS"]')[0].destroy()
    document.save()
    after = fs.read_frame(path)
    assert [d.c for d in after.dampers] == [d.c for d in before.dampers[1:]]
    assert modes_of(after).periods == pytest.approx(modes_of(before).periods)


@pytest.mark.slow
def test_a_public_drawing_whose_header_is_wrong(cli):
    path = reference("dxf/cad2sees_3storey.dxf")
    assert "In cm" in cli("inspect", path).stderr
    found = cli("inspect", path, "--length-unit", "cm", "--json").json
    assert (found["nodes"], found["members"]) == (9 * 4, 3 * (9 + 12))  # 2 x 2 bays, 3 storeys
