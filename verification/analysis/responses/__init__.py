"""What a history records, each response declared once, and its peaks over a set of records."""
