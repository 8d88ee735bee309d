"""Finished verifications as the means to choose a design: side by side, and for a loss study."""
