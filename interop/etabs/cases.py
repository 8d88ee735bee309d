"""A model's own load cases."""

from __future__ import annotations

import re
from dataclasses import replace

from fivestep_core.errors import InputError, listed
from fivestep_core.frame.model import Frame, with_effective_stiffness
from fivestep_core.loading.cases import LinearCase, LoadCase, ModalCase, StaticCase
from interop.csi.applied import case_named, modal_case, ramp_as_static
from interop.csi.combinations import ONLY_LINEAR, combination_rule, combined
from interop.csi.nonlinear import nonlinear_static
from interop.csi.tables import CsiRow, merge
from interop.etabs.histories import read_history
from interop.etabs.loads import factored
from interop.etabs.model import EtabsModel
from interop.etabs.old_histories import old_histories, read_old_history
from interop.etabs.pushes import as_given
from interop.etabs.spectrum_cases import old_spectra, read_old_spectrum, read_spectrum
from interop.etabs.workbook_cases import MODAL_TABLE, not_exported

_PARTS = ("LoadCase", "LoadCombo", "Load", "Spec", "Combo")  # the last three are version 9's


def _static_patterns(model: EtabsModel, name: str) -> tuple[tuple[str, float], ...]:
    if name not in model.cases:
        return ((name, 1.0),)
    rows = model.cases[name]
    if (case := merge(rows)).word("Type") != "linearstatic" or case.text("Accel"):
        raise InputError(
            f'{model.path.name}: "{name}" is not a linear static case of load patterns.'
        )
    return factored(rows, "LoadPat", "SF")


def _static_steps(model: EtabsModel, name: str) -> list[StaticCase]:
    """The steps of a static case. Several are named as in ETABS's results: "EQX 1", "EQX 2"."""
    patterns = _static_patterns(model, name)
    counts = {model.loading.step_count(pattern) for pattern, _ in patterns} - {1}
    if len(counts) > 1:
        raise InputError(
            f'{model.path.name}: the patterns of "{name}" have different numbers of steps, and '
            "how ETABS pairs those is not known."
        )
    case = merge(model.cases[name]) if name in model.cases else model.modal_case
    frame = replace(with_effective_stiffness(model.stressed(case)), dampers=())
    steps = []
    for step in range(max(counts, default=1)):
        loads, notes = model.loading.loads(patterns, step=step)
        if model.layout.export and not (loads.on_nodes or loads.on_members or loads.by_period):
            causes = " ".join(note.text for note in notes) or "Export their tables too."
            raise InputError(f'{model.path.name}: "{name}" has no loads. {causes}')
        label = f"{name} {step + 1}" if counts else name
        if counts and label in _names(model):  # another case has that name, and keeps it
            label = f"{name} (step {step + 1})"
        steps.append(StaticCase(label, frame.noting(*notes), loads))
    return steps


def _is_static(model: EtabsModel, name: str) -> bool:
    if name in model.cases:
        return merge(model.cases[name]).word("Type") == "linearstatic"
    return name not in {*model.combinations, *old_spectra(model), *old_histories(model)}


def _combination(model: EtabsModel, name: str, within: tuple[str, ...]) -> LinearCase:
    rows = model.combinations[name]
    if name in within:
        raise rows[0].error("it holds itself.")
    rule, parts = combination_rule(merge(rows), "Type"), []
    for row in rows:
        if not row.text(key := row.first(*_PARTS)):
            if row.text("SF"):
                raise row.error(ONLY_LINEAR)
            continue
        if model.layout.export and row.label(key) not in _names(model):
            raise not_exported(model.layout.export, row.label(key), _names(model))
        part = _read(model, row.known(key, _names(model), "case"), (*within, name))
        kind = merge(model.cases[part.name]).word("Type") if part.name in model.cases else ""
        if not isinstance(part, LinearCase) or kind == "nonlinearstatic":
            raise row.error(ONLY_LINEAR)
        parts.append((part, row.number("SF", 1.0)))
    if not parts:
        raise rows[0].error("the combination has no cases.")
    return combined(name, rule, parts)


def _modal(model: EtabsModel, case: CsiRow) -> ModalCase:
    """A modal case, or the one that another case uses."""
    if not case.word("Type").startswith("modal"):
        if model.layout.export and case.label("ModalCase") not in model.cases:
            raise case.error(f'its modal case is missing. Export "{MODAL_TABLE} - ..." too.')
        case = merge(model.cases[case.known("ModalCase", model.cases, "case")])
    count = case.count("MaxModes", 12, most=5000)
    ritz = "ritz" in case.word("Type")
    return modal_case(case.label("Name"), model.stressed(case), count, ritz)


def _nonlinear_static(model: EtabsModel, name: str) -> LoadCase:
    def modal_frame_of(label: str) -> Frame:
        return _modal(model, merge(model.cases[label])).frame

    case = merge(model.cases[name])
    chain = [as_given(model, case_name) for case_name in (*model.earlier_cases(case), name)]
    ramps = map(ramp_as_static, filter(model.is_ramp, model.earlier_cases(case)))
    return nonlinear_static(
        model.loading, model.unloaded(case).noting(*ramps), chain, modal_frame_of
    )


def _names(model: EtabsModel) -> list[str]:
    patterns = model.objects.patterns if model.patterns_are_cases else ()
    others = (*model.combinations, *old_spectra(model), *old_histories(model))
    return list(dict.fromkeys([*model.cases, *patterns, *others]))


def _step(model: EtabsModel, label: str, number: int) -> StaticCase:
    steps = _static_steps(model, label)
    if not 1 <= number <= len(steps):
        names = listed(step.name for step in steps)
        raise InputError(f'{model.path.name}: "{label}" has no step {number}, but only {names}.')
    return steps[number - 1]


def read_case(model: EtabsModel, name: str) -> LoadCase:
    """A case or a combination, named in any letter case.

    Where the file defines no cases, each load pattern is a static case of its own name. A static
    case of several steps is their envelope, and a name such as "EQX 2" gives one step.
    """
    known = _names(model)
    folded = {label.casefold() for label in known}
    stepped = None if name.casefold() in folded else re.fullmatch(r"(.+) (\d{1,3})", name)
    case: LoadCase
    if (
        stepped
        and stepped[1].casefold() in folded
        and _is_static(model, label := case_named(stepped[1], known, model.path.name))
    ):
        case = _step(model, label, int(stepped[2]))
    elif model.layout.export and name.casefold() not in folded:
        raise not_exported(model.layout.export, name, known)
    else:
        case = _read(model, label := case_named(name, known, model.path.name))
    return replace(case, frame=case.frame.noting(*model.unread_in(label)))


def _read(model: EtabsModel, label: str, within: tuple[str, ...] = ()) -> LoadCase:
    if label in old_histories(model):
        return read_old_history(model, label)
    if label in old_spectra(model):
        return read_old_spectrum(model, label)
    if label in model.combinations:
        return _combination(model, label, within)
    kind = merge(model.cases[label]).word("Type") if label in model.cases else ""
    if kind.startswith("modal"):
        return _modal(model, merge(model.cases[label]))
    if kind == "nonlinearstatic":
        return _nonlinear_static(model, label)
    if "history" in kind:
        modal = _modal(model, merge(model.cases[label])) if "modal" in kind else None
        return read_history(model, model.cases[label], modal)
    if kind == "responsespectrum":
        return read_spectrum(model, model.cases[label], _modal(model, merge(model.cases[label])))
    steps = _static_steps(model, label)
    return combined(label, "envelope", [(step, 1.0) for step in steps]) if steps[1:] else steps[0]
