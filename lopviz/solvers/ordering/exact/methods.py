"""The ways to prove a component."""

from collections.abc import Callable

from lopviz.solvers.ordering.exact.component import Component, DenseComponent, Reports
from lopviz.solvers.ordering.exact.dense import prove_dense
from lopviz.solvers.ordering.exact.position_mip import prove_by_positions
from lopviz.solvers.ordering.exact.sparse_proof import prove_sparse
from lopviz.solvers.ordering.exact.sparse_search import SparseSearch
from lopviz.solvers.ordering.exact.subset_dp import MAX_TINY, prove_by_subsets
from lopviz.solvers.ordering.lagrangian.relaxation import MAX_ITEMS

ALWAYS_DENSE = 64
_DENSE_SHARE = 0.25
_MAX_PROGRAM_ARCS = 100_000
_MIN_POSITION_ITEMS = 5
"""A smaller component is not worth starting a process."""

Search = Callable[[], SparseSearch]
Method = Callable[[Component, Search], Reports[None]]
"""Raises a component's bound to its cost, or ends at once if the component is beyond it."""


def by_pairs(scc: Component, search: Search) -> Reports[None]:
    """Prove over pairs, in the way that suits the gap."""
    return prove_dense(scc)


def by_triangles(scc: Component, search: Search) -> Reports[None]:
    """Prove over pairs, with HiGHS on those that are not pegged.

    A large sparse component has few triangles, and its matrix might not fit in memory.
    """
    if scc.size > MAX_ITEMS and not isinstance(scc, DenseComponent):
        return by_cycles(scc, search)
    return prove_dense(scc, prefer_program=True)


def by_cycles(scc: Component, search: Search) -> Reports[None]:
    """Prove over arcs."""
    yield from prove_sparse(scc, search())


def by_positions(scc: Component, search: Search) -> Reports[None]:
    """Prove by the position MIP, and close any gap that its tolerances leave by other means."""
    if scc.size >= _MIN_POSITION_ITEMS and scc.arcs <= _MAX_PROGRAM_ARCS:
        yield from prove_by_positions(scc)
    if not scc.proven:
        yield from by_size_and_density(scc, search)


def by_density(scc: Component, search: Search) -> Reports[None]:
    """Choose for a component of a large sparse graph, which the reductions mostly shrink."""
    if scc.size <= MAX_TINY:
        return prove_by_subsets(scc)
    dense = scc.arcs >= _DENSE_SHARE * scc.size * (scc.size - 1) / 2
    dense |= isinstance(scc, DenseComponent) and scc.arcs > _MAX_PROGRAM_ARCS
    return (by_pairs if dense else by_cycles)(scc, search)


def by_size_and_density(scc: Component, search: Search) -> Reports[None]:
    """Choose likewise, but prove any small component over pairs, which compiles less."""
    return (by_pairs if MAX_TINY < scc.size <= ALWAYS_DENSE else by_density)(scc, search)
