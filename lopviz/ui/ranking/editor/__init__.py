"""Changing the data on show: the results editor, the weighting, and saving."""
