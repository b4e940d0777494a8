"""The proof and the search under way on one component, and how likely the proof is to end."""

from collections.abc import Callable
from enum import IntEnum
from functools import partial
from typing import NamedTuple

from lopviz.solvers.ordering.exact.component import Component, DenseComponent
from lopviz.solvers.ordering.exact.dense_search import search_dense
from lopviz.solvers.ordering.exact.methods import Method
from lopviz.solvers.ordering.exact.replica import Replica
from lopviz.solvers.ordering.exact.sparse_search import SparseSearch
from lopviz.solvers.ordering.exact.subproblem import Report, Reports
from lopviz.solvers.ordering.exact.workers import Workers
from lopviz.solvers.ordering.lagrangian.steps import Phase

_PAIR_GAP, _PREFIX_GAP, _HOPELESS_GAP = 8, 20, 30
"""Gaps in mean arc weights: what each kind of branching tends to close, and what none does."""
_NEARLY_MET = 0.02
_PROMPT_REDUCING, _REDUCING_PER_SEARCH = 600_000, 2
"""The search needs the cores too, so reductions come first. Long ones leave it a share."""
_FIRST_BOUND_PER_ARC = 1.5
"""The bound of a huge component cannot be judged before this much work."""
_QUICK_RISE = 0.05
"""A bound rises quickly while twice the work adds this share of itself, or of a smaller gap."""


class Prospect(IntEnum):
    """How likely a proof is to end."""

    HOPELESS = 0
    DOUBTFUL = 1
    GOOD = 2


class Context(NamedTuple):
    """What the work on every component of a problem uses."""

    method: Method
    seed: int
    workers: Workers
    seconds_left: Callable[[], float]
    """The time in which a search is to end, or infinity if it goes on for ever."""


class ComponentRun:
    """A component, which learns from the methods that work on copies of it."""

    def __init__(self, scc: Component, context: Context) -> None:
        self.scc, self._context = scc, context
        self.proof_copy = scc
        """It has the proof's nodes, its pool and its relaxation."""
        self._proof: Replica[Component] | None = None
        self._search: Replica[DenseComponent] | SparseSearch | None = None
        self._phase: Phase = "split"
        self._work = self._searched = self._improved_at = 0
        self._rising, self._noted_work, self._noted_bound = True, 0, 0
        self._threads = 1

    def start_proof(self) -> None:
        """Let the threads begin on it."""
        self._proof = Replica(self.scc, self._context.method, self._context.workers)

    @property
    def proof_ended(self) -> bool:
        """Whether the component is proven, or its method can do no more."""
        return self._proof is not None and (self._proof.ended or self.scc.proven)

    def prove(self, rivals: int) -> Reports[Report]:
        """Take a slice of the proof. Each time its work has doubled, see how the bound has done."""
        assert self._proof is not None
        scc = self.scc
        report = yield from self._proof.advance(rivals)
        self.proof_copy, self._work = self._proof.latest, self._work + report.work
        self._phase = self._phase if self._proof.ended else report.phase
        if self._work >= 2 * self._noted_work:
            wanted = _QUICK_RISE * min(scc.bound, scc.cost - scc.bound)
            self._rising = scc.bound - self._noted_bound > wanted
            self._noted_work, self._noted_bound = self._work, scc.bound
        return Report(self._phase, report.work)

    def search(self, rivals: int) -> Reports[int]:
        """Take a slice of the search, and give its work. The `rivals` share the threads, but for
        one that a proof with any prospect keeps busy."""
        spare = self._context.workers.threads - (self.prospect > Prospect.HOPELESS)
        self._threads = max(1, spare // rivals)
        scc, (_, seed, workers, seconds_left) = self.scc, self._context
        if self._search is None and isinstance(scc, DenseComponent):
            dense = partial(
                search_dense, seed=seed, threads=lambda: self._threads, seconds_left=seconds_left
            )
            self._search = Replica(scc, dense, workers)
        self._search = self._search or SparseSearch(scc, seed, workers, seconds_left)
        before = scc.cost
        report = yield from self._search.advance(rivals)
        self._searched += report.work
        self._improved_at = self._searched if scc.cost < before else self._improved_at
        return report.work

    def end_proof(self) -> None:
        """Let go of all that the proof holds."""
        if self._proof is not None:
            self._proof.close()
            self._proof = None

    def end_search(self) -> None:
        """Let go of all that the search holds."""
        if self._search is not None:
            self._search.close()
            self._search = None

    @property
    def on_trial(self) -> bool:
        """Whether it has had too little work to be judged."""
        return self._work < min(200_000 + 15 * self.scc.arcs, 600_000)

    @property
    def far_off(self) -> bool:
        """Whether the gap is neither nearly closed nor within the reach of branching."""
        scc = self.scc
        return scc.cost - scc.bound > max(_NEARLY_MET * scc.cost, _HOPELESS_GAP * scc.mean_weight)

    @property
    def prospect(self) -> Prospect:
        """The prospect of a proof, or at least doubtful while a first bound rises quickly."""
        proof_copy = self.proof_copy
        if proof_copy.reducing:
            urgent = self._work < _PROMPT_REDUCING + _REDUCING_PER_SEARCH * self._searched
            return Prospect.GOOD if urgent else Prospect.DOUBTFUL
        early = self.on_trial or self._work < _FIRST_BOUND_PER_ARC * proof_copy.arcs
        rising = proof_copy.nodes == 0 and (early or self._rising)
        least = Prospect.DOUBTFUL if rising else Prospect.HOPELESS
        return max(least, self._prospect_of_proof()) if proof_copy.within_reach else least

    def _prospect_of_proof(self) -> Prospect:
        """A component is on trial until it has to branch. Then its gap decides."""
        scc = self.scc
        gap = scc.cost - scc.bound
        converging = self.proof_copy.nodes == 0 and (self.on_trial or gap <= _NEARLY_MET * scc.cost)
        closable = _PREFIX_GAP if self._phase == "prefixes" else _PAIR_GAP
        if converging or gap <= closable * scc.mean_weight:
            # A proof cannot end before the search has, and is much quicker afterwards.
            sparse = isinstance(self._search, SparseSearch)
            improving = sparse and 3 * self._improved_at > 2 * self._searched
            return Prospect.DOUBTFUL if improving else Prospect.GOOD
        return Prospect.DOUBTFUL if gap <= _HOPELESS_GAP * scc.mean_weight else Prospect.HOPELESS
