"""Runs a study by name."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path

import fivestep
from fivestep.studies.outcome import Study
from fivestep_core.errors import InputError
from interop.outputs import check_folder

STUDIES = ("school", "velocities", "frames")
_LONGEST_PERIOD = 7.0  # s: beyond that of any frame studied


def _hazard(site: str | Path | None) -> tuple[fivestep.Spectrum, list[fivestep.Motion]]:
    """The site's spectrum and records, or else the paper's: NTC soil B with a PGA of 0.25 g.

    For the paper's spectrum, F0 and Tc* are assumed.
    """
    from fivestep.project_file.loading import load_hazard

    spectrum, motions = (None, []) if site is None else load_hazard(Path(site))
    if site is not None and not (spectrum or motions):
        raise InputError(f"{site}: has neither a spectrum nor records.")
    spectrum = spectrum or fivestep.ntc_spectrum(ag=0.25 / 1.2, f0=2.4, tc_star=0.35, soil="B")
    return spectrum, motions or fivestep.generate_motions(
        spectrum, 10, longest_period=_LONGEST_PERIOD
    )


def study(
    name: str,
    out: str | Path | None = None,
    *,
    site: str | Path | None = None,
    jobs: int | None = None,
    progress: Callable[[str, int, int], None] = lambda title, done, total: None,
) -> Study:
    """Run one of the papers' studies again.

    Args:
        name: "school", "velocities" or "frames".
        out: A folder for its page and tables.
        site: For "velocities": the path of a project, whose records or spectrum are used.
        jobs: The number of cores to use. By default, all.
        progress: Called with a stage's title, the jobs done and the jobs in all.
    """
    from fivestep.studies import frames, school, velocities

    if name not in STUDIES:
        raise InputError(f'the study is one of {", ".join(STUDIES)}, not "{name}".')
    if site is not None and name != "velocities":
        raise InputError("only the velocities study takes a site.")
    if out is not None:
        check_folder(Path(out), "study", "study.html", "study.json")
    if name == "school":
        found = school.study_school(jobs)
    elif name == "frames":
        found = frames.study_frames(*_hazard(None), jobs)
    else:
        found = velocities.study_velocities(_hazard(site)[1], jobs, progress)
    if out is not None:
        found.write(Path(out))
    return found
