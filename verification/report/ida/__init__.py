"""What is shown of an incremental dynamic analysis."""
