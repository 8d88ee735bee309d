"""Tables of what the histories ask of the frame's strength."""

from __future__ import annotations

import numpy as np

from fivestep_core.capacity.force_limits import Mode
from fivestep_core.hinges.hinge import Hinge
from interop.display import UNKNOWN, Display, decimals
from verification.design.design import Design
from verification.project.model_names import BARE, NONLINEAR
from verification.report.page.check_text import check_number
from verification.report.page.document import ReportBlock, ReportTable, Text
from verification.report.strength.pushover_report import deformation_text
from verification.step5.assessment.link_results import LINK_RESULTS, LinkResult
from verification.step5.assessment.member_demands import MEMBER_DEMANDS, MemberDemand
from verification.step5.assessment.strength import (
    AXIAL_RANGES,
    AxialRange,
    HingeDemands,
    hinge_demands,
)
from verification.step5.cases import Shaking
from verification.step5.level_result import LevelResult
from verification.step5.verdict.readings import governing
from verification.step5.verification import Verification

_MOST_LISTED, _MOST_PER_MODE = 10, 3
_BY_DRIFT = " The frame's shear is capped by its strength, so the default target rests on drift."


def _yielding_cells(
    result: LevelResult, shaking: Shaking, model: str, demands: HingeDemands, display: Display
) -> list[str]:
    def judged(name: str) -> str:
        if (value := result.judged[shaking.direction].get(name)) is None:
            return ""
        return check_number(governing(value.by_model[model]).value, value.kind, display)

    collapses = f"{len(shaking.collapses(model))} of {len(shaking.records.names)}"
    if not demands.is_known:
        return [collapses, *[UNKNOWN] * 5]
    return [
        collapses,
        str(len(demands.formed)),
        judged("plastic_rotation"),
        ", ".join(
            f"{count} {level}" for level, count in sorted(demands.levels.items(), key=_by_level)
        ),
        judged("residual_drift_ratio"),
        display.number(round(demands.energies["hinges"]), "energy", 3),
    ]


def _by_level(entry: tuple[str, int]) -> int:
    return ["IO", "beyond IO", "LS", "beyond LS", "CP", "beyond CP"].index(entry[0])


def _elastic_cells(demands: HingeDemands) -> list[str]:
    ratios = demands.demand_ratios
    return [
        demands.hinges.hinges[demands.most_loaded].name,
        f"{ratios.max():.2f}",
        str((ratios > 1).sum()),
    ]


def strength_summary(verification: Verification, display: Display) -> list[ReportBlock]:
    """For the first screen: how far strength was checked, and what was found."""
    design, text = verification.design, verification.strength
    results = verification.directions
    has_limits = design.project.targets.given or design.design_level.acceptance.performance
    is_by_default = not has_limits and design.project.design.target_damping
    if is_by_default and any(result.has_yielded for result in results.values()):
        text += _BY_DRIFT
    return [Text(text, is_caution=True), *hinge_counts(verification, display)]


def hinge_counts(verification: Verification, display: Display) -> list[ReportTable]:
    """At each level: the hinges that form, or the most loaded force. None without strengths."""
    design, rows = verification.design, []
    labels = ["Level", "Model", "Along"] if verification.levels else ["Model", "Along"]
    for result in verification.all_levels:
        for direction, shaking in result.directions.items():
            for model, demands in hinge_demands(design, shaking).items():
                case = [result.level.label or "Design", model, direction][-len(labels) :]
                if design.yielding is None:
                    rows.append([*case, *_elastic_cells(demands)])
                else:
                    rows.append([*case, *_yielding_cells(result, shaking, model, demands, display)])
    if not rows:
        return []
    if design.yielding is None:
        header = [*labels, "Most loaded", "Demand / capacity", "Forces over 1"]
        return [ReportTable(header, rows, "Each force on its own, with gravity.", len(labels) + 1)]
    acceptance = "ASCE 41, not judged" if design.survey else "Acceptance"
    header = [*labels, "Collapses", "Hinges formed", "Largest plastic rotation [rad]", acceptance]
    header += ["Residual drift ratio [%]", display.header("Energy in hinges", "energy")]
    return [ReportTable(header, rows, labels=len(labels))]


