"""What a user asks for: the options, the hazard levels and their records."""
