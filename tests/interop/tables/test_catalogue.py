"""Catalogues as makers write them."""

import pytest

import fivestep as fs
from fivestep_core.ledger import warnings_in
from interop.tables.catalogue import read_catalogue
from interop.tables.writer import workbook_bytes
from tests.helpers.portal_tables import PORTAL

LAW = "size;c [kN*(s/m)^alpha];alpha"


def read(folder, header, *rows):
    lines = [f"{LAW};{header}", *(f"F{at};400;0.3;{row}" for at, row in enumerate(rows))]
    (folder / "catalogue.csv").write_text("\n".join(lines), encoding="utf-8")
    devices, notes = read_catalogue(folder / "catalogue.csv")
    return devices, " ".join(warnings_in(notes))


@pytest.mark.parametrize(
    ("header", "cell", "name", "value"),
    [
        ("rated force [kN]", "100", "force", 1e5),
        ("Max. force (kN)", "±100", "force", 1e5),
        ("Fmax [kN]", "100", "force", 1e5),
        ("force capacity kN", "100", "force", 1e5),
        ("stiffness [kN/mm]", "200", "k", 2e8),
        ("stroke [mm]", "±50", "stroke", 0.05),
        ("stroke [±mm]", "50", "stroke", 0.05),
        ("rated stroke (+/- mm)", "+/-50", "stroke", 0.05),
        ("unit price", "8200", "price", 8200),
        ("price [EUR]", "8.200", "price", 8200),
        ("price (€)", "8 200,50", "price", 8200.5),
        ("Price USD", "$8,200", "price", 8200),
        ("price", "CHF 8'200.-", "price", 8200),
        ("price [k€]", "8.250", "price", 8.25),
    ],
)
def test_a_makers_column(tmp_path, header, cell, name, value):
    (device,), warnings = read(tmp_path, header, cell)
    assert (getattr(device, name), warnings) == (pytest.approx(value), "")


def test_our_name_wins_and_the_makers_is_named(tmp_path):
    (device,), warnings = read(tmp_path, "force [kN];max force [kN]", "100;150")
    assert device.force == 1e5
    assert 'column "max force [kN]": the row "2" is not used' in warnings


def test_a_price_on_request_is_a_warning(tmp_path):
    devices, warnings = read(tmp_path, "price", "$8200", "on request")
    assert [device.price for device in devices] == [8200, None]
    assert '"on request" is not a price' in warnings


@pytest.mark.parametrize(("header", "first"), [("price", "8200 €"), ("price €", "8200")])
def test_mixed_currencies_are_not_compared(tmp_path, header, first):
    devices, warnings = read(tmp_path, header, first, "USD 9000")
    assert [device.price for device in devices] == [None, None]
    assert '"EUR", "USD"' in warnings


def from_text(folder, text):
    (folder / "catalogue.csv").write_text(text, encoding="utf-8")
    return read_catalogue(folder / "catalogue.csv")


@pytest.mark.parametrize(
    ("header", "currency"), [("price €", "EUR"), ("price [k€]", "k€"), ("price", "")]
)
def test_a_catalogue_without_c_or_alpha(tmp_path, header, currency):
    text = f"Dampers;;\nmodel;Fmax [kN];stroke [mm];{header}\nF5;500;±50;82\n"
    (device,), notes = from_text(tmp_path, text)
    assert device[:7] == (None, None, None, 5e5, 0.05, "F5", 82)
    assert (device.currency, warnings_in(notes)) == (currency, [])


def test_an_empty_c_beside_others_is_a_warning(tmp_path):
    text = f"{LAW};force [kN]\nA;400;0.3;500\nB;to order;0.3;600\nC;;0.3;700\n"
    devices, notes = from_text(tmp_path, text)
    assert [device.c for device in devices] == [4e5, None, None]
    assert ['row "4" has no c' in text for text in warnings_in(notes)] == [True]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("size;c [kN s/m];force [kN]\nA;400;500", "row 2: it has a c but no alpha"),
        ("size;Cv [kN*(s/m)^alpha];alpha;force [kN]\nA;400;0.3;500", 'Rename it "c"'),
        ("size;force [kN];price\nA;;500", "needs a force or a stroke"),
        ("size;price\nA;500", "no header row names the columns of a catalogue"),
    ],
)
def test_a_size_that_is_not_clear_is_refused(tmp_path, text, cause):
    with pytest.raises(fs.InputError, match=cause):
        from_text(tmp_path, text)


def test_a_catalogue_on_a_later_sheet(tmp_path):
    sizes = [LAW.split(";"), ["F1", 400, 0.3]]
    book = workbook_bytes({"Cover": [["Dampers"]], "Series A": sizes, "Series B": sizes})
    (tmp_path / "maker.xlsx").write_bytes(book)
    devices, notes = read_catalogue(tmp_path / "maker.xlsx")
    assert [device.c for device in devices] == [4e5]
    assert 'the sheet "Series B" is not used' in warnings_in(notes)[0]


def test_a_verification_names_what_the_catalogue_does_not_check(tmp_path):
    for name in ("members", "sections", "floors"):
        (tmp_path / f"{name}.csv").write_text(PORTAL[name])
    (tmp_path / "nodes.csv").write_text(PORTAL["nodes"].removesuffix("G,8,4,fixed\n"))
    read(tmp_path, "rated force [kN];travel [mm]", "1;50")
    (tmp_path / "project.toml").write_text(
        '[spectrum]\ncode = "ec8"\nag = 0.25\nsoil = "B"\n'
        '[design]\ndamping = 0.25\nalpha = 0.3\ncatalogue = "catalogue.csv"\n'
        '[motions]\ngenerate = 1\nduration = 10\n[analysis]\nengine = "condensed"\n'
    )
    result = fs.verify(tmp_path, jobs=1)
    assert "catalogue_force" in [check.name for check in result.checks if not check.ok]
    warnings = " ".join(result.to_dict()["warnings"])
    assert 'the column "travel [mm]" is not used' in warnings
    assert 'The stroke of damper type "T1" is not checked' in warnings
