import math
import re

import pytest

import fivestep as fs
from interop.csi.table_files import read_tables
from interop.tables.writer import csv_bytes, workbook_bytes
from tests.helpers.models import modes_of
from tests.helpers.reference import ROOT, reference
from tests.helpers.sap_models import RELEASED, SPREAD, TAPER
from tests.helpers.sap_text import AREA, I22, I33, E, cantilever, s2k, static, total_mass
from tests.validation.cases_shells import panel

TIP_LOAD = {"JOINT LOADS - FORCE": "Joint=2 LoadPat=P F3=-1"}
TIP = 1e3 * 64 / (3 * E * I33)
SCHOOL = ROOT / "samples/school-s2k/school.s2k"


@pytest.mark.parametrize(
    ("tables", "expected"),
    [
        (TIP_LOAD, TIP),
        ({**TIP_LOAD, "FRAME PROPERTY MODIFIERS": "Frame=1 I33Mod=0.5"}, 2 * TIP),
        (
            {**TIP_LOAD, "FRAME LOCAL AXES ASSIGNMENTS 1 - TYPICAL": "Frame=1 Angle=90"},
            TIP * I33 / I22,
        ),
        (
            {
                **TIP_LOAD,
                "FRAME OFFSET ALONG LENGTH ASSIGNMENTS": "Frame=1 LengthI=1 RigidFactor=0.5",
            },
            TIP * (3.5 / 4) ** 3,
        ),
        ({**TIP_LOAD, **RELEASED}, TIP + 1e3 * 16 / 5e7),
        ({**TIP_LOAD, **TAPER}, 3 * TIP * (math.log(2) - 5 / 8)),
        (
            {
                **TIP_LOAD,
                **TAPER,
                "FRAME AUTO MESH ASSIGNMENTS": "Frame=1 AutoMesh=Yes NumSegments=3",
            },
            3 * TIP * (math.log(2) - 5 / 8),
        ),
        (
            {
                **TIP_LOAD,
                "JOINT SPRING ASSIGNMENTS 1 - UNCOUPLED": "Joint=2 CoordSys=GLOBAL U3=5000",
            },
            1 / (1 / TIP + 5000),
        ),
        ({"FRAME LOADS - DISTRIBUTED": f"{SPREAD} FOverLA=1 FOverLB=1"}, 1e3 * 256 / (8 * E * I33)),
        (
            {"FRAME LOADS - DISTRIBUTED": f"{SPREAD} FOverLA=1 FOverLB=0"},
            1e3 * 256 / (30 * E * I33),
        ),
        (
            {"FRAME LOADS - DISTRIBUTED": f"{SPREAD} FOverLA=1 FOverLB=1", **RELEASED},
            1e3 * (256 / (8 * E * I33) + 32 / 5e7),
        ),
        (
            {
                "FRAME LOADS - POINT": (
                    "Frame=1 LoadPat=P Type=Force Dir=2 DistType=RelDist RelDist=0.5 Force=1"
                )
            },
            TIP * 5 / 16,
        ),
        (
            {
                "FRAME LOADS - POINT": (
                    "Frame=1 LoadPat=P Type=Moment Dir=Y DistType=AbsDist AbsDist=2 Moment=1"
                )
            },
            6e3 / (E * I33),
        ),
        (
            {"LOAD PATTERN DEFINITIONS": "LoadPat=P SelfWtMult=1"},
            24516.625 * AREA * 256 / (8 * E * I33),
        ),
        (
            {
                "JOINT LOADS - FORCE": "Joint=2 LoadPat=P F1=1",
                "FRAME INSERTION POINT ASSIGNMENTS": (
                    'Frame=1 CardinalPt="8 (top center)" Transform=Yes'
                ),
            },
            300 * 16 / (2 * E * I33),
        ),
    ],
)
def test_cantilever_deflections(tmp_path, tables, expected):
    assert static(cantilever(tmp_path, tables))["peak_displacement"]["2"][2] == pytest.approx(
        expected, rel=2e-4
    )


