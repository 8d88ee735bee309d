"""A structure seen as a building: its axes, towers, bays and layout of dampers."""
