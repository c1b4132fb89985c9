"""Private: the discriminative taggers, a folder for each paper. They share `features/` and the chain decoder."""
