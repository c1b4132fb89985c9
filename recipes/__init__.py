"""Recipes that rebuild the bundled models from a folder of corpora."""
