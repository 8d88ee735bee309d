"""The reviewed list of what .e2k text holds and the analysis does not need.

A key that is read needs no entry here. Any other key that is not here is named to the user.
"""

from __future__ import annotations

import re
from dataclasses import replace

from interop.csi.unread import (
    ANY_TABLE,
    WHOLE,
    Definitions,
    Review,
    Reviewed,
    holds_nonlinear_link,
)
from interop.etabs.layout import Layout
from interop.tables.table import plain_name
from interop.unused import Effect

_FOR_PEOPLE = re.compile(
    r"PROJECT INFORMATION|DESIGN (PREFERENCES|OVERWRITES)|TABLE|PLOT|DIMENSION"
)
_OF_OBJECTS = re.compile(
    r"(POINT|LINE|FRAME|AREA|SHELL|LINK) (ASSIGNS|CURVE DATA|OBJECT LOADS)|MODEL INFORMATION"
)
_CASES = "loadcase|thcase|rscase"
_DISPLAY = "They serve drawing, labels and output."
_DESIGN = "They are for the design of members, and do not affect the analysis."

_GROUPS = (
    Reviewed(
        _DISPLAY,
        {
            "title[12]|units|grid|gengrid|gridsystem|coordsystem|reference(point|plane)"
            "|elevation|group|piername|spandrelname|sectioncut|gendispl|generalizeddispl": WHOLE,
            "program": "name version",
            ANY_TABLE: "color notes guid",
            "story": "masterstory similarto splice(story|height)?",
            "pointassign": "userjoint includeinanalysismesh=yes",
            "lineassign": "maxstaspc minnumsta pier spandrel",
            "areaassign": "pier spandrel",
            "material": "type grade price",
            "framesection": "file",
            "function": "functype histtype spectype",
            _CASES: "resultssaved minsaved maxsaved savepositiveonly",
        },
    ),
    Reviewed(
        _DESIGN,
        {
            "rllf|specialseismicdata": WHOLE,
            "material|loadcase": "designtype",
            "framesection": "autoselectdesigntype",
            "autosection": "designtype type",
            "lineassign": r"design(procedure|section)? composite colsplice\w+",
            "shellprop": "(shear)?stud(diam?|height|fu|strength)",
            "combo": "design combotype autogen(erated)?",
        },
    ),
    Reviewed(
        "They are for temperature, automatic wind loads, creep, shrinkage and floor cracking. A "
        "case that has any of those is refused.",
        {
            "windexposure": WHOLE,
            "material": r"a[123]? timedep\w+",
            "framesection|shellprop": "notional(sizetype|uservalue|autofactor)",
            "lineassign|areaassign": "considerfloorcracking",
        },
    ),
    Reviewed(
        "Strengths and bars act only in hinges, which take the values that they need.",
        {
            "material": "f[yu]e? fce? fys symtype=uniaxial e weightpervolume hystype sstype "
            "strainat(hardening|maxstress|rupture|fc|ultimate) finalslope strain stress pointid "
            r"(io|ls|cp)(tension|compression) ignoretensionacceptance energydegfact degrading\w+ "
            "pivot(alpha[12]|beta[12]|eta)",
            "concretesection": "transreinf=ties confinebarmaterial a[tb][ij]",
            "rebardefinition": "dia",
        },
    ),
    Reviewed(
        "They have no effect, given the other options of their objects.",
        {
            # The first group is read where the stiffness is transformed, the second where the
            # frame is meshed.
            "lineassign": "cardinalpt mirror2 offset[xyz123][ij] offsetsys "
            "meshat(joints|intersections)",
            "areaassign": "transformstiffnessforoffsets cardinalpoint=middle",
            "shellprop": "deckmaterial deckshearthickness",  # under concrete, only its weight acts
            "masssource": "moveratio[xy]",
            "loadcase": "modalcase monitoreddispl displmag dof joint2?",
        },
    ),
    Reviewed(
        "They control ETABS's own mesh and solver, and fivestep has its own.",
        {
            "dynamics": "modes modetype tol",
            "modelhingesinlinks": "name",
            "automeshoptions|autorectmesh": "meshtype localizedfloormeshing floormeshmergejoints",
            "lineassign": "floormesh=yes",
            "pdelta": "maxiter told?",
            "thcase": "r[fe]tol m(ax|in)iter convfact",
            "loadcase": "m(ax|in)modes eigentol allowautofreqshift displtype solutionscheme "
            "max(total|null)steps maxeventsperstep maxiter(cs|nr) uselinesearch useeventstepping "
            "(iterconv|eventlumping|linesearch)tol ritz(maxcycles|targetdynpartratio)",
        },
    ),
    Reviewed(
        "Each has the usual value, which is what fivestep takes.",
        {
            "(point|line|area)spring": "stiffnessoption=user(defined)?",
            "linkprop": r"stifflinearoption=effectivefromzero\w* stiffdampingoption=initial\w* "
            "stiffdampingfactor=1",
            "loadcase": "timeinttype=newmark|hilberhughestaylor masssource=previous",
        },
    ),
    Reviewed(
        "A warning says that this hysteresis is replaced by one of ours.",
        {"hinge": r"degrading\w+ pivot(alpha[12]|beta[12]|eta)"},
    ),
    Reviewed(
        "The hinge's rule takes the shear and the axial force from gravity, not from that case.",
        {"hinge(assign)?": r"\w*casecombo\w*"},
        Effect.UNKNOWN,
        "hinges",
    ),
    # Models with these keys open. Where one does not come into play, it is a warning.
    Reviewed(
        "It could change the results.",
        {
            "pointassign": "includeinanalysismesh mass(uxuy|u[xy])",
            "lineassign": r"parfix\w+ propmod\w+ mirror3 mesh\w+ m\w+segment(s|length) floormesh "
            r"(line|added)mass rdistance springk[123] \w*design\w* rebar\w+",
            "areaassign": r"propmod\w+ (auto)?mesh\w* maxmeshsize autolineconstraint cardinalpoint "
            r"materialoverwrite (area|added)mass springk[123] \w*rebar\w* wallhingereinftype "
            r"\w*design\w*",
            "linkassign": "linkprop angle",
            "linkprop": r"fixed dj [kc]e? nonlin exp forcelimit [ur][123](stiff|damp|dj) yield "
            r"kratio hystype linkprop (alpha|beta)[12] eta pdm[23][ij] stifflinearoption "
            r"stiffdamping\w+ accept\w+",
            "(point|line|area)spring": "stiffnessoption nonlinearspecoption",
            "panelzone": "pz(doubler|kmajor|kminor|linkprop)",
        },
        Effect.UNKNOWN,
    ),
    Reviewed(
        "These hinges stay elastic: only those of frames are read.",
        {r"hinge\w*assign\w*": WHOLE},
        Effect.UNKNOWN,
        "hinges",
    ),
)
_DEFINITIONS = (
    Definitions("material", "material"),
    Definitions("frame section", r"framesection|autosection|nonprismaticsection|sdsection"),
    Definitions("bar layout", "concretesection"),
    Definitions("bar size", "rebardefinition"),
    Definitions("area section", "shellprop"),
    Definitions("tendon section", "tendonsection"),
    Definitions("diaphragm", "diaphragm"),
    Definitions("joint spring", "pointspring"),
    Definitions("line spring", "linespring"),
    Definitions("area spring", "areaspring"),
    Definitions("panel zone", "panelzone"),
    Definitions("load set", "shelluniformloadset"),
    Definitions("mass source", "masssource|masssourceload"),
    Definitions("plan point", "point"),
    Definitions("plan line", "line"),
    Definitions("plan area", "area"),
    Definitions("hinge", "hinge", lambda row: True),
    Definitions("link definition", "linkprop|linkpropforcedispl", holds_nonlinear_link),
)
_OF_CASES = "thcase|rscase|combo|function|seismic|pdelta|modelhingesinlinks"
TEXT_REVIEW = Review(_GROUPS, _DEFINITIONS, _OF_CASES, ("keyword", "key"))


def text_review(layout: Layout) -> Review:
    """The review of one file, in which a keyword that we do not know is judged by its heading."""

    def under(headings: re.Pattern[str]) -> dict[str, str]:
        return {
            plain_name(keyword): WHOLE
            for keyword, heading in layout.headings.items()
            if headings.search(heading) and plain_name(keyword) not in layout.tables.asked
        }

    lost = {title: WHOLE for title in under(_OF_OBJECTS) if "reinf" not in title}
    by_heading = (
        Reviewed("They serve design, drawing and output.", under(_FOR_PEOPLE)),
        Reviewed("", lost, Effect.LOST),
    )
    # Version 9 calls its patterns load cases.
    of_cases = _OF_CASES + "|loadcase" * ("loadpattern" in layout.tables.by_title)
    return replace(TEXT_REVIEW, groups=(*_GROUPS, *by_heading), of_cases=of_cases)
