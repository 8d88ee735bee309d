"""The isolators of a structure, as both engines see them."""
