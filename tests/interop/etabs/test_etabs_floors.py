"""ETABS floors, walls and diaphragms, and the mass of a model."""

import math

import numpy as np
import pytest

import fivestep as fs
from fivestep_core.building.layout import perimeter_dampers
from fivestep_core.structure.structure import assemble
from interop.csi.outline import area_vector
from tests.helpers import etabs_text as etabs
from tests.helpers.etabs_text import (
    AREA,
    DENSITY,
    FLOOR,
    GRAVITY,
    LOADS_ALONE,
    OPENING,
    PUSH,
    SHELL,
    SLAB,
    WALL,
    E,
    G,
    bay,
    column,
)
from tests.helpers.sap_text import static, total_mass

# The columns count in full, and the beams between the columns' faces.
BAY_MASS = DENSITY * AREA * (4 * 4 + 2 * 5.4 + 2 * 4.7)


PRESSURE = 'AREALOAD "F" "Top" TYPE "UNIFF" DIR "GRAV" LC "P" FVAL 2\n'

DECK = (
    'SHELLPROP "S" PROPTYPE "Deck" DECKTYPE "Filled" CONCMATERIAL "C" DECKSLABDEPTH 0.08 '
    "DECKRIBDEPTH 0.06 DECKRIBWIDTHTOP 0.18 DECKRIBWIDTHBOTTOM 0.12 DECKRIBSPACING 0.3 "
    "DECKUNITWEIGHT 0.0980665\n"
)

RIBS = 'SHELLPROP "S" OVERALLDEPTH 0.5 SLABRIBWIDTHTOP 0.1 SLABRIBWIDTHBOTTOM 0.1 '


def masses(path):
    return {node.label: node.mass for node in fs.read_frame(path).nodes}


@pytest.mark.parametrize(
    ("text", "added"),
    [
        (SLAB, 30 * 500),
        (SHELL, 30 * 500),
        (SLAB + OPENING, 27 * 500),
        (SHELL + OPENING, 27 * 500),
        (SLAB + 'SHELLPROP "S" MMOD 0.5\nAREAASSIGN "F" "Top" PROPMODM 0.8 DIAPH "D1"', 12 * 500),
        (FLOOR + DECK, 30 * (2500 * 0.11 + 10)),
        (SHELL + RIBS + 'SLABTYPE "Ribbed" SLABRIBSPACING 0.5', 30 * 2500 * (0.2 + 0.3 * 0.2)),
        (
            SHELL + RIBS + 'SLABTYPE "Waffle" SLABRIBSPACING1 0.5 SLABRIBSPACING2 0.5',
            30 * 2500 * (0.5 - 0.3 * 0.8**2),
        ),
        (WALL + SHELL, (24 + 30) * 500),
        ('LINEASSIGN "B1" "Top" SELFWEIGHTOPTION "Full Length"', 0.6 * AREA * DENSITY),
        ('POINTASSIGN "1" "Top" MASSUXUY 2', 2000),
    ],
)
def test_the_mass_of_the_elements(tmp_path, text, added):
    assert total_mass(bay(tmp_path, text)) == pytest.approx(BAY_MASS + added)


