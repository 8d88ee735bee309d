"""Chooses between a catalogue's k and a stated stiffness, and reports what is not used."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

from fivestep_core.ledger import Note
from interop.tables.catalogue import Device, read_catalogue
from interop.unused import Effect, Unused, unused_notes
from verification.design.design import Design
from verification.design.inputs import stated_stiffness
from verification.design.size_groups import is_shorter

_NEAR_ALPHA = 0.05 + 1e-9  # an exponent this close to the design's may be meant for it
_STIFFNESS_KEYS = ("stiffness", "brace_area", "device_stiffness")


def softer(offered: float | None, stated: float | None) -> float | None:
    """The lower of a catalogue's k and the project's k. Both are for device and brace together."""
    return min(filter(None, (offered, stated)), default=None)


def _stiffness_not_used(design: Design, devices: Sequence[Device], place: str) -> Iterator[Unused]:
    options, frame = design.project.design, design.structure.frame
    chosen = {n: group.chosen.device for group in design.size_groups for n in group.numbers}
    for number, (given, damper) in enumerate(zip(frame.dampers, design.dampers, strict=True)):
        own = [chosen[number]] if number in chosen else devices
        offered = [device.k for device in own if device.k and device.has_law(damper.law)]
        if not offered:
            continue
        k, stated = damper.law.k, None if given.k else stated_stiffness(options, frame, given)
        if not any(math.isclose(k, value, rel_tol=1e-6) for value in offered):
            advice = "The stiffness under [design] is lower, and is used."
            if given.k or number not in chosen:
                advice = "A damper with its own k does not take the catalogue's k."
            yield Unused(place, "k for damper", damper.label, advice=advice)
        elif stated and not math.isclose(k, stated, rel_tol=1e-6):
            advice = (
                "The catalogue's k is taken as the stiffness of device and brace together. It is "
                "used where it is the lower stiffness. If it is the stiffness of the device "
                "alone, give it as device_stiffness."
            )
            keys = (key for key in _STIFFNESS_KEYS if getattr(options, key))
            yield from (Unused("[design]", "key", key, advice=advice) for key in keys)


def _sizes_not_used(design: Design, devices: Sequence[Device], place: str) -> Iterator[Unused]:
    alphas = sorted({damper.alpha for damper in design.dampers if damper.alpha})
    least = design.project.schedule.least_stroke or 0.0
    has_longer = not all(is_shorter(device, least) for device in devices)
    for number, device in enumerate(devices, start=1):
        if device.alpha and not any(math.isclose(device.alpha, alpha) for alpha in alphas):
            is_near = any(abs(device.alpha - alpha) <= _NEAR_ALPHA for alpha in alphas)
            wanted = " or ".join(f"{alpha:g}" for alpha in alphas)
            advice = f"The catalogue gives alpha = {device.alpha:g}, and the design has {wanted}."
            effect = Effect.UNKNOWN if is_near else Effect.HARMLESS
        elif not any(device.is_of_kind(damper.law) for damper in design.dampers):
            has, lacks = ("size", "design") if device.has_valve else ("design", "size")
            effect, advice = Effect.HARMLESS, f"The {has} has a relief valve; the {lacks} has none."
        elif has_longer and is_shorter(device, least):
            effect, advice = Effect.HARMLESS, "Its stroke is under [schedule] least_stroke."
        else:
            continue
        yield Unused(place, "size", device.name or f"number {number}", effect, advice)


def catalogue_use_notes(design: Design) -> list[Note]:
    """The ledger's entries on the sizes and the stiffnesses that a design leaves unused."""
    if (path := design.project.catalogue) is None:
        return []
    devices = read_catalogue(path).devices
    finders = (_stiffness_not_used, _sizes_not_used)
    return unused_notes(item for find in finders for item in find(design, devices, path.name))
