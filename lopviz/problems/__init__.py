"""Immutable data: what a file says, and the problems that solvers take."""
