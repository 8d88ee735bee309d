"""A portal frame on two isolators, with one of each device, as people type its tables."""

import numpy as np
import pytest

import fivestep as fs
from tests.helpers.portal_tables import PORTAL

ISOLATOR_HEADER = (
    "isolator,node_i,node_j,type,k_vertical [kN/mm],k [kN/mm],yield_force [kN],hardening,"
    "friction,slow_friction,rate [s/mm],radius [m],k_effective [kN/mm]"
)
DEVICES = {
    "nodes": "node,x [m],z [m],support\nFA,0,0,fixed\nFD,8,-0.4,fixed\nA,0,0,\nB,0,4,\nC,8,4,\n"
    "D,8,0,\nG,8,4,fixed\n",
    "members": "member,node_i,node_j,section,release_i,release_j,only\nleft,A,B,S,,,\n"
    "beam,B,C,S,,,\nright,D,C,S,,,\ntie,A,D,S,,,\nrod,D,B,S,pinned,pinned,Tension only\n",
    "sections": PORTAL["sections"],
    "floors": "floor,z [m],mass [t]\n0,0,40\n1,4,50\n",
    "dampers": "damper,node_i,node_j,c [kN*s/mm],alpha,k [kN/mm],relief_force [kN],relief_ratio,"
    "slack [mm],stroke_limit [mm],strength [kN]\nD1,A,C,6,1,200,1000,0.1,0.5,±100,2500\n",
    "springs": "spring,node_i,node_j,k_p [kN/mm],curve_p,curve_v3,opening [mm]\n"
    "S1,C,G,50,hook,,25\nS2,C,G,,,bumper,\n",
    "spring_curves": "curve,displacement [mm],force [kN]\nbumper,-10,-50\nbumper,10,50\n"
    "bumper,30,70\n",
    "isolators": f"{ISOLATOR_HEADER}\nI1,FA,A,lead-rubber,2000,10,100,0.1,,,,,2\n"
    "I2,FD,D,friction pendulum,rigid,20,,,0.06,0.04,0.05,3,\n",
}


def device_tables(folder, **replaced):
    """The frame, read from a folder in which these tables replace its own."""
    for name, text in (DEVICES | replaced).items():
        (folder / f"{name}.csv").write_text(text, encoding="utf-8")
    return fs.read_frame(folder)


def _numbers(spring):
    curves = (np.ravel(curve.points) for _, curve in spring.curves)
    parts = (spring.stiffness, *spring.axes, spring.shear_position or (), spring.bearing or ())
    return np.concatenate([*parts, *curves])


def same_springs(frame, other):
    """Check that two frames have the same springs and isolators, to rounding."""
    for spring, twin in zip(frame.springs, other.springs, strict=True):
        assert (spring.node_i, spring.node_j) == (twin.node_i, twin.node_j)
        assert dict(spring.curves).keys() == dict(twin.curves).keys()
        assert _numbers(spring) == pytest.approx(_numbers(twin), rel=1e-9, abs=1e-9)


def same_devices(frame, other):
    """Check that two frames have the same springs, dampers and one-way members."""
    same_springs(frame, other)
    assert frame.dampers == other.dampers
    assert [member.only for member in frame.members] == [member.only for member in other.members]
