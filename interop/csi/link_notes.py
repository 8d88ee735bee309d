"""Tells the user what the written links do to the model, and how they differ from the schedule."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

from fivestep_core.errors import listed
from fivestep_core.ledger import Note
from interop.csi.additions import AddedLink
from interop.csi.link_changes import LinkPlan
from interop.csi.links import OIL_DAMPER_KEYS
from interop.csi.tables import FileUnits
from interop.display import significant


def _on_linear_cases(links: Sequence[AddedLink], units: FileUnits) -> Iterator[str]:
    values = [link.effective_damping / units.factor(1, -1) for link in links]
    span = " to ".join(dict.fromkeys(significant(pick(values)) for pick in (min, max)))
    yield (
        f"The links that get a damper have an effective damping of {span} "
        f"{units.force}·s/{units.length.lower()}: that of the equivalent linear damper at the "
        "design level. The program adds it in your own response-spectrum and linear history cases, "
        "so their forces and drifts fall. Set it to 0 if those cases must not count the dampers. "
        "No effective stiffness is added, so your periods and linear static cases do not change."
    )
    if not all(link.damper.law.is_rigid for link in links):
        yield (
            "A link's stiffness is that of the device and its brace in series, or on a chevron "
            "of the device alone. It acts only in nonlinear cases. Do not add an extender or a "
            "brace to it."
        )


def _on_gains(links: Sequence[AddedLink], units: FileUnits) -> Iterator[str]:
    groups: dict[str, list[str]] = {}
    for damper in (link.damper for link in links if link.damper.gain != 1):
        law, line = damper.law, damper.line_law
        device_c, link_c = (significant(own.c / units.factor(1, -law.alpha)) for own in (law, line))
        text = (
            f"c = {link_c} in place of the device's {device_c} "
            f"{units.force}·(s/{units.length.lower()})^{law.alpha:g}, for a gain of "
            f"{damper.gain:.4g}"
        )
        groups.setdefault(text, []).append(damper.label)
    if groups:
        each = "; ".join(
            f"{listed(labels, len(labels))}: {text}" for text, labels in groups.items()
        )
        yield (
            "Some links are equivalent diagonals, so their c is not the schedule's. A link has the "
            "device's c times gain^(1 + alpha), and its k times gain^2. Its force is the device's "
            f"times the gain, and its stroke the device's over the gain. Damper {each}."
        )


def link_notes(plan: LinkPlan, names: Mapping[str, str], units: FileUnits) -> list[Note]:
    """The notes on the links of a written model, with numbers in its own `units`.

    `names` has the name of the link of each damper that acts along axis 1, by the damper's label.
    """
    changes = plan.changes
    sized = [*plan.added, *(c.new for c in changes if c.new and c.c_ratio is None)]
    texts = list(_on_linear_cases(sized, units)) if sized else []
    if scaled := [change.own.label for change in changes if change.c_ratio is not None]:
        texts.append(
            f"Your damper {listed(scaled)} has another c here. Its effective damping changes in "
            "proportion, and with it any response-spectrum or linear history case."
        )
    if off := [change.own.label for change in changes if change.new is None]:
        texts.append(
            f"Your damper {listed(off)} is not part of this design. Its link stays, with no "
            "damping."
        )
    if renamed := [f'"{label}" is "{name}"' for label, name in names.items() if name != label]:
        texts.append(f"Some links do not have their dampers' names: {', '.join(renamed)}.")
    texts += _on_gains(plan.written, units)
    oil = [link.damper.label for link in plan.written if link.damper.relief_force]
    doubts = [Note("warning", OIL_DAMPER_KEYS.replace("{}", listed(oil)))] if oil else []
    return [*doubts, *(Note("remark", text) for text in texts)]
