"""What the dampers of a schedule cost, by their catalogue."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

from verification.design.design import Design
from verification.step5.order.schedule import ScheduleLine


class OrderPrice(NamedTuple):
    """The price of the devices alone, without braces or fitting.

    Attributes:
        priced: The sum for the dampers that have a price.
        currency: The currency as the catalogue names it; empty if it names none.
        unpriced_dampers: The labels of the dampers that have no price.
    """

    priced: float
    currency: str
    unpriced_dampers: tuple[str, ...]

    @property
    def total(self) -> float | None:
        """The price of all the dampers; None if any has no price."""
        return None if self.unpriced_dampers else self.priced

    def to_dict(self) -> dict[str, Any]:
        """The entry in results.json."""
        labels = list(self.unpriced_dampers)
        return {"total": self.total, **self._asdict(), "unpriced_dampers": labels}


def order_price(design: Design, schedule: Sequence[ScheduleLine]) -> OrderPrice | None:
    """The price of the dampers; None if no damper has a price.

    A damper that the schedule leaves out has no price.
    """
    if not (lines := [line for line in schedule if line.line_price is not None]):
        return None
    priced = {label for line in lines for label in line.dampers}
    unpriced = tuple(damper.label for damper in design.dampers if damper.label not in priced)
    return OrderPrice(sum(line.line_price or 0.0 for line in lines), lines[0].currency, unpriced)


def price_text(amount: float, currency: str = "") -> str:
    """A price as text, such as "8,200 EUR" or "8,200.50".

    No digit that a catalogue gives is rounded away.
    """
    whole, _, fraction = f"{amount:,.6f}".rstrip("0").partition(".")
    return f"{whole}{f'.{fraction:0<2}' if fraction else ''} {currency}".strip()
