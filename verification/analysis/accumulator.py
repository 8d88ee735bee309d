"""Gathers an engine's output, a stretch of steps at a time, into peaks, traces and energies."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from typing import NamedTuple

import numpy as np

from fivestep_core.arrays import Floats
from fivestep_core.errors import AnalysisError
from verification.analysis.extremes import ConcurrentPeaks
from verification.analysis.history import Collapse, Energy, History
from verification.analysis.model import ConcurrentForces, PeakReader
from verification.analysis.stopping import stop_if_asked

STEPS_AT_A_TIME = 512
_MOST_ENERGY_ERROR = 0.05  # of the largest input
_WORKS = [Energy._fields.index(name) for name in ("input", "dampers", "inherent", "hinges")]


class StepEnergies(NamedTuple):
    """The work done during each step, and the energy held at its end, in J.

    The dampers' work has a row for each step and a column for each damper.
    """

    input_work: Floats
    damper_work: Floats
    inherent_work: Floats
    strain: Floats
    kinetic: Floats
    hinge_work: Floats | None = None


def row_products(first: Floats, second: Floats) -> Floats:
    """The dot product of each row of `first` with the same row of `second`."""
    return np.asarray(np.einsum("ij,ij->i", first, second))


def step_means(values: Floats) -> Floats:
    """The mean of each two neighbouring rows: from values at instants to values in steps."""
    return (values[1:] + values[:-1]) / 2


def _row_peaks(values: Floats) -> Floats:
    return np.asarray(np.abs(values).max(axis=1))


class HistoryAccumulator:
    """Gathers one history. It holds only peaks and traced rows, so its memory stays small."""

    def __init__(
        self,
        step: float,
        traced: Mapping[str, tuple[int, ...]],
        signed: Collection[str] = (),
        concurrent: Mapping[str, ConcurrentForces] | None = None,
        trace_stride: int = 1,
        readers: Mapping[str, PeakReader] | None = None,
    ) -> None:
        self._readers = readers or {}
        self._concurrent = {
            name: ConcurrentPeaks(*forces.rows.shape) for name, forces in (concurrent or {}).items()
        }
        self._trace_stride = trace_stride
        self._steps_added = 0
        self._step, self._traced, self._signed = step, traced, signed
        self._peaks: dict[str, Floats] = {}
        self._traces: dict[str, list[Floats]] = {}
        self._energy = np.zeros(len(Energy._fields))
        self._largest_imbalance = self._largest_input = 0.0

    def _add_energies(self, steps: StepEnergies) -> Floats:
        in_hinges = np.zeros(len(steps.strain)) if steps.hinge_work is None else steps.hinge_work
        # Over so few dampers, a product with ones is quicker than `sum`.
        in_dampers = steps.damper_work @ np.ones(steps.damper_work.shape[1])
        works = [steps.input_work, in_dampers, steps.inherent_work, in_hinges]
        totals = np.cumsum(works, axis=1) + self._energy[_WORKS, None]
        energies = np.vstack([totals[:-1], steps.strain, steps.kinetic, totals[-1]])
        self._energy = energies[:, -1]
        if not np.isfinite(self._energy).all():
            raise AnalysisError("the response is not finite")
        imbalance = np.abs(energies[0] - energies[1:].sum(axis=0)).max()
        self._largest_imbalance = max(self._largest_imbalance, float(imbalance))
        self._largest_input = max(self._largest_input, float(energies[0].max()))
        return energies

    def add_peaks(self, responses: Mapping[str, Floats]) -> None:
        """Raise the peaks by responses that have a column for each of some instants."""
        for name, values in responses.items():
            if name in self._concurrent:
                self._concurrent[name].add(values)
                continue
            if name in self._readers:
                self._peaks[name] = self._readers[name].peaks(values, self._peaks.get(name))
                continue
            if name in self._signed:
                peaks = np.concatenate([values.max(axis=1), -values.min(axis=1)])
            else:
                peaks = _row_peaks(values)
            self._peaks[name] = np.maximum(peaks, self._peaks.get(name, 0.0))

    def add(self, steps: StepEnergies, responses: Mapping[str, Floats]) -> None:
        """Add a stretch of steps.

        Each of `responses` has a row for each thing recorded, and a column for each step.
        """
        stop_if_asked()
        energies = self._add_energies(steps)
        absorbed = np.ones(len(steps.damper_work)) @ steps.damper_work
        self._peaks["damper_energy"] = absorbed + self._peaks.get("damper_energy", 0.0)
        self.add_peaks(responses)
        if self._traced:
            first = -(self._steps_added + 1) % self._trace_stride
            kept = slice(first, None, self._trace_stride)
            self._traces.setdefault("energy", []).append(energies[:, kept].T.copy())
            for name, rows in self._traced.items():
                self._traces.setdefault(name, []).append(responses[name][list(rows), kept].T)
        self._steps_added += len(steps.strain)

    def history(
        self,
        retries: int = 0,
        more_peaks: Mapping[str, Floats] | None = None,
        collapse: Collapse | None = None,
    ) -> History:
        """The result of all the steps added, with any peaks that the engine found itself.

        Raises:
            AnalysisError: If the energies do not balance, since the steps were then not solved.
        """
        error = self._largest_imbalance / self._largest_input if self._largest_input else 0.0
        if error > _MOST_ENERGY_ERROR:
            raise AnalysisError(
                f"the history did not converge: its energy balance is out by {error:.1%} of the "
                f"input, and the most allowed is {_MOST_ENERGY_ERROR:.0%}. Try a smaller time step"
            )
        concurrent = {name: own.peaks() for name, own in self._concurrent.items()}
        return History(
            step=self._step,
            peaks={**self._peaks, **concurrent, **(more_peaks or {})},
            energy=Energy(*self._energy.tolist()),
            energy_error=error,
            retries=retries,
            traces={name: np.vstack(parts) for name, parts in self._traces.items()},
            collapse=collapse,
            trace_stride=self._trace_stride,
        )
