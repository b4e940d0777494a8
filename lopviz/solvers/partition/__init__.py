"""Solvers for the sequential partition of a DAG."""

from lopviz.solvers.registry import Registry

SOLVERS = Registry(
    __name__,
    {
        "auto": "auto.Auto",
        "kernighan": "kernighan.Kernighan",
        "annealing": "annealing.Annealing",
        "tabu": "tabu.Tabu",
        "exact": "exact.Exact",
        "multilevel": "multilevel.solver.Multilevel",
    },
)
