"""Georgila's integer linear program (ILP) over a tagger's probabilities."""
