"""Private: training of the hybrid engine's network."""
