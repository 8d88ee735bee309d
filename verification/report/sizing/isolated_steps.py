"""Steps 1 to 3 of an isolated building, with their numbers put in."""

from __future__ import annotations

from collections.abc import Iterator

from fivestep_core.sizing.direct import reduction_factor
from fivestep_core.sizing.isolated import IsolatedInputs
from fivestep_core.sizing.sizing import Sizing
from fivestep_core.structure.effective_isolation import EffectiveIsolation
from interop.display import Display, significant

INTRODUCTION = (
    "The papers' formulas are for a fixed base, so Steps 1 to 3 are by the energy in one cycle of "
    "the isolated mode. Each isolator has its effective stiffness k_eff = k₂ + Q / D. For a "
    "pendulum under the weight W, k₂ = W / R and Q = μ W. D is iterated until the spectrum gives "
    "the same D. m_e is the mode's effective mass, s is the isolators' displacement over Sa / ω², "
    "and f is a damper's stroke over Sa / ω², which is s cos θ across the isolation level."
)


def isolated_steps(
    isolation: EffectiveIsolation, sizing: Sizing, inputs: IsolatedInputs, display: Display
) -> Iterator[tuple[str, str, str, str]]:
    """Steps 1 to 3 of an isolated building.

    Each row is a step, a formula, its numbers and its result.
    """
    omega, eta = significant(inputs.omega), f"{sizing.reduction:.4f}"
    size, share = sizing.sizes[sizing.governing], significant(inputs.isolator_share)
    displacement = display.text(isolation.displacement, "displacement")
    mass = display.text(inputs.effective_mass, "mass")
    length = "m" if display.system == "si" else "in"
    sa = f"{display.number(sizing.ordinate, 'velocity')} {length}/s²"
    second = display.text(sum(loop.second_stiffness for loop in isolation.loops), "stiffness")
    strength = display.text(sum(loop.strength for loop in isolation.loops), "force")
    yield (
        "1",
        "K = Σ k₂ + Σ Q / D, at most the first stiffness",
        f"{second} + {strength} / {displacement}",
        display.text(float(isolation.stiffness.sum()), "stiffness"),
    )
    yield "1", "ω = 2π / T₁, of the frame on K", f"2π / {inputs.period:.4f} s", f"{omega} rad/s"
    energy = display.text(isolation.cycle_energy(inputs.period), "energy")
    formula = "E = Σ 4 Q (D − D_y)" + " + π ω D² Σ c" * bool(isolation.dashpot)
    yield "1", formula, "in one cycle of the isolators", energy
    yield (
        "1",
        "ξᵢ = E s² / (2π m_e ω² D²)",
        f"{energy} × {share}² / (2π × {mass} × {omega}² × ({displacement})²)",
        f"{inputs.isolators_damping:.4f}",
    )
    total = sizing.damping + inputs.isolators_damping
    floor = ", at least 0.55" if sizing.reduction > reduction_factor(total) else ""
    numbers = f"√(10 / (5 + {100 * inputs.isolators_damping:.4g} + {100 * sizing.damping:.4g}))"
    yield "1", f"η = √(10 / (5 + 100 ξᵢ + 100 ξ)){floor}", numbers, eta
    elastic = display.text(inputs.elastic_ordinate, "acceleration")
    ordinate = display.text(sizing.ordinate, "acceleration")
    yield "1", "Sa = η Sa(T₁, 5 %)", f"{eta} × {elastic}", ordinate
    reached = inputs.isolator_share * sizing.ordinate / inputs.omega**2
    yield (
        "1",
        "s Sa / ω². D is the larger of the two directions'",
        f"{share} × {sa} / {omega}²",
        display.text(reached, "displacement"),
    )
    squares = 2 * sizing.damping * inputs.omega * inputs.effective_mass / size.c_linear
    yield (
        "2",
        "c_L = 2 ξ ω m_e / Σ f², where each f² is weighted by its c_L over this one",
        f"2 × {sizing.damping:.4g} × {omega} × {mass} / {significant(squares)}",
        display.text(size.c_linear, "linear coefficient"),
    )
    factor = abs(float(inputs.factors[sizing.governing] @ inputs.shares))
    stroke = display.text(size.stroke, "displacement")
    yield "3", "stroke = f Sa / ω²", f"{factor:.4f} × {sa} / {omega}²", stroke
    speed = display.text(size.v_max, "velocity")
    if inputs.storey_velocity is None:
        yield "3", "v_max = ω stroke", f"{omega} × {stroke}", speed
    else:
        yield "3", "v_max, from the histories of D-L", "", speed
