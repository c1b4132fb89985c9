"""Private: the formats of speech research."""
