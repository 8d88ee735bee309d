"""What the analysis took for granted, in words."""

from __future__ import annotations

from collections.abc import Iterator

from verification.design.design import Design
from verification.step5.variations import variations
from verification.step5.verification import Verification

_DAMPED_DEFORMATION = {
    "elastic": (
        "Stiffness-proportional damping acts only on the elastic deformation of members and "
        "springs, so it adds nothing to their strength."
    ),
    "whole": (
        "Stiffness-proportional damping acts on the members' elastic deformation, and on the whole "
        "deformation of springs, so the force through a spring can exceed its strength."
    ),
}


def _damping(design: Design) -> Iterator[str]:
    options, modes = design.project.analysis, design.modes
    if design.frame.script is not None:
        return  # the ledger says whose damping it has
    ratio = f"{100 * options.inherent_damping:g} %"
    if design.structure.isolation is not None and not options.rayleigh_periods:
        return  # the ledger has it
    if options.damping_model == "modal":
        yield (
            f"Inherent damping is {ratio} in each of the first {modes.count} modes, and in "
            "proportion to stiffness in higher ones."
        )
        return
    for direction, sized in design.directions.items():
        first, second = design.rayleigh_periods(direction)
        obtained = design.inherent_damping(direction).ratio(sized.mode, modes.period(sized.mode))
        yield (
            f"Along {direction}, inherent damping is Rayleigh damping on the frame's mass and "
            f"initial stiffness, {ratio} at {first:.3g} and {second:.3g} s: {obtained:.1%} in the "
            "governing mode."
        )


def _engine(verification: Verification) -> str:
    modes = verification.design.modes
    if verification.engine == "opensees":
        return "Histories ran in the full OpenSees model, by the average-acceleration method."
    kept = " and ".join(f"{modes.kept_mass(d):.1%} along {d}" for d in verification.directions)
    kept_modes = (
        f"all its {modes.reduced.modes} modes"
        if modes.reduced.complete
        else f"{modes.reduced.modes} modes and load-dependent Ritz vectors, whose mass is {kept},"
    )
    return (
        f"Histories ran on the model condensed to {kept_modes} and the static shapes "
        "under damper forces, by the average-acceleration method."
    )


def assumptions(verification: Verification) -> Iterator[str]:
    """One or two sentences on each assumption of the analysis."""
    design = verification.design
    paired = any(
        r.across for result in verification.directions.values() for r in result.records.records
    )
    if design.frame.script is not None:
        yield (
            "The model is the script's own. Its gravity goes on first, and responses are changes "
            "from it. The modes and the sizing are on its tangent stiffness."
        )
        if design.can_collapse:
            yield (
                f"A drift ratio over {design.project.analysis.collapse_drift_ratio:.0%} is a "
                "collapse, also while the frame comes to rest without its dampers after a record."
            )
    elif design.yielding is None and design.elastic_links is not None:
        yield (
            "The frame is elastic, but its gaps, hooks, elastic curves and one-way members follow "
            "their own curves. Gravity goes on first, and responses are changes from it. "
            "Displacements are small, and a drift ratio over "
            f"{design.project.analysis.collapse_drift_ratio:.0%} is a collapse."
        )
    elif design.yielding is None:
        devices = "dampers and the isolators" if design.isolators else "dampers"
        yield f"The frame is elastic and displacements are small. Only the {devices} are nonlinear."
    else:
        yield (
            "Gravity goes on first, and responses are changes from it. Hinges are rigid until they "
            "yield, each in one force and at a fixed strength. Displacements are small, and a "
            f"drift ratio over {design.project.analysis.collapse_drift_ratio:.0%} is a collapse. "
            + _DAMPED_DEFORMATION[design.project.analysis.spring_damping]
        )
    how = "the constant geometric stiffness of the gravity loads"
    how = "the script models it" if design.frame.script else how
    yield f"P-Delta is included as {how}." if design.frame.gravity else "P-Delta is not included."
    yield (
        "UND is the bare frame. D-L has ideal linear dashpots c_L. D-NL has dashpots c_NL, α in "
        "series with springs k."
    )
    yield (
        "Each record's second component acts at the same time, across the direction verified."
        if paired
        else "Each direction is shaken on its own, by one horizontal component."
    )
    if screened := sum(variation.pose.is_screened for variation in variations(design).values()):
        yield (
            f"In each direction, {screened} more variants move the mass along the other axis, or "
            "reverse or exchange the components. They are screened, and only those that could "
            "govern are run in full and listed."
        )
    yield from _damping(design)
    yield "Both shears include the members' stiffness-proportional damping forces."
    if design.structure.isolation is None:
        yield from _of_the_formulas(design)
    yield _engine(verification)


def _of_the_formulas(design: Design) -> Iterator[str]:
    options = design.project.design
    yield (
        "The inherent damping is taken off the target before Step 2."
        if options.subtract_inherent
        else (
            "As in the papers, the whole target damping enters Step 2; inherent damping comes on "
            "top."
        )
    )
    yield (
        "η stops at 0.55, as in EN 1998-1 and NTC."
        if options.eta_floor
        else "As in the papers, η does not stop at the 0.55 of EN 1998-1 and NTC."
    )
    if design.spectrum.code != "asce7":
        yield (
            "For ASCE 7, S_DS is the spectrum's plateau and T_S the period at which it ends; "
            "longer periods follow the spectrum itself."
        )
    yield (
        "The ASCE 7 formulas come from secondary sources and are not checked against the standard."
    )
