"""Private: the way from text to cleaned text."""
