"""The strengths of a frame's members, and which strengths are not known."""
