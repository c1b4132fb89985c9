"""Private: corpora, training and evaluation. Cleaning needs none of it."""
