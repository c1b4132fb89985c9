"""Private: metrics and reports."""
