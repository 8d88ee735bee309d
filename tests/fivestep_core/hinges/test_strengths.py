"""Strengths and loads from tables and steel shapes."""

import math
import shutil
from dataclasses import replace

import pytest

import fivestep as fs
from fivestep_core.codes.asce41.steel_hinges import column_ductility
from fivestep_core.frame import plastic_shapes
from fivestep_core.frame.assigned_hinges import HingeChoices
from fivestep_core.frame.plastic_shapes import PlasticShape
from fivestep_core.hinges.hinge import find_hinges
from fivestep_core.hinges.rules import AutomaticHinge
from fivestep_core.hinges.steel import SteelMember
from fivestep_core.ledger import warnings_in
from fivestep_core.mending.connectivity import connected
from fivestep_core.structure.gravity import with_gravity
from interop.steel_shapes import rolled_shape
from tests.helpers.reference import ROOT, YIELDING_SCHOOL
from tests.helpers.yielding_models import portal, yielding_frame

INCH, KSI = 0.0254, 6.894757e6
NODES = "node,x [m],z [m],support,mass [t]\nA,0,0,fixed,\nB,0,4,,10\nC,8,4,,10\nD,8,0,fixed,\n"
MEMBERS = "member,node_i,node_j,section\nleft,A,B,S\nbeam,B,C,S\nright,D,C,S\n"


def read(folder, sections, members=MEMBERS, project=None):
    for name, text in {"nodes": NODES, "members": members, "sections": sections}.items():
        (folder / f"{name}.csv").write_text(text)
    if project:
        (folder / "project.toml").write_text(project)
    return fs.read_frame(folder)


UNITS = '[units]\nlength = "m"\nforce = "kN"\nmass = "t"\nstress = "GPa"\n'


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("A [m2],I33 [m4],My33 [kN*m],a,b,c", "0.15,0.003,200,0.02,0.05,0.2"),
        ("A [M2],I33 [M4],MY33 [KN*M],A,B,C", "0.15,0.003,200,0.02,0.05,0.2"),
        ("A,I33,My33,a,b,c", "0.15,0.003,200,0.02,0.05,0.2"),
        ("c,b [rad],a [rad],My33,I33,A", "0.2,0.05,0.02,200,0.003,0.15"),
        ("shape,h [mm],b [mm],My33,a,b,c", "rectangle,500,300,200,0.02,0.05,0.2"),
        ("shape,h,b,My33,a [%],b [%],c [%]", "rectangle,0.5,0.3,200,2,5,20"),
    ],
)
def test_a_and_b_are_told_from_the_area_and_the_width(tmp_path, header, row):
    section = read(tmp_path, f"section,E,{header}\nS,30,{row}\n", project=UNITS).sections[0]
    assert section.area == pytest.approx(0.15)
    strength = section.strength
    assert (strength.my33, strength.a, strength.b, strength.c) == pytest.approx(
        (2e5, 0.02, 0.05, 0.2)
    )


def test_a_steel_grade_under_fy_is_not_a_stress(tmp_path):
    frame = read(tmp_path, "section,shape,fy\nS,IPE300,S355\n", project=UNITS)
    assert not frame.has_strengths
    assert "fy holds no numbers" in warnings_in(frame.ledger)[0]


def test_b_is_still_the_width_beside_a_strength(tmp_path):
    frame = read(tmp_path, "section,E,shape,h,b,My33\nS,30,rectangle,0.5,0.3,200\n", project=UNITS)
    assert (frame.sections[0].area, frame.sections[0].strength.b) == (pytest.approx(0.15), None)


def test_tables_with_notes_under_the_new_names_still_open(tmp_path):
    members = MEMBERS.replace("section", "section,load,hinge").replace(",S", ",S,12,x")
    frame = read(
        tmp_path, "section,E [GPa],A [m2],I33 [m4],fy [MPa],c\nS,30,0.1,0.003,355,1\n", members
    )
    assert not (frame.has_strengths or frame.has_loads)
    said = " ".join(warnings_in(frame.ledger))
    assert all(
        text in said for text in ("load has no unit", 'Rename it "hinges"', "fy is not used")
    )


