"""Writes small ETABS models, in kN and m, for tests."""

E, NU, DENSITY, GRAVITY = 30e9, 0.2, 2500.0, 9.80665
FIXED = 'RESTRAINT "UX UY UZ RX RY RZ"'
BASICS = """
$ CONTROLS
  UNITS "KN" "M" "C"
$ STORIES - IN SEQUENCE FROM TOP
  STORY "Top" HEIGHT 4
  STORY "Base" ELEV -1
$ DEFINITIONS
  DIAPHRAGM "D1" TYPE RIGID
  MATERIAL "C" TYPE "Concrete" WEIGHTPERVOLUME 24.516625
  MATERIAL "C" SYMTYPE "Isotropic" E 3E+07 U 0.2
  FRAMESECTION "R" MATERIAL "C" SHAPE "Concrete Rectangular" D 0.6 B 0.3
  POINT "1" 0 0
  POINT "2" 6 0
  POINT "3" 6 5
  POINT "4" 0 5
  LOADPATTERN "P" SELFWEIGHT 0
  LOADCASE "P" TYPE "Linear Static" INITCOND "PRESET"
  LOADCASE "P" LOADPAT "P" SF 1
  MASSSOURCE "M" INCLUDEELEMENTS "Yes" INCLUDEADDEDMASS "Yes" INCLUDELOADS "No" ISDEFAULT "Yes"
"""
LOADS_ALONE = """
  MASSSOURCE "M" INCLUDEELEMENTS "No" INCLUDELOADS "Yes"
  MASSSOURCELOAD "M" "P" 1
"""
FLOOR = 'AREA "F" FLOOR 4 "1" "2" "3" "4" 0 0 0 0\nAREAASSIGN "F" "Top" SECTION "S"\n'
SLAB = (
    FLOOR + 'SHELLPROP "S" PROPTYPE "Slab" MATERIAL "C" MODELINGTYPE "Membrane" SLABTHICKNESS 0.2\n'
)
SHELL = SLAB + 'SHELLPROP "S" MODELINGTYPE "ShellThin"\n'
OPENING = """
  POINT "a" 1 1
  POINT "b" 3 1
  POINT "c" 3 2.5
  POINT "d" 1 2.5
  AREA "A" AREA 4 "a" "b" "c" "d" 0 0 0 0
  AREAASSIGN "A" "Top" OPENING "Yes"
"""
WALL = """
  SHELLPROP "W" PROPTYPE "Wall" MATERIAL "C" MODELINGTYPE "ShellThin" WALLTHICKNESS 0.2
  AREA "W" PANEL 4 "1" "2" "2" "1" 1 1 0 0
  AREAASSIGN "W" "Top" SECTION "W"
"""
DAMPER = """
  LINKPROP "V" TYPE "DAMPER - EXPONENTIAL"
  LINKPROP "V" DOF "U1" NONLIN "Yes" K 200000 C 50 EXP 0.5
  LINK "K1" POINT1 "Base" "1" POINT2 "Top" "2"
  LINKASSIGN "K1" PROPERTY "V"
"""
CASES = """
  FUNCTION "Flat" FUNCTYPE "SPECTRUM" DAMPRATIO 0.05 SPECTYPE "USER"
  FUNCTION "Flat" TIMEVAL "0 0.5  10 0.5"
  LOADCASE "Modal" TYPE "Modal - Eigen" INITCOND "PRESET"
  LOADCASE "Quake" TYPE "Response Spectrum" MODALCASE "Modal"
  LOADCASE "Quake" ACCEL "U1" FUNC "Flat" SF 9.80665
  COMBO "Both" TYPE "Linear Add"
  COMBO "Both" LOADCASE "P" SF 1.5
"""
EVERYTHING = f"""{SLAB}{OPENING}{WALL}{DAMPER}{CASES}{LOADS_ALONE}
  AREALOAD "F" "Top" TYPE "UNIFF" DIR "GRAV" LC "P" FVAL 2
  LINELOAD "B1" "Top" TYPE "TRAPF" DIR "GRAV" LC "P" FSTART 1 FEND 2 RDSTART 0 RDEND 0.5
  LINEASSIGN "B1" "Top" RELEASE "PINNED" RIGIDZONE 0.5 CARDINALPT 8 TRANSFORMSTIFF "Yes"
  PDELTA METHOD "ITERATIVE"
  PDELTA LOAD "P" FACTOR 1
"""


I33, I22, AREA, G = 0.0054, 0.00135, 0.18, E / 2.4

PUSH = 'POINTLOAD "1" "Top" TYPE "FORCE" LC "P" FX 1\n'


def sway(inertia=I33, length=4.0):
    return 1e3 * (length**3 / (3 * E * inertia) + 1.2 * length / (G * AREA))


def e2k(folder, text):
    """Later lines add to the basics, or replace their values."""
    (folder / "model.e2k").write_text(f"{BASICS}{text}\n$ END OF MODEL FILE\n", encoding="utf-8")
    return folder / "model.e2k"


def _column(n):
    return (
        f'LINE "C{n}" COLUMN "{n}" "{n}" 1\nLINEASSIGN "C{n}" "Top" SECTION "R"\n'
        f'POINTASSIGN "{n}" "Base" {FIXED}\n'
    )


def column(folder, text=""):
    """4 m high, 0.6 m along x and 0.3 m along y."""
    return e2k(folder, _column(1) + text)


def bay(folder, text=""):
    """Four such columns at 6 m by 5 m, and beams B1 to B4 between them."""
    beams = (
        f'LINE "B{n}" BEAM "{n}" "{n % 4 + 1}" 0\nLINEASSIGN "B{n}" "Top" SECTION "R"\n'
        for n in (1, 2, 3, 4)
    )
    return e2k(folder, "".join([*map(_column, (1, 2, 3, 4)), *beams, text]))


EXPORT = {
    "Objects and Elements - Joints": (
        "Story,Element Label,Object Label,Global X,Global Y,Global Z\n,,,mm,mm,mm\n"
        "Top,12,1,0,0,4000\nTop,13,,0,0,2000\nBase,11,1,0,0,0"
    ),
    "Objects and Elements - Frames": (
        "Story,Element Label,Object Label,Joint I,Joint J\nTop,1-2,C1,13,12\nTop,1-1,C1,11,13"
    ),
    "Material Properties - Concrete": "Name,E,ν,Unit Weight\n,MPa,,kN/m³\nC,30000,0.2,24.516625",
    "Frame Sections": (
        "Name,Material,Shape,t3,t2,I33 Modifier\n,,,m,m,\nR,C,Concrete Rectangular,0.6,0.3,0.5"
    ),
    "Frame Assignments - Sections": "Story,Label,Analysis Section\nTop,C1,R",
    "Joint Assignments - Restraints": "Story,Label,UX,UY,UZ,RX,RY,RZ\nBase,1" + ",Yes" * 6,
    "Mass Summary by Diaphragm": (
        "Story,Diaphragm,Mass X,Mass Y,Mass Moment of Inertia,X Mass Center,Y Mass Center\n"
        ",,kg,kg,ton-m²,m,m\nTop,D1,20000,20000,3,0,0"
    ),
}


def exported(folder, tables=None):
    """The column, as ETABS's tables. A table given as None is left out."""
    for title, text in (EXPORT | (tables or {})).items():
        if text is not None:
            (folder / f"{title}.csv").write_text(f"TABLE:  {title}\n{text}\n", encoding="utf-8")
    return folder
