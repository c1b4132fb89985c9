"""Private: n-gram language models."""