@pytest.mark.parametrize(
    ("header", "cells", "message"),
    [
        ("My33 [kN*m],hardening", "200,3", "hardening is 3; it must be a ratio"),
        ("My33 [kN*m],hysteresis", "200,takeda", 'hysteresis is "takeda"'),
        ("My33 [kN*m],a,b,c", "200,9,11,0.6", "a is 9; it must be a plastic rotation"),
        ("My33 [kN*m],a,b,c", "200,0.05,0.02,0.2", "a, b must not decrease"),
        ("My33 [kN*m],a,b", "200,0.02,0.05", "give both a and c"),
        ("My33 [kN*m],IO,LS", "200,0.02,0.01", "IO, LS must not decrease"),
        ("My33_negative [kN*m]", "200", "without my33"),
    ],
)
def test_a_bad_strength_is_named_with_its_row(tmp_path, header, cells, message):
    with pytest.raises(fs.InputError, match=rf"sections.csv, row \d: .*{message}"):
        read(tmp_path, f"section,E [GPa],A [m2],I33 [m4],{header}\nS,30,0.1,0.003,{cells}\n")


@pytest.mark.parametrize(
    ("cell", "shares"),
    [("", (0, 1)), ("NONE", ()), ("j", (1,)), ("both 0.5", (0, 0.5, 1)), ('"i 0,25"', (0, 0.25))],
)
def test_the_hinges_column(tmp_path, cell, shares):
    members = MEMBERS.replace("section", "section,hinges").replace(",S", f",S,{cell}")
    frame = read(
        tmp_path, "section,E [GPa],A [m2],I33 [m4],My33 [kN*m]\nS,30,0.1,0.003,9\n", members
    )
    assert tuple(h.place for h in find_hinges(frame, [0] * 3) if h.label == "beam") == shares


def test_a_member_that_is_joined_to_a_node_keeps_its_hinges_and_its_load():
    frame = portal({"my33": 1e5}, {"my33": 1e5}, 9e3, hinges=(0.0, 0.75))
    frame = connected(
        replace(frame, nodes=(*frame.nodes, fs.Node("on", 3, 0, 3, frozenset({"uz"}))))
    )
    assert [(m.hinges, m.load) for m in frame.members[2:]] == [((0.0,), 9e3), ((0.5,), 9e3)]


@pytest.mark.parametrize(("to", "name"), [("csv", "tables"), ("csv", "t.xlsx"), ("dxf", "t.dxf")])
def test_exports_keep_strengths_loads_and_hinges(tmp_path, to, name):
    loss = {"a": 0.02, "b": 0.04, "c": 0.0, "io": 0.004, "cp": 0.03, "hysteresis": "peak-oriented"}
    frame = yielding_frame({"py": 2e6, "py_negative": 1e6, **loss}, {"fy": 3e8, "z33": 0.002})
    fuse = fs.Spring("S", "A1-0", "A2-1", (2e7, *[0.0] * 5), strength=(3e4, *[math.inf] * 5))
    frame = replace(
        frame,
        nodes=(*frame.nodes[:-1], replace(frame.nodes[-1], load=5e3)),
        members=(*frame.members[:-1], replace(frame.members[-1], hinges=(0.25, 1.0))),
        springs=(replace(fuse, hardening=0.05, exponent=2.0),),
    )
    fs.export(frame, to, tmp_path / name)
    back = fs.read_frame(tmp_path / name)
    assert back.springs == frame.springs
    assert [n.load for n in back.nodes] == [n.load for n in frame.nodes]
    for ours, theirs in zip(back.members, frame.members, strict=True):
        assert (ours.load, ours.hinges) == (theirs.load, theirs.hinges)
        assert ours.section.strength == theirs.section.strength


def test_a_drawing_takes_strengths_from_its_sections_table(tmp_path):
    folder = shutil.copytree(ROOT / "samples/school-dxf", tmp_path / "school")
    header, *rows = (folder / "sections.csv").read_text().splitlines()
    lines = [f"{header},My33 [kN*m]", *(f"{row},200" for row in rows)]
    (folder / "sections.csv").write_text("\n".join(lines))
    found = fs.pushover(folder, to=0.1)
    assert found.yield_strength > 0
    assert any("no gravity moments" in warning for warning in found.warnings)


@pytest.mark.parametrize(
    ("name", "z33", "z22", "unit"),
    [
        ("IPE300", 628.4, 125.2, 0.01),
        ("HEB300", 1869, 870.1, 0.01),
        ("CHS219.1X10", 438, 438, 0.01),
        ("RHS200X100X8", 282, 172, 0.01),
        ("W14X90", 157, 75.6, INCH),
    ],
)
def test_plastic_moduli_are_those_of_the_makers_tables(name, z33, z22, unit):
    assert rolled_shape(name).plastic[:2] == pytest.approx(
        (z33 * unit**3, z22 * unit**3), rel=0.004
    )


