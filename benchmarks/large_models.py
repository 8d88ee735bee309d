"""Reading large models, and finding their modes."""

from __future__ import annotations

import tempfile
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import fivestep
from benchmarks.commands import fivestep_cost
from benchmarks.harness import NO_DATA, Plan, Row, command_row, reference_data
from fivestep_core.structure.structure import assemble
from interop.outputs import write_files
from interop.sap2000.frame_writer import frame_text


def _row(plan: Plan, title: str, *arguments: object) -> Row:
    return command_row(plan, title, lambda source: fivestep_cost(source, *arguments))


def write_grid(path: Path, bays: int, storeys: int) -> int:
    """Write a square frame without rigid floors as .s2k, and return its number of members."""
    section = fivestep.shaped_section(
        "all", "rectangle", depth=0.5, width=0.5, modulus=30e9, poisson=0.2, density=2500
    )
    frame = fivestep.regular_frame(
        bays_x=[6.0] * bays,
        bays_y=[6.0] * bays,
        storey_heights=[3.0] * storeys,
        column=section,
        beam=section,
        floor_mass=0.0,
    )
    write_files({path: frame_text(assemble(replace(frame, floors=())))}, "benchmark")
    return len(frame.members)


def large_models(plan: Plan) -> Iterator[Row]:
    """SAP2000 files of up to 31,000 members."""
    with tempfile.TemporaryDirectory() as scratch:
        model = Path(scratch, "model.s2k")
        for bays, storeys in ((9, 11), (30, 11), (9, 107)):
            members = write_grid(model, bays, storeys)
            title = f"12 modes of {members:,} members, {bays} x {bays} bays, {storeys} storeys"
            yield _row(plan, title, "modal", model, "--modes", 12)


def public_models(plan: Plan) -> Iterator[Row]:
    """Two public models, if FIVESTEP_REFERENCE_DATA names their folder."""
    if (data := reference_data()) is None:
        yield "Public models", NO_DATA
        return
    shells, tower = data / "sap2000/13000_shells_v14.$2k", data / "etabs/twisted_tower_v23.$et"
    yield _row(plan, f"`modal` of {shells.stem}", "modal", shells)
    with tempfile.TemporaryDirectory() as scratch:
        picture = Path(scratch, "frame.svg")
        yield _row(plan, f"`inspect` of {tower.stem}", "inspect", tower, "--out", picture)
