"""Reading and ranking, for programs."""

import os
import warnings
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from typing import Any

import numpy as np

from lopviz.analysis.groups import groups_of, groups_warning
from lopviz.analysis.upsets import upsets_of
from lopviz.api.presenting import Display
from lopviz.api.ranges import RankRanges
from lopviz.api.rules import Price, price_of
from lopviz.api.running import Proceed, Request, Result, solve
from lopviz.api.stability import Stability, check_bootstrap
from lopviz.api.stability import bootstrap as estimate_stability
from lopviz.errors import SettingError
from lopviz.formats.core.options import ReadOptions
from lopviz.formats.saved import is_saved
from lopviz.own_search import chosen_solver
from lopviz.problems.arrays import Ints
from lopviz.problems.comparisons import InputCounts, Weights, whole
from lopviz.problems.ranking import RankingProblem
from lopviz.problems.rules import RankingRules
from lopviz.solvers.ordering import SOLVERS
from lopviz.words import listed, number, sentence, some

MAX_UPSETS = 10_000
"""The most upsets that a result lists. A dense problem of 5,000 items has millions."""


@dataclass(frozen=True)
class Upset:
    """A winner that stands below the loser."""

    winner: str
    loser: str
    weight: float
    """Of all the winner's wins over this loser."""
    unavoidable: float
    """What the pair costs in any order, as each beat the other."""


@dataclass(frozen=True, kw_only=True)
class RankResult(Result):
    """The best order that a run found."""

    order: tuple[str, ...]
    """Ids, best first."""
    cost: float
    """The weight that the order contradicts; an `int` where all weights are."""
    agreement: float
    """The weight that it agrees with."""
    lower_bound: float | None
    """No order costs less than this."""
    unavoidable: float
    """The part of every order's cost that comes from pairs that beat each other."""
    upsets: tuple[Upset, ...] = field(repr=False)
    """Heaviest first, and at most 10,000."""
    upset_pairs: int
    """How many upsets there are to list."""
    weighting: str
    input: InputCounts
    ranges: RankRanges | None = field(default=None, repr=False)
    """Given on request."""
    labels: Mapping[str, str] = field(default_factory=dict, repr=False)
    """The label of each id that has one."""
    reading: Mapping[str, Any] | None = field(default=None, repr=False)
    """How the file was read: which columns as what, which way round, and what was left unread."""
    rules: RankingRules | None = field(default=None, repr=False)
    """What the order had to obey. The bound and the ranges are those under the rules."""
    left_out: tuple[str, ...] = field(default=(), repr=False)
    price: Price | None = field(default=None, repr=False)
    """What the rules on the order cost."""
    groups: int = field(default=1, repr=False)
    """The number of groups that never met. The order between them is arbitrary."""
    stability: Stability | None = field(default=None, repr=False)
    """Given on request."""

    def _keys(self) -> dict[str, Any]:
        about = self.stability and self.stability._keys()
        places = about.pop("places") if about else None
        return super()._keys() | {"stability": places, "bootstrap": about}

    def _display(self) -> Display:
        ranges, stability = self.ranges, self.stability
        header = ["#", "Name", *["Range"] * bool(ranges)]
        header += ["95% interval", "First"] * bool(stability)

        def row(place: int, name: str) -> list[str]:
            shown = self.labels.get(name, name)
            cells = [number(place), shown, *([ranges.places[name].span] if ranges else [])]
            interval = stability and stability.places[name]
            return cells + ([interval.span, interval.first_text] if interval else [])

        about = f"Cost {number(self.cost)} by {self.weighting}, "
        about += "proven the least" if self.optimal else "the best found"
        about += f" with {self.rules.order_text}" if self.rules and self.price else ""
        notes = [
            about + (f"; {self.price.text}." if self.price else "."),
            f"Left out: {some(self.left_out, 8)}." if self.left_out else "",
            f"There are {self.groups:,} groups that never met." if self.groups > 1 else "",
            sentence(ranges.summary) if ranges else "",
            stability.summary if stability else "",
        ]
        places = range(1, len(self.order) + 1)
        return Display(notes, header, map(row, places, self.order), len(self.order))


