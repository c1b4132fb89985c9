"""Private: the discriminative taggers and their features."""
