"""Judges the results of Step 5. Nothing here runs an analysis."""
