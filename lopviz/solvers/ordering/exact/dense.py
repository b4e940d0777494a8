"""The proof for a dense part: relax, peg, and hand the pairs that are left to HiGHS."""

from typing import NamedTuple

import numpy as np

from lopviz.problems.arrays import Ints
from lopviz.solvers.ordering.exact.branching import BranchAndCut
from lopviz.solvers.ordering.exact.part import Part, Report, Reports, reported
from lopviz.solvers.ordering.exact.triangle_model import TriangleModel
from lopviz.solvers.ordering.lagrangian.proximal import Proximal
from lopviz.solvers.ordering.lagrangian.relaxation import Relaxation
from lopviz.solvers.ordering.lagrangian.repair import repaired

_MAX_PROGRAM_PAIRS = 1_500
"""Beyond this a single pivot or factorisation takes too long, and sweeps are quicker anyway."""
_ROOT_ROUNDS, _NODE_ROUNDS = 400, 30


class _Case(NamedTuple):
    """The orders that keep some pegged pairs."""

    bound: int
    proximal: Proximal


def prove_dense(part: Part) -> Reports[None]:
    """Raise a part's bound until it meets the cost."""
    items = part.order
    root = Proximal(Relaxation(part.graph.matrix(items)))
    root.relaxation.solve()
    part.relaxation = root.relaxation, items
    yield from _ascend(part, root, items, None)
    cases = [_Case(part.bound, Proximal(root.relaxation.copy(), root.centre))]
    while cases and not part.proven:
        case = cases.pop()
        ceiling = min((other.bound for other in cases), default=part.cost)
        if case.bound < part.cost:
            cases += yield from _work_on(part, case, items, ceiling)
        part.raise_bound(min((other.bound for other in cases), default=part.cost))


def _ascend(part: Part, proximal: Proximal, items: Ints, ceiling: int | None) -> Reports[None]:
    """Run rounds until the bound closes the case or levels off. The root has no `ceiling`."""
    relaxation, at_root = proximal.relaxation, ceiling is None
    values: list[float] = []
    for done in range(_ROOT_ROUNDS if at_root else _NODE_ROUNDS):
        moves = min(4 + done, 30) if at_root else 15
        for work in proximal.run_round(moves):
            part.raise_bound(
                relaxation.bound if ceiling is None else min(ceiling, relaxation.bound)
            )
            part.pool, part.step_size = len(relaxation.keys), proximal.pace
            yield Report("multipliers" if at_root else "branch", work)
        if done % 4 == 3 or relaxation.bound >= part.cost:
            order, cost = repaired(relaxation.net, proximal.centre, part.size)
            part.offer(items[order], cost)
            if at_root and part.cost - relaxation.value < np.abs(relaxation.reduced).max():
                yield from reported("peg", relaxation.peg(part.cost + part.tie_margin))
        values.append(max([relaxation.value, *values[-1:]]))
        gap = part.cost - values[-1]
        if relaxation.bound >= part.cost or part.proven:
            return
        window, share = (8, 0.02) if at_root else (2, 0.15)
        if len(values) > window and values[-1] - values[-1 - window] < share * gap:
            if not at_root or values[-1] > 0:
                return


def _work_on(part: Part, case: _Case, items: Ints, ceiling: int) -> Reports[list[_Case]]:
    """Close a case, or give the two that it splits into."""
    proximal, relaxation = case.proximal, case.proximal.relaxation
    yield from _ascend(part, proximal, items, ceiling)
    for _ in range(2):
        if relaxation.bound >= part.cost or relaxation.contradictory:
            return []
        yield from reported("branch", relaxation.peg(part.cost - 1))
        relaxation.solve()
    if relaxation.bound >= part.cost or relaxation.contradictory:
        return []
    free = relaxation.free_pairs()
    if len(free) <= _MAX_PROGRAM_PAIRS:
        model = TriangleModel(part, relaxation, items)
        yield from BranchAndCut(part, model.program, model, ceiling).run()
        return []
    x = proximal.centre.reshape(-1)[free]
    sizes = np.abs(relaxation.net.reshape(-1)[free]) + part.mean_weight
    one, other = divmod(int(free[np.argmax(sizes * (x * (1 - x) + 1e-6))]), part.size)
    part.nodes += 2
    children = []
    for upper, lower in ((other, one), (one, other)):
        child = relaxation.copy()
        child.put_above(upper, lower)
        children.append(_Case(max(case.bound, relaxation.bound), Proximal(child, proximal.centre)))
    return children