@pytest.mark.parametrize(
    ("text", "weight"),
    [
        (SLAB + PRESSURE, 60),
        (
            SLAB + 'SHELLUNIFORMLOADSET "Office" LOADPAT "P" VALUE 3\n'
            'AREALOAD "F" "Top" TYPE "UNIFLOADSET" "Office"',
            90,
        ),
        ('LINELOAD "B1" "Top" TYPE "UNIFF" DIR "GRAV" LC "P" FVAL 2', 12),
        ('LINELOAD "B1" "Top" TYPE "UNIFF" DIR "Z" LC "P" FVAL -2', 12),
        ('LINELOAD "B1" "Top" TYPE "POINTF" DIR "GRAV" LC "P" FVAL 7 RDIST 0.25', 7),
        (
            'LINELOAD "B1" "Top" TYPE "TRAPF" DIR "GRAV" LC "P" FSTART 0 FEND 4 RDSTART 0 RDEND '
            "0.5",
            6,
        ),
        (
            'LINE "N" BEAM "1" "3" 0\nLINEASSIGN "N" "Top" SECTION "NONE"\n'
            'LINELOAD "N" "Top" TYPE "UNIFF" DIR "GRAV" LC "P" FVAL 1',
            math.hypot(6, 5),
        ),
        (
            'LINELOAD "B1" "Top" TYPE "TRAPF" DIR "GRAV" LC "P" FSTART 9 FEND 0 RDSTART 0.2 '
            "RDEND 0",
            0,
        ),
        ('LOADPATTERN "P" SELFWEIGHT 1', BAY_MASS * GRAVITY / 1e3),
    ],
)
def test_the_mass_of_the_loads(tmp_path, text, weight):
    assert total_mass(bay(tmp_path, LOADS_ALONE + text)) == pytest.approx(1e3 * weight / GRAVITY)


@pytest.mark.parametrize(("angle", "carrier", "idle"), [(0, "B2", "B1"), (90, "B1", "B2")])
def test_a_deck_spans_along_its_axis(tmp_path, angle, carrier, idle):
    text = f'{FLOOR}{DECK}{PRESSURE}AREAASSIGN "F" "Top" ANG {angle} DIAPH "D1"'
    members = static(bay(tmp_path, text))["members"]
    assert members[f"{carrier}@Top"]["v2_i"] == pytest.approx(15e3, rel=1e-6)
    assert members[f"{idle}@Top"]["v2_i"] == pytest.approx(0, abs=1)


def test_a_membrane_rests_on_walls_too(tmp_path):
    text = f'{LOADS_ALONE}{SLAB}{WALL}{PRESSURE}LINEASSIGN "B1" "Top" SECTION "NONE"'
    found = masses(bay(tmp_path, text))
    assert [found[f"{n}@Top"][0] for n in "34"] == pytest.approx([15e3 / GRAVITY] * 2)
    assert sum(mass[0] for mass in found.values()) == pytest.approx(60e3 / GRAVITY)


@pytest.mark.parametrize("tie", ["", 'AREAASSIGN "F" "Top" DIAPH "D1"\n'])
def test_a_membrane_wall_does_not_hold_its_floor_across_its_plane(tmp_path, tie):
    # The wall stands free of the beams, in the middle of the floor.
    wall = WALL.replace('"1" "2" "2" "1"', '"a" "b" "b" "a"').replace("ShellThin", "Membrane")
    feet = f'POINT "a" 2 2.5\nPOINT "b" 4 2.5\nPOINTASSIGN "a" "Base" {etabs.FIXED}\n'
    feet += f'POINTASSIGN "b" "Base" {etabs.FIXED}\n'
    push = "".join(f'POINTLOAD "{n}" "Top" TYPE "FORCE" LC "P" FY 1\n' for n in "1234")
    bare, walled = (
        static(bay(tmp_path, SLAB + tie + push + text))["displacement"]["1@Top"][1]
        for text in ("", wall + feet)
    )
    assert walled == pytest.approx(bare, rel=1e-3)


def test_lateral_mass_is_lumped_at_the_storeys(tmp_path):
    landing = (
        'POINT "L" 0 0 1\nPOINTASSIGN "L" "Top" MASSUXUY 5 MASSUZ 5\nFRAMESECTION "R" MMOD 0\n'
    )
    kept = masses(column(tmp_path, landing + 'MASSSOURCE "M" INCLUDEVERTICALMASS "Yes"'))
    assert (kept["L@Top"][:3], kept["1@Top"][:3]) == ((5e3, 5e3, 5e3), (0, 0, 0))
    lumped = masses(column(tmp_path, landing + 'MASSSOURCE "M" LUMPATSTORIES "Yes"'))
    assert (lumped["L@Top"][:3], lumped["1@Top"][:3]) == ((0, 0, 0), (5e3, 5e3, 0))


