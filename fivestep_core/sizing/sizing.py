"""Steps 1 to 4 on a real layout, forwards from a target or backwards from given dampers."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from fivestep_core.arrays import Floats
from fivestep_core.errors import InputError
from fivestep_core.sizing import direct
from fivestep_core.sizing.direct import DamperSize
from fivestep_core.sizing.energy import energy_coefficient, equal_energy_coefficient
from fivestep_core.sizing.valves import Valve


class NothingLeftToSizeError(InputError):
    """The dampers that have a c already give a storey all the damping that it needs."""


@dataclass(frozen=True)
class SizingInputs:
    """All that the formulas need to know of one direction.

    Attributes:
        period: The period of the governing mode, in s.
        masses: The mass of each counted storey, bottom first, in kg.
        elastic_ordinate: Sa(T1, 5 %), in m/s2.
        shares: Each storey's drift over Sa / omega^2; zero if the storey is not counted.
        magnification: M of Step 3.
        factors: The stroke of each damper (row) for a unit drift of each storey (column).
        counted_inherent: The part of the target damping that the frame itself supplies.
        least_reduction: The lower limit on eta.
        by_energy: Whether the MCEER method stands in place of Steps 2 and 4.
        distribution: Each storey's coefficient over the mean; None if they are uniform.
        storey_velocity: The storey velocity from linear histories, in m/s, in place of Step 3's.
        counted: The storeys that are counted, which are those of `masses`.
        valves: The valves of the oil dampers, by each damper's row in `factors`.
    """

    period: float
    masses: Floats
    elastic_ordinate: float
    shares: Floats
    magnification: float
    factors: Floats
    counted_inherent: float = 0.0
    least_reduction: float = 0.0
    by_energy: bool = False
    distribution: Floats | None = None
    storey_velocity: float | None = None
    counted: slice = field(default_factory=lambda: slice(None))
    valves: Mapping[int, Valve] = field(default_factory=dict)

    @property
    def omega(self) -> float:
        """Circular frequency of the governing mode, in rad/s."""
        return 2 * math.pi / self.period

    @property
    def mass(self) -> float:
        """The total mass, in kg."""
        return float(self.masses.sum())

    def added_damping(self, target: float) -> float:
        """The damping ratio that the dampers must add, for the project's target."""
        return target - self.counted_inherent

    def reduction(self, added: float) -> float:
        """Step 1: eta, with this added damping ratio."""
        return max(direct.reduction_factor(added + self.counted_inherent), self.least_reduction)

    def ordinate(self, added: float) -> float:
        """Step 1: the damped Sa, in m/s2, with this added damping ratio."""
        return self.reduction(added) * self.elastic_ordinate

    def strokes(self, added: float) -> Floats:
        """Each damper's design stroke, in m.

        Every damper is designed for the storey that drifts most, as in the papers.
        """
        drift = np.abs(self.shares).max() * self.ordinate(added) / self.omega**2
        return np.asarray(self.factors.sum(axis=1) * drift)

    def velocities(self, added: float) -> Floats:
        """Step 3: each damper's peak velocity, in m/s, with this added damping ratio."""
        if self.storey_velocity is not None:
            return np.asarray(self.factors.sum(axis=1) * self.storey_velocity)
        return self.magnification * self.omega * self.strokes(added)

    def storey_coefficient(self, added: float) -> float:
        """The mean horizontal coefficient that the storeys need."""
        if self.by_energy:
            return energy_coefficient(added, self.omega, self.masses, self.shares[self.counted])
        return direct.storey_coefficient(added, self.omega, self.mass, len(self.masses))

    def nonlinear_ratios(self, added: float, alpha: Floats) -> Floats:
        """Step 4 for each damper: c_NL over c_L."""
        convert = equal_energy_coefficient if self.by_energy else direct.nonlinear_coefficient
        return np.array(
            [convert(1.0, v, power) for v, power in zip(self.velocities(added), alpha, strict=True)]
        )

    def linear_coefficients(self, added: float, c: Floats, alpha: Floats) -> Floats:
        """Step 4 backwards: each damper's c_L, in N s/m, from its c. It is zero where c is."""
        c_linear, velocities = c / self.nonlinear_ratios(added, alpha), self.velocities(added)
        for row, valve in self.valves.items():
            if c[row]:
                law = valve.law(c[row], velocities[row])
                c_linear[row] = law.equivalent_coefficient(velocities[row])
        return np.asarray(c_linear)

    def damping_shares(self) -> Floats:
        """The damping ratio that each damper adds for each N s/m, as Step 2 counts it."""
        # The papers keep the total coefficient, however it is distributed.
        shares = self.shares
        if self.distribution is not None and not self.by_energy:
            shares = np.zeros(len(shares))
            shares[self.counted] = 1.0
        return np.asarray(
            (self.factors @ shares) ** 2 / (shares @ shares) / self.storey_coefficient(1.0)
        )


