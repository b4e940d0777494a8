"""A ranking as one HTML page that needs nothing else: no script, link or font."""

from collections.abc import Iterator

import lopviz
from lopviz.analysis.groups import groups_warning
from lopviz.analysis.upsets import upsets_of
from lopviz.analysis.verdict import causes, verdict
from lopviz.api.exporting.findings import Findings
from lopviz.api.exporting.repeating import repeat_command
from lopviz.api.exporting.sections import pictures_section, repeat_section
from lopviz.api.exporting.timeline_report import timeline_section
from lopviz.api.ranges import PlaceRange
from lopviz.api.rules import left_out_text
from lopviz.formats.export.html import html_text, page, paragraph, table
from lopviz.problems.arrays import positions_of
from lopviz.problems.comparisons import WEIGHTINGS
from lopviz.problems.games import Games
from lopviz.words import counted, number, ordinal

_MAX_UPSETS = 200
_GAMES_TOLD = 4


def report_bytes(findings: Findings) -> bytes:
    """Write the report."""
    problem, proof = findings.problem, _Proof(findings)
    price = f"; {findings.price.text}" if findings.price else ""
    of_rules = findings.price.amount if findings.price and findings.price.exact else None
    texts = {
        "title": problem.title or "Ranking",
        "summary": problem.all_comparisons.summary(),
        "note": findings.provenance.note,
        "cost": problem.cost_text(proof.cost),
        "verdict": verdict(problem, proof.cost, proof.bound, proof.optimal) + price
        if proof.obeys
        else "breaks a rule",
        "status": "proven" if proof.optimal else "open",
        "causes": causes(
            problem, proof.cost, problem.unavoidable, proof.optimal, of_rules=of_rules
        ),
        "proof": proof.explained(),
        "version": lopviz.__version__,
    }
    parts = {
        "facts": _facts(findings, proof),
        "ranking": _ranking(findings),
        "remarks": "".join(
            paragraph(remark, "caveat")
            for remark in filter(None, (left_out_text(problem), groups_warning(problem)))
        ),
        "stability": _stability(findings),
        "timeline": timeline_section(findings.timeline) if findings.timeline else "",
        "pictures": pictures_section(findings),
        "upsets": _upsets(findings),
        "repeat": repeat_section(repeat_command(findings), "order"),
    }
    return page("report.html", texts, parts)


class _Proof:
    """What the run and the ranges together prove about the order."""

    def __init__(self, findings: Findings) -> None:
        self._problem = problem = findings.problem
        order, now, ranges = findings.solution, findings.now, findings.ranges
        self.obeys = problem.allows(order)
        self.cost, self._best = problem.cost(order), problem.cost(now.best)
        self.bound, least = now.bound, now.best if now.optimal else None
        if ranges is not None and ranges.optimal:
            self.bound, self._best = ranges.cost, ranges.cost
            least = ranges._optima.order(0) if least is None else least
        # Large costs can differ in units and yet be one float.
        self.optimal = least is not None and (
            problem.cost_in_units(order) == problem.cost_in_units(least)
        )

    def explained(self) -> str:
        rival = "order that obeys the rules" if self._problem.precedence else "order"
        if not self.obeys:
            return "The order does not obey the rules."
        if self.optimal:
            return f"The order is optimal: it is proven that no {rival} contradicts less."
        if self._best < self.cost:
            better = self._problem.cost_text(self._best)
            return f"The order is not optimal: one with {better} is known."
        if self.bound is None:
            return "The order is not proven optimal, and this solver gives no lower bound."
        return f"The order is not proven optimal. No {rival} costs less than {number(self.bound)}."


def _facts(findings: Findings, proof: _Proof) -> str:
    problem, choice = findings.problem, findings.choice
    facts = {
        "Contradicted": number(proof.cost),
        "Agreed with": number(problem.agreement(findings.solution)),
        "Lower bound": "none" if proof.bound is None else number(proof.bound),
        "Search": f"{choice.solver}, seed {choice.seed}: "
        f"{counted(findings.now.steps, 'step')} in {findings.seconds:.2f} s",
        "Weighting": f"{problem.weighting}. {WEIGHTINGS[problem.weighting]}",
    }
    if problem.rules:
        facts["Rules"] = "; ".join(rule.text for rule in problem.rules)
    if findings.price is not None:
        facts["Unconstrained"] = problem.cost_text(findings.price.cost_without)
    if problem.input.skipped:
        facts["Skipped"] = counted(problem.input.skipped, "row")
    return "\n".join(f"<dt>{key}</dt><dd>{html_text(value)}</dd>" for key, value in facts.items())


