"""Private: one module for each transcript format."""
