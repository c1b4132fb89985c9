"""Private: from labels to removals, and from removals to edits."""
