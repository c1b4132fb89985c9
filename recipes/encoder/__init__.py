"""The recipe for the bundled encoders."""
