"""Reads a frame from any supported source, telling the format by content."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Literal, NamedTuple

from fivestep_core.arrays import Floats
from fivestep_core.errors import InputError, raise_problems
from fivestep_core.frame.given_sections import GivenSection
from fivestep_core.frame.model import Frame
from fivestep_core.loading.cases import LoadCase
from interop.csi.ledger import refusals
from interop.csi.spare_inputs import SpareInputs, spare_inputs
from interop.csi.table_files import export_files, is_table_export, is_table_text
from interop.csi.tables import merge
from interop.dxf.layers import DrawingOptions
from interop.etabs.text import is_e2k, without_log
from interop.files import decode, read_bytes
from interop.tables.frame_reader import frame_from_grids, read_folder, table_files
from interop.tables.grids import Grid, is_workbook, read_grids, text_grid
from interop.tables.sheets import table_role
from interop.tables.table import plain_name
from interop.units import DeclaredUnits

Format = Literal["folder", "workbook", "sap2000", "etabs", "dxf"]


@dataclass(frozen=True)
class ReadOptions:
    """What a reader needs to be told besides the path."""

    units: DeclaredUnits = field(default_factory=DeclaredUnits)
    allow_unsupported: bool = False
    drawing: DrawingOptions = field(default_factory=DrawingOptions)
    sections: tuple[GivenSection, ...] = ()  # in place of an ETABS model's own


def _exporter(grids: list[Grid]) -> Format | None:
    """The program that exported these tables, if any did."""
    if not is_table_export(grids):
        return None
    tops = [plain_name(cell) for grid in grids for _, cells in grid.rows[:5] for cell in cells]
    return "etabs" if {"story", "etabs"} & set(tops) else "sap2000"


def model_format(path: Path) -> Format:
    """The kind of model that a file or folder holds, told by its content."""
    if path.is_dir():
        files = [] if table_files(path) else export_files(path)
        return _exporter([grid for file in files for grid in read_grids(file)]) or "folder"
    data = read_bytes(path)
    if is_workbook(data):
        return _exporter(read_grids(path)) or "workbook"
    start = data[:20_000].replace(b"\0", b"")
    if start.startswith(b"AutoCAD Binary DXF") or re.search(
        rb"(?<![\w.])0[ \t]*[\r\n]\s*SECTION\s", start
    ):
        return "dxf"
    if data.startswith(b"AC10"):
        raise InputError(f"{path}: is a DWG drawing. Save it as DXF.")
    content = decode(without_log(data), path).content
    if is_table_text(content):
        return "sap2000"
    if re.search(r"(?m)^SYSTEM\s*$", content) and re.search(r"(?m)^JOINT\s*$", content):
        raise InputError(
            f"{path}: is from SAP2000 7 or earlier. Open it in a newer one and export .s2k again."
        )
    if is_e2k(content):
        return "etabs"
    if table_role(path.stem):
        return "folder"
    if "TABLE:" in content.upper() and (
        exporter := _exporter([text_grid(content, path.stem, path.name)])
    ):
        return exporter
    raise InputError(
        f"{path}: is not a model that fivestep reads. Give a folder of CSV tables, a workbook, a "
        "DXF drawing, SAP2000's .s2k or .$2k, ETABS's .e2k or .$et, the exported tables of "
        "either, or a project file."
    )


class StoredCases(NamedTuple):
    """A commercial model's load cases, and the joints whose results it gives in their own axes."""

    read: Callable[[str], LoadCase]
    joint_axes: Mapping[str, Floats]
    pushovers: Sequence[str] = ()  # the names of those under displacement control
    spare_inputs: Callable[[], SpareInputs] = SpareInputs
    histories: Sequence[str] = ()  # the names of the history cases


def open_cases(path: Path, sections: Sequence[GivenSection] = ()) -> StoredCases:
    """The load cases of a SAP2000 or ETABS model, each read when it is asked for."""
    from interop.etabs import cases as etabs
    from interop.etabs.links import damper_laws
    from interop.etabs.mass_source import mass_source as etabs_mass_source
    from interop.etabs.model import EtabsModel
    from interop.etabs.old_histories import old_histories
    from interop.sap2000 import cases as sap2000
    from interop.sap2000.loads import mass_source
    from interop.sap2000.model import SapModel

    if (kind := model_format(path)) == "etabs":
        building = EtabsModel(path, sections)
        pushovers = list(filter(building.is_controlled, building.cases))
        layout = building.layout

        def of_etabs() -> SpareInputs:
            source = etabs_mass_source(layout, building.objects)
            return spare_inputs(building.loading, source, layout.tables, damper_laws(layout))

        histories = [
            n for n, rows in building.cases.items() if "history" in merge(rows).word("Type")
        ]
        histories += old_histories(building)
        return StoredCases(partial(etabs.read_case, building), {}, pushovers, of_etabs, histories)
    if kind != "sap2000":
        raise InputError(f"{path}: is not a SAP2000 or ETABS model, and so has no load cases.")
    model = SapModel(path)
    pushovers = [name for name, case in model.cases.items() if model.is_controlled(case)]
    return StoredCases(
        partial(sap2000.read_case, model),
        model.axes.of_joints,
        pushovers,
        lambda: spare_inputs(model.loading, mass_source(model.tables), model.tables, {}),
        [name for name, case in model.cases.items() if "hist" in case.word("Type")],
    )


def refuse_unsupported(frame: Frame, allowed: bool) -> Frame:
    """The frame, unless its reader left out something that matters.

    That raises an `InputError`, except where it is `allowed`.
    """
    raise_problems(() if allowed else refusals(frame.name, frame.ledger))
    return frame


def read_model(path: Path, options: ReadOptions) -> Frame:
    """The frame in a file or folder of any supported format."""
    kind = model_format(path)
    if options.sections and kind != "etabs":
        raise InputError(f"{path}: is not an ETABS model, so [frame] sections has no use.")
    if kind == "sap2000":
        from interop.sap2000.model import SapModel

        frame = SapModel(path).frame()
    elif kind == "etabs":
        from interop.etabs.model import EtabsModel

        frame = EtabsModel(path, options.sections).frame()
    elif kind == "dxf":
        from interop.dxf.reader import read_drawing

        frame = read_drawing(path, options.units, options.drawing)
    elif kind == "workbook":
        frame = frame_from_grids(read_grids(path), path, options.units)
    else:
        frame = read_folder(path if path.is_dir() else path.parent, options.units)
    if path.is_file():
        frame = frame.reading(path)
    elif kind != "folder":
        frame = frame.reading(*export_files(path))
    return refuse_unsupported(frame, options.allow_unsupported)
