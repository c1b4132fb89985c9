"""Private: the small network of the hybrid engine."""
