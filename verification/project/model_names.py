"""The three models of Step 5, by the names that the papers give them."""

from typing import Final

BARE: Final = "UND"  # the frame alone
LINEAR: Final = "D-L"  # with ideal linear dashpots
NONLINEAR: Final = "D-NL"  # with the real dampers, each in series with its spring

MODELS = (BARE, LINEAR, NONLINEAR)
