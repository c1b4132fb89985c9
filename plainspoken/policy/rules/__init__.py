"""Private: the rules, a short function each. `table` names and orders them."""
