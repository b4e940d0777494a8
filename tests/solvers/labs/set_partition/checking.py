"""Judges of set partitioning that share no code with the solvers."""

import highspy
import numpy as np


def columns_of(problem):
    members, starts = problem.members.tolist(), problem.starts.tolist()
    return [members[starts[j] : starts[j + 1]] for j in range(len(problem.costs))]


def penalised(problem, chosen, weights):
    """Give the cost with the penalty, and whether every row is covered once."""
    covers, cost = [0] * problem.rows, 0
    for column in np.flatnonzero(chosen):
        cost += problem.costs[column]
        for row in problem.members[problem.starts[column] : problem.starts[column + 1]]:
            covers[row] += 1
    penalty = sum(weight * abs(count - 1) for weight, count in zip(weights, covers, strict=True))
    return cost + penalty, all(count == 1 for count in covers)


def checked_cost(problem, chosen):
    cost, feasible = penalised(problem, chosen, [0] * problem.rows)
    assert feasible
    return cost


def brute_force(problem):
    """Give the least cost of a partition, or None, by building every set of disjoint columns."""
    least = {frozenset(): 0}
    for rows, cost in zip(columns_of(problem), problem.costs, strict=True):
        for covered, spent in list(least.items()):
            if covered.isdisjoint(rows):
                union = covered.union(rows)
                least[union] = min(least.get(union, np.inf), spent + cost)
    return least.get(frozenset(range(problem.rows)))


def highs(problem, seconds=60.0, known=np.inf):
    """Give HiGHS's optimum, or None if it proves none in time.

    With the cost of a `known` solution, columns are left out that by HiGHS's own linear
    relaxation can only be in dearer ones.
    """
    model, count, ones = highspy.Highs(), len(problem.costs), np.ones(problem.rows)
    model.setOptionValue("output_flag", False)
    model.setOptionValue("mip_rel_gap", 0.0)
    model.setOptionValue("presolve", "off")  # On wide matrices it takes longer than the search.
    model.addRows(problem.rows, ones, ones, 0, [], [], [])
    entries = len(problem.members)
    matrix = entries, problem.starts[:-1], problem.members, np.ones(entries)
    model.addCols(count, problem.costs, np.zeros(count), np.full(count, np.inf), *matrix)
    model.run()
    gap = known - model.getInfo().objective_function_value
    useless = np.flatnonzero(np.array(model.getSolution().col_dual) > gap + 1e-4)
    model.deleteCols(len(useless), useless)
    count -= len(useless)
    model.changeColsIntegrality(count, np.arange(count), np.ones(count, np.uint8))
    model.setOptionValue("time_limit", seconds)
    model.run()
    proven = model.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return round(model.getInfo().objective_function_value, 4) if proven else None
