"""What ETABS's exported tables and their columns are called, by the keys of .e2k text.

Versions 13 to 17 use the first of each list, and later versions the others.
"""

from __future__ import annotations

from typing import NamedTuple

from interop.csi.sections import AREA_STIFFNESSES, LINE_MODIFIERS
from interop.etabs.frames import FRAME_MODIFIERS


class Export(NamedTuple):
    """One exported table, and its keyword in .e2k text.

    Alternative titles and column names are separated by "|". A title that ends in "*" matches by
    its beginning.
    """

    keyword: str
    titles: str
    columns: dict[str, str]


_LINE_FACTORS = (
    "A Modifier|Area Modifier",
    "AS2 Modifier",
    "AS3 Modifier",
    "J Modifier",
    "I22 Modifier|I2 Modifier",
    "I33 Modifier|I3 Modifier",
    "Mass Modifier",
    "Weight Modifier",
)
_AREA_FACTORS = {
    **{name: f"{name} Modifier" for name in AREA_STIFFNESSES},
    "M": "Mass Modifier",
    "W": "Weight Modifier",
}
_OBJECT = {"Name": "Object Label|Area Label|Label|Joint Label", "Story": "Story"}
_LOAD = {**_OBJECT, "LC": "Load Pattern", "Dir": "Direction", "Type": "Load Type"}
_DOFS = {dof: dof for dof in ("UX", "UY", "UZ", "RX", "RY", "RZ")}

JOINTS = Export(
    "JOINT",
    "Objects and Elements - Joints",
    {
        **_OBJECT,
        "Element": "Element Label|Element Name",
        **{axis: f"Global {axis}" for axis in "XYZ"},
    },
)
FRAMES = Export(
    "FRAME",
    "Objects and Elements - Frames",
    {**_OBJECT, "Kind": "Object Type", "I": "Joint I|Elm JtI", "J": "Joint J|Elm JtJ"},
)
AREAS = Export(
    "AREA",
    "Objects and Elements - Shells|Objects and Elements - Areas",
    {**_OBJECT, **{f"J{n}": f"Joint {n}|Elm Jt{n}" for n in (1, 2, 3, 4)}},
)
DIAPHRAGM_MASSES = Export(
    "DIAPHRAGMMASS",
    "Mass Summary by Diaphragm",
    {
        "Name": "Diaphragm",
        "Story": "Story",
        "MassUX": "Mass X",
        "MassUY": "Mass Y",
        "MassRZ": "Mass Moment of Inertia",
        "X": "X Mass Center",
        "Y": "Y Mass Center",
    },
)


def _assignment(kind: str, titles: str, columns: dict[str, str]) -> Export:
    groups = {"POINT": ("Joint",), "LINE": ("Frame",), "AREA": ("Shell", "Area")}[kind]
    names = (f"{group} Assignments - {title}" for group in groups for title in titles.split("|"))
    return Export(f"{kind}ASSIGN", "|".join(names), {**_OBJECT, **columns})


