"""The code and the hazard levels of a first project file, from what that code declares."""

from __future__ import annotations

from collections.abc import Iterator

from fivestep.project_file.saving import toml_value
from fivestep_core.codes import CODES
from fivestep_core.codes.acceptance import Basis, CodeLevel
from fivestep_core.codes.rules import Code
from verification.project.options import CodeOptions

_SPECTRA = """\
# The kinds of spectrum, with values in g and s:
#   code = "ec8", with ag, soil, type
#   code = "ntc", with ag, f0, tc_star, soil, topography
#   code = "asce7", with sds, sd1, tl
#   code = "asce41", with sxs, sx1, tl
#   code = "table", with file: a CSV with the columns "period [s]" and "Sa [g]"\
"""
# What is said of a key of [code]. Those that are not stated are written as comments.
_CODE_KEYS = {
    "risk_category": '"I" to "IV"',
    "objective": '"BPOE", "BPON" or "limited". Each has its own hazard levels',
    "knowledge_factor": "on the hinges' limits and the lower-bound strengths",
    "knowledge_level": "1, 2 or 3, for a confidence factor of 1.35, 1.2 or 1. By default, 1.35",
    "use_class": '"I" to "IV"',
    "limit_states": "those that your national annex asks for",
    "infills": '"brittle", "ductile" or "separated", for the limit on drift',
    "seismic_details": "this and the next three hold for sections that do not state their own",
    "hooked_ties": "whether ties close with hooks of 135 degrees",
    "bar_type": '"ribbed", "plain" or "plain-straight"',
    "lap_diameters": "of the laps at the members' ends; 0 for none. By default, 20",
}
# What is written for those that have no default.
_EXAMPLES: dict[str, object] = {
    "knowledge_level": 2,
    "use_class": "III",
    "limit_states": ["DL", "SD", "NC"],
    "seismic_details": False,
    "hooked_ties": False,
    "bar_type": "ribbed",
    "lap_diameters": 40,
}


def _code_lines(code: Code, options: CodeOptions) -> Iterator[str]:
    yield "[code]"
    yield "# Its rules set the records, property bounds, eccentricity and inherent damping."
    yield f"# `init --code NAME` writes the levels of: {', '.join(CODES)}."
    yield f"name = {toml_value(code.name)}"
    for key in (key for key in code.keys if key in _CODE_KEYS):
        mark = "" if key in options.model_fields_set else "# "
        value = _EXAMPLES.get(key, getattr(options, key))
        yield f"{mark}{key} = {toml_value(value)}  # {_CODE_KEYS[key]}"


def _level_lines(level: CodeLevel) -> Iterator[str]:
    yield f"[levels.{level.name}]  # {level.meaning}"
    for key, value in level.example.items():
        if key == "spectrum" and isinstance(value, dict):
            yield "# Put in your site's values, and delete `example`. Other keys follow [spectrum]."
            yield f"spectrum = {toml_value({**value, 'example': True})}"
        else:
            yield f"{key} = {toml_value(value)}"


def hazard_draft(options: CodeOptions | None) -> str:
    """The text of [spectrum], [code] and [levels] for a first project file.

    With no code, it is for EN 1998-1, and the levels are comments.
    """
    chosen = options or CodeOptions(name="ec8")
    code = CODES[chosen.name].under(chosen.objective)
    first, *others = code.levels(Basis())
    lines = [
        f"[spectrum]  # {first.meaning}",
        "# Put in your site's values and delete the next line. Until then every report carries a "
        "warning.",
        "example = true",
        *([f"name = {toml_value(first.name)}"] if first.name else []),
        *(f"{key} = {toml_value(value)}" for key, value in first.example.items()),
        _SPECTRA,
        "",
        *_code_lines(code, chosen),
    ]
    for level in others:
        lines += ["", *(line if options else f"# {line}" for line in _level_lines(level))]
    if code.linear_procedure == "asce7":
        lines += ["", "# The drift limit needs these.", "# [asce7]", "# r = 8", "# cd = 5.5"]
    return "\n".join(lines)


def default_target_text(options: CodeOptions | None) -> str:
    """What is judged where the project sets no targets, as a sentence."""
    if options and CODES[options.name].levels(Basis())[0].acceptance.performance:
        return "The code's performance levels are judged with no target. Any target adds to them."
    return (
        "Without targets, the frame's shear and the largest drift ratio must fall by the target "
        "reduction."
    )
