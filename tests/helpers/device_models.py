"""Small frames of our own with oil dampers, dampers with limits, or isolators."""

import math
from dataclasses import replace

import numpy as np

import fivestep as fs
from fivestep_core.damping import rayleigh_damping
from fivestep_core.laws.rubber import RubberLaw
from fivestep_core.laws.slider import SliderLaw
from fivestep_core.motions.excitation import Excitation
from tests.helpers import plain_damped_frame as plain
from tests.helpers.models import FIXED, model_of, rectangle, runner, shaking, small_frame
from tests.helpers.yielding_models import yielding_frame
from verification.analysis.isolators import load_isolators

OIL = {"c": 1.5e6, "alpha": 1.0, "k": 6e7, "relief_force": 60e3, "relief_ratio": 0.05}
VISCOUS = {"c": 150e3, "alpha": 0.4, "k": 6e7}
DAMPERS = {
    "oil": OIL,
    "oil with slack": {**OIL, "slack": 0.002},
    "viscous with slack": {**VISCOUS, "slack": 0.002},
    "end stops": {**VISCOUS, "stroke_limit": 0.012},
    "end stops and failure": {**VISCOUS, "stroke_limit": 0.012, "strength": 200e3},
    "oil with end stops and failure": {**OIL, "stroke_limit": 0.01, "strength": 180e3},
}
LEAD_RUBBER = RubberLaw(4e6, 30e3, 0.1)
PENDULUM = SliderLaw(4e7, 0.08, 0.04, 20.0, 2.0)
FLAT = SliderLaw(4e7, 0.1, 0.05, 20.0)
ISOLATED_DAMPING = rayleigh_damping(0.02, (2.0, 0.2))


def damped_frame(**damper):
    """The frame of `plain_damped_frame`, with such a damper in each storey."""
    column, beam = (
        fs.Section(name, plain.MODULUS, plain.MODULUS / 2.6, area, inertia, inertia, inertia)
        for name, (area, inertia) in {"column": plain.COLUMN, "beam": plain.BEAM}.items()
    )
    frame = fs.regular_frame(
        bays_x=[plain.SPAN],
        storey_heights=[plain.HEIGHT] * plain.STOREYS,
        column=column,
        beam=beam,
        floor_mass=plain.MASS,
    )
    dampers = (fs.Damper(f"D{n}", f"A1-{n}", f"A2-{n + 1}", **damper) for n in range(plain.STOREYS))
    return replace(frame, dampers=tuple(dampers))


def isolator(label, foot, head, law, is_upside_down=False, position=None):
    """A bearing between two nodes. `position` is that of its shear, from its foot."""
    stiffness = (1e9, 6e5, 6e5, 0.0, 0.0, 0.0)
    if is_upside_down:
        foot, head, position = head, foot, position and 1 - position
    axes = ((0.0, 0.0, -1.0 if is_upside_down else 1.0), (1.0, 0.0, 0.0))
    position = None if position is None else (position, position)
    return fs.Spring(label, foot, head, stiffness, axes, position, bearing=law)


def isolated_frame(law, frame=None, height=0.0, columns=0.0, is_upside_down=False):
    """A frame on a rigid deck, with a bearing of this `height` under each column.

    The bearings stand on the ground, or on free columns that are `columns` high.
    """
    frame = frame or small_frame(eccentricity=(0.4, 0.3))
    heads = [node for node in frame.nodes if node.restraints]
    nodes = [replace(n, restraints=frozenset(), mass=(0, 0, 2e3, 0, 0, 0)) for n in frame.nodes]
    members, springs = list(frame.members), []
    for beam in frame.members:
        if beam.node_i.endswith("-1") and beam.node_j.endswith("-1"):
            ends = {end: f"{getattr(beam, end)[:-1]}0" for end in ("node_i", "node_j")}
            members.append(replace(beam, label=f"{beam.label} deck", **ends))
    for head in heads:
        foot, ground = f"{head.label} foot", f"{head.label} ground"
        nodes.append(fs.Node(foot, head.x, head.y, -height, frozenset() if columns else FIXED))
        if columns:
            nodes.append(fs.Node(ground, head.x, head.y, -height - columns, FIXED))
            members.append(fs.Member(ground, ground, foot, rectangle(0.5, 0.5)))
        position = 0.3 if height else None
        springs.append(isolator(head.label, foot, head.label, law, is_upside_down, position))
    deck = replace(frame.floors[0], label="deck", z=0.0, nodes=())
    return replace(
        frame,
        nodes=tuple(nodes),
        members=tuple(members),
        springs=tuple(springs),
        floors=(deck, *frame.floors),
    )


def untied_portal(law, span):
    """A loaded portal on two bearings, with nothing between its feet."""
    strong = {"my33": 9e6, "my33_negative": 9e6}
    frame = yielding_frame(strong, strong, load=60e3, storeys=1, bays_x=[span], bays_y=())
    on_deck = isolated_frame(law, frame)
    members = tuple(member for member in on_deck.members if not member.label.endswith("deck"))
    return replace(on_deck, members=members, floors=frame.floors)


def isolated_model(frame, damping=ISOLATED_DAMPING, **options):
    model = model_of(frame, damping, **options)
    return replace(model, isolators=load_isolators(model.structure, runner()))


def long_shaking(seconds=3.0, step=0.002, axes=(0, 1), vertical=0.0):
    """A slow swing with quick shaking on it, along some axes. `vertical` is a PGA in m/s2."""
    channels = []
    for axis in axes:
        quick = shaking(seconds, seed=axis)
        swing = np.sin(math.pi * quick.times + axis) * np.sin(math.pi * quick.times / seconds)
        channels.append((axis, replace(quick, acceleration=0.6 * quick.acceleration + 1.5 * swing)))
    if vertical:
        channels.append((2, shaking(seconds, seed=2).scaled(vertical / 3)))
    return Excitation("long shaking", tuple(channels), step, seconds)
