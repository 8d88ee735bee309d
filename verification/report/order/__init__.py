"""What is shown of the dampers to order."""
