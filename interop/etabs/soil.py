"""The soil springs of lines and areas: named properties, or in version 9 plain values."""

from __future__ import annotations

from typing import Literal

from fivestep_core.frame.model import NOTHING, Six
from interop.csi.ledger import Ledger
from interop.csi.objects import LOCAL_DOFS, OneWay, Sense
from interop.csi.tables import CsiRow, Tables

_OLD_KEYS = {f"springk{axis}": f"u{axis}" for axis in "123"}
_SENSES: dict[str, Sense] = {"compressiononly": "compression", "tensiononly": "tension"}
_ONE_WAY = (
    "The soil springs of {} act one way. They are in compression when the object moves against "
    "its local axis, as when a slab settles."
)


class SoilSprings:
    """The springs that lines, or areas, are assigned."""

    def __init__(self, kind: Literal["line", "area"], tables: Tables, ledger: Ledger) -> None:
        self._rows = tables.merged(f"{kind}SPRING")
        self._dimensions = 1 if kind == "line" else 2
        self._ledger = ledger

    def of(self, assigned: CsiRow, label: str) -> tuple[Six, OneWay]:
        """The soil stiffness in the object's local axes, per m or m2, and any one-way action."""
        if assigned.word("SpringProp", "None") != "none":
            row = self._rows[assigned.known("SpringProp", self._rows, "spring")]
            row.insist()
        elif any(map(assigned.text, _OLD_KEYS)):
            row = assigned.renamed(_OLD_KEYS, only=True)
        else:
            return NOTHING, ()
        stiffness = tuple(
            row.size(dof, 0.0, 1, (-1 if dof[0] == "U" else 1) - self._dimensions)
            for dof in LOCAL_DOFS
        )
        options = {key: row.word(key) for key in row.cells if "nonlinear" in key}
        only = []
        for dof in range(3):
            if options.get(key := f"nonlinearopt{dof + 1}") in _SENSES:
                sense = _SENSES[options.pop(key)]
                only += [(dof, sense)] if stiffness[dof] else []
        if only:
            self._ledger.add("assumed", _ONE_WAY, label)
        if any("only" in word or "plastic" in word for word in options.values()):
            text = (
                "The soil springs of {} have a nonlinear option that is not read, and are linear."
            )
            self._ledger.add("warning", text, label, "yielding")
        text = "The soil springs of {} are lumped at the nodes of the mesh."
        self._ledger.add("approximated", text, label)
        return stiffness, tuple(only)
