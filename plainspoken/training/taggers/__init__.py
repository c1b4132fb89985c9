"""Private: the training of the taggers, a module for each paper and for each part that they share."""
