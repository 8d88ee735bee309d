"""Draws a frame, in metres with Z up, with its labelled dampers on their own layer."""

from __future__ import annotations

import io
import json
import re
from typing import Any

import numpy as np

from fivestep_core.frame.model import TRANSLATIONS, Frame
from interop.dxf.entities import STORE_KEY
from interop.dxf.layers import default_layer
from interop.dxf.reader import layer_name
from interop.dxf.stored import drawn_support, signature
from interop.tables.frame_writer import frame_tables, section_labels
from interop.tables.writer import csv_bytes

_COLOURS = {"DAMPERS": 1, "DAMPER-LABELS": 1, "SUPPORT-FIXED": 3, "SUPPORT-PINNED": 3}


def _figures(frame: Frame) -> list[tuple[str, list[list[float]]]]:
    def points(*labels: str) -> list[list[float]]:
        return [list(frame.node[label].point) for label in labels]

    layers = {
        section: f"MEMBER-{layer_name(label)}" for section, label in section_labels(frame).items()
    }
    return [
        *(
            (layers[member.section], points(member.node_i, member.node_j))
            for member in frame.members
        ),
        *(("DAMPERS", points(damper.node_i, damper.node_j)) for damper in frame.dampers),
        *(("SHELLS", points(*shell.nodes)) for shell in frame.shells),
        *(
            (
                "SUPPORT-PINNED" if node.restraints == TRANSLATIONS else "SUPPORT-FIXED",
                points(node.label),
            )
            for node in frame.nodes
            if drawn_support(node, frame.active)
        ),
    ]


def drawing_text(frame: Frame) -> str:
    """The frame as the text of a DXF file, with its tables stored inside."""
    import ezdxf

    library: Any = ezdxf
    document = library.new("R2010", units=6)
    space, figures = document.modelspace(), _figures(frame)
    for name in dict.fromkeys([*(layer for layer, _ in figures), "DAMPER-LABELS"]):
        document.layers.add(name, color=_COLOURS.get(name, 7))
    for layer, points in figures:
        draw = {1: space.add_point, 2: space.add_line}.get(len(points))
        if draw is None:
            space.add_3dface(points, dxfattribs={"layer": layer})
        else:
            draw(*points, dxfattribs={"layer": layer})
    for damper in frame.dampers:
        ends = np.array([frame.node[end].point for end in (damper.node_i, damper.node_j)])
        law = "" if damper.c is None else f": c = {damper.c / 1e3:.4g} kN (s/m)**{damper.alpha:g}"
        law += f", relief at {damper.relief_force / 1e3:.4g} kN" if damper.relief_force else ""
        label = re.sub(r"[%\\^\x00-\x1f]", "_", damper.label)  # these are format codes in DXF text
        text = space.add_text(label + law, height=0.15, dxfattribs={"layer": "DAMPER-LABELS"})
        # Text lies in its own plane, which is stood upright in the damper's.
        along_y = np.abs(ends[1] - ends[0])[:2].argmax()
        text.dxf.extrusion = (1, 0, 0) if along_y else (0, -1, 0)
        text.dxf.insert = text.ocs().from_wcs(ends.mean(axis=0).tolist())
    tables = {
        name: csv_bytes(rows, 14).decode("utf-8-sig").replace("\r\n", "\n")
        for name, rows in frame_tables(frame).items()
    }
    drawn = [figure for figure in figures if default_layer(figure[0]).role != "ignore"]
    digits = json.dumps({"format": 1, "tables": tables, "figures": signature(drawn)}).encode().hex()
    record = document.rootdict.add_xrecord(STORE_KEY)
    record.reset([(1, digits[at : at + 250]) for at in range(0, len(digits), 250)])
    stream = io.StringIO()
    document.write(stream)
    return stream.getvalue()