def test_a_propped_beam_has_the_textbook_end_forces(tmp_path):
    tables = {
        "FRAME LOADS - DISTRIBUTED": f"{SPREAD} FOverLA=1 FOverLB=1",
        "FRAME RELEASE ASSIGNMENTS 1 - GENERAL": "Frame=1 M3J=Yes",
    }
    result = static(
        s2k(tmp_path, {1: (0, 0, 0), 2: (4, 0, 0), 3: (5, 0, 0)}, [(1, 2), (2, 3)], [1, 2], tables)
    )
    ends = result["members"]["1"]
    assert [ends["m3_i"], ends["v2_i"], ends["v2_j"], result["base_shear"]["z"]] == pytest.approx(
        [2e3, 2.5e3, 1.5e3, 4e3]
    )


@pytest.mark.parametrize(("kind", "share"), [("EQUAL", 0.5), ("BODY", 0.5), ("DIAPHRAGM", 0.5)])
def test_constraints_share_a_load_between_two_columns(tmp_path, kind, share):
    joints = {1: (0, 0, 0), 2: (0, 0, 4), 3: (5, 0, 0), 4: (5, 0, 4)}
    tables = {
        f"CONSTRAINT DEFINITIONS - {kind}": "Name=T CoordSys=GLOBAL UX=Yes Axis=Z",
        "JOINT CONSTRAINT ASSIGNMENTS": "Joint=2 Constraint=T|Joint=4 Constraint=T",
        "JOINT LOADS - FORCE": "Joint=2 LoadPat=P F1=1",
    }
    moves = static(s2k(tmp_path, joints, [(1, 2), (3, 4)], [1, 3], tables))["peak_displacement"]
    assert moves["4"][0] == pytest.approx(share * TIP, rel=1e-4)


def test_a_skew_roller_slides_along_its_own_axis(tmp_path):
    tables = {
        **TIP_LOAD,
        "JOINT RESTRAINT ASSIGNMENTS+": "Joint=2 U3=Yes",
        "JOINT LOCAL AXES ASSIGNMENTS 1 - TYPICAL": "Joint=2 AngleB=30",
    }
    x, _, z = static(cantilever(tmp_path, tables))["displacement"]["2"]
    assert z / x == pytest.approx(-math.tan(math.radians(30)), rel=1e-3)


def test_frames_are_split_at_joints_and_automatic_offsets_reach_the_faces(tmp_path):
    joints = {1: (0, 0, 0), 2: (0, 0, 6), 3: (0, 0, 3), 4: (4, 0, 3), 5: (4, 0, 6)}
    tables = {"FRAME OFFSET ALONG LENGTH ASSIGNMENTS": "Frame=3 Type=Automatic RigidFactor=1"}
    members = fs.read_frame(s2k(tmp_path, joints, [(1, 2), (3, 4), (2, 5)], [1], tables)).members
    assert [(m.node_i, m.node_j) for m in members[:2]] == [("1", "3"), ("3", "2")]
    assert members[-1].offsets == pytest.approx((0.3, 0))


