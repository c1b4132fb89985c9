"""Private: gradient descent with momentum, MERT, and calibration."""
