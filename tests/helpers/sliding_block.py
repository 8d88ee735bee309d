"""One mass on one isolator, whose motion has closed forms."""

from dataclasses import replace

import fivestep as fs
from tests.helpers.device_models import isolator
from tests.helpers.models import FIXED

MASS, RIGID = 50e3, 2e11


def block_on(law, vertical_mass=0.0, dampers=()):
    """It cannot turn, and the isolator has no height. Node "anchor" is 2 m away along x."""
    masses = (MASS, MASS, vertical_mass, 0.0, 0.0, 0.0)
    nodes = [
        fs.Node("ground", 0.0, 0.0, 0.0, FIXED),
        fs.Node("block", 0.0, 0.0, 0.0, frozenset({"rx", "ry", "rz"}), masses),
        *([fs.Node("anchor", 2.0, 0.0, 0.0, FIXED)] if dampers else []),
    ]
    bearing = isolator("I", "ground", "block", law)
    bearing = replace(bearing, stiffness=(RIGID, *bearing.stiffness[1:]))
    return fs.Frame(tuple(nodes), (), dampers=tuple(dampers), springs=(bearing,))