def read(source: Any, *, weighting: str | None = None, **options: Any) -> RankingProblem:
    """Make a ranking problem from a file's path, a table, a square matrix or a networkx DiGraph.

    A table is a DataFrame, or any iterable of dicts or of rows such as (winner, loser). A matrix's
    entry (u, v), like the `weight` of a graph's edge from u to v, is the evidence that u belongs
    above v. `options` say how to read a file or a table, as the flags of `lopviz rank` do. A
    `UserWarning` tells where the reading rests on a guess or leaves out unreadable rows.

    >>> read([[0, 2], [1, 0]]).names
    ('1', '2')
    >>> read([("Ann", "Bo"), ("Bo", "Cy")]).names
    ('Ann', 'Bo', 'Cy')
    """
    problem = load(source, weighting=weighting, **options)
    if problem.comparisons.own_ids is None:
        return problem
    return _NamedById(**{each.name: getattr(problem, each.name) for each in fields(problem)})


class _NamedById(RankingProblem):
    """A problem as programs see it: its `names` are the ids that results and `start` go by."""

    @property
    def names(self) -> tuple[str, ...]:
        return self.ids


def load(source: Any, *, weighting: str | None = None, **options: Any) -> RankingProblem:
    """Make a problem as `read` does, but with the names that people are shown."""
    if isinstance(source, str | os.PathLike) and is_saved(source):
        from lopviz.formats.saved.scenes import read_problem

        if options:
            given = listed(options, "and")
            raise SettingError(f"{os.fspath(source)} is read as it was saved: leave out {given}")
        source = read_problem(source, "ranking")
    if not isinstance(source, RankingProblem) and not hasattr(source, "is_directed"):
        from lopviz.api.sources import RANKING, matrix_or_source, warn_if_in_doubt
        from lopviz.formats.core.front_end import read_source
        from lopviz.formats.ranking.reading import READER

        asked = ReadOptions.of(options)
        if isinstance(found := matrix_or_source(source, asked, RANKING), Weights):
            return RankingProblem.of(found, weighting)
        warn_if_in_doubt(reading := read_source(found, READER, asked), stacklevel=3)
        return RankingProblem.of(reading.data, weighting, reading.title, reading.as_dict())
    if options:
        raise SettingError(
            f"{listed(options, 'and')}: only a file or a table takes reading options"
        )
    if isinstance(source, RankingProblem):
        if weighting in (None, source.weighting):
            return source
        weighed = RankingProblem.of(source.all_comparisons, weighting, source.title, source.reading)
        return weighed.with_rules(source.rules)
    return RankingProblem.of(_from_graph(source), weighting)


def rank(
    source: Any,
    *,
    solver: str | os.PathLike[str] | Callable[..., Any] = "auto",
    weighting: str | None = None,
    seed: int = 0,
    steps: int | None = None,
    time_limit: float | None = None,
    threads: int | None = None,
    parameters: Mapping[str, Any] | None = None,
    start: Sequence[str] | None = None,
    ranges: bool = False,
    above: Sequence[tuple[str, str]] = (),
    first: str | None = None,
    last: str | None = None,
    exclude: Sequence[str] = (),
    min_games: int = 0,
    bootstrap: int | None = None,
    **options: Any,
) -> RankResult:
    """Find an order that contradicts as little as possible.

    `source` is whatever `read` takes or gives. With neither `steps` nor `time_limit`, the run ends
    at a proof, at the solver's natural end, or after 10 seconds. `start` lists all names in the
    order to search from; by default that is a random one. `ranges` also counts the optimal orders
    and finds each item's best and worst place in them, in time that `time_limit` does not cover.
    `options` are those of `read`. `solver` is a name, or a search of your own: a generator
    function `search(state, rng)`, or the path of a .py file that has one.

    The order keeps the first of each pair in `above` above the second, and has `first` and `last`
    at its ends. `exclude` and `min_games` leave items out. Any of these rules replaces those of a
    saved file. `bootstrap` ranks so many resamples too, to estimate how firm each place is.

    >>> result = rank([[0, 1, 0], [0, 0, 3], [2, 0, 0]])
    >>> result.order, result.cost
    (('2', '3', '1'), 1)
    """
    problem = load(source, weighting=weighting, **options)
    request = Request(chosen_solver(solver), seed, steps, time_limit, parameters, threads)
    rules = RankingRules(above, first, last, exclude, min_games)
    problem = problem.with_rules(rules or problem.rules)
    if bootstrap is not None:
        check_bootstrap(problem, bootstrap)
        if apart := groups_warning(problem):
            warnings.warn(apart, stacklevel=2)
    result = rank_problem(problem, request, None if start is None else _items(problem, start))
    if "warning" in result.details:
        warnings.warn(result.details["warning"], stacklevel=2)
    result = with_price(problem, with_ranges(problem, result) if ranges else result, request)
    return result if bootstrap is None else with_stability(problem, result, bootstrap, request)


