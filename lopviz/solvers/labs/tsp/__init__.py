"""Solvers for the travelling salesman problem."""

from lopviz.solvers.registry import Registry

SOLVERS = Registry(__name__, {"auto": "auto.Auto", "local-search": "local_search.LocalSearch"})
