"""Searches through infeasible choices of columns, with penalties."""

from lopviz.solvers.registry import Registry

SOLVERS = Registry(__name__, {"auto": "auto.Auto", "local-search": "one_flip.OneFlip"})
