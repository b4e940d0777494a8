"""Solvers for the sequential partition of a DAG."""

from lopviz.solvers.registry import Entry, Registry

SOLVERS = Registry(
    __name__,
    {
        "auto": Entry("auto.Auto", "Automatic", teaching=False),
        "kernighan": Entry("kernighan.Kernighan", "Cut one order"),
        "annealing": Entry("local_search.annealing.Annealing", "Simulated annealing"),
        "tabu": Entry("local_search.tabu.Tabu", "Tabu search"),
        "exact": Entry("exact.solver.Exact", "Exact search"),
        "multilevel": Entry("multilevel.solver.Multilevel", "Merge and cut"),
    },
)
