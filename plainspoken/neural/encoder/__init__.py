"""Private: the pretrained encoder of the default engine."""
