"""Benchmarks that print the tables of the docs."""
