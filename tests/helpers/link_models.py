"""Small frames with gaps, hooks and one-way members."""

from dataclasses import replace

import numpy as np

import fivestep as fs
from fivestep_core.frame.model import released
from fivestep_core.laws.force_curve import ForceCurve
from tests.helpers.models import FIXED, oscillator, rectangle, small_frame
from tests.helpers.yielding_models import PLANE

UPWARD = ((0.0, 0.0, 1.0), (1.0, 0.0, 0.0))
ROD = fs.Section("rod", 200e9, 80e9, 1e-3, 1e-7, 1e-7, 1e-7)
BLOCK_MASS, BLOCK_HEIGHT, BLOCK_WIDTH = 50e3, 3.0, 2.0


def link(label, node_i, node_j, curve, **options):
    return fs.Spring(label, node_i, node_j, (0.0,) * 6, **options).with_curve("p", curve)


def beside_oscillator(mass, period, *curves):
    """An oscillator with links along its sway, beside its own spring."""
    frame = oscillator(mass, period)
    ends = frame.nodes[0].label, frame.nodes[1].label
    links = (link(f"L{n}", *ends, curve) for n, curve in enumerate(curves))
    return replace(frame, springs=(*frame.springs, *links))


def braced(frame=None, only="tension", section=ROD, both=True):
    """A plane frame with pinned diagonals in the first bay of each storey."""
    frame = frame or small_frame(bays_y=())
    pins = {"fixity_i": released(["m2", "m3"]), "fixity_j": released(["m2", "m3", "t"])}
    braces = (
        fs.Member(f"X{n}{a}", f"A{a}-{n}", f"A{b}-{n + 1}", section, only=only, **pins)
        for n in range(len(frame.floors))
        for a, b in ((1, 2), (2, 1))[: 1 + both]
    )
    return replace(frame, members=(*frame.members, *braces))


def rocking_block(springs=2, stiffness=2e8):
    """A mass on a very stiff post and footing, on compression-only springs of this total k."""
    stiff = replace(rectangle(2.0, 2.0), modulus=3e12, shear_modulus=1e12)
    places = np.linspace(-BLOCK_WIDTH / 2, BLOCK_WIDTH / 2, springs).tolist()
    nodes = [
        fs.Node("top", 0, 0, BLOCK_HEIGHT, mass=(BLOCK_MASS, 0, BLOCK_MASS, 0, 0, 0)),
        fs.Node("foot", 0, 0, 0, frozenset({"ux"})),
    ]
    members, soil = [fs.Member("post", "foot", "top", stiff)], []
    for n, x in enumerate(places):
        nodes += [fs.Node(f"F{n}", x, 0, 0), fs.Node(f"G{n}", x, 0, 0, FIXED)]
        members.append(fs.Member(f"B{n}", "foot", f"F{n}", stiff, passes_nodes=True))
        gap = ForceCurve.gap(stiffness / springs)
        soil.append(link(f"S{n}", f"G{n}", f"F{n}", gap, axes=UPWARD))
    return fs.Frame(tuple(nodes), tuple(members), springs=tuple(soil), active=PLANE)


def on_soil(frame, stiffness=3e8):
    """The frame with each support free to lift off."""
    feet = [node for node in frame.nodes if node.restraints]
    nodes = [replace(node, restraints=node.restraints - {"uz"}) for node in frame.nodes]
    nodes += [replace(foot, label=f"G{foot.label}", restraints=FIXED) for foot in feet]
    gap = ForceCurve.gap(stiffness)
    soil = (link(f"S{n.label}", f"G{n.label}", n.label, gap, axes=UPWARD) for n in feet)
    return replace(frame, nodes=tuple(nodes), springs=tuple(soil))
