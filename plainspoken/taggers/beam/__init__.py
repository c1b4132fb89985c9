"""The multi-pass beam-search decoder of Wang, Ng and Sim (2014), section 4."""
