"""Describes what a program can rely on, using nothing but the public API and the command line.

Run as a script under a released commit, it writes that release's files into a folder. The folder
must already hold `samples`, a copy of that commit's, and `project`, a small one with hazard levels:

    PYTHONPATH=RELEASED_CHECKOUT python tests/released/surface.py tests/released/COMMIT
"""

import dataclasses
import inspect
import json
import shutil
import subprocess
import sys
import tempfile
import typing
from collections.abc import Mapping
from pathlib import Path

import numpy as np

import fivestep as fs

# The inputs are frozen copies, since the samples themselves may change.
INPUTS = Path(__file__).parent / "b198d3b"
SAMPLES = {
    **{path.name: path for path in sorted((INPUTS / "samples").iterdir())},
    "school-ntc": INPUTS / "samples/school/ntc.toml",
}
# With the step fixed, a result does not depend on how the step is chosen.
FIXED_STEP = 0.005
_PACKAGES = ("fivestep", "fivestep_core", "verification", "builders", "interop")
_KEYED_BY_LABEL = ("peak_displacement", "displacement", "links", "members")
_THEIR_PERIODS = "quantity,object,value\nperiod,1,0.8\n"


def _is_ours(kind):
    return getattr(kind, "__module__", "").split(".")[0] in _PACKAGES


def parameters(function):
    """Each parameter's name, kind and default. A default that is no literal shows as "..."."""

    def default(value):
        if value is inspect.Parameter.empty:
            return None
        return repr(value) if isinstance(value, str | float | int | tuple | None) else "..."

    if hasattr(function, "model_rebuild"):
        function.model_rebuild()  # an options class has no signature until it is first used
    signature = inspect.signature(function)
    return [[p.name, p.kind.name, default(p.default)] for p in signature.parameters.values()]


def public_attributes(kind):
    names = set(getattr(kind, "model_fields", ()))
    if dataclasses.is_dataclass(kind):
        names |= {field.name for field in dataclasses.fields(kind)}
    for base in filter(_is_ours, kind.__mro__):
        names |= set(vars(base))
    return sorted(name for name in names if not name.startswith(("_", "model_c", "model_f")))


def exports():
    found = {}
    for name in fs.__all__:
        value = getattr(fs, name)
        is_error = inspect.isclass(value) and issubclass(value, Exception)
        takes_arguments = (inspect.isclass(value) or inspect.isfunction(value)) and not is_error
        found[name] = {
            "parameters": parameters(value) if takes_arguments else [],
            "attributes": public_attributes(value) if inspect.isclass(value) else [],
        }
    return found


def first_item(container):
    return next(iter(container.values() if isinstance(container, Mapping) else container))


def reachable(roots):
    """For the first path to each of our types: its attributes, and its methods' parameters."""
    found, described, searched, queue = {}, set(), set(), list(roots.items())
    for path, value in queue:
        kind, root = type(value), path.partition(".")[0]
        if not _is_ours(kind):
            if isinstance(value, Mapping | list | tuple) and value:
                queue.append((f"{path}.[]", first_item(value)))
        # A type is searched again under each root, since another may fill what one leaves empty.
        elif (root, kind) not in searched:
            searched.add((root, kind))
            members = {name: getattr(value, name) for name in public_attributes(kind)}
            queue += [(f"{path}.{name}", member) for name, member in members.items()]
            if kind not in described:
                described.add(kind)
                found[path] = {
                    name: parameters(member) if inspect.ismethod(member) else None
                    for name, member in members.items()
                }
    return found


def _motion(seed):
    times = np.arange(0, 3.005, 0.01)
    waves = sum(np.sin(2 * np.pi * f * times + seed * f) for f in (0.9, 1.7, 2.6, 4.1))
    return fs.Motion(f"sines {seed}", 0.01, waves * np.sin(np.pi * times / 3) ** 2)


def small_project():
    """Two storeys with a brace, a spring and a wall panel, so that every table is written."""
    section = fs.shaped_section("s", "rectangle", depth=0.4, width=0.4, modulus=3e10, poisson=0.2)
    frame = fs.regular_frame(
        bays_x=[6.0],
        bays_y=[5.0],
        storey_heights=[3.0, 3.0],
        column=section,
        beam=section,
        floor_mass=6e4,
    )
    frame = dataclasses.replace(
        frame,
        springs=(fs.Spring("S1", "A1-1", "A1-2", (1e5, 0.0, 0.0, 0.0, 0.0, 0.0)),),
        shells=(fs.Shell("P1", ("A1-1", "A2-1", "B2-1", "B1-1"), 3e10, 0.2, 0.05),),
    )
    return fs.Project(
        frame,
        fs.ec8_spectrum(ag=0.25, soil="B"),
        design=fs.DesignOptions(damping=0.2, alpha=0.3),
        records=[_motion(1), _motion(2)],
        analysis=fs.AnalysisOptions(time_step=FIXED_STEP),
        targets=fs.Targets(drift_reduction=0.6),
    )


