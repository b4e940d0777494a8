"""A ranking as text."""

from dataclasses import astuple
from typing import TYPE_CHECKING

from lopviz.cli.output import printable
from lopviz.cli.running import run_text
from lopviz.words import number

if TYPE_CHECKING:
    from lopviz.api.ranges import PlaceRange
    from lopviz.api.ranking import RankResult
    from lopviz.problems.ranking import RankingProblem


def ranking_text(problem: "RankingProblem", result: "RankResult", upsets: bool = False) -> str:
    """Write the ranking for people."""
    from lopviz.analysis.verdict import causes, verdict

    cost, ranges = result.cost, result.ranges
    judged = verdict(problem, cost, result.lower_bound, result.optimal)
    price = f"; {result.price.text}" if result.price else ""
    of_rules = result.price.amount if result.price and result.price.exact else None
    notes = [
        printable(f"{problem.cost_text(cost)}, {judged}{price}"),
        causes(problem, cost, result.unavoidable, result.optimal, of_rules=of_rules),
    ]
    if ranges is not None:
        beside = f" (for {problem.cost_text(ranges.cost)}, not for the order above)"
        notes.append(ranges.summary + (beside if ranges.cost < cost else ""))
    if result.stability is not None:
        notes.append(result.stability.summary)
    names = dict(zip(problem.ids, map(printable, problem.comparisons.names), strict=True))
    listed = _upsets(result, names) if upsets else []
    blocks = [_places(result, names), listed, [*notes, run_text(result)]]
    return "\n\n".join("\n".join(filter(None, lines)) for lines in blocks if lines) + "\n"


def _places(result: "RankResult", names: dict[str, str]) -> list[str]:
    width, ranges = len(str(len(result.order))), result.ranges
    columns = [[f"{place:>{width}}" for place in range(1, len(result.order) + 1)]]
    if ranges is not None:
        spans = [_span(places, ranges.optimal) for places in ranges.places.values()]
        widest = max(map(len, spans), default=0)
        columns.append([span.ljust(widest) for span in spans])
    if result.stability is not None:
        intervals = result.stability.places.values()
        spans = [one.span.replace("–", "-") for one in intervals]
        widest = max(map(len, spans), default=0)
        columns.append([f"95%: {span:<{widest}}" for span in spans])
        columns.append([f"first: {one.first_text:>4}" for one in intervals])
    # Names go last, as their width on a terminal is not their length.
    return [
        "  ".join(row) for row in zip(*columns, map(names.__getitem__, result.order), strict=True)
    ]


def _span(places: "PlaceRange", limited: bool) -> str:
    """Write "[3-5]", or "[3-5, within 2-9]" where the proven limits are wider."""
    best, worst, best_limit, worst_limit = astuple(places)
    seen = f"{best}-{worst}" if best < worst else f"{best}"
    is_open = limited and (best, worst) != (best_limit, worst_limit)
    return f"[{seen}, within {best_limit}-{worst_limit}]" if is_open else f"[{seen}]"


def _upsets(result: "RankResult", names: dict[str, str]) -> list[str]:
    places = {name: place for place, name in enumerate(result.order, 1)}
    lines = [
        f"{names[upset.winner]} ({places[upset.winner]}) over "
        f"{names[upset.loser]} ({places[upset.loser]}): {number(upset.weight)}"
        + (f", {number(upset.unavoidable)} unavoidable" if upset.unavoidable else "")
        for upset in result.upsets
    ]
    if len(lines) < result.upset_pairs:
        lines.append(f"these are the heaviest {len(lines):,} of {result.upset_pairs:,} upset pairs")
    return lines
