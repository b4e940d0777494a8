"""`lopviz compare`: files × solvers × seeds, on this machine or on a cluster."""
