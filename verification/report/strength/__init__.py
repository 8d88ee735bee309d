"""What is shown of hinges and pushovers."""
