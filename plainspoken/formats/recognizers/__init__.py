"""Private: speech recognizers' JSON."""
