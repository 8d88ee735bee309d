"""Steps 1 to 4 with their numbers put in, so that a checker can follow them by hand."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from fivestep_core.errors import number_ranges
from fivestep_core.sizing.direct import MAGNIFICATION_LINES, DamperSize, reduction_factor
from fivestep_core.sizing.energy import cycle_energy_factor
from fivestep_core.sizing.isolated import IsolatedInputs
from interop.display import Display, significant
from verification.design.design import Design, DirectionDesign
from verification.report.page.document import Heading, ReportBlock, ReportTable, Text
from verification.report.sizing.isolated_steps import INTRODUCTION, isolated_steps

_Row = tuple[str, str, str, str]


def _step_1(one: DirectionDesign, display: Display) -> Iterator[_Row]:
    sizing, inputs = one.sizing, one.sizing.inputs
    total = sizing.damping + inputs.counted_inherent
    floor = ", at least 0.55" if sizing.reduction > reduction_factor(total) else ""
    eta = f"{sizing.reduction:.4f}"
    yield "1", f"η = √(10 / (5 + 100 ξ)){floor}", f"√(10 / (5 + {100 * total:.4g}))", eta
    elastic = display.text(inputs.elastic_ordinate, "acceleration")
    yield (
        "1",
        "Sa = η Sa(T₁, 5 %)",
        f"{eta} × {elastic}",
        display.text(sizing.ordinate, "acceleration"),
    )


def _step_2(one: DirectionDesign, display: Display) -> Iterator[_Row]:
    sizing, inputs = one.sizing, one.sizing.inputs
    omega = significant(inputs.omega)
    own = inputs.factors[sizing.governing]
    yield "2", "ω = 2π / T₁", f"2π / {inputs.period:.4f} s", f"{omega} rad/s"
    top = (
        f"{sizing.damping:.4g} × {omega} × {display.text(inputs.mass, 'mass')} × "
        f"{len(inputs.masses) + 1}"
    )
    beside = inputs.factors[:, np.flatnonzero(own)[0]]
    beside = beside[beside > 0]
    c_linear = one.size.c_linear
    squares = float(beside @ beside)
    result = display.text(c_linear, "linear coefficient")
    needed = sizing.damping * inputs.omega * inputs.mass * (len(inputs.masses) + 1)
    if inputs.by_energy:
        numbers = (
            f"{display.number(inputs.storey_coefficient(sizing.damping), 'linear coefficient')} / "
            f"{significant(inputs.storey_coefficient(sizing.damping) / c_linear)}"
        )
        yield "2", "c_L = (2 ξ ω Σ m φ² / Σ Δφ²) / (n cos²θ), by energy", numbers, result
    elif abs(needed / (c_linear * squares) - 1) > 1e-6:
        formula = "c_L = ξ ω m (N + 1) / n_eq, where n_eq weights all dampers by c_L and stroke²"
        yield "2", formula, f"{top} / {significant(needed / c_linear)}", result
    elif np.ptp(beside) < 1e-9:
        formula = "c_L = ξ ω m (N + 1) / (n cos²θ)"
        yield "2", formula, f"{top} / ({len(beside)} × {beside[0]:.4f}²)", result
    else:
        yield "2", "c_L = ξ ω m (N + 1) / Σ cos²θ", f"{top} / {significant(squares)}", result


def _step_3(design: Design, one: DirectionDesign, display: Display) -> Iterator[_Row]:
    sizing, inputs, size = one.sizing, one.sizing.inputs, one.size
    n = len(inputs.masses)
    share = significant(inputs.shares.max())
    omega = significant(inputs.omega)
    if inputs.by_energy or one.profile == "mode":
        scale = "Σ m φ / Σ m φ²" if inputs.by_energy else "m / Σ m φ"
        yield "3", f"s = Δφ {scale}", "the storey that drifts most", share
    elif one.profile == "A":
        yield (
            "3",
            "s = 12 N / (2 + 5N + 5N²), profile A",
            f"12 × {n} / {2 + 5 * n + 5 * n * n}",
            share,
        )
    else:
        yield "3", "s = 2 / (N + 1), profile B", f"2 / {n + 1}", share
    options = design.project.design
    factor = significant(inputs.magnification)
    if inputs.storey_velocity is None and inputs.magnification == 1:
        yield "3", "M = 1", "not applied" if inputs.period > 0.5 else "T₁ is at most 0.5 s", factor
    elif inputs.storey_velocity is None:
        slope, start = options.magnification_fit or MAGNIFICATION_LINES[options.magnification]
        yield "3", f"M = {slope} T₁ + {start}", f"{slope} × {inputs.period:.4f} + {start}", factor
    length = "m" if display.system == "si" else "in"
    sa = f"{display.number(sizing.ordinate, 'velocity')} {length}/s²"
    cos = f"{inputs.factors[sizing.governing].sum():.4f}"
    stroke = display.text(size.stroke, "displacement")
    speed = display.text(size.v_max, "velocity")
    yield "3", "stroke = s Sa cos θ / ω²", f"{share} × {sa} × {cos} / {omega}²", stroke
    if inputs.storey_velocity is None:
        yield "3", "v_max = M s Sa cos θ / ω", f"{factor} × {share} × {sa} × {cos} / {omega}", speed
    else:
        numbers = f"{display.text(inputs.storey_velocity, 'velocity')} × {cos}"
        yield "3", "v_max, from the histories of D-L", numbers, speed


def _oil_damper(size: DamperSize, force: float, ratio: float, display: Display) -> Iterator[_Row]:
    """Step 4 with this relief force, in N, and this relief ratio."""
    c = display.number(size.c_nonlinear, "linear coefficient")
    speed, relief = display.number(size.v_max, "velocity"), display.number(force, "force")
    share = min(force / (size.c_nonlinear * size.v_max), 1.0)
    yield "4", "r = F_r / (c v_max), at most 1", f"{relief} / ({c} × {speed})", f"{share:.4f}"
    yield (
        "4",
        "c = c_L / (p + (1 − p) (2 / π) (asin r + r √(1 − r²))), by equal energy",
        f"{display.number(size.c_linear, 'linear coefficient')} / "
        f"{size.c_linear / size.c_nonlinear:.4f}, with p = {ratio:g}",
        display.text(size.c_nonlinear, "linear coefficient"),
    )
    numbers = f"{c} × {speed} × ({share:.4f} + {ratio:g} × {1 - share:.4f})"
    yield "4", "F = c v_max (r + p (1 − r))", numbers, display.text(size.force, "force")


def _step_4(one: DirectionDesign, display: Display) -> Iterator[_Row]:
    size = one.size
    c_linear = display.number(size.c_linear, "linear coefficient")
    speed = display.number(size.v_max, "velocity")
    c = (size.c_nonlinear, "coefficient", 4, size.alpha)
    power = f"{1 - size.alpha:.3g}"
    if size.relief_force is not None and size.relief_ratio is not None:
        yield from _oil_damper(size, size.relief_force, size.relief_ratio, display)
    elif one.sizing.inputs.by_energy:
        numbers = f"{c_linear} × (π / {cycle_energy_factor(size.alpha):.4f}) × {speed}^{power}"
        yield "4", "c_NL = c_L (π / λ) v_max^(1 − α)", numbers, display.text(*c)
    else:
        numbers = f"{c_linear} × (0.8 × {speed})^{power}"
        yield "4", "c_NL = c_L (0.8 v_max)^(1 − α)", numbers, display.text(*c)
    if size.relief_force is None:
        numbers = f"{display.number(*c)} × {speed}^{size.alpha:g}"
        yield "4", "F = c_NL v_max^α", numbers, display.text(size.force, "force")
    numbers = f"10 × {c_linear} × {significant(one.sizing.inputs.omega)}"
    yield "4", "k ≥ 10 c_L ω", numbers, display.text(size.k_axial_min, "stiffness")


def sizing_blocks(design: Design, one: DirectionDesign, display: Display) -> Iterator[ReportBlock]:
    """Each formula of one direction, with its numbers and its result."""
    label = design.dampers[one.acting[one.sizing.governing]].label
    yield Heading(f"Along {one.direction}", 3)
    if (factor := design.project.design.displacement_factor) is not None:
        yield Text(f"The displacement factor, {factor:g}, stands in place of cos θ.")
    if one.given:
        yield Text(
            "The dampers are given. The steps, worked backwards from them, give an added "
            f"damping ratio of {one.sizing.damping:.1%}; that ratio is used for D-L and the "
            "predictions."
        )
    storeys, inputs = design.structure.storeys, one.sizing.inputs
    if (isolation := design.structure.isolation) and isinstance(inputs, IsolatedInputs):
        if one.direction == next(iter(design.directions)):
            yield Text(INTRODUCTION)
        rows = list(isolated_steps(isolation, one.sizing, inputs, display))
    else:
        rows = [*_step_1(one, display), *_step_2(one, display), *_step_3(design, one, display)]
    rows += _step_4(one, display)
    if not isolation and len(counted := range(1, len(storeys) + 1)[storeys.counted]) < len(storeys):
        yield Text(f"N and m are those of storey {number_ranges(counted)}, with any mass above.")
    caption = f"For damper “{label}”, which has the largest force."
    yield ReportTable(["Step", "Formula", "Numbers", "Result"], rows, caption, labels=3)
