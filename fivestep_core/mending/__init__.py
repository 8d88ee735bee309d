"""Finds the faults of a frame, corrects those that are certain and reports the rest."""
