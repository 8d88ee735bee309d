"""Small buildings on isolators."""

import math
from dataclasses import replace

import fivestep as fs
from fivestep_core.laws.rubber import RubberLaw
from fivestep_core.laws.slider import SliderLaw
from tests.helpers.models import FIXED, NO_DAMPING, model_of, runner, small_frame
from verification.analysis.isolators import load_isolators

UPRIGHT = ((0.0, 0.0, 1.0), (1.0, 0.0, 0.0))
PENDULUM = SliderLaw(stiffness=2e7, friction=0.06, slow_friction=0.06, radius=2.0)
LEAD_RUBBER = RubberLaw(stiffness=3e6, strength=3e4, hardening=0.1)


def isolator(label, foot, head, law, height=0.0, axial=2e9):
    stiffness = (axial, law.stiffness, law.stiffness, 0.0, 0.0, 0.0)
    position = (1.0, 1.0) if height else None
    return fs.Spring(label, foot, head, stiffness, UPRIGHT, position, bearing=law)


def block_on(law, mass=50e3, vertical_mass=0.0):
    """One mass that cannot turn, on one isolator of no height."""
    masses = (mass, mass, vertical_mass, 0.0, 0.0, 0.0)
    nodes = (
        fs.Node("ground", 0.0, 0.0, 0.0, FIXED),
        fs.Node("block", 0.0, 0.0, 0.0, frozenset({"rx", "ry", "rz"}), masses),
    )
    return fs.Frame(nodes, (), springs=(isolator("I", "ground", "block", law),))


def on_isolators(law, frame=None, height=0.5, slab_mass=60e3, axial=2e9):
    """A frame whose supports become a slab with beams, on one isolator under each column."""
    frame = frame or small_frame()
    heads = [node for node in frame.nodes if node.restraints]
    feet = [replace(node, label=f"under {node.label}", z=node.z - height) for node in heads]
    first_floor = min(node.z for node in frame.nodes if not node.restraints)
    below = {(node.x, node.y): node.label for node in heads}
    beams = []
    for member in frame.members:
        ends = frame.node[member.node_i], frame.node[member.node_j]
        if all(math.isclose(end.z, first_floor) for end in ends):
            first, second = (below[end.x, end.y] for end in ends)
            beams.append(replace(member, label=f"{member.label} base", node_i=first, node_j=second))
    return replace(
        frame,
        nodes=(*(replace(node, restraints=frozenset()) for node in frame.nodes), *feet),
        members=(*frame.members, *beams),
        floors=(fs.Floor("slab", heads[0].z, slab_mass), *frame.floors),
        springs=tuple(
            isolator(f"I{number}", foot.label, head.label, law, height, axial)
            for number, (foot, head) in enumerate(zip(feet, heads, strict=True), start=1)
        ),
    )


def isolated_model(frame, damping=NO_DAMPING, **options):
    model = model_of(frame, damping, **options)
    return replace(model, isolators=load_isolators(model.structure, runner()))
