"""The damped spectrum that artificial records should fit, and what to say if they do not."""

from __future__ import annotations

from fivestep_core.codes import code_of_spectrum
from fivestep_core.ledger import Note
from fivestep_core.motions.artificial import DampedTarget
from fivestep_core.motions.scaling import Fit
from fivestep_core.spectra import Spectrum
from verification.project.project import Project

DAMPED_TOLERANCE = 0.1
# Below the first, the 5 % fit serves. Beyond the second, no record could fit both spectra.
_LEAST_DAMPING, _MOST_DAMPING = 0.07, 0.5


def damped_target(
    project: Project, spectrum: Spectrum, damping: float | None
) -> DampedTarget | None:
    """The code's spectrum at the design's `damping` ratio, or at the one that the project sets."""
    if not isinstance(project.motions.match_damped, bool):
        damping = project.motions.match_damped
    if damping is None or damping < _LEAST_DAMPING:
        return None
    code = project.rules or code_of_spectrum(spectrum)
    ratio = min(damping, _MOST_DAMPING)
    return DampedTarget(ratio, lambda periods: code.damped_spectrum(spectrum, periods, ratio))


def unmatched_warning(damping: float) -> Note:
    """The warning for artificial records that fit only the 5 % spectrum."""
    text = (
        f"Artificial records flatter dampers: at {damping:.0%} damping they may shake the frame a "
        "quarter less than real ones with the same 5 % spectrum. Set match_damped = true under "
        "[motions], or use recorded motions."
    )
    return Note("warning", text)


def is_matched(fit: Fit) -> bool:
    """Whether the mean damped spectrum is within the tolerance of the code's."""
    return max(1 - fit.lowest_ratio, fit.highest_ratio - 1) <= DAMPED_TOLERANCE


def damped_fit_warnings(fit: Fit, damping: float) -> list[Note]:
    """A warning if the records were to match the damped spectrum, and do not."""
    if is_matched(fit):
        return []
    text = (
        f"At {damping:.0%} damping the artificial records' mean spectrum is {fit.lowest_ratio:.0%} "
        f"to {fit.highest_ratio:.0%} of the code's, and not within {DAMPED_TOLERANCE:.0%}. More "
        "records, or another seed, may bring it closer."
    )
    return [Note("warning", text)]
