"""S_DS and S_D1 of any spectrum."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from fivestep_core.arrays import Floats
from fivestep_core.spectra import Spectrum, TableSpectrum


class SiteValues(NamedTuple):
    """S_DS and S_D1, in m/s2."""

    sds: float
    sd1: float

    @property
    def t_s(self) -> float:
        """The corner period T_S = S_D1 / S_DS, in s."""
        return self.sd1 / self.sds


def _periods_between(spectrum: TableSpectrum, shortest: float, longest: float) -> Floats:
    return np.clip([shortest, *spectrum.periods, longest], shortest, longest)


def site_values(spectrum: Spectrum, soft_site: bool = False, sd1_share: float = 1.0) -> SiteValues:
    """S_DS and S_D1 of a spectrum.

    A code's spectrum gives its plateau, and the plateau times its corner period. A table follows
    ASCE 7, 21.4, at its own periods and the ends of each range: S_DS = 0.9 max Sa over 0.2 to 5 s,
    and S_D1 is a share of max T Sa over 1 to 2 s, but at least Sa at 1 s.

    Args:
        spectrum: The spectrum at 5 % damping.
        soft_site: Whether the range of S_D1 goes on to 5 s.
        sd1_share: The fraction of max T Sa that is taken as S_D1: 1 in ASCE 7-16, and 0.9 in 7-22.
    """
    if not isinstance(spectrum, TableSpectrum):
        return SiteValues(spectrum.plateau, spectrum.plateau * spectrum.t_c)
    short = _periods_between(spectrum, 0.2, 5.0)
    long = _periods_between(spectrum, 1.0, 5.0 if soft_site else 2.0)
    sd1 = max(sd1_share * float((long * spectrum(long)).max()), float(spectrum(1.0)))
    return SiteValues(0.9 * float(spectrum(short).max()), sd1)
