"""The proof for a sparse component: reduce it, and then prove its cores by turns."""

from collections import deque

from lopviz.solvers.ordering.exact.component import Component, Report, Reports, reported
from lopviz.solvers.ordering.exact.cycle_model import prove_core
from lopviz.solvers.ordering.exact.sparse_search import SparseSearch

_MAX_ACTIVE = 8


def prove_sparse(scc: Component, search: SparseSearch) -> Reports[None]:
    """Raise a component's bound to its cost, as far as its cores allow."""
    yield from reported("split", search.reduce())
    if (reduction := search.reduced) is None:
        return
    queued = deque(prove_core(core) for core in reduction.cores)
    while queued and not scc.proven:
        if scc.cost < reduction.cost:  # Another search has found a better order.
            yield from reported("split", reduction.offer(scc.order))
        reports = queued.popleft()
        if (report := next(reports, None)) is not None:
            queued.insert(_MAX_ACTIVE - 1, reports)
        work = reduction.lift()
        scc.raise_bound(reduction.bound)
        scc.nodes = sum(core.nodes for core in reduction.cores)
        scc.pool = sum(core.pool for core in reduction.cores)
        if report is not None:
            yield Report(report.phase, report.work + work)
