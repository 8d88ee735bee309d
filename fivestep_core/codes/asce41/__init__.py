"""ASCE 41's default hinges."""
