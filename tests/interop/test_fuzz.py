"""Whatever the bytes, a parser gives a result or our own input error. FIVESTEP_FUZZ sets the
runs."""

import contextlib
import os
import random
import re
import shutil

import pytest

import fivestep as fs
from fivestep_core.structure.structure import assemble
from interop.models import open_cases
from interop.result_files.reader import read_results
from interop.sap2000.cases import read_case
from interop.sap2000.model import SapModel
from tests.helpers import etabs_text as etabs
from tests.helpers.drawings import drawing, portal
from tests.helpers.record_text import FORMATS
from tests.helpers.reference import ROOT
from tests.helpers.sap_models import OSCILLATOR, RELEASED, SPREAD, TAPER
from tests.helpers.sap_text import cantilever

RUNS = int(os.environ.get("FIVESTEP_FUZZ", "150"))
WORDS = [
    b"",
    b"0",
    b"-1",
    b"1e308",
    b"1e-320",
    b"nan",
    b"inf",
    b"1,234",
    b'"',
    b"=",
    b"[",
    b"\n",
    b"\0",
    b"\xff\xfe",
    b";",
    b"9" * 400,
    b"^",
    b"(",
    b"Yes",
]


def mutated(data, chance):
    parts = re.split(rb"([\s,=]+)", data)
    for _ in range(chance.randint(1, 3)):
        at, move = chance.randrange(len(parts)), chance.random()
        if move < 0.85:
            parts[at] = chance.choice(WORDS if move < 0.6 else parts)
        elif move < 0.95:
            parts[at] = chance.randbytes(3)
        else:
            del parts[at + 1 : at + chance.randint(2, 400)]
    return b"".join(parts)


def fuzz(paths, parse):
    chance = random.Random(1)
    for _ in range(RUNS):
        path = chance.choice(paths)
        original = path.read_bytes()
        path.write_bytes(mutated(original, chance))
        with contextlib.suppress(fs.InputError):
            parse(path)
        path.write_bytes(original)


def test_tables_and_project(tmp_path):
    folder = shutil.copytree(
        ROOT / "samples/plane-frame", tmp_path / "frame", ignore=shutil.ignore_patterns("results")
    )
    (folder / "dampers.csv").write_text(
        "damper,node_i,node_j,c [kN*(s/m)^alpha],alpha,k [kN/m]\nD,B0,C1,900,0.15,5e5\n"
    )
    fuzz(sorted(folder.iterdir()), lambda _: assemble(fs.load_project(folder).frame))


def test_records(tmp_path):
    for number, text in enumerate(FORMATS.values()):
        (tmp_path / str(number)).write_text(text)
    fuzz(sorted(tmp_path.iterdir()), fs.read_motion)


def test_sap2000(tmp_path):
    def parse(path):
        model = SapModel(path)
        assemble(model.frame())
        for name in model.cases:
            read_case(model, name)

    (tmp_path / "quake.txt").write_text("title\n0\n1\n0\n")
    loads = {"FRAME LOADS - DISTRIBUTED": f"{SPREAD} FOverLA=1 FOverLB=1"}
    fuzz([cantilever(tmp_path, {**OSCILLATOR, **TAPER, **RELEASED, **loads})], parse)


@pytest.mark.slow
def test_etabs(tmp_path):
    def parse(path):
        assemble(fs.read_frame(path))
        for name in ("P", "Quake", "Both"):
            open_cases(path).read(name)

    fuzz([etabs.bay(tmp_path, etabs.EVERYTHING)], parse)


def test_etabs_tables(tmp_path):
    fuzz(sorted(etabs.exported(tmp_path).iterdir()), lambda _: assemble(fs.read_frame(tmp_path)))


def test_results(tmp_path):
    (tmp_path / "a").write_text(
        "quantity,case,object,component,value,unit\nperiod,,1,,0.8,s\nlink,A,1,force,3,kN\n"
    )
    (tmp_path / "b").write_text(
        "USING STIFFNESS AT ZERO\n Found mode 1 of 2: EV= 1.0E+01, f= 1.0, T= 0.5\n"
    )
    (tmp_path / "c").write_text(
        "TABLE:  Joint Displacements\nJoint,OutputCase,U1\nText,Text,mm\n2,P,1.5\n"
    )
    fuzz(sorted(tmp_path.iterdir()), lambda path: read_results([path]))


@pytest.mark.parametrize("name", ["frame.dxf", "frame.xlsx"])
def test_drawings_and_workbooks(tmp_path, name):
    path = drawing(tmp_path, portal)
    fs.export(fs.read_frame(path), "csv", tmp_path / "frame.xlsx")
    text = path.read_text()
    header = "0\nSECTION\n2\nHEADER\n9\n$ACADVER\n1\nAC1024\n0\nENDSEC\n0\nSECTION\n2\n"
    entities = text[text.index("ENTITIES") :].partition("ENDSEC")[0]
    path.write_text(f"{header}{entities}ENDSEC\n0\nEOF\n")
    assert len(fs.read_frame(tmp_path / name, length_unit="m").members) == 3
    fuzz([tmp_path / name], lambda damaged: fs.read_frame(damaged, length_unit="m"))
