"""What is shown of Steps 1 to 4."""
