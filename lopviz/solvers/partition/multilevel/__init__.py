"""The multilevel method: coarsen without cycles, refine on the way back, repeat and recombine."""
