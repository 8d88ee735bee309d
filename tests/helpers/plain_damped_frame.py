"""A plane frame with a diagonal damper in each storey, as a plain OpenSeesPy script in N and m.

It shares nothing with fivestep's builders, and uses other elements and materials where it can.
"""

import numpy as np

from builders.runtime import opensees

STOREYS, HEIGHT, SPAN, MASS, MODULUS = 3, 3.5, 6.0, 40e3, 200e9
COLUMN, BEAM = (0.02, 3e-4), (0.012, 4e-4)  # area and inertia
RAYLEIGH = (0.25, 0.001)  # on the mass and on the stiffness


def build_frame(ops):
    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    ops.geomTransf("Linear", 1)
    for level in range(STOREYS + 1):
        left, right = 10 * level + 1, 10 * level + 2
        ops.node(left, 0.0, level * HEIGHT)
        ops.node(right, SPAN, level * HEIGHT)
        if not level:
            ops.fixY(0.0, 1, 1, 1)
            continue
        ops.mass(left, MASS, 0.0, 0.0)
        ops.equalDOF(left, right, 1)
        members = ((left - 10, left, COLUMN), (right - 10, right, COLUMN), (left, right, BEAM))
        for tag, (i, j, (area, inertia)) in enumerate(members, start=left):
            ops.element("elasticBeamColumn", tag, i, j, area, MODULUS, inertia, 1)
    ops.rayleigh(RAYLEIGH[0], 0.0, RAYLEIGH[1], 0.0)


def _add_dampers(ops, damper):
    """Return the elements of each damper. Its end stops are as stiff as its brace."""
    k, c, slack = damper["k"], damper["c"], damper.get("slack", 0.0)
    if "relief_force" in damper:
        relief = damper["relief_force"], damper["relief_ratio"]
        ops.uniaxialMaterial("BilinearOilDamper", 1, k, c, *relief, slack)
    else:
        ops.uniaxialMaterial("ViscousDamper", 1, k, c, damper["alpha"], slack)
    materials = [1]
    if stroke := damper.get("stroke_limit"):
        ops.uniaxialMaterial("ElasticPPGap", 2, k, 1e12, stroke)
        ops.uniaxialMaterial("ElasticPPGap", 3, k, -1e12, -stroke)
        materials += [2, 3]
    elements = [[100 * (storey + 1) + tag for tag in materials] for storey in range(STOREYS)]
    for storey, tags in enumerate(elements):
        for tag, material in zip(tags, materials, strict=True):
            ends = 10 * storey + 1, 10 * storey + 12
            ops.element("twoNodeLink", tag, *ends, "-mat", material, "-dir", 1)
    return elements


def shake(ops, motion):
    """Set up a history under a motion along x."""
    ops.timeSeries("Path", 1, "-dt", motion.dt, "-values", *motion.acceleration.tolist())
    ops.pattern("UniformExcitation", 1, 1, "-accel", 1)
    ops.constraints("Transformation")
    ops.system("BandGeneral")
    ops.numberer("RCM")
    ops.test("NormDispIncr", 1e-10, 200)
    ops.algorithm("KrylovNewton")
    ops.integrator("Newmark", 0.5, 0.25)
    ops.analysis("Transient")


def peaks(damper, motion, step):
    """Each floor's peak displacement, each damper's peak force, and which dampers failed."""
    ops = opensees()
    build_frame(ops)
    elements = _add_dampers(ops, damper)
    shake(ops, motion)
    moves, forces = np.zeros((2, STOREYS))
    for _ in range(round(motion.duration / step)):
        assert ops.analyze(1, step) == 0
        for storey, tags in enumerate(elements):
            force = abs(sum(ops.basicForce(tag)[0] for tag in tags))
            forces[storey] = max(forces[storey], force)
            moves[storey] = max(moves[storey], abs(ops.nodeDisp(10 * storey + 11, 1)))
            while force >= damper.get("strength", np.inf) and tags:
                ops.remove("element", tags.pop())
    ops.wipe()
    return moves, forces, [not tags for tags in elements]
