"""A first, commented project file for a model."""

from __future__ import annotations

import json
import os
import re
from collections.abc import Mapping
from pathlib import Path

from fivestep.project_file.hazard_draft import default_target_text, hazard_draft
from fivestep.project_file.loading import PROJECT_NAME
from fivestep.project_file.parsing import checked
from fivestep_core.errors import InputError
from interop.files import missing_file
from interop.models import model_format
from interop.outputs import write_files
from interop.units import DeclaredUnits
from verification.analysis.script_reading import is_script
from verification.project.options import CodeOptions

_DRAFT = """\
# Paths are relative to this file. A quantity may carry its unit, as in "750000 kN/m".

[frame]
path = {path}
# base = "0 m"  # the seismic base, and the roof under any penthouse; by default they are found
# roof = "12 m"
{reading}
{hazard}

[design]
# Dampers that already have a c are verified as they are, against this target.
damping = 0.20  # or reduction = 0.63: the share of the response that is to remain
alpha = 0.4  # the papers' 0.15 locks the dampers of any storey that drifts little
profile = "auto"  # or "A" (shear frame), "B" (linear shape)
sizes = 2  # the most device sizes in a direction; or from catalogue = "sizes.csv"
# magnification = "2016"  # or "2017", "none"
# stiffness = "750000 kN/m"  # of device and brace together; by default the least allowed

# Where the model has no dampers a perimeter layout is proposed, unless you name the bays.
# [dampers]
# bays = [  # `fivestep view` writes this list from the bays that you pick
#   ["A1-0", "A2-0"],  # two joints, grid crossings or columns: a diagonal in every storey
#   {{ between = ["B1", "C1"], storeys = "1-3", type = "chevron" }},
# ]

[motions]
match_damped = true  # the artificial records fit the damped spectrum too
# Or recorded motions, chosen from a folder of pairs:
# library = "records/"

# [analysis]
# yielding = true  # the default where sections have strengths, such as My33 or fy
# p_delta = true  # the default where the frame yields

# {default_target}
# [targets]
# drift_reduction = 0.63
# drift_ratio = 0.005
# hinge_level = "LS"  # for a frame that yields; or plastic_rotation, residual_drift_ratio
"""
_UNITS = """
# Only for values and columns that carry no unit of their own.
# [units]
# length = "m"
# force = "kN"
# mass = "t"
"""
_OF_HINGES = re.compile(r"# \[analysis\]\n.*\n.*\n\n|# hinge_level.*\n")


def _script_units(units: DeclaredUnits) -> str:
    lines = [
        f"{kind} = {json.dumps(given)}" if given else f'# {kind} = "{example}"'
        for kind, given, example in (("length", units.length, "in"), ("force", units.force, "kip"))
    ]
    return (
        '# up = "y"  # the script\'s vertical axis; by default it is found\n\n'
        "[units]\n# Those that the script is written in. They are needed, and are never guessed.\n"
        + "".join(f"{line}\n" for line in lines)
    )


def write_draft(
    model: Path,
    out: Path | None = None,
    length_unit: str | None = None,
    force_unit: str | None = None,
    code: Mapping[str, str] | None = None,
) -> list[Path]:
    """Write a project file, and any tables to fill in.

    Returns their paths, with the project file first. `code` has the keys of [code], such as its
    name.
    """
    options = checked(CodeOptions, code, DeclaredUnits(), "code") if code else None
    if not model.exists():
        raise missing_file(model)
    target = out or (model if model.is_dir() else model.parent)
    target = target if target.suffix.lower() == ".toml" else target / PROJECT_NAME
    if target.exists():
        raise InputError(f"{target}: already exists. Move it, or choose another file with --out.")
    try:
        path = Path(os.path.relpath(model.resolve(), target.parent.resolve()))
    except ValueError:  # on another Windows drive
        path = model.resolve()
    quoted = json.dumps(path.as_posix(), ensure_ascii=False)
    reading = _UNITS
    tables: dict[str, bytes] = {}
    draft = _DRAFT
    if is_script(model):
        reading = _script_units(DeclaredUnits(length_unit, force_unit))
        draft = _OF_HINGES.sub("", draft).replace('[["A1-0", "A2-0"]]', "[[11, 12]]")
    elif model_format(model) == "dxf":
        from fivestep.project_file.drawing_draft import drawing_draft

        reading, tables = drawing_draft(model, length_unit)
    hazard, default_target = hazard_draft(options), default_target_text(options)
    text = draft.format(path=quoted, reading=reading, hazard=hazard, default_target=default_target)
    files: dict[Path, str | bytes] = {target: text}
    files.update(
        {
            place: data
            for name, data in tables.items()
            if not (place := target.parent / name).exists()
        }
    )
    write_files(files, "init")
    return list(files)
