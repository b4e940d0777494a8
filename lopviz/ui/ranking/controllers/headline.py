"""The answer above the page: the cost on show, what is known of it, and what it counts."""

from collections.abc import Callable

from lopviz.analysis.terms import terms_of
from lopviz.analysis.verdict import causes
from lopviz.api.rules import Price
from lopviz.problems.ballots import Ballots
from lopviz.problems.ranking import RankingProblem
from lopviz.ui.page.verdict import Standing, Verdict
from lopviz.ui.ranking.model.rules import broken_rule
from lopviz.ui.ranking.model.view_model import Drag, RankingViewModel
from lopviz.ui.ranking.narration import change_text
from lopviz.ui.widgets.answer_bar import Headline
from lopviz.words import counted, number, sentence

_PROVEN = (Verdict.PROVEN, Verdict.PROVEN_WHEN_SAVED)
_CYCLES = "results that go round in a circle"


class HeadlineController:
    """The controller that words the headline for the order in the model."""

    def __init__(
        self,
        model: RankingViewModel,
        headline: Headline,
        standing: Callable[[float], Standing],
        price: Callable[[float], Price | None],
    ) -> None:
        """`standing` judges a cost, and `price` gives what the rules add to it, if known."""
        self._model, self._headline = model, headline
        self._standing, self._price = standing, price
        model.dragged.connect(self._announce_drag)

    def announce(self, *, paged: bool = False) -> None:
        """Tell of an order of the run, or one that the user has `paged` to."""
        model, problem = self._model, self._model.problem
        standing = self._standing(model.cost)
        if problem.size < 2:
            self._write("There is nothing to rank yet.", "A ranking needs two items or more.")
        elif broken := broken_rule(problem, model.order):
            self._write(f"For the moment, the search breaks your rule “{broken}”.")
        else:
            price = self._price(model.cost)
            added = f" That is {price.text} your rules." if price else ""
            self._write(self._verdict(standing, paged) + added, _causes(problem, standing, price))

    def announce_period(self, label: str, games: float, optimal: bool) -> None:
        """Tell of the order after a period of the timeline."""
        problem = self._model.problem
        verdict = _proof(problem) if optimal else "This is the best order found, without a proof."
        noun = "ballot" if isinstance(problem.comparisons, Ballots) else "game"
        self._write(f"{label}, from {counted(games, noun)}. {verdict}")

    def _announce_drag(self, drag: Drag) -> None:
        model, problem = self._model, self._model.problem
        move = f"Your move gives {change_text(problem, float(drag.deltas[drag.target]))}"
        if broken := broken_rule(problem, model.order):
            self._write(f"{move}, but breaks your rule “{broken}”.")
        else:
            self._write(f"{move}. {_comparison(problem, self._standing(model.cost))}".strip())

    def _verdict(self, standing: Standing, paged: bool) -> str:
        problem, verdict = self._model.problem, standing.verdict
        if verdict is Verdict.PROVEN:
            return _proof(problem)
        if verdict is Verdict.PROVEN_WHEN_SAVED:
            return standing.text("order")
        comparison = _comparison(problem, standing)
        if paged:
            first = "This is one of the equally good orders."
        elif undecided := self._model.undecided:
            filled = problem.size - len(undecided)
            first = (
                f"This branch fills {filled:,} of {problem.size:,} places, and the guide the rest."
            )
        elif verdict is Verdict.START:
            first = "This order is random."
            comparison = comparison or f"Press Find best to rank the {terms_of(problem).item}s."
        else:
            first = standing.verdict_text("order")
        return f"{first} {comparison}".strip()

    def _write(self, verdict: str, more: str = "") -> None:
        problem = self._model.problem
        detail = f"{terms_of(problem).upset} {more}".strip()
        self._headline.set_lines(problem.cost_text(self._model.cost).capitalize(), verdict, detail)


def _proof(problem: RankingProblem) -> str:
    rules = f" with {problem.rules.order_text}" if problem.rules.constrain_order else ""
    return f"Proven: no order{rules} has {'fewer' if problem.counts_upsets else 'less'}."


def _comparison(problem: RankingProblem, standing: Standing) -> str:
    if standing.better:
        best, less = problem.cost_text(standing.known.best_cost), number(standing.excess)
        return (
            f"{standing.better} has {best}: {less} {'fewer' if problem.counts_upsets else 'less'}."
        )
    return standing.comparison()


def _causes(problem: RankingProblem, standing: Standing, price: Price | None) -> str:
    """Say where the cost of a proven order comes from. Another's may be partly its own fault."""
    if standing.verdict not in _PROVEN:
        return ""
    of_rules = price.amount if price and price.exact else None
    text = causes(problem, standing.cost, problem.unavoidable, True, _CYCLES, of_rules)
    return sentence(text) if text else ""
