"""Private: from paths to written files, one at a time or many at once."""
