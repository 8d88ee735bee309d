"""Response spectra, exact for acceleration that is linear between samples."""

from __future__ import annotations

import cmath
import math
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike
from scipy.linalg.lapack import dtbtrs

from fivestep_core.arrays import Floats
from fivestep_core.errors import InputError, require_positive
from fivestep_core.motions.motion import Motion

# PEER's convention: peaks are read at the samples, refined to at least this many a period.
_SAMPLES_PER_PERIOD = 10
_MOST_REFINEMENT = 50


@lru_cache(maxsize=4096)
def recurrence(period: float, damping: float, dt: float) -> tuple[float, ...]:
    """Coefficients of y[n] + a1 y[n-1] + a2 y[n-2] = b0 g[n] + b1 g[n-1] + b2 g[n-2].

    The last is the share of g[0] in y[1] for an oscillator that starts at rest.
    """
    omega = 2 * math.pi / period
    pole = omega * complex(-damping, math.sqrt(1 - damping**2))
    decay = cmath.exp(pole * dt)
    gain = -(omega**2) / pole.imag
    new = gain * (decay - 1 - pole * dt) / (pole**2 * dt)
    old = gain * (decay - 1) / pole - new
    mirror = decay.conjugate()
    forcing = (new.imag, (old - new * mirror).imag, -(old * mirror).imag)
    return (-2 * decay.real, abs(decay) ** 2, *forcing, old.imag)


def oscillator_history(ground: Floats, dt: float, period: float, damping: float) -> Floats:
    """Pseudo-acceleration, omega^2 u, of a linear oscillator at each sample."""
    a1, a2, b0, b1, b2, first = recurrence(period, damping, dt)
    forcing = np.convolve(ground, (b0, b1, b2))[: len(ground)]
    forcing[:2] = 0.0, b0 * ground[1] + first * ground[0]
    # The recurrence is a banded triangular system; scipy.signal takes a second to import.
    bands = np.empty((3, len(ground)), order="F")
    bands[1], bands[2] = a1, a2
    history: Floats = dtbtrs(bands, forcing, uplo="L", diag="U", overwrite_b=True)[0]
    return history


def _parts_of_step(dt: float, period: float) -> int:
    return max(min(math.ceil(_SAMPLES_PER_PERIOD * dt / period - 1e-9), _MOST_REFINEMENT), 1)


def response_spectrum(motion: Motion, periods: ArrayLike, damping: float = 0.05) -> Floats:
    """Peak pseudo-acceleration of linear oscillators, in m/s2.

    Args:
        motion: The ground motion.
        periods: In s. Period zero gives the PGA.
        damping: Their damping ratio.
    """
    wanted = np.atleast_1d(np.asarray(periods, dtype=float))
    if not 0 <= damping < 1:
        raise InputError(f"damping is a ratio from 0 to below 1, such as 0.05, not {damping:g}.")
    if not (np.isfinite(wanted) & (wanted >= 0)).all():
        raise InputError("periods must be finite and not negative.")
    refined = {1: motion.acceleration}
    ordinates = np.full(len(wanted), motion.pga)
    for index in np.flatnonzero(wanted > 1e-6):
        period = float(wanted[index])
        parts = _parts_of_step(motion.dt, period)
        if parts not in refined:
            times = np.linspace(0, motion.duration, (len(motion.acceleration) - 1) * parts + 1)
            refined[parts] = np.interp(times, motion.times, motion.acceleration)
        history = oscillator_history(refined[parts], motion.dt / parts, period, damping)
        ordinates[index] = np.abs(history).max()
    return ordinates


def largest_direction_spectrum(first: Motion, second: Motion, periods: Floats) -> Floats:
    """RotD100: the 5 % spectrum of a pair along whichever direction is worst, in m/s2.

    That is the largest length of the vector of the two oscillators' responses.

    Args:
        first: One horizontal component.
        second: The other, square to it.
        periods: In s. Period zero gives the largest ground acceleration.
    """
    step = min(first.dt, second.dt)
    duration = max(first.duration, second.duration)

    @lru_cache
    def grounds(parts: int) -> list[Floats]:
        times = step / parts * np.arange(round(duration / step) * parts + 1)
        return [
            np.interp(times, component.times, component.acceleration, right=0.0)
            for component in (first, second)
        ]

    ordinates = np.full(len(periods), np.hypot(*grounds(1)).max())
    for index in np.flatnonzero(periods > 1e-6):
        period = float(periods[index])
        parts = _parts_of_step(step, period)
        along, across = (oscillator_history(g, step / parts, period, 0.05) for g in grounds(parts))
        ordinates[index] = math.sqrt((along**2 + across**2).max())
    return ordinates


def oscillator_peaks(motion: Motion, period: float, damping: float) -> tuple[float, float]:
    """Peak displacement in m, and peak velocity in m/s, of a linear oscillator.

    Args:
        motion: The ground motion.
        period: In s.
        damping: Its damping ratio.
    """
    require_positive(period=period, **{"1 - damping": 1 - damping})
    omega = 2 * math.pi / period
    sway = oscillator_history(motion.acceleration, motion.dt, period, damping) / omega**2
    return float(np.abs(sway).max()), float(np.abs(np.gradient(sway, motion.dt)).max())
