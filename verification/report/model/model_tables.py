"""Tables of the frame, its modes and its ledger."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sized

import numpy as np

from fivestep_core.arrays import Floats
from fivestep_core.errors import number_ranges
from fivestep_core.frame.model import Frame
from fivestep_core.ledger import Note
from fivestep_core.structure.structure import Structure, total_mass
from interop.display import Display
from verification.analysis.modal import Modes
from verification.report.page.document import Bullets, ReportBlock, ReportTable, Text


def mass_centres(structure: Structure) -> Floats:
    """The centre of mass of each storey's level: x, y and z, in m."""
    weights = structure.masses[:, :2].max(axis=1)
    centres = [
        np.average(structure.points[points], axis=0, weights=weights[points])
        for points in structure.storeys.points
    ]
    return np.array(centres).reshape(-1, 3)


def counts_text(frame: Frame) -> Text:
    """The number of each kind of object in the frame."""
    counts: dict[str, Sized] = {
        "nodes": frame.nodes,
        "members": frame.members,
        "dampers": frame.dampers,
    }
    counts.update(
        {name: items for name in ("shells", "springs") if (items := getattr(frame, name))}
    )
    parts = ", ".join(f"{len(items)} {name}" for name, items in counts.items())
    if frame.has_strengths:
        strong = sum(m.can_yield for m in frame.members) + sum(s.can_yield for s in frame.springs)
        parts += f"; {strong} members and springs have a strength"
    return Text(f"{frame.name}: {parts}.")


def storey_table(structure: Structure, display: Display) -> ReportTable:
    """Each storey's level, height, mass and centre of mass."""
    storeys = structure.storeys
    columns = {
        ("Level", "length"): storeys.levels,
        ("Height", "length"): storeys.heights,
        ("Mass", "mass"): storeys.masses.max(axis=1),
        ("Mass centre x", "length"): mass_centres(structure)[:, 0].round(6),
        ("Mass centre y", "length"): mass_centres(structure)[:, 1].round(6),
    }
    rows = [
        [
            structure.storey_title(n),
            *(display.number(values[n], kind) for (_, kind), values in columns.items()),
        ]
        for n in range(len(storeys))
    ]
    total = display.text(total_mass(structure.frame), "mass")
    moving = display.text(float(structure.masses[:, :2].sum(axis=0).max()), "mass")
    header = ["Storey", *(display.header(*column) for column in columns)]
    caption = f"The total mass is {total}, of which {moving} moves sideways."
    if len(counted := range(1, len(storeys) + 1)[storeys.counted]) < len(storeys):
        caption += f" The sizing counts storey {number_ranges(counted)}."
    return ReportTable(header, rows, caption)


def mode_blocks(modes: Modes) -> Iterator[ReportBlock]:
    """The periods and mass ratios, and which mode governs each direction."""
    ratios = {axis: values for axis, values in modes.mass_ratios.items() if values.any()}
    rows = [
        [
            str(mode + 1),
            f"{period:.4f}",
            *(f"{100 * values[mode]:.1f}" for values in ratios.values()),
        ]
        for mode, period in enumerate(modes.periods)
    ]
    rows.append(["Sum", "", *(f"{100 * values.sum():.1f}" for values in ratios.values())])
    caption = "Along the model's global axes." if modes.structure.plan_angle else ""
    yield ReportTable(
        ["Mode", "Period [s]", *(f"Mass {axis} [%]" for axis in ratios)], rows, caption
    )
    for direction in modes.structure.directions if len(modes.structure.storeys) else ():
        mode = modes.governing(direction)
        misfits = modes.profile_misfits(direction)
        share = modes.mass_share(mode, direction)
        text = f"Along {direction}, mode {mode + 1} governs, with {share:.0%} of the mass."
        if modes.structure.storeys.isolation is None:  # the profiles are for a fixed base
            text += (
                f" Its shape is nearer profile {modes.nearer_profile(direction)} (root mean "
                f"square distance {misfits['A']:.3f} from A, {misfits['B']:.3f} from B)."
            )
        yield Text(text)


def shape_blocks(modes: Modes) -> Iterator[ReportBlock]:
    """The governing shapes, floor by floor."""
    shapes = {d: modes.floor_shape(d) for d in modes.structure.directions}
    floors = range(len(modes.structure.storeys))
    rows = [
        [modes.structure.storey_title(n), *(f"{shape[n]:.4f}" for shape in shapes.values())]
        for n in floors
    ]
    if rows:
        yield ReportTable(["Floor", *(f"Governing shape, {d}" for d in shapes)], rows)


def ledger_blocks(notes: Iterable[Note]) -> Iterator[ReportBlock]:
    """The entries that are not warnings; those are shown on their own."""
    quiet = [note for note in dict.fromkeys(notes) if note.kind not in ("warning", "unsupported")]
    if quiet:
        yield Bullets([f"{note.kind.capitalize()}: {note.text}" for note in quiet])
