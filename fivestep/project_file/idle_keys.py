"""Names the keys of a project file that are valid, but have no effect beside its other keys."""

from __future__ import annotations

import math
from collections.abc import Iterator

from fivestep.project_file.schema import ProjectFile
from fivestep_core.frame.model import Frame
from fivestep_core.ledger import Note
from interop.unused import Effect, Unused, unused_notes
from verification.project.options import Options

_MEMBER_KEYS = ("section", "angle", "release")
_KEYS_OF_ROLE = {
    "member": _MEMBER_KEYS,
    "brace": _MEMBER_KEYS,
    "support": ("support",),
    "floor": ("mass_per_area",),
}


def _given(
    place: str, table: Options, keys: str, advice: str, effect: Effect = Effect.UNKNOWN
) -> Iterator[Unused]:
    """An entry for each of these keys that the file states."""
    for key in keys.split():
        if key in table.model_fields_set:
            yield Unused(place, "key", key, effect, advice)


def _of_drawings(tables: ProjectFile, is_drawing: bool) -> Iterator[Unused]:
    if not is_drawing:
        advice = "The model is not a DXF drawing."
        yield from _given("[drawing]", tables.drawing, "sections floors up snap", advice)
        yield from (Unused("[layers]", "key", name, advice=advice) for name in tables.layers)
        return
    for name, layer in tables.layers.items():
        idle = sorted(layer.model_fields_set - {"role", *_KEYS_OF_ROLE.get(layer.role, ())})
        effect = Effect.HARMLESS if layer.role == "ignore" else Effect.UNKNOWN
        advice = f'The role of the layer is "{layer.role}".'
        yield from _given(f"[layers] {name}", layer, " ".join(idle), advice, effect)


def _of_design(tables: ProjectFile, frame: Frame) -> Iterator[Unused]:
    design = tables.design
    if design.method == "mceer":
        advice = 'The method "mceer" has no magnification.'
        yield from _given("[design]", design, "magnification magnification_fit", advice)
    elif design.magnification_fit is not None:
        yield from _given("[design]", design, "magnification", "magnification_fit replaces it.")
    if design.catalogue and design.catalogue != tables.tuning.catalogue:
        yield from _given("[tuning]", tables.tuning, "catalogue", "That of [design] is used.")
    dampers = () if tables.dampers.bays or tables.tuning.candidates else frame.dampers
    for key, own in (("stiffness", [d.k for d in dampers]), ("alpha", [d.alpha for d in dampers])):
        if own and None not in own:
            stated = getattr(design, key) or 0.0
            agrees = all(math.isclose(value or 0.0, stated, rel_tol=1e-6) for value in own)
            effect = Effect.HARMLESS if agrees else Effect.UNKNOWN
            yield from _given("[design]", design, key, "Every damper has its own.", effect)
    to_size = [damper for damper in dampers if damper.c is None]
    if dampers and all(d.relief_ratio or d.alpha not in (None, 1) for d in to_size):
        advice = "Every damper has its own c, alpha or relief_ratio."
        yield from _given("[design]", design, "relief_ratio", advice)
    is_oil = design.relief_ratio is not None and (bool(to_size) or not dampers)
    if not is_oil and not any(
        d.relief_ratio and not (d.c or d.relief_force) for d in frame.dampers
    ):
        yield from _given("[design]", design, "relief_share", "No relief force is to be sized.")
    if dampers and all(damper.slack for damper in dampers):
        yield from _given("[design]", design, "slack", "Every damper has its own.")
    if dampers and all(damper.k for damper in dampers):
        yield from _given("[design]", design, "brace_area", "Every damper has its own k.")
    if design.displacement_factor is not None:
        advice = "displacement_factor under [design] replaces it."
        geared = (damper.label for damper in frame.dampers if damper.gain != 1)
        yield from (Unused("The model", "gain of damper", name, advice=advice) for name in geared)


def _of_scales(tables: ProjectFile) -> Iterator[Unused]:
    """An entry for each `scale` of a record that has no effect.

    Each record is scaled to the target on its own, which undoes all of `scale` but its sign.
    """
    motions = tables.motions
    advice = f'scale_to = "{motions.scale_to}" sets the size of each record.'
    for entry in motions.records if motions.scale_to != "none" else ():
        if abs(entry.scale) != 1:
            yield from _given(f'[motions] "{entry.file}"', entry, "scale", advice)
    for entry in motions.library:
        if abs(entry.scale) != 1:
            advice = (
                "A library's records are scaled to the spectrum, so `scale` only shifts "
                "scale_limits."
            )
            yield from _given(f'[motions] "{entry.file}"', entry, "scale", advice)


def _of_motions(tables: ProjectFile) -> Iterator[Unused]:
    motions = tables.motions
    if (motions.records or motions.library) and not motions.generate:
        advice = "No artificial records are generated beside the recorded ones."
        if motions.components == 2:
            yield from _given("[motions]", motions, "components", f"{advice} Give each a pair.")
        yield from _given("[motions]", motions, "match_damped", advice, Effect.HARMLESS)
    if not (motions.records or motions.library):
        advice = "The project lists no recorded motions."
        yield from _given("[motions]", motions, "matched", advice, Effect.HARMLESS)
    for entry in (*motions.records, *motions.library):
        if entry.pair is None:
            advice = "To take two channels of one file, name that file again as the pair."
            yield from _given(f'[motions] "{entry.file}"', entry, "pair_channel", advice)


def _of_analysis(tables: ProjectFile, frame: Frame) -> Iterator[Unused]:
    analysis = tables.analysis
    if analysis.engine != "auto":
        advice = 'Only engine = "auto" is cross-checked.'
        yield from _given("[analysis]", analysis, "cross_check", advice)
    if not analysis.inherent_damping:
        keys, advice = "damping_model rayleigh_periods", "The inherent damping is 0."
        yield from _given("[analysis]", analysis, keys, advice, Effect.HARMLESS)
    if frame.script is not None:
        keys = "p_delta spring_damping cross_check" + " yielding" * (analysis.yielding is False)
        yield from _given("[analysis]", analysis, keys, "A script's model is analysed as it is.")
        advice = "A script's unit of mass follows from its force and length."
        yield from _given("[units]", tables.units, "mass", advice)
        yield from _given("[frame]", tables.frame, "sections", "The script has its own.")
        return
    if frame.source is not None:
        keys, advice = "origin origin_sections", "The model is already a SAP2000 or ETABS model."
        yield from _given("[frame]", tables.frame, keys, advice)
    elif tables.frame.origin is None:
        yield from _given("[frame]", tables.frame, "origin_sections", "There is no origin.")
    yield from _given("[frame]", tables.frame, "up script_units", "The model is not a script.")
    if analysis.yielding is False or not frame.has_strengths:
        keys, advice = "collapse_drift_ratio spring_damping", "The frame stays elastic."
        yield from _given("[analysis]", analysis, keys, advice, Effect.HARMLESS)


def idle_key_notes(tables: ProjectFile, frame: Frame, is_drawing: bool) -> list[Note]:
    """The ledger's entries on the keys that have no effect in this frame's project."""
    return unused_notes(
        [
            *_of_drawings(tables, is_drawing),
            *_of_design(tables, frame),
            *_of_motions(tables),
            *_of_scales(tables),
            *_of_analysis(tables, frame),
        ]
    )
