"""A population search with managed diversity."""
