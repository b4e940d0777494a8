"""The words for a ranking's items and results, which depend on the kind of data."""

from dataclasses import dataclass, replace

from lopviz.problems.ballots import Ballots
from lopviz.problems.games import Games
from lopviz.problems.ranking import RankingProblem


@dataclass(frozen=True)
class Terms:
    """How to speak of games, of ballots, or of arcs and flows."""

    item: str
    upset: str
    """A sentence that says what the cost counts."""
    two_way: str
    """What makes a pair cost something in every order."""
    record: str
    """An item's weight against some others, with the fields `won` and `lost`."""
    beat: str
    """What stands before the names of those whom an item has a result over."""
    lost_to: str
    tallies: tuple[str, str, str]
    """The headings of its wins, draws and losses."""
    short_tallies: tuple[str, str, str]


_WEIGHED = "weight {won} for it, {lost} against"
_GAMES = Terms(
    "team",
    "An upset is a game that the lower-ranked team won.",
    "two teams beating each other",
    "won {won}, lost {lost}",
    "it beat",
    "it lost to",
    ("Won", "Drawn", "Lost"),
    ("W", "D", "L"),
)
_BALLOTS = Terms(
    "candidate",
    "An upset is a voter who prefers the lower-ranked of two candidates. All pairs count.",
    "voters disagreeing on a pair",
    "preferred {won} times, passed over {lost}",
    "voters preferred it to",
    "voters preferred",
    ("For", "Tied", "Against"),
    ("For", "Tied", "Against"),
)
_ARCS = Terms(
    "item",
    "An upset is an arc that points from a lower-ranked item to a higher one.",
    "pairs that point both ways",
    "{won} out to them, {lost} in from them",
    "it points to",
    "it is pointed to by",
    ("Out", "Tied", "In"),
    ("Out", "Tied", "In"),
)
_FLOWS = replace(
    _ARCS,
    upset="An upset is a flow or a win from a lower-ranked item to a higher one. It counts by its "
    "weight.",
    record=_WEIGHED,
)
_SCORED = replace(
    _GAMES,
    two_way="pairs with weight on both sides",
    record=_WEIGHED,
    beat="it has weight against",
    lost_to="it concedes weight to",
)
_GAMES_BY_WEIGHTING = {
    "wins": replace(_GAMES, upset=f"{_GAMES.upset} It counts by its weight.", record=_WEIGHED),
    "margin": replace(_GAMES, upset=f"{_GAMES.upset} It counts by its margin.", record=_WEIGHED),
    "points": replace(
        _SCORED, upset="The weight is all that teams scored against those ranked above them."
    ),
    "hillside": replace(
        _SCORED,
        upset="An upset is a lower-ranked team doing better than a higher one against a third.",
    ),
}
_PLACES_APART = replace(
    _BALLOTS,
    upset="An upset is a voter who prefers the lower-ranked of two candidates, weighed by the "
    "places between them.",
    record=_WEIGHED,
)


def terms_of(problem: RankingProblem) -> Terms:
    """Choose the words for a problem's data and weighting."""
    data = problem.comparisons
    if isinstance(data, Games):
        return _GAMES if problem.counts_upsets else _GAMES_BY_WEIGHTING[problem.weighting]
    if not isinstance(data, Ballots):
        return _ARCS if problem.counts_upsets else _FLOWS
    terms = _BALLOTS if problem.weighting == "voters" else _PLACES_APART
    if data.alpha == 1:
        return terms
    return replace(terms, upset=f"{terms.upset} Agreement lowers the weight.", record=_WEIGHED)
