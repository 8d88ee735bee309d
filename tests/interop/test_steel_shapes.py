"""Catalogue shapes by name. Their properties are checked in validation/cases_sections.py."""

import pytest

import fivestep as fs
from interop.steel_shapes import rolled_shape
from tests.helpers.drawings import drawing, line

NODES = "node,x [m],z [m],support,mass [t]\n1,0,0,fixed,\n2,0,3,,10\n"


@pytest.mark.parametrize(
    "names",
    [
        ("HEB300", "HE300B", "he 300 b"),
        ("HSS6X6X5/16", "HSS6x6x.3125", "HSS6X6X.313"),
        ("HSS4.000X0.250", "HSS4X.250"),
        ("HSS3-1/2X3-1/2X1/4", "HSS3.5X3.5X.25"),
        ("SHS100x100x5", "SHS 100x5", "RHS100X100X5.0"),
        ("CHS168.3x5", "CHS 168,3 x 5", "CHHF168.3X5"),
        ("CFRHS200x100x8", "RHS 200x100x8 CF", "RHCF200X100X8"),
        ("UB305x165x40", "UKB 305×165×40"),
    ],
)
def test_spellings(names):
    (shape,) = set(map(rolled_shape, names))
    assert shape is not None


@pytest.mark.parametrize(
    "name",
    ["W14X91", "HSS6X6X.26", "C40X40", "HEB", "column", "HSS..X", "RHS8x4x.25", "SHS100x90x5"],
)
def test_a_name_that_is_nearly_a_catalogues_is_not_one(name):
    assert rolled_shape(name) is None


@pytest.mark.parametrize(
    ("sections", "modulus", "mass"),
    [
        (None, 210e9, 0),
        ("section,density [kg/m3]\nIPE300,7850\n", 210e9, 42.2),
        ("section,E [GPa],shape\nIPE300,200,IPE 300\n", 200e9, 0),
    ],
)
def test_in_tables(tmp_path, sections, modulus, mass):
    (tmp_path / "nodes.csv").write_text(NODES)
    (tmp_path / "members.csv").write_text("member,node_i,node_j,section\nM,1,2,IPE300\n")
    if sections:
        (tmp_path / "sections.csv").write_text(sections)
    frame = fs.read_frame(tmp_path)
    section = frame.members[0].section
    assert (section.modulus, section.i33, section.mass_per_length) == pytest.approx(
        (modulus, 8356e-8, mass), rel=2e-3
    )
    assert any("210 GPa" in note.text for note in frame.ledger) == (modulus == 210e9)


def test_a_row_with_its_own_properties_is_not_looked_up(tmp_path):
    (tmp_path / "nodes.csv").write_text(NODES)
    (tmp_path / "members.csv").write_text("member,node_i,node_j,section\nM,1,2,IPE300\n")
    (tmp_path / "sections.csv").write_text("section,E [GPa],A [m2],I33 [m4]\nIPE300,200,1,2\n")
    assert fs.read_frame(tmp_path).members[0].section.i22 == 0


def test_in_the_layers_of_a_drawing(tmp_path, cli):
    def draw(document, space):
        line(space, (0, 0), (0, 3), "COL_W14X90")
        line(space, (0, 3), (6, 3), "IPE300")

    path = drawing(tmp_path, draw)
    (tmp_path / "sections.csv").unlink()
    expected = pytest.approx([8356e-8, 999 * 0.0254**4], rel=1e-3)
    assert sorted(m.section.i33 for m in fs.read_frame(path).members) == expected
    cli("init", path)
    (tmp_path / "floors.csv").write_text("floor,z [m],mass [t]\n1,3,10\n")
    assert sorted(m.section.i33 for m in fs.read_frame(tmp_path).members) == expected
