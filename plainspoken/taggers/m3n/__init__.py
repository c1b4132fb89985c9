"""The max-margin Markov network (M3N) of Wang, Ng and Sim (2014), section 3."""
