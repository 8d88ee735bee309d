"""Writes small .s2k models, in kN and m, for tests."""

import fivestep as fs

E, NU, DENSITY = 30e9, 0.2, 2500.0
I33, I22, AREA = 0.0054, 0.00135, 0.18
FIXED = "U1=Yes U2=Yes U3=Yes R1=Yes R2=Yes R3=Yes"
BASICS = {
    "PROGRAM CONTROL": 'ProgramName=SAP2000 CurrUnits="KN, m, C"',
    "MATERIAL PROPERTIES 02 - BASIC MECHANICAL PROPERTIES": (
        "Material=C UnitWeight=24.516625 UnitMass=2.5 E1=30000000 G12=12500000 U12=0.2"
    ),
    "FRAME SECTION PROPERTIES 01 - GENERAL": (
        "SectionName=R Material=C t3=0.6 t2=0.3 Area=0.18 TorsConst=0.0037 I33=0.0054 I22=0.00135"
    ),
    "MASS SOURCE": "MassSource=M Elements=Yes Masses=Yes Loads=No IsDefault=Yes",
    "LOAD PATTERN DEFINITIONS": "LoadPat=P SelfWtMult=0",
    "LOAD CASE DEFINITIONS": "Case=P Type=LinStatic InitialCond=Zero",
    "CASE - STATIC 1 - LOAD ASSIGNMENTS": 'Case=P LoadType="Load pattern" LoadName=P LoadSF=1',
}


def s2k(folder, joints, frames=(), fixed=(), tables=None, name="model.s2k"):
    """`tables` maps titles to rows separated by "|". A title ending in "+" adds to the basics."""
    rows = {
        **BASICS,
        "JOINT COORDINATES": "|".join(
            f"Joint={j} XorR={x} Y={y} Z={z}" for j, (x, y, z) in joints.items()
        ),
        "CONNECTIVITY - FRAME": "|".join(
            f"Frame={n} JointI={i} JointJ={j}" for n, (i, j) in enumerate(frames, 1)
        ),
        "FRAME SECTION ASSIGNMENTS": "|".join(
            f"Frame={n + 1} AnalSect=R" for n in range(len(frames))
        ),
        "JOINT RESTRAINT ASSIGNMENTS": "|".join(f"Joint={joint} {FIXED}" for joint in fixed),
    }
    for title, text in (tables or {}).items():
        rows[title.rstrip("+")] = f"{rows[title[:-1]]}|{text}" if title.endswith("+") else text
    body = "".join(
        f'TABLE:  "{title}"\n   ' + text.replace("|", "\n   ") + "\n \n"
        for title, text in rows.items()
    )
    (folder / name).write_text(f"File test\n \n{body}END TABLE DATA\n")
    return folder / name


def cantilever(folder, tables=None, upright=False):
    """4 m long, from joint 1 to joint 2."""
    joints = {1: (0, 0, 0), 2: (0, 0, 4) if upright else (4, 0, 0)}
    return s2k(folder, joints, [(1, 2)], [1], tables)


def static(path, case="P"):
    from interop.models import open_cases
    from tests.helpers.models import runner
    from verification.commercial.running import run_load_case

    return run_load_case(open_cases(path).read(case), runner(), "auto", False).to_dict()


def total_mass(path):
    return sum(node.mass[0] for node in fs.read_frame(path).nodes)
