"""What is proven about a cost, and where it comes from."""

from lopviz.analysis.terms import terms_of
from lopviz.problems.ranking import RankingProblem
from lopviz.words import number


def verdict(problem: RankingProblem, cost: float, bound: float | None, optimal: bool) -> str:
    """Write what follows the cost: "proven the fewest possible", or how far off it may be."""
    rules = f" with {problem.rules.order_text}" if problem.rules.constrain_order else ""
    if optimal:
        return f"proven the {'fewest' if problem.counts_upsets else 'least'}{rules or ' possible'}"
    if bound is None:
        return f"best found{rules}"
    gap = difference(problem, cost, bound)
    if gap <= 0:
        return f"best found{rules}; within rounding of the bound"
    return f"best found{rules}; at most {number(gap)} from optimal"


def causes(
    problem: RankingProblem,
    cost: float,
    unavoidable: float,
    optimal: bool,
    cycle_words: str = "cycles of three or more",
    of_rules: float | None = None,
) -> str:
    """Say how much of a cost comes from pairs and how much from cycles, or nothing if it is 0.

    Without a proof, part of the second figure may be the order's fault rather than the data's.
    `of_rules` is what the rules are proven to add. Without it they share the cycles' figure.
    """
    cycles = difference(problem, cost, unavoidable + (of_rules or 0))
    parts = [(number(unavoidable), terms_of(problem).two_way)] if unavoidable else []
    if cycles > 0:
        blamed = cycle_words + " and the rules" * (
            problem.rules.constrain_order and of_rules is None
        )
        parts.append((f"{'' if optimal else 'at most '}{number(cycles)}", blamed))
    if of_rules:
        parts.append((number(of_rules), "the rules"))
    if not parts:
        return ""
    (amount, cause), *rest = parts
    verb = "come" if problem.counts_upsets and amount.split()[-1] != "1" else "comes"
    if not rest and amount == number(cost) != "1":
        amount = "all" if problem.counts_upsets else "all of it"
    *first, last = f"{amount} {verb} from {cause}", *(f"{n} from {why}" for n, why in rest)
    return f"{', '.join(first)}, and {last}" if first else last


def difference(problem: RankingProblem, more: float, less: float) -> float:
    """Subtract without the noise that decimals have in binary."""
    units = problem.units
    if units.exact and units.scale != 1:
        return units.decode(round((more - less) * units.scale))
    return more - less
