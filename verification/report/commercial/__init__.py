"""What is shown of another program's load cases and results."""
