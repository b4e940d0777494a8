"""All the optimal orders of a problem: the first by the tie rule, their number and their ranges."""