def live_objects(folder):
    project = small_project()
    (folder / "theirs.csv").write_text(_THEIR_PERIODS)
    with fs.Batch(1) as batch:
        response = batch.respond(batch.modal(project.frame), [_motion(1)], [])
    return {
        "verify": fs.verify(project),
        "tune": fs.tune(project),
        "respond": response,
        "run_case": fs.run_case(_model_with_cases(folder), "FS-X1"),
        "compare": fs.compare(project.frame, [folder / "theirs.csv"]),
        "table_spectrum": fs.table_spectrum([0.0, 1.0], [2.0, 1.0]),
        "levels": fs.verify(INPUTS / "project", engine="condensed"),
        "ida": fs.ida(INPUTS / "project", to=0.02, intensities=["0.5 g", "4 g"]),
        "pushover": fs.pushover(INPUTS / "project"),
    }


def _model_with_cases(folder):
    project = small_project()
    plain = dataclasses.replace(project.frame, springs=(), shells=())
    return fs.export(dataclasses.replace(project, frame=plain), "s2k", folder / "damped.s2k")[0]


def flags():
    import typer

    from fivestep.cli import app

    root = typer.main.get_command(app)
    return {
        name: {
            option.opts[0]: {"required": option.required, "default": str(option.default)}
            for option in command.params
        }
        for name, command in {"": root, **root.commands}.items()
    }


def project_keys():
    """Each key of the project file, with its default."""
    from fivestep.project_file import schema

    def keys(table, path):
        table.model_rebuild()
        for name, field in table.model_fields.items():
            is_plain = isinstance(field.default, str | float | int | tuple | None)
            yield f"{path}{name}", repr(field.default) if is_plain else "..."
            for inner in _tables_in(field.annotation):
                yield from keys(inner, f"{path}{name}.")

    tables = {f"spectrum.{code}.": table for code, table in schema.SPECTRUM_TABLES.items()}
    tables[""] = schema.ProjectFile
    return dict(key for path, table in tables.items() for key in keys(table, path))


def _tables_in(annotation):
    if inspect.isclass(annotation) and hasattr(annotation, "model_fields"):
        return [annotation]
    return [table for inner in typing.get_args(annotation) for table in _tables_in(inner)]


def table_columns(roots):
    """The columns of every result's `tables()`, in both systems of units."""
    results = {**roots, "size": roots["verify"].design, "modal": roots["verify"].design.modes}
    return {
        f"{name} {units} {key}": list(table.columns)
        for name, result in results.items()
        if hasattr(result, "tables")
        for units in ("si", "us")
        for key, table in result.tables(units).items()
    }


def key_paths(value, path=""):
    if isinstance(value, list):
        return {found for item in value for found in key_paths(item, f"{path}[]")}
    if not isinstance(value, dict):
        return {path}
    by_label = path.rpartition(".")[2] in _KEYED_BY_LABEL
    return {
        found
        for key, item in value.items()
        for found in key_paths(item, f"{path}.{'*' if by_label else key}")
    }


def _header(table):
    return table.read_text(encoding="utf-8-sig").splitlines()[0].split(",")


