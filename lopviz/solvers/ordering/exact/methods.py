"""The ways to prove a component."""

from collections.abc import Callable

from lopviz.solvers.ordering.exact.component import Component, DenseComponent
from lopviz.solvers.ordering.exact.dense import prove_dense
from lopviz.solvers.ordering.exact.position_mip import prove_by_positions
from lopviz.solvers.ordering.exact.sparse_proof import prove_sparse
from lopviz.solvers.ordering.exact.subproblem import Reports
from lopviz.solvers.ordering.exact.subset_dp import MAX_TINY, prove_by_subsets
from lopviz.solvers.ordering.lagrangian.relaxation import MAX_ITEMS

ALWAYS_DENSE = 64
_DENSE_SHARE = 0.25
_MAX_PROGRAM_ARCS = 100_000
_MIN_POSITION_ITEMS = 5
"""A smaller component is not worth starting a process."""

Method = Callable[[Component], Reports[None]]
"""Raises a component's bound to its cost, or ends at once if the component is beyond it."""


def by_pairs(scc: Component) -> Reports[None]:
    """Prove over pairs, in the way that suits the gap."""
    return prove_dense(scc)


def by_triangles(scc: Component) -> Reports[None]:
    """Prove over pairs, with HiGHS on those that are not pegged.

    A large sparse component has few triangles, and its matrix might not fit in memory.
    """
    if scc.size > MAX_ITEMS and not isinstance(scc, DenseComponent):
        return by_cycles(scc)
    return prove_dense(scc, prefer_program=True)


def by_cycles(scc: Component) -> Reports[None]:
    """Prove over arcs."""
    return prove_sparse(scc)


def by_positions(scc: Component) -> Reports[None]:
    """Prove by the position MIP, and close any gap that its tolerances leave by other means."""
    if scc.size >= _MIN_POSITION_ITEMS and scc.arcs <= _MAX_PROGRAM_ARCS:
        yield from prove_by_positions(scc)
    if not scc.proven:
        yield from by_size_and_density(scc)


def by_density(scc: Component) -> Reports[None]:
    """Choose for a component of a large sparse graph, which the reductions mostly shrink."""
    if scc.size <= MAX_TINY:
        return prove_by_subsets(scc)
    return (by_cycles if has_few_arcs(scc) else by_pairs)(scc)


def has_few_arcs(scc: Component) -> bool:
    """Tell whether a component's cycles are better followed along its arcs than in a matrix."""
    too_many = isinstance(scc, DenseComponent) and scc.arcs > _MAX_PROGRAM_ARCS
    return scc.arcs < _DENSE_SHARE * scc.size * (scc.size - 1) / 2 and not too_many


def by_size_and_density(scc: Component) -> Reports[None]:
    """Choose likewise, but prove any small component over pairs, which compiles less."""
    return (by_pairs if MAX_TINY < scc.size <= ALWAYS_DENSE else by_density)(scc)
