"""The direct five-step procedure, Steps 1 to 4: one function for each equation.

P16 is Palermo et al. (2016), Bull. Earthq. Eng. 14:599; V17 is Palermo et al. (2017), Soil Dyn.
Earthq. Eng. 94:18. This module imports nothing heavy, so that `fivestep size` answers at once.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Literal

from fivestep_core.constants import ALPHA_RANGE
from fivestep_core.errors import InputError, raise_problems, require_positive

if TYPE_CHECKING:
    from fivestep_core.frame.model import DamperLaw

Profile = Literal["A", "B"]
Magnification = Literal["2016", "2017", "none"]

WORKING_VELOCITY_RATIO = 0.8
STIFFNESS_RATIO = 10.0
CODE_REDUCTION_FLOOR = 0.55
MAGNIFICATION_LINES: dict[str, tuple[float, float]] = {"2016": (0.31, 0.85), "2017": (0.44, 0.78)}


def reduction_factor(damping: float) -> float:
    """Step 1: eta = sqrt(10 / (5 + 100 xi)), the response as a share of that at 5 %.

    Args:
        damping: The damping ratio xi, such as 0.30.
    """
    return math.sqrt(10 / (5 + 100 * damping))


def damping_for_reduction(reduction: float) -> float:
    """Step 1, the other way round: the damping ratio xi.

    Args:
        reduction: Eta, the share of the response that is to remain.
    """
    return (10 / reduction**2 - 5) / 100


def storey_coefficient(damping: float, omega: float, mass: float, storeys: int) -> float:
    """Step 2: the horizontal damping coefficient of each storey, xi omega m (N + 1).

    P16, Eq. 17, before its division by n cos^2(theta). The result is in N s/m.

    Args:
        damping: The added damping ratio xi.
        omega: Circular frequency of the governing mode, in rad/s.
        mass: The total m, in kg.
        storeys: The number of storeys, N.
    """
    return damping * omega * mass * (storeys + 1)


def drift_shares(profile: Profile, storeys: int) -> list[float]:
    """Step 3: each storey's drift over Sa / omega^2, bottom first. P16, Eqs. 8 and 12.

    Args:
        profile: "A" for a uniform shear frame, or "B" for a linear shape.
        storeys: The number of storeys, N.
    """
    n = storeys
    if profile == "B":
        return [2 / (n + 1)] * n
    divisor = (n + 1) * (2 + 5 * n + 5 * n**2)
    return [12 * (n * (n + 1) - i * (i - 1)) / divisor for i in range(1, n + 1)]


def shape_drift_shares(shape: Sequence[float], masses: Sequence[float]) -> list[float]:
    """Step 3 for any shape, scaled so that its base shear is the total mass times Sa.

    Args:
        shape: The floors' displacements, bottom first, to any scale.
        masses: The masses of the floors, in kg.
    """
    scale = sum(masses) / sum(m * phi for m, phi in zip(masses, shape, strict=True))
    return [scale * (top - foot) for foot, top in zip([0.0, *shape], shape, strict=False)]


def magnification_factor(period: float, line: Magnification | tuple[float, float]) -> float:
    """Step 3: M, the higher modes' effect on storey velocity. P16, Eq. 16; V17, Eq. 7.

    Args:
        period: The period of the governing mode, in s.
        line: The paper's year, "none", or the slope in 1/s and the intercept of a site's own fit,
            which never takes M below 1.
    """
    if line == "none" or period <= 0.5:
        return 1.0
    slope, intercept = MAGNIFICATION_LINES[line] if isinstance(line, str) else line
    return max(slope * period + intercept, 1.0)


def nonlinear_coefficient(c_linear: float, v_max: float, alpha: float) -> float:
    """Step 4: c_NL = c_L (0.8 v_max)^(1 - alpha), in N (s/m)^alpha. P16, Eq. 18.

    Args:
        c_linear: The linear coefficient c_L, in N s/m.
        v_max: Peak velocity along the damper, in m/s.
        alpha: The velocity exponent.
    """
    return c_linear * math.pow(WORKING_VELOCITY_RATIO * v_max, 1 - alpha)


def minimum_stiffness(c_linear: float, omega: float) -> float:
    """Step 4: the least stiffness of device and brace, 10 c_L omega, in N/m. P16, Eq. 19.

    Args:
        c_linear: The linear coefficient c_L, in N s/m.
        omega: Circular frequency of the governing mode, in rad/s.
    """
    return STIFFNESS_RATIO * c_linear * omega


@dataclass(frozen=True)
class DamperSize:
    """One damper after Step 4. Velocity and stroke are along the damper.

    Attributes:
        c_linear: The linear coefficient c_L, in N s/m.
        v_max: Peak velocity, in m/s.
        c_nonlinear: The coefficient c_NL, in N (s/m)^alpha.
        force: Peak force of the nonlinear damper, in N.
        stroke: Peak stroke each way, in m.
        k_axial_min: The least stiffness of device and brace together, in N/m.
        alpha: The velocity exponent.
        force_linear: Peak force of the linear damper, in N.
        relief_force: For an oil damper, whose c_NL is its c with the valve closed: the force at
            which the valve opens, in N.
        relief_ratio: For an oil damper: its coefficient with the valve open, over c.
    """

    c_linear: float
    v_max: float
    c_nonlinear: float
    force: float
    stroke: float
    k_axial_min: float
    alpha: float
    force_linear: float
    relief_force: float | None = None
    relief_ratio: float | None = None

    @classmethod
    def of(
        cls,
        c_linear: float,
        c_nonlinear: float,
        v_max: float,
        stroke: float,
        alpha: float,
        omega: float,
    ) -> DamperSize:
        """A damper's size, with the forces and stiffness that follow from these values.

        `omega` is the circular frequency of the governing mode, in rad/s.
        """
        force = c_nonlinear * math.pow(v_max, alpha)
        stiffness = minimum_stiffness(c_linear, omega)
        return cls(c_linear, v_max, c_nonlinear, force, stroke, stiffness, alpha, c_linear * v_max)

    def with_law(self, law: DamperLaw, omega: float) -> DamperSize:
        """The size of a device with this law, and the same exponent, under the same motion.

        Args:
            law: The device's law, such as that of a round size or of an oil damper.
            omega: Circular frequency of the governing mode, in rad/s.
        """
        from fivestep_core.laws.oil import OilLaw

        if not isinstance(law, OilLaw):
            c_linear = self.c_linear * law.c / self.c_nonlinear
            return self.of(c_linear, law.c, self.v_max, self.stroke, self.alpha, omega)
        c_linear = law.equivalent_coefficient(self.v_max)
        return replace(
            self.of(c_linear, law.c, self.v_max, self.stroke, 1.0, omega),
            force=law.force(self.v_max),
            relief_force=law.relief_force,
            relief_ratio=law.relief_ratio,
        )


def range_warnings(storeys: int, period: float, damping: float) -> list[str]:
    """Warnings where a design leaves the range that the procedure was calibrated on."""
    limits = [
        (
            period > 5.0,
            f"The period is {period:.3g} s; the magnification factor M is calibrated only up to 5 "
            "s.",
        ),
        (storeys > 30, f"The frame has {storeys} storeys; the procedure was studied up to 30."),
        (
            not 0.05 - 1e-9 <= damping <= 0.305,
            f"The damping ratio is {damping:.1%}; the procedure was studied from 5 % to 30 %.",
        ),
    ]
    return [text for broken, text in limits if broken]


def size_dampers(
    *,
    storeys: int,
    mass: float,
    period: float,
    sa: float,
    damping: float,
    alpha: float,
    dampers: int,
    angle: float,
    profile: Profile = "B",
    magnification: Magnification = "2016",
) -> DamperSize:
    """Steps 2 to 4 for equal dampers in every storey of one direction.

    Args:
        storeys: The number of storeys, N.
        mass: The total mass, in kg.
        period: The period of the governing mode, in s.
        sa: The damped spectral ordinate at that period, in m/s2.
        damping: The added damping ratio, such as 0.30.
        alpha: The dampers' velocity exponent.
        dampers: The number of dampers in each storey.
        angle: The angle of the dampers from the horizontal, in rad.
        profile: "A" for a uniform shear frame, or "B" for a linear shape.
        magnification: The line for M: "2016", "2017" or "none".
    """
    require_positive(storeys=storeys, mass=mass, period=period, sa=sa, dampers=dampers)
    low, high = ALPHA_RANGE
    rules = [
        (
            0 < damping < 1,
            f"damping must be a ratio between 0 and 1, such as 0.30, not {damping:g}.",
        ),
        (low <= alpha <= high, f"alpha must lie between {low:g} and {high:g}, not {alpha:g}."),
        (0 <= angle < math.pi / 2, "angle must be from 0 to below 90 degrees (pi / 2 rad)."),
        (profile in ("A", "B"), f'profile must be "A" or "B", not "{profile}".'),
    ]
    raise_problems(text for kept, text in rules if not kept)
    if magnification not in (*MAGNIFICATION_LINES, "none"):
        raise InputError(f'magnification must be "2016", "2017" or "none", not "{magnification}".')
    omega, cos = 2 * math.pi / period, math.cos(angle)
    c_linear = storey_coefficient(damping, omega, mass, storeys) / (dampers * cos**2)
    stroke = max(drift_shares(profile, storeys)) * sa / omega**2 * cos
    v_max = magnification_factor(period, magnification) * omega * stroke
    return DamperSize.of(
        c_linear, nonlinear_coefficient(c_linear, v_max, alpha), v_max, stroke, alpha, omega
    )
