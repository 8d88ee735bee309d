"""From what the user typed to what a command works with."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from fivestep.cli.app import UnitsName

if TYPE_CHECKING:
    from interop.display import Display
    from verification.project.project import Project


def open_project(
    path: Path, units: UnitsName | None, length_unit: str | None, allow_unsupported: bool
) -> Project:
    """The project at a path, with the command's options in place of its own."""
    from fivestep.project_file.loading import load_project

    project = load_project(path, length_unit=length_unit, allow_unsupported=allow_unsupported)
    if units is None:
        return project
    # The flag changes what is shown, and never the sizes that are analysed.
    schedule = project.schedule.model_copy(update={"units": project.order_units})
    report = project.report.model_copy(update={"units": units.value})
    return replace(project, schedule=schedule, report=report)


def default_output(project: Path, name: str = "results") -> Path:
    """The folder of this name beside a project file."""
    return (project if project.is_dir() else project.parent) / name


def display_of(units: UnitsName | None) -> Display:
    """The display that --units asks for; by default SI."""
    from interop.display import Display

    return Display("us" if units == "us" else "si")
