"""Ground motions."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

import numpy as np

from fivestep_core.arrays import Floats
from fivestep_core.errors import InputError, require_positive


@dataclass(frozen=True, eq=False)
class Motion:
    """One component of ground acceleration.

    Attributes:
        name: For reports and messages.
        dt: The time step, in s.
        acceleration: In m/s2, from time zero.
        scale: The factor that `acceleration` already carries.
        vertical: Whether its file marks it as the vertical component.
        doubts: What its file holds that may have been misread, for warnings.
        horizontal: Whether its file marks it as a horizontal component.
    """

    name: str
    dt: float
    acceleration: Floats
    scale: float = 1.0
    vertical: bool = False
    doubts: tuple[str, ...] = field(default=(), kw_only=True)
    horizontal: bool = field(default=False, kw_only=True)

    def __post_init__(self) -> None:
        values = np.asarray(self.acceleration, dtype=float)
        object.__setattr__(self, "acceleration", values)
        require_positive(dt=self.dt)
        if values.ndim != 1 or len(values) < 2 or not np.isfinite(values).all():
            raise InputError(f'record "{self.name}" needs two or more values, all finite.')
        if not values.any():
            raise InputError(f'record "{self.name}" is zero throughout.')

    @property
    def pga(self) -> float:
        """The peak acceleration, in m/s2."""
        return float(np.abs(self.acceleration).max())

    @property
    def duration(self) -> float:
        """The time from the first sample to the last, in s."""
        return self.dt * (len(self.acceleration) - 1)

    @property
    def times(self) -> Floats:
        """The time of each sample, in s."""
        return self.dt * np.arange(len(self.acceleration), dtype=float)

    def scaled(self, factor: float) -> Motion:
        """The motion with its accelerations times `factor`."""
        return replace(self, acceleration=factor * self.acceleration, scale=factor * self.scale)


@dataclass(frozen=True, eq=False)
class Record:
    """One earthquake at one site.

    Attributes:
        along: The motion along the direction being verified.
        across: The one that acts across it at the same time, if any.
        event: The earthquake, if it is known. It limits how many are chosen from a library.
        vertical: The motion that acts upward at the same time, if any. It is scaled with the
            others, and has no part in fitting the record to a spectrum.
    """

    along: Motion
    across: Motion | None = None
    event: str = field(default="", kw_only=True)
    vertical: Motion | None = field(default=None, kw_only=True)

    def __post_init__(self) -> None:
        if self.vertical is not None and self.vertical.horizontal:
            raise InputError(
                f'Record "{self.vertical.name}" is a horizontal component, by its header, and '
                "would shake the frame up and down. Give the vertical one."
            )

    @property
    def name(self) -> str:
        """The name of the record's first component."""
        return self.along.name

    @property
    def components(self) -> tuple[Motion, ...]:
        """Its one or two horizontal motions."""
        return (self.along,) if self.across is None else (self.along, self.across)

    @property
    def all_components(self) -> tuple[Motion, ...]:
        """Its horizontal motions, and then any vertical one."""
        return self.components if self.vertical is None else (*self.components, self.vertical)

    def require_horizontal(self) -> None:
        """Raise an `InputError` if a component is a vertical one."""
        for motion in self.components:
            if motion.vertical:
                raise InputError(
                    f'Record "{motion.name}" is a vertical component, by its header or its name, '
                    "and would shake the frame sideways. Use a horizontal one, and give this one "
                    "as its `vertical`."
                )

    def scaled(self, factor: float) -> Record:
        """The record with every component times `factor`. Up stays up, even if that is negative."""
        across = self.across and self.across.scaled(factor)
        vertical = self.vertical and self.vertical.scaled(abs(factor))
        return replace(self, along=self.along.scaled(factor), across=across, vertical=vertical)
