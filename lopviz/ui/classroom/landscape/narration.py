"""Orders, local optima and neighbourhoods in plain sentences."""

from collections.abc import Sequence
from string import ascii_uppercase

import numpy as np

from lopviz.analysis.landscape import Landscape
from lopviz.api.landscape import LocalOptima
from lopviz.problems.arrays import Ints
from lopviz.problems.ranking import RankingProblem
from lopviz.solvers.snapshot import Snapshot
from lopviz.words import counted, number, sentence

TITLES = {"adjacent": "Swap neighbours", "swap": "Swap any two", "insert": "Move one item"}
"""As hill climbing's form has them."""
MOVES = {
    "adjacent": "Two items that stand next to each other change places (adjacent swap)",
    "swap": "Any two items change places (swap)",
    "insert": "One item is taken out and put in anywhere else (insertion)",
}
DEFINITIONS = (
    "Up to six items, each point is one order, as high as it costs, with lines to the orders one "
    "move away. A local optimum is an order that no move improves; it is a trap unless it is a "
    "best order. Local optima that are one move apart cost the same and share a bowl. A bowl is a "
    "basin: the orders from which steepest descent ends at its bottom. Steepest descent always "
    "makes the best move, and of equal ones the first in a fixed order. From a solid point every "
    "chain of improving moves ends in its own bowl; from a hollow one some end in another. "
    "With more items, each point is a local optimum that hill climbing reached from a random "
    "start, and its distance is the number of pairs that it and the best order rank differently."
)
_BASINS = (
    "Each bowl is a basin: from any order in it, always making the best move (steepest descent) "
    "leads to its ◆."
)
_STRONG, _WEAK = 0.5, 0.2


def optima_text(count: int) -> str:
    """Write "1 local optimum" or "9 local optima"."""
    return counted(count, "local optimum", "local optima")


def letters_of(names: Sequence[str]) -> list[str]:
    """Give each of a few items a letter of its own: an initial where it can, or another of its."""
    letters = [""] * len(names)
    initials = ["".join(word[0] for word in name.split()) for name in names]
    firsts, spare = [one[:1] for one in initials], [ascii_uppercase] * len(names)
    # Names such as "Team 1" and "Team 2" differ only at the end.
    alike = len(set(firsts)) == 1 < len(names)
    for offers in (firsts, initials, names, spare)[alike:]:
        for item, offer in enumerate(offers):
            free = (one for one in offer[alike:].upper() if one.isalnum() and one not in letters)
            letters[item] = letters[item] or next(free, "")
    return letters


def order_text(problem: RankingProblem, order: Ints, most: int = 6) -> str:
    """Write the top of an order."""
    names = [problem.names[item] for item in order[:most]]
    return " > ".join(names + ["…"] * (len(order) > most)) or "The empty order"


def cost_meaning(problem: RankingProblem) -> str:
    """Say what the height of a point is."""
    if problem.counts_upsets:
        return "as high as its upsets: results that the lower-ranked side won"
    return "as high as the weight of the results that it contradicts"


def basins_sentence(*, climbing: bool, steepest: bool) -> str:
    """Say which descent defines a basin, and why the search on show may leave one."""
    if steepest:
        return f"{_BASINS} This search does that too, but may break a tie into another bowl."
    if climbing:
        return f"{_BASINS} This search also makes lesser moves, so it can change bowls."
    return f"{_BASINS} This search does not keep to the best move, so it can change bowls."


def crossing_sentence(land: Landscape, source: int, target: int) -> str:
    """Tell why an improving move has led into another basin."""
    steepest = int(land.steepest[source])
    if land.levels[steepest] == land.levels[target]:
        return "It leaves the bowl, where an equally good move stays in it."
    return f"It leaves the bowl: the best move would give {number(land.cost(steepest))}."


