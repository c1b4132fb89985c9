"""Private: subtitle formats."""
