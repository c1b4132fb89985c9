"""Private: plain text and Markdown."""