OWN, LOADED = 2500 * AREA * 4, 8e3 / 9.80665


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ({"MASS SOURCE": "MassSource=M Elements=Yes Masses=Yes Loads=No"}, OWN + 3000 + 400),
        (
            {
                "MASS SOURCE": (
                    "MassSource=M Elements=No Masses=No Loads=Yes LoadPat=P Multiplier=0.5"
                )
            },
            (OWN + LOADED) / 2,
        ),
        (
            {
                "MASS SOURCE": (
                    "MassSource=A Elements=No Masses=Yes IsDefault=No|MassSource=B Elements=Yes "
                    "Loads=Yes IsDefault=Yes|MassSource=B LoadPat=P Multiplier=1"
                )
            },
            2 * OWN + LOADED,
        ),
        (
            {"MASS SOURCE": "", "MASSES 1 - MASS SOURCE": "MassFrom=Loads LoadCase=P Multiplier=1"},
            OWN + LOADED,
        ),
        ({"MASS SOURCE": "", "MASSES 1 - MASS SOURCE": "MassFrom=Elements"}, OWN + 3400),
    ],
)
def test_mass_sources(tmp_path, source, expected):
    tables = {
        "LOAD PATTERN DEFINITIONS": "LoadPat=P SelfWtMult=1",
        "FRAME LOADS - DISTRIBUTED": f"{SPREAD} FOverLA=2 FOverLB=2",
        "JOINT ADDED MASS ASSIGNMENTS": "Joint=2 CoordSys=GLOBAL Mass1=3",
        "FRAME ADDED MASS ASSIGNMENTS": "Frame=1 MassPerLen=0.1",
    }
    assert total_mass(cantilever(tmp_path, {**tables, **source})) == pytest.approx(expected)


@pytest.mark.parametrize(("spanning", "long_beam"), [("Two way", 8e3), ("One way", 0.0)])
def test_a_panel_loads_its_beams_by_tributary_area(tmp_path, spanning, long_beam):
    joints = {1: (0, 0, 0), 2: (6, 0, 0), 3: (6, 4, 0), 4: (0, 4, 0), 5: (0, 0, 1)}
    tables = {
        "CONNECTIVITY - AREA": "Area=1 Joint1=1 Joint2=2 Joint3=3 Joint4=4",
        "AREA SECTION ASSIGNMENTS": "Area=1 Section=None",
        "AREA LOADS - UNIFORM TO FRAME": (
            f'Area=1 LoadPat=P Dir=Gravity UnifLoad=1 DistType="{spanning}"'
        ),
    }
    result = static(
        s2k(tmp_path, joints, [(1, 2), (2, 3), (3, 4), (4, 1), (1, 5)], [1, 2, 3, 4], tables)
    )
    assert result["base_shear"]["z"] == pytest.approx(24e3)
    assert 2 * result["members"]["1"]["v2_i"] == pytest.approx(long_beam, rel=0.02, abs=1)


def test_an_l_shaped_slab_keeps_its_mass(tmp_path):
    corners = [(0, 0), (6, 0), (6, 2), (3, 3), (2, 5), (0, 5)]
    tables = {
        "CONNECTIVITY - AREA": (
            "Area=1 Joint1=0 Joint2=1 Joint3=2 Joint4=3|Area=1 Joint1=4 Joint2=5"
        ),
        "AREA SECTION ASSIGNMENTS": "Area=1 Section=S",
        "AREA SECTION PROPERTIES": "Section=S Material=C Type=Shell-Thin Thickness=0.2",
    }
    path = s2k(
        tmp_path, {n: (*c, 0) for n, c in enumerate(corners)}, fixed=[0, 1, 5], tables=tables
    )
    assert total_mass(path) == pytest.approx(21.5 * 500)
    assert 0 < modes_of(fs.read_frame(path)).period(0) < 1


def test_a_dampers_units_depend_on_its_exponent_and_its_spring_stays_out_of_the_modes(tmp_path):
    tables = {
        "PROGRAM CONTROL": 'CurrUnits="Kip, in, F"',
        "CONNECTIVITY - LINK": "Link=L JointI=2 JointJ=2",
        "LINK PROPERTY ASSIGNMENTS": "Link=L LinkProp=D",
        "LINK PROPERTY DEFINITIONS 01 - GENERAL": 'Link=D LinkType="Damper - Exponential"',
        "LINK PROPERTY DEFINITIONS 04 - DAMPER": (
            "Link=D DOF=U1 NonLinear=Yes TransKE=0 TransK=1000 TransC=50 CExp=0.3"
        ),
    }
    frame = fs.read_frame(cantilever(tmp_path, tables))
    assert frame.dampers[0].law == pytest.approx(
        (50 * 4448.2216 / 0.0254**0.3, 0.3, 1000 * 4448.2216 / 0.0254)
    )
    assert (frame.dampers[0].axis, frame.springs) == ((0, 0, 1), ())