def test_the_plastic_modulus_of_a_tee_is_about_the_line_that_halves_its_area():
    # Flange and stem have one area, 20 each, so their centres are 1 and 5 from that line.
    assert plastic_shapes.tee(12, 10, 2, 2).z33 == pytest.approx(20 * 1 + 20 * 5)


def steel_hinges(folder, shape, axial_ratio=0.0, members=MEMBERS, edition=None):
    frame = read(folder, f"section,shape,fy [ksi]\nS,{shape},50\n", members)
    frame = replace(frame, hinge_choices=HingeChoices(edition, interaction=False))
    force = -axial_ratio * frame.sections[0].area * 50 * KSI
    return {(h.label, h.force): h for h in find_hinges(frame, [force, 0.0, force])}


def test_a_compact_steel_beam(tmp_path):
    hinges = steel_hinges(tmp_path, "W24X76")
    moment, ei = 200 * INCH**3 * 50 * KSI, 29_000 * KSI * 2100 * INCH**4
    beam, rotation = hinges["beam", "m3"], moment * 8 / (6 * ei)
    expected = (moment, moment, 0.03 * 6 * ei / 8, False, 9 * rotation, 11 * rotation, 0.6)
    assert beam.law == pytest.approx(expected)
    assert beam.limits == pytest.approx((rotation, 9 * rotation, 11 * rotation))
    assert ("beam", "p") not in hinges


@pytest.mark.parametrize(("edition", "multiple"), [(None, 1.0), ("41-17", 2.25), ("41-23", 2.25)])
def test_a_compact_beam_has_the_immediate_occupancy_of_its_edition(tmp_path, edition, multiple):
    beam = steel_hinges(tmp_path, "W24X76", edition=edition)["beam", "m3"]
    assert beam.limits[0] == pytest.approx(multiple * 200 * 50 * (8 / INCH) / (6 * 29_000 * 2100))


def test_each_edition_has_its_own_row_for_compact_columns(tmp_path):
    length, web = 4 / INCH / 4.27, 6.89  # of a W14X370
    old, new = (
        steel_hinges(tmp_path, "W14X370", 0.1, edition=edition)["left", "m3"]
        for edition in ("41-17", "41-23")
    )
    b = 7.4 * 0.9**2.3 / (0.5 * length + 2.9 * web) - 0.006
    assert old.limits[2] == pytest.approx(b, rel=0.01)
    assert (*new.law[-3:], *new.limits) == pytest.approx((0.07, 0.07, 0.36, 0.035, 0.0525, 0.07))
    heavy = steel_hinges(tmp_path, "W14X370", 0.5, edition="41-23")["left", "m3"].law
    a, b = 5.5 * web**-0.95 * 0.5**2.4, 20 * web**-0.9 * 0.5**3.4
    assert heavy[-3:] == pytest.approx((a / length**0.5, b / length**0.5, 0.2), rel=0.01)


def test_a_lightly_loaded_column_loses_half_its_axial_ratio(tmp_path):
    column = steel_hinges(tmp_path, "W14X257", axial_ratio=0.1)["left", "m3"]
    assert column.law.positive == pytest.approx(0.95 * 487 * INCH**3 * 50 * KSI)


def test_a_steel_beam_with_slender_flanges(tmp_path):
    law = steel_hinges(tmp_path, "W14X90")["beam", "m3"].law  # bf / 2 tf is 10.2, over 9.19
    assert (law.a / law.b, law.c) == pytest.approx((4 / 6, 0.2))


def test_a_steel_column_is_taken_at_its_gravity_load(tmp_path):
    hinges = steel_hinges(tmp_path, "W14X257", axial_ratio=0.4)
    column, slenderness, web = hinges["left", "m3"], 4 / INCH / 4.13, 9.71
    a = 0.8 * 0.6**2.2 / (0.1 * slenderness + 0.8 * web) - 0.0035
    b = 7.4 * 0.6**2.3 / (0.5 * slenderness + 2.9 * web) - 0.006
    assert column.law.positive == pytest.approx(9 / 8 * 0.6 * 487 * INCH**3 * 50 * KSI)
    assert column.law[-3:] == pytest.approx((a, b, 0.54), rel=0.01)
    assert column.limits == pytest.approx((a / 2, 0.75 * b, b), rel=0.01)
    buckling = 0.658 ** (50 / (math.pi**2 * 29_000 / slenderness**2))
    axial = hinges["left", "p"].law
    assert axial.negative / axial.positive == pytest.approx(buckling, rel=1e-3)


