"""`fy` on a section that is not steel."""

from dataclasses import replace

import pytest

import fivestep as fs
from fivestep_core.ledger import warnings_in
from fivestep_core.structure.structure import assemble
from tests.helpers.etabs_text import column
from tests.helpers.hinged_models import STEEL, automatic, hinges_of
from tests.helpers.models import small_project
from tests.helpers.verdicts import first_screen, verified

FY = 450e6


def portal(modulus, **strength):
    section = fs.shaped_section(
        "square",
        "rectangle",
        modulus=modulus,
        poisson=0.2,
        depth=0.4,
        width=0.4,
        strength=fs.Strength(**strength),
    )
    return fs.regular_frame(
        bays_x=[6.0], bays_y=(), storey_heights=[3.0], column=section, beam=section, floor_mass=30e3
    )


def test_fy_alone_on_concrete_leaves_the_strength_unchecked():
    result = verified(small_project(portal(30e9, fy=FY)))
    assert "Strength was not checked" in first_screen(result)
    assert sum('fy is not used in section "square"' in text for text in result.warnings) == 1


@pytest.mark.parametrize(
    ("modulus", "is_steel"), [(11e9, False), (45e9, False), (70e9, True), (1e15, True)]
)
def test_only_the_modulus_of_a_metal_keeps_fy(modulus, is_steel):
    structure = assemble(portal(modulus, fy=FY))
    assert structure.frame.has_strengths == is_steel
    assert bool(warnings_in(structure.ledger)) != is_steel


def test_moments_beside_fy_count_as_they_do_alone():
    beside, alone = (hinges_of(portal(30e9, my33=200e3, **more)) for more in ({"fy": FY}, {}))
    assert [hinge.law.positive for hinge in beside] == [200e3] * 6
    assert [hinge.law for hinge in beside] == [hinge.law for hinge in alone]


def test_the_far_end_of_a_tapered_member_is_mended_too():
    frame, concrete = portal(200e9, fy=FY), portal(30e9, fy=FY).sections[0]
    members = tuple(replace(member, section_j=concrete) for member in frame.members)
    mended = assemble(replace(frame, members=members)).frame.members[0]
    assert (mended.section.strength.fy, mended.section_j.strength) == (FY, None)


def test_fy_in_a_table_of_concrete_sections_is_not_used():
    tables = portal(30e9, fy=FY).tables()
    structure = assemble(fs.Frame.from_tables(tables))
    assert not structure.frame.has_strengths
    assert "E is 30 GPa" in warnings_in(structure.ledger)[0]


def test_an_automatic_steel_hinge_on_a_soft_material_stays_elastic(tmp_path):
    soft = STEEL.replace("E 2E+08", "E 3E+07")
    frame = fs.read_frame(column(tmp_path, soft + automatic("Steel Beams")))
    assert not frame.has_strengths
    assert any("its Fy is not used" in text for text in warnings_in(frame.ledger))
