"""The frame as it is read: its data and its sections."""
