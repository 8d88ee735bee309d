"""The parts of OpenSees materials that several force laws share."""

from __future__ import annotations

from fivestep_core.laws.curves import FAR

# The arguments of one `uniaxialMaterial` command: its type, its tag and its values.
OpenSeesMaterial = tuple[str | int | float, ...]
NO_PINCHING_OR_DAMAGE = (1.0, 1.0, 0.0, 0.0, 0.0)


def failing_material(tag: int, material: int, most: float, least: float) -> OpenSeesMaterial:
    """A material that carries nothing once its strain has passed `most`, or minus `least`."""
    # MinMax would fail on a trial, and Newton's overshoots would then break sound hinges.
    # Fatigue fails only at the end of a step. Its fatigue itself is put out of reach.
    return ("Fatigue", tag, material, "-E0", FAR**2, "-min", -least, "-max", most)


def damper_integration(c: float, slack: float = 0.0) -> tuple[float, ...]:
    """The last arguments of a damper's material, whose coefficient is `c` and slack `slack`.

    After the slack come Dormand-Prince, relative and absolute tolerances, and the halvings allowed.
    """
    return (float(slack), 1, 1e-6, 1e-8 * float(c), 15)
