"""The stiffness matrices of shells. OpenSees forms the matrix of each distinct shell."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from builders.commands import Command, command
from builders.runtime import execute
from builders.shell_sections import ShellSections
from fivestep_core.arrays import Floats, Indices
from fivestep_core.frame.model import Shell
from fivestep_core.structure.structure import Structure

_DIGITS = 9  # shells whose corners agree to these digits of their size share a matrix
_SHELLS_AT_A_TIME = 4000


class ShellShape(NamedTuple):
    """A shell's properties, and its corners in its own axes, in m."""

    properties: Shell
    corners: tuple[tuple[float, ...], ...]


def shape_matrices(shapes: Sequence[ShellShape]) -> list[Floats]:
    """The stiffness matrix of each shell, in its local axes.

    This replaces the process's OpenSees model.
    """
    analysis = [
        command("constraints", "Plain"),
        command("numberer", "Plain"),
        command("system", "FullGeneral"),
        command("algorithm", "Linear"),
        command("integrator", "LoadControl", 0.0),
        command("analysis", "Static"),
        command("initialize"),
    ]
    matrices = []
    for properties, corners in shapes:
        tags = range(1, len(corners) + 1)
        commands: list[Command] = [command("wipe"), command("model", "basic", "-ndm", 3, "-ndf", 6)]
        commands += [Command("node", (tag, *corners[tag - 1])) for tag in tags]
        layers = ShellSections().of(properties, commands)
        commands += [
            Command("element", (kind, number, *tags, section))
            for number, (kind, section) in enumerate(layers, start=1)
        ]
        matrix = np.reshape(execute(commands + analysis).printA("-ret"), (6 * len(tags), -1))
        matrices.append((matrix + matrix.T) / 2)
    return matrices


def _own_axes(corners: Floats) -> Floats:
    normal = np.cross(corners[:, 2] - corners[:, 0], corners[:, -1] - corners[:, 1])
    two = np.cross(normal, corners[:, 1] - corners[:, 0])
    axes = np.stack([np.cross(two, normal), two, normal], axis=1)
    return np.asarray(axes / np.linalg.norm(axes, axis=2, keepdims=True))


class ShellBlock(NamedTuple):
    """Some shells with the same number of corners: their points and global stiffness matrices."""

    points: Indices
    matrices: Floats


class ShellMatrices:
    """The shells of a structure. `form` gives the `shape_matrices` of its distinct shapes."""

    def __init__(
        self, structure: Structure, form: Callable[[Sequence[ShellShape]], list[Floats]]
    ) -> None:
        self._groups: list[tuple[Indices, Floats, Indices, Floats]] = []
        for count in (3, 4):
            shells = [shell for shell in structure.frame.shells if len(shell.nodes) == count]
            if not shells:
                continue
            points = np.array([[structure.index[label] for label in s.nodes] for s in shells])
            corners = structure.points[points] - structure.points[points[:, :1]]
            axes = _own_axes(corners)
            local = corners @ axes.transpose(0, 2, 1)
            values = [
                (s.modulus, s.poisson, s.thickness, *s.membrane, *s.bending, s.thick)
                for s in shells
            ]
            sizes = np.abs(local).max(axis=(1, 2))[:, None]
            outlines = np.hstack([local.reshape(len(shells), -1) / sizes, np.log(sizes)])
            keys = np.hstack([values, outlines.round(_DIGITS) + 0.0])
            _, firsts, kinds = np.unique(keys, axis=0, return_index=True, return_inverse=True)
            blank = ("",) * count
            shapes = [
                ShellShape(
                    replace(shells[first], label="", nodes=blank),
                    tuple(map(tuple, local[first].tolist())),
                )
                for first in firsts
            ]
            self._groups.append((points, axes, kinds.ravel(), np.array(form(shapes))))

    def blocks(self) -> Iterator[ShellBlock]:
        """All the shells, a few thousand at a time, to bound the memory."""
        for points, axes, kinds, matrices in self._groups:
            size = matrices.shape[1]
            for start in range(0, len(points), _SHELLS_AT_A_TIME):
                part = slice(start, start + _SHELLS_AT_A_TIME)
                turned = matrices[kinds[part]]
                for _ in ("columns", "rows"):
                    turned = turned.reshape(len(turned), -1, 3) @ axes[part]
                    turned = turned.reshape(-1, size, size).transpose(0, 2, 1)
                yield ShellBlock(points[part], turned)