OTHERS = (
    _assignment("POINT", "Restraints", {f"Held{dof}": dof for dof in _DOFS}),
    _assignment("POINT", "Diaphragms", {"Diaph": "Diaphragm"}),
    _assignment("POINT", "Springs", {"SpringProp": "Spring|Spring Property"}),
    _assignment(
        "POINT",
        "Additional Mass",
        {
            "MassUXUY": "Mass X, Y|Mass XY",
            "MassUZ": "Mass Z",
            **{f"MassR{axis}": f"MMI {axis}|MMI about {axis}" for axis in "XYZ"},
        },
    ),
    _assignment(
        "LINE", "Sections|Section Properties", {"Section": "Analysis Section|Section Property"}
    ),
    _assignment("LINE", "Local Axes", {"Ang": "Angle"}),
    _assignment(
        "LINE",
        "Releases|Releases and Partial Fixity",
        {
            f"Free{force}{end}": force + end
            for force in ("P", "V2", "V3", "T", "M2", "M3")
            for end in "IJ"
        },
    ),
    _assignment(
        "LINE",
        "Offsets|End Length Offsets",
        {
            "LengthOffI": "Offset I-end|Offset I",
            "LengthOffJ": "Offset J-end|Offset J",
            "RigidZone": "Rigid Factor",
            "SelfWeightOption": "Weight Option|Self Weight Option",
        },
    ),
    _assignment(
        "LINE",
        "Property Modifiers",
        dict(zip(FRAME_MODIFIERS, _LINE_FACTORS, strict=True)),
    ),
    _assignment(
        "LINE",
        "Insertion Point|Insertion Points",
        {
            "CardinalPt": "Cardinal Point",
            "Mirror2": "Mirror 2|Mirror about Local 2",
            "TransformStiff": "Transform Stiffness",
            "KeepStiff": "No Transform Stiffness|Do Not Transform Stiffness",
        },
    ),
    _assignment("LINE", "Additional Mass", {"Mass": "Mass|Mass/Length|Mass per Length"}),
    _assignment("AREA", "Sections|Section Properties", {"Section": "Section|Section Property"}),
    _assignment("AREA", "Diaphragms", {"Diaph": "Diaphragm"}),
    _assignment("AREA", "Local Axes", {"Ang": "Angle"}),
    _assignment("AREA", "Additional Mass", {"Mass": "Mass|Mass/Area|Mass per Area"}),
    _assignment(
        "AREA",
        "Stiffness Modifiers|Property Modifiers",
        {f"PropMod{key}": names for key, names in _AREA_FACTORS.items()},
    ),
    Export(
        "MATERIAL",
        "Material Properties - *",
        {
            "Name": "Name|Material",
            "E": "E|E1",
            "U": "ν|U12",
            "G1": "G|G12",
            "WeightPerVolume": "Unit Weight",
            "MassPerVolume": "Unit Mass",
            "ModalRatio": "Modal Ratio",
            "MassCoeff": "VisMass",
            "StiffCoeff": "VisStiff",
        },
    ),
    Export(
        "FRAMESECTION",
        "Frame Sections|Frame Section Property Definitions - *",
        {
            **{
                key: key
                for key in ("Name", "Material", "Shape", "Area", "AS2", "AS3", "I22", "I33")
            },
            "I23": "I23",
            "Torsion": "J",
            "D": "t3|Depth|Total Depth|Diameter|Outside Diameter",
            "B": "t2|Width|Total Width|Top Flange Width",
            **dict(zip(LINE_MODIFIERS, _LINE_FACTORS, strict=True)),
        },
    ),
    Export(
        "SHELLPROP",
        "Shell Sections - Slab|Shell Sections - Wall|Slab Property Definitions|"
        "Wall Property Definitions - Specified",
        {
            "Name": "Name",
            "Material": "Material",
            "SlabType": "Slab Type|Property Type",
            "ModelingType": "Element Type|Modeling Type",
            "SlabThickness": "Slab Thickness|Thickness|Wall Thickness",
            "OneWayLoadDist": "One-Way Load Distribution?",
            **{f"{key}Mod": names for key, names in _AREA_FACTORS.items()},
        },
    ),
    Export(
        "SHELLPROP",
        "Deck Property Definitions",
        {
            "Name": "Name",
            "DeckType": "Deck Type",
            "ConcMaterial": "Slab Material",
            "DeckMaterial": "Deck Material",
            "DeckSlabDepth": "Slab Depth",
            "DeckRibDepth": "Rib Depth",
            "DeckRibWidthTop": "Rib Width Top",
            "DeckRibWidthBottom": "Rib Width Bottom",
            "DeckRibSpacing": "Rib Spacing",
            "DeckShearThickness": "Deck Shear Thickness",
            "DeckUnitWeight": "Deck Unit Weight",
            **{f"{key}Mod": names for key, names in _AREA_FACTORS.items()},
        },
    ),
    Export(
        "DIAPHRAGM", "Diaphragms|Diaphragm Definitions", {"Name": "Name", "Type": "Rigidity Type"}
    ),
    Export(
        "POINTSPRING",
        "Point Springs|Spring Property Definitions - Point Springs",
        {"Name": "Name", **{dof: f"{dof}|Stiffness {dof}" for dof in _DOFS}},
    ),
    Export(
        "LOADPATTERN",
        "Load Patterns|Load Pattern Definitions",
        {"Name": "Name", "SelfWeight": "Self Weight Multiplier", "AutoLoad": "Auto Load"},
    ),
    Export(
        "POINTLOAD",
        "Joint Loads - Force|Joint Loads Assignments - Force",
        {**_LOAD, **{kind + axis: kind + axis for kind in "FM" for axis in "XYZ"}},
    ),
    Export(
        "LINELOAD",
        "Frame Loads - Distributed|Frame Loads Assignments - Distributed|Frame Loads - Point|"
        "Frame Loads Assignments - Point",
        {
            **_LOAD,
            "RDStart": "Relative Distance Start|Relative Distance A",
            "RDEnd": "Relative Distance End|Relative Distance B",
            "RDist": "Relative Distance",
            **{
                f"{kind[0]}{key}": names.replace("#", kind)
                for kind in ("Force", "Moment")
                for key, names in (
                    ("Start", "# at Start|# A"),
                    ("End", "# at End|# B"),
                    ("Val", "#"),
                )
            },
        },
    ),
    Export(
        "AREALOAD",
        "Shell Loads - Uniform|Area Load Assignments - Uniform",
        {**_LOAD, "FVal": "Load"},
    ),
    Export(
        "MASSSOURCE",
        "Mass Source|Mass Source Definition",
        {
            "Name": "Name",
            "IsDefault": "IsDefault",
            "IncludeElements": "Include Elements|Source Self Mass?",
            "IncludeAddedMass": "Include Added Mass|Source Added Mass?",
            "IncludeLoads": "Include Loads|Source Load Patterns?",
            "IncludeLateralMass": "Include Lateral|Include Lateral Mass?",
            "IncludeVerticalMass": "Include Vertical|Include Vertical Mass?",
            "LumpAtStories": "Lump at Stories|Lump Mass?",
            "IncludeMove": "Move Mass Centroid?",
            **{f"MoveRatio{axis}": f"Move Ratio {axis}" for axis in "XY"},
            "Pattern": "Load Pattern",
            "Factor": "Multiplier",
        },
    ),
    Export(
        "PDELTA",
        "P-Delta Options|P-Delta Option Definition",
        {"Method": "Automation Method|Method", "Load": "Load Pattern", "Factor": "Scale Factor"},
    ),
)
