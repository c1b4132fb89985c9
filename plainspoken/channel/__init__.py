"""Private: the noisy channel's submodels, decoder and speaker clusters."""
