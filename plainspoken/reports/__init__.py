"""Private: what is written in place of the cleaned file, to see, undo or count removals."""
