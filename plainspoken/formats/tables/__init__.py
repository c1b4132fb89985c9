"""Private: a record a row."""
