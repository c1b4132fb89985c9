"""Private: the small recurrent tagger whose scores the hybrid engine adds to the search."""