def _ranking(findings: Findings) -> str:
    problem, ranges = findings.problem, findings.ranges
    records = zip(("Won", "Drawn", "Lost"), problem.comparisons.records(), strict=True)
    columns = {name: column for name, column in records if name != "Drawn" or column.any()}
    header = [("#", ""), ("Name", "name"), *((name, "") for name in columns)]
    rows = []
    for place, item in enumerate(findings.solution.tolist(), 1):
        name = problem.names[item]
        rows.append(
            [number(place), html_text(name), *(number(one[item]) for one in columns.values())]
        )
        if ranges is not None:
            places = ranges.places[problem.ids[item]]
            rows[-1] += _range_cells(place, places, problem.size, ranges.optimal)
    if ranges is None:
        about = "No ranges were worked out for this order."
    else:
        header += [("Range", ""), (f"1st to {ordinal(max(problem.size, 1))}", "bar")]
        about = (
            f"With {problem.cost_text(ranges.cost)}: {ranges.summary}. A bar spans an item's best "
            "and worst place in those orders, and the dot is its place here."
        )
    return paragraph(about) + table(header, rows)


def _range_cells(place: int, span: PlaceRange, size: int, limited: bool) -> list[str]:
    seen = span.span
    if limited and (span.best, span.worst) != (span.best_limit, span.worst_limit):
        seen += f" <small>within {number(span.best_limit)}–{number(span.worst_limit)}</small>"
    return [seen, _bar(span.best, span.worst, place, size, "range")]


def _bar(top: int, bottom: int, place: int, size: int, style: str) -> str:
    left, width = (top - 1) / size, (bottom - top + 1) / size
    bar = f'<i class="{style}" style="left:{left:.2%};width:{width:.2%}"></i>'
    return f'<span>{bar}<u style="left:{(place - 0.5) / size:.2%}"></u></span>'


def _stability(findings: Findings) -> str:
    """Write a section of its own, so that the estimates are not taken for the exact ranges."""
    problem, stability = findings.problem, findings.stability
    if stability is None:
        return ""
    rows = []
    for place, item in enumerate(findings.solution.tolist(), 1):
        name, one = problem.names[item], stability.places[problem.ids[item]]
        cells = map(html_text, (number(place), name, one.first_text, one.span))
        rows.append([*cells, _bar(one.low, one.high, place, problem.size, "estimate")])
    header = [("#", ""), ("Name", "name"), ("First", ""), ("95% interval", "")]
    header.append((f"1st to {ordinal(max(problem.size, 1))}", "bar"))
    about = (
        f"{stability.summary} They show how far luck could have moved an item, whereas its range "
        "shows only ties between optimal orders."
    )
    heading = "<h2>How firm is each place? An estimate</h2>"
    return f'<section id="stability">{heading}{paragraph(about)}{table(header, rows)}</section>'


def _upsets(findings: Findings) -> str:
    problem, places = findings.problem, positions_of(findings.solution) + 1
    winners, losers, weights, unavoidable, pairs = upsets_of(
        problem, findings.solution, _MAX_UPSETS
    )
    if not pairs:
        return paragraph("The order contradicts no result.")
    has_games = isinstance(problem.comparisons, Games)

    def cells(winner: int, loser: int, weight: float, part: float) -> Iterator[str]:
        for item in (winner, loser):
            yield f"{html_text(problem.names[item])} <small>{ordinal(int(places[item]))}</small>"
        yield from (number(weight), number(part) if part else "")
        if has_games:
            yield "<br>".join(
                map(html_text, problem.comparisons.between(winner, loser, _GAMES_TOLD))
            )

    columns = (winners, losers, weights, unavoidable)
    rows = [list(cells(*row)) for row in zip(*(one.tolist() for one in columns), strict=True)]
    header = [("Winner", "name"), ("Stands below", "name"), ("Weight", ""), ("Unavoidable", "")]
    about = f"In {counted(pairs, 'pair')}, a winner stands below the loser. " + (
        f"These are the heaviest {len(rows)}; the upsets table, as CSV or JSON, has them all. "
        if len(rows) < pairs
        else ""
    )
    about += "Where each beat the other, the lighter side is unavoidable: any order pays it."
    return paragraph(about) + table(header + [("Games", "games")] * has_games, rows)
