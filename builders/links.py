"""OpenSees's two-node links."""

from __future__ import annotations

from collections.abc import Mapping

from builders.commands import Argument
from fivestep_core.arrays import Floats


def link_orientation(axes: Floats, along_nodes: bool, for_tcl: bool) -> list[float]:
    """The numbers of a twoNodeLink's `-orient`, which must be its last option."""
    # OpenSees warns of each link that is given its own line, but xara's Tcl insists on it.
    return [*axes[1]] if along_nodes and not for_tcl else [*axes[0], *axes[1]]


def link_options(
    materials: Mapping[int, int],
    axes: Floats,
    shear_position: tuple[float, float] | None,
    is_damped: bool,
    for_tcl: bool,
) -> tuple[str, list[Argument]]:
    """A link's element type, and its arguments after the nodes.

    Args:
        materials: The tag of the material in each direction, with directions counted from 1.
        axes: Its axes 1 and 2, as rows.
        shear_position: Where the shear springs sit, as fractions of the length. With None, matching
            freedoms are simply joined.
        is_damped: Whether the frame's stiffness-proportional damping acts in it.
        for_tcl: Whether it is for a Tcl script.
    """
    options: list[Argument] = ["-mat", *materials.values(), "-dir", *materials]
    if shear_position is None:
        damping: list[Argument] = ["-doRayleigh", 1] if is_damped else []
        return "zeroLength", [*options, *damping, "-orient", *axes[0], *axes[1]]
    options += ["-doRayleigh"] if is_damped else []
    orientation = link_orientation(axes, along_nodes=True, for_tcl=for_tcl)
    return "twoNodeLink", [*options, "-shearDist", *shear_position, "-orient", *orientation]
