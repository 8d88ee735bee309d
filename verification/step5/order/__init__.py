"""The dampers to order: their ratings, their braces and the forces that they add."""
