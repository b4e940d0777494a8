"""Solvers for the linear ordering problem."""

from lopviz.solvers.registry import Entry, Registry

SOLVERS = Registry(
    __name__,
    {
        "auto": Entry("auto.Auto", "Automatic", teaching=False),
        "memetic": Entry("memetic.solver.Memetic", "Breeding orders"),
        "iterated-descent": Entry(
            "local_search.iterated_descent.IteratedDescent", "Improve and retry"
        ),
        "hill-climbing": Entry("local_search.hill_climbing.HillClimbing", "Hill climbing"),
        "rls": Entry("local_search.rls.Rls", "Random moves"),
        "rls-min-distance": Entry("local_search.rls_min_distance.RlsMinDistance", "Far jumps"),
        "rls-half": Entry("local_search.rls_half.RlsHalf", "Halfway jumps"),
        "two-candidate": Entry("local_search.two_candidate.TwoCandidate", "Better of two"),
        "annealing": Entry("local_search.annealing.Annealing", "Simulated annealing"),
        "sort": Entry("local_search.sort.Sort", "Sort and reverse"),
        "lds": Entry("lds.solver.Lds", "Tree search"),
        "lagrangian": Entry("lagrangian.solver.Lagrangian", "Lower bound"),
        "exact": Entry("exact.solver.Exact", "Full proof"),
    },
    takes_own=True,
)
