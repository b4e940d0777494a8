"""A step of a search among tours, in one sentence."""

from lopviz.problems.arrays import Ints
from lopviz.problems.labs.tsp import Cities
from lopviz.problems.labs.tsp_metrics import GEO, REAL
from lopviz.solvers.labs.tsp.steps import Event, TourStep
from lopviz.solvers.snapshot import Outcome, Snapshot
from lopviz.words import counted, listed

_COUNTS = {2: "two", 3: "three", 4: "four"}
_NOISE = 1e-10
"""As a share of the tour, a change in a real length that is only rounding."""


def change_text(cities: Cities, change: float) -> str:
    """Write "120 km shorter"."""
    if change == 0:
        return "just as long"
    unit = " km" if cities.metric == GEO else ""
    return f"{cities.length_text(abs(change), 4)}{unit} {'longer' if change > 0 else 'shorter'}"


def step_sentence(cities: Cities, now: Snapshot[Ints], *, random_start: bool) -> str:
    """Put the last step into words, or the start where there is none."""
    step, length = now.last, cities.cost_text(now.cost)
    if cities.size < 4:
        return f"With {_cities(cities.size)} there is only one tour. Click the map to add more."
    if step is None:
        start = f"The search starts from {'a random' if random_start else 'this'} tour"
        hint = "Click the map to add a city, or drag one to move it."
        return "" if now.steps else f"{start}, of {length}. {hint}"
    if not isinstance(step, TourStep):
        raise TypeError(f"{type(step).__name__} has no narration")
    is_noise = cities.metric == REAL and abs(step.delta) <= _NOISE * now.cost
    change = change_text(cities, 0 if is_noise and step.city is None else step.delta)
    if step.city is not None and step.partner is not None:
        move = _move_text(cities, step, cities.called(step.partner))
        return f"{_search_text(cities, step)} {cities.called(step.city)}: {move}. That is {change}."
    if step.event in (Event.KEEP, Event.GO_BACK):
        return _verdict_text(step, length, change, first=not now.details["kicks"])
    tried = counted(step.evaluations, "move")
    built = "replaces the start" if step.outcome is Outcome.NEW_BEST else "is passed over"
    return {
        Event.SEARCH: f"Still searching: this step tried {tried} at {_cities(len(step.passed))}.",
        Event.WAKE: "Every city is being skipped. That could miss a move, so those not checked "
        "since the last move are checked again.",
        Event.LOCAL_OPTIMUM: f"No move at any city shortens the tour of {length}: a local optimum "
        f"of {now.details.get('local_optimum')}.",
        Event.BUILD: f"A tour built by joining the nearest cities first is {change}, and {built}.",
        Event.KICK: f"A shake replaces {len(step.added)} edges at random, which makes the tour "
        f"{change}. Their cities are checked next.",
        Event.PROOF: f"An exact calculation over all tours finds none below {length}, "
        "so the search stops.",
    }[step.event]


def _cities(count: int) -> str:
    return counted(count, "city", "cities")


def _search_text(cities: Cities, step: TourStep) -> str:
    if step.event is Event.BEST_MOVE:
        return "The best move is at"
    if not len(step.passed):
        return "At"
    passed = cities.called(step.passed[0]) if len(step.passed) == 1 else _cities(len(step.passed))
    return f"No move helps at {passed}. At"


def _move_text(cities: Cities, step: TourStep, partner: str) -> str:
    old, new = (
        cities.length_text(cities.lengths(*edges.T).sum(), 4)
        for edges in (step.removed, step.added)
    )
    count = _COUNTS[len(step.added)]
    if step.neighbourhood in ("insert", "swap"):
        doing = "a swap with" if step.neighbourhood == "swap" else "moving it next to"
        return f"{doing} {partner} replaces {count} edges, {old} long in all, with {count} of {new}"
    if len(step.added) > 2:
        return f"{count} edges, {old} long in all, are replaced with {count} of {new}"
    removed, added = _edges_text(cities, step.removed), _edges_text(cities, step.added)
    return f"{added} ({new}) replace {removed} ({old})"


def _edges_text(cities: Cities, edges: Ints) -> str:
    return listed(("–".join(map(cities.label, edge)) for edge in edges), "and")


def _verdict_text(step: TourStep, length: str, change: str, *, first: bool) -> str:
    if first:
        return f"No move is left to make, at {length}. The tour is kept, and will be shaken."
    if step.event is Event.GO_BACK:
        return f"The repaired tour was {change} than before the shake, so the search goes back."
    if not len(step.added):
        return "The repair has undone the shake: this is the same tour as before."
    joint = "as" if change == "just as long" else "than"
    why = ", but is kept by chance" if change.endswith("longer") else ", and is kept"
    return f"The repaired tour is {change} {joint} before the shake{why}."
