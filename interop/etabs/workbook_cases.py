"""Puts exported cases, combinations, spectra and seismic loads in the keys of .e2k text."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence

from fivestep_core.errors import InputError, listed
from interop.csi.tables import CsiRow, Tables
from interop.tables.table import plain_label, plain_name

SEISMIC_TABLE = "Load Pattern Definitions - Auto Seismic"
DAMPING_TABLE = "Load Case Definitions - Damping - Modal"
FUNCTION_TABLE = "Functions - Response Spectrum"
MODAL_TABLE = "Modal Case Definitions"
_STATIC_TABLE = "Load Case Definitions - Linear Static"
_SPECTRUM_TABLE = "Load Case Definitions - Response Spectrum"
_COMBINATION_TABLE = "Load Combination Definitions"

# By the key of .e2k text: a column's heading in a workbook, and its name in ETABS's API.
_STATIC = {"LoadPat": "Load Name", "SF": "Load SF"}
_SPECTRUM = {
    "Accel": "Load Name",
    "Func": "Function",
    "SF": "Trans Accel SF|TransAccSF",
    "Ang": "Angle",
    "CoordSys": "Coordinate System",
    "ModeCombo": "Modal Combo Method|ModalCombo",
    "IncludeRigidResponse": "Include Rigid Response?|RigidResp",
    "DirCombo": "Directional Combo Type",
    "EccenRatioTypical": "Eccentricity Ratio|EccenRatio",
    "OverStory": "Story Overwrite",
    "OverDiaph": "Diaphragm Overwrite",
    "OverEcc": "Eccentricity OverWrite|OverEccen",
}
_DAMPING = {"ModalDampType": "Damping Type|DampType", "ConstDamp": "Constant Damping"}
_COMBINATION = {"LoadCase": "Load Name"}
_FUNCTION = {"Value": "Acceleration", "DampRatio": "Damping Ratio"}
_SEISMIC = {
    "IsAuto": "Is Auto Load",
    **{
        f"{axis}Dir{side}E": f"{axis} Dir {side} Ecc?"
        for axis in "XY"
        for side in ("Plus", "Minus")
    },
    "Ecc": "Ecc Ratio",
    "BottomStory": "Bot Story",
    "OverStory": "Ecc Overwrite Story",
    "OverDiaph": "Ecc Overwrite Diaphragm",
    "OverEcc": "Ecc Overwrite Length",
}


def _translated(rows: list[CsiRow], columns: Mapping[str, str]) -> Iterator[CsiRow]:
    """The rows with these columns renamed to the keys of .e2k text.

    Other columns keep their names, so that the ledger can name those which nothing reads.
    """
    keys = {
        plain_name(heading): key.lower()
        for key, headings in columns.items()
        for heading in headings.split("|")
    }
    name = ""
    for row in rows:
        if name := row.cells.get("name", name):  # a further row of one thing may leave it blank
            yield row.renamed(keys).adding(Name=name)


def _last_part(title: str) -> str:
    return title.rpartition(" - ")[2]


def _as_case(row: CsiRow, kind: str) -> CsiRow:
    cells = {"Type": kind}
    # This look is not noted, so a modal case that starts from another still draws its warning.
    if stiffness := plain_name(row.cells.get("stiffnesstype") or row.cells.get("stifftype", "")):
        cells["InitCond"] = "Preset" if stiffness.endswith("pdelta") else stiffness
    if inherited := re.fullmatch(r"Previous \((.+)\)", row.cells.get("masssource", "")):
        cells["MassSource"] = inherited[1]
    if row.word("LoadType").startswith("accel") and "loadpat" in row.cells:
        cells["Accel"] = row.text("LoadPat")
    return row.adding(**cells)


def _cases(source: Tables) -> Iterator[CsiRow]:
    for row in _translated(source.rows(_STATIC_TABLE), _STATIC):
        yield _as_case(row, "Linear Static")
    for row in _translated(source.starting(MODAL_TABLE), {}):
        yield _as_case(row, f"Modal - {_last_part(row.title)}")
    spectra = list(_translated(source.rows(_SPECTRUM_TABLE), _SPECTRUM))
    yield from (_as_case(row, "Response Spectrum") for row in spectra)
    names = {row.cells["name"] for row in spectra}
    damping = _translated(source.rows(DAMPING_TABLE), _DAMPING)
    yield from (row for row in damping if row.cells["name"] in names)


def case_tables(source: Tables) -> dict[str, list[CsiRow]]:
    """The rows that define an export's cases, by the keyword that .e2k text has for them."""
    functions = [*source.starting(FUNCTION_TABLE), *source.starting("Response Spectrum Function")]
    return {
        "LOADCASE": list(_cases(source)),
        "COMBO": list(_translated(source.rows(_COMBINATION_TABLE), _COMBINATION)),
        **{
            keyword: [row.adding(Code=_last_part(row.title)) for row in _translated(rows, columns)]
            for keyword, rows, columns in (
                ("FUNCTION", functions, _FUNCTION),
                ("SEISMIC", source.starting(SEISMIC_TABLE), _SEISMIC),
            )
        },
    }


def not_exported(source: Tables, name: str, known: Sequence[str]) -> InputError:
    """The error on a case that an export does not define. It says which tables to add."""
    summary = source.rows("Load Case Definitions - Summary")
    kinds = [row.text("Type") for row in summary if plain_label(row.text("Name")) == name]
    spectrum = (
        f'"{_SPECTRUM_TABLE}", "{DAMPING_TABLE}", "{MODAL_TABLE} - ..." and '
        f'"{FUNCTION_TABLE} - ..."'
    )
    static = f'"Load Pattern Definitions", "{SEISMIC_TABLE} - ..." and "{_STATIC_TABLE}"'
    if not kinds:
        remedy = (
            f"Give the .e2k file as the model. Or export, for a static case, {static}; for a "
            f'spectrum case, {spectrum}; and for a combination, "{_COMBINATION_TABLE}".'
        )
    elif tables := {"Linear Static": static, "Response Spectrum": spectrum}.get(kinds[0]):
        remedy = f"Export {tables}, or give the .e2k file as the model."
    else:
        remedy = f'A case of type "{kinds[0]}" is read only from the .e2k file.'
    has = listed(known) or "none"
    return InputError(f'{source.name}: there is no case "{name}". The export has {has}. {remedy}')