@pytest.mark.parametrize(
    ("shape", "radius", "flange", "web"),
    [("W14X90", 3.70, 10.2, 25.9), ("W14X99", 3.71, 9.34, 23.5)],
)
def test_a_column_with_slender_flanges_has_the_slender_row(tmp_path, shape, radius, flange, web):
    length = 4 / INCH / radius  # both flanges are over 0.38 sqrt(E / fy) = 9.15
    a = 1.2 * 0.9**1.2 / (1.4 * length + 0.1 * web + 0.9 * flange) - 0.0023
    b = 2.5 * 0.9**1.8 / (0.1 * length + 0.2 * web + 2.7 * flange) - 0.0097
    column = steel_hinges(tmp_path, shape, axial_ratio=0.1)["left", "m3"]
    assert column.law[-3:] == pytest.approx((a, b, 0.45), rel=0.01)
    assert column.limits == pytest.approx((a / 2, 0.75 * b, b), rel=0.01)


@pytest.mark.parametrize(
    ("p", "flange", "web"),
    [(0.1, 0.34, 1.0), (0.1, 0.2, (2.276 + 3.072) / 2), (0.4, 0.2, (1.948 + 2.162) / 2)],
)
def test_a_column_halfway_between_the_rows(p, flange, web):
    """The slendernesses are over sqrt(E / fy) = 25."""
    flange, web, left = 25 * flange, 25 * web, 1 - p
    compact = 0.8 * left**2.2 / (0.1 * 30 + 0.8 * web) - 0.0035
    slender = 1.2 * left**1.2 / (1.4 * 30 + 0.1 * web + 0.9 * flange) - 0.0023
    found = column_ductility(p, 30, flange, web, 625)
    assert (found.a, found.c) == pytest.approx(((compact + slender) / 2, 0.7 * left), rel=0.002)


@pytest.mark.parametrize("shape", ["W14X257", "HSS12X12X1/2"])
def test_a_heavily_loaded_column_must_stay_elastic(tmp_path, shape):
    light, heavy = (steel_hinges(tmp_path, shape, p)["left", "m3"] for p in (0.59, 0.61))
    assert light.limits[2] > 0.005
    assert heavy.limits[2] == 1e-4


def test_a_steel_column_that_gravity_squashes_is_named(tmp_path):
    with pytest.raises(fs.InputError, match=r'member "left": gravity alone loads it to 1.20'):
        steel_hinges(tmp_path, "W14X257", axial_ratio=1.2)


def test_a_squashed_column_is_refused_even_if_its_hinge_ignores_the_axial_force(tmp_path):
    section = read(tmp_path, "section,shape,fy [ksi]\nS,W14X257,50\n", MEMBERS).sections[0]
    column = SteelMember(
        section, PlasticShape(0.008, 0.004, 4.2, 9.7), 50 * KSI, 4.0, is_column=True
    )
    with pytest.raises(fs.InputError, match=r"gravity alone loads it to 1.20"):
        AutomaticHinge(column).generate("m3", [-1.2 * section.area * 50 * KSI, 0.0, 0.0])


def test_fy_from_python():
    steel = {"modulus": 2e11, "poisson": 0.3, "strength": fs.Strength(fy=3e8, hardening=0.0)}
    bar = fs.shaped_section("bar", "rectangle", depth=0.2, width=0.1, **steel)
    frame = portal({"my33": 1e6}, {}, section=bar)
    (first, *_) = (h for h in fs.pushover(frame, to=0.25).hinges if h.hinge.label == "M3")
    assert first.hinge.law[:3] == pytest.approx((3e5, 3e5, 0.0))


def test_p_delta_takes_the_loads_and_warns_if_they_are_far_from_the_weight():
    frame = with_gravity(fs.read_frame(YIELDING_SCHOOL), p_delta=True)
    on_a_floor = 18e3 * (6 * 7 + 6 * 5) + 40e3 * 6 * 7
    assert sum(force[2] for _, force in frame.gravity) == pytest.approx(-3 * on_a_floor)
    assert not warnings_in(frame.ledger)
    light = with_gravity(yielding_frame(load=1e3), p_delta=True)
    assert "4% of the weight" in warnings_in(light.ledger)[0]
