"""The isolators of a conventional model: bearing elements, and linear links for the periods."""

from __future__ import annotations

import math

import numpy as np

from builders.commands import Argument
from builders.conventional.domain import Domain
from builders.conventional.space import tidied
from builders.conventional.springs import Link, Springs
from builders.isolator_commands import FIRST_BEARING_TAG, bearing_parts, bearing_places
from builders.isolator_rows import isolator_springs
from fivestep_core.arrays import Floats
from fivestep_core.isolation.isolator_set import AXIAL, IsolatorSet

_SHEAR_AT_FOOT = (
    "In a plane, OpenSees ignores the -shearDist of a friction pendulum, and puts its shear at its "
    "foot. That changes the moments above and below it."
)


def add_isolator_links(
    domain: Domain, springs: Springs, isolators: IsolatorSet, *constants: Floats
) -> None:
    """Write a linear link at each isolator that has any of these `constants`.

    `constants` have a row of three values for each isolator: the stiffness in N/m, and then any
    damping in N s/m.
    """
    rows = zip(
        isolators.labels, np.dstack(constants), *isolator_springs(domain.structure), strict=True
    )
    for label, own, points, axes, length, position, _ in rows:
        ends, local = (int(points[0]) + 1, int(points[1]) + 1), domain.space.local(axes)
        forces = [force for force in local.directions if force < 3 and own[force].any()]
        materials = [(force, next(domain.material_tags)) for force in forces]
        for force, tag in materials:
            values = (domain.units.of(value, 1, -1) for value in own[force])
            domain.add("uniaxialMaterial", "Elastic", tag, *values)
        if materials:
            springs.write(Link(ends, local, tuple(position) if length else None), materials, label)


def add_bearings(domain: Domain, isolators: IsolatorSet) -> None:
    """Write each isolator's bearing element, from its foot to its head."""
    units, space = domain.units, domain.space
    for number, (ends, axes, position, _) in enumerate(bearing_places(domain.structure)):
        tag, label = FIRST_BEARING_TAG + number, isolators.labels[number]
        law = isolators.laws[number].in_units(units.force, units.length)
        axial = units.of(isolators.stiffness[number, AXIAL], 1, -1)
        tags = next(domain.material_tags), next(domain.material_tags)
        defined, name, values = bearing_parts(law, axial, tags, space.is_plane)
        domain.commands += (part._replace(args=tidied(part.args)) for part in defined)
        up, across = axes[:2] @ space.axes.T
        across = np.cross([0.0, 0.0, 1.0], up) if space.is_plane else across
        options: list[Argument] = ["-orient", *up.round(12), *across.round(12)]
        if math.dist(*(domain.places[tag] for tag in ends)):
            # OpenSees warns of an element that has a length, and is given its x axis too.
            options = [
                "-shearDist",
                position,
                *([] if space.is_plane else ["-orient", *options[4:]]),
            ]
            if space.is_plane and position and name == "singleFPBearing":
                domain.approximate(_SHEAR_AT_FOOT, label)
        domain.element(name, *ends, *tidied([*values, *options]), tag=tag, comment=label)
