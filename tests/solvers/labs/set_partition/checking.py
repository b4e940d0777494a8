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


def highs(problem, seconds=60.0):
    """Give HiGHS's best cost, and whether it is proven."""
    model, count, ones = highspy.Highs(), len(problem.costs), np.ones(problem.rows)
    for option in (("output_flag", False), ("mip_rel_gap", 0.0), ("time_limit", seconds)):
        model.setOptionValue(*option)
    model.setOptionValue("presolve", "off")  # On wide matrices it takes longer than the search.
    model.addRows(problem.rows, ones, ones, 0, [], [], [])
    entries = len(problem.members)
    matrix = entries, problem.starts[:-1], problem.members, np.ones(entries)
    model.addCols(count, problem.costs, np.zeros(count), np.ones(count), *matrix)
    model.changeColsIntegrality(count, np.arange(count), np.ones(count, np.uint8))
    model.run()
    cost = model.getInfo().objective_function_value
    return round(cost, 4), model.getModelStatus() == highspy.HighsModelStatus.kOptimal