def status_text(land: Landscape, point: int) -> str:
    """Say what kind of point this is."""
    if land.is_best[point]:
        article = "a" if land.is_best.sum() > 1 else "the"
        return f"This is {article} best order: none of the {number(len(land))} does better."
    if land.is_optimum[point]:
        least = number(land.cost(int(land.levels.argmin())))
        return f"This is a trap: no move helps, yet the best has {least}."
    cheaper, moves = len(land.cheaper(point)), counted(land.neighbours.shape[1], "move")
    return f"{cheaper} of {moves} would improve this order."


def outlook_text(land: Landscape, point: int) -> str:
    """Say where a search can go from a point."""
    if land.is_best[point]:
        return ""
    if land.is_optimum[point]:
        if climb := land.climb(point):
            return f"To get any lower, a search must first go up by {number(climb)}."
        return "Moves that keep the cost as it is lead out of this trap."
    floors = [land.plateaus[end][0] for end in np.flatnonzero(land.ends[point])]
    low, high = number(land.cost(floors[0])), number(land.cost(floors[-1]))
    if len(floors) == 1:
        return f"Every way down from here ends in this bowl, at {low}."
    costs = low + f" to {high}" * (high != low)
    return f"The ways down from here end in {len(floors)} different bowls, at {costs}."


def point_tooltip(land: Landscape, point: int) -> list[str]:
    """Give a point's tooltip."""
    basin = land.basins[point]
    size, plateau = int((land.basins == basin).sum()), len(land.plateaus[basin])
    lines = [
        order_text(land.problem, land.orders[point]),
        sentence(land.problem.cost_text(land.cost(point))),
        status_text(land, point),
        outlook_text(land, point),
        f"Its bowl holds {counted(size, 'order')}, with {optima_text(plateau)} at the bottom.",
        "Click to start the search here.",
    ]
    return [line for line in lines if line]


def change_sentence(before: Landscape, after: Landscape) -> str:
    """Tell what another neighbourhood did to the local optima."""
    old, new = int(before.is_optimum.sum()), int(after.is_optimum.sum())
    traps = int((after.is_optimum & ~after.is_best).sum())
    left = f"{counted(traps, 'trap')} {'is' if traps == 1 else 'are'}" if traps else "No trap is"
    if new < old:
        change = f"{old - new} of the {optima_text(old)} now {'has' if old - new == 1 else 'have'}"
        return f"{TITLES[after.neighbourhood]}: {change} a way down. {left} left."
    more = f"{new - old} more than" if new > old else "the same as"
    return (
        f"{TITLES[after.neighbourhood]}: {optima_text(new)}, "
        f"{more} with “{TITLES[before.neighbourhood]}”."
    )


def ending_text(land: Landscape, now: Snapshot[Ints]) -> str:
    """Tell what the map knows about the end of a search, and the search does not."""
    point, least = land.point_of(now.current), land.cost(int(land.levels.argmin()))
    if land.is_best[point]:
        return " No order can do better."
    return f" A trap: the best order has {number(least)}." if land.is_optimum[point] else ""


def trend_sentence(optima: LocalOptima) -> str:
    """Give the correlation of cost with distance, and what it means for a search."""
    if optima.trend is None:
        descents = counted(int(optima.hits.sum()), "descent")
        found = f"{descents} ended on {optima_text(len(optima.orders))}"
        return f"{found}: too few, or too much alike, to show a trend."
    correlation = round(optima.trend[0], 2) + 0.0
    if correlation >= _STRONG:
        meaning = "Cheaper local optima lie nearer the best, so it pays to search near good ones"
    elif correlation >= _WEAK:
        meaning = "Cheaper local optima tend to lie nearer the best, but cost is a rough guide"
    elif correlation > -_WEAK:
        meaning = "A local optimum's cost says little about how near the best it lies"
    else:
        meaning = "Cheaper local optima lie further from the best, so cost misleads a search"
    return f"{meaning} (correlation {correlation:.2f}).".replace("-", "−")
