"""The Landscape page: local optima of a ranking, and their basins."""
