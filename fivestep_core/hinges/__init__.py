"""From a section's strength or an assigned rule to the hinges of a frame."""
