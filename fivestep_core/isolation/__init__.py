"""A building on isolators: its bearings, its isolation level and their effective properties."""
