"""Private: counting and tuning of the noisy channel."""
