"""The part of a first project file, and the tables, that a drawing needs."""

from __future__ import annotations

import json
import textwrap
from collections import Counter
from pathlib import Path

import numpy as np

from fivestep_core.errors import InputError
from interop.dxf.entities import read_entities
from interop.dxf.geometry import Geometry
from interop.dxf.layers import DrawingOptions
from interop.steel_shapes import rolled_name_in
from interop.tables.writer import Rows, csv_bytes

_HEAD = """
[units]
{unit}

[drawing]
sections = "sections.csv"
floors = "floors.csv"

# Each layer is a section of sections.csv, or "damper", "fixed", "pinned", "floor" or "ignore".
# A section's shape is one such as rectangle, with its dimensions, or a name such as HEB300.
# In full: {{ section = "HEB300", angle = 90, release = "pinned", role = "brace" }}
[layers]
"""
_SECTION_HEADER = (
    *("section", "E [GPa]", "poisson", "density [kg/m3]", "shape"),
    *(f"{name} [mm]" for name in ("depth", "width", "tf", "tw", "diameter", "thickness")),
)


def _quoted(text: str) -> str:
    return json.dumps(text, ensure_ascii=False)


def drawing_draft(path: Path, length_unit: str | None) -> tuple[str, dict[str, bytes]]:
    """The project's text on units and layers, and the tables to fill in, by file name."""
    try:
        drawing = read_entities(path)
        if drawing.stored is not None:
            return "", {}
        geometry = Geometry(drawing, length_unit, DrawingOptions())
    except InputError as error:
        raise error.within(path.name) from None
    unit = f"length = {_quoted(geometry.unit)}"
    if geometry.doubt:
        doubt = textwrap.fill(geometry.doubt, 100, initial_indent="# ", subsequent_indent="# ")
        unit = f"{doubt}\n# If this is right, remove the # from the next line:\n# {unit}"
    lines, sections = [], []
    drawn = {bar.layer for bar in geometry.wireframe.members}
    for name, count in sorted(Counter(figure.layer for figure in drawing.figures).items()):
        layer = geometry.layers[name]
        meaning = _quoted(
            {"support": layer.support, "member": "ignore", "brace": "ignore"}.get(
                layer.role, layer.role
            )
        )
        if name in drawn:
            sections.append(name)
            meaning = f'{{ section = {_quoted(name)}, role = "{layer.role}" }}'
        lines.append(f"{_quoted(name)} = {meaning}  # {count} drawn\n")
    nodes, bars = geometry.wireframe.points.nodes, geometry.wireframe.members
    heights = [(nodes[bar.node_i].z, nodes[bar.node_j].z) for bar in bars]
    levels = sorted({first for first, second in heights if first == second} - {np.min(heights)})
    tables: dict[str, Rows] = {
        "sections.csv": [
            _SECTION_HEADER,
            *(
                [
                    {"section": name, "shape": rolled_name_in(name)}.get(key)
                    for key in _SECTION_HEADER
                ]
                for name in sections
            ),
        ],
        "floors.csv": [
            ("floor", "z [m]", "mass [t]"),
            *((n, z, None) for n, z in enumerate(levels, start=1)),
        ],
    }
    return _HEAD.format(unit=unit) + "".join(lines), {
        name: csv_bytes(rows, 10) for name, rows in tables.items()
    }
