"""What is shown of a frame and its modes."""
