"""ASCE 7 chapter 18 in the report."""

from __future__ import annotations

from collections.abc import Iterator

from fivestep_core.constants import Direction
from interop.display import Display
from verification.design.design import Design
from verification.report.page.document import Heading, ReportBlock, ReportTable, Text
from verification.step5.assessment.code_checks import CodeCheck, response_entry
from verification.step5.verification import Verification

_TITLES = {"elf": "ELF", "spectrum": "Spectrum", "design": "design", "mce": "MCE"}


def _modes_table(code: CodeCheck, display: Display) -> ReportTable:
    rows = [
        [
            name,
            *(f"{value:.3f}" for value in (mode.period, mode.participation)),
            display.number(mode.effective_mass, "mass"),
            *(
                f"{100 * value:.1f}"
                for value in (mode.viscous_damping, mode.hysteretic_damping, mode.damping)
            ),
            f"{mode.b:.3f}",
            display.number(mode.roof_displacement, "displacement", 3),
            display.number(mode.base_shear, "force"),
        ]
        for name, mode in zip(
            ("Fundamental", "Residual"), code.responses["elf", "design"].modes, strict=False
        )
    ]
    header = [
        "ELF mode",
        "T [s]",
        "Γ",
        display.header("Mass", "mass"),
        "β_V [%]",
        "β_H [%]",
        "β [%]",
        "B",
    ]
    header += [display.header("Roof", "displacement"), display.header("Elastic shear", "force")]
    return ReportTable(header, rows, "At the design level. The braces are taken as rigid.")


def _results_table(design: Design, code: CodeCheck, display: Display) -> ReportTable:
    columns = []
    lowest = design.structure.storeys.counted.start
    for (_, level), response in code.responses.items():
        entry = response_entry(design, response)
        shear = entry["base_shear"]
        lines = {
            ("Roof displacement", "displacement"): response.roof_displacement,
            ("Storey drift", "displacement"): response.drift.max(),
            ("Storey velocity", "velocity"): response.velocity.max(),
            ("Damper force", "force"): response.damper_force.max(),
            ("Base shear V", "force"): shear,
            ("V, at least V_min", "force"): max(shear, code.minimum_shear)
            if level == "design"
            else None,
            **{
                (f"First storey's shear at peak {name}", "force"): shears[lowest]
                for name, shears in entry["stages"].items()
            },
        }
        first = response.modes[0]
        cells = [
            "" if value is None else display.number(value, kind, 3)
            for (_, kind), value in lines.items()
        ]
        columns.append([f"{first.ductility:.2f}", f"{100 * first.damping:.1f}", *cells])
    titles = [
        "Ductility",
        "Damping of the first mode [%]",
        *(display.header(*line) for line in lines),
    ]
    header = ["", *(f"{_TITLES[name]}, {_TITLES[level]}" for name, level in code.responses)]
    caption = (
        f"Section 12.8 gives {display.text(code.undamped_shear, 'force', 3)}, and so V_min is "
        f"{display.text(code.minimum_shear, 'force', 3)}."
    )
    return ReportTable(
        header, [[title, *cells] for title, *cells in zip(titles, *columns, strict=True)], caption
    )


def _strength_text(design: Design, direction: Direction, display: Display) -> str:
    if (strength := design.yield_strength(direction)) is None:
        return f"Along {direction} there is no yield strength, so the ductility is 1."
    pushover = design.pushovers.get(direction)
    source = "from the pushover" if pushover and pushover.yield_strength == strength else "as given"
    return (
        f"Along {direction} the yield strength is {display.text(strength, 'force', 3)}, {source}."
    )


def _is_wanted(design: Design) -> bool:
    """Whether the project follows ASCE 7, or gives its factors."""
    project = design.project
    if {"r", "cd", "omega0"} & project.asce7.model_fields_set:
        return True
    if project.rules is None:
        return design.spectrum.code == "asce7"
    return project.rules.linear_procedure == "asce7"


def code_blocks(verification: Verification, display: Display) -> Iterator[ReportBlock]:
    """Each direction's modes, results and limits; or one line, if the project is not to ASCE 7."""
    design, options = verification.design, verification.design.project.asce7
    if not _is_wanted(design):
        yield Text(
            "This project does not follow ASCE 7, so only the ELF prediction is shown, beside the "
            "histories. Give r, cd and omega0 under [asce7] for the rest."
        )
        return
    strength = " ".join(_strength_text(design, d, display) for d in verification.directions)
    if not any(map(design.yield_strength, verification.directions)):
        strength = "No yield strength is given, so the ductility is 1."
    sds, sd1 = (display.text(value, "acceleration", 3) for value in design.asce7_hazard().site)
    yield Text(
        f"With S_DS = {sds}, S_D1 = {sd1}, R = {options.r:g}, C_d = {options.cd:g}, Ω_0 = "
        f"{options.omega0:g}, importance {options.importance:g} and an MCE of "
        f"{options.mce_factor:g} times the design level. {strength} These results are for "
        "information; they do not enter the verdict."
    )
    if "r" not in options.model_fields_set:
        yield Text("R is not given, so V and V_min are elastic forces, and not design forces.")
    for direction, result in verification.directions.items():
        if (code := result.assessment.code) is None:
            continue
        yield Heading(f"Along {direction}", 3)
        yield _modes_table(code, display)
        yield _results_table(design, code, display)
        outcomes = {True: "met", False: "not met", None: "not checked"}
        rows = [
            [limit.applies_to, limit.rule, limit.found, outcomes[limit.met]]
            for limit in code.limits
        ]
        yield ReportTable(["For", "Limit", "Found", ""], rows, labels=3)
