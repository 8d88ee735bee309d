"""The page that sets several designs beside the bare frame."""
