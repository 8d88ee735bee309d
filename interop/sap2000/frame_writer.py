"""A frame from any other source as a complete .s2k model, without its dampers."""

from __future__ import annotations

import math
from collections.abc import Iterable

from fivestep_core.constants import DOFS
from fivestep_core.errors import InputError
from fivestep_core.frame.axes import as_vector
from fivestep_core.frame.model import END_FORCES, Member, Node, Section, Vector
from fivestep_core.structure.structure import Structure
from interop.csi.nonlinear import Patterns
from interop.csi.objects import LOCAL_DOFS
from interop.csi.sections import LINE_MODIFIERS
from interop.csi.writing import Dimensioned, Value
from interop.sap2000.editing import Editor
from interop.sap2000.spring_writer import add_springs
from interop.sap2000.versions import wording_of
from interop.tables.frame_writer import section_labels

P_DELTA_CASE = "PDELTA"
_START = "\n \n".join(
    [
        "File model.s2k was written by fivestep",
        'TABLE:  "PROGRAM CONTROL"\n   ProgramName=SAP2000   Version=20.2.0   CurrUnits="KN, m, C"',
        'TABLE:  "COORDINATE SYSTEMS"\n   Name=GLOBAL   Type=Cartesian   X=0   Y=0   Z=0',
        "END TABLE DATA\n",
    ]
)


def add_joint(editor: Editor, node: Node) -> None:
    """Add a node as a joint, with its restraints."""
    x, y, z = (Dimensioned(value, length=1) for value in node.point)
    editor.add(
        "JOINT COORDINATES",
        Joint=node.label,
        CoordSys="GLOBAL",
        CoordType="Cartesian",
        XorR=x,
        Y=y,
        Z=z,
        SpecialJt=True,
    )
    if node.restraints:
        held = {name: dof in node.restraints for name, dof in zip(LOCAL_DOFS, DOFS, strict=True)}
        editor.add("JOINT RESTRAINT ASSIGNMENTS", Joint=node.label, **held)


def add_section(editor: Editor, name: str, s: Section) -> None:
    """Add a general section, with a material of the same name that has no mass."""
    editor.add(
        "MATERIAL PROPERTIES 01 - GENERAL",
        Material=name,
        Type="Other",
        SymType="Isotropic",
        TempDepend=False,
    )
    editor.add(
        "MATERIAL PROPERTIES 02 - BASIC MECHANICAL PROPERTIES",
        Material=name,
        UnitWeight=0,
        UnitMass=0,
        E1=Dimensioned(s.modulus, 1, -2),
        G12=Dimensioned(s.shear_modulus, 1, -2),
        U12=s.modulus / (2 * s.shear_modulus) - 1,
        A1=0,
    )
    # The outline only draws the section: it is the rectangle with its area and inertias.
    depth = math.sqrt(12 * s.i33 / s.area)
    width = math.sqrt(12 * (s.i22 or s.i33) / s.area)
    sizes = {
        "t3": (depth, 1),
        "t2": (width, 1),
        "Area": (s.area, 2),
        "TorsConst": (s.j, 4),
        "I33": (s.i33, 4),
        "I22": (s.i22, 4),
        "AS2": (s.as2, 2),
        "AS3": (s.as3, 2),
    }
    editor.add(
        "FRAME SECTION PROPERTIES 01 - GENERAL",
        **{"SectionName": name, "Material": name, "Shape": "General"},
        **{field: Dimensioned(value, length=power) for field, (value, power) in sizes.items()},
        **dict.fromkeys(LINE_MODIFIERS, 1),
    )


def add_member(editor: Editor, member: Member, section: str) -> None:
    """Add a member with the section of this name. The program is told not to mesh it."""
    label = member.label
    editor.add(
        "CONNECTIVITY - FRAME",
        Frame=label,
        JointI=member.node_i,
        JointJ=member.node_j,
        IsCurved=False,
    )
    editor.add(
        "FRAME SECTION ASSIGNMENTS",
        Frame=label,
        AutoSelect="N.A.",
        AnalSect=section,
        MatProp="Default",
    )
    editor.add(
        "FRAME AUTO MESH ASSIGNMENTS",
        Frame=label,
        AutoMesh=False,
        AtJoints=False,
        AtFrames=False,
        NumSegments=0,
        MaxLength=0,
        MaxDegrees=0,
    )
    if member.only:
        limits: dict[str, Value] = {
            "TensLimit": member.only == "compression",
            "CompLimit": member.only == "tension",
            "Compression" if member.only == "tension" else "Tension": 0,
        }
        editor.add("FRAME TENSION AND COMPRESSION LIMITS", Frame=label, **limits)
    if member.angle:
        editor.add(
            "FRAME LOCAL AXES ASSIGNMENTS 1 - TYPICAL",
            Frame=label,
            Angle=math.degrees(member.angle),
        )
    if any(member.offsets):
        first, last = (Dimensioned(offset, length=1) for offset in member.offsets)
        editor.add(
            "FRAME OFFSET ALONG LENGTH ASSIGNMENTS",
            Frame=label,
            Type="User",
            LengthI=first,
            LengthJ=last,
            RigidFactor=member.rigid_factor,
        )
    ends = {
        force.upper() + end: Dimensioned(spring, 1, -1 if number < 3 else 1)
        for end, fixity in (("I", member.fixity_i), ("J", member.fixity_j))
        for number, (force, spring) in enumerate(zip(END_FORCES, fixity, strict=True))
    }
    if any(spring.value < math.inf for spring in ends.values()):
        editor.add(
            "FRAME RELEASE ASSIGNMENTS 1 - GENERAL",
            Frame=label,
            **{name: s.value < math.inf for name, s in ends.items()},
        )
    if partial := {name: spring for name, spring in ends.items() if 0 < spring.value < math.inf}:
        editor.add("FRAME RELEASE ASSIGNMENTS 2 - PARTIAL FIXITY", Frame=label, **partial)


