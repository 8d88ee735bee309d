"""What is shown of a tuning."""
