"""What an assessment takes from its code and its project."""

from __future__ import annotations

from dataclasses import dataclass

from fivestep_core.codes.existing.member_rules import MemberRules
from fivestep_core.frame.strength import BarType, Strength

ASSUMED_LAP = 20  # bar diameters: half of what the Circolare takes as a full lap


@dataclass(frozen=True)
class Detailing:
    """How a concrete member is detailed. A value of None is unknown, and is taken as poor.

    Attributes:
        seismic_details: Whether it is detailed as a new building would be.
        hooked_ties: Whether its ties close with hooks of 135 degrees.
        bar_type: "ribbed", "plain" with hooks at their ends, or "plain-straight".
        lap_diameters: The length of the laps at its ends, in bar diameters; 0 if there is none.
    """

    seismic_details: bool | None = None
    hooked_ties: bool | None = None
    bar_type: BarType | None = None
    lap_diameters: float | None = None

    def of_section(self, given: Strength, diameter: float) -> Detailing:
        """The detailing with a section's own values in place of these.

        The section's bars have this `diameter`, in m.
        """
        seismic = self.seismic_details if given.seismic_details is None else given.seismic_details
        hooked = self.hooked_ties if given.hooked_ties is None else given.hooked_ties
        return Detailing(
            seismic_details=seismic,
            hooked_ties=True if hooked is None and seismic else hooked,
            bar_type=given.bar_type or self.bar_type,
            lap_diameters=self.lap_diameters if given.lap is None else given.lap / diameter,
        )

    @property
    def unknown(self) -> list[str]:
        """The names of the details that are not known."""
        return [name for name, value in vars(self).items() if value is None]


@dataclass(frozen=True)
class SurveyBasis:
    """The basis of an assessment.

    Attributes:
        rules: The code's capacities.
        confidence: The factor by which mean strengths are divided.
        detailing: The detailing of a section that does not state its own.
        strengthened_joints: The labels of the nodes whose joints are left to the engineer.
    """

    rules: MemberRules
    confidence: float
    detailing: Detailing = Detailing()
    strengthened_joints: frozenset[str] = frozenset()