def _add_masses_and_floors(editor: Editor, structure: Structure) -> None:
    labels = [node.label for node in structure.frame.nodes]
    taken = {label.upper() for label in labels}
    for name, centre, nodes in structure.diaphragms:
        while (joint := editor.fresh_name(f"CM{name}")).upper() in taken:
            continue
        labels.append(joint)
        add_joint(editor, Node(joint, *as_vector(structure.points[centre]), frozenset(DOFS[2:5])))
        editor.add(
            "CONSTRAINT DEFINITIONS - DIAPHRAGM",
            Name=f"FLOOR-{name}",
            CoordSys="GLOBAL",
            Axis="Z",
            MultiLevel=False,
        )
        for point in (*nodes, centre):
            editor.add(
                "JOINT CONSTRAINT ASSIGNMENTS", Joint=labels[point], Constraint=f"FLOOR-{name}"
            )
    for label, mass in zip(labels, structure.masses.tolist(), strict=True):
        if any(mass):
            moving = {f"Mass{n + 1}": Dimensioned(mass[n], 1, -1) for n in range(3)}
            turning = {f"MMI{n + 1}": Dimensioned(mass[n + 3], 1, 1) for n in range(3)}
            editor.add(
                "JOINT ADDED MASS ASSIGNMENTS", Joint=label, CoordSys="GLOBAL", **moving, **turning
            )


def add_gravity_pattern(editor: Editor, name: str, forces: Iterable[tuple[str, Vector]]) -> None:
    """Add a load pattern from the labels of joints, each with its force in N."""
    words = wording_of(editor.tables)
    pattern = {words.pattern_field: name}
    editor.add(words.patterns, **pattern, DesignType="Dead", SelfWtMult=0)
    for label, force in forces:
        editor.add(
            "JOINT LOADS - FORCE",
            Joint=label,
            **pattern,
            CoordSys="GLOBAL",
            **{f"F{n + 1}": Dimensioned(force[n], 1) for n in range(3)},
            M1=0,
            M2=0,
            M3=0,
        )


def add_gravity_case(editor: Editor, name: str, patterns: Patterns, p_delta: bool = True) -> None:
    """Add a nonlinear static case, under these factored load patterns."""
    words = wording_of(editor.tables)
    editor.add(words.cases, Case=name, Type="NonStatic", InitialCond="Zero", RunCase=True)
    for pattern, factor in patterns:
        editor.add(
            "CASE - STATIC 1 - LOAD ASSIGNMENTS",
            Case=name,
            LoadType=words.pattern_load,
            LoadName=pattern,
            LoadSF=factor,
        )
    editor.add("CASE - STATIC 2 - NONLINEAR LOAD APPLICATION", Case=name, LoadApp="Full Load")
    editor.add(
        "CASE - STATIC 4 - NONLINEAR PARAMETERS",
        Case=name,
        GeoNonLin="P-Delta" if p_delta else "None",
        ResultsSave="Final State",
    )


def _add_modal_case(editor: Editor, structure: Structure) -> None:
    start = "Zero"
    add_gravity_pattern(editor, "GRAVITY", structure.frame.gravity)
    if structure.frame.gravity:
        start = P_DELTA_CASE
        add_gravity_case(editor, start, (("GRAVITY", 1),))
    editor.add(
        "MASS SOURCE", MassSource="MSSSRC1", Elements=True, Masses=True, Loads=False, IsDefault=True
    )
    editor.add(
        "LOAD CASE DEFINITIONS", Case="MODAL", Type="LinModal", InitialCond=start, RunCase=True
    )
    editor.add(
        "CASE - MODAL 1 - GENERAL",
        Case="MODAL",
        ModeType="Eigen",
        MaxNumModes=12,
        MinNumModes=1,
        EigenShift=0,
        EigenCutoff=0,
        EigenTol=1e-9,
        AutoShift=True,
    )


def frame_text(structure: Structure) -> str:
    """A whole structure as .s2k text. All mass is written on joints, as it was analysed."""
    frame = structure.frame
    editor = Editor(_START, "model.s2k")
    if frame.shells or any(member.section_j for member in frame.members):
        raise InputError(
            f"{frame.name}: shells and tapered members can be exported to .s2k only from a "
            "SAP2000 model."
        )
    editor.add("ACTIVE DEGREES OF FREEDOM", **{dof.upper(): dof in frame.active for dof in DOFS})
    labels = section_labels(frame)
    for section, name in labels.items():
        add_section(editor, name, section)
    for node in frame.nodes:
        add_joint(editor, node)
    for member in frame.members:
        add_member(editor, member, labels[member.section])
    add_springs(editor, frame)
    _add_masses_and_floors(editor, structure)
    _add_modal_case(editor, structure)
    return editor.text()
