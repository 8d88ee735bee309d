"""Checks the dampers that are added to a script's model. The model itself is never mended."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from fivestep_core.errors import raise_problems
from fivestep_core.frame.model import Frame
from fivestep_core.frame.script import OpenSeesScript
from fivestep_core.mending.checks import check_dampers


def _problems(frame: Frame, script: OpenSeesScript) -> Iterator[str]:
    masses = np.array([node.mass for node in frame.nodes])
    if not np.array_equal(masses, script.masses) or any(floor.mass for floor in frame.floors):
        yield (
            "its nodes and masses come from the script. Change them in the script, and read it "
            "again."
        )
        return
    for damper in frame.dampers:
        ends = [frame.index[label] for label in (damper.node_i, damper.node_j)]
        if max(ends) >= len(script.tags):
            yield f'damper "{damper.label}": name its nodes by their tags in the script.'
        elif len(set(script.counts[ends])) > 1:
            yield (
                f'damper "{damper.label}": its nodes have different numbers of degrees of freedom, '
                "so no OpenSees link can join them."
            )


def with_checked_dampers(frame: Frame, script: OpenSeesScript) -> Frame:
    """The frame, with each damper that ends on a node tied to a support moved to that support.

    Raises:
        InputError: If any damper has a fault. The error lists every fault.
    """
    check_dampers(frame)
    raise_problems(_problems(frame, script))
    anchors = script.anchors
    dampers = (
        replace(d, node_i=anchors.get(d.node_i, d.node_i), node_j=anchors.get(d.node_j, d.node_j))
        for d in frame.dampers
    )
    return replace(frame, dampers=tuple(dampers))
