"""What drives one history, sampled at the step of the analysis."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from fivestep_core.arrays import Floats
from fivestep_core.constants import Direction, across
from fivestep_core.frame.axes import plan_heading
from fivestep_core.motions.motion import Motion, Record

VERTICAL = 2  # the channel of the ground's acceleration along Z


@dataclass(frozen=True, eq=False)
class Excitation:
    """Time functions, each on one of the model's load channels, from `start` to `end` in s.

    Channels 0, 1 and 2 are ground acceleration along X, Y and Z. The frame is at rest at `start`,
    and the load rises from zero over the first step.
    """

    name: str
    channels: tuple[tuple[int, Motion], ...]
    step: float
    end: float
    start: float = 0.0

    @classmethod
    def of(
        cls,
        record: Record,
        direction: Direction,
        longest_step: float = math.inf,
        plan_angle: float = 0.0,
        signs: tuple[int, int] = (1, 1),
    ) -> Excitation:
        """A record along a direction, with any second component along the other one.

        Any vertical component acts along Z, whatever the `signs`.

        Args:
            record: The ground motion.
            direction: That of its first component.
            longest_step: In s. The record's own step is cut into equal parts of at most this.
            plan_angle: From global X to the direction "x", in rad.
            signs: Of the first and the second component.
        """
        record.require_horizontal()
        directions = (direction, across(direction))
        channels = tuple(
            (axis, motion if share == 1 else motion.scaled(share))
            for along, sign, motion in zip(directions, signs, record.components, strict=False)
            for axis, share in enumerate((sign * plan_heading(along, plan_angle)).tolist())
            if share
        )
        if record.vertical is not None:
            channels += ((VERTICAL, record.vertical),)
        step = min(motion.dt for motion in record.all_components)
        end = max(motion.duration for motion in record.all_components)
        return cls(record.name, channels, step, end).refined(longest_step)

    def refined(self, longest_step: float) -> Excitation:
        """The same load, with its step cut into equal parts of at most `longest_step`, in s."""
        parts = max(math.ceil(self.step / longest_step - 1e-9), 1)
        return replace(self, step=self.step / parts)

    def coarsened(self, longest_step: float) -> Excitation:
        """The same load at a multiple of its step, up to `longest_step` in s. It skips samples."""
        return replace(self, step=self.step * max(math.floor(longest_step / self.step + 1e-9), 1))

    def scaled(self, factor: float) -> Excitation:
        """The same load, with every channel times `factor`."""
        if factor == 1:
            return self
        channels = tuple((channel, motion.scaled(factor)) for channel, motion in self.channels)
        return replace(self, channels=channels)

    @property
    def steps(self) -> int:
        """The number of steps from start to end."""
        return max(round((self.end - self.start) / self.step), 1)

    @property
    def is_vertical_too(self) -> bool:
        """Whether the ground also moves up and down."""
        return any(channel == VERTICAL for channel, _ in self.channels)

    @property
    def balance(self) -> float:
        """The weakest horizontal shaking over the strongest, by root mean square."""
        horizontal = self.sample(0, self.steps + 1)[:, :2]
        strongest, weakest = np.linalg.svd(horizontal, compute_uv=False)
        return float(weakest / (strongest or 1.0))

    def halved(self) -> Excitation:
        """The same load at half the step."""
        return replace(self, step=self.step / 2)

    def sample(self, first: int, count: int, width: int = 3) -> Floats:
        """Rows of `width` channels, at `count` steps from number `first`."""
        numbers = np.arange(first, first + count)
        times = self.start + self.step * numbers
        values = np.zeros((count, width))
        for channel, motion in self.channels:
            place = times / motion.dt
            low = min(max(int(place[0]) - 1, 0), len(motion.acceleration) - 1)
            part = motion.acceleration[low : int(place[-1]) + 2]
            inside = place <= len(motion.acceleration) - 1 + 1e-6
            values[:, channel] += inside * np.interp(place, np.arange(low, low + len(part)), part)
        values[numbers == 0] = 0.0
        return values

    def blocks(self, size: int, width: int = 3) -> Iterator[Floats]:
        """The whole history in pieces. Each begins with the last row of the one before."""
        for first in range(0, self.steps, size):
            yield self.sample(first, min(size, self.steps - first) + 1, width)

    def around(self, instant: float, duration: float) -> Excitation:
        """A stretch that leads up to `instant` and runs a little past it."""
        start = min(instant - 0.75 * duration, self.end - duration)
        start = self.step * max(math.floor(start / self.step), 0)
        return replace(self, start=start, end=min(start + duration, self.end))
