"""What can be said about a solution once a solver has given it."""
