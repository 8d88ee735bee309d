"""Artificial records against recorded ones, for a damped frame."""

from dataclasses import replace

import numpy as np

import fivestep as fs
from benchmarks.incremental import far_field_records
from tests.helpers.reference import ROOT, SCHOOL, reference
from tests.validation.case import Row, case

FRAMES = {
    "School, 30 %": SCHOOL,
    "Four storeys, 20 %": ROOT / "tests/buildings/records-bias",
    "Six storeys, 25 %": ROOT / "tests/buildings/tune-six-storey",
}


def mean_drift(batch, modes, records, dampers):
    motions = [record.along for record in records]
    return batch.respond(modes, motions, [one.law for one in dampers]).mean.drift.max()


@case(
    "Independent solvers",
    "Matched artificial records: the far-field set of FEMA P-695",
    is_slow=True,
)
def matched_records():
    """The mean damped storey drift along x, in mm, under 14 artificial records with
    `match_damped`. The reference is that under the 44 recorded components, each scaled to Sa(T1)
    and then all by one factor, so that the bare frame's mean drift is the same."""
    recorded = far_field_records(reference(""))
    for name, folder in FRAMES.items():
        project = fs.load_project(folder)
        project = replace(project, design=project.design.model_copy(update={"directions": ("x",)}))
        design = fs.size(replace(project, motions=fs.MotionOptions(generate=14, match_damped=True)))
        artificial = design.record_sets()["x"].records
        real = fs.motions(
            replace(project, records=recorded, motions=fs.MotionOptions(scale_to="sa"))
        )["x"]
        with fs.Batch(1) as batch:
            modes = batch.modal(design.frame)
            factor = np.divide(*(mean_drift(batch, modes, one, ()) for one in (artificial, real)))
            real = [record.scaled(factor) for record in real]
            theirs, ours = (mean_drift(batch, modes, r, design.dampers) for r in (real, artificial))
        yield Row(name, 1e3 * theirs, 1e3 * ours, 0.1)
