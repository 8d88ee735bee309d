"""Gathers the assessments of one direction."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass
from typing import Any

from fivestep_core.constants import Direction
from fivestep_core.sizing.direct import DamperSize
from verification.analysis.responses.model_response import ModelResponse
from verification.analysis.responses.peaks import Peaks
from verification.design.design import Design
from verification.project.model_names import BARE, LINEAR, NONLINEAR
from verification.step5.assessment.code_checks import CodeCheck, check_code
from verification.step5.assessment.damping import DampingObtained, damping_obtained
from verification.step5.assessment.higher_modes import HigherModes, higher_modes
from verification.step5.assessment.member_forces import MemberForces, member_forces
from verification.step5.assessment.predictions import code_prediction


@dataclass(frozen=True)
class Assessment:
    """What one direction's design implies, beside its verdict.

    An isolated building has no `higher_modes`, `members` or `code`, which are for a fixed base.
    """

    methods: Mapping[str, DamperSize]  # the most loaded damper, by each sizing method
    damping: DampingObtained
    rigid_braces: Peaks | None  # of D-NL under the governing record; a script has none
    higher_modes: HigherModes | None
    members: MemberForces | None  # those of a script are not known
    code: CodeCheck | None

    @property
    def elf_applies(self) -> bool:
        """Whether ASCE 7 allows its ELF procedure for this building."""
        return self.code is not None and self.code.elf_applies

    @classmethod
    def of(
        cls,
        design: Design,
        direction: Direction,
        models: Mapping[str, ModelResponse],
        methods: Mapping[str, DamperSize],
        rigid_braces: Peaks | None,
        variants: Sequence[ModelResponse] = (),
    ) -> Assessment:
        """The assessment from the three models.

        `variants` are D-NL under every bound and eccentricity.
        """
        damped = variants or [models[NONLINEAR]]
        if design.structure.isolation is not None:
            return cls(methods, damping_obtained(design, direction), rigid_braces, None, None, None)
        return cls(
            methods,
            damping_obtained(design, direction),
            rigid_braces,
            higher_modes(design, direction, models[LINEAR]),
            None if design.frame.script else member_forces(design, direction, damped),
            check_code(design, direction, models[BARE]),
        )

    def to_dict(self, design: Design) -> dict[str, Any]:
        """The entries in the direction's JSON."""
        modes, members, code = self.higher_modes, self.members, self.code
        procedures: dict[str, dict[str, Any]] = {}
        for (name, level), response in code.responses.items() if code else ():
            entry = code_prediction(design, response).to_dict()
            if code and level == "design":
                entry["design_shear"] = max(entry["base_shear"], code.minimum_shear)
            procedures.setdefault(name, {})[level] = entry
        return {
            "methods": {name: asdict(size) for name, size in self.methods.items()},
            "damping": asdict(self.damping),
            "rigid_braces": self.rigid_braces and self.rigid_braces.to_dict(),
            "higher_modes": modes
            and {
                "H": modes.total_over_first,
                "L": modes.first_over_predicted,
                "M": modes.magnification,
                "drift": modes.drift.tolist(),
                "velocity": modes.velocity.tolist(),
            },
            "member_forces": members and members.to_dict(design),
            "asce7": code
            and {
                **procedures,
                "undamped_shear": code.undamped_shear,
                "minimum_shear": code.minimum_shear,
                "limits": [limit._asdict() for limit in code.limits],
            },
        }