def json_keys(folder, project):
    """The keys that each command prints for a stored project."""
    (folder / "theirs.csv").write_text(_THEIR_PERIODS)
    shutil.copy(SAMPLES["school-s2k"] / "school.s2k", folder)
    # Corrected: ida's dampers now have limits. Without them, the same values are null as before.
    unlimited = shutil.copytree(INPUTS / "project", folder / "unlimited") / "project.toml"
    unlimited.write_text(
        unlimited.read_text().replace("[analysis]", "[analysis]\nida_damper_limits = false")
    )
    sizing = "--storeys 3 --mass 1010t --period 0.45 --sa 0.52g --damping 0.3 --alpha 0.15"
    commands = {
        "init": ["init", "school.s2k"],
        "inspect": ["inspect", project],
        "modal": ["modal", project],
        "size": ["size", project],
        "size from flags": ["size", *sizing.split(), "--dampers", "4", "--angle", "27"],
        "verify": ["verify", project, "--out", "verified"],
        "tune": ["tune", project, "--out", "tuned"],
        "export": ["export", project, "--to", "opensees-py", "--out", "model.py"],
        "run": ["run", _model_with_cases(folder), "--case", "FS-X1"],
        "compare": ["compare", project, "theirs.csv"],
        "record": ["record", min(project.glob("records/*.AT2"))],
        "motions": ["motions", project, "--out", "motions"],
        "verify levels": ["verify", INPUTS / "project", "--out", "levels"],
        "ida": ["ida", unlimited, "--intensity", "4 g", "--out", "ida"],
        "pushover": ["pushover", INPUTS / "project"],
        "view": ["view", "levels"],
    }
    found = {}
    for name, arguments in commands.items():
        command = [sys.executable, "-m", "fivestep", *map(str, arguments), "--json"]
        done = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
        assert done.returncode in (0, 1), done.stderr
        found[name] = sorted(key_paths(json.loads(done.stdout)))
    for table in sorted((folder / "verified").glob("*.csv")):
        found[table.name] = _header(table)
    for table in sorted([*folder.glob("levels/*.csv"), *folder.glob("ida/*.csv")]):
        found[f"{table.parent.name}/{table.name}"] = _header(table)
    return found


def with_end_hinges(path):
    """A stored project without the hinges that beams now get within their spans."""
    project = fs.load_project(path)
    members = tuple(dataclasses.replace(m, ends_only=True) for m in project.frame.members)
    return dataclasses.replace(project, frame=dataclasses.replace(project.frame, members=members))


def sample_results(name):
    project = with_end_hinges(SAMPLES[name])
    # Corrected: a frame that yields now has P-Delta. Without it, the released numbers still hold.
    analysis = project.analysis.model_copy(update={"time_step": FIXED_STEP, "p_delta": False})
    project = dataclasses.replace(project, analysis=analysis)
    if project.spectrum.code == "ntc":  # corrected: its t_d now includes temperature
        schedule = project.schedule.model_copy(update={"force_tolerance": 0.15})
        project = dataclasses.replace(project, schedule=schedule)
    return fs.verify(project, engine="condensed").to_dict()


def sample_verdict(name):
    """As a user gets it, at the time step that is found."""
    result = fs.verify(SAMPLES[name], engine="condensed")
    checks = [[level, c.name, c.direction, c.ok] for level, c in result.checks_by_level]
    return {"passed": result.passed, "checks": checks}


def _frozen(value):
    """Without each record's own values, which the means and worsts stand for."""
    if isinstance(value, dict):
        bulky = ("versions", "variants", "records" if "mean" in value else "")
        return {key: _frozen(item) for key, item in value.items() if key not in bulky}
    if isinstance(value, list):
        return [_frozen(item) for item in value]
    return float(f"{value:.8g}") if isinstance(value, float) else value


def write_release(target):
    fs.tune(small_project(), target / "tuned")
    for page in ("tuning.html", "tuning.json"):
        (target / "tuned" / page).unlink()
    shutil.move(target / "tuned/results/results.json", target / "tuned.json")
    shutil.rmtree(target / "tuned/results")
    fs.export(small_project(), "csv", target / "tables.xlsx")
    fs.verify(target / "project", target / "results")
    (target / "results/report.html").unlink()
    for history in sorted((target / "results/histories").iterdir())[1:]:
        history.unlink()
    with tempfile.TemporaryDirectory() as scratch:
        roots = live_objects(Path(scratch))
        surface = {
            "exports": exports(),
            "reachable": reachable(roots),
            "tables": table_columns(roots),
            "project_keys": project_keys(),
            "flags": flags(),
            "json": json_keys(Path(scratch), target / "tuned"),
        }
    documents = {"surface": surface, **{n: _frozen(sample_results(n)) for n in SAMPLES}}
    documents["verdicts"] = {name: sample_verdict(name) for name in SAMPLES}
    documents["tuned"] = _frozen(json.loads((target / "tuned.json").read_text()))
    for name, document in documents.items():
        lines = [f"{json.dumps(key)}: {json.dumps(item)}" for key, item in document.items()]
        (target / f"{name}.json").write_text("{\n" + ",\n".join(lines) + "\n}\n")


if __name__ == "__main__":
    write_release(Path(sys.argv[1]).resolve())
