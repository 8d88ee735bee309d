"""A frame numbered for analysis: its mass, floors, storeys, columns and springs."""
