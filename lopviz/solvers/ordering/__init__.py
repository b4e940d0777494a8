"""Solvers for the linear ordering problem."""

from lopviz.solvers.registry import Entry, Registry

SOLVERS = Registry(
    __name__,
    {
        "auto": Entry("auto.Auto", "Automatic", teaching=False),
        "memetic": Entry("memetic.solver.Memetic", "Memetic search"),
        "iterated-descent": Entry(
            "local_search.iterated_descent.IteratedDescent", "Iterated descent"
        ),
        "hill-climbing": Entry("local_search.hill_climbing.HillClimbing", "Hill climbing"),
        "rls": Entry("local_search.rls.Rls", "Random local search"),
        "rls-min-distance": Entry(
            "local_search.rls_min_distance.RlsMinDistance", "Random, far jumps"
        ),
        "rls-half": Entry("local_search.rls_half.RlsHalf", "Random, halfway jumps"),
        "two-candidate": Entry("local_search.two_candidate.TwoCandidate", "Better of two moves"),
        "annealing": Entry("local_search.annealing.Annealing", "Simulated annealing"),
        "sort": Entry("local_search.sort.Sort", "Sort and reverse"),
        "lds": Entry("lds.solver.Lds", "Limited discrepancy search"),
        "lagrangian": Entry("lagrangian.solver.Lagrangian", "Lagrangian bound"),
        "exact": Entry("exact.solver.Exact", "Exact search"),
    },
)