@pytest.mark.parametrize(
    ("text", "tied"),
    [
        ('AREAASSIGN "F" "Top" DIAPH "D1"', "1234"),
        ('AREAASSIGN "F" "Top" DIAPH "D1"\nPOINTASSIGN "2" "Top" DIAPH "DISCONNECTED"', "134"),
        ('AREAASSIGN "F" "Top" DIAPH "D1"\nDIAPHRAGM "D1" TYPE SEMIRIGID', ""),
        ('POINTASSIGN "1" "Top" DIAPH "D1"\nPOINTASSIGN "3" "Top" DIAPH "D1"', "13"),
    ],
)
def test_diaphragms(tmp_path, text, tied):
    floors = fs.read_frame(bay(tmp_path, SLAB + text)).floors
    assert sorted(node for floor in floors for node in floor.nodes) == [f"{n}@Top" for n in tied]


def test_a_meshed_floor_is_whole_and_joined_to_all_that_it_touches(tmp_path):
    extras = """
      POINT "5" 3.52 0
      POINT "6" 5.1 5
      POINT "7" 2.43 3.77
      LINE "B5" BEAM "5" "6" 0
      LINEASSIGN "B5" "Top" SECTION "R"
      LINE "C7" COLUMN "7" "7" 1
      LINEASSIGN "C7" "Top" SECTION "R"
    """
    frame = fs.read_frame(bay(tmp_path, SHELL + OPENING + WALL + extras))
    corners = [np.array([frame.node[n].point for n in shell.nodes]) for shell in frame.shells]
    assert np.abs([area_vector(one) for one in corners]).sum(axis=0) == pytest.approx([0, 24, 27])
    sides = [
        frozenset(side)
        for shell in frame.shells
        for side in zip(shell.nodes, shell.nodes[1:] + shell.nodes[:1], strict=True)
    ]
    # A side that only one cell has lies on the rim of the slab, the opening or the wall.
    rim = [[frame.node[n].point for n in side] for side in sides if sides.count(side) == 1]
    assert sum(math.dist(*ends) for ends in rim) == pytest.approx(16 + 7 + 14, abs=1e-3)
    beams = [member for member in frame.members if member.parent.startswith("B")]
    assert all(frozenset((beam.node_i, beam.node_j)) in sides for beam in beams)
    assert any("7@Top" in side for side in sides)
    assert all(node.restraints for node in frame.nodes if node.z == -1 and node.y == 0)


def test_a_squat_wall_under_a_diaphragm_is_pushed_along_its_whole_top(tmp_path):
    ends = "".join(
        f'POINTASSIGN "{n}" "Base" {etabs.FIXED}\nPOINTASSIGN "{n}" "Top" DIAPH "D1"\n'
        for n in "12"
    )
    top = static(etabs.e2k(tmp_path, WALL + PUSH + ends))["displacement"]["1@Top"][0]
    # Beam theory is rough at this aspect, but a push at the corners alone would add half.
    assert top == pytest.approx(1e3 * (64 / (3 * E * 3.6) + 1.2 * 4 / (G * 1.2)), rel=0.1)


def test_proposed_dampers_run_between_columns_and_not_the_nodes_of_a_slab(tmp_path):
    lines = [f'LINEASSIGN "{kind}{n}" "Roof" SECTION "R"\n' for kind in "BC" for n in "1234"]
    path = bay(tmp_path, SHELL + 'AREAASSIGN "F" "Roof" SECTION "S"\n' + "".join(lines))
    path.write_text(path.read_text().replace('STORY "Top"', 'STORY "Roof" HEIGHT 3\nSTORY "Top"'))
    frame = fs.read_frame(path)
    lengths = [frame.length(damper) for damper in perimeter_dampers(assemble(frame), ["x"])]
    assert lengths == pytest.approx([math.hypot(6, 4)] * 2 + [math.hypot(6, 3)] * 2)
