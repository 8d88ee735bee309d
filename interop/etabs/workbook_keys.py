"""The reviewed list of what ETABS's exported tables hold and the analysis does not need.

A column that is read needs no entry here. Any other column that is not here is named to the user.
"""

from __future__ import annotations

from interop.csi.unread import (
    ANY_TABLE,
    WHOLE,
    Definitions,
    Review,
    Reviewed,
    holds_nonlinear_link,
)
from interop.unused import Effect

_OBJECTS = r"((joint|frame|shell|area|link|tendon)(assign|load)|objectsandelements)"
_SECTIONS = r"framesections|framesectionpropertydefinitions\w+"
_SHEETS = r"shellsections\w+|(slab|wall|deck)propertydefinitions\w*"
_MATERIALS = r"materialproperties\w+"
_GIVE_TEXT = "It could change the results. More is read from the model's .e2k file."

_GROUPS = (
    Reviewed(
        "They serve drawing, labels and output.",
        {
            r"programcontrol|projectinformation|analysismessages|options\w+|preferences\w+"
            r"|miscellaneousoptions|grid\w+|group\w+|dimensionline\w+|(pier|spandrel)label\w*"
            r"|(frame|shell|area)assignments(outputstations|(pier|spandrel)\w*labels?)": WHOLE,
            ANY_TABLE: "color notes guid uniquename",
            _MATERIALS: "type grade",
            _SECTIONS: "fromfile filename sectioninfile",
            "loadpattern(s|definitions)": "type isautoload",
            r"loadcombination\w+": "isauto",
        },
    ),
    Reviewed(
        "They are for the design of members, and do not affect the analysis.",
        {
            r"\w+design(preferences|overwrites|summary)\w*|tributaryareaandllrf": WHOLE,
            ANY_TABLE: "(user)?design(type|procedure|section) autoselectlist",
            _SHEETS: "shearstud(diameter|height|tensilestrength)",
            _SECTIONS: "cw",
        },
    ),
    Reviewed(
        "Results are not part of the model.",
        {
            r"modal(periods|participat|loadparticipation|directionfactors)\w*|materiallist\w+"
            r"|centersofmassandrigidity|masssummaryby(story|group)|assembledjointmasses": WHOLE
        },
    ),
    Reviewed(
        "They repeat, or follow from, values that are read.",
        {
            # The tables of elements hold the geometry, as ETABS has meshed it.
            r"(point|beam|column|brace|floor|wall)(bays|objectconnectivity)|story(definitions|data)"
            r"|towerandbasestorydefinitions|(joint|frame|shell|area)assignmentssummary"
            r"|frameassignments(frame)?automesh\w*": WHOLE,
            "masssummarybydiaphragm": "diaphragm story mass(y|momentofinertia) [xy]masscenter",
            r"objectsandelements\w+": "element(label|name) object(type|name) areatype",
            r"(frame|shell|area)assignmentssection\w+": "shape sectiontype propertytype",
            r"frameassignments\w*offsets": "offset(type|option)",
            r"frameloads\w+": "absolutedistance(start|end|[ab])?",
            _MATERIALS: "densitytype symtype=isotropic|uniaxial",
            _SECTIONS: "s(22|33)(pos|neg)? [zr](22|33) (cg|pna)offset[23] filletradius "
            "(top|bottom)?flange(thickness|width) webthickness t[fw] t2b tfb",
        },
    ),
    Reviewed(
        "They are for temperature, wind, creep, floor cracking, and cases that are run only from "
        "a text file.",
        {
            r"functions\w+|(responsespectrum|timehistory)function\w+|loadcombination\w+"
            r"|loadcases\w*|loadcasedefinitions\w+|analysisoptionscracking\w+"
            r"|frameloadsassignmentsopenstructurewindparameters": WHOLE,
            r"modalcase\w+": "name type initcond m(ax|in)modes convergencetol autoshift",
            r"(modal|load)case\w+": r"stiff(ness)?type=\w*pdelta",
            _MATERIALS: "a1 α",
            f"{_SECTIONS}|{_SHEETS}": "notional(sizetype|autofactor|usersize)",
        },
    ),
    Reviewed(
        "Strengths and bars act only in hinges, and an export with hinges is refused.",
        {
            "reinforcingbarsizes|concrete(beam|column)rebardata": WHOLE,
            r"materialproperties(acceptancecriteria|hysteresis\w+)"
            r"|framesectionpropertydefinitions\w+reinforcing": ".*",
            _MATERIALS: "f[yu]e? fc lightweight ltwtconc isuserfr sscurveopt sshystype "
            "s(fc|cap|hard|max|rup) finalslope [fd]angle",
        },
    ),
    Reviewed(
        "They have no effect, given the other options of their objects.",
        {
            "frameassignmentsinsertionpoints?": "mirror2 mirroraboutlocal2",
            _SECTIONS: "automaticdroppanelcolumn[23]axis",  # a drop panel that is on is named
            _SHEETS: "deckmaterial deckshearthickness",  # under concrete, only its weight acts
        },
    ),
    Reviewed(
        _GIVE_TEXT,
        {
            _OBJECTS + r"\w*(summary|output|label|design|rebar|mesh|edgeconstraint|crack"
            r"|momentframe|windpar)\w*": WHOLE,
            ANY_TABLE: ".*",
        },
        Effect.UNKNOWN,
    ),
    Reviewed("", {_OBJECTS + r"\w*": WHOLE}, Effect.LOST),
)
_DEFINITIONS = (
    Definitions("material", _MATERIALS),
    Definitions("frame section", _SECTIONS),
    Definitions("area section", _SHEETS),
    Definitions("tendon section", "tendonsectionproperties"),
    Definitions("diaphragm", "diaphragms|diaphragmdefinitions"),
    Definitions("joint spring", r"pointsprings|springpropertydefinitionspointsprings"),
    Definitions("panel zone", "panelzonepropertydefinitions"),
    Definitions("mass source", "masssource|masssourcedefinition"),
    Definitions("link definition", r"linkpropert\w+", holds_nonlinear_link),
)
_OF_CASES = (
    r"pdeltaoption\w+|loadcasedefinitions(linearstatic|responsespectrum|dampingmodal)"
    r"|loadcombinationdefinitions|(functionsresponsespectrum|responsespectrumfunction)\w+"
    r"|loadpatterndefinitionsautoseismic\w+"
)
EXPORT_REVIEW = Review(_GROUPS, _DEFINITIONS, _OF_CASES)
