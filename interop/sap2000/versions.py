"""The titles and fields that differ between versions of SAP2000."""

from __future__ import annotations

import re
from typing import NamedTuple

from interop.csi.tables import Tables

_NEWEST = 99
_PLAIN_DAMPING = "CASE - DIRECT HISTORY 3 - PROPORTIONAL DAMPING"  # seen in version 11
_VISCOUS_DAMPING = "CASE - DIRECT HISTORY 3 - VISCOUS PROPORTIONAL DAMPING"  # from version 20


class Wording(NamedTuple):
    """How one model's version words what an export adds.

    Attributes:
        cases: The title of the table of load cases.
        patterns: The title of the table of load patterns.
        pattern_field: The field that names a load pattern.
        pattern_load: The `LoadType` of a load pattern in a case.
        damping: The title of the table of a direct history's proportional damping.
        is_damping_sure: Whether that title has been seen in a file of this version.
        damper: The `LinkType` of a viscous damper.
        has_damping_factor: Whether a link has `StiffDFact`, on stiffness-proportional damping.
    """

    cases: str
    patterns: str
    pattern_field: str
    pattern_load: str
    damping: str
    is_damping_sure: bool
    damper: str
    has_damping_factor: bool


def _version(tables: Tables) -> int:
    stated = (re.match(r"\d{1,2}", row.text("Version")) for row in tables.rows("PROGRAM CONTROL"))
    usual = 11 if tables.rows("ANALYSIS CASE DEFINITIONS") else _NEWEST
    return next((int(found[0]) for found in stated if found), usual)


def wording_of(tables: Tables) -> Wording:
    """The `Wording` of a model. Its own tables count for more than its version number."""
    version = _version(tables)
    # Up to version 11, a load pattern is called a load case, and a load case an analysis case.
    is_old = version <= 11 and not tables.rows("LOAD PATTERN DEFINITIONS")
    own_damping = [title for title in (_VISCOUS_DAMPING, _PLAIN_DAMPING) if tables.rows(title)]
    links = tables.rows("LINK PROPERTY DEFINITIONS 01 - GENERAL")
    return Wording(
        cases="ANALYSIS CASE DEFINITIONS" if is_old else "LOAD CASE DEFINITIONS",
        patterns="LOAD CASE DEFINITIONS" if is_old else "LOAD PATTERN DEFINITIONS",
        pattern_field="LoadCase" if is_old else "LoadPat",
        pattern_load="Load case" if is_old else "Load pattern",
        damping=[*own_damping, _VISCOUS_DAMPING if version >= 19 else _PLAIN_DAMPING][0],
        is_damping_sure=bool(own_damping) or not 11 < version < 20,
        # Later versions read the plain name too.
        damper="Damper - Exponential" if version >= 20 else "Damper",
        has_damping_factor=24 <= version < _NEWEST or any("stiffdfact" in r.cells for r in links),
    )
