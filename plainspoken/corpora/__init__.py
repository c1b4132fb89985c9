"""Private: readers of annotated corpora, and alignment."""
