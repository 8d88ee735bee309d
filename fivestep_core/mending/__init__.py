"""Finds the faults of a frame, mends those that are certain and names the rest."""
