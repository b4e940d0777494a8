"""Why an item stands where it does, and why an upset stays, as sentences and as HTML."""

from html import escape

import numpy as np

from lopviz.analysis.cycles import closed_cycle, cycle_text
from lopviz.analysis.standing import Side, standing_of
from lopviz.analysis.terms import terms_of
from lopviz.problems.ranking import RankingProblem
from lopviz.ui.ranking.model.view_model import Focus, OtherPlaces, RankingViewModel
from lopviz.ui.ranking.narration import change_text, subject
from lopviz.words import listed, number, ordinal

_NAMED = 200
"""So many names fill the pane at any size, and more would not be read."""


def place_sentence(model: RankingViewModel, places: OtherPlaces) -> str:
    """Say whether an item could stand elsewhere."""
    problem, delta = model.problem, float(places.deltas[places.target])
    here = f"{subject(problem, places.item, first=True)} is {ordinal(places.source + 1)}"
    there, change = ordinal(places.target + 1), change_text(problem, delta)
    if places.source == places.target:
        return f"{here}, where your rules hold it." if problem.precedence else f"{here}."
    if delta < 0:
        return f"{here}{' only by chance' * model.is_random}: {there} would give {change}."
    if model.is_random:
        return f"{here} only by chance, since nothing has been ranked yet."
    if len(free := places.free) > 2:
        span = f"{ordinal(free.start + 1)} to {ordinal(free.stop)}"
        return f"{here}, and any place from {span} would be just as good."
    if delta == 0:
        return f"{here}, and {there} would be just as good."
    allowed = ", within your rules," * (len(places.allowed) < problem.size)
    return f"{here}: moving it alone{allowed} would give at least {change}."


def item_html(model: RankingViewModel, places: OtherPlaces) -> str:
    """Write an item's whole story."""
    first = " ".join([place_sentence(model, places), *model.range_text(places.item)])
    return plain_html(first) + results_html(model, places.item)


def results_html(model: RankingViewModel, item: int) -> str:
    """Write an item's results against those above and below it. Each upset links to its pair."""
    standing = standing_of(model.problem, model.order, item)
    parts = [
        _side_html(model.problem, item, side, above)
        for side, above in ((standing.above, True), (standing.below, False))
        if len(side.opponents)
    ]
    return "".join(parts) or plain_html("No result speaks for it or against it.")


def pair_html(model: RankingViewModel, pair: Focus) -> str:
    """Write the results of a pair."""
    first, *games = map(escape, model.describe(pair))
    return _paragraph("<br>".join([f"<b>{first}</b>", *games]))


def pair_cycle(model: RankingViewModel, pair: Focus) -> tuple[tuple[int, ...], str]:
    """Find a cycle that the pair's upset closes, and say so."""
    problem = model.problem
    upper, lower = sorted(pair, key=lambda item: model.positions[item])
    upset, agreed = problem.arcs.weight(lower, upper), problem.arcs.weight(upper, lower)
    if upset <= 0:
        return (), f"{problem.names[upper]} above {problem.names[lower]} contradicts no result."
    cycle = closed_cycle(problem, model.order, lower, upper, on_balance=upset > agreed)
    return cycle or (), cycle_text(problem, cycle)


def plain_html(text: str) -> str:
    """Make a paragraph of plain text."""
    return _paragraph(escape(text))


def _paragraph(html: str) -> str:
    return f"<p style='margin:0 0 4px 0'>{html}</p>"


def _side_html(problem: RankingProblem, item: int, side: Side, above: bool) -> str:
    terms = terms_of(problem)
    record = terms.record.format(won=number(side.won.sum()), lost=number(side.lost.sum()))
    totals = f"<b>Against those {'above' if above else 'below'}:</b> {record}."
    weights = side.won if above else side.lost
    slots = np.argsort(-weights, kind="stable")[: np.count_nonzero(weights > 0)]
    if not len(slots):
        return _paragraph(f"{totals} No upsets.")
    names = []
    for slot in slots[:_NAMED]:
        other, weight = int(side.opponents[slot]), weights[slot]
        pair = f"{item},{other}" if above else f"{other},{item}"
        link = f"<a href='#{pair}'>{escape(problem.names[other])}</a>"
        names.append(link + ("" if weight == 1 else f"&nbsp;({number(weight)})"))
    names += [f"{len(slots) - _NAMED:,} more"] * (len(slots) > _NAMED)
    verb = terms.beat if above else terms.lost_to
    return _paragraph(f"{totals} Upsets: {verb} {listed(names, 'and')}.")