def rank_problem(
    problem: RankingProblem,
    request: Request,
    start: Ints | None = None,
    proceed: Proceed | None = None,
) -> RankResult:
    """Run a solver, and work out the cost of its best order afresh from the problem."""
    # Before the run, so that a stop need not wait for it.
    groups, ids = len(np.unique(groups_of(problem))), np.array(problem.ids, object)
    snapshot, common = solve(SOLVERS, problem, request, start, proceed)
    upsets, pairs = _named_upsets(problem, snapshot.best)
    contradicted = problem.upsets(snapshot.best)
    return RankResult(
        order=tuple(ids[snapshot.best].tolist()),
        cost=problem.weight_of(contradicted),
        agreement=problem.weight_of(~contradicted),
        lower_bound=snapshot.bound,
        unavoidable=problem.unavoidable,
        upsets=upsets,
        upset_pairs=pairs,
        weighting=problem.weighting,
        input=problem.input,
        labels=problem.labels,
        reading=problem.reading,
        rules=problem.rules or None,
        left_out=_ids_left_out(problem),
        groups=groups,
        **common,
    )


def with_ranges(
    problem: RankingProblem, result: RankResult, progress: Callable[[float], None] = lambda _: None
) -> RankResult:
    """Add the ranges to a result, and the least cost as its bound where they prove one."""
    from lopviz.solvers.ordering.optima.ranges import find_optima

    order = _items(problem, result.order)
    optima = find_optima(problem, order, result.optimal, progress)
    if optima.optimal and not result.optimal:
        # Large costs can differ in units and yet be one float.
        reached = problem.cost_in_units(order) == problem.cost_in_units(optima.order(0))
        result = replace(result, lower_bound=optima.cost, optimal=reached)
    return replace(result, ranges=RankRanges.of(optima, problem.ids, order))


def with_price(
    problem: RankingProblem,
    result: RankResult,
    request: Request,
    progress: Callable[[float], None] = lambda _: None,
) -> RankResult:
    """Add what the rules on the order cost, if there are any."""
    if problem.precedence is None:
        return result
    order = _items(problem, result.order)
    return replace(result, price=price_of(problem, order, result.optimal, request, progress))


def with_stability(
    problem: RankingProblem,
    result: RankResult,
    resamples: int,
    request: Request,
    progress: Callable[[float], None] = lambda _: None,
) -> RankResult:
    """Add the estimate of how firm each place is, in the order of the ranking."""
    found = estimate_stability(problem, resamples, request.seed, request.threads, progress)
    places = {name: found.places[name] for name in result.order}
    return replace(result, stability=replace(found, places=places))


def _named_upsets(problem: RankingProblem, order: Ints) -> tuple[tuple[Upset, ...], int]:
    upsets, names = upsets_of(problem, order, MAX_UPSETS), problem.ids
    rows = zip(upsets.winners, upsets.losers, upsets.weights, upsets.unavoidable, strict=True)
    named = tuple(
        Upset(names[winner], names[loser], whole(weight), whole(part))
        for winner, loser, weight, part in rows
    )
    return named, upsets.pairs


def _ids_left_out(problem: RankingProblem) -> tuple[str, ...]:
    if not problem.left_out:
        return ()
    kept = set(problem.ids)
    return tuple(key for key in problem.all_comparisons.ids if key not in kept)


def _items(problem: RankingProblem, names: Sequence[str]) -> Ints:
    items = {name: item for item, name in enumerate(problem.ids)}
    left_out = set(_ids_left_out(problem))
    names = [name for name in names if str(name) not in left_out]
    for name in names:
        if str(name) not in items:
            raise SettingError(f"the start names {name!r}, which is no item: list each item once")
    return np.array([items[str(name)] for name in names], np.int32)


def _from_graph(source: Any) -> Weights:
    from lopviz.formats.graphs.from_networkx import from_networkx

    return Weights.of_graph(from_networkx(source, to_rank=True))