def energy_text(shaking: Shaking, demands: dict[str, HingeDemands], display: Display) -> Text:
    """What the dampers take out, and how much that spares the hinges."""
    if shaking.models[BARE].collapses or shaking.nonlinear.collapses:
        return Text("The energies are not compared, since some histories collapsed.")
    bare = demands[BARE].energies
    damped = demands[NONLINEAR].energies
    text = (
        f"On average the dampers take {display.text(damped['dampers'], 'energy', 3)}, which is "
        f"{damped['dampers'] / damped['input']:.0%} of the input."
    )
    if shaking.models[BARE].has_yielded:
        text += (
            f" The hinges then take {display.text(round(damped['hinges']), 'energy', 3)}, against "
            f"{display.text(bare['hinges'], 'energy', 3)} in the bare frame."
        )
    return Text(text)


def _limit_text(hinge: Hinge, senses: list[float], display: Display) -> str:
    sizes = [size for size in dict.fromkeys(senses) if size < np.inf]
    return " / -".join(deformation_text(hinge, size, display) for size in sizes).replace(" rad", "")


def hinges_table(design: Design, demands: dict[str, HingeDemands], display: Display) -> ReportTable:
    """The hinges that deform most, or else the forces that are nearest to their strength."""
    bare, damped = demands[BARE], demands[NONLINEAR]
    hinges, caption = damped.hinges.hinges, "The worst of them. hinge_results.csv has them all."
    if design.yielding is None or not (damped.formed or bare.formed):
        rows = [
            [hinges[n].name, *(decimals(demand.demand_ratios[n], 2) for demand in (bare, damped))]
            for n in np.argsort(-damped.demand_ratios.round(6), kind="stable")[:_MOST_LISTED]
        ]
        return ReportTable(["Demand / capacity, with gravity", BARE, NONLINEAR], rows, caption)
    rows = []
    for number in list(dict.fromkeys(damped.formed + bare.formed))[:_MOST_LISTED]:
        hinge = hinges[number]
        reached = [
            deformation_text(hinge, demand.deformations[number], display)
            if demand.is_known
            else UNKNOWN
            for demand in (bare, damped)
        ]
        both_senses = damped.hinges.limits[..., number].T.tolist()
        if hinge.by_compression and damped.deformations[number] > 0:
            both_senses = (damped.deformations[number] / damped.usages[:, [number]]).tolist()
        limits = [_limit_text(hinge, pair, display) for pair in both_senses]
        rows.append([hinge.name, *reached, *limits])
    if damped.hinges.compressed_members:
        caption += f" A concrete column has the limits of its largest compression in {NONLINEAR}."
    return ReportTable(["Plastic deformation", BARE, NONLINEAR, "IO", "LS", "CP"], rows, caption)


def members_table(demands: list[MemberDemand], display: Display) -> ReportTable:
    """The members that are nearest to their capacity, in each way in which they can fail."""
    judged = [demand for demand in demands if demand.is_judged]
    rows = [row for mode in Mode for row in [d for d in judged if d.mode is mode][:_MOST_PER_MODE]]
    caption = (
        f"Members' demand over capacity in {NONLINEAR}, with gravity and in the worst variant. "
        "capacity_results.csv has every member."
    )
    table = MEMBER_DEMANDS.only("mode", "place", "ratio", "worst_ratio")
    return ReportTable.of(table, rows, display, caption, labels=2)


def axial_table(ranges: list[AxialRange], display: Display) -> ReportTable:
    """The columns whose strength their axial force would change most."""
    caption = (
        f"Axial forces in {NONLINEAR}, tension positive. The change is that of a coupled hinge's "
        "surface, or of ASCE 41's rule for steel. For a moment that is given, it is estimated as "
        "the radius of gyration times the change of force. "
        "column_results.csv has every column."
    )
    return ReportTable.of(AXIAL_RANGES, ranges[:_MOST_LISTED], display, caption)


def links_table(links: list[LinkResult], display: Display) -> ReportTable:
    """The elastic links that deform most."""
    worst = sorted(links, key=lambda row: -round(max(row.stretch, row.shortening), 9))
    caption = (
        f"Gaps, hooks, elastic curves and one-way members: the peaks of {NONLINEAR}, with gravity. "
        "link_results.csv has them all."
    )
    return ReportTable.of(LINK_RESULTS, worst[:_MOST_LISTED], display, caption, labels=4)
