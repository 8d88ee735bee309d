"""The formulas that size dampers and their braces."""
