"""Runs the cases of Step 5."""