def test_what_cannot_be_converted_stops_the_import_unless_allowed(tmp_path):
    path = cantilever(tmp_path, {"JOINT PANEL ZONE ASSIGNMENTS": "Joint=2 PZFrom=Elastic"})
    with pytest.raises(fs.InputError, match="JOINT PANEL ZONE ASSIGNMENTS"):
        fs.read_frame(path)
    assert "unsupported" in [
        note.kind for note in fs.read_frame(path, allow_unsupported=True).ledger
    ]


def _export_rows():
    for rows in read_tables(SCHOOL).by_title.values():
        names = list(rows[0].names.values())
        units = [
            {"XorR": "mm"}.get(name, "Text" if name == names[0] else "Unitless") for name in names
        ]
        body = [
            [1e3 * float(row.text(n)) if n == "XorR" else row.text(n) for n in names]
            for row in rows
        ]
        yield [[f"TABLE:  {rows[0].title.title()}"], names, units, *body]


@pytest.mark.parametrize("form", ["comma", "slash", "utf-16", "lower", "excel", "csv"])
def test_every_form_of_the_tables_gives_the_same_frame(tmp_path, form):
    text, path = SCHOOL.read_text(), tmp_path / "model.$2k"
    if form == "excel":
        path.write_bytes(workbook_bytes({f"s{n}": rows for n, rows in enumerate(_export_rows())}))
    elif form == "csv":
        for n, rows in enumerate(_export_rows()):
            (tmp_path / f"table{n}.csv").write_bytes(csv_bytes(rows, 12).replace(b"'-", b"-"))
        path = tmp_path
    else:
        mark = {"comma": ",", "slash": "/"}.get(form, ".")
        text = re.sub(r"(=-?\d+)\.(\d)", rf"\1{mark}\2", text).replace("\n", "\r\n")
        text = re.sub(r"\w+=|TABLE:.*", lambda m: m[0].lower(), text) if form == "lower" else text
        path.write_bytes(text.encode("utf-16" if form == "utf-16" else "cp1252"))
    assert modes_of(fs.read_frame(path)).periods == pytest.approx(
        modes_of(fs.read_frame(SCHOOL)).periods
    )


@pytest.mark.slow
def test_every_public_file_gives_a_model_or_a_message():
    refused = {}
    for path in sorted(reference("sap2000").iterdir()):
        try:
            assert modes_of(fs.read_frame(path)).period(0) > 0
        except fs.InputError as error:
            refused[path.name.split("_v")[0]] = str(error)
    for name, cause in (
        ("empty_model", "no joints"),
        ("dynamo_frame", "no supports"),
        ("mpt_all_tables", "CABLE"),
    ):
        assert cause in refused[name]
    assert not {"steel_2storey_slabs", "tower_walls", "dynamo_shell", "sap"} & set(refused)
    assert not [name for name in refused if name.startswith("csi_6-01")]


def test_new_nodes_on_an_edge_take_the_restraints_of_its_corners(tmp_path):
    tables, joints = panel(
        [(0, 0, 0), (2, 0, 0), (2, 0, 3), (0, 0, 3)], "Shell-Thin", 0.2, (4, 2), {}
    )
    for flag, held in (("No", 2), ("Yes", 5)):
        mesh = {
            "AREA AUTO MESH ASSIGNMENTS": (
                f"{tables['AREA AUTO MESH ASSIGNMENTS']} RestraintsOnEdge={flag}"
            )
        }
        frame = fs.read_frame(s2k(tmp_path, joints, fixed=[1, 2], tables=tables | mesh))
        assert sum(bool(node.restraints) for node in frame.nodes) == held
