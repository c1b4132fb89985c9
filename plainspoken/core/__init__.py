"""Private: speech and result types, errors, and the model store."""