@dataclass(frozen=True)
class Sizing:
    """One direction's design. `sizes` follows the rows of `inputs.factors`."""

    inputs: SizingInputs
    damping: float  # added by the dampers
    sizes: tuple[DamperSize, ...]

    @property
    def basis(self) -> SizingInputs:
        """Another name for `inputs`, which released programs may use."""
        return self.inputs

    @property
    def reduction(self) -> float:
        """Eta of Step 1."""
        return self.inputs.reduction(self.damping)

    @property
    def ordinate(self) -> float:
        """The damped Sa, in m/s2."""
        return self.inputs.ordinate(self.damping)

    @property
    def governing(self) -> int:
        """The damper with the largest force; the first, among equals."""
        forces = np.array([size.force for size in self.sizes])
        return int(np.argmax(forces >= (1 - 1e-9) * forces.max()))


def _sizing(
    inputs: SizingInputs, damping: float, c_linear: Floats, alpha: Floats, known: Floats
) -> Sizing:
    """The sizing for these linear coefficients.

    `known` has the c of each damper that is given one, and zero for the others.
    """
    c_nonlinear = c_linear * inputs.nonlinear_ratios(damping, alpha)
    rows = np.column_stack(
        [c_linear, c_nonlinear, inputs.velocities(damping), inputs.strokes(damping), alpha]
    )
    sizes = [
        DamperSize.of(linear, c, v, stroke, power, inputs.omega)
        for linear, c, v, stroke, power in rows.tolist()
    ]
    for row, valve in inputs.valves.items():
        size = sizes[row]
        c = float(known[row]) or valve.coefficient(size.c_linear, size.v_max)
        sizes[row] = size.with_law(valve.law(c, size.v_max), inputs.omega)
    return Sizing(inputs, damping, tuple(sizes))


def _fill_storeys(inputs: SizingInputs, damping: float, given: Floats, is_open: Floats) -> Floats:
    """Linear coefficients of the open dampers, such that every storey gets its share."""
    # A damper over several storeys counts in each by the energy it takes from that storey.
    counts = inputs.factors * inputs.factors.sum(axis=1, keepdims=True)
    need = inputs.storey_coefficient(damping) * (
        1.0 if inputs.distribution is None else inputs.distribution
    )
    lacking = np.maximum(need - given @ counts, 0.0)
    room = is_open @ counts
    crossed = inputs.factors > 0
    c_linear = is_open * (crossed @ lacking) / np.maximum(crossed @ room, 1e-300)
    shares = inputs.damping_shares()
    remaining = damping - given @ shares
    if remaining <= 0 or not c_linear[is_open > 0].all():
        raise NothingLeftToSizeError(
            "the dampers that have a c already give their storeys the target damping, so the "
            "others cannot be sized. Give every damper a c, or raise the target damping."
        )
    # This factor is 1 unless a storey has no dampers and the others must make up for it.
    return np.asarray(c_linear * remaining / (c_linear @ shares))


def size_for_target(
    inputs: SizingInputs, damping: float, c: Sequence[float | None], alpha: Sequence[float]
) -> Sizing:
    """Size the dampers whose `c` is None, so that all together add `damping`.

    Args:
        inputs: The direction's frame, hazard and layout.
        damping: The added damping ratio.
        c: The coefficient of each damper that has one, in N (s/m)^alpha.
        alpha: Each damper's exponent.
    """
    exponents = np.array(alpha, dtype=float)
    known = np.array([value or 0.0 for value in c])
    given = inputs.linear_coefficients(damping, known, exponents)
    filled = _fill_storeys(inputs, damping, given, (known == 0).astype(float))
    return _sizing(inputs, damping, given + filled, exponents, known)


def size_backwards(inputs: SizingInputs, c: Sequence[float], alpha: Sequence[float]) -> Sizing:
    """The damping ratio and linear coefficients from which Steps 1 to 4 give these dampers.

    Args:
        inputs: The direction's frame, hazard and layout.
        c: The coefficient of each damper, in N (s/m)^alpha.
        alpha: Each damper's exponent.
    """
    known = np.array(c, dtype=float)
    exponents = np.array(alpha, dtype=float)
    damping, shares = 0.3, inputs.damping_shares()
    # The velocity goes as damping^(-1/2) at most, so each pass at least halves the error.
    for _ in range(60):
        c_linear = inputs.linear_coefficients(damping, known, exponents)
        damping = float(c_linear @ shares)
    return _sizing(inputs, damping, c_linear, exponents, known)
