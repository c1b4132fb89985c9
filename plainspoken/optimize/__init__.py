"""Private: gradient descent with momentum, and MERT."""
