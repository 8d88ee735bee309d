"""Seeded artificial records that fit a spectrum.

Random-phase noise under an envelope is first shaped in the frequency domain. Each oscillator's
peak is then corrected by the smallest change to the record that moves it onto the target.
Noise builds its 5 % peaks up over many cycles, which high damping cuts far more than it does those
of a real earthquake. So heavily damped oscillators may be given a target of their own.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from fivestep_core.arrays import Floats
from fivestep_core.motions.motion import Motion
from fivestep_core.motions.response_spectrum import oscillator_history, recurrence
from fivestep_core.spectra import Spectrum

STEP = 0.01  # s
_DAMPING = 0.05
_SHORTEST_PERIOD = 0.04
_PERIODS_PER_DECADE = 45
_SHAPING_PASSES = 3
# The share of each correction that is applied. Two targets pull against each other, so that whole
# corrections would overshoot.
_CORRECTIONS: tuple[float, ...] = (1.0,) * 6
_CORRECTIONS_WITH_DAMPED = (1.0,) * 4 + (0.6,) * 8
_PERIODS_PER_DAMPED_ONE = 3  # a damped spectrum is smooth, so fewer oscillators hold it


class DampedTarget(NamedTuple):
    """A damping ratio, and the ordinates at that damping in m/s2, given periods in s."""

    damping: float
    ordinates: Callable[[Floats], Floats]


def envelope(times: Floats) -> Floats:
    """A parabolic rise, a stationary part of 40 % of the length (10 s in 25 s), and a decay."""
    share = times / times[-1]
    rise = np.minimum(share / 0.12, 1.0) ** 2
    tail = np.maximum(share - 0.52, 0.0) / 0.48
    return np.asarray(rise * np.exp(-1.5 * tail) * (1 - tail**2))


class RecordGenerator:
    """Makes records for one target. A record depends only on the target, seed and its number."""

    def __init__(
        self,
        spectrum: Spectrum,
        longest_period: float,
        duration: float = 25.0,
        damped: DampedTarget | None = None,
    ) -> None:
        self._times = STEP * np.arange(round(duration / STEP) + 1, dtype=float)
        self._envelope = envelope(self._times)
        longest = max(4.0, math.ceil(1.1 * longest_period))
        count = round(_PERIODS_PER_DECADE * math.log10(longest / _SHORTEST_PERIOD))
        self._periods = np.geomspace(_SHORTEST_PERIOD, longest, count)
        self._target = spectrum(self._periods)
        self._pga = float(spectrum(0.0))
        oscillators = [(period, _DAMPING) for period in self._periods]
        self._peaks_wanted, self._corrections = self._target, _CORRECTIONS
        if damped is not None:
            periods = self._periods[::-_PERIODS_PER_DAMPED_ONE]
            oscillators += [(period, damped.damping) for period in periods]
            self._peaks_wanted = np.append(self._target, damped.ordinates(periods))
            self._corrections = _CORRECTIONS_WITH_DAMPED
        pulse = np.zeros(len(self._times) + 1)
        pulse[1] = 1.0
        self._recurrences = np.array(
            [recurrence(*oscillator, STEP) for oscillator in oscillators]
        ).T.copy()
        # Backward in time: what each sample adds to a response at the last.
        self._influences = np.array(
            [oscillator_history(pulse, STEP, *oscillator)[:0:-1] for oscillator in oscillators]
        )
        # End velocity, end displacement and the mean and trend of displacement are all moments
        # of the acceleration, so the baseline correction sets its first four moments to zero.
        self._moments = np.polynomial.legendre.legvander(2 * self._times / duration - 1, 3).T
        shapes = self._moments * self._envelope
        self._baseline = np.linalg.solve(self._moments @ shapes.T, shapes)

    def _peaks(self, ground: Floats) -> tuple[Floats, Floats]:
        from fivestep_core.motions.oscillator_bank import signed_peaks

        return signed_peaks(self._recurrences, ground)

    def _corrected(self, ground: Floats) -> Floats:
        return ground - (self._moments @ ground) @ self._baseline

    def _shaped_noise(self, random: np.random.Generator) -> Floats:
        size = 2 ** math.ceil(math.log2(2 * len(self._times)))
        periods = 1 / np.maximum(np.fft.rfftfreq(size, STEP), 1e-6)
        shortest, longest = self._periods[[0, -1]]
        band = 1 / np.sqrt(
            (1 + (periods / (1.3 * longest)) ** 8) * (1 + (shortest / periods) ** 12)
        )
        amplitudes = band * np.interp(periods, self._periods, self._target * self._periods**0.5)
        phases = np.exp(2j * np.pi * random.random(len(periods)))

        def synthesise() -> Floats:
            noise = np.fft.irfft(amplitudes * phases)[: len(self._times)]
            return self._corrected(noise * self._envelope)

        for _ in range(_SHAPING_PASSES):
            peaks = np.abs(self._peaks(synthesise())[0])
            shortfall = self._target / peaks[: len(self._target)]
            amplitudes *= np.interp(periods, self._periods, shortfall)
        return synthesise()

    def _peak_correction(self, ground: Floats) -> Floats:
        """The least change, weighed against the envelope, that brings every peak to its target."""
        peaks, samples = self._peaks(ground)
        at_pga = int(np.abs(ground).argmax())  # the PGA is the peak of a rigid oscillator
        length = max(int(samples.max()), at_pga) + 1
        shapes = np.zeros((len(peaks) + 1, length))
        weights = np.sqrt(self._envelope[:length])
        for row, end in enumerate(samples.astype(int) + 1):
            shapes[row, :end] = self._influences[row, -end:]
        shapes[-1, at_pga] = 1.0
        shapes *= weights
        peaks = np.append(peaks, ground[at_pga])
        misfit = np.sign(peaks) * np.append(self._peaks_wanted, 1.05 * self._pga) - peaks
        coupling = shapes @ shapes.T
        coupling[np.diag_indices_from(coupling)] *= 1.05  # neighbours peak together: regularise
        correction = np.zeros(len(ground))
        correction[:length] = np.linalg.solve(coupling, misfit) @ shapes * weights
        return correction

    def generate(self, name: str, seed: tuple[int, ...]) -> Motion:
        """One record, which `seed` determines."""
        ground = self._shaped_noise(np.random.default_rng(seed))
        for share in self._corrections:
            ground = self._corrected(ground + share * self._peak_correction(ground))
        return Motion(name, STEP, ground)
