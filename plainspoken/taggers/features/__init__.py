"""What the taggers see: words as columns of integers, and the templates that turn those into features."""
