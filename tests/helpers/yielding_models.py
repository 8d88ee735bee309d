"""Small frames of our own that yield."""

from dataclasses import replace

import fivestep as fs
from tests.helpers.models import FIXED, rectangle, small_frame

PLANE = frozenset({"ux", "uz", "ry"})
HEIGHT, SPAN, MASS = 3.0, 6.0, 40e3


def with_strength(section, **strength):
    return replace(section, strength=fs.Strength(**strength))


def cantilever(weight=0.0, **strength):
    """One column with a mass on its head, which is also its only gravity load."""
    section = with_strength(rectangle(0.4, 0.4), **strength)
    head = fs.Node("head", 0, 0, HEIGHT, mass=(MASS, 0, 0, 0, 0, 0), load=weight or 1e-3)
    nodes = (fs.Node("foot", 0, 0, 0, FIXED), head)
    return fs.Frame(nodes, (fs.Member("C", "foot", "head", section),), active=PLANE)


def portal(column, beam, load=1e-3, **of_beam):
    """Fixed at its feet. `column` and `beam` are the arguments of their strengths."""
    frame = fs.regular_frame(
        bays_x=[SPAN],
        storey_heights=[HEIGHT],
        column=with_strength(rectangle(0.4, 0.4), **column),
        beam=with_strength(rectangle(0.5, 0.3), **beam),
        floor_mass=MASS,
    )
    *columns, girder = frame.members
    return replace(frame, members=(*columns, replace(girder, load=load, **of_beam)))


def yielding_frame(column=None, beam=None, load=20e3, **options):
    """`small_frame`, with strengths and with loads on its beams."""
    frame = small_frame(**options)
    column = {"my33": 120e3, "my22": 100e3, "hardening": 0.03, **(column or {})}
    beam = {"my33": 70e3, "my33_negative": 110e3, "hardening": 0.03, **(beam or {})}

    def yielding(member):
        if frame.node[member.node_i].z != frame.node[member.node_j].z:
            return replace(member, section=with_strength(member.section, **column))
        return replace(member, section=with_strength(member.section, **beam), load=load)

    return replace(frame, members=tuple(map(yielding, frame.members)))


def with_diagonals(frame, c=150e3, alpha=0.4, k=1e8):
    """A damper in the first bay of each storey."""
    dampers = tuple(
        fs.Damper(f"D{n}", f"A1-{n}", f"A2-{n + 1}", c, alpha, k) for n in range(len(frame.floors))
    )
    return replace(frame, dampers=dampers)
