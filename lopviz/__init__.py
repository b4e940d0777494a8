"""Rank by the fewest upsets, and cut a DAG into ordered blocks at the least cost."""
