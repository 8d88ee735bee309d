"""The plain geometry of a drawing, in world coordinates, with its blocks expanded."""

from __future__ import annotations

import io
import json
import logging
import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from fivestep_core.arrays import Floats
from fivestep_core.errors import InputError
from interop import limits
from interop.files import decode, read_bytes

STORE_KEY = "FIVESTEP"
_HEADER_UNITS = {1: "in", 2: "ft", 4: "mm", 5: "cm", 6: "m", 14: "dm"}
_CURVES = ("ARC", "SPLINE", "ELLIPSE", "HELIX", "MLINE", "3DSOLID", "MESH", "ACAD_PROXY_ENTITY")
_SIMPLE_ENTITY = re.compile(
    rb"0\r*\n(?:LINE|LWPOLYLINE|POLYLINE|POINT|CIRCLE|ARC|3DFACE|INSERT|M?TEXT|HATCH)\r*\n"
)


class Figure(NamedTuple):
    """One drawn figure.

    Its `kind` is "path" (straight sides), "outline" (not a line itself), "mark" or "curve".
    """

    kind: str
    layer: str
    points: Floats
    entity: str  # its type in the file, such as "LINE"


@dataclass
class Drawing:
    """A drawing's figures, the counts of entities left out, its unit and any stored tables."""

    figures: list[Figure] = field(default_factory=list)
    ignored: Counter[tuple[str, str]] = field(default_factory=Counter)  # by layer and type
    filled_layouts: tuple[str, ...] = ()  # those of paper space that hold more than a viewport
    hidden: Counter[str] = field(default_factory=Counter)  # by layer
    frozen_layers: frozenset[str] = frozenset()  # in lower case, as are those switched off
    off_layers: frozenset[str] = frozenset()
    unit: str | None = None
    stored: Any = None  # what our own export put in it


def _add(drawing: Drawing, entity: Any, layer: str, matrix: Any) -> None:
    def add(kind: str, points: Iterable[Any]) -> None:
        places = [
            tuple(point)
            for point in (points if matrix is None else matrix.transform_vertices(points))
        ]
        if places:
            drawing.figures.append(
                Figure(kind, layer, np.array(places, dtype=float), entity.dxftype())
            )

    kind = entity.dxftype()
    if kind == "LINE":
        add("path", (entity.dxf.start, entity.dxf.end))
    elif kind == "LWPOLYLINE" or (
        kind == "POLYLINE" and (entity.is_2d_polyline or entity.is_3d_polyline)
    ):
        points = list(entity.vertices_in_wcs() if kind == "LWPOLYLINE" else entity.points_in_wcs())
        if entity.is_closed:
            points += points[:1]
        add("curve" if entity.has_arc else "path", points)
    elif kind == "POINT":
        add("mark", [entity.dxf.location])
    elif kind == "CIRCLE":
        add("mark", [entity.ocs().to_wcs(entity.dxf.center)])
    elif kind in ("3DFACE", "SOLID"):
        add("outline", entity.wcs_vertices())
    elif kind in _CURVES or kind == "POLYLINE":
        drawing.figures.append(Figure("curve", layer, np.zeros((0, 3)), kind))
    else:
        drawing.ignored[layer, kind] += 1


def _walk(
    drawing: Drawing, entities: Iterable[Any], outer_layer: str, matrix: Any, depth: int
) -> None:
    limits.within_limit("the drawing", "levels of nested blocks", depth, limits.BLOCK_DEPTH)
    for entity in entities:
        layer = str(entity.dxf.get("layer", "0"))
        layer = outer_layer if layer == "0" else layer  # in a block, layer 0 is the reference's
        # Freezing a reference's layer hides its whole block. Switching it off hides only what
        # takes that layer.
        is_off = layer.casefold() in drawing.off_layers
        is_frozen = layer.casefold() in drawing.frozen_layers
        is_reference = entity.dxftype() == "INSERT"
        if entity.dxf.get("invisible", 0) or is_frozen or (is_off and not is_reference):
            drawing.hidden[layer] += 1
            continue
        if not is_reference:
            _add(drawing, entity, layer, matrix)
            continue
        if (block := entity.block()) is None or block.block.is_xref:
            raise InputError(
                f'block "{entity.dxf.name}" is not in the file. Bind external references first.'
            )
        for copy in entity.multi_insert() if entity.mcount > 1 else [entity]:
            inner = copy.matrix44() if matrix is None else copy.matrix44() @ matrix
            if not is_off:
                base_point = np.array([inner.transform(block.base_point).xyz])
                drawing.figures.append(Figure("mark", layer, base_point, "INSERT"))
            _walk(drawing, block, layer, inner, depth + 1)


