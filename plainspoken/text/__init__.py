"""Private: tokens, languages, protections and rendering."""
