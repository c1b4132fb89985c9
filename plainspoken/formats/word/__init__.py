"""Private: Word files."""
