"""A design as the analysis models of Step 5."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
from scipy import sparse

from builders.hinge_matrices import hinge_matrices
from fivestep_core.constants import Direction
from fivestep_core.errors import InputError
from fivestep_core.frame.axes import is_horizontal
from fivestep_core.hinges.hinge_set import HingeSet
from fivestep_core.structure.supports import uplift_rows
from verification.analysis.hinge_record import COLUMN_COMPRESSION
from verification.analysis.model import AnalysisModel, Recorder
from verification.analysis.responses.building import ShakenBuilding
from verification.analysis.responses.catalogue import RESPONSES, recorders_of
from verification.design.design import Design
from verification.project.model_names import LINEAR, NONLINEAR


def shaken_building(design: Design, direction: Direction, name: str = NONLINEAR) -> ShakenBuilding:
    """What the responses of UND, D-L or D-NL are recorded on, under shaking along `direction`."""
    structure, dampers = design.structure, design.model_dampers(name)
    return ShakenBuilding(
        structure=structure,
        direction=direction,
        dampers=dampers,
        hinges=design.yielding,
        own_dampers=(*design.own_dampers(direction), *design.unverified_dampers),
        damper_storeys=tuple(map(design.placement.storey, range(len(dampers)))),
        unverified=tuple(axis for axis in structure.directions if axis not in design.directions),
    )


def with_uplift(design: Design, model: AnalysisModel) -> AnalysisModel:
    """The model, also recording the pull on each support.

    It does so with or without a target for uplift, so that a new target needs no new history.
    """
    recorder = Recorder("reaction", uplift_rows(design.structure), signed=True)
    return replace(model, recorders={**model.recorders, "uplift": recorder})


def _axial_recorder(design: Design, members: list[int]) -> Recorder:
    end_forces = sparse.eye_array(12 * len(design.structure.frame.members), format="csr")
    on_far_ends = sparse.csr_array(end_forces[12 * np.array(members) + 6])
    return Recorder("member_force", on_far_ends, signed=True)


def _elastic_hinge_recorder(design: Design, hinges: HingeSet) -> Recorder:
    """The forces in hinges that stay rigid. A member's own slip relieves them."""
    count = len(hinges)
    rows, own = hinge_matrices(design.structure, (design.hinges_and_links or hinges).hinges)
    relief = -own[:count, count:] if design.elastic_links else None
    return Recorder("displacement", rows[:count], hinge_weights=relief, signed=True)


def analysis_model(design: Design, direction: Direction, name: str) -> AnalysisModel:
    """UND, D-L or D-NL, for shaking along `direction`. D-L also records the governing mode."""
    building = shaken_building(design, direction, name)
    recorders = recorders_of(RESPONSES.values(), building)
    if name == LINEAR:
        coordinate = sparse.csr_array(design.modes.reduced.loads[[design.sized[direction].mode]])
        recorders["mode"] = Recorder("displacement", coordinate)
        recorders["mode_rate"] = Recorder("velocity", coordinate)
    if design.hinges is not None and design.yielding is None and name != LINEAR:
        recorders["elastic_hinge_force"] = _elastic_hinge_recorder(design, design.hinges)
    if design.yielding is not None and (columns := design.yielding.compressed_members):
        recorders[COLUMN_COMPRESSION] = _axial_recorder(design, columns)
    has_uplift = any(level.targets.uplift is not None for level in design.levels.values())
    if has_uplift and not design.structure.grounded[:, 2].any():
        raise InputError(
            f"{design.frame.name}: the target uplift needs a support with a vertical reaction, "
            "and this frame has none. Remove the target, or model the columns' axial forces."
        )
    return AnalysisModel(
        structure=design.structure,
        dampers=building.dampers,
        damping=design.inherent_damping(direction),
        longest_period=design.modes.period(0),
        recorders=recorders,
        isolators=design.isolators,
        hinges=design.acting_hinges,
        collapse_drift_ratio=design.project.analysis.collapse_drift_ratio,
    )


def hinged_columns(design: Design) -> list[int]:
    """The numbers of the members, other than beams, that have a moment hinge."""
    frame = design.structure.frame
    hinges = design.hinges.hinges if design.hinges else ()
    hinged = {hinge.element for hinge in hinges if hinge.is_rotation and not hinge.in_spring}
    return [number for number in sorted(hinged) if not is_horizontal(frame, frame.members[number])]


def with_forces(design: Design, model: AnalysisModel) -> AnalysisModel:
    """D-NL recording its member forces, reactions, load path and `hinged_columns`' axial range."""
    recorders = dict(with_uplift(design, model).recorders)
    structure = model.structure
    if columns := hinged_columns(design):
        recorders["column_axial"] = _axial_recorder(design, columns)
    path = design.load_path
    recorders.update(path.recorders(structure.masses.size))
    recorders.update(path.signed_recorders(structure))
    return replace(model, recorders=recorders, records_forces=True, concurrent=path.concurrent)
