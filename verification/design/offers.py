"""The sizes of a catalogue that a group of dampers could be, each with its law."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from fivestep_core.constants import Direction
from fivestep_core.errors import InputError
from fivestep_core.frame.model import DamperLaw
from fivestep_core.laws.oil import OilLaw
from interop.display import Display
from interop.tables.catalogue import Device, read_catalogue
from verification.design.catalogue_use import softer
from verification.design.design import Design
from verification.design.inputs import device_stiffness_factor
from verification.design.size_groups import Offer, is_shorter
from verification.project.project import Project

NEAR_ENOUGH = 0.95  # of the c wanted: a catalogue's size that is this large serves
_NEAR_STOCK = 1.1  # and one up to this large competes with those that are made to order


def _long_enough(project: Project, devices: list[Device]) -> list[Device]:
    """The sizes that have any least_stroke that the project states.

    If no size has it, a check will fail.
    """
    least = project.schedule.least_stroke or 0.0
    return [device for device in devices if not is_shorter(device, least)] or devices


def devices_with_law(project: Project, law: DamperLaw) -> list[Device]:
    """The catalogue's sizes that have this law's dashpot, or can be made with it."""
    devices = _devices_of_kind(project, law, may_be_none=True)
    return _long_enough(project, [device for device in devices if device.has_law(law)])


def devices_on_offer(project: Project, law: DamperLaw) -> list[Device]:
    """The catalogue's sizes of this law's kind, by rising c; none without a catalogue."""
    return _long_enough(project, _devices_of_kind(project, law))


def _devices_of_kind(project: Project, law: DamperLaw, may_be_none: bool = False) -> list[Device]:
    if project.catalogue is None:
        return []
    devices = read_catalogue(project.catalogue).devices
    suitable = [device for device in devices if device.is_of_kind(law)]
    # Where some sizes state a valve, the others have none.
    suitable = [device for device in suitable if device.has_valve] or suitable
    if suitable or may_be_none:
        return sorted(suitable, key=lambda device: device.c or 0.0)
    if isinstance(law, OilLaw):
        raise InputError(
            f"{project.catalogue}: no size is an oil damper, but the design has oil dampers. Give "
            "such sizes alpha 1, a relief_force and a relief_ratio."
        )
    offered = ", ".join(sorted({"oil dampers" if d.has_valve else f"{d.alpha:g}" for d in devices}))
    raise InputError(
        f"{project.catalogue}: no size has the design's alpha, {law.alpha:g}. It has {offered}."
    )


def _common_c(design: Design, direction: Direction, numbers: Sequence[int]) -> float:
    """The one c with which these dampers add the same damping as with their own."""
    sized = design.sized[direction]
    rows = [sized.acting.index(number) for number in numbers]
    sizes = [sized.sizing.sizes[row] for row in rows]
    linear_per_c = np.array([size.c_linear / size.c_nonlinear for size in sizes])
    weights = sized.sizing.inputs.damping_shares()[rows] * linear_per_c
    c = [size.c_nonlinear for size in sizes]
    return float(np.average(c, weights=weights if weights.any() else None))


class Offering:
    """Makes the offers for a group of dampers that were sized here."""

    def __init__(self, design: Design, direction: Direction, numbers: Sequence[int]) -> None:
        self._design, self._numbers = design, numbers
        sized = design.sized[direction]
        self._sizes = [sized.sizing.sizes[sized.acting.index(number)] for number in numbers]
        self._c = _common_c(design, direction, numbers)
        self._law = design.dampers[numbers[0]].law
        self._stated_relief = design.structure.frame.dampers[numbers[0]].relief_force
        self._display = Display(design.project.order_units)

    def _share(self, dashpot: DamperLaw) -> float:
        if not isinstance(dashpot, OilLaw):
            return dashpot.c / self._c
        c_linear = sum(dashpot.equivalent_coefficient(size.v_max) for size in self._sizes)
        return c_linear / sum(size.c_linear for size in self._sizes)

    def _round_dashpot(self) -> DamperLaw:
        law, display = self._law, self._display
        law = law._replace(c=display.rounded_up(self._c, "coefficient", law.alpha))
        if not isinstance(law, OilLaw):
            return law
        mean = float(np.mean([size.relief_force or 0.0 for size in self._sizes]))
        return law._replace(relief_force=self._stated_relief or display.rounded_up(mean, "force"))

    def offer(self, device: Device) -> Offer:
        """The offer of one catalogue size.

        A size that is made to order has the design's own c, rounded if `sizes` asks.
        """
        design, options = self._design, self._design.project.design
        own = [design.dampers[number].law for number in self._numbers]
        if device.c is None and not options.sizes:
            laws = [device.made_for(law) for law in own]
        else:
            dashpot = device.made_for(self._round_dashpot())
            # Step 4's least stiffness goes with c, and the whole size takes the largest.
            frame = design.structure.frame
            factors = [device_stiffness_factor(frame, frame.dampers[n]) for n in self._numbers]
            least = max(dashpot.c * law.k / law.c / f for law, f in zip(own, factors, strict=True))
            least = self._display.rounded_up(least, "stiffness")
            laws = [dashpot._replace(k=factor * least) for factor in factors]
        share = float(np.mean([self._share(law) for law in laws]))
        return Offer(device, with_stiffness(design, self._numbers, laws, device), share)

    def offers(self) -> list[Offer]:
        """The catalogue's sizes that add enough damping, or else those that add the most."""
        project, stated = self._design.project, self._stated_relief
        devices = [
            device
            for device in devices_on_offer(project, self._law)
            if not stated or math.isclose(device.relief_force or stated, stated, rel_tol=1e-6)
        ]
        if not devices:
            raise InputError(
                f"{project.catalogue}: no size has the relief_force of damper "
                f'"{self._design.dampers[self._numbers[0]].label}". To use the relief force of a '
                "catalogue size, remove the damper's relief_force."
            )
        offers = [self.offer(device) for device in devices]
        is_open = [d.c is None and (stated or d.relief_force is None) for d in devices]
        enough = min(NEAR_ENOUGH, max(offer.share for offer in offers))
        # Beside sizes that are made to order, one from stock competes if it is about as large.
        ranked = [
            (0.0 if made or (any(is_open) and o.share <= _NEAR_STOCK) else round(o.share, 9), o)
            for o, made in zip(offers, is_open, strict=True)
            if made or o.share >= enough
        ]
        steps = sorted({rank for rank, _ in ranked})
        offers = [offer._replace(step=steps.index(rank)) for rank, offer in ranked]
        return sorted(offers, key=lambda offer: offer.step)


def with_stiffness(
    design: Design, numbers: Sequence[int], laws: Sequence[DamperLaw], device: Device
) -> tuple[DamperLaw, ...]:
    """Each law with the damper's own k, or else the lower of the size's k and the project's k."""
    states_stiffness, given = design.project.design.states_stiffness, design.structure.frame.dampers
    return tuple(
        law._replace(
            k=given[number].k
            or softer(device.k, design.dampers[number].k if states_stiffness else None)
            or law.k
        )
        for number, law in zip(numbers, laws, strict=True)
    )
