"""The periods over which records must fit the spectrum, and the modes that set them."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

from fivestep_core.motions.scaling import FitRule
from fivestep_core.spectra import Spectrum
from verification.project.project import Project


class FittedMode(NamedTuple):
    """A mode that the range of the fit must cover.

    Attributes:
        number: The mode's number, counted from 1, longest period first.
        period: The mode's period, in s.
        motion: What it mainly does: "x", "y" or "torsion".
        is_higher: False for a governing mode or a longer one, which the code's rule takes as T1.
            A higher mode only has to lie within the range.
    """

    number: int
    period: float
    motion: str
    is_higher: bool = False

    def __str__(self) -> str:
        motion = "torsional" if self.motion == "torsion" else f"along {self.motion}"
        return f"mode {self.number} ({self.period:.2f} s, mainly {motion})"


class RangeModes(NamedTuple):
    """The modes that set the two ends of the range. An end that the code fixes has None."""

    short: FittedMode | None = None
    long: FittedMode | None = None

    def __str__(self) -> str:
        short, long = (str(mode or "the code's fixed period") for mode in self)
        if short == long:
            return f"The range is set by {long if self.long else f'{long}s'}"
        return f"The long end of the range is set by {long}, and the short end by {short}"


def fit_rule(
    project: Project, spectrum: Spectrum, modes: tuple[FittedMode, ...], is_recorded: bool
) -> tuple[FitRule, RangeModes]:
    """The rule for recorded or for artificial motions, over a range that covers these modes."""

    def rule_at(*periods: float) -> FitRule:
        if project.rules is None:
            return FitRule.of(spectrum, periods, is_recorded)
        return project.rules.fit_rule(periods, is_recorded)

    by_period = sorted(modes, key=lambda mode: (mode.period, -mode.number))
    first_modes = [mode for mode in by_period if not mode.is_higher]
    short, long = first_modes[0], first_modes[-1]
    rule = rule_at(short.period, long.period)
    # An end that stays where it is when the periods change is one that the code fixes.
    other = rule_at(0.999 * short.period, 0.999 * long.period)
    ends = RangeModes(
        None if other.low == rule.low else short, None if other.high == rule.high else long
    )
    if (highest := by_period[0]).period < rule.low:
        return replace(rule, low=highest.period), ends._replace(short=highest)
    return rule, ends
