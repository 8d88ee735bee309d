"""Spectra and records for projects that follow a code."""

import numpy as np

import fivestep as fs

ASCE = fs.asce7_spectrum(sds=1.0, sd1=0.6)
NTC = fs.ntc_spectrum(ag=0.25, f0=2.4, tc_star=0.35, soil="B")


def noise(seed, name):
    """Broad enough in its periods to be scaled to a spectrum, and short."""
    values = np.random.default_rng(seed).normal(size=201) * np.hanning(201)
    return fs.Motion(name, 0.02, np.convolve(values, np.hanning(7), "same"))


PAIRS = [fs.Record(noise(n, f"r{n}"), noise(50 + n, f"r{n} across")) for n in range(7)]
