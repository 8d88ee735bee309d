"""The reviewed list of what SAP2000's tables hold and the analysis does not need.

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

_OBJECTS = "(joint|frame|area|link|connectivity)(?!.*(propert(y|ies)|definitions))"
_SECTIONS = "framesectionproperties01general"
_LINKS = "linkpropertydefinitions01general"
_CASES = "(load|analysis)casedefinitions"

_GROUPS = (
    Reviewed(
        "They serve drawing, labels and output.",
        {
            r"projectinformation|database\w+|gridlines|groups[123]\w+|namedsets\w+"
            r"|namedviews\w*|options\w+|sectioncuts\w+|tablesautomaticallysaved\w+"
            r"|(frame|cable|tendon)outputstationassignments|generalizeddisplacementdefinitions\w+"
            r"|jointmergenumberassignments": WHOLE,
            "preferencesdimensional": "autozoom finegrid m(ax|in)font nudge [ps]linethick "
            "(select|snap)tol shrinkfact textfilelen",
            "programcontrol": r"programname version proglevel license\w+ currunits \w+code "
            "regenhinge",
            ANY_TABLE: "color notes guid",
            "jointcoordinates": "specialjt",
            "materialproperties01general": "type grade",
            _SECTIONS: "fromfile sectinfile filename",
            "framehingeassigns02userdefinedproperties": "savefibresp",
            _CASES: "runcase casestatus autotype",
            r"casestatic\w+": "resultssave m(in|ax)numstate posinconly",
        },
    ),
    Reviewed(
        "They are for the design of members, and do not affect the analysis.",
        {
            r"(preferences|overwrites)\w*design\w*|framedesignprocedures|autocombination\w+"
            r"|\w+designpreferences\w*|areasectionpropertydesignparameters"
            r"|framesectionproperties04autoselect": WHOLE,
            "framesectionassignments": "autoselect designsect",
            _SECTIONS: "conccol concbeam cw",
            _CASES: "destypeopt designtype desactopt designact",
            "combinationdefinitions": r"autodesign (steel|conc|alum|cold)design casetype",
        },
    ),
    Reviewed(
        "They repeat, or follow from, values that are read.",
        {
            r"hinges(def|gen)01overview|framehingeassigns0[01]\w+": ".*",
            r"assembledjointmasses"
            r"|objectsandelements\w+|materiallist\w+|sectiondesignerproperties\w+"
            r"|framesectionproperties07builtupi": WHOLE,
            r"connectivity(frame|area|link)": "length centroid[xyz] numjoints perimeter areaarea "
            "volume order",
            "jointcoordinates": "coordsys coordtype xorr [xyzt]",  # beside GlobalX
            "jointconstraintassignments": "type",
            "coordinatesystems": "type=cartesian [xyz]",  # the origin of a system of directions
            r"(joint|frame|area|link)localaxesassignments1typical": "advanceaxes",
            "framesectionassignments": "sectiontype",
            "framereleaseassignments1general": "partialfix",
            "frameoffsetalonglengthassignments": "type",
            "frameloads(distributed|point)": "(abs|rel)dist[ab]?",
            r"framehingeassigns\w+": "absdist actualdist",
            r"hinges(def|gen)\w+": "doftype assignhinge",
            _SECTIONS: "t[fw] t2b tfb dis filletradius s33(top|bot)? s22(left|right)? [zr](22|33) "
            "shape=nonprismatic cgoffset[23] total(wt|mass) sng(ang|chn)wid radius "
            "lip(depth|angle)",
            "areasectionproperties": "total(wt|mass)",
            "framesectionproperties05nonprismatic": "numsegments segmentnum",
            "linkpropertyassignments": "linktype linkjoints",
            r"case\w+": "specify(by|type) period[12] frequency[12] damping[12] numoverride "
            "v?damp(ing)?type=prodirect",  # a file leaves out coefficients that are zero
        },
    ),
    Reviewed(
        "They are for temperature, creep, shrinkage, steady-state cases, and automatic wind and "
        "wave loads. A case that has any of those is refused.",
        {
            r"\w+timedependent|materialproperties(01t|05)\w+|jointpattern(definitions|assignments)"
            r"|(joint|frame|area)(material|reference)temperature\w*|auto(wind|wave)\w+"
            r"|linkfrequencydependent\w+": WHOLE,
            "materialproperties01general": "tempdepend",
            "materialproperties02basicmechanicalproperties": "a[123]",
            "materialproperties06dampingparameters": "hys(mass|stiff)",
            "linkpropertyassignments": "linkfdprop",
        },
    ),
    Reviewed(
        "Strengths and bars act only in hinges, which take the values that they need.",
        {
            r"materialproperties(03[a-j]|04|08[a-d]|09)\w+|rebarsizes"
            r"|framesectionproperties0[23]concrete(column|beam)": WHOLE,
            r"materialproperties03[abe]\w+": "(eff)?f[yu] e?fc ltwtconc isuserfr sscurveopt "
            "sshystype s(hard|max|rup|cap|fc) finalslope [fd]angle usectdef coupmodtype",
            "rebarsizes": "diameter",
            r"framesectionproperties0[23]concrete\w+": "rebarmatc latreinf=ties "
            "(top|bot)(left|rght)area",
        },
    ),
    Reviewed(
        "They act only in objects that are refused by name, such as cables and triple pendulums.",
        {r"(cable|tendon|solid)\w+|linkpropertydefinitions(09|1[2356])\w+": WHOLE},
    ),
    Reviewed(
        "They have no effect, given the other options of their objects.",
        {
            # These are read where the stiffness is transformed, and where the frame is meshed.
            "frameinsertionpointassignments": "mirror2 coordsys jtoffset[xyz][ij]",
            "frameautomeshassignments": "atjoints atframes numsegments maxlength maxdegrees",
            "areasectionproperties": "matangle",  # a material that is not isotropic is named
            "linklocalaxesassignments2advanced": "(ax|pl)(vec(jt[12]|[xyz])|coordsys|option1) "
            "axcoorddir coorddir[12]",
            _SECTIONS: "eccv[23]",  # a shear centre that is switched on is named
            _LINKS: "deflength defarea",
            "linkpropertydefinitions(04|14bilinear)damper": "fldamper",  # on even with no extender
            "masssource": "loadpat multiplier",
            _CASES: "modalcase",
            "caseresponsespectrum1general": "gmcf1 perrigid",  # a rigid response is refused
            "casestatic2nonlinearloadapplication": "displtype targetdispl monitor(dof|jt)",
        },
    ),
    Reviewed(
        "They control SAP2000's own solver, and fivestep has its own.",
        {
            r"casemodal[23]loadassignments\w+": ".*",  # they start the vectors
            "casemodalhistory6nonlinearparameters": "periodstat=0 dtm(ax|in) [fe]convtol "
            "forceitm(ax|in) convfactor",
            "analysisoptions": "solver solverproc force32bit stiffcase num[adr]threads "
            "maxfilesize usemmfiles allowdiff",
            "casemodal1general": "modetype m(ax|in)nummodes eigentol autoshift",
            r"case(static4|directhistory5)nonlinearparameters": "unloading solscheme useevstep "
            "max(total|null) evlumptol maxevperstp useiter maxiter(cs|nr) itconvtol stagesave "
            "stagemin stagemintd uselinesrch ls(periter|tol|stepfact) dtm(ax|in) "
            "tf(maxiter|tol|accelfact|nostop) frame(tc|hinge)=yes cabletc link(tc|other)=yes",
        },
    ),
    Reviewed(
        "Each has the usual value, which is what fivestep takes.",
        {
            "frameloadtransferoptions": "frame transfer=yes",
            "framesectionassignments": "npsecttype=default",
            "areasectionassignments": "matprop=default",
            "areasectionproperties": "drilldof=yes",
            "analysisoptions": "hingeopt=inelements",
            r"caseresponsespectrum\w+": "(motion|load)type=acceleration",
            _LINKS: r"stifflopt=effectivefromzero\w* stiffdopt=initial\w* stiffdfact=1",
            "casedirecthistory4integrationparameters": "intmethod=newmark|hilberhughestaylor",
        },
    ),
    Reviewed(
        "A warning says that this hysteresis is replaced by one of ours.",
        {r"hinges(def|gen)\w+|linkpropertydefinitions11\w+": "pivot(alpha[12]|beta[12]|eta)"},
    ),
    Reviewed(
        "The frame stays elastic.",
        {r"frame\w*hinge\w*": WHOLE},
        Effect.UNKNOWN,
        "yielding",
    ),
    Reviewed(
        "It could change the results.",
        {
            _OBJECTS + r"\w*(output|design|pattern|temperature|notional|rebar|displacements"
            r"|reactions|velocities|accelerations|deformations)\w*": WHOLE
        },
        Effect.UNKNOWN,
    ),
    Reviewed("", {_OBJECTS + r"(?!\w*loadtransfer)\w*": WHOLE}, Effect.LOST),
)
_DEFINITIONS = (
    Definitions("material", r"materialproperties(01|02|06)(general|basic\w+|damping\w+)"),
    Definitions("material strength", r"materialproperties03[abe]\w+"),
    Definitions("bar size", "rebarsizes"),
    Definitions("bar layout", r"framesectionproperties0[23]concrete\w+"),
    Definitions("frame section", r"framesectionproperties(?!0[23])\w+"),
    Definitions("area section", r"areasectionpropert\w+"),
    Definitions("coordinate system", "coordinatesystems"),
    Definitions("constraint", r"constraintdefinitions\w+"),
    Definitions("mass source", "masssource"),
    Definitions("generated hinge", r"hingesgen\w+"),
    Definitions("hinge", r"hingesdef\w+", lambda row: True),
    Definitions("link definition", r"linkpropertydefinitions\w+", holds_nonlinear_link),
)
REVIEW = Review(_GROUPS, _DEFINITIONS, rf"{_CASES}|(case|function|combination|autoseismic)\w*")
