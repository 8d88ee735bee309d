"""Shells and P-Delta against closed forms, through the SAP2000 reader."""

import math
import tempfile
from pathlib import Path

import fivestep as fs
from tests.helpers.models import modes_of
from tests.helpers.sap_text import DENSITY, FIXED, I33, NU, E, cantilever, s2k, static
from tests.validation.case import Row, case


def panel(corners, kind, thickness, mesh, tables):
    joints = " ".join(f"Joint{n}={n}" for n in range(1, 5))
    return {
        "CONNECTIVITY - AREA": f"Area=1 {joints}",
        "AREA SECTION ASSIGNMENTS": "Area=1 Section=S",
        "AREA SECTION PROPERTIES": f"Section=S Material=C Type={kind} Thickness={thickness}",
        "AREA AUTO MESH ASSIGNMENTS": (
            f'Area=1 MeshType="Number of Elements" N1={mesh[0]} N2={mesh[1]}'
        ),
        **tables,
    }, dict(enumerate(corners, start=1))


def supported_plate(folder, kind):
    """4 m square and 0.1 m thick, with a joint at every edge node of its 16 x 16 mesh."""
    load = {"AREA LOADS - UNIFORM": "Area=1 LoadPat=P Dir=Gravity UnifLoad=1"}
    tables, joints = panel([(0, 0, 0), (4, 0, 0), (4, 4, 0), (0, 4, 0)], kind, 0.1, (16, 16), load)
    for n in range(1, 16):
        for side, point in enumerate(((n / 4, 0, 0), (n / 4, 4, 0), (0, n / 4, 0), (4, n / 4, 0))):
            joints[f"{side}-{n}"] = point
    tables["JOINT RESTRAINT ASSIGNMENTS"] = "|".join(
        f"Joint={j} U1=Yes U2=Yes U3=Yes R3=Yes" for j in joints
    )
    return s2k(folder, {**joints, "mid": (2, 2, 0)}, tables=tables)


def wall(folder, load, modifiers=""):
    """2 m long, 10 m high and 0.2 m thick, fixed along its foot and loaded evenly along its top."""
    tables, joints = panel(
        [(0, 0, 0), (2, 0, 0), (2, 0, 10), (0, 0, 10)], "Shell-Thin", 0.2, (4, 20), {}
    )
    for n in (1, 2, 3):
        joints.update({f"foot{n}": (n / 2, 0, 0), f"top{n}": (n / 2, 0, 10)})
    shares = {3: 0.125, 4: 0.125, "top1": 0.25, "top2": 0.25, "top3": 0.25}
    tables["JOINT LOADS - FORCE"] = "|".join(
        f"Joint={j} LoadPat=P {load}={s}" for j, s in shares.items()
    )
    tables["JOINT RESTRAINT ASSIGNMENTS"] = "|".join(
        f"Joint={j} {FIXED}" for j in (1, 2, "foot1", "foot2", "foot3")
    )
    tables["AREA STIFFNESS MODIFIERS"] = f"Area=1 {modifiers}"
    return static(s2k(folder, joints, tables=tables))["peak_displacement"]["top2"]


@case("Closed forms", "Plates and walls")
def shells():
    """Navier's simply supported square plate (w = 0.004062 q a^4 / D; omega = 2 pi^2 / a^2 sqrt(D /
    rho t)), and Timoshenko's beam for a cantilever wall under 1 kN. In m and s."""
    with tempfile.TemporaryDirectory() as scratch:
        folder, rigidity = Path(scratch), E * 0.1**3 / (12 * (1 - NU**2))
        for kind in ("Shell-Thin", "Shell-Thick"):
            plate = supported_plate(folder, kind)
            yield Row(
                f"{kind} plate: deflection",
                0.004062e3 * 4**4 / rigidity,
                static(plate)["peak_displacement"]["mid"][2],
                0.02,
            )
            period = 16 / math.pi / math.sqrt(rigidity / (DENSITY * 0.1))
            yield Row(
                f"{kind} plate: period", period, modes_of(fs.read_frame(plate)).period(0), 0.02
            )
        bending, shear = 1e3 * 1000 / (3 * E * 0.2 * 8 / 12), 1e3 * 10 * 2.4 * 1.2 / (E * 0.4)
        across = 1e3 * 1000 / (3 * E * 2 * 0.2**3 / 12)
        yield Row("wall, in plane", bending + shear, wall(folder, "F1")[0], 0.02)
        yield Row("wall, axial", 1e3 * 10 / (E * 0.4), wall(folder, "F3")[2], 0.02)
        yield Row("wall, out of plane", across, wall(folder, "F2")[1], 0.02)
        yield Row(
            "wall, f22 = 0.35, in plane",
            bending / 0.35 + shear,
            wall(folder, "F1", "f22=0.35")[0],
            0.02,
        )
        yield Row(
            "wall, f12 = 0.1, in plane",
            bending + 10 * shear,
            wall(folder, "F1", "f12=0.1")[0],
            0.02,
        )
        yield Row(
            "wall, m22 = 0.25, out of plane", 4 * across, wall(folder, "F2", "m22=0.25")[1], 0.02
        )


@case("Closed forms", "P-Delta")
def p_delta():
    """A cantilever under a fifth of its buckling load has the stiffness P k / (tan kL - kL),
    with k^2 = P / EI; a shear storey loses W / h. Periods in s."""
    from dataclasses import replace

    from fivestep_core.structure.gravity import with_gravity
    from tests.helpers.models import oscillator

    load = 0.2 * math.pi**2 * E * I33 / 64
    k = math.sqrt(load / (E * I33))
    tables = {
        "ACTIVE DEGREES OF FREEDOM": "UX=Yes UY=No UZ=Yes RX=No RY=Yes RZ=No",
        "MASS SOURCE": "MassSource=M Elements=No Masses=Yes Loads=No",
        "JOINT ADDED MASS ASSIGNMENTS": "Joint=2 Mass1=100",
        "JOINT LOADS - FORCE": f"Joint=2 LoadPat=P F3={-load / 1e3}",
        "LOAD CASE DEFINITIONS": "Case=P Type=NonStatic|Case=MODAL Type=LinModal InitialCond=P",
        "CASE - STATIC 4 - NONLINEAR PARAMETERS": "Case=P GeoNonLin=P-Delta",
    }
    with tempfile.TemporaryDirectory() as scratch:
        ours = modes_of(fs.read_frame(cantilever(Path(scratch), tables, upright=True))).period(0)
    yield Row(
        "cantilever",
        2 * math.pi * math.sqrt(1e5 * (math.tan(4 * k) - 4 * k) / (load * k)),
        ours,
        0.001,
    )
    storey = oscillator(1e5, 1.5)
    hinge = fs.released(["m2", "m3"])
    leaning = fs.Member(
        "leaning", "0", "1", replace(storey.members[0].section, area=1e4), 0.0, hinge, hinge
    )
    frame = with_gravity(
        replace(storey, members=(*storey.members, leaning), active=frozenset({"ux", "uz"})), True
    )
    yield Row(
        "storey",
        2 * math.pi / math.sqrt((2 * math.pi / 1.5) ** 2 - 9.80665 / 3),
        modes_of(frame).period(0),
        0.001,
    )
