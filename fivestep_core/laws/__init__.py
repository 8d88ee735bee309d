"""Force laws, one in each file: how a force follows from a movement."""
