"""Private: adapters that other libraries find by entry point."""
