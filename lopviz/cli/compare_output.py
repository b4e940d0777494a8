"""The report of `lopviz compare`, for people."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from lopviz.words import counted, listed, number

if TYPE_CHECKING:
    from lopviz.api.experiments.report import CaseReport, CaseScore, Pairing, Report

_LEVEL = 0.05
_NONE = "-"


def report_text(report: "Report") -> str:
    """Write the cases first, so that the totals are what stays on the screen."""
    blocks = [
        [f"Mean cost, and gap to the {report.gaps_to}", *_cases(report)],
        [caption(report), *_solvers(report), *_remarks(report)],
        list(_duels(report)),
    ]
    return "\n\n".join("\n".join(lines) for lines in blocks if lines) + "\n"


def caption(report: "Report") -> str:
    """Say what was run."""
    limit, cases = report.limit, report.cases
    limits = [
        *([] if limit.steps is None else [counted(limit.steps, "step")]),
        *([] if limit.evaluations is None else [counted(limit.evaluations, "evaluation")]),
        *([] if limit.seconds is None else [f"{limit.seconds:g} s"]),
    ]
    where = counted(len(cases), _case_noun(report))
    how_long = f"up to {listed(limits)} a run" if limits else "no limit"
    text = f"{where}, {counted(len(report.seeds), 'seed')}, {how_long}"
    done = f"; only {len(report.results):,} of {counted(report.planned, 'run')} are done"
    return text if report.complete else text + done


def _case_noun(report: "Report") -> str:
    return "file" if len({case.file for case in report.cases}) == len(report.cases) else "case"


def _cases(report: "Report") -> list[str]:
    times = Counter(case.file for case in report.cases)
    rows = [
        [
            _NONE if case.reference is None else number(case.reference),
            *(cell for score in case.solvers for cell in _cost_and_gap(score)),
            _name(case, times[case.file] > 1),
        ]
        for case in report.cases
        if any(score.runs for score in case.solvers)
    ]
    columns = (cell for score in report.solvers for cell in (score.solver, "gap"))
    return _table([[report.gaps_to, *columns, "file"], *rows], name_at=-1)


def _name(case: "CaseReport", ambiguous: bool) -> str:
    options = [
        f"{key.replace('_', ' ')} {value if isinstance(value, str) else number(value)}"
        for key, value in case.options.items()
        if ambiguous or key != "weighting"
    ]
    return ", ".join([case.file, *options])


def _cost_and_gap(score: "CaseScore") -> tuple[str, str]:
    if score.mean_cost is None:
        return "infeasible" if score.runs else _NONE, _NONE
    is_small = abs(score.mean_cost) < 100
    cost = number(float(f"{score.mean_cost:.4g}") if is_small else round(score.mean_cost, 1))
    feasible = f" ({score.runs - score.infeasible} of {score.runs})" if score.infeasible else ""
    return cost + feasible, _percent(score.mean_gap)


def _solvers(report: "Report") -> list[str]:
    header = ["solver", "runs", "mean gap", "worst gap", f"at {report.gaps_to}", "proven"]
    rows = [[*header, "mean time", "infeasible"]] + [
        [
            score.solver,
            number(score.runs),
            _percent(score.mean_gap),
            _percent(score.worst_gap),
            number(score.reached),
            number(score.proven),
            _NONE if score.mean_seconds is None else f"{score.mean_seconds:.3f} s",
            number(score.infeasible),
        ]
        for score in report.solvers
    ]
    any_infeasible = any(score.infeasible for score in report.solvers)
    return _table(rows if any_infeasible else [row[:-1] for row in rows], name_at=0)


def _remarks(report: "Report") -> Iterator[str]:
    noun = _case_noun(report)
    solved = [
        (case, min(costs))
        for case in report.cases
        if (costs := [one.best_cost for one in case.solvers if one.best_cost is not None])
    ]
    if gapless := sum(all(one.mean_gap is None for one in case.solvers) for case, _ in solved):
        yield f"The gaps leave out {counted(gapless, noun)} with no reference, or with one of 0."
    if beaten := sum(case.reference is not None and best < case.reference for case, best in solved):
        yield f"A run is below the reference on {counted(beaten, noun)}."


def _duels(report: "Report") -> Iterator[str]:
    if not report.duels:
        return
    by_case = report.duels[0].unit == "case"
    vote = f"each {_case_noun(report)} votes by its mean cost" if by_case else "each seed votes"
    yield f"Two-sided sign test; {vote}"
    yield from map(_duel, report.duels)
    if len(report.duels) > 1:
        yield f"Each p stands alone: it is not corrected for making {len(report.duels)} tests."


def _duel(one: "Pairing") -> str:
    counts = counted(one.wins, "win"), counted(one.losses, "loss", "losses")
    better = one.solver if one.wins > one.losses else one.other
    verdict = f"{better} is better" if one.p < _LEVEL else "no clear difference"
    p = f"p = {one.p:.2g}" if one.p > 1e-300 else "p < 1e-300"
    return (
        f"{one.solver} against {one.other}: {', '.join(counts)}, {counted(one.draws, 'draw')}; "
        f"{p}, {verdict}"
    )


def _percent(gap: float | None) -> str:
    return _NONE if gap is None else f"{gap:,.3f}%"


def _table(rows: Sequence[Sequence[str]], name_at: int) -> list[str]:
    """Align figures right, and the names left. Files go last: their width is not their length."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    names = name_at % len(widths)
    return [
        "  ".join(
            cell.ljust(width) if index == names else cell.rjust(width)
            for index, (cell, width) in enumerate(zip(row, widths, strict=True))
        ).rstrip()
        for row in rows
    ]
