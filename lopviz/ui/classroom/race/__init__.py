"""The race: solvers side by side from one start, and over many seeds."""