def _expanded_size(entities: Iterable[Any], sizes: dict[str, int], depth: int) -> int:
    """The count of entities once blocks are expanded, found without expanding them."""
    limits.within_limit("the drawing", "levels of nested blocks", depth, limits.BLOCK_DEPTH)
    total = 0
    for entity in entities:
        if entity.dxftype() == "INSERT" and entity.dxf.name not in sizes:
            sizes[entity.dxf.name] = _expanded_size(entity.block() or (), sizes, depth + 1)
        total += entity.mcount * (1 + sizes[entity.dxf.name]) if entity.dxftype() == "INSERT" else 1
    return total


def _least_entity_count(data: bytes) -> int:
    """The lines and the like of a text drawing, counted without loading it."""
    start = re.search(rb"ENTITIES *\r*\n", data)
    section = data[start.end() - 1 : data.find(b"ENDSEC", start.end())] if start else b""
    return len(_SIMPLE_ENTITY.findall(section))


def _load(path: Path) -> Any:
    import ezdxf
    from ezdxf import recover

    data = read_bytes(path)
    if data.startswith(b"AutoCAD Binary DXF"):
        return ezdxf.readfile(path)  # type: ignore[attr-defined]
    if data.startswith((b"\xff\xfe", b"\xfe\xff")):
        data = decode(data, path).content.encode()
    limits.within_limit(
        "the drawing", "entities", _least_entity_count(data), limits.DRAWING_ENTITIES
    )
    data = b"\n".join(line.rstrip() for line in data.replace(b"\r\r", b"\r").splitlines()).rstrip()
    if b"EOF" not in data[-200:]:
        raise InputError("it does not end with EOF, so it is cut short.")
    return recover.read(io.BytesIO(data.removeprefix(b"\xef\xbb\xbf")))[0]


def read_entities(path: Path) -> Drawing:
    """Read a DXF file's model space."""
    logging.getLogger("ezdxf").addHandler(logging.NullHandler())
    drawing = Drawing()
    try:
        document = _load(path)
        size = _expanded_size(document.modelspace(), {}, 0)
        limits.within_limit("the drawing", "entities", size, limits.DRAWING_ENTITIES)
        layers = {layer.dxf.name.casefold(): layer for layer in document.layers}
        drawing.frozen_layers = frozenset(name for name in layers if layers[name].is_frozen())
        drawing.off_layers = frozenset(name for name in layers if layers[name].is_off())
        _walk(drawing, document.modelspace(), "0", None, 0)
        drawing.filled_layouts = tuple(
            layout.name
            for layout in document.layouts
            if not layout.is_modelspace and any(e.dxftype() != "VIEWPORT" for e in layout)
        )
        # Files of release 12 have no units; ezdxf would supply its own default.
        if document.dxfversion > "AC1009":
            drawing.unit = _HEADER_UNITS.get(document.header.get("$INSUNITS", 0))
        if (record := document.rootdict.get(STORE_KEY)) is not None:
            drawing.stored = json.loads(bytes.fromhex("".join(tag.value for tag in record.tags)))
    except InputError:
        raise
    except Exception as error:  # a damaged drawing fails anywhere in ezdxf
        raise InputError(
            f"is not a readable DXF drawing ({type(error).__name__}: {error})."
        ) from None
    if not all((np.abs(figure.points) < 1e12).all() for figure in drawing.figures):
        raise InputError("it has coordinates that are not finite, or far too large.")
    return drawing
