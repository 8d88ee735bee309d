"""A pin-jointed storey with tension-only braces, on soil that takes no tension, beside a stop.

`frame` is our model of it. `peaks` is a plain OpenSeesPy script, which uses nothing of ours.
"""

import numpy as np

import fivestep as fs
from builders.runtime import opensees
from fivestep_core.frame.model import released
from fivestep_core.laws.force_curve import ForceCurve
from tests.helpers.link_models import UPWARD, link
from tests.helpers.models import FIXED
from tests.helpers.yielding_models import PLANE

PEAKS = ("sway", "brace force", "soil force", "force on the stop")
MODULUS, STRUT, BRACE = 200e9, 1e-2, 1e-3
SOIL, STOP, OPENING, MASS, WEIGHT = 1e8, 5e6, 0.03, 1e4, 1e5
PLACES = {1: (0.0, 0.0), 2: (3.0, 0.0), 3: (0.0, 4.0), 4: (3.0, 4.0)}
STRUTS, BRACES = ((1, 3), (2, 4), (3, 4)), ((1, 4), (2, 3))


def frame():
    def bar(ends, area, only=None):
        section = fs.Section(f"{area}", MODULUS, 80e9, area, 1e-6, 1e-6, 1e-6)
        pins = {"fixity_i": released(["m2", "m3"]), "fixity_j": released(["m2", "m3", "t"])}
        return fs.Member(f"{ends}", *map(str, ends), section, only=only, **pins)

    nodes = [
        fs.Node(str(tag), x, 0, z, mass=(MASS, 0, MASS, 0, 0, 0), load=WEIGHT)
        if z
        else fs.Node(str(tag), x, 0, z, frozenset({"ux"}))
        for tag, (x, z) in PLACES.items()
    ]
    nodes += [fs.Node(f"G{tag}", PLACES[tag][0], 0, PLACES[tag][1], FIXED) for tag in (1, 2, 4)]
    members = [bar(ends, STRUT) for ends in STRUTS] + [bar(e, BRACE, "tension") for e in BRACES]
    springs = [link(f"S{n}", f"G{n}", f"{n}", ForceCurve.gap(SOIL), axes=UPWARD) for n in (1, 2)]
    springs.append(link("stop", "4", "G4", ForceCurve.gap(STOP, OPENING)))
    return fs.Frame(tuple(nodes), tuple(members), springs=tuple(springs), active=PLANE)


def peaks(motion, step, mass_damping):
    """The `PEAKS`, in m and N."""
    ops = opensees()
    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 2)
    for tag, place in PLACES.items():
        ops.node(tag, *place)
    for tag in (1, 2, 4):
        ops.node(10 + tag, *PLACES[tag])
        ops.fix(10 + tag, 1, 1)
    ops.uniaxialMaterial("Elastic", 1, MODULUS)
    ops.uniaxialMaterial("Elastic", 2, MODULUS, 0.0, 1e-7 * MODULUS)
    ops.uniaxialMaterial("Elastic", 3, 1e-9 * SOIL, 0.0, SOIL)
    ops.uniaxialMaterial("ElasticPPGap", 4, STOP, -1e12, -OPENING)
    for tag, ends in enumerate((*STRUTS, *BRACES), start=1):
        ops.element("Truss", tag, *ends, *((BRACE, 2) if ends in BRACES else (STRUT, 1)))
    ops.element("zeroLength", 8, 4, 14, "-mat", 4, "-dir", 1)
    ops.timeSeries("Constant", 1)
    ops.pattern("Plain", 1, 1)
    for foot in (1, 2):
        ops.fix(foot, 1, 0)
        ops.element("zeroLength", 5 + foot, 10 + foot, foot, "-mat", 3, "-dir", 2)
        ops.mass(2 + foot, MASS, MASS)
        ops.load(2 + foot, 0.0, -WEIGHT)
    ops.constraints("Plain")
    ops.numberer("Plain")
    ops.system("FullGeneral")
    ops.test("NormDispIncr", 1e-10, 200)
    ops.algorithm("Newton")
    ops.integrator("LoadControl", 0.0)
    ops.analysis("Static")
    assert ops.analyze(1) == 0
    ops.wipeAnalysis()
    ops.timeSeries("Path", 2, "-dt", motion.dt, "-values", *motion.acceleration.tolist())
    ops.pattern("UniformExcitation", 2, 1, "-accel", 2)
    ops.rayleigh(mass_damping, 0.0, 0.0, 0.0)
    ops.constraints("Plain")
    ops.numberer("Plain")
    ops.system("FullGeneral")
    ops.test("NormDispIncr", 1e-10, 200)
    ops.algorithm("Newton")
    ops.integrator("Newmark", 0.5, 0.25)
    ops.analysis("Transient")
    largest = np.zeros(len(PEAKS))
    for _ in range(round(motion.times[-1] / step)):
        assert ops.analyze(1, step) == 0
        forces = [abs(ops.basicForce(tag)[0]) for tag in range(4, 9)]
        sway = abs(ops.nodeDisp(3, 1) + ops.nodeDisp(4, 1)) / 2
        largest = np.maximum(largest, [sway, max(forces[:2]), max(forces[2:4]), forces[4]])
    ops.wipe()
    return largest
