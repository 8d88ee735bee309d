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
