"""Load cases. Each carries the frame as that case sees it."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from fivestep_core.arrays import Floats
from fivestep_core.frame.model import Frame, Vector
from fivestep_core.loading.lateral import EccentricFloor
from fivestep_core.loading.loads import Loads
from fivestep_core.motions.motion import Motion


@dataclass(frozen=True)
class CaseDamping:
    """A load case's damping: proportional damping, plus a ratio that varies with period.

    An override replaces both.
    """

    mass: float = 0.0
    stiffness: float = 0.0
    by_period: tuple[tuple[float, float], ...] = ((1.0, 0.0),)
    overrides: Mapping[int, float] = field(default_factory=dict)  # by mode, counted from zero

    def ratios(self, periods: Floats) -> Floats:
        """The damping ratio of each mode, from its period in s."""
        omega = 2 * math.pi / periods
        known, values = zip(*sorted(self.by_period), strict=True)
        ratios = (
            np.interp(periods, known, values) + self.mass / (2 * omega) + self.stiffness * omega / 2
        )
        return np.array([self.overrides.get(mode, ratio) for mode, ratio in enumerate(ratios)])


@dataclass(frozen=True)
class StaticCase:
    """A linear static case."""

    name: str
    frame: Frame
    loads: Loads
    acceleration: Vector = (0.0, 0.0, 0.0)  # of the ground


@dataclass(frozen=True)
class ModalCase:
    """A modal case, which asks for this many modes."""

    name: str
    frame: Frame
    modes: int
    ritz: bool = False  # whether it asks for Ritz vectors


@dataclass(frozen=True)
class SpectrumLoad:
    """A response spectrum that acts along one direction."""

    direction: Vector
    periods: Floats
    ordinates: Floats  # m/s2
    damping: float  # that the ordinates are for, or 0 if they hold for any


@dataclass(frozen=True)
class SpectrumCase:
    """A response-spectrum case, with its rules for combining modes and directions."""

    name: str
    frame: Frame
    modes: int
    loads: tuple[SpectrumLoad, ...]
    damping: CaseDamping
    modal_rule: Literal["srss", "cqc", "abs", "10percent"]
    absolute_share: float | None  # of the other directions in an absolute sum; None for SRSS
    eccentric_floors: tuple[EccentricFloor, ...] = ()  # those that take an accidental torque
    # Whether a floor's torque follows from the step in storey shear, or else from its own force.
    torsion_by_shears: bool = True


CombinationRule = Literal["add", "envelope", "abs", "srss", "range"]


@dataclass(frozen=True)
class CombinationCase:
    """Factored linear cases whose results are combined, or the steps of one static case.

    Attributes:
        name: The name of the combination.
        frame: The frame of its first part, with the notes of all its parts.
        rule: Linear add, envelope, absolute add, SRSS or range add.
        parts: Each case with its factor.
    """

    name: str
    frame: Frame
    rule: CombinationRule
    parts: tuple[tuple[LinearCase, float], ...]


LinearCase = StaticCase | SpectrumCase | CombinationCase


@dataclass(frozen=True)
class HistoryCase:
    """A time-history case.

    `modes` is None for direct integration. A load is a ground direction or a static pattern.
    """

    name: str
    frame: Frame
    step: float
    steps: int
    loads: tuple[tuple[Vector | Loads, Motion], ...]
    damping: CaseDamping
    modes: int | None
    ritz: bool = False  # whether its modal case asks for Ritz vectors
    yields: bool = False  # whether the frame's hinges act, after its gravity loads
    # Where the program's damping also resists the hinges: by drawn member, the length in m of any
    # short element that it cuts out around each.
    hinge_elements: Mapping[str, float] | None = None


@dataclass(frozen=True)
class PushStage:
    """One nonlinear static case of a chain.

    Attributes:
        name: The name of the case.
        loads: The loads of its load patterns.
        acceleration: The ground acceleration, in m/s2.
        modes: Modes, counted from zero, each with the factor on its load, omega^2 M phi.
        target: How far the monitored joint is to move, in m. With None, the loads go on in full.
        joint: The monitored joint. With "", it is the joint that moves most.
        axis: The direction in which that joint moves, in global axes.
    """

    name: str
    loads: Loads
    acceleration: Vector = (0.0, 0.0, 0.0)
    modes: tuple[tuple[int, float], ...] = ()
    target: float | None = None
    joint: str = ""
    axis: Vector = (1.0, 0.0, 0.0)


@dataclass(frozen=True)
class PushoverCase:
    """A pushover case: the stages that follow the frame's gravity loads.

    The case's own stage is the last. `modal_frame` is the frame of the modal case, if any stage is
    loaded by modes.
    """

    name: str
    frame: Frame
    stages: tuple[PushStage, ...]
    modal_frame: Frame | None = None


LoadCase = LinearCase | ModalCase | HistoryCase | PushoverCase
