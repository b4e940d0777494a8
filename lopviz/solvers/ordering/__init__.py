"""Solvers for the linear ordering problem."""

from lopviz.solvers.registry import Registry

SOLVERS = Registry(
    __name__,
    {
        "auto": "auto.solver.Auto",
        "memetic": "memetic.solver.Memetic",
        "iterated-descent": "iterated_descent.IteratedDescent",
        "hill-climbing": "hill_climbing.HillClimbing",
        "rls": "rls.Rls",
        "rls-min-distance": "rls_min_distance.RlsMinDistance",
        "rls-half": "rls_half.RlsHalf",
        "two-candidate": "two_candidate.TwoCandidate",
        "annealing": "annealing.Annealing",
        "sort": "sort.Sort",
        "lds": "lds.solver.Lds",
        "lagrangian": "lagrangian.solver.Lagrangian",
        "exact": "exact.solver.Exact",
    },
)
