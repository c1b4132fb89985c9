"""Private: training of the encoder, with PyTorch."""
