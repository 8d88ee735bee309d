"""Prices as makers quote them: with a currency in the header or the cell, or not at all."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import NamedTuple

from fivestep_core.errors import InputError
from interop.numbers import parse_number, tidy

_SIGNS = "€$£¥₹₺₩₽₪"
CURRENCY = rf"(?:[A-Za-z]{{0,3}}[{_SIGNS}]|[A-Z]{{3}}|(?i:euros?|eur|usd|gbp|chf|dollars?))"
_PRICE = re.compile(rf"({CURRENCY})? ?(\d[\d.,' ]*?(?:[eE][-+]?\d+)?)(?:[.,]-+)? ?({CURRENCY})?")
_CODES = {"€": "EUR", "EURO": "EUR", "EUROS": "EUR", "£": "GBP", "US$": "USD", "₹": "INR"}
_CODES |= {"₺": "TRY", "₩": "KRW", "₽": "RUB", "₪": "ILS", "DOLLAR": "$", "DOLLARS": "$"}
# A sign that several currencies share.
_SHARED_SIGNS = {"$": {"USD", "CAD", "AUD", "NZD", "MXN", "CLP"}, "¥": {"JPY", "CNY", "RMB"}}


class Price(NamedTuple):
    """An amount, and its currency as a code such as "EUR"; "" if none is named."""

    amount: float
    currency: str


def parse_price(text: str, header_unit: str, marks: frozenset[str]) -> Price:
    """A cell such as "8200", "$8,200" or "8.200 €". A currency in the cell overrules the header's.

    `marks` are the decimal marks of the table's other numbers.
    """
    if not (parts := _PRICE.fullmatch(tidy(text)[:60])):
        raise InputError(f'"{text[:40]}" is not a price.')
    currency = parts[1] or parts[3] or header_unit.strip("-")
    currency = currency.upper() if currency.isalpha() and len(currency) == 3 else currency
    currency = _CODES.get(currency.upper(), currency)
    is_whole_units = len(currency) == 3 or currency in _SHARED_SIGNS  # and not "k€"
    if is_whole_units and re.fullmatch(r"[1-9]\d{0,2}[.,]\d{3}", parts[2]):
        return Price(float(re.sub(r"\D", "", parts[2])), currency)  # money has no third decimal
    return Price(parse_number(parts[2], marks), currency)


def currencies_of(prices: Iterable[Price]) -> list[str]:
    """The distinct currencies that these prices name."""
    named = {price.currency for price in prices} - {""}
    return sorted(name for name in named if not named & _SHARED_SIGNS.get(name, set()))
