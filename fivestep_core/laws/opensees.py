"""The parts of OpenSees materials that several force laws share."""

from __future__ import annotations

from fivestep_core.laws.curves import FAR

# The arguments of one `uniaxialMaterial` command: its type, its tag and its values.
OpenSeesMaterial = tuple[str | int | float, ...]
NO_PINCHING_OR_DAMAGE = (1.0, 1.0, 0.0, 0.0, 0.0)
_TANGENT_SHARE = 0.75  # of a damper's k: the stiffness that OpenSees iterates with
_LOCKED = 1e30  # N s/m


def failing_material(tag: int, material: int, most: float, least: float) -> OpenSeesMaterial:
    """A material that carries nothing once its strain has passed `most`, or minus `least`."""
    # MinMax would fail on a trial, and Newton's overshoots would then break sound hinges.
    # Fatigue fails only at the end of a step. Its fatigue itself is put out of reach.
    return ("Fatigue", tag, material, "-E0", FAR**2, "-min", -least, "-max", most)


def damper_integration(c: float) -> tuple[float, ...]:
    """The last arguments of the material of a damper whose coefficient is `c`.

    They are no gap, Dormand-Prince, relative and absolute tolerances, and the halvings allowed.
    """
    return (0.0, 1, 1e-6, 1e-8 * float(c), 15)


def damper_tangent(tag: int, damper_tag: int, k: float) -> OpenSeesMaterial:
    """A damper's material reports no stiffness. This gives the solver one, and adds no force."""
    return ("Penalty", tag, damper_tag, _TANGENT_SHARE * float(k), "-noStress")


def tcl_tangent(first_tag: int, k: float, c: float, at_rest: str | None) -> list[OpenSeesMaterial]:
    """Two materials that act beside a damper's own, since the OpenSees executable has no Penalty.

    A spring gives the solver its stiffness. A locked damper of the opposite sign, which reports
    none, cancels the spring's force. `at_rest` is Tcl that gives any stroke which the link has
    when it is put in.
    """
    tangent = _TANGENT_SHARE * float(k)
    spring: OpenSeesMaterial = ("Elastic", first_tag, tangent)
    if at_rest is not None:
        spring = ("ElasticPP", first_tag, tangent, _LOCKED, -_LOCKED, at_rest)
    locked = (-tangent, _LOCKED, 1.0, *damper_integration(c))
    return [spring, ("ViscousDamper", first_tag + 1, *locked)]
