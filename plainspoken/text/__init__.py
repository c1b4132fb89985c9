"""Private: tokens, word lists and language detection."""
